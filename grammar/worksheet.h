// Reads the cells of a workbook's sheet, given what the rest of the workbook says of them.
#ifndef GRAMMAR_WORKSHEET_H
#define GRAMMAR_WORKSHEET_H

#include "base/diagnostics.h"
#include "grammar/cell_format.h"
#include "grammar/package.h"

typedef struct {
  Arena *arena;
  Package package;
  ARRAY(Text) strings;
  ARRAY(CellFormat) formats; // by a cell's style
  bool counts_from_1904;
} Workbook;

// The text of a string's runs, without its phonetic guides. Zeroed, it is empty.
typedef struct {
  ARRAY(char) bytes;
  bool is_in_guide;
} RichText;

void rich_text_start(RichText *text, const char *element);
void rich_text_end(RichText *text, Arena *arena, const char *element, Text content);

// `source` names the file and the sheet, and gets the sheet's text. A fault is left in the package.
void read_worksheet(Workbook *workbook, const char *path, Source *source, Diagnostics *diagnostics,
                    Table *table);

#endif
