// The temperature of an annealing search, round by round. Rounds treble in length, so that good
// schedules come early, and the last is fitted to what is left of the turn.
#ifndef BACKENDS_SEARCH_COOLING_H
#define BACKENDS_SEARCH_COOLING_H

#include "backends/run.h"

#include <math.h>

typedef struct {
  Run *run;
  int64_t round_steps;
  int64_t longest_round;
  int64_t first_step; // the turn's steps when the round began
  double start;
  double hot;
  double cold;
  double progress; // from 0 to 1
  double temperature;
} Cooling;

Cooling cooling_create(Run *run, int64_t first_round, int64_t longest_round);
void cooling_begin_round(Cooling *cooling, double hot, double cold);

// Spends the steps and lowers the temperature. Returns false at the end of the round.
bool cooling_continue(Cooling *cooling, int64_t steps);

static inline bool cooling_accepts(const Cooling *cooling, double worsening) {
  return worsening <= 0 ||
         (worsening < 20 * cooling->temperature &&
          worsening < -cooling->temperature * log(random_unit(&cooling->run->random)));
}

#endif
