// Solving through a formulation, beyond what the `mip` method does by itself.
#ifndef BACKENDS_MIP_H
#define BACKENDS_MIP_H

#include "backends/formulations/formulation.h"
#include "backends/jobs.h"

// Builds the formulation as `emit` writes it: with the bounds that the rules give, and so the same
// on every run. Returns NULL, or why it cannot.
const char *encode_for_file(Arena *arena, const Jobs *jobs, const char *formulation,
                            Encoding *encoding);

// Turns a solution into a schedule and offers it. Returns NULL, or the rule that it breaks.
const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score);

// Solves the linear relaxation with lp_solve. Returns NULL if it has no optimum or time runs out.
const double *relax_encoding(const Encoding *encoding, const Settings *settings,
                             bool *is_infeasible);

// Minimises the objectives in turn. With `fixed_batch` the model is restricted, and gives no
// bounds.
void run_formulation(Run *run, const Formulation *formulation, const int *fixed_batch);

#endif
