// The formulas that a formulation prints, against the rows that it builds.
#include "backends/mip/formulations/formulation.h"
#include "backends/mip/linear/formula.h"
#include "tests/random_model.h"
#include "tests/random_shop.h"
#include "tests/support.h"

#include <math.h>

enum { MODELS = 900, SHOP_OPERATIONS = 6, MOST_NONZEROS = 30000 };

// An order's lateness in a batch is the only factor that may be below 0.
static bool may_be_negative(const Product *product) {
  return text_is(product->factor.stem, "f");
}

static bool has_product(const Linear *linear, const Relation *relation, const Variable *variable,
                        bool is_negative) {
  const Family *variables = linear->families.items[variable->family].family;
  for (const Product *product = relation->products.items; product < END_OF(relation->products);
       product++) {
    bool sign_agrees = product->is_negative == is_negative || may_be_negative(product);
    if (sign_agrees && stands_for_variables(linear, product->variable.stem, variables))
      return true;
  }
  return false;
}

static bool states_terms(const Linear *linear, const Relation *relation, int row, bool is_flipped) {
  for (int term = linear->rows.items[row].first_term; term < row_end(linear, row); term++) {
    double factor = linear->term_factors.items[term];
    const Variable *variable = &linear->variables.items[linear->term_variables.items[term]];
    if (factor != 0 && !has_product(linear, relation, variable, (factor < 0) != is_flipped))
      return false;
  }
  return true;
}

static bool states_row(const Linear *linear, const Formula *formula, int row) {
  Sense sense = linear->rows.items[row].sense;
  for (const Relation *relation = formula->relations.items; relation < END_OF(formula->relations);
       relation++) {
    if ((sense == EQUAL_TO) != (relation->sense == EQUAL_TO))
      continue;
    if (states_terms(linear, relation, row, sense != relation->sense) ||
        (sense == EQUAL_TO && states_terms(linear, relation, row, true)))
      return true;
  }
  return false;
}

static Formula defined_formula(const Linear *linear, const Family *family) {
  Formula formula = formula_of(&test_arena, linear, family);
  for (const Token *used = formula.parameters.items; used < END_OF(formula.parameters); used++)
    if (!definition_of(&test_arena, linear, *used))
      ck_abort_msg("%s: `%s` does not define %.*s", linear->formulation, family->name,
                   used->stem.length, used->stem.start);
  return formula;
}

static void check_rows(const Linear *linear, int family) {
  const Family *rows = linear->families.items[family].family;
  Formula formula = defined_formula(linear, rows);
  for (int row = 0; row < linear->rows.count; row++)
    if (linear->rows.items[row].family == family && !states_row(linear, &formula, row))
      ck_abort_msg("%s: a row of `%s` is not %s", linear->formulation, rows->name, rows->formula);
}

static void check_objective(const Linear *linear) {
  Formula formula = defined_formula(linear, &linear->objective);
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++)
    if (v->cost != 0 && !has_product(linear, formula.relations.items, v, v->cost < 0))
      ck_abort_msg("%s: the cost of `%s` is not in %s", linear->formulation,
                   linear->families.items[v->family].family->name, linear->objective.formula);
}

static void check_symbol_is_its_own(const Linear *linear, const Family *variables) {
  Text stem = symbol_of(variables).stem;
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (!use->of_rows && use->family != variables && text_equal(symbol_of(use->family).stem, stem))
      ck_abort_msg("%s: `%s` and `%s` share a symbol", linear->formulation, variables->name,
                   use->family->name);
  for (const Symbol *symbol = linear->symbols.items; symbol < END_OF(linear->symbols); symbol++) {
    Tokens tokens = tokens_in(&test_arena, text_of(symbol->tex));
    for (const Token *token = tokens.items; token < END_OF(tokens); token++)
      if (symbol->kind == SYMBOL_PARAMETER && text_equal(token->stem, stem))
        ck_abort_msg("%s: `%s` shares a symbol with %s", linear->formulation, variables->name,
                     symbol->tex);
  }
}

static void check_formulas(const Jobs *jobs, const Formulation *formulation, int objective) {
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY, .threads = 1});
  run_rules(&solve.run);
  Encoding encoding = encoding_of(&test_arena, &solve.run);
  solve_close(&solve);
  // A later objective needs the values that the earlier ones must keep.
  if (objective > 0 && encoding.known.values[0] < WIDE_INFINITY)
    encoding.objective = objective;
  else
    make_plain(&encoding);
  encoding_build(&encoding, formulation);
  const Linear *linear = &encoding.linear;
  check_objective(linear);
  for (int family = 0; family < linear->families.count; family++) {
    if (linear->families.items[family].of_rows)
      check_rows(linear, family);
    else
      check_symbol_is_its_own(linear, linear->families.items[family].family);
  }
}

START_TEST(every_row_is_what_its_formula_says) {
  const Formulation *formulation = FORMULATIONS[_i];
  int built = 0;
  for (uint64_t seed = 0; seed < MODELS; seed++) {
    const Jobs *jobs = seed % 3 == 0 ? jobs_if_all_fit(random_shop(seed, SHOP_OPERATIONS))
                                     : jobs_from(random_model(seed, (Variation){0}));
    if (jobs && !scope_excludes(&formulation->scope, &jobs->problem, &jobs->class) &&
        formulation->nonzeros(&jobs->problem, &jobs->class) <= MOST_NONZEROS) {
      check_formulas(jobs, formulation, (int)(seed % jobs->problem.objective_count));
      built++;
    }
    arena_free(&test_arena);
  }
  ck_assert_msg(built > 0, "%s", formulation->name);
}
END_TEST

// The check above would be worth little if it accepted these.
START_TEST(a_wrong_formula_is_noticed) {
  static const Family X = {"x", "x_j \\in \\{0, 1\\}", ""};
  static const Family S = {"s", "0 \\le S_b \\le H", ""};
  static const char *const formulas[] = {"S_b \\ge r - M (1 - x_j) \\quad \\forall j, b",
                                         "S_b \\le r - M (1 - x_j)", "S_b \\ge r - M x_j",
                                         "S_b = r - M (1 - x_j)", "S_b \\ge r"};
  Family rows = {"row", formulas[_i], ""};
  Linear linear = {.arena = &test_arena};
  int x = linear_binary(&linear, &X, AT(1));
  int start = linear_real(&linear, &S, AT(1), 0, 9);
  linear_row(&linear, &rows, AT(1), AT_LEAST, 4);
  linear_term(&linear, start, 1);
  ONLY_IF(&linear, x);
  Formula formula = formula_of(&test_arena, &linear, &rows);
  ck_assert_int_eq(states_row(&linear, &formula, 0), _i == 0);
}
END_TEST

Suite *formula_suite(void) {
  Suite *suite = suite_create("formulas");
  TCase *tests = add_case(suite, "formulas");
  tcase_add_loop_test(tests, every_row_is_what_its_formula_says, 0, FORMULATION_COUNT);
  tcase_add_loop_test(tests, a_wrong_formula_is_noticed, 0, 5);
  return suite;
}
