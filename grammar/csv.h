// Reads CSV as spreadsheets save it.
#ifndef GRAMMAR_CSV_H
#define GRAMMAR_CSV_H

#include "base/diagnostics.h"
#include "base/names.h"
#include "grammar/table.h"

typedef struct {
  Table table; // from the header on, without empty rows; cells are trimmed and `-` is blank
  char separator;
} Sheet;

// The separator and the header row are those under which the most `wanted` headers (folded, see
// text_fold) appear. Returns false if it reported an error.
bool read_sheet(Arena *arena, const Source *source, const Names *wanted, Diagnostics *diagnostics,
                Sheet *sheet);

// The key under which a header is looked up: folded, with each run of white space as one blank.
Text header_key(Arena *arena, Text header);

#endif
