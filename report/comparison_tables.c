// A comparison as a table of every figure, and as one for a paper.
#include "report/comparison.h"

// With one model, the first is left out.
static const Heading HEADINGS[] = {{"model", OF_TEXT},
                                   {"method", OF_TEXT},
                                   {"formulation", OF_TEXT},
                                   {"status", OF_TEXT},
                                   {"value", OF_NUMBERS},
                                   {"bound", OF_NUMBERS},
                                   {"gap_percent", OF_NUMBERS},
                                   {"seconds", OF_NUMBERS},
                                   {"rows", OF_NUMBERS},
                                   {"columns", OF_NUMBERS},
                                   {"nonzeros", OF_NUMBERS},
                                   {"lp_bound", OF_NUMBERS},
                                   {"nodes", OF_NUMBERS},
                                   {"over_best_percent", OF_NUMBERS},
                                   {"formulation_status", OF_TEXT},
                                   {"formulation_value", OF_NUMBERS},
                                   {"formulation_bound", OF_NUMBERS},
                                   {"horizon", OF_NUMBERS}};

enum { MIP_COLUMNS = 5 };

static void add_blanks(Grid *grid, int count) {
  for (int i = 0; i < count; i++)
    grid_add_text(grid, NULL);
}

static const char *number_text(Arena *arena, double number) {
  return isfinite(number) ? rounded_text(arena, number) : NULL;
}

static void add_number(Grid *grid, double number) {
  grid_add_text(grid, number_text(grid->arena, number));
}

static void add_fixed(Grid *grid, double number, int places) {
  if (isfinite(number))
    grid_add(grid, "%.*f", places, number);
  else
    add_blanks(grid, 1);
}

static void add_nodes(Grid *grid, const MipFigures *mip) {
  grid_add_text(grid, mip->formulation && mip->nodes >= 0 ? decimal(mip->nodes, 0).text : NULL);
}

static void add_mip_figures(Grid *grid, const MipFigures *mip) {
  if (!mip->formulation) {
    add_blanks(grid, MIP_COLUMNS);
    return;
  }
  grid_add(grid, "%d", mip->rows);
  grid_add(grid, "%d", mip->columns);
  grid_add(grid, "%d", mip->nonzeros);
  add_number(grid, mip->relaxation);
  add_nodes(grid, mip);
}

static void add_trial_row(Grid *grid, const Comparison *c, const Trial *trial) {
  if (c->has_many)
    grid_add_text(grid, c->models.items[trial->model]);
  grid_add_text(grid, c->contenders.items[trial->contender].method);
  grid_add_text(grid, c->contenders.items[trial->contender].formulation);
  add_outcome(grid, trial->cells);
  add_fixed(grid, trial->seconds, 3);
  add_mip_figures(grid, &trial->mip);
  add_fixed(grid, over_best(trial), 2);
  if (trial->mip.is_users) {
    grid_add_text(grid, trial->mip.status);
    add_number(grid, trial->mip.value);
    add_number(grid, trial->mip.bound);
    add_number(grid, trial->mip.horizon);
  }
  grid_end_row(grid);
}

static void add_mean_row(Grid *grid, const Comparison *c, int contender) {
  Summary summary = summary_of(c, contender);
  grid_add_text(grid, "mean");
  grid_add_text(grid, c->contenders.items[contender].method);
  grid_add_text(grid, c->contenders.items[contender].formulation);
  grid_add(grid, "%d of %d %s", summary.solved, summary.trials,
           summary.has_claims ? "solved" : "proved");
  add_blanks(grid, 2);
  add_fixed(grid, summary.gap, 2);
  add_fixed(grid, summary.seconds, 3);
  add_blanks(grid, MIP_COLUMNS);
  add_fixed(grid, summary.over_best, 2);
  grid_end_row(grid);
}

void put_comparison_table(Writer *out, const Comparison *c, GridStyle style) {
  int first = c->has_many ? 0 : 1;
  Grid grid = grid_create(c->arena, HEADINGS + first, COUNT_OF(HEADINGS) - first);
  for (const Trial *trial = c->trials.items; trial < END_OF(c->trials); trial++)
    add_trial_row(&grid, c, trial);
  for (int i = 0; c->has_many && i < c->contenders.count; i++)
    add_mean_row(&grid, c, i);
  put_grid(out, &grid, style);
}

static void add_marked_name(Grid *grid, const Contender *contender, bool has_claims) {
  grid_add(grid, "%s%s", contender_name(contender), has_claims ? "*" : "");
  if (has_claims)
    grid->footnote = CLAIMS_FOOTNOTE;
}

// A user's formulation is shown by its claims alone, so that its row is of one piece.
static OutcomeCells paper_cells(Arena *arena, const Trial *trial) {
  if (!trial->mip.is_users)
    return trial->cells;
  return (OutcomeCells){.status = trial->mip.status,
                        .value = number_text(arena, trial->mip.value),
                        .bound = number_text(arena, trial->mip.bound)};
}

static Grid one_model_grid(const Comparison *c) {
  static const Heading headings[] = {{"Method", OF_TEXT},     {"Status", OF_TEXT},
                                     {"Value", OF_NUMBERS},   {"Bound", OF_NUMBERS},
                                     {"Gap (%)", OF_NUMBERS}, {"LP bound", OF_NUMBERS},
                                     {"Nodes", OF_NUMBERS},   {"Time (s)", OF_NUMBERS}};
  Grid grid = grid_create(c->arena, headings, COUNT_OF(headings));
  for (const Trial *trial = c->trials.items; trial < END_OF(c->trials); trial++) {
    add_marked_name(&grid, &c->contenders.items[trial->contender], is_claim(trial));
    OutcomeCells cells = paper_cells(c->arena, trial);
    grid_add_text(&grid, cells.status);
    grid_add_text(&grid, cells.value);
    grid_add_text(&grid, cells.bound);
    // Rounded up, so that a gap never shows as none.
    add_fixed(&grid, ceil(100 * trial_gap(trial)) / 100, 2);
    add_fixed(&grid, trial->mip.formulation ? trial->mip.relaxation : NAN, 2);
    add_nodes(&grid, &trial->mip);
    add_fixed(&grid, trial->seconds, 2);
    grid_end_row(&grid);
  }
  return grid;
}

static Grid many_models_grid(const Comparison *c) {
  static const Heading headings[] = {{"Method", OF_TEXT},        {"Proved", OF_NUMBERS},
                                     {"Gap (%)", OF_NUMBERS},    {"Over best (%)", OF_NUMBERS},
                                     {"LP gap (%)", OF_NUMBERS}, {"Nodes", OF_NUMBERS},
                                     {"Time (s)", OF_NUMBERS}};
  Grid grid = grid_create(c->arena, headings, COUNT_OF(headings));
  for (int i = 0; i < c->contenders.count; i++) {
    Summary summary = summary_of(c, i);
    add_marked_name(&grid, &c->contenders.items[i], summary.has_claims);
    grid_add(&grid, "%d/%d", summary.solved, summary.trials);
    add_fixed(&grid, summary.gap, 2);
    add_fixed(&grid, summary.over_best, 2);
    add_fixed(&grid, summary.lp_gap, 2);
    add_fixed(&grid, summary.typical_nodes, 0);
    add_fixed(&grid, summary.typical_seconds, 2);
    grid_end_row(&grid);
  }
  return grid;
}

void put_comparison_latex(Writer *out, const Comparison *c) {
  put(out, "% Needs no package. The gap is from the value down to the bound.\n");
  if (c->has_many)
    put_format(out,
               "%% Means over the models, of %d, that each method takes. A gap counts as 100%% at "
               "most,\n%% and as that without a value or a bound. The LP gap is from the best "
               "value down to the LP bound.\n%% Nodes and times are geometric means, shifted by "
               "%d nodes and %d s.\n",
               c->models.count, NODES_SHIFT, SECONDS_SHIFT);
  Grid grid = c->has_many ? many_models_grid(c) : one_model_grid(c);
  put_grid(out, &grid, GRID_LATEX);
}
