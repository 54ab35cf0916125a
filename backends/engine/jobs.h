// A problem as the methods see it: what is left of the model, with counts spelled out as single
// orders if they are few.
#ifndef BACKENDS_ENGINE_JOBS_H
#define BACKENDS_ENGINE_JOBS_H

#include "backends/engine/remainder.h"
#include "core/class.h"
#include "core/earlier.h"

enum { MAX_SPELLED_OUT_JOBS = 200000 };

typedef struct {
  const Problem *model;
  const Remainder *remainder; // NULL if the model needs none
  Problem problem;
  Class class;
  const int *order_of; // by job: the order of the remainder or model; NULL if it is that itself
} Jobs;

Jobs jobs_of(Arena *arena, const Problem *model);

// Derives and classifies the problem anew, after a change to a copy of the jobs.
void jobs_refresh(Arena *arena, Jobs *jobs);

// The problem before its counts are spelled out.
static inline const Problem *unspelled(const Jobs *jobs) {
  return jobs->remainder ? &jobs->remainder->problem : jobs->model;
}

// The problem's objective that stands for the model's first. Begun waits come before it.
static inline int first_stated_objective(const Jobs *jobs) {
  return jobs->problem.begun_waits.count > 0;
}

// Gives the problem an earlier plan: the timed schedule of the model, dealt to the jobs. Nothing in
// it is pinned but the bypasses. The caller classifies the problem anew.
Earlier *jobs_recall(Arena *arena, Jobs *jobs, const Schedule *schedule);

// A schedule of a model like this one, as one of the jobs. It is empty if it holds anything but
// what the model has left to do.
Schedule jobs_adopt(const Jobs *jobs, const Schedule *schedule);

// The same for a timed schedule of the model itself, which may hold too little or too much. Copies
// go on in the order of their arrival. The result is tidy.
Schedule jobs_deal(const Jobs *jobs, const Schedule *schedule);

// The model's unit that one of the problem's stands for.
Seat jobs_origin(const Jobs *jobs, int machine, int unit);

// Rewrites a schedule of the jobs as one of the model, with the past put back.
void jobs_restore(const Jobs *jobs, Schedule *schedule);

// For these functions and for dealing.c.
static inline int job_source(const Jobs *jobs, int job) {
  return jobs->order_of ? jobs->order_of[job] : job;
}

static inline int job_order(const Jobs *jobs, int job) {
  int source = job_source(jobs, job);
  return jobs->remainder ? jobs->remainder->order_of[source] : source;
}

static inline int job_steps_cut(const Jobs *jobs, int job) {
  return jobs->remainder ? jobs->remainder->steps_cut[job_source(jobs, job)] : 0;
}

#endif
