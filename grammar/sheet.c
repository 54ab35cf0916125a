#include "grammar/sheet.h"

#include "grammar/csv.h"
#include "grammar/header.h"
#include "grammar/workbook.h"

bool read_sheet(Arena *arena, const Source *source, const SheetQuery *query,
                Diagnostics *diagnostics, Sheet *sheet) {
  *sheet = (Sheet){.separator = WORKBOOK_SEPARATOR};
  bool is_read = source->is_workbook
                     ? read_workbook(arena, source, query, diagnostics, &sheet->table)
                     : read_csv(arena, source, query->headers, diagnostics, sheet);
  if (is_read)
    sheet->header = guess_header(&sheet->table, query->headers).row;
  return is_read;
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
