// What orders and batches add to the goals, for the methods. Finished schedules are scored apart
// from this, in check/.
#ifndef CORE_COST_H
#define CORE_COST_H

#include "core/machine.h"

// A set of goals, such as GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES).
#define GOALS(goal) (1U << (goal))

// The measures of a schedule are its objectives, followed by what the model requires.
static inline int measure_count(const Problem *problem) {
  return problem->objective_count + problem->requirements.count;
}

static inline const Objective *measure_at(const Problem *problem, int index) {
  if (index < problem->objective_count)
    return &problem->objectives[index];
  return &problem->requirements.items[index - problem->objective_count].measure;
}

unsigned objective_goals(const Objective *objective);

// The goals of all the measures.
unsigned model_goals(const Problem *problem);

// Whether a schedule can get better by starting a batch later.
bool rewards_waiting(const Problem *problem);

// The value before any order is counted.
static inline int64_t empty_value(const GoalTerm *term) {
  return term->goal == GOAL_MAX_LATENESS ? -NEVER : 0;
}

// The same, with what the past has left.
static inline Wide starting_value(const GoalTerm *term) {
  return term->has_accrued ? term->accrued : empty_value(term);
}

// An objective of one goal that counts time or things, and weighs all orders alike.
Objective plain_objective(Arena *arena, const Problem *problem, Goal goal);

// The time that the order's end is measured from; NEVER if the order does not count.
static inline int64_t order_target(const Problem *problem, const GoalTerm *term, int order) {
  return goal_reads_due(term->goal) ? problem->orders[order].due : 0;
}

static inline Wide order_cost(const Problem *problem, const GoalTerm *term, int order,
                              int64_t completion) {
  int64_t target = order_target(problem, term, order);
  if (target == NEVER)
    return empty_value(term);
  int64_t lateness = completion - target;
  switch (term->goal) {
  case GOAL_MAKESPAN:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
    return max64(lateness, empty_value(term));
  case GOAL_TOTAL_COMPLETION:
  case GOAL_TOTAL_TARDINESS:
    return (Wide)order_weight(term, order) * max64(lateness, 0);
  case GOAL_LATE_ORDERS:
    return lateness > 0 ? order_weight(term, order) : 0;
  case GOAL_TOTAL_EARLINESS:
    return (Wide)order_weight(term, order) * max64(-lateness, 0);
  case GOAL_BATCHES:
  case GOAL_COST:
  case GOAL_BUSY_TIME:
  case GOAL_CHANGEOVER_TIME:
  case GOAL_CHANGES:
  case GOAL_OVERWAIT:
    break;
  }
  return 0;
}

static inline Wide value_with(const GoalTerm *term, Wide value, Wide cost) {
  return goal_is_maximum(term->goal) ? max_wide(value, cost) : value + cost;
}

// The sums over a schedule's batches.
typedef struct {
  Wide batches;
  Wide busy_time;
  Wide changeover_time;
  Wide cost;
  Wide changes;
  Wide overwait;
} BatchTotals;

// Adds a batch, but for its prices and its costs per order. The changeover before it may be NULL.
static inline void add_batch_totals(BatchTotals *totals, const Machine *machine,
                                    const Transition *change, int64_t length) {
  totals->batches++;
  totals->busy_time += length;
  totals->cost += steady_cost(machine, length);
  if (change) {
    totals->changeover_time += change->gap;
    totals->cost += change->cost;
  }
}

// In place of a completion.
#define LEFT_OUT INT64_MIN

// The objective's value, where order j is complete between earliest[j] and latest[j]. It is exact
// if the two are the same, and otherwise a lower bound.
Wide objective_value(const Problem *problem, const Objective *objective, const int64_t *earliest,
                     const int64_t *latest, const BatchTotals *totals);

#endif
