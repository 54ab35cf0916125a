// The reasons given for a model with no schedule.
#include "backends/solve/conflict.h"
#include "tests/support.h"

static const struct {
  const char *model;
  const char *reasons;
} CONFLICTS[] = {
    // The setup and the second capacity change nothing, and C has time.
    {"machine m { duration 3; setup 1; capacity kg 10, orders 5 }\n"
     "orders { name kg deadline; A 6 5; B 7 5; C 2 20 }; minimize makespan",
     "A must end by 5. B must end by 5. m runs each batch for 3. m holds at most 10 kg. "},
    // A and B clash only without C, which can run between them in place of a changeover.
    {"machine m { duration 1; separate f; changeover f { a -> b 50; b -> a 50 } }\n"
     "orders { name f release deadline; A a 0 3; B b 0 3; C c 0 99; D d 70 71; E e 70 71 }\n"
     "minimize makespan",
     "D is released at 70 and must end by 71. E is released at 70 and must end by 71. "
     "m runs each batch for 1. m keeps each f apart. "},
    {"machine m { duration 1; separate f; changeover f { a -> b 50; b -> a 50 } }\n"
     "orders { name f deadline; A a 9; B b 9; C a 99 }; minimize makespan",
     "A must end by 9. B must end by 9. m runs each batch for 1. m needs changeovers. "},
    // Another order could fill the load, so it is not dropped but left free to help.
    {"machine m { capacity kg 4 to 10; duration 2; separate f }; optional by fee\n"
     "orders { name kg f fee deadline; A 5 x - 4; D 6 y 1 -; M 2 z - - }; minimize cost",
     "M has to run. m runs each batch for 2. m holds at least 4 kg. m keeps each f apart. "},
    {"machine m { capacity kg 4 to 10; duration 2 }; optional by fee\n"
     "orders { name kg release fee deadline; A 9 0 - -; D 6 0 1 3; M 2 5 - - }; minimize cost",
     "D, unless its fee is paid, must end by 3. M is released at 5 and has to run. "
     "m runs each batch for 2. m holds at least 4 kg. m holds at most 10 kg. "},
};

START_TEST(only_what_matters_is_blamed) {
  Culprits culprits =
      find_conflict(&test_arena, jobs_from(CONFLICTS[_i].model), seconds_now() + 600);
  const char *reasons = "";
  for (int i = 0; i < culprits.count; i++)
    reasons = arena_printf(&test_arena, "%s%s. ", reasons, culprits.items[i].words);
  ck_assert_str_eq(reasons, CONFLICTS[_i].reasons);
}
END_TEST

Suite *conflict_suite(void) {
  Suite *suite = suite_create("conflict");
  tcase_add_loop_test(add_case(suite, "reasons"), only_what_matters_is_blamed, 0,
                      COUNT_OF(CONFLICTS));
  return suite;
}
