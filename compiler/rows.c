// Rows that are no orders: ragged ones, and what spreadsheets add below and between the data.
#include "compiler/context.h"
#include "grammar/local_number.h"

static bool repeats_header(const Table *table, int row) {
  int width = table->rows.items[0].count;
  for (int i = 0; i < width; i++)
    if (!text_equal(cell_text(table_cell(table, row, i)), cell_text(table_cell(table, 0, i))))
      return false;
  return width > 1;
}

static bool is_total_label(Text text) {
  static const char *const labels[] = {"total", "totals", "grand total", "subtotal", "sum",
                                       "summe", "gesamt", "totaal",      "totale",   "somme"};
  if (text.length > 0 && text.start[text.length - 1] == ':')
    text.length--;
  if (text_is((Text){text.start, min_int(text.length, 9)}, "subtotal "))
    return true;
  for (int i = 0; i < COUNT_OF(labels); i++)
    if (text_is(text, labels[i]))
      return true;
  return false;
}

static bool sums_the_rows_above(const Table *table, int row, int column, char mark) {
  Wide rest = 0;
  int64_t value = 0;
  for (int above = row; above >= 1; above--) {
    if (parse_local_number(cell_text(table_cell(table, above, column)), mark, &value) >
        NUMBER_ROUNDED)
      return false;
    rest += above == row ? value : -value;
  }
  return row > 2 && rest == 0 && value != 0;
}

// A last row that adds up a column, and has no name where the others do, or one such as `Total
// (12)`.
static bool is_sum_row(Compiler *c, const Book *book, int row, Text label) {
  const Table *table = &book->table;
  if (row + 1 < table->rows.count)
    return false;
  const Column *names = find_column(c, book, text_of("name"));
  bool is_nameless = names && table_cell(table, row, names->index).length == 0 &&
                     table_cell(table, row - 1, names->index).length > 0;
  if (!is_nameless && !text_is((Text){label.start, min_int(label.length, 5)}, "total"))
    return false;
  for (int column = 0; column < table->rows.items[0].count; column++)
    if (sums_the_rows_above(table, row, column, '.') ||
        sums_the_rows_above(table, row, column, ','))
      return true;
  return false;
}

static void check_sheet_row(Compiler *c, const Book *book, int row) {
  const Table *table = &book->table;
  int first = 0;
  while (table_cell(table, row, first).length == 0)
    first++;
  Cell cell = table_cell(table, row, first);
  if (is_total_label(cell_text(cell)) || is_sum_row(c, book, row, cell_text(cell))) {
    diagnose(c->diagnostics, E_AMBIGUOUS, cell_span(table, cell),
             "this looks like a totals row, not an order");
    hint(c->diagnostics, "delete the row, or rename the order");
  } else if (repeats_header(table, row)) {
    diagnose(c->diagnostics, E_AMBIGUOUS, cell_span(table, cell), "this row repeats the header");
    hint(c->diagnostics, "delete the row");
  }
}

static int filled_width(const Table *table, int row) {
  int width = table->rows.items[row].count;
  while (width > 0 && table_cell(table, row, width - 1).length == 0)
    width--;
  return width;
}

static void check_row_width(Compiler *c, const Book *book, int row) {
  const Table *table = &book->table;
  int width = table->rows.items[0].count;
  int count = table->rows.items[row].count;
  // Spreadsheets pad rows with empty cells, which are no fault.
  bool sound = book->separator
                   ? filled_width(table, row) <= width && count >= filled_width(table, 0)
                   : count == width;
  if (sound)
    return;
  Cell cell = table_cell(table, row, min_int(count - 1, width));
  diagnose(c->diagnostics, E_RAGGED_ROW, cell_span(table, cell),
           "this row has %d cell%s, but the header has %d", count, count == 1 ? "" : "s", width);
  if (book->separator)
    hint(c->diagnostics, count > width
                             ? "a cell that holds the separator needs double quotes"
                             : "add the missing cells, or delete the row if it is a note");
  else
    hint(c->diagnostics, count > width ? "a cell that holds a space needs double quotes"
                                       : "write `-` for a blank cell");
}

void check_rows(Compiler *c, const Book *book) {
  for (int row = 1; row < book->table.rows.count && !diagnostics_full(c->diagnostics); row++) {
    int errors = c->diagnostics->errors;
    if (book->separator)
      check_sheet_row(c, book, row);
    if (c->diagnostics->errors == errors)
      check_row_width(c, book, row);
  }
}
