// Runs methods, formulations and the user's own programs side by side, on one model or many.
#include "backends/mip/exchange.h"
#include "backends/mip/solvers/import.h"
#include "library/session.h"

static const char *const FORMAT_NAMES[] = {"text", "csv", "json", "latex"};
static const GridStyle STYLES[] = {GRID_TEXT, GRID_CSV, GRID_JSON, GRID_LATEX};

// With one model, the first is left out.
static const Heading HEADINGS[] = {{"model", OF_TEXT},          {"method", OF_TEXT},
                                   {"formulation", OF_TEXT},    {"status", OF_TEXT},
                                   {"value", OF_NUMBERS},       {"bound", OF_NUMBERS},
                                   {"gap_percent", OF_NUMBERS}, {"seconds", OF_NUMBERS},
                                   {"rows", OF_NUMBERS},        {"columns", OF_NUMBERS},
                                   {"nonzeros", OF_NUMBERS},    {"lp_bound", OF_NUMBERS},
                                   {"nodes", OF_NUMBERS},       {"over_best_percent", OF_NUMBERS}};

// One method or formulation, over all the models.
typedef struct {
  const char *method;
  const char *formulation;
  int runs;
  int proofs;
  double seconds;
  double value;  // on the latest model; NAN if it has none
  double excess; // over the best row of each model, in per cent
  int valued;    // the models that add to the excess
} Tally;

typedef struct {
  Session *session;
  Settings settings;
  Words methods; // and formulations; none for all
  bool has_many;
  Grid grid;
  ARRAY(Tally) tallies;
} Comparison;

static bool is_same(const char *a, const char *b) {
  return a && b ? strcmp(a, b) == 0 : a == b;
}

static Tally *open_row(Comparison *c, const char *method, const char *formulation) {
  if (c->has_many)
    grid_add_text(&c->grid, c->session->source->name);
  grid_add_text(&c->grid, method);
  grid_add_text(&c->grid, formulation);
  for (Tally *tally = c->tallies.items; tally < END_OF(c->tallies); tally++)
    if (is_same(tally->method, method) && is_same(tally->formulation, formulation))
      return tally;
  PUSH(&c->session->arena, c->tallies,
       (Tally){.method = method, .formulation = formulation, .value = NAN});
  return &LAST(c->tallies);
}

static void add_number(Comparison *c, double number) {
  grid_add_text(&c->grid, isfinite(number) ? rounded_text(&c->session->arena, number) : NULL);
}

// `mip` may be NULL.
static void close_row(Comparison *c, Tally *tally, double seconds, const MipFigures *mip) {
  tally->runs++;
  tally->seconds += seconds;
  grid_add(&c->grid, "%.3f", seconds);
  if (mip) {
    grid_add(&c->grid, "%d", mip->rows);
    grid_add(&c->grid, "%d", mip->columns);
    grid_add(&c->grid, "%d", mip->nonzeros);
    add_number(c, mip->relaxation);
    grid_add_text(&c->grid, mip->nodes < 0 ? NULL : decimal(mip->nodes, 0).text);
  }
  grid_end_row(&c->grid);
}

static bool is_wanted(const Comparison *c, const char *method, const char *formulation) {
  for (int i = 0; i < c->methods.count; i++)
    if (is_same(c->methods.items[i], method) || is_same(c->methods.items[i], formulation))
      return true;
  return c->methods.count == 0;
}

static Result add_row(Comparison *c, Settings settings) {
  Session *s = c->session;
  const char *method = settings.method ? settings.method : "auto";
  if (is_cancelled() || !is_wanted(c, method, settings.formulation) ||
      why_declined(&s->arena, stated_jobs(s), &settings))
    return (Result){.status = STATUS_DECLINED};
  double start = seconds_now();
  Result result = watched_solve(s, &s->arena, &s->jobs, NULL, settings, start);
  schedule_free(&result.schedule);
  accept_result(s, &result);
  Tally *tally = open_row(c, method, settings.formulation);
  tally->proofs += result.status == STATUS_OPTIMAL || result.status == STATUS_INFEASIBLE;
  if (has_schedule(&result))
    tally->value = value_as_double(s->model.objectives, result.score.values[0]);
  add_outcome(&c->grid, &s->model, &result);
  close_row(c, tally, seconds_now() - start,
            settings.formulation && result.mip.formulation ? &result.mip : NULL);
  return result;
}

// The file is no schedule that we could verify, so its status is only what the solver says.
static void add_own_row(Comparison *c, const char *name, const Linear *linear) {
  static const char *const verdicts[] = {[ANSWER_OPTIMAL] = "solved",
                                         [ANSWER_STOPPED] = "stopped",
                                         [ANSWER_INFEASIBLE] = "no solution",
                                         [ANSWER_FAILED] = "failed"};
  Session *s = c->session;
  Settings settings = c->settings;
  double start = seconds_now();
  settings.deadline += start;
  Solve solve;
  solve_open(&solve, &stated_jobs(s)->problem, &stated_jobs(s)->class, &settings);
  const double *relaxed = solve_relaxation(&solve.run, find_solver(NULL), &s->arena, linear).values;
  Answer answer = solver_solve(find_solver(settings.solver), &solve.run, &s->arena,
                               &(Request){linear, .cutoff = INFINITY, .good_enough = -INFINITY});
  solve_close(&solve);
  Tally *tally = open_row(c, MIP.name, name);
  tally->value = answer.values ? linear_value(linear, answer.values) : NAN;
  grid_add_text(&c->grid, verdicts[answer.kind]);
  add_number(c, tally->value);
  double bound = answer.kind == ANSWER_STOPPED ? answer.bound : NAN;
  add_number(c, answer.kind == ANSWER_OPTIMAL ? tally->value : bound);
  add_number(c, NAN);
  close_row(c, tally, seconds_now() - start,
            &(MipFigures){name, linear->rows.count, linear->variables.count,
                          linear->term_variables.count,
                          relaxed ? linear_value(linear, relaxed) : NAN, answer.nodes});
}

static void add_model_rows(Comparison *c) {
  Settings direct = c->settings;
  direct.solver = NULL;
  Result reference = add_row(c, direct);
  if (c->session->jobs.problem.order_count == 0)
    return;
  for (int i = 0; i < METHOD_COUNT; i++) {
    direct.method = METHODS[i]->name;
    // An improver cannot tell that it has reached the optimum, and would use up its time.
    bool may_stop = reference.status == STATUS_OPTIMAL && METHODS[i]->role == ROLE_IMPROVER;
    direct.enough = may_stop ? &reference.score : NULL;
    if (METHODS[i] != &MIP)
      add_row(c, direct);
  }
  // Each formulation stands alone, so that its bound and its nodes are its own.
  Settings alone = c->settings;
  alone.method = MIP.name;
  alone.unaided = alone.plain = true;
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    alone.formulation = FORMULATIONS[i]->name;
    if (i == 0 || !is_same(alone.formulation, FORMULATIONS[i - 1]->name))
      add_row(c, alone);
  }
}

static void tally_values(Comparison *c) {
  double best = NAN;
  for (const Tally *tally = c->tallies.items; tally < END_OF(c->tallies); tally++)
    best = fmin(best, tally->value);
  for (Tally *tally = c->tallies.items; tally < END_OF(c->tallies); tally++) {
    if (tally->value == best || (!isnan(tally->value) && best != 0)) {
      tally->excess += tally->value == best ? 0 : 100 * (tally->value - best) / fabs(best);
      tally->valued++;
    }
    tally->value = NAN;
  }
}

static void add_summary(Comparison *c, const Tally *tally) {
  grid_add_text(&c->grid, "mean");
  grid_add_text(&c->grid, tally->method);
  grid_add_text(&c->grid, tally->formulation);
  grid_add(&c->grid, "%d of %d proved", tally->proofs, tally->runs);
  for (int column = 4; column < COUNT_OF(HEADINGS); column++) {
    if (is_same(HEADINGS[column].name, "seconds"))
      grid_add(&c->grid, "%.3f", tally->seconds / tally->runs);
    else if (column + 1 == COUNT_OF(HEADINGS) && tally->valued > 0)
      grid_add(&c->grid, "%.2f", tally->excess / tally->valued);
    else
      grid_add_text(&c->grid, NULL);
  }
  grid_end_row(&c->grid);
}

static Words wanted_names(Session *s) {
  Words names = split_list(&s->arena, option(s, OPTION_METHOD));
  Words formulations = split_list(&s->arena, option(s, OPTION_FORMULATION));
  for (int i = 0; i < formulations.count; i++)
    PUSH(&s->arena, names, formulations.items[i]);
  return names;
}

// NULL after an error.
static const Linear *read_own_programs(Session *s) {
  Words paths = s->options[OPTION_WITH];
  Linear *programs = NEW(&s->arena, Linear, paths.count + 1);
  for (int i = 0; i < paths.count; i++) {
    const Source *source = read_source(&s->diagnostics, paths.items[i], (Span){0});
    const char *fault = source ? import_linear(&s->arena, source, &programs[i]) : NULL;
    if (fault)
      complain(s, "cannot compare with `%s`: %s", paths.items[i], fault);
    if (!source || fault)
      return NULL;
  }
  return programs;
}

static bw_code load_model(Session *s, int index) {
  if (s->options[OPTION_MODEL].count <= 1)
    return require_model(s);
  s->source = source_from(s, s->options[OPTION_MODEL].items[index], NULL, 0);
  s->is_compiled = false;
  return s->source ? require_model(s) : BW_BAD_INPUT;
}

bw_code write_comparison(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  int model_count = max_int(s->options[OPTION_MODEL].count, 1);
  Comparison c = {.session = s, .methods = wanted_names(s), .has_many = model_count > 1};
  int style = choose_format(s, format, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (style < 0 || !read_limits(s, 1, &c.settings))
    return BW_WRONG_CALL;
  if (c.has_many && option(s, OPTION_WITH)) {
    complain(s, "--with holds one model's data, so it goes with one model");
    return BW_WRONG_CALL;
  }
  const Linear *programs = read_own_programs(s);
  c.grid = c.has_many ? grid_create(&s->arena, HEADINGS, COUNT_OF(HEADINGS))
                      : grid_create(&s->arena, HEADINGS + 1, COUNT_OF(HEADINGS) - 2);
  for (int model = 0; model < model_count; model++) {
    bw_code code = programs ? load_model(s, model) : BW_BAD_INPUT;
    if (code != BW_OK)
      return code;
    // Even after an interrupt each model is read, so that its files are known as inputs.
    if (model > 0 && is_cancelled())
      continue;
    add_model_rows(&c);
    for (int i = 0; i < s->options[OPTION_WITH].count && !is_cancelled(); i++)
      add_own_row(&c, s->options[OPTION_WITH].items[i], &programs[i]);
    tally_values(&c);
  }
  for (int i = 0; c.has_many && i < c.tallies.count; i++)
    add_summary(&c, &c.tallies.items[i]);
  if (STYLES[style] == GRID_TEXT && !c.has_many)
    put_format(out, "%s\n\n", s->jobs.class.notation);
  put_grid(out, &c.grid, STYLES[style]);
  if (is_cancelled())
    notify(s,
           "the comparison was interrupted: its last row is cut short, and later rows are missing");
  return BW_OK;
}
