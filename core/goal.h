// The table of goals, and objectives as sums of them.
#ifndef CORE_GOAL_H
#define CORE_GOAL_H

#include "base/number.h"
#include "base/source.h"

typedef enum {
  GOAL_MAKESPAN,
  GOAL_TOTAL_COMPLETION,
  GOAL_LATE_ORDERS,
  GOAL_MAX_LATENESS,
  GOAL_MAX_TARDINESS,
  GOAL_TOTAL_TARDINESS,
  GOAL_BATCHES,
  GOAL_COST,
  GOAL_BUSY_TIME,
  GOAL_CHANGEOVER_TIME,
  GOAL_TOTAL_EARLINESS,
  GOAL_CHANGES,
  GOAL_OVERWAIT, // a replan's own, which no model can state
} Goal;

// Apart from the enum, so that the compiler checks each `switch` over the goals for a missing one.
enum { STATED_GOAL_COUNT = GOAL_OVERWAIT, GOAL_COUNT = GOAL_OVERWAIT + 1 };

typedef enum { MAXIMUM_OVER_ORDERS, SUM_OVER_ORDERS, SUM_OVER_BATCHES } Fold;
typedef enum { COUNTS_TIME, COUNTS_THINGS, COUNTS_MONEY } GoalUnit;

typedef struct {
  const char *name;
  const char *words;
  const char *symbol;          // in the third field of the notation
  const char *weighted_symbol; // NULL if it takes no weights
  const char *objection;       // why a method that cannot minimise it declines
  Fold fold;
  GoalUnit unit;
  bool reads_due;
  bool is_regular; // no batch gains by waiting, unless prices or an earlier plan favour some times
} GoalRow;

extern const GoalRow GOAL_TABLE[GOAL_COUNT];

static inline const char *goal_name(Goal goal) {
  return GOAL_TABLE[goal].name;
}

static inline bool goal_takes_weights(Goal goal) {
  return GOAL_TABLE[goal].weighted_symbol != NULL;
}

static inline bool goal_reads_due(Goal goal) {
  return GOAL_TABLE[goal].reads_due;
}

static inline bool goal_is_maximum(Goal goal) {
  return GOAL_TABLE[goal].fold == MAXIMUM_OVER_ORDERS;
}

static inline bool goal_is_of_batches(Goal goal) {
  return GOAL_TABLE[goal].fold == SUM_OVER_BATCHES;
}

// One goal in an objective. Its values count its own grain.
typedef struct {
  Goal goal;
  const int64_t *weight; // by order; NULL where every order weighs 1
  const char *weight_column;
  int64_t weight_grain; // in millionths
  Wide grain;           // in trillionths, divided by `divisor`
  int divisor;          // as in Problem
  int64_t factor;       // as written, in millionths
  Wide multiplier;      // how many of the objective's grains one of its own makes
  bool has_accrued;
  Wide accrued; // the value of the past, which the orders and batches add to
} GoalTerm;

typedef struct {
  GoalTerm *terms;
  int term_count;
  Wide grain; // in units of 10^-places, divided as its terms' are
  int places;
  const char *name; // the goal's, or the sum as written
} Objective;

// A hard limit on an objective's value.
typedef struct {
  Objective measure;
  Wide least; // -WIDE_INFINITY if there is none
  Wide most;  // WIDE_INFINITY if there is none
  const char *words;
  Span place;
} Requirement;

static inline bool is_sum_of_goals(const Objective *objective) {
  return objective->term_count > 1 || objective->terms[0].factor != MILLION;
}

static inline bool is_plain_maximum(const Objective *objective) {
  return objective->term_count == 1 && objective->terms->multiplier == 1 &&
         goal_is_maximum(objective->terms->goal);
}

static inline int64_t order_weight(const GoalTerm *term, int order) {
  return term->weight ? term->weight[order] : 1;
}

// Sets the grain and the multipliers from the terms' grains and factors. Returns false if they are
// too large to compute with.
bool objective_settle_grain(Objective *objective);

// Numbers in the user's units.
Digits value_text(const Objective *objective, Wide value);
Digits term_text(const GoalTerm *term, Wide value);
double value_as_double(const Objective *objective, Wide value);
double term_as_double(const GoalTerm *term, Wide value);

#endif
