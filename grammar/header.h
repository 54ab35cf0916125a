// Finds a table's header among the titles above it.
#ifndef GRAMMAR_HEADER_H
#define GRAMMAR_HEADER_H

#include "base/names.h"
#include "grammar/table.h"

enum { ROWS_SEARCHED_FOR_HEADER = 50 };

typedef struct {
  int row;
  int known; // headers that are wanted
  int filled;
  bool has_orders; // the next row looks like one
} HeaderGuess;

HeaderGuess guess_header(const Table *table, const Names *wanted);
bool is_likelier_header(HeaderGuess guess, HeaderGuess best);

// The key under which a header is looked up: folded, with each run of white space as one blank.
Text header_key(Arena *arena, Text header);

// Makes one row of a header whose cells are merged over several, and returns that row. A column
// takes the name that is wanted, whichever row has it.
int join_header_rows(Arena *arena, Table *table, int header, const Names *wanted);

#endif
