// What a workbook allows in a cell's text and in a sheet's name.
#ifndef REPORT_WORKBOOK_TEXT_H
#define REPORT_WORKBOOK_TEXT_H

#include "base/names.h"

// The text as a cell stores it, cut short if it does not fit.
const char *stored_text(Arena *arena, const char *text);
bool fits_in_cell(const char *text);

// A valid name like the wanted one, which is not among the taken ones and then joins them.
const char *take_sheet_name(Arena *arena, Names *taken, const char *wanted);

#endif
