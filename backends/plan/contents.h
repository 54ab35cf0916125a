// What a batch holds: whether more may join it, and how long it then takes.
#ifndef BACKENDS_PLAN_CONTENTS_H
#define BACKENDS_PLAN_CONTENTS_H

#include "core/class.h"
#include "core/machine.h"

#include <math.h>

// Large, and so meant to be opened again and again.
typedef struct {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  const Machine *machine;
  Limits limits;
  bool has_conditions; // ranges, a minimum load, or orders that must stay apart
  bool is_empty;
  int group;
  int family;
  RunTime run;
  Wide cost;                       // of its orders, each by itself
  int64_t room[MAX_CAPACITIES];    // by limit
  int64_t lacking[MAX_CAPACITIES]; // by capacity: what its minimum load still needs
  int64_t low[MAX_CAPACITIES];     // by overlap: the range that all have in common
  int64_t high[MAX_CAPACITIES];
  IntArray guarded; // the orders that must stay apart from some other
} Contents;

Contents *contents_create(Arena *arena, const Problem *problem, const Class *class, int count);

// These three are for the inline functions below.
void open_conditions(Contents *contents);
bool conditions_admit(const Contents *contents, int order, int row);
void add_to_conditions(Contents *contents, int order, int row, int64_t amount);

// Starts an empty batch.
static inline void contents_open(Contents *contents, int machine) {
  contents->machine = &contents->problem->machines[machine];
  contents->limits = contents->class->limits[machine];
  contents->is_empty = true;
  contents->run = (RunTime){0};
  contents->cost = 0;
  for (int i = 0; i < contents->limits.count; i++)
    contents->room[i] = contents->limits.items[i].limit;
  contents->has_conditions = contents->class->features & (HAS_RANGES | HAS_LEAST_LOADS | HAS_APART);
  if (contents->has_conditions)
    open_conditions(contents);
}

// What one copy takes up, or one grain of a split order.
static inline int64_t unit_size(const Contents *contents, int limit, int row) {
  return contents->problem->split ? 1 : limit_size(&contents->limits.items[limit], row);
}

static inline int64_t contents_length(const Contents *contents) {
  return contents->machine->setup + contents->run.total;
}

static inline int64_t contents_length_with(const Contents *contents, int row) {
  return contents->machine->setup + run_with(contents->machine, contents->run, row, 1).total;
}

static inline bool contents_admit(const Contents *contents, int order, int row) {
  const Machine *machine = contents->machine;
  if (!machine->takes[row] || (!contents->is_empty && order_group(machine, row) != contents->group))
    return false;
  for (int i = 0; i < contents->limits.count; i++)
    if (unit_size(contents, i, row) > contents->room[i])
      return false;
  if (adds_times(machine) && contents_length_with(contents, row) > machine->longest_batch)
    return false;
  return !contents->has_conditions || conditions_admit(contents, order, row);
}

// How many of the wanted copies, or grains, may join.
int64_t contents_room_for(const Contents *contents, int order, int row, int64_t wanted);

// They must be admitted.
static inline void contents_add(Contents *contents, int order, int row, int64_t amount) {
  if (contents->is_empty) {
    contents->is_empty = false;
    contents->group = order_group(contents->machine, row);
    contents->family = order_family(contents->machine, row);
  }
  for (int i = 0; i < contents->limits.count; i++)
    contents->room[i] -= amount * unit_size(contents, i, row);
  contents->run = run_with(contents->machine, contents->run, row, amount);
  if (contents->machine->order_cost)
    contents->cost += (Wide)amount * contents->machine->order_cost[row];
  if (contents->has_conditions)
    add_to_conditions(contents, order, row, amount);
}

// The largest share of a minimum load that is missing; 0 if the batch is full enough.
double contents_shortfall(const Contents *contents);

// The same as ticks of breach.
static inline double contents_underload(const Contents *contents) {
  const double least_share = 0.25; // of its length, for a batch that is only just below its minimum
  double shortfall = contents->has_conditions ? contents_shortfall(contents) : 0;
  if (shortfall == 0)
    return 0;
  // It is mended by filling the batch or by emptying it, whichever is nearer.
  double distance = least_share + fmin(shortfall, 1 - shortfall);
  return 1 + distance * (double)contents_length(contents);
}

#endif
