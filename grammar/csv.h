// Reads CSV as spreadsheets save it.
#ifndef GRAMMAR_CSV_H
#define GRAMMAR_CSV_H

#include "grammar/sheet.h"

// The separator is the one under which the most `wanted` headers appear. Returns false if it
// reported an error.
bool read_csv(Arena *arena, const Source *source, const Names *wanted, Diagnostics *diagnostics,
              Sheet *sheet);

#endif
