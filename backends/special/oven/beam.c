// Beam search for one machine's makespan, batch by batch from the longest.
//
// Some best schedule leads each batch with the longest order left, leaves no room for another
// order, and takes the orders of each size longest first. So a state is how many of each size are
// placed. The beam widens from pass to pass, and the best state that a pass drops gives a bound.
#include "backends/engine/method.h"
#include "backends/special/oven/waste.h"
#include "base/sort.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Small enough that the excess mostly just settles ties between bounds.
#define EXCESS_WEIGHT 0.01

enum {
  MOST_ORDERS = 20000,
  MOST_TABLE_CELLS = 2000000,
  MOST_FILLINGS = 30000,
  MEMORY_BYTES = 120 * 1000 * 1000,
  WIDENING = 3,
  NO_LINK = -1
};

// The orders of one size, longest first.
typedef struct {
  int64_t size;
  IntArray ranks;
  uint64_t key;
} Pile;

// An order's batch, in a chain that states with a common past share.
typedef struct {
  int previous;
  uint16_t rank;
  uint16_t batch;
} Link;

typedef struct {
  int64_t length; // of the batches so far
  int64_t wasted;
  int64_t bound;
  double excess; // of `length` over the fair shares of the placed orders
  uint64_t hash;
  int origin;        // the parent's place in its layer and, once this state is kept, its last link
  uint16_t placed[]; // by pile
} State;

typedef struct {
  char *states;
  int count;
} Layer;

typedef struct {
  Run *run;
  const Packing *packing;
  const Catalogue *catalogue;
  Waste waste;
  ARRAY(Pile) piles; // largest first
  int *level_of;     // by rank
  double *share_of;  // by rank
  size_t state_bytes;

  // The pass.
  Arena arena;
  int width;
  int batches;
  Layer parents;
  Layer children;
  int *slots; // a hash table of the children's places plus one
  uint64_t slot_mask;
  ARRAY(Link) links;
  int64_t upper;
  double worst_kept;
  int64_t least_dropped;

  // The child being filled.
  State *child;
  int level;
  int64_t *advanced; // by level: the placed load
  int fillings;
} Search;

static State *state_at(const Search *s, Layer layer, int index) {
  return (State *)(void *)(layer.states + (size_t)index * s->state_bytes);
}

static int *slot_of(const Search *s, const State *state) {
  size_t bytes = (size_t)s->piles.count * sizeof *state->placed;
  for (uint64_t at = state->hash;; at++) {
    int *slot = &s->slots[at & s->slot_mask];
    if (*slot == 0 ||
        memcmp(state_at(s, s->children, *slot - 1)->placed, state->placed, bytes) == 0)
      return slot;
  }
}

static double rating(const State *state, int64_t bound) {
  return (double)bound + EXCESS_WEIGHT * state->excess;
}

static int compare_states(const void *left, const void *right) {
  const State *a = left;
  const State *b = right;
  double difference = rating(a, a->bound) - rating(b, b->bound);
  if (difference != 0)
    return difference < 0 ? -1 : 1;
  return (a->hash > b->hash) - (a->hash < b->hash);
}

static void index_children(Search *s) {
  memset(s->slots, 0, (s->slot_mask + 1) * sizeof *s->slots);
  for (int i = 0; i < s->children.count; i++)
    *slot_of(s, state_at(s, s->children, i)) = i + 1;
}

static void keep_best_children(Search *s) {
  if (s->children.count <= s->width)
    return;
  qsort(s->children.states, (size_t)s->children.count, s->state_bytes, compare_states);
  for (int i = s->width; i < s->children.count; i++)
    s->least_dropped = min64(s->least_dropped, state_at(s, s->children, i)->bound);
  const State *worst = state_at(s, s->children, s->width - 1);
  s->worst_kept = rating(worst, worst->bound);
  s->children.count = s->width;
  run_spend(s->run, 40 * (int64_t)s->width);
}

static int deepest_level(const Search *s, const State *state) {
  int deepest = 0;
  for (int p = 0; p < s->piles.count; p++)
    if (state->placed[p] > 0)
      deepest = max_int(deepest, s->level_of[s->piles.items[p].ranks.items[state->placed[p] - 1]]);
  return deepest;
}

// Returns false, and notes what that costs the proof, if the child is of no use with this bound.
static bool is_wanted(Search *s, int64_t bound) {
  if (rating(s->child, bound) > s->worst_kept) {
    s->least_dropped = min64(s->least_dropped, bound);
    return false;
  }
  return bound < s->upper;
}

static void add_child(Search *s, int64_t room) {
  State *child = s->child;
  int64_t wasted = child->wasted + room;
  int64_t settled = child->length - s->batches * s->catalogue->lengths.items[s->level];
  if (!is_wanted(s, settled + least_from(&s->waste, s->level, wasted)))
    return;
  int deepest = deepest_level(s, child);
  int64_t bound = max64(child->bound, settled + least_after_advances(&s->waste, s->level, wasted,
                                                                     s->advanced, deepest));
  run_spend(s->run, s->piles.count / 4 + deepest - s->level);
  if (!is_wanted(s, bound))
    return;
  int *slot = slot_of(s, child);
  if (*slot > 0 && state_at(s, s->children, *slot - 1)->length <= child->length)
    return;
  *slot = *slot > 0 ? *slot : ++s->children.count;
  State *kept = memcpy(state_at(s, s->children, *slot - 1), child, s->state_bytes);
  kept->wasted = wasted;
  kept->bound = bound;
  if (s->children.count == 2 * s->width) {
    keep_best_children(s);
    index_children(s);
  }
}

// With a sign of -1, puts back the order last taken from the pile.
static void take(Search *s, int p, int sign) {
  const Pile *pile = &s->piles.items[p];
  int rank = pile->ranks.items[s->child->placed[p] - (sign < 0)];
  s->child->placed[p] = (uint16_t)(s->child->placed[p] + sign);
  s->child->hash += (uint64_t)sign * pile->key;
  s->child->excess -= sign * s->share_of[rank];
  s->advanced[s->level_of[rank]] += sign * pile->size;
}

static bool is_empty(const Search *s, const State *state, int p) {
  return state->placed[p] == s->piles.items[p].ranks.count;
}

// Tries every way to fill the room from the piles `first` and after.
static void fill(Search *s, int first, int64_t room) {
  int last = s->piles.count - 1;
  while (last >= 0 && is_empty(s, s->child, last))
    last--;
  if (last < 0 || s->piles.items[last].size > room) {
    add_child(s, room);
    return;
  }
  for (int p = first; p <= last && s->fillings < MOST_FILLINGS; p++) {
    if (s->piles.items[p].size > room || is_empty(s, s->child, p))
      continue;
    s->fillings++;
    take(s, p, 1);
    fill(s, p, room - s->piles.items[p].size);
    take(s, p, -1);
  }
}

// The pile with the longest order left, or -1.
static int leading_pile(const Search *s, const State *state) {
  int leader = -1;
  for (int p = 0, first = s->packing->count; p < s->piles.count; p++) {
    if (!is_empty(s, state, p) && s->piles.items[p].ranks.items[state->placed[p]] < first) {
      first = s->piles.items[p].ranks.items[state->placed[p]];
      leader = p;
    }
  }
  return leader;
}

static void offer_state(Search *s, const State *state) {
  int *batch_of = NEW(&s->arena, int, s->packing->count);
  for (int link = state->origin; link != NO_LINK; link = s->links.items[link].previous)
    batch_of[s->links.items[link].rank] = s->links.items[link].batch;
  offer_packed(s->run, s->packing, batch_of);
  s->upper = min64(s->upper, state->length);
}

static void note_advances(Search *s, const State *state) {
  memset(s->advanced, 0, (size_t)s->catalogue->lengths.count * sizeof *s->advanced);
  for (int p = 0; p < s->piles.count; p++) {
    const int *ranks = s->piles.items[p].ranks.items;
    for (int i = state->placed[p] - 1; i >= 0 && s->level_of[ranks[i]] > s->level; i--)
      s->advanced[s->level_of[ranks[i]]] += s->piles.items[p].size;
  }
}

// Returns false if the batch has too many fillings, or the turn is over.
static bool expand(Search *s, int index) {
  const State *parent = state_at(s, s->parents, index);
  if (parent->bound >= s->upper)
    return true;
  int leader = leading_pile(s, parent);
  if (leader < 0) {
    offer_state(s, parent);
    return true;
  }
  s->level = s->level_of[s->piles.items[leader].ranks.items[parent->placed[leader]]];
  note_advances(s, parent);
  memcpy(s->child, parent, s->state_bytes);
  s->child->origin = index;
  s->child->length += s->catalogue->lengths.items[s->level];
  s->child->excess += (double)s->catalogue->lengths.items[s->level];
  s->fillings = 0;
  take(s, leader, 1);
  fill(s, 0, s->catalogue->limit[0] - s->piles.items[leader].size);
  return run_spend(s->run, 2 * s->fillings + s->piles.count) && s->fillings < MOST_FILLINGS;
}

static void link_to_parent(Search *s, State *child) {
  const State *parent = state_at(s, s->parents, child->origin);
  child->origin = parent->origin;
  for (int p = 0; p < s->piles.count; p++) {
    for (int i = parent->placed[p]; i < child->placed[p]; i++) {
      PUSH(&s->arena, s->links,
           (Link){child->origin, (uint16_t)s->piles.items[p].ranks.items[i],
                  (uint16_t)(s->batches - 1)});
      child->origin = s->links.count - 1;
    }
  }
}

static bool add_batch(Search *s) {
  s->batches++;
  s->upper = (int64_t)min_wide(run_upper(s->run), s->upper);
  s->worst_kept = INFINITY;
  s->children.count = 0;
  index_children(s);
  for (int i = 0; i < s->parents.count; i++)
    if (!expand(s, i))
      return false;
  keep_best_children(s);
  for (int i = 0; i < s->children.count; i++)
    link_to_parent(s, state_at(s, s->children, i));
  SWAP(Layer, s->parents, s->children);
  return true;
}

// Returns false if it is cut short. It works on a copy of the search, so each pass starts afresh.
static bool run_pass(Search s, int width) {
  s.width = width;
  for (s.slot_mask = 1; s.slot_mask < 4 * (uint64_t)width;)
    s.slot_mask = 2 * s.slot_mask + 1;
  s.slots = NEW(&s.arena, int, s.slot_mask + 1);
  s.parents = (Layer){arena_alloc(&s.arena, 2 * (size_t)width, s.state_bytes), 1};
  s.children = (Layer){arena_alloc(&s.arena, 2 * (size_t)width, s.state_bytes), 0};
  s.upper = s.least_dropped = INT64_MAX;
  state_at(&s, s.parents, 0)->origin = NO_LINK;
  bool going = true;
  while (going && s.parents.count > 0)
    going = add_batch(&s);
  if (going)
    run_prove_bound(s.run, 0, min64(s.upper, s.least_dropped));
  arena_free(&s.arena);
  return going;
}

static void make_piles(Arena *arena, Search *s) {
  const int64_t *size = s->packing->size;
  const int *ranks = sorted_by_key(arena, s->packing->count, size, DESCENDING);
  for (int i = 0; i < s->packing->count; i++) {
    if (i == 0 || size[ranks[i]] != LAST(s->piles).size)
      PUSH(arena, s->piles, (Pile){.size = size[ranks[i]], .key = random_bits(&s->run->random)});
    PUSH(arena, LAST(s->piles).ranks, ranks[i]);
  }
}

// An order's fair share is its part of a full batch of its own length. The orders of a kind are
// spread over their level's step, so that the piles shrink evenly.
static void share_out(Arena *arena, Search *s) {
  const Catalogue *catalogue = s->catalogue;
  s->level_of = NEW(arena, int, s->packing->count);
  s->share_of = NEW(arena, double, s->packing->count);
  int rank = 0;
  for (const Kind *kind = catalogue->kinds.items; kind < END_OF(catalogue->kinds); kind++) {
    for (int copy = 0; copy < kind->count; copy++, rank++) {
      double length = (double)catalogue->lengths.items[kind->level] -
                      (double)length_step(catalogue, kind->level) * (copy + 0.5) / kind->count;
      s->level_of[rank] = kind->level;
      s->share_of[rank] = length * (double)kind->size[0] / (double)catalogue->limit[0];
    }
  }
}

static void search_beam(Run *run) {
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  Catalogue catalogue = catalogue_of(&arena, &packing, false);
  Search s = {.run = run,
              .packing = &packing,
              .catalogue = &catalogue,
              .waste = waste_of(&arena, &catalogue),
              .advanced = NEW(&arena, int64_t, catalogue.lengths.count)};
  make_piles(&arena, &s);
  share_out(&arena, &s);
  s.state_bytes = sizeof(State) + ((size_t)s.piles.count * sizeof(uint16_t) + 7) / 8 * 8;
  s.child = arena_alloc(&arena, 1, s.state_bytes);
  run_prove_bound(run, 0, least_from(&s.waste, 0, 0));
  size_t widest = MEMORY_BYTES / (4 * s.state_bytes + (size_t)packing.count * sizeof(Link));
  for (int width = 1; (size_t)width <= widest && !run_is_over(run); width *= WIDENING)
    if (!run_pass(s, width))
      break;
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if (class->limits[0].count > 1)
    return "the machine has more than one capacity";
  if (problem->order_count > MOST_ORDERS || problem->horizon > INT32_MAX)
    return "there are more than 20,000 orders, or their times have too many digits";
  Arena scratch = {0};
  int levels = packing_of(&scratch, problem, class).levels;
  arena_free(&scratch);
  return class->limits[0].items[0].limit > MOST_TABLE_CELLS / levels
             ? "the capacity has too many digits"
             : NULL;
}

// The bound knows only loads. It is weak where orders are too large to share a batch, and with one
// length it adds nothing to their sum.
static double time_share(const Problem *problem, const Class *class) {
  if (class->goal == GOAL_BATCHES || !(class->features & HAS_LONGEST_TIME))
    return 0;
  const Limit *limit = class->limits[0].items;
  int large = 0;
  for (int order = 0; order < problem->order_count; order++)
    large += limit_size(limit, order) > limit->limit / 2;
  return large <= problem->order_count / 10 ? 0.3 : 0;
}

const Method BEAM = {
    .name = "beam",
    .summary = "beam search over the sizes left, bounded by the room that must be wasted",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES,
              .declines = declines},
    .solve = search_beam,
    .time_share = time_share,
};
