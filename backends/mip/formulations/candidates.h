// Every set of orders that may be a batch on the one machine.
#ifndef BACKENDS_MIP_FORMULATIONS_CANDIDATES_H
#define BACKENDS_MIP_FORMULATIONS_CANDIDATES_H

#include "core/class.h"

enum { MOST_CANDIDATE_ORDERS = 64 };

typedef struct {
  ARRAY(uint64_t) batches; // a bit for each order
  bool is_whole;           // or else there are too many
} Candidates;

Candidates list_candidates(Arena *arena, const Problem *problem, const Class *class);

#endif
