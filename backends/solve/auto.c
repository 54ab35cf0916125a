#include "backends/solve/auto.h"

#include "backends/engine/jobs.h"

// Small models are settled within these, on one thread, and so come out the same every time.
enum {
  SMALL_MODEL = 16,
  FIRST_IMPROVER_STEPS = 2000, // for each pair of orders and each step of a route,
  MOST_WARMING_ORDERS = 12,    // counting no more orders than this
  MOST_THOROUGH_ORDERS = 30,
  FIRST_PROVER_STEPS = 20000000,
  BRIEF_PROVER_STEPS = 200000,
};

// Of the time left. These turns are bounded by steps, and the shares only guard a very short limit.
#define BRIEF_IMPROVER_SHARE 0.2
#define BRIEF_SHARE 0.5

// With one thread the improver goes first, so that the provers have a schedule to prune with, and
// their shares shrink to leave it time at the end.
#define OPENING_SHARE 0.02
#define LONE_THREAD_SCALE 0.6

bool auto_uses(const Method *method, const Problem *problem, const Class *class) {
  const Method *exact = first_in_role(ROLE_EXACT_RULE, problem, class);
  if (exact)
    return method == exact;
  return has_role(method, ROLE_RULE, problem, class) ||
         (has_role(method, ROLE_PROVER, problem, class) &&
          method->time_share(problem, class) > 0) ||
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

static bool is_useful_prover(const Run *run, const Method *method) {
  return method->role == ROLE_PROVER && auto_uses(method, run->problem, run->class);
}

static void try_provers_briefly(Run *run, int64_t steps) {
  for (int i = 0; i < METHOD_COUNT; i++)
    if (is_useful_prover(run, METHODS[i]) && !METHODS[i]->uses_solver)
      take_turn(run, METHODS[i], BRIEF_SHARE, steps);
}

static void give_provers_their_shares(Run *run, double scale) {
  for (int i = 0; i < METHOD_COUNT; i++) {
    const Method *method = METHODS[i];
    bool may_run = run->settings->effort == 0 || !method->uses_solver;
    if (may_run && is_useful_prover(run, method))
      take_turn(run, method, scale * method->time_share(run->problem, run->class), INT64_MAX);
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

// Ranking a plan recurses along its batches, and musl and macOS give a thread little stack.
static bool start_helper(Helper *helper) {
  enum { STACK_BYTES = 8 << 20 };
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return false;
  bool has_started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                     pthread_create(&helper->thread, &attributes, help, helper) == 0;
  pthread_attr_destroy(&attributes);
  return has_started;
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
    helper->turn.thread = helpers.count + 1;
    helper->turn.random.state = random_bits(&run->random);
    if (!start_helper(helper))
      break;
  }
  if (helpers.count == 0)
    take_turn(run, improver, OPENING_SHARE, INT64_MAX);
  give_provers_their_shares(run, helpers.count > 0 ? 1 : LONE_THREAD_SCALE);
  improve(run);
  cleanup_pop(&joining);
  if (current_account() && current_account()->is_exhausted)
    out_of_memory();
  arena_free(&scratch);
}

static int64_t warming_steps(const Problem *problem) {
  int64_t steps = ceil_div(problem->operation_count, problem->order_count);
  int64_t orders = min_int(problem->order_count, MOST_WARMING_ORDERS);
  return FIRST_IMPROVER_STEPS * orders * orders * steps;
}

static void search_briefly(Run *run, int64_t steps) {
  run_rules(run);
  take_turn(run, first_in_role(ROLE_IMPROVER, run->problem, run->class), BRIEF_IMPROVER_SHARE,
            steps);
}

void warm_up(Run *run) {
  search_briefly(run, warming_steps(run->problem));
}

void warm_up_thoroughly(Run *run) {
  int64_t orders = min_int(run->problem->order_count, MOST_THOROUGH_ORDERS);
  search_briefly(run, FIRST_IMPROVER_STEPS * orders * orders * orders);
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
  try_provers_briefly(run, is_small ? FIRST_PROVER_STEPS : BRIEF_PROVER_STEPS);
  bool is_brief = run->steps <= FIRST_PROVER_STEPS && run->settings->effort == 0;
  if (!is_brief && !run_is_over(run))
    run_team(run, first_in_role(ROLE_IMPROVER, run->problem, run->class));
}
