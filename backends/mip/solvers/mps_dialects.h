// Finds what in a free MPS file the solvers read differently.
#ifndef BACKENDS_MIP_SOLVERS_MPS_DIALECTS_H
#define BACKENDS_MIP_SOLVERS_MPS_DIALECTS_H

#include "base/text.h"

// Each text is a column's name, and is empty if there is no such column.
typedef struct {
  bool maximises;         // which lp_solve overlooks if it stands on the line of OBJSENSE
  Text unbounded_integer; // has no entry under BOUNDS, so most solvers take it for a binary
  Text negative_upper;    // has no lower bound, so that CBC takes it for minus infinity
} MpsDialects;

MpsDialects find_mps_dialects(Arena *arena, Text text);

#endif
