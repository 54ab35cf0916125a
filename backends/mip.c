// The `mip` method: build a formulation, hand it to a solver, and believe only what checks out.
#include "backends/mip.h"

#include "backends/exchange.h"
#include "backends/solvers/solver.h"
#include "base/sort.h"

// What lp_solve can hope to finish, when it is `auto` that asks.
enum {
  MOST_NONZEROS_FOR_AUTO = 40000,
  MOST_NONZEROS_WITH_BIG_M = 6000,
  MOST_NONZEROS_FOR_LP_SOLVE = 1000000
};

// The first of lp_solve's attempts, where it restarts.
#define FIRST_ATTEMPT_SECONDS 0.1

typedef struct {
  Run *run;
  const Solver *solver;
  Encoding encoding;
  const Objective *objective;
  double grain;
  bool is_trusted; // the solver's verdicts speak of the whole model, and rounding cannot sway them
  bool is_settled; // the objective is minimised
} Attempt;

// The best value known for this objective among schedules that are best in the earlier ones.
static Wide known_value(const Attempt *a) {
  Score score;
  return run_best_score(a->run, &score) ? score.values[a->encoding.objective] : WIDE_INFINITY;
}

static void claim(Attempt *a, Wide bound) {
  if (a->is_trusted && run_claim_bound(a->run, a->encoding.objective, bound))
    a->is_settled |= bound >= known_value(a);
}

static double tolerance(const Attempt *a, double value) {
  double relative = 1e-6 * fmax(1, fabs(value));
  return a->run->problem->split == SPLIT_BY_SHARE
             ? relative
             : 1e-9 * fabs(value) + fmin(10 * relative, 0.4 * a->grain);
}

static Wide rounded_up(const Attempt *a, double bound) {
  return (Wide)ceil((bound - tolerance(a, bound)) / a->grain);
}

// When `auto` asked, other methods carry on, so a solver's failure is no reason to stop.
static void report_failure(const Attempt *a, const char *message) {
  if (a->run->settings->method)
    run_fail(a->run, "solver `%s` %s", a->solver->name, message);
}

static void take_solution(Attempt *a, const Answer *answer) {
  Score score;
  const char *fault = offer_solution(a->run, &a->encoding, answer->values, &score);
  if (fault) {
    report_failure(
        a, arena_printf(a->encoding.arena, "gave a solution that is no schedule: %s", fault));
    return;
  }
  if (answer->kind != ANSWER_OPTIMAL)
    return;
  double value = linear_value(&a->encoding.linear, answer->values);
  Wide exact = score.values[a->encoding.objective];
  a->is_settled = !a->is_trusted;
  claim(a, fabs(value - value_as_double(a->objective, exact)) <= tolerance(a, value)
               ? exact
               : rounded_up(a, value));
}

static void take_answer(Attempt *a, const Request *request, const Answer *answer) {
  Board *board = a->run->board;
  board->mip.nodes = answer->nodes < 0 ? -1 : board->mip.nodes + answer->nodes;
  if (answer->kind == ANSWER_FAILED)
    report_failure(a, answer->message);
  if (answer->values)
    take_solution(a, answer);
  if (answer->kind == ANSWER_STOPPED && isfinite(answer->bound))
    claim(a, rounded_up(a, answer->bound));
  if (answer->kind != ANSWER_INFEASIBLE || !a->is_trusted)
    return;
  if (isfinite(request->cutoff))
    claim(a, (Wide)ceil(request->cutoff / a->grain));
  else if (known_value(a) == WIDE_INFINITY)
    run_prove_infeasible(a->run);
  else
    run_warn(
        a->run,
        "Solver `%s` reports that no schedule exists. A verified one does, so it is not believed.",
        a->solver->name);
}

// The formulations tell identical units apart by their number of batches.
static void number_busiest_unit_first(Arena *arena, Schedule *schedule, const Problem *problem) {
  for (int m = 0; m < problem->machine_count; m++) {
    int units = problem->machines[m].units;
    int64_t *batches = NEW(arena, int64_t, units);
    int *number = NEW(arena, int, units);
    Batch *end = END_OF(schedule->batches);
    for (const Batch *batch = schedule->batches.items; batch < end; batch++)
      batches[batch->machine == m ? batch->unit : 0] += batch->machine == m;
    const int *busiest = sorted_by_key(arena, units, batches, DESCENDING);
    for (int i = 0; i < units; i++)
      number[busiest[i]] = i;
    for (Batch *batch = schedule->batches.items; batch < end; batch++)
      batch->unit = batch->machine == m ? number[batch->unit] : batch->unit;
  }
}

// The schedule fixes the decisions, and lp_solve works out the other variables.
static const double *starting_solution(const Attempt *a) {
  const Encoding *e = &a->encoding;
  Schedule best;
  if (known_value(a) == WIDE_INFINITY ||
      e->linear.term_variables.count > MOST_NONZEROS_FOR_LP_SOLVE / 4 ||
      !run_copy_best(a->run, &best))
    return NULL;
  double *fixed = NEW(e->arena, double, e->linear.variables.count);
  for (int i = 0; i < e->linear.variables.count; i++)
    fixed[i] = NAN;
  number_busiest_unit_first(e->arena, &best, e->problem);
  bool encoded = !e->fixed_batch && e->formulation->encode(e, &best, fixed);
  schedule_free(&best);
  Settings quiet = {0};
  Run turn = *a->run;
  turn.settings = &quiet;
  turn.until = seconds_now() + 0.1 * (turn.until - seconds_now());
  Request request = {&e->linear, .fixed = fixed, .cutoff = INFINITY,
                     .good_enough = value_as_double(a->objective, known_value(a)) + a->grain / 2};
  double *values =
      encoded ? solver_solve(find_solver(NULL), &turn, e->arena, &request).values : NULL;
  for (int i = 0; values && i < e->linear.variables.count; i++)
    values[i] = e->linear.variables.items[i].is_integer ? round(values[i]) : values[i];
  return values;
}

static Wide claim_relaxation(Attempt *a) {
  bool is_infeasible = false;
  const double *relaxed = solve_relaxation(a->run, &a->encoding, &is_infeasible);
  if (!relaxed)
    return NO_BOUND;
  double value = linear_value(&a->encoding.linear, relaxed);
  TRACE(a->run, "the linear relaxation gives %.6g", value);
  if (a->encoding.objective == 0)
    a->run->board->mip.relaxation = value;
  claim(a, rounded_up(a, value));
  return rounded_up(a, value);
}

static void ask_program(Attempt *a) {
  if (a->run->settings->unaided)
    claim_relaxation(a);
  Request request = {&a->encoding.linear, .start = starting_solution(a), .cutoff = INFINITY};
  Answer answer = solver_solve(a->solver, a->run, a->encoding.arena, &request);
  take_answer(a, &request, &answer);
}

// lp_solve takes no start and reports no bound. The best value known becomes a cutoff instead,
// and the relaxation is solved first.
static void ask_lp_solve(Attempt *a) {
  const Encoding *e = &a->encoding;
  Wide least = claim_relaxation(a);
  double seconds = e->formulation->restarts ? FIRST_ATTEMPT_SECONDS : INFINITY;
  for (int variant = 0; !a->is_settled && !run_is_over(a->run); variant++) {
    Request request = {&e->linear, .cutoff = INFINITY, .variant = variant};
    request.good_enough = a->is_trusted && least > NO_BOUND
                              ? value_as_double(a->objective, least) + a->grain / 2
                              : -INFINITY;
    // Shares have no grain that rounding could not bridge.
    if (a->is_trusted && known_value(a) < WIDE_INFINITY && e->problem->split != SPLIT_BY_SHARE)
      request.cutoff = value_as_double(a->objective, known_value(a)) - 0.9 * a->grain;
    Run turn = *a->run;
    turn.until = fmin(turn.until, seconds_now() + seconds);
    Answer answer = solver_solve(a->solver, &turn, e->arena, &request);
    take_answer(a, &request, &answer);
    claim(a, least);
    if (answer.kind != ANSWER_STOPPED &&
        (answer.kind != ANSWER_FAILED || !e->formulation->restarts))
      break;
    seconds *= 1.3;
  }
}

static bool minimise(Run *run, const Formulation *formulation, const int *fixed_batch,
                     int objective) {
  Arena arena = {0};
  Attempt a = {run,
               find_solver(run->settings->solver),
               encoding_of(&arena, run),
               &run->problem->objectives[objective],
               value_as_double(&run->problem->objectives[objective], 1),
               false,
               false};
  a.encoding.objective = objective;
  a.encoding.fixed_batch = fixed_batch;
  encoding_build(&a.encoding, formulation);
  const Linear *linear = &a.encoding.linear;
  TRACE(run, "formulation %s has %d rows, %d columns and %d nonzeros", formulation->name,
        linear->rows.count, linear->variables.count, linear->term_variables.count);
  if (objective == 0)
    run->board->mip = (MipFigures){formulation->name,
                                   linear->rows.count,
                                   linear->variables.count,
                                   linear->term_variables.count,
                                   NAN,
                                   0};
  a.is_trusted = !fixed_batch && encoding_is_well_scaled(&a.encoding);
  if (!a.is_trusted && !fixed_batch && run->settings->method)
    run_warn(
        run,
        "The numbers span too many digits for a solver's tolerances, so its bounds are not used.");
  if (a.solver->driver)
    ask_program(&a);
  else
    ask_lp_solve(&a);
  arena_free(&arena);
  return a.is_settled;
}

void run_formulation(Run *run, const Formulation *formulation, const int *fixed_batch) {
  if (!find_solver(run->settings->solver)->driver &&
      formulation->nonzeros(run->problem, run->class) > MOST_NONZEROS_FOR_LP_SOLVE) {
    run_warn(run, "The formulation is too large for lp_solve to start on; try another --solver.");
    return;
  }
  for (int i = 0; i < run->problem->objective_count; i++)
    if (!minimise(run, formulation, fixed_batch, i) || run_is_over(run))
      break;
}

static void solve_by_formulation(Run *run) {
  Arena scratch = {0};
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&scratch, run->settings->formulation, run->problem, run->class, &reason);
  if (formulation)
    run_formulation(run, formulation, NULL);
  arena_free(&scratch);
}

static double promise(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  const char *reason = NULL;
  const Formulation *formulation = problem->order_count <= MOST_NONZEROS_FOR_AUTO
                                       ? choose_formulation(&scratch, NULL, problem, class, &reason)
                                       : NULL;
  arena_free(&scratch);
  if (!formulation)
    return 0;
  double nonzeros = formulation->nonzeros(problem, class);
  if (formulation == &LOT_FLOW)
    return nonzeros <= 5 * MOST_NONZEROS_FOR_AUTO ? 0.9 : 0;
  return nonzeros <= (formulation == &SLOTS ? MOST_NONZEROS_WITH_BIG_M : MOST_NONZEROS_FOR_AUTO)
             ? 0.3
             : 0;
}

const Method MIP = {
    .name = "mip",
    .summary = "builds a formulation and hands it to a solver",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_FEATURE & ~HAS_COUNTS, .goals = ANY_GOAL},
    .solve = solve_by_formulation,
    .takes_solver = true,
    .uses_solver = true,
    .promise = promise,
};
