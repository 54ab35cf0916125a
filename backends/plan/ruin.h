// Chooses orders that are in each other's way, to be taken out of a plan together.
#ifndef BACKENDS_PLAN_RUIN_H
#define BACKENDS_PLAN_RUIN_H

#include "backends/plan/plan.h"

enum { MOST_RUINED = 24 };

// No two of its orders are companions.
typedef struct {
  Plan *plan;
  Random *random;
  int orders[MOST_RUINED];
  int count;
  bool seeks_bottleneck; // it looks for neighbours at the orders' dearest steps
} Ruin;

// Whether some of its steps may be placed anew.
bool is_movable(const Plan *plan, int order);

// The one whose batch takes the most machine time, at its rate.
int dearest_operation(const Plan *plan, int order);

// The order, which must be movable, and about so many in all from the batches near its own.
void choose_ruin(Ruin *ruin, int order, int wanted);

// Takes out the order's steps that need not stay, within a change.
void take_out_order(Plan *plan, int order);

#endif
