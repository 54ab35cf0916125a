// Exact rules for batches of one length and a limited number of orders. Full batches give every
// place in the sequence a fixed end, and only the sequence is left to choose.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "base/heap.h"
#include "core/machine.h"

static int64_t batch_room(const Run *run) {
  return min64(sole_limit(run->problem, run->class).limit, run->problem->order_count);
}

// The first batch lacks `missing` orders, and the others are full but for the last.
static void offer_in_batches(Run *run, const int *sequence, int64_t missing) {
  Schedule schedule = {0};
  int64_t room = batch_room(run);
  for (int i = 0; i < run->problem->order_count; i++) {
    if (i == 0 || (i + missing) % room == 0)
      schedule_open(&schedule, 0, schedule.batches.count % run->problem->machines->units);
    schedule_add(&schedule, sequence[i], 0, 1);
  }
  schedule_start_early(&schedule, run->problem);
  run_offer(run, &schedule);
}

// Moves to the end the lightest orders that cannot all be on time.
static void give_up_lightest(Arena *arena, const Run *run, int *sequence) {
  const Problem *problem = run->problem;
  int64_t per_round = batch_room(run) * problem->machines->units;
  int64_t *is_late = NEW(arena, int64_t, problem->order_count);
  Heap kept = {0};
  for (const int *order = sequence; order < sequence + problem->order_count; order++) {
    heap_push(&kept, arena, order_weight(first_goal(problem), *order), *order);
    int64_t end = ceil_div(kept.count, per_round) * solo_length(problem->machines, *order);
    if (end > problem->orders[*order].due)
      is_late[heap_pop(&kept).value] = 1;
  }
  sort_by_key(sequence, problem->order_count, is_late, ASCENDING);
}

static void fill_by_due_date(Run *run) {
  Arena arena = {0};
  int *sequence = by_due_date_alone(&arena, run->problem);
  if (run->class->goal == GOAL_LATE_ORDERS)
    give_up_lightest(&arena, run, sequence);
  offer_in_batches(run, sequence, 0);
  arena_free(&arena);
}

static void fill_by_release(Run *run) {
  Arena arena = {0};
  int count = run->problem->order_count;
  int64_t room = batch_room(run);
  offer_in_batches(run, by_release(&arena, run->problem), ceil_div(count, room) * room - count);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)problem;
  bool weighs_tardiness = class->goal == GOAL_TOTAL_TARDINESS && (class->features & HAS_WEIGHTS);
  return weighs_tardiness ? "the tardiness is weighted" : NULL;
}

const Method DUE_FIRST = {
    .name = "due-first",
    .summary = "fills batches of equal length by due date, and gives up the lightest late orders",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = HAS_COUNT_LIMIT | HAS_UNITS | HAS_WEIGHTS,
              .goals = LATENESS_MAXIMA | GOALS(GOAL_LATE_ORDERS) | GOALS(GOAL_TOTAL_TARDINESS),
              .declines = declines},
    .solve = fill_by_due_date,
};

const Method FIRST_ONLY_EMPTY = {
    .name = "first-only-empty",
    .summary = "fills batches of equal length by release, all but the first to the brim",
    .source = "Ikura and Gimple 1986",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = HAS_COUNT_LIMIT | HAS_UNITS | HAS_RELEASES,
              .goals = GOALS(GOAL_MAKESPAN)},
    .solve = fill_by_release,
};
