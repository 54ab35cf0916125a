// What an order asks of its itinerary: where it comes from, what it holds, and what its end costs.
// Its companions travel with it.
#ifndef BACKENDS_PLAN_JOURNEY_NEEDS_H
#define BACKENDS_PLAN_JOURNEY_NEEDS_H

#include "backends/plan/openings.h"
#include "core/journey.h"

typedef struct {
  Plan *plan;
  int order;
  int first_step; // that it lacks
  int last_step;
  bool comes_back; // two steps may use one machine

  int came_from; // a machine, or AT_RELEASE
  int64_t left_at;
  int64_t ready;     // all that precedes it is complete
  int64_t end_by;    // an order that follows it starts then
  int64_t *tails;    // by step: the least work after it
  int64_t least_lag; // 0, or less where it is complete before its last batch ends

  Needs holds;
  Need carried[MOST_CARRIED];
  int carried_count;
  int64_t held_until[MOST_CARRIED]; // when the room ends for those that have begun; else NEVER

  int64_t others_end; // of the other parts of a cut order
  int *visited_by;    // by machine: the latest journey that may go there
  int number;
} Journey;

Journey journey_create(Plan *plan);
void journey_begin(Journey *journey, int order);

WaitLimits journey_wait(const Journey *journey, int step, int from, int to);

// The least time for which a carried need goes on after the step.
static inline int64_t journey_time_held_after(const Journey *journey, int carried, int step) {
  return journey->tails[step] - journey->tails[journey->carried[carried].last_step];
}

// For each tick, what the order holds from the one step through to the other.
double journey_holding_rate(const Journey *journey, int from_step, int to_step);

// About what each tick of delay costs, if the step ends then.
static inline double journey_delay_rate(const Journey *journey, int step, int64_t end) {
  const Plan *plan = journey->plan;
  int64_t completion = end + journey->tails[step];
  return completion_charge(plan, journey->order, completion + 1) -
         completion_charge(plan, journey->order, completion);
}

// When a step may end, in a batch of this length.
typedef struct {
  int machine;
  int64_t length;
  int64_t first;
  int64_t last;
} StepEnds;

// The best of these for the last step.
int64_t journey_best_end(const Journey *journey, StepEnds ends);

// The least that the completion costs, if the step ends so.
double journey_least_charge(const Journey *journey, int step, StepEnds ends);

#endif
