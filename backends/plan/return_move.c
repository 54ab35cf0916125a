// The move that undoes changes: operations go back to where the earlier plan had them.
#include "backends/plan/move_kinds.h"

// The batch that now stands where an earlier one did, or else a new one; NOWHERE if none is left.
static int batch_in_place_of(Mover *mover, const Batch *was, int operation) {
  Plan *plan = mover->plan;
  int lane = plan->first_lane[was->machine] + was->unit;
  int before = batch_at_time(&mover->survey, lane, was->start);
  int next = plan->batches[before].next;
  bool is_there = !is_head(plan, next) && plan->batches[next].time.start < was->end;
  if (is_there &&
      (next == batch_of(mover, operation) || plan_admits(plan, next, operation, NOWHERE)))
    return next;
  int own = batch_of(mover, operation);
  // A block's other stages would have to be placed too, so it moves as it is.
  int batch = plan->block > 1 ? own : plan_new_batch(plan, 0);
  if (batch != NOWHERE)
    plan_put_after(plan, batch, before);
  return batch;
}

static bool return_step(Mover *mover, int operation, bool with_batchmates) {
  Plan *plan = mover->plan;
  const Problem *problem = plan->problem;
  const Batch *was = earlier_batch(problem, operation);
  const Lane *lane = lane_of(plan, batch_of(mover, operation));
  int64_t start = plan->batches[batch_of(mover, operation)].time.start;
  if (!is_change(problem, operation, lane->machine_number, lane->unit, start) ||
      was->start < problem->orders[plan->operations[operation].order].release)
    return true;
  int batch = operation_row(plan, operation, was->machine) == NOWHERE
                  ? NOWHERE
                  : batch_in_place_of(mover, was, operation);
  if (batch == NOWHERE)
    return false;
  plan_move(plan, operation, batch);
  plan_delay(plan, batch, was->start);
  const Item *items = batch_items(&problem->earlier->schedule, was);
  for (int i = 0; with_batchmates && i < was->item_count; i++) {
    int other = operation_of(problem, items[i].order, items[i].step);
    if (batch_of(mover, other) != batch && batch_of(mover, other) != NOWHERE &&
        plan_admits(plan, batch, other, NOWHERE))
      plan_move(plan, other, batch);
  }
  return true;
}

bool return_to_earlier(Mover *mover, int operation) {
  const Operation *own = &mover->plan->operations[operation];
  bool with_batchmates = one_in(mover, 2);
  if (one_in(mover, 2))
    return return_step(mover, operation, with_batchmates);
  for (int step = 0; step <= last_step(mover->plan->problem, own->order); step++)
    if (!return_step(mover, operation - own->step + step, with_batchmates))
      return false;
  return true;
}
