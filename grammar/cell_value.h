// Turns the number or date that a workbook's cell stores into text that the compiler reads.
#ifndef GRAMMAR_CELL_VALUE_H
#define GRAMMAR_CELL_VALUE_H

#include "grammar/cell_format.h"
#include "grammar/table.h"

typedef struct {
  Text text;
  CellKind kind;
} CellValue;

// `stored` is trimmed, and ends in a NUL. What is no number, or no ISO date or length, stays text.
CellValue value_of_number(Arena *arena, Text stored, CellFormat format, bool counts_from_1904);
CellValue value_of_iso(Arena *arena, Text stored, CellFormat format);

#endif
