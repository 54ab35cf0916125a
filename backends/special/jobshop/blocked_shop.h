// A shop of single orders whose units may block, as the sequence of tasks on each unit. Times are
// longest paths. Units may exchange their orders at one moment, so paths of no length may be
// cycles.
#ifndef BACKENDS_SPECIAL_JOBSHOP_BLOCKED_SHOP_H
#define BACKENDS_SPECIAL_JOBSHOP_BLOCKED_SHOP_H

#include "core/class.h"
#include "core/schedule.h"

#include <math.h>

// Whole numbers. Rows of floats are compared several at a time on every processor.
typedef float Ticks;

#define NO_PATH (-INFINITY)

// An operation. After them come the ends of the units, each of which closes a ring of tasks.
typedef struct {
  int unit;   // counted over all machines; -1 while its order is out
  int before; // on that unit
  int after;
  Ticks length;
  Ticks start;
  int left_at;      // the unit is free once this task has started,
  Ticks left_after; // and so long after
} Task;

typedef struct {
  int machine;
  int number;
  Blocking blocking;
} ShopUnit;

typedef struct {
  Task *tasks;
  int *by_start; // those that are placed
  int placed;
  Ticks makespan;
} Sequences;

typedef struct {
  const Problem *problem;
  int count; // of operations
  const Item *items;
  ARRAY(ShopUnit) units;
  const int *first_unit; // by machine, and one more
  Sequences now;

  // Set by measure_paths. A task's rank is its place in `by_start`.
  int *rank;
  int *first_reached; // by task: the lowest rank that a path from it can lead to
  Ticks *paths;       // by task, and then by rank
  Ticks *tail;        // by task: from its start to the last end; NO_PATH for a unit's end
  int64_t work;
} BlockedShop;

// Where one of an order's steps goes.
typedef struct {
  int unit;
  int before;
  int after;
  Ticks length;
  Ticks start;
  Ticks leaving; // when `after` may start
} Berth;

// NULL if the problem is such a shop.
const char *why_no_blocked_shop(const Problem *problem, const Class *class);

// With every order out.
BlockedShop blocked_shop_create(Arena *arena, const Problem *problem);
Sequences sequences_create(Arena *arena, const BlockedShop *shop);
void sequences_copy(const BlockedShop *shop, Sequences *to, const Sequences *from);

// The others start as early as they then can.
void take_orders_out(BlockedShop *shop, const int *orders, int count);

void measure_paths(BlockedShop *shop);

// The paths must be measured, and the berths must close no cycle that takes time.
void put_order_in(BlockedShop *shop, int order, const Berth *berths);

Schedule blocked_shop_schedule(const BlockedShop *shop);

static inline bool is_unit_end(const BlockedShop *shop, int task) {
  return task >= shop->count;
}

// From one start to another. The first may be a unit's end.
static inline Ticks longest_path(const BlockedShop *shop, int from, int to) {
  int rank = shop->rank[to];
  return rank < shop->first_reached[from] ? NO_PATH : shop->paths[from * shop->count + rank];
}

static inline Ticks later(Ticks a, Ticks b) {
  return a > b ? a : b;
}

#endif
