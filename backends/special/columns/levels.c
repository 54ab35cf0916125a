#include "backends/special/columns/levels.h"

#include <math.h>

typedef struct {
  const Packing *packing;
  const Catalogue *catalogue;
  const int *tier_of;
  Catalogue sizes;
  Covering covering;
  bool going; // once it is not, counts just carry over from earlier levels and tiers
} Counter;

// `earlier` has the counts of the tier before, or is `counts` itself.
static void count_tier(Counter *c, int tier, const int *earlier, int *counts) {
  MasterRow *rows = c->covering.master.rows.items;
  for (int k = 0; k < c->covering.master.rows.count; k++)
    rows[k].need = 0;
  bool has_grown = false; // since the tier before
  for (int level = 0, rank = 0, count = 0; level < c->catalogue->lengths.count; level++) {
    bool has_orders = false;
    for (; rank < c->packing->count && level_of_rank(c->catalogue, rank) == level; rank++) {
      int own_tier = c->tier_of ? c->tier_of[rank] : 0;
      has_orders |= own_tier <= tier;
      has_grown |= own_tier == tier;
      if (c->going && own_tier <= tier)
        rows[c->sizes.kind_of[rank]].need++;
    }
    if (c->going && has_orders && has_grown) {
      c->going = covering_solve(&c->covering, INFINITY);
      count = (int)fmax(count, ceil(c->covering.bound));
    }
    counts[level] = count = max_int(max_int(count, has_orders), earlier[level]);
  }
}

int *fewest_batches(Arena *arena, Run *run, const Packing *packing, const Catalogue *catalogue,
                    const int *tier_of, int tiers) {
  Arena scratch = {0};
  size_t levels = (size_t)catalogue->lengths.count;
  int *fewest = NEW(arena, int, tiers *levels);
  double until = run->until;
  run->until = seconds_now() + (until - seconds_now()) / 2;
  Counter c = {packing, catalogue, tier_of, .sizes = catalogue_of(&scratch, packing, true)};
  c.going = c.sizes.kinds.count <= MOST_KINDS;
  if (c.going)
    c.covering = covering_create(&scratch, run, &c.sizes, 0);
  for (int tier = 0; tier < tiers; tier++)
    count_tier(&c, tier, fewest + max_int(0, tier - 1) * levels, fewest + tier * levels);
  run->until = until;
  arena_free(&scratch);
  return fewest;
}

int64_t length_of_counts(const Catalogue *catalogue, const int *counts) {
  int64_t length = 0;
  for (int level = 0; level < catalogue->lengths.count; level++)
    length += counts[level] * length_step(catalogue, level);
  return length;
}
