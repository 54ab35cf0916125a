// Finds where an order goes in a blocked shop: a gap on a unit for each step, such that no units
// wait for each other for good, and the longest path through the order is short.
#ifndef BACKENDS_SPECIAL_JOBSHOP_BERTHS_H
#define BACKENDS_SPECIAL_JOBSHOP_BERTHS_H

#include "backends/special/jobshop/blocked_shop.h"
#include "base/random.h"

// A step's start in some gap, and the longest path through the order so far.
typedef struct {
  Ticks start;
  Ticks path;
  int64_t search; // that set it
} Arrival;

typedef struct {
  BlockedShop *shop;
  Ticks *least_rest; // by task: the order's work from it on
  Arrival *arrivals; // by step, and then by the task after the gap
  Random
      *oversights; // if it is set, a few gaps are passed over, so that the best is not the only way
  int64_t searches;
  int order;
  Ticks to_beat;
  Berth *trial; // by step
  Berth *best;
} BerthFinder;

BerthFinder berth_finder_create(Arena *arena, BlockedShop *shop);

// The paths must be measured. Returns NULL if it finds no path through the order below `to_beat`.
const Berth *find_berths(BerthFinder *finder, int order, Ticks to_beat);

#endif
