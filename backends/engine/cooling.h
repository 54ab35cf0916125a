// The temperature through one round of annealing. A round that would outlast the turn is fitted
// to what is left of it.
#ifndef BACKENDS_ENGINE_COOLING_H
#define BACKENDS_ENGINE_COOLING_H

#include "backends/engine/run.h"

#include <math.h>

// Roughly; methods count their work so as to keep this pace.
#define STEPS_A_SECOND 1e8

typedef struct {
  Run *run;
  int64_t round_steps;
  int64_t first_step; // the turn's steps when the round began
  double start;
  double hot;
  double cold;
  double progress; // from 0 to 1
  double temperature;
} Cooling;

// About how many of these steps the turn has room for.
double steps_in_reach(const Run *run, int64_t steps);

// About how many steps the turn has left, at the pace of this round so far.
double steps_left(const Cooling *cooling);

Cooling cooling_begin(Run *run, int64_t steps, double hot, double cold);

// Spends the steps and lowers the temperature. Returns false at the end of the round.
bool cooling_continue(Cooling *cooling, int64_t steps);

// Rounds that treble in length, so that good schedules come early. The last takes what is left.
typedef struct {
  Cooling pace;  // since the present one began
  int64_t steps; // of that one
  int64_t full;  // no round needs more
} Rounds;

Rounds rounds_begin(Run *run, int64_t first, int64_t full);

// Returns about how many steps the turn has left.
double rounds_grow(Rounds *rounds);

// The same, but a round takes all that is left if there is no room for a longer one after it.
void rounds_advance(Rounds *rounds);

// How much worse the next move may make things.
static inline double cooling_tolerance(const Cooling *cooling) {
  return 1e-9 - cooling->temperature * logf((float)random_unit(&cooling->run->random));
}

static inline bool cooling_accepts(const Cooling *cooling, double worsening) {
  return worsening <= 0 ||
         (worsening < 20 * cooling->temperature && worsening < cooling_tolerance(cooling));
}

#endif
