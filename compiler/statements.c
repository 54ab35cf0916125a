// The short statements, `clock`, `dates` and `minimize`, and the checks that all statements share.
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

void compile_clock(Compiler *c) {
  static const char *const orders[] = {"day_first", "month_first"};
  static const char *const units[] = {"seconds", "minutes", "hours", "days"};
  static const int64_t unit_seconds[] = {1, MINUTE, HOUR, DAY};
  const Statement *dates = c->sole[STATEMENT_DATES];
  const Statement *clock = c->sole[STATEMENT_CLOCK];
  if (dates)
    c->date_order =
        choose_word(c, dates->option, "date order", orders, 2) == 1 ? MONTH_FIRST : DAY_FIRST;
  if (!clock)
    return;
  int unit = choose_word(c, clock->option, "unit of time", units, COUNT_OF(units));
  Moment origin = {0};
  read_date(c, clock->name.text, clock->name.span, c->date_order, &origin);
  c->problem->clock = (Clock){origin.seconds, unit_seconds[max_int(unit, 0)]};
}

static bool has_dated_order(const Problem *problem) {
  for (int order = 0; order < problem->order_count; order++)
    if (problem->orders[order].due != NEVER)
      return true;
  return false;
}

static void compile_weights(Compiler *c, Name name, Objective *objective) {
  if (!goal_takes_weights(objective->goal)) {
    diagnose(c->diagnostics, E_BAD_OBJECTIVE, name.span, "`%s` takes no weights",
             goal_name(objective->goal));
    hint(c->diagnostics, "only `total_completion`, `late_orders` and `total_tardiness` do");
    return;
  }
  Column *column = require_column(c, name);
  if (column) {
    objective->weight = column_numbers(c, column, AS_WEIGHT);
    objective->weight_column = column->name;
  }
}

void compile_objectives(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_MINIMIZE];
  Problem *problem = c->problem;
  const char *names[GOAL_COUNT];
  for (int goal = 0; goal < GOAL_COUNT; goal++)
    names[goal] = goal_name((Goal)goal);
  bool dues_are_sound = c->diagnostics->errors == 0;
  for (int i = 0; statement && i < statement->entries.count; i++) {
    const Entry *entry = entry_at(c, statement, i);
    if (i == MAX_OBJECTIVES) {
      diagnose(c->diagnostics, E_LIMIT, entry->name.span, "there are more than %d goals",
               MAX_OBJECTIVES);
      hint(c->diagnostics, "drop the last ones; so late a goal hardly has a tie left to break");
      return;
    }
    int goal = choose_word(c, entry->name, "goal", names, GOAL_COUNT);
    if (goal < 0)
      continue;
    Objective *objective = &problem->objectives[problem->objective_count++];
    *objective = (Objective){.goal = (Goal)goal, .weight_grain = MILLION};
    if (is_present(entry->other))
      compile_weights(c, entry->other, objective);
    if (dues_are_sound && goal_reads_due(objective->goal) && !has_dated_order(problem)) {
      diagnose(c->diagnostics, E_BAD_OBJECTIVE, entry->name.span,
               "`%s` needs due dates, and no order has one", names[goal]);
      hint(c->diagnostics, "give the orders a `due` column%s",
           c->separator ? ", or name yours: orders from \"…\" { due = \"Ship by\" }" : "");
    }
  }
}
