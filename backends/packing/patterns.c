// Branch and price for one machine's makespan. The number of batches at least as long as a level
// has a bound of its own, from the bin packing of the orders that long.
#include "backends/method.h"
#include "backends/packing/branching.h"

#include <math.h>

enum { MOST_ORDERS = 20000 };

static int *bound_levels(Arena *arena, Run *run, const Packing *packing,
                         const Catalogue *catalogue) {
  Arena scratch = {0};
  int *fewest = NEW(arena, int, catalogue->lengths.count);
  Catalogue sizes = catalogue_of(&scratch, packing, true);
  double until = run->until;
  run->until = seconds_now() + (until - seconds_now()) / 2;
  bool going = sizes.kinds.count <= MOST_KINDS;
  Covering covering = going ? covering_create(&scratch, run, &sizes, 0) : (Covering){0};
  for (int k = 0; k < covering.master.rows.count; k++)
    covering.master.rows.items[k].need = 0;
  Wide bound = 0;
  for (int level = 0, rank = 0; level < catalogue->lengths.count; level++) {
    for (; going && packing->length[rank] == catalogue->lengths.items[level]; rank++)
      covering.master.rows.items[sizes.kind_of[rank]].need++;
    going = going && covering_solve(&covering, INFINITY);
    fewest[level] = (int)fmax(level > 0 ? fewest[level - 1] : 1, ceil(covering.bound));
    bound += (Wide)fewest[level] * length_step(catalogue, level);
  }
  run->until = until;
  run_prove_bound(run, 0, bound);
  arena_free(&scratch);
  return fewest;
}

static void search_patterns(Run *run) {
  Arena arena = {0};
  Packing packing = packing_of(&arena, run->problem, run->class);
  Catalogue catalogue = catalogue_of(&arena, &packing, false);
  Tree tree = {&packing, &catalogue, bound_levels(&arena, run, &packing, &catalogue), .unit = 1};
  if (catalogue.kinds.count <= MOST_KINDS && catalogue.lengths.count <= MOST_LEVELS &&
      !run_is_over(run))
    branch_and_price(run, &tree);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if (class->limits[0].count > MOST_PRICED_LIMITS)
    return "the machine has more than two capacities";
  if (problem->order_count > MOST_ORDERS || problem->horizon > INT32_MAX)
    return "there are more than 20,000 orders, or their times have too many digits";
  Arena scratch = {0};
  Packing packing = packing_of(&scratch, problem, class);
  Catalogue catalogue = catalogue_of(&scratch, &packing, false);
  const char *reason =
      pricing_work(&catalogue) > MOST_PRICING_WORK ? "the capacities have too many digits" : NULL;
  reason = LAST(catalogue.lengths) == 0 ? "an order takes no time" : reason;
  arena_free(&scratch);
  return reason;
}

static double promise(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > 12 ? 0.98 : 0.1;
}

const Method PATTERNS = {
    .name = "patterns",
    .summary = "column generation with level bounds, branching and diving",
    .role = ROLE_PROVER,
    .scope = {ANY_LIMITS | HAS_LONGEST_TIME, GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES), HAS_SIZES,
              "orders have no sizes that matter", declines},
    .solve = search_patterns,
    .promise = promise,
};
