// What the translator tells its callers, beyond the rows that tests/test_mathprog.py compares.
#include "backends/mip/mathprog/mathprog.h"
#include "tests/support.h"

static const char KNAPSACK[] =
    "# A knapsack.\n"
    "# [dominance] It is small.\n"
    "\n"
    "set ITEMS;  # [J] all that there is\n"
    "\n"
    "# A stray remark.\n"
    "\n"
    "# Above,\n"
    "/* and more. */\n"
    "param size{ITEMS, 1..2} default 1; # [s] Beside, as in [0, 1].\n"
    "param worth{j in ITEMS} := 10 * size[j, 1];\n"
    "var take{ITEMS} binary;\n"
    "var idle >= 2;\n"
    "maximize gain: 5 + sum{j in ITEMS} worth[j] * take[j];\n"
    "# It fits. [dominance]\n"
    "s.t. fits: sum{j in ITEMS} size[j, 1] * take[j] <= 3;\n"
    "solve;\n"
    "set TAKEN := {j in ITEMS: take[j] > 0.5};\n"
    "param load := sum{j in TAKEN} size[j, 1];\n"
    "table plan{j in TAKEN} OUT 'CSV': j ~ item, load, idle, gain, fits;\n"
    "data; set ITEMS := pen 7; param size := pen 1 3;\n"
    "end;\n";

typedef struct {
  Diagnostics diagnostics;
  MpModel model;
  Linear linear;
  MpInstance *instance;
} Fixture;

// `addition` may be NULL.
static Fixture *parsed(const char *text, const char *addition) {
  Fixture *f = NEW(&test_arena, Fixture, 1);
  f->diagnostics.arena = f->linear.arena = &test_arena;
  const Source *sources[] = {source_of(text), addition ? source_of(addition) : NULL};
  ck_assert(mp_parse(sources, addition ? 2 : 1, &f->diagnostics, &f->model));
  return f;
}

static Fixture *translated(Fixture *f) {
  f->instance = mp_translate(&f->model, NULL, &f->diagnostics, &f->linear);
  return f;
}

static MpStatement *named(const Fixture *f, const char *name) {
  ck_assert_int_ge(mp_find(&f->model, name), 0);
  return &f->model.statements.items[mp_find(&f->model, name)];
}

START_TEST(comments_go_with_their_statements) {
  const Fixture *f = parsed(KNAPSACK, NULL);
  ck_assert_str_eq(f->model.opening_comment, "A knapsack. [dominance] It is small.");
  ck_assert_str_eq(named(f, "ITEMS")->comment, "[J] all that there is");
  ck_assert_str_eq(named(f, "size")->meaning, "Above, and more. Beside, as in [0, 1].");
  ck_assert_str_eq(named(f, "size")->symbol, "s");
  ck_assert_str_eq(named(f, "worth")->comment, "");
  ck_assert_str_eq(named(f, "fits")->comment, "It fits. [dominance]");
  ck_assert_str_eq(named(f, "fits")->meaning, "It fits.");
  ck_assert_ptr_null(named(f, "fits")->symbol);
}
END_TEST

START_TEST(the_texts_of_the_statements_make_up_the_model_section) {
  const Fixture *f = parsed(KNAPSACK, NULL);
  const char *whole = text_copy(&test_arena, f->model.opening);
  for (int i = 0; i < f->model.statements.count; i++)
    whole = arena_printf(&test_arena, "%s%s", whole,
                         text_copy(&test_arena, f->model.statements.items[i].text));
  ck_assert_str_eq(whole,
                   arena_string(&test_arena, KNAPSACK, strstr(KNAPSACK, "\ndata") - KNAPSACK));
}
END_TEST

START_TEST(a_statement_knows_its_domain_and_what_it_uses) {
  const Fixture *f = parsed(KNAPSACK, NULL);
  const MpStatement *size = named(f, "size");
  ck_assert(size->has_default && !size->has_value && size->dimension == 2);
  ck_assert_int_eq(size->domain.items[0], mp_find(&f->model, "ITEMS"));
  ck_assert_int_eq(size->domain.items[1], -1);
  ck_assert_int_eq(named(f, "fits")->uses.count, 3);
  ck_assert_int_eq(named(f, "worth")->uses.items[1], mp_find(&f->model, "size"));
}
END_TEST

START_TEST(columns_lead_back_to_their_variables_and_params) {
  const Fixture *f = translated(parsed(KNAPSACK, NULL));
  int worth = mp_find(&f->model, "worth");
  ck_assert(f->linear.is_negated);
  ck_assert_int_eq(f->linear.variables.count, 3);
  ck_assert_int_eq(mp_statement_of(f->instance, 1), mp_find(&f->model, "take"));
  ck_assert_int_eq(mp_statement_of(f->instance, 2), -1);
  ck_assert_str_eq(mp_subscript(f->instance, 0, 0).text, "pen");
  ck_assert_double_eq(mp_subscript(f->instance, 1, 0).number, 7);
  ck_assert_double_nan(mp_param(f->instance, worth, &(MpValue){"ink", 0}));
  ck_assert_double_eq(mp_param(f->instance, worth, &(MpValue){NULL, 7}), 10);
  ck_assert_double_eq(mp_param_at_column(f->instance, worth, 0), 30);
  ck_assert_double_nan(mp_param(f->instance, mp_find(&f->model, "load"), NULL));
  ck_assert_int_eq(f->diagnostics.errors, 0);
}
END_TEST

static const char *table_text(Fixture *f, const double *values) {
  MpTable table;
  ck_assert(mp_table(f->instance, mp_find(&f->model, "plan"), values, &f->diagnostics, &table));
  const char *text = table.fields.items[0];
  for (const MpValue *cell = table.cells.items; cell < END_OF(table.cells); cell++)
    text = cell->text ? arena_printf(&test_arena, "%s %s", text, cell->text)
                      : arena_printf(&test_arena, "%s %g", text, cell->number);
  return text;
}

START_TEST(a_table_follows_each_solution) {
  Fixture *f = translated(parsed(KNAPSACK, NULL));
  ck_assert_str_eq(table_text(f, (double[]){1, 0, 1}), "item pen 3 2 35 3");
  ck_assert_str_eq(table_text(f, (double[]){0, 1, 1}), "item 7 1 2 15 1");
  ck_assert_str_eq(table_text(f, (double[]){0, 0, 1}), "item");
}
END_TEST

START_TEST(a_later_source_adds_rows_and_a_dropped_statement_adds_none) {
  Fixture *f = parsed(KNAPSACK, "param least; s.t. busy: idle >= least; data; param least := 4;");
  named(f, "fits")->is_dropped = true;
  ck_assert_ptr_nonnull(translated(f)->instance);
  ck_assert_int_eq(f->linear.rows.count, 1);
  ck_assert_double_eq(f->linear.rows.items[0].right_side, 4);
}
END_TEST

START_TEST(each_limit_holds_where_it_cannot_be_foreseen) {
  static const struct {
    const char *model;
    const char *limit;
  } cases[] = {
      {"check sum{i in 1..999} sum{j in i..999} j;", "10000 steps"},
      {"check card(setof{i in 1..999} i);", "50 members"},
      {"set S{k in 1..99} := setof{i in 1..40} i + k; check{k in 1..99} card(S[k]);", "500 values"},
      {"var x; s.t. c{i in 1..99: i > 0}: x >= i;", "50 rows"},
      {"var x{1..40}; s.t. c{1..9}: sum{i in 1..40} x[i] >= 0;", "100 nonzeros"}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Fixture *f = parsed(cases[i].model, NULL);
    f->model.limits = (MpLimits){.steps = 10000, .cells = 500, .members = 50, .nonzeros = 100};
    ck_assert_ptr_null(translated(f)->instance);
    ck_assert_ptr_nonnull(strstr(f->diagnostics.list.items[0].message, cases[i].limit));
  }
}
END_TEST

static void translate_at_length(void *context) {
  (void)context;
  Fixture *f = translated(parsed("check sum{i in 1..1e8} i;", NULL));
  ck_assert_ptr_null(f->instance);
  ck_assert(diagnosed(&f->diagnostics, E_CALL));
  arena_free(&test_arena);
}

START_TEST(a_long_translation_can_be_cancelled) {
  Account account;
  account_open(&account);
  account.is_cancelled = true;
  ck_assert(account_run(&account, translate_at_length, NULL));
  account_close(&account);
}
END_TEST

Suite *mathprog_suite(void) {
  Suite *suite = suite_create("mathprog");
  TCase *tests = add_case(suite, "interface");
  tcase_add_test(tests, comments_go_with_their_statements);
  tcase_add_test(tests, the_texts_of_the_statements_make_up_the_model_section);
  tcase_add_test(tests, a_statement_knows_its_domain_and_what_it_uses);
  tcase_add_test(tests, columns_lead_back_to_their_variables_and_params);
  tcase_add_test(tests, a_table_follows_each_solution);
  tcase_add_test(tests, a_later_source_adds_rows_and_a_dropped_statement_adds_none);
  tcase_add_test(tests, each_limit_holds_where_it_cannot_be_foreseen);
  tcase_add_test(tests, a_long_translation_can_be_cancelled);
  return suite;
}
