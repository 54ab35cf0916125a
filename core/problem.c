#include "core/problem.h"

#include "base/calendar.h"
#include "base/names.h"
#include "core/machine.h"

#include <string.h>

const char *goal_name(Goal goal) {
  static const char *const names[GOAL_COUNT] = {
      "makespan",      "total_completion", "late_orders", "max_lateness",
      "max_tardiness", "total_tardiness",  "batches"};
  return names[goal];
}

bool goal_takes_weights(Goal goal) {
  return !goal_is_maximum(goal) && goal != GOAL_BATCHES;
}

static bool takes_alone(const Problem *problem, const Machine *machine, int order) {
  for (int i = 0; i < machine->capacities.count; i++) {
    const Capacity *capacity = &machine->capacities.items[i];
    if ((problem->split ? 1 : order_size(capacity, order)) > capacity->limit)
      return false;
  }
  return machine_accepts(machine, order) &&
         solo_length(machine, order) <= machine->closed.longest_open;
}

// Numbers the combinations of separating values, one column at a time.
static const int *derive_groups(const Machine *machine, Arena *arena, int order_count) {
  if (machine->separations.count == 0)
    return NULL;
  int *group = NEW(arena, int, order_count);
  for (int i = 0; i < machine->separations.count; i++) {
    Arena scratch = {0};
    Names pairs = {0};
    int64_t *keys = NEW(&scratch, int64_t, order_count);
    const Category *category = &machine->separations.items[i].category;
    for (int order = 0; order < order_count; order++) {
      keys[order] =
          (int64_t)group[order] * (category->label_count + 1) + category->value[order] + 1;
      group[order] =
          names_intern(&pairs, &scratch, (Text){(const char *)&keys[order], sizeof *keys});
    }
    arena_free(&scratch);
  }
  return group;
}

// The most time that the machine could spend on an order, waiting included.
static Wide worst_time(const Problem *problem, const Machine *machine, int64_t waiting, int order) {
  int64_t batches = problem->orders[order].count;
  if (problem->split) {
    // Full pieces suffice, unless a small piece is wanted to shorten a changeover.
    int64_t full = ceil_div(order_amount(problem, order), machine->capacities.items[0].limit);
    int64_t bridging = machine->changeover.gaps.count > 0 ? problem->order_count : 1;
    batches = min64(order_amount(problem, order), full + bridging);
  }
  return (Wide)batches * (waiting + solo_length(machine, order));
}

static int64_t derive_horizon(const Problem *problem) {
  Wide start = 0;
  Wide work = 0;
  Arena scratch = {0};
  int64_t *waiting = NEW(&scratch, int64_t, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    waiting[m] = longest_changeover(machine) + machine->closed.period;
    if (machine->closed.once.count > 0)
      start = max_wide(start, LAST(machine->closed.once).to);
  }
  for (int order = 0; order < problem->order_count && work < NEVER; order++) {
    start = max_wide(start, problem->orders[order].release);
    for (int s = 0; s < problem->stage_count; s++) {
      Wide worst = 0;
      Stage stage = problem->stages[s];
      for (int m = stage.first; m < stage.first + stage.count; m++) {
        const Machine *machine = &problem->machines[m];
        Wide time = machine->takes[order] ? worst_time(problem, machine, waiting[m], order) : 0;
        // A split order may visit every machine.
        worst = problem->split ? min_wide(worst + time, NEVER) : max_wide(worst, time);
      }
      work += worst;
    }
  }
  arena_free(&scratch);
  return start + work < NEVER / 2 ? (int64_t)(start + work) : NEVER;
}

void problem_derive(Problem *problem, Arena *arena) {
  problem->job_count = 0;
  for (int order = 0; order < problem->order_count; order++)
    problem->job_count = min64(NEVER, problem->job_count + problem->orders[order].count);
  for (int m = 0; m < problem->machine_count; m++) {
    Machine *machine = &problem->machines[m];
    bool *takes = NEW(arena, bool, problem->order_count);
    for (int order = 0; order < problem->order_count; order++)
      takes[order] = takes_alone(problem, machine, order);
    machine->takes = takes;
    machine->group = derive_groups(machine, arena, problem->order_count);
  }
  problem->horizon = derive_horizon(problem);
}

typedef struct {
  Arena *arena;
  const int *orders;
  int count;
} Selection;

static void *select_rows(const Selection *selection, const void *column, size_t size) {
  if (!column)
    return NULL;
  char *rows = arena_alloc(selection->arena, (size_t)selection->count, size);
  for (int i = 0; i < selection->count; i++)
    memcpy(rows + (size_t)i * size, (const char *)column + (size_t)selection->orders[i] * size,
           size);
  return rows;
}

#define SELECT(selection, column) ((column) = select_rows(selection, column, sizeof *(column)))
#define UNSHARE(arena, array)                                                                      \
  ((array).items = arena_copy(arena, (array).items, (size_t)(array).count, sizeof *(array).items), \
   (array).capacity = (array).count)

static void select_machine_rows(const Selection *selection, Machine *machine) {
  SELECT(selection, machine->time);
  SELECT(selection, machine->changeover.category.value);
  UNSHARE(selection->arena, machine->capacities);
  UNSHARE(selection->arena, machine->separations);
  UNSHARE(selection->arena, machine->acceptances);
  for (int i = 0; i < machine->capacities.count; i++)
    SELECT(selection, machine->capacities.items[i].size);
  for (int i = 0; i < machine->separations.count; i++)
    SELECT(selection, machine->separations.items[i].category.value);
  for (int i = 0; i < machine->acceptances.count; i++)
    SELECT(selection, machine->acceptances.items[i].category.value);
}

Problem problem_with_orders(const Problem *problem, Arena *arena, const int *orders, int count) {
  Selection selection = {arena, orders, count};
  Problem part = *problem;
  part.order_count = count;
  SELECT(&selection, part.orders);
  part.machines = CLONE(arena, Machine, problem->machines, problem->machine_count);
  for (int m = 0; m < part.machine_count; m++)
    select_machine_rows(&selection, &part.machines[m]);
  for (int i = 0; i < part.objective_count; i++)
    SELECT(&selection, part.objectives[i].weight);
  problem_derive(&part, arena);
  return part;
}

Digits time_text(const Problem *problem, int64_t time) {
  return decimal((Wide)time * problem->tick, 6);
}

Digits quantity_text(const Capacity *capacity, Wide quantity) {
  return decimal(quantity * capacity->grain, 6);
}

Digits amount_text(const Problem *problem, int64_t amount) {
  return problem->split ? quantity_text(&problem->machines[0].capacities.items[0], amount)
                        : decimal(amount, 0);
}

Digits value_text(const Objective *objective, Wide value) {
  return decimal(value * objective->grain, 12);
}

double time_as_double(const Problem *problem, int64_t time) {
  return (double)((Wide)time * problem->tick) / 1e6;
}

double value_as_double(const Objective *objective, Wide value) {
  return (double)((long double)(value * objective->grain) / 1e12L);
}

int64_t time_as_date(const Problem *problem, int64_t time) {
  Wide microseconds = (Wide)time * problem->tick * problem->clock.unit_seconds;
  Wide seconds = floor_div_wide(microseconds + MILLION / 2, MILLION);
  return problem->clock.origin + (int64_t)max_wide(-NEVER, min_wide(seconds, NEVER));
}

const char *time_in_words(Arena *arena, const Problem *problem, int64_t time) {
  if (problem->clock.unit_seconds == 0)
    return arena_printf(arena, "%s", time_text(problem, time).text);
  return arena_printf(arena, "%s (%s)", time_text(problem, time).text,
                      date_text(time_as_date(problem, time)).text);
}
