// A problem as the methods see it: with counts spelled out as single orders, if they are few.
#ifndef BACKENDS_ENGINE_JOBS_H
#define BACKENDS_ENGINE_JOBS_H

#include "core/class.h"
#include "core/schedule.h"

enum { MAX_SPELLED_OUT_JOBS = 200000 };

typedef struct {
  const Problem *model;
  Problem problem;
  Class class;
  const int *order_of; // by job; NULL if the problem is the model itself
} Jobs;

Jobs jobs_of(Arena *arena, const Problem *model);

// A schedule of a model like this one, as one of the jobs: with its copies dealt in the order of
// their starts. It is empty if it names something that the model lacks.
Schedule jobs_adopt(const Jobs *jobs, const Schedule *schedule);

// The same for a timed schedule of the model itself, which may hold too little or too much. The
// result is tidy; `origins`, unless NULL, gets the given batch that each of its own stands for.
Schedule jobs_deal(const Jobs *jobs, const Schedule *schedule, IntArray *origins);

// Rewrites a schedule of the jobs as one of the model.
void jobs_restore(const Jobs *jobs, Schedule *schedule);

#endif
