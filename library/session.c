// The public functions. Each that can allocate runs on the session's account.
#include "library/session.h"

#include <stdlib.h>

const char *bw_version(void) {
  return VERSION;
}

bw_session *bw_open(void) {
  Session *s = calloc(1, sizeof *s);
  if (s)
    account_open(&s->account);
  return s;
}

void bw_close(bw_session *s) {
  if (s)
    account_close(&s->account);
  free(s);
}

void bw_set_loader(bw_session *s, bw_loader *loader, void *context) {
  s->loader = loader;
  s->loader_context = context;
}

void bw_set_watcher(bw_session *s, bw_watcher *watcher, void *context) {
  s->watcher = watcher;
  s->watcher_context = context;
}

void bw_set_solver_log(bw_session *s, bw_sink *sink, void *context) {
  s->solver_log = sink;
  s->log_context = context;
}

void bw_set_speller(bw_session *s, bw_speller *speller, void *context) {
  s->account.spell = speller;
  s->account.spell_context = context;
}

void bw_cancel(bw_session *s) {
  s->account.is_cancelled = true;
}

void complain(Session *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  diagnose(&s->diagnostics, E_CALL, (Span){0}, "%s", arena_vprintf(&s->arena, format, arguments));
  va_end(arguments);
}

void notify(Session *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  diagnose(&s->diagnostics, W_NOTICE, (Span){0}, "%s", arena_vprintf(&s->arena, format, arguments));
  va_end(arguments);
}

Arena *renew(Session *s, Holding holding) {
  arena_adopt(&s->replaced, &s->held[holding]);
  return &s->held[holding];
}

static const char *load(void *context, const char *path, Text *bytes) {
  const Session *s = context;
  size_t length = 0;
  const char *failure = s->loader(s->loader_context, path, &bytes->start, &length);
  bytes->length = length > MAX_SOURCE_BYTES ? MAX_SOURCE_BYTES + 1 : (int)length;
  return failure;
}

static void note_file(void *context, const char *path) {
  Session *s = context;
  if (names_find(&s->files, text_of(path)) < 0)
    names_intern(&s->files, &s->lasting, text_of(text_copy(&s->lasting, text_of(path))));
}

// One call's arguments, of which each function uses some.
typedef struct Call {
  Session *session;
  bw_code (*work)(const struct Call *call);
  const char *name;
  const char *text;
  size_t length;
  const char *format;
  bool in_colour;
  bw_sink *sink;
  void *context;
  bool keeps_diagnostics;
  bw_code code;
} Call;

static void make_call(void *context) {
  Call *call = context;
  Session *s = call->session;
  if (!call->keeps_diagnostics) {
    arena_free(&s->arena);
    arena_free(&s->replaced);
    s->diagnostics =
        (Diagnostics){.arena = &s->arena, .loader = {s->loader ? load : NULL, s, note_file}};
  }
  if (s->start == 0)
    s->start = seconds_now();
  call->code = call->work(call);
  if (s->has_new_result)
    arena_adopt(&s->held[HELD_RESULT], &s->arena);
  s->has_new_result = false;
}

static bw_code run(Call call) {
  Session *s = call.session;
  if (!s->account.is_exhausted && account_run(&s->account, make_call, &call))
    return call.code;
  s->diagnostics.list.count = 0;
  s->files = (Names){0};
  s->report.result = NULL;
  return BW_NO_MEMORY;
}

// A cancellation is used up by the first call that it can shorten.
static bw_code run_cancellably(Call call) {
  bw_code code = run(call);
  call.session->account.is_cancelled = false;
  call.session->start = 0;
  return code;
}

static bw_code set(const Call *call) {
  call->session->start = 0;
  return set_option(call->session, call->name, call->text);
}

bw_code bw_set(bw_session *s, const char *option, const char *value) {
  return run((Call){s, set, .name = option, .text = value});
}

static bw_code compile(const Call *call) {
  Session *s = call->session;
  s->start = seconds_now();
  s->plan = NULL;
  s->orders = s->steps = s->new_orders = s->progress = NULL;
  s->is_compiled = false;
  s->warnings_given = (Names){0};
  forget_result(s);
  renew(s, HELD_PLAN);
  s->source = source_from(s, renew(s, HELD_INPUTS), call->name, call->text, call->length);
  return s->source ? require_model(s) : BW_BAD_INPUT;
}

bw_code bw_compile(bw_session *s, const char *name, const char *text, size_t length) {
  return run((Call){s, compile, .name = name, .text = text, .length = length});
}

static bw_code take_plan(const Call *call) {
  Session *s = call->session;
  return take_plan_file(s, call->name, call->text, call->length) ? require_model(s) : BW_BAD_INPUT;
}

bw_code bw_read_plan(bw_session *s, const char *name, const char *bytes, size_t length) {
  return run((Call){s, take_plan, .name = name, .text = bytes, .length = length});
}

static bw_code solve(const Call *call) {
  return solve_model(call->session);
}

bw_code bw_solve(bw_session *s) {
  return run_cancellably((Call){.session = s, .work = solve});
}

static bw_code check(const Call *call) {
  return check_plan(call->session);
}

bw_code bw_check(bw_session *s) {
  return run((Call){.session = s, .work = check});
}

static bw_code write_with(const Call *call, Command *command) {
  Arena scratch = {0};
  Writer *out = writer_to_sink(&scratch, call->sink, call->context);
  bw_code code = command(call->session, call->text, call->format, out);
  if (!writer_flush(out)) {
    complain(call->session, "cannot write the result: %s", strerror(out->error));
    code = BW_BAD_INPUT;
  }
  arena_free(&scratch);
  return code;
}

static bw_code write_plan(const Call *call) {
  return write_with(call, write_result);
}

bw_code bw_write(bw_session *s, const char *format, bw_sink *sink, void *context) {
  return run((Call){s, write_plan, .format = format, .sink = sink, .context = context});
}

static bw_code report(const Call *call) {
  static const struct {
    const char *name;
    Command *write;
  } commands[] = {{"check", write_findings},
                  {"why", write_why},
                  {"promise", write_promises},
                  {"explain", write_explanation},
                  {"emit", write_formulation},
                  {"relax", write_relaxation},
                  {"compare", write_comparison},
                  {"sweep", write_sweep},
                  {"fmt", write_layout},
                  {"generate", write_random_model},
                  {"list", write_list},
                  {"columns", write_columns},
                  {"translate", write_translation},
                  {"start", write_start},
                  {"complete", write_completions},
                  {"describe", write_description},
                  {"words", write_words},
                  {"outline", write_outline},
                  {"text", write_decoded}};
  Session *s = call->session;
  Words names = {0};
  for (int i = 0; i < COUNT_OF(commands); i++)
    PUSH(&s->arena, names, commands[i].name);
  int index = choose(&s->diagnostics, "command", call->name, names);
  return index < 0 ? BW_WRONG_CALL : write_with(call, commands[index].write);
}

bw_code bw_report(bw_session *s, const char *command, const char *argument, const char *format,
                  bw_sink *sink, void *context) {
  return run_cancellably((Call){s, report, .name = command, .text = argument, .format = format,
                                .sink = sink, .context = context});
}

static bw_code write_diagnostics(const Call *call) {
  Arena scratch = {0};
  Writer *out = writer_to_sink(&scratch, call->sink, call->context);
  put_diagnostics(out, &call->session->diagnostics, call->in_colour);
  bw_code code = writer_flush(out) ? BW_OK : BW_BAD_INPUT;
  arena_free(&scratch);
  return code;
}

bw_code bw_write_diagnostics(bw_session *s, bool in_colour, bw_sink *sink, void *context) {
  return run((Call){s, write_diagnostics, .in_colour = in_colour, .sink = sink, .context = context,
                    .keeps_diagnostics = true});
}
