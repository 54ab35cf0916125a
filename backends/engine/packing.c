#include "backends/engine/packing.h"

#include "base/sort.h"
#include "core/machine.h"

const char *packing_declines(const Problem *problem, const Class *class) {
  for (int i = 0; i < class->limits[0].count; i++)
    if (class->limits[0].items[i].limit > NEVER / problem->order_count)
      return "the loads need more than 64 bits";
  return NULL;
}

Packing packing_of(Arena *arena, const Problem *problem, const Class *class) {
  int count = problem->order_count;
  Limits limits = class->limits[0];
  int64_t *length = NEW(arena, int64_t, count);
  int64_t *group = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++) {
    length[order] = class->goal == GOAL_BATCHES ? 1 : solo_length(problem->machines, order);
    group[order] = order_group(problem->machines, order);
  }
  int *orders = identity(arena, count);
  for (int d = limits.count - 1; d >= 0; d--)
    if (limits.items[d].size)
      sort_by_key(orders, count, limits.items[d].size, DESCENDING);
  sort_by_key(orders, count, length, DESCENDING);
  sort_by_key(orders, count, group, ASCENDING);
  Packing packing = {count,
                     limits.count,
                     orders,
                     NEW(arena, int, count),
                     NEW(arena, int64_t, count + 1),
                     NEW(arena, int64_t, count),
                     NEW(arena, int64_t, (size_t)count * limits.count),
                     NEW(arena, int64_t, limits.count),
                     0};
  for (int rank = 0; rank < count; rank++) {
    packing.rank[orders[rank]] = rank;
    packing.length[rank] = length[orders[rank]];
    packing.levels += rank == 0 || packing.length[rank] != packing.length[rank - 1];
    packing.group[rank] = group[orders[rank]];
    for (int d = 0; d < limits.count; d++)
      packing.size[(size_t)rank * limits.count + d] = limit_size(&limits.items[d], orders[rank]);
  }
  for (int d = 0; d < limits.count; d++)
    packing.limit[d] = limits.items[d].limit;
  return packing;
}

void offer_packed(Run *run, const Packing *packing, const int *batch_of) {
  Arena scratch = {0};
  offer_packed_in_turn(run, packing, batch_of, identity(&scratch, packing->count));
  arena_free(&scratch);
}

void offer_packed_in_turn(Run *run, const Packing *packing, const int *batch_of,
                          const int *turn_of) {
  Arena scratch = {0};
  int64_t *first_turn = NEW(&scratch, int64_t, packing->count);
  int64_t *key = NEW(&scratch, int64_t, packing->count);
  for (int batch = 0; batch < packing->count; batch++)
    first_turn[batch] = packing->count;
  for (int rank = 0; rank < packing->count; rank++)
    first_turn[batch_of[rank]] = min64(first_turn[batch_of[rank]], turn_of[rank]);
  for (int rank = 0; rank < packing->count; rank++)
    key[rank] = first_turn[batch_of[rank]];
  const int *ranks = sorted_by_key(&scratch, packing->count, key, ASCENDING);
  Schedule schedule = {0};
  for (int i = 0; i < packing->count; i++) {
    if (i == 0 || key[ranks[i]] != key[ranks[i - 1]])
      schedule_open(&schedule, 0, 0);
    schedule_add(&schedule, packing->order[ranks[i]], 0, 1);
  }
  arena_free(&scratch);
  if (run->class->goal == GOAL_TOTAL_COMPLETION)
    schedule_fullest_first(&schedule);
  schedule_start_early(&schedule, run->problem);
  run_offer(run, &schedule);
}
