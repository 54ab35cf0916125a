// What a plan is charged for, and at which rates: its objectives and its breach, folded into one
// sum over the batches that a change can update.
#ifndef BACKENDS_PLAN_RATES_H
#define BACKENDS_PLAN_RATES_H

#include "core/cost.h"

// A value that only the whole plan gives, charged at `rate` for each grain outside its limits.
typedef struct {
  Objective measure;
  double rate;
  const Requirement *required; // NULL if the whole value is charged
} WholeCharge;

// A maximum that stands alone is charged as the amounts by which batches pass a target, which gives
// the search a slope where the maximum has none.
typedef struct {
  double *completion; // by order, as are the next three
  double *tardiness;
  double *late_fee;
  double *earliness;
  bool reads_dues;
  bool reads_earliness;
  double span;
  int64_t span_target;
  double lateness;
  int64_t lateness_target;
  double batch;
  double busy_time;
  double changeover_time;
  double money;
  double order_flow_weight; // the part of `completion` that is no goal
  double change;            // for each operation that leaves its place in the earlier plan
  double overwait;
  double breach;      // for each tick
  double underload;   // the same, for a load below its minimum
  double flow_weight; // for each tick until each operation ends
  ARRAY(WholeCharge) whole_charges;
  double compaction; // the worth of machine time, which only guides and is no part of the cost

  // What a tick of capacity is worth to the orders that have yet to find room.
  double *machine_time; // by machine
  double *pool_time;    // by pool of a resource, for each grain
} Rates;

Rates rates_create(Arena *arena, const Problem *problem);

// Charges nothing but the breach. `typical_length` is that of a batch.
void rates_reset(Rates *rates, Arena *arena, const Problem *problem, double breach,
                 double typical_length);

// Adds an objective, so that about one batch's worth of it costs `weight`. A maximum is charged
// beyond the target.
void rates_add(Rates *rates, Arena *arena, const Problem *problem, const Objective *objective,
               double weight, double typical_length, Wide target);

// By order: its deadline, or an earlier one that a requirement amounts to.
int64_t *effective_deadlines(Arena *arena, const Problem *problem);

// The part of a batch's charge that no time affects.
static inline double steady_charge(const Rates *rates, const Problem *problem, int machine,
                                   int64_t length, Wide order_costs) {
  double charge = rates->batch + (rates->busy_time + rates->machine_time[machine]) * (double)length;
  if (rates->money > 0)
    charge +=
        rates->money * (double)(steady_cost(&problem->machines[machine], length) + order_costs);
  return charge;
}

static inline double transition_charge(const Rates *rates, int machine, const Transition *change) {
  return (rates->changeover_time + rates->machine_time[machine]) * (double)change->gap +
         rates->money * (double)change->cost;
}

// An order that is left out must not gain by escaping the weight on flow time. One that has
// no due date to go by is charged none.
static inline double leaving_charge(const Rates *rates, const Problem *problem, int order) {
  const Order *own = &problem->orders[order];
  int64_t expected = own->due < NEVER ? max64(own->due, own->release) : 0;
  return rates->money * (double)fee_of(problem, order) +
         rates->order_flow_weight * (double)expected;
}

// The charge for one order's completion, the targets aside.
static inline double order_charge(const Rates *rates, const Problem *problem, int order,
                                  int64_t completion) {
  double charge = rates->completion[order] * (double)completion;
  int64_t due = problem->orders[order].due;
  if (completion > due)
    return charge + rates->tardiness[order] * (double)(completion - due) + rates->late_fee[order];
  return due == NEVER ? charge : charge + rates->earliness[order] * (double)(due - completion);
}

#endif
