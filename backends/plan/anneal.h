// Simulated annealing over a plan, for any model of whole orders.
#ifndef BACKENDS_PLAN_ANNEAL_H
#define BACKENDS_PLAN_ANNEAL_H

#include "backends/plan/search.h"

typedef struct Annealer Annealer;

// NULL if nothing in the plan may move.
Annealer *annealer_create(Search *search);

// Of a round that is long enough to form the plan anew.
int64_t full_annealing_steps(const Problem *problem);

// Anneals the search's plan for each goal in turn, in about so many steps.
void anneal_goals(Annealer *annealer, int64_t steps);

#endif
