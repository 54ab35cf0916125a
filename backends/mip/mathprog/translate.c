// Reads the data, runs the statements that stand before `solve;`, and completes the Linear.
#include "backends/mip/mathprog/instance.h"

typedef struct {
  const Source *data;
  bool has_objective;
  MpTerms costs;
  double constant;
} Translation;

static void take_objective(MpInstance *in, Translation *translation, const MpStatement *objective,
                           double constant) {
  Linear *linear = in->linear;
  double sign = objective->tree->is_maximised ? -1 : 1;
  translation->has_objective = true;
  translation->constant = sign * constant;
  SWAP(MpTerms, translation->costs, in->terms);
  for (MpTerm *term = translation->costs.items; term < END_OF(translation->costs); term++)
    term->factor *= sign;
  linear->is_negated = objective->tree->is_maximised;
  linear->objective.name = objective->name;
  linear->objective.meaning = objective->meaning[0] ? objective->meaning : objective->name;
}

// The first objective counts. As in glpsol, the others still make columns of their variables.
static void add_objective(MpInstance *in, Translation *translation, const MpStatement *objective) {
  bool is_passed_over = false;
  MpLoop loop;
  for (mp_loop_open(in, &loop, objective->tree->domain); mp_loop_next(in, &loop);) {
    MpBounds bounds;
    double constant = mp_evaluate_row(in, objective, &bounds);
    mp_merge_terms(in, objective->place);
    is_passed_over |= translation->has_objective;
    if (!translation->has_objective)
      take_objective(in, translation, objective, constant);
    in->terms.count = 0;
  }
  if (is_passed_over) {
    diagnose(in->diagnostics, W_IDLE_RULE, objective->place, "only the first objective counts");
    hint(in->diagnostics, "add the others to it with weights, or bound them by constraints");
  }
}

static void run_statement(MpInstance *in, Translation *translation, int index) {
  const MpStatement *statement = mp_statement(in, index);
  if (statement->is_dropped || statement->tree->follows_solve)
    return;
  MpFrame frame;
  mp_enter(in, &frame, index, statement->place);
  if (statement->kind == MP_CONSTRAINT)
    mp_add_rows(in, index);
  else if (statement->kind == MP_OBJECTIVE)
    add_objective(in, translation, statement);
  else if (statement->kind == MP_CHECK)
    mp_holds(in, statement->tree->value);
  mp_leave(in, &frame);
}

// Readers disagree on a constant in the objective, and some fail without a column.
static void add_constant(MpInstance *in, double constant) {
  Linear *linear = in->linear;
  if (constant == 0 && linear->variables.count > 0)
    return;
  Family one = {"one", "carries the objective's constant"};
  for (int i = 0; i < linear->families.count; i++)
    if (strncmp(linear->families.items[i].family->name, "one", strlen("one")) == 0 &&
        !linear->families.items[i].of_rows)
      one.name = "one.0";
  Variable column = {.index = AT(linear->variables.count + 1),
                     .lower = 1,
                     .upper = 1,
                     .cost = constant,
                     .last_term = -1,
                     .family = mp_add_family(in, -1, one, false)};
  LAST(linear->families).members = 1;
  PUSH(in->arena, linear->variables, column);
}

static void translate(MpInstance *in, void *context) {
  Translation *translation = context;
  const MpModel *model = in->model;
  if (translation->data)
    mp_read_data(in, (Span){translation->data, 0, 0});
  for (int i = 0; !translation->data && i < model->data_sections.count; i++)
    mp_read_data(in, model->data_sections.items[i]);
  for (int i = 0; i < model->statements.count; i++)
    run_statement(in, translation, i);
  mp_add_columns(in);
  for (const MpTerm *term = translation->costs.items; term < END_OF(translation->costs); term++)
    in->linear->variables.items[in->column_of.items[term->member]].cost = term->factor;
  add_constant(in, translation->constant);
  mp_make_names_safe(in);
}

static MpInstance *new_instance(const MpModel *model, Linear *linear) {
  Arena *arena = linear->arena;
  MpInstance *in = NEW(arena, MpInstance, 1);
  in->arena = arena;
  in->model = model;
  in->linear = linear;
  in->stores = NEW(arena, MpStore, model->statements.count);
  in->caches = NEW(arena, MpCache, model->cache_count + 1);
  in->labelled.dimension = 1;
  for (int i = 0; i < model->statements.count; i++)
    in->stores[i].keys.dimension = model->statements.items[i].dimension;
  // The quoted texts keep the numbers that the tree has for them.
  for (int i = 0; i < model->texts.keys.count; i++)
    names_intern(&in->texts, arena, model->texts.keys.items[i]);
  return in;
}

MpInstance *mp_translate(const MpModel *model, const Source *data, Diagnostics *diagnostics,
                         Linear *linear) {
  if (data && !require_text(diagnostics, data, "MathProg"))
    return NULL;
  MpInstance *in = new_instance(model, linear);
  Translation translation = {.data = data};
  linear->objective = (Family){"objective", "none"};
  return mp_attempt(in, diagnostics, translate, &translation) ? in : NULL;
}
