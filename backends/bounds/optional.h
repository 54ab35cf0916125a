// Where orders may be left out, the goals are bounded by the orders that must stay, plus the least
// that each of the others adds: its fee, or what it would cost by itself.
#ifndef BACKENDS_BOUNDS_OPTIONAL_H
#define BACKENDS_BOUNDS_OPTIONAL_H

#include "backends/bounds/operations.h"

// Only the orders that must stay. It has no changeovers, which another order could shorten.
Problem compulsory_part(Arena *arena, const Problem *problem);

// `relaxed` is of the whole problem, as is the measure.
Wide least_for_optional_orders(const Problem *problem, const RelaxedOrders *relaxed,
                               const Objective *measure);

#endif
