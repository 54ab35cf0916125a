// Solves a formulation that the user has written or changed. Its schedule is verified like any
// other, but its bound and verdict stay the file's.
#include "backends/mip/exchange.h"
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/decoding.h"
#include "backends/mip/mip.h"

// An added row can need more time than any schedule of the model itself.
enum { MOST_LONGER_HORIZONS = 5, HORIZON_GROWTH = 4, MOST_NONZEROS_TO_GROW = 500000 };

#define TOLERANCE 1e-5

// For building the program, beyond the time limit.
#define GRACE_SECONDS 0.5

typedef struct {
  Run *run;
  const Formulation *formulation;
  const Solver *solver;
  Arena arena;
  Encoding encoding;
  Answer answer;
  double horizon; // that is asked for, or NAN
  bool keeps_to_steps;
} Attempt;

static bool differs(double a, double b) {
  return fabs(a - b) > TOLERANCE * fmax(1, fabs(b));
}

// Returns false if the program cannot be built.
static bool solve_once(Attempt *a, int objective, MipFigures *figures) {
  Encoding *e = &a->encoding;
  arena_free(&a->arena);
  *e = encoding_of(&a->arena, a->run);
  e->objective = objective;
  e->horizon = a->horizon;
  e->keeps_to_steps = a->keeps_to_steps;
  e->deadline = a->run->until + GRACE_SECONDS;
  if (!encoding_build(e, a->formulation) || !require_plan_table(e)) {
    if (!is_cancelled())
      run_fail(a->run, "%s", encoding_fault(e));
    return false;
  }
  *figures = figures_of(e);
  figures->is_users = true;
  figures->horizon = encoding_horizon(e);
  // lp_solve reports no bound of its own.
  if (a->run->settings->unaided || !a->solver->driver) {
    const double *relaxed =
        solve_relaxation(a->run, find_solver(NULL), e->arena, &e->linear).values;
    figures->relaxation = relaxed ? linear_value(&e->linear, relaxed) : NAN;
  }
  Request request = {&e->linear, .cutoff = INFINITY, .good_enough = -INFINITY};
  a->answer = solver_solve(a->solver, a->run, e->arena, &request);
  if (a->answer.may_be_unbounded && a->formulation->own)
    a->answer.kind = ANSWER_FAILED;
  return true;
}

static bool would_round_an_added_row(const Attempt *a) {
  if (a->keeps_to_steps || a->formulation->own || a->answer.kind != ANSWER_OPTIMAL ||
      !added_rows_read(&a->encoding.model, "done"))
    return false;
  Decoded decoded = decode_solution(&a->encoding, a->answer.values, STARTS_PUT_OFF);
  schedule_free(&decoded.schedule);
  return decoded.has_put_off;
}

// Whole steps are asked for only where they are needed, since such integers slow a solver down.
static bool solve_program(Attempt *a, int objective, MipFigures *figures) {
  if (!solve_once(a, objective, figures))
    return false;
  if (!would_round_an_added_row(a))
    return true;
  TRACE(a->run, "a start lies between two steps of time, so completions are kept to them");
  a->keeps_to_steps = true;
  return solve_once(a, objective, figures);
}

static const char *verdict_of(const Answer *answer) {
  if (answer->kind == ANSWER_OPTIMAL)
    return "optimal";
  if (answer->kind == ANSWER_INFEASIBLE)
    return "infeasible";
  return answer->values ? "feasible" : "unknown";
}

static void note_answer(const Attempt *a, MipFigures *figures) {
  const Answer *answer = &a->answer;
  double sign = a->encoding.linear.is_negated ? -1 : 1;
  double value = answer->values ? linear_value(&a->encoding.linear, answer->values) : NAN;
  double bound = answer->kind == ANSWER_OPTIMAL ? value : NAN;
  if (answer->kind == ANSWER_STOPPED)
    bound = fmax(isfinite(answer->bound) ? answer->bound : NAN, figures->relaxation);
  figures->status = answer_word(answer->kind);
  figures->verdict = verdict_of(answer);
  figures->value = sign * value;
  figures->bound = sign * bound;
  figures->nodes = answer->nodes;
}

static bool deserves_longer_horizon(const Attempt *a, const MipFigures *figures) {
  bool is_free = isnan(a->run->settings->algebra->horizon) && !isnan(figures->horizon);
  return a->answer.kind == ANSWER_INFEASIBLE && a->encoding.added.count > 0 && is_free &&
         figures->nonzeros <= MOST_NONZEROS_TO_GROW && !run_is_over(a->run);
}

static void take_schedule(const Attempt *a) {
  const Encoding *e = &a->encoding;
  const char *name = a->formulation->name;
  Score score;
  const char *fault = offer_outside_solution(a->run, e, a->answer.values, &score);
  if (fault) {
    run_warn(a->run, "The solution of `%s` is no schedule: %s.", name, fault);
    return;
  }
  const Objective *objective = &e->problem->objectives[e->objective];
  double truth = value_as_double(objective, score.values[e->objective]);
  double value = linear_value(&e->linear, a->answer.values);
  // Short of the optimum, a variable that only covers the goal may have slack.
  bool is_optimal = a->answer.kind == ANSWER_OPTIMAL;
  if (differs(value, truth) && (is_optimal || value < truth))
    run_warn(a->run, "The objective of `%s` is %.10g, but its schedule has %s %.10g.%s", name,
             e->linear.is_negated ? -value : value, objective->name, truth,
             value > truth ? " So its bound is above a verified schedule that keeps its rows."
                           : "");
}

static void report_answer(const Attempt *a, const MipFigures *figures) {
  const char *name = a->formulation->name;
  if (a->answer.values)
    take_schedule(a);
  else if (a->answer.kind == ANSWER_FAILED && a->answer.may_be_unbounded)
    run_warn(a->run,
             "Solver `%s` finds that `%s` is unbounded, or has no solution. Look for a variable "
             "without a bound, and at the objective's sense.",
             a->solver->name, name);
  else if (a->answer.kind == ANSWER_FAILED)
    run_fail(a->run, "solver `%s` %s", a->solver->name, a->answer.message);
  else if (a->answer.kind == ANSWER_INFEASIBLE && a->keeps_to_steps)
    run_warn(a->run, "Solver `%s` finds solutions of `%s` only between the model's steps of time.",
             a->solver->name, name);
  else if (a->answer.kind == ANSWER_INFEASIBLE && isnan(figures->horizon))
    run_warn(a->run, "Solver `%s` finds that `%s` has no solution.", a->solver->name, name);
  else if (a->answer.kind == ANSWER_INFEASIBLE)
    run_warn(a->run,
             "Solver `%s` finds that `%s` has no solution within the horizon %.10g; %s sets "
             "another.",
             a->solver->name, name, figures->horizon, spelled("--horizon"));
}

// Returns whether the solver has proved its answer best.
static bool minimise_first(Attempt *a) {
  MipFigures figures;
  for (int longer = 0;; longer++) {
    if (!solve_program(a, 0, &figures))
      return false;
    if (longer == MOST_LONGER_HORIZONS || !deserves_longer_horizon(a, &figures))
      break;
    a->horizon = HORIZON_GROWTH * fmax(figures.horizon, time_as_double(a->run->problem, 1));
    TRACE(a->run, "there is no solution by %.10g, so the horizon grows", figures.horizon);
  }
  note_answer(a, &figures);
  run_post_mip_figures(a->run, figures);
  report_answer(a, &figures);
  return a->answer.kind == ANSWER_OPTIMAL;
}

void run_users_formulation(Run *run, const Formulation *formulation) {
  Attempt attempt = {.run = run,
                     .formulation = formulation,
                     .solver = find_solver(run->settings->solver),
                     .horizon = run->settings->algebra->horizon};
  bool goes_on = minimise_first(&attempt) && !formulation->own && run_upper(run) < WIDE_INFINITY;
  for (int i = 1; goes_on && i < run->problem->objective_count && !run_is_over(run); i++) {
    MipFigures unused;
    goes_on = solve_program(&attempt, i, &unused) && attempt.answer.values;
    if (goes_on)
      take_schedule(&attempt);
    goes_on &= attempt.answer.kind == ANSWER_OPTIMAL;
  }
  arena_free(&attempt.arena);
}
