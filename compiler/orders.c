// The orders' fixed columns.
#include "compiler/context.h"

static void compile_names(Compiler *c) {
  Problem *problem = c->problem;
  const Column *column = find_column(c, &c->orders, text_of("name"));
  Arena scratch = {0};
  Names names = {0};
  names_reserve(&names, &scratch, problem->order_count);
  int *owner = NEW(&scratch, int, problem->order_count);
  for (int i = 0; i < problem->order_count && !diagnostics_full(c->diagnostics); i++) {
    Order *order = &problem->orders[i];
    if (column && i + PREFETCH_DISTANCE < problem->order_count)
      names_prefetch(&names, cell_text(cell_in(column, i + PREFETCH_DISTANCE)));
    Cell cell = column ? cell_in(column, i) : first_cell(&c->orders, i);
    Digits number = {""};
    if (!column || cell.length == 0)
      number = decimal(c->orders.numbers.count > 0 ? c->orders.numbers.items[i] : i + 1, 0);
    order->name = text_copy(c->arena, number.text[0] ? text_of(number.text) : cell_text(cell));
    order->place = cell_span(&c->orders.table, cell);
    int known = names.keys.count;
    int index = names_intern(&names, &scratch, text_of(order->name));
    if (index == known) {
      owner[index] = i;
      continue;
    }
    diagnose(c->diagnostics, E_DUPLICATE_NAME, order->place, "there is already an order `%s`",
             shown(c, text_of(order->name)));
    hint(c->diagnostics, "the first is on line %d; rename one, %s",
         span_line(problem->orders[owner[index]].place).line,
         c->orders.separator ? "or join two columns: { name = \"Order No\", Line }"
                             : "or use a `count` column for equal orders");
  }
  arena_free(&scratch);
}

static void compile_counts(Compiler *c) {
  Column *column = find_column(c, &c->orders, text_of("count"));
  const int64_t *counts = column ? column_numbers(c, column, false) : NULL;
  bool readable = c->diagnostics->errors == 0;
  for (int i = 0; i < c->problem->order_count; i++) {
    int64_t count = counts && counts[i] != BLANK ? counts[i] : MILLION;
    c->problem->orders[i].count = count / MILLION;
    if (readable && (count < MILLION || count % MILLION != 0)) {
      diagnose(c->diagnostics, E_OUT_OF_RANGE, place_of_cell(column, i),
               "`count` must be a whole number, at least 1");
      hint(c->diagnostics,
           "it is how many identical orders the row stands for; delete a row that has none");
    }
  }
}

static const int64_t *times_in(Compiler *c, const char *name, bool is_start) {
  Column *column = find_column(c, &c->orders, text_of(name));
  return column ? column_times(c, column, is_start) : NULL;
}

static int64_t time_or(const int64_t *times, int order, int64_t absent) {
  return times && times[order] != BLANK ? times[order] : absent;
}

void compile_orders(Compiler *c) {
  Problem *problem = c->problem;
  problem->order_count = c->orders.row_count;
  problem->orders = NEW(c->arena, Order, problem->order_count);
  compile_counts(c);
  compile_names(c);
  const int64_t *releases = times_in(c, "release", true);
  const int64_t *dues = times_in(c, "due", false);
  const int64_t *deadlines = times_in(c, "deadline", false);
  for (int i = 0; i < problem->order_count; i++) {
    // An order released before time 0 is simply there.
    problem->orders[i].release = max64(0, time_or(releases, i, 0));
    problem->orders[i].due = time_or(dues, i, NEVER);
    problem->orders[i].deadline = time_or(deadlines, i, NEVER);
  }
}
