// Finds further mistakes in a model that has some already, so that one run reports them all.
#include "compiler/context.h"

#include <strings.h>

void drop_faulty_statements(Syntax *syntax) {
  int kept = 0;
  for (const Statement *own = syntax->statements.items; own < END_OF(syntax->statements); own++)
    if (!own->is_faulty)
      syntax->statements.items[kept++] = *own;
  syntax->statements.count = kept;
}

static bool is_in_skipped_text(const Syntax *syntax, Text word) {
  for (const Span *skipped = syntax->skipped.items; skipped < END_OF(syntax->skipped); skipped++)
    for (Text rest = span_text(*skipped); rest.length >= word.length; rest = text_after(rest, 1))
      if (strncasecmp(rest.start, word.start, (size_t)word.length) == 0)
        return true;
  return false;
}

static bool may_have_skipped_a_reading(const Syntax *syntax) {
  static const char *const settling[] = {"clock", "dates", "assume", "keep", "drop", "known"};
  for (int i = 0; i < COUNT_OF(settling); i++)
    if (is_in_skipped_text(syntax, text_of(settling[i])))
      return true;
  return false;
}

bool is_independent(const Syntax *syntax, const Diagnostic *mistake) {
  if (syntax->skipped.count == 0)
    return !is_warning(mistake);
  switch (mistake->code) {
  case E_UNKNOWN_NAME:
  case E_UNKNOWN_COLUMN:
    return mistake->span.length > 0 && !is_in_skipped_text(syntax, span_text(mistake->span));
  case E_NOT_A_NUMBER:
  case E_BAD_DATE:
  case E_DUPLICATE_NAME:
  case E_RAGGED_ROW:
    return !may_have_skipped_a_reading(syntax);
  case E_UNREADABLE:
  case E_REPEATED:
  case E_CYCLIC_PARAM:
  case E_DIVISION_BY_ZERO:
    return true;
  default: // what was skipped may well be what is missed
    return false;
  }
}

static void check_line(Compiler *c, const Statement *line) {
  int64_t unused = 0;
  if (line->kind == LINE_SETUP || line->kind == LINE_UNITS || line->kind == LINE_CLEANUP)
    evaluate(c, line->value, &unused);
  for (int i = 0; line->kind == LINE_CAPACITY && i < line->capacities.count; i++)
    evaluate(c, line->capacities.items[i].most, &unused);
}

void check_without_orders(Compiler *c) {
  for (const Statement *own = c->syntax.statements.items; own < END_OF(c->syntax.statements);
       own++) {
    for (int i = 0; own->kind == STATEMENT_MACHINE && i < own->machine.lines.count; i++)
      check_line(c, &c->syntax.lines.items[own->machine.lines.first + i]);
    GoalSums sums = goal_sums(own);
    for (const GoalSum *sum = sums.items; sum < END_OF(sums); sum++)
      for (const GoalNode *goal = sum->items; goal < END_OF(*sum); goal++)
        choose_goal(c, goal->name);
  }
}
