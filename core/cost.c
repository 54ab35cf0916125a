#include "core/cost.h"

bool values_fit_64_bits(const Problem *problem) {
  for (int i = 0; i < problem->objective_count; i++) {
    const Objective *objective = &problem->objectives[i];
    Wide worst = 0;
    for (int order = 0; order < problem->order_count; order++)
      worst = value_with(objective, worst,
                         order_cost(problem, objective, order, problem->horizon) *
                             problem->orders[order].count);
    if (worst >= NEVER / 64)
      return false;
  }
  return true;
}
