#include "backends/solve/replan.h"

#include "backends/engine/cooling.h"
#include "backends/solve/overwait.h"
#include "backends/solve/pins.h"
#include "check/changes.h"
#include "core/cost.h"

// Of the time left, for undoing needless changes.
#define FEWER_CHANGES_SHARE 0.15

// Undoing changes takes no more steps than this for each pair of operations. In a large plan an
// operation has only so many within reach.
enum { FEWER_CHANGES_STEPS = 20000, MOST_NEIGHBOURS = 1000 };

static bool moves_any(const Jobs *jobs, const Revision *revision, const Schedule *schedule) {
  Arena scratch = {0};
  Moves moves = list_moves(&scratch, jobs->model, revision->schedule, schedule);
  bool has_moved = false;
  for (const Move *move = moves.items; move < END_OF(moves); move++)
    has_moved |= move->from && move->to;
  arena_free(&scratch);
  return has_moved;
}

// Looks for a plan that is as good, and nearer to the earlier one.
static void undo_needless_changes(Arena *arena, const Jobs *jobs, Settings settings,
                                  Result *result) {
  Jobs with_changes = *jobs;
  int count = with_changes.problem.objective_count++;
  with_changes.problem.objectives[count] =
      plain_objective(arena, &with_changes.problem, GOAL_CHANGES);
  jobs_refresh(arena, &with_changes);
  int64_t steps = (int64_t)FEWER_CHANGES_STEPS * with_changes.problem.operation_count *
                  min_int(with_changes.problem.operation_count, MOST_NEIGHBOURS);
  if (settings.effort > 0)
    settings.effort = min64(settings.effort, steps);
  else if ((double)steps < STEPS_A_SECOND * (settings.deadline - seconds_now()))
    settings.effort = steps;
  settings.start = &result->schedule;
  settings.settled_goals = count;
  settings.observer = (Observer){0};
  Result steadier = solve_jobs(arena, &with_changes, &settings);
  if (has_schedule(&steadier) &&
      score_compare(&jobs->problem, &steadier.score, &result->score) <= 0) {
    SWAP(Schedule, result->schedule, steadier.schedule);
    result->score = steadier.score;
  }
  schedule_free(&steadier.schedule);
}

// The settings, with the plan of a trial as their start if it has found a new one.
static Settings starting_from(const Settings *settings, const Result *trial) {
  Settings resumed = *settings;
  if (has_schedule(trial) && trial->method != START_METHOD)
    resumed.start = &trial->schedule;
  return resumed;
}

static void credit_trial(const Result *trial, Result *result) {
  if (result->method == START_METHOD && has_schedule(trial))
    result->method = trial->method;
}

static Result solve_with_few_changes(Arena *arena, const Jobs *jobs, const Revision *revision,
                                     const Settings *settings) {
  bool lessens_changes =
      revision && !settings->method && !(model_goals(&jobs->problem) & GOALS(GOAL_CHANGES));
  Settings search = lessens_changes ? with_share(settings, 1 - FEWER_CHANGES_SHARE) : *settings;
  Result result = solve_jobs(arena, jobs, &search);
  Settings rest = *settings;
  rest.effort -= search.effort;
  if (lessens_changes && has_schedule(&result) && moves_any(jobs, revision, &result.schedule))
    undo_needless_changes(arena, jobs, rest, &result);
  return result;
}

static Result solve_after_waits(Arena *arena, const Jobs *jobs, const Revision *revision,
                                const Settings *settings) {
  if (jobs->problem.begun_waits.count == 0)
    return solve_with_few_changes(arena, jobs, revision, settings);
  EnforcedWaits enforced = settle_overwait(arena, jobs, settings);
  if (!has_schedule(&enforced.first))
    return enforced.first;
  Settings resumed = starting_from(settings, &enforced.first);
  Result result = solve_with_few_changes(arena, &enforced.jobs, revision, &resumed);
  credit_trial(&enforced.first, &result);
  limit_claims(&enforced, &result);
  schedule_free(&enforced.first.schedule);
  return result;
}

static Result declined(Arena *arena, const char *what, Features because) {
  return (Result){
      .status = STATUS_DECLINED,
      .reason = arena_printf(arena, "%s, because %s", what, feature_phrase(because & -because))};
}

static bool asks_to_keep_batches(const Jobs *jobs, const Revision *revision) {
  for (int b = 0; revision->is_marked && b < revision->schedule->batches.count; b++)
    if (revision->is_marked[b])
      return true;
  return revision->frozen_until > now_of(jobs->model) ||
         (model_goals(jobs->model) & GOALS(GOAL_CHANGES));
}

static Result revise(Arena *arena, const Jobs *jobs, const Revision *revision,
                     const Settings *settings) {
  Pinned pinned = settle_pins(arena, jobs, revision, settings);
  Settings resumed = starting_from(settings, &pinned.first);
  Result result = solve_after_waits(arena, &pinned.jobs, revision, &resumed);
  credit_trial(&pinned.first, &result);
  warn_of_lost_pins(arena, &pinned, revision, &result);
  result.problem = pinned.jobs.class.notation;
  schedule_free(&pinned.first.schedule);
  return result;
}

Result replan(Arena *arena, const Jobs *jobs, const Revision *revision, const Settings *settings) {
  // The methods for these place amounts, and know no single job that could be kept in its place.
  Features in_bulk = jobs->class.features & (HAS_SPLIT | HAS_COUNTS);
  if (in_bulk && jobs->problem.steps_bypassed)
    return declined(arena, "batches that are between two stages cannot be planned on", in_bulk);
  if (!revision || jobs->problem.order_count == 0)
    return solve_after_waits(arena, jobs, NULL, settings);
  Settings resumed = *settings;
  resumed.start = settings->start ? settings->start : revision->schedule;
  resumed.keeps_start = true;
  if (!in_bulk)
    return revise(arena, jobs, revision, &resumed);
  if (asks_to_keep_batches(jobs, revision))
    return declined(arena, "fixed or frozen batches and the goal `changes` do not apply", in_bulk);
  return solve_jobs(arena, jobs, &resumed);
}
