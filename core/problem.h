// The intermediate form: what a model means, with every name resolved and every number whole.
//
// Times count ticks, quantities count their column's grain, and weights count their objective's.
// Each grain is the largest that keeps the model's numbers whole.
#ifndef CORE_PROBLEM_H
#define CORE_PROBLEM_H

#include "base/number.h"
#include "base/source.h"

// Later than any real time, and safe to add a few of.
#define NEVER (INT64_C(1) << 61)
#define UNLIMITED NEVER

enum {
  MAX_ORDERS = 5000000,
  MAX_MACHINES = 1000,
  MAX_UNITS = 10000,
  MAX_CAPACITIES = 64, // lines of one machine
  MAX_OBJECTIVES = 8,
  MAX_LISTED_BATCHES = 5000000,
};

typedef struct {
  const char *name;
  Span place;
  int64_t count;
  int64_t release;
  int64_t due;      // NEVER if absent
  int64_t deadline; // NEVER if absent
} Order;

typedef struct {
  const char *column;  // NULL for a limit on the number of orders
  const int64_t *size; // by order; NULL where every order counts as 1
  int64_t limit;
  int64_t grain; // in millionths
  Span place;
} Capacity;

// A column read as kinds, such as alloys.
typedef struct {
  const char *column;
  const int *value; // by order; -1 for a blank
  const char **labels;
  int label_count;
} Category;

typedef struct {
  Category category;
  Span place;
} Separation;

typedef struct {
  Category category;
  const bool *allowed; // by value
  Span place;
} Acceptance;

typedef struct {
  int from;
  int to;
  int64_t gap;
} Transition;

typedef struct {
  Category category;      // its `value` is NULL if the machine has no changeovers
  ARRAY(Transition) gaps; // sorted by `from`, then `to`
  int initial;            // the value set up for at time 0, or -1
  Span place;
} Changeover;

typedef struct {
  int64_t from;
  int64_t to;
  int64_t total; // of this window's length and the earlier ones', in a machine's own lists
} Window;

typedef ARRAY(Window) Windows;

// Both lists are sorted and free of overlaps.
typedef struct {
  Windows once;
  Windows repeating; // each starts in [0, period) and recurs in every period, earlier ones too
  int64_t period;
  int64_t longest_open; // no longer batch is allowed; UNLIMITED without repeating hours
  Span place;
} Closures;

typedef enum { DURATION_FIXED, DURATION_MAX, DURATION_SUM } DurationKind;

typedef struct {
  const char *name;
  Span place;
  int stage;
  int units;
  DurationKind duration;
  int64_t fixed_time;
  const int64_t *time; // by order; NULL for a fixed duration
  const char *time_column;
  int64_t setup;
  Span duration_place;
  Span setup_place;
  ARRAY(Capacity) capacities;
  ARRAY(Separation) separations;
  ARRAY(Acceptance) acceptances;
  Changeover changeover;
  Closures closed;

  // Derived by problem_derive, by order.
  const bool *takes; // accepts it and has room for it alone
  const int *group;  // equal where orders may share a batch; NULL if all may
} Machine;

// A stage's machines are consecutive in Problem.machines.
typedef struct {
  int first;
  int count;
} Stage;

typedef enum { FLOW_FREE, FLOW_CONSISTENT, FLOW_PERMUTATION } FlowKind;
typedef enum { SPLIT_NONE, SPLIT_LAST_PIECE, SPLIT_BY_SHARE } SplitKind;

typedef enum {
  GOAL_MAKESPAN,
  GOAL_TOTAL_COMPLETION,
  GOAL_LATE_ORDERS,
  GOAL_MAX_LATENESS,
  GOAL_MAX_TARDINESS,
  GOAL_TOTAL_TARDINESS,
  GOAL_BATCHES,
  GOAL_COUNT
} Goal;

typedef struct {
  Goal goal;
  const int64_t *weight; // by order; NULL where every order weighs 1
  const char *weight_column;
  int64_t weight_grain; // in millionths
  Wide grain;           // of the objective's values, in trillionths
} Objective;

typedef struct {
  int64_t origin;       // time 0, in seconds since 1970
  int64_t unit_seconds; // 0 if the model has no clock
} Clock;

typedef struct {
  const Source *source;
  Order *orders;
  int order_count;
  Machine *machines;
  int machine_count;
  Stage *stages;
  int stage_count;
  FlowKind flow;
  SplitKind split;
  bool whole_pieces;
  Objective objectives[MAX_OBJECTIVES];
  int objective_count;
  int64_t tick; // in millionths
  Clock clock;

  // Derived by problem_derive.
  int64_t job_count; // orders, counting every copy
  int64_t horizon;   // no schedule that starts its batches as early as it can ends later
} Problem;

// Fills in the derived fields. A horizon of NEVER means that the model is too large.
void problem_derive(Problem *problem, Arena *arena);

// The same plant with only some of the orders. Its machines are copies, free to be changed.
Problem problem_with_orders(const Problem *problem, Arena *arena, const int *orders, int count);

const char *goal_name(Goal goal);
bool goal_takes_weights(Goal goal);

static inline bool goal_reads_due(Goal goal) {
  return goal != GOAL_MAKESPAN && goal != GOAL_TOTAL_COMPLETION && goal != GOAL_BATCHES;
}

// True for the goals that are a maximum over the orders; the others are sums.
static inline bool goal_is_maximum(Goal goal) {
  return goal == GOAL_MAKESPAN || goal == GOAL_MAX_LATENESS || goal == GOAL_MAX_TARDINESS;
}

static inline int64_t order_weight(const Objective *objective, int order) {
  return objective->weight ? objective->weight[order] : 1;
}

static inline int64_t order_size(const Capacity *capacity, int order) {
  return capacity->size ? capacity->size[order] : 1;
}

// Most models have no counts, and then the order's row need not be fetched.
static inline int64_t order_copies(const Problem *problem, int order) {
  return problem->job_count == problem->order_count ? 1 : problem->orders[order].count;
}

// By order, where orders are split.
static inline const int64_t *split_quantities(const Problem *problem) {
  return problem->machines[0].capacities.items[0].size;
}

// What has to be placed of an order: its quantity if orders are split, otherwise its count.
static inline int64_t order_amount(const Problem *problem, int order) {
  return problem->split ? split_quantities(problem)[order] : order_copies(problem, order);
}

// Numbers in the user's units.
Digits time_text(const Problem *problem, int64_t time);
Digits quantity_text(const Capacity *capacity, Wide quantity);
Digits amount_text(const Problem *problem, int64_t amount);
Digits value_text(const Objective *objective, Wide value);
double time_as_double(const Problem *problem, int64_t time);
double value_as_double(const Objective *objective, Wide value);

// Seconds since 1970, to the nearest one. The model must have a clock.
int64_t time_as_date(const Problem *problem, int64_t time);

// The number, followed by the date in brackets if the model has a clock.
const char *time_in_words(Arena *arena, const Problem *problem, int64_t time);

#endif
