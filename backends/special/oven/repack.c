// Annealing for one machine whose batches may run in any order, so that only their lengths count.
// Batches may be overfull on the way, at a price that rises until they no longer are.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "backends/engine/packing.h"
#include "backends/special/oven/regroup.h"
#include "base/sort.h"

#include <string.h>

enum { MOVES_PER_SLICE = 1024, STEPS_PER_MOVE = 5, MOST_MOVED = 2, REGROUPING_STEPS = 150000000 };

// These were fitted on the one-oven makespan sets. Work is counted for each order.
enum {
  FIRST_ROUND_STEPS = 21000,
  LONGEST_ROUND_STEPS = 300000,
  OPENING_ODDS = 256,           // against a move's opening a batch, which is seldom accepted
  MOVES_BETWEEN_REVISIONS = 20, // enough for every batch to have felt its penalty
};

// A round's first penalty, in lengths of the batch. Cheap overfilling suits small orders and ruins
// a packing of large ones, so each round draws from this range.
#define LEAST_FIRST_PENALTY 2.0
#define MOST_FIRST_PENALTY 30.0

// Penalties rise far faster than they fall, so each batch is overfull a small part of the time.
// They stop falling near a round's end, which must leave none overfull.
#define PENALTY_RISE 1.05
#define PENALTY_FALL 0.004
#define PENALTIES_FALL_UNTIL 0.95

// Temperatures, as shares of the usual step between two lengths. With n lengths, that is about the
// mean length over n to this power.
#define FIRST_TEMPERATURE 0.2
#define LAST_TEMPERATURE 0.02
#define STEP_EXPONENT 0.7

// Orders are known by their rank in the Packing, so a batch's lowest is its longest.
typedef struct {
  Run *run;
  const Packing *packing;
  Random *random;
  Cooling cooling;
  int64_t round_steps; // they treble, so that good schedules come early
  int *batch_of;
  int *next;       // in the batch, by rising rank; `count` ends the list
  int *first;      // by batch
  int *size;       // by batch
  int64_t *load;   // by batch, then by limit
  double *penalty; // by batch: the price of overfilling it by a whole capacity
  double *scale;   // by limit: one over its capacity
  int *unused;
  int unused_count;
  int overfull;
  int64_t total;
  int64_t best_total;
  int *best;
  bool unoffered;
} Repacker;

// Orders that leave one batch for another.
typedef struct {
  int batch;
  int ranks[MOST_MOVED];
  int count;
} Leavers;

static double excess(const Repacker *r, int batch, const Leavers *out, const Leavers *in) {
  const Packing *p = r->packing;
  double total = 0;
  for (int d = 0; d < p->limit_count; d++) {
    int64_t over = r->load[batch * p->limit_count + d] - p->limit[d];
    for (int i = 0; out && i < out->count; i++)
      over -= packed_size(p, out->ranks[i], d);
    for (int i = 0; in && i < in->count; i++)
      over += packed_size(p, in->ranks[i], d);
    total += (double)max64(over, 0) * r->scale[d];
  }
  return total;
}

static double worsening(const Repacker *r, const Leavers *out, const Leavers *in) {
  const Packing *p = r->packing;
  int leader = r->first[out->batch];
  int longest = leader;
  while (longest == out->ranks[0] || longest == out->ranks[1])
    longest = r->next[longest];
  for (int i = 0; i < in->count; i++)
    longest = min_int(longest, in->ranks[i]);
  return (double)(p->length[longest] - p->length[leader]) +
         r->penalty[out->batch] *
             (excess(r, out->batch, out, in) - excess(r, out->batch, NULL, NULL));
}

static void tally_batch(Repacker *r, int batch, int sign) {
  r->total += sign * r->packing->length[r->first[batch]];
  r->overfull += sign * (excess(r, batch, NULL, NULL) > 0);
}

static void adjust(Repacker *r, int batch, int rank, int sign) {
  r->size[batch] += sign;
  for (int d = 0; d < r->packing->limit_count; d++)
    r->load[batch * r->packing->limit_count + d] += sign * packed_size(r->packing, rank, d);
}

static int *link_to(const Repacker *r, int batch, int rank) {
  int *link = &r->first[batch];
  while (*link < rank)
    link = &r->next[*link];
  return link;
}

static void insert(Repacker *r, int rank, int batch) {
  int *link = link_to(r, batch, rank);
  r->next[rank] = *link;
  *link = rank;
  r->batch_of[rank] = batch;
  adjust(r, batch, rank, 1);
}

static void deliver(Repacker *r, const Leavers *leavers, int batch) {
  for (const int *rank = leavers->ranks; rank < leavers->ranks + leavers->count; rank++) {
    *link_to(r, leavers->batch, *rank) = r->next[*rank];
    adjust(r, leavers->batch, *rank, -1);
    insert(r, *rank, batch);
  }
}

static void exchange(Repacker *r, const Leavers *a, const Leavers *b) {
  tally_batch(r, a->batch, -1);
  tally_batch(r, b->batch, -1);
  r->unused_count -= r->size[b->batch] == 0;
  deliver(r, a, b->batch);
  deliver(r, b, a->batch);
  tally_batch(r, a->batch, 1);
  tally_batch(r, b->batch, 1);
  if (r->size[a->batch] == 0)
    r->unused[r->unused_count++] = a->batch;
  if (r->overfull == 0 && r->total < r->best_total) {
    r->best_total = r->total;
    memcpy(r->best, r->batch_of, (size_t)r->packing->count * sizeof *r->best);
    r->unoffered = true;
  }
}

static Leavers leavers_of(const Repacker *r, int rank, int count) {
  Leavers leavers = {
      r->batch_of[rank], {count > 0 ? rank : -1, -1}, min_int(count, r->size[r->batch_of[rank]])};
  if (leavers.count == 2) {
    int other = r->next[rank] < r->packing->count ? r->next[rank] : r->first[leavers.batch];
    leavers.ranks[1] = other;
  }
  return leavers;
}

static void try_move(Repacker *r) {
  // How many orders leave each batch; the likelier moves are listed several times.
  static const int SIZES[8][2] = {{1, 0}, {1, 0}, {1, 1}, {1, 1}, {1, 1}, {1, 2}, {2, 1}, {2, 2}};
  static const int ALONE[2] = {1, 0};
  const Packing *p = r->packing;
  // Drawing is much of a move's time, so one draw gives both the order and the kind of move.
  uint64_t bits = random_bits(r->random);
  int rank = (int)(((bits >> 32) * (uint64_t)p->count) >> 32);
  int other = random_near(r->random, rank, p->count);
  bool opens_batch = bits % OPENING_ODDS == 0 && r->unused_count > 0;
  const int *sizes = opens_batch ? ALONE : SIZES[bits % COUNT_OF(SIZES)];
  Leavers a = leavers_of(r, rank, sizes[0]);
  Leavers b = leavers_of(r, other, sizes[1]);
  if (opens_batch) {
    b.batch = r->unused[r->unused_count - 1];
    r->penalty[b.batch] = r->penalty[a.batch];
  }
  if (a.batch != b.batch && p->group[rank] == p->group[other] &&
      cooling_accepts(&r->cooling, worsening(r, &a, &b) + worsening(r, &b, &a)))
    exchange(r, &a, &b);
}

static void start_from_best(Repacker *r) {
  const Packing *p = r->packing;
  Schedule best;
  run_copy_best(r->run, &best);
  memset(r->load, 0, (size_t)p->count * p->limit_count * sizeof *r->load);
  r->total = r->overfull = r->unused_count = 0;
  double first_penalty =
      LEAST_FIRST_PENALTY * pow(MOST_FIRST_PENALTY / LEAST_FIRST_PENALTY, random_unit(r->random));
  for (int batch = 0; batch < p->count; batch++) {
    r->first[batch] = p->count;
    r->size[batch] = 0;
    if (batch >= best.batches.count) {
      r->unused[r->unused_count++] = batch;
      continue;
    }
    for (int i = 0; i < best.batches.items[batch].item_count; i++)
      insert(r, p->rank[batch_items(&best, &best.batches.items[batch])[i].order], batch);
    tally_batch(r, batch, 1);
    r->penalty[batch] = first_penalty * (double)p->length[r->first[batch]];
  }
  r->best_total = r->total;
  schedule_free(&best);
}

static void revise_penalties(Repacker *r) {
  const Packing *p = r->packing;
  double fall = 1 - PENALTY_FALL * fmax(0, PENALTIES_FALL_UNTIL - r->cooling.progress);
  for (int batch = 0; batch < p->count; batch++) {
    if (r->size[batch] == 0)
      continue;
    bool is_overfull = excess(r, batch, NULL, NULL) > 0;
    double least = (double)p->length[r->first[batch]] + 1;
    r->penalty[batch] = fmax(r->penalty[batch] * (is_overfull ? PENALTY_RISE : fall), least);
  }
}

static void anneal_round(Repacker *r) {
  const Packing *p = r->packing;
  start_from_best(r);
  double mean = (double)r->total / (p->count - r->unused_count);
  double scale = mean * pow(fmin(p->levels, p->count - r->unused_count), -STEP_EXPONENT);
  r->cooling =
      cooling_begin(r->run, r->round_steps, FIRST_TEMPERATURE * scale, LAST_TEMPERATURE * scale);
  r->round_steps = min64(3 * r->round_steps, (int64_t)LONGEST_ROUND_STEPS * p->count);
  int64_t since_revision = 0;
  do {
    for (int i = 0; i < MOVES_PER_SLICE; i++)
      try_move(r);
    since_revision += MOVES_PER_SLICE;
    if (since_revision < (int64_t)MOVES_BETWEEN_REVISIONS * p->count)
      continue;
    since_revision = 0;
    revise_penalties(r);
    if (r->unoffered)
      offer_packed(r->run, p, r->best);
    r->unoffered = false;
  } while (cooling_continue(&r->cooling, (int64_t)MOVES_PER_SLICE * STEPS_PER_MOVE));
  if (r->unoffered)
    offer_packed(r->run, p, r->best);
}

static void repack(Run *run) {
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  int count = packing.count;
  Repacker r = {.run = run,
                .packing = &packing,
                .random = &run->random,
                .round_steps = (int64_t)FIRST_ROUND_STEPS * count,
                .batch_of = NEW(&arena, int, count),
                .next = NEW(&arena, int, count),
                .first = NEW(&arena, int, count),
                .size = NEW(&arena, int, count),
                .load = NEW(&arena, int64_t, (size_t)count * packing.limit_count),
                .penalty = NEW(&arena, double, count),
                .scale = NEW(&arena, double, packing.limit_count),
                .unused = NEW(&arena, int, count),
                .best = NEW(&arena, int, count)};
  for (int d = 0; d < packing.limit_count; d++)
    r.scale[d] = 1 / (double)packing.limit[d];
  // Regrouping mostly does better, and gets most of the time unless annealing is seen to gain more.
  bool can_regroup = !scope_excludes(&PATTERNS.scope, run->problem, run->class);
  for (bool favours_regrouping = true; !run_is_over(run);) {
    Wide start = run_upper(run);
    if (can_regroup)
      regroup(run, favours_regrouping ? REGROUPING_STEPS : REGROUPING_STEPS / 10);
    Wide regrouped = run_upper(run);
    if (!can_regroup || !favours_regrouping || regrouped == start)
      anneal_round(&r);
    favours_regrouping = regrouped - run_upper(run) <= start - regrouped;
  }
  arena_free(&arena);
}

const Method REPACK = {
    .name = "repack",
    .summary = "regroups some batches at a time exactly, and anneals through overfull ones",
    .role = ROLE_IMPROVER,
    .scope = PACKING_SCOPE,
    .solve = repack,
};
