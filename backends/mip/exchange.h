// Getting schedules and bounds out of a formulation.
#ifndef BACKENDS_MIP_EXCHANGE_H
#define BACKENDS_MIP_EXCHANGE_H

#include "backends/mip/formulations/formulation.h"
#include "backends/mip/solvers/solver.h"

// Turns a solution into a schedule and offers it. Returns NULL, or the rule that it breaks.
const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score);

// The same for the answer to a file that may have been edited. Its batches keep their starts if
// these are valid; otherwise they start as early as they can.
const char *offer_outside_solution(Run *run, const Encoding *encoding, const double *values);

// The answer has values only if the linear relaxation has an optimum, and time does not run out.
Answer solve_relaxation(Run *run, const Solver *solver, Arena *arena, const Linear *linear);

#endif
