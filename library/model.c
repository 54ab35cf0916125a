// Reads and compiles the session's model.
#include "library/session.h"

const Source *source_from(Session *s, const char *name, const char *bytes, size_t length) {
  if (!bytes)
    return read_source(&s->diagnostics, name, (Span){0});
  Source *source = NEW(&s->arena, Source, 1);
  Text text = {bytes, length > MAX_SOURCE_BYTES ? MAX_SOURCE_BYTES + 1 : (int)length};
  const char *failure = source_decode(&s->arena, text_copy(&s->arena, text_of(name)), text, source);
  if (failure)
    diagnose(&s->diagnostics, E_UNREADABLE, (Span){source, 0, 0}, "cannot read `%s`: %s",
             source->name, failure);
  return failure ? NULL : source;
}

static bool read_book(Session *s, OptionId id, const Source **book) {
  if (option(s, id) && !*book)
    *book = read_source(&s->diagnostics, option(s, id), (Span){0});
  return *book || !option(s, id);
}

const Source *model_source(Session *s) {
  if (!s->source && option(s, OPTION_MODEL))
    s->source = read_source(&s->diagnostics, option(s, OPTION_MODEL), (Span){0});
  else if (!s->source)
    complain(s, "there is no model");
  return s->source;
}

bool compile_options(Session *s, CompileOptions *options) {
  if (!read_book(s, OPTION_ORDERS, &s->orders) ||
      !read_book(s, OPTION_NEW_ORDERS, &s->new_orders) ||
      !read_book(s, OPTION_PROGRESS, &s->progress) || !read_algebra(s))
    return false;
  const char *plan = option(s, OPTION_PLAN);
  if (plan && !s->plan && !take_plan_file(s, read_source(&s->diagnostics, plan, (Span){0})))
    return false;
  Words shown = split_list(&s->arena, option(s, OPTION_SHOW));
  *options = (CompileOptions){.definitions = s->options[OPTION_DEFINE].items,
                              .definition_count = s->options[OPTION_DEFINE].count,
                              .orders = s->orders,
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

static bool is_news(Session *s, const Diagnostic *found) {
  int known = s->warnings_given.keys.count;
  const char *key = arena_printf(&s->arena, "%d %s", found->span.offset, found->message);
  return !is_warning(found) || names_intern(&s->warnings_given, &s->arena, text_of(key)) == known;
}

// A plan or a now that comes later has the model compiled again, which must not repeat itself.
static void drop_old_warnings(Session *s, int first) {
  Diagnostics *diagnostics = &s->diagnostics;
  int kept = first;
  for (int i = first; i < diagnostics->list.count; i++)
    if (is_news(s, &diagnostics->list.items[i]))
      diagnostics->list.items[kept++] = diagnostics->list.items[i];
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
  s->is_compiled =
      compile_model(s->source, &options, &s->diagnostics, &s->model) && read_horizon(s, &s->model);
  drop_old_warnings(s, first);
  if (!s->is_compiled)
    return code_of_diagnostics(&s->diagnostics);
  s->jobs = jobs_of(&s->arena, &s->model);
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
    s->enforced = NEW(&s->arena, EnforcedWaits, 1);
    *s->enforced = settle_overwait(&s->arena, &s->jobs, &settings);
    schedule_free(&s->enforced->first.schedule);
  }
  return has_schedule(&s->enforced->first) ? &s->enforced->jobs : &s->jobs;
}
