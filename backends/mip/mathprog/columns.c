// Numbers the members of variables, and makes columns of those that are used.
#include "backends/mip/mathprog/instance.h"

// A bound this near a whole number is that number, for an integer variable.
#define WHOLE_WITHIN 1e-9

static void number_members(MpInstance *in, int statement) {
  const MpStatement *variable = mp_statement(in, statement);
  MpFrame frame;
  mp_enter(in, &frame, statement, variable->place);
  int temporaries_used = in->temporaries_used;
  MpSet *domain = mp_keep(in, mp_domain_set(in, variable->tree->domain), variable->place);
  in->temporaries_used = temporaries_used;
  mp_leave(in, &frame);
  if (in->column_of.count + domain->count > in->model->limits.members)
    mp_exceed(in, variable->place, in->model->limits.members, "variables");
  in->stores[statement].domain = domain;
  in->stores[statement].first_member = in->column_of.count;
  for (int i = 0; i < domain->count; i++) {
    PUSH(in->arena, in->column_of, MP_UNUSED);
    PUSH(in->arena, in->position_in_form, 0);
  }
}

int mp_variable_member(MpInstance *in, const MpNode *reference) {
  int statement = reference->reference.target;
  const MpStore *store = &in->stores[statement];
  if (!store->domain)
    number_members(in, statement);
  MpAtom subscripts[MP_MAX_DIMENSION];
  mp_atoms(in, &reference->reference.subscripts, subscripts);
  int64_t position = mp_set_find(in->arena, store->domain, subscripts);
  if (position < 0)
    mp_out_of_domain(in, statement, subscripts, reference->place);
  return store->first_member + (int)position;
}

// In the variable's own frame.
static MpBounds bounds_at(MpInstance *in, int statement, const MpAtom *subscripts) {
  const MpTree *tree = mp_statement(in, statement)->tree;
  for (int i = 0; i < tree->domain->slots.count; i++)
    in->frame[tree->domain->slots.items[i]] = subscripts[i];
  MpBounds bounds = {-INFINITY, INFINITY};
  if (tree->is_binary)
    bounds = (MpBounds){0, 1};
  if (tree->lower)
    bounds.lower = fmax(bounds.lower, mp_as_bound(mp_number(in, tree->lower)));
  if (tree->upper)
    bounds.upper = fmin(bounds.upper, mp_as_bound(mp_number(in, tree->upper)));
  if (bounds.lower == INFINITY || bounds.upper == -INFINITY)
    mp_fail(in, E_TOO_LARGE, mp_statement(in, statement)->place, "see to the signs of its bounds",
            "`%s` would have to be infinite", mp_show_member(in, statement, subscripts));
  return bounds;
}

MpBounds mp_whole_bounds(MpBounds bounds) {
  return (MpBounds){ceil(bounds.lower - WHOLE_WITHIN), floor(bounds.upper + WHOLE_WITHIN)};
}

MpBounds mp_variable_bounds(MpInstance *in, int statement, int member) {
  const MpStore *store = &in->stores[statement];
  MpAtom subscripts[MP_MAX_DIMENSION];
  mp_set_member(store->domain, member - store->first_member, subscripts);
  MpFrame frame;
  mp_enter(in, &frame, statement, mp_statement(in, statement)->place);
  MpBounds bounds = bounds_at(in, statement, subscripts);
  mp_leave(in, &frame);
  return bounds;
}

static void add_family(MpInstance *in, int statement) {
  const MpStatement *variable = mp_statement(in, statement);
  const MpStore *store = &in->stores[statement];
  Linear *linear = in->linear;
  int first_column = linear->variables.count;
  MpNaming naming = mp_begin_family(in, statement);
  MpAtom subscripts[MP_MAX_DIMENSION] = {0};
  MpFrame frame;
  mp_enter(in, &frame, statement, variable->place);
  for (int position = 0; position < store->domain->count; position++) {
    int member = store->first_member + position;
    if (in->column_of.items[member] == MP_UNUSED)
      continue;
    mp_count_steps(in, 1, &variable->place);
    mp_set_member(store->domain, position, subscripts);
    MpBounds bounds = bounds_at(in, statement, subscripts);
    if (variable->tree->is_integer)
      bounds = mp_whole_bounds(bounds);
    Variable column = {.index = mp_index_of(in, &naming, subscripts),
                       .lower = bounds.lower,
                       .upper = bounds.upper,
                       .last_term = -1,
                       .family = naming.family,
                       .is_integer = variable->tree->is_integer};
    in->column_of.items[member] = linear->variables.count;
    PUSH(in->arena, in->member_of, member);
    PUSH(in->arena, linear->variables, column);
  }
  mp_leave(in, &frame);
  mp_end_family(in, &naming, linear->variables.count - first_column);
}

// Some readers take crossed bounds for an error, and not for an infeasible program.
static void uncross_bounds(MpInstance *in) {
  static const Family CROSSED = {"bound.0", "an upper bound that is below the lower one"};
  Linear *linear = in->linear;
  int family = -1;
  for (int i = 0; i < linear->variables.count; i++) {
    Variable *column = &linear->variables.items[i];
    if (column->lower <= column->upper)
      continue;
    if (family < 0)
      family = mp_add_family(in, -1, CROSSED, true);
    linear->families.items[family].members++;
    Row row = {.index = AT(i + 1),
               .right_side = column->upper,
               .first_term = linear->term_variables.count,
               .family = family,
               .sense = AT_MOST};
    PUSH(in->arena, linear->rows, row);
    PUSH(in->arena, linear->term_variables, i);
    PUSH(in->arena, linear->term_factors, 1);
    column->upper = column->lower;
  }
}

void mp_add_columns(MpInstance *in) {
  for (int statement = 0; statement < in->model->statements.count; statement++)
    if (in->stores[statement].domain)
      add_family(in, statement);
  IntArray *terms = &in->linear->term_variables;
  for (int i = 0; i < terms->count; i++)
    terms->items[i] = in->column_of.items[terms->items[i]];
  uncross_bounds(in);
}
