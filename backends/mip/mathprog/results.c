// Answers questions about a translated model: its columns, its params, and its tables.
#include "backends/mip/mathprog/instance.h"

#include <float.h>

static double column_value(const MpInstance *in, int member, double otherwise) {
  int column = in->column_of.items[member];
  return column >= 0 ? in->solution[column] : otherwise;
}

static double chosen_bound(MpBounds bounds, MpSuffix suffix) {
  return fmax(-DBL_MAX, fmin(suffix == SUFFIX_LB ? bounds.lower : bounds.upper, DBL_MAX));
}

static double variable_value(MpInstance *in, const MpNode *reference, bool is_bound) {
  int member = mp_variable_member(in, reference);
  if (!is_bound && in->column_of.items[member] >= 0)
    return column_value(in, member, 0);
  MpBounds bounds = mp_variable_bounds(in, reference->reference.target, member);
  if (is_bound)
    return chosen_bound(bounds, reference->reference.suffix);
  if (mp_statement(in, reference->reference.target)->tree->is_integer)
    bounds = mp_whole_bounds(bounds);
  return fmax(bounds.lower, fmin(0, bounds.upper));
}

static double row_value(MpInstance *in, const MpNode *reference, bool is_bound) {
  int statement = reference->reference.target;
  MpAtom subscripts[MP_MAX_DIMENSION];
  mp_atoms(in, &reference->reference.subscripts, subscripts);
  MpFrame frame;
  mp_enter(in, &frame, statement, reference->place);
  if (!mp_bind(in, mp_statement(in, statement)->tree->domain, subscripts))
    mp_out_of_domain(in, statement, subscripts, reference->place);
  int first = in->terms.count;
  MpBounds bounds;
  double value = mp_evaluate_row(in, mp_statement(in, statement), &bounds);
  for (int i = first; !is_bound && i < in->terms.count; i++)
    value += in->terms.items[i].factor * column_value(in, in->terms.items[i].member, 0);
  in->terms.count = first;
  mp_leave(in, &frame);
  return is_bound ? chosen_bound(bounds, reference->reference.suffix) : value;
}

double mp_suffixed_value(MpInstance *in, const MpNode *reference) {
  MpSuffix suffix = reference->reference.suffix;
  bool is_bound = suffix == SUFFIX_LB || suffix == SUFFIX_UB;
  if (suffix == SUFFIX_DUAL || suffix == SUFFIX_STATUS)
    mp_fail(in, E_UNSUPPORTED, reference->place, "only the values of a solution are known",
            "`.%s` is not supported", suffix == SUFFIX_DUAL ? "dual" : "status");
  if (!is_bound && !in->solution)
    mp_fail(in, E_NO_VALUE, reference->place, "only a table after `solve;` may read the solution",
            "this has no value until the model is solved");
  if (reference->kind == NODE_VARIABLE)
    return mp_finite(in, reference, variable_value(in, reference, is_bound));
  return mp_finite(in, reference, row_value(in, reference, is_bound));
}

static MpValue value_of(const MpInstance *in, MpAtom atom) {
  if (mp_is_text(atom))
    return (MpValue){in->texts.keys.items[atom - MP_TEXT_TAG].start, 0};
  return (MpValue){NULL, mp_atom_number(atom)};
}

int mp_statement_of(const MpInstance *instance, int column) {
  return instance->statement_of_family.items[instance->linear->variables.items[column].family];
}

static void subscripts_of(const MpInstance *in, int column, MpAtom *subscripts) {
  const MpStore *store = &in->stores[mp_statement_of(in, column)];
  mp_set_member(store->domain, in->member_of.items[column] - store->first_member, subscripts);
}

MpValue mp_subscript(const MpInstance *instance, int column, int position) {
  MpAtom subscripts[MP_MAX_DIMENSION] = {0};
  subscripts_of(instance, column, subscripts);
  return value_of(instance, subscripts[position]);
}

typedef struct {
  int statement;
  const MpValue *values; // NULL if the subscripts are filled in
  MpAtom subscripts[MP_MAX_DIMENSION];
  double answer;
} Query;

static void answer_query(MpInstance *in, void *context) {
  Query *query = context;
  const MpStatement *param = mp_statement(in, query->statement);
  for (int i = 0; query->values && i < param->dimension; i++) {
    MpValue value = query->values[i];
    query->subscripts[i] = value.text ? mp_intern(in, text_of(value.text), param->place)
                                      : mp_number_atom(value.number);
  }
  MpAtom atom = mp_member(in, query->statement, query->subscripts, &param->place).atom;
  if (!mp_is_text(atom))
    query->answer = mp_atom_number(atom);
}

static double ask(MpInstance *in, Query *query) {
  if (query->statement < 0 || mp_statement(in, query->statement)->kind != MP_PARAM)
    return NAN;
  Arena scratch = {0};
  Diagnostics unheard = {.arena = &scratch};
  query->answer = NAN;
  mp_attempt(in, &unheard, answer_query, query);
  in->diagnostics = NULL;
  arena_free(&scratch);
  return query->answer;
}

double mp_param(MpInstance *instance, int statement, const MpValue *subscripts) {
  return ask(instance, &(Query){.statement = statement, .values = subscripts});
}

double mp_param_at_column(MpInstance *instance, int statement, int column) {
  int variable = mp_statement_of(instance, column);
  if (variable < 0 || statement < 0 ||
      mp_statement(instance, variable)->dimension != mp_statement(instance, statement)->dimension)
    return NAN;
  Query query = {.statement = statement};
  subscripts_of(instance, column, query.subscripts);
  return ask(instance, &query);
}

typedef struct {
  int statement;
  MpTable *table;
} Tabulation;

static void tabulate(MpInstance *in, void *context) {
  const Tabulation *tabulation = context;
  const MpStatement *statement = mp_statement(in, tabulation->statement);
  const MpTree *tree = statement->tree;
  MpTable *table = tabulation->table;
  for (int i = 0; i < tree->fields.count; i++)
    PUSH(in->arena, table->fields, tree->fields.items[i].name);
  MpFrame frame;
  mp_enter(in, &frame, tabulation->statement, statement->place);
  MpLoop loop;
  for (mp_loop_open(in, &loop, tree->domain); mp_loop_next(in, &loop);) {
    mp_count_cells(in, tree->fields.count, statement->place);
    for (int i = 0; i < tree->fields.count; i++) {
      MpValue cell = value_of(in, mp_atom(in, tree->fields.items[i].value));
      PUSH(in->arena, table->cells, cell);
    }
  }
  mp_leave(in, &frame);
}

// What the data gives stays.
static void forget_solution(MpInstance *in) {
  in->solution = NULL;
  for (int i = 0; i < in->model->statements.count; i++) {
    MpStore *store = &in->stores[i];
    if (!mp_statement(in, i)->tree->reads_solution)
      continue;
    store->is_checked = false;
    store->values.count = store->places.count;
    mp_set_clear(&store->keys, store->keys.dimension);
    store->keys.count = store->places.count;
    store->keys.atoms.count = store->places.count * store->keys.dimension;
  }
}

bool mp_table(MpInstance *instance, int statement, const double *values, Diagnostics *diagnostics,
              MpTable *table) {
  *table = (MpTable){0};
  int64_t cells = instance->cells;
  instance->solution = values;
  bool is_made = mp_attempt(instance, diagnostics, tabulate, &(Tabulation){statement, table});
  forget_solution(instance);
  instance->cells = cells;
  return is_made;
}
