// Every method, formulation and bound on tiny shops, against trying every batching and every start.
#include "backends/solve/conflict.h"
#include "tests/random_shop.h"
#include "tests/random_singles.h"
#include "tests/shop_oracle.h"
#include "tests/support.h"
#include "tests/tally.h"

enum { DEFAULT_MODELS = 450, ORACLE_OPERATIONS = 5, LARGER_OPERATIONS = 8 };

// Generous where a proof is demanded. The others may stop anywhere, and must only be truthful.
#define PROOF_SECONDS 600.0
#define FORMULATION_SECONDS 0.1
#define HEURISTIC_SECONDS 0.001

typedef struct {
  uint64_t seed;
  const Jobs *jobs;
  bool is_feasible;
  Score best;
} Truth;

static const char *falsehood(const Truth *truth, const Result *result) {
  const Problem *problem = &truth->jobs->problem;
  if (result->status == STATUS_FAILED)
    return result->reason;
  if (result->warnings.count > 0 && strstr(result->warnings.items[0], "not believed"))
    return result->warnings.items[0];
  if (!truth->is_feasible)
    return has_schedule(result) ? "a schedule where there is none" : NULL;
  if (result->status == STATUS_INFEASIBLE)
    return "a false `infeasible`";
  for (int i = 0; i < problem->objective_count; i++)
    if (result->bounds[i].value > truth->best.values[i])
      return arena_printf(&test_arena, "a false bound from %s", result->bounds[i].method);
  int comparison = has_schedule(result) ? score_compare(problem, &result->score, &truth->best) : 1;
  if (comparison < 0)
    return "a value below the optimum";
  return result->status == STATUS_OPTIMAL && comparison > 0 ? "a false `optimal`" : NULL;
}

// Returns whether the method proves its answer.
static bool check_method(const Truth *truth, Settings settings) {
  Result result = solved(truth->jobs, settings);
  const char *fault = result.status == STATUS_DECLINED ? NULL : falsehood(truth, &result);
  ck_assert_msg(!fault, "seed %d, %s: %s; the optimum is %s\n%s", (int)truth->seed,
                settings.method ? settings.method : "auto", fault,
                truth->is_feasible ? values_text(truth->jobs->model, &truth->best) : "none",
                truth->jobs->model->source->text.start);
  return result.status == STATUS_OPTIMAL || result.status == STATUS_INFEASIBLE;
}

// Beside the oracle, the search only says how late the starts are that must be tried.
static Truth truth_of(uint64_t seed, const Jobs *jobs, bool asks_oracle) {
  Settings alone = {.method = ENUMERATE.name, .unaided = true, .threads = 1};
  alone.deadline = seconds_now() + (asks_oracle ? PROOF_SECONDS : 1);
  Result result = solve_jobs(&test_arena, jobs, &alone);
  Truth truth = {
      .seed = seed, .jobs = jobs, .is_feasible = has_schedule(&result), .best = result.score};
  if (asks_oracle)
    truth.is_feasible = best_by_every_start(&jobs->problem, &result.schedule, &truth.best);
  schedule_free(&result.schedule);
  bool is_proved = result.status == STATUS_OPTIMAL || result.status == STATUS_INFEASIBLE;
  ck_assert_msg(is_proved || (!asks_oracle && !result.reason), "seed %d: %s\n%s", (int)seed,
                result.reason ? result.reason : "no proof", jobs->model->source->text.start);
  return is_proved ? truth : (Truth){0};
}

static void check_everything(const Truth *truth, double seconds_for_auto) {
  for (int i = 0; i < METHOD_COUNT; i++)
    check_method(truth, (Settings){.method = METHODS[i]->name, .deadline = HEURISTIC_SECONDS});
  check_method(truth,
               (Settings){.method = PRICES.name, .effort = MILLION, .deadline = PROOF_SECONDS});
  bool is_proved = check_method(
      truth, (Settings){.deadline = seconds_for_auto, .threads = 1 + (int)(truth->seed % 2)});
  ck_assert_msg(is_proved || seconds_for_auto < PROOF_SECONDS, "seed %d: no proof",
                (int)truth->seed);
  const Formulation *formulations[] = {&DISJUNCTIVE, &TIMED, &SIZES};
  for (int i = 0; i < COUNT_OF(formulations); i++)
    check_method(truth, (Settings){.method = MIP.name,
                                   .formulation = formulations[i]->name,
                                   .unaided = truth->seed % 3 > 0,
                                   .deadline = FORMULATION_SECONDS});
}

START_TEST(everything_agrees_with_trying_every_start) {
  int tried = 0;
  for (int offset = 0; offset < SEEDS_PER_TEST; offset++) {
    uint64_t seed = seed_of(_i, offset);
    const Jobs *jobs = jobs_if_all_fit(random_shop(seed, ORACLE_OPERATIONS - offset % 2));
    tally_model(TALLY_SHOPS, jobs != NULL);
    if (jobs) {
      Truth truth = truth_of(seed, jobs, true);
      check_method(
          &truth, (Settings){.method = ENUMERATE.name, .unaided = true, .deadline = PROOF_SECONDS});
      check_everything(&truth, PROOF_SECONDS);
      if (!truth.is_feasible)
        ck_assert_int_gt(find_conflict(&test_arena, jobs, seconds_now() + 0.2).count, 1);
      tried++;
    }
    arena_free(&test_arena);
  }
  ck_assert_int_gt(tried, SEEDS_PER_TEST / 2);
}
END_TEST

START_TEST(everything_agrees_on_whole_tariffs) {
  for (int offset = 0; offset < SEEDS_PER_TEST; offset++) {
    uint64_t seed = seed_of(_i, offset);
    Truth truth = truth_of(seed, jobs_from(random_tariff_shop(seed)), true);
    tally_model(TALLY_SHOPS, true);
    check_method(&truth,
                 (Settings){.method = ENUMERATE.name, .unaided = true, .deadline = PROOF_SECONDS});
    check_everything(&truth, PROOF_SECONDS);
    arena_free(&test_arena);
  }
}
END_TEST

// Beyond the oracle's reach, the search and the formulation still check each other.
START_TEST(everything_agrees_with_the_search_on_larger_shops) {
  int tried = 0;
  for (int offset = 0; offset < SEEDS_PER_TEST; offset++) {
    uint64_t seed = seed_of(_i, offset);
    const Jobs *jobs = jobs_if_all_fit(random_shop(seed, LARGER_OPERATIONS));
    Truth truth = jobs ? truth_of(seed, jobs, false) : (Truth){0};
    if (truth.jobs)
      check_everything(&truth, 0.05);
    tally_model(TALLY_LARGER_SHOPS, truth.jobs != NULL);
    tried += truth.jobs != NULL;
    arena_free(&test_arena);
  }
  ck_assert_int_gt(tried, 0);
}
END_TEST

// Returns false if the search has no proof in time. Running the method runs the root bounds too.
static bool check_specialist(uint64_t seed, const char *model, const Method *method) {
  Truth truth = truth_of(seed, jobs_from(model), false);
  if (!truth.jobs)
    return false;
  Settings settings = {.method = method->name, .effort = MILLION, .deadline = PROOF_SECONDS};
  Result result = solved(truth.jobs, settings);
  const char *fault = result.status == STATUS_DECLINED ? result.reason : falsehood(&truth, &result);
  if (!fault && score_compare(&truth.jobs->problem, &result.score, &truth.best) != 0)
    fault = "a value above the optimum";
  ck_assert_msg(!fault, "seed %d, %s: %s\n%s", (int)seed, method->name, fault, model);
  return true;
}

START_TEST(searches_over_single_orders_reach_the_optimum_and_no_bound_passes_it) {
  int tried = 0;
  for (int offset = 0; offset < SEEDS_PER_TEST; offset++) {
    uint64_t seed = seed_of(_i, offset);
    tried += check_specialist(seed, random_sequence_line(seed), &INSERTION);
    tried += check_specialist(seed, random_project(seed), &JUSTIFY);
    tried += check_specialist(seed, random_blocked_shop(seed), &REROUTE);
    arena_free(&test_arena);
  }
  ck_assert_int_gt(tried, 0);
}
END_TEST

// A campaign whose models lacked a feature would pass the comparisons above. The other campaigns
// have those that it starts from.
START_TEST(the_models_reach_every_feature_and_goal) {
  Features features = HAS_SPLIT | HAS_SHARE | HAS_COUNTS | HAS_SEVERAL_LIMITS | ANY_REPLAN;
  unsigned goals = GOALS(GOAL_CHANGES);
  for (uint64_t seed = 0; seed < DEFAULT_MODELS; seed++) {
    const Jobs *jobs = jobs_if_all_fit(random_shop(seed, ORACLE_OPERATIONS));
    features |= jobs ? jobs->class.features : 0;
    goals |= jobs ? GOALS(jobs->class.goal) : 0;
  }
  ck_assert_uint_eq(features, FEATURE(FEATURE_COUNT) - 1);
  ck_assert_uint_eq(goals, GOALS(STATED_GOAL_COUNT) - 1);
}
END_TEST

Suite *shop_campaign_suite(void) {
  Suite *suite = suite_create("shop campaign");
  int tests = from_environment("CAMPAIGN_MODELS", DEFAULT_MODELS) / SEEDS_PER_TEST;
  tcase_add_loop_test(add_case(suite, "starts"), everything_agrees_with_trying_every_start, 0,
                      tests);
  tcase_add_loop_test(add_case(suite, "larger"), everything_agrees_with_the_search_on_larger_shops,
                      0, (tests + 3) / 4);
  tcase_add_loop_test(add_case(suite, "tariffs"), everything_agrees_on_whole_tariffs, 0,
                      (tests + 7) / 8);
  tcase_add_loop_test(add_case(suite, "singles"),
                      searches_over_single_orders_reach_the_optimum_and_no_bound_passes_it, 0,
                      (tests + 3) / 4);
  tcase_add_test(add_case(suite, "features"), the_models_reach_every_feature_and_goal);
  return suite;
}
