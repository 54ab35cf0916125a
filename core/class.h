// What kind of problem the data amounts to, however the model is worded.
#ifndef CORE_CLASS_H
#define CORE_CLASS_H

#include "core/problem.h"

// Everything that sets a problem apart from the plainest one: a single machine with no limit, on
// which every batch takes the same time. A method lists the features it copes with, so a feature
// added here rules out every existing method until it is taught otherwise.
typedef enum {
  HAS_STAGES = 1 << 0,
  HAS_UNLIKE_MACHINES = 1 << 1,
  HAS_UNITS = 1 << 2,
  HAS_SPLIT = 1 << 3,
  HAS_SHARE = 1 << 4,
  HAS_COUNT_LIMIT = 1 << 5,
  HAS_SIZES = 1 << 6,
  HAS_SEVERAL_LIMITS = 1 << 7,
  HAS_LONGEST_TIME = 1 << 8,
  HAS_SUMMED_TIME = 1 << 9,
  HAS_FAMILIES = 1 << 10,
  HAS_CHANGEOVERS = 1 << 11,
  HAS_CLOSURES = 1 << 12,
  HAS_RELEASES = 1 << 13,
  HAS_DEADLINES = 1 << 14,
  HAS_WEIGHTS = 1 << 15,
  HAS_LATER_GOALS = 1 << 16,
  HAS_COUNTS = 1 << 17,
} Feature;

typedef unsigned Features;

enum {
  ANY_LIMITS = HAS_COUNT_LIMIT | HAS_SIZES | HAS_SEVERAL_LIMITS,
  ANY_DURATION = HAS_LONGEST_TIME | HAS_SUMMED_TIME,
  ANY_TIMING = HAS_CHANGEOVERS | HAS_CLOSURES | HAS_RELEASES | HAS_DEADLINES,
  ANY_GOALS = HAS_WEIGHTS | HAS_LATER_GOALS,
  // Whole orders through stages of one unit each.
  ANY_LINE =
      HAS_STAGES | ANY_LIMITS | ANY_DURATION | HAS_FAMILIES | ANY_TIMING | ANY_GOALS | HAS_COUNTS,
  ANY_WHOLE_ORDERS = ANY_LINE | HAS_UNLIKE_MACHINES | HAS_UNITS,
  ANY_FEATURE = ANY_WHOLE_ORDERS | HAS_SPLIT | HAS_SHARE,
};

// A set of goals, such as GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES).
#define GOALS(goal) (1U << (goal))
#define ANY_GOAL (GOALS(GOAL_COUNT) - 1)
#define SUMS_OVER_ORDERS \
  (GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_TOTAL_TARDINESS) | GOALS(GOAL_LATE_ORDERS))
#define LATENESS_MAXIMA (GOALS(GOAL_MAX_LATENESS) | GOALS(GOAL_MAX_TARDINESS))

// A capacity that can bind, in lowest terms. Equal sizes have become a limit on the count.
typedef struct {
  const int64_t *size; // by order; NULL where every order counts as 1
  int64_t limit;
  const Capacity *origin;
  int64_t divisor; // of the origin's numbers
} Limit;

typedef ARRAY(Limit) Limits;

static inline int64_t limit_size(const Limit *limit, int order) {
  return limit->size ? limit->size[order] : 1;
}

PREFETCHER void prefetch_sizes(Limits limits, int order) {
  for (int i = 0; i < limits.count; i++)
    if (limits.items[i].size)
      __builtin_prefetch(&limits.items[i].size[order]);
}

typedef struct {
  Features features;
  Goal goal;      // the first
  Limits *limits; // by machine
  bool identical_orders;
  const char *notation; // machines | conditions | objective
} Class;

Class classify(Arena *arena, const Problem *problem);

// Finishes the sentence "it does not apply because …".
const char *feature_phrase(Feature feature);

// Why a method that copes with these features and goals does not apply; NULL if it does.
const char *class_excess(const Class *class, Features features, unsigned goals);

// The first machine's only limit; a limit of all the orders if it has none.
Limit sole_limit(const Problem *problem, const Class *class);

// Everything that limits a batch that must pass `count` machines from the `first` on. The longest
// opening of a serial machine is one such limit, with no origin.
Limits joint_limits(Arena *arena, const Problem *problem, const Class *class, int first, int count);

#endif
