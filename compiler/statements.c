// The short statements, `clock` and `dates`, and the checks that all statements share.
#include "compiler/context.h"

void report_repeat(Compiler *c, Span span, const char *what, Span earlier) {
  if (diagnostics_full(c->diagnostics))
    return;
  diagnose(c->diagnostics, E_REPEATED, span, "%s is given twice", what);
  hint(c->diagnostics, "the first is on line %d; keep one", span_line(earlier).line);
}

int choose_word(Compiler *c, Name word, const char *what, const char *const *choices, int count) {
  Suggestion suggestion = {.wanted = word.text};
  const char *list = "";
  for (int i = 0; i < count; i++) {
    if (text_is(text_trim(word.text), choices[i]))
      return i;
    suggestion_consider(&suggestion, choices[i]);
    list = arena_printf(c->scratch, "%s%s`%s`", list, i > 0 ? ", " : "", choices[i]);
  }
  diagnose(c->diagnostics, E_UNKNOWN_NAME, word.span, "unknown %s `%s`", what, shown(c, word.text));
  if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "choose from %s", list);
  return -1;
}

const Statement *next_statement(const Compiler *c, StatementKind kind, const Statement *previous) {
  if (!previous)
    return c->sole[kind];
  for (const Statement *next = previous + 1; next < END_OF(c->syntax.statements); next++)
    if (next->kind == kind)
      return next;
  return NULL;
}

void compile_clock(Compiler *c) {
  static const char *const orders[] = {"day_first", "month_first", "year_first"};
  static const char *const units[] = {"seconds", "minutes", "hours", "days"};
  static const int64_t unit_seconds[] = {1, MINUTE, HOUR, DAY};
  const Statement *dates = c->sole[STATEMENT_DATES];
  const Statement *clock = c->sole[STATEMENT_CLOCK];
  if (dates)
    c->problem->date_order = DAY_FIRST + max_int(0, choose_word(c, dates->dates, "date order",
                                                                orders, COUNT_OF(orders)));
  if (!clock)
    return;
  int unit = choose_word(c, clock->clock.unit, "unit of time", units, COUNT_OF(units));
  read_date(c, clock->clock.start.text, clock->clock.start.span, c->problem->date_order,
            &c->clock_start);
  c->problem->clock = (Clock){c->clock_start.seconds, unit_seconds[max_int(unit, 0)]};
}
