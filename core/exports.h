// The model's params and the orders' columns as they were written, for a formulation of the user's.
#ifndef CORE_EXPORTS_H
#define CORE_EXPORTS_H

#include "base/names.h"
#include "core/problem.h"

// Each list is by the model's order.
typedef struct {
  const char *name;     // as MathProg can write it
  const char **texts;   // "" for a blank
  const char **numbers; // in plain digits; NULL for a cell that is none
  Span *places;
} ExportedColumn;

typedef struct {
  const char *name;
  const char *number;
} ExportedParam;

typedef struct Exports {
  ARRAY(ExportedColumn) columns;
  ARRAY(ExportedParam) params;
  Names titles; // of the model's orders, and their bare names
  IntArray order_of_title;
} Exports;

// Both take no exports for none, and return NULL if there is no such name.
const ExportedColumn *exported_column(const Exports *exports, const char *name);
const char *exported_param(const Exports *exports, const char *name);

// The model's order that one of a problem made from it stands for.
int exported_row(Arena *arena, const Problem *problem, int order);

#endif
