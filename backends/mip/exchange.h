// Getting schedules and bounds out of a formulation, and a start into it.
#ifndef BACKENDS_MIP_EXCHANGE_H
#define BACKENDS_MIP_EXCHANGE_H

#include "backends/mip/formulations/encoding.h"
#include "backends/mip/solvers/solver.h"

// Turns a solution into a schedule and offers it. Returns NULL, or the rule that it breaks.
const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score);

// The same for the answer to a file that may have been edited. Its batches keep their starts if
// these are valid; otherwise they start as early as they can.
const char *offer_outside_solution(Run *run, const Encoding *encoding, const double *values,
                                   Score *score);

// The answer has values only if the linear relaxation has an optimum, and time does not run out.
Answer solve_relaxation(Run *run, const Solver *solver, Arena *arena, const Linear *linear);

// The program's size, as the run's first figures.
MipFigures figures_of(const Encoding *encoding);

// Makes the run's best schedule, if there is one, the one that the encoding will start from.
void plan_start(Encoding *encoding, const Run *run);

// That schedule fixes the decisions, and lp_solve works out the other variables within the turn.
// Returns a value for each, or NULL.
const double *complete_start(const Encoding *encoding, const Run *turn);

#endif
