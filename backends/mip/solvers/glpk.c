#include "backends/mip/solvers/driver.h"

static void put_start(Writer *out, const Linear *linear, const double *values) {
  Arena scratch = {0};
  const int *rows = rows_by_family(&scratch, linear);
  put_format(out, "s mip %d %d f %.17g\n", linear->rows.count, linear->variables.count,
             linear_value(linear, values));
  for (int i = 0; i < linear->rows.count; i++)
    put_format(out, "i %d %.17g\n", i + 1, linear_activity(linear, rows[i], values));
  for (int i = 0; i < linear->variables.count; i++)
    put_format(out, "j %d %.17g\n", i + 1, values[i]);
  put(out, "e o f\n");
  arena_free(&scratch);
}

static void add_arguments(Arena *arena, Arguments *arguments, double seconds, int threads,
                          bool has_start) {
  (void)threads;
  ADD_ARGUMENTS(arena, arguments, "--lp", "model.lp", "--tmlim",
                arena_printf(arena, "%.0f", fmax(1, floor(seconds))), "--mipgap", "0", "-w",
                "solution.txt");
  // With its presolver on, it writes zeros as optimal when it cannot beat the start.
  if (has_start)
    ADD_ARGUMENTS(arena, arguments, "--nointopt", "--use", "start.sol");
}

// A linear program's line has the primal and the dual status: feasible, or no such solution.
static bool interpret_basis(const char *line, const char *log, Answer *answer) {
  line += strspn(line, "0123456789 ");
  if (begins_with(line, "f f"))
    answer->kind = ANSWER_OPTIMAL;
  else if (*line == 'n' || strstr(log, "NO PRIMAL FEASIBLE"))
    answer->kind = ANSWER_INFEASIBLE;
  else if (strstr(log, "TIME LIMIT EXCEEDED"))
    answer->kind = ANSWER_STOPPED;
  return answer->kind == ANSWER_OPTIMAL;
}

static bool interpret(const char *solution, const char *log, Answer *answer) {
  const char *basis = strstr(solution, "\ns bas ");
  if (basis && strstr(basis, "\ne o f"))
    return interpret_basis(basis + strlen("\ns bas "), log, answer);
  const char *line = strstr(solution, "\ns mip ");
  if (!line || !strstr(line, "\ne o f"))
    return false;
  line += strlen("\ns mip ");
  char status = line[strspn(line, "0123456789 ")];
  if (status == 'o')
    answer->kind = ANSWER_OPTIMAL;
  else if (status == 'n')
    answer->kind = ANSWER_INFEASIBLE;
  else if (status == 'f' || strstr(log, "TIME LIMIT EXCEEDED"))
    answer->kind = ANSWER_STOPPED;
  answer->bound = number_after(log, " >=", -INFINITY);
  return status == 'o' || status == 'f';
}

const Driver GLPK_DRIVER = {"glpsol", "--version", "start.sol",   put_start,
                            NULL,     NULL,        add_arguments, interpret};
