#include "backends/solve/router.h"

#include "backends/bounds/root.h"
#include "backends/plan/arrange.h"
#include "backends/plan/gaps.h"

#include <string.h>

// Operations. Tidying comes after the time is up, and must stay brief. A small plan's takes a
// moment.
enum { MOST_TIDIED = 200000, ALWAYS_TIDIED = 300 };

// Of the time that the solve had, for tidying.
#define TIDYING_SHARE 0.03

// Of the time left, for finding out whether there is any plan.
#define TRIAL_SHARE 0.25

// Of the time left, for our own bound beside a formulation of the user's.
#define OWN_BOUND_SHARE 0.1

const char START_METHOD[] = "start";

// No schedule of ours is shown, since it need not keep the user's rows. But our own bounds hold,
// and our best schedule is a check on the file's.
static void run_users_algebra(Run *run) {
  Settings own = with_share(run->settings, OWN_BOUND_SHARE);
  own.method = own.formulation = own.solver = NULL;
  own.observer = (Observer){0};
  Solve ours;
  solve_open(&ours, run->problem, run->class, &own);
  if (!run->settings->unaided)
    run_auto(&ours.run);
  run_method(run, &MIP);
  Score shown;
  bool has_plan = run_best_score(run, &shown);
  for (int i = 0; i < run->problem->objective_count; i++) {
    Bound bound = board_bound(&ours.board, i);
    run->method = bound.method;
    if (bound.value > NO_BOUND && !ours.board.infeasible_by)
      run_prove_bound(run, i, bound.value);
    // A later goal's bound holds only where the earlier ones are at their best.
    if (!has_plan || shown.values[i] != bound.value)
      break;
  }
  MipFigures figures = run_mip_figures(run);
  const Objective *goal = run->problem->objectives;
  Wide best = run_upper(&ours.run);
  bool is_whole_model =
      run->settings->algebra->added.count == 0 && isnan(run->settings->algebra->horizon);
  if (figures.is_users && is_whole_model && best < run_upper(run) &&
      figures.bound > value_as_double(goal, best) + value_as_double(goal, 1) / 2)
    run_warn(
        run,
        "The bound of `%s` is %.10g, above a verified schedule with %s %s. Unless that is meant "
        "to be ruled out, one of its rows is not valid.",
        figures.formulation, figures.bound, goal->name, value_text(goal, best).text);
  solve_close(&ours);
}

static bool builds_pruned_formulation(const Run *run) {
  Arena scratch = {0};
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&scratch, run->settings, run->problem, run->class, &reason);
  arena_free(&scratch);
  return formulation && formulation->is_pruned;
}

static void run_requested(Run *run, const Method *method) {
  bool starts_from_rules = method == &MIP || method->role == ROLE_IMPROVER ||
                           (method->role == ROLE_PROVER && method != &PERMUTATION);
  if (method == &MIP && !run->settings->unaided && builds_pruned_formulation(run))
    warm_up_thoroughly(run);
  else if (starts_from_rules && !run->settings->unaided)
    warm_up(run);
  else if (!starts_from_rules && method->role != ROLE_EXACT_RULE)
    prove_root_bounds(run);
  run_method(run, method);
}

// The start is tried as it stands, which wins a tie, and with its times worked out anew.
static void offer_start(Run *run, const Jobs *jobs, const Schedule *start) {
  Score score;
  Schedule as_given = jobs_adopt(jobs, start);
  if (as_given.batches.count == 0)
    return;
  Schedule retimed = schedule_copy(&as_given);
  for (Batch *batch = retimed.batches.items; batch < END_OF(retimed.batches); batch++)
    batch->start = batch->end = UNTIMED;
  schedule_start_early(&retimed, run->problem);
  run->method = START_METHOD;
  run_offer_untrusted(run, &as_given, &score);
  run_offer_untrusted(run, &retimed, &score);
}

// A search stops at any schedule of the best value, and need not have cared for the later goals.
static void tidy_result(Run *run, double began) {
  Features can_leave_gaps = HAS_STAGES | HAS_RELEASES | HAS_CLOSURES | ANY_SHIFTS |
                            HAS_SHORTEST_WAITS | HAS_PRECEDENCES | HAS_RESOURCES | HAS_CHANGEOVERS;
  Schedule best;
  if (run->problem->operation_count > MOST_TIDIED || !run->board->method || run->board->failure)
    return;
  run->method = run->board->method;
  if ((run->class->features & HAS_LATER_GOALS) && !run_is_settled(run) &&
      !class_excess(run->class, ARRANGED_FEATURES, CLASSIC_GOALS) && run_copy_best(run, &best)) {
    offer_arrangements(run, &best);
    schedule_free(&best);
  }
  double until = run->until + TIDYING_SHARE * (run->until - began);
  if (run->problem->operation_count <= ALWAYS_TIDIED)
    until = INFINITY;
  if ((run->class->features & can_leave_gaps) && seconds_now() < until &&
      !scope_excludes(&ANNEAL.scope, run->problem, run->class))
    fill_gaps(run, until);
}

const char *why_declined(Arena *arena, const Jobs *jobs, const Settings *settings) {
  const Method *method = settings->method ? find_method(settings->method) : NULL;
  const char *reason = NULL;
  if (jobs->problem.order_count == 0)
    return NULL;
  if (method && method != &MIP)
    reason = scope_excludes(&method->scope, &jobs->problem, &jobs->class);
  if (reason)
    return arena_printf(arena, "method `%s` does not apply: %s", method->name, reason);
  if (method == &MIP || settings->formulation)
    choose_formulation(arena, settings, &jobs->problem, &jobs->class, &reason);
  return reason;
}

Result solve_jobs(Arena *arena, const Jobs *jobs, const Settings *settings) {
  const Method *method = settings->method ? find_method(settings->method) : NULL;
  if (jobs->problem.order_count == 0)
    return finished_result(arena, jobs);
  const char *declined = why_declined(arena, jobs, settings);
  if (declined)
    return (Result){.status = STATUS_DECLINED, .reason = declined};
  double began = seconds_now();
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, settings);
  // A rule is shown as it is published.
  bool searches = !method || method->role == ROLE_PROVER || method->role == ROLE_IMPROVER;
  bool is_users = has_users_algebra(settings);
  searches &= !is_users;
  if (settings->start && searches)
    offer_start(&solve.run, jobs, settings->start);
  if (is_users)
    run_users_algebra(&solve.run);
  else if (method)
    run_requested(&solve.run, method);
  else
    run_auto(&solve.run);
  if (searches && !(settings->keeps_start && solve.board.method == START_METHOD))
    tidy_result(&solve.run, began);
  Result result = result_from_board(arena, jobs, &solve.board);
  if (method || !result.method)
    result.method = method ? method->name : "auto";
  solve_close(&solve);
  return result;
}

Settings with_share(const Settings *settings, double share) {
  Settings part = *settings;
  part.deadline = seconds_now() + share * (settings->deadline - seconds_now());
  part.effort = settings->effort > 0 ? max64(1, (int64_t)(share * (double)settings->effort)) : 0;
  return part;
}

Result find_any_plan(Arena *arena, const Jobs *jobs, const Settings *settings) {
  Score any;
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    any.values[i] = WIDE_INFINITY;
  Settings trial = with_share(settings, TRIAL_SHARE);
  trial.enough = &any;
  // An observer knows only the model's own goals, and no method asked for knows the overwait.
  if (first_stated_objective(jobs) > 0) {
    trial.observer = (Observer){0};
    trial.method = trial.formulation = trial.solver = NULL;
  }
  return solve_jobs(arena, jobs, &trial);
}
