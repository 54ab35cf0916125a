// Tabu search for the makespan of a job shop, by moves of the operations on a critical path.
#ifndef BACKENDS_SPECIAL_JOBSHOP_TABU_H
#define BACKENDS_SPECIAL_JOBSHOP_TABU_H

#include "backends/engine/run.h"
#include "backends/special/jobshop/graph.h"

typedef struct Tabu Tabu;

Tabu *tabu_create(Arena *arena, Run *run, Graph *graph);

// Searches from the layout until so many moves in a row have found nothing better, and leaves the
// best in its place.
void tabu_improve(Tabu *tabu, Layout *layout, int64_t patience);

#endif
