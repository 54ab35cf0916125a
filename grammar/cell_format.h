// What a workbook's number formats make of a number: a date, a length of time, or a number.
#ifndef GRAMMAR_CELL_FORMAT_H
#define GRAMMAR_CELL_FORMAT_H

#include "grammar/table.h"

typedef struct {
  bool shows_date;
  bool shows_time;
  int least_digits; // of a format such as 00000, which keeps leading zeros
} CellFormat;

CellFormat built_in_format(int number);
CellFormat format_of_code(const char *code);

// The stored number as text that the compiler reads. `*kind` says whether it is still a number.
Digits formatted_number(const char *stored, CellFormat format, bool counts_from_1904,
                        CellKind *kind);

#endif
