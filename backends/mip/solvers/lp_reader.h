// Reads CPLEX's LP format, as CBC, GLPK, HiGHS and SCIP write it.
#ifndef BACKENDS_MIP_SOLVERS_LP_READER_H
#define BACKENDS_MIP_SOLVERS_LP_READER_H

#include "backends/mip/linear/linear.h"

// Whether it opens as that format does, and not as lp_solve's.
bool is_cplex_lp(Text text);

// Fills an empty Linear. Returns NULL, or why not. The text must end in a NUL.
const char *read_cplex_lp(Text text, Linear *linear);

#endif
