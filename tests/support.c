#include "tests/support.h"

#include <stdlib.h>

Arena test_arena;

static void free_test_arena(void) {
  arena_free(&test_arena);
}

TCase *add_case(Suite *suite, const char *name) {
  TCase *tests = tcase_create(name);
  tcase_add_checked_fixture(tests, NULL, free_test_arena);
  // Only against a hang: no test is timed.
  tcase_set_timeout(tests, 1800);
  suite_add_tcase(suite, tests);
  return tests;
}

const Source *source_of(const char *text) {
  Source *source = NEW(&test_arena, Source, 1);
  ck_assert_ptr_null(source_decode(&test_arena, "test.bsm", text_of(text), source));
  return source;
}

const Problem *compiled(const char *text, const CompileOptions *options) {
  Diagnostics diagnostics = {.arena = &test_arena};
  Problem *problem = NEW(&test_arena, Problem, 1);
  if (!compile_model(source_of(text), options ? options : &(CompileOptions){0}, &diagnostics,
                     problem))
    ck_abort_msg("%s in\n%s", LAST(diagnostics.list).message, text);
  return problem;
}

ScheduleFile *plan_from(const char *text) {
  Diagnostics diagnostics = {.arena = &test_arena};
  ScheduleFile *plan = NEW(&test_arena, ScheduleFile, 1);
  ck_assert(read_schedule_file(source_of(text), &diagnostics, plan));
  return plan;
}

const Jobs *jobs_from(const char *text) {
  Jobs *jobs = NEW(&test_arena, Jobs, 1);
  *jobs = jobs_of(&test_arena, compiled(text, NULL));
  return jobs;
}

const Jobs *jobs_if_all_fit(const char *text) {
  Diagnostics diagnostics = {.arena = &test_arena};
  Problem problem;
  compile_model(source_of(text), &(CompileOptions){0}, &diagnostics, &problem);
  return diagnosed(&diagnostics, E_FITS_NOWHERE) ? NULL : jobs_from(text);
}

Result solved(const Jobs *jobs, Settings settings) {
  settings.deadline += seconds_now();
  settings.threads = max_int(settings.threads, 1);
  Result result = solve_jobs(&test_arena, jobs, &settings);
  schedule_free(&result.schedule);
  return result;
}

const char *values_text(const Problem *problem, const Score *score) {
  const char *text = "";
  for (int i = 0; i < problem->objective_count; i++)
    text = arena_printf(&test_arena, "%s%s%s", text, i > 0 ? " " : "",
                        value_text(&problem->objectives[i], score->values[i]).text);
  return text;
}

int from_environment(const char *name, int absent) {
  const char *text = getenv(name);
  return text ? (int)strtol(text, NULL, 10) : absent;
}

uint64_t seed_of(int test, int offset) {
  return (uint64_t)from_environment("CAMPAIGN_FIRST", 0) + (uint64_t)test * SEEDS_PER_TEST +
         (uint64_t)offset;
}
