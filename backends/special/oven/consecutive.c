// With no capacity, some best schedule keeps the orders sorted and only chooses where to cut.
//
// Working backwards, the best cost of the orders from i on does not depend on when they start:
// a first batch of length L adds L times their weight to the total, or L to every lateness.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "core/machine.h"

enum { MAX_ORDERS_CUT = 20000 };

static int *best_cuts(Arena *arena, const Problem *problem, const int *sequence) {
  const Machine *machine = problem->machines;
  const GoalTerm *goal_term = first_goal(problem);
  bool sums = goal_term->goal == GOAL_TOTAL_COMPLETION;
  int count = problem->order_count;
  Wide *cost = NEW(arena, Wide, count + 1);
  int *cut = NEW(arena, int, count + 1);
  cost[count] = sums ? 0 : -WIDE_INFINITY;
  Wide weight = 0;
  for (int first = count - 1; first >= 0; first--) {
    weight += order_weight(goal_term, sequence[first]);
    cost[first] = WIDE_INFINITY;
    int64_t run = 0;
    int64_t due = NEVER;
    for (int next = first + 1; next <= count; next++) {
      run = run_with(machine, run, sequence[next - 1], 1);
      due = min64(due, problem->orders[sequence[next - 1]].due);
      int64_t length = machine->setup + run;
      Wide own = sums ? weight * length : length - due;
      if (own > cost[first])
        break;
      Wide total = sums ? own + cost[next] : max_wide(own, length + cost[next]);
      if (total <= cost[first]) {
        cost[first] = total;
        cut[first] = next;
      }
    }
  }
  return cut;
}

static void cut_sorted_orders(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  int64_t *key = total_times(&scratch, problem);
  if ((run->class->features & HAS_SUMMED_TIME) && run->class->goal != GOAL_TOTAL_COMPLETION)
    for (int order = 0; order < problem->order_count; order++)
      key[order] = problem->orders[order].due;
  const int *sequence = sorted_by_key(&scratch, problem->order_count, key, ASCENDING);
  const int *cut = best_cuts(&scratch, problem, sequence);
  Schedule schedule = {0};
  for (int first = 0; first < problem->order_count; first = cut[first]) {
    TRACE(run, "batch %d runs from %s to %s in the sorted list", schedule.batches.count + 1,
          problem->orders[sequence[first]].name, problem->orders[sequence[cut[first] - 1]].name);
    schedule_open(&schedule, 0, 0);
    for (int i = first; i < cut[first]; i++)
      schedule_add(&schedule, sequence[i], 0, 1);
  }
  schedule_start_early(&schedule, problem);
  run_offer(run, &schedule);
  arena_free(&scratch);
}

static const char *declines(const Problem *problem, const Class *class) {
  if ((class->features & HAS_SUMMED_TIME) && (class->features & HAS_WEIGHTS))
    return "serial batches with unequal weights need not keep the orders sorted";
  return problem->order_count > MAX_ORDERS_CUT ? "there are more than 20,000 orders" : NULL;
}

const Method CONSECUTIVE = {
    .name = "consecutive",
    .summary = "cuts the sorted orders into batches by dynamic programming",
    .source = "Brucker et al. 1998; Coffman et al. 1990",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = ANY_DURATION | HAS_WEIGHTS,
              .goals = GOALS(GOAL_TOTAL_COMPLETION) | LATENESS_MAXIMA,
              .declines = declines},
    .solve = cut_sorted_orders,
};
