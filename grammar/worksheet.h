// Reads the cells of a workbook's sheet, given what the rest of the workbook says of them.
#ifndef GRAMMAR_WORKSHEET_H
#define GRAMMAR_WORKSHEET_H

#include "base/diagnostics.h"
#include "grammar/cell_format.h"
#include "grammar/package.h"
#include "grammar/table.h"

typedef struct {
  Arena *arena;
  Package package;
  ARRAY(Text) strings;
  ARRAY(CellFormat) formats; // by a cell's style
  bool counts_from_1904;
  bool awaits_calculation; // the program that wrote it has left its formulas to the spreadsheet
  bool is_verbatim;        // see SheetQuery
} Workbook;

// `source` names the file and the sheet, and gets the sheet's text. A fault is left in the package.
void read_worksheet(Workbook *workbook, const char *path, Source *source, Diagnostics *diagnostics,
                    Table *table);

#endif
