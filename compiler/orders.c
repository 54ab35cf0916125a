// The orders' fixed columns, and the checks that set each order against the machines.
#include "compiler/context.h"
#include "core/machine.h"

static void compile_names(Compiler *c) {
  Problem *problem = c->problem;
  const Column *column = find_column(c, text_of("name"));
  Arena scratch = {0};
  Names names = {0};
  names_reserve(&names, &scratch, problem->order_count);
  int *owner = NEW(&scratch, int, problem->order_count);
  for (int i = 0; i < problem->order_count && !diagnostics_full(c->diagnostics); i++) {
    Order *order = &problem->orders[i];
    if (column && i + PREFETCH_DISTANCE < problem->order_count)
      names_prefetch(&names,
                     cell_text(table_cell(&c->table, i + 1 + PREFETCH_DISTANCE, column->index)));
    Cell cell = table_cell(&c->table, i + 1, column ? column->index : 0);
    Digits number = column && cell.length > 0 ? (Digits){""} : decimal(i + 1, 0);
    order->name = text_copy(c->arena, number.text[0] ? text_of(number.text) : cell_text(cell));
    order->place = cell_span(&c->table, cell);
    int known = names.keys.count;
    int index = names_intern(&names, &scratch, text_of(order->name));
    if (index == known) {
      owner[index] = i;
      continue;
    }
    diagnose(c->diagnostics, E_DUPLICATE_NAME, order->place, "there is already an order `%s`",
             shown(c, text_of(order->name)));
    hint(c->diagnostics,
         "the first is on line %d; rename one, or use a `count` column for equal orders",
         span_line(problem->orders[owner[index]].place).line);
  }
  arena_free(&scratch);
}

static void compile_counts(Compiler *c) {
  Column *column = find_column(c, text_of("count"));
  const int64_t *counts = column ? column_numbers(c, column, AS_SIZE) : NULL;
  bool readable = c->diagnostics->errors == 0;
  for (int i = 0; i < c->problem->order_count; i++) {
    int64_t count = counts && counts[i] != BLANK ? counts[i] : MILLION;
    c->problem->orders[i].count = count / MILLION;
    if (readable && (count < MILLION || count % MILLION != 0)) {
      diagnose(c->diagnostics, E_OUT_OF_RANGE, place_of_cell(c, i, column),
               "`count` must be a whole number, at least 1");
      hint(c->diagnostics,
           "it is how many identical orders the row stands for; delete a row that has none");
    }
  }
}

static const int64_t *times_in(Compiler *c, const char *name, bool is_start) {
  const Column *column = find_column(c, text_of(name));
  return column ? column_times(c, column, is_start) : NULL;
}

static int64_t time_or(const int64_t *times, int order, int64_t absent) {
  return times && times[order] != BLANK ? times[order] : absent;
}

void compile_orders(Compiler *c) {
  Problem *problem = c->problem;
  problem->orders = NEW(c->arena, Order, problem->order_count);
  compile_counts(c);
  compile_names(c);
  const int64_t *releases = times_in(c, "release", true);
  const int64_t *dues = times_in(c, "due", false);
  const int64_t *deadlines = times_in(c, "deadline", false);
  for (int i = 0; i < problem->order_count; i++) {
    problem->orders[i].release = time_or(releases, i, 0);
    problem->orders[i].due = time_or(dues, i, NEVER);
    problem->orders[i].deadline = time_or(deadlines, i, NEVER);
  }
}

static void report_blank(Compiler *c, int order, const char *column_name, const char *reader) {
  if (diagnostics_full(c->diagnostics))
    return;
  Span span = c->problem->orders[order].place;
  for (int i = 0; i < c->columns.count; i++)
    if (c->columns.items[i] && c->columns.items[i]->name == column_name)
      span = place_of_cell(c, order, c->columns.items[i]);
  diagnose(c->diagnostics, E_BLANK_CELL, span, "order `%s` has no `%s`",
           c->problem->orders[order].name, column_name);
  hint(c->diagnostics, "`%s` reads it; fill in the cell", reader);
}

// The first column that the machine reads and the order leaves blank, or NULL.
static const char *blank_column(const Machine *machine, int order) {
  if (machine->time && machine->time[order] == BLANK)
    return machine->time_column;
  for (int i = 0; i < machine->capacities.count; i++)
    if (order_size(&machine->capacities.items[i], order) == BLANK)
      return machine->capacities.items[i].column;
  for (int i = 0; i < machine->separations.count; i++)
    if (machine->separations.items[i].category.value[order] < 0)
      return machine->separations.items[i].category.column;
  return NULL;
}

static void check_order_blanks(Compiler *c, int order) {
  const Problem *problem = c->problem;
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    const char *column = blank_column(machine, order);
    if (column && machine_accepts(machine, order)) {
      report_blank(c, order, column, machine->name);
      return;
    }
  }
  for (int i = 0; i < problem->objective_count; i++) {
    const Objective *objective = &problem->objectives[i];
    bool unread = goal_reads_due(objective->goal) && problem->orders[order].due == NEVER;
    if (order_weight(objective, order) == BLANK && !unread)
      report_blank(c, order, objective->weight_column, goal_name(objective->goal));
  }
}

void check_blanks(Compiler *c) {
  for (int order = 0; order < c->problem->order_count; order++)
    check_order_blanks(c, order);
}

static const char *misfit(Compiler *c, const Machine *machine, int order) {
  for (int i = 0; i < machine->acceptances.count; i++) {
    const Acceptance *acceptance = &machine->acceptances.items[i];
    int value = acceptance->category.value[order];
    if (value < 0 || !acceptance->allowed[value])
      return arena_printf(c->scratch, "`%s` does not accept %s `%s`", machine->name,
                          acceptance->category.column,
                          value < 0 ? "-" : acceptance->category.labels[value]);
  }
  for (int i = 0; i < machine->capacities.count; i++) {
    const Capacity *capacity = &machine->capacities.items[i];
    if (order_size(capacity, order) > capacity->limit)
      return arena_printf(c->scratch, "`%s` holds %s %s, and it needs %s", machine->name,
                          capacity->column ? capacity->column : "orders",
                          quantity_text(capacity, capacity->limit).text,
                          quantity_text(capacity, order_size(capacity, order)).text);
  }
  return arena_printf(c->scratch, "`%s` is never open for longer than %s, and it needs %s",
                      machine->name,
                      time_text(c->problem, max64(machine->closed.longest_open, 0)).text,
                      time_text(c->problem, solo_length(machine, order)).text);
}

static void check_fit(Compiler *c, Stage stage, int order) {
  const Machine *machines = c->problem->machines + stage.first;
  for (int m = 0; m < stage.count; m++)
    if (machines[m].takes[order])
      return;
  const char *reasons = misfit(c, &machines[0], order);
  for (int m = 1; m < min_int(stage.count, 5); m++)
    reasons = arena_printf(c->scratch, "%s; %s", reasons, misfit(c, &machines[m], order));
  diagnose(c->diagnostics, E_FITS_NOWHERE, c->problem->orders[order].place,
           "order `%s` fits no machine%s", c->problem->orders[order].name,
           c->problem->stage_count > 1 ? " of one stage" : "");
  hint(c->diagnostics, "%s", reasons);
}

void check_fits(Compiler *c) {
  for (int order = 0; order < c->problem->order_count && !diagnostics_full(c->diagnostics); order++)
    for (int s = 0; s < c->problem->stage_count; s++)
      check_fit(c, c->problem->stages[s], order);
}
