#include "backends/mip/solvers/driver.h"

// CBC reads the hundreds of a larger number as a mode.
enum { MOST_THREADS = 99 };

static void put_start(Writer *out, const Linear *linear, const double *values) {
  put(out, "Feasible - objective value 0\n");
  put_named_values(out, linear, values, true);
}

// CBC carries out its arguments in order.
static void add_arguments(Arena *arena, Arguments *arguments, double seconds, int threads,
                          bool has_start) {
  ADD_ARGUMENTS(arena, arguments, "model.lp", "-timeMode", "elapsed", "-seconds",
                arena_printf(arena, "%.2f", seconds), "-ratioGap", "0", "-allowableGap", "0",
                "-threads",
                arena_printf(arena, "%d", threads > 1 ? min_int(threads, MOST_THREADS) : 0));
  if (has_start)
    ADD_ARGUMENTS(arena, arguments, "-mipstart", "start.sol");
  ADD_ARGUMENTS(arena, arguments, "-solve", "-solution", "solution.txt");
}

static bool interpret(const char *solution, const char *log, Answer *answer) {
  // It goes on to solve a file that it has misread.
  if (strstr(log, "default column names"))
    return false;
  answer->nodes = (int64_t)number_after(log, "Enumerated nodes", -1);
  if (begins_with(solution, "Infeasible") || begins_with(solution, "Integer infeasible")) {
    answer->kind = ANSWER_INFEASIBLE;
  } else if (begins_with(solution, "Optimal")) {
    answer->kind = ANSWER_OPTIMAL;
  } else if (begins_with(solution, "Stopped")) {
    answer->kind = ANSWER_STOPPED;
    // It prints three decimals or, in later versions, six digits.
    double bound = number_after(log, "Lower bound", -INFINITY);
    answer->bound = bound - fmax(1e-3, 1e-5 * fabs(bound));
    return !strstr(solution, "no integer solution");
  }
  return answer->kind == ANSWER_OPTIMAL;
}

const Driver CBC_DRIVER = {"cbc", "-quit", "start.sol",   put_start,
                           NULL,  NULL,    add_arguments, interpret};
