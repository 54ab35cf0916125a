#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/supply.h"
#include "backends/mip/mathprog/tree.h"

#define INVITATION "# Add your own constraints here."

Encoding encoding_for(Arena *arena, const Problem *problem, const Class *class,
                      const Settings *settings) {
  Encoding encoding = {.arena = arena,
                       .problem = problem,
                       .class = class,
                       .is_users = has_users_algebra(settings),
                       .known = {{WIDE_INFINITY}},
                       .is_plain = settings->plain,
                       .horizon = NAN,
                       .deadline = INFINITY};
  if (encoding.is_users) {
    encoding.diagnostics = settings->algebra->diagnostics;
    encoding.added = settings->algebra->added;
    encoding.horizon = settings->algebra->horizon;
    encoding.is_plain |= encoding.added.count > 0 || !isnan(encoding.horizon);
  } else {
    encoding.diagnostics = NEW(arena, Diagnostics, 1);
    encoding.diagnostics->arena = arena;
  }
  return encoding;
}

Encoding encoding_of(Arena *arena, const Run *run) {
  Encoding encoding = encoding_for(arena, run->problem, run->class, run->settings);
  if (!run_best_score(run, &encoding.known))
    encoding.known.values[0] = WIDE_INFINITY;
  return encoding;
}

bool encoding_prepare(Encoding *e, const Formulation *formulation) {
  return assemble_model(e, formulation) && supply_data(e);
}

// The sentence of the opening comment that follows its mark.
static const char *assumption_of(const Encoding *e) {
  const char *mark = strstr(e->model.opening_comment, DOMINANCE_MARK);
  if (!mark)
    return NULL;
  Text rest = text_trim(text_of(mark + strlen(DOMINANCE_MARK)));
  const char *stop = strstr(rest.start, ". ");
  return text_copy(e->arena, stop ? (Text){rest.start, (int)(stop - rest.start)} : rest);
}

bool encoding_build(Encoding *e, const Formulation *formulation) {
  if (!encoding_prepare(e, formulation))
    return false;
  e->linear = (Linear){.arena = e->arena,
                       .problem = e->class->notation,
                       .formulation = formulation->name,
                       .source = formulation->source,
                       .is_plain = e->is_plain || formulation->own,
                       .assumption = assumption_of(e)};
  e->model.limits.deadline = e->deadline;
  e->instance = mp_translate(&e->model, e->data, e->diagnostics, &e->linear);
  if (!formulation->own)
    e->linear.objective.meaning = e->problem->objectives[e->objective].name;
  return e->instance != NULL;
}

const char *encoding_fault(const Encoding *e) {
  return arena_printf(e->arena, "formulation `%s` cannot be built: %s", e->formulation->name,
                      first_error(e->diagnostics));
}

double encoding_horizon(const Encoding *e) {
  int found = mp_find(&e->model, "horizon");
  if (found < 0)
    return NAN;
  const MpStatement *horizon = &e->model.statements.items[found];
  bool is_number = horizon->kind == MP_PARAM && horizon->dimension == 0 && !horizon->is_symbolic;
  return is_number && !horizon->is_dropped ? mp_param(e->instance, found, NULL) : NAN;
}

// A variable's start is the param of its name after `start_`. Below 0, it leaves a member open.
double *planned_values(const Encoding *e) {
  int *start_of = NEW(e->arena, int, e->model.statements.count);
  bool has_start = false;
  for (int i = 0; i < e->model.statements.count; i++) {
    const MpStatement *variable = &e->model.statements.items[i];
    if (variable->kind != MP_VARIABLE)
      continue;
    start_of[i] = mp_find(&e->model, arena_printf(e->arena, START_PREFIX "%s", variable->name));
    const MpStatement *start = &e->model.statements.items[max_int(start_of[i], 0)];
    if (start->kind != MP_PARAM || start->is_symbolic || start->dimension != variable->dimension)
      start_of[i] = -1;
    has_start |= start_of[i] >= 0;
  }
  if (!has_start)
    return NULL;
  double *values = NEW(e->arena, double, e->linear.variables.count);
  for (int column = 0; column < e->linear.variables.count; column++) {
    int variable = mp_statement_of(e->instance, column);
    bool is_fixed = variable >= 0 && start_of[variable] >= 0;
    double value = is_fixed ? mp_param_at_column(e->instance, start_of[variable], column) : NAN;
    values[column] = value >= 0 ? value : NAN;
  }
  return values;
}

static bool opens_paragraph(Text text) {
  return text.length > 1 && text.start[0] == '\n' && text.start[1] == '\n';
}

static bool follows_rows(const MpStatement *statement) {
  return statement->kind == MP_SOLVE || statement->tree->follows_solve;
}

// A statement that is left out hands the blank line above it on to the next.
static void put_statements(Writer *out, const MpModel *model, bool after_rows) {
  bool owes_blank = true;
  const Source *source = NULL;
  for (const MpStatement *s = model->statements.items; s < END_OF(model->statements); s++) {
    if (follows_rows(s) != after_rows)
      continue;
    owes_blank |= opens_paragraph(s->text) || s->place.source != source;
    source = s->place.source;
    if (s->is_dropped)
      continue;
    put(out, owes_blank ? "\n\n" : "\n");
    put_text(out, text_trim(s->text));
    owes_blank = false;
  }
}

void put_model_section(Writer *out, const Encoding *e) {
  put_text(out, e->model.opening);
  put_statements(out, &e->model, false);
  // A file that has come from here has the line already.
  if (!strstr(e->model.statements.items->place.source->text.start, INVITATION))
    put(out, "\n\n" INVITATION);
  put_statements(out, &e->model, true);
  put_char(out, '\n');
}
