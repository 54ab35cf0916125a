#include "compiler/held_back.h"

#include "check/reading.h"
#include "check/usage.h"
#include "core/journey.h"
#include "core/machine.h"

// Delays that chase each other would go on for ever, so there are limits: for each pair of batches,
// and in all.
enum { PASSES_A_PAIR = 50, MOST_ITEMS_TIMED = 4000000 };

typedef struct {
  const Problem *problem;
  Schedule *schedule;
  const Batch *given;     // by batch, as the plan has it
  const Batch **batch_of; // by operation
  int64_t *floors;        // by batch
  bool has_risen;
} Delays;

static bool can_move(const Delays *d, const Batch *batch) {
  const Batch *given = &d->given[batch - d->schedule->batches.items];
  return given->start == UNTIMED && given->end == UNTIMED;
}

static void hold_back(Delays *d, const Batch *batch, int64_t start) {
  int64_t *floor = &d->floors[batch - d->schedule->batches.items];
  if (!can_move(d, batch) || start <= max64(batch->start, *floor) || start >= NEVER / 2)
    return;
  *floor = start;
  d->has_risen = true;
}

// The batch at whose end the item's wait begins; NULL if there is none.
static const Batch *batch_waited_from(const Delays *d, const Wait *wait, Item item) {
  int first = wait->spans_steps ? 0 : max_int(item.step - 1, 0);
  for (int step = item.step - 1; step >= first; step--) {
    const Batch *earlier = d->batch_of[operation_of(d->problem, item.order, step)];
    WaitAtStep role = earlier ? wait_at_step(wait, earlier->machine) : WAIT_LAPSES;
    if (role != WAIT_GOES_BY)
      return role == WAIT_BEGINS ? earlier : NULL;
  }
  return NULL;
}

static void keep_longest_wait(Delays *d, const Wait *wait, const Batch *batch) {
  const Item *items = batch_items(d->schedule, batch);
  for (const Item *item = items; item < items + batch->item_count; item++) {
    const Batch *earlier = batch_waited_from(d, wait, *item);
    int64_t earliest_end = batch->start - wait_time(wait, item_row(d->problem, batch, *item));
    if (!earlier || earlier->end >= earliest_end)
      continue;
    const Machine *machine = batch_machine(d->problem, earlier);
    int64_t length = working_time(machine, earlier->start, earlier->end);
    hold_back(d, earlier, start_to_end_at(machine, earliest_end, length));
  }
}

static void keep_longest_waits(Delays *d) {
  const Schedule *schedule = d->schedule;
  for (const Wait *wait = d->problem->waits.items; wait < END_OF(d->problem->waits); wait++)
    for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
      if (wait->is_longest && wait->to && wait->to[batch->machine])
        keep_longest_wait(d, wait, batch);
}

static bool uses_at(const Delays *d, const Batch *batch, const Usage *excess) {
  const Machine *machine = batch_machine(d->problem, batch);
  bool is_past_setup = working_time(machine, batch->start, excess->time) >= machine->setup;
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++)
    if (use->resource == excess->resource && !(use->during_setup && is_past_setup))
      return excess->time < batch->end;
  return false;
}

// -1 if the order never takes it.
static int step_that_takes(const Delays *d, const Hold *hold, int order) {
  for (int step = 0; step <= last_step(d->problem, order); step++) {
    const Batch *batch = d->batch_of[operation_of(d->problem, order, step)];
    if (batch && hold->from[batch->machine])
      return step;
  }
  return -1;
}

// Whether the item begins the hold, and its order has not given it up by that time.
static bool holds_until(const Delays *d, const Hold *hold, Item item, int64_t time) {
  if (held_amount(hold, item.order) <= 0 || step_that_takes(d, hold, item.order) != item.step)
    return false;
  for (int step = item.step; step <= last_step(d->problem, item.order); step++) {
    const Batch *batch = d->batch_of[operation_of(d->problem, item.order, step)];
    if (batch && hold->to[batch->machine] && batch->end > time)
      return true;
  }
  return false;
}

static bool holds_at(const Delays *d, const Batch *batch, const Usage *excess) {
  const Item *items = batch_items(d->schedule, batch);
  for (const Hold *hold = d->problem->holds.items; hold < END_OF(d->problem->holds); hold++)
    for (int i = 0; hold->resource == excess->resource && i < batch->item_count; i++)
      if (held_pool(d->problem, hold, items[i].order) == excess->pool &&
          holds_until(d, hold, items[i], excess->time))
        return true;
  return false;
}

// The last to start of the movable batches that take a part of it; NULL if there is none.
static const Batch *last_taker(const Delays *d, const Usage *excess) {
  const Batch *last = NULL;
  for (const Batch *batch = d->schedule->batches.items; batch < END_OF(d->schedule->batches);
       batch++) {
    if (!can_move(d, batch) || batch->start > excess->time || (last && batch->start < last->start))
      continue;
    if (uses_at(d, batch, excess) || holds_at(d, batch, excess))
      last = batch;
  }
  return last;
}

// Only the first excess is mended, since that moves what comes after it.
static void wait_for_resource(Delays *d) {
  Arena scratch = {0};
  Usages usages = resource_usage(&scratch, d->problem, d->schedule);
  const Usage *first = NULL;
  for (const Usage *usage = usages.items; usage < END_OF(usages); usage++)
    if (usage->level > d->problem->resources.items[usage->resource].limit &&
        (!first || usage->time < first->time))
      first = usage;
  const Batch *taker = first ? last_taker(d, first) : NULL;
  // A pool's last level is 0, so a change follows every excess.
  if (taker)
    hold_back(d, taker, first[1].time);
  arena_free(&scratch);
}

// Returns the number of passes.
static int time_above(const Delays *d, int64_t *floors) {
  for (int b = 0; b < d->schedule->batches.count; b++)
    d->schedule->batches.items[b] = d->given[b];
  return schedule_start_above(d->schedule, d->problem, floors);
}

static bool may_need_delays(const Schedule *schedule, const Problem *problem) {
  bool has_untimed = false;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    has_untimed |= batch->start == UNTIMED;
  return has_untimed && (problem->waits.count > 0 || problem->resources.count > 0);
}

void schedule_start_or_hold_back(Schedule *schedule, const Problem *problem) {
  if (!may_need_delays(schedule, problem)) {
    schedule_start_early(schedule, problem);
    return;
  }
  Arena scratch = {0};
  Delays d = {.problem = problem,
              .schedule = schedule,
              .given = CLONE(&scratch, Batch, schedule->batches.items, schedule->batches.count),
              .batch_of = batches_by_operation(&scratch, problem, schedule),
              .floors = NEW(&scratch, int64_t, schedule->batches.count)};
  int64_t count = schedule->batches.count;
  int64_t passes =
      min64(PASSES_A_PAIR * count * count, MOST_ITEMS_TIMED / (1 + schedule->items.count));
  do {
    passes -= time_above(&d, d.floors);
    d.has_risen = false;
    keep_longest_waits(&d);
    if (!d.has_risen)
      wait_for_resource(&d);
  } while (d.has_risen && passes > 0);
  if (d.has_risen)
    time_above(&d, NULL);
  arena_free(&scratch);
}
