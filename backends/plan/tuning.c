// Tunes the urgency rule to the model: turns a few knobs, and keeps the change unless it does harm.
#include "backends/engine/method.h"
#include "backends/plan/merit.h"
#include "backends/plan/urgency.h"

#include <math.h>
#include <string.h>

enum {
  FEWEST_ORDERS = 26,
  MOST_ORDERS = 20000,
  MOST_UNITS = 200,
  RANDOM_TRIALS = 24,
  PATIENCE = 400
};

typedef struct {
  Run *run;
  int stage_count;
  Policy policy;
  Taste *tastes; // the policy's
  int64_t *margins;
  Taste *kept;
  Merit merit; // of the kept tastes
} Tuner;

// An order that misses its deadline is hurried by that much from then on.
static void widen_margins(Tuner *t, const Schedule *schedule) {
  const Problem *problem = t->run->problem;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count; i++) {
      int64_t *margin = &t->margins[items[i].order];
      *margin =
          min64(problem->horizon,
                *margin + max64(0, batch->end - problem->orders[items[i].order].deadline) / 2);
    }
  }
}

// Returns whether the tastes are better than the kept ones.
static bool try_tastes(Tuner *t) {
  const Problem *problem = t->run->problem;
  size_t bytes = (size_t)t->stage_count * sizeof(Taste);
  Schedule schedule = schedule_by_urgency(t->run, &t->policy);
  Merit merit = merit_of(problem, &schedule);
  bool is_better = !is_no_worse(problem, &t->merit, &merit);
  if (is_no_worse(problem, &merit, &t->merit)) {
    memcpy(t->kept, t->tastes, bytes);
    t->merit = merit;
    if (merit.overdue > 0)
      widen_margins(t, &schedule);
  }
  memcpy(t->tastes, t->kept, bytes);
  if (is_better)
    run_offer(t->run, &schedule);
  schedule_free(&schedule);
  return is_better;
}

static void turn_knob(Tuner *t, int knob, double reach) {
  Random *random = &t->run->random;
  double turn = reach * (random_unit(random) - random_unit(random));
  int only = random_below(random, 2) == 0 ? random_below(random, t->stage_count) : -1;
  for (int s = 0; s < t->stage_count; s++)
    if (only < 0 || s == only)
      t->tastes[s].knobs[knob] = fmax(0, fmin(1, t->tastes[s].knobs[knob] + turn));
}

static void tune(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  int64_t *earliest = NULL;
  Tuner t = {run,
             problem->flow == FLOW_FREE ? problem->stage_count : 1,
             .tastes = NEW(&arena, Taste, problem->stage_count),
             .margins = NEW(&arena, int64_t, problem->order_count),
             .kept = NEW(&arena, Taste, problem->stage_count),
             .merit.overdue = WIDE_INFINITY};
  t.policy = (Policy){relax_stages(&arena, problem, run->class, &earliest), t.tastes, t.margins};
  for (int i = 0; i < t.stage_count * KNOB_COUNT; i++)
    t.tastes[i / KNOB_COUNT].knobs[i % KNOB_COUNT] = 0.5;
  int trial = 0;
  for (int idle = 0; idle < PATIENCE * t.stage_count && !run_is_over(run); trial++) {
    idle = try_tastes(&t) ? 0 : idle + 1;
    int turned = trial < RANDOM_TRIALS ? KNOB_COUNT : random_between(&run->random, 1, 4);
    double reach = trial < RANDOM_TRIALS ? 0.6 : 0.8 * pow(0.1, random_unit(&run->random));
    for (int i = 0; i < turned; i++)
      turn_knob(&t, random_below(&run->random, KNOB_COUNT), reach);
  }
  TRACE(run, "%d settings of the rule tried", trial);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  int units = 0;
  for (int m = 0; m < problem->machine_count; m++)
    units += problem->machines[m].units;
  return problem->order_count > MOST_ORDERS || units > MOST_UNITS
             ? "there are more than 20,000 orders or 200 units"
             : NULL;
}

// Plain lines have searches of their own that do better.
static double promise(const Problem *problem, const Class *class) {
  bool is_plant = class->features & (ANY_TIMING | HAS_UNITS | HAS_UNLIKE_MACHINES);
  return is_plant && problem->order_count >= FEWEST_ORDERS ? 0.4 : 0;
}

const Method URGENCY = {
    .name = "urgency",
    .summary =
        "loads each free unit with the batch worth most for its time, and tunes that measure",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_WHOLE_ORDERS & ~HAS_COUNTS, .goals = ANY_GOAL, .declines = declines},
    .solve = tune,
    .only_searches = true,
    .promise = promise,
};
