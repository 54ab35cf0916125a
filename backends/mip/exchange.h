// Getting schedules and bounds out of a formulation.
#ifndef BACKENDS_MIP_EXCHANGE_H
#define BACKENDS_MIP_EXCHANGE_H

#include "backends/mip/formulations/formulation.h"

// Turns a solution into a schedule and offers it. Returns NULL, or the rule that it breaks.
const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score);

// Solves the linear relaxation with lp_solve. Returns NULL if it has no optimum or time runs out.
const double *solve_relaxation(Run *run, const Encoding *encoding, bool *is_infeasible);

// The same, outside any solve.
const double *relax_encoding(const Encoding *encoding, const Settings *settings,
                             bool *is_infeasible);

#endif
