// Keeps the params and the orders' columns for a formulation of the user's, which may ask for any.
#include "core/exports.h"
#include "compiler/context.h"

// A cell may hold a length of time, such as "90 min", or a date, which counts from time 0.
static const char *number_in(Compiler *c, const char *text) {
  int64_t number = 0;
  Wide length = 0;
  Moment moment;
  const Clock *clock = &c->problem->clock;
  if (parse_millionths(text_of(text), &number) <= NUMBER_ROUNDED)
    return arena_printf(c->arena, "%s", decimal(number, 6).text);
  if (!has_clock(c->problem))
    return NULL;
  if (parse_length_of_time(c->problem, text_of(text), &length))
    return arena_printf(c->arena, "%s", decimal(length, 6).text);
  if (!is_digit(text[0]) || !parse_moment(c->problem, text_of(text), clock->origin, &moment))
    return NULL;
  return arena_printf(c->arena, "%.15g",
                      (double)(moment.seconds - clock->origin) / (double)clock->unit_seconds);
}

static const char *mathprog_name(Compiler *c, Text header) {
  char *name = text_copy(c->arena, header);
  for (char *letter = name; *letter; letter++)
    if (!is_ascii_letter(*letter) && !is_digit(*letter))
      *letter = '_';
  return name;
}

static void export_column(Compiler *c, Exports *exports, Text name, Column *column) {
  int count = c->problem->order_count;
  Field field = {.name = column->name, .is_by_order = true, .of_orders = column, .count = count};
  ExportedColumn exported = {.name = mathprog_name(c, name),
                             .texts = shown_column(c, &field, name).of_rows,
                             .numbers = NEW(c->arena, const char *, count),
                             .places = NEW(c->arena, Span, count)};
  for (int order = 0; order < count; order++) {
    exported.numbers[order] = number_in(c, exported.texts[order]);
    exported.places[order] = place_in_field(c, &field, order);
  }
  PUSH(c->arena, exports->columns, exported);
}

static void add_title(Compiler *c, Exports *exports, const char *title, int order) {
  if (names_intern(&exports->titles, c->arena, text_of(title)) == exports->order_of_title.count)
    PUSH(c->arena, exports->order_of_title, order);
}

void compile_exports(Compiler *c) {
  Exports *exports = NEW(c->arena, Exports, 1);
  c->problem->exports = exports;
  for (int order = 0; order < c->problem->order_count; order++) {
    add_title(c, exports, order_title(c->arena, c->problem, order), order);
    add_title(c, exports, c->problem->orders[order].name, order);
  }
  for (int i = 0; i < c->orders.columns.count; i++) {
    Column *column = c->orders.columns.items[i];
    // A formula that the model never reads may be for its steps alone.
    if (column && (!column->formula || column->is_read || !c->origins))
      export_column(c, exports, c->orders.column_names.keys.items[i], column);
  }
  for (int i = 0; i < c->params.count; i++) {
    const Param *param = &c->params.items[i];
    double value = (double)param->value.numerator / (double)param->value.denominator;
    ExportedParam exported = {text_copy(c->arena, c->param_names.keys.items[i]),
                              arena_printf(c->arena, "%.15g", value)};
    if (param->valid)
      PUSH(c->arena, exports->params, exported);
  }
}
