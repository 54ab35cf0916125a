// Solving through a formulation.
#ifndef BACKENDS_MIP_MIP_H
#define BACKENDS_MIP_MIP_H

#include "backends/mip/formulations/formulation.h"

// Minimises the objectives in turn. With `fixed_batch` the model is restricted, and gives no
// bounds.
void run_formulation(Run *run, const Formulation *formulation, const int *fixed_batch);

// For settings that have the user's algebra.
void run_users_formulation(Run *run, const Formulation *formulation);

#endif
