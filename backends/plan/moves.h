// The random changes that local search makes to a plan.
#ifndef BACKENDS_PLAN_MOVES_H
#define BACKENDS_PLAN_MOVES_H

#include "backends/plan/survey.h"

enum { MOVE_TABLE_SIZE = 256 };

typedef struct Mover {
  Plan *plan;
  Random *random;
  Survey survey;
  // Each move that suits the problem stands here as often as it should be drawn.
  bool (*moves[MOVE_TABLE_SIZE])(struct Mover *mover, int operation);
  int move_count;
  IntArray movable; // the operations that need not stay
} Mover;

Mover mover_create(Plan *plan, Random *random);

// Begins a change and makes it. Returns false if it came to nothing; it must still be undone.
bool mover_propose(Mover *mover);

#endif
