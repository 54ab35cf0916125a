// Finds the orders and the routing table, in the model or in CSV files, and their columns by name.
#include "compiler/context.h"
#include "grammar/csv.h"

enum { MOST_COLUMNS_LISTED = 20 };

// The headers by which the header row of a CSV file is known.
static Names wanted_headers(Compiler *c, const Book *book) {
  Names headers = wanted_columns(c, book).all;
  for (int e = 0; book->statement && e < book->statement->entries.count; e++)
    names_intern(&headers, c->scratch,
                 header_key(c->scratch, entry_at(c, book->statement, e)->other.text));
  return headers;
}

static const char *path_beside_model(Compiler *c, Text name) {
  const char *model = c->syntax.source->name;
  const char *slash = strrchr(model, '/');
  const char *path = text_copy(c->arena, name);
  if (path[0] == '/')
    return path;
  if (!slash)
    return strcmp(path, "-") == 0 ? "./-" : path;
  return arena_printf(c->arena, "%.*s%s", (int)(slash + 1 - model), model, path);
}

// `source` replaces what the statement says, unless it is NULL.
static bool load_table(Compiler *c, Book *book, const Table *in_model, const Source *source) {
  const Statement *statement = book->statement;
  if (!source && !(statement && is_present(statement->name))) {
    book->table = *in_model;
    return statement != NULL;
  }
  if (!source)
    source = read_source(c->diagnostics, path_beside_model(c, statement->name.text),
                         statement->name.span);
  if (!source) {
    hint(c->diagnostics, "the file is looked for beside the model, and must be CSV");
    return false;
  }
  PUSH(c->arena, c->problem->files, source->name);
  Names wanted = wanted_headers(c, book);
  Sheet sheet;
  if (!read_sheet(c->scratch, source, &wanted, c->diagnostics, &sheet))
    return false;
  book->table = sheet.table;
  book->separator = sheet.separator;
  return true;
}

static void name_column(Compiler *c, Book *book, Text name, Column *column, bool replaces) {
  int index = names_intern(&book->column_names, c->scratch, header_key(c->scratch, name));
  if (index == book->columns.count)
    PUSH(c->scratch, book->columns, column);
  else
    book->columns.items[index] = replaces ? column : NULL;
}

static void index_columns(Compiler *c, Book *book) {
  for (int i = 0; i < book->table.rows.items[0].count; i++) {
    Cell cell = table_cell(&book->table, 0, i);
    if (cell.length == 0)
      continue;
    Column *column = NEW(c->scratch, Column, 1);
    *column = (Column){.book = book, .index = i, .name = text_copy(c->arena, cell_text(cell))};
    int known = book->columns.count;
    name_column(c, book, cell_text(cell), column, false);
    // A spreadsheet may repeat a header that the model never reads.
    if (book->columns.count == known && !book->separator)
      report_repeat(c, cell_span(&book->table, cell),
                    arena_printf(c->scratch, "column `%s`", shown(c, cell_text(cell))),
                    cell_span(&book->table, cell));
  }
}

// All headers are looked up before any is renamed, so that two may swap names.
static void rename_columns(Compiler *c, Book *book) {
  const Statement *statement = book->statement;
  Column **found = NEW(c->scratch, Column *, statement->entries.count);
  for (int i = 0; i < statement->entries.count; i++)
    found[i] = require_column(c, book, entry_at(c, statement, i)->other);
  Names given = {0};
  for (int i = 0; i < statement->entries.count; i++) {
    Name name = entry_at(c, statement, i)->name;
    int known = given.keys.count;
    if (names_intern(&given, c->scratch, header_key(c->scratch, name.text)) < known)
      report_repeat(c, name.span, arena_printf(c->scratch, "column `%s`", shown(c, name.text)),
                    statement->span);
    else if (found[i])
      name_column(c, book, name.text, found[i], true);
  }
}

Column *find_column(Compiler *c, const Book *book, Text name) {
  int index = names_find(&book->column_names, header_key(c->scratch, name));
  if (index < 0)
    return NULL;
  if (!book->columns.items[index] && book->separator) {
    diagnose(c->diagnostics, E_AMBIGUOUS, cell_span(&book->table, table_cell(&book->table, 0, 0)),
             "two columns are called `%s`", shown(c, name));
    hint(c->diagnostics, "rename one of them");
  }
  return book->columns.items[index];
}

void report_unknown_column(Compiler *c, const Book *book, const Book *other, Name name) {
  if (diagnostics_full(c->diagnostics))
    return;
  const char *owners = book == &c->steps ? "steps" : "orders";
  if (other && other->statement)
    owners = "orders and their steps";
  diagnose(c->diagnostics, E_UNKNOWN_COLUMN, name.span, "the %s have no column `%s`", owners,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  const char *list = "";
  for (; book; book = other, other = NULL) {
    for (int i = 0; i < book->columns.count; i++) {
      const Column *column = book->columns.items[i];
      if (column)
        suggestion_consider(&suggestion, column->name);
      if (column && i < MOST_COLUMNS_LISTED)
        list = arena_printf(c->scratch, "%s%s`%s`", list, *list ? ", " : "", column->name);
    }
  }
  if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "they have %s", list);
}

bool has_column(Compiler *c, const Book *book, Text name) {
  return names_find(&book->column_names, header_key(c->scratch, name)) >= 0;
}

Column *require_column(Compiler *c, const Book *book, Name name) {
  if (has_column(c, book, name.text))
    return find_column(c, book, name.text);
  report_unknown_column(c, book, NULL, name);
  return NULL;
}

static bool looks_like(Text header, const char *fixed) {
  int length = (int)strlen(fixed);
  Suggestion suggestion = {.wanted = header};
  suggestion_consider(&suggestion, fixed);
  bool has_suffix = header.length > length && text_is((Text){header.start, length}, fixed) &&
                    strchr(" _(", header.start[length]);
  return has_suffix || (suggestion.best && suggestion.distance == 1);
}

// A column such as `dedline` or `Release date` would be carried along, and its limits ignored.
static void warn_of_lookalikes(Compiler *c, const Book *book) {
  static const char *const limiting[] = {"release", "deadline"};
  Names wanted = wanted_headers(c, book);
  for (int i = 0; i < book->columns.count * COUNT_OF(limiting); i++) {
    const char *fixed = limiting[i % COUNT_OF(limiting)];
    const Column *column = book->columns.items[i / COUNT_OF(limiting)];
    Text key = book->column_names.keys.items[i / COUNT_OF(limiting)];
    bool is_renamed = column && !text_equal(key, header_key(c->scratch, text_of(column->name)));
    if (!column || is_renamed || names_find(&wanted, key) >= 0 || !looks_like(key, fixed) ||
        find_column(c, book, text_of(fixed)))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE,
             cell_span(&book->table, table_cell(&book->table, 0, column->index)),
             "column `%s` is not read", column->name);
    if (book->separator)
      hint(c->diagnostics, "if it is meant, add { %s = \"%s\" } after the file's name", fixed,
           column->name);
    else
      hint(c->diagnostics, "did you mean `%s`?", fixed);
  }
}

// `quantity = "Qty"` would be accepted and ignored, where `count` is meant.
static void warn_of_unread_names(Compiler *c, const Statement *statement, const Names *read) {
  for (int i = 0; i < statement->entries.count; i++) {
    Name name = entry_at(c, statement, i)->name;
    if (names_find(read, header_key(c->scratch, name.text)) >= 0)
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, name.span, "nothing in the model reads `%s`",
             shown(c, name.text));
    Suggestion suggestion = {.wanted = name.text};
    for (int k = 0; k < read->keys.count; k++)
      suggestion_consider(&suggestion, text_copy(c->scratch, read->keys.items[k]));
    if (!hint_suggestion(c->diagnostics, &suggestion))
      hint(c->diagnostics,
           "only `name`, `count`, `release`, `due` and `deadline` have a meaning of their own");
  }
}

static void mark_read_columns(Compiler *c, const Book *book) {
  const Statement *statement = book->statement;
  Wanted wanted = wanted_columns(c, book);
  for (int i = 0; i < book->columns.count; i++)
    if (book->columns.items[i] &&
        names_find(&wanted.numeric, book->column_names.keys.items[i]) >= 0)
      book->columns.items[i]->holds_numbers = true;
  if (statement)
    warn_of_unread_names(c, statement, &wanted.all);
}

// A step's own `due` would be carried along, and ignored.
static void warn_of_dates_in_steps(Compiler *c) {
  static const char *const of_orders[] = {"count", "release", "due", "deadline"};
  Names wanted = wanted_headers(c, &c->steps);
  for (int i = 0; i < COUNT_OF(of_orders); i++) {
    const Column *column = find_column(c, &c->steps, text_of(of_orders[i]));
    if (!column || names_find(&wanted, text_of(of_orders[i])) >= 0)
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(column, -1),
             "column `%s` of the steps is not read", column->name);
    hint(c->diagnostics, "`%s` has its meaning only among the orders", of_orders[i]);
  }
}

static bool load_book(Compiler *c, Book *book, const Table *in_model, const Source *source) {
  bool is_routing = book == &c->steps;
  const char *rows = is_routing ? "steps" : "orders";
  if (!load_table(c, book, in_model, source))
    return false;
  Span place = {book->table.source, 0, 0};
  if (book->statement && !book->separator)
    place = book->statement->span;
  book->row_count = book->table.rows.count - 1;
  if (book->row_count < 1) {
    diagnose(c->diagnostics, E_MISSING, place, "there are no %s", rows);
    hint(c->diagnostics, "the first row names the columns, and each further row is %s",
         is_routing ? "a step" : "an order");
    return false;
  }
  if (book->row_count > MAX_ORDERS || book->table.rows.items[0].count > MAX_COLUMNS) {
    diagnose(c->diagnostics, E_LIMIT, place, "there are more than %d %s or %d columns", MAX_ORDERS,
             rows, MAX_COLUMNS);
    hint(c->diagnostics, "a `count` column lets one row stand for many equal orders");
    return false;
  }
  index_columns(c, book);
  if (book->statement)
    rename_columns(c, book);
  check_rows(c, book);
  mark_read_columns(c, book);
  return true;
}

bool load_books(Compiler *c) {
  int errors_before = c->diagnostics->errors;
  c->orders.statement = c->sole[STATEMENT_ORDERS];
  c->steps.statement = c->sole[STATEMENT_STEPS];
  if (!load_book(c, &c->orders, &c->syntax.orders, c->options->orders))
    return false;
  warn_of_lookalikes(c, &c->orders);
  if (c->steps.statement && load_book(c, &c->steps, &c->syntax.steps, NULL))
    warn_of_dates_in_steps(c);
  return c->diagnostics->errors == errors_before;
}
