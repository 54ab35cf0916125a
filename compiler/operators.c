// The operators and functions of expressions, on exact fractions.
#include "compiler/context.h"

bool resolve_call(Compiler *c, Term *term) {
  static const char *const names[] = {"ceil", "floor", "round", "min", "max", "sum"};
  if (term->kind != TERM_CALL)
    return true;
  int function = choose_word(c, term->token, "function", names, COUNT_OF(names));
  if (function < 0)
    return false;
  bool takes_one = TERM_CEIL + function <= TERM_ROUND;
  if (TERM_CEIL + function <= TERM_MAX && takes_one == (term->operand_count == 1)) {
    term->kind = (TermKind)(TERM_CEIL + function);
    return true;
  }
  bool is_of_batches = TERM_CEIL + function >= TERM_MAX;
  if (is_of_batches)
    diagnose(c->diagnostics, E_BAD_RULE, term->token.span, "`%s` over a batch cannot stand here",
             names[function]);
  else
    diagnose(c->diagnostics, E_BAD_RULE, term->token.span, "`%s` takes %s", names[function],
             takes_one ? "one number" : "two numbers or more");
  hint(c->diagnostics, is_of_batches ? "a duration adds up a number, `max(COLUMN)` and "
                                       "`sum(COLUMN)`; work out anything else with `column`"
                                     : "as in `ceil(kg / 25)` and `min(kg, 600)`");
  return false;
}

static Fraction whole_number(Wide number) {
  return (Fraction){number, 1};
}

// A half goes away from zero, as in a spreadsheet.
static Fraction rounded(TermKind kind, Fraction value) {
  if (value.denominator == 0)
    return value;
  Wide below = floor_div_wide(value.numerator, value.denominator);
  Wide rest = value.numerator - below * value.denominator;
  Wide lacking = value.denominator - rest;
  bool is_nearer_above = rest > lacking || (rest == lacking && below >= 0);
  return whole_number(below +
                      (kind == TERM_CEIL ? rest > 0 : kind == TERM_ROUND && is_nearer_above));
}

static Fraction compared(TermKind kind, Fraction left, Fraction right) {
  Fraction excess = fraction_add(left, fraction_negate(right));
  if (excess.denominator == 0)
    return excess;
  if (kind == TERM_MIN || kind == TERM_MAX)
    return (excess.numerator > 0) == (kind == TERM_MAX) ? left : right;
  if (excess.numerator == 0)
    return whole_number(kind == TERM_AT_MOST || kind == TERM_EQUAL || kind == TERM_AT_LEAST);
  if (excess.numerator < 0)
    return whole_number(kind == TERM_BELOW || kind == TERM_AT_MOST || kind == TERM_UNEQUAL);
  return whole_number(kind == TERM_ABOVE || kind == TERM_AT_LEAST || kind == TERM_UNEQUAL);
}

bool apply_operator(Term term, Fraction *operands) {
  Fraction *result = operands;
  switch (term.kind) {
  case TERM_NEGATE:
    *result = fraction_negate(operands[0]);
    break;
  case TERM_ADD:
    *result = fraction_add(operands[0], operands[1]);
    break;
  case TERM_SUBTRACT:
    *result = fraction_add(operands[0], fraction_negate(operands[1]));
    break;
  case TERM_MULTIPLY:
    *result = fraction_multiply(operands[0], operands[1]);
    break;
  case TERM_DIVIDE:
    if (operands[1].numerator == 0 && operands[1].denominator != 0)
      return false;
    *result = fraction_multiply(operands[0], fraction_invert(operands[1]));
    break;
  case TERM_CEIL:
  case TERM_FLOOR:
  case TERM_ROUND:
    *result = rounded(term.kind, operands[0]);
    break;
  default: // a comparison, a minimum or a maximum
    for (int i = 1; i < term.operand_count; i++)
      *result = compared(term.kind, *result, operands[i]);
    break;
  }
  return true;
}
