// A bound on the makespan of a Packing with one capacity, from the room that must go to waste.
//
// The makespan is the sum, over the levels, of the step down to the next length times the number of
// batches at least that long. Those batches hold all orders that long, and perhaps shorter ones.
// Room that is too small for any shorter order is lost for good, unless a further batch is opened.
#ifndef BACKENDS_SPECIAL_OVEN_WASTE_H
#define BACKENDS_SPECIAL_OVEN_WASTE_H

#include "backends/special/columns/covering.h"

typedef struct {
  const Catalogue *catalogue;
  int64_t *load;  // by level: of the orders at least that long
  int64_t *least; // by level, then by the waste modulo the capacity
} Waste;

Waste waste_of(Arena *arena, const Catalogue *catalogue);

// A bound on the terms from `level` on, if the batches that long leave `wasted` or more unused.
static inline int64_t least_from(const Waste *waste, int level, int64_t wasted) {
  const Catalogue *catalogue = waste->catalogue;
  int64_t limit = catalogue->limit[0];
  if (level == catalogue->lengths.count)
    return 0;
  return wasted / limit * catalogue->lengths.items[level] +
         waste->least[level * limit + wasted % limit];
}

// A bound on all terms from `level` on, where the earlier batches also hold some of those orders:
// `advanced[l]` of the load of level l, and none after the level `deepest`.
int64_t least_after_advances(const Waste *waste, int level, int64_t wasted, const int64_t *advanced,
                             int deepest);

#endif
