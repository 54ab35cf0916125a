// The only file that includes lp_solve's header, whose short names and macros clash with others.
#include "backends/solvers/linked.h"

#if __has_include(<lpsolve/lp_lib.h>)
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

enum { STEPS_PER_POLL = 500 };

static int __WINAPI should_abort(lprec *lp, void *run) {
  (void)lp;
  return !run_spend(run, STEPS_PER_POLL);
}

static void __WINAPI relay_log(lprec *lp, void *context, char *line) {
  (void)lp;
  const Observer *observer = &((const Run *)context)->settings->observer;
  observer->solver_log(observer->context, text_of(line));
}

static lprec *create(Run *run, int rows, int columns) {
  lprec *lp = make_lp(rows, columns);
  if (!lp)
    out_of_memory();
  set_outputfile(lp, (char[]){""});
  set_verbose(lp, run->settings->observer.solver_log ? NORMAL : NEUTRAL);
  if (run->settings->observer.solver_log)
    put_logfunc(lp, relay_log, run);
  put_abortfunc(lp, should_abort, run);
  return lp;
}

static void require(MYBOOL succeeded) {
  if (!succeeded)
    out_of_memory();
}

static void load_rows(lprec *lp, Arena *scratch, const Request *request) {
  const Linear *linear = request->linear;
  static const int senses[] = {[AT_MOST] = LE, [AT_LEAST] = GE, [EQUAL_TO] = EQ};
  int *columns = NEW(scratch, int, linear->variables.count);
  double *factors = NEW(scratch, double, linear->variables.count);
  for (int i = 0; i < linear->variables.count; i++) {
    columns[i] = i + 1;
    factors[i] = linear->variables.items[i].cost;
  }
  require(resize_lp(lp, linear->rows.count, linear->variables.count));
  set_add_rowmode(lp, TRUE);
  require(set_obj_fnex(lp, linear->variables.count, factors, columns));
  // As a row, since set_obj_bound leaves it reporting a solution where it has pruned them all.
  if (!request->relaxed && isfinite(request->cutoff)) {
    for (int i = 0; i < linear->variables.count; i++) {
      columns[i] = i + 1;
      factors[i] = linear->variables.items[i].cost;
    }
    require(add_constraintex(lp, linear->variables.count, factors, columns, LE, request->cutoff));
  }
  for (int r = 0; r < linear->rows.count; r++) {
    const Row *row = &linear->rows.items[r];
    int count = row_end(linear, r) - row->first_term;
    for (int i = 0; i < count; i++) {
      columns[i] = linear->term_variables.items[row->first_term + i] + 1;
      factors[i] = linear->term_factors.items[row->first_term + i];
    }
    require(add_constraintex(lp, count, factors, columns, senses[row->sense], row->right_side));
  }
  set_add_rowmode(lp, FALSE);
}

static void load_columns(lprec *lp, const Request *request) {
  double infinity = get_infinite(lp);
  for (int i = 0; i < request->linear->variables.count; i++) {
    const Variable *variable = &request->linear->variables.items[i];
    if (request->fixed && !isnan(request->fixed[i]))
      set_bounds(lp, i + 1, request->fixed[i], request->fixed[i]);
    else
      set_bounds(lp, i + 1, fmax(variable->lower, -infinity), fmin(variable->upper, infinity));
    set_int(lp, i + 1, variable->is_integer && !request->relaxed);
  }
}

// With its defaults, lp_solve prunes by a guessed step in the objective, gives up below a certain
// depth, and takes fractions for integers; each has been seen to give a wrong verdict.
static void make_safe(lprec *lp) {
  set_solutionlimit(lp, 2);
  set_bb_depthlimit(lp, 0);
  set_epsint(lp, 1e-11);
}

static void steer(lprec *lp, const Request *request) {
  set_bb_floorfirst(lp, request->variant % 2 == 0 ? BRANCH_CEILING : BRANCH_FLOOR);
  if (request->variant >= 2)
    set_pivoting(lp, PRICER_DEVEX | PRICE_ADAPTIVE | PRICE_RANDOMIZE);
  if (request->variant % 4 >= 2)
    set_scaling(lp, SCALE_NONE);
  if (isfinite(request->good_enough))
    set_break_at_value(lp, request->good_enough);
}

Answer linked_solve(Run *run, Arena *arena, const Request *request) {
  const Linear *linear = request->linear;
  lprec *lp = create(run, 0, linear->variables.count);
  load_rows(lp, arena, request);
  load_columns(lp, request);
  make_safe(lp);
  if (!request->relaxed)
    steer(lp, request);
  int outcome = solve(lp);
  Answer answer = {.kind = ANSWER_STOPPED, .bound = -INFINITY, .nodes = get_total_nodes(lp)};
  // An abort deep in the tree can come back as a verdict.
  bool finished = !run_is_over(run);
  if (outcome == OPTIMAL || outcome == SUBOPTIMAL) {
    answer.values = NEW(arena, double, linear->variables.count);
    get_variables(lp, answer.values);
  }
  if (outcome == NOMEMORY)
    out_of_memory();
  if (finished && (outcome == OPTIMAL || outcome == INFEASIBLE))
    answer.kind = outcome == OPTIMAL ? ANSWER_OPTIMAL : ANSWER_INFEASIBLE;
  else if (finished && outcome != SUBOPTIMAL)
    answer = (Answer){.kind = ANSWER_FAILED,
                      .message = arena_printf(arena, "gave up with status %d", outcome)};
  delete_lp(lp);
  return answer;
}

const char *linked_version(Arena *arena) {
  int parts[4] = {0};
  lp_solve_version(&parts[0], &parts[1], &parts[2], &parts[3]);
  return arena_printf(arena, "%d.%d.%d.%d", parts[0], parts[1], parts[2], parts[3]);
}
