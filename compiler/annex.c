// Adds the orders of a second file to the book.
#include "compiler/context.h"

// The two files may write their numbers differently.
static Cell adopted_cell(Compiler *c, NumberStyle *style, int row) {
  Cell cell = cell_in(style->column, row);
  Text text = cell_text(cell);
  cell.offset += c->orders.table.source->text.length + 1;
  bool has_mark = text_contains(text, '.') || text_contains(text, ',');
  if (!style->column->holds_numbers || !has_mark || !is_any_number(text))
    return cell;
  Digits number = decimal(read_number(c, style, row, true), 6);
  return cell_of(text_of(text_copy(c->scratch, text_of(number.text))), CELL_NUMBER, cell.offset);
}

// `theirs` may be NULL.
static void extend_column(Compiler *c, Column *ours, const Column *theirs, const Book *annex,
                          IntArray rows) {
  int count = c->orders.row_count;
  Cell *cells = NEW(c->scratch, Cell, count + rows.count);
  for (int row = 0; row < count; row++)
    cells[row] = cell_in(ours, row);
  NumberStyle style = {.column = theirs};
  for (int i = 0; i < rows.count; i++) {
    int offset = table_cell(&annex->table, rows.items[i] + 1, 0).offset +
                 c->orders.table.source->text.length + 1;
    cells[count + i] =
        theirs ? adopted_cell(c, &style, rows.items[i]) : cell_of(text_of(""), CELL_TEXT, offset);
  }
  ours->cells = cells;
  ours->times = NULL;
}

// The two files may write their numbers and dates differently.
static bool cells_agree(Compiler *c, Column *ours, int our_row, Column *theirs, int their_row) {
  Text one = text_of_cell(ours, our_row);
  Text other = text_of_cell(theirs, their_row);
  if (text_equal(listed_key(c, one), listed_key(c, other)))
    return true;
  if (!ours->holds_numbers || one.length == 0 || other.length == 0)
    return false;
  if (!is_moment_column(c, ours))
    return read_number(c, &(NumberStyle){.column = ours}, our_row, true) ==
           read_number(c, &(NumberStyle){.column = theirs}, their_row, true);
  bool is_start = ours == find_column(c, &c->orders, text_of("release"));
  return column_times(c, ours, is_start)[our_row] == column_times(c, theirs, is_start)[their_row];
}

// A row that only repeats an order of the book is no new one, but another of that name may be.
static void refuse_namesake(Compiler *c, const Book *annex, int our_row, int their_row) {
  for (int i = 0; i < annex->columns.count; i++) {
    Column *theirs = annex->columns.items[i];
    Column *ours = find_column(c, &c->orders, annex->column_names.keys.items[i]);
    if (!theirs || !ours || !ours->is_read || cells_agree(c, ours, our_row, theirs, their_row))
      continue;
    diagnose(c->diagnostics, E_DUPLICATE_NAME, place_of_cell(theirs, their_row),
             "the book has an order of this name already, with another `%s`", theirs->name);
    hint(c->diagnostics, "give a new order a name of its own; change a planned one in the book");
    return;
  }
}

static IntArray rows_with_new_names(Compiler *c, const Book *annex) {
  const Column *ours = find_column(c, &c->orders, text_of("name"));
  const Column *theirs = find_column(c, annex, text_of("name"));
  Names known = {0};
  int *our_row = NEW(c->scratch, int, c->orders.row_count);
  for (int row = 0; ours && row < c->orders.row_count; row++)
    our_row[names_intern(&known, c->scratch, text_of_cell(ours, row))] = row;
  IntArray rows = {0};
  Text repeated = {0};
  for (int row = 0; row < annex->row_count; row++) {
    Text name = theirs ? text_of_cell(theirs, row) : (Text){0};
    int namesake = name.length > 0 ? names_find(&known, name) : -1;
    if (namesake < 0) {
      PUSH(c->scratch, rows, row);
      continue;
    }
    refuse_namesake(c, annex, our_row[namesake], row);
    if (repeated.length == 0)
      repeated = name;
  }
  int left_out = annex->row_count - rows.count;
  if (left_out > 0 && c->diagnostics->errors == 0) {
    diagnose(c->diagnostics, W_ROWS, (Span){annex->table.source, 0, 0},
             "%d row%s left out for a name that the book has already, such as `%s`", left_out,
             left_out == 1 ? " is" : "s are", shown(c, repeated));
    hint(c->diagnostics, "a new order needs a name of its own");
  }
  return rows;
}

// A column that only the new orders have is blank for the old ones.
static void add_missing_columns(Compiler *c, const Book *annex) {
  for (int i = 0; i < annex->columns.count; i++) {
    Text key = annex->column_names.keys.items[i];
    if (!annex->columns.items[i] || has_column(c, &c->orders, key))
      continue;
    Column *column = CLONE(c->scratch, Column, annex->columns.items[i], 1);
    column->book = &c->orders;
    column->index = MAX_COLUMNS;
    column->cells = NULL;
    name_column(c, &c->orders, key, column);
  }
}

bool add_new_orders(Compiler *c, const Source *source) {
  Book *book = &c->orders;
  Book *annex = NEW(c->scratch, Book, 1);
  annex->statement = book->statement;
  int errors_before = c->diagnostics->errors;
  if (!load_book(c, annex, NULL, source) || c->diagnostics->errors > errors_before)
    return false;
  IntArray rows = rows_with_new_names(c, annex);
  add_missing_columns(c, annex);
  book->table.annex = annex->table.source;
  // Names are added in turn, so a column's last name is the one that the model gave it.
  Names extended = {0};
  for (int i = book->columns.count - 1; i >= 0; i--) {
    Column *const *column = &book->columns.items[i];
    int known = extended.keys.count;
    if (*column && names_intern(&extended, c->scratch,
                                (Text){(const char *)column, sizeof(Column *)}) == known)
      extend_column(c, *column, find_column(c, annex, book->column_names.keys.items[i]), annex,
                    rows);
  }
  for (int i = 0; i < rows.count && book->numbers.count > 0; i++) {
    int number = LAST(book->numbers) + 1;
    PUSH(c->scratch, book->numbers, number);
  }
  c->problem->first_added_entry = book->row_count;
  book->row_count += rows.count;
  return true;
}
