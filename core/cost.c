#include "core/cost.h"

unsigned objective_goals(const Objective *objective) {
  unsigned goals = 0;
  for (int i = 0; i < objective->term_count; i++)
    goals |= GOALS(objective->terms[i].goal);
  return goals;
}

unsigned model_goals(const Problem *problem) {
  unsigned goals = 0;
  for (int i = 0; i < measure_count(problem); i++)
    goals |= objective_goals(measure_at(problem, i));
  return goals;
}

Objective plain_objective(Arena *arena, const Problem *problem, Goal goal) {
  GoalTerm *term = NEW(arena, GoalTerm, 1);
  *term = (GoalTerm){.goal = goal,
                     .weight_grain = MILLION,
                     .grain = (Wide)MILLION * problem->tick,
                     .divisor = problem->divisor,
                     .factor = MILLION};
  if (GOAL_TABLE[goal].unit == COUNTS_THINGS)
    term->grain = (Wide)TRILLION * problem->divisor;
  Objective objective = {.terms = term, .term_count = 1, .name = goal_name(goal)};
  objective_settle_grain(&objective);
  return objective;
}

bool rewards_waiting(const Problem *problem) {
  unsigned goals = model_goals(problem);
  if (problem->earlier && (goals & GOALS(GOAL_CHANGES)))
    return true;
  for (int goal = 0; goal < GOAL_COUNT; goal++)
    if ((goals & GOALS(goal)) && !GOAL_TABLE[goal].is_regular)
      return true;
  for (int m = 0; (goals & GOALS(GOAL_COST)) && m < problem->machine_count; m++)
    if (problem->machines[m].prices.count > 0)
      return true;
  return false;
}

static Wide fold_orders(const Problem *problem, const GoalTerm *term, const int64_t *completion) {
  Wide value = empty_value(term);
  int64_t whole = 0;
  for (int order = 0; order < problem->order_count; order++) {
    if (completion[order] == LEFT_OUT)
      continue;
    whole = max64(whole, max64(completion[order], completion_floor(problem, order)));
    if (continues_whole(problem, order + 1))
      continue;
    Wide cost = order_cost(problem, term, order, whole);
    if (!goal_is_maximum(term->goal))
      cost *= order_copies(problem, order);
    value = value_with(term, value, cost);
    whole = 0;
  }
  return value;
}

static Wide total_fees(const Problem *problem, const int64_t *completion) {
  Wide total = 0;
  for (int order = 0; problem->fees && order < problem->order_count; order++)
    total += completion[order] == LEFT_OUT ? fee_of(problem, order) : 0;
  return total;
}

static Wide term_value(const Problem *problem, const GoalTerm *term, const int64_t *completion,
                       const BatchTotals *totals) {
  switch (term->goal) {
  case GOAL_BATCHES:
    return totals->batches;
  case GOAL_COST:
    return totals->cost + total_fees(problem, completion);
  case GOAL_BUSY_TIME:
    return totals->busy_time;
  case GOAL_CHANGEOVER_TIME:
    return totals->changeover_time;
  case GOAL_CHANGES:
    return totals->changes;
  case GOAL_OVERWAIT:
    return totals->overwait;
  case GOAL_MAKESPAN:
  case GOAL_TOTAL_COMPLETION:
  case GOAL_LATE_ORDERS:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
  case GOAL_TOTAL_TARDINESS:
  case GOAL_TOTAL_EARLINESS:
    break;
  }
  return fold_orders(problem, term, completion);
}

Wide objective_value(const Problem *problem, const Objective *objective, const int64_t *earliest,
                     const int64_t *latest, const BatchTotals *totals) {
  Wide value = 0;
  for (int i = 0; i < objective->term_count; i++) {
    const GoalTerm *term = &objective->terms[i];
    const int64_t *completion = GOAL_TABLE[term->goal].is_regular ? earliest : latest;
    Wide own =
        value_with(term, starting_value(term), term_value(problem, term, completion, totals));
    // A maximum over no order at all counts as 0.
    value += own == -NEVER ? 0 : term->multiplier * own;
  }
  return value;
}
