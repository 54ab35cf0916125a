// The apparent tardiness cost of an operation (Vepsäläinen and Morton), extended to batches and
// with its constants left open, so that they can be tuned to the model.
#ifndef BACKENDS_PLAN_PRIORITY_H
#define BACKENDS_PLAN_PRIORITY_H

#include "backends/bounds/operations.h"
#include "backends/plan/builder.h"

#include <math.h>

typedef enum {
  PARAMETER_FORESIGHT,          // how early a due date starts to press
  PARAMETER_DEADLINE_FORESIGHT, // the same for a deadline
  PARAMETER_DEADLINE_WEIGHT,
  PARAMETER_LEAD,        // the time allowed for the steps to come, as a multiple of their work
  PARAMETER_WORK_WEIGHT, // what getting work done is worth by itself
  PARAMETER_PATIENCE,    // how far ahead arrivals are considered
  PARAMETER_OVERHEAD,    // a time charged to every batch, which favours full ones
  PARAMETER_SIZE_POWER,  // how much its size counts against an order
  PARAMETER_TIME_POWER,  // how much its length counts for it
  PARAMETER_DILUTION,    // how far one more order may lower a batch's worth for its time
  PARAMETER_CHANGEOVER,  // the multiple at which a changeover is charged
  PARAMETER_EXCLUSIVITY, // how much a unit prefers orders that few machines take
  PARAMETER_COUNT
} Parameter;

typedef struct {
  double values[PARAMETER_COUNT];
} Parameters;

// Of the operations that may come to a machine.
typedef struct {
  double mean_length;
  double mean_share;
  int units; // that share its work
} MachineLoad;

// What the rule knows of a problem, whatever its parameters.
typedef struct {
  const Problem *problem;
  const GoalTerm *goal; // the first that depends on the orders' ends, or else the first
  double mean_weight;
  const RelaxedOperation *operations;
  MachineLoad *loads; // by machine
  int bottleneck;     // the step by which batches that keep their orders are formed; otherwise 0
  int64_t approach;   // the time that they typically take to reach it
} ShopProfile;

ShopProfile profile_shop(Arena *arena, const Problem *problem, const Class *class);

// The machine by whose families and times a machine's batches are formed.
int pacing_machine(const ShopProfile *shop, int machine);

// Turns settings from 0 to 1, where a half is a fair guess, into values for one machine.
Parameters parameters_for(const ShopProfile *shop, const Parameters *settings, int machine);

// What does not change about a task while it waits for a machine.
typedef struct {
  double weight;
  double steady; // the part of its worth that no date affects
  double due;    // the latest starts that would meet its dates; infinite if it has none
  double deadline;
  double favour; // turns its worth into its rank for a place in a batch
} Priority;

// `excused` is lateness that does no harm, and `margin` how much sooner the deadline is taken to
// be.
Priority priority_of(const ShopProfile *shop, const Parameters *parameters, Task task, int machine,
                     double excused, int64_t margin);

// 1 at no slack, and falling off as the slack grows to several times the foresight.
static inline double pressure(double slack, double foresight) {
  double nearness = slack > 0 ? foresight / (foresight + slack) : 1;
  return nearness * nearness * nearness * nearness;
}

static inline double worth_at(const Priority *priority, const Parameters *parameters, Goal goal,
                              double now) {
  // Under a maximum, an order that is one foresight late counts this many times more again.
  const double steepness = 4;
  double slack = priority->due - now;
  double foresight = parameters->values[PARAMETER_FORESIGHT];
  double urgency = priority->due < INFINITY ? pressure(slack, foresight) : 0;
  if (slack < 0 && goal == GOAL_LATE_ORDERS)
    urgency = 0;
  else if (slack < 0 && goal_is_maximum(goal))
    urgency -= steepness * slack / foresight;
  double worth = priority->steady + priority->weight * urgency;
  if (priority->deadline < INFINITY)
    worth += parameters->values[PARAMETER_DEADLINE_WEIGHT] *
             pressure(priority->deadline - now, parameters->values[PARAMETER_DEADLINE_FORESIGHT]);
  return worth;
}

#endif
