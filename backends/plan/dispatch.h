#ifndef BACKENDS_PLAN_DISPATCH_H
#define BACKENDS_PLAN_DISPATCH_H

#include "backends/engine/run.h"

// Resources are not booked, but with counts too large to spell out nothing else would even try.
#define DISPATCHED_FEATURES \
  (ANY_FLOW | ANY_FORWARD_RULES | HAS_RESOURCES | HAS_PAST | HAS_CARRYOVERS)

typedef struct {
  double batch_wait;   // in batch lengths: how long a batch waits for more orders
  int64_t longest_run; // of a serial batch; 0 if it has no limit
} Filling;

// The waits that are worth a try: half a batch, none, and until the batch is full.
static const double BATCH_WAITS[] = {0.5, 0, 1e18};

// Builds a schedule in waves, each of the operations that the one before has made available. The
// first order left in the sequence goes to the unit that ends it soonest, and later ones fill the
// batch if they arrive within that wait. The schedule may be in breach; it is empty
// if it would have too many batches to list.
Schedule dispatch_orders(const Problem *problem, const Class *class, const int *sequence,
                         Filling filling);

#endif
