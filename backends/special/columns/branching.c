#include "backends/special/columns/branching.h"

#include "backends/special/columns/nodes.h"
#include "backends/special/columns/places.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SURCHARGES = 12, MOST_REVISITS = 100, CHOICES_TRIED = 3 };

// Of one level in one dive. Two levels can push a fraction back and forth without end.
enum { MOST_ROUNDINGS = 2 };

typedef struct {
  int row;
  int beyond;
} Surcharge;

// A step of a dive: fixing the pattern or, if that has no entries, limiting the count of its level.
typedef struct {
  Column pattern;
  int side;
  int count;
  double merit;
} Branch;

typedef struct {
  Run *run;
  Arena *arena;
  const Tree *tree;
  const Packing *packing;
  const Catalogue *catalogue;
  Covering covering;
  int levels;
  int *range[2];   // by side, then by level: the counts allowed at the present node
  int *row[2];     // its counting row; 0 while it has not been needed
  double *counts;  // by level: the counts in the present solution
  int *surcharges; // by level: how many have a row
  ARRAY(Surcharge) surcharge_rows;
  Nodes open;

  // The dive.
  Places fixed;
  int *covered;     // by kind
  int *fixed_count; // by level
  double fixed_cost;
  ARRAY(Branch) choices;
  ARRAY(Entry) choice_entries;
  int *saved_range;
  int *roundings; // by level
} Search;

static void set_needs(Search *s) {
  MasterRow *rows = s->covering.master.rows.items;
  for (int k = 0; k < s->catalogue->kinds.count; k++)
    rows[k].need = s->catalogue->kinds.items[k].count - s->covered[k];
  for (int level = 0; level < s->levels; level++)
    for (int side = AT_LEAST; side <= AT_MOST; side++)
      if (s->row[side][level] > 0)
        rows[s->row[side][level]].need =
            rows[s->row[side][level]].sign * (s->range[side][level] - s->fixed_count[level]);
  for (const Surcharge *surcharge = s->surcharge_rows.items; surcharge < END_OF(s->surcharge_rows);
       surcharge++)
    rows[surcharge->row].need = s->fixed_count[rows[surcharge->row].level] - surcharge->beyond;
}

static void count_batches(Search *s) {
  const Master *m = &s->covering.master;
  for (int level = 0; level < s->levels; level++)
    s->counts[level] = 0;
  for (int i = 0; i < m->rows.count; i++)
    if (m->columns.items[m->basis[i]].level != NO_LEVEL)
      s->counts[m->columns.items[m->basis[i]].level] += m->value[i];
  for (int level = 1; level < s->levels; level++)
    s->counts[level] += s->counts[level - 1];
  for (int level = 0; level < s->levels; level++)
    s->counts[level] += s->fixed_count[level];
}

// Counting rows slow every pivot, so each is added only once a solution breaks it.
static bool add_broken_rows(Search *s) {
  bool added = false;
  for (int level = 0; level < s->levels; level++) {
    for (int side = AT_LEAST; side <= AT_MOST; side++) {
      int sign = sign_of_side(side);
      int neighbour = level - sign;
      bool is_implied = neighbour >= 0 && neighbour < s->levels &&
                        s->range[side][neighbour] == s->range[side][level];
      if (s->row[side][level] > 0 || is_implied ||
          sign * (s->range[side][level] - s->counts[level]) <= WHOLE_WITHIN)
        continue;
      s->row[side][level] =
          master_add_row(&s->covering.master, (MasterRow){.level = level, .sign = sign});
      added = true;
    }
  }
  return added;
}

static bool add_surcharge_rows(Search *s) {
  Master *m = &s->covering.master;
  int before = m->rows.count;
  for (int level = 0; s->tree->surcharged_from && level < s->levels; level++) {
    int beyond = s->tree->surcharged_from[level] + s->surcharges[level];
    if (s->counts[level] <= beyond + WHOLE_WITHIN || s->surcharges[level] == MOST_SURCHARGES)
      continue;
    s->surcharges[level]++;
    PUSH(
        s->arena, s->surcharge_rows,
        (Surcharge){master_add_row(m, (MasterRow){.level = level, .sign = -1, .fine = 1}), beyond});
  }
  return m->rows.count > before;
}

// Solves the present node, or the dive from it. Returns false if the turn is over.
static bool solve_here(Search *s, double enough, double *bound) {
  do {
    set_needs(s);
    bool solved = covering_solve(&s->covering, enough - s->fixed_cost);
    *bound = s->fixed_cost + s->covering.bound;
    if (!solved)
      return false;
    count_batches(s);
  } while (*bound <= enough && (add_surcharge_rows(s) || add_broken_rows(s)));
  return true;
}

// The level whose count is furthest from whole, by what that is worth; -1 if all are whole. For
// lots it is the last, whose count is the largest and so the dearest to round.
static int fractional_level(const Search *s) {
  int chosen = -1;
  double most = 0;
  for (int level = 0; level < s->levels; level++) {
    double off = fabs(s->counts[level] - round(s->counts[level]));
    double worth =
        s->catalogue->counts_orders ? level + 1 : off * (double)length_step(s->catalogue, level);
    if (off > WHOLE_WITHIN && worth > most) {
      most = worth;
      chosen = level;
    }
  }
  return chosen;
}

static void restrict_count(Search *s, int level, int side, int count) {
  for (; level >= 0 && level < s->levels; level += sign_of_side(side))
    s->range[side][level] = side == AT_LEAST ? max_int(s->range[side][level], count)
                                             : min_int(s->range[side][level], count);
}

static void go_to(Search *s, const Node *node) {
  s->fixed.places.count = s->fixed.batch_count = 0;
  s->fixed_cost = s->tree->offset;
  for (int k = 0; k < s->catalogue->kinds.count; k++)
    s->covered[k] = 0;
  for (int level = 0; level < s->levels; level++) {
    s->range[AT_LEAST][level] = s->tree->fewest[level];
    s->range[AT_MOST][level] = s->packing->count;
    s->fixed_count[level] = 0;
  }
  for (; node->parent; node = node->parent)
    restrict_count(s, node->level, node->side, node->count);
}

// With a sign of -1, takes back the pattern last fixed.
static void fix_pattern(Search *s, const Column *column, const Entry *entries, int sign) {
  for (int e = 0; e < column->entry_count; e++) {
    s->covered[entries[e].row] += sign * (int)entries[e].factor;
    for (int copy = 0; copy < (int)entries[e].factor; copy++) {
      if (sign > 0)
        PUSH(s->arena, s->fixed.places,
             (Place){s->fixed.batch_count, column->level, entries[e].row});
      else
        s->fixed.places.count--;
    }
  }
  s->fixed.batch_count += sign;
  s->fixed_cost += sign * (double)s->catalogue->lengths.items[column->level];
  for (int level = column->level; level < s->levels; level++)
    s->fixed_count[level] += sign;
}

// Fixes the patterns that are used whole, and lists the others in use. Returns how many it fixed.
static int fix_whole_patterns(Search *s, double noise) {
  const Master *m = &s->covering.master;
  int before = s->fixed.batch_count;
  s->choices.count = s->choice_entries.count = 0;
  for (int i = 0; i < m->rows.count; i++) {
    Column column = m->columns.items[m->basis[i]];
    const Entry *entries = m->entries.items + column.first_entry;
    if (column.level == NO_LEVEL || m->value[i] <= WHOLE_WITHIN)
      continue;
    for (int copy = 1; copy <= fmin(m->value[i] + WHOLE_WITHIN, s->packing->count); copy++)
      fix_pattern(s, &column, entries, 1);
    // The master may drop the column while other choices are tried.
    column.first_entry = s->choice_entries.count;
    for (int e = 0; e < column.entry_count; e++)
      PUSH(s->arena, s->choice_entries, entries[e]);
    PUSH(s->arena, s->choices,
         (Branch){.pattern = column, .merit = m->value[i] + noise * random_unit(&s->run->random)});
  }
  return s->fixed.batch_count - before;
}

static void list_roundings(Search *s, int level) {
  double count = s->counts[level];
  s->choices.count = 0;
  PUSH(s->arena, s->choices,
       (Branch){.pattern.level = level,
                .side = AT_LEAST,
                .count = (int)ceil(count),
                .merit = count - floor(count)});
  PUSH(s->arena, s->choices,
       (Branch){.pattern.level = level,
                .side = AT_MOST,
                .count = (int)floor(count),
                .merit = random_unit(&s->run->random) * (ceil(count) - count)});
}

// With a sign of -1, takes back the choice just made.
static void make_choice(Search *s, const Branch *choice, int sign) {
  size_t bytes = (size_t)s->levels * sizeof(int);
  if (choice->pattern.entry_count > 0) {
    fix_pattern(s, &choice->pattern, s->choice_entries.items + choice->pattern.first_entry, sign);
  } else if (sign > 0) {
    memcpy(s->saved_range, s->range[choice->side], bytes);
    restrict_count(s, choice->pattern.level, choice->side, choice->count);
  } else {
    memcpy(s->range[choice->side], s->saved_range, bytes);
  }
}

// The greatest value that would beat the best schedule.
static double worth_finding(const Search *s) {
  Wide best = run_upper(s->run) / s->tree->unit;
  return (double)(best - 1);
}

// `bound` holds for every schedule that would beat the best.
static void prove(const Search *s, double bound) {
  run_prove_bound(s->run, 0,
                  (Wide)ceil(fmax(0, fmin(bound, worth_finding(s) + 1))) * s->tree->unit);
}

static int compare_choices(const void *left, const void *right) {
  const Branch *a = left;
  const Branch *b = right;
  return (a->merit < b->merit) - (a->merit > b->merit);
}

// Takes the likeliest choice that leaves the bound where it is or, failing that, the one of the
// first few that raises it least.
static bool add_choice(Search *s, double enough, double *bound) {
  double harmless = fmin(ceil(*bound), enough);
  double least = INFINITY;
  int best = 0;
  int tried = min_int(s->choices.count, CHOICES_TRIED);
  qsort(s->choices.items, (size_t)s->choices.count, sizeof(Branch), compare_choices);
  for (int i = 0; i < tried; i++) {
    make_choice(s, &s->choices.items[i], 1);
    if (!solve_here(s, fmin(enough, least), bound))
      return false;
    if (*bound <= harmless || (i + 1 == tried && *bound < least))
      return true;
    best = *bound < least ? i : best;
    least = fmin(least, *bound);
    make_choice(s, &s->choices.items[i], -1);
  }
  make_choice(s, &s->choices.items[best], 1);
  return solve_here(s, enough, bound);
}

// Starts from the node just solved.
static void dive(Search *s, double bound, double noise) {
  double enough = worth_finding(s);
  memset(s->roundings, 0, (size_t)s->levels * sizeof *s->roundings);
  for (bool going = true; going && bound <= enough && s->fixed.batch_count <= s->packing->count;) {
    int level = fractional_level(s);
    if (level >= 0 && s->counts[level] > s->range[AT_LEAST][level] &&
        s->counts[level] < s->range[AT_MOST][level] && s->roundings[level] < MOST_ROUNDINGS) {
      s->roundings[level]++;
      list_roundings(s, level);
      going = add_choice(s, enough, &bound);
    } else if (fix_whole_patterns(s, noise) > 0) {
      going = solve_here(s, enough, &bound);
    } else {
      going = s->choices.count > 0 && add_choice(s, enough, &bound);
    }
  }
  TRACE(s->run, "a dive fixes %d batches and reaches %.2f", s->fixed.batch_count,
        bound * (double)s->tree->unit);
  offer_places(s->run, s->packing, s->catalogue, &s->fixed);
}

static void search_tree(Search *s) {
  Run *run = s->run;
  Nodes leaves = {0}; // whose counts are whole, yet no dive has reached their bound
  double leaf_bound = INFINITY;
  int revisits = 0;
  int64_t diving_steps = 0;
  int64_t first_step = run->steps;
  open_node(s->arena, &s->open, (Node){0});
  while (s->open.count + leaves.count > 0 && !run_is_over(run)) {
    bool is_revisit = s->open.count == 0;
    if (is_revisit && ++revisits > MOST_REVISITS)
      return;
    const Node *node =
        is_revisit ? leaves.items[random_below(&run->random, leaves.count)] : take_lowest(&s->open);
    double enough = worth_finding(s);
    prove(s, fmin(is_revisit ? INFINITY : node->bound, leaf_bound));
    if (node->bound > enough)
      continue;
    go_to(s, node);
    double bound = 0;
    bool solved = solve_here(s, enough, &bound);
    if (!node->parent)
      prove(s, bound);
    if (!solved)
      return;
    if (bound > enough)
      continue;
    int level = fractional_level(s);
    if (level >= 0 && !is_revisit) {
      open_node(s->arena, &s->open,
                (Node){node, level, AT_MOST, (int)floor(s->counts[level]), .bound = bound});
      open_node(s->arena, &s->open,
                (Node){node, level, AT_LEAST, (int)ceil(s->counts[level]), .bound = bound});
    } else if (!is_revisit) {
      PUSH(s->arena, leaves, node);
      leaf_bound = fmin(leaf_bound, bound);
    }
    if (level < 0 || diving_steps <= (first_step - run->steps) / 3) {
      diving_steps += run->steps;
      dive(s, bound, node->parent || is_revisit ? 0.3 : 0);
      diving_steps -= run->steps;
    }
  }
  if (s->open.count + leaves.count == 0)
    run_prove_best(run);
}

static void start_from_best(Search *s) {
  Schedule best;
  if (!run_copy_best(s->run, &best))
    return;
  int *ranks = NEW(s->arena, int, s->packing->count);
  for (const Batch *batch = best.batches.items; batch < END_OF(best.batches); batch++) {
    for (int i = 0; i < batch->item_count; i++)
      ranks[i] = s->packing->rank[batch_items(&best, batch)[i].order];
    covering_add_batch(&s->covering, ranks, batch->item_count);
  }
  schedule_free(&best);
}

static Search search_create(Arena *arena, Run *run, const Tree *tree) {
  int levels = tree->catalogue->lengths.count;
  Search s = {.run = run,
              .arena = arena,
              .tree = tree,
              .packing = tree->packing,
              .catalogue = tree->catalogue,
              .covering =
                  covering_create(arena, run, tree->catalogue,
                                  (tree->surcharged_from ? 2 + MOST_SURCHARGES : 2) * levels),
              .levels = levels,
              .range = {NEW(arena, int, levels), NEW(arena, int, levels)},
              .row = {NEW(arena, int, levels), NEW(arena, int, levels)},
              .counts = NEW(arena, double, levels),
              .roundings = NEW(arena, int, levels),
              .saved_range = NEW(arena, int, levels),
              .surcharges = NEW(arena, int, levels),
              .covered = NEW(arena, int, tree->catalogue->kinds.count),
              .fixed_count = NEW(arena, int, levels)};
  start_from_best(&s);
  return s;
}

bool count_at_root(Run *run, const Tree *tree, double *counts) {
  Arena arena = {0};
  Search s = search_create(&arena, run, tree);
  double bound = 0;
  go_to(&s, &(Node){0});
  bool solved = solve_here(&s, INFINITY, &bound);
  prove(&s, bound);
  for (int level = 0; level < s.levels; level++)
    counts[level] = s.counts[level];
  arena_free(&arena);
  return solved;
}

void branch_and_price(Run *run, const Tree *tree) {
  Arena arena = {0};
  Search s = search_create(&arena, run, tree);
  search_tree(&s);
  arena_free(&arena);
}
