// A book's columns by name: their headers, and the names that the model gives them.
#include "compiler/context.h"
#include "grammar/header.h"

enum { MOST_COLUMNS_LISTED = 20 };

void name_column(Compiler *c, Book *book, Text name, Column *column) {
  int index = names_intern(&book->column_names, c->scratch, header_key(c->scratch, name));
  if (index == book->columns.count)
    PUSH(c->scratch, book->columns, NULL);
  book->columns.items[index] = column;
}

static void index_headers(Compiler *c, Book *book) {
  for (int i = 0; i < book->table.rows.items[0].count; i++) {
    Cell cell = table_cell(&book->table, 0, i);
    if (cell.length == 0)
      continue;
    Column *column = NEW(c->scratch, Column, 1);
    *column = (Column){.book = book, .index = i, .name = text_copy(c->arena, cell_text(cell))};
    bool is_repeated = has_column(c, book, cell_text(cell));
    name_column(c, book, cell_text(cell), is_repeated ? NULL : column);
    // A spreadsheet may repeat a header that the model never reads.
    if (is_repeated && !book->separator)
      report_repeat(c, cell_span(&book->table, cell),
                    arena_printf(c->scratch, "column `%s`", shown(c, cell_text(cell))),
                    cell_span(&book->table, cell));
  }
}

// NULL if one of them is missing.
static Column *joined_column(Compiler *c, Column **parts, int count, Name name) {
  if (count == 1)
    return parts[0];
  Column *joined = NEW(c->scratch, Column, 1);
  for (int i = 0; i < count; i++) {
    if (!parts[i])
      return NULL;
    parts[i]->is_read = true;
    PUSH(c->scratch, joined->parts, parts[i]);
  }
  joined->book = parts[0]->book;
  joined->index = parts[0]->index;
  joined->name = text_copy(c->arena, name.text);
  return joined;
}

bool is_our_own_sheet(Compiler *c, const Book *book) {
  return book == &c->reports && has_column(c, book, text_of("planned_start")) &&
         has_column(c, book, text_of("order"));
}

// All headers are looked up before any is renamed, so that two may swap names.
static void rename_columns(Compiler *c, Book *book) {
  RenamingList renamings = renamings_of(book);
  if (is_our_own_sheet(c, book))
    return;
  Column ***found = NEW(c->scratch, Column **, renamings.count);
  for (int i = 0; i < renamings.count; i++) {
    NameList headers = renamings.items[i].headers;
    found[i] = NEW(c->scratch, Column *, headers.count);
    for (int h = 0; h < headers.count; h++)
      found[i][h] = require_column(c, book, headers.items[h]);
  }
  Names given = {0};
  for (int i = 0; i < renamings.count; i++) {
    Name name = renamings.items[i].name;
    Column *column = joined_column(c, found[i], renamings.items[i].headers.count, name);
    int known = given.keys.count;
    if (names_intern(&given, c->scratch, header_key(c->scratch, name.text)) < known)
      report_repeat(c, name.span, arena_printf(c->scratch, "column `%s`", shown(c, name.text)),
                    book->statement->span);
    else if (column)
      name_column(c, book, name.text, column);
    if (column && book->has_letters)
      column->name = text_copy(c->arena, name.text);
  }
}

void name_columns(Compiler *c, Book *book) {
  index_headers(c, book);
  if (book->statement)
    rename_columns(c, book);
}

Text without_midnight(Text date) {
  Text rest = date;
  bool is_of_12_hours = rest.length > 2 && text_is(text_after(rest, rest.length - 2), "am");
  if (is_of_12_hours)
    rest = text_trim((Text){rest.start, rest.length - 2});
  int first = rest.length;
  while (first > 0 && rest.start[first - 1] != ' ' && rest.start[first - 1] != 'T')
    first--;
  Text time = text_after(rest, first);
  if (first == 0 || !text_contains(time, ':') ||
      (is_of_12_hours && !(text_take(&time, '1') && text_take(&time, '2'))))
    return date;
  while (time.length > 0 && strchr("0:.", time.start[0]))
    time = text_after(time, 1);
  return time.length == 0 ? text_trim((Text){date.start, first - 1}) : date;
}

static Cell joined_cell(Compiler *c, const Column *column, int row) {
  // A progress table may have a date and its time of day in two columns.
  bool is_moment = column->book == &c->reports && column->holds_times;
  const char *joint = is_moment ? " " : "-";
  const char *joined = "";
  for (int i = 0; i < column->parts.count; i++) {
    Cell part = cell_in(column->parts.items[i], row);
    if (part.kind == CELL_FAULT)
      return part;
    Text text = is_moment && i == 0 ? without_midnight(cell_text(part)) : cell_text(part);
    if (text.length > 0)
      joined = arena_printf(c->scratch, "%s%s%.*s", joined, *joined ? joint : "", text.length,
                            text.start);
  }
  return cell_of(text_of(joined), CELL_TEXT, cell_in(column->parts.items[0], row).offset);
}

void join_columns(Compiler *c, Book *book) {
  for (Column **column = book->columns.items; column < END_OF(book->columns); column++) {
    if (!*column || (*column)->parts.count == 0)
      continue;
    Cell *cells = NEW(c->scratch, Cell, book->row_count);
    for (int row = 0; row < book->row_count; row++)
      cells[row] = joined_cell(c, *column, row);
    (*column)->cells = cells;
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
  if (book == &c->reports)
    owners = "progress rows";
  if (other && other->statement)
    owners = "orders and their steps";
  diagnose(c->diagnostics, E_UNKNOWN_COLUMN, name.span, "the %s have no column `%s`", owners,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  const char *list = "";
  for (; book; book = other, other = NULL) {
    for (int i = 0; i < book->columns.count; i++) {
      const Column *column = book->columns.items[i];
      if (!column)
        continue;
      Text key = book->column_names.keys.items[i];
      bool is_header = text_equal(key, header_key(c->scratch, text_of(column->name)));
      const char *called = is_header ? column->name : text_copy(c->scratch, key);
      suggestion_consider(&suggestion, called);
      if (i < MOST_COLUMNS_LISTED)
        list = arena_printf(c->scratch, "%s%s`%s`", list, *list ? ", " : "", called);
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
