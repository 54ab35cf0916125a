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
  if (!read_book(s, OPTION_ORDERS, &s->orders) || !read_book(s, OPTION_NEW_ORDERS, &s->new_orders))
    return false;
  Words shown = split_list(&s->arena, option(s, OPTION_SHOW));
  *options = (CompileOptions){.definitions = s->options[OPTION_DEFINE].items,
                              .definition_count = s->options[OPTION_DEFINE].count,
                              .orders = s->orders,
                              .new_orders = s->new_orders,
                              .shown = shown.items,
                              .shown_count = shown.count};
  return true;
}

bw_code compile_anew(Session *s, const ScheduleFile *plan) {
  CompileOptions options;
  if (!model_source(s) || !compile_options(s, &options))
    return BW_BAD_INPUT;
  // The warnings have been given at the first time.
  Diagnostics again = {.arena = &s->arena, .loader = s->diagnostics.loader};
  Diagnostics *diagnostics = plan || s->is_compiled ? &again : &s->diagnostics;
  ARRAY(int64_t) times = {0};
  for (int i = 0; plan && i < plan->times.count; i++)
    PUSH(&s->arena, times, plan->times.items[i]);
  if (s->now > 0)
    PUSH(&s->arena, times, s->now);
  options.times = times.items;
  options.time_count = times.count;
  options.times_are_rounded = s->now_is_rounded || (plan && plan->times_are_rounded);
  options.amount_grain = plan ? plan->amount_grain : 0;
  s->is_compiled = compile_model(s->source, &options, diagnostics, &s->model);
  if (again.errors > 0)
    s->diagnostics = again;
  if (!s->is_compiled)
    return BW_BAD_INPUT;
  s->jobs = jobs_of(&s->arena, &s->model);
  return BW_OK;
}

bw_code require_model(Session *s) {
  return s->is_compiled ? BW_OK : compile_anew(s, NULL);
}
