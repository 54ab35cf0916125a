// Makespan of a flow with units side by side, by annealing over one list of the orders. The pivot
// stage follows the list. Each later one takes the orders as they come, each earlier one does so
// backwards in time, and an order goes to the unit that ends it first. The same is done with time
// reversed, which reaches other schedules.
#ifndef BACKENDS_SPECIAL_JOBSHOP_LIST_ANNEAL_H
#define BACKENDS_SPECIAL_JOBSHOP_LIST_ANNEAL_H

#include "backends/engine/run.h"

typedef struct ListAnnealer ListAnnealer;

ListAnnealer *list_annealer_create(Arena *arena, Run *run, int pivot, bool is_reversed);

// Anneals on from its best list so far, and returns the schedule of the best one now.
Schedule anneal_list(ListAnnealer *annealer, int64_t steps);

#endif
