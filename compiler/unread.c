// Columns that nothing reads, but that look as if they were meant to limit the plan.
#include "compiler/context.h"
#include "grammar/header.h"

enum { NAMES_SAMPLED = 10000 }; // rows

static bool is_one_slip_from(Text header, const char *name) {
  Suggestion suggestion = {.wanted = header};
  suggestion_consider(&suggestion, name);
  return suggestion.best && suggestion.distance <= 1;
}

// `Release date` does, and `Release no` does not.
static bool looks_like(Text header, const char *fixed) {
  static const char *const of_no_time[] = {"no", "no.", "nr",   "nr.", "number",
                                           "#",  "id",  "code", "qty", "quantity"};
  int length = (int)strlen(fixed);
  if (header.length <= length + 1 || !text_is((Text){header.start, length}, fixed))
    return length > 3 ? is_one_slip_from(header, fixed) : text_is(header, fixed);
  Text rest = text_after(header, length);
  for (int i = 0; i < COUNT_OF(of_no_time); i++)
    if (text_is(text_after(rest, 1), of_no_time[i]))
      return false;
  return strchr(" _-([", rest.start[0]) || text_is(rest, "date") || text_is(rest, "time");
}

static bool could_be_time(Text text) {
  Moment moment;
  return is_any_number(text) || parse_length(text, &(Wide){0}) ||
         parse_date(text, DAY_FIRST, &moment) || parse_date(text, MONTH_FIRST, &moment) ||
         parse_date_without_year(text, DAY_FIRST, 0, &moment) ||
         parse_date_without_year(text, MONTH_FIRST, 0, &moment);
}

static bool holds_a_time(const Column *column) {
  for (int row = 0; row < column->book->row_count; row++)
    if (could_be_time(text_of_cell(column, row)))
      return true;
  return false;
}

// A column such as `dedline` or `Release date` would be carried along, and its limits ignored.
static void refuse_lookalikes(Compiler *c, const Book *book, const char *fixed) {
  if (has_column(c, book, text_of(fixed)))
    return;
  Names wanted = wanted_headers(c, book);
  for (int i = 0; i < book->columns.count; i++) {
    const Column *column = book->columns.items[i];
    Text key = book->column_names.keys.items[i];
    bool is_renamed = column && !text_equal(key, header_key(c->scratch, text_of(column->name)));
    if (!column || column->formula || is_renamed || names_find(&wanted, key) >= 0 ||
        is_unused(c, key) || !looks_like(key, fixed) || !holds_a_time(column))
      continue;
    const char *header = column_in_model(c, column);
    diagnose(c->diagnostics, E_AMBIGUOUS, place_of_cell(column, -1),
             "column `%s` is not read, but could be the orders' `%s`", column->name, fixed);
    const char *edit =
        book->separator
            ? arena_printf(c->scratch, "add { %s = %s } after the file's name", fixed, header)
            : arena_printf(c->scratch, "call it `%s`", fixed);
    hint(c->diagnostics, "if it is, %s; if not, add `assume unused %s` to the model", edit, header);
  }
}

static bool is_shown(Compiler *c, Text name) {
  for (int i = 0; i < c->options->shown_count; i++)
    if (text_equal(header_key(c->scratch, name),
                   header_key(c->scratch, text_of(c->options->shown[i]))))
      return true;
  return false;
}

// What the model reads and the book lacks, if the name could stand for it; otherwise NULL.
static const char *likely_meaning(Compiler *c, const Book *book, const Names *read, Text key) {
  static const char *const for_count[] = {"quantity", "qty", "copies"};
  bool lacks_count = book == &c->orders && !has_column(c, book, text_of("count"));
  for (int i = 0; lacks_count && i < COUNT_OF(for_count); i++)
    if (text_is(key, for_count[i]))
      return "count";
  for (const Text *other = read->keys.items; other < END_OF(read->keys); other++) {
    const char *name = text_copy(c->scratch, *other);
    if (!has_column(c, book, *other) && looks_like(key, name))
      return name;
  }
  return NULL;
}

// `quantity = "Qty"` would be accepted and ignored, where `count` is meant.
static void question_unread_names(Compiler *c, const Book *book) {
  RenamingList renamings = renamings_of(book);
  Names read = wanted_columns(c, book).all;
  for (int i = 0; i < renamings.count; i++) {
    Name name = renamings.items[i].name;
    Text key = header_key(c->scratch, name.text);
    if (names_find(&read, key) >= 0 || is_unused(c, key) || is_shown(c, name.text))
      continue;
    const char *meaning = likely_meaning(c, book, &read, key);
    diagnose(c->diagnostics, meaning ? E_AMBIGUOUS : W_LOOKALIKE, name.span,
             "nothing in the model reads `%s`", shown(c, name.text));
    if (meaning)
      hint(c->diagnostics,
           "write `%s` if that is meant; if not, add `assume unused %s` to the model", meaning,
           as_in_model(c, name.text));
    else
      hint(c->diagnostics,
           "only `name`, `count`, `release`, `due` and `deadline` have a meaning of their own");
  }
}

static bool tells_rows_apart(Compiler *c, const Column *column) {
  Names seen = {0};
  for (int row = 0; row < min_int(column->book->row_count, NAMES_SAMPLED); row++)
    if (text_of_cell(column, row).length == 0 ||
        names_intern(&seen, c->scratch, text_of_cell(column, row)) < row)
      return false;
  return true;
}

static void warn_of_unused_names(Compiler *c, const Book *book) {
  if (!book->separator || has_column(c, book, text_of("name")))
    return;
  for (Column **column = book->columns.items; column < END_OF(book->columns); column++) {
    if (!*column || (*column)->is_read || (*column)->formula || !tells_rows_apart(c, *column))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(*column, -1),
             "no column is called `name`, so the orders are called 1, 2 and so on");
    hint(c->diagnostics, "to name them by this column, add { name = \"%s\" } after the file's name",
         (*column)->name);
    return;
  }
}

void question_unread_columns(Compiler *c) {
  question_unread_names(c, &c->orders);
  refuse_lookalikes(c, &c->orders, "release");
  refuse_lookalikes(c, &c->orders, "deadline");
  warn_of_unused_names(c, &c->orders);
  if (c->steps.statement)
    question_unread_names(c, &c->steps);
}

// The first row of a route that is taken whose cell is not just the order's own again; or -1.
static int first_row_of_its_own(Compiler *c, const Column *of_steps, const Column *of_orders) {
  for (int entry = 0; entry < c->orders.row_count; entry++) {
    IntArray rows = c->step_rows[c->problem->route_of[entry]];
    Text own = of_orders ? text_of_cell(of_orders, entry) : text_of("");
    for (int i = 0; i < rows.count; i++) {
      Text text = text_of_cell(of_steps, rows.items[i]);
      if (text.length > 0 && !text_equal(text, own) && could_be_time(text))
        return rows.items[i];
    }
  }
  return -1;
}

void refuse_limits_in_steps(Compiler *c) {
  static const char *const of_orders[] = {"release", "due", "deadline", "count"};
  const Book *book = &c->steps;
  for (int i = 0; i < book->columns.count * COUNT_OF(of_orders); i++) {
    const char *fixed = of_orders[i % COUNT_OF(of_orders)];
    const Column *column = book->columns.items[i / COUNT_OF(of_orders)];
    Text key = book->column_names.keys.items[i / COUNT_OF(of_orders)];
    bool is_alike = strcmp(fixed, "count") == 0 ? text_is(key, fixed) : looks_like(key, fixed);
    if (!column || column->is_read || !is_alike || is_unused(c, key) ||
        is_unused(c, text_of(column->name)))
      continue;
    int row = first_row_of_its_own(c, column, find_column(c, &c->orders, text_of(fixed)));
    if (row < 0)
      continue;
    diagnose(c->diagnostics, E_BAD_ROUTE, place_of_cell(column, row),
             "a step cannot have a `%s` of its own", fixed);
    hint(c->diagnostics,
         "move it to the orders, or add `assume unused %s` to the model to plan without the steps' "
         "column",
         column_in_model(c, column));
  }
}
