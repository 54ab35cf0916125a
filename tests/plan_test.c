// The plan's running cost and its undo, against working everything out anew, on shops of 50 orders
// or more. PLAN_MODELS says on how many.
#include "backends/plan/journal.h"
#include "backends/plan/moves.h"
#include "backends/plan/rebuild.h"
#include "check/score.h"
#include "check/verify.h"
#include "tests/random_shop.h"
#include "tests/support.h"

#include <math.h>

enum { OPERATIONS = 220, FEWEST_ORDERS = 50, MOVES = 600, ROUNDS_OF_RUIN = 40, MODELS = 120 };

typedef struct {
  uint64_t seed;
  const Problem *problem;
  Plan *plan;
} Trial;

static bool are_same_schedules(const Schedule *a, const Schedule *b) {
  if (a->batches.count != b->batches.count)
    return false;
  for (int i = 0; i < a->batches.count; i++) {
    const Batch *x = &a->batches.items[i];
    const Batch *y = &b->batches.items[i];
    if (x->machine != y->machine || x->unit != y->unit || x->start != y->start ||
        x->end != y->end || x->item_count != y->item_count)
      return false;
  }
  return memcmp(a->items.items, b->items.items, (size_t)a->items.count * sizeof(Item)) == 0;
}

#define HOLDS(trial, condition) \
  ((condition) ? (void)0 : (void)ck_abort_msg("seed %d: " #condition, (int)(trial)->seed))

static bool are_close(double a, double b) {
  return fabs(a - b) <= 1e-7 * fmax(1, fabs(a));
}

// Every arc must lead to a higher rank.
static void check_ranks(const Trial *t) {
  const Plan *plan = t->plan;
  for (int i = 0; i < t->problem->operation_count; i++) {
    const Operation *own = &plan->operations[i];
    if (own->batch == NOWHERE)
      continue;
    const PlanBatch *batch = &plan->batches[own->batch];
    HOLDS(t, plan->batches[batch->previous].time.rank < batch->time.rank);
    HOLDS(t, own->step == 0 || plan->batches[own[-1].batch].time.rank < batch->time.rank);
  }
}

static void check_against_the_verifier(const Trial *t) {
  Arena scratch = {0};
  Schedule schedule = plan_schedule(t->plan);
  schedule_tidy(&schedule);
  Verdict verdict = verify_schedule(&scratch, t->problem, &schedule);
  if (verdict.fault)
    ck_abort_msg("seed %d: %s", (int)t->seed, verdict.fault);
  HOLDS(t, (verdict.broken == 0) == (plan_breach(t->plan) == 0));
  Score own;
  Score scored = score_schedule(t->problem, &schedule);
  plan_score(t->plan, &own);
  HOLDS(t, verdict.broken > 0 || score_compare(t->problem, &own, &scored) == 0);
  schedule_free(&schedule);
  arena_free(&scratch);
}

// Recomputing keeps the holds, so they are let go here, and must come back as far as they are
// needed.
static void check_holds(const Trial *t) {
  Plan *plan = t->plan;
  Features features = plan->class->features;
  int64_t *starts = NEW(&test_arena, int64_t, plan->batch_limit);
  bool was_valid = plan_breach(plan) == 0;
  plan_begin(plan);
  for (int b = plan->lane_count; b < plan->batch_limit; b++) {
    starts[b] = plan->batches[b].time.start;
    if (plan->batches[b].lane == NOWHERE || plan->batches[b].time.held_until == 0)
      continue;
    HOLDS(t, features & (HAS_LONGEST_WAITS | HAS_RESOURCES));
    edit_timing(plan, b)->held_until = 0;
    mark_stale(plan, b, MAY_BE_EARLIER);
  }
  if (plan_evaluate(plan, INFINITY)) {
    check_against_the_verifier(t);
    // Under waits alone there is one earliest timing. Resources may be given out in another order.
    for (int b = plan->lane_count;
         was_valid && !(features & HAS_RESOURCES) && b < plan->batch_limit; b++)
      HOLDS(t, plan->batches[b].lane == NOWHERE || plan->batches[b].time.start <= starts[b]);
  }
  plan_undo(plan);
}

static void check_against_recomputing(const Trial *t) {
  Schedule running = plan_schedule(t->plan);
  double cost = plan_cost(t->plan);
  double breach = plan_breach(t->plan);
  double busy = t->plan->totals.busy;
  check_ranks(t);
  check_holds(t);
  plan_recompute(t->plan);
  Schedule anew = plan_schedule(t->plan);
  HOLDS(t, are_same_schedules(&running, &anew));
  HOLDS(t, are_close(cost, plan_cost(t->plan)));
  HOLDS(t, are_close(breach, plan_breach(t->plan)));
  HOLDS(t, are_close(busy, t->plan->totals.busy));
  schedule_free(&running);
  schedule_free(&anew);
}

// Returns whether it is kept.
static bool make_move(const Trial *t, Mover *mover) {
  Schedule before = plan_schedule(t->plan);
  double cost = plan_cost(t->plan);
  double tolerated = random_below(mover->random, 4) == 0 ? 1 : 1e9;
  bool is_kept = mover_propose(mover) && plan_evaluate(t->plan, tolerated) &&
                 random_below(mover->random, 3) > 0;
  if (is_kept) {
    plan_keep(t->plan);
  } else {
    plan_undo(t->plan);
    Schedule after = plan_schedule(t->plan);
    HOLDS(t, are_same_schedules(&before, &after));
    HOLDS(t, plan_cost(t->plan) == cost);
    schedule_free(&after);
  }
  schedule_free(&before);
  return is_kept;
}

// Returns false if the rules find nothing to start from.
static bool load_first_schedule(const Trial *t, const Jobs *jobs) {
  Solve solve;
  solve_open(&solve, t->problem, &jobs->class, &(Settings){.deadline = INFINITY, .threads = 1});
  run_method(&solve.run, &CONSTRUCT);
  ck_assert_msg(!solve.board.failure, "seed %d: %s", (int)t->seed, solve.board.failure);
  Schedule first;
  bool is_found = run_copy_best(&solve.run, &first);
  solve_close(&solve);
  Rates *rates = &t->plan->rates;
  rates_reset(rates, &test_arena, t->problem, 10, 2);
  for (int i = 0; i < t->problem->objective_count; i++)
    rates_add(rates, &test_arena, t->problem, &t->problem->objectives[i], 1, 2, OPERATIONS / 4);
  if (is_found)
    plan_load_whole(t->plan, &first);
  schedule_free(&first);
  return is_found;
}

// The first seed from this one on whose model has enough orders and a first schedule.
static Trial next_trial(uint64_t seed) {
  for (;; seed += MODELS) {
    const Jobs *jobs = jobs_if_all_fit(random_shop(seed, OPERATIONS));
    if (!jobs || jobs->problem.order_count < FEWEST_ORDERS)
      continue;
    Trial trial = {seed, &jobs->problem, plan_create(&test_arena, &jobs->problem, &jobs->class)};
    if (load_first_schedule(&trial, jobs))
      return trial;
  }
}

static void make_checked_moves(const Trial *t) {
  Random random = {t->seed};
  Mover mover = mover_create(t->plan, &random);
  int kept = 0;
  for (int move = 0; move < MOVES; move++) {
    if (move % 100 == 0)
      survey_update(&mover.survey);
    kept += make_move(t, &mover);
    // Several changes in a row must add up too.
    if (move % 3 == 0) {
      check_against_the_verifier(t);
      check_against_recomputing(t);
    }
  }
  ck_assert_int_gt(kept, 0);
}

START_TEST(every_move_leaves_the_plan_as_a_recomputation_would) {
  Trial trial = next_trial((uint64_t)from_environment("CAMPAIGN_FIRST", 0) + (uint64_t)_i);
  make_checked_moves(&trial);
}
END_TEST

// A round that is not kept has been undone through several changes.
static void make_checked_rounds(const Trial *t, Rebuilder *rebuilder) {
  int *orders = NEW(&test_arena, int, t->problem->order_count);
  for (int order = 0; order < t->problem->order_count; order++)
    orders[order] = order;
  for (int round = 0; round < ROUNDS_OF_RUIN; round++) {
    rebuilder->is_thorough = round % 2;
    double cost = plan_cost(t->plan);
    rebuilder->cooling.temperature = 0;
    rebuild_near(rebuilder, orders, t->problem->order_count);
    HOLDS(t, plan_cost(t->plan) <= cost + 1e-6);
    check_against_the_verifier(t);
    check_against_recomputing(t);
  }
}

START_TEST(every_round_of_rebuilding_leaves_the_plan_as_a_recomputation_would) {
  Trial trial = next_trial((uint64_t)from_environment("CAMPAIGN_FIRST", 0) + (uint64_t)_i);
  Solve solve;
  solve_open(&solve, trial.problem, trial.plan->class,
             &(Settings){.deadline = INFINITY, .threads = 1});
  Search search = search_open(&test_arena, &solve.run);
  Schedule first = plan_schedule(trial.plan);
  schedule_tidy(&first);
  search_start_from(&search, &first);
  schedule_free(&first);
  trial.plan = search.plan;
  Rebuilder rebuilder = rebuilder_create(&search);
  rebuilder.cooling = cooling_begin(&solve.run, INT64_MAX, 1, 1);
  set_rebuilding_rates(&rebuilder);
  make_checked_rounds(&trial, &rebuilder);
  search_close(&search);
  solve_close(&solve);
}
END_TEST

// In so small a shop, a move often meets one order, or its companion, at two steps.
START_TEST(moves_cope_with_companions_that_come_back_to_a_machine) {
  const Jobs *jobs = jobs_from("machine a { units 2; capacity orders 3; duration max(time) }\n"
                               "flow by kind { k: a -> a -> a }; together A, B\n"
                               "orders { name kind time; A k 1; B k 2; C k 3; D k 0 }\n"
                               "minimize total_completion");
  Trial trial = {(uint64_t)_i, &jobs->problem,
                 plan_create(&test_arena, &jobs->problem, &jobs->class)};
  ck_assert(load_first_schedule(&trial, jobs));
  make_checked_moves(&trial);
}
END_TEST

Suite *plan_suite(void) {
  Suite *suite = suite_create("plan");
  int tests = from_environment("PLAN_MODELS", MODELS);
  tcase_add_loop_test(add_case(suite, "moves"), every_move_leaves_the_plan_as_a_recomputation_would,
                      0, tests);
  tcase_add_loop_test(add_case(suite, "rounds"),
                      every_round_of_rebuilding_leaves_the_plan_as_a_recomputation_would, 0,
                      tests / 2);
  tcase_add_loop_test(add_case(suite, "companions"),
                      moves_cope_with_companions_that_come_back_to_a_machine, 0, 8);
  return suite;
}
