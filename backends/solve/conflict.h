// Why no schedule exists: a few orders and lines of the model that cannot all hold.
#ifndef BACKENDS_SOLVE_CONFLICT_H
#define BACKENDS_SOLVE_CONFLICT_H

#include "backends/engine/jobs.h"

typedef struct {
  Span place;
  const char *words;
} Culprit;

typedef ARRAY(Culprit) Culprits;

// The jobs must be infeasible. Whatever is left out has been proved not to matter; if time runs
// out first, more is listed than is needed.
Culprits find_conflict(Arena *arena, const Jobs *jobs, double deadline);

#endif
