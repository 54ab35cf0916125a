// The linear program behind column generation: cover every kind of order with patterns.
//
// A search re-solves it thousands of times after small changes. lp_solve takes milliseconds to
// restart each time, so this is a simplex method of its own over a dense inverse, which needs a few
// pivots. No result rests on its accuracy: bounds are recomputed from its prices.
#ifndef BACKENDS_PACKING_MASTER_H
#define BACKENDS_PACKING_MASTER_H

#include "backends/run.h"

enum { NO_LEVEL = -1 };

typedef struct {
  int row;
  double factor;
} Entry;

typedef struct {
  double cost;
  int level; // a pattern's; NO_LEVEL for other columns
  int first_entry;
  int entry_count;
  int basis_row; // -1 outside the basis
} Column;

// Every row says "at least". A counting row adds `sign` for each pattern of its level or an earlier
// one.
typedef struct {
  double need;
  int level; // NO_LEVEL for the row of a kind
  int sign;
  double fine; // for each unit by which it falls short; 0 if it may not
} MasterRow;

typedef struct {
  Arena *arena;
  Run *run;
  int level_count;
  int most_rows;
  double penalty; // for each unit by which a hard row falls short
  ARRAY(MasterRow) rows;
  ARRAY(Column) columns;
  ARRAY(Entry) entries;
  IntArray counting_rows;

  int *basis;          // by row: a column
  double *inverse;     // by basis row, then by row
  double *value;       // by basis row
  double *price;       // by row
  double *level_price; // by level: what the counting rows pay for a pattern
  double *work;        // by basis row
  double *level_work;
  int64_t pivots;
  int64_t rebuilt_at;
} Master;

Master master_create(Arena *arena, Run *run, int most_rows, int level_count, double penalty);

// Returns the row's number.
int master_add_row(Master *master, MasterRow row);
void master_add_column(Master *master, double cost, int level, const Entry *entries, int count);

// Finds the optimum over the present columns. New rows count as changed needs. Returns false if the
// turn ends first, or rounding has spoilt the basis.
bool master_solve(Master *master, bool needs_changed);

// Brings `level_price` up to date with `price`.
void master_sum_levels(Master *master);

// What the needs are worth at the present prices.
double master_value(const Master *master);

#endif
