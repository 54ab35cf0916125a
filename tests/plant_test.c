// The searches for large plants, in turns bounded by steps so that they come out the same every
// time.
#include "tests/support.h"

#include <math.h>

enum { ORDERS = 300 };

// Two busy stages with nights off, where every tenth order has a deadline.
static const Jobs *busy_plant(const char *flow) {
  Random random = {1};
  const char *rows = "";
  for (int i = 0; i < ORDERS; i++) {
    int release = random_below(&random, 3000);
    int due = release + random_between(&random, 600, 2000);
    int kg = random_between(&random, 50, 450);
    int time = 60 * random_between(&random, 1, 3);
    rows =
        arena_printf(&test_arena, "%s\n%d %d %d %d %d %s", rows, kg, time, random_below(&random, 5),
                     release, due, i % 10 == 0 ? decimal(due + 1000, 0).text : "-");
  }
  return jobs_from(
      arena_printf(&test_arena,
                   "machine wash { capacity kg 1200; duration 30; closed 960 to 1440 every 1440 }\n"
                   "machine oven { units 2; capacity kg 1000; duration max(time); separate alloy\n"
                   "changeover alloy { * -> * 40 }; closed 960 to 1440 every 1440 }\n"
                   "flow wash -> oven%s; orders { kg time alloy release due deadline%s }; minimize "
                   "total_tardiness",
                   flow, rows));
}

START_TEST(urgency_keeps_the_deadlines_without_ruining_the_rest) {
  const Jobs *jobs = busy_plant(_i == 0 ? "" : ", consistent");
  Settings settings = {.deadline = INFINITY, .threads = 1};
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &settings);
  Run *run = &solve.run;
  run_rules(run);
  Wide by_rules = run_upper(run);
  run->steps = 10000000;
  run_method(run, &URGENCY);
  Wide by_urgency = run_upper(run);
  run->steps = 10000000;
  run_method(run, &ANNEAL);
  ck_assert_ptr_null(solve.board.failure);
  ck_assert(by_urgency < by_rules / 2);
  ck_assert(run_upper(run) < by_urgency);
  solve_close(&solve);
}
END_TEST

Suite *plant_suite(void) {
  Suite *suite = suite_create("plant");
  tcase_add_loop_test(add_case(suite, "busy"), urgency_keeps_the_deadlines_without_ruining_the_rest,
                      0, 2);
  return suite;
}
