// The columns of an order book, for a form that writes a model.
#include "grammar/sheet.h"
#include "library/session.h"

enum { SAMPLED_ROWS = 5 };

static void put_column(Arena *arena, Writer *out, const Table *table, int column) {
  const char *cells[1 + SAMPLED_ROWS];
  int count = min_int(table->rows.count, COUNT_OF(cells));
  for (int row = 0; row < count; row++) {
    bool is_there = column < table->rows.items[row].count;
    cells[row] = is_there ? text_copy(arena, cell_text(table_cell(table, row, column))) : "";
  }
  put(out, column > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
  put_json_string(out, cells[0]);
  put(out, ", \"first\": ");
  put_json_strings(out, cells + 1, count - 1);
  put_char(out, '}');
}

bw_code write_columns(Session *s, const char *argument, const char *format, Writer *out) {
  static const Names no_headers;
  (void)format;
  if (!argument) {
    complain(s, "there is no order book");
    return BW_WRONG_CALL;
  }
  const Source *source = read_source(&s->diagnostics, argument, (Span){0});
  Sheet sheet;
  if (!source || !read_sheet(&s->arena, source, &(SheetQuery){.headers = &no_headers},
                             &s->diagnostics, &sheet))
    return BW_BAD_INPUT;
  drop_titles(&sheet);
  const Table *table = &sheet.table;
  put_format(out, "{\"rows\": %d, \"columns\": [", max_int(table->rows.count - 1, 0));
  for (int column = 0; table->rows.count > 0 && column < table->rows.items->count; column++)
    put_column(&s->arena, out, table, column);
  put(out, "]}\n");
  return BW_OK;
}
