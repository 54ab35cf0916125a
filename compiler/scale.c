// Divides times, sizes and weights by their grains, and checks that sums of them will fit.
#include "check/score.h"
#include "compiler/context.h"
#include "core/machine.h"

// Each kind of number is visited twice: to find the grain, and then to divide by it.
typedef struct {
  int64_t grain;
  bool dividing;
} Scaler;

static void visit(Scaler *scaler, int64_t *number) {
  if (*number == BLANK)
    *number = 0;
  if (*number == NEVER)
    return;
  if (scaler->dividing)
    *number = floor_div(*number, scaler->grain);
  else if (scaler->grain == 0 || *number % scaler->grain != 0)
    scaler->grain = common_divisor(*number, scaler->grain);
}

static void start_dividing(Scaler *scaler) {
  scaler->grain = scaler->grain == 0 ? MILLION : scaler->grain;
  scaler->dividing = true;
}

static void visit_column(Scaler *scaler, const Compiler *c, int64_t *numbers) {
  for (int order = 0; numbers && order < c->problem->order_count; order++)
    visit(scaler, &numbers[order]);
}

static void visit_windows(Scaler *scaler, Windows *windows) {
  for (int i = 0; i < windows->count; i++) {
    visit(scaler, &windows->items[i].from);
    visit(scaler, &windows->items[i].to);
    windows->items[i].total =
        (i > 0 ? windows->items[i - 1].total : 0) + windows->items[i].to - windows->items[i].from;
  }
}

static void visit_times(Scaler *scaler, const Compiler *c, Column **columns, int column_count) {
  Problem *problem = c->problem;
  for (int i = 0; i < problem->order_count; i++) {
    visit(scaler, &problem->orders[i].release);
    visit(scaler, &problem->orders[i].due);
    visit(scaler, &problem->orders[i].deadline);
  }
  for (int i = 0; i < column_count; i++)
    visit_column(scaler, c, columns[i]->numbers[AS_TIME]);
  for (int m = 0; m < problem->machine_count; m++) {
    Machine *machine = &problem->machines[m];
    visit(scaler, &machine->fixed_time);
    visit(scaler, &machine->setup);
    for (int i = 0; i < machine->changeover.gaps.count; i++)
      visit(scaler, &machine->changeover.gaps.items[i].gap);
    visit_windows(scaler, &machine->closed.once);
    visit_windows(scaler, &machine->closed.repeating);
    visit(scaler, &machine->closed.period);
    if (scaler->dividing)
      visit(scaler, &machine->closed.longest_open);
  }
}

static void visit_sizes(Scaler *scaler, const Compiler *c, int64_t *sizes) {
  visit_column(scaler, c, sizes);
  for (int m = 0; m < c->problem->machine_count; m++) {
    Machine *machine = &c->problem->machines[m];
    for (int i = 0; i < machine->capacities.count; i++) {
      if (machine->capacities.items[i].size == sizes) {
        visit(scaler, &machine->capacities.items[i].limit);
        machine->capacities.items[i].grain = scaler->grain;
      }
    }
  }
}

// Once the batches are timed, sharing out the orders is a flow problem, whose corners are whole
// multiples of the grain. Only a changeover can call for a smaller piece, as a go-between.
static int64_t finest_piece(const Compiler *c) {
  const Problem *problem = c->problem;
  int64_t piece = c->options->amount_grain;
  for (int m = 0; problem->split && m < problem->machine_count; m++)
    if (longest_changeover(&problem->machines[m]) > 0)
      piece = common_divisor(piece, problem->whole_pieces ? MILLION : 1);
  return problem->split ? piece : 0;
}

static void scale_column(Compiler *c, Column *column) {
  if (column->numbers[AS_SIZE]) {
    Scaler scaler = {.grain = finest_piece(c)};
    visit_sizes(&scaler, c, column->numbers[AS_SIZE]);
    start_dividing(&scaler);
    visit_sizes(&scaler, c, column->numbers[AS_SIZE]);
  }
  if (column->numbers[AS_WEIGHT]) {
    Scaler scaler = {0};
    visit_column(&scaler, c, column->numbers[AS_WEIGHT]);
    start_dividing(&scaler);
    visit_column(&scaler, c, column->numbers[AS_WEIGHT]);
    for (int i = 0; i < c->problem->objective_count; i++)
      if (c->problem->objectives[i].weight == column->numbers[AS_WEIGHT])
        c->problem->objectives[i].weight_grain = scaler.grain;
  }
}

static Wide value_grain(const Problem *problem, const Objective *objective) {
  if (problem->split == SPLIT_BY_SHARE)
    return MILLION;
  bool counts = objective->goal == GOAL_BATCHES || objective->goal == GOAL_LATE_ORDERS;
  return (Wide)objective->weight_grain * (counts ? MILLION : problem->tick);
}

void scale_numbers(Compiler *c) {
  Problem *problem = c->problem;
  // A renamed column is known under two names, and must be scaled once.
  bool *seen = NEW(c->scratch, bool, c->table.rows.items[0].count);
  ARRAY(Column *) columns = {0};
  for (int i = 0; i < c->columns.count; i++) {
    Column *column = c->columns.items[i];
    if (column && !seen[column->index]) {
      seen[column->index] = true;
      PUSH(c->scratch, columns, column);
      scale_column(c, column);
    }
  }
  Scaler scaler = {.grain = c->options->time_grain};
  visit_times(&scaler, c, columns.items, columns.count);
  start_dividing(&scaler);
  visit_times(&scaler, c, columns.items, columns.count);
  problem->tick = scaler.grain;
  for (int i = 0; i < problem->objective_count; i++)
    problem->objectives[i].grain = value_grain(problem, &problem->objectives[i]);
}

// No schedule has fewer batches than this.
static double fewest_batches(const Problem *problem) {
  double batches = 0;
  for (int s = 0; s < problem->stage_count; s++) {
    Stage stage = problem->stages[s];
    for (int order = 0; order < problem->order_count; order++) {
      double least = 1;
      for (int m = stage.first; m < stage.first + stage.count; m++) {
        const Machine *machine = &problem->machines[m];
        double share = 0;
        for (int i = 0; machine->takes[order] && i < machine->capacities.count; i++) {
          const Capacity *capacity = &machine->capacities.items[i];
          double size = problem->split ? 1 : (double)order_size(capacity, order);
          if (size > share * (double)capacity->limit)
            share = size / (double)capacity->limit;
        }
        least = machine->takes[order] && share < least ? share : least;
      }
      batches += least * (double)order_amount(problem, order);
    }
  }
  return batches;
}

void check_magnitude(Compiler *c) {
  Span place = c->problem->orders[0].place;
  if (!values_fit(c->problem, c->problem->horizon)) {
    diagnose(c->diagnostics, E_TOO_LARGE, place, "the model is too large to compute exactly");
    hint(c->diagnostics, "round times and weights to fewer digits, or lower the counts");
  } else if (fewest_batches(c->problem) > MAX_LISTED_BATCHES) {
    diagnose(c->diagnostics, E_LIMIT, place, "any schedule would have too many batches to list");
    hint(c->diagnostics, "the limit is %d batches; plan a shorter period", MAX_LISTED_BATCHES);
  }
}
