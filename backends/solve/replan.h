// Solves what is left of a model, with regard to an earlier plan and to the waits that have begun.
#ifndef BACKENDS_SOLVE_REPLAN_H
#define BACKENDS_SOLVE_REPLAN_H

#include "backends/solve/router.h"

// What an earlier plan holds besides the past.
typedef struct {
  const Schedule *schedule; // of the model: tidy and timed, but it may lack orders and break rules
  const bool *is_marked;    // by batch: the planner wants it to stay; may be NULL
  int64_t frozen_until;
} Revision;

// As solve_jobs. `revision` may be NULL, and the settings may give a start besides its plan.
Result replan(Arena *arena, const Jobs *jobs, const Revision *revision, const Settings *settings);

#endif
