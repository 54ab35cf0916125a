// The rules at sizes that exhaustive search cannot reach, against slow and simple versions.
#include "backends/bounds/preemptive.h"
#include "backends/bounds/root.h"
#include "backends/special/line/shelf.h"
#include "tests/support.h"

enum { ORDERS = 3000, MOST_LIMITS = 3, MOST_JOBS = 40 };

START_TEST(the_shelf_finds_the_same_batch_as_a_scan) {
  Random random = {(uint64_t)_i};
  Limits limits = {0};
  for (int d = 0; d <= _i % MOST_LIMITS; d++) {
    int limit = _i < MOST_LIMITS ? 20 : 1000000;
    int64_t *size = NEW(&test_arena, int64_t, ORDERS);
    for (int order = 0; order < ORDERS; order++)
      size[order] = random_between(&random, 0, limit * 3 / 4);
    PUSH(&test_arena, limits, (Limit){.size = size, .limit = limit});
  }
  Shelf shelf = shelf_create(&test_arena, limits, ORDERS);
  int64_t *load = NEW(&test_arena, int64_t, ORDERS * MOST_LIMITS);
  for (int order = 0; order < ORDERS; order++) {
    int batch = 0;
    for (int d = 0; d < limits.count;) {
      bool fits =
          load[batch * MOST_LIMITS + d] + limits.items[d].size[order] <= limits.items[d].limit;
      batch += !fits;
      d = fits ? d + 1 : 0;
    }
    for (int d = 0; d < limits.count; d++)
      load[batch * MOST_LIMITS + d] += limits.items[d].size[order];
    ck_assert_int_eq(shelf_place(&shelf, order, &(int64_t){1}), batch);
  }
}
END_TEST

// ends[i][k]: when the second machine is done with the first i jobs in k batches, at best.
static int64_t two_machine_optimum(int jobs, int time, int first_setup, int second_setup) {
  int64_t ends[MOST_JOBS + 1][MOST_JOBS + 1] = {{0}};
  int64_t best = NEVER;
  for (int i = 1; i <= jobs; i++) {
    ends[i][0] = NEVER;
    for (int k = 1; k <= i; k++) {
      ends[i][k] = NEVER;
      for (int before = k - 1; before < i; before++)
        ends[i][k] = min64(ends[i][k], max64(ends[before][k - 1], i * time + k * first_setup) +
                                           second_setup + (int64_t)(i - before) * time);
      best = i == jobs ? min64(best, ends[i][k]) : best;
    }
  }
  return best;
}

static const Jobs *serial_pair(int jobs, int time, int first_setup, int second_setup) {
  return jobs_from(arena_printf(
      &test_arena,
      "machine a { duration sum(t); setup %d }; machine b { duration sum(t); setup %d }\n"
      "flow a -> b, consistent; orders { count t; %d %d }; minimize makespan",
      first_setup, second_setup, jobs, time));
}

START_TEST(two_machine_matches_dynamic_programming) {
  Random random = {(uint64_t)_i};
  for (int trial = 0; trial < 100; trial++) {
    int jobs = random_between(&random, 1, MOST_JOBS);
    int time = random_between(&random, 1, 10);
    int first = random_below(&random, 25);
    int second = random_below(&random, 25);
    const Jobs *model = serial_pair(jobs, time, first, second);
    Result result = solved(model, (Settings){.method = TWO_MACHINE.name, .deadline = 600});
    ck_assert_str_eq(values_text(model->model, &result.score),
                     decimal(two_machine_optimum(jobs, time, first, second), 0).text);
  }
}
END_TEST

START_TEST(ben_dati_is_optimal_for_whole_setups_and_truthful_for_others) {
  Random random = {(uint64_t)_i};
  int misses = 0;
  for (int trial = 0; trial < 300; trial++) {
    int jobs = random_between(&random, 1, MOST_JOBS);
    int time = trial % 2 ? 1 : random_between(&random, 2, 10);
    int first = random_below(&random, 13);
    int second = random_below(&random, 13);
    const Jobs *model = serial_pair(jobs, time, first, second);
    Result result = solved(model, (Settings){.method = BEN_DATI.name, .deadline = 600});
    double optimum = (double)two_machine_optimum(jobs, time, first, second);
    double value = value_as_double(model->model->objectives, result.score.values[0]);
    ck_assert(has_schedule(&result));
    ck_assert_double_le(value_as_double(model->model->objectives, result.bounds[0].value), optimum);
    ck_assert_double_ge(value, optimum);
    if (first % time == 0 && second % time == 0)
      ck_assert_int_eq(result.status, STATUS_OPTIMAL);
    misses += value > optimum;
  }
  ck_assert_int_gt(misses, 0);
}
END_TEST

START_TEST(preemption_gives_the_worst_set_of_tasks) {
  enum { TASKS = 8 };
  Random random = {(uint64_t)_i};
  for (int trial = 0; trial < 300; trial++) {
    PreemptiveTask tasks[TASKS];
    int speed = random_between(&random, 1, 5);
    for (int i = 0; i < TASKS; i++) {
      tasks[i].head = random_below(&random, 20);
      tasks[i].tail = random_below(&random, 20) - 10;
      tasks[i].work = random_between(&random, 1, 12);
    }
    Wide worst = -WIDE_INFINITY;
    for (int set = 1; set < 1 << TASKS; set++) {
      PreemptiveTask joint = {NEVER, NEVER, 0};
      for (int i = 0; i < TASKS; i++)
        if (set >> i & 1)
          joint = (PreemptiveTask){min64(joint.head, tasks[i].head),
                                   min64(joint.tail, tasks[i].tail), joint.work + tasks[i].work};
      worst = max_wide(worst, joint.head + ceil_div_wide(joint.work, speed) + joint.tail);
    }
    ck_assert(preemptive_makespan(tasks, TASKS, speed) == worst);
  }
}
END_TEST

// Only the two orders that arrive together delay one another, wherever they stand among the rest.
START_TEST(the_root_bound_finds_a_clash_among_many_orders) {
  const char *text = "machine m { capacity orders 1; duration max(t) }; minimize max_lateness\n"
                     "orders { t release due";
  for (int i = 0; i < 200; i++)
    text = arena_printf(&test_arena, "%s; 3 %d %d", text, 10 * i, 10 * i + 3);
  int clash = 10 * (101 + _i);
  const Jobs *jobs = jobs_from(arena_printf(&test_arena, "%s; 3 %d %d }", text, clash, clash + 3));
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY});
  prove_root_bounds(&solve.run);
  ck_assert_double_eq(value_as_double(jobs->problem.objectives, run_lower(&solve.run)), 3);
  solve_close(&solve);
}
END_TEST

// The orders are sorted, and times[i] is the i-th's.
static int64_t best_cut_total(const int *times, int count, int setup, bool is_serial) {
  int64_t from[MOST_JOBS + 1] = {0};
  for (int first = count - 1; first >= 0; first--) {
    from[first] = NEVER;
    for (int last = first, run = 0; last < count; last++) {
      run = is_serial ? run + times[last] : times[last];
      from[first] = min64(from[first], (int64_t)(setup + run) * (count - first) + from[last + 1]);
    }
  }
  return from[0];
}

START_TEST(consecutive_matches_the_quadratic_recursion) {
  Random random = {(uint64_t)_i};
  for (int trial = 0; trial < 100; trial++) {
    int times[MOST_JOBS];
    int setup = 1 + random_below(&random, 1 << random_below(&random, 9));
    const char *text = arena_printf(
        &test_arena,
        "machine m { duration %s(t); setup %d }; minimize total_completion; orders { t",
        trial % 2 ? "sum" : "max", setup);
    for (int i = 0, time = 0; i < MOST_JOBS; i++) {
      time += random_below(&random, 3) * random_below(&random, 9);
      times[i] = time;
      text = arena_printf(&test_arena, "%s; %d", text, time);
    }
    const Jobs *model = jobs_from(arena_printf(&test_arena, "%s }", text));
    Result result = solved(model, (Settings){.method = CONSECUTIVE.name, .deadline = 600});
    ck_assert_str_eq(values_text(model->model, &result.score),
                     decimal(best_cut_total(times, MOST_JOBS, setup, trial % 2), 0).text);
  }
}
END_TEST

#define VAN(capacity, rows)                                                                       \
  "machine v { capacity s " capacity ", w " capacity "; duration max(t) }; orders { s w t; " rows \
  " }; minimize makespan"

static const struct {
  const char *method;
  const char *model;
  const char *value;
} HEURISTICS[] = {
    {"fes", VAN("3", "1 1 3; 1 1 3; 2 2 2; 2 2 2"), "7"},
    {"pfes", VAN("6", "1 1 6; 2 2 5; 4 4 4; 2 2 2; 3 3 1"), "11"},
    {"pfes", VAN("13", "7 7 8; 5 5 7; 3 3 6; 3 3 4; 8 8 2; 10 10 1"), "17"},
    {"spt-first-fit",
     "machine m { capacity orders 4; duration max(t) }; orders { t; 2; 4; 6; 6; 8; 2; 4; 10; 4; 2 "
     "}; minimize total_completion",
     "96"},
    {"dispatch",
     "machine m { capacity s 10; duration 1; units 2 }; orders { count s; 300000 5; 300001 3 }; "
     "minimize batches",
     "250001"},
};

START_TEST(heuristics_give_their_known_values) {
  const Jobs *jobs = jobs_from(HEURISTICS[_i].model);
  Result result = solved(jobs, (Settings){.method = HEURISTICS[_i].method, .deadline = 600});
  ck_assert_str_eq(values_text(jobs->model, &result.score), HEURISTICS[_i].value);
}
END_TEST

START_TEST(the_tariff_costs_what_its_prices_do) {
  enum { LINES = 30, END = 200, CYCLE = 24 };
  Random random = {(uint64_t)_i};
  const char *lines = "";
  for (int i = 0; i < LINES; i++) {
    int from = random_below(&random, END);
    int to = from + random_between(&random, 1, CYCLE - 1);
    int rate = random_below(&random, 9);
    lines = arena_printf(&test_arena, "%s\ncost %d per time from %d to %d%s", lines, rate, from, to,
                         i < _i ? " every 24" : "");
  }
  const Jobs *jobs = jobs_from(arena_printf(
      &test_arena, "machine m { duration 1%s }; orders { name; A }; minimize cost", lines));
  const Machine *machine = jobs->problem.machines;
  for (int from = 0; from < END + CYCLE; from++) {
    Wide total = 0;
    for (int to = from + 1; to < END + 2 * CYCLE; to++) {
      Wide rate = 0;
      for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
        rate += (Wide)price->rate * time_covered(&price->hours, to - 1, to);
      total += rate;
      ck_assert(rate <= tariff_ceiling(&machine->tariff));
      ck_assert(total == tariff_cost(&machine->tariff, from, to));
    }
  }
}
END_TEST

Suite *rules_suite(void) {
  Suite *suite = suite_create("rules");
  TCase *tests = add_case(suite, "rules");
  tcase_add_loop_test(tests, the_shelf_finds_the_same_batch_as_a_scan, 0, 2 * MOST_LIMITS);
  tcase_add_loop_test(tests, two_machine_matches_dynamic_programming, 0, 10);
  tcase_add_loop_test(tests, ben_dati_is_optimal_for_whole_setups_and_truthful_for_others, 0, 5);
  tcase_add_loop_test(tests, preemption_gives_the_worst_set_of_tasks, 0, 3);
  tcase_add_loop_test(tests, the_root_bound_finds_a_clash_among_many_orders, 0, 5);
  tcase_add_loop_test(tests, consecutive_matches_the_quadratic_recursion, 0, 3);
  tcase_add_loop_test(tests, heuristics_give_their_known_values, 0, COUNT_OF(HEURISTICS));
  tcase_add_loop_test(tests, the_tariff_costs_what_its_prices_do, 0, 3);
  return suite;
}
