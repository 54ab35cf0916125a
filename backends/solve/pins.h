// Which fixed and frozen batches of an earlier plan can stay.
#ifndef BACKENDS_SOLVE_PINS_H
#define BACKENDS_SOLVE_PINS_H

#include "backends/solve/replan.h"
#include "base/diagnostics.h"

// A batch that was asked to stay, and is free to move.
typedef struct {
  int batch; // of the earlier plan
  const char *title;
  const char *fault; // the rule that it breaks itself, or NULL
  const char *cause; // that it shares with others
} LostPin;

typedef ARRAY(LostPin) LostPins;

typedef struct {
  Jobs jobs;    // with the earlier plan
  Result first; // a plan that keeps the pins, if one had to be looked for
  LostPins given_up;
} Pinned;

// Gives up pins until the rest leave a plan. The caller frees the first result's schedule.
Pinned settle_pins(Arena *arena, const Jobs *jobs, const Revision *revision,
                   const Settings *settings);

// Of those that the result has moved.
void warn_of_lost_pins(Arena *arena, const Pinned *pinned, const Revision *revision,
                       Result *result);

#endif
