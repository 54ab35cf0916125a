#include "tests/support.h"
#include "tests/tally.h"

#include <stdlib.h>

int main(void) {
  SRunner *runner = srunner_create(base_suite());
  srunner_add_suite(runner, compiler_suite());
  srunner_add_suite(runner, complexity_suite());
  srunner_add_suite(runner, polynomial_suite());
  srunner_add_suite(runner, verifier_suite());
  srunner_add_suite(runner, rules_suite());
  srunner_add_suite(runner, bounds_suite());
  srunner_add_suite(runner, known_answers_suite());
  srunner_add_suite(runner, packing_suite());
  srunner_add_suite(runner, plant_suite());
  srunner_add_suite(runner, conflict_suite());
  srunner_add_suite(runner, hours_suite());
  srunner_add_suite(runner, held_back_suite());
  srunner_add_suite(runner, mathprog_suite());
  srunner_add_suite(runner, formulation_suite());
  srunner_add_suite(runner, campaign_suite());
  srunner_add_suite(runner, plan_suite());
  srunner_add_suite(runner, replan_suite());
  srunner_add_suite(runner, library_suite());
  srunner_add_suite(runner, scope_suite());
  srunner_add_suite(runner, shop_campaign_suite());
  srunner_add_suite(runner, middle_campaign_suite());
  tally_open();
  srunner_run_all(runner, CK_ENV);
  tally_print();
  int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
