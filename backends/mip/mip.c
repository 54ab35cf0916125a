// The `mip` method: build a formulation, hand it to a solver, and believe only what checks out.
#include "backends/mip/mip.h"

#include "backends/mip/exchange.h"
#include "backends/mip/solvers/solver.h"

enum { MOST_ORDERS_FOR_AUTO = 40000, MOST_NONZEROS_FOR_LP_SOLVE = 1000000 };

// Building a formulation and handing it over cannot be cut short, and go about this fast.
#define NONZEROS_A_SECOND 2e6
#define GRACE_SECONDS 0.2

// Of the time left, for turning our schedule into a start.
#define START_SHARE 0.1

// The first of lp_solve's attempts, where it restarts.
#define FIRST_ATTEMPT_SECONDS 0.1

// One objective in a solver's hands.
typedef struct {
  Run *run;
  const Solver *solver;
  Encoding encoding;
  const Objective *objective;
  double grain;
  bool is_trusted; // the solver's verdicts speak of the whole model, and rounding cannot sway them
  bool is_settled; // the objective is minimised
} Session;

// The best value known for this objective among schedules that are best in the earlier ones.
static Wide known_value(const Session *s) {
  Score score;
  return run_best_score(s->run, &score) ? score.values[s->encoding.objective] : WIDE_INFINITY;
}

static void distrust(Session *s) {
  if (s->is_trusted && s->run->settings->method)
    run_warn(s->run,
             "The numbers span too many digits for the tolerances of `%s`, so its bounds "
             "are not used.",
             s->solver->name);
  s->is_trusted = false;
}

static void claim(Session *s, Wide bound) {
  if (bound > NO_BOUND &&
      span_of_value(&s->encoding, value_as_double(s->objective, bound)) > s->solver->safe_span)
    distrust(s);
  if (s->is_trusted && run_claim_bound(s->run, s->encoding.objective, bound))
    s->is_settled |= bound >= known_value(s);
}

static double tolerance(const Session *s, double value) {
  double relative = 1e-6 * fmax(1, fabs(value));
  return s->run->problem->split == SPLIT_BY_SHARE
             ? relative
             : 1e-9 * fabs(value) + fmin(10 * relative, 0.4 * s->grain);
}

static Wide rounded_up(const Session *s, double bound) {
  return (Wide)ceil((bound - tolerance(s, bound)) / s->grain);
}

// When `auto` asked, other methods carry on, so a solver's failure is no reason to stop. Nor is it
// where the numbers are beyond the solver.
static void report_failure(const Session *s, const char *message) {
  if (!s->run->settings->method)
    return;
  if (!s->is_trusted && !s->encoding.fixed_batch && solver_is_installed(s->solver))
    run_warn(s->run, "Solver `%s` %s.", s->solver->name, message);
  else
    run_fail(s->run, "solver `%s` %s", s->solver->name, message);
}

static void take_solution(Session *s, const Answer *answer) {
  Score score;
  const char *fault = offer_solution(s->run, &s->encoding, answer->values, &score);
  if (fault)
    report_failure(
        s, arena_printf(s->encoding.arena, "gave a solution that is no schedule: %s", fault));
  if (fault || answer->kind != ANSWER_OPTIMAL)
    return;
  double value = linear_value(&s->encoding.linear, answer->values);
  Wide exact = score.values[s->encoding.objective];
  s->is_settled = !s->is_trusted;
  claim(s, fabs(value - value_as_double(s->objective, exact)) <= tolerance(s, value)
               ? exact
               : rounded_up(s, value));
}

static void take_answer(Session *s, const Request *request, const Answer *answer) {
  MipFigures figures = run_mip_figures(s->run);
  figures.nodes = answer->nodes < 0 ? -1 : figures.nodes + answer->nodes;
  run_post_mip_figures(s->run, figures);
  if (answer->nodes >= 0)
    TRACE(s->run, "%s has searched %s nodes", s->solver->name, decimal(answer->nodes, 0).text);
  if (answer->has_crashed_late && known_value(s) < WIDE_INFINITY)
    run_warn(s->run, "Solver `%s` %s, so the schedule is our own.", s->solver->name,
             answer->message);
  else if (answer->kind == ANSWER_FAILED)
    report_failure(s, answer->message);
  if (answer->values)
    take_solution(s, answer);
  if (answer->kind == ANSWER_STOPPED && isfinite(answer->bound))
    claim(s, rounded_up(s, answer->bound));
  if (answer->kind != ANSWER_INFEASIBLE || !s->is_trusted)
    return;
  if (isfinite(request->cutoff))
    claim(s, (Wide)ceil(request->cutoff / s->grain));
  else if (known_value(s) == WIDE_INFINITY)
    run_prove_infeasible(s->run);
  else
    run_warn(
        s->run,
        "Solver `%s` reports that no schedule exists. A verified one does, so it is not believed.",
        s->solver->name);
}

static const double *starting_solution(const Session *s) {
  Run turn = *s->run;
  turn.until = seconds_now() + START_SHARE * (turn.until - seconds_now());
  const Encoding *e = &s->encoding;
  bool is_small = e->linear.term_variables.count <= MOST_NONZEROS_FOR_LP_SOLVE / 4;
  return e->planned && is_small ? complete_start(e, &turn) : NULL;
}

static Wide claim_relaxation(Session *s) {
  const double *relaxed =
      solve_relaxation(s->run, find_solver(NULL), s->encoding.arena, &s->encoding.linear).values;
  if (!relaxed)
    return NO_BOUND;
  double value = linear_value(&s->encoding.linear, relaxed);
  TRACE(s->run, "the linear relaxation gives %.6g", value);
  if (s->encoding.objective == 0) {
    MipFigures figures = run_mip_figures(s->run);
    figures.relaxation = value;
    run_post_mip_figures(s->run, figures);
  }
  claim(s, rounded_up(s, value));
  return rounded_up(s, value);
}

static void ask_program(Session *s) {
  if (s->run->settings->unaided)
    claim_relaxation(s);
  Request request = {&s->encoding.linear, .start = starting_solution(s), .cutoff = INFINITY};
  Answer answer = solver_solve(s->solver, s->run, s->encoding.arena, &request);
  take_answer(s, &request, &answer);
}

// A search that lost accuracy often keeps it with the other way of branching.
static bool deserves_retry(const Formulation *formulation, const Answer *answer, int variant) {
  if (answer->kind != ANSWER_STOPPED)
    return answer->kind == ANSWER_FAILED && formulation->restarts;
  return formulation->restarts || !answer->message || variant == 0;
}

// lp_solve takes no start and reports no bound. The best value known becomes a cutoff instead,
// and the relaxation is solved first.
static void ask_lp_solve(Session *s) {
  const Encoding *e = &s->encoding;
  Wide least = claim_relaxation(s);
  double seconds = e->formulation->restarts ? FIRST_ATTEMPT_SECONDS : INFINITY;
  for (int variant = 0; !s->is_settled && !run_is_over(s->run); variant++) {
    Request request = {&e->linear, .cutoff = INFINITY, .variant = variant};
    request.good_enough = s->is_trusted && least > NO_BOUND
                              ? value_as_double(s->objective, least) + s->grain / 2
                              : -INFINITY;
    // Shares have no grain that rounding could not bridge.
    if (s->is_trusted && known_value(s) < WIDE_INFINITY && e->problem->split != SPLIT_BY_SHARE)
      request.cutoff = value_as_double(s->objective, known_value(s)) - 0.9 * s->grain;
    Run turn = *s->run;
    turn.until = fmin(turn.until, seconds_now() + seconds);
    Answer answer = solver_solve(s->solver, &turn, e->arena, &request);
    take_answer(s, &request, &answer);
    claim(s, least);
    if (!deserves_retry(e->formulation, &answer, variant)) {
      if (answer.kind == ANSWER_STOPPED && s->run->settings->method)
        run_warn(s->run, "Solver `%s` %s, so it proves nothing.", s->solver->name, answer.message);
      break;
    }
    seconds *= 1.3;
  }
}

static bool minimise(Run *run, const Formulation *formulation, const int *fixed_batch,
                     int objective) {
  Arena arena = {0};
  Session s = {run,
               find_solver(run->settings->solver),
               encoding_of(&arena, run),
               &run->problem->objectives[objective],
               value_as_double(&run->problem->objectives[objective], 1),
               false,
               false};
  s.encoding.objective = objective;
  s.encoding.fixed_batch = fixed_batch;
  // A later objective rests on the known values of the earlier ones.
  s.encoding.is_plain &= objective == 0;
  if (s.solver->driver && !fixed_batch)
    plan_start(&s.encoding, run);
  if (!encoding_build(&s.encoding, formulation)) {
    if (run->settings->method && !is_cancelled())
      run_warn(run, "The %s.", encoding_fault(&s.encoding));
    arena_free(&arena);
    return false;
  }
  MipFigures figures = figures_of(&s.encoding);
  TRACE(run, "formulation %s has %d rows, %d columns and %d nonzeros", formulation->name,
        figures.rows, figures.columns, figures.nonzeros);
  if (objective == 0)
    run_post_mip_figures(run, figures);
  s.is_trusted = !fixed_batch;
  if (encoding_span(&s.encoding) > s.solver->safe_span)
    distrust(&s);
  if (s.solver->driver)
    ask_program(&s);
  else
    ask_lp_solve(&s);
  arena_free(&arena);
  return s.is_settled;
}

static bool is_within_reach(Run *run, const Formulation *formulation) {
  const Solver *solver = find_solver(run->settings->solver);
  double nonzeros = formulation->nonzeros(run->problem, run->class);
  double seconds = nonzeros / NONZEROS_A_SECOND;
  if (!solver->driver && nonzeros > MOST_NONZEROS_FOR_LP_SOLVE) {
    run_warn(run, "Formulation `%s` is too large for lp_solve to start on; try another solver.",
             formulation->name);
    return false;
  }
  if (seconds_now() + seconds <= run->until + GRACE_SECONDS || !solver_is_installed(solver))
    return true;
  run_warn(run, "Formulation `%s` takes about %.1f s just to build; raise the time limit.",
           formulation->name, seconds);
  return false;
}

void run_formulation(Run *run, const Formulation *formulation, const int *fixed_batch) {
  if (!is_within_reach(run, formulation))
    return;
  for (int i = 0; i < run->problem->objective_count; i++)
    if (!minimise(run, formulation, fixed_batch, i) || run_is_over(run))
      break;
}

static void solve_by_formulation(Run *run) {
  Arena scratch = {0};
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&scratch, run->settings, run->problem, run->class, &reason);
  if (formulation && has_users_algebra(run->settings))
    run_users_formulation(run, formulation);
  else if (formulation)
    run_formulation(run, formulation, NULL);
  arena_free(&scratch);
}

static double time_share(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  const char *reason = NULL;
  const Formulation *formulation =
      problem->order_count <= MOST_ORDERS_FOR_AUTO
          ? choose_formulation(&scratch, &(Settings){0}, problem, class, &reason)
          : NULL;
  arena_free(&scratch);
  return formulation && formulation->nonzeros(problem, class) <= formulation->auto_nonzeros
             ? formulation->auto_share
             : 0;
}

const Method MIP = {
    .name = "mip",
    .summary = "builds a formulation and hands it to a solver",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_SHOP | HAS_SPLIT | HAS_SHARE | HAS_PAST, .goals = SHOP_GOALS},
    .solve = solve_by_formulation,
    .takes_solver = true,
    .uses_solver = true,
    .time_share = time_share,
};
