// What the formulations share that assign orders to slots. Numbers are in the user's units.
#ifndef BACKENDS_MIP_FORMULATIONS_ASSIGNMENT_H
#define BACKENDS_MIP_FORMULATIONS_ASSIGNMENT_H

#include "backends/mip/formulations/formulation.h"

// For formulas: x_{jb} says that order j is in batch b.
extern const Family ASSIGN, PIECE, USED;

// A family's formula needs an index for the stage only where there are several.
static inline const Family *by_stages(const Encoding *encoding, const Family *one,
                                      const Family *several) {
  return encoding->problem->stage_count > 1 ? several : one;
}

// Passes on the orders' columns, if the formulation has given the orders labels.
void declare_order_data(Encoding *encoding);

int order_label(Encoding *encoding, int order);
double user_time(const Encoding *encoding, int64_t time);
int64_t ticks_of(const Encoding *encoding, double time);
double user_cost(const Problem *problem, Wide cost);
double user_size(const Encoding *encoding, const Limit *limit, int64_t size);
double user_weight(const GoalTerm *term, int order);

// One variable for each order, or -1 where it cannot go.
typedef struct {
  Index index; // of two parts at most
  int machine;
  const int *amounts;
} Holder;

// Adds an `assign` variable for each order that the machine takes.
int *add_assignments(Encoding *encoding, int machine, Index index);

// The same with `piece` variables, for split orders.
int *add_pieces(Encoding *encoding, int machine, Index index);

// Registers the slot for decoding. `start` and `end` may be -1.
Slot *add_slot(Encoding *encoding, const Holder *holder, int unit, int start, int end);

// Each order is placed exactly once, or in full, among these holders. `label` tells stages apart.
void add_placement_rows(Encoding *encoding, const Holder *holders, int count, int label);

// With `used` other than -1, the capacities are there only if that variable is 1. `labels` comes
// from limit_labels.
void add_capacity_rows(Encoding *encoding, const Holder *holder, const int *labels, int used);
const int *limit_labels(Encoding *encoding, int machine);

// `used` is 1 if any of these `assign` variables is.
void add_opening_rows(Encoding *encoding, const int *assigns, Index index, int used);

void decode_slots(const Encoding *encoding, const double *values, Schedule *schedule);
bool encode_slots(const Encoding *encoding, const Schedule *schedule, double *values);

#endif
