// Reads the variables' values from a solver's output.
#ifndef BACKENDS_MIP_SOLVERS_SOLUTION_H
#define BACKENDS_MIP_SOLVERS_SOLUTION_H

#include "backends/mip/linear/linear.h"

typedef struct {
  double *values;    // by variable; 0 where the file gives none
  int named;         // the variables that it gives
  const char *fault; // or NULL
  int offset;        // of the faulty line
} Solution;

// Takes the layouts of lp_solve, CBC, GLPK, HiGHS, SCIP, CPLEX, Xpress and Gurobi, and lines of
// `name value`. Names that the formulation lacks are passed over. Of several solutions, it takes
// the last; of a CPLEX pool, which is in no order, the best.
Solution read_solution(Arena *arena, const Linear *linear, Text text);

bool reports_no_solution(Text text);

#endif
