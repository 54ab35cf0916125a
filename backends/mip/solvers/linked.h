// The linked lp_solve. It is not known to be thread-safe, so only the main thread may call these.
#ifndef BACKENDS_MIP_SOLVERS_LINKED_H
#define BACKENDS_MIP_SOLVERS_LINKED_H

#include "backends/mip/solvers/solver.h"

Answer linked_solve(Run *run, Arena *arena, const Request *request);
const char *linked_version(Arena *arena);

// Fills an empty Linear from a file in lp_solve's LP format or free MPS. Returns NULL, or why not.
// The objective's constant is left to the caller.
const char *linked_read(const char *path, bool is_mps, Linear *linear, double *constant);

#endif
