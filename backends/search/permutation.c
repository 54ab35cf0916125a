// Solves a free or consistent flow as if it were a permutation flow. That is a restriction, so its
// schedule counts for the full model and its bound does not.
#include "backends/router.h"

static void solve_restricted(Run *run) {
  Problem restricted = *run->problem;
  restricted.flow = FLOW_PERMUTATION;
  Settings settings = *run->settings;
  settings.observer = (Observer){0};
  settings.deadline = run->until;
  settings.threads = settings.method ? settings.threads : 1;
  Board board;
  board_open(&board, &restricted, &settings);
  Run inner = run_start(&board, run->class);
  inner.parent = run->board;
  inner.steps = run->steps;
  if (settings.formulation || settings.solver) {
    run_rules(&inner);
    run_method(&inner, &MIP);
  } else {
    run_auto(&inner);
  }
  if (board.failure)
    run_fail(run, "%s", board.failure);
  if (board.method && !board.failure) {
    TRACE(run, "among permutation schedules, %s is %s",
          value_text(restricted.objectives, board.score.values[0]).text,
          board_is_optimal(&board) ? "optimal" : "the best found");
    run_offer(run, &board.best);
  }
  board_free(&board);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  return problem->flow == FLOW_PERMUTATION ? "the flow is a permutation already" : NULL;
}

static double promise(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > 4 ? 0.15 : 0;
}

const Method PERMUTATION = {
    .name = "permutation",
    .summary = "restricts a flow to one set of batches in one sequence",
    .source = "the batch flow shop paper",
    .role = ROLE_PROVER,
    .scope = {ANY_LINE & ~HAS_COUNTS, ANY_GOAL, HAS_STAGES, "the model has a single stage",
              declines},
    .solve = solve_restricted,
    .takes_solver = true,
    .only_searches = true,
    .promise = promise,
};
