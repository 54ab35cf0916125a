#include "cli/watch.h"
#include "report/report.h"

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

static bool parse_sweep(Call *call, const char *text, Sweep *sweep) {
  const char *equals = strchr(text, '=');
  const char *dots = equals ? strstr(equals, "..") : NULL;
  const char *colon = dots ? dots + strcspn(dots, ":") : NULL;
  *sweep = (Sweep){.step = MILLION};
  if (!dots || equals == text || !read_between(equals + 1, dots, &sweep->from) ||
      !read_between(dots + 2, colon, &sweep->to) ||
      (*colon && !read_between(colon + 1, colon + strlen(colon), &sweep->step)) ||
      sweep->step <= 0 || sweep->to < sweep->from) {
    complain(
        call,
        "`%s` is no range; write PARAM=FROM..TO or PARAM=FROM..TO:STEP, rising, such as K=10..30:5",
        text);
    return false;
  }
  if ((sweep->to - sweep->from) / sweep->step >= MOST_POINTS) {
    complain(call, "the range has more than %d values; take a larger step", MOST_POINTS);
    return false;
  }
  sweep->param = arena_string(&call->arena, text, (size_t)(equals - text));
  return true;
}

typedef struct {
  Call *call;
  const Source *source;
  Settings settings;
  Grid grid;
  Points points;
  const char *goal; // NULL until the model has compiled once
  ExitCode fault;   // of the latest value at which the method was declined or failed
} Sweeper;

static void solve_at(Sweeper *s, Arena *arena, const Problem *model, int64_t value) {
  Jobs jobs = jobs_of(arena, model);
  Result result = watched_solve(s->call, arena, &jobs, s->settings, seconds_now());
  if (!accept_result(s->call, &result))
    s->fault = exit_code_of(result.status);
  add_outcome(&s->grid, model, &result);
  if (has_schedule(&result)) {
    grid_add(&s->grid, "%d", result.schedule.batches.count);
    Wide bound =
        result.bounds[0].value > NO_BOUND ? result.bounds[0].value : result.score.values[0];
    PUSH(&s->call->arena, s->points,
         (Point){(double)value / 1e6, value_as_double(model->objectives, result.score.values[0]),
                 value_as_double(model->objectives, bound)});
  }
  schedule_free(&result.schedule);
}

// A value at which the model is faulty, such as an oven too small for an order, gets a row too.
// Returns false if the model has been faulty at every value, including this last one.
static bool add_point(Sweeper *s, int64_t value, bool is_last) {
  Call *call = s->call;
  Arena arena = {0};
  Diagnostics diagnostics = {.arena = &arena};
  CompileOptions options = compile_options(call);
  Problem model;
  bool compiled = compile_model(s->source, &options, &diagnostics, &model);
  if (!s->goal && (compiled || is_last)) {
    call->diagnostics = diagnostics;
    flush_diagnostics(call);
  }
  grid_add_text(&s->grid, decimal(value, 6).text);
  if (compiled) {
    s->goal = text_copy(&call->arena, text_of(model.objectives[0].name));
    for (int i = 0; i < model.files.count; i++)
      PUSH(&call->arena, call->inputs, text_copy(&call->arena, text_of(model.files.items[i])));
    solve_at(s, &arena, &model, value);
  } else {
    grid_add_text(&s->grid, diagnosed(&diagnostics, E_FITS_NOWHERE) ? "an order fits no machine"
                                                                    : "faulty model");
  }
  grid_end_row(&s->grid);
  arena_free(&arena);
  return s->goal || !is_last;
}

static ExitCode run(Call *call) {
  Sweep sweep;
  Sweeper s = {.call = call};
  int format = choose_format(call, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (format < 0 || !read_settings(call, 1, &s.settings) ||
      !parse_sweep(call, call->operands.items[1], &sweep))
    return EXIT_WRONG_CALL;
  s.source = read_model(call);
  if (!s.source || !check_output(call))
    return EXIT_BAD_INPUT;
  Heading headings[] = {{sweep.param, true}, {"status", false},     {"value", true},
                        {"bound", true},     {"gap_percent", true}, {"batches", true}};
  s.grid = grid_create(&call->arena, headings, COUNT_OF(headings));
  PUSH(&call->arena, call->definitions, NULL);
  for (int64_t value = sweep.from; value <= sweep.to && !interrupt_requested();
       value += sweep.step) {
    LAST(call->definitions) =
        arena_printf(&call->arena, "%s=%s", sweep.param, decimal(value, 6).text);
    if (!add_point(&s, value, value + sweep.step > sweep.to))
      return EXIT_BAD_INPUT;
  }
  if (s.fault != EXIT_DONE && s.points.count == 0)
    return s.fault;
  if (!check_output(call))
    return EXIT_BAD_INPUT;
  if (format == SVG)
    put_plot(open_output(call), s.points, sweep.param, s.goal ? s.goal : "");
  else
    put_grid(open_output(call), &s.grid, (GridStyle)format);
  return close_output(call, EXIT_DONE);
}

const Command SWEEP_COMMAND = {"sweep",
                               "MODEL PARAM=FROM..TO[:STEP]",
                               2,
                               2,
                               "shows how the objective changes with a param",
                               "text, csv, json, svg",
                               "  batchwright sweep oven.bsm K=10..30:5\n"
                               "  batchwright sweep oven.bsm K=10..30 -o bigger-oven.svg\n",
                               READS_MODEL | SOLVES | TAKES(FORMAT),
                               run};
