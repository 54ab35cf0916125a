// Solutions in XML, as CPLEX writes them, and in JSON, as Gurobi does.
#ifndef BACKENDS_MIP_SOLVERS_MARKUP_H
#define BACKENDS_MIP_SOLVERS_MARKUP_H

#include "base/text.h"

// Lines of `name value`, in which the last solution is the best. Text in any other layout comes
// back as it is.
Text as_named_lines(Arena *arena, Text text);

#endif
