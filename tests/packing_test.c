// One oven's makespan and lateness, on models large enough for batches to waste room and take
// shorter orders.
#include "backends/special/oven/waste.h"
#include "tests/support.h"

enum { ORDERS = 12, MODELS_PER_TEST = 50, TESTS = 4 };

typedef struct {
  int capacity;
  int size[ORDERS];
  int time[ORDERS];
  int due[ORDERS];
} Oven;

static Oven random_oven(uint64_t seed) {
  Random random = {seed};
  Oven oven = {.capacity = random_between(&random, 6, 30)};
  int smallest = random_between(&random, 0, oven.capacity / 3);
  int largest = random_between(&random, smallest + 2, oven.capacity);
  int longest = random_between(&random, 2, 25) * (seed % 8 == 0 ? 100000 : 1);
  int latest = longest * random_between(&random, 1, 5);
  for (int order = 0; order < ORDERS; order++) {
    oven.size[order] = random_between(&random, smallest, largest);
    oven.time[order] = random_between(&random, 1, longest);
    oven.due[order] = random_between(&random, 0, latest);
  }
  return oven;
}

static const char *model_of(const Oven *oven, const char *goal) {
  const char *rows = "";
  for (int order = 0; order < ORDERS; order++)
    rows = arena_printf(&test_arena, "%s; o%d %d %d %d", rows, order, oven->size[order],
                        oven->time[order], oven->due[order]);
  return arena_printf(&test_arena,
                      "machine oven { capacity size %d; duration max(time) }\n"
                      "orders { name size time due%s }\nminimize %s\n",
                      oven->capacity, rows, goal);
}

// Tries every first batch of every set of orders. Without due dates, this is the makespan.
static int least_lateness(const Oven *oven, bool has_dues) {
  int load[1 << ORDERS] = {0};
  int length[1 << ORDERS] = {0};
  int due[1 << ORDERS] = {INT32_MAX};
  int least[1 << ORDERS] = {INT32_MIN};
  for (unsigned set = 1; set < 1U << ORDERS; set++) {
    int first = __builtin_ctz(set);
    unsigned others = set & (set - 1);
    load[set] = load[others] + oven->size[first];
    length[set] = max_int(length[others], oven->time[first]);
    due[set] = min_int(due[others], has_dues ? oven->due[first] : 0);
    least[set] = INT32_MAX;
    for (unsigned batch = set; batch > 0; batch = (batch - 1) & set)
      if (load[batch] <= oven->capacity)
        least[set] = min_int(least[set], length[batch] + max_int(-due[batch], least[set ^ batch]));
  }
  return least[(1 << ORDERS) - 1];
}

// Fails the test if the method says anything false, and returns whether it proves the optimum.
static bool proves(const char *method, const char *model, int optimum, double seconds) {
  const Jobs *jobs = jobs_from(model);
  Wide least = (Wide)optimum * MILLION * MILLION / jobs->problem.objectives[0].grain;
  Result result = solved(jobs, (Settings){.method = method, .unaided = true, .deadline = seconds});
  ck_assert_msg(result.status != STATUS_FAILED, "%s: %s\n%s", method, result.reason, model);
  if (result.status == STATUS_DECLINED)
    return false;
  ck_assert_msg(result.bounds[0].value <= least, "a false bound from %s\n%s", method, model);
  return result.status == STATUS_OPTIMAL;
}

START_TEST(makespans_agree_with_every_partition) {
  int proved = 0;
  for (int seed = _i * MODELS_PER_TEST; seed < (_i + 1) * MODELS_PER_TEST; seed++) {
    Oven oven = random_oven((uint64_t)seed);
    int least = least_lateness(&oven, false);
    proved += proves("beam", model_of(&oven, "makespan"), least, 600);
    proved += proves("patterns", model_of(&oven, "makespan"), least, 600);
  }
  ck_assert_int_ge(proved, 2 * MODELS_PER_TEST * 4 / 5);
}
END_TEST

START_TEST(latenesses_agree_with_every_sequence_of_batches) {
  int proved = 0;
  for (int seed = _i * MODELS_PER_TEST; seed < (_i + 1) * MODELS_PER_TEST; seed++) {
    Oven oven = random_oven((uint64_t)seed);
    int least = least_lateness(&oven, true);
    proved += proves("due-patterns", model_of(&oven, "max_lateness"), least, 600);
    proved += proves("due-patterns", model_of(&oven, "max_tardiness"), max_int(0, least), 600);
  }
  ck_assert_int_ge(proved, 2 * MODELS_PER_TEST * 4 / 5);
}
END_TEST

// The load of 20 would fill two batches, but the one for A and B has no room for C or D.
START_TEST(room_too_small_for_any_shorter_order_is_lost) {
  const Jobs *jobs = jobs_from("machine oven { capacity size 10; duration max(time) }\n"
                               "orders { name size time; A 4 9; B 5 9; C 5 1; D 6 1 }\n"
                               "minimize makespan\n");
  Packing packing = packing_of(&test_arena, &jobs->problem, &jobs->class);
  Catalogue catalogue = catalogue_of(&test_arena, &packing, false);
  Waste waste = waste_of(&test_arena, &catalogue);
  ck_assert_int_eq(least_from(&waste, 0, 0), 9 + 1 + 1);
}
END_TEST

Suite *packing_suite(void) {
  Suite *suite = suite_create("packing");
  TCase *tests = add_case(suite, "oven");
  tcase_add_loop_test(tests, makespans_agree_with_every_partition, 0, TESTS);
  tcase_add_loop_test(tests, latenesses_agree_with_every_sequence_of_batches, 0, TESTS);
  tcase_add_test(tests, room_too_small_for_any_shorter_order_is_lost);
  return suite;
}
