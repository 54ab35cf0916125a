// An export of orders with several lines gives an order's name and dates only on its first.
#include "compiler/context.h"

static void set_cell(Compiler *c, Table *table, int row, int column, Cell cell) {
  int width = table->rows.items[0].count;
  if (table->rows.items[row].count < width) {
    Range widened = {table->cells.count, width};
    for (int i = 0; i < width; i++) {
      Cell old = table_cell(table, row, i);
      PUSH(c->scratch, table->cells, old);
    }
    table->rows.items[row] = widened;
  }
  table->cells.items[table->rows.items[row].first + column] = cell;
}

// Whether the column is blank in every nameless row, and filled in the named row above some.
static bool is_given_once(const Table *table, int names, int column) {
  bool is_given = false;
  for (int row = 2; row < table->rows.count; row++) {
    if (!is_blank_at(table, row, names))
      continue;
    if (!is_blank_at(table, row, column))
      return false;
    is_given |= !is_blank_at(table, row - 1, column);
  }
  return is_given;
}

// The first nameless row that no `drop` takes away; 0 if there is none.
static int first_nameless_row(Compiler *c, Book *book, const Column *names) {
  bool *is_dropped = NEW(c->scratch, bool, book->table.rows.count);
  join_columns(c, book);
  mark_rows_of(c, book, STATEMENT_DROP, is_dropped);
  for (int row = 2; row < book->table.rows.count; row++)
    if (is_blank_at(&book->table, row, names->index) && !is_dropped[row])
      return row;
  return 0;
}

static void copy_down(Compiler *c, Table *table, const Column *names, IntArray shared) {
  for (int row = 2, head = 1; row < table->rows.count; row++) {
    if (!is_blank_at(table, row, names->index)) {
      head = row;
      continue;
    }
    Text name = cell_text(table_cell(table, head, names->index));
    if (names->parts.count == 0)
      name = text_of(arena_printf(c->scratch, "%.*s-%d", name.length, name.start, row - head + 1));
    set_cell(c, table, row, names->index,
             cell_of(name, CELL_TEXT, table_cell(table, row, names->index).offset));
    for (int i = 0; i < shared.count; i++)
      set_cell(c, table, row, shared.items[i], table_cell(table, head, shared.items[i]));
  }
}

// A blank name and a blank date are valid, so the row could as well be an order of its own. A line
// number settles that, and so does a routing table, whose rows all need a name.
static bool is_in_doubt(const Compiler *c, const Book *book, const Column *names, int row) {
  if (c->assumed[ASSUME_CONTINUED_ROWS] || book == &c->steps)
    return false;
  return names->parts.count == 0 || text_of_cell(names, row - 1).length == 0;
}

void fill_continuations(Compiler *c, Book *book) {
  Table *table = &book->table;
  const Column *names = find_column(c, book, text_of("name"));
  if (!names || c->assumed[ASSUME_SEPARATE_ROWS] || book->row_count < 2 ||
      is_blank_at(table, 1, names->index) || !is_given_once(table, names->index, names->index))
    return;
  IntArray shared = {0};
  const Column *read = NULL;
  for (Column **each = book->columns.items; each < END_OF(book->columns); each++) {
    const Column *column = *each;
    if (!column || column->index == names->index ||
        (column->holds_numbers && !is_moment_column(c, column)) ||
        !is_given_once(table, names->index, column->index))
      continue;
    PUSH(c->scratch, shared, column->index);
    if (column->is_read && !read)
      read = column;
  }
  int row = first_nameless_row(c, book, names);
  if (row == 0 || (shared.count == 0 && names->parts.count == 0))
    return;
  Span place = {table->source, table_cell(table, row, 0).offset, 0};
  if (read && is_in_doubt(c, book, names, row)) {
    diagnose(c->diagnostics, E_AMBIGUOUS, place,
             "this row has no name and no `%s`, so it could be a further line of the order above, "
             "or an order of its own",
             read->name);
    hint(c->diagnostics, "add `assume continued_rows` to the model for the first, or `assume "
                         "separate_rows` for the second");
    return;
  }
  copy_down(c, table, names, shared);
  if (c->assumed[ASSUME_CONTINUED_ROWS])
    return;
  diagnose(c->diagnostics, W_ROWS, place,
           "this row has no name, so it is read as a further line of the order above");
  hint(c->diagnostics, "so are the others like it; `assume continued_rows` says so");
}
