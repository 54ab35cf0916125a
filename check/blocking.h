// How long blocking units stay taken, read from a finished schedule.
#ifndef CHECK_BLOCKING_H
#define CHECK_BLOCKING_H

#include "core/past.h"

// Both are by batch, and NULL if no machine blocks.
typedef struct {
  int64_t *freed;     // when its last order has left; no sooner than its end
  int64_t *unblocked; // when the orders before it had left its unit; UNTIMED if none was there
} Blockages;

// The schedule must be tidy.
Blockages blockages_of(Arena *arena, const Problem *problem, const Schedule *schedule);

static inline int64_t time_freed(Blockages blockages, const Schedule *schedule,
                                 const Batch *batch) {
  return blockages.freed ? blockages.freed[batch - schedule->batches.items] : batch->end;
}

// From when the changeover before the batch counts.
int64_t unit_free_before(Blockages blockages, const Problem *problem, const Schedule *schedule,
                         const Batch *batch);

#endif
