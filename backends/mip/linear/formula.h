// Reads the formulas that describe a Linear's families. LaTeX and Markdown print them as they are,
// and MathProg takes its letters and names from them.
//
// A formula is relations separated by commas, and then `\quad` and their range. A relation is sums
// of products, with parentheses, around `\le`, `\ge` or `=`; an objective is one such sum. `\;`
// marks where the printed line breaks.
#ifndef BACKENDS_MIP_LINEAR_FORMULA_H
#define BACKENDS_MIP_LINEAR_FORMULA_H

#include "backends/mip/linear/linear.h"

// Such as `x_{jb}`. Its stem tells it from other symbols; `C_{\max}` is a stem of its own.
typedef struct {
  Text stem;
  Text subscript;
} Token;

typedef ARRAY(Token) Tokens;

// A product, once all of its relation is moved to the left.
typedef struct {
  Token variable; // empty for a constant
  bool is_negative;
  int factor_count;
  Token factor; // if there is just one, and it is a symbol
} Product;

typedef ARRAY(Product) Products;

typedef struct {
  Sense sense;
  Products products;
} Relation;

typedef struct {
  ARRAY(Relation) relations;
  Tokens parameters; // every symbol in them that is no variable
  Tokens range;
} Formula;

Formula formula_of(Arena *arena, const Linear *linear, const Family *rows);

Token symbol_of(const Family *variables);

// The symbols of any piece of TeX, without those in subscripts.
Tokens tokens_in(Arena *arena, Text tex);

// Whether the stem is the variables' own, or by a shorthand may stand for them.
bool stands_for_variables(const Linear *linear, Text stem, const Family *variables);

// The set or parameter that defines the symbol, or NULL.
const Symbol *definition_of(Arena *arena, const Linear *linear, Token wanted);

#endif
