// Revises an earlier plan: settles what in it must stay, and solves the rest.
#ifndef BACKENDS_SOLVE_REPLAN_H
#define BACKENDS_SOLVE_REPLAN_H

#include "backends/solve/router.h"
#include "core/earlier.h"

typedef struct {
  const Schedule *schedule; // of the model: tidy and timed, but it may lack orders and break rules
  const bool *is_marked;    // by batch: the planner wants it to stay; may be NULL
  const bool *is_depleted;  // by batch: some of its orders have left the book; may be NULL
  int64_t now;
  int64_t frozen_until;
} Revision;

// Which of the batches that are only asked to stay are pinned.
typedef enum { PIN_ALL_SOUND, PIN_UNAFFECTED, PIN_NONE } Pinning;

typedef struct {
  Jobs jobs; // with the earlier plan, and without the rules that the facts have overtaken
  Earlier *earlier;
  ARRAY(const char *) warnings;
  const char *fault; // why the facts cannot be built on, or NULL
  bool is_trapped;   // a started order cannot keep its longest wait, so no plan exists
  int pins;          // besides the facts
} Groundwork;

// Why only a start can be taken from the earlier plan; NULL if all of it can be heeded.
const char *why_only_a_start(const Jobs *jobs);

// The caller frees `earlier->schedule`.
Groundwork lay_groundwork(Arena *arena, const Jobs *jobs, const Revision *revision,
                          Pinning pinning);

// As solve_jobs. The settings may give a start besides the earlier plan.
Result replan(Arena *arena, const Jobs *jobs, const Revision *revision, const Settings *settings);

// With this share of the time left, and of the effort.
Settings with_share(const Settings *settings, double share);

#endif
