// How many batches must be at least as long as each level, from the bin packing of the orders that
// long.
#ifndef BACKENDS_SPECIAL_COLUMNS_LEVELS_H
#define BACKENDS_SPECIAL_COLUMNS_LEVELS_H

#include "backends/special/columns/covering.h"

// Returns the counts by tier, then by level. Those of a tier are for the orders of that tier or an
// earlier one. `tier_of` is by rank, or NULL for one tier. Takes half the turn at most.
int *fewest_batches(Arena *arena, Run *run, const Packing *packing, const Catalogue *catalogue,
                    const int *tier_of, int tiers);

// The total length of batches with these counts by level.
int64_t length_of_counts(const Catalogue *catalogue, const int *counts);

#endif
