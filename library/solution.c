// Turns an outside solver's answer into a result.
#include "backends/mip/solvers/solution.h"
#include "backends/bounds/root.h"
#include "backends/mip/exchange.h"
#include "library/session.h"

// Looking through larger formulations than this would take more than a moment.
#define MOST_NONZEROS_TO_GUESS 3e6

typedef struct {
  Encoding *encoding; // NULL until one has been tried
  Solution solution;
  bool is_schedule;
} Reading;

static bool gives_schedule(Session *s, const Reading *reading) {
  Solve trial;
  solve_open(&trial, &stated_jobs(s)->problem, &stated_jobs(s)->class,
             &(Settings){.deadline = INFINITY});
  trial.run.method = MIP.name;
  bool is_valid =
      !reading->solution.fault && !offer_outside_solution(&trial.run, reading->encoding,
                                                          reading->solution.values, &(Score){{0}});
  solve_close(&trial);
  return is_valid;
}

// Formulations share names such as `assign`, so the one that explains most of them is meant.
static void try_formulation(Session *s, const Settings *settings, Text text, Reading *best) {
  Reading reading = {0};
  Encoding *encoding = reading.encoding = NEW(&s->arena, Encoding, 1);
  if (plan_encoding(&s->arena, stated_jobs(s), settings, false, encoding) ||
      !encoding_build(encoding, encoding->formulation))
    return;
  reading.solution = read_solution(&s->arena, &encoding->linear, text);
  reading.is_schedule = gives_schedule(s, &reading);
  if (!best->encoding || reading.is_schedule > best->is_schedule ||
      (reading.is_schedule == best->is_schedule && reading.solution.named > best->solution.named))
    *best = reading;
}

static Reading likeliest_reading(Session *s, Settings settings, Text text) {
  const Problem *problem = &stated_jobs(s)->problem;
  const char *asked = settings.formulation;
  Reading best = {0};
  settings.method = MIP.name;
  for (int plain = settings.plain; plain <= 1; plain++) {
    settings.plain = plain;
    settings.formulation = asked;
    try_formulation(s, &settings, text, &best);
    for (int i = 0; !asked && !has_users_algebra(&settings) && i < FORMULATION_COUNT; i++) {
      const Formulation *formulation = FORMULATIONS[i];
      settings.formulation = formulation->name;
      if (formulation == named_formulation(formulation->name, problem, &stated_jobs(s)->class) &&
          !scope_excludes(&formulation->scope, problem, &stated_jobs(s)->class) &&
          formulation->nonzeros(problem, &stated_jobs(s)->class) <= MOST_NONZEROS_TO_GUESS)
        try_formulation(s, &settings, text, &best);
    }
  }
  return best;
}

static void refuse(Session *s, const Source *source, const Reading *reading, const char *fault) {
  if (reports_no_solution(source->text)) {
    diagnose(&s->diagnostics, E_BAD_SOLUTION_FILE, (Span){source, 0, 0},
             "the solver reports no solution");
    hint(&s->diagnostics, "if it ran out of time, give it more; if it says infeasible, look at any "
                          "rows that you added, or let `solve` by itself say why");
    return;
  }
  diagnose(&s->diagnostics, E_BAD_SOLUTION_FILE, (Span){source, reading->solution.offset, 0},
           "this is no solution of formulation `%s`: %s", reading->encoding->formulation->name,
           fault);
  hint(&s->diagnostics,
       "give the same model, params and formulation as to `emit`, and the solver's whole output");
}

static MipFigures figures_of_reading(const Reading *reading) {
  const Encoding *encoding = reading->encoding;
  MipFigures figures = {.formulation = encoding->formulation->name, .relaxation = NAN};
  if (!encoding->is_users || reading->solution.fault)
    return figures;
  figures.is_users = true;
  figures.status = figures.verdict = "feasible";
  figures.value = linear_value(&encoding->linear, reading->solution.values);
  figures.bound = NAN;
  figures.horizon = encoding_horizon(encoding);
  return figures;
}

// Nothing in the file can be checked but the schedule, so the bound is our own.
bw_code read_outside_solution(Session *s, const Settings *settings, Result *result) {
  const Source *source = read_source(&s->diagnostics, option(s, OPTION_SOLUTION), (Span){0});
  if (!source || !require_text(&s->diagnostics, source, "a solution"))
    return BW_BAD_INPUT;
  const char *fault = NULL;
  Reading reading = likeliest_reading(s, *settings, source->text);
  if (!reading.encoding) {
    choose_formulation(&s->arena, settings, &stated_jobs(s)->problem, &stated_jobs(s)->class,
                       &fault);
    if (s->diagnostics.errors == 0)
      complain(s, "%s", fault ? fault : "there is no formulation that this could be a solution of");
    return code_of_diagnostics(&s->diagnostics);
  }
  Solve solve;
  solve_open(&solve, &stated_jobs(s)->problem, &stated_jobs(s)->class, settings);
  prove_root_bounds(&solve.run);
  solve.run.method = MIP.name;
  run_post_mip_figures(&solve.run, figures_of_reading(&reading));
  fault = reading.solution.fault;
  if (!fault)
    fault = offer_outside_solution(&solve.run, reading.encoding, reading.solution.values,
                                   &(Score){{0}});
  if (fault)
    refuse(s, source, &reading, fault);
  *result = result_from_board(&s->arena, stated_jobs(s), &solve.board);
  solve_close(&solve);
  if (s->enforced)
    limit_claims(s->enforced, result);
  return fault ? BW_BAD_INPUT : BW_OK;
}
