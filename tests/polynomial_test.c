// What `explain` calls polynomial is solved exactly: checked on small models, and proved on large.
#include "core/complexity.h"
#include "tests/oracle.h"
#include "tests/support.h"

static const struct {
  const char *method;
  const char *machine;
  const char *goal;
  bool has_releases;
} CLASSES[] = {
    {"barriers", "capacity orders 2; duration 5", "max_lateness", true},
    {"barriers", "capacity orders 3; duration 11; units 2", "max_lateness", true},
    {"barriers", "capacity orders 1; duration 6; units 2", "max_tardiness", true},
    {"rounds", "capacity orders 2; duration 9", "total_tardiness weighted by w", false},
    {"rounds", "capacity orders 2; duration 20; units 2", "total_tardiness weighted by w", false},
    {"cuts", "duration max(t)", "late_orders", false},
    {"cuts", "capacity orders 3; duration 8", "total_completion", true},
    {"cuts", "duration sum(same); setup 3", "total_completion", true},
    {"on-time", "duration sum(t); setup 4", "late_orders", false},
    {"on-time", "duration sum(same); setup 4", "late_orders weighted by w", false},
    {"consecutive", "duration max(t)", "makespan", true},
};

static const Jobs *random_member(int class, Random *random, int count) {
  const char *text =
      arena_printf(&test_arena, "machine m { %s }; minimize %s; orders { t same w due %s",
                   CLASSES[class].machine, CLASSES[class].goal,
                   CLASSES[class].has_releases ? "release" : "unread");
  for (int i = 0; i < count; i++) {
    int release = i == 0 ? 0 : 1 + random_below(random, 3 * count);
    int due = (CLASSES[class].has_releases ? release : 0) + random_below(random, 3 * count);
    text = arena_printf(&test_arena, "%s; %d 3 %d %d %d", text, 1 + i + random_below(random, 9),
                        i == 0 ? 10 : 1 + random_below(random, 9), due, release);
  }
  return jobs_from(arena_printf(&test_arena, "%s }", text));
}

START_TEST(each_method_finds_the_optimum_by_itself) {
  Random random = {(uint64_t)_i};
  for (int trial = 0; trial < 60; trial++) {
    const Jobs *jobs = random_member(_i, &random, 4 + trial % 3);
    Score best;
    ck_assert(exhaustive_best(jobs->model, &best));
    Result result =
        solved(jobs, (Settings){.method = CLASSES[_i].method, .unaided = true, .deadline = 600});
    ck_assert_msg(result.status == STATUS_OPTIMAL && result.score.values[0] == best.values[0], "%s",
                  jobs->model->source->text.start);
  }
}
END_TEST

START_TEST(auto_proves_large_models) {
  Random random = {(uint64_t)_i};
  const Jobs *jobs = random_member(_i, &random, 200);
  ck_assert(is_easy(complexity_of(&jobs->problem, &jobs->class)));
  Result result = solved(jobs, (Settings){.effort = 500 * MILLION, .deadline = 600});
  ck_assert_int_eq(result.status, STATUS_OPTIMAL);
}
END_TEST

Suite *polynomial_suite(void) {
  Suite *suite = suite_create("polynomial");
  TCase *tests = add_case(suite, "classes");
  tcase_add_loop_test(tests, each_method_finds_the_optimum_by_itself, 0, COUNT_OF(CLASSES));
  tcase_add_loop_test(tests, auto_proves_large_models, 0, COUNT_OF(CLASSES));
  return suite;
}
