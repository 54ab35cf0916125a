// The models whose true answers are on record.
#include "grammar/sheet.h"
#include "tests/support.h"

static const char *const FOLDERS[] = {"tests/cases", "models", "tests/shop-cases",
                                      "tests/floor-cases"};

static const Source *file_at(const char *folder, Text name) {
  Diagnostics diagnostics = {.arena = &test_arena};
  const Source *source = read_source(
      &diagnostics, arena_printf(&test_arena, "%s/%s", folder, text_copy(&test_arena, name)),
      (Span){0});
  ck_assert_msg(source, "%s", LAST(diagnostics.list).message);
  return source;
}

// Solves the models whose names start with `kind`, and returns how many there are.
static int check_answers(const char *folder, const char *kind, Settings settings) {
  Diagnostics diagnostics = {.arena = &test_arena};
  static const Names no_headers;
  Sheet sheet;
  ck_assert(read_sheet(&test_arena, file_at(folder, text_of("expected.csv")),
                       &(SheetQuery){.headers = &no_headers}, &diagnostics, &sheet));
  int count = 0;
  for (int row = 1; row < sheet.table.rows.count; row++) {
    Text name = cell_text(table_cell(&sheet.table, row, 0));
    if (strncmp(name.start, kind, strlen(kind)) != 0)
      continue;
    const Jobs *jobs = jobs_from(file_at(folder, name)->text.start);
    Result result = solved(jobs, settings);
    const char *answer =
        arena_printf(&test_arena, "%s %s", status_name(result.status),
                     has_schedule(&result) ? values_text(jobs->model, &result.score) : "");
    const char *expected = arena_printf(
        &test_arena, "%s %s", text_copy(&test_arena, cell_text(table_cell(&sheet.table, row, 1))),
        text_copy(&test_arena, cell_text(table_cell(&sheet.table, row, 2))));
    ck_assert_msg(strcmp(answer, expected) == 0, "%.*s gives %s, not %s", name.length, name.start,
                  answer, expected);
    count++;
  }
  return count;
}

START_TEST(auto_proves_every_answer) {
  ck_assert_int_gt(check_answers(FOLDERS[_i], "", (Settings){.deadline = 600, .threads = 2}), 0);
}
END_TEST

START_TEST(the_default_formulation_alone_proves_the_answers) {
  static const char *const kinds[] = {"lots/", "van/", "splitmip/", "plant/0", "plant/1"};
  ck_assert_int_gt(check_answers(FOLDERS[0], kinds[_i],
                                 (Settings){.method = MIP.name, .unaided = true, .deadline = 600}),
                   0);
}
END_TEST

START_TEST(a_permutation_is_decoded_when_batches_take_no_time) {
  const Jobs *jobs =
      jobs_from("machine a { duration 0 }; machine b { duration max(p); setup 2 }\n"
                "machine c { duration max(q); capacity size 6 }; flow a -> b -> c, permutation\n"
                "orders { size p q; 0 5 0; 6 5 0; 5 0 2 }; minimize makespan");
  Result result = solved(
      jobs,
      (Settings){.method = MIP.name, .formulation = "textbook", .unaided = true, .deadline = 600});
  ck_assert_int_eq(result.status, STATUS_OPTIMAL);
  ck_assert_str_eq(values_text(jobs->model, &result.score), "9");
}
END_TEST

START_TEST(handover_ends_when_no_order_need_be_late) {
  const Jobs *jobs =
      jobs_from("machine a { duration 1 }; machine b { duration 1 }; flow a -> b, consistent\n"
                "orders { due; 9; 8 }; minimize max_tardiness");
  Result result =
      solved(jobs, (Settings){.method = HANDOVER.name, .unaided = true, .deadline = 600});
  ck_assert_int_eq(result.status, STATUS_OPTIMAL);
  ck_assert_str_eq(values_text(jobs->model, &result.score), "0");
}
END_TEST

// A load of 72 needs six rounds of the 12 that the two machines hold together.
START_TEST(the_bound_knows_what_each_machine_holds_when_orders_have_counts) {
  const Jobs *jobs =
      jobs_from("machine a { capacity s 9; duration 10 }; machine b { capacity s 3; duration 10 }\n"
                "flow a | b; orders { s count; 3 12; 2 18 }; minimize makespan");
  Result result = solved(jobs, (Settings){.method = DISPATCH.name, .deadline = 600});
  ck_assert_str_eq(value_text(jobs->model->objectives, result.bounds[0].value).text, "60");
}
END_TEST

Suite *known_answers_suite(void) {
  Suite *suite = suite_create("known answers");
  TCase *tests = add_case(suite, "answers");
  tcase_add_loop_test(tests, auto_proves_every_answer, 0, COUNT_OF(FOLDERS));
  tcase_add_loop_test(tests, the_default_formulation_alone_proves_the_answers, 0, 5);
  tcase_add_test(tests, a_permutation_is_decoded_when_batches_take_no_time);
  tcase_add_test(tests, handover_ends_when_no_order_need_be_late);
  tcase_add_test(tests, the_bound_knows_what_each_machine_holds_when_orders_have_counts);
  return suite;
}
