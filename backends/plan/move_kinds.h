// The kinds of move, and what they share. Each starts from one operation, and returns false if it
// came to nothing.
#ifndef BACKENDS_PLAN_MOVE_KINDS_H
#define BACKENDS_PLAN_MOVE_KINDS_H

#include "backends/plan/moves.h"

static inline bool one_in(const Mover *mover, int chances) {
  return random_below(mover->random, chances) == 0;
}

static inline int batch_of(const Mover *mover, int operation) {
  return mover->plan->operations[operation].batch;
}

// Where an operation might go: a machine that takes it, and a time.
typedef struct {
  int machine;
  int row;
  int64_t time;
} Target;

// Draws one of the step's machines for the target, which stays as it is if that one cannot take
// the operation. Returns whether it can.
bool draw_machine(const Mover *mover, const Operation *own, Target *target);

// An operation of another batch, that this one might join; NOWHERE if none turns up soon.
int draw_partner(Mover *mover, int operation);

// A batch or head near the operation in time, on a lane that could take it.
int draw_anchor(Mover *mover, int operation);

// Puts a batch just before or after the anchor, at the stages [first, first + count) of its block.
void put_beside(Mover *mover, int batch, int anchor, int operation, int first, int count);

int random_member(const Mover *mover, int batch);

// Returns false if either does not fit in the other's batch.
bool trade_places(Mover *mover, int operation, int other);

void exchange_batches(Plan *plan, int a, int b);

// batching_moves.c: which operations share a batch.
bool force_in(Mover *mover, int operation);
bool swap_operations(Mover *mover, int operation);
bool split_off(Mover *mover, int operation);
bool dissolve(Mover *mover, int operation);
bool swap_journeys(Mover *mover, int operation);
bool replace_order(Mover *mover, int operation);

// dragging_moves.c: a step goes far, and its order's other steps follow.
bool drag_order(Mover *mover, int operation);
bool drag_batches(Mover *mover, int operation);

// return_move.c
bool return_to_earlier(Mover *mover, int operation);

// queue_move.c
bool shift_in_queue(Mover *mover, int operation);

// sequencing_moves.c: where and when the batches run.
bool shift_batch(Mover *mover, int operation);
bool swap_batches(Mover *mover, int operation);
bool swap_tails(Mover *mover, int operation);
bool shift_campaign(Mover *mover, int operation);
bool delay_batch(Mover *mover, int operation);
bool release_batch(Mover *mover, int operation);

#endif
