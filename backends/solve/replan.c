#include "backends/solve/replan.h"
#include "backends/engine/cooling.h"

// Of the time left: for finding out whether the pins leave any plan, and for undoing needless
// changes.
#define TRIAL_SHARE 0.25
#define CALMING_SHARE 0.15

// Undoing changes takes no more steps than this for each pair of operations. In a large plan an
// operation has only so many within reach.
enum { CALMING_STEPS = 20000, MOST_NEIGHBOURS = 1000 };

Settings with_share(const Settings *settings, double share) {
  Settings part = *settings;
  part.deadline = seconds_now() + share * (settings->deadline - seconds_now());
  part.effort = settings->effort > 0 ? max64(1, (int64_t)(share * (double)settings->effort)) : 0;
  return part;
}

static Result find_any_plan(Arena *arena, const Groundwork *work, const Settings *settings) {
  Score any;
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    any.values[i] = WIDE_INFINITY;
  Settings trial = with_share(settings, TRIAL_SHARE);
  trial.enough = &any;
  return solve_jobs(arena, &work->jobs, &trial);
}

// Gives up pins until the rest leave a plan, which is then in `first`.
static Groundwork settle_pins(Arena *arena, const Jobs *jobs, const Revision *revision,
                              const Settings *settings, Result *first) {
  Groundwork work = lay_groundwork(arena, jobs, revision, PIN_ALL_SOUND);
  int wanted = work.pins;
  for (Pinning pinning = PIN_UNAFFECTED; !work.fault && !work.is_trapped && work.pins > 0;
       pinning++) {
    *first = find_any_plan(arena, &work, settings);
    if (has_schedule(first) || first->reason || is_cancelled())
      break;
    schedule_free(&first->schedule);
    schedule_free(&work.earlier->schedule);
    work = lay_groundwork(arena, jobs, revision, pinning);
  }
  if (work.pins < wanted)
    PUSH(arena, work.warnings,
         arena_printf(
             arena, "no plan was found that keeps all %d fixed or frozen batches, so only %d stay",
             wanted, work.pins));
  return work;
}

static GoalTerm changes_term(const Problem *problem) {
  return (GoalTerm){.goal = GOAL_CHANGES,
                    .weight_grain = MILLION,
                    .grain = (Wide)TRILLION * problem->divisor,
                    .divisor = problem->divisor,
                    .factor = MILLION};
}

// Looks for a plan that is as good, and nearer to the earlier one.
static void undo_needless_changes(Arena *arena, const Groundwork *work, Settings settings,
                                  Result *result) {
  Jobs calm = work->jobs;
  int count = calm.problem.objective_count++;
  GoalTerm term = changes_term(&calm.problem);
  calm.problem.objectives[count] =
      (Objective){.terms = &term, .term_count = 1, .name = goal_name(GOAL_CHANGES)};
  objective_settle_grain(&calm.problem.objectives[count]);
  calm.problem.machines = CLONE(arena, Machine, calm.problem.machines, calm.problem.machine_count);
  problem_derive(&calm.problem, arena);
  calm.class = classify(arena, &calm.problem);
  int64_t steps = (int64_t)CALMING_STEPS * calm.problem.operation_count *
                  min_int(calm.problem.operation_count, MOST_NEIGHBOURS);
  if (settings.effort > 0)
    settings.effort = min64(settings.effort, steps);
  else if ((double)steps < STEPS_A_SECOND * (settings.deadline - seconds_now()))
    settings.effort = steps;
  settings.start = &result->schedule;
  settings.settled_goals = count;
  settings.observer = (Observer){0};
  Result calmer = solve_jobs(arena, &calm, &settings);
  if (has_schedule(&calmer) &&
      score_compare(&work->jobs.problem, &calmer.score, &result->score) <= 0) {
    SWAP(Schedule, result->schedule, calmer.schedule);
    result->score = calmer.score;
  }
  schedule_free(&calmer.schedule);
}

static Result solve_on(Arena *arena, const Groundwork *work, const Settings *settings,
                       const Result *first) {
  const Problem *problem = &work->jobs.problem;
  bool calms = !settings->method && !(model_goals(problem) & GOALS(GOAL_CHANGES)) &&
               problem->objective_count < MAX_OBJECTIVES;
  Settings search = with_share(settings, calms ? 1 - CALMING_SHARE : 1);
  bool is_new = has_schedule(first) && first->method != START_METHOD;
  if (is_new)
    search.start = &first->schedule;
  Result result = solve_jobs(arena, &work->jobs, &search);
  if (is_new && result.method == START_METHOD)
    result.method = first->method;
  Settings rest = *settings;
  rest.effort -= search.effort;
  if (calms && has_schedule(&result) && result.method != START_METHOD)
    undo_needless_changes(arena, work, rest, &result);
  return result;
}

static Result start_only(Arena *arena, const Jobs *jobs, const Revision *revision,
                         const Settings *settings) {
  bool has_marks = false;
  for (int b = 0; revision->is_marked && b < revision->schedule->batches.count; b++)
    has_marks |= revision->is_marked[b];
  if (!has_marks && revision->frozen_until <= 0 &&
      !(model_goals(jobs->model) & GOALS(GOAL_CHANGES)))
    return solve_jobs(arena, jobs, settings);
  return (Result){.status = STATUS_DECLINED,
                  .reason = arena_printf(
                      arena, "--now, --freeze, `fixed` and `changes` do not apply, because %s",
                      why_only_a_start(jobs))};
}

static Result trapped_result(void) {
  Result result = {.status = STATUS_INFEASIBLE, .method = "relaxation"};
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    result.bounds[i].value = NO_BOUND;
  return result;
}

Result replan(Arena *arena, const Jobs *jobs, const Revision *revision, const Settings *settings) {
  Settings resumed = *settings;
  resumed.start = settings->start ? settings->start : revision->schedule;
  resumed.keeps_start = true;
  if (why_only_a_start(jobs))
    return start_only(arena, jobs, revision, &resumed);
  Result first = {.status = STATUS_UNKNOWN};
  Groundwork work = settle_pins(arena, jobs, revision, &resumed, &first);
  Result result = {.status = STATUS_UNFOUNDED, .reason = work.fault};
  if (!work.fault && work.is_trapped)
    result = trapped_result();
  else if (!work.fault)
    result = solve_on(arena, &work, &resumed, &first);
  for (int i = 0; i < work.warnings.count; i++)
    PUSH(arena, result.warnings, work.warnings.items[i]);
  result.problem = work.jobs.class.notation;
  schedule_free(&first.schedule);
  schedule_free(&work.earlier->schedule);
  return result;
}
