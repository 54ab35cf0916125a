// Finds a program's variables by the names that solvers give them.
#ifndef BACKENDS_MIP_SOLVERS_VARIABLE_NAMES_H
#define BACKENDS_MIP_SOLVERS_VARIABLE_NAMES_H

#include "backends/mip/linear/linear.h"

typedef struct {
  Names safe;            // by variable: its name in our files
  Names originals;       // the texts of labels and of families, as MathProg has them
  ARRAY(Text) spellings; // by those: how our files write them
} VariableNames;

VariableNames variable_names(Arena *arena, const Linear *linear);

// `assign['A',1]` and `assign(A,1)` are `assign_A_1`. Returns -1 for a name that the program lacks.
int find_variable(const VariableNames *names, Text word);

#endif
