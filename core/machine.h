// What a machine allows: how long a batch takes, when it can start, and what it costs.
#ifndef CORE_MACHINE_H
#define CORE_MACHINE_H

#include "core/problem.h"

static inline int64_t order_time(const Machine *machine, int row) {
  return machine->time ? machine->time[row] : machine->fixed_time;
}

// Setup and run of a batch that holds this order alone.
static inline int64_t solo_length(const Machine *machine, int row) {
  return machine->setup + order_time(machine, row);
}

static inline bool adds_times(const Machine *machine) {
  return machine->duration == DURATION_SUM || machine->summed;
}

// What the order adds to any batch, however long that is already.
static inline int64_t added_time(const Machine *machine, int row) {
  if (machine->duration == DURATION_SUM)
    return machine->time[row];
  return machine->summed ? machine->summed[row] : 0;
}

// A batch's time after its setup. Zeroed, it is that of an empty one.
typedef struct {
  int64_t shared; // the longest that any of its orders needs
  int64_t total;
} RunTime;

static inline RunTime run_with(const Machine *machine, RunTime run, int row, int64_t copies) {
  int64_t added = added_time(machine, row);
  int64_t shared = max64(run.shared, order_time(machine, row) - added);
  return (RunTime){shared, run.total + shared - run.shared + copies * added};
}

// The same for a plan from outside, which may hold any amounts.
static inline RunTime capped_run_with(const Machine *machine, RunTime run, int row,
                                      int64_t copies) {
  if (copies > 1)
    copies = min64(copies, NEVER / max64(1, added_time(machine, row)));
  run = run_with(machine, run, row, copies);
  return (RunTime){run.shared, min64(run.total, NEVER / 8)};
}

// The same for one more order, on a machine that has no `summed` part.
static inline int64_t plain_run_with(const Machine *machine, int64_t run, int row) {
  int64_t time = order_time(machine, row);
  return machine->duration == DURATION_SUM ? run + time : max64(run, time);
}

static inline int64_t order_cost_on(const Machine *machine, int row) {
  return machine->order_cost ? machine->order_cost[row] : 0;
}

// When an order has left a blocking machine, if its next step has these times.
static inline int64_t leaving_time(const Machine *machine, int64_t next_start, int64_t next_end) {
  return machine->blocking == BLOCKS_UNTIL_EMPTIED ? next_end : next_start;
}

static inline int order_group(const Machine *machine, int row) {
  return machine->group ? machine->group[row] : 0;
}

// The value that changeovers depend on; -1 if the machine has none.
static inline int order_family(const Machine *machine, int row) {
  const int *value = machine->changeover.category.value;
  return value ? value[row] : -1;
}

bool machine_accepts(const Machine *machine, int row);

// Builds the table for finding a pair at once, unless it would be large.
void index_changeover(Changeover *changeover, Arena *arena);

// NULL for a pair that is not listed.
const Transition *search_transition(const Changeover *changeover, int from, int to);

static inline const Transition *find_transition(const Machine *machine, int from, int to) {
  const Changeover *changeover = &machine->changeover;
  if (changeover->gaps.count == 0)
    return NULL;
  if (!changeover->pairs)
    return search_transition(changeover, from, to);
  int row = changeover->slot[from + 1] * changeover->slot_count;
  int index = changeover->pairs[row + changeover->slot[to + 1]];
  return index < 0 ? NULL : &changeover->gaps.items[index];
}

static inline int64_t changeover_gap(const Machine *machine, int from, int to) {
  const Transition *transition = find_transition(machine, from, to);
  return transition ? transition->gap : 0;
}

int64_t longest_changeover(const Machine *machine);

int64_t start_within_hours(const Machine *machine, int64_t free_at, int64_t gap, int64_t ready,
                           int64_t length);

// The first start from `ready` on for a batch of this length, on a unit that is free at `free_at`
// and then needs a changeover of `gap`. NEVER if the machine's hours leave none.
static inline int64_t batch_start(const Machine *machine, int64_t free_at, int64_t gap,
                                  int64_t ready, int64_t length) {
  if (machine->keeps_hours)
    return start_within_hours(machine, free_at, gap, ready, length);
  return max64(ready, free_at + gap);
}

// Where a batch is put for which no start is left: after all single windows, in breach of them.
static inline int64_t start_out_of_hours(const Machine *machine, int64_t free_at, int64_t gap,
                                         int64_t ready) {
  return min64(max64(max64(ready, free_at + gap), machine->settled_at), NEVER);
}

// The same as batch_start, on an idle unit.
static inline int64_t earliest_start(const Machine *machine, int64_t time, int64_t length) {
  return batch_start(machine, 0, 0, time, length);
}

static inline int64_t batch_end(const Machine *machine, int64_t start, int64_t length) {
  if (machine->is_pausable)
    return end_of_paused_work(&machine->closed, start, length);
  return min64(start + length, NEVER);
}

// The hours allow `start`. They allow every start from there up to the result, which may be NEVER.
int64_t last_start_in_stretch(const Machine *machine, int64_t start, int64_t length);

// The least start from which a batch of this length ends no sooner than `end`.
int64_t start_to_end_at(const Machine *machine, int64_t end, int64_t length);

// The greatest start, up to `latest`, from which it ends by `end`.
static inline int64_t start_to_end_by(const Machine *machine, int64_t latest, int64_t end,
                                      int64_t length) {
  latest = min64(latest, end - length);
  if (!machine->is_pausable || latest <= 0 || end >= NEVER / 2 ||
      batch_end(machine, latest, length) <= end)
    return latest;
  return start_to_end_at(machine, end + 1, length) - 1;
}

// What a batch's work costs wherever it runs, and what the prices add to that from start to end.
static inline Wide steady_cost(const Machine *machine, int64_t length) {
  return machine->batch_cost + (Wide)machine->time_cost * length;
}

Wide price_cost(const Machine *machine, int64_t start, int64_t end);

// Where a unit stands between two batches.
typedef struct {
  int64_t free_at;
  int family;
} UnitState;

static inline UnitState unit_at_start(const Machine *machine) {
  return (UnitState){machine->free_at, machine->changeover.initial};
}

// One state for each of the machine's units.
UnitState *units_at_start(Arena *arena, const Machine *machine);

// Runs a batch as early as the unit allows. Returns its start; the unit's `free_at` is its end.
static inline int64_t unit_run(UnitState *unit, const Machine *machine, int64_t ready,
                               int64_t length, int family) {
  int64_t gap = changeover_gap(machine, unit->family, family);
  int64_t start = batch_start(machine, unit->free_at, gap, ready, length);
  *unit = (UnitState){batch_end(machine, start, length), family};
  return start;
}

// Finishes the sentence "the oven …".
const char *duration_in_words(Arena *arena, const Problem *problem, const Machine *machine);

// The hours in (0, until) during which the machine does not work, in order; at most about `limit`
// windows. Where two open windows touch, one of no length stands between them.
Windows idle_windows(Arena *arena, const Machine *machine, int64_t until, int limit);

#endif
