#include "check/blocking.h"

#include "check/reading.h"
#include "check/usage.h"

static int64_t time_left(const Machine *machine, const Batch *onward) {
  return machine->blocking == BLOCKS_UNTIL_EMPTIED ? onward->end : onward->start;
}

// Of a load that is followed by another, only what is known to have happened can be held against
// it.
static bool is_on_record(const Machine *machine, const Batch *onward) {
  return onward->load && (machine->blocking == BLOCKS_UNTIL_STARTED || !onward->load->is_estimated);
}

// The first attempt at an order's next step that took it out of the load `after`, and that was then
// undone.
typedef struct {
  const Load *after;
  Batch attempt;
} Withdrawal;

static Withdrawal *find_withdrawals(Arena *arena, const Problem *problem) {
  Withdrawal *withdrawals = NEW(arena, Withdrawal, problem->operation_count);
  for (int i = 0; problem->past && i < problem->past->loads.count; i++) {
    const Load *load = problem->past->loads.items[i];
    for (const LoadItem *item = load->items; item < load->items + load->item_count; item++) {
      if (!item->is_undone || item->step <= 0 || !item->after || !is_placed(problem, item->after))
        continue;
      Blocking blocking = problem->machines[item->after->machine].blocking;
      if (item->state == STATE_FAILED && blocking == BLOCKS_UNTIL_EMPTIED)
        continue;
      Withdrawal *own = &withdrawals[operation_of(problem, item->order, item->step - 1)];
      int64_t start = load->start == UNTIMED ? item->after->end : load->start;
      if (own->after != item->after)
        *own = (Withdrawal){item->after, {.start = start, .end = load->end, .load = load}};
    }
  }
  return withdrawals;
}

typedef struct {
  const Problem *problem;
  const Batch **batch_of;        // by operation
  const Withdrawal *withdrawals; // by operation
} Journeys;

// The batch that takes the item out of its unit; NULL if none does, or none is known.
static const Batch *onward_batch(const Journeys *journeys, const Batch *batch, Item item) {
  const Problem *problem = journeys->problem;
  if (is_last_step(problem, item))
    return NULL;
  int operation = operation_of(problem, item.order, item.step);
  if (batch->load && journeys->withdrawals[operation].after == batch->load)
    return &journeys->withdrawals[operation].attempt;
  const Batch *onward = journeys->batch_of[operation + 1];
  // An order may have left for a step that then failed.
  bool has_left = batch->load && !first_cohort(problem, item.order)->blocks_unit;
  return onward && !onward->load && has_left ? NULL : onward;
}

static void follow_orders(const Journeys *journeys, const Schedule *schedule, int b,
                          Blockages *all) {
  const Batch *batch = &schedule->batches.items[b];
  const Machine *machine = &journeys->problem->machines[batch->machine];
  const Batch *next =
      b + 1 < schedule->batches.count && batch_before(schedule, batch + 1) ? batch + 1 : NULL;
  const Item *items = batch_items(schedule, batch);
  for (const Item *item = items; item < items + batch->item_count; item++) {
    const Batch *onward = onward_batch(journeys, batch, *item);
    if (!onward)
      continue;
    int64_t left = time_left(machine, onward);
    if (next && (!batch->load || (next->load && is_on_record(machine, onward))))
      all->unblocked[b + 1] = max64(all->unblocked[b + 1], left);
    all->freed[b] = max64(all->freed[b], next && next->load ? min64(left, next->start) : left);
  }
}

// An order that the past has left in a unit holds up the first batch that is planned there.
static void follow_standing_order(const Problem *problem, const Schedule *schedule,
                                  const Batch **batch_of, int order, Blockages *all) {
  const Load *load = problem->past && first_cohort(problem, order)->blocks_unit
                         ? first_cohort(problem, order)->last
                         : NULL;
  int machine = load ? load->machine : machine_stood_in(problem, order);
  if (machine < 0)
    return;
  const Batch *onward = batch_of[operation_of(
      problem, order, steps_done(problem, order) + steps_bypassed(problem, order))];
  for (int b = 0; onward && b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    if (batch->machine == machine && batch->unit == (load ? load->unit : 0) && !batch->load) {
      all->unblocked[b] = max64(all->unblocked[b], time_left(&problem->machines[machine], onward));
      return;
    }
  }
}

Blockages blockages_of(Arena *arena, const Problem *problem, const Schedule *schedule) {
  bool some_machine_blocks = false;
  for (int m = 0; m < problem->machine_count; m++)
    some_machine_blocks |= problem->machines[m].blocking != BLOCKS_NEVER;
  if (!some_machine_blocks)
    return (Blockages){0};
  int count = schedule->batches.count;
  Blockages all = {NEW(arena, int64_t, count), NEW(arena, int64_t, count)};
  for (int b = 0; b < count; b++) {
    all.freed[b] = schedule->batches.items[b].end;
    all.unblocked[b] = UNTIMED;
  }
  Arena scratch = {0};
  const Batch **batch_of = batches_by_operation(&scratch, problem, schedule);
  Journeys journeys = {problem, batch_of, find_withdrawals(&scratch, problem)};
  for (int b = 0; b < count; b++)
    if (problem->machines[schedule->batches.items[b].machine].blocking != BLOCKS_NEVER)
      follow_orders(&journeys, schedule, b, &all);
  for (int order = 0; order < problem->order_count; order++)
    follow_standing_order(problem, schedule, batch_of, order, &all);
  arena_free(&scratch);
  return all;
}

int64_t unit_free_before(Blockages blockages, const Problem *problem, const Schedule *schedule,
                         const Batch *batch) {
  int64_t free_at = unit_before(problem, schedule, batch).free_at;
  return blockages.unblocked ? max64(free_at, blockages.unblocked[batch - schedule->batches.items])
                             : free_at;
}
