// The rules for splittable orders that only sort and pour.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/special/split/pour.h"

static void pour_smallest_first(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  int *sequence = identity(&scratch, problem->order_count);
  if (run->class->features & HAS_WEIGHTS)
    sort_by_ratio(sequence, problem->order_count, split_quantities(problem),
                  first_goal(problem)->weight);
  else
    sort_by_key(sequence, problem->order_count, split_quantities(problem), ASCENDING);
  offer_poured(run, sequence);
  arena_free(&scratch);
}

static void pour_earliest_due_first(Run *run) {
  Arena scratch = {0};
  offer_poured(run, by_due_date_alone(&scratch, run->problem));
  arena_free(&scratch);
}

static void pour_by_row(Run *run) {
  Arena scratch = {0};
  offer_poured(run, identity(&scratch, run->problem->order_count));
  arena_free(&scratch);
}

const Method SPLIT_SPT = {
    .name = "split-spt",
    .summary = "pours the smallest order first",
    .source = "Zhou",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = PLAIN_SPLIT,
              .goals = GOALS(GOAL_TOTAL_COMPLETION),
              .needs = HAS_SPLIT,
              .lacking = NOT_SPLIT},
    .solve = pour_smallest_first,
};

const Method SPLIT_SHARE = {
    .name = "split-share",
    .summary = "pours by quantity over weight, for completion by share",
    .source = "Hou, Yang and Kuo 2014",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = PLAIN_SPLIT | HAS_SHARE | HAS_WEIGHTS,
              .goals = GOALS(GOAL_TOTAL_COMPLETION),
              .needs = HAS_SHARE,
              .lacking = "orders are not split by share"},
    .solve = pour_smallest_first,
};

const Method SPLIT_EDD = {
    .name = "split-edd",
    .summary = "pours the earliest due date first",
    .source = "Zhou",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = PLAIN_SPLIT,
              .goals = LATENESS_MAXIMA,
              .needs = HAS_SPLIT,
              .lacking = NOT_SPLIT},
    .solve = pour_earliest_due_first,
};

const Method SPLIT_FILL = {
    .name = "split-fill",
    .summary = "fills every lot",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = PLAIN_SPLIT,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_SPLIT,
              .lacking = NOT_SPLIT},
    .solve = pour_by_row,
};
