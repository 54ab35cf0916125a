#include "backends/special/oven/due_covering.h"

#include <math.h>
#include <string.h>

#define WEIGHTLESS 1e-4
#define WORTH_A_ROW 0.02

enum { MOST_COUNTING_ROWS = 300, MOST_ROUNDS_OF_ROWS = 100, NO_ORDER = -1 };

static double length_at(const Tiers *tiers, int level) {
  return (double)tiers->catalogue->lengths.items[level];
}

static int size_at(const Tiers *tiers, int rank) {
  return (int)packed_size(tiers->packing, rank, 0);
}

static size_t cell_of(const Tiers *tiers, int tier, int level) {
  return (size_t)tier * tiers->levels + level;
}

// `pattern` holds the orders' entries, and gets the time row's as its last.
static void add_pattern(DueCovering *c, int tier, int level, int orders) {
  c->pattern[orders] = (Entry){c->tiers->count + tier, -length_at(c->tiers, level) / c->time_unit};
  master_add_column(&c->master, 0, level, c->pattern, orders + 1);
  LAST(c->master.columns).tier = tier;
}

// A time row says that a tier's batches fit into the time since the due date before, plus what is
// carried over from there. The lateness is what is carried into the first.
DueCovering due_covering_create(Arena *arena, Run *run, const Tiers *tiers) {
  int count = tiers->count;
  int most_rows = 2 * count + MOST_COUNTING_ROWS;
  size_t rooms = (size_t)tiers->packing->limit[0] + 1;
  double longest = fmax(1, length_at(tiers, 0));
  DueCovering c = {.tiers = tiers,
                   .master = master_create(arena, run, most_rows, tiers->levels, count,
                                           PENALTY_IN_BATCHES * longest),
                   .time_unit = longest / 3,
                   .counts = NEW(arena, double, cell_of(tiers, count, 0)),
                   .batch_of = NEW(arena, int, count),
                   .fixed_counts = NEW(arena, int, cell_of(tiers, count, 0)),
                   .fixed_length = NEW(arena, double, count),
                   .best = NEW(arena, double, rooms),
                   .took = NEW(arena, bool, count *rooms),
                   .pattern = NEW(arena, Entry, count + 1)};
  for (int row = 0; row < 2 * count; row++)
    master_add_row(&c.master, (MasterRow){.level = NO_LEVEL, .sign = 1});
  master_add_column(&c.master, c.time_unit, NO_LEVEL, &(Entry){count, 1}, 1);
  for (int row = count; row + 1 < 2 * count; row++)
    master_add_column(&c.master, 0, NO_LEVEL, (Entry[]){{row, -1}, {row + 1, 1}}, 2);
  for (int tier = 0; tier < count; tier++) {
    c.pattern[0] = (Entry){tier, 1};
    add_pattern(&c, tier, level_of_rank(tiers->catalogue, tiers->rank_of[tier]), 1);
  }
  due_covering_free_all(&c);
  return c;
}

static bool may_join(const DueCovering *c, int tier, int rank, int room) {
  return c->tiers->tier_of[rank] > tier && c->batch_of[rank] == NO_BATCH &&
         size_at(c->tiers, rank) <= room;
}

static void offer_to_knapsack(DueCovering *c, int rank, int room) {
  double worth = c->master.price[c->tiers->tier_of[rank]];
  int size = size_at(c->tiers, rank);
  bool *took = c->took + (size_t)rank * (room + 1);
  memset(took, 0, (size_t)(room + 1) * sizeof *took);
  for (int cell = room; worth > 0 && cell >= size; cell--) {
    double with = c->best[cell - size] + worth;
    took[cell] = with > c->best[cell];
    c->best[cell] = fmax(with, c->best[cell]);
  }
}

// The leader, its longest companion if it has one, and the best filling from the shorter orders.
static void add_best_pattern(DueCovering *c, int tier, int level, int companion, int room) {
  int orders = 0;
  c->pattern[orders++] = (Entry){tier, 1};
  for (int rank = companion, left = room; companion != NO_ORDER && rank < c->tiers->count; rank++) {
    if (rank == companion ||
        (may_join(c, tier, rank, room) && c->took[(size_t)rank * (room + 1) + left])) {
      c->pattern[orders++] = (Entry){c->tiers->tier_of[rank], 1};
      left -= size_at(c->tiers, rank);
    }
  }
  add_pattern(c, tier, level, orders);
}

// What a pattern of this tier and level is worth before any order but its leader is counted.
static double bare_worth(const DueCovering *c, int tier, int level) {
  const Master *m = &c->master;
  return m->price[tier] + master_level_price(m, tier, level) -
         m->price[c->tiers->count + tier] * length_at(c->tiers, level) / c->time_unit;
}

// Adds the tier's best pattern if it pays for itself, and returns its profit.
static double price_tier(DueCovering *c, int tier) {
  const Tiers *tiers = c->tiers;
  int leader = tiers->rank_of[tier];
  int room = (int)tiers->packing->limit[0] - size_at(tiers, leader);
  int companion = NO_ORDER;
  int best_level = level_of_rank(tiers->catalogue, leader);
  double profit = bare_worth(c, tier, best_level);
  memset(c->best, 0, (size_t)(room + 1) * sizeof *c->best);
  for (int rank = tiers->count - 1; rank >= 0; rank--) {
    if (!may_join(c, tier, rank, room))
      continue;
    int level = level_of_rank(tiers->catalogue, min_int(rank, leader));
    double worth = bare_worth(c, tier, level) + c->master.price[tiers->tier_of[rank]] +
                   c->best[room - size_at(tiers, rank)];
    if (worth > profit) {
      profit = worth;
      best_level = level;
      companion = rank;
    }
    offer_to_knapsack(c, rank, room);
  }
  if (profit > WORTH_ADDING)
    add_best_pattern(c, tier, best_level, companion, room);
  run_spend(c->master.run, (int64_t)(tiers->count - tier) * (room + 8) / 8);
  return fmax(0, profit);
}

// Returns the bound that the present prices prove. They prove one only if none is negative and
// those of time never rise. Each tier leads one batch at most, so each can undercut them only once.
static double price(void *covering) {
  DueCovering *c = covering;
  Master *m = &c->master;
  int count = c->tiers->count;
  for (int row = count; row < 2 * count; row++)
    m->price[row] = fmin(m->price[row], row == count ? c->time_unit : m->price[row - 1]);
  master_clamp_prices(m);
  double bound = master_value(m) - 1e-6;
  for (int row = 0; row < m->rows.count; row++)
    bound -= 1e-11 * m->price[row] * (fabs(m->rows.items[row].need) + count);
  for (int tier = 0; tier < count; tier++)
    if (c->batch_of[c->tiers->rank_of[tier]] == NO_BATCH)
      bound -= price_tier(c, tier);
  return bound;
}

static void set_needs(DueCovering *c, const Node *node) {
  const Tiers *tiers = c->tiers;
  MasterRow *rows = c->master.rows.items;
  for (int tier = 0; tier < tiers->count; tier++) {
    double time = tiers->allowance[tier] - (tier > 0 ? tiers->allowance[tier - 1] : 0);
    rows[tier].need = c->batch_of[tiers->rank_of[tier]] == NO_BATCH;
    rows[tiers->count + tier].need = (c->fixed_length[tier] - time) / c->time_unit;
  }
  for (MasterRow *row = rows + 2 * tiers->count; row < END_OF(c->master.rows); row++) {
    size_t cell = cell_of(tiers, row->tier, row->level);
    int need = row->sign > 0 ? tiers->fewest[cell] : -tiers->count;
    for (const Node *n = node; n->parent; n = n->parent)
      if (n->tier == row->tier && n->level == row->level && sign_of_side(n->side) == row->sign)
        need = max_int(need, row->sign * n->count);
    row->need = need - row->sign * c->fixed_counts[cell];
  }
}

static void count_batches(DueCovering *c) {
  const Master *m = &c->master;
  const Tiers *tiers = c->tiers;
  size_t cells = cell_of(tiers, tiers->count, 0);
  memset(c->counts, 0, cells * sizeof *c->counts);
  for (int i = 0; i < m->rows.count; i++) {
    const Column *column = &m->columns.items[m->basis[i]];
    for (int level = column->level; column->level != NO_LEVEL && level < tiers->levels; level++)
      c->counts[cell_of(tiers, column->tier, level)] += m->value[i];
  }
  for (size_t cell = (size_t)tiers->levels; cell < cells; cell++)
    c->counts[cell] += c->counts[cell - tiers->levels];
  for (size_t cell = 0; cell < cells; cell++)
    c->counts[cell] += c->fixed_counts[cell];
}

static bool require(DueCovering *c, int tier, int level, int sign) {
  return master_require_row(&c->master, (MasterRow){.level = level, .sign = sign, .tier = tier});
}

static bool add_branching_rows(DueCovering *c, const Node *node) {
  bool added = false;
  for (; node->parent; node = node->parent) {
    int sign = sign_of_side(node->side);
    if (sign * (node->count - c->counts[cell_of(c->tiers, node->tier, node->level)]) > WHOLE_WITHIN)
      added |= require(c, node->tier, node->level, sign);
  }
  return added;
}

// A count is required at the first level and tier that reach it, which implies it at the later
// ones.
static bool add_level_rows(DueCovering *c, int tier) {
  const Tiers *tiers = c->tiers;
  const int *fewest = tiers->fewest + cell_of(tiers, tier, 0);
  bool added = false;
  for (int level = 0; level < tiers->levels; level++) {
    if ((level > 0 && fewest[level] == fewest[level - 1]) ||
        fewest[level] - c->counts[cell_of(tiers, tier, level)] <= WORTH_A_ROW)
      continue;
    int first = tier;
    while (first > 0 && tiers->fewest[cell_of(tiers, first - 1, level)] == fewest[level])
      first--;
    added |= require(c, first, level, 1);
  }
  return added;
}

static bool add_broken_rows(DueCovering *c, const Node *node) {
  if (add_branching_rows(c, node))
    return true;
  bool added = false;
  for (int tier = 0; tier < c->tiers->count; tier++)
    if (tier_weight(c, tier) > 0)
      added |= add_level_rows(c, tier);
  return added;
}

bool due_covering_solve(DueCovering *c, const Node *node, double enough) {
  c->bound = -INFINITY;
  int rounds = 0;
  do {
    set_needs(c, node);
    if (!master_generate(&c->master, price, c, enough, &c->bound))
      return false;
    count_batches(c);
  } while (c->bound <= enough && ++rounds < MOST_ROUNDS_OF_ROWS && add_broken_rows(c, node));
  return true;
}

double tier_weight(const DueCovering *c, int tier) {
  const double *price = c->master.price + c->tiers->count;
  double weight = (price[tier] - (tier + 1 < c->tiers->count ? price[tier + 1] : 0)) / c->time_unit;
  return weight > WEIGHTLESS ? weight : 0;
}

static int *batch_of_entry(const DueCovering *c, const Column *pattern, int entry) {
  return &c->batch_of[c->tiers->rank_of[c->master.entries.items[pattern->first_entry + entry].row]];
}

bool due_covering_is_new(const DueCovering *c, const Column *column) {
  for (int e = 0; column->level != NO_LEVEL && e + 1 < column->entry_count; e++)
    if (*batch_of_entry(c, column, e) == NO_BATCH)
      return true;
  return false;
}

void due_covering_fix(DueCovering *c, const Column *pattern) {
  for (int e = 0; e + 1 < pattern->entry_count; e++)
    if (*batch_of_entry(c, pattern, e) == NO_BATCH)
      *batch_of_entry(c, pattern, e) = c->batch_count;
  c->batch_count++;
  c->fixed_length[pattern->tier] += length_at(c->tiers, pattern->level);
  for (int tier = pattern->tier; tier < c->tiers->count; tier++)
    for (int level = pattern->level; level < c->tiers->levels; level++)
      c->fixed_counts[cell_of(c->tiers, tier, level)]++;
}

void due_covering_free_all(DueCovering *c) {
  c->batch_count = 0;
  for (int i = 0; i < c->tiers->count; i++) {
    c->batch_of[i] = NO_BATCH;
    c->fixed_length[i] = 0;
  }
  memset(c->fixed_counts, 0, cell_of(c->tiers, c->tiers->count, 0) * sizeof *c->fixed_counts);
}
