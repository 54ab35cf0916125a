// Which lines of a model with no schedule are to blame for that.
#ifndef BACKENDS_SOLVE_DELETION_FILTER_H
#define BACKENDS_SOLVE_DELETION_FILTER_H

#include "backends/solve/conflict.h"

// False if it cannot be proved in a moment.
bool is_infeasible(const Problem *problem, double deadline);

bool is_on_a_route(const Problem *problem, int machine);

// Tries to do without each line in turn. The problem must be infeasible, and is loosened in place.
Culprits needed_lines(Arena *arena, const Problem *problem, double deadline);

#endif
