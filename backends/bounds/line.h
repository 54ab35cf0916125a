// Bounds for a line that need no search, from each of its stages alone.
#ifndef BACKENDS_BOUNDS_LINE_H
#define BACKENDS_BOUNDS_LINE_H

#include "backends/bounds/stage.h"
#include "backends/engine/run.h"

typedef struct {
  Run *run;
  Arena *arena;
  const Problem *problem;
  const RelaxedStage *stages;
  int64_t *earliest;
} LineRelaxation;

LineRelaxation relax_line(Arena *arena, Run *run);

// For one of the classic goals.
Wide line_bound(const LineRelaxation *line, const GoalTerm *term);

bool line_misses_deadlines(const LineRelaxation *line);

#endif
