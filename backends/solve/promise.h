// When new orders can be complete, and what it would cost the others to hurry one.
#ifndef BACKENDS_SOLVE_PROMISE_H
#define BACKENDS_SOLVE_PROMISE_H

#include "backends/solve/conflict.h"
#include "backends/solve/replan.h"

// An order that a rush makes later. Times are completions.
typedef struct {
  int order;
  int64_t from;
  int64_t to;
} Delay;

// Orders are the first of their entries.
typedef struct {
  int order;
  int64_t promised; // with nothing else later, and all the other promises kept
  int64_t rushed;   // the same as `promised` if no sooner date was found
  bool is_rush_tried;
  ARRAY(Delay) delays;
} Promise;

typedef struct {
  ARRAY(Promise) items;
  Result result;     // of the plan that keeps all promises; the caller frees its schedule
  Culprits conflict; // if there is no such plan
  bool is_replanned; // the past has overtaken the earlier plan, so a replan stands in for it
} Promises;

// `last_ends` is by entry, and UNTIMED for the new ones: those that the earlier plan lacks.
Promises make_promises(Arena *arena, const Problem *model, const Revision *revision,
                       const int64_t *last_ends, const Settings *settings);

#endif
