// Which fixed and frozen batches of an earlier plan can stay.
#ifndef BACKENDS_SOLVE_PINS_H
#define BACKENDS_SOLVE_PINS_H

#include "backends/solve/replan.h"
#include "base/diagnostics.h"

typedef struct {
  Jobs jobs;      // with the earlier plan
  Result first;   // a plan that keeps the pins, if one had to be looked for
  Words warnings; // of the batches that cannot stay
} Pinned;

// Gives up pins until the rest leave a plan. The caller frees the first result's schedule.
Pinned settle_pins(Arena *arena, const Jobs *jobs, const Revision *revision,
                   const Settings *settings);

#endif
