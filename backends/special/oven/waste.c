#include "backends/special/oven/waste.h"

// `smallest` is the least size among the shorter orders.
static int64_t least_at(const Waste *waste, int level, int64_t wasted, int64_t smallest) {
  int64_t limit = waste->catalogue->limit[0];
  int64_t step = length_step(waste->catalogue, level);
  int64_t batches = ceil_div(waste->load[level] + wasted, limit);
  int64_t room = batches * limit - waste->load[level] - wasted;
  int64_t later = least_from(waste, level + 1, wasted);
  if (room < smallest)
    later = min64(later + step, least_from(waste, level + 1, wasted + room));
  return batches * step + later;
}

Waste waste_of(Arena *arena, const Catalogue *catalogue) {
  int levels = catalogue->lengths.count;
  int64_t limit = catalogue->limit[0];
  Waste waste = {catalogue, NEW(arena, int64_t, levels), NEW(arena, int64_t, levels * limit)};
  const Kind *kinds = catalogue->kinds.items;
  int64_t load = 0;
  for (int k = 0; k < catalogue->kinds.count; k++) {
    load += kinds[k].count * kinds[k].size[0];
    waste.load[kinds[k].level] = load;
  }
  int64_t smallest = limit;
  for (int level = levels - 1, k = catalogue->kinds.count - 1; level >= 0; level--) {
    for (; kinds[k].level > level; k--)
      smallest = min64(smallest, kinds[k].size[0]);
    for (int64_t wasted = 0; wasted < limit; wasted++)
      waste.least[level * limit + wasted] = least_at(&waste, level, wasted, smallest);
  }
  return waste;
}

// Counts the advanced load as waste for the first levels, and takes the best place to stop.
int64_t least_after_advances(const Waste *waste, int level, int64_t wasted, const int64_t *advanced,
                             int deepest) {
  int64_t beyond = 0;
  for (int l = level; l <= deepest; l++)
    beyond += advanced[l];
  int64_t least = least_from(waste, level, wasted);
  int64_t terms = 0;
  for (int l = level; l < deepest; l++) {
    beyond -= advanced[l];
    terms += length_step(waste->catalogue, l) *
             ceil_div(waste->load[l] + wasted + beyond, waste->catalogue->limit[0]);
    least = max64(least, terms + least_from(waste, l + 1, wasted));
  }
  return least;
}
