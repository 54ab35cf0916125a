// The constructive rule that takes every model.
#include "backends/plan/dispatch.h"

#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/plan/loader.h"

enum { LOOK_AHEAD = 400, SHORT_LOOK_AHEAD = 24, MANY_ORDERS = 20000, FEW_ORDERS = 2000 };

// `next` lists the orders left, starting at next[order_count].
static void dispatch_batch(Loader *l, int *next, double patience) {
  int head = l->problem->order_count;
  int leader = next[head];
  int64_t end = loader_open(l, leader, -1, 0);
  double length = (double)solo_length(&l->problem->machines[l->stops[0].machine], leader);
  double cutoff = (double)end + (patience - 1) * length;
  int misses_left = head > MANY_ORDERS ? SHORT_LOOK_AHEAD : LOOK_AHEAD;
  for (int before = head, order = leader; order != head && misses_left > 0; order = next[order]) {
    bool in_time = order == leader || (double)l->ready[order] <= cutoff;
    int64_t amount = in_time ? loader_amount_that_fits(l, leader, order) : 0;
    if (amount > 0)
      loader_add(l, order, amount);
    else
      misses_left--;
    if (amount == l->left[order])
      next[before] = next[order];
    else
      before = order;
  }
  loader_run(l);
}

static bool dispatch_layer(Loader *l, const int *sequence, int *next, double patience) {
  int count = l->problem->order_count;
  next[count] = sequence[0];
  for (int i = 0; i < count; i++)
    next[sequence[i]] = i + 1 < count ? sequence[i + 1] : count;
  while (next[count] != count && l->schedule.batches.count <= 2 * MAX_LISTED_BATCHES)
    dispatch_batch(l, next, patience);
  return next[count] == count;
}

Schedule dispatch_orders(const Problem *problem, const Class *class, const int *sequence,
                         double patience) {
  Arena scratch = {0};
  int count = problem->order_count;
  Loader loader = loader_create(&scratch, problem, class);
  int *arriving = CLONE(&scratch, int, sequence, count);
  int *next = NEW(&scratch, int, count + 1);
  bool listed = dispatch_layer(&loader, arriving, next, patience);
  while (listed && loader_next_layer(&loader)) {
    sort_by_key(arriving, count, loader.ready, ASCENDING);
    listed = dispatch_layer(&loader, arriving, next, patience);
  }
  if (!listed)
    schedule_free(&loader.schedule);
  arena_free(&scratch);
  return loader.schedule;
}

// Smith's rule, an order's work being its time times the share of a batch that it takes.
static int *by_work_over_weight(Arena *arena, const Problem *problem, const Class *class) {
  int64_t *key = total_times(arena, problem);
  Limit limit = sole_limit(problem, class);
  for (int order = 0; order < problem->order_count; order++) {
    double work = (double)(key[order] + 1) * (double)limit_size(&limit, order);
    union {
      double ratio; // doubles that are not negative sort as their bits do
      int64_t bits;
    } rank = {work / ((double)order_weight(problem->objectives, order) + 1e-9)};
    key[order] = rank.bits;
  }
  return sorted_by_key(arena, problem->order_count, key, ASCENDING);
}

static int *resorted(Arena *arena, const Problem *problem, const int *sequence, Feature by) {
  int64_t *key = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    key[order] =
        by == HAS_RELEASES ? problem->orders[order].release : problem->orders[order].deadline;
  int *copy = CLONE(arena, int, sequence, problem->order_count);
  sort_by_key(copy, problem->order_count, key, ASCENDING);
  return copy;
}

static void try_priorities(Run *run) {
  static const double patiences[] = {0.5, 0, 1e18};
  Arena scratch = {0};
  const Problem *problem = run->problem;
  Features features = run->class->features;
  ARRAY(const int *) sequences = {0};
  if (goal_reads_due(run->class->goal) || (features & HAS_DEADLINES))
    PUSH(&scratch, sequences, by_due_date(&scratch, problem));
  PUSH(&scratch, sequences,
       goal_takes_weights(run->class->goal) ? by_work_over_weight(&scratch, problem, run->class)
                                            : by_total_time(&scratch, problem, DESCENDING));
  const int *first = sequences.items[0];
  if (features & HAS_RELEASES)
    PUSH(&scratch, sequences, resorted(&scratch, problem, first, HAS_RELEASES));
  if (features & HAS_DEADLINES)
    PUSH(&scratch, sequences, resorted(&scratch, problem, first, HAS_DEADLINES));
  int patience_count = features & (HAS_RELEASES | HAS_STAGES) ? COUNT_OF(patiences) : 1;
  for (int i = 0; i < patience_count * sequences.count; i++) {
    if (i > 0 && problem->order_count > FEW_ORDERS && run_is_over(run))
      break;
    Schedule schedule = dispatch_orders(problem, run->class, sequences.items[i % sequences.count],
                                        patiences[i / sequences.count]);
    if (schedule.batches.count > 0)
      run_offer(run, &schedule);
  }
  arena_free(&scratch);
}

const Method DISPATCH = {
    .name = "dispatch",
    .summary = "builds batch after batch on the unit that is soonest, under several priorities",
    .role = ROLE_RULE,
    .scope = {.features = ANY_FEATURE, .goals = ANY_GOAL},
    .solve = try_priorities,
};
