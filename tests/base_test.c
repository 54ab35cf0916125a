#include "base/calendar.h"
#include "base/sort.h"
#include "grammar/local_number.h"
#include "tests/support.h"

typedef struct {
  const char *text;
  const char *expected;
} Example;

static const char *outcome(NumberStatus status, int64_t millionths) {
  if (status > NUMBER_ROUNDED)
    return status == NUMBER_INVALID ? "invalid" : "too large";
  return arena_printf(&test_arena, "%s%s", status == NUMBER_ROUNDED ? "~" : "",
                      decimal(millionths, 6).text);
}

static const Example NUMBERS[] = {{"0.1", "0.1"},
                                  {"-12.50", "-12.5"},
                                  {".5", "0.5"},
                                  {"1.5E+03", "1500"},
                                  {"0.0000005", "~0.000001"},
                                  {"-0.0000005", "~-0.000001"},
                                  {"0.00000049999", "~0"},
                                  {"1e-999999999", "~0"},
                                  {"0e999999999", "0"},
                                  {"1000000000000", "1000000000000"},
                                  {"1000000000000.000001", "too large"},
                                  {"1e400", "too large"},
                                  {"", "invalid"},
                                  {"1e", "invalid"},
                                  {"0x10", "invalid"},
                                  {"nan", "invalid"},
                                  {"1 2", "invalid"}};

START_TEST(numbers_are_read_exactly_and_rounded_once) {
  int64_t value = 0;
  NumberStatus status = parse_millionths(text_of(NUMBERS[_i].text), &value);
  ck_assert_str_eq(outcome(status, value), NUMBERS[_i].expected);
}
END_TEST

static const Example DECIMAL_COMMAS[] = {
    {"1.234,5", "1234.5"}, {"1 234,5", "1234.5"}, {"1'234", "1234"},    {"−2,5", "-2.5"},
    {"1.23,4", "invalid"}, {"0.123", "invalid"},  {"1,2,3", "invalid"}, {"12.5", "invalid"}};

START_TEST(thousands_must_be_grouped_soundly) {
  int64_t value = 0;
  NumberStatus status = parse_local_number(text_of(DECIMAL_COMMAS[_i].text), ',', &value);
  ck_assert_str_eq(outcome(status, value), DECIMAL_COMMAS[_i].expected);
}
END_TEST

static const Example DATES[] = {{"2027-03-01", "2027-03-01 00:00"},
                                {"2027-03-01T06:30:15", "2027-03-01 06:30:15"},
                                {"1.3.2027 6:30", "2027-03-01 06:30"},
                                {"Mon, 1 March 2027", "2027-03-01 00:00"},
                                {"Mar 1st, 2027 12:05 am", "2027-03-01 00:05"},
                                {"01-Mar-27 2 PM", "2027-03-01 14:00"},
                                {"2028-02-29 24:00", "2028-03-01 00:00"},
                                {"2027-02-29", NULL},
                                {"13/13/2027", NULL},
                                {"2027-03-01 06:00Z", "2027-03-01 06:00"},
                                {"2100-02-29", NULL},
                                {"2000-02-29", "2000-02-29 00:00"},
                                {"2027-03-01 25:00", NULL},
                                {"March 2027", NULL}};

START_TEST(dates_are_read_as_people_write_them) {
  Moment moment;
  bool is_date = parse_date(text_of(DATES[_i].text), DAY_FIRST, &moment);
  ck_assert_pstr_eq(is_date ? arena_printf(&test_arena, "%s", date_text(moment.seconds).text)
                            : NULL,
                    DATES[_i].expected);
}
END_TEST

START_TEST(sorting_is_stable_over_the_whole_range_of_keys) {
  Random random = {(uint64_t)_i};
  int count = _i % 2 ? 3000 : 30;
  int64_t *key = NEW(&test_arena, int64_t, count);
  for (int i = 0; i < count; i++)
    key[i] = (int64_t)scramble((uint64_t)random_below(&random, 20));
  Direction direction = _i < 2 ? ASCENDING : DESCENDING;
  const int *sorted = sorted_by_key(&test_arena, count, key, direction);
  for (int i = 1; i < count; i++) {
    int64_t a = key[sorted[i - 1]];
    int64_t b = key[sorted[i]];
    ck_assert(a == b ? sorted[i - 1] < sorted[i] : (a < b) == (direction == ASCENDING));
  }
}
END_TEST

START_TEST(folding_ignores_case_and_surrounding_space_in_any_script) {
  ck_assert(text_equal(text_fold(&test_arena, text_of("\xC2\xA0STRASSE É ")),
                       text_fold(&test_arena, text_of("Straße e\xCC\x81"))));
  ck_assert_int_eq(text_width(text_of("炉a")), 3);
}
END_TEST

Suite *base_suite(void) {
  Suite *suite = suite_create("base");
  TCase *tests = add_case(suite, "base");
  tcase_add_loop_test(tests, numbers_are_read_exactly_and_rounded_once, 0, COUNT_OF(NUMBERS));
  tcase_add_loop_test(tests, thousands_must_be_grouped_soundly, 0, COUNT_OF(DECIMAL_COMMAS));
  tcase_add_loop_test(tests, dates_are_read_as_people_write_them, 0, COUNT_OF(DATES));
  tcase_add_loop_test(tests, sorting_is_stable_over_the_whole_range_of_keys, 0, 4);
  tcase_add_test(tests, folding_ignores_case_and_surrounding_space_in_any_script);
  return suite;
}
