// What holds of every formulation besides its optimum: it has our schedules among its solutions,
// and in a plain one `done` is the completion in every solution.
#include "backends/mip/exchange.h"
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/decoding.h"
#include "backends/mip/formulations/supply.h"
#include "core/journey.h"
#include "tests/random_model.h"
#include "tests/random_shop.h"
#include "tests/support.h"

enum { LINES = 60, MODELS_EACH = 12, MOST_SEEDS = 3000, MOST_NONZEROS = 20000 };

#define SEARCH_SECONDS 0.05

static const char *random_line(Random *random, const char *form) {
  int stages = random_between(random, 2, 4);
  const char *machines = "";
  const char *flow = "flow m0";
  const char *rows = "orders { t0";
  for (int m = 0; m < stages; m++)
    machines =
        arena_printf(&test_arena, "%smachine m%d { capacity orders %d; duration max(t%d) }\n",
                     machines, m, random_between(random, 1, 4), m);
  for (int m = 1; m < stages; m++) {
    flow = arena_printf(&test_arena, "%s -> m%d", flow, m);
    rows = arena_printf(&test_arena, "%s t%d", rows, m);
  }
  for (int cell = 0, cells = stages * random_between(random, 3, 10); cell < cells; cell++)
    rows = arena_printf(&test_arena, "%s%s%d", rows, cell % stages == 0 ? "\n" : " ",
                        random_between(random, 1, 9));
  return arena_printf(&test_arena, "%s%s%s\n%s }\nminimize makespan", machines, flow, form, rows);
}

static void open_with_schedule(Solve *solve, const Jobs *jobs, const char *method) {
  Settings settings = {.method = method, .deadline = INFINITY, .threads = 1, .effort = MILLION};
  Result result = solve_jobs(&test_arena, jobs, &settings);
  solve_open(solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY});
  solve->run.method = "test";
  Schedule of_jobs = has_schedule(&result) ? jobs_deal(jobs, &result.schedule) : (Schedule){0};
  if (of_jobs.batches.count > 0)
    run_offer(&solve->run, &of_jobs);
  schedule_free(&result.schedule);
}

static void check_start(Encoding *e, const Formulation *formulation, Solve *solve) {
  plan_start(e, &solve->run);
  ck_assert_msg(encoding_build(e, formulation), "%s", encoding_fault(e));
  const double *values = complete_start(e, &solve->run);
  ck_assert_msg(values, "%s has no start for\n%s", formulation->file,
                e->problem->source->text.start);
  ck_assert_double_le(linear_value(&e->linear, values),
                      value_as_double(e->problem->objectives, run_upper(&solve->run)) + 1e-5);
}

// Those of a line leave out the positions that no schedule within the horizon can use.
START_TEST(a_schedule_fits_the_positions_that_its_makespan_leaves) {
  const Formulation *formulations[] = {&REGROUPED, &COMPACT, &POSITIONS};
  Random random = {.state = (uint64_t)_i + 1};
  for (int model = 0; model < LINES; model++) {
    const Jobs *jobs = jobs_from(random_line(&random, _i == 0 ? "" : ", permutation"));
    Solve solve;
    open_with_schedule(&solve, jobs, model % 2 ? "dispatch" : "anneal");
    Encoding e = encoding_of(&test_arena, &solve.run);
    check_start(&e, formulations[_i], &solve);
    solve_close(&solve);
    arena_free(&test_arena);
  }
}
END_TEST

// The next small model that the formulation takes; NULL once the seeds are used up.
static const Jobs *next_model(const Formulation *formulation, uint64_t *seed) {
  bool takes_shops = formulation == &DISJUNCTIVE || formulation == &TIMED;
  while (++*seed < MOST_SEEDS) {
    arena_free(&test_arena);
    const Jobs *jobs = takes_shops && *seed % 3 > 0
                           ? jobs_if_all_fit(random_shop(*seed, 6))
                           : jobs_from(random_model(*seed, (Variation){0}));
    if (jobs && !scope_excludes(&formulation->scope, &jobs->problem, &jobs->class) &&
        formulation->nonzeros(&jobs->problem, &jobs->class) <= MOST_NONZEROS)
      return jobs;
  }
  return NULL;
}

START_TEST(a_plain_formulation_starts_from_our_schedule) {
  const Formulation *formulation = FORMULATIONS[_i];
  uint64_t seed = 0;
  int checked = 0;
  for (const Jobs *jobs; checked < MODELS_EACH && (jobs = next_model(formulation, &seed));) {
    if (formulation == &TEXTBOOK_FREE && jobs->problem.flow != FLOW_FREE)
      continue;
    Solve solve;
    open_with_schedule(&solve, jobs, NULL);
    Encoding e = encoding_of(&test_arena, &solve.run);
    e.is_plain = true;
    if (run_upper(&solve.run) < WIDE_INFINITY) {
      check_start(&e, formulation, &solve);
      checked++;
    }
    solve_close(&solve);
  }
  ck_assert_int_gt(checked, 0);
}
END_TEST

static int64_t completion_in(const Problem *problem, const Schedule *schedule, int order) {
  int64_t completion = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      if (item->order == order && is_last_step(problem, *item))
        completion = max64(completion, batch->end + completion_lag(problem, batch->machine,
                                                                   item_row(problem, batch, *item),
                                                                   batch->end - batch->start));
  }
  return completion;
}

// Random costs pull each `done` up or down. Returns false if no solution is found in a moment.
static bool check_done(Encoding *e, Run *run) {
  int done = mp_find(&e->model, "done");
  Linear *linear = &e->linear;
  for (int i = 0; i < linear->variables.count; i++)
    linear->variables.items[i].cost =
        mp_statement_of(e->instance, i) == done ? random_between(&run->random, -2, 2) : 0;
  Request request = {linear, .cutoff = INFINITY, .good_enough = -INFINITY};
  const double *values = solver_solve(find_solver(NULL), run, &test_arena, &request).values;
  if (!values)
    return false;
  Decoded decoded = decode_solution(e, values, STARTS_ROUNDED);
  ck_assert_msg(!decoded.fault, "%s", decoded.fault);
  schedule_start_early(&decoded.schedule, e->problem);
  const Names *orders = &listed_axis(e->supply, &ORDERS_AXIS)->numbers;
  for (int i = 0; i < linear->variables.count; i++) {
    if (mp_statement_of(e->instance, i) != done)
      continue;
    int order = names_find(orders, text_of(mp_subscript(e->instance, i, 0).text));
    double truth = time_as_double(e->problem, completion_in(e->problem, &decoded.schedule, order));
    ck_assert_msg(fabs(values[i] - truth) < 0.7 * time_as_double(e->problem, 1),
                  "%s: done is %g, not %g\n%s", e->formulation->file, values[i], truth,
                  e->problem->source->text.start);
  }
  schedule_free(&decoded.schedule);
  return true;
}

START_TEST(done_is_the_completion_in_every_solution) {
  const Formulation *with_times[] = {&PERIODS,    &SPLIT_PERIODS, &DUE_LEADER,    &COMPACT,
                                     &POSITIONS,  &REGROUPED,     &TIMED,         &SLOTS,
                                     &FLOW_SLOTS, &DISJUNCTIVE,   &TEXTBOOK_FREE, &TEXTBOOK_KEPT};
  uint64_t seed = 0;
  int checked = 0;
  for (const Jobs *jobs; checked < MODELS_EACH && (jobs = next_model(with_times[_i], &seed));) {
    Solve solve;
    solve_open(
        &solve, &jobs->problem, &jobs->class,
        &(Settings){.deadline = seconds_now() + SEARCH_SECONDS, .seed = seed, .plain = true});
    Encoding e = encoding_of(&test_arena, &solve.run);
    ck_assert_msg(encoding_build(&e, with_times[_i]), "%s", encoding_fault(&e));
    ck_assert_int_ge(mp_find(&e.model, "done"), 0);
    checked += check_done(&e, &solve.run);
    solve_close(&solve);
  }
  ck_assert_int_gt(checked, 0);
}
END_TEST

Suite *formulation_suite(void) {
  enum { WITH_TIMES = 12 };
  Suite *suite = suite_create("formulations");
  tcase_add_loop_test(add_case(suite, "positions"),
                      a_schedule_fits_the_positions_that_its_makespan_leaves, 0, 3);
  tcase_add_loop_test(add_case(suite, "starts"), a_plain_formulation_starts_from_our_schedule, 0,
                      FORMULATION_COUNT);
  tcase_add_loop_test(add_case(suite, "done"), done_is_the_completion_in_every_solution, 0,
                      WITH_TIMES);
  return suite;
}
