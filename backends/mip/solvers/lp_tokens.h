// The words of CPLEX's LP format.
#ifndef BACKENDS_MIP_SOLVERS_LP_TOKENS_H
#define BACKENDS_MIP_SOLVERS_LP_TOKENS_H

#include "backends/mip/linear/linear.h"

typedef enum { LP_END, LP_NAME, LP_NUMBER, LP_SIGN, LP_RELATION, LP_COLON, LP_OTHER } LpTokenKind;

typedef struct {
  LpTokenKind kind;
  Text text;
  double number; // of a sign, 1 or -1
  Sense sense;   // of a relation
  bool starts_line;
  bool is_indented;
} LpToken;

// The token after `previous`, which is NULL for the first. The text must end in a NUL.
LpToken next_lp_token(Text text, const LpToken *previous);

#endif
