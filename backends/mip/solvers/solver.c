#include "backends/mip/solvers/solver.h"

#include "backends/mip/solvers/child.h"
#include "backends/mip/solvers/linked.h"
#include "backends/mip/solvers/outside.h"

// Strongest first, after the linked one.
const Solver SOLVERS[] = {{"lp_solve", NULL, USUAL_SAFE_SPAN, false, false},
                          {"highs", &HIGHS_DRIVER, USUAL_SAFE_SPAN, true, true},
                          {"scip", &SCIP_DRIVER, USUAL_SAFE_SPAN, true, true},
                          {"cbc", &CBC_DRIVER, USUAL_SAFE_SPAN, true, true},
                          {"glpk", &GLPK_DRIVER, 5e4, false, false}};

const int SOLVER_COUNT = COUNT_OF(SOLVERS);

const Solver *find_solver(const char *name) {
  for (int i = 0; i < SOLVER_COUNT; i++)
    if (!name || strcmp(SOLVERS[i].name, name) == 0)
      return &SOLVERS[i];
  return NULL;
}

const char *answer_word(AnswerKind kind) {
  static const char *const words[] = {[ANSWER_OPTIMAL] = "solved",
                                      [ANSWER_STOPPED] = "stopped",
                                      [ANSWER_INFEASIBLE] = "no solution",
                                      [ANSWER_FAILED] = "failed"};
  return words[kind];
}

Answer solver_solve(const Solver *solver, Run *run, Arena *arena, const Request *request) {
  return solver->driver ? outside_solve(solver->driver, run, arena, request)
                        : linked_solve(run, arena, request);
}

bool solver_is_installed(const Solver *solver) {
  Arena scratch = {0};
  bool installed = !solver->driver || find_program(&scratch, solver->driver->program);
  arena_free(&scratch);
  return installed;
}

const char *solver_version(const Solver *solver, Arena *arena) {
  return solver->driver ? outside_version(solver->driver, arena) : linked_version(arena);
}
