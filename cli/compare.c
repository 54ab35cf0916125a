#include "backends/mip/formulations/formulation.h"
#include "cli/watch.h"
#include "report/report.h"

static const char *const FORMAT_NAMES[] = {"text", "csv", "json"};

static const Heading HEADINGS[] = {
    {"method", false}, {"formulation", false}, {"status", false},  {"value", true},
    {"bound", true},   {"gap_percent", true},  {"seconds", true},  {"rows", true},
    {"columns", true}, {"nonzeros", true},     {"lp_bound", true}, {"nodes", true}};

static void add_mip_figures(Call *call, Grid *grid, const MipFigures *mip) {
  grid_add(grid, "%d", mip->rows);
  grid_add(grid, "%d", mip->columns);
  grid_add(grid, "%d", mip->nonzeros);
  grid_add_text(grid, isnan(mip->relaxation) ? NULL : rounded_text(&call->arena, mip->relaxation));
  grid_add_text(grid, mip->nodes < 0 ? NULL : decimal(mip->nodes, 0).text);
}

static Result add_row(Call *call, Grid *grid, Settings settings) {
  if (interrupt_requested() || why_declined(&call->arena, &call->jobs, &settings))
    return (Result){.status = STATUS_DECLINED};
  double start = seconds_now();
  Result result = watched_solve(call, &call->arena, &call->jobs, settings, start);
  schedule_free(&result.schedule);
  accept_result(call, &result);
  grid_add_text(grid, settings.method ? settings.method : "auto");
  grid_add_text(grid, settings.formulation);
  add_outcome(grid, &call->model, &result);
  grid_add(grid, "%.3f", seconds_now() - start);
  if (settings.formulation && result.mip.formulation)
    add_mip_figures(call, grid, &result.mip);
  grid_end_row(grid);
  return result;
}

static ExitCode run(Call *call) {
  Settings settings;
  int format = choose_format(call, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (format < 0 || !read_settings(call, 1, &settings))
    return EXIT_WRONG_CALL;
  if (!load_model(call, NULL))
    return EXIT_BAD_INPUT;
  Grid grid = grid_create(&call->arena, HEADINGS, COUNT_OF(HEADINGS));
  Settings plain = settings;
  plain.method = plain.solver = NULL;
  Result reference = add_row(call, &grid, plain);
  for (int i = 0; i < METHOD_COUNT; i++) {
    plain.method = METHODS[i]->name;
    // An improver cannot tell that it has reached the optimum, and would use up its time.
    plain.enough = reference.status == STATUS_OPTIMAL && METHODS[i]->role == ROLE_IMPROVER
                       ? &reference.score
                       : NULL;
    if (METHODS[i] != &MIP)
      add_row(call, &grid, plain);
  }
  // Each formulation stands alone, so that its bound and its nodes are its own.
  settings.method = MIP.name;
  settings.unaided = true;
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    settings.formulation = FORMULATIONS[i]->name;
    if (i == 0 || strcmp(settings.formulation, FORMULATIONS[i - 1]->name) != 0)
      add_row(call, &grid, settings);
  }
  Writer *out = open_output(call);
  if (format == 0)
    put_format(out, "%s\n\n", call->jobs.class.notation);
  put_grid(out, &grid, (GridStyle)format);
  return close_output(call, EXIT_DONE);
}

const Command COMPARE_COMMAND = {
    "compare",
    "MODEL",
    1,
    1,
    "runs every method and formulation that applies, side by side",
    "text, csv, json",
    "  batchwright compare oven.bsm\n"
    "  batchwright compare oven.bsm --solver cbc --time-limit 10 -o table.csv\n",
    READS_MODEL | TAKES(FORMAT) | TAKES(SOLVER) | TAKES(TIME_LIMIT) | TAKES(THREADS) | TAKES(SEED),
    run};
