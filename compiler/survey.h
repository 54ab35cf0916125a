// Describes a table that no model reads yet, so that a form can write one.
#ifndef COMPILER_SURVEY_H
#define COMPILER_SURVEY_H

#include "base/diagnostics.h"

typedef enum { HOLDS_NOTHING, HOLDS_NUMBERS, HOLDS_LENGTHS, HOLDS_DATES, HOLDS_TEXT } CellContent;

typedef struct {
  const char *name;
  Words first; // cells
  CellContent content;
  int blanks;
  int distinct;
  int64_t least; // in millionths, or for dates in seconds since 1970, as is the next
  int64_t most;
  const char *order_role;    // what it is likely to be in an order book; may be NULL
  const char *progress_role; // and in a progress table
  const char *unit;          // of time, if its header names one; otherwise NULL
} SurveyedColumn;

typedef struct {
  Words sheets;
  const char *sheet; // NULL in a CSV file
  int row_count;
  ARRAY(SurveyedColumn) columns;
  bool has_doubtful_dates; // they read with the day first, and with the month first
  bool is_plan;            // that we wrote
} TableSurvey;

// Without the name of a sheet, it takes the one with the most cells. Returns false after an error.
bool survey_table(const Source *source, const char *sheet, Diagnostics *diagnostics,
                  TableSurvey *survey);

// survey_roles.c. Fills in the roles and units.
void guess_roles(Arena *arena, TableSurvey *survey);

// Whether the column is likely to name an order's customer.
bool names_customers(Arena *arena, const char *header);

#endif
