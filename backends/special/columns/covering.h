// Column generation for a Packing. A pattern is a batch of some level, that is length, given as
// places for kinds of orders. One knapsack pass, shortest kinds first, prices every level.
#ifndef BACKENDS_SPECIAL_COLUMNS_COVERING_H
#define BACKENDS_SPECIAL_COLUMNS_COVERING_H

#include "backends/engine/packing.h"
#include "backends/special/columns/master.h"

#define WORTH_ADDING 1e-5
#define PENALTY_IN_BATCHES 50

enum { MOST_PRICED_LIMITS = 2, MOST_KINDS = 1000 };

// Orders that are alike. A kind's row in the master has its number.
typedef struct {
  int64_t size[MOST_PRICED_LIMITS];
  int level;
  int count;
} Kind;

typedef ARRAY(Kind) Kinds;

// Levels run from the longest down, and kinds go by level, then largest first.
typedef struct {
  int64_t limit[MOST_PRICED_LIMITS];
  Kinds kinds;
  ARRAY(int64_t) lengths; // by level
  bool counts_orders;     // a level is a number of orders, which the second limit counts
  int *kind_of;           // by rank
} Catalogue;

// With `ignoring_lengths`, there is one level, of length 1.
Catalogue catalogue_of(Arena *arena, const Packing *packing, bool ignoring_lengths);

static inline int level_of_rank(const Catalogue *catalogue, int rank) {
  return catalogue->kinds.items[catalogue->kind_of[rank]].level;
}

static inline int64_t length_step(const Catalogue *catalogue, int level) {
  const int64_t *lengths = catalogue->lengths.items;
  return lengths[level] - (level + 1 < catalogue->lengths.count ? lengths[level + 1] : 0);
}

#define MOST_PRICING_WORK 3e7

// The knapsack's steps for one round of pricing.
double pricing_work(const Catalogue *catalogue);

// The `time_share` of the methods that generate patterns.
double pattern_time_share(const Problem *problem, const Class *class);

typedef struct {
  int kind;
  int copies;
} Bundle;

typedef struct {
  const Catalogue *catalogue;
  Master master;
  double bound; // proved by the latest covering_solve, for the rows' present needs

  int cells;
  ARRAY(Bundle) bundles; // shortest first; together they make every number of copies that fits
  double *best;          // by cell
  bool *took;            // by bundle, then by cell
  Entry *pattern;
} Covering;

Covering covering_create(Arena *arena, Run *run, const Catalogue *catalogue, int counting_rows);

// Adds the batch as a pattern. Its orders are given by rank.
void covering_add_batch(Covering *covering, const int *ranks, int count);

// Generates patterns until none is worth adding or the bound passes `enough`. Returns false if it
// is cut short; the bound holds even then.
bool covering_solve(Covering *covering, double enough);

#endif
