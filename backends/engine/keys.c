#include "backends/engine/keys.h"

#include "core/machine.h"

int64_t *total_times(Arena *arena, const Problem *problem) {
  int64_t *total = NEW(arena, int64_t, problem->order_count);
  for (int s = 0; s < problem->stage_count; s++) {
    const Machine *machines = problem->machines + problem->stages[s].first;
    for (int order = 0; order < problem->order_count; order++) {
      int64_t quickest = NEVER;
      for (int m = 0; m < problem->stages[s].count; m++)
        if (machines[m].takes[order])
          quickest = min64(quickest, order_time(&machines[m], order));
      total[order] += quickest;
    }
  }
  return total;
}

int *by_total_time(Arena *arena, const Problem *problem, Direction direction) {
  return sorted_by_key(arena, problem->order_count, total_times(arena, problem), direction);
}

int *by_due_date(Arena *arena, const Problem *problem) {
  int64_t *due = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    due[order] = min64(problem->orders[order].due, problem->orders[order].deadline);
  return sorted_by_key(arena, problem->order_count, due, ASCENDING);
}
