#include "backends/mip/formulations/candidates.h"

enum { MOST_CANDIDATES = 100000 };

typedef struct {
  Arena *arena;
  const Problem *problem;
  Limits limits;
  int64_t *room; // by limit
  Candidates found;
} Listing;

static bool has_room(const Listing *listing, int order) {
  for (int i = 0; i < listing->limits.count; i++)
    if (limit_size(&listing->limits.items[i], order) > listing->room[i])
      return false;
  return true;
}

static void load(const Listing *listing, int order, int copies) {
  for (int i = 0; i < listing->limits.count; i++)
    listing->room[i] -= copies * limit_size(&listing->limits.items[i], order);
}

// Lists the batches that add later orders to this one, whose last order is `last`.
static void extend(Listing *listing, uint64_t batch, int last) {
  const Machine *machine = listing->problem->machines;
  for (int order = last + 1; order < listing->problem->order_count; order++) {
    bool is_kin = last < 0 || order_group(machine, order) == order_group(machine, last);
    if (!is_kin || !has_room(listing, order))
      continue;
    listing->found.is_whole = listing->found.batches.count < MOST_CANDIDATES;
    if (!listing->found.is_whole)
      return;
    uint64_t larger = batch | UINT64_C(1) << order;
    PUSH(listing->arena, listing->found.batches, larger);
    load(listing, order, 1);
    extend(listing, larger, order);
    load(listing, order, -1);
  }
}

Candidates list_candidates(Arena *arena, const Problem *problem, const Class *class) {
  Limits limits = class->limits[0];
  Listing listing = {arena, problem, limits, .room = NEW(arena, int64_t, limits.count)};
  for (int i = 0; i < limits.count; i++)
    listing.room[i] = limits.items[i].limit;
  if (problem->order_count <= MOST_CANDIDATE_ORDERS)
    extend(&listing, 0, -1);
  return listing.found;
}
