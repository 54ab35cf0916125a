#include "backends/exchange.h"

#include "backends/solvers/solver.h"

const char *encode_for_file(Arena *arena, const Jobs *jobs, const char *name, Encoding *encoding) {
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(arena, name, &jobs->problem, &jobs->class, &reason);
  if (!formulation)
    return reason;
  Settings settings = {.deadline = INFINITY, .threads = 1};
  Board board;
  board_open(&board, &jobs->problem, &settings);
  Run run = run_start(&board, &jobs->class);
  run_rules(&run);
  *encoding = encoding_of(arena, &run);
  board_free(&board);
  encoding_build(encoding, formulation);
  return NULL;
}

const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score) {
  Schedule schedule = {0};
  encoding->formulation->decode(encoding, values, &schedule);
  schedule_start_early(&schedule, run->problem);
  return run_offer_untrusted(run, &schedule, score);
}

const double *solve_relaxation(Run *run, const Encoding *encoding, bool *is_infeasible) {
  Answer answer = solver_solve(find_solver(NULL), run, encoding->arena,
                               &(Request){&encoding->linear, .relaxed = true});
  *is_infeasible = answer.kind == ANSWER_INFEASIBLE;
  return answer.kind == ANSWER_OPTIMAL ? answer.values : NULL;
}

const double *relax_encoding(const Encoding *encoding, const Settings *settings,
                             bool *is_infeasible) {
  Board board;
  board_open(&board, encoding->problem, settings);
  Run run = run_start(&board, encoding->class);
  const double *values = solve_relaxation(&run, encoding, is_infeasible);
  board_free(&board);
  return values;
}
