#include "backends/solve/overwait.h"

#include "backends/bounds/operations.h"
#include "core/journey.h"

// Of the time left, for when the orders are in each other's way.
#define OVERWAIT_SHARE 0.35

// `allowances` is by job.
static Jobs with_waits_enforced(Arena *arena, const Jobs *jobs, const int64_t *allowances) {
  Jobs enforced = *jobs;
  Problem *problem = &enforced.problem;
  enforce_begun_waits(arena, problem, jobs->remainder, allowances);
  problem->objective_count--;
  for (int i = 0; i < problem->objective_count; i++)
    problem->objectives[i] = problem->objectives[i + 1];
  jobs_refresh(arena, &enforced);
  return enforced;
}

static int64_t *least_allowances(Arena *arena, const Jobs *jobs) {
  const Problem *problem = &jobs->problem;
  RelaxedOrders relaxed = relax_orders(arena, problem, &jobs->class);
  int64_t *allowances = NEW(arena, int64_t, problem->order_count);
  for (int job = 0; job < problem->order_count; job++)
    allowances[job] = least_overwait_of(problem, &relaxed, job);
  return allowances;
}

static int64_t *allowances_for(Arena *arena, const Jobs *jobs, const Schedule *schedule) {
  int64_t *allowances = NEW(arena, int64_t, jobs->problem.order_count);
  Schedule dealt = jobs_deal(jobs, schedule);
  for (const Batch *batch = dealt.batches.items; batch < END_OF(dealt.batches); batch++) {
    const Item *items = batch_items(&dealt, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      allowances[item->order] +=
          overwait_at(&jobs->problem, item->order, item->step, batch->machine, batch->start);
  }
  schedule_free(&dealt);
  return allowances;
}

Jobs with_least_overwait(Arena *arena, const Jobs *jobs) {
  if (jobs->problem.begun_waits.count == 0)
    return *jobs;
  return with_waits_enforced(arena, jobs, least_allowances(arena, jobs));
}

EnforcedWaits settle_overwait(Arena *arena, const Jobs *jobs, const Settings *settings) {
  Settings search = *settings;
  search.method = search.formulation = search.solver = NULL;
  search.enough = NULL;
  // If each order can do as well as it could alone, only such schedules have the least overwait.
  EnforcedWaits enforced = {.jobs = with_least_overwait(arena, jobs), .is_whole = true};
  enforced.first = find_any_plan(arena, &enforced.jobs, &search);
  if (has_schedule(&enforced.first) || enforced.first.reason)
    return enforced;
  schedule_free(&enforced.first.schedule);
  search = with_share(&search, OVERWAIT_SHARE);
  search.observer = (Observer){0};
  enforced = (EnforcedWaits){.first = solve_jobs(arena, jobs, &search)};
  if (enforced.first.status == STATUS_UNKNOWN) {
    schedule_free(&enforced.first.schedule);
    search.deadline = settings->deadline;
    search.seed++;
    enforced.first = solve_jobs(arena, jobs, &search);
  }
  if (has_schedule(&enforced.first))
    enforced.jobs =
        with_waits_enforced(arena, jobs, allowances_for(arena, jobs, &enforced.first.schedule));
  return enforced;
}

void limit_claims(const EnforcedWaits *enforced, Result *result) {
  const Result *first = &enforced->first;
  if (enforced->is_whole || !has_schedule(result))
    return;
  // Until the overwait is known to be the least, a better plan may be worse in every goal.
  bool is_optimal = first->has_least_overwait;
  for (int i = 0; i < enforced->jobs.problem.objective_count; i++) {
    result->bounds[i] = first->bounds[i];
    if (result->bounds[i].value > result->score.values[i])
      result->bounds[i].value = NO_BOUND;
    is_optimal &= result->bounds[i].value == result->score.values[i];
  }
  result->status = is_optimal ? STATUS_OPTIMAL : STATUS_FEASIBLE;
}
