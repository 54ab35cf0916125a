#include "backends/plan/gaps.h"

#include "backends/plan/plan.h"

#include <math.h>

enum { MOST_PASSES = 20, WORK_BUDGET = 30000000 };

// How much each objective outweighs the next, and a breach the first.
#define LEXICOGRAPHIC_WEIGHT 1000.0

static void set_rates(Plan *plan, const Score *score) {
  const Problem *problem = plan->problem;
  double weight = pow(LEXICOGRAPHIC_WEIGHT, min_int(problem->objective_count, 3) - 1);
  rates_reset(&plan->rates, plan->arena, problem, weight * LEXICOGRAPHIC_WEIGHT, 1);
  for (int i = 0; i < problem->objective_count; i++) {
    rates_add(&plan->rates, plan->arena, problem, &problem->objectives[i], weight, 1,
              score->values[i]);
    weight = fmax(1, weight / LEXICOGRAPHIC_WEIGHT);
  }
  plan_recompute(plan);
}

static bool fits_after(const Plan *plan, int b, int anchor, int64_t arrival) {
  const PlanBatch *batch = &plan->batches[b];
  const PlanBatch *before = &plan->batches[anchor];
  const PlanBatch *after = &plan->batches[before->next];
  const Machine *machine = lane_of(plan, b)->machine;
  if (after->time.start - before->time.free < batch->length)
    return false;
  int64_t start =
      batch_start(machine, before->time.free,
                  changeover_gap(machine, before->family, batch->family), arrival, batch->length);
  int64_t end = batch_end(machine, start, batch->length);
  return start < batch->time.start &&
         end + changeover_gap(machine, batch->family, after->family) <= after->time.start;
}

static bool try_gap(Plan *plan, int batch, int anchor) {
  plan_begin(plan);
  plan_put_after(plan, batch, anchor);
  plan_delay(plan, batch, 0);
  int64_t old_start = plan->batches[batch].time.start;
  bool is_sooner = plan_evaluate(plan, 1e-9 * (1 + fabs(plan_cost(plan)) * 1e-3)) &&
                   plan_breach(plan) == 0 && plan->batches[batch].time.start < old_start;
  if (is_sooner)
    plan_keep(plan);
  else
    plan_undo(plan);
  return is_sooner;
}

static bool bring_forward(Plan *plan, int batch) {
  int64_t arrival = plan_arrival(plan, batch);
  int previous = plan->batches[batch].previous;
  int anchor = previous;
  for (; !is_head(plan, anchor) && plan->batches[anchor].time.start >= arrival; plan->work++)
    anchor = plan->batches[anchor].previous;
  for (; anchor != previous; anchor = plan->batches[anchor].next)
    if (fits_after(plan, batch, anchor, arrival) && try_gap(plan, batch, anchor))
      return true;
  return false;
}

// The search may leave a delay that gains nothing.
static bool drop_delay(Plan *plan, int b) {
  const PlanBatch *batch = &plan->batches[b];
  int64_t free_at = plan->batches[batch->previous].time.free;
  bool waits = batch->not_before > free_at && batch->not_before > plan_arrival(plan, b);
  return waits && !is_pinned(plan, b) && try_gap(plan, b, batch->previous);
}

static bool fill_lane(Plan *plan, int lane, double until) {
  bool has_moved = false;
  int64_t longest_gap = 0;
  for (int b = plan->batches[lane].next, next = 0;
       b != lane && plan->work < WORK_BUDGET && !deadline_passed(until); b = next) {
    const PlanBatch *batch = &plan->batches[b];
    next = batch->next;
    has_moved |= drop_delay(plan, b);
    if (batch->length <= longest_gap && !is_pinned(plan, b) && bring_forward(plan, b))
      has_moved = true;
    else
      longest_gap = max64(longest_gap, batch->time.start - plan->batches[batch->previous].time.end);
  }
  return has_moved;
}

void fill_gaps(Run *run, double until) {
  Score score;
  Schedule best;
  if (!run_best_score(run, &score) || !run_copy_best(run, &best))
    return;
  Arena arena = {0};
  Plan *plan = plan_create(&arena, run->problem, run->class);
  rates_reset(&plan->rates, &arena, run->problem, 1, 1);
  plan_load_whole(plan, &best);
  schedule_free(&best);
  set_rates(plan, &score);
  // Each batch then moves by itself, and takes none along that gains by staying.
  if (plan->rewards_waiting)
    plan_delay_all(plan);
  bool has_moved = !plan->keeps_due_order;
  for (int pass = 0; has_moved && pass < MOST_PASSES; pass++) {
    has_moved = false;
    for (int lane = 0; lane < plan->lane_count; lane++)
      has_moved |= fill_lane(plan, lane, until);
  }
  Schedule schedule = plan_schedule(plan);
  run_offer_as_tidier(run, &schedule);
  arena_free(&arena);
}
