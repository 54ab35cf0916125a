#include "check/usage.h"

#include "check/reading.h"

#include <stdlib.h>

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

static void add_uses(Arena *arena, Usages *changes, const Machine *machine, const Batch *batch) {
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
    Usage taking = {.resource = use->resource,
                    .time = batch->start,
                    .level = use->amount,
                    .batch = batch,
                    .order = -1};
    add_claim(arena, changes, taking, use->during_setup ? setup_end(machine, batch) : batch->end);
  }
}

// `own` holds the batches of the order's steps.
static void add_hold(Arena *arena, Usages *changes, const Problem *problem, const Hold *hold,
                     int order, const Batch *const *own) {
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
  if (!last)
    return;
  const int *pools = problem->resources.items[hold->resource].per.value;
  Usage taking = {.resource = hold->resource,
                  .pool = pools ? pools[order] : 0,
                  .time = first->start,
                  .level = hold->amounts ? hold->amounts[order] : hold->amount,
                  .order = order};
  if (taking.pool >= 0)
    add_claim(arena, changes, taking, last->end);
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
    add_uses(arena, &usages, &problem->machines[batch->machine], batch);
  const Batch **batch_of = batches_by_operation(arena, problem, schedule);
  for (const Hold *hold = problem->holds.items; hold < END_OF(problem->holds); hold++)
    for (int order = 0; order < problem->order_count; order++)
      add_hold(arena, &usages, problem, hold, order, &batch_of[operation_of(problem, order, 0)]);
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
