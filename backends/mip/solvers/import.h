// The user's own mixed-integer program, from MathProg, either LP format, or free MPS.
#ifndef BACKENDS_MIP_SOLVERS_IMPORT_H
#define BACKENDS_MIP_SOLVERS_IMPORT_H

#include "backends/mip/linear/linear.h"
#include "base/source.h"

// MathProg and CPLEX's LP format need glpsol. Returns NULL, or why it cannot be read.
const char *import_linear(Arena *arena, const Source *source, Linear *linear);

#endif
