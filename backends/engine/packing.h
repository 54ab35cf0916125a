// One machine whose batches may run in any order: bin packing, in which a bin costs as much as
// its dearest item.
#ifndef BACKENDS_ENGINE_PACKING_H
#define BACKENDS_ENGINE_PACKING_H

#include "backends/engine/run.h"

const char *packing_declines(const Problem *problem, const Class *class);

#define PACKING_SCOPE                                                                         \
  {                                                                                           \
    ANY_LIMITS | HAS_LONGEST_TIME | HAS_FAMILIES, GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES), \
        HAS_SIZES, NO_SIZES, packing_declines                                                 \
  }

// The orders ranked by family, then longest first, then largest first.
typedef struct {
  int count;
  int limit_count;
  const int *order; // by rank
  int *rank;        // by order
  int64_t *length;  // by rank, and 0 at `count`; all 1 where batches are counted
  int64_t *group;   // by rank
  int64_t *size;    // by rank, then by limit
  int64_t *limit;
  int levels; // distinct lengths
} Packing;

Packing packing_of(Arena *arena, const Problem *problem, const Class *class);

static inline int64_t packed_size(const Packing *packing, int rank, int limit) {
  return packing->size[(size_t)rank * packing->limit_count + limit];
}

// `batch_of` is by rank, and may number the batches in any way below `count`.
void offer_packed(Run *run, const Packing *packing, const int *batch_of);

// The same, with each batch run at the first turn of its orders. `turn_of` is by rank.
void offer_packed_in_turn(Run *run, const Packing *packing, const int *batch_of,
                          const int *turn_of);

#endif
