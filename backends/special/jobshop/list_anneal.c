#include "backends/special/jobshop/list_anneal.h"

#include "backends/engine/cooling.h"
#include "base/sort.h"
#include "core/machine.h"

#include <string.h>

// The mean end of the last stage's units gives a slope where the makespan has none.
#define EVENNESS 0.5

// A stage, in the direction of the search.
typedef struct {
  int number;
  int unit_count;
  int *machine_of; // by unit
  int64_t *times;  // by order, then by unit; NEVER where it is not taken
} StageTimes;

typedef struct {
  int64_t ready;
  int order;
} ReadyOrder;

// Where and until when an operation runs.
typedef struct {
  int unit;
  int64_t end;
} Assignment;

struct ListAnnealer {
  Run *run;
  bool is_reversed;
  int order_count;
  int stage_count;
  StageTimes *stages;
  int *list;
  int *best;
  ReadyOrder *queue;
  int64_t *free_at; // by unit of a stage
  double mean_time;
};

static StageTimes times_of_stage(Arena *arena, const Problem *problem, int s, double *total_time) {
  Stage machines = problem->stages[s];
  IntArray machine_of = {0};
  for (int m = machines.first; m < machines.first + machines.count; m++)
    for (int unit = 0; unit < problem->machines[m].units; unit++)
      PUSH(arena, machine_of, m);
  StageTimes stage = {.number = s,
                      .unit_count = machine_of.count,
                      .machine_of = machine_of.items,
                      .times =
                          NEW(arena, int64_t, (size_t)problem->order_count * machine_of.count)};
  for (int order = 0; order < problem->order_count; order++) {
    int64_t least = NEVER;
    for (int unit = 0; unit < stage.unit_count; unit++) {
      const Machine *machine = &problem->machines[stage.machine_of[unit]];
      int64_t time = machine->takes[order] ? solo_length(machine, order) : NEVER;
      stage.times[(size_t)order * stage.unit_count + unit] = time;
      least = min64(least, time);
    }
    *total_time += (double)least;
  }
  return stage;
}

ListAnnealer *list_annealer_create(Arena *arena, Run *run, bool is_reversed) {
  const Problem *problem = run->problem;
  int count = problem->order_count;
  ListAnnealer *a = NEW(arena, ListAnnealer, 1);
  *a = (ListAnnealer){.run = run,
                      .is_reversed = is_reversed,
                      .order_count = count,
                      .stage_count = problem->stage_count,
                      .stages = NEW(arena, StageTimes, problem->stage_count),
                      .list = NEW(arena, int, count),
                      .queue = NEW(arena, ReadyOrder, count)};
  int most_units = 0;
  for (int i = 0; i < a->stage_count; i++) {
    a->stages[i] =
        times_of_stage(arena, problem, is_reversed ? a->stage_count - 1 - i : i, &a->mean_time);
    most_units = max_int(most_units, a->stages[i].unit_count);
  }
  a->mean_time /= problem->operation_count;
  a->free_at = NEW(arena, int64_t, most_units);
  int64_t *releases = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++)
    releases[order] = problem->orders[order].release;
  a->best = sorted_by_key(arena, count, releases, ASCENDING);
  return a;
}

// The queue stays sorted by when its orders are ready. `assignments` is by order, and may be NULL.
static inline void decode_stage(ListAnnealer *a, const StageTimes *stage, Assignment *assignments) {
  ReadyOrder *queue = a->queue;
  int64_t *free_at = a->free_at;
  int unit_count = stage->unit_count;
  memset(free_at, 0, (size_t)unit_count * sizeof *free_at);
  for (int i = 0; i < a->order_count; i++) {
    ReadyOrder next = queue[i];
    const int64_t *times = stage->times + (size_t)next.order * unit_count;
    int chosen = 0;
    int64_t end = INT64_MAX;
    for (int unit = 0; unit < unit_count; unit++) {
      int64_t own = max64(free_at[unit], next.ready) + times[unit];
      chosen = own < end ? unit : chosen;
      end = min64(own, end);
    }
    free_at[chosen] = next.ready = end;
    if (assignments)
      assignments[next.order] = (Assignment){chosen, end};
    int place = i;
    for (; place > 0 && queue[place - 1].ready > end; place--)
      queue[place] = queue[place - 1];
    queue[place] = next;
  }
}

// Returns the makespan. `assignments` is by stage, then by order, and may be NULL.
static inline int64_t decode(ListAnnealer *a, const int *list, Assignment *assignments) {
  for (int i = 0; i < a->order_count; i++)
    a->queue[i] = (ReadyOrder){a->run->problem->orders[list[i]].release, list[i]};
  for (int i = 0; i < a->stage_count; i++)
    decode_stage(a, &a->stages[i], assignments ? assignments + (size_t)i * a->order_count : NULL);
  return a->queue[a->order_count - 1].ready;
}

static double cost_of(ListAnnealer *a, const int *list) {
  double makespan = (double)decode(a, list, NULL);
  int units = a->stages[a->stage_count - 1].unit_count;
  double ends = 0;
  for (int unit = 0; unit < units; unit++)
    ends += (double)a->free_at[unit];
  return makespan + EVENNESS * ends / units;
}

static Schedule best_schedule(ListAnnealer *a) {
  Arena scratch = {0};
  Assignment *assignments = NEW(&scratch, Assignment, (size_t)a->stage_count * a->order_count);
  int64_t *starts = NEW(&scratch, int64_t, a->order_count);
  int64_t makespan = decode(a, a->best, assignments);
  Schedule schedule = {0};
  for (const StageTimes *stage = a->stages; stage < a->stages + a->stage_count;
       stage++, assignments += a->order_count) {
    for (int order = 0; order < a->order_count; order++) {
      int64_t time = stage->times[(size_t)order * stage->unit_count + assignments[order].unit];
      starts[order] =
          a->is_reversed ? makespan - assignments[order].end : assignments[order].end - time;
    }
    const int *sequence = sorted_by_key(&scratch, a->order_count, starts, ASCENDING);
    for (const int *order = sequence; order < sequence + a->order_count; order++) {
      int unit = assignments[*order].unit;
      int first = unit;
      while (first > 0 && stage->machine_of[first - 1] == stage->machine_of[unit])
        first--;
      Batch *batch = schedule_open(&schedule, stage->machine_of[unit], unit - first);
      batch->start = starts[*order];
      batch->end = batch->start + stage->times[(size_t)*order * stage->unit_count + unit];
      schedule_add(&schedule, *order, stage->number, 1);
    }
  }
  arena_free(&scratch);
  schedule_tidy(&schedule);
  return schedule;
}

Schedule anneal_list(ListAnnealer *a, int64_t steps) {
  Random *random = &a->run->random;
  size_t bytes = (size_t)a->order_count * sizeof *a->list;
  memcpy(a->list, a->best, bytes);
  double cost = cost_of(a, a->list);
  double lowest = cost;
  double scale = a->mean_time / sqrt(a->order_count);
  Cooling cooling = cooling_begin(a->run, steps, scale, 0.15 * scale);
  do {
    int from = random_below(random, a->order_count);
    int to = random_near(random, from, a->order_count);
    bool swaps = random_below(random, 2) == 0;
    swap_or_shift(a->list, from, to, swaps);
    double next = cost_of(a, a->list);
    if (cooling_accepts(&cooling, next - cost))
      cost = next;
    else
      swap_or_shift(a->list, to, from, swaps);
    if (cost < lowest) {
      lowest = cost;
      memcpy(a->best, a->list, bytes);
    }
  } while (cooling_continue(&cooling, a->run->problem->operation_count));
  return best_schedule(a);
}
