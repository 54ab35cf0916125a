#include "check/usage.h"

#include "check/reading.h"

#include <stdlib.h>

// In place of an order. It sorts before every other taker, so that those are blamed for an excess.
enum { CARRIED_OVER = -2 };

const Batch **batches_by_operation(Arena *arena, const Problem *problem, const Schedule *schedule) {
  const Batch **batch_of = NEW(arena, const Batch *, problem->operation_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count; i++)
      batch_of[operation_of(problem, items[i].order, items[i].step)] = batch;
  }
  return batch_of;
}

// The change's `level` is the amount taken.
static void add_claim(Arena *arena, Usages *changes, Usage taking, int64_t until) {
  if (taking.time >= until || taking.level == 0)
    return;
  PUSH(arena, *changes, taking);
  PUSH(arena, *changes,
       (Usage){.resource = taking.resource,
               .pool = taking.pool,
               .time = until,
               .level = -taking.level,
               .order = -1});
}

static int64_t setup_end(const Machine *machine, const Batch *batch) {
  int64_t low = batch->start;
  int64_t high = batch->end;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (working_time(machine, batch->start, middle) >= machine->setup)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

// From now on, what the past takes is among the carryovers.
static void add_uses(Arena *arena, Usages *changes, const Problem *problem, const Batch *batch) {
  const Machine *machine = batch_machine(problem, batch);
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
    Usage taking = {.resource = use->resource,
                    .time = batch->start,
                    .level = use->amount,
                    .batch = batch,
                    .order = -1};
    int64_t until = use->during_setup ? setup_end(machine, batch) : batch->end;
    add_claim(arena, changes, taking, batch->load ? min64(until, now_of(problem)) : until);
  }
}

// `own` holds the batches of the order's steps.
static void add_hold(Arena *arena, Usages *changes, const Problem *problem, const Hold *hold,
                     int order, const Batch *const *own, bool is_carried) {
  const Batch *first = NULL;
  const Batch *last = NULL;
  for (int step = 0; step <= last_step(problem, order); step++) {
    if (!own[step])
      continue;
    if (!first && hold->from[own[step]->machine])
      first = own[step];
    if (first && hold->to[own[step]->machine])
      last = own[step];
  }
  if (is_carried ? !first || !first->load : !last)
    return;
  const int *pools = problem->resources.items[hold->resource].per.value;
  Usage taking = {.resource = hold->resource,
                  .pool = pools ? pools[order] : 0,
                  .time = first->start,
                  .level = hold->amounts ? hold->amounts[order] : hold->amount,
                  .order = order};
  if (taking.pool >= 0)
    add_claim(arena, changes, taking, is_carried ? now_of(problem) : last->end);
}

static void add_carryover(Arena *arena, Usages *changes, const Problem *problem,
                          const Carryover *carried, const Batch **batch_of) {
  int64_t until = carried->until;
  for (int step = 0; carried->order >= 0 && step <= last_step(problem, carried->order); step++) {
    const Batch *batch = batch_of[operation_of(problem, carried->order, step)];
    if (batch && problem->holds.items[carried->hold].to[batch->machine])
      until = max64(until, batch->end);
  }
  Usage taking = {.resource = carried->resource,
                  .pool = carried->pool,
                  .time = now_of(problem),
                  .level = carried->amount,
                  .order = CARRIED_OVER};
  add_claim(arena, changes, taking, until);
}

static void add_holds(Arena *arena, Usages *changes, const Problem *problem,
                      const Batch **batch_of) {
  int orders = problem->order_count;
  bool *is_carried = NEW(arena, bool, (size_t)problem->holds.count *orders);
  for (const Carryover *own = problem->carryovers.items; own < END_OF(problem->carryovers); own++) {
    add_carryover(arena, changes, problem, own, batch_of);
    if (own->order >= 0)
      is_carried[(size_t)own->hold * orders + own->order] = true;
  }
  for (int h = 0; h < problem->holds.count; h++)
    for (int order = 0; order < orders; order++)
      add_hold(arena, changes, problem, &problem->holds.items[h], order,
               &batch_of[operation_of(problem, order, 0)], is_carried[(size_t)h * orders + order]);
}

static int compare_moments(const Usage *a, const Usage *b) {
  if (a->resource != b->resource)
    return a->resource - b->resource;
  if (a->pool != b->pool)
    return a->pool - b->pool;
  return (a->time > b->time) - (a->time < b->time);
}

// At one moment, what is taken comes last.
static int compare_changes(const void *left, const void *right) {
  const Usage *a = left;
  const Usage *b = right;
  int by_moment = compare_moments(a, b);
  if (by_moment != 0)
    return by_moment;
  if ((a->level > 0) != (b->level > 0))
    return a->level > 0 ? 1 : -1;
  if (a->order != b->order || !a->batch || !b->batch)
    return a->order - b->order;
  return (a->batch > b->batch) - (a->batch < b->batch);
}

Usages resource_usage(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Usages usages = {0};
  if (problem->resources.count == 0)
    return usages;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    add_uses(arena, &usages, problem, batch);
  add_holds(arena, &usages, problem, batches_by_operation(arena, problem, schedule));
  if (usages.count == 0)
    return usages;
  qsort(usages.items, (size_t)usages.count, sizeof(Usage), compare_changes);
  int moments = 0;
  Wide level = 0;
  for (int i = 0; i < usages.count; i++) {
    Usage change = usages.items[i];
    level += change.level;
    change.level = level;
    if (moments == 0 || compare_moments(&usages.items[moments - 1], &change) != 0)
      moments++;
    usages.items[moments - 1] = change;
  }
  usages.count = moments;
  return usages;
}
