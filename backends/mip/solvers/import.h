// The user's own mixed-integer program, from MathProg, either LP format, or free MPS.
#ifndef BACKENDS_MIP_SOLVERS_IMPORT_H
#define BACKENDS_MIP_SOLVERS_IMPORT_H

#include "backends/mip/solvers/solver.h"
#include "base/diagnostics.h"

// Warns of whatever solvers read differently. `solver` is the one that will be given the program.
// Returns false after an error.
bool import_linear(Diagnostics *diagnostics, const Source *source, const Solver *solver,
                   Linear *linear);

#endif
