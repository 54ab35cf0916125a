// Branch and price over a Covering.
//
// The objective depends only on how many batches are of each level or an earlier one, so the search
// branches on those counts. Where they are all whole it dives: it fixes one pattern after another
// to get a schedule.
#ifndef BACKENDS_SPECIAL_COLUMNS_BRANCHING_H
#define BACKENDS_SPECIAL_COLUMNS_BRANCHING_H

#include "backends/special/columns/covering.h"

enum { MOST_LEVELS = 600 };

// The objective is `unit` times the sum of the patterns' lengths, the offset and the surcharges.
typedef struct {
  const Packing *packing;
  const Catalogue *catalogue;
  const int *fewest; // by level: the count that every schedule reaches
  int64_t unit;
  double offset;

  // By level, or NULL: a count pays 1 for each batch beyond this, 1 more beyond the next number,
  // and so on.
  const int *surcharged_from;
} Tree;

// Solves the root alone, and fills in its counts by level. Returns false if it is cut short.
bool count_at_root(Run *run, const Tree *tree, double *counts);

void branch_and_price(Run *run, const Tree *tree);

#endif
