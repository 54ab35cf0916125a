// The user's own algebra: formulation files, added statements and a horizon.
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/decoding.h"
#include "backends/mip/formulations/supply.h"
#include "library/session.h"

bool is_formulation_file(const char *name) {
  const char *dot = strrchr(name, '.');
  return dot && (text_is(text_of(dot), ".mod") || text_is(text_of(dot), ".gmpl"));
}

bool brings_algebra(Session *s) {
  Words names = split_list(&s->arena, option(s, OPTION_FORMULATION));
  for (int i = 0; i < names.count; i++)
    if (is_formulation_file(names.items[i]))
      return true;
  return option(s, OPTION_ADD) || option(s, OPTION_HORIZON);
}

static const Source *read_mathprog(Session *s, const char *path) {
  const Source *source = read_source(&s->diagnostics, path, (Span){0});
  return source && require_text(&s->diagnostics, source, "MathProg") ? source : NULL;
}

bool read_algebra(Session *s) {
  s->algebra = (Algebra){.horizon = NAN, .diagnostics = &s->diagnostics};
  Arena *arena = s->diagnostics.arena;
  Words names = split_list(arena, option(s, OPTION_FORMULATION));
  for (int i = 0; i < names.count; i++) {
    if (!is_formulation_file(names.items[i]))
      continue;
    const Source *text = read_mathprog(s, names.items[i]);
    if (!text)
      return false;
    PUSH(arena, s->algebra.files, users_formulation(names.items[i], text));
  }
  for (int i = 0; i < s->options[OPTION_ADD].count; i++) {
    const Source *text = read_mathprog(s, s->options[OPTION_ADD].items[i]);
    if (!text)
      return false;
    PUSH(arena, s->algebra.added, text);
  }
  return true;
}

bool read_horizon(Session *s, const Problem *model) {
  const char *text = option(s, OPTION_HORIZON);
  Wide millionths = 0;
  if (!text)
    return true;
  if (parse_length_of_time(model, text_of(text), &millionths) && millionths >= 0) {
    s->algebra.horizon = (double)millionths / 1e6;
    return true;
  }
  complain(s,
           "%s takes a number in the model's unit or, with a clock, a length of time "
           "such as 48h, not `%s`",
           spelled("--horizon"), text);
  return false;
}

// A formulation's own may be there for glpsol, but an added one can only be meant to count.
static bool check_data_sections(Session *s, const MpModel *model) {
  const Source *formulation = model->statements.items->place.source;
  for (const Span *data = model->data_sections.items; data < END_OF(model->data_sections); data++) {
    if (data->source != formulation) {
      diagnose(&s->diagnostics, E_UNSUPPORTED, *data, "added statements take no data section");
      hint(&s->diagnostics, "give the value with `:=`, or as a param or a column of the model");
      return false;
    }
    diagnose(&s->diagnostics, W_IDLE_RULE, *data, "the model's data is used in place of this");
    hint(&s->diagnostics, "to change a number, edit the model");
  }
  return true;
}

bw_code check_algebra(Session *s, const Settings *settings, bool needs_schedule) {
  if (!has_users_algebra(settings) || s->jobs.problem.order_count == 0)
    return BW_OK;
  const Jobs *jobs = stated_jobs(s);
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&s->arena, settings, &jobs->problem, &jobs->class, &reason);
  if (!formulation)
    return BW_OK;
  Encoding encoding = encoding_for(&s->arena, &jobs->problem, &jobs->class, settings);
  if (!encoding_prepare(&encoding, formulation) ||
      (needs_schedule && !require_plan_table(&encoding))) {
    if (!formulation->own)
      notify(s, "the statements were added to formulation `%s`; %s shows its names",
             formulation->name, spelled("`emit --format gmpl`"));
    return code_of_diagnostics(&s->diagnostics);
  }
  if (!check_data_sections(s, &encoding.model))
    return code_of_diagnostics(&s->diagnostics);
  if (formulation->own)
    warn_of_unread_features(&encoding);
  int horizon = mp_find(&encoding.model, "horizon");
  bool reads_horizon = horizon >= 0 && !encoding.model.statements.items[horizon].is_dropped &&
                       !encoding.model.statements.items[horizon].has_value;
  if (option(s, OPTION_HORIZON) && !reads_horizon)
    notify(s, "formulation `%s` has no horizon to set", formulation->name);
  return BW_OK;
}

const char *why_unsupplied(Session *s, const Settings *settings) {
  const Jobs *jobs = stated_jobs(s);
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&s->arena, settings, &jobs->problem, &jobs->class, &reason);
  Encoding encoding = encoding_for(&s->arena, &jobs->problem, &jobs->class, settings);
  if (formulation->own && !assemble_model(&encoding, formulation))
    return "it has a fault";
  Diagnostics quiet = {.arena = &s->arena};
  encoding.diagnostics = &quiet;
  if (!encoding_prepare(&encoding, formulation))
    return first_error(&quiet);
  encoding.diagnostics = &s->diagnostics;
  if (formulation->own)
    warn_of_unread_features(&encoding);
  return NULL;
}
