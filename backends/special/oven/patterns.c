// Branch and price for one machine's makespan.
#include "backends/engine/method.h"
#include "backends/special/columns/branching.h"
#include "backends/special/columns/levels.h"

enum { MOST_ORDERS = 200000 };

static void search_patterns(Run *run) {
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  Catalogue catalogue = catalogue_of(&arena, &packing, false);
  const int *fewest = fewest_batches(&arena, run, &packing, &catalogue, NULL, 1);
  run_prove_bound(run, 0, length_of_counts(&catalogue, fewest));
  Tree tree = {&packing, &catalogue, fewest, .unit = 1};
  if (catalogue.kinds.count <= MOST_KINDS && catalogue.lengths.count <= MOST_LEVELS &&
      !run_is_over(run))
    branch_and_price(run, &tree);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if (class->limits[0].count > MOST_PRICED_LIMITS)
    return "the machine has more than two capacities";
  if (problem->order_count > MOST_ORDERS || problem->horizon > INT32_MAX)
    return "there are more than 200,000 orders, or their times have too many digits";
  Arena scratch = {0};
  Packing packing = packing_of(&scratch, problem, class);
  Catalogue catalogue = catalogue_of(&scratch, &packing, false);
  const char *reason =
      pricing_work(&catalogue) > MOST_PRICING_WORK ? "the capacities have too many digits" : NULL;
  reason = LAST(catalogue.lengths) == 0 ? "an order takes no time" : reason;
  arena_free(&scratch);
  return reason;
}

const Method PATTERNS = {
    .name = "patterns",
    .summary = "column generation with level bounds, branching and diving",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES,
              .declines = declines},
    .solve = search_patterns,
    .time_share = pattern_time_share,
};
