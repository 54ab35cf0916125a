// Exact for splittable orders in full lots: whatever their sequence, a set of orders poured first
// ends at the same time, so each set needs only its least cost.
#include "backends/engine/method.h"
#include "backends/special/split/pour.h"
#include "core/cost.h"
#include "core/horizon.h"

enum { MAX_POURED_ORDERS = 22 };

static void search_pourings(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  const GoalTerm *goal_term = first_goal(problem);
  int count = problem->order_count;
  unsigned all = (1U << count) - 1;
  int64_t *cost = NEW(&scratch, int64_t, all + 1);
  unsigned char *last = NEW(&scratch, unsigned char, all + 1);
  cost[0] = empty_value(goal_term);
  unsigned set = 1;
  for (; set <= all && run_spend(run, count); set++) {
    Wide quantity = 0;
    for (unsigned rest = set; rest; rest &= rest - 1)
      quantity += order_amount(problem, __builtin_ctz(rest));
    int64_t end = poured_by(problem, quantity);
    cost[set] = NEVER;
    for (unsigned rest = set; rest; rest &= rest - 1) {
      int order = __builtin_ctz(rest);
      int64_t before = cost[set & ~(1U << order)];
      Wide total = value_with(goal_term, before, order_cost(problem, goal_term, order, end));
      if (before < NEVER && end <= problem->orders[order].deadline && total < cost[set]) {
        cost[set] = (int64_t)total;
        last[set] = (unsigned char)order;
      }
    }
  }
  if (set > all && cost[all] < NEVER) {
    int sequence[MAX_POURED_ORDERS];
    for (unsigned rest = all; rest; rest &= ~(1U << last[rest]))
      sequence[--count] = last[rest];
    offer_poured(run, sequence);
  }
  if (set > all)
    run_prove_best(run);
  arena_free(&scratch);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  if (problem->order_count > MAX_POURED_ORDERS)
    return "there are more than 22 orders";
  return values_fit_64_bits(problem) ? NULL : "the objective's values need more than 64 bits";
}

const Method SPLIT_SUBSETS = {
    .name = "split-subsets",
    .summary = "dynamic programming over the sets of orders poured first",
    .role = ROLE_PROVER,
    .scope = {.features = PLAIN_SPLIT | HAS_WEIGHTS | HAS_DEADLINES,
              .goals = CLASSIC_GOALS,
              .needs = HAS_SPLIT,
              .lacking = NOT_SPLIT,
              .declines = declines},
    .solve = search_pourings,
    .time_share = usual_time_share,
};
