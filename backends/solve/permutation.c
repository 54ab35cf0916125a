// Solves a free or consistent flow as if it were a permutation flow. That is a restriction, so its
// schedule counts for the full model and its bound does not.
#include "backends/solve/router.h"

static void solve_restricted(Run *run) {
  Problem restricted = *run->problem;
  restricted.flow = FLOW_PERMUTATION;
  restricted.earlier = NULL;
  const Settings *asked = run->settings;
  Solve inner;
  solve_open_within(&inner, run, &restricted, run->class);
  if (asked->method) {
    inner.settings = *asked;
    inner.settings.observer = (Observer){0};
  }
  if (asked->formulation || asked->solver) {
    run_rules(&inner.run);
    run_method(&inner.run, &MIP);
  } else {
    run_auto(&inner.run);
  }
  run->steps = inner.run.steps;
  Board *board = &inner.board;
  if (board->failure) {
    run_fail(run, "%s", board->failure);
  } else if (board->method) {
    TRACE(run, "among permutation schedules, %s is %s",
          value_text(restricted.objectives, board->score.values[0]).text,
          board_is_optimal(board) ? "optimal" : "the best found");
    run_offer(run, &board->best);
  }
  solve_close(&inner);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  return problem->flow == FLOW_PERMUTATION ? "the flow is a permutation already" : NULL;
}

static double time_share(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > 4 ? 0.15 : 0;
}

const Method PERMUTATION = {
    .name = "permutation",
    .summary = "restricts a flow to one set of batches in one sequence",
    .source = "the batch flow shop paper",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_LINE & ~HAS_COUNTS,
              .goals = CLASSIC_GOALS,
              .needs = HAS_STAGES,
              .lacking = "the model has a single stage",
              .declines = declines},
    .solve = solve_restricted,
    .takes_solver = true,
    .only_searches = true,
    .time_share = time_share,
};
