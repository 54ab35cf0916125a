// The only file that includes lp_solve's header, whose short names and macros clash with others.
#include "backends/mip/solvers/linked.h"

#if __has_include(<lpsolve/lp_lib.h>)
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

#include <string.h>

enum { STEPS_PER_POLL = 500 };

static int __WINAPI should_abort(lprec *lp, void *run) {
  (void)lp;
  return !run_spend(run, STEPS_PER_POLL);
}

typedef struct {
  const Observer *observer;
  bool dropped_a_node;
} Log;

// lp_solve drops a node whose LP it cannot solve, and still ends with OPTIMAL or INFEASIBLE. Only
// its log tells.
static void __WINAPI read_log(lprec *lp, void *context, char *line) {
  static const char *const FAILURES[] = {"spx_run: Lost feasibility", "spx_run: Failure",
                                         "Simplex failure", "unable to recover"};
  (void)lp;
  Log *log = context;
  for (int i = 0; i < COUNT_OF(FAILURES); i++)
    log->dropped_a_node |= strstr(line, FAILURES[i]) != NULL;
  if (log->observer->solver_log)
    log->observer->solver_log(log->observer->context, text_of(line));
}

static lprec *create(Run *run, Log *log, int rows) {
  lprec *lp = make_lp(rows, 0);
  if (!lp)
    out_of_memory();
  set_outputfile(lp, (char[]){""});
  set_verbose(lp, NORMAL);
  put_logfunc(lp, read_log, log);
  put_abortfunc(lp, should_abort, run);
  return lp;
}

static void require(MYBOOL succeeded) {
  if (!succeeded)
    out_of_memory();
}

// The cutoff is a last row, since set_obj_bound leaves lp_solve reporting a solution where it has
// pruned them all.
static bool has_cutoff(const Request *request) {
  return !request->relaxed && isfinite(request->cutoff);
}

// Returns false if the turn ends first.
static bool load_matrix(lprec *lp, Run *run, Arena *scratch, const Request *request) {
  static const int senses[] = {[AT_MOST] = LE, [AT_LEAST] = GE, [EQUAL_TO] = EQ};
  const Linear *linear = request->linear;
  int last = linear->rows.count + 1;
  for (int r = 0; r < linear->rows.count; r++) {
    set_constr_type(lp, r + 1, senses[linear->rows.items[r].sense]);
    set_rh(lp, r + 1, linear->rows.items[r].right_side);
  }
  if (has_cutoff(request)) {
    set_constr_type(lp, last, LE);
    set_rh(lp, last, request->cutoff);
  }
  Chains chains = chain_by_variable(scratch, linear);
  int *rows = NEW(scratch, int, last + 1);
  double *factors = NEW(scratch, double, last + 1);
  for (int i = 0; i < linear->variables.count; i++) {
    int count = 1;
    rows[0] = 0;
    factors[0] = linear->variables.items[i].cost;
    for (int link = chains.first[i]; link > 0; link = chains.next[link - 1], count++) {
      rows[count] = chains.row[link - 1] + 1;
      factors[count] = linear->term_factors.items[link - 1];
    }
    rows[count] = last;
    factors[count] = factors[0];
    require(add_columnex(lp, count + has_cutoff(request), factors, rows));
    if (!run_spend(run, STEPS_PER_POLL))
      return false;
  }
  return true;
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
  Log log = {&run->settings->observer, false};
  lprec *lp = create(run, &log, linear->rows.count + has_cutoff(request));
  if (!load_matrix(lp, run, arena, request)) {
    delete_lp(lp);
    return (Answer){.kind = ANSWER_STOPPED, .bound = -INFINITY};
  }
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
  bool has_verdict = finished && (outcome == OPTIMAL || outcome == INFEASIBLE);
  if ((has_verdict && log.dropped_a_node) ||
      (finished && (outcome == NUMFAILURE || outcome == ACCURACYERROR)))
    answer.message = "lost accuracy in a part of its search";
  else if (has_verdict)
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
