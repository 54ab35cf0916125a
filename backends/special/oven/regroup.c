#include "backends/special/oven/regroup.h"

#include "base/sort.h"

#include <math.h>

enum { FEWEST_ORDERS = 50, MOST_ORDERS = 150, STEPS_PER_ORDER = 10000 };

#define WEIGHT_WHEN_FULL 0.001

static double spare_share(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  double spare = 1;
  for (int i = 0; i < problem->machines->capacities.count; i++) {
    const Capacity *capacity = &problem->machines->capacities.items[i];
    spare = fmin(spare, 1 - (double)batch_load(problem, schedule, batch, capacity) /
                                fmax(1, (double)capacity->limit));
  }
  return spare;
}

// Draws batches around one in the order of length, those with room to spare more readily.
static IntArray choose_orders(Arena *arena, Run *run, const Schedule *schedule) {
  int count = schedule->batches.count;
  int64_t *key = NEW(arena, int64_t, count);
  for (int b = 0; b < count; b++)
    key[b] = schedule->batches.items[b].end - schedule->batches.items[b].start;
  int *by_length = identity(arena, count);
  random_shuffle(&run->random, by_length, count);
  sort_by_key(by_length, count, key, DESCENDING);
  int center = random_below(&run->random, count);
  double reach = 10 * pow(count / 10.0, random_unit(&run->random));
  for (int i = 0; i < count; i++) {
    double spare = spare_share(run->problem, schedule, &schedule->batches.items[by_length[i]]);
    double weight = (WEIGHT_WHEN_FULL + spare) / (1 + pow((i - center) / reach, 4));
    key[by_length[i]] = (int64_t)(1e6 * log(-log(random_unit(&run->random)) / weight));
  }
  sort_by_key(by_length, count, key, ASCENDING);
  IntArray orders = {0};
  int wanted = min_int(random_between(&run->random, FEWEST_ORDERS, MOST_ORDERS),
                       3 * run->problem->order_count / 4);
  for (int i = 0; i < count && (i < 2 || orders.count < wanted); i++) {
    const Batch *batch = &schedule->batches.items[by_length[i]];
    for (int item = 0; item < batch->item_count; item++)
      PUSH(arena, orders, batch_items(schedule, batch)[item].order);
  }
  return orders;
}

// `orders` translates the rows, and may be NULL.
static void copy_batch(Schedule *to, const Schedule *from, const Batch *batch, const int *orders) {
  Batch *copy = schedule_open(to, 0, 0);
  copy->start = 0;
  copy->end = batch->end - batch->start;
  for (int i = 0; i < batch->item_count; i++) {
    int order = batch_items(from, batch)[i].order;
    schedule_add(to, orders ? orders[order] : order, 0, 1);
  }
}

// The part is solved from scratch, so that a packing that is merely as good comes out different.
static Schedule solve_part(Run *run, Arena *arena, IntArray orders, Wide *value) {
  Problem part = problem_with_orders(run->problem, arena, orders.items, orders.count);
  Class class = classify(arena, &part);
  Solve inner;
  solve_open_within(&inner, run, &part, &class);
  int64_t budget = (int64_t)STEPS_PER_ORDER * orders.count;
  inner.run.steps = budget;
  run_method(&inner.run, &FES);
  if (!scope_excludes(&PATTERNS.scope, &part, &class))
    run_method(&inner.run, &PATTERNS);
  run_spend(run, budget - inner.run.steps + INT64_C(30) * run->problem->order_count);
  Schedule schedule;
  run_copy_best(&inner.run, &schedule);
  *value = run_upper(&inner.run);
  solve_close(&inner);
  return schedule;
}

// Puts the part in, unless that is worse or another thread has mixed its orders with others
// meanwhile. Returns whether the schedule is better for it.
static bool splice(const Run *run, Arena *arena, Schedule *schedule, const Schedule *part,
                   IntArray orders, Wide value) {
  bool *in_part = NEW(arena, bool, run->problem->order_count);
  for (int i = 0; i < orders.count; i++)
    in_part[orders.items[i]] = true;
  Schedule merged = {0};
  Wide before = 0;
  bool is_mixed = false;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 1; i < batch->item_count; i++)
      is_mixed |= in_part[items[i].order] != in_part[items[0].order];
    if (in_part[items[0].order])
      before += run->class->goal == GOAL_BATCHES ? 1 : batch->end - batch->start;
    else
      copy_batch(&merged, schedule, batch, NULL);
  }
  for (int b = 0; b < part->batches.count; b++)
    copy_batch(&merged, part, &part->batches.items[b], orders.items);
  if (!is_mixed && value <= before)
    SWAP(Schedule, merged, *schedule);
  schedule_free(&merged);
  return !is_mixed && value < before;
}

static void offer_copy(Run *run, const Schedule *schedule) {
  Schedule copy = schedule_copy(schedule);
  for (int b = 0; b < copy.batches.count; b++)
    copy.batches.items[b].start = copy.batches.items[b].end = UNTIMED;
  schedule_start_early(&copy, run->problem);
  run_offer(run, &copy);
}

void regroup(Run *run, int64_t steps) {
  int version = run_version(run);
  Schedule schedule;
  run_copy_best(run, &schedule);
  for (int64_t last_step = run->steps - steps; run->steps > last_step && !run_is_over(run);) {
    Arena scratch = {0};
    IntArray orders = choose_orders(&scratch, run, &schedule);
    Wide value = 0;
    Schedule part = solve_part(run, &scratch, orders, &value);
    if (version != run_version(run)) {
      version = run_version(run);
      schedule_free(&schedule);
      run_copy_best(run, &schedule);
    }
    if (part.batches.count > 0 && splice(run, &scratch, &schedule, &part, orders, value))
      offer_copy(run, &schedule);
    schedule_free(&part);
    arena_free(&scratch);
  }
  schedule_free(&schedule);
}
