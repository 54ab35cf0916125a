#include "backends/special/jobshop/relay.h"

#include "backends/engine/cooling.h"
#include "base/sort.h"
#include "core/machine.h"

#include <string.h>

// The mean end of the last stage's units gives a slope where the makespan has none.
#define EVENNESS 0.5

// A stage, in the direction of the search.
typedef struct {
  int stage;
  int unit_count;
  int *machine_of; // by unit
  int64_t *times;  // by order, then by unit; NEVER where it is not taken
} Leg;

typedef struct {
  int64_t ready;
  int order;
} Runner;

// Where and until when an operation runs.
typedef struct {
  int unit;
  int64_t end;
} Stint;

struct Relay {
  Run *run;
  bool is_reversed;
  int order_count;
  int leg_count;
  Leg *legs;
  int *list;
  int *best;
  Runner *runners;
  int64_t *free_at; // by unit of a leg
  double mean_time;
};

static Leg leg_of(Arena *arena, const Problem *problem, int s, double *total_time) {
  Stage stage = problem->stages[s];
  IntArray machine_of = {0};
  for (int m = stage.first; m < stage.first + stage.count; m++)
    for (int unit = 0; unit < problem->machines[m].units; unit++)
      PUSH(arena, machine_of, m);
  Leg leg = {.stage = s,
             .unit_count = machine_of.count,
             .machine_of = machine_of.items,
             .times = NEW(arena, int64_t, (size_t)problem->order_count * machine_of.count)};
  for (int order = 0; order < problem->order_count; order++) {
    int64_t least = NEVER;
    for (int unit = 0; unit < leg.unit_count; unit++) {
      const Machine *machine = &problem->machines[leg.machine_of[unit]];
      int64_t time = machine->takes[order] ? solo_length(machine, order) : NEVER;
      leg.times[(size_t)order * leg.unit_count + unit] = time;
      least = min64(least, time);
    }
    *total_time += (double)least;
  }
  return leg;
}

Relay *relay_create(Arena *arena, Run *run, bool is_reversed) {
  const Problem *problem = run->problem;
  int count = problem->order_count;
  Relay *r = NEW(arena, Relay, 1);
  *r = (Relay){.run = run,
               .is_reversed = is_reversed,
               .order_count = count,
               .leg_count = problem->stage_count,
               .legs = NEW(arena, Leg, problem->stage_count),
               .list = NEW(arena, int, count),
               .runners = NEW(arena, Runner, count)};
  int most_units = 0;
  for (int i = 0; i < r->leg_count; i++) {
    r->legs[i] = leg_of(arena, problem, is_reversed ? r->leg_count - 1 - i : i, &r->mean_time);
    most_units = max_int(most_units, r->legs[i].unit_count);
  }
  r->mean_time /= problem->operation_count;
  r->free_at = NEW(arena, int64_t, most_units);
  int64_t *releases = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++)
    releases[order] = problem->orders[order].release;
  r->best = sorted_by_key(arena, count, releases, ASCENDING);
  return r;
}

// The runners stay sorted by when they are ready. `stints` is by order, and may be NULL.
static inline void run_leg(Relay *r, const Leg *leg, Stint *stints) {
  Runner *runners = r->runners;
  int64_t *free_at = r->free_at;
  int unit_count = leg->unit_count;
  memset(free_at, 0, (size_t)unit_count * sizeof *free_at);
  for (int i = 0; i < r->order_count; i++) {
    Runner runner = runners[i];
    const int64_t *times = leg->times + (size_t)runner.order * unit_count;
    int chosen = 0;
    int64_t end = INT64_MAX;
    for (int unit = 0; unit < unit_count; unit++) {
      int64_t own = max64(free_at[unit], runner.ready) + times[unit];
      chosen = own < end ? unit : chosen;
      end = min64(own, end);
    }
    free_at[chosen] = runner.ready = end;
    if (stints)
      stints[runner.order] = (Stint){chosen, end};
    int place = i;
    for (; place > 0 && runners[place - 1].ready > end; place--)
      runners[place] = runners[place - 1];
    runners[place] = runner;
  }
}

// Returns the makespan. `stints` is by leg, then by order, and may be NULL.
static inline int64_t run_list(Relay *r, const int *list, Stint *stints) {
  for (int i = 0; i < r->order_count; i++)
    r->runners[i] = (Runner){r->run->problem->orders[list[i]].release, list[i]};
  for (int i = 0; i < r->leg_count; i++)
    run_leg(r, &r->legs[i], stints ? stints + (size_t)i * r->order_count : NULL);
  return r->runners[r->order_count - 1].ready;
}

static double cost_of(Relay *r, const int *list) {
  double makespan = (double)run_list(r, list, NULL);
  int units = r->legs[r->leg_count - 1].unit_count;
  double ends = 0;
  for (int unit = 0; unit < units; unit++)
    ends += (double)r->free_at[unit];
  return makespan + EVENNESS * ends / units;
}

static Schedule best_schedule(Relay *r) {
  Arena scratch = {0};
  Stint *stints = NEW(&scratch, Stint, (size_t)r->leg_count * r->order_count);
  int64_t *starts = NEW(&scratch, int64_t, r->order_count);
  int64_t makespan = run_list(r, r->best, stints);
  Schedule schedule = {0};
  for (const Leg *leg = r->legs; leg < r->legs + r->leg_count; leg++, stints += r->order_count) {
    for (int order = 0; order < r->order_count; order++) {
      int64_t time = leg->times[(size_t)order * leg->unit_count + stints[order].unit];
      starts[order] = r->is_reversed ? makespan - stints[order].end : stints[order].end - time;
    }
    const int *sequence = sorted_by_key(&scratch, r->order_count, starts, ASCENDING);
    for (const int *order = sequence; order < sequence + r->order_count; order++) {
      int unit = stints[*order].unit;
      int first = unit;
      while (first > 0 && leg->machine_of[first - 1] == leg->machine_of[unit])
        first--;
      Batch *batch = schedule_open(&schedule, leg->machine_of[unit], unit - first);
      batch->start = starts[*order];
      batch->end = batch->start + leg->times[(size_t)*order * leg->unit_count + unit];
      schedule_add(&schedule, *order, leg->stage, 1);
    }
  }
  arena_free(&scratch);
  schedule_tidy(&schedule);
  return schedule;
}

static void rearrange(int *list, int from, int to, bool swaps) {
  int step = swaps ? to - from : from < to ? 1 : -1;
  for (; from != to; from += step)
    SWAP(int, list[from], list[from + step]);
}

Schedule relay_anneal(Relay *r, int64_t steps) {
  Random *random = &r->run->random;
  size_t bytes = (size_t)r->order_count * sizeof *r->list;
  memcpy(r->list, r->best, bytes);
  double cost = cost_of(r, r->list);
  double lowest = cost;
  double scale = r->mean_time / sqrt(r->order_count);
  Cooling cooling = cooling_begin(r->run, steps, scale, 0.15 * scale);
  do {
    int from = random_below(random, r->order_count);
    int to = random_near(random, from, r->order_count);
    bool swaps = random_below(random, 2) == 0;
    rearrange(r->list, from, to, swaps);
    double next = cost_of(r, r->list);
    if (cooling_accepts(&cooling, next - cost))
      cost = next;
    else
      rearrange(r->list, to, from, swaps);
    if (cost < lowest) {
      lowest = cost;
      memcpy(r->best, r->list, bytes);
    }
  } while (cooling_continue(&cooling, r->run->problem->operation_count));
  return best_schedule(r);
}
