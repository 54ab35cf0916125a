// One oven's makespan, on models large enough for batches to waste room and take shorter orders.
#include "backends/packing/waste.h"
#include "tests/support.h"

enum { ORDERS = 12, SEEDS_PER_TEST = 50, TESTS = 6 };

typedef struct {
  int capacity;
  int size[ORDERS];
  int time[ORDERS];
} Oven;

static Oven random_oven(uint64_t seed) {
  Random random = {seed};
  Oven oven = {.capacity = random_between(&random, 6, 30)};
  int smallest = random_between(&random, 0, oven.capacity / 3);
  int largest = random_between(&random, smallest + 2, oven.capacity);
  int longest = random_between(&random, 2, 25);
  for (int order = 0; order < ORDERS; order++) {
    oven.size[order] = random_between(&random, smallest, largest);
    oven.time[order] = random_between(&random, 1, longest);
  }
  return oven;
}

static const char *model_of(const Oven *oven) {
  const char *rows = "";
  for (int order = 0; order < ORDERS; order++)
    rows = arena_printf(&test_arena, "%s; o%d %d %d", rows, order, oven->size[order],
                        oven->time[order]);
  return arena_printf(&test_arena,
                      "machine oven { capacity size %d; duration max(time) }\n"
                      "orders { name size time%s }\nminimize makespan\n",
                      oven->capacity, rows);
}

static int least_makespan(const Oven *oven) {
  int load[1 << ORDERS] = {0};
  int length[1 << ORDERS] = {0};
  int least[1 << ORDERS] = {0};
  for (unsigned set = 1; set < 1U << ORDERS; set++) {
    int first = __builtin_ctz(set);
    load[set] = load[set & (set - 1)] + oven->size[first];
    length[set] = max_int(length[set & (set - 1)], oven->time[first]);
    least[set] = INT32_MAX;
    for (unsigned batch = set; batch > 0; batch = (batch - 1) & set)
      if (load[batch] <= oven->capacity)
        least[set] = min_int(least[set], length[batch] + least[set ^ batch]);
  }
  return least[(1 << ORDERS) - 1];
}

START_TEST(beam_and_patterns_agree_with_every_partition) {
  int proved = 0;
  for (int seed = _i * SEEDS_PER_TEST; seed < (_i + 1) * SEEDS_PER_TEST; seed++) {
    Oven oven = random_oven((uint64_t)seed);
    const Jobs *jobs = jobs_from(model_of(&oven));
    Wide grain = jobs->problem.objectives[0].grain;
    Wide least = (Wide)least_makespan(&oven) * MILLION * MILLION;
    Result beam = solved(jobs, (Settings){.method = "beam", .unaided = true, .deadline = 600});
    if (beam.status == STATUS_DECLINED)
      continue;
    ck_assert_msg(beam.status == STATUS_OPTIMAL && beam.score.values[0] * grain == least,
                  "beam on\n%s", model_of(&oven));
    Result patterns =
        solved(jobs, (Settings){.method = "patterns", .unaided = true, .deadline = 0.05});
    ck_assert_msg(patterns.bounds[0].value <= least / grain, "patterns on\n%s", model_of(&oven));
    proved++;
  }
  ck_assert_int_gt(proved, SEEDS_PER_TEST / 2);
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
  TCase *tests = add_case(suite, "makespan");
  tcase_add_loop_test(tests, beam_and_patterns_agree_with_every_partition, 0, TESTS);
  tcase_add_test(tests, room_too_small_for_any_shorter_order_is_lost);
  return suite;
}
