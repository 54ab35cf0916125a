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
             find_column(c, &c->steps, c->steps.statement->option.text);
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

const Name *column_named_by(Compiler *c, Expression expression) {
  const Name *name = bare_name(c, expression);
  Text text = span_text(expression.span);
  if (!name && expression.terms.count == 1 &&
      c->syntax.terms.items[expression.terms.first].kind == TERM_NAME &&
      (has_column(c, &c->orders, text) || has_column(c, &c->steps, text))) {
    diagnose(c->diagnostics, W_LOOKALIKE, expression.span, "`%s` is both a param and a column",
             shown(c, text));
    hint(c->diagnostics, "the param is used; rename it to use the column");
  }
  return name;
}

const Field *field_called(const Compiler *c, const char *name) {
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
  return (Origin){field->of_orders, entry_of(c, order), order};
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
    assert(origin.column);
    Text text = text_trim(text_of_cell(origin.column, origin.row));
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

int named_value(Compiler *c, Field *field, Name name) {
  int value = category_value(c, field, name.text);
  if (value >= 0 || c->diagnostics->warnings > MAX_DIAGNOSTICS)
    return value;
  diagnose(c->diagnostics, W_UNUSED_VALUE, name.span, "no order has %s `%s`", field->name,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  for (int i = 0; i < field->category.label_count; i++)
    suggestion_consider(&suggestion, field->category.labels[i]);
  hint_suggestion(c->diagnostics, &suggestion);
  return value;
}
