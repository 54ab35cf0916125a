// Reads the columns that the model names, for each of its orders or rows.
#include "compiler/context.h"

#include <assert.h>

typedef struct {
  const Column *column;
  int row;   // of its book
  int order; // of the problem
} Origin;

static Field *field_of(Compiler *c, Name name, bool is_by_order) {
  int errors_before = c->diagnostics->errors;
  Column *of_steps = is_by_order ? NULL : find_column(c, &c->steps, name.text);
  Column *of_orders = find_column(c, &c->orders, name.text);
  if (!of_steps && !of_orders) {
    if (c->diagnostics->errors == errors_before)
      report_unknown_column(c, &c->orders, is_by_order ? NULL : &c->steps, name);
    return NULL;
  }
  for (int i = 0; i < c->fields.count; i++) {
    Field *known = c->fields.items[i];
    if (known->of_steps == of_steps && known->of_orders == of_orders &&
        known->is_by_order == is_by_order)
      return known;
  }
  Field *field = NEW(c->scratch, Field, 1);
  *field = (Field){.name = text_copy(c->arena, text_of((of_steps ? of_steps : of_orders)->name)),
                   .is_by_order = is_by_order,
                   .of_steps = of_steps,
                   .of_orders = of_orders,
                   .count = is_by_order ? c->problem->order_count : row_count(c->problem)};
  PUSH(c->scratch, c->fields, field);
  return field;
}

Field *require_field(Compiler *c, Name name) {
  return field_of(c, name, false);
}

bool steps_have_column(Compiler *c, Name name) {
  return has_column(c, &c->steps, name.text) &&
         find_column(c, &c->steps, name.text) !=
             find_column(c, &c->steps, c->steps.statement->table.key.text);
}

Field *require_order_field(Compiler *c, Name name) {
  Field *field = field_of(c, name, true);
  if (field && steps_have_column(c, name)) {
    diagnose(c->diagnostics, W_LOOKALIKE, name.span,
             "this reads the orders' `%s`, and not the routing table's", field->name);
    hint(c->diagnostics, "it holds for a whole order; rename one of the two columns");
  }
  return field;
}

void check_param_is_no_column(Compiler *c, Term term) {
  Text name = term.token.text;
  if (term.kind != TERM_NAME || !is_param(c, name) || is_unused(c, name))
    return;
  if (!has_column(c, &c->orders, name) && !has_column(c, &c->steps, name))
    return;
  diagnose(c->diagnostics, E_AMBIGUOUS, term.token.span, "`%s` is both a param and a column",
           shown(c, name));
  hint(c->diagnostics,
       "rename the param to use the column, or add `assume unused %s` to use the param",
       as_in_model(c, name));
}

const Name *column_named_by(Compiler *c, Expression expression) {
  const Name *name = bare_name(c, expression);
  if (name && is_length(c, *name))
    return NULL;
  if (expression.terms.count == 1)
    check_param_is_no_column(c, c->syntax.terms.items[expression.terms.first]);
  return name;
}

Field *field_called(const Compiler *c, const char *name) {
  for (int i = 0; i < c->fields.count; i++)
    if (c->fields.items[i]->name == name)
      return c->fields.items[i];
  return NULL;
}

static Origin origin_of(const Compiler *c, const Field *field, int index) {
  bool is_of_table = c->origins && !field->is_by_order;
  int order = is_of_table ? c->origins[index].order : index;
  if (is_of_table && field->of_steps) {
    int row = c->origins[index].step_row;
    if (!field->of_orders || text_of_cell(field->of_steps, row).length > 0)
      return (Origin){field->of_steps, row, order};
  }
  return (Origin){field->of_orders, entry_of_order(c->problem, order), order};
}

Span place_in_field(const Compiler *c, const Field *field, int index) {
  Origin origin = origin_of(c, field, index);
  if (field->of_steps && text_of_cell(origin.column, origin.row).length == 0)
    return place_of_cell(field->of_steps, c->origins[index].step_row);
  return place_of_cell(origin.column, origin.row);
}

static bool has_taken_numbers(const Compiler *c, const int64_t *numbers) {
  for (int i = 0; i < c->fields.count; i++)
    for (int role = 0; role < ROLE_COUNT; role++)
      if (c->fields.items[i]->numbers[role] == numbers)
        return true;
  return false;
}

static int step_row_of(const Compiler *c, const Field *field, int index) {
  return c->origins && !field->is_by_order ? c->origins[index].step_row : -1;
}

static int64_t computed_number(Compiler *c, const Field *field, int index, Role role) {
  Origin origin = origin_of(c, field, index);
  int64_t value = formula_value(c, origin.column, origin.order, step_row_of(c, field, index));
  if (value < 0 && value != BLANK && role != AS_RANGE) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, place_of_cell(origin.column, origin.row),
             "`%s` is negative for a part or step of this order", field->name);
    hint(c->diagnostics, "only due dates may be below 0");
  }
  return value;
}

static Text text_in_field(Compiler *c, const Field *field, int index) {
  Origin origin = origin_of(c, field, index);
  assert(origin.column);
  if (!varies_within_entries(c, origin.column))
    return text_trim(text_of_cell(origin.column, origin.row));
  int64_t value = computed_number(c, field, index, AS_RANGE);
  return text_of(value == BLANK ? "" : arena_printf(c->scratch, "%s", decimal(value, 6).text));
}

static int64_t *gather_numbers(Compiler *c, const Field *field, Role role) {
  bool is_signed = role == AS_RANGE;
  int64_t *of_steps = field->of_steps ? column_numbers(c, field->of_steps, is_signed) : NULL;
  int64_t *of_orders = field->of_orders ? column_numbers(c, field->of_orders, is_signed) : NULL;
  // A plain book of a million orders is spared the copy.
  if (!c->origins && !c->problem->portions && role != AS_WAIT && !has_taken_numbers(c, of_orders))
    return of_orders;
  int64_t *numbers = NEW(c->arena, int64_t, field->count);
  for (int i = 0; i < field->count; i++) {
    Origin origin = origin_of(c, field, i);
    const int64_t *cells = origin.column == field->of_steps ? of_steps : of_orders;
    numbers[i] = cells ? cells[origin.row] : BLANK;
    // The whole counts in the goals, and so keeps its weight.
    if (origin.column == c->cut_column && role != AS_WEIGHT)
      numbers[i] = c->part_sizes[origin.order];
    else if (role != AS_WEIGHT && origin.column && varies_within_entries(c, origin.column))
      numbers[i] = computed_number(c, field, i, role);
    if (role == AS_WAIT && numbers[i] == BLANK)
      numbers[i] = NEVER;
  }
  return numbers;
}

const int64_t *field_numbers(Compiler *c, Field *field, Role role) {
  if (!field->numbers[role])
    field->numbers[role] = gather_numbers(c, field, role);
  return field->numbers[role];
}

const Category *field_category(Compiler *c, Field *field) {
  if (field->category.value)
    return &field->category;
  char steps_mark = category_mark(field->of_steps);
  char orders_mark = category_mark(field->of_orders);
  int *values = NEW(c->arena, int, field->count);
  ARRAY(const char *) labels = {0};
  for (int i = 0; i < field->count; i++) {
    Origin origin = origin_of(c, field, i);
    Text text = text_in_field(c, field, i);
    values[i] = -1;
    if (text.length == 0)
      continue;
    char mark = (char)(origin.column == field->of_steps ? steps_mark : orders_mark);
    Text key = category_key(c, text, mark, origin.column->book->separator);
    values[i] = names_intern(&field->category_keys, c->scratch, key);
    if (values[i] == labels.count)
      PUSH(c->arena, labels, text_copy(c->arena, text));
  }
  field->category = (Category){field->name, values, labels.items, labels.count};
  return &field->category;
}

int category_value(Compiler *c, Field *field, Text value) {
  field_category(c, field);
  return names_find(&field->category_keys, category_key(c, value, '.', c->orders.separator));
}

static bool refuse_garbled_value(Compiler *c, const Field *field, Name name) {
  if (text_is_ascii(name.text))
    return false;
  for (int i = 0; i < field->count && !diagnostics_full(c->diagnostics); i++)
    if (refuse_garbled(c, name, text_in_field(c, field, i), place_in_field(c, field, i)))
      return true;
  return false;
}

int named_value(Compiler *c, Field *field, Name name) {
  int value = category_value(c, field, name.text);
  if (value >= 0 || c->diagnostics->warnings > MAX_DIAGNOSTICS ||
      refuse_garbled_value(c, field, name))
    return value;
  diagnose(c->diagnostics, W_UNUSED_VALUE, name.span, "no order has %s `%s`", field->name,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  for (int i = 0; i < field->category.label_count; i++)
    suggestion_consider(&suggestion, field->category.labels[i]);
  hint_suggestion(c->diagnostics, &suggestion);
  return value;
}

// Numbers are made plain, whichever way the book writes them.
static const char *shown_text(Compiler *c, const Column *column, Cell cell, char mark,
                              bool *is_number) {
  int64_t number = 0;
  Text key = category_key(c, cell_text(cell), (char)(cell.kind == CELL_NUMBER ? '.' : mark),
                          column->book->separator);
  bool has_leading_zero = key.length > 1 && key.start[0] == '0' && key.start[1] != '.';
  bool is_plain = !has_leading_zero && !text_contains(key, 'e') &&
                  parse_millionths(key, &number) == NUMBER_EXACT;
  *is_number &= is_plain || key.length == 0;
  bool is_measure = is_plain && (column->holds_numbers || mark == ',');
  return text_copy(c->arena, is_measure ? key : cell_text(cell));
}

ShownColumn shown_column(Compiler *c, const Field *field, Text name) {
  ShownColumn column = {.name = text_copy(c->arena, name),
                        .of_rows = NEW(c->arena, const char *, field->count),
                        .is_number = true};
  char orders_mark = category_mark(field->of_orders);
  char steps_mark = category_mark(field->of_steps);
  for (int i = 0; i < field->count; i++) {
    Origin origin = origin_of(c, field, i);
    Cell cell = cell_in(origin.column, origin.row);
    if (origin.column == c->cut_column)
      cell = cell_of(
          text_of(arena_printf(c->scratch, "%s", decimal(c->part_sizes[origin.order], 6).text)),
          CELL_NUMBER, 0);
    else if (origin.column->formula)
      cell = cell_of(text_in_field(c, field, i), CELL_NUMBER, 0);
    char mark = (char)(origin.column == field->of_steps ? steps_mark : orders_mark);
    column.of_rows[i] = shown_text(c, origin.column, cell, mark, &column.is_number);
  }
  if (field->of_orders)
    column.of_entries = NEW(c->arena, const char *, c->orders.row_count);
  for (int entry = 0; field->of_orders && entry < c->orders.row_count; entry++)
    column.of_entries[entry] = shown_text(c, field->of_orders, cell_in(field->of_orders, entry),
                                          orders_mark, &column.is_number);
  return column;
}

void compile_shown_columns(Compiler *c) {
  for (int i = 0; i < c->options->shown_count; i++) {
    Source *source = NEW(c->arena, Source, 1);
    source_decode(c->arena, "<--show>", text_of(c->options->shown[i]), source);
    const Field *field = require_field(c, (Name){source->text, {source, 0, source->text.length}});
    if (field)
      PUSH(c->arena, c->problem->shown, shown_column(c, field, source->text));
  }
}
