// Rows of a routing table that could be meant otherwise than they are written.
#include "compiler/routes.h"

// A slower step can bridge a longest wait, end nearer to a due date, or suit another's range.
static bool may_gain_by_slowness(const Compiler *c) {
  for (const Statement *s = c->syntax.statements.items; s < END_OF(c->syntax.statements); s++) {
    if (s->kind == STATEMENT_WAIT && text_is(s->wait.limit.text, "most"))
      return true;
    GoalSums sums = goal_sums(s);
    for (const GoalSum *sum = sums.items; sum < END_OF(sums); sum++)
      for (const GoalNode *goal = sum->items; goal < END_OF(*sum); goal++)
        if (text_is(goal->name.text, goal_name(GOAL_TOTAL_EARLINESS)))
          return true;
  }
  for (const Statement *line = c->syntax.lines.items; line < END_OF(c->syntax.lines); line++)
    if (line->kind == LINE_OVERLAP)
      return true;
  return false;
}

// The column in which the rows differ so that either could be the better; NULL if there is none.
static const Column *deciding_column(Compiler *c, const Repeat *repeat) {
  const Column *machines = find_column(c, &c->steps, text_of("machine"));
  const Column *times = duration_column(c, repeat->machine);
  for (Column **each = c->steps.columns.items; each < END_OF(c->steps.columns); each++) {
    const Column *column = *each;
    if (!column || !column->is_read || column == machines)
      continue;
    Text one = listed_key(c, text_of_cell(column, repeat->rows[0]));
    Text other = listed_key(c, text_of_cell(column, repeat->rows[1]));
    if (text_equal(one, other))
      continue;
    if (column != times || one.length == 0 || other.length == 0 || may_gain_by_slowness(c))
      return column;
  }
  return NULL;
}

static void question_repeat(Compiler *c, const Repeat *repeat) {
  const char *machine = shown(c, c->machine_statements.items[repeat->machine]->machine.name.text);
  const Column *column = deciding_column(c, repeat);
  if (column) {
    diagnose(c->diagnostics, E_AMBIGUOUS, repeat->place,
             "`%s` has two rows for one step, which differ in `%s`", machine, column->name);
    hint(c->diagnostics, "add `assume quicker_rows` to the model to use the quicker, or else the "
                         "first; to pass a machine twice, give it two steps");
    return;
  }
  diagnose(c->diagnostics, W_LOOKALIKE, repeat->place, "`%s` has two rows for one step", machine);
  hint(c->diagnostics, "the quicker is used; to pass a machine twice, give it two steps");
}

static bool has_step(const Routing *r, const Written *route, int row) {
  for (int i = 0; r->step_numbers && i < route->rows.count; i++)
    if (r->step_numbers[route->rows.items[i]] == r->step_numbers[row])
      return true;
  return false;
}

// The route beside it that the only row of a route could belong to; NULL if there is none.
static const Written *likely_owner(const Routing *r, const Written *stray,
                                   const Written *const *route_of_row) {
  int row = stray->rows.items[0];
  const Written *above = route_of_row[row - 1];
  const Written *below = route_of_row[row + 1];
  for (int side = -1; side <= 1; side += 2) {
    const Written *beside = route_of_row[row + side];
    if (!beside)
      continue;
    Suggestion suggestion = {.wanted = text_of(stray->name)};
    suggestion_consider(&suggestion, beside->name);
    bool fills_gap = r->step_numbers && !has_step(r, beside, row);
    bool is_misspelt = is_slip(r->c, text_of(stray->name), text_of(beside->name));
    // Part numbers differ by little, and one export may interleave its routes.
    if (is_misspelt && (fills_gap || !r->step_numbers || above == below))
      return beside;
    if (fills_gap && (suggestion.best || above == below))
      return beside;
    if (!r->step_numbers && above == below && suggestion.best)
      return beside;
  }
  return NULL;
}

// A slip in one row's key makes it a route of its own, and its true route skips the step.
static void refuse_stray_rows(const Routing *r, const Column *keys) {
  Compiler *c = r->c;
  Names known = {0};
  add_listed_values(c, STATEMENT_KNOWN, keys, &known);
  const Written **route_of_row = NEW(c->scratch, const Written *, c->steps.row_count + 2) + 1;
  for (const Written *route = r->routes.items; route < END_OF(r->routes); route++)
    for (int i = 0; route->number >= 0 && i < route->rows.count; i++)
      route_of_row[route->rows.items[i]] = route;
  for (const Written *stray = r->routes.items; stray < END_OF(r->routes); stray++) {
    Text key = text_of(stray->name);
    if (stray->number >= 0 || stray->rows.count != 1 || names_find(&known, listed_key(c, key)) >= 0)
      continue;
    const Written *owner = likely_owner(r, stray, route_of_row);
    if (!owner)
      continue;
    diagnose(c->diagnostics, E_AMBIGUOUS, stray->place,
             "no order takes `%s`, whose one step could belong to `%s`", shown(c, key),
             shown(c, text_of(owner->name)));
    hint(c->diagnostics, "if it does, correct this cell; if not, add %s to the model",
         listing(c, "known", keys, key));
  }
}

void question_routing_table(const Routing *r, const Column *keys) {
  Compiler *c = r->c;
  for (const Written *route = r->routes.items; route < END_OF(r->routes); route++) {
    if (route->number < 0 || c->assumed[ASSUME_QUICKER_ROWS])
      continue;
    for (int i = 0; i < route->repeats.count && !diagnostics_full(c->diagnostics); i++)
      question_repeat(c, &route->repeats.items[i]);
  }
  refuse_stray_rows(r, keys);
}
