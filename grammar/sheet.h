// Reads a table from a file, as spreadsheets save it: CSV, or an xlsx workbook.
#ifndef GRAMMAR_SHEET_H
#define GRAMMAR_SHEET_H

#include "base/diagnostics.h"
#include "base/names.h"
#include "grammar/table.h"

// Stands for the separator of a workbook, which has none.
#define WORKBOOK_SEPARATOR '\n'

typedef struct {
  Table table; // without empty rows; cells are tidy, unless the query says otherwise
  char separator;
  int header;  // the row that has the most wanted headers
  Words names; // of a workbook's visible sheets
} Sheet;

typedef struct {
  const Names *headers; // folded; see header_key
  const char *name;     // of a workbook's sheet; NULL for the first visible one
  bool is_name_a_wish;  // the first visible one will do if there is no such
  bool is_verbatim;     // cells keep their spaces, control characters and `-`
  Span place;           // of the name
} SheetQuery;

// Returns false if it reported an error. The places of the cells live as long as the diagnostics.
bool read_sheet(Arena *arena, const Source *source, const SheetQuery *query,
                Diagnostics *diagnostics, Sheet *sheet);

// Makes the header the first row.
void drop_titles(Sheet *sheet);

#endif
