// What a workbook's number formats show a number as: a date, a time, or a number.
#ifndef GRAMMAR_CELL_FORMAT_H
#define GRAMMAR_CELL_FORMAT_H

#include <stdbool.h>

typedef enum {
  SHOWS_NUMBER,
  SHOWS_DATE,
  SHOWS_DATE_AND_TIME,
  SHOWS_TIME,         // h:mm or d h:mm, which suit a length as well as a moment
  SHOWS_ELAPSED_TIME, // [h]:mm
  SHOWS_DATE_OR_TIME  // days alone, or a format that depends on the spreadsheet's language
} Display;

typedef struct {
  Display display;
  bool splits_seconds;
  int least_digits; // of a format such as 00000, which keeps leading zeros
} CellFormat;

CellFormat built_in_format(int number);
CellFormat format_of_code(const char *code);

#endif
