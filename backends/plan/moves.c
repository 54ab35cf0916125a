#include "backends/plan/move_kinds.h"

#include <assert.h>

enum { DRAWS = 4 };

static bool can_share_batches(const Plan *plan) {
  for (int m = 0; m < plan->problem->machine_count; m++)
    if (!holds_one_order(plan->class->limits[m]))
      return true;
  return false;
}

static void add_move(Mover *mover, bool (*move)(Mover *, int), int weight) {
  assert(mover->move_count + weight <= MOVE_TABLE_SIZE);
  while (weight-- > 0)
    mover->moves[mover->move_count++] = move;
}

// The weights did best on the benchmark sets, but the results change little with any one of them.
Mover mover_create(Plan *plan, Random *random) {
  Mover mover = {.plan = plan, .random = random, .survey = survey_create(plan, random)};
  Features features = plan->class->features;
  bool rebatches = (features & HAS_STAGES) && plan->block == 1;
  bool is_tied = features & (HOLDING_RULES | HAS_PRECEDENCES);
  if (can_share_batches(plan)) {
    add_move(&mover, force_in, 10);
    add_move(&mover, swap_operations, 8);
    add_move(&mover, split_off, 4);
    add_move(&mover, dissolve, 2);
  }
  add_move(&mover, shift_batch, 4);
  add_move(&mover, swap_batches, 2);
  add_move(&mover, swap_tails, features & (HAS_UNITS | HAS_UNLIKE_MACHINES) ? 1 : 0);
  add_move(&mover, shift_campaign, features & HAS_CHANGEOVERS ? 2 : 0);
  int of_one_step = mover.move_count;
  add_move(&mover, shift_in_queue,
           (features & HAS_UNITS) && plan->block == 1 ? of_one_step / 12 + 1 : 0);
  add_move(&mover, swap_journeys, rebatches ? of_one_step / 3 : 0);
  // Where an order may not wait, a move of one step alone seldom stands.
  int drags = features & (HAS_LONGEST_WAITS | HAS_BLOCKING) ? 2 * of_one_step : of_one_step;
  add_move(&mover, drag_order, rebatches ? drags : 0);
  add_move(&mover, drag_batches, rebatches ? drags / 3 : 0);
  add_move(&mover, replace_order, rebatches || is_tied ? of_one_step / 8 + 1 : 1);
  add_move(&mover, delay_batch, plan->rewards_waiting ? of_one_step / 4 + 1 : 0);
  add_move(&mover, release_batch, features & (HAS_LONGEST_WAITS | HAS_RESOURCES) ? 1 : 0);
  bool counts_changes = plan->problem->earlier && (plan->class->goals & GOALS(GOAL_CHANGES));
  add_move(&mover, return_to_earlier, counts_changes ? of_one_step / 3 + 1 : 0);
  for (int operation = 0; operation < plan->problem->operation_count; operation++)
    if (!must_stay(plan->problem, operation))
      PUSH(plan->arena, mover.movable, operation);
  return mover;
}

int random_member(const Mover *mover, int batch) {
  const Plan *plan = mover->plan;
  int member = plan->batches[batch].first;
  for (int skip = random_below(mover->random, plan->batches[batch].size); skip > 0; skip--)
    member = plan->operations[member].next;
  return member;
}

bool draw_machine(const Mover *mover, const Operation *own, Target *target) {
  const Problem *problem = mover->plan->problem;
  const Step *step = &order_route(problem, own->order)->steps[own->step];
  const Choice *choice = &step->choices[random_below(mover->random, step->choice_count)];
  int row = row_of(problem, own->order, choice);
  if (!problem->machines[choice->machine].takes[row])
    return false;
  target->machine = choice->machine;
  target->row = row;
  return true;
}

// The time is its start or, where other steps hem it in, as likely any between them.
static Target draw_target(const Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  const Operation *own = &plan->operations[operation];
  Target target = {.machine = lane_of(plan, own->batch)->machine_number,
                   .row = own->row,
                   .time = plan->batches[own->batch].time.start};
  const Step *step = &order_route(plan->problem, own->order)->steps[own->step];
  if (step->choice_count > 1 && !one_in(mover, 4))
    draw_machine(mover, own, &target);
  if (plan->is_staged || (own->step == 0 && own->is_last) || one_in(mover, 2))
    return target;
  int64_t from = own->step > 0 ? plan->batches[own[-1].batch].time.end
                               : plan->problem->orders[own->order].release;
  int64_t to = own->is_last ? target.time : plan->batches[own[1].batch].time.start;
  target.time = from + (int64_t)(random_unit(mover->random) * (double)(to - from));
  return target;
}

int draw_partner(Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  RankRange range = operation_ranks(plan, operation);
  for (int draw = 0; draw < DRAWS; draw++) {
    Target target = draw_target(mover, operation);
    int other =
        neighbour_of_family(&mover->survey, operation, target.machine, target.row, target.time);
    if (other == NOWHERE || batch_of(mover, other) == batch_of(mover, operation) ||
        is_pinned(plan, batch_of(mover, other)) || is_under_way(plan, batch_of(mover, other)))
      continue;
    const PlanBatch *batch = &plan->batches[batch_of(mover, other)];
    // The batch may be ranked anew, anywhere between its neighbours.
    bool is_too_early =
        !is_head(plan, batch->next) && plan->batches[batch->next].time.rank <= range.after;
    if (!is_too_early && plan->batches[batch->previous].time.rank < range.before)
      return other;
  }
  return NOWHERE;
}

static int draw_lane(const Mover *mover, int machine) {
  const int *first = &mover->plan->first_lane[machine];
  return first[1] - first[0] == 1 ? first[0]
                                  : random_between(mover->random, first[0], first[1] - 1);
}

int draw_anchor(Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  RankRange range = operation_ranks(plan, operation);
  Target target = draw_target(mover, operation);
  int lane = draw_lane(mover, target.machine);
  for (int draw = 0; draw < DRAWS; draw++) {
    int anchor = neighbour_on_lane(&mover->survey, operation, lane, target.time);
    int64_t rank = plan->batches[anchor].time.rank;
    if (anchor != batch_of(mover, operation) && rank > range.after && rank < range.before)
      return anchor;
  }
  return batch_at_time(&mover->survey, lane, target.time);
}

void put_beside(Mover *mover, int batch, int anchor, int operation, int first, int count) {
  Plan *plan = mover->plan;
  bool goes_before = !is_head(plan, anchor) && one_in(mover, 2);
  if (plan->problem->flow != FLOW_CONSISTENT) {
    plan_put_after(plan, batch, goes_before ? plan->batches[anchor].previous : anchor);
    return;
  }
  int step = plan->operations[operation].step;
  for (int i = first - step; i < first - step + count; i++) {
    int after = anchor;
    if (!is_head(plan, anchor))
      after = goes_before ? plan->batches[anchor + i].previous : anchor + i;
    // At the other stages, it is as well off on any unit at about the same time.
    if (i != 0 && (is_head(plan, anchor) || one_in(mover, 4))) {
      int like = is_head(plan, anchor) ? batch_of(mover, operation) : anchor;
      int lane = draw_lane(mover, draw_target(mover, operation + i).machine);
      after = batch_at_time(&mover->survey, lane, plan->batches[like + i].time.start);
    }
    plan_put_after(plan, batch + i, after);
  }
}

// A batch's old delay may mean nothing in its new place.
static void reconsider_delays(Mover *mover) {
  Plan *plan = mover->plan;
  for (int i = 0; i < plan->touched.count; i++) {
    int batch = plan->touched.items[i];
    const PlanBatch *own = &plan->batches[batch];
    if (own->lane == NOWHERE || one_in(mover, 2))
      continue;
    int64_t before_next = 0;
    if (!is_head(plan, own->next))
      before_next = plan->batches[own->next].time.start - own->length;
    const Batch *was =
        own->size > 0 && plan->rates.change > 0 ? earlier_batch(plan->problem, own->first) : NULL;
    if (was)
      before_next = was->start;
    plan_delay(plan, batch, one_in(mover, 2) ? max64(0, before_next) : 0);
  }
}

// Such a batch can no longer change its orders or, in a permutation, its turn.
static bool suits_batch_under_way(const Plan *plan, bool (*move)(Mover *, int)) {
  if (move == delay_batch || move == release_batch)
    return true;
  return plan->problem->flow == FLOW_CONSISTENT && (move == shift_batch || move == swap_batches ||
                                                    move == swap_tails || move == shift_campaign);
}

bool mover_propose(Mover *mover) {
  Plan *plan = mover->plan;
  IntArray troubled = mover->survey.troubled;
  int operation = troubled.count > 0 && one_in(mover, 3)
                      ? troubled.items[random_below(mover->random, troubled.count)]
                      : mover->movable.items[random_below(mover->random, mover->movable.count)];
  bool (*move)(Mover *, int) = mover->moves[random_below(mover->random, mover->move_count)];
  plan_begin(plan);
  if (batch_of(mover, operation) == NOWHERE)
    return false;
  if (is_under_way(plan, batch_of(mover, operation)) && !suits_batch_under_way(plan, move))
    return false;
  if (must_stay(plan->problem, operation) || !move(mover, operation) || plan->touched.count == 0)
    return false;
  if (plan->rewards_waiting && move != delay_batch && move != return_to_earlier)
    reconsider_delays(mover);
  return true;
}
