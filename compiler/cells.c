// Reads a column's cells as numbers or as kinds.
#include "compiler/context.h"
#include "grammar/local_number.h"

Text text_of_cell(const Compiler *c, int order, const Column *column) {
  return cell_text(table_cell(&c->table, order + 1, column->index));
}

Span place_of_cell(const Compiler *c, int order, const Column *column) {
  return cell_span(&c->table, table_cell(&c->table, order + 1, column->index));
}

static char column_mark(const Compiler *c, const Column *column) {
  char mark = '\0';
  for (int order = 0; order < c->problem->order_count && !mark; order++)
    mark = implied_mark(text_of_cell(c, order, column));
  return mark;
}

// The mark that the columns agree on, if they do: those read as numbers, or else the others.
static char book_mark(const Compiler *c, bool of_numbers) {
  char agreed = '\0';
  for (int i = 0; i < c->columns.count; i++) {
    if (!c->columns.items[i] || c->columns.items[i]->holds_numbers != of_numbers)
      continue;
    char mark = column_mark(c, c->columns.items[i]);
    if (mark && agreed && mark != agreed)
      return '\0';
    if (mark)
      agreed = mark;
  }
  return agreed;
}

// Another column's `1,2` may be a list and its `1.2` a version, so it can only confirm the mark
// that goes with the separator.
static char settled_mark(const Compiler *c, const Column *column) {
  char mark = column_mark(c, column);
  if (!mark)
    mark = book_mark(c, true);
  char usual = c->separator == ';' ? ',' : '.';
  if (!mark && book_mark(c, false) == usual)
    return usual;
  return mark;
}

static NumberStatus parse_in_sheet(Compiler *c, NumberStyle *style, Text text, Span span,
                                   int64_t *value) {
  bool has_mark = text_contains(text, '.') || text_contains(text, ',');
  if (has_mark && !style->mark)
    style->mark = settled_mark(c, style->column);
  if (style->mark || !has_mark)
    return parse_local_number(text, (char)(has_mark ? style->mark : '.'), value);
  // Only 1,234 and 1.234 are left. Files with decimal commas are the ones that use semicolons.
  NumberStatus status = parse_local_number(text, '.', value);
  if (status == NUMBER_INVALID)
    return status;
  style->mark = '.';
  if (text_contains(text, ',') || c->separator == ';' ||
      (c->separator != ',' && book_mark(c, false) == ',')) {
    int64_t other = 0;
    parse_local_number(text, ',', &other);
    diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %s or %s", shown(c, text),
             decimal(*value, 6).text, decimal(other, 6).text);
    hint(c->diagnostics,
         "save the column without thousands separators, or with other than three decimals");
  }
  return status;
}

static NumberStatus parse_cell(Compiler *c, NumberStyle *style, int order, int64_t *value) {
  Text text = text_of_cell(c, order, style->column);
  if (parse_short_whole(text, value))
    return NUMBER_EXACT;
  if (c->separator)
    return parse_in_sheet(c, style, text, place_of_cell(c, order, style->column), value);
  return parse_millionths(text_trim(text), value);
}

static void report_not_a_number(Compiler *c, const NumberStyle *style, int order) {
  Text text = text_of_cell(c, order, style->column);
  Moment unused;
  diagnose(c->diagnostics, E_NOT_A_NUMBER, place_of_cell(c, order, style->column),
           "`%s` in column `%s` is not a number", shown(c, text), style->column->name);
  if (parse_date(text, DAY_FIRST, &unused) || parse_date(text, MONTH_FIRST, &unused))
    hint(c->diagnostics, "dates belong in `release`, `due` and `deadline`, and need a line such "
                         "as: clock \"2027-03-01 06:00\" in minutes");
  else if (implied_mark(text) && style->mark)
    hint(c->diagnostics, "other cells have `%c` as their decimal mark", style->mark);
  else
    hint(c->diagnostics, "write a plain number such as 12.5, with no unit, or `-` for a blank");
}

int64_t read_number(Compiler *c, NumberStyle *style, int order, bool may_be_negative) {
  int64_t value = 0;
  NumberStatus status = parse_cell(c, style, order, &value);
  if (status == NUMBER_EXACT && value >= 0)
    return value;
  Span span = place_of_cell(c, order, style->column);
  if (status == NUMBER_INVALID) {
    report_not_a_number(c, style, order);
  } else if (accept_number(c, status, span) && value < 0 && !may_be_negative) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, span, "`%s` is negative", style->column->name);
    hint(c->diagnostics, "only due dates may be below 0");
  }
  return value;
}

const int64_t *column_numbers(Compiler *c, Column *column, Role role) {
  int count = c->problem->order_count;
  for (int other = 0; other < ROLE_COUNT && !column->numbers[role]; other++)
    if (column->numbers[other])
      column->numbers[role] = CLONE(c->arena, int64_t, column->numbers[other], count);
  if (column->numbers[role])
    return column->numbers[role];
  int64_t *numbers = NEW(c->arena, int64_t, count);
  NumberStyle style = {.column = column};
  for (int order = 0; order < count && !diagnostics_full(c->diagnostics); order++)
    numbers[order] =
        text_of_cell(c, order, column).length == 0 ? BLANK : read_number(c, &style, order, false);
  column->numbers[role] = numbers;
  return numbers;
}

// 850 and 850.0 are one value, but a leading zero makes 007 a text.
static Text category_key(Compiler *c, Text value, char mark) {
  value = text_trim(value);
  Text digits = value;
  text_take(&digits, '-');
  int64_t number = 0;
  bool numeric = digits.length > 0 &&
                 !(digits.length > 1 && digits.start[0] == '0' && is_digit(digits.start[1])) &&
                 !text_contains(value, 'e') && !text_contains(value, 'E') &&
                 !text_contains(value, ' ') &&
                 (is_digit(digits.start[0]) || digits.start[0] == mark) &&
                 parse_local_number(value, mark, &number) == NUMBER_EXACT &&
                 (c->separator || !text_contains(value, ','));
  return numeric ? text_of(arena_printf(c->scratch, "%s", decimal(number, 6).text))
                 : text_fold(c->scratch, value);
}

const Category *column_category(Compiler *c, Column *column) {
  if (column->category.value)
    return &column->category;
  char mark = c->separator && column_mark(c, column) == ',' ? ',' : '.';
  int *values = NEW(c->arena, int, c->problem->order_count);
  ARRAY(const char *) labels = {0};
  for (int order = 0; order < c->problem->order_count; order++) {
    Text text = text_trim(text_of_cell(c, order, column));
    values[order] = text.length == 0 ? -1
                                     : names_intern(&column->category_keys, c->scratch,
                                                    category_key(c, text, mark));
    if (values[order] == labels.count)
      PUSH(c->arena, labels, text_copy(c->arena, text));
  }
  column->category = (Category){column->name, values, labels.items, labels.count};
  return &column->category;
}

int category_value(Compiler *c, Column *column, Text value) {
  column_category(c, column);
  return names_find(&column->category_keys, category_key(c, value, '.'));
}

int named_value(Compiler *c, Column *column, Name name) {
  int value = category_value(c, column, name.text);
  if (value >= 0 || c->diagnostics->warnings > MAX_DIAGNOSTICS)
    return value;
  diagnose(c->diagnostics, W_UNUSED_VALUE, name.span, "no order has %s `%s`", column->name,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  for (int i = 0; i < column->category.label_count; i++)
    suggestion_consider(&suggestion, column->category.labels[i]);
  hint_suggestion(c->diagnostics, &suggestion);
  return value;
}
