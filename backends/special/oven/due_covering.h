// Column generation for the maximum lateness of a Packing with one limit.
//
// An order's tier is its place by due date. A batch has the tier of its most urgent order, its
// leader, and some best schedule runs the batches by tier. So the lateness is at least the length
// of the batches up to any tier, less that tier's due date.
#ifndef BACKENDS_SPECIAL_OVEN_DUE_COVERING_H
#define BACKENDS_SPECIAL_OVEN_DUE_COVERING_H

#include "backends/special/columns/covering.h"
#include "backends/special/columns/nodes.h"

enum { NO_BATCH = -1 };

// Lateness is measured from `origin`, which keeps it small enough for a double.
typedef struct {
  const Packing *packing;
  const Catalogue *catalogue;
  int count;
  int levels;
  const int *rank_of; // by tier
  const int *tier_of; // by rank
  const int *fewest;  // by tier, then by level: the count that every schedule reaches
  int64_t origin;
  const double *allowance; // by tier: the length that is late by just the origin
} Tiers;

// The master has a row for each tier's order, then one for each tier's time, then counting rows.
typedef struct {
  const Tiers *tiers;
  Master master;
  double time_unit; // of the time rows
  double bound;     // proved by the latest due_covering_solve
  double *counts;   // by tier, then by level: batches up to both in the present solution

  // The patterns that a dive has fixed.
  int *batch_of; // by rank
  int batch_count;
  int *fixed_counts;    // as `counts`
  double *fixed_length; // by tier

  double *best; // the knapsack's, by room
  bool *took;   // by rank, then by room
  Entry *pattern;
} DueCovering;

DueCovering due_covering_create(Arena *arena, Run *run, const Tiers *tiers);

// Solves the node, or stops once the bound passes `enough`. Returns false if it is cut short.
bool due_covering_solve(DueCovering *covering, const Node *node, double enough);

// How much the tier's due date weighs in the bound. The weights add up to 1 at most.
double tier_weight(const DueCovering *covering, int tier);

// Whether the master's column is a pattern with an order that no fixed pattern has.
bool due_covering_is_new(const DueCovering *covering, const Column *column);
void due_covering_fix(DueCovering *covering, const Column *pattern);
void due_covering_free_all(DueCovering *covering);

#endif
