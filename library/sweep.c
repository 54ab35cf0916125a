#include "library/session.h"

enum { MOST_POINTS = 1000, SVG = 3 };

static const char *const FORMAT_NAMES[] = {"text", "csv", "json", "svg"};

// In millionths.
typedef struct {
  const char *param;
  int64_t from;
  int64_t to;
  int64_t step;
} Sweep;

static bool read_between(const char *start, const char *end, int64_t *number) {
  return parse_millionths((Text){start, (int)(end - start)}, number) == NUMBER_EXACT;
}

static bool parse_sweep(Session *s, const char *text, Sweep *sweep) {
  const char *equals = strchr(text, '=');
  const char *dots = equals ? strstr(equals, "..") : NULL;
  const char *colon = dots ? dots + strcspn(dots, ":") : NULL;
  *sweep = (Sweep){.step = MILLION};
  if (!dots || equals == text || !read_between(equals + 1, dots, &sweep->from) ||
      !read_between(dots + 2, colon, &sweep->to) ||
      (*colon && !read_between(colon + 1, colon + strlen(colon), &sweep->step)) ||
      sweep->step <= 0 || sweep->to < sweep->from) {
    complain(
        s,
        "`%s` is no range; write PARAM=FROM..TO or PARAM=FROM..TO:STEP, rising, such as K=10..30:5",
        text);
    return false;
  }
  if ((sweep->to - sweep->from) / sweep->step >= MOST_POINTS) {
    complain(s, "the range has more than %d values; take a larger step", MOST_POINTS);
    return false;
  }
  sweep->param = arena_string(&s->arena, text, (size_t)(equals - text));
  return true;
}

// The outcome at one value of the param. Its texts live as long as the call.
typedef struct {
  int64_t value;
  Grid cells;
  bool is_open; // solved, but with no proof
  bool has_plan;
  Wide bound;
  Point point; // if it has a plan
  Schedule schedule;
} SweepRow;

typedef struct {
  Session *session;
  CompileOptions options;
  Words definitions; // of which the last is the param's
  const Source *source;
  const char *param;
  Settings settings;
  Grid grid;
  ARRAY(SweepRow) rows;
  const char *goal; // NULL until the model has compiled once
  bw_code fault;    // of the latest value at which the method was declined or failed
} Sweeper;

static void start_cells(const Sweeper *s, SweepRow *row) {
  row->cells = grid_create(s->grid.arena, s->grid.headings, s->grid.width);
  grid_add_text(&row->cells, decimal(row->value, 6).text);
}

static bool compile_at(Sweeper *s, int64_t value, Diagnostics *diagnostics, Problem *model) {
  diagnostics->loader = s->session->diagnostics.loader;
  LAST(s->definitions) =
      arena_printf(&s->session->arena, "%s=%s", s->param, decimal(value, 6).text);
  return compile_model(s->source, &s->options, diagnostics, model) &&
         read_horizon(s->session, model);
}

// Takes over the result's schedule.
static void record(const Sweeper *s, SweepRow *row, const Problem *model, Result *result) {
  start_cells(s, row);
  add_outcome(&row->cells, outcome_cells(row->cells.arena, model, result));
  row->is_open = result->status == STATUS_FEASIBLE || result->status == STATUS_UNKNOWN;
  row->bound = result->bounds[0].value;
  if (!has_schedule(result))
    return;
  row->has_plan = true;
  grid_add(&row->cells, "%d", result->schedule.batches.count);
  Wide bound =
      result->bounds[0].value > NO_BOUND ? result->bounds[0].value : result->score.values[0];
  row->point =
      (Point){(double)row->value / 1e6, value_as_double(model->objectives, result->score.values[0]),
              value_as_double(model->objectives, bound)};
  SWAP(Schedule, row->schedule, result->schedule);
}

static Result solve_from(const Sweeper *s, Arena *arena, const Problem *model, Settings settings,
                         const SweepRow *neighbour) {
  Jobs jobs = jobs_of(arena, model);
  settings.start = neighbour && neighbour->has_plan ? &neighbour->schedule : NULL;
  return watched_solve(s->session, arena, &jobs, NULL, settings, seconds_now());
}

// A value at which the model is faulty, such as an oven too small for an order, gets a row too.
// Returns false if the model has been faulty at every value, including this last one.
static bool add_row(Sweeper *s, int64_t value, bool is_last) {
  Session *session = s->session;
  Arena arena = {0};
  // What the first sound value draws is passed on, and so must last.
  Diagnostics diagnostics = {.arena = s->goal ? &arena : &session->arena};
  Problem model;
  bool compiled = compile_at(s, value, &diagnostics, &model);
  if (!s->goal && (compiled || is_last))
    session->diagnostics = diagnostics;
  SweepRow row = {.value = value};
  if (compiled) {
    s->goal = text_copy(&session->arena, text_of(model.objectives[0].name));
    Result result =
        solve_from(s, &arena, &model, s->settings, s->rows.count > 0 ? &LAST(s->rows) : NULL);
    if (!accept_result(session, &result))
      s->fault = code_of(result.status);
    record(s, &row, &model, &result);
    schedule_free(&result.schedule);
  } else {
    start_cells(s, &row);
    grid_add_text(&row.cells, diagnosed(&diagnostics, E_FITS_NOWHERE) ? "an order fits no machine"
                                                                      : "faulty model");
  }
  PUSH(&session->arena, s->rows, row);
  arena_free(&arena);
  return s->goal || !is_last;
}

// Gives the row the next one's plan, if that is valid here and better. It does not search.
static void learn_from_next(Sweeper *s, SweepRow *row) {
  const SweepRow *next = row + 1;
  if (!row->is_open || !next->has_plan || (row->has_plan && row->point.value <= next->point.value))
    return;
  Arena arena = {0};
  Diagnostics diagnostics = {.arena = &arena};
  Problem model;
  if (compile_at(s, row->value, &diagnostics, &model)) {
    Result result = solve_from(s, &arena, &model, (Settings){.threads = 1}, next);
    double value = value_as_double(model.objectives, result.score.values[0]);
    if (has_schedule(&result) && (!row->has_plan || value < row->point.value)) {
      result.bounds[0].value = max_wide(result.bounds[0].value, row->bound);
      if (model.objective_count == 1 && result.bounds[0].value == result.score.values[0])
        result.status = STATUS_OPTIMAL;
      record(s, row, &model, &result);
    }
    schedule_free(&result.schedule);
  }
  arena_free(&arena);
}

// A difference is proved only if the worse row's bound is above the better row's value.
static bool may_be_noise(const SweepRow *before, const SweepRow *row) {
  if (!before->has_plan || !row->has_plan || before->point.value == row->point.value)
    return false;
  const Point *worse = before->point.value > row->point.value ? &before->point : &row->point;
  double better = fmin(before->point.value, row->point.value);
  return worse->bound <= better;
}

// Frees the rows' schedules.
static Points tabulate(Sweeper *s) {
  Points points = {0};
  for (SweepRow *row = s->rows.items; row < END_OF(s->rows); row++) {
    for (int i = s->grid.width; i < row->cells.cells.count; i++)
      grid_add_text(&s->grid, row->cells.cells.items[i]);
    if (row > s->rows.items && may_be_noise(row - 1, row))
      grid_add_text(&s->grid, "may be noise");
    grid_end_row(&s->grid);
    if (row->has_plan)
      PUSH(&s->session->arena, points, row->point);
  }
  for (SweepRow *row = s->rows.items; row < END_OF(s->rows); row++)
    schedule_free(&row->schedule);
  return points;
}

bw_code write_sweep(Session *session, const char *argument, const char *format, Writer *out) {
  Sweep sweep;
  Sweeper s = {.session = session};
  int style = choose_format(session, format, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (style < 0 || !read_settings(session, 1, &s.settings) ||
      !parse_sweep(session, argument ? argument : "", &sweep))
    return BW_WRONG_CALL;
  s.source = model_source(session);
  // The session's own model is compiled anew after this, with its algebra.
  session->is_compiled &= !brings_algebra(session);
  if (!s.source || !compile_options(session, &s.options) || !read_algebra(session))
    return BW_BAD_INPUT;
  Heading headings[] = {{sweep.param, OF_NUMBERS},   {"status", OF_TEXT},
                        {"value", OF_NUMBERS},       {"bound", OF_NUMBERS},
                        {"gap_percent", OF_NUMBERS}, {"batches", OF_NUMBERS},
                        {"change", OF_TEXT}};
  s.grid = grid_create(&session->arena, headings, COUNT_OF(headings));
  for (int i = 0; i <= s.options.definition_count; i++)
    PUSH(&session->arena, s.definitions,
         i < s.options.definition_count ? s.options.definitions[i] : NULL);
  s.options.definitions = s.definitions.items;
  s.options.definition_count = s.definitions.count;
  s.param = sweep.param;
  int64_t value = sweep.from;
  for (; value <= sweep.to && !is_cancelled(); value += sweep.step)
    if (!add_row(&s, value, value + sweep.step > sweep.to))
      return code_of_diagnostics(&session->diagnostics);
  bool is_cut_short = is_cancelled();
  for (int i = s.rows.count - 2; i >= 0 && !s.settings.method && !is_cancelled(); i--)
    learn_from_next(&s, &s.rows.items[i]);
  Points points = tabulate(&s);
  if (s.fault != BW_OK && points.count == 0)
    return s.fault;
  if (is_cut_short)
    notify(session,
           "the sweep was interrupted, so its last row had less time and later ones are missing");
  for (; is_cut_short && value <= sweep.to; value += sweep.step) {
    grid_add_text(&s.grid, decimal(value, 6).text);
    grid_add_text(&s.grid, "interrupted");
    grid_end_row(&s.grid);
  }
  if (style == SVG)
    put_plot(out, points, sweep.param,
             arena_printf(&session->arena, "%s%s", s.goal ? s.goal : "",
                          is_cut_short ? " (interrupted)" : ""));
  else
    put_grid(out, &s.grid, (GridStyle)style);
  return BW_OK;
}
