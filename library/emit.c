#include "backends/mip/exchange.h"
#include "backends/mip/formats/format.h"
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
  const char *reason = encode_for_file(&s->arena, stated_jobs(s), settings, encoding);
  if (reason)
    complain(s, "%s", reason);
  return reason ? BW_WRONG_CALL : BW_OK;
}

bw_code write_formulation(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings = {0};
  Encoding encoding;
  const Format *chosen = choose_linear_format(s, format);
  bw_code code = chosen && read_settings(s, 0, &settings) ? require_model(s) : BW_WRONG_CALL;
  settings.plain |= chosen == &GMPL_FORMAT;
  if (code != BW_OK || (code = encode(s, &settings, &encoding)) != BW_OK)
    return code;
  if (chosen == &LP_SOLVE_FORMAT && option(s, OPTION_TO_FILE))
    notify(s, "only lp_solve reads this dialect; for other solvers add --format cplex-lp, or write "
              "a .mps file");
  if (encoding_span(&encoding) >= USUAL_SAFE_SPAN)
    warn_of_span(s, &encoding);
  chosen->write(out, &encoding.linear);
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
    complain(s, "--relax solves a formulation, and takes no other method");
    code = BW_WRONG_CALL;
  }
  settings.plain = true;
  if (code != BW_OK || (code = encode(s, &settings, &encoding)) != BW_OK)
    return code;
  settings.deadline += s->start;
  Solve solve;
  solve_open(&solve, encoding.problem, encoding.class, &settings);
  const Solver *solver = find_solver(settings.solver);
  Answer answer = solve_relaxation(&solve.run, solver, &s->arena, &encoding.linear);
  solve_close(&solve);
  if (answer.kind == ANSWER_FAILED) {
    complain(s, "solver `%s` %s", solver->name, answer.message);
    return BW_FAULT;
  }
  if (!answer.values) {
    bool is_infeasible = answer.kind == ANSWER_INFEASIBLE;
    complain(s, is_infeasible ? "even the linear relaxation has no solution"
                              : "the linear relaxation was not solved within the limit");
    return is_infeasible ? BW_INFEASIBLE : BW_NOT_FOUND;
  }
  put_relaxation(out, &encoding.linear, answer.values, index == 1);
  return BW_OK;
}
