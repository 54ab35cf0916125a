// The formulations of a line leave out positions that no schedule within the horizon can use. Any
// schedule must then fit the formulation that is cut to its own makespan.
#include "backends/mip/solvers/solver.h"
#include "tests/support.h"

enum { MODELS = 60 };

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

static void check_fit(const Jobs *jobs, const Formulation *formulation, const char *method) {
  Settings settings = {.method = method, .deadline = INFINITY, .threads = 1, .effort = MILLION};
  Result result = solve_jobs(&test_arena, jobs, &settings);
  ck_assert(has_schedule(&result));
  Encoding e = {.arena = &test_arena,
                .problem = &jobs->problem,
                .class = &jobs->class,
                .known = result.score};
  encoding_build(&e, formulation);
  double *fixed = NEW(&test_arena, double, e.linear.variables.count);
  for (int i = 0; i < e.linear.variables.count; i++)
    fixed[i] = NAN;
  ck_assert_msg(formulation->encode(&e, &result.schedule, fixed), "%s",
                jobs->model->source->text.start);
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY});
  Request request = {
      .linear = &e.linear, .fixed = fixed, .cutoff = INFINITY, .good_enough = -INFINITY};
  const double *values = solver_solve(find_solver(NULL), &solve.run, &test_arena, &request).values;
  ck_assert_ptr_nonnull(values);
  ck_assert_double_le(linear_value(&e.linear, values),
                      value_as_double(jobs->problem.objectives, result.score.values[0]) + 1e-6);
  solve_close(&solve);
  schedule_free(&result.schedule);
}

START_TEST(a_schedule_fits_the_positions_that_its_makespan_leaves) {
  const Formulation *formulations[] = {&WAVES, &COMPACT, &POSITIONS};
  Random random = {.state = (uint64_t)_i + 1};
  for (int model = 0; model < MODELS; model++) {
    const Jobs *jobs = jobs_from(random_line(&random, _i == 0 ? "" : ", permutation"));
    check_fit(jobs, formulations[_i], model % 2 ? "dispatch" : "anneal");
    arena_free(&test_arena);
  }
}
END_TEST

Suite *line_suite(void) {
  Suite *suite = suite_create("lines");
  tcase_add_loop_test(add_case(suite, "positions"),
                      a_schedule_fits_the_positions_that_its_makespan_leaves, 0, 3);
  return suite;
}
