// Reads CSV as spreadsheets save it.
#ifndef GRAMMAR_CSV_H
#define GRAMMAR_CSV_H

#include "grammar/sheet.h"

// The separator is the one under which most of the query's headers appear. Returns false if it
// reported an error.
bool read_csv(Arena *arena, const Source *source, const SheetQuery *query, Diagnostics *diagnostics,
              Sheet *sheet);

#endif
