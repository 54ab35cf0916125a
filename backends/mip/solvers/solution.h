// Reads the values of a Linear's variables from a solver's output.
#ifndef BACKENDS_MIP_SOLVERS_SOLUTION_H
#define BACKENDS_MIP_SOLVERS_SOLUTION_H

#include "backends/mip/linear/linear.h"

// Takes the layouts of lp_solve, CBC, GLPK, HiGHS and SCIP, and plain `name value` lines. A
// variable that is not mentioned is 0. Returns NULL, or the fault; `offset`, if not NULL, gets its
// place.
const char *read_solution(Arena *arena, const Linear *linear, Text text, double **values,
                          int *offset);

// Whether the solver's output starts by saying that it has none.
bool reports_no_solution(Text text);

#endif
