// The plan that a solve revises: what of it is still to run, and what of that must stay.
#ifndef CORE_EARLIER_H
#define CORE_EARLIER_H

#include "core/schedule.h"

typedef enum {
  BATCH_FREE,
  BATCH_BROKEN, // free too, and breaks a rule where it is
  BATCH_PINNED, // stays as it is
} Standing;

typedef struct Earlier {
  Schedule schedule;   // tidy and timed; it may lack operations
  Standing *standing;  // by batch
  const int *batch_of; // by operation, or -1
  bool has_pins;
} Earlier;

// NULL if the earlier plan lacks the operation.
static inline const Batch *earlier_batch(const Problem *problem, int operation) {
  const Earlier *earlier = problem->earlier;
  int b = earlier ? earlier->batch_of[operation] : -1;
  return b < 0 ? NULL : &earlier->schedule.batches.items[b];
}

static inline Standing standing_of(const Problem *problem, int operation) {
  const Earlier *earlier = problem->earlier;
  int b = earlier ? earlier->batch_of[operation] : -1;
  return b < 0 ? BATCH_FREE : earlier->standing[b];
}

static inline bool must_stay(const Problem *problem, int operation) {
  return standing_of(problem, operation) == BATCH_PINNED;
}

// Whether it counts among the `changes` if it runs there and then.
static inline bool is_change(const Problem *problem, int operation, int machine, int unit,
                             int64_t start) {
  const Batch *was = earlier_batch(problem, operation);
  return was && (was->start != start || was->machine != machine || was->unit != unit);
}

#endif
