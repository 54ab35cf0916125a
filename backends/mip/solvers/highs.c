#include "backends/mip/solvers/driver.h"

static void put_start(Writer *out, const Linear *linear, const double *values) {
  put_format(out,
             "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective %.17g\n# "
             "Columns %d\n",
             linear_value(linear, values), linear->variables.count);
  put_named_values(out, linear, values, false);
}

static void put_options(Writer *out, double seconds, int threads) {
  put_format(out, "mip_rel_gap = 0\nmip_abs_gap = 0\ntime_limit = %.2f\nthreads = %d\n", seconds,
             threads);
}

static void add_arguments(Arena *arena, Arguments *arguments, double seconds, int threads,
                          bool has_start) {
  (void)seconds;
  (void)threads;
  ADD_ARGUMENTS(arena, arguments, "--options_file", "highs.opt", "--solution_file", "solution.txt");
  if (has_start)
    ADD_ARGUMENTS(arena, arguments, "--read_solution_file", "start.sol");
  ADD_ARGUMENTS(arena, arguments, "model.lp");
}

static bool interpret(const char *solution, const char *log, Answer *answer) {
  if (begins_with(solution, "Model status\nOptimal"))
    answer->kind = ANSWER_OPTIMAL;
  else if (begins_with(solution, "Model status\nInfeasible"))
    answer->kind = ANSWER_INFEASIBLE;
  else if (begins_with(solution, "Model status\nTime limit"))
    answer->kind = ANSWER_STOPPED;
  answer->bound = number_after(log, "Dual bound", -INFINITY);
  answer->nodes = (int64_t)number_after(log, "\n  Nodes ", -1);
  bool has_solution = strstr(solution, "solution values\nFeasible") != NULL;
  if ((answer->kind == ANSWER_OPTIMAL && !has_solution) ||
      (has_solution && !strstr(solution, "# Rows")))
    answer->kind = ANSWER_FAILED;
  return has_solution;
}

const Driver HIGHS_DRIVER = {"highs",     "--version", "start.sol",   put_start,
                             "highs.opt", put_options, add_arguments, interpret};
