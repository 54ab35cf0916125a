// The parts of the `slots` formulation, whose batches are in slots.c.
#ifndef BACKENDS_MIP_FORMULATIONS_SLOTS_H
#define BACKENDS_MIP_FORMULATIONS_SLOTS_H

#include "backends/bounds/stage.h"
#include "backends/mip/formulations/assignment.h"
#include "backends/mip/formulations/goals.h"

// A position on a unit, with its variables.
typedef struct Position {
  Holder holder;
  const int *assigns; // the holder's amounts, unless orders are split
  const int *kinds;   // by group; NULL if the machine separates nothing
  int used;
  int start;
  int end;
  const struct Position *before; // on the same unit, or NULL
} Position;

// The part, followed by the position's own index.
static inline Index with_first(int part, const Position *position) {
  return AT(part, position->holder.index.parts[0], position->holder.index.parts[1]);
}

// What a machine's positions have in common.
typedef struct {
  const Machine *machine;
  int group_count;
  int *example; // by group: an order that the machine takes, or -1
  Windows closed;
} Rules;

Rules rules_of(Encoding *encoding, const Machine *machine);
void add_family_rows(Encoding *encoding, const Rules *rules, Position *position);
void add_closure_rows(Encoding *encoding, const Rules *rules, const Position *position);

// Two orders share a batch at every stage or at none.
void add_consistency_rows(Encoding *encoding, const Position *positions, int count);

// Inequalities that hold without a big-M, and so lift the relaxation. They come after the goals.
void add_load_rows(Encoding *encoding, const RelaxedStage *stages, const Position *positions,
                   int count);

// Objectives by share multiply a piece by an end, which is made linear digit by binary digit.
void add_share_goals(Encoding *encoding, const Position *positions, int count);

#endif
