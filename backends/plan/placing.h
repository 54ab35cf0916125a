// Finds places in a plan for the steps of one order, each where it ends soon and delays little.
#ifndef BACKENDS_PLAN_PLACING_H
#define BACKENDS_PLAN_PLACING_H

#include "backends/plan/survey.h"

// How to weigh a place, besides by when the step would end there.
typedef struct {
  double pushing;      // for each tick by which the next batch is put off
  double machine_time; // for each tick of work and changeover that is added
  bool appends;        // only new batches, at the lanes' ends, where they disturb nothing
} Placing;

Placing random_placing(Random *random);

// The steps [first, end) of a route.
typedef struct {
  int first;
  int end;
} Steps;

static inline Steps steps_from(const Plan *plan, int order, int first) {
  return (Steps){first, last_step(plan->problem, order) + 1};
}

// Takes out these steps of the order, if they are placed, and puts them back to start no sooner
// than `time`. Returns false if some step finds no place.
bool place_steps(Plan *plan, const Survey *survey, int order, Steps steps, int64_t time,
                 Placing placing);

#endif
