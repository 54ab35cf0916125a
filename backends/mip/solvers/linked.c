// The only file that includes lp_solve's header, whose short names and macros clash with others.
#include "backends/mip/solvers/linked.h"
#include "base/account.h"

#if __has_include(<lpsolve/lp_lib.h>)
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

#include <string.h>

enum { STEPS_PER_POLL = 500 };

// Older versions do not check their accuracy.
#ifndef ACCURACYERROR
#define ACCURACYERROR NUMFAILURE
#endif

// lp_solve sets up its BLAS, and reads files, through globals.
static pthread_mutex_t lp_solve_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct {
  Run *run;
  bool dropped_a_node;
} Log;

static int __WINAPI should_abort(lprec *lp, void *context) {
  Log *log = context;
  log->dropped_a_node |= get_status(lp) == NUMFAILURE;
  return !run_spend(log->run, STEPS_PER_POLL);
}

// lp_solve drops a node whose LP it cannot solve, and still ends with OPTIMAL or INFEASIBLE. Its
// log tells, some of it only while it traces the search, and so does its status in passing.
static void __WINAPI read_log(lprec *lp, void *context, char *line) {
  static const char *const FAILURES[] = {"spx_run: Lost feasibility", "spx_run: Failure",
                                         "Simplex failure",           "unable to recover",
                                         "instability encountered",   "numerical instability"};
  (void)lp;
  Log *log = context;
  for (int i = 0; i < COUNT_OF(FAILURES); i++)
    log->dropped_a_node |= strstr(line, FAILURES[i]) != NULL;
  const Observer *observer = &log->run->settings->observer;
  if (observer->solver_log && !strstr(line, "B&B level"))
    observer->solver_log(observer->context, text_of(line));
}

static void discard(void *lp) {
  Cleanup locked;
  cleanup_lock(&locked, &lp_solve_lock);
  delete_lp(lp);
  cleanup_pop(&locked);
}

// Popping the cleanup deletes it.
static lprec *create(Cleanup *cleanup, Log *log, int rows) {
  Cleanup locked;
  cleanup_lock(&locked, &lp_solve_lock);
  lprec *lp = make_lp(rows, 0);
  cleanup_pop(&locked);
  if (!lp)
    out_of_memory();
  cleanup_push(cleanup, discard, lp);
  set_outputfile(lp, (char[]){""});
  set_verbose(lp, NORMAL);
  set_debug(lp, TRUE);
  put_logfunc(lp, read_log, log);
  put_abortfunc(lp, should_abort, log);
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

// lp_solve would refuse such bounds, and go on without them.
static bool has_crossed_bounds(const Linear *linear) {
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++)
    if (v->lower > v->upper + 1e-9)
      return true;
  return false;
}

// It calls a program optimal if the variable that runs away is in no row.
static bool has_no_least_value(lprec *lp, int outcome) {
  return outcome == UNBOUNDED || (outcome == OPTIMAL && fabs(get_objective(lp)) >= 1e20);
}

Answer linked_solve(Run *run, Arena *arena, const Request *request) {
  const Linear *linear = request->linear;
  if (has_crossed_bounds(linear))
    return (Answer){.kind = ANSWER_INFEASIBLE, .bound = -INFINITY};
  Log log = {run, false};
  Cleanup deletion;
  lprec *lp = create(&deletion, &log, linear->rows.count + has_cutoff(request));
  if (!load_matrix(lp, run, arena, request)) {
    cleanup_pop(&deletion);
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
  if (finished && has_no_least_value(lp, outcome))
    answer = (Answer){.kind = ANSWER_FAILED, .message = "finds no least value"};
  else if ((has_verdict && log.dropped_a_node) ||
           (finished && (outcome == NUMFAILURE || outcome == ACCURACYERROR)))
    answer.message = "lost accuracy in a part of its search";
  else if (has_verdict)
    answer.kind = outcome == OPTIMAL ? ANSWER_OPTIMAL : ANSWER_INFEASIBLE;
  else if (finished && outcome != SUBOPTIMAL)
    answer = (Answer){.kind = ANSWER_FAILED,
                      .message = arena_printf(arena, "gave up with status %d", outcome)};
  cleanup_pop(&deletion);
  return answer;
}

static void copy_rows(lprec *lp, Linear *linear) {
  static const Family ROW = {"row", "a row of the file"};
  double *factors = NEW(linear->arena, double, get_Ncolumns(lp) + 1);
  int *columns = NEW(linear->arena, int, get_Ncolumns(lp) + 1);
  for (int row = 1; row <= get_Nrows(lp); row++) {
    int count = get_rowex(lp, row, factors, columns);
    double limits[] = {[AT_MOST] = get_rh_upper(lp, row), [AT_LEAST] = get_rh_lower(lp, row)};
    bool is_equation = limits[AT_MOST] == limits[AT_LEAST];
    for (Sense sense = AT_MOST; sense <= (is_equation ? AT_MOST : AT_LEAST); sense++) {
      if (is_infinite(lp, limits[sense]))
        continue;
      linear_row(linear, &ROW, AT(linear->rows.count + 1), is_equation ? EQUAL_TO : sense,
                 limits[sense]);
      for (int i = 0; i < count; i++)
        linear_term(linear, columns[i] - 1, factors[i]);
    }
  }
}

static const char *copy_program(lprec *lp, Linear *linear) {
  static const Family COLUMN = {"column", "a column of the file"};
  if (is_maxim(lp) || get_Ncolumns(lp) == 0)
    return "it minimises nothing";
  for (int column = 1; column <= get_Ncolumns(lp); column++) {
    if (is_semicont(lp, column) || is_SOS_var(lp, column))
      return "it has semicontinuous variables or special ordered sets";
    double lower = is_infinite(lp, get_lowbo(lp, column)) ? -INFINITY : get_lowbo(lp, column);
    double upper = is_infinite(lp, get_upbo(lp, column)) ? INFINITY : get_upbo(lp, column);
    linear_real(linear, &COLUMN, AT(column), lower, upper);
    LAST(linear->variables).is_integer = is_int(lp, column);
    LAST(linear->variables).cost = get_mat(lp, 0, column);
  }
  copy_rows(lp, linear);
  return NULL;
}

const char *linked_read(const char *path, bool is_mps, Linear *linear, double *constant) {
  char *name = arena_string(linear->arena, path, strlen(path));
  Cleanup cleanup;
  cleanup_lock(&cleanup, &lp_solve_lock);
  lprec *lp = is_mps ? read_freeMPS(name, NEUTRAL) : read_LP(name, NEUTRAL, NULL);
  cleanup_pop(&cleanup);
  if (!lp)
    return "lp_solve cannot read it";
  cleanup_push(&cleanup, discard, lp);
  const char *fault = copy_program(lp, linear);
  *constant = get_rh(lp, 0);
  cleanup_pop(&cleanup);
  return fault;
}

const char *linked_version(Arena *arena) {
  int parts[4] = {0};
  lp_solve_version(&parts[0], &parts[1], &parts[2], &parts[3]);
  return arena_printf(arena, "%d.%d.%d.%d", parts[0], parts[1], parts[2], parts[3]);
}
