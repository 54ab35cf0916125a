// Solves the problem as if it had no later goals, since that often has a method of its own. The
// bound holds for the full problem too, and the batches are then arranged for the later goals.
#include "backends/plan/arrange.h"
#include "backends/solve/router.h"

static bool is_general_search(const Method *improver) {
  return improver == &ANNEAL || improver == &REBUILD;
}

static Problem with_first_goal(const Problem *problem) {
  Problem plain = *problem;
  plain.objective_count = 1;
  return plain;
}

static void solve_first_goal(Run *run) {
  Arena arena = {0};
  Problem plain = with_first_goal(run->problem);
  Class class = classify(&arena, &plain);
  Solve inner;
  solve_open_within(&inner, run, &plain, &class);
  run_auto(&inner.run);
  run->steps = inner.run.steps;
  Board *board = &inner.board;
  if (board->failure) {
    run_fail(run, "%s", board->failure);
  } else if (board->infeasible_by) {
    run_prove_infeasible(run);
  } else if (board->method) {
    run_prove_bound(run, 0, board->proved[0].value);
    if (!class_excess(run->class, ARRANGED_FEATURES, CLASSIC_GOALS))
      offer_arrangements(run, &board->best);
    run_offer(run, &board->best);
  }
  solve_close(&inner);
  arena_free(&arena);
}

static double time_share(const Problem *problem, const Class *class) {
  (void)class;
  Arena arena = {0};
  Problem plain = with_first_goal(problem);
  Class plain_class = classify(&arena, &plain);
  bool has_specialist = first_in_role(ROLE_EXACT_RULE, &plain, &plain_class) ||
                        !is_general_search(first_in_role(ROLE_IMPROVER, &plain, &plain_class));
  arena_free(&arena);
  return has_specialist ? 0.5 : 0;
}

const Method FIRST_GOAL = {
    .name = "first-goal",
    .summary = "solves for the first goal alone, then arranges the batches for the later ones",
    .role = ROLE_PROVER,
    .scope = {.features = (ANY_WHOLE_ORDERS & ~HAS_COUNTS) | HAS_ROUTES,
              .goals = CLASSIC_GOALS,
              .needs = HAS_LATER_GOALS,
              .lacking = "the model has one goal"},
    .solve = solve_first_goal,
    .time_share = time_share,
};
