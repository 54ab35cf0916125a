// Special cases must not inherit the hardness of the class that they are written in.
#include "core/complexity.h"
#include "tests/support.h"

static const struct {
  const char *machine;
  const char *goal;
  const char *verdict;
} VERDICTS[] = {
    {"capacity size 5; duration 1", "total_completion", "strongly NP-hard"},
    {"capacity size 5; duration 0", "total_completion", "solvable in polynomial time"},
    {"capacity size 5; duration sum(t)", "makespan", "solvable in polynomial time"},
    {"capacity size 5; duration sum(t)", "batches", "strongly NP-hard"},
    {"capacity size 5; duration sum(t); setup 1", "makespan", "strongly NP-hard"},
    {"duration sum(t)", "total_completion weighted by size", "solvable in polynomial time"},
    {"duration sum(t); setup 1", "total_completion weighted by size", "strongly NP-hard"},
    {"duration sum(same); setup 1", "total_completion weighted by size",
     "solvable in polynomial time"},
    {"capacity orders 1; duration max(t)", "max_lateness", "solvable in polynomial time"},
    {"capacity orders 1; duration max(t)", "total_tardiness",
     "NP-hard, with a pseudo-polynomial algorithm"},
    {"capacity orders 2; duration max(t)", "max_lateness", "strongly NP-hard"},
    {"capacity orders 2; duration max(t)", "makespan", "solvable in polynomial time"},
    {"capacity orders 2; duration 2", "total_tardiness weighted by size",
     "solvable in polynomial time"},
    {"duration max(t); closed 9 to 11", "total_completion", "not known to us"},
};

START_TEST(each_class_gets_its_verdict) {
  const Jobs *jobs = jobs_from(arena_printf(&test_arena,
                                            "machine m { %s }; orders { size t same due release; 2 "
                                            "1 1 2 7; 3 2 1 3 7; 4 3 1 1 7 }; minimize %s",
                                            VERDICTS[_i].machine, VERDICTS[_i].goal));
  ck_assert_str_eq(complexity_of(&jobs->problem, &jobs->class).verdict, VERDICTS[_i].verdict);
}
END_TEST

Suite *complexity_suite(void) {
  Suite *suite = suite_create("complexity");
  tcase_add_loop_test(add_case(suite, "verdicts"), each_class_gets_its_verdict, 0,
                      COUNT_OF(VERDICTS));
  return suite;
}
