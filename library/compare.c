// Runs methods, formulations and the user's own programs side by side, on one model or many.
#include "backends/mip/exchange.h"
#include "backends/mip/solvers/import.h"
#include "library/session.h"
#include "report/comparison.h"

typedef enum { AS_TEXT, AS_CSV, AS_JSON, AS_LATEX, AS_SVG } OutputFormat;

static const char *const FORMAT_NAMES[] = {"text", "csv", "json", "latex", "svg"};

// A solver's value may fall short of the truth by this share.
#define SOLVER_TOLERANCE 1e-6

typedef struct {
  Session *session;
  Settings settings;
  Words wanted; // methods and formulations; none for all
  Words formulation_files;
  const Linear *programs; // of --with
  Comparison comparison;
} Study;

static bool is_among(Words words, const char *word) {
  for (int i = 0; word && i < words.count; i++)
    if (strcmp(words.items[i], word) == 0)
      return true;
  return false;
}

static bool is_wanted(const Study *study, Contender contender) {
  return study->wanted.count == 0 || is_among(study->wanted, contender.method) ||
         is_among(study->wanted, contender.formulation);
}

static bool says(const char *status, AnswerKind kind) {
  return status && strcmp(status, answer_word(kind)) == 0;
}

static Trial trial_of(Session *s, const Result *result) {
  const Objective *objective = s->model.objectives;
  Trial trial = {.cells = outcome_cells(&s->arena, &s->model, result),
                 .value = NAN,
                 .bound = NAN,
                 .is_verified = true,
                 .is_solved =
                     result->status == STATUS_OPTIMAL || result->status == STATUS_INFEASIBLE};
  if (trial.cells.value)
    trial.value = value_as_double(objective, result->score.values[0]);
  if (trial.cells.bound)
    trial.bound = value_as_double(objective, result->bounds[0].value);
  if (result->status == STATUS_INFEASIBLE)
    trial.bound = INFINITY;
  if (result->mip.is_users)
    trial.is_solved |=
        says(result->mip.status, ANSWER_OPTIMAL) || says(result->mip.status, ANSWER_INFEASIBLE);
  return trial;
}

static Result run_trial(Study *study, Settings settings) {
  Session *s = study->session;
  Contender contender = {settings.method ? settings.method : "auto", settings.formulation};
  if (is_cancelled() || !is_wanted(study, contender))
    return (Result){.status = STATUS_DECLINED};
  const char *declined = why_declined(&s->arena, stated_jobs(s), &settings);
  if (!declined && has_users_algebra(&settings))
    declined = why_unsupplied(s, &settings);
  if (declined && is_among(study->formulation_files, settings.formulation))
    notify(s, "`%s` has no row for `%s`: %s", settings.formulation, s->source->name, declined);
  if (declined)
    return (Result){.status = STATUS_DECLINED};
  double start = seconds_now();
  Result result = watched_solve(s, &s->arena, &s->jobs, NULL, settings, start);
  schedule_free(&result.schedule);
  accept_result(s, &result);
  Trial trial = trial_of(s, &result);
  trial.seconds = seconds_now() - start;
  if (settings.formulation || result.mip.is_users)
    trial.mip = result.mip;
  add_trial(&study->comparison, contender, trial);
  return result;
}

static void run_methods(Study *study) {
  Settings settings = study->settings;
  settings.solver = NULL;
  Result reference = run_trial(study, settings);
  for (int i = 0; i < METHOD_COUNT && study->session->jobs.problem.order_count > 0; i++) {
    settings.method = METHODS[i]->name;
    // An improver cannot tell that it has reached the optimum, and would use up its time.
    bool may_stop = reference.status == STATUS_OPTIMAL && METHODS[i]->role == ROLE_IMPROVER;
    settings.enough = may_stop ? &reference.score : NULL;
    if (METHODS[i] != &MIP)
      run_trial(study, settings);
  }
}

// Each formulation stands alone, so that its bound and its nodes are its own.
static void run_formulations(Study *study) {
  Settings settings = study->settings;
  settings.method = MIP.name;
  settings.unaided = settings.plain = true;
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    settings.formulation = FORMULATIONS[i]->name;
    if (is_first_of_its_name(i))
      run_trial(study, settings);
  }
  for (int i = 0; i < study->formulation_files.count; i++) {
    settings.formulation = study->formulation_files.items[i];
    run_trial(study, settings);
  }
}

// The program gives no schedule that we could verify, so its row is only what the solver says.
static void run_program(Study *study, const char *name, const Linear *linear) {
  Session *s = study->session;
  Settings settings = study->settings;
  double start = seconds_now();
  settings.deadline += start;
  Solve solve;
  solve_open(&solve, &stated_jobs(s)->problem, &stated_jobs(s)->class, &settings);
  solve.run.until = deadline_for_solver(&solve.run);
  const double *relaxed = solve_relaxation(&solve.run, find_solver(NULL), &s->arena, linear).values;
  Answer answer = solver_solve(find_solver(settings.solver), &solve.run, &s->arena,
                               &(Request){linear, .cutoff = INFINITY, .good_enough = -INFINITY});
  solve_close(&solve);
  Trial trial = {.cells.status = answer_word(answer.kind),
                 .value = answer.values ? linear_value(linear, answer.values) : NAN,
                 .bound = NAN,
                 .seconds = seconds_now() - start,
                 .is_solved = answer.kind == ANSWER_OPTIMAL || answer.kind == ANSWER_INFEASIBLE,
                 .mip = {.formulation = name,
                         .rows = linear->rows.count,
                         .columns = linear->variables.count,
                         .nonzeros = linear->term_variables.count,
                         .relaxation = relaxed ? linear_value(linear, relaxed) : NAN,
                         .nodes = answer.nodes}};
  if (answer.kind == ANSWER_OPTIMAL)
    trial.bound = trial.value;
  if (answer.kind == ANSWER_STOPPED)
    trial.bound = fmax(answer.bound, trial.mip.relaxation);
  if (answer.kind == ANSWER_FAILED)
    notify(s, "on `%s`, solver `%s` %s", name, find_solver(settings.solver)->name, answer.message);
  if (isfinite(trial.value))
    trial.cells.value = rounded_text(&s->arena, trial.value);
  if (isfinite(trial.bound))
    trial.cells.bound = rounded_text(&s->arena, trial.bound);
  add_trial(&study->comparison, (Contender){MIP.name, name}, trial);
}

// `bound` is infinite if the model has no schedule.
static void check_claim(Study *study, const Trial *trial, double bound, double best) {
  Session *s = study->session;
  const char *name = contender_name(&study->comparison.contenders.items[trial->contender]);
  double value = trial->mip.is_users ? trial->mip.value : trial->value;
  if (isnan(value) || isnan(bound) || value + SOLVER_TOLERANCE * fmax(1, fabs(value)) >= bound)
    return;
  if (isinf(bound))
    notify(s, "`%s` has a solution, but `%s` is proved to have no schedule", name, s->source->name);
  else
    notify(s, "`%s` reaches %s, below the proved %s of `%s`, which is %s", name,
           rounded_text(&s->arena, value), bound == best ? "optimum" : "bound", s->source->name,
           rounded_text(&s->arena, bound));
  hint(&s->diagnostics, "the file lacks a rule of the model, or has other data or another goal");
}

// Holds the trials on the latest model against one another. An unverified value is the best only
// where there is no other.
static void settle_model(Study *study, int first) {
  Trial *trials = study->comparison.trials.items;
  int end = study->comparison.trials.count;
  double least_verified = NAN;
  double least = NAN;
  double bound = NAN;
  for (int i = first; i < end; i++) {
    least = fmin(least, trials[i].value);
    if (trials[i].is_verified) {
      least_verified = fmin(least_verified, trials[i].value);
      bound = fmax(bound, trials[i].bound);
    }
  }
  for (int i = first; i < end; i++) {
    trials[i].best = isnan(least_verified) ? least : least_verified;
    if (is_claim(&trials[i]))
      check_claim(study, &trials[i], bound, least_verified);
  }
}

static void run_model(Study *study) {
  Session *s = study->session;
  int first = study->comparison.trials.count;
  PUSH(&s->arena, study->comparison.models, s->source->name);
  run_methods(study);
  if (s->jobs.problem.order_count > 0)
    run_formulations(study);
  for (int i = 0; i < s->options[OPTION_WITH].count && !is_cancelled(); i++)
    run_program(study, s->options[OPTION_WITH].items[i], &study->programs[i]);
  settle_model(study, first);
}

static void read_wanted(Study *study) {
  Session *s = study->session;
  study->wanted = split_list(&s->arena, option(s, OPTION_METHOD));
  Words formulations = split_list(&s->arena, option(s, OPTION_FORMULATION));
  for (int i = 0; i < formulations.count; i++) {
    const char *name = formulations.items[i];
    if (is_formulation_file(name) && !is_among(study->wanted, name))
      PUSH(&s->arena, study->formulation_files, name);
    PUSH(&s->arena, study->wanted, name);
  }
}

// Returns false after an error.
static bool read_programs(Study *study) {
  Session *s = study->session;
  Words paths = s->options[OPTION_WITH];
  const Solver *solver = find_solver(study->settings.solver);
  Linear *programs = NEW(&s->arena, Linear, paths.count + 1);
  study->programs = programs;
  for (int i = 0; i < paths.count; i++) {
    const Source *source = read_source(&s->diagnostics, paths.items[i], (Span){0});
    if (!source || !require_text(&s->diagnostics, source, "a program") ||
        !import_linear(&s->diagnostics, source, solver, &programs[i]))
      return false;
  }
  return true;
}

static bw_code load_model(Session *s, int index) {
  if (s->options[OPTION_MODEL].count <= 1)
    return require_model(s);
  s->source = source_from(s, &s->held[HELD_INPUTS], s->options[OPTION_MODEL].items[index], NULL, 0);
  s->is_compiled = false;
  return s->source ? require_model(s) : BW_BAD_INPUT;
}

static void put_study(Writer *out, const Study *study, OutputFormat format) {
  const Comparison *comparison = &study->comparison;
  switch (format) {
  case AS_TEXT:
    if (!comparison->has_many)
      put_format(out, "%s\n\n", study->session->jobs.class.notation);
    put_comparison_table(out, comparison, GRID_TEXT);
    break;
  case AS_CSV:
    put_comparison_table(out, comparison, GRID_CSV);
    break;
  case AS_JSON:
    put_comparison_table(out, comparison, GRID_JSON);
    break;
  case AS_LATEX:
    put_comparison_latex(out, comparison);
    break;
  case AS_SVG:
    put_performance_profile(out, comparison);
    break;
  }
}

bw_code write_comparison(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  int model_count = max_int(s->options[OPTION_MODEL].count, 1);
  Study study = {.session = s, .comparison = {.arena = &s->arena, .has_many = model_count > 1}};
  int chosen = choose_format(s, format, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (chosen < 0 || !read_limits(s, 1, &study.settings))
    return BW_WRONG_CALL;
  if (model_count > 1 && option(s, OPTION_WITH)) {
    complain(s, "%s holds one model's data, so it goes with one model", spelled("--with"));
    hint(&s->diagnostics, "%s FILE.mod gives your file the data of each model",
         spelled("--formulation"));
    return BW_WRONG_CALL;
  }
  read_wanted(&study);
  if (!read_programs(&study))
    return BW_BAD_INPUT;
  for (int model = 0; model < model_count; model++) {
    bw_code code = load_model(s, model);
    if (code != BW_OK)
      return code;
    int errors_before = s->diagnostics.errors;
    // Even after an interrupt each model is read, so that its files are known as inputs.
    if (model == 0 || !is_cancelled())
      run_model(&study);
    if (s->diagnostics.errors > errors_before && brings_algebra(s))
      return code_of_diagnostics(&s->diagnostics);
  }
  put_study(out, &study, (OutputFormat)chosen);
  if (is_cancelled())
    notify(s,
           "the comparison was interrupted: its last row is cut short, and later rows are missing");
  return BW_OK;
}
