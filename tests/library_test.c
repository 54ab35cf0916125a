// The public library: sessions side by side, and memory that runs out.
#include "include/batchwright.h"
#include "tests/support.h"

#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>

static const char *const MODELS[] = {
    "machine m { capacity kg 10; duration max(t) }; minimize makespan\n"
    "orders { name kg t; A 7 8; B 5 7; C 3 6; D 3 4; E 8 2 }",
    "machine a { capacity kg 9; duration 2 }; machine b { units 2; duration sum(t) }; flow a -> b\n"
    "orders from \"book.csv\"; wait a -> b at most 1; minimize total_tardiness"};
static const double OPTIMA[] = {17, 1};

// The tests are linked with --wrap, so that the library's allocations come here.
// NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming)
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

static _Thread_local long allocations_to_failure; // 0 for never

static bool fails_now(void) {
  return allocations_to_failure > 0 && --allocations_to_failure == 0;
}

void *__wrap_calloc(size_t count, size_t size) {
  return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
  return fails_now() ? NULL : __real_realloc(memory, size);
}
// NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming)

static const char *load(void *context, const char *path, const char **bytes, size_t *length) {
  (void)context;
  *bytes = "name,kg,t,due\nA,5,1,3\nB,5,2,5\nC,4,1,3\n";
  *length = strlen(*bytes);
  return strcmp(path, "book.csv") == 0 ? NULL : "there is no such file";
}

static int count_bytes(void *count, const char *bytes, size_t length) {
  (void)bytes;
  *(size_t *)count += length;
  return 0;
}

typedef struct {
  int model;
  const char *method;
  bw_code code;
  double value;
} Job;

static void *work(void *context) {
  Job *job = context;
  const char *text = MODELS[job->model];
  size_t written = 0;
  bw_session *session = bw_open();
  job->code = BW_NO_MEMORY;
  if (!session)
    return NULL;
  bw_set_loader(session, load, NULL);
  bw_set(session, "threads", "1");
  bw_set(session, "method", job->method);
  job->code = bw_compile(session, "m.bsm", text, strlen(text));
  job->code = job->code == BW_OK ? bw_solve(session) : job->code;
  job->code = job->code == BW_OK ? bw_write(session, "html", count_bytes, &written) : job->code;
  job->code = job->code == BW_OK ? bw_report(session, "emit", NULL, "gmpl", count_bytes, &written)
                                 : job->code;
  bw_objective objective;
  if (bw_objective_at(session, 0, &objective))
    job->value = objective.value;
  bw_close(session);
  return NULL;
}

START_TEST(two_sessions_solve_at_once) {
  Job jobs[] = {{0, _i ? "mip" : "auto", BW_OK, 0}, {1, _i ? "mip" : "auto", BW_OK, 0}};
  pthread_t threads[COUNT_OF(jobs)];
  for (int i = 0; i < COUNT_OF(jobs); i++)
    ck_assert_int_eq(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
  for (int i = 0; i < COUNT_OF(jobs); i++) {
    pthread_join(threads[i], NULL);
    ck_assert_int_eq(jobs[i].code, BW_OK);
    ck_assert_double_eq(jobs[i].value, OPTIMA[i]);
  }
}
END_TEST

// Under ASan a leak fails the test too. Arenas then allocate piece by piece, thousands of times, so
// only a sample of those can fail.
static long next_to_fail(long failing) {
#ifdef SANITIZED
  return failing + 1 + failing / 12;
#else
  return failing + 1;
#endif
}

START_TEST(each_allocation_may_fail) {
  int refusals = 0;
  for (long failing = 1; allocations_to_failure == 0; failing = next_to_fail(failing)) {
    Job job = {_i, "auto", BW_OK, 0};
    allocations_to_failure = failing;
    work(&job);
    refusals += job.code == BW_NO_MEMORY;
    ck_assert_msg(job.code == BW_NO_MEMORY || (job.code == BW_OK && job.value == OPTIMA[_i]),
                  "allocation %ld gives code %d", failing, job.code);
  }
  allocations_to_failure = 0;
  ck_assert_int_gt(refusals, 10);
}
END_TEST

START_TEST(diagnostics_are_data) {
  static const char text[] = "machine oven {\n  capacty size 5\n}";
  bw_session *session = bw_open();
  ck_assert_int_eq(bw_compile(session, "m.bsm", text, strlen(text)), BW_BAD_INPUT);
  bw_diagnostic found;
  ck_assert(bw_diagnostic_at(session, 0, &found));
  ck_assert(found.is_error && found.line == 2 && found.column == 3 && found.length == 7);
  ck_assert_int_eq(bw_set(session, "time-limt", "1"), BW_WRONG_CALL);
  bw_close(session);
}
END_TEST

static void cancel_at_first_plan(void *session, const bw_progress *progress) {
  if (progress->value)
    bw_cancel(session);
}

START_TEST(a_cancelled_solve_keeps_its_plan) {
  bw_session *session = bw_open();
  bw_set(session, "time-limit", "100000");
  bw_set_watcher(session, cancel_at_first_plan, session);
  ck_assert_int_eq(bw_compile(session, "examples/heat-treatment/shop.bsm", NULL, 0), BW_OK);
  ck_assert_int_eq(bw_solve(session), BW_OK);
  ck_assert_str_eq(bw_status(session), "feasible");
  bw_close(session);
}
END_TEST

typedef struct {
  bw_session *session;
  char *plan;
} Interim;

static void keep_first_plan(void *context, const bw_progress *progress) {
  Interim *interim = context;
  if (!progress->plan || interim->plan)
    return;
  interim->plan = strdup(progress->plan);
  bw_cancel(interim->session);
}

// The caller frees it. `earlier` may be NULL.
static char *first_interim_plan(const char *earlier) {
  Interim interim = {.session = bw_open()};
  bw_set(interim.session, "time-limit", "100000");
  bw_set(interim.session, "interim", "json");
  bw_set_watcher(interim.session, keep_first_plan, &interim);
  ck_assert_int_eq(bw_compile(interim.session, "examples/heat-treatment/shop.bsm", NULL, 0), BW_OK);
  if (earlier)
    ck_assert_int_eq(bw_read_plan(interim.session, "plan.json", earlier, strlen(earlier)), BW_OK);
  ck_assert_int_eq(bw_solve(interim.session), BW_OK);
  bw_close(interim.session);
  return interim.plan;
}

START_TEST(an_interim_replan_lists_its_changes) {
  char *first = first_interim_plan(NULL);
  char *second = first_interim_plan(first);
  ck_assert_ptr_null(strstr(first, "\"moved\""));
  ck_assert_ptr_nonnull(strstr(second, "\"moved\""));
  free(first);
  free(second);
}
END_TEST

// Where the allocator keeps no such count, it is 0.
static size_t bytes_in_use(void) {
#ifdef __GLIBC__
  struct mallinfo2 use = mallinfo2();
  return use.uordblks + use.hblkhd;
#else
  return 0;
#endif
}

static void use_session(bw_session *session, int rounds) {
  size_t written = 0;
  for (int i = 0; i < rounds; i++) {
    const char *text = MODELS[i % COUNT_OF(MODELS)];
    ck_assert_int_eq(bw_set(session, "threads", "1"), BW_OK);
    ck_assert_int_eq(bw_compile(session, "m.bsm", "machine {", strlen("machine {")), BW_BAD_INPUT);
    ck_assert_int_eq(bw_compile(session, "m.bsm", text, strlen(text)), BW_OK);
    ck_assert_int_eq(bw_solve(session), BW_OK);
    ck_assert_int_eq(bw_write(session, "html", count_bytes, &written), BW_OK);
    ck_assert_int_eq(bw_report(session, "emit", NULL, "lp", count_bytes, &written), BW_OK);
  }
}

START_TEST(a_session_does_not_grow_with_use) {
  enum { SLACK_BYTES = 100000 };
  bw_session *session = bw_open();
  bw_set_loader(session, load, NULL);
  use_session(session, 4);
  size_t before = bytes_in_use();
  use_session(session, 100);
  ck_assert_uint_le(bytes_in_use(), before + SLACK_BYTES);
  bw_close(session);
}
END_TEST

Suite *library_suite(void) {
  Suite *suite = suite_create("library");
  TCase *tests = add_case(suite, "library");
  tcase_add_loop_test(tests, two_sessions_solve_at_once, 0, 2);
  tcase_add_loop_test(tests, each_allocation_may_fail, 0, COUNT_OF(MODELS));
  tcase_add_test(tests, diagnostics_are_data);
  tcase_add_test(tests, a_session_does_not_grow_with_use);
  tcase_add_test(tests, a_cancelled_solve_keeps_its_plan);
  tcase_add_test(tests, an_interim_replan_lists_its_changes);
  return suite;
}
