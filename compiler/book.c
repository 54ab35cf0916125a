// Finds the orders, the routing table and the progress table, in the model or in files.
#include "compiler/context.h"
#include "grammar/header.h"
#include "grammar/sheet.h"

// Whether the statement gives its columns as letters, which are not simply their headers.
static bool goes_by_letters(Compiler *c, RenamingList renamings, const Sheet *sheet) {
  const Table *table = &sheet->table;
  if (renamings.count == 0 || table->rows.count == 0)
    return false;
  Names headers = {0};
  for (int i = 0; i < table->rows.items[sheet->header].count; i++)
    names_intern(&headers, c->scratch,
                 header_key(c->scratch, cell_text(table_cell(table, sheet->header, i))));
  bool are_headers = true;
  for (const RenamingNode *own = renamings.items; own < END_OF(renamings); own++) {
    for (const Name *letters = own->headers.items; letters < END_OF(own->headers); letters++) {
      if (lettered_column(letters->text) < 0)
        return false;
      are_headers &= names_find(&headers, header_key(c->scratch, letters->text)) >= 0;
    }
  }
  return !are_headers;
}

// The first row is a header after all if it has words wherever the model reads numbers.
static bool starts_with_header(Compiler *c, const Book *book) {
  Names numeric = wanted_columns(c, book).numeric;
  bool has_words = false;
  RenamingList renamings = renamings_of(book);
  for (const RenamingNode *own = renamings.items; own < END_OF(renamings); own++) {
    if (names_find(&numeric, header_key(c->scratch, own->name.text)) < 0)
      continue;
    Text text = cell_text(table_cell(&book->table, 0, lettered_column(own->headers.items[0].text)));
    if (text_has_digit(text))
      return false;
    has_words |= text.length > 0;
  }
  return has_words;
}

static void head_with_letters(Compiler *c, Book *book) {
  Table *table = &book->table;
  int width = 0;
  for (int row = 0; row < table->rows.count; row++)
    width = max_int(width, min_int(table->rows.items[row].count, MAX_COLUMNS));
  Range header = {table->cells.count, width};
  for (int i = 0; i < width; i++) {
    Cell cell =
        cell_of(text_of(column_letters(c->scratch, i)), CELL_TEXT, table_cell(table, 0, i).offset);
    PUSH(c->scratch, table->cells, cell);
  }
  if (!starts_with_header(c, book)) {
    PUSH(c->scratch, table->rows, header);
    memmove(table->rows.items + 1, table->rows.items,
            (size_t)(table->rows.count - 1) * sizeof header);
  }
  table->rows.items[0] = header;
  book->has_letters = true;
}

static bool load_table(Compiler *c, Book *book, const Table *in_model, const Source *source) {
  const TableNode *given = book->statement ? &book->statement->table : &(TableNode){0};
  if (!source && !is_present(given->file)) {
    book->table = *in_model;
    return book->statement != NULL;
  }
  Names wanted = wanted_headers(c, book);
  SheetQuery query = {.headers = &wanted, .is_name_a_wish = source != NULL};
  if (is_present(given->sheet)) {
    query.name = text_copy(c->scratch, given->sheet.text);
    query.place = given->sheet.span;
  }
  // The sheet that a workbook plan has for the floor.
  if (book == &c->reports && !query.name) {
    query.name = "Progress";
    query.is_name_a_wish = true;
  }
  if (!source)
    source = read_source(c->diagnostics, path_beside(c->arena, c->syntax.source, given->file.text),
                         given->file.span);
  if (!source) {
    hint(c->diagnostics, "the file is looked for beside the model, and must be CSV or xlsx");
    return false;
  }
  Sheet sheet;
  if (!read_sheet(c->scratch, source, &query, c->diagnostics, &sheet))
    return false;
  bool has_letters = goes_by_letters(c, given->renamings, &sheet);
  if (!has_letters)
    drop_titles(&sheet);
  book->table = sheet.table;
  book->separator = sheet.separator;
  if (has_letters)
    head_with_letters(c, book);
  return true;
}

static void mark_read_columns(Compiler *c, const Book *book) {
  Wanted wanted = wanted_columns(c, book);
  for (int i = 0; i < book->columns.count; i++) {
    Column *column = book->columns.items[i];
    Text key = book->column_names.keys.items[i];
    if (!column)
      continue;
    column->is_read |= names_find(&wanted.all, key) >= 0;
    column->holds_numbers |= names_find(&wanted.numeric, key) >= 0;
    column->holds_times |= names_find(&wanted.timed, key) >= 0;
  }
}

static bool has_rows(Compiler *c, const Book *book) {
  bool is_routing = book == &c->steps;
  const char *rows = is_routing ? "steps" : "orders";
  Span place = book->statement && !book->separator ? book->statement->span
                                                   : (Span){book->table.source, 0, 0};
  if (book->row_count < 1 && book != &c->reports) {
    diagnose(c->diagnostics, E_MISSING, place, "there are no %s", rows);
    if (book->columns.count > 0)
      hint(c->diagnostics, "every row is left out; see `keep` and `drop`");
    else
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
  return true;
}

// An export that has failed would undo all the past.
static bool accept_no_reports(Compiler *c, const Book *book, bool is_in_file) {
  if (!is_in_file)
    return true;
  diagnose(c->diagnostics, E_MISSING, (Span){book->table.source, 0, 0},
           "the progress table is empty");
  hint(c->diagnostics, "if nothing has happened yet, keep its row of headers");
  return false;
}

bool load_header(Compiler *c, Book *book, const Table *in_model) {
  if (!load_table(c, book, in_model, NULL) || book->table.rows.count == 0)
    return false;
  name_columns(c, book);
  return true;
}

bool load_book(Compiler *c, Book *book, const Table *in_model, const Source *source) {
  if (!load_table(c, book, in_model, source))
    return false;
  book->row_count = book->table.rows.count - 1;
  if (book->row_count < 0 && book == &c->reports)
    return accept_no_reports(c, book, source || is_present(book->statement->table.file));
  if (!has_rows(c, book))
    return false;
  name_columns(c, book);
  mark_read_columns(c, book);
  settle_rows(c, book);
  return has_rows(c, book);
}

bool load_books(Compiler *c) {
  int errors_before = c->diagnostics->errors;
  c->orders.statement = c->sole[STATEMENT_ORDERS];
  c->steps.statement = c->sole[STATEMENT_STEPS];
  if (!load_book(c, &c->orders, &c->syntax.orders, c->options->orders) ||
      (c->steps.statement && !load_book(c, &c->steps, &c->syntax.steps, c->options->steps)) ||
      (c->options->new_orders && !add_new_orders(c, c->options->new_orders)))
    return false;
  check_filters(c);
  if (c->diagnostics->errors == errors_before)
    compile_formulas(c);
  question_unread_columns(c);
  return c->diagnostics->errors == errors_before;
}
