#include "backends/solve/router.h"

#include "backends/bounds/root.h"
#include "backends/plan/arrange.h"
#include "backends/plan/gaps.h"

#include <string.h>

// Small models are settled within these, on one thread, and so come out the same every time.
enum {
  FIRST_IMPROVER_STEPS = 2000,
  FIRST_PROVER_STEPS = 20000000,
  TINY_MODEL = 8,
  SMALL_MODEL = 16,
  BRIEF_PROVER_STEPS = 200000,
  MOST_TIDIED = 200000, // operations
};

const char START_METHOD[] = "start";

bool auto_uses(const Method *method, const Problem *problem, const Class *class) {
  const Method *exact = first_in_role(ROLE_EXACT_RULE, problem, class);
  if (exact)
    return method == exact;
  return has_role(method, ROLE_RULE, problem, class) ||
         (has_role(method, ROLE_PROVER, problem, class) && method->promise(problem, class) > 0) ||
         method == first_in_role(ROLE_IMPROVER, problem, class);
}

// Under a limit of effort, the turn gets its share of the steps, and they are charged to the run.
static void take_turn(Run *run, const Method *method, double share, int64_t steps) {
  bool counts_steps = run->settings->effort > 0;
  Run turn = *run;
  double now = seconds_now();
  turn.until = now + share * (run->until - now);
  turn.steps = counts_steps ? min64(steps, (int64_t)(share * (double)run->steps)) : steps;
  turn.random.state = random_bits(&run->random);
  int64_t granted = turn.steps;
  if (method && !run_is_over(&turn))
    run_method(&turn, method);
  if (counts_steps)
    run->steps -= granted - turn.steps;
}

static void run_provers(Run *run, double scale, int64_t steps) {
  for (int i = 0; i < METHOD_COUNT; i++) {
    const Method *method = METHODS[i];
    if (method->role != ROLE_PROVER || !auto_uses(method, run->problem, run->class))
      continue;
    if (!method->uses_solver || (steps == INT64_MAX && run->settings->effort == 0))
      take_turn(run, method,
                steps < INT64_MAX ? scale : scale * method->promise(run->problem, run->class),
                steps);
  }
}

static void improve(void *turn) {
  Run *run = turn;
  take_turn(run, first_in_role(ROLE_IMPROVER, run->problem, run->class), 1, INT64_MAX);
}

typedef struct {
  pthread_t thread;
  Account *account;
  Run turn;
} Helper;

typedef ARRAY(Helper) Helpers;

static void *help(void *context) {
  Helper *helper = context;
  account_run(helper->account, improve, &helper->turn);
  return NULL;
}

static void join_helpers(void *context) {
  const Helpers *helpers = context;
  for (int i = 0; i < helpers->count; i++)
    pthread_join(helpers->items[i].thread, NULL);
}

// Only this thread runs provers, and so only this thread calls lp_solve.
static void run_team(Run *run, const Method *improver) {
  Arena scratch = {0};
  bool affordable = run->problem->order_count <= MAX_SPELLED_OUT_JOBS;
  int wanted = improver && affordable ? run->settings->threads - 1 : 0;
  Helpers helpers = {.items = NEW(&scratch, Helper, wanted)};
  Cleanup joining;
  cleanup_push(&joining, join_helpers, &helpers);
  for (; helpers.count < wanted; helpers.count++) {
    Helper *helper = &helpers.items[helpers.count];
    *helper = (Helper){.account = current_account(), .turn = *run};
    helper->turn.random.state = random_bits(&run->random);
    if (pthread_create(&helper->thread, NULL, help, helper) != 0)
      break;
  }
  if (helpers.count == 0)
    take_turn(run, improver, 0.02, INT64_MAX);
  run_provers(run, helpers.count > 0 ? 1 : 0.6, INT64_MAX);
  improve(run);
  cleanup_pop(&joining);
  if (current_account() && current_account()->is_exhausted)
    out_of_memory();
  arena_free(&scratch);
}

static void warm_up(Run *run) {
  run_rules(run);
  int64_t steps = ceil_div(run->problem->operation_count, run->problem->order_count);
  int64_t orders = min_int(run->problem->order_count, 12);
  take_turn(run, first_in_role(ROLE_IMPROVER, run->problem, run->class), 0.2,
            FIRST_IMPROVER_STEPS * orders * orders * steps);
}

void run_auto(Run *run) {
  const Method *exact = first_in_role(ROLE_EXACT_RULE, run->problem, run->class);
  if (exact) {
    run_method(run, exact);
    return;
  }
  bool is_small = run->problem->order_count <= SMALL_MODEL;
  if (is_small)
    warm_up(run);
  else
    run_rules(run);
  run_provers(run, 0.5, is_small ? FIRST_PROVER_STEPS : BRIEF_PROVER_STEPS);
  bool is_brief = run->steps <= FIRST_PROVER_STEPS && run->settings->effort == 0;
  if (!is_brief && !run_is_over(run))
    run_team(run, first_in_role(ROLE_IMPROVER, run->problem, run->class));
}

static void run_requested(Run *run, const Method *method) {
  bool starts_from_rules = method == &MIP || method->role == ROLE_IMPROVER ||
                           (method->role == ROLE_PROVER && method != &PERMUTATION);
  if (starts_from_rules && !run->settings->unaided)
    warm_up(run);
  else if (!starts_from_rules && method->role != ROLE_EXACT_RULE)
    prove_root_bounds(run);
  run_method(run, method);
}

// The start is tried as it stands, which wins a tie, and with its times worked out anew.
static void offer_start(Run *run, const Jobs *jobs, const Schedule *start) {
  Score score;
  Schedule as_given = jobs_adopt(jobs, start);
  if (as_given.batches.count == 0)
    return;
  Schedule retimed = schedule_copy(&as_given);
  for (Batch *batch = retimed.batches.items; batch < END_OF(retimed.batches); batch++)
    batch->start = batch->end = UNTIMED;
  schedule_start_early(&retimed, run->problem);
  run->method = START_METHOD;
  run_offer_untrusted(run, &as_given, &score);
  run_offer_untrusted(run, &retimed, &score);
}

// A search stops at any schedule of the best value, and need not have cared for the later goals.
static void tidy_result(Run *run) {
  Features can_leave_gaps = HAS_STAGES | HAS_RELEASES | HAS_CLOSURES | ANY_SHIFTS |
                            HAS_SHORTEST_WAITS | HAS_PRECEDENCES | HAS_RESOURCES | HAS_CHANGEOVERS;
  Schedule best;
  if (run->problem->operation_count > MOST_TIDIED || !run->board->method || run->board->failure)
    return;
  run->method = run->board->method;
  if ((run->class->features & HAS_LATER_GOALS) && !run_is_settled(run) &&
      !class_excess(run->class, ARRANGED_FEATURES, CLASSIC_GOALS) && run_copy_best(run, &best)) {
    offer_arrangements(run, &best);
    schedule_free(&best);
  }
  if ((run->class->features & can_leave_gaps) &&
      !scope_excludes(&ANNEAL.scope, run->problem, run->class))
    fill_gaps(run);
}

static Status status_of(const Board *board) {
  if (board->failure)
    return STATUS_FAILED;
  if (board->method)
    return board_is_optimal(board) ? STATUS_OPTIMAL : STATUS_FEASIBLE;
  return board->infeasible_by ? STATUS_INFEASIBLE : STATUS_UNKNOWN;
}

Result result_from_board(Arena *arena, const Jobs *jobs, Board *board) {
  Result result = {.status = status_of(board), .score = board->score, .mip = board->mip};
  result.problem = jobs->class.notation;
  result.method = board->method ? board->method : board->infeasible_by;
  if (board->failure)
    result.reason = text_copy(arena, text_of(board->failure));
  for (int i = 0; i < jobs->problem.objective_count; i++)
    result.bounds[i] = board_bound(board, i);
  for (int i = jobs->problem.objective_count; i < jobs->model->objective_count; i++)
    result.score.values[i] = 0;
  if (board->remark)
    result.remark = text_copy(arena, text_of(board->remark));
  for (int i = 0; i < board->warnings.count; i++)
    PUSH(arena, result.warnings, text_copy(arena, text_of(board->warnings.items[i])));
  if (has_schedule(&result) || result.status == STATUS_UNKNOWN)
    SWAP(Schedule, result.schedule, *(board->method ? &board->best : &board->attempt));
  jobs_restore(jobs, &result.schedule);
  if (jobs->order_of && !jobs->problem.earlier && has_schedule(&result) &&
      !is_valid_schedule(jobs->model, &result.schedule)) {
    result.status = STATUS_FAILED;
    result.reason = "internal fault: the schedule of the single copies does not fit their orders";
  }
  return result;
}

const char *why_declined(Arena *arena, const Jobs *jobs, const Settings *settings) {
  const Method *method = settings->method ? find_method(settings->method) : NULL;
  const char *reason = NULL;
  if (method && method != &MIP)
    reason = scope_excludes(&method->scope, &jobs->problem, &jobs->class);
  if (reason)
    return arena_printf(arena, "method `%s` does not apply: %s", method->name, reason);
  if (method == &MIP || settings->formulation)
    choose_formulation(arena, settings->formulation, &jobs->problem, &jobs->class, &reason);
  return reason;
}

Result solve_jobs(Arena *arena, const Jobs *jobs, const Settings *settings) {
  const Method *method = settings->method ? find_method(settings->method) : NULL;
  const char *declined = why_declined(arena, jobs, settings);
  if (declined)
    return (Result){.status = STATUS_DECLINED, .reason = declined};
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, settings);
  // A rule is shown as it is published.
  bool searches = !method || method->role == ROLE_PROVER || method->role == ROLE_IMPROVER;
  if (settings->start && searches)
    offer_start(&solve.run, jobs, settings->start);
  if (method)
    run_requested(&solve.run, method);
  else
    run_auto(&solve.run);
  if (searches && !(settings->keeps_start && solve.board.method == START_METHOD))
    tidy_result(&solve.run);
  Result result = result_from_board(arena, jobs, &solve.board);
  if (method || !result.method)
    result.method = method ? method->name : "auto";
  solve_close(&solve);
  return result;
}

// A better known schedule makes a file smaller. It also leaves a solver fewer schedules to find,
// which matters unless the model is tiny or its times are not held to that schedule.
static bool gains_from_search(const Formulation *formulation, const Problem *problem) {
  return formulation == &COMPACT || problem->order_count <= TINY_MODEL;
}

const char *encode_for_file(Arena *arena, const Jobs *jobs, const Settings *settings,
                            Encoding *encoding) {
  const Method *method = settings->method ? find_method(settings->method) : &MIP;
  if (method != &MIP && !method->fixes_batches)
    return arena_printf(arena, "method `%s` has no formulation of its own", method->name);
  const char *reason = method == &MIP ? NULL : why_declined(arena, jobs, settings);
  if (reason)
    return reason;
  const char *name = method == &MIP ? settings->formulation : TEXTBOOK_FLOW.name;
  const Formulation *formulation =
      choose_formulation(arena, name, &jobs->problem, &jobs->class, &reason);
  if (!formulation || (method != &MIP && formulation != &TEXTBOOK_FLOW))
    return formulation ? "the sequencing MIP needs a flow of several stages" : reason;
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY, .threads = 1});
  if (!settings->plain && gains_from_search(formulation, &jobs->problem))
    warm_up(&solve.run);
  else if (!settings->plain)
    run_rules(&solve.run);
  *encoding = encoding_of(arena, &solve.run);
  if (method->fixes_batches)
    encoding->fixed_batch = method->fixes_batches(arena, &solve.run);
  solve_close(&solve);
  if (settings->plain)
    make_plain(encoding);
  encoding_build(encoding, formulation);
  return NULL;
}

const char *status_name(Status status) {
  static const char *const names[] = {"optimal", "feasible", "infeasible", "unknown",
                                      "broken",  "declined", "failed",     "unfounded"};
  return names[status];
}
