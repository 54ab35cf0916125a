// Solves the session's model, afresh or from its plan, and gathers what the reports say of the
// result.
#include "backends/mip/solvers/solver.h"
#include "library/session.h"

// An explanation is worth a moment even when the limit has been used up.
#define LEAST_CONFLICT_SECONDS 0.3
#define MOST_CONFLICT_SECONDS 3.0

static void list_breaches(Session *s, const Schedule *schedule) {
  Verdict verdict = verify_schedule(&s->arena, &s->model, schedule);
  s->report.broken_count = verdict.broken;
  for (int i = 0; i < verdict.listed.count; i++)
    PUSH(&s->arena, s->report.broken, verdict.listed.items[i].message);
}

static void explain_absence(Session *s, const Settings *settings) {
  double left = s->start + settings->deadline - seconds_now();
  double deadline = seconds_now() + fmax(LEAST_CONFLICT_SECONDS, fmin(left, MOST_CONFLICT_SECONDS));
  if (s->result.status == STATUS_INFEASIBLE)
    s->report.conflict = find_conflict(&s->arena, &s->jobs, deadline);
  else if (s->result.schedule.batches.count > 0)
    list_breaches(s, &s->result.schedule);
}

static void suggest_solver(Session *s) {
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&s->arena, &(Settings){0}, &s->jobs.problem, &s->jobs.class, &reason);
  if (!formulation || formulation->nonzeros(&s->jobs.problem, &s->jobs.class) > MAX_NONZEROS / 10.0)
    return;
  for (const Solver *solver = SOLVERS; solver < SOLVERS + SOLVER_COUNT; solver++) {
    if (solver->is_stronger && solver_is_installed(solver)) {
      diagnose(&s->diagnostics, W_ADVICE, (Span){0},
               "a stronger solver may narrow the gap: try %s %s with %s 300", spelled("--solver"),
               solver->name, spelled("--time-limit"));
      return;
    }
  }
}

bw_code solve_model(Session *s) {
  Settings settings;
  Revision revision;
  forget_result(s);
  if (!read_settings(s, 10, &settings))
    return BW_WRONG_CALL;
  bw_code code = require_model(s);
  if (code == BW_OK && option(s, OPTION_FREEZE) && !s->plan) {
    complain(s, "%s needs an earlier plan; give it with %s", spelled("--freeze"),
             spelled("--from"));
    code = BW_WRONG_CALL;
  }
  if (code != BW_OK || (code = prepare_revision(s, &revision)) != BW_OK)
    return code;
  if ((code = check_algebra(s, &settings, true)) != BW_OK)
    return code;
  if (option(s, OPTION_SOLUTION))
    code = read_outside_solution(s, &settings, &s->result);
  else
    s->result =
        watched_solve(s, &s->arena, &s->jobs, s->plan ? &revision : NULL, settings, s->start);
  // The user's formulation has a fault that shows only as its rows are made.
  if (code == BW_OK && s->diagnostics.errors > 0)
    return code_of_diagnostics(&s->diagnostics);
  if (code != BW_OK || !accept_result(s, &s->result))
    return code != BW_OK ? code : code_of(s->result.status);
  s->report = (Report){&s->model, &s->result, .seconds = seconds_now() - s->start};
  if (!has_schedule(&s->result))
    explain_absence(s, &settings);
  else if (s->plan)
    s->report.changes = changes_from(&s->arena, &s->model, &s->earlier, &s->result.schedule);
  add_past(&s->arena, s, &s->report);
  add_warnings(s, s->warnings);
  add_warnings(s, s->result.warnings);
  bool revises = s->plan || s->model.past;
  bool has_gap = s->result.status == STATUS_FEASIBLE || s->result.status == STATUS_UNKNOWN;
  if (has_gap && !settings.method && !option(s, OPTION_SOLUTION) && !revises && !is_cancelled())
    suggest_solver(s);
  return code_of(s->result.status);
}
