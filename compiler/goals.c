// `minimize` and `require`.
#include "compiler/context.h"

enum { MAX_REQUIREMENTS = 64 };

static bool has_dated_order(const Problem *problem) {
  for (int order = 0; order < problem->order_count; order++)
    if (problem->orders[order].due != NEVER)
      return true;
  return false;
}

static void compile_weights(Compiler *c, Name name, GoalTerm *term) {
  if (!goal_takes_weights(term->goal)) {
    diagnose(c->diagnostics, E_BAD_OBJECTIVE, name.span, "`%s` takes no weights",
             goal_name(term->goal));
    hint(c->diagnostics,
         "only `total_completion`, `late_orders`, `total_tardiness` and `total_earliness` do");
    return;
  }
  Field *field = require_order_field(c, name);
  if (field) {
    term->weight = field_numbers(c, field, AS_WEIGHT);
    term->weight_column = field->name;
  }
}

static bool has_costs(const Problem *problem) {
  bool costs = false;
  for (const Machine *machine = problem->machines;
       machine < problem->machines + problem->machine_count; machine++) {
    costs |= machine->batch_cost > 0 || machine->time_cost > 0 || machine->prices.count > 0 ||
             machine->order_cost;
    for (int i = 0; i < machine->changeover.gaps.count; i++)
      costs |= machine->changeover.gaps.items[i].cost > 0;
  }
  return costs;
}

// Only a model that is sound so far can be said to lack something.
static void check_goal_has_data(Compiler *c, Goal goal, Span place) {
  if (goal_reads_due(goal) && !has_dated_order(c->problem)) {
    diagnose(c->diagnostics, E_BAD_OBJECTIVE, place, "`%s` needs due dates, and no order has one",
             goal_name(goal));
    hint(c->diagnostics, "give the orders a `due` column%s",
         c->orders.separator ? ", or name yours: orders from \"…\" { due = \"Ship by\" }" : "");
  } else if (goal == GOAL_COST && !has_costs(c->problem) && !c->sole[STATEMENT_OPTIONAL]) {
    diagnose(c->diagnostics, W_IDLE_RULE, place, "nothing in the model has a cost");
    hint(c->diagnostics, "give a machine a line such as `cost 40 per batch`");
  }
}

int choose_goal(Compiler *c, Name name) {
  const char *names[STATED_GOAL_COUNT];
  for (int goal = 0; goal < STATED_GOAL_COUNT; goal++)
    names[goal] = goal_name((Goal)goal);
  return choose_word(c, name, "goal", names, STATED_GOAL_COUNT);
}

static GoalTerm compile_term(Compiler *c, const GoalNode *node, bool is_sound) {
  int goal = choose_goal(c, node->name);
  GoalTerm term = {.goal = (Goal)max_int(goal, 0), .weight_grain = MILLION, .factor = MILLION};
  if (is_given(node->factor))
    evaluate_amount(c, node->factor, "the factor", &term.factor);
  if (goal >= 0 && is_present(node->weight))
    compile_weights(c, node->weight, &term);
  if (is_sound)
    check_goal_has_data(c, term.goal, node->name.span);
  return term;
}

static const char *objective_name(Compiler *c, const Objective *objective) {
  if (!is_sum_of_goals(objective))
    return goal_name(objective->terms->goal);
  const char *name = "";
  for (int i = 0; i < objective->term_count; i++) {
    const GoalTerm *term = &objective->terms[i];
    const char *factor = "";
    if (term->factor != MILLION)
      factor = arena_printf(c->scratch, "%s * ", decimal(term->factor, 6).text);
    name =
        arena_printf(c->arena, "%s%s%s%s", name, i > 0 ? " + " : "", factor, goal_name(term->goal));
  }
  return name;
}

static Objective compile_sum(Compiler *c, GoalSum sum, bool is_sound) {
  Objective objective = {.terms = NEW(c->arena, GoalTerm, MAX_TERMS)};
  for (int i = 0; i < min_int(sum.count, MAX_TERMS); i++)
    objective.terms[objective.term_count++] = compile_term(c, &sum.items[i], is_sound);
  if (sum.count > MAX_TERMS && !diagnosed(c->diagnostics, E_LIMIT)) {
    diagnose(c->diagnostics, E_LIMIT, sum.items[MAX_TERMS].name.span,
             "the sum has more than %d goals", MAX_TERMS);
    hint(c->diagnostics, "add up the factors of a goal that is there twice");
  }
  objective.name = objective_name(c, &objective);
  return objective;
}

// The limits stay in millionths until the measure has its grain.
static void compile_requirement(Compiler *c, const Statement *statement, bool is_sound) {
  const RequireNode *node = &statement->require;
  Requirement required = {.measure = compile_sum(c, node->sum, is_sound),
                          .least = -WIDE_INFINITY,
                          .most = WIDE_INFINITY,
                          .place = statement->span};
  int64_t limit = 0;
  evaluate(c, node->limit, &limit);
  if (required.measure.term_count == 1 && required.measure.terms->goal == GOAL_MAKESPAN)
    check_moment(c, node->limit);
  Text sign = node->relation.text;
  if (!text_is(sign, ">="))
    required.most = limit;
  if (!text_is(sign, "<="))
    required.least = limit;
  bool counts_batches =
      !is_sum_of_goals(&required.measure) && required.measure.terms->goal == GOAL_BATCHES;
  if (!text_is(sign, "<=") && !counts_batches) {
    diagnose(c->diagnostics, E_BAD_OBJECTIVE, node->relation.span, "`%s` takes only `<=`",
             required.measure.name);
    hint(c->diagnostics, "`=` and `>=` are for `batches`");
  }
  required.words = arena_printf(c->arena, "%s %s %s", required.measure.name,
                                text_copy(c->scratch, sign), decimal(limit, 6).text);
  PUSH(c->arena, c->problem->requirements, required);
}

void compile_goals(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_MINIMIZE];
  Problem *problem = c->problem;
  bool is_sound = c->diagnostics->errors == 0;
  GoalSums sums = statement ? statement->minimize : (GoalSums){0};
  for (const GoalSum *sum = sums.items; sum < END_OF(sums); sum++) {
    if (problem->objective_count == MAX_STATED_OBJECTIVES) {
      diagnose(c->diagnostics, E_LIMIT, sum->items[0].name.span, "there are more than %d goals",
               MAX_STATED_OBJECTIVES);
      hint(c->diagnostics, "drop the last ones; so late a goal hardly has a tie left to break");
      break;
    }
    problem->objectives[problem->objective_count++] = compile_sum(c, *sum, is_sound);
  }
  for (statement = next_statement(c, STATEMENT_REQUIRE, NULL); statement;
       statement = next_statement(c, STATEMENT_REQUIRE, statement)) {
    if (problem->requirements.count == MAX_REQUIREMENTS) {
      diagnose(c->diagnostics, E_LIMIT, statement->span, "there are more than %d requirements",
               MAX_REQUIREMENTS);
      hint(c->diagnostics, "of two limits on one goal, keep the tighter");
      break;
    }
    compile_requirement(c, statement, is_sound);
  }
}

void scale_requirements(Compiler *c) {
  for (int i = 0; i < c->problem->requirements.count; i++) {
    Requirement *required = &c->problem->requirements.items[i];
    Wide scale = c->problem->divisor;
    for (int place = 6; place < required->measure.places; place++)
      scale *= 10;
    if (required->most < WIDE_INFINITY)
      required->most = floor_div_wide(required->most * scale, required->measure.grain);
    if (required->least > -WIDE_INFINITY)
      required->least = ceil_div_wide(required->least * scale, required->measure.grain);
  }
}
