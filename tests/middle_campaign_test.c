// Models of 12 to 60 orders, beyond exhaustive search. The methods check one another there: no
// bound may lie above any schedule, and nothing may be called infeasible that has one.
#include "backends/mip/solvers/solver.h"
#include "tests/random_model.h"
#include "tests/random_shop.h"
#include "tests/support.h"
#include "tests/tally.h"

enum { DEFAULT_MODELS = 24, FEWEST_ORDERS = 12, MOST_ORDERS = 60 };

#define BRIEF_SECONDS 0.02
#define SEARCH_SECONDS 0.15

typedef struct {
  Wide value;
  const char *finder;
  Wide bound;
  const char *prover;
} Claims;

static void hear(Claims *claims, const Jobs *jobs, Settings settings) {
  const char *name = settings.solver ? settings.solver : settings.method ? settings.method : "auto";
  Result result = solved(jobs, settings);
  ck_assert_msg(result.status != STATUS_FAILED, "%s: %s", name, result.reason);
  if (result.status == STATUS_DECLINED)
    return;
  if (has_schedule(&result) && result.score.values[0] < claims->value) {
    claims->value = result.score.values[0];
    claims->finder = name;
  }
  Wide bound = result.status == STATUS_INFEASIBLE ? WIDE_INFINITY : result.bounds[0].value;
  if (bound > claims->bound) {
    claims->bound = bound;
    claims->prover = name;
  }
}

// NULL if some order fits no machine.
static const Jobs *middle_model(uint64_t seed) {
  int size = FEWEST_ORDERS + (int)(seed * 7 % (MOST_ORDERS - FEWEST_ORDERS));
  return jobs_if_all_fit(seed % 2 ? random_shop(seed, size)
                                  : random_model(seed, (Variation){.extra_orders = size}));
}

START_TEST(no_bound_lies_above_any_schedule) {
  uint64_t seed = (uint64_t)from_environment("CAMPAIGN_FIRST", 0) + _i;
  const Jobs *jobs = middle_model(seed);
  for (uint64_t other = seed + MILLION; !jobs; other += MILLION) {
    tally_model(TALLY_MIDDLE, false);
    jobs = middle_model(other);
  }
  tally_model(TALLY_MIDDLE, true);
  Claims claims = {WIDE_INFINITY, "nobody", NO_BOUND, "nobody"};
  hear(&claims, jobs, (Settings){.deadline = SEARCH_SECONDS, .threads = 2});
  for (int i = 0; i < METHOD_COUNT; i++) {
    double seconds = METHODS[i]->role == ROLE_IMPROVER ? SEARCH_SECONDS : BRIEF_SECONDS;
    hear(&claims, jobs,
         (Settings){.method = METHODS[i]->name,
                    .unaided = METHODS[i]->role == ROLE_PROVER,
                    .deadline = seconds});
  }
  if (solver_is_installed(find_solver("highs")))
    hear(&claims, jobs,
         (Settings){.method = MIP.name,
                    .solver = "highs",
                    .unaided = true,
                    .deadline = 3 * SEARCH_SECONDS});
  // Values by share are rounded, each in its own way.
  Wide slack = jobs->model->split == SPLIT_BY_SHARE && claims.value < WIDE_INFINITY
                   ? claims.value / MILLION + 1
                   : 0;
  ck_assert_msg(claims.bound <= claims.value + slack,
                "seed %d: the bound of %s is above the schedule of %s", (int)seed, claims.prover,
                claims.finder);
}
END_TEST

Suite *middle_campaign_suite(void) {
  Suite *suite = suite_create("middle campaign");
  tcase_add_loop_test(add_case(suite, "middle"), no_bound_lies_above_any_schedule, 0,
                      from_environment("MIDDLE_MODELS", DEFAULT_MODELS));
  return suite;
}
