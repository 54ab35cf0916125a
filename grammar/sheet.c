#include "grammar/sheet.h"

#include "grammar/csv.h"
#include "grammar/header.h"
#include "grammar/workbook.h"

static bool says_something(const Table *table, int row) {
  for (int column = 0; column < table->rows.items[row].count; column++)
    if (tidy_text(cell_text(table_cell(table, row, column))).length > 0)
      return true;
  return false;
}

static void drop_blank_rows(Table *table) {
  int kept = 0;
  for (int row = 0; row < table->rows.count; row++)
    if (says_something(table, row))
      table->rows.items[kept++] = table->rows.items[row];
  table->rows.count = kept;
}

bool read_sheet(Arena *arena, const Source *source, const SheetQuery *query,
                Diagnostics *diagnostics, Sheet *sheet) {
  *sheet = (Sheet){.separator = WORKBOOK_SEPARATOR};
  bool is_read = source->is_workbook ? read_workbook(arena, source, query, diagnostics, sheet)
                                     : read_csv(arena, source, query, diagnostics, sheet);
  if (!is_read)
    return false;
  if (query->is_verbatim)
    drop_blank_rows(&sheet->table);
  sheet->header = guess_header(&sheet->table, query->headers).row;
  if (source->is_workbook)
    sheet->header = join_header_rows(arena, &sheet->table, sheet->header, query->headers);
  return true;
}

void drop_titles(Sheet *sheet) {
  if (sheet->header == 0)
    return;
  Table *table = &sheet->table;
  table->rows.count -= sheet->header;
  memmove(table->rows.items, table->rows.items + sheet->header,
          (size_t)table->rows.count * sizeof(Range));
  sheet->header = 0;
}
