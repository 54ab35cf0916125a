// What a machine allows: how long a batch takes, and when it can start.
#ifndef CORE_MACHINE_H
#define CORE_MACHINE_H

#include "core/problem.h"

static inline int64_t order_time(const Machine *machine, int order) {
  return machine->time ? machine->time[order] : machine->fixed_time;
}

// Setup and run of a batch that holds this order alone.
static inline int64_t solo_length(const Machine *machine, int order) {
  return machine->setup + order_time(machine, order);
}

// A batch's run time after `copies` of an order have joined it. An empty batch's is 0.
static inline int64_t run_with(const Machine *machine, int64_t run, int order, int64_t copies) {
  int64_t time = order_time(machine, order);
  return machine->duration == DURATION_SUM ? run + copies * time : max64(run, time);
}

static inline int order_group(const Machine *machine, int order) {
  return machine->group ? machine->group[order] : 0;
}

// The value that changeovers depend on; -1 if the machine has none.
static inline int order_family(const Machine *machine, int order) {
  const int *value = machine->changeover.category.value;
  return value ? value[order] : -1;
}

static inline bool has_closures(const Machine *machine) {
  return machine->closed.once.count + machine->closed.repeating.count > 0;
}

bool machine_accepts(const Machine *machine, int order);

int64_t listed_gap(const Changeover *changeover, int from, int to);

static inline int64_t changeover_gap(const Machine *machine, int from, int to) {
  return machine->changeover.gaps.count == 0 ? 0 : listed_gap(&machine->changeover, from, to);
}

int64_t longest_changeover(const Machine *machine);

int64_t first_opening(const Closures *closed, int64_t time, int64_t length);

// The first start from `time` on at which a batch of this length meets no closed hours; NEVER if
// no opening is long enough.
static inline int64_t earliest_start(const Machine *machine, int64_t time, int64_t length) {
  return has_closures(machine) ? first_opening(&machine->closed, time, length) : time;
}

// Where a unit stands between two batches.
typedef struct {
  int64_t free_at;
  int family;
} UnitState;

static inline UnitState unit_at_start(const Machine *machine) {
  return (UnitState){0, machine->changeover.initial};
}

// One state for each of the machine's units.
UnitState *units_at_start(Arena *arena, const Machine *machine);

// Runs a batch as early as the unit allows. Returns its start; the unit's `free_at` is its end.
static inline int64_t unit_run(UnitState *unit, const Machine *machine, int64_t ready,
                               int64_t length, int family) {
  int64_t set_up = unit->free_at + changeover_gap(machine, unit->family, family);
  int64_t start = earliest_start(machine, max64(ready, set_up), length);
  *unit = (UnitState){min64(start + length, NEVER), family};
  return start;
}

// Finishes the sentence "the oven …".
const char *duration_in_words(Arena *arena, const Problem *problem, const Machine *machine);

// How many of the sorted windows are over by then.
int windows_ended_by(const Windows *windows, int64_t time);

// Sorts the windows and joins those that overlap.
void merge_windows(Windows *windows);

// The closed hours that meet [0, until), in order; at most about `limit` of them.
Windows closed_windows(Arena *arena, const Machine *machine, int64_t until, int limit);

#endif
