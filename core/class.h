// What kind of problem the data amounts to, however the model is worded.
#ifndef CORE_CLASS_H
#define CORE_CLASS_H

#include "core/cost.h"

// Everything that sets a problem apart from the plainest one: a single machine with no limit, on
// which every batch takes the same time. A method lists the features it copes with, so a feature
// added here rules out every existing method until it is taught otherwise.
typedef uint64_t Features;

#define FEATURE(number) (UINT64_C(1) << (number))
#define HAS_STAGES FEATURE(0)
#define HAS_UNLIKE_MACHINES FEATURE(1)
#define HAS_UNITS FEATURE(2)
#define HAS_SPLIT FEATURE(3)
#define HAS_SHARE FEATURE(4)
#define HAS_COUNT_LIMIT FEATURE(5)
#define HAS_SIZES FEATURE(6)
#define HAS_SEVERAL_LIMITS FEATURE(7)
#define HAS_LONGEST_TIME FEATURE(8)
#define HAS_SUMMED_TIME FEATURE(9)
#define HAS_FAMILIES FEATURE(10)
#define HAS_CHANGEOVERS FEATURE(11)
#define HAS_CLOSURES FEATURE(12)
#define HAS_RELEASES FEATURE(13)
#define HAS_DEADLINES FEATURE(14)
#define HAS_WEIGHTS FEATURE(15)
#define HAS_LATER_GOALS FEATURE(16)
#define HAS_COUNTS FEATURE(17)
#define HAS_ROUTES FEATURE(18)
#define HAS_LEAST_LOADS FEATURE(19)
#define HAS_RANGES FEATURE(20)
#define HAS_OPEN_HOURS FEATURE(21)
#define HAS_LOADING_HOURS FEATURE(22)
#define HAS_PAUSES FEATURE(23)
#define HAS_ATTENDED_CHANGEOVERS FEATURE(24)
#define HAS_SHORTEST_WAITS FEATURE(25)
#define HAS_LONGEST_WAITS FEATURE(26)
#define HAS_PRECEDENCES FEATURE(27)
#define HAS_APART FEATURE(28)
#define HAS_TOGETHER FEATURE(29)
#define HAS_RESOURCES FEATURE(30)
#define HAS_PARTS FEATURE(31)
#define HAS_PRICES FEATURE(32)
#define HAS_SUMS FEATURE(33)
#define HAS_REQUIREMENTS FEATURE(34)
#define HAS_EARLIER_PLAN FEATURE(35) // that something must stay in, or whose changes count
#define HAS_PAST FEATURE(36)         // units that are not yet free, or goals that have accrued
#define HAS_CARRYOVERS FEATURE(37)
#define HAS_MIXED_TIME FEATURE(38)
#define HAS_ORDER_COSTS FEATURE(39)
#define HAS_DROPS FEATURE(40)
#define HAS_BLOCKING FEATURE(41)
#define HAS_SPANNING_WAITS FEATURE(42)
#define HAS_OPTIONAL_ORDERS FEATURE(43)

enum { FEATURE_COUNT = 44 };

// Each set names its members, so that no new feature or goal slips into a scope.
#define ANY_LIMITS (HAS_COUNT_LIMIT | HAS_SIZES | HAS_SEVERAL_LIMITS)
#define ANY_DURATION (HAS_LONGEST_TIME | HAS_SUMMED_TIME)
#define ANY_TIMING (HAS_CHANGEOVERS | HAS_CLOSURES | HAS_RELEASES | HAS_DEADLINES)
#define ANY_GOALS (HAS_WEIGHTS | HAS_LATER_GOALS)
// Whole orders through stages of one unit each.
#define ANY_LINE \
  (HAS_STAGES | ANY_LIMITS | ANY_DURATION | HAS_FAMILIES | ANY_TIMING | ANY_GOALS | HAS_COUNTS)
// Whole orders through stages of any machines.
#define ANY_WHOLE_ORDERS (ANY_LINE | HAS_UNLIKE_MACHINES | HAS_UNITS)
#define ANY_FLOW (ANY_WHOLE_ORDERS | HAS_SPLIT | HAS_SHARE)
#define ANY_SHIFTS (HAS_OPEN_HOURS | HAS_LOADING_HOURS | HAS_PAUSES | HAS_ATTENDED_CHANGEOVERS)
// What a rule can keep, or at least try to, while it builds batch after batch and never looks back.
#define ANY_FORWARD_RULES                                                                          \
  (HAS_ROUTES | HAS_LEAST_LOADS | HAS_RANGES | ANY_SHIFTS | HAS_SHORTEST_WAITS | HAS_PRECEDENCES | \
   HAS_APART | HAS_PARTS | HAS_PRICES | HAS_SUMS | HAS_REQUIREMENTS | HAS_MIXED_TIME |             \
   HAS_ORDER_COSTS | HAS_DROPS | HAS_OPTIONAL_ORDERS)
// Whole orders, one by one, under any rules.
#define ANY_SHOP                                                                             \
  ((ANY_WHOLE_ORDERS & ~HAS_COUNTS) | ANY_FORWARD_RULES | HAS_LONGEST_WAITS | HAS_TOGETHER | \
   HAS_RESOURCES | HAS_BLOCKING | HAS_SPANNING_WAITS)

// Under these, a batch may have to wait for one that starts after it.
#define HOLDING_RULES (HAS_LONGEST_WAITS | HAS_RESOURCES | HAS_BLOCKING | HAS_SPANNING_WAITS)

// Under these, a step can seldom move unless others move with it.
#define TYING_RULES (HOLDING_RULES | HAS_LEAST_LOADS)

#define ANY_REPLAN (HAS_EARLIER_PLAN | HAS_PAST | HAS_CARRYOVERS)

#define SUMS_OVER_ORDERS \
  (GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_TOTAL_TARDINESS) | GOALS(GOAL_LATE_ORDERS))
#define LATENESS_MAXIMA (GOALS(GOAL_MAX_LATENESS) | GOALS(GOAL_MAX_TARDINESS))
#define CLASSIC_GOALS \
  (GOALS(GOAL_MAKESPAN) | SUMS_OVER_ORDERS | LATENESS_MAXIMA | GOALS(GOAL_BATCHES))
#define SHOP_GOALS                                                                          \
  (CLASSIC_GOALS | GOALS(GOAL_COST) | GOALS(GOAL_BUSY_TIME) | GOALS(GOAL_CHANGEOVER_TIME) | \
   GOALS(GOAL_TOTAL_EARLINESS) | GOALS(GOAL_CHANGES))
#define REPLAN_GOALS (SHOP_GOALS | GOALS(GOAL_OVERWAIT))

// A capacity that can bind, in lowest terms. Equal sizes have become a limit on the count.
typedef struct {
  const int64_t *size; // by row; NULL where every order counts as 1
  int64_t limit;
  const Capacity *origin;
  int64_t divisor; // of the origin's numbers
} Limit;

typedef ARRAY(Limit) Limits;

static inline int64_t limit_size(const Limit *limit, int row) {
  return limit->size ? limit->size[row] : 1;
}

static inline bool holds_one_order(Limits limits) {
  for (int i = 0; i < limits.count; i++)
    if (!limits.items[i].size && limits.items[i].limit == 1)
      return true;
  return false;
}

// Whether orders can end sooner by sharing a batch, changeovers aside.
static inline bool gains_by_sharing(const Machine *machine, Limits limits) {
  return !holds_one_order(limits) && (machine->duration != DURATION_SUM || machine->setup > 0);
}

PREFETCHER void prefetch_sizes(Limits limits, int order) {
  for (int i = 0; i < limits.count; i++)
    if (limits.items[i].size)
      __builtin_prefetch(&limits.items[i].size[order]);
}

typedef struct {
  Features features;
  Goal goal;      // the first of the first objective
  unsigned goals; // of all objectives and requirements
  Limits *limits; // by machine
  bool identical_orders;
  const char *notation; // machines | conditions | objective
} Class;

// Whether a column has one value, among the marked rows or with no marks among all.
bool is_uniform(const int64_t *column, int count, const bool *among);

Class classify(Arena *arena, const Problem *problem);

// Finishes the sentence "it does not apply because …".
const char *feature_phrase(Features feature);

// Why a method that copes with these features, and with these goals as the first, does not apply;
// NULL if it does. As later goals, it must cope with the classic ones too.
const char *class_excess(const Class *class, Features features, unsigned goals);

// The first machine's only limit; a limit of all the orders if it has none.
Limit sole_limit(const Problem *problem, const Class *class);

// Everything that limits a batch that must pass `count` machines from the `first` on. The longest
// opening of a serial machine is one such limit, with no origin.
Limits joint_limits(Arena *arena, const Problem *problem, const Class *class, int first, int count);

#endif
