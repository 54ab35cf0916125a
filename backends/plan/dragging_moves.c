// The moves that take a step far from its place, and place its order's other steps anew around it.
// Moved alone, a step is hemmed in by those, above all where the order may wait only so long.
#include "backends/plan/move_kinds.h"
#include "backends/plan/placing.h"

#include <math.h>

enum { MOST_DRAGGED = 32 };

// Earlier steps are placed up to this many times their own length ahead, to find room.
#define LONGEST_LEAD 12
// The rest of the plan is already good, so a dragged step should disturb it less than a new one.
#define PUSHING_SCALE 5
#define MACHINE_TIME_SCALE 0.3

// The moved operations. No two are of one order, or of companions.
typedef struct {
  int operations[MOST_DRAGGED];
  int count;
} Dragged;

static bool travel_together(const Plan *plan, int order, int other) {
  int companion = order;
  do
    companion = plan->companions[companion];
  while (companion != other && companion != order);
  return companion == other;
}

// Returns false if the operation cannot be dragged to this start.
static bool take_along(const Plan *plan, Dragged *dragged, int operation, int64_t start) {
  const Operation *own = &plan->operations[operation];
  if (dragged->count == MOST_DRAGGED || plan->problem->orders[own->order].release > start)
    return false;
  for (int i = 0; i < dragged->count; i++) {
    const Operation *taken = &plan->operations[dragged->operations[i]];
    // A companion goes along anyway, but two steps of one route would uproot each other.
    if (travel_together(plan, own->order, taken->order))
      return taken->step == own->step;
  }
  dragged->operations[dragged->count++] = operation;
  return true;
}

// They stay where they are unless they end too late.
static bool drag_earlier_steps(Mover *mover, int operation, Placing placing) {
  Plan *plan = mover->plan;
  const Operation *own = &plan->operations[operation];
  int64_t start = batch_holding(plan, operation)->time.start;
  if (own->step == 0 || batch_holding(plan, operation - 1)->time.end <= start)
    return true;
  Steps steps = {first_free_step(plan, own->order), own->step};
  if (steps.first >= steps.end)
    return false;
  double lead = 0;
  for (int step = steps.first; step < steps.end; step++)
    lead += (double)batch_holding(plan, operation - own->step + step)->length;
  lead *= pow(LONGEST_LEAD, random_unit(mover->random));
  int64_t from = start - (int64_t)fmin(lead, (double)start);
  return place_steps(plan, &mover->survey, own->order, steps, from, placing);
}

static bool drag(Mover *mover, const Dragged *dragged) {
  Plan *plan = mover->plan;
  const int *end = dragged->operations + dragged->count;
  // All later steps leave first, so that each finds the room that the others free.
  for (const int *moved = dragged->operations; moved < end; moved++)
    for (int operation = *moved; !plan->operations[operation].is_last; operation++)
      plan_move(plan, operation + 1, NOWHERE);
  plan_drop_empty_batches(plan);
  Placing placing = random_placing(mover->random);
  placing.pushing *= PUSHING_SCALE;
  placing.machine_time *= MACHINE_TIME_SCALE;
  for (const int *moved = dragged->operations; moved < end; moved++) {
    const Operation *own = &plan->operations[*moved];
    Steps later = steps_from(plan, own->order, own->step + 1);
    if (!drag_earlier_steps(mover, *moved, placing) ||
        !place_steps(plan, &mover->survey, own->order, later, 0, placing))
      return false;
  }
  return true;
}

// As often as not the order's longest step, which is the likeliest to be at a bottleneck.
static int draw_leading_step(const Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  if (one_in(mover, 2))
    return operation;
  int order = plan->operations[operation].order;
  int longest = operation;
  for (int step = 0; step <= last_step(plan->problem, order); step++) {
    int other = operation_of(plan->problem, order, step);
    if (batch_holding(plan, other)->length > batch_holding(plan, longest)->length)
      longest = other;
  }
  return longest;
}

// Unlike draw_partner, it ignores where the order's other steps are.
static int draw_far_partner(Mover *mover, int operation) {
  Target target = {.time = batch_holding(mover->plan, operation)->time.start};
  if (!draw_machine(mover, &mover->plan->operations[operation], &target))
    return NOWHERE;
  return neighbour_of_family(&mover->survey, operation, target.machine, target.row, target.time);
}

// The operation joins another batch or, if that is full, trades places with one in it.
bool drag_order(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  operation = draw_leading_step(mover, operation);
  int other = draw_far_partner(mover, operation);
  if (other == NOWHERE)
    return false;
  int home = batch_of(mover, operation);
  int batch = batch_of(mover, other);
  Dragged dragged = {0};
  if (batch == home || is_pinned(plan, home) || is_pinned(plan, batch) ||
      !take_along(plan, &dragged, operation, plan->batches[batch].time.start))
    return false;
  if (plan_admits(plan, batch, operation, NOWHERE))
    plan_move(plan, operation, batch);
  else if (!take_along(plan, &dragged, other, plan->batches[home].time.start) ||
           !trade_places(mover, operation, other))
    return false;
  return drag(mover, &dragged);
}

// Returns false if some member cannot be dragged to this start.
static bool take_members_along(const Plan *plan, Dragged *dragged, int batch, int64_t start) {
  for (int member = plan->batches[batch].first; member != NOWHERE;
       member = plan->operations[member].next)
    if (!take_along(plan, dragged, member, start))
      return false;
  return true;
}

// Returns false if its new machine will not take it.
static bool foresee_batch(Plan *plan, int batch, Timing time) {
  const PlanBatch *own = &plan->batches[batch];
  if (!plan_admits(plan, batch, own->first, own->first))
    return false;
  // Each machine numbers its families in its own way.
  const Lane *lane = lane_of(plan, batch);
  int family = order_family(lane->machine, operation_row(plan, own->first, lane->machine_number));
  time.end = time.start + own->length;
  plan_foresee(plan, batch, time, family);
  return true;
}

// Two batches trade places.
bool drag_batches(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  operation = draw_leading_step(mover, operation);
  int first = batch_of(mover, operation);
  int lane = plan->batches[draw_anchor(mover, operation)].lane;
  int second = neighbour_on_lane(&mover->survey, operation, lane, plan->batches[first].time.start);
  if (second == first || is_head(plan, second) || is_pinned(plan, first) || is_pinned(plan, second))
    return false;
  if (plan->batches[second].time.start < plan->batches[first].time.start)
    SWAP(int, first, second);
  Timing early = plan->batches[first].time;
  Timing late = plan->batches[second].time;
  if (plan->batches[first].next == second)
    late.start += plan->batches[second].length - plan->batches[first].length;
  Dragged dragged = {0};
  if (!take_members_along(plan, &dragged, second, early.start) ||
      !take_members_along(plan, &dragged, first, late.start))
    return false;
  exchange_batches(plan, first, second);
  return foresee_batch(plan, first, late) && foresee_batch(plan, second, early) &&
         drag(mover, &dragged);
}
