// Writes a model's formulation, its linear relaxation, and a start for a solver.
#include "backends/mip/exchange.h"
#include "backends/mip/formats/format.h"
#include "backends/mip/solvers/driver.h"
#include "library/session.h"

// For lp_solve to work out the variables that a schedule leaves open.
#define START_SECONDS 60.0

static void warn_of_span(Session *s, const Encoding *encoding) {
  double horizon = encoding_horizon(encoding);
  const char *cause = "the times, sizes or weights span many digits";
  if (horizon >= USUAL_SAFE_SPAN * time_as_double(&s->model, 1))
    cause = arena_printf(&s->arena, "a big-M may be %.15g where times differ by %s", horizon,
                         time_text(&s->model, 1).text);
  notify(s,
         "%s, which can mislead a solver's tolerances; round the numbers, "
         "and check the answer with %s",
         cause, spelled("`solve --solution`"));
}

static bw_code prepare(Session *s, const Settings *settings, bool has_start, Encoding *encoding) {
  const char *reason = plan_encoding(&s->arena, stated_jobs(s), settings, has_start, encoding);
  if (reason)
    complain(s, "%s", reason);
  return reason ? BW_WRONG_CALL : check_algebra(s, settings, false);
}

static bw_code build(Session *s, Encoding *encoding) {
  if (encoding_build(encoding, encoding->formulation))
    return BW_OK;
  if (!encoding->is_users)
    complain(s, "%s", encoding_fault(encoding));
  return code_of_diagnostics(&s->diagnostics);
}

static void put_mathprog(Writer *out, const Encoding *encoding) {
  put_title(out, &encoding->linear, "#");
  put(out,
      "#\n# Solve it with `glpsol -m FILE -o answer.txt`, and hand the answer to `batchwright "
      "solve "
      "--solution`.\n# As `--formulation FILE.mod` it gets the data of any model, and may declare "
      "any column of the\n# orders as a param.\n#\n");
  put_model_section(out, encoding);
  put_char(out, '\n');
  put_text(out, encoding->data->text);
}

bw_code write_formulation(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings = {0};
  Encoding encoding;
  const Format *chosen = choose_emitted_format(s, format);
  bw_code code = chosen && read_settings(s, 0, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code != BW_OK)
    return code;
  settings.plain |= chosen->shows == SHOWS_MATHPROG || chosen->shows == SHOWS_DATA;
  if ((code = prepare(s, &settings, false, &encoding)) != BW_OK ||
      (code = build(s, &encoding)) != BW_OK)
    return code;
  if (encoding_span(&encoding) >= USUAL_SAFE_SPAN)
    warn_of_span(s, &encoding);
  if (chosen->shows == SHOWS_MATHPROG && option(s, OPTION_NO_DATA))
    put_model_section(out, &encoding);
  else if (chosen->shows == SHOWS_MATHPROG)
    put_mathprog(out, &encoding);
  else if (chosen->shows == SHOWS_DATA)
    put_text(out, encoding.data->text);
  else
    put_program(s, out, chosen, &encoding.model, &encoding.linear);
  return BW_OK;
}

static bw_code put_start(Session *s, Writer *out, const Driver *driver, const Encoding *encoding) {
  Solve solve;
  solve_open(&solve, encoding->problem, encoding->class,
             &(Settings){.deadline = seconds_now() + START_SECONDS});
  const double *start = encoding->planned ? complete_start(encoding, &solve.run) : NULL;
  solve_close(&solve);
  if (start) {
    driver->put_start(out, &encoding->linear, start);
    return BW_OK;
  }
  if (!encoding->planned)
    complain(s, "there is no start, since no schedule was found in a moment");
  else
    complain(s, "there is no start, since our schedule was not found among the solutions of `%s`",
             encoding->formulation->name);
  return BW_NOT_FOUND;
}

bw_code write_start(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings = {0};
  Encoding encoding;
  const Format *chosen = choose_emitted_format(s, format);
  bw_code code = chosen && read_settings(s, 0, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code != BW_OK)
    return code;
  const Driver *driver = find_solver(settings.solver)->driver;
  if (!driver) {
    complain(s, "a start needs %s cbc, glpk, highs or scip, since each has its own format",
             spelled("--solver"));
    return BW_WRONG_CALL;
  }
  settings.plain |= chosen->shows == SHOWS_MATHPROG || chosen->shows == SHOWS_DATA;
  const char *reason = plan_encoding(&s->arena, stated_jobs(s), &settings, true, &encoding);
  if (reason) {
    complain(s, "%s", reason);
    return BW_WRONG_CALL;
  }
  code = build(s, &encoding);
  return code == BW_OK ? put_start(s, out, driver, &encoding) : code;
}

static bw_code solve_relaxed(Session *s, Settings settings, const Encoding *encoding, bool as_json,
                             Writer *out) {
  settings.deadline += s->start;
  Solve solve;
  solve_open(&solve, encoding->problem, encoding->class, &settings);
  const Solver *solver = find_solver(settings.solver);
  Answer answer = solve_relaxation(&solve.run, solver, &s->arena, &encoding->linear);
  solve_close(&solve);
  if (answer.kind == ANSWER_FAILED) {
    complain(s, "solver `%s` %s", solver->name, answer.message);
    return BW_FAULT;
  }
  if (!answer.values) {
    bool is_infeasible = answer.kind == ANSWER_INFEASIBLE;
    complain(s, is_infeasible ? "even the linear relaxation has no solution"
                              : "the linear relaxation was not solved within the limit");
    if (is_infeasible && encoding->is_users && !isnan(encoding_horizon(encoding)))
      hint(&s->diagnostics, "its horizon is %.10g; %s sets another", encoding_horizon(encoding),
           spelled("--horizon"));
    return is_infeasible && !encoding->is_users ? BW_INFEASIBLE : BW_NOT_FOUND;
  }
  put_relaxation(out, &encoding->linear, answer.values, as_json);
  return BW_OK;
}

bw_code write_relaxation(Session *s, const char *argument, const char *format, Writer *out) {
  static const char *const names[] = {"text", "json"};
  (void)argument;
  Settings settings = {0};
  Encoding encoding;
  int index = choose_format(s, format, names, COUNT_OF(names));
  bw_code code = index >= 0 && read_settings(s, 10, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code == BW_OK && settings.method && find_method(settings.method) != &MIP) {
    complain(s, "a relaxation is of a formulation, and takes no other method");
    code = BW_WRONG_CALL;
  }
  if (code != BW_OK)
    return code;
  // It is the default that `emit` has, with nothing in it that rests on a known schedule.
  const char *reason = NULL;
  const Jobs *jobs = stated_jobs(s);
  if (jobs->problem.order_count > 0) {
    const Formulation *chosen =
        choose_formulation(&s->arena, &settings, &jobs->problem, &jobs->class, &reason);
    settings.formulation = chosen ? chosen->name : settings.formulation;
  }
  settings.plain = true;
  if ((code = prepare(s, &settings, false, &encoding)) != BW_OK ||
      (code = build(s, &encoding)) != BW_OK)
    return code;
  return solve_relaxed(s, settings, &encoding, index == 1, out);
}
