// What one order adds to an objective, for the methods. Finished schedules are scored by score.h.
#ifndef CORE_COST_H
#define CORE_COST_H

#include "core/problem.h"

// The value before any order is counted.
static inline int64_t empty_value(const Objective *objective) {
  return objective->goal == GOAL_MAX_LATENESS ? -NEVER : 0;
}

// The time that the order's end is measured from; NEVER if the order does not count.
static inline int64_t order_target(const Problem *problem, const Objective *objective, int order) {
  return goal_reads_due(objective->goal) ? problem->orders[order].due : 0;
}

static inline Wide order_cost(const Problem *problem, const Objective *objective, int order,
                              int64_t end) {
  int64_t target = order_target(problem, objective, order);
  if (target == NEVER || objective->goal == GOAL_BATCHES)
    return empty_value(objective);
  if (goal_is_maximum(objective->goal))
    return max64(end - target, empty_value(objective));
  int64_t measure = objective->goal == GOAL_LATE_ORDERS ? end > target : max64(end - target, 0);
  return (Wide)order_weight(objective, order) * measure;
}

static inline Wide value_with(const Objective *objective, Wide value, Wide cost) {
  return goal_is_maximum(objective->goal) ? max_wide(value, cost) : value + cost;
}

// Whether every value of every objective stays well inside 64 bits.
bool values_fit_64_bits(const Problem *problem);

#endif
