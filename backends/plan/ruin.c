#include "backends/plan/ruin.h"

enum { DRAWS_PER_ORDER = 3, FARTHEST_KIN = 16 };

bool is_movable(const Plan *plan, int order) {
  int first = first_free_step(plan, order);
  return plan->block > 1 ? first == 0 : first <= last_step(plan->problem, order);
}

void take_out_order(Plan *plan, int order) {
  for (int step = first_free_step(plan, order); step <= last_step(plan->problem, order);
       step += plan->block)
    plan_move(plan, operation_of(plan->problem, order, step), NOWHERE);
}

static bool one_in(const Ruin *ruin, int chances) {
  return random_below(ruin->random, chances) == 0;
}

static void add_order(Ruin *ruin, int order) {
  const Plan *plan = ruin->plan;
  int given = order;
  for (int other = plan->companions[given]; other != given; other = plan->companions[other])
    order = min_int(order, other);
  for (int i = 0; i < ruin->count; i++)
    if (ruin->orders[i] == order)
      return;
  if (ruin->count < MOST_RUINED && is_in_plan(plan, order) && is_movable(plan, order))
    ruin->orders[ruin->count++] = order;
}

// Mostly all its orders, since its place comes free only then.
static void add_batch(Ruin *ruin, int b, int wanted) {
  const Plan *plan = ruin->plan;
  const PlanBatch *batch = &plan->batches[b];
  int taken = batch->size;
  if (one_in(ruin, 5) || batch->size > MOST_RUINED - ruin->count || batch->size > 2 * wanted)
    taken = random_between(ruin->random, 1, max_int(1, wanted / 2));
  int left = batch->size;
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next) {
    if (random_below(ruin->random, left--) >= taken)
      continue;
    add_order(ruin, plan->operations[member].order);
    taken--;
  }
}

static double worth_of(const Plan *plan, int operation) {
  int batch = plan->operations[operation].batch;
  return plan->rates.machine_time[lane_of(plan, batch)->machine_number] *
         (double)plan->batches[batch].length;
}

int dearest_operation(const Plan *plan, int order) {
  int dearest = operation_of(plan->problem, order, 0);
  for (int other = dearest + 1; other <= last_operation(plan->problem, order); other++)
    if (worth_of(plan, other) > worth_of(plan, dearest))
      dearest = other;
  return dearest;
}

static int draw_operation(const Ruin *ruin, int order) {
  const Plan *plan = ruin->plan;
  int first = operation_of(plan->problem, order, 0);
  int operation = first + random_between(ruin->random, 0, last_step(plan->problem, order));
  if (ruin->seeks_bottleneck)
    operation = dearest_operation(plan, order);
  for (int other = first; other <= last_operation(plan->problem, order); other++)
    if (batch_holding(plan, other)->underload > 0 && one_in(ruin, 2))
      return other;
  return operation;
}

static int draw_lane(const Ruin *ruin, const Operation *own) {
  const Plan *plan = ruin->plan;
  if (plan->bookings && one_in(ruin, 8))
    return random_below(ruin->random, plan->lane_count);
  const Step *step = &order_route(plan->problem, own->order)->steps[own->step];
  int machine = step->choices[random_below(ruin->random, step->choice_count)].machine;
  return random_between(ruin->random, plan->first_lane[machine], plan->first_lane[machine + 1] - 1);
}

// The nearest batch, on one side of `near`, that the operation could share but for its size.
static int kin_of(const Ruin *ruin, const Operation *own, int near, bool looks_ahead) {
  const Plan *plan = ruin->plan;
  const Lane *lane = lane_of(plan, near);
  int group = order_group(lane->machine,
                          row_on(plan->problem, own->order, own->step, lane->machine_number));
  for (int i = 0; i < FARTHEST_KIN && !is_head(plan, near); i++) {
    const PlanBatch *batch = &plan->batches[near];
    if (near != own->batch &&
        order_group(lane->machine, plan->operations[batch->first].row) == group)
      break;
    near = looks_ahead ? batch->next : batch->previous;
  }
  return near;
}

// A batch or a head: beside the operation's own, or where it might run instead.
static int draw_neighbour(Ruin *ruin, int operation) {
  Plan *plan = ruin->plan;
  const Operation *own = &plan->operations[operation];
  const PlanBatch *batch = &plan->batches[own->batch];
  bool looks_ahead = one_in(ruin, 2);
  if (one_in(ruin, 4))
    return looks_ahead ? batch->next : batch->previous;
  int64_t time = batch->time.start;
  if (one_in(ruin, 3)) {
    // It might have run sooner: by a little, or by as much as would put it on time.
    const Order *order = &plan->problem->orders[own->order];
    int64_t lateness = completion_of(plan, own->order) - order->due;
    int64_t unstarted = batch_holding(plan, operation - own->step)->time.start - order->release;
    int64_t idle =
        min64(time - order->release, max64(min64(unstarted, 20 * batch->length), 2 * lateness));
    time -= (int64_t)((double)idle * random_unit(ruin->random));
  }
  int near = batch_before_time(plan, draw_lane(ruin, own), time);
  if (looks_ahead)
    near = plan->batches[near].next;
  bool has_families = lane_of(plan, near)->machine->group != NULL;
  return has_families && !one_in(ruin, 3) ? kin_of(ruin, own, near, looks_ahead) : near;
}

void choose_ruin(Ruin *ruin, int order, int wanted) {
  Plan *plan = ruin->plan;
  ruin->count = 0;
  add_order(ruin, order);
  // A cut order gains only if all its parts do.
  for (int part = order; continues_whole(plan->problem, part) && !one_in(ruin, 8); part--)
    add_order(ruin, part - 1);
  for (int part = order + 1; continues_whole(plan->problem, part) && !one_in(ruin, 8); part++)
    add_order(ruin, part);
  wanted += ruin->count - 1;
  for (int draw = 0; ruin->count < wanted && draw < DRAWS_PER_ORDER * wanted; draw++) {
    int known = one_in(ruin, 2) ? order : ruin->orders[random_below(ruin->random, ruin->count)];
    int operation = draw_operation(ruin, known);
    bool takes_own = draw == 0 ? !one_in(ruin, 4) : one_in(ruin, 6);
    int batch = takes_own ? plan->operations[operation].batch : draw_neighbour(ruin, operation);
    if (!is_head(plan, batch))
      add_batch(ruin, batch, wanted);
    plan->work += 10;
  }
}
