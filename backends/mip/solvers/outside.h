// Runs an outside solver on files in a folder of its own.
#ifndef BACKENDS_MIP_SOLVERS_OUTSIDE_H
#define BACKENDS_MIP_SOLVERS_OUTSIDE_H

#include "backends/mip/solvers/driver.h"

Answer outside_solve(const Driver *driver, Run *run, Arena *arena, const Request *request);

// NULL if it is not installed.
const char *outside_version(const Driver *driver, Arena *arena);

#endif
