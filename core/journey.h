// The rules that follow an order from step to step, and set it against other orders.
#ifndef CORE_JOURNEY_H
#define CORE_JOURNEY_H

#include "core/problem.h"

// Where a machine's number is asked for, the order's release or its completion.
enum { AT_RELEASE = -1, AT_COMPLETION = -1 };

typedef struct {
  int64_t least;
  int64_t most; // NEVER if there is no limit
} WaitLimits;

// The limits on the time from one machine to the next, but for waits that span steps. `row` is the
// later step's or, before the completion, the last step's.
WaitLimits wait_limits(const Problem *problem, int from, int to, int row);

// How long after the end of its last batch, which has this length, an order is complete. That is
// negative if it is dropped off on the way.
static inline int64_t completion_lag(const Problem *problem, int machine, int row, int64_t length) {
  if (!problem->has_lags)
    return 0;
  const Machine *own = &problem->machines[machine];
  int64_t wait = wait_limits(problem, machine, AT_COMPLETION, row).least;
  return own->drop_time ? own->setup + own->drop_time[row] - length + wait : wait;
}

// NEVER where the wait sets no limit.
static inline int64_t wait_time(const Wait *wait, int row) {
  return wait->times ? wait->times[row] : wait->time;
}

// What an earlier step means to a wait that spans steps, looking back from the step that ends it.
typedef enum { WAIT_GOES_BY, WAIT_BEGINS, WAIT_LAPSES } WaitAtStep;

static inline WaitAtStep wait_at_step(const Wait *wait, int machine) {
  if (wait->from && wait->from[machine])
    return WAIT_BEGINS;
  bool is_renewed = wait->renewed_on && wait->renewed_on[machine];
  return wait->to[machine] || is_renewed ? WAIT_LAPSES : WAIT_GOES_BY;
}

// Whether a wait that has begun counts at this step.
static inline bool is_overwait_step(const Problem *problem, const Wait *wait, int order, int step) {
  return wait->last_steps ? step <= wait->last_steps[order]
                          : step == steps_bypassed(problem, order);
}

// By how much a step that starts on the machine at this time passes the waits that have begun.
int64_t overwait_at(const Problem *problem, int order, int step, int machine, int64_t start);

bool must_stay_apart(const Problem *problem, int order, int other);

// The orders in a sequence in which each comes after those that must precede it, and otherwise as
// early as its place in `preferred` allows.
int *sequence_by_precedence(Arena *arena, const Problem *problem, const int *preferred);

// By order: the next in a ring of the orders that share all their batches with it.
int *rings_of_companions(Arena *arena, const Problem *problem);

// A pool is a resource or, where it has a limit for each value of a column, one such value.
// Returns, by resource and one more, the number of its first pool.
int *number_pools(Arena *arena, const Problem *problem);

int pool_count(const Problem *problem);

static inline int64_t held_amount(const Hold *hold, int order) {
  return hold->amounts ? hold->amounts[order] : hold->amount;
}

// Whether the step can be done only on these machines; whether it can be done on one of them.
bool must_be_on(const Step *step, const bool *machines);
bool may_be_on(const Step *step, const bool *machines);

// Counted from the first pool of the hold's resource.
static inline int held_pool(const Problem *problem, const Hold *hold, int order) {
  const int *value = problem->resources.items[hold->resource].per.value;
  return value ? max_int(value[order], 0) : 0;
}

#endif
