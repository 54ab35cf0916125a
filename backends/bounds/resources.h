// A bound from each resource alone: the claims that lie between two times need room for their area.
#ifndef BACKENDS_BOUNDS_RESOURCES_H
#define BACKENDS_BOUNDS_RESOURCES_H

#include "backends/bounds/operations.h"

// No schedule has less as its greatest completion less target. `target` is by order, and NEVER for
// one that does not count.
Wide resource_lateness(const Problem *problem, const Class *class, const RelaxedOrders *relaxed,
                       const int64_t *target);

#endif
