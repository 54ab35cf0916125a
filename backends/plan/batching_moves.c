// The moves that change which operations share a batch.
#include "backends/plan/move_kinds.h"
#include "backends/plan/placing.h"

enum { HOMES_TRIED = 4, MOST_EVICTED = 4, MOST_DRAWN_IN = 4, MOST_DISSOLVED = 200 };

static int open_beside(Mover *mover, int anchor, int operation) {
  int batch = plan_new_batch(mover->plan, mover->plan->operations[operation].step);
  if (batch != NOWHERE)
    put_beside(mover, batch, anchor, operation, 0, mover->plan->block);
  return batch;
}

// Moves the operation to the batch that it lengthens least among a few nearby, or else to a new
// one. The favourite may be NOWHERE.
static bool rehome(Mover *mover, int operation, int favourite) {
  Plan *plan = mover->plan;
  if (favourite != NOWHERE && plan_admits(plan, favourite, operation, NOWHERE)) {
    plan_move(plan, operation, favourite);
    return true;
  }
  int best = NOWHERE;
  int64_t least = NEVER;
  for (int i = 0; i < HOMES_TRIED && least > 0; i++) {
    int partner = draw_partner(mover, operation);
    if (partner == NOWHERE)
      break;
    int batch = batch_of(mover, partner);
    if (!plan_admits(plan, batch, operation, NOWHERE))
      continue;
    const Lane *lane = lane_of(plan, batch);
    int64_t growth =
        solo_length(lane->machine, operation_row(plan, operation, lane->machine_number)) -
        plan->batches[batch].length;
    if (growth < least) {
      least = growth;
      best = batch;
    }
  }
  if (best == NOWHERE) {
    bool follows_favourite = favourite != NOWHERE && one_in(mover, 2);
    best =
        open_beside(mover, follows_favourite ? favourite : batch_of(mover, operation), operation);
  }
  if (best != NOWHERE)
    plan_move(plan, operation, best);
  return best != NOWHERE;
}

// The batch is overfull until enough of its other operations have found new homes.
bool force_in(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int home = batch_of(mover, operation);
  int partner = draw_partner(mover, operation);
  if (partner == NOWHERE)
    return false;
  int batch = batch_of(mover, partner);
  bool fits = plan_admits(plan, batch, operation, NOWHERE);
  plan_move(plan, operation, batch);
  if (plan->operations[operation].row == NOWHERE)
    return false;
  for (int evicted = 0; !fits && evicted < MOST_EVICTED && plan->batches[batch].size > 1;) {
    int member = random_member(mover, batch);
    if (member == operation)
      continue;
    if (!rehome(mover, member, one_in(mover, 4) ? NOWHERE : home) ||
        batch_of(mover, operation) != batch)
      return false;
    evicted++;
    fits = plan_admits(plan, batch, operation, operation);
  }
  return fits;
}

bool trade_places(Mover *mover, int operation, int other) {
  Plan *plan = mover->plan;
  int home = batch_of(mover, operation);
  int batch = batch_of(mover, other);
  if (batch == home || !plan_admits(plan, batch, operation, other) ||
      !plan_admits(plan, home, other, operation))
    return false;
  plan_move(plan, operation, batch);
  plan_move(plan, other, home);
  return true;
}

bool swap_operations(Mover *mover, int operation) {
  int partner = draw_partner(mover, operation);
  return partner != NOWHERE && trade_places(mover, operation, partner);
}

// An order gains little at one step unless it gains at the others too. Two orders trade places over
// the steps that they have in common, or one follows the other where that is all that fits.
bool swap_journeys(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  const Operation *operations = plan->operations;
  int64_t start = plan->batches[batch_of(mover, operation)].time.start;
  int other = neighbour_of_family(&mover->survey, operation,
                                  lane_of(plan, batch_of(mover, operation))->machine_number,
                                  operations[operation].row, start);
  if (other == NOWHERE || operations[other].order == operations[operation].order)
    return false;
  int back = min_int(operations[operation].step, operations[other].step);
  while (back > 0 &&
         (must_stay(plan->problem, operation - back) || must_stay(plan->problem, other - back)))
    back--;
  if (one_in(mover, 2))
    back = random_below(mover->random, back + 1);
  bool follows = one_in(mover, 4);
  for (int i = -back;; i++) {
    int batch = batch_of(mover, other + i);
    if (batch != batch_of(mover, operation + i)) {
      if (follows && plan_admits(plan, batch, operation + i, NOWHERE))
        plan_move(plan, operation + i, batch);
      else if (!trade_places(mover, operation + i, other + i) && !has_routes(plan->problem))
        return false;
    }
    if (operations[operation + i].is_last || operations[other + i].is_last)
      return true;
  }
}

// Starts a batch with the operation, and draws in some of its old batchmates or its neighbours.
bool split_off(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int home = batch_of(mover, operation);
  int batch =
      open_beside(mover, one_in(mover, 3) ? home : draw_anchor(mover, operation), operation);
  if (batch == NOWHERE)
    return false;
  bool from_home = one_in(mover, 2);
  int others[MOST_DRAWN_IN];
  int count = random_below(mover->random, MOST_DRAWN_IN + 1);
  for (int i = 0; i < count; i++)
    others[i] = from_home ? random_member(mover, home) : draw_partner(mover, operation);
  plan_move(plan, operation, batch);
  for (int i = 0; i < count && plan->operations[operation].row != NOWHERE; i++)
    if (others[i] != NOWHERE && batch_of(mover, others[i]) != batch &&
        plan_admits(plan, batch, others[i], NOWHERE))
      plan_move(plan, others[i], batch);
  return true;
}

// Empties the operation's batch into a neighbour as far as that goes, or into several.
bool dissolve(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int home = batch_of(mover, operation);
  int partner = draw_partner(mover, operation);
  if (partner == NOWHERE)
    return false;
  int batch = batch_of(mover, partner);
  bool wholly = one_in(mover, 2);
  int member = plan->batches[home].first;
  // A batchmate that has been taken along ends the walk.
  for (int left = MOST_DISSOLVED; left > 0 && member != NOWHERE && batch_of(mover, member) == home;
       left--) {
    plan->work += plan->batches[batch].size / 4;
    int next = plan->operations[member].next;
    if (plan_admits(plan, batch, member, NOWHERE))
      plan_move(plan, member, batch);
    else if (wholly && !rehome(mover, member, NOWHERE))
      return false;
    member = next;
  }
  return true;
}

// Places the order anew from this step or its first on: at once, or from about where a neighbour
// is.
bool replace_order(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  const Operation *own = &plan->operations[operation];
  int first = plan->block > 1 || one_in(mover, 2) ? operation - own->step : operation;
  first =
      max_int(first, min_int(operation, operation - own->step + first_free_step(plan, own->order)));
  int64_t time = 0;
  if (!one_in(mover, 4)) {
    int lane = plan->batches[batch_of(mover, first)].lane;
    int64_t start = plan->batches[batch_of(mover, first)].time.start;
    time = plan->batches[neighbour_on_lane(&mover->survey, first, lane, start)].time.start;
  }
  Steps steps = steps_from(plan, own->order, plan->operations[first].step);
  return place_steps(plan, &mover->survey, own->order, steps, time, random_placing(mover->random));
}
