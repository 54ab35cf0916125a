// A line whose whole plan is one sequence of single orders: a permutation flow, or one in which no
// order may wait. It finds an order's best place in the sequence for any regular goal.
//
// Where no order may wait, the line counts as one machine that takes no time, with the least delay
// from one start to the next as its changeover.
#ifndef BACKENDS_SPECIAL_LINE_SEQUENCE_H
#define BACKENDS_SPECIAL_LINE_SEQUENCE_H

#include "backends/engine/method.h"

// Floats only steer the search. They let the processor try several places at once.
typedef struct {
  const Problem *problem;
  Goal goal;
  bool is_rigid; // no order may wait
  int machine_count;
  float *lengths; // by order, then by machine
  int *kind;      // by order, and one more for the start
  int kind_count;
  float *gaps;     // by kind, the next kind, and machine; NULL if there are none
  float *releases; // by order, as are the next three
  float *tails;    // from the end on the last machine, less any due date
  float *weights;

  int *orders;
  int count;

  float *heads;  // by position, then by machine: when those before it have ended
  float *rests;  // how long it and those after it take
  float *before; // by position: the goal's value for those before it,
  float *after;  // and a maximum's for the later releases
  float *trials; // by machine, then by place
  float *values; // by place
} Sequence;

extern const Scope SEQUENCE_SCOPE;

// It is empty.
Sequence sequence_create(Arena *arena, const Problem *problem);

// Puts the orders, in a row, at their best place between two positions, and returns the goal's
// value then. There can be several only under a maximum.
double insert_at_best_place(Sequence *sequence, const int *orders, int count, int first, int last,
                            Random *random);

// About so many steps of work for that.
int64_t insertion_steps(const Sequence *sequence, int first, int last);

Schedule sequence_schedule(const Sequence *sequence);

// resequence_line.c. Ruin and recreate, with the acceptance of annealing.
void rebuild_sequence(Run *run);

#endif
