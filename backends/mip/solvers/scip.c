#include "backends/mip/solvers/driver.h"

static void put_start(Writer *out, const Linear *linear, const double *values) {
  put_named_values(out, linear, values, false);
}

static void put_options(Writer *out, double seconds, int threads) {
  put_format(out, "limits/time = %.2f\nlimits/gap = 0\nlp/threads = %d\n", seconds,
             min_int(threads, 64));
}

static void add_arguments(Arena *arena, Arguments *arguments, double seconds, int threads,
                          bool has_start) {
  (void)seconds;
  (void)threads;
  ADD_ARGUMENTS(arena, arguments, "-s", "limits.set", "-c",
                arena_printf(arena, "read model.lp %soptimize write solution solution.txt quit",
                             has_start ? "read start.sol " : ""));
}

static bool interpret(const char *solution, const char *log, Answer *answer) {
  if (begins_with(solution, "solution status: optimal"))
    answer->kind = ANSWER_OPTIMAL;
  else if (begins_with(solution, "solution status: infeasible"))
    answer->kind = ANSWER_INFEASIBLE;
  else if (begins_with(solution, "solution status: time limit") ||
           begins_with(solution, "solution status: user interrupt"))
    answer->kind = ANSWER_STOPPED;
  answer->bound = number_after(log, "Dual Bound", -INFINITY);
  answer->nodes = (int64_t)number_after(log, "Solving Nodes", -1);
  return answer->kind == ANSWER_OPTIMAL || strstr(solution, "objective value:");
}

const Driver SCIP_DRIVER = {"scip",       "--version", "start.sol",   put_start,
                            "limits.set", put_options, add_arguments, interpret};
