// A rule for large shops. Whenever a unit comes free, it weighs the waiting tasks by their
// priority, forms a batch for each family, and runs the one that is worth most for its time.
#ifndef BACKENDS_PLAN_URGENCY_H
#define BACKENDS_PLAN_URGENCY_H

#include "backends/engine/run.h"
#include "backends/plan/priority.h"

typedef struct {
  const ShopProfile *shop;
  const Parameters *settings; // by a machine's stage
  const int64_t *margins;     // by order: how much sooner its deadline is taken to be
} Policy;

// The schedule may be in breach. It is empty if the turn ends first.
Schedule schedule_by_urgency(Run *run, const Policy *policy);

#endif
