// Starts within a machine's hours.
#include "core/machine.h"
#include "tests/support.h"

// A longest wait holds a batch back from a next step that never starts, to just before NEVER.
START_TEST(no_window_is_sought_around_never) {
  const Problem *problem = compiled("machine m { duration 7; open 0 to 8 every 10 }\n"
                                    "orders { name; A }; minimize makespan",
                                    NULL);
  ck_assert_int_eq(start_within_hours(problem->machines, 0, 0, 2, 7), 10);
  for (int64_t ready = NEVER - 30; ready <= NEVER; ready++)
    ck_assert_int_eq(start_within_hours(problem->machines, 0, 0, ready, 7), NEVER);
}
END_TEST

Suite *hours_suite(void) {
  Suite *suite = suite_create("hours");
  tcase_add_test(add_case(suite, "starts"), no_window_is_sought_around_never);
  return suite;
}
