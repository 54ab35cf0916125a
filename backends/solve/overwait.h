// Settles by how much the longest waits that have begun must be passed, before any goal is pursued.
// They are then rules like any other, so that every method and formulation applies as usual.
#ifndef BACKENDS_SOLVE_OVERWAIT_H
#define BACKENDS_SOLVE_OVERWAIT_H

#include "backends/solve/router.h"

typedef struct {
  Jobs jobs;     // in which each wait is as long as `first` needs it to be
  Result first;  // of the search for the least overwait; the caller frees its schedule
  bool is_whole; // the jobs have every schedule with the least overwait, so their proofs hold
} EnforcedWaits;

// Each wait is as long as its order alone needs. That gives the class with no search.
Jobs with_least_overwait(Arena *arena, const Jobs *jobs);

// The jobs must have begun waits. Nothing follows if the first result has no schedule.
EnforcedWaits settle_overwait(Arena *arena, const Jobs *jobs, const Settings *settings);

// Leaves a result for the enforced jobs with only what is proved of the model.
void limit_claims(const EnforcedWaits *enforced, Result *result);

#endif
