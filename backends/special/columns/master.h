// The linear program behind column generation: cover every kind of order with patterns.
//
// A search re-solves it thousands of times after small changes. lp_solve takes milliseconds to
// restart each time, so this is a simplex method of its own over a dense inverse, which needs a few
// pivots. No result rests on its accuracy: bounds are recomputed from its prices.
#ifndef BACKENDS_SPECIAL_COLUMNS_MASTER_H
#define BACKENDS_SPECIAL_COLUMNS_MASTER_H

#include "backends/engine/run.h"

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
  int tier;      // a pattern's, where they are also counted by urgency; otherwise 0
} Column;

// Every row says "at least". A counting row adds `sign` for each pattern whose level and tier are
// its own or earlier ones.
typedef struct {
  double need;
  int level; // NO_LEVEL for the row of a kind
  int sign;
  double fine; // for each unit by which it falls short; 0 if it may not
  int tier;
} MasterRow;

typedef struct {
  Arena *arena;
  Run *run;
  int level_count;
  int tier_count;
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
  double *level_price; // by tier, then by level
  double *work;        // by basis row
  double *level_work;
  double *exact_price;      // while the pricer has `price`
  ARRAY(Entry) spelled_out; // a column with its counting rows
  int64_t pivots;
  int64_t rebuilt_at;
} Master;

Master master_create(Arena *arena, Run *run, int most_rows, int level_count, int tier_count,
                     double penalty);

// Returns the row's number.
int master_add_row(Master *master, MasterRow row);

// Adds the counting row, in the place of one that is slack if there is one. Returns false if it is
// there already or finds no room.
bool master_require_row(Master *master, MasterRow row);

void master_add_column(Master *master, double cost, int level, const Entry *entries, int count);

// Adds columns that pay for themselves at the master's prices, and returns the bound that those
// prices prove. It may alter them first.
typedef double Pricer(void *context);

// Solves and prices in turn, until no column is worth adding or `*bound`, which it raises, passes
// `enough`. Needs may have changed since the last call. Returns false if the turn ends first, or
// rounding has spoilt the basis.
bool master_generate(Master *master, Pricer *price, void *context, double enough, double *bound);

// What the counting rows pay for a pattern.
static inline double master_level_price(const Master *master, int tier, int level) {
  return master->level_price[(size_t)tier * master->level_count + level];
}

// Rounding can leave a price a hair outside its range, where it would not prove anything.
void master_clamp_prices(Master *master);

// What the needs are worth at the present prices.
double master_value(const Master *master);

#endif
