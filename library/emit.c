#include "backends/mip/exchange.h"
#include "backends/mip/formats/format.h"
#include "backends/mip/solvers/solution.h"
#include "backends/mip/solvers/solver.h"
#include "library/session.h"

static const Format *choose_linear_format(Session *s, const char *format) {
  const char **names = NEW(&s->arena, const char *, FORMAT_COUNT);
  for (int i = 0; i < FORMAT_COUNT; i++)
    names[i] = FORMATS[i]->name;
  int index = choose_format(s, format, names, FORMAT_COUNT);
  return index < 0 ? NULL : FORMATS[index];
}

static void warn_of_span(Session *s, const Encoding *encoding) {
  double big_m = encoding->linear.big_m;
  const char *cause = big_m >= USUAL_SAFE_SPAN * time_as_double(&s->model, 1)
                          ? arena_printf(&s->arena, "the big-M is %.15g where times differ by %s",
                                         big_m, time_text(&s->model, 1).text)
                          : "the times, sizes or weights span many digits";
  notify(s,
         "%s, which can mislead a solver's tolerances; round the numbers, "
         "and check the answer with `solve --solution`",
         cause);
}

static bw_code encode(Session *s, const Settings *settings, Encoding *encoding) {
  const char *reason = encode_for_file(&s->arena, &s->jobs, settings->formulation, encoding);
  if (reason)
    complain(s, "%s", reason);
  return reason ? BW_WRONG_CALL : BW_OK;
}

bw_code write_formulation(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings;
  Encoding encoding;
  const Format *chosen = choose_linear_format(s, format);
  bw_code code = chosen && read_settings(s, 0, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code != BW_OK || (code = encode(s, &settings, &encoding)) != BW_OK)
    return code;
  if (encoding_span(&encoding) >= USUAL_SAFE_SPAN)
    warn_of_span(s, &encoding);
  chosen->write(out, &encoding.linear);
  return BW_OK;
}

// Nothing in the file can be checked but the schedule, so the bound is our own.
bw_code read_outside_solution(Session *s, const Settings *settings, Result *result) {
  Encoding encoding;
  const Source *source = read_source(&s->diagnostics, option(s, OPTION_SOLUTION), (Span){0});
  bw_code code = source && require_text(&s->diagnostics, source, "a solution")
                     ? encode(s, settings, &encoding)
                     : BW_BAD_INPUT;
  if (code != BW_OK)
    return code;
  Span place = {source, 0, 0};
  double *values = NULL;
  const char *fault =
      read_solution(&s->arena, &encoding.linear, source->text, &values, &place.offset);
  Solve solve;
  solve_open(&solve, &s->jobs.problem, &s->jobs.class, settings);
  Run *run = &solve.run;
  run->method = MIP.name;
  Score score;
  run_prove_bound(run, 0, encoding.lower);
  fault = fault ? fault : offer_solution(run, &encoding, values, &score);
  if (fault && reports_no_solution(source->text)) {
    diagnose(&s->diagnostics, E_BAD_SOLUTION_FILE, (Span){source, 0, 0},
             "the solver reports no solution");
    hint(&s->diagnostics, "give it more time; if no schedule exists, `solve` by itself says why");
  } else if (fault) {
    diagnose(&s->diagnostics, E_BAD_SOLUTION_FILE, place,
             "this is no solution of formulation `%s`: %s", encoding.formulation->name, fault);
    hint(&s->diagnostics,
         "give the same model, -D and --formulation as to `emit`, and the solver's whole output");
  }
  *result = result_from_board(&s->arena, &s->jobs, &solve.board);
  solve_close(&solve);
  return !fault ? BW_OK : BW_BAD_INPUT;
}

bw_code write_relaxation(Session *s, const char *argument, const char *format, Writer *out) {
  static const char *const names[] = {"text", "json"};
  (void)argument;
  Settings settings;
  Encoding encoding;
  int index = choose_format(s, format, names, COUNT_OF(names));
  bw_code code = index >= 0 && read_settings(s, 10, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code == BW_OK && settings.method && find_method(settings.method) != &MIP) {
    complain(s, "--relax solves a formulation, and takes no other method");
    code = BW_WRONG_CALL;
  }
  if (code != BW_OK || (code = encode(s, &settings, &encoding)) != BW_OK)
    return code;
  settings.deadline += s->start;
  bool is_infeasible = false;
  const double *values = relax_encoding(&encoding, &settings, &is_infeasible);
  if (!values) {
    complain(s, is_infeasible ? "even the linear relaxation has no solution"
                              : "the linear relaxation was not solved within the limit");
    return is_infeasible ? BW_INFEASIBLE : BW_NOT_FOUND;
  }
  put_relaxation(out, &encoding.linear, values, index == 1);
  return BW_OK;
}
