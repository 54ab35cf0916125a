// Branch and price for one machine's maximum lateness. It depends only on how many batches are up
// to each tier and level, so the search branches on those counts, and dives for schedules.
#include "backends/engine/method.h"
#include "backends/special/columns/levels.h"
#include "backends/special/oven/due_covering.h"
#include "base/sort.h"

#include <math.h>
#include <stdlib.h>

#define FRACTIONAL_BEYOND 0.01
#define DIVING_NOISE 0.2

enum { MOST_ORDERS = 300, BRANCHES_TRIED = 4, STEPS_PER_DIVING_STEP = 10 };

typedef struct {
  int tier;
  int level;
  double count;
  double merit;
} Branch;

typedef struct {
  Run *run;
  Arena *arena;
  const Tiers *tiers;
  DueCovering covering;
  ARRAY(Branch) branches;
  Nodes open;
  double leaf_bound; // of the nodes whose counts are whole, yet no dive has reached their bound
  double *lateness;  // by tier, in the present solution
  int64_t first_step;
  int64_t diving_steps;
} Search;

// The greatest lateness, from the origin, that would beat the best schedule.
static double worth_finding(const Search *s) {
  return (double)(run_upper(s->run) - 1 - s->tiers->origin);
}

// `bound` holds for every schedule that would beat the best.
static void prove(const Search *s, double bound) {
  run_prove_bound(s->run, 0,
                  s->tiers->origin + (Wide)ceil(fmax(0, fmin(bound, worth_finding(s) + 1))));
}

static int last_weighty_tier(const Search *s) {
  int tier = s->tiers->count - 1;
  while (tier > 0 && tier_weight(&s->covering, tier) == 0)
    tier--;
  return tier;
}

// Fixes the whole patterns among those that the bound rests on. Failing that, it fixes the one most
// used of them, or else the most urgent of the others. Returns false if none is left.
static bool fix_patterns(Search *s) {
  DueCovering *c = &s->covering;
  const Master *m = &c->master;
  int last_tier = last_weighty_tier(s);
  int before = c->batch_count;
  const Column *likeliest = NULL;
  double most = -INFINITY;
  for (int i = 0; i < m->rows.count; i++) {
    const Column *column = &m->columns.items[m->basis[i]];
    if (m->value[i] <= WHOLE_WITHIN || !due_covering_is_new(c, column))
      continue;
    if (column->tier <= last_tier && m->value[i] > 1 - WHOLE_WITHIN)
      due_covering_fix(c, column);
    double merit = m->value[i] + DIVING_NOISE * random_unit(&s->run->random) -
                   (column->tier > last_tier ? column->tier + 1 : 0);
    if (merit > most) {
      most = merit;
      likeliest = column;
    }
  }
  if (likeliest && c->batch_count == before)
    due_covering_fix(c, likeliest);
  return likeliest != NULL;
}

// Starts from the node just solved.
static void dive(Search *s, const Node *node) {
  DueCovering *c = &s->covering;
  s->diving_steps += s->run->steps;
  for (bool going = true; going && c->bound <= worth_finding(s);)
    going = fix_patterns(s) && due_covering_solve(c, node, worth_finding(s));
  bool is_complete = true;
  for (int rank = 0; rank < s->tiers->count; rank++)
    is_complete &= c->batch_of[rank] != NO_BATCH;
  if (is_complete)
    offer_packed_in_turn(s->run, s->tiers->packing, c->batch_of, s->tiers->tier_of);
  due_covering_free_all(c);
  s->diving_steps -= s->run->steps;
}

// Levels in a row with the same fractional count give one branch, which halves their lengths' span.
static void list_tier_branches(Search *s, int tier, double weight) {
  const int64_t *lengths = s->tiers->catalogue->lengths.items;
  const double *counts = s->covering.counts + (size_t)tier * s->tiers->levels;
  for (int first = 0, last = 0; first < s->tiers->levels; first = ++last) {
    while (last + 1 < s->tiers->levels && fabs(counts[last + 1] - counts[first]) < 1e-4)
      last++;
    int64_t span = lengths[first] - lengths[last] + length_step(s->tiers->catalogue, last);
    int middle = first;
    while (middle < last && 2 * (lengths[first] - lengths[middle + 1]) < span)
      middle++;
    double off = fabs(counts[middle] - round(counts[middle]));
    if (off > FRACTIONAL_BEYOND)
      PUSH(s->arena, s->branches,
           (Branch){tier, middle, counts[middle], sqrt(weight) * off * (double)span});
  }
}

static int compare_branches(const void *left, const void *right) {
  const Branch *a = left;
  const Branch *b = right;
  return (a->merit < b->merit) - (a->merit > b->merit);
}

// A tier with no weight in the bound gets a little, the more the nearer it is to being the latest.
static void list_branches(Search *s) {
  const Tiers *tiers = s->tiers;
  double latest = -INFINITY;
  for (int tier = 0; tier < tiers->count; tier++) {
    s->lateness[tier] = -tiers->allowance[tier];
    for (int level = 0; level < tiers->levels; level++)
      s->lateness[tier] += s->covering.counts[(size_t)tier * tiers->levels + level] *
                           (double)length_step(tiers->catalogue, level);
    latest = fmax(latest, s->lateness[tier]);
  }
  s->branches.count = 0;
  for (int tier = 0; tier < tiers->count; tier++) {
    double slack = (latest - s->lateness[tier]) / s->covering.time_unit;
    list_tier_branches(s, tier, tier_weight(&s->covering, tier) + 0.01 / pow(1 + 3 * slack, 3));
  }
  if (s->branches.count > 0)
    qsort(s->branches.items, (size_t)s->branches.count, sizeof(Branch), compare_branches);
}

// Solves both sides of the first few branches, and opens the pair that gains most. Returns false if
// it is cut short.
static bool branch(Search *s, const Node *node, double bound) {
  double enough = worth_finding(s);
  double hair = s->covering.time_unit / 600;
  Node best[2] = {0};
  double most = -1;
  for (int i = 0; i < min_int(s->branches.count, BRANCHES_TRIED) && most < INFINITY; i++) {
    const Branch *tried = &s->branches.items[i];
    Node children[2];
    double gain = 1;
    for (int side = AT_LEAST; side <= AT_MOST; side++) {
      int count = (int)floor(tried->count) + (side == AT_LEAST);
      children[side] = (Node){node, tried->level, side, count, bound, tried->tier};
      if (!due_covering_solve(&s->covering, &children[side], enough))
        return false;
      children[side].bound = fmax(bound, s->covering.bound);
      gain *= children[side].bound > enough ? INFINITY : children[side].bound - bound + hair;
    }
    if (gain > most) {
      most = gain;
      best[AT_LEAST] = children[AT_LEAST];
      best[AT_MOST] = children[AT_MOST];
    }
  }
  open_node(s->arena, &s->open, best[AT_LEAST]);
  open_node(s->arena, &s->open, best[AT_MOST]);
  return true;
}

// Returns false if it is cut short.
static bool visit(Search *s, const Node *node) {
  bool solved = due_covering_solve(&s->covering, node, worth_finding(s));
  double bound = fmax(node->bound, s->covering.bound);
  if (!node->parent)
    prove(s, bound);
  if (!solved || bound > worth_finding(s))
    return solved;
  list_branches(s);
  bool is_leaf = s->branches.count == 0;
  if (is_leaf || s->diving_steps <= (s->first_step - s->run->steps) / STEPS_PER_DIVING_STEP)
    dive(s, node);
  if (is_leaf)
    s->leaf_bound = fmin(s->leaf_bound, bound);
  return is_leaf || bound > worth_finding(s) || branch(s, node, bound);
}

static void search_tree(Search *s) {
  open_node(s->arena, &s->open, (Node){0});
  while (s->open.count > 0) {
    const Node *node = take_lowest(&s->open);
    prove(s, fmin(node->bound, s->leaf_bound));
    if (run_is_over(s->run) || (node->bound <= worth_finding(s) && !visit(s, node)))
      return;
  }
  prove(s, s->leaf_bound);
}

// Also proves the bound that the fewest batches give. The origin lies a batch below that bound, so
// that the relaxation has room to show which tiers matter.
static Tiers tiers_of(Arena *arena, Run *run, const Packing *packing, const Catalogue *catalogue) {
  int count = packing->count;
  int64_t *due = NEW(arena, int64_t, count);
  int64_t all_lengths = 0;
  for (int rank = 0; rank < count; rank++) {
    due[rank] = run->problem->orders[packing->order[rank]].due;
    all_lengths += packing->length[rank];
  }
  const int *rank_of = sorted_by_key(arena, count, due, ASCENDING);
  int *tier_of = NEW(arena, int, count);
  for (int tier = 0; tier < count; tier++)
    tier_of[rank_of[tier]] = tier;
  const int *fewest = fewest_batches(arena, run, packing, catalogue, tier_of, count);
  int levels = catalogue->lengths.count;
  int64_t bound = INT64_MIN;
  for (int tier = 0; tier < count; tier++)
    bound = max64(bound,
                  length_of_counts(catalogue, fewest + (size_t)tier * levels) - due[rank_of[tier]]);
  run_prove_bound(run, 0, run->class->goal == GOAL_MAX_TARDINESS ? max64(0, bound) : bound);
  int64_t origin = bound - packing->length[0];
  double *allowance = NEW(arena, double, count);
  for (int tier = 0; tier < count; tier++)
    allowance[tier] = (double)min64(due[rank_of[tier]] + origin, all_lengths);
  return (Tiers){packing, catalogue, count, levels, rank_of, tier_of, fewest, origin, allowance};
}

static void search_due_patterns(Run *run) {
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  Catalogue catalogue = catalogue_of(&arena, &packing, false);
  Tiers tiers = tiers_of(&arena, run, &packing, &catalogue);
  Search s = {.run = run,
              .arena = &arena,
              .tiers = &tiers,
              .covering = due_covering_create(&arena, run, &tiers),
              .leaf_bound = INFINITY,
              .lateness = NEW(&arena, double, tiers.count),
              .first_step = run->steps};
  search_tree(&s);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  double orders = problem->order_count;
  if (orders > MOST_ORDERS || problem->horizon > INT32_MAX)
    return "there are more than 300 orders, or their times have too many digits";
  return orders * orders * (double)class->limits[0].items[0].limit > MOST_PRICING_WORK
             ? "the capacity has too many digits"
             : NULL;
}

const Method DUE_PATTERNS = {
    .name = "due-patterns",
    .summary = "column generation by due date, with branching and diving",
    .role = ROLE_PROVER,
    .scope = {.features = HAS_COUNT_LIMIT | HAS_SIZES | HAS_LONGEST_TIME,
              .goals = LATENESS_MAXIMA,
              .needs = HAS_COUNT_LIMIT | HAS_SIZES,
              .lacking = "the machine has no capacity that matters",
              .declines = declines},
    .solve = search_due_patterns,
    .time_share = pattern_time_share,
};
