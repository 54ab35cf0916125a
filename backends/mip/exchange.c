#include "backends/mip/exchange.h"

#include "backends/mip/solvers/solver.h"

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
  Solve solve;
  solve_open(&solve, encoding->problem, encoding->class, settings);
  const double *values = solve_relaxation(&solve.run, encoding, is_infeasible);
  solve_close(&solve);
  return values;
}
