// A rule for large plants. Whenever a unit comes free, it weighs the waiting orders by how near
// they are to being late, forms a batch for each family, and runs the one that is worth most for
// its time. This is the apparent tardiness cost rule for batches, with its constants left open.
#ifndef BACKENDS_PLAN_URGENCY_H
#define BACKENDS_PLAN_URGENCY_H

#include "backends/bounds/stage.h"
#include "backends/engine/run.h"

typedef enum {
  KNOB_FORESIGHT,          // how early a due date starts to press
  KNOB_DEADLINE_FORESIGHT, // the same for a deadline
  KNOB_DEADLINE_WEIGHT,
  KNOB_LEAD,        // the time allowed for the stages to come, as a multiple of their work
  KNOB_WORK_WEIGHT, // what getting work done is worth by itself
  KNOB_PATIENCE,    // how far ahead arrivals are considered
  KNOB_OVERHEAD,    // a time charged to every batch, which favours full ones
  KNOB_SIZE_POWER,  // how much its size counts against an order
  KNOB_TIME_POWER,  // how much its length counts for it
  KNOB_DILUTION,    // how far one more order may lower a batch's worth for its time
  KNOB_CHANGEOVER,  // the multiple at which a changeover is charged
  KNOB_EXCLUSIVITY, // how much a unit prefers orders that few machines take
  KNOB_COUNT
} Knob;

// Each runs from 0 to 1, and a half is a fair guess.
typedef struct {
  double knobs[KNOB_COUNT];
} Taste;

typedef struct {
  const RelaxedStage *stages;
  const Taste *tastes;    // by stage
  const int64_t *margins; // by order: how much sooner its deadline is taken to be
} Policy;

// The schedule may miss deadlines. It is empty if the turn ends first.
Schedule schedule_by_urgency(Run *run, const Policy *policy);

#endif
