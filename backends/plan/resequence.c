// Local search over the priorities that `dispatch` works from, for orders that are split or too
// many to move one by one.
#include "backends/engine/method.h"
#include "backends/plan/dispatch.h"
#include "base/sort.h"

#include <string.h>

// Late acceptance: a change stands if it is no worse than things were this many changes ago.
enum { MEMORY = 60, TRIES_PER_ORDER_BEFORE_RESTART = 400 };

static int *sequence_of_best(Arena *arena, const Run *run) {
  Schedule best;
  run_copy_best(run, &best);
  int64_t *key = NEW(arena, int64_t, run->problem->order_count);
  for (const Batch *batch = best.batches.items; batch < END_OF(best.batches); batch++) {
    const Item *items = batch_items(&best, batch);
    for (int i = 0; i < batch->item_count; i++)
      key[items[i].order] = max64(key[items[i].order], batch->end);
  }
  schedule_free(&best);
  return sorted_by_key(arena, run->problem->order_count, key, ASCENDING);
}

static void perturb(Random *random, int *sequence, int count) {
  int from = random_below(random, count);
  int to = random_near(random, from, count);
  swap_or_shift(sequence, from, to, random_below(random, 3) == 0);
}

static bool climb(Run *run, Arena *arena, Merit *best) {
  const Problem *problem = run->problem;
  int count = problem->order_count;
  int *sequence = sequence_of_best(arena, run);
  int *trial = NEW(arena, int, count);
  double batch_wait = BATCH_WAITS[random_below(&run->random, COUNT_OF(BATCH_WAITS))];
  Merit *history = NEW(arena, Merit, MEMORY);
  Merit current = {.breach = WIDE_INFINITY};
  for (int64_t tries = 0, idle = 0; idle < (int64_t)TRIES_PER_ORDER_BEFORE_RESTART * count;
       tries++, idle++) {
    memcpy(trial, sequence, (size_t)count * sizeof *trial);
    perturb(&run->random, trial, count);
    Schedule schedule =
        dispatch_orders(problem, run->class, trial, (Filling){.batch_wait = batch_wait});
    Merit merit = run_appraise(run, &schedule);
    int64_t work = 500 + INT64_C(20) * schedule.items.count;
    idle = is_no_worse(problem, &current, &merit) ? idle : 0;
    if (is_no_worse(problem, &merit, &current) ||
        (tries >= MEMORY && is_no_worse(problem, &merit, &history[tries % MEMORY]))) {
      SWAP(int *, sequence, trial);
      current = merit;
    }
    history[tries % MEMORY] = current;
    if (!is_no_worse(problem, best, &merit) && merit.breach < WIDE_INFINITY) {
      *best = merit;
      run_offer(run, &schedule);
    }
    schedule_free(&schedule);
    if (!run_spend(run, work))
      return false;
  }
  return true;
}

static void search_sequences(Run *run) {
  Merit best = {0};
  best.breach = run_best_score(run, &best.score) ? 0 : WIDE_INFINITY;
  for (bool going = true; going;) {
    Arena scratch = {0};
    going = climb(run, &scratch, &best);
    arena_free(&scratch);
  }
}

const Method RESEQUENCE = {
    .name = "resequence",
    .summary = "local search over the priorities of dispatch",
    .role = ROLE_IMPROVER,
    .scope = {.features = DISPATCHED_FEATURES, .goals = SHOP_GOALS},
    .solve = search_sequences,
};
