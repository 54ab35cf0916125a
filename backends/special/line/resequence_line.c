// Takes a few orders out of a line's sequence, in a run or scattered, and puts each back at its
// best place.
#include "backends/engine/cooling.h"
#include "backends/special/line/sequence.h"
#include "base/sort.h"

#include <string.h>

enum {
  MOST_TAKEN = 11,
  MOST_TAKEN_WITH_BUFFERS = 7,
  FARTHEST_FOR_SUMS = 100, // positions; trying one takes a pass over all later orders
  SAMPLED_ROUNDS = 40,
  FIRST_ROUNDS_PER_ORDER = 5,
  FULL_ROUNDS_PER_PAIR = 400,
};

// Temperatures, as shares of the mean step uphill.
#define HOT 0.25
#define COLD 0.025

typedef struct {
  Run *run;
  Sequence sequence;
  int *kept; // the sequence before the round
  double value;
  int *best;
  double best_value;
  bool is_offered;
} Resequencer;

static void copy_orders(const Resequencer *r, int *to, const int *from) {
  memcpy(to, from, (size_t)r->run->problem->order_count * sizeof(int));
}

static int take_out(Sequence *s, int position) {
  int order = s->orders[position];
  memmove(s->orders + position, s->orders + position + 1,
          (size_t)(--s->count - position) * sizeof(int));
  return order;
}

// Adds its work to *steps.
static double put_back(Resequencer *r, const int *orders, int count, int near, int64_t *steps) {
  Sequence *s = &r->sequence;
  int reach = goal_is_maximum(s->goal) ? s->count : FARTHEST_FOR_SUMS;
  int last = min_int(s->count, near + reach);
  int first = min_int(last, max_int(0, near - reach));
  *steps += insertion_steps(s, first, last);
  return insert_at_best_place(s, orders, count, first, last, &r->run->random);
}

// Returns the new value.
static double ruin_and_recreate(Resequencer *r, int64_t *steps) {
  Sequence *s = &r->sequence;
  Random *random = &r->run->random;
  int count = min_int(
      s->count, random_between(random, 2, s->is_rigid ? MOST_TAKEN : MOST_TAKEN_WITH_BUFFERS));
  int centre = random_below(random, s->count - count + 1);
  bool is_run = random_below(random, 2) == 0;
  int taken[MOST_TAKEN];
  int positions[MOST_TAKEN];
  for (int i = 0; i < count; i++) {
    positions[i] = is_run ? centre : random_near(random, min_int(centre, s->count - 1), s->count);
    taken[i] = take_out(s, positions[i]);
  }
  // Changeovers make a run worth keeping in pieces.
  bool keeps_pieces = is_run && s->gaps && goal_is_maximum(s->goal) && random_below(random, 2) == 0;
  if (!keeps_pieces)
    random_shuffle(random, taken, count);
  double value = 0;
  for (int left = count, piece = 1; left > 0; left -= piece) {
    piece = keeps_pieces ? random_between(random, 1, left) : 1;
    value = put_back(r, taken + left - piece, piece, positions[left - 1], steps);
  }
  return value;
}

static void keep(Resequencer *r, double value) {
  r->value = value;
  copy_orders(r, r->kept, r->sequence.orders);
  if (value >= r->best_value)
    return;
  r->best_value = value;
  r->is_offered = false;
  copy_orders(r, r->best, r->kept);
}

static void offer(Resequencer *r) {
  if (r->is_offered)
    return;
  Sequence best = r->sequence;
  best.orders = r->best;
  Schedule schedule = sequence_schedule(&best);
  run_offer(r->run, &schedule);
  r->is_offered = true;
}

static void start_from_best(Resequencer *r) {
  Sequence *s = &r->sequence;
  Schedule best;
  if (run_copy_best(r->run, &best)) {
    for (s->count = 0; s->count < r->run->problem->order_count; s->count++)
      s->orders[s->count] = batch_items(&best, &best.batches.items[s->count])->order;
    schedule_free(&best);
  } else {
    for (s->count = 0; s->count < r->run->problem->order_count; s->count++)
      s->orders[s->count] = s->count;
  }
  int last = take_out(s, s->count - 1);
  keep(r, insert_at_best_place(s, &last, 1, s->count, s->count, &r->run->random));
}

// Descends for some rounds, and returns the mean of the steps uphill that it has turned down.
static double sample_worsening(Resequencer *r, int64_t *steps) {
  double total = 0;
  int count = 0;
  for (int round = 0; round < SAMPLED_ROUNDS && !run_is_over(r->run); round++) {
    double value = ruin_and_recreate(r, steps);
    total += fmax(0, value - r->value);
    count += value > r->value;
    if (value <= r->value)
      keep(r, value);
    copy_orders(r, r->sequence.orders, r->kept);
  }
  return count > 0 ? total / count : 1;
}

static void anneal_sequence(Resequencer *r, int64_t steps, double scale) {
  int64_t offering_steps = 1000 * (int64_t)r->run->problem->operation_count;
  Cooling cooling = cooling_begin(r->run, steps, HOT * scale, COLD * scale);
  int64_t work = 0;
  for (int64_t since_offer = 0; cooling_continue(&cooling, work); since_offer += work) {
    for (work = 0; work < 2000;) {
      double value = ruin_and_recreate(r, &work);
      if (cooling_accepts(&cooling, value - r->value))
        keep(r, value);
      else
        copy_orders(r, r->sequence.orders, r->kept);
    }
    if (since_offer > offering_steps) {
      offer(r);
      since_offer = 0;
    }
  }
  offer(r);
}

void rebuild_sequence(Run *run) {
  Arena arena = {0};
  int count = run->problem->order_count;
  Resequencer r = {.run = run,
                   .sequence = sequence_create(&arena, run->problem),
                   .kept = NEW(&arena, int, count),
                   .best = NEW(&arena, int, count),
                   .best_value = INFINITY};
  start_from_best(&r);
  offer(&r);
  int64_t round_steps =
      MOST_TAKEN / 2 * insertion_steps(&r.sequence, 0, min_int(count, 2 * FARTHEST_FOR_SUMS));
  double full = (double)round_steps * FULL_ROUNDS_PER_PAIR * count * count;
  Rounds rounds =
      rounds_begin(run, round_steps * FIRST_ROUNDS_PER_ORDER * count, (int64_t)fmin(full, 1e15));
  for (; count > 1 && !run_is_over(run); rounds_advance(&rounds)) {
    int64_t steps = 0;
    double scale = sample_worsening(&r, &steps);
    run_spend(run, steps);
    anneal_sequence(&r, rounds.steps, scale);
    copy_orders(&r, r.sequence.orders, r.best);
    keep(&r, r.best_value);
  }
  arena_free(&arena);
}
