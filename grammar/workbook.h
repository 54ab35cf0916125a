// Reads one sheet of an xlsx workbook.
#ifndef GRAMMAR_WORKBOOK_H
#define GRAMMAR_WORKBOOK_H

#include "grammar/sheet.h"

// Returns false if it reported an error.
bool read_workbook(Arena *arena, const Source *source, const SheetQuery *query,
                   Diagnostics *diagnostics, Sheet *sheet);

#endif
