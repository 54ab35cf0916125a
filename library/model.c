// Reads and compiles the session's model.
#include "library/session.h"

static const Source *decode(Diagnostics *diagnostics, const char *name, const char *bytes,
                            size_t length) {
  Arena *arena = diagnostics->arena;
  Source *source = NEW(arena, Source, 1);
  Text text = {bytes, length > MAX_SOURCE_BYTES ? MAX_SOURCE_BYTES + 1 : (int)length};
  const char *failure = source_decode(arena, text_copy(arena, text_of(name)), text, source);
  if (failure)
    diagnose(diagnostics, E_UNREADABLE, (Span){source, 0, 0}, "cannot read `%s`: %s", source->name,
             failure);
  return failure ? NULL : source;
}

const Source *source_from(Session *s, Arena *arena, const char *name, const char *bytes,
                          size_t length) {
  s->diagnostics.arena = arena;
  const Source *source = bytes ? decode(&s->diagnostics, name, bytes, length)
                               : read_source(&s->diagnostics, name, (Span){0});
  s->diagnostics.arena = &s->arena;
  return source;
}

static bool read_book(Session *s, OptionId id, const Source **book) {
  if (!option(s, id) || *book)
    return true;
  Arena *arena = id == OPTION_PROGRESS ? renew(s, HELD_PROGRESS) : &s->held[HELD_INPUTS];
  *book = source_from(s, arena, option(s, id), NULL, 0);
  return *book != NULL;
}

const Source *model_source(Session *s) {
  if (!s->source && option(s, OPTION_MODEL))
    s->source = source_from(s, &s->held[HELD_INPUTS], option(s, OPTION_MODEL), NULL, 0);
  else if (!s->source)
    complain(s, "there is no model");
  return s->source;
}

bool compile_options(Session *s, CompileOptions *options) {
  if (!read_book(s, OPTION_ORDERS, &s->orders) || !read_book(s, OPTION_STEPS, &s->steps) ||
      !read_book(s, OPTION_NEW_ORDERS, &s->new_orders) ||
      !read_book(s, OPTION_PROGRESS, &s->progress))
    return false;
  const char *plan = option(s, OPTION_PLAN);
  if (plan && !s->plan && !take_plan_file(s, plan, NULL, 0))
    return false;
  Words shown = split_list(&s->arena, option(s, OPTION_SHOW));
  *options = (CompileOptions){.definitions = s->options[OPTION_DEFINE].items,
                              .definition_count = s->options[OPTION_DEFINE].count,
                              .orders = s->orders,
                              .steps = s->steps,
                              .closures_are_breakdowns = option(s, OPTION_BREAKDOWNS) != NULL,
                              .new_orders = s->new_orders,
                              .shown = shown.items,
                              .shown_count = shown.count,
                              .exports = brings_algebra(s),
                              .progress = s->progress,
                              .plan = s->plan,
                              .now = option(s, OPTION_NOW)};
  return true;
}

bw_code code_of_diagnostics(const Diagnostics *diagnostics) {
  return diagnosed(diagnostics, E_CALL) ? BW_WRONG_CALL : BW_BAD_INPUT;
}

static bool is_news(Session *s, const Diagnostic *warning) {
  Text key = text_of(arena_printf(&s->arena, "%d %s", warning->span.offset, warning->message));
  if (names_find(&s->warnings_given, key) >= 0)
    return false;
  Arena *inputs = &s->held[HELD_INPUTS];
  names_intern(&s->warnings_given, inputs, text_of(text_copy(inputs, key)));
  return true;
}

// A plan or a now that comes later has the model compiled again, which must not repeat itself.
static void note_warnings(Session *s, int first) {
  Diagnostics *diagnostics = &s->diagnostics;
  int kept = first;
  s->warnings = (Words){0};
  for (int i = first; i < diagnostics->list.count; i++) {
    Diagnostic found = diagnostics->list.items[i];
    if (is_warning(&found))
      PUSH(&s->held[HELD_MODEL], s->warnings, found.message);
    if (!is_warning(&found) || is_news(s, &found))
      diagnostics->list.items[kept++] = found;
  }
  diagnostics->list.count = kept;
}

bw_code require_model(Session *s) {
  CompileOptions options;
  if (s->is_compiled)
    return BW_OK;
  forget_result(s);
  if (!model_source(s) || !compile_options(s, &options))
    return BW_BAD_INPUT;
  int first = s->diagnostics.list.count;
  s->diagnostics.arena = renew(s, HELD_MODEL);
  s->is_compiled = read_algebra(s) &&
                   compile_model(s->source, &options, &s->diagnostics, &s->model) &&
                   read_horizon(s, &s->model);
  s->diagnostics.arena = &s->arena;
  note_warnings(s, first);
  if (!s->is_compiled)
    return code_of_diagnostics(&s->diagnostics);
  s->jobs = jobs_of(&s->held[HELD_MODEL], &s->model);
  s->enforced = NULL;
  return BW_OK;
}

const Jobs *stated_jobs(Session *s) {
  enum { STEPS = 200000000 };
  if (s->jobs.problem.begun_waits.count == 0)
    return &s->jobs;
  if (!s->enforced) {
    // A limit of effort gives the same on every run, so that a solution fits the file emitted.
    Settings settings = {.deadline = INFINITY, .effort = STEPS, .threads = 1, .seed = 1};
    s->enforced = NEW(&s->held[HELD_MODEL], EnforcedWaits, 1);
    *s->enforced = settle_overwait(&s->held[HELD_MODEL], &s->jobs, &settings);
    schedule_free(&s->enforced->first.schedule);
  }
  return has_schedule(&s->enforced->first) ? &s->enforced->jobs : &s->jobs;
}
