#include "backends/mip/formulations/formulation.h"
#include "library/session.h"

static const char *const FORMAT_NAMES[] = {"text", "csv", "json"};

static const Heading HEADINGS[] = {
    {"method", OF_TEXT},      {"formulation", OF_TEXT}, {"status", OF_TEXT},
    {"value", OF_NUMBERS},    {"bound", OF_NUMBERS},    {"gap_percent", OF_NUMBERS},
    {"seconds", OF_NUMBERS},  {"rows", OF_NUMBERS},     {"columns", OF_NUMBERS},
    {"nonzeros", OF_NUMBERS}, {"lp_bound", OF_NUMBERS}, {"nodes", OF_NUMBERS}};

static void add_mip_figures(Session *s, Grid *grid, const MipFigures *mip) {
  grid_add(grid, "%d", mip->rows);
  grid_add(grid, "%d", mip->columns);
  grid_add(grid, "%d", mip->nonzeros);
  grid_add_text(grid, isnan(mip->relaxation) ? NULL : rounded_text(&s->arena, mip->relaxation));
  grid_add_text(grid, mip->nodes < 0 ? NULL : decimal(mip->nodes, 0).text);
}

static Result add_row(Session *s, Grid *grid, Settings settings) {
  if (is_cancelled() || why_declined(&s->arena, &s->jobs, &settings))
    return (Result){.status = STATUS_DECLINED};
  double start = seconds_now();
  Result result = watched_solve(s, &s->arena, &s->jobs, NULL, settings, start);
  schedule_free(&result.schedule);
  accept_result(s, &result);
  grid_add_text(grid, settings.method ? settings.method : "auto");
  grid_add_text(grid, settings.formulation);
  add_outcome(grid, &s->model, &result);
  grid_add(grid, "%.3f", seconds_now() - start);
  if (settings.formulation && result.mip.formulation)
    add_mip_figures(s, grid, &result.mip);
  grid_end_row(grid);
  return result;
}

bw_code write_comparison(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings;
  int style = choose_format(s, format, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (style < 0 || !read_settings(s, 1, &settings))
    return BW_WRONG_CALL;
  if (require_model(s) != BW_OK)
    return BW_BAD_INPUT;
  Grid grid = grid_create(&s->arena, HEADINGS, COUNT_OF(HEADINGS));
  Settings plain = settings;
  plain.method = plain.solver = NULL;
  Result reference = add_row(s, &grid, plain);
  for (int i = 0; i < METHOD_COUNT; i++) {
    plain.method = METHODS[i]->name;
    // An improver cannot tell that it has reached the optimum, and would use up its time.
    plain.enough = reference.status == STATUS_OPTIMAL && METHODS[i]->role == ROLE_IMPROVER
                       ? &reference.score
                       : NULL;
    if (METHODS[i] != &MIP)
      add_row(s, &grid, plain);
  }
  // Each formulation stands alone, so that its bound and its nodes are its own.
  settings.method = MIP.name;
  settings.unaided = true;
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    settings.formulation = FORMULATIONS[i]->name;
    if (i == 0 || strcmp(settings.formulation, FORMULATIONS[i - 1]->name) != 0)
      add_row(s, &grid, settings);
  }
  if (style == 0)
    put_format(out, "%s\n\n", s->jobs.class.notation);
  put_grid(out, &grid, (GridStyle)style);
  return BW_OK;
}
