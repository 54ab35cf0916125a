// The random changes that local search makes to a draft.
#ifndef BACKENDS_PLAN_MOVES_H
#define BACKENDS_PLAN_MOVES_H

#include "backends/plan/draft.h"
#include "base/random.h"

// The orders in a row in which neighbours are worth bringing together.
typedef struct {
  int *orders;
  int *rank; // by order
} Row;

typedef struct {
  Draft *draft;
  Random *random;
  Row *by_time; // by a layer's first stage
  Row *by_kind; // the same, with each family together
  int64_t *keys;
} Mover;

Mover mover_create(Draft *draft, Random *random);

// Brings the rows up to date with the draft's times.
void mover_survey(Mover *mover);

// Begins a change and makes it. Returns false if it came to nothing; it must still be undone.
bool mover_propose(Mover *mover);

#endif
