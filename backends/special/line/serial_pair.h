// Identical jobs through two serial-batching machines with setups, and the relaxation in which a
// batch may hold a fraction of a job.
//
// With job time p, batches of n_1 … n_k jobs take n p + max_j (p n_j + j s1 + (k - j + 1) s2).
// The relaxed sizes make all those terms equal.
#ifndef BACKENDS_SPECIAL_LINE_SERIAL_PAIR_H
#define BACKENDS_SPECIAL_LINE_SERIAL_PAIR_H

#include "backends/engine/method.h"

typedef struct {
  int64_t jobs;       // n
  int64_t time;       // p
  int64_t setups;     // s1 + s2
  int64_t smaller;    // min(s1, s2)
  int64_t growth;     // s2 - s1
  int64_t difference; // |s2 - s1|
} SerialPair;

SerialPair serial_pair_of(const Problem *problem);

// k*, at which the relaxed makespan is least among real numbers. It only says where to look; every
// comparison that decides is in whole numbers.
double ideal_batch_count(const SerialPair *pair);

// The same among whole numbers from 1 to n.
int64_t best_relaxed_count(const SerialPair *pair);

// 2k times the relaxed makespan of k batches, which is convex in k. No k batches are quicker.
Wide relaxed_times_2k(const SerialPair *pair, int64_t k);
Digits relaxed_text(const Problem *problem, const SerialPair *pair, int64_t k);
void trace_relaxed_sizes(const Run *run, const SerialPair *pair, int64_t k);

// The sizes are positive, and in running order.
void offer_batch_sizes(Run *run, const int64_t *sizes, int count);

const char *serial_pair_declines(const Problem *problem, const Class *class);

#define SERIAL_PAIR_SCOPE                                                                 \
  {                                                                                       \
    .features = HAS_STAGES | HAS_SUMMED_TIME | HAS_COUNTS, .goals = GOALS(GOAL_MAKESPAN), \
    .needs = HAS_STAGES, .lacking = "the model has a single stage",                       \
    .declines = serial_pair_declines                                                      \
  }

#endif
