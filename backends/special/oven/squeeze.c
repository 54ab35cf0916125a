// Bin packing under several capacities. It takes one batch away, overfills the others with its
// orders, and swaps until all fit. Each capacity of each batch has a penalty for being overfull,
// which rises whenever no swap helps.
#include "backends/engine/method.h"
#include "backends/engine/packing.h"

#include <math.h>

enum {
  MOST_BATCHES_TRIED = 150,
  MOST_ORDERS_TRIED = 6,
  SHORTEST_TENURE = 2,
  LONGEST_TENURE = 8,
  NONE = -1
};

// Being overfull at all is as bad as this share of a capacity too many.
#define FIXED_PENALTY 0.05F
// Penalties fall back towards 1 by this factor, once there has been a rise for each batch.
#define PENALTY_DECAY 0.98F

// Orders are known by their rank in the Packing. Those in [first, end) are one family's.
typedef struct {
  Run *run;
  Arena *arena;
  const Packing *packing;
  int first;
  int end;
  int *batch_of;
  IntArray *members; // by batch
  IntArray batches;  // the family's
  int64_t *excess;   // by batch, then by limit: the load less the limit
  float *penalty;
  float *scale;        // by limit: one over its capacity
  int64_t *tabu_until; // by rank
  int64_t *nothing;    // the sizes of no order
  int64_t iteration;
  int rises;
} Squeezer;

typedef struct {
  int rank;
  int batch;
  int other; // that comes back in exchange, or NONE
  float change;
  int ties;
} Exchange;

static const int64_t *sizes_of(const Squeezer *s, int rank) {
  return rank == NONE ? s->nothing : s->packing->size + (size_t)rank * s->packing->limit_count;
}

// What the batch would be fined with one order more and one less.
static float penalty_with(const Squeezer *s, int batch, const int64_t *joining,
                          const int64_t *leaving) {
  int limits = s->packing->limit_count;
  float total = 0;
  for (int d = 0; d < limits; d++) {
    int64_t excess = s->excess[batch * limits + d] + joining[d] - leaving[d];
    total += (float)(excess > 0) * s->penalty[batch * limits + d] *
             (FIXED_PENALTY + (float)excess * s->scale[d]);
  }
  return total;
}

static float penalty_of(const Squeezer *s, int batch) {
  return penalty_with(s, batch, s->nothing, s->nothing);
}

static void put_in(Squeezer *s, int rank, int batch) {
  s->batch_of[rank] = batch;
  PUSH(s->arena, s->members[batch], rank);
  for (int d = 0; d < s->packing->limit_count; d++)
    s->excess[batch * s->packing->limit_count + d] += packed_size(s->packing, rank, d);
}

static void move_to(Squeezer *s, int rank, int batch) {
  int home = s->batch_of[rank];
  int *place = s->members[home].items;
  while (*place != rank)
    place++;
  *place = LAST(s->members[home]);
  s->members[home].count--;
  for (int d = 0; d < s->packing->limit_count; d++)
    s->excess[home * s->packing->limit_count + d] -= packed_size(s->packing, rank, d);
  put_in(s, rank, batch);
  s->tabu_until[rank] =
      s->iteration + random_between(&s->run->random, SHORTEST_TENURE, LONGEST_TENURE);
}

static void consider(const Squeezer *s, Exchange *best, Exchange exchange) {
  if (exchange.change > best->change)
    return;
  exchange.ties = exchange.change < best->change ? 1 : ++best->ties;
  if (random_below(&s->run->random, exchange.ties) == 0)
    *best = exchange;
}

// Returns the work done.
static int try_partners(const Squeezer *s, int rank, int batch, Exchange *best) {
  int home = s->batch_of[rank];
  const int64_t *own = sizes_of(s, rank);
  float before = penalty_of(s, home) + penalty_of(s, batch);
  IntArray members = s->members[batch];
  for (int i = -1; i < members.count; i++) {
    int other = i < 0 ? NONE : members.items[i];
    if (other != NONE && s->tabu_until[other] > s->iteration)
      continue;
    float change = penalty_with(s, batch, own, sizes_of(s, other)) - before;
    if (change <= best->change)
      consider(s, best,
               (Exchange){.rank = rank,
                          .batch = batch,
                          .other = other,
                          .change = change + penalty_with(s, home, sizes_of(s, other), own)});
  }
  return members.count + 2;
}

static void raise_penalties(Squeezer *s, int batch) {
  int limits = s->packing->limit_count;
  for (int d = 0; d < limits; d++)
    s->penalty[batch * limits + d] += (float)(s->excess[batch * limits + d] > 0);
  if (++s->rises % s->batches.count != 0)
    return;
  for (const int *each = s->batches.items; each < END_OF(s->batches); each++)
    for (int d = 0; d < limits; d++)
      s->penalty[*each * limits + d] = 1 + PENALTY_DECAY * (s->penalty[*each * limits + d] - 1);
}

// Returns the work done.
static int64_t relieve(Squeezer *s, int batch) {
  Random *random = &s->run->random;
  Exchange best = {.rank = NONE, .change = INFINITY};
  IntArray members = s->members[batch];
  int first_member = random_below(random, members.count);
  int first_batch = random_below(random, s->batches.count);
  int64_t work = 0;
  for (int i = 0; i < min_int(members.count, MOST_ORDERS_TRIED); i++) {
    int rank = members.items[(first_member + i) % members.count];
    int tried =
        s->tabu_until[rank] > s->iteration ? 0 : min_int(s->batches.count, MOST_BATCHES_TRIED);
    for (int k = 0; k < tried; k++) {
      int other = s->batches.items[(first_batch + k) % s->batches.count];
      work += other == batch ? 0 : try_partners(s, rank, other, &best);
    }
  }
  if (best.change >= 0)
    raise_penalties(s, batch);
  if (best.change <= 0) {
    move_to(s, best.rank, best.batch);
    if (best.other != NONE)
      move_to(s, best.other, batch);
  }
  return work;
}

static int draw_overfull(const Squeezer *s) {
  int start = random_below(&s->run->random, s->batches.count);
  for (int i = 0; i < s->batches.count; i++) {
    int batch = s->batches.items[(start + i) % s->batches.count];
    if (penalty_of(s, batch) > 0)
      return batch;
  }
  return NONE;
}

static void start_from_best(Squeezer *s) {
  const Packing *p = s->packing;
  Schedule best;
  run_copy_best(s->run, &best);
  s->batches.count = 0;
  for (int batch = 0; batch < best.batches.count; batch++) {
    s->members[batch].count = 0;
    for (int d = 0; d < p->limit_count; d++) {
      s->excess[batch * p->limit_count + d] = -p->limit[d];
      s->penalty[batch * p->limit_count + d] = 1;
    }
    const Item *items = batch_items(&best, &best.batches.items[batch]);
    for (int i = 0; i < best.batches.items[batch].item_count; i++)
      put_in(s, p->rank[items[i].order], batch);
    if (p->rank[items->order] >= s->first && p->rank[items->order] < s->end)
      PUSH(s->arena, s->batches, batch);
  }
  schedule_free(&best);
}

static bool has_room_to_spare(const Squeezer *s) {
  for (int d = 0; d < s->packing->limit_count; d++) {
    int64_t room = 0;
    for (const int *batch = s->batches.items; batch < END_OF(s->batches); batch++)
      room -= s->excess[*batch * s->packing->limit_count + d];
    if (room < s->packing->limit[d])
      return false;
  }
  return s->batches.count > 1;
}

static void give_up_a_batch(Squeezer *s) {
  int *emptiest = s->batches.items;
  for (int *batch = s->batches.items; batch < END_OF(s->batches); batch++)
    if (s->members[*batch].count < s->members[*emptiest].count)
      emptiest = batch;
  int given_up = *emptiest;
  *emptiest = LAST(s->batches);
  s->batches.count--;
  while (s->members[given_up].count > 0)
    move_to(s, LAST(s->members[given_up]),
            s->batches.items[random_below(&s->run->random, s->batches.count)]);
}

// Returns whether the family now needs a batch less.
static bool squeeze_family(Squeezer *s, int64_t steps) {
  int version = run_version(s->run);
  start_from_best(s);
  if (!run_spend(s->run, s->packing->count) || !has_room_to_spare(s))
    return false;
  give_up_a_batch(s);
  for (int batch = draw_overfull(s); batch != NONE; batch = draw_overfull(s)) {
    int64_t work = relieve(s, batch) + s->batches.count;
    steps -= work;
    s->iteration++;
    if (!run_spend(s->run, work) || steps < 0 || run_version(s->run) != version)
      return false;
  }
  offer_packed(s->run, s->packing, s->batch_of);
  return true;
}

static void squeeze(Run *run) {
  enum { FIRST_STEPS = 1000000, MOST_STEPS = 1000000000 };
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  size_t cells = (size_t)packing.count * packing.limit_count;
  Squeezer s = {.run = run,
                .arena = &arena,
                .packing = &packing,
                .batch_of = NEW(&arena, int, packing.count),
                .members = NEW(&arena, IntArray, packing.count),
                .excess = NEW(&arena, int64_t, cells),
                .penalty = NEW(&arena, float, cells),
                .scale = NEW(&arena, float, packing.limit_count),
                .tabu_until = NEW(&arena, int64_t, packing.count),
                .nothing = NEW(&arena, int64_t, packing.limit_count)};
  for (int d = 0; d < packing.limit_count; d++)
    s.scale[d] = 1 / (float)max64(1, packing.limit[d]);
  for (int64_t steps = FIRST_STEPS; !run_is_over(run); steps = min64(2 * steps, MOST_STEPS)) {
    for (s.first = s.end = 0; s.first < packing.count && !run_is_over(run); s.first = s.end) {
      while (s.end < packing.count && packing.group[s.end] == packing.group[s.first])
        s.end++;
      while (squeeze_family(&s, steps))
        TRACE(run, "%d batches are enough for the family", s.batches.count);
    }
  }
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if ((class->features & HAS_LONGEST_TIME) && class->goal != GOAL_BATCHES)
    return feature_phrase(HAS_LONGEST_TIME);
  return packing_declines(problem, class);
}

const Method SQUEEZE = {
    .name = "squeeze",
    .summary = "takes a batch away, and swaps orders until the rest keep every capacity",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME | HAS_FAMILIES,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_SEVERAL_LIMITS,
              .lacking = "at most one capacity matters",
              .declines = declines},
    .solve = squeeze,
};
