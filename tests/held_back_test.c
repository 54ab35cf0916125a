// Plans whose times have been cleared, against the valid plans that they came from.
#include "check/verify.h"
#include "compiler/held_back.h"
#include "tests/random_shop.h"
#include "tests/support.h"

#include <math.h>

enum { DEFAULT_MODELS = 1000, OPERATIONS = 8 };

static Schedule retimed(const Problem *problem, const Schedule *valid) {
  Schedule plan = schedule_copy(valid);
  for (Batch *batch = plan.batches.items; batch < END_OF(plan.batches); batch++)
    batch->start = batch->end = UNTIMED;
  schedule_start_or_hold_back(&plan, problem);
  return plan;
}

// Without resources the earliest times are unique, and no later than any valid ones. Who gets a
// resource first is a choice, which may break a deadline or a longest wait.
static void check_retiming(uint64_t seed, const Problem *problem, const Schedule *valid) {
  Schedule plan = retimed(problem, valid);
  Verdict verdict = verify_schedule(&test_arena, problem, &plan);
  bool has_choices = problem->resources.count > 0;
  const char *text = problem->source->text.start;
  if (!has_choices)
    ck_assert_msg(verdict.broken == verdict.by_rule[RULE_REQUIRE], "seed %d: %s\n%s", (int)seed,
                  verdict.listed.items[0].message, text);
  for (int b = 0; !has_choices && b < plan.batches.count; b++)
    ck_assert_int_le(plan.batches.items[b].start, valid->batches.items[b].start);
  if (problem->holds.count == 0 && problem->waits.count == 0)
    ck_assert_msg(verdict.by_rule[RULE_RESOURCE] == 0, "seed %d\n%s", (int)seed, text);
  schedule_free(&plan);
}

START_TEST(cleared_times_come_back_valid_and_no_later) {
  int tried = 0;
  for (int offset = 0; offset < SEEDS_PER_TEST; offset++) {
    uint64_t seed = seed_of(_i, offset);
    const Jobs *jobs = jobs_if_all_fit(random_shop(seed, OPERATIONS));
    Settings settings = {.deadline = INFINITY, .effort = MILLION, .threads = 1};
    Result result = jobs ? solve_jobs(&test_arena, jobs, &settings) : (Result){0};
    if (jobs && has_schedule(&result) && !jobs->model->past) {
      check_retiming(seed, jobs->model, &result.schedule);
      tried++;
    }
    schedule_free(&result.schedule);
    arena_free(&test_arena);
  }
  ck_assert_int_gt(tried, 0);
}
END_TEST

Suite *held_back_suite(void) {
  Suite *suite = suite_create("held back");
  tcase_add_loop_test(add_case(suite, "cleared"), cleared_times_come_back_valid_and_no_later, 0,
                      from_environment("CAMPAIGN_MODELS", DEFAULT_MODELS) / SEEDS_PER_TEST);
  return suite;
}
