// What is left of a model: a problem that starts now, and whose machines' units are all alike.
//
// Finished orders are gone, and the others have only the steps that are left. A unit that differs
// from its fellows, by its hours or by what it has run, is a machine of its own.
#ifndef BACKENDS_ENGINE_REMAINDER_H
#define BACKENDS_ENGINE_REMAINDER_H

#include "core/past.h"

// A unit of a machine.
typedef struct {
  int machine;
  int unit;
} Seat;

// The model's units that one of the remainder's machines stands for; none for a bypass.
typedef struct {
  int machine;
  IntArray units;
} MachineOrigin;

typedef struct {
  const Problem *model;
  Problem problem;
  const int *order_of;          // by order: the model's
  const Cohort **cohorts;       // by order; NULL without a past
  const int *steps_cut;         // by order: those at the start of its route that are left off
  ARRAY(MachineOrigin) origins; // by machine
  Seat **seats;                 // by the model's machine and unit
  bool is_restricted;           // it lacks some of the model's schedules, and so proves nothing
} Remainder;

// Whether the model has a past, or units with hours of their own.
bool needs_remainder(const Problem *model);

Remainder *remainder_of(Arena *arena, const Problem *model);

// For remainder.c: gives the problem its machines, stages and routes.
void divide_machines(Arena *arena, Remainder *remainder);

// A set of the model's machines as one of the remainder's, which has no bypass. NULL stays NULL.
const bool *machines_left(Arena *arena, const Remainder *remainder, const bool *machines);

// The waits that have begun, which hold from each order's release.
void resume_waits(Arena *arena, Remainder *remainder);

// Makes rules of the problem's longest waits that have begun, each order's being longer by its
// allowance. The problem must then be derived anew.
void enforce_begun_waits(Arena *arena, Problem *problem, const Remainder *remainder,
                         const int64_t *allowances);

#endif
