#ifndef BACKENDS_PLAN_DISPATCH_H
#define BACKENDS_PLAN_DISPATCH_H

#include "backends/engine/run.h"

// Builds a schedule for any model. The first order left in the sequence goes to the unit that ends
// it soonest, and later ones fill the batch if they arrive within `patience` batch lengths.
// The schedule may miss deadlines; it is empty if it would have too many batches to list.
Schedule dispatch_orders(const Problem *problem, const Class *class, const int *sequence,
                         double patience);

#endif
