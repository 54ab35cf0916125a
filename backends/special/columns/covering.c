#include "backends/special/columns/covering.h"

#include "base/names.h"
#include "base/sort.h"

#include <math.h>
#include <string.h>

enum { MOST_PATTERNS_A_ROUND = 40 };

static bool is_same_kind(const Kind *a, const Kind *b) {
  return a->level == b->level && a->size[0] == b->size[0] && a->size[1] == b->size[1];
}

Catalogue catalogue_of(Arena *arena, const Packing *packing, bool ignoring_lengths) {
  Catalogue catalogue = {.kind_of = NEW(arena, int, packing->count)};
  int *ranks = identity(arena, packing->count);
  int64_t *key = NEW(arena, int64_t, packing->count);
  for (int d = packing->limit_count - 1; d >= 0; d--) {
    catalogue.limit[d] = packing->limit[d];
    for (int rank = 0; rank < packing->count; rank++)
      key[rank] = packed_size(packing, rank, d);
    if (ignoring_lengths)
      sort_by_key(ranks, packing->count, key, DESCENDING);
  }
  for (int i = 0; i < packing->count; i++) {
    int64_t length = ignoring_lengths ? 1 : packing->length[ranks[i]];
    if (catalogue.lengths.count == 0 || length != LAST(catalogue.lengths))
      PUSH(arena, catalogue.lengths, length);
    Kind kind = {.level = catalogue.lengths.count - 1};
    for (int d = 0; d < packing->limit_count; d++)
      kind.size[d] = packed_size(packing, ranks[i], d);
    if (i == 0 || !is_same_kind(&LAST(catalogue.kinds), &kind))
      PUSH(arena, catalogue.kinds, kind);
    LAST(catalogue.kinds).count++;
    catalogue.kind_of[ranks[i]] = catalogue.kinds.count - 1;
  }
  return catalogue;
}

static int most_copies(const Catalogue *catalogue, const Kind *kind) {
  int64_t copies = kind->count;
  for (int d = 0; d < MOST_PRICED_LIMITS; d++)
    copies = kind->size[d] > 0 ? min64(copies, catalogue->limit[d] / kind->size[d]) : copies;
  return (int)copies;
}

double pricing_work(const Catalogue *catalogue) {
  double bundles = 0;
  for (int k = 0; k < catalogue->kinds.count; k++)
    bundles += 1 + ilogb(most_copies(catalogue, &catalogue->kinds.items[k]));
  return bundles * ((double)catalogue->limit[0] + 1) * ((double)catalogue->limit[1] + 1);
}

double pattern_time_share(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > 12 ? 0.98 : 0.1;
}

// A place for a kind may go to one that is no longer and no larger. Saying so outright keeps the
// prices in order, which saves most of the rounds. Only the nearest such kinds need a column.
static void add_substitutions(Covering *c, int k) {
  const Kind *kinds = c->catalogue->kinds.items;
  int64_t largest = -1;
  for (int other = k + 1; other < c->catalogue->kinds.count && largest < kinds[k].size[0];
       other++) {
    bool may_take =
        c->catalogue->limit[1] > 0 && !c->catalogue->counts_orders
            ? kinds[other].size[0] == kinds[k].size[0] && kinds[other].size[1] == kinds[k].size[1]
            : kinds[other].size[0] <= kinds[k].size[0] && kinds[other].size[0] > largest;
    if (!may_take)
      continue;
    largest = kinds[other].size[0];
    master_add_column(&c->master, 0, NO_LEVEL, (Entry[]){{k, -1}, {other, 1}}, 2);
  }
}

Covering covering_create(Arena *arena, Run *run, const Catalogue *catalogue, int counting_rows) {
  Kinds kinds = catalogue->kinds;
  Covering c = {.catalogue = catalogue,
                .master =
                    master_create(arena, run, kinds.count + counting_rows, catalogue->lengths.count,
                                  1, PENALTY_IN_BATCHES * (double)catalogue->lengths.items[0]),
                .cells = (int)((catalogue->limit[0] + 1) * (catalogue->limit[1] + 1))};
  for (int k = 0; k < kinds.count; k++)
    master_add_row(&c.master, (MasterRow){kinds.items[k].count, NO_LEVEL, .sign = 1});
  for (int k = kinds.count - 1; k >= 0; k--) {
    add_substitutions(&c, k);
    int left = most_copies(catalogue, &kinds.items[k]);
    int level = catalogue->counts_orders ? catalogue->lengths.count - left : kinds.items[k].level;
    master_add_column(&c.master, (double)catalogue->lengths.items[level], level, &(Entry){k, left},
                      1);
    for (int copies = 1; left > 0; left -= copies, copies *= 2)
      PUSH(arena, c.bundles, (Bundle){k, min_int(copies, left)});
  }
  c.best = NEW(arena, double, c.cells);
  c.took = NEW(arena, bool, (size_t)c.bundles.count *c.cells);
  c.pattern = NEW(arena, Entry, c.bundles.count);
  return c;
}

void covering_add_batch(Covering *c, const int *ranks, int count) {
  int level = c->catalogue->lengths.count - (c->catalogue->counts_orders ? count : 0);
  int entries = 0;
  for (int i = 0; i < count; i++) {
    int kind = c->catalogue->kind_of[ranks[i]];
    int at = 0;
    while (at < entries && c->pattern[at].row != kind)
      at++;
    c->pattern[at] = (Entry){kind, at < entries ? c->pattern[at].factor + 1 : 1};
    entries += at == entries;
    level = min_int(level, c->catalogue->kinds.items[kind].level);
  }
  master_add_column(&c->master, (double)c->catalogue->lengths.items[level], level, c->pattern,
                    entries);
}

static int cell_offset(const Covering *c, Bundle bundle) {
  const Kind *kind = &c->catalogue->kinds.items[bundle.kind];
  return bundle.copies * (int)(kind->size[1] * (c->catalogue->limit[0] + 1) + kind->size[0]);
}

static void offer_to_knapsack(Covering *c, int b) {
  Bundle bundle = c->bundles.items[b];
  const Kind *kind = &c->catalogue->kinds.items[bundle.kind];
  double worth = bundle.copies * c->master.price[bundle.kind];
  bool *took = c->took + (size_t)b * c->cells;
  double *best = c->best;
  int width = (int)c->catalogue->limit[0] + 1;
  int offset = cell_offset(c, bundle);
  memset(took, 0, (size_t)c->cells * sizeof *took);
  for (int line = (int)c->catalogue->limit[1]; worth > 0 && line >= bundle.copies * kind->size[1];
       line--) {
    for (int cell = line * width + width - 1,
             first = line * width + bundle.copies * (int)kind->size[0];
         cell >= first; cell--) {
      double with = best[cell - offset] + worth;
      took[cell] = with > best[cell];
      best[cell] = took[cell] ? with : best[cell];
    }
  }
}

// The best filling of `cell` from the bundles before `end`, after the `count` entries there are.
static void add_pattern(Covering *c, int level, int end, int cell, int count) {
  for (int b = end - 1; b >= 0; b--) {
    if (!c->took[(size_t)b * c->cells + cell])
      continue;
    c->pattern[count++] = (Entry){c->bundles.items[b].kind, c->bundles.items[b].copies};
    cell -= cell_offset(c, c->bundles.items[b]);
  }
  if (count > 0)
    master_add_column(&c->master, (double)c->catalogue->lengths.items[level], level, c->pattern,
                      count);
}

// Adds patterns that pay for themselves, each led by a different bundle. Returns by how many times
// the best pattern's worth exceeds its cost, for dividing the prices down to a valid set.
static double price_patterns(Covering *c) {
  const Master *m = &c->master;
  double ratio = 1;
  int stride = max_int(1, c->bundles.count / (4 * MOST_PATTERNS_A_ROUND));
  int next_added = random_below(&m->run->random, stride);
  int columns = m->columns.count;
  memset(c->best, 0, (size_t)c->cells * sizeof *c->best);
  for (int b = 0; b < c->bundles.count; b++) {
    Bundle bundle = c->bundles.items[b];
    int level = c->catalogue->kinds.items[bundle.kind].level;
    double length = (double)c->catalogue->lengths.items[level];
    int rest = c->cells - 1 - cell_offset(c, bundle);
    double worth =
        master_level_price(m, 0, level) + bundle.copies * m->price[bundle.kind] + c->best[rest];
    if (worth > length + WORTH_ADDING &&
        (b >= next_added || m->columns.count == columns || worth > 1.02 * ratio * length)) {
      c->pattern[0] = (Entry){bundle.kind, bundle.copies};
      add_pattern(c, level, b, rest, 1);
      next_added = b + stride;
    }
    ratio = fmax(ratio, worth / length);
    offer_to_knapsack(c, b);
  }
  return ratio;
}

// The same where levels are numbers of orders, with the best pattern of each.
static double price_lots(Covering *c) {
  const Catalogue *catalogue = c->catalogue;
  double ratio = 1;
  memset(c->best, 0, (size_t)c->cells * sizeof *c->best);
  for (int b = 0; b < c->bundles.count; b++)
    offer_to_knapsack(c, b);
  for (int level = 0; level < catalogue->lengths.count; level++) {
    int cell = c->cells - 1 - level * ((int)catalogue->limit[0] + 1);
    double length = (double)catalogue->lengths.items[level];
    double worth = master_level_price(&c->master, 0, level) + c->best[cell];
    if (worth > length + WORTH_ADDING)
      add_pattern(c, level, c->bundles.count, cell, 0);
    ratio = fmax(ratio, worth / length);
  }
  return ratio;
}

// Returns the bound that the present prices prove.
static double price(void *covering) {
  Covering *c = covering;
  Master *m = &c->master;
  master_clamp_prices(m);
  double ratio = c->catalogue->counts_orders ? price_lots(c) : price_patterns(c);
  double value = master_value(m);
  run_spend(m->run, (int64_t)c->bundles.count * c->cells / 8);
  return value / ratio - 1e-9 * fabs(value) - 1e-6;
}

bool covering_solve(Covering *c, double enough) {
  c->bound = -INFINITY;
  return master_generate(&c->master, price, c, enough, &c->bound);
}
