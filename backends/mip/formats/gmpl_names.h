// Takes a MathProg file's dummy indices and the names of its numbers from the formulas, so that it
// reads like the printed algebra.
#ifndef BACKENDS_MIP_FORMATS_GMPL_NAMES_H
#define BACKENDS_MIP_FORMATS_GMPL_NAMES_H

#include "backends/mip/formats/gmpl_data.h"
#include "backends/mip/linear/formula.h"

// The dummy index of each place of a key, or NULL.
typedef struct {
  const char *at[KEY_PARTS];
} Dummies;

Dummies dummies_of_variables(const MathProg *file, const Family *family,
                             const Declaration *variables);

// `variables` has the dummies of each family of variables.
Dummies dummies_of_rows(const MathProg *file, const Constraint *constraint, const Formula *formula,
                        const Dummies *variables);

// The row's dummies, and those that the sum runs over.
Dummies dummies_of_sum(Arena *arena, Dummies row, const Sum *sum, const Dummies *variables);

// Each returns the formula's symbol for the number, or `fallback` where that is no single symbol.
ParamName factor_name(const MathProg *file, const Constraint *constraint, const Formula *formula,
                      const Sum *sum, const char *fallback);
ParamName right_side_name(const MathProg *file, const Constraint *constraint,
                          const Formula *formula, const char *fallback);

#endif
