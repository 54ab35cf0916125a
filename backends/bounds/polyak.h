// Polyak's rule for the length of a subgradient step: aim to close a share of the gap to the best
// schedule, and lessen the share whenever the bound stalls.
#ifndef BACKENDS_BOUNDS_POLYAK_H
#define BACKENDS_BOUNDS_POLYAK_H

#include <math.h>
#include <stdbool.h>

typedef struct {
  double first_factor;
  double decay;
  double last_factor;
  double least_gain; // as a share of the bound; a trial that gains less is idle
  int most_idle_trials;
} PolyakRule;

typedef struct {
  const PolyakRule *rule;
  double best;
  double factor;
  int idle_trials;
} Polyak;

static inline Polyak polyak_begin(const PolyakRule *rule) {
  return (Polyak){.rule = rule, .best = -INFINITY, .factor = rule->first_factor};
}

static inline bool polyak_goes_on(const Polyak *polyak) {
  return polyak->factor > polyak->rule->last_factor;
}

// Takes a trial's bound, and returns how far the next step should raise it.
static inline double polyak_distance(Polyak *polyak, double bound, double upper) {
  if (bound > polyak->best + polyak->rule->least_gain * fabs(bound))
    polyak->idle_trials = 0;
  polyak->best = fmax(polyak->best, bound);
  if (polyak->idle_trials == polyak->rule->most_idle_trials) {
    polyak->factor *= polyak->rule->decay;
    polyak->idle_trials = 0;
  }
  polyak->idle_trials++;
  return polyak->factor * (upper - polyak->best);
}

#endif
