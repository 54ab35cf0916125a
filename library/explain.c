#include "backends/mip/formulations/formulation.h"
#include "backends/solve/overwait.h"
#include "core/complexity.h"
#include "library/session.h"

enum { FIRST_LINES = 24, LAST_LINES = 6, LINE_BYTES = 400, MOST_LINES = 300 };

// Of each method's stretch of the trace, the start and the end are shown.
typedef struct {
  Writer *out;
  bool is_whole;
  const char *method;
  int64_t count;
  int shown;
  char recent[LAST_LINES][LINE_BYTES];
} Trace;

static void put_trace_line(Trace *trace, const char *line) {
  put_format(trace->out, "  %-15s ", trace->method);
  put_printable(trace->out, text_of(line));
  put_char(trace->out, '\n');
  trace->shown++;
}

static void end_stretch(Trace *trace) {
  int64_t first = max64(FIRST_LINES, trace->count - LAST_LINES);
  if (first > FIRST_LINES)
    put_format(trace->out, "  %-15s … %s more steps; %s shows them …\n", trace->method,
               decimal(first - FIRST_LINES, 0).text, spelled("--verbose"));
  for (int64_t i = first; i < trace->count; i++)
    put_trace_line(trace, trace->recent[i % LAST_LINES]);
  trace->count = 0;
}

static void take_trace_line(void *context, const char *method, const char *line) {
  Trace *trace = context;
  if (method != trace->method && (trace->shown < MOST_LINES || trace->is_whole)) {
    end_stretch(trace);
    trace->method = method;
  }
  if (trace->is_whole || trace->count++ < FIRST_LINES)
    put_trace_line(trace, line);
  else
    snprintf(trace->recent[(trace->count - 1) % LAST_LINES], LINE_BYTES, "%s", line);
}

static const char *use_of(const Method *method) {
  static const char *const uses[] = {[ROLE_EXACT_RULE] = "exact",
                                     [ROLE_RULE] = "first schedule",
                                     [ROLE_PROVER] = "bound or proof",
                                     [ROLE_IMPROVER] = "improves"};
  return method->only_searches ? "better schedule" : uses[method->role];
}

static void put_methods(Writer *out, const Jobs *jobs) {
  const Problem *problem = &jobs->problem;
  const Class *class = &jobs->class;
  put(out, "\nWhat auto uses\n");
  for (int i = 0; i < METHOD_COUNT; i++)
    if (auto_uses(METHODS[i], problem, class))
      put_format(out, "  %-15s %s: %s\n", METHODS[i]->name, use_of(METHODS[i]),
                 METHODS[i]->summary);
  put_format(out, "\nAlso applies, with %s\n", spelled("--method"));
  for (int i = 0; i < METHOD_COUNT; i++)
    if (!auto_uses(METHODS[i], problem, class) &&
        !scope_excludes(&METHODS[i]->scope, problem, class))
      put_format(out, "  %-15s %s\n", METHODS[i]->name, METHODS[i]->summary);
  put(out, "\nRuled out, because\n");
  for (int i = 0; i < METHOD_COUNT; i++) {
    const char *reason = scope_excludes(&METHODS[i]->scope, problem, class);
    if (reason)
      put_format(out, "  %-15s %s\n", METHODS[i]->name, reason);
  }
}

static void put_formulations(Writer *out, Arena *arena, const Jobs *jobs) {
  const char *reason = NULL;
  const Formulation *chosen =
      choose_formulation(arena, &(Settings){0}, &jobs->problem, &jobs->class, &reason);
  put(out, "\nFormulations\n");
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    const char *name = FORMULATIONS[i]->name;
    if (!is_first_of_its_name(i))
      continue;
    const Formulation *named = named_formulation(name, &jobs->problem, &jobs->class);
    reason = scope_excludes(&named->scope, &jobs->problem, &jobs->class);
    put_format(out, "  %-15s %s%s\n", name,
               reason            ? "ruled out: "
               : named == chosen ? "the default, "
                                 : "",
               reason ? reason : named->summary);
  }
}

static bw_code put_trace(Session *s, Writer *out, Settings settings) {
  Trace *trace = NEW(&s->arena, Trace, 1);
  *trace = (Trace){.out = out, .is_whole = option(s, OPTION_VERBOSE) != NULL};
  settings.observer = (Observer){.context = trace, .trace = take_trace_line};
  settings.threads = option(s, OPTION_THREADS) ? settings.threads : 1;
  put(out, "\nTrace\n");
  Result result = watched_solve(s, &s->arena, &s->jobs, NULL, settings, s->start);
  end_stretch(trace);
  if (accept_result(s, &result)) {
    put_char(out, '\n');
    Report report = {&s->model, &result, .seconds = -1};
    add_past(&s->arena, s, &report);
    put_summary(out, &report);
  }
  schedule_free(&result.schedule);
  return result.reason ? code_of(result.status) : BW_OK;
}

static bw_code put_as_json(Session *s, Writer *out, const Jobs *jobs, Settings settings) {
  bw_code code = BW_OK;
  put_json_explanation(out, s, jobs);
  if (option(s, OPTION_TRACE)) {
    Writer *trace = writer_to_memory(&s->arena);
    code = put_trace(s, trace, settings);
    put_json_member(out, "trace", writer_text(trace).start + 1);
  }
  put(out, "}\n");
  return code;
}

bw_code write_explanation(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  static const char *const formats[] = {"text", "json"};
  Settings settings;
  int index = choose_format(s, format, formats, COUNT_OF(formats));
  if (index < 0 || !read_settings(s, 10, &settings))
    return BW_WRONG_CALL;
  bw_code code = require_model(s);
  if (code != BW_OK)
    return code;
  Jobs jobs = with_least_overwait(&s->arena, &s->jobs);
  const char *declined = why_declined(&s->arena, &jobs, &settings);
  if (declined) {
    complain(s, "%s", declined);
    return BW_WRONG_CALL;
  }
  if (index == 1)
    return put_as_json(s, out, &jobs, settings);
  put_story(out, &s->model);
  if (s->model.past && s->jobs.problem.order_count == 0) {
    put(out, "\nAll work is done or running, so there is nothing left to plan.\n");
    return BW_OK;
  }
  Complexity complexity = complexity_of(&jobs.problem, &jobs.class);
  put_format(out, "\nNotation    %s\nComplexity  %s\n", s->jobs.class.notation, complexity.verdict);
  if (complexity.source)
    put_format(out, "Source      %s\n", complexity.source);
  if (settings.method) {
    put_format(out, "Method      %s: %s\n", settings.method, find_method(settings.method)->summary);
  } else {
    put_methods(out, &jobs);
    put_formulations(out, &s->arena, &jobs);
  }
  return option(s, OPTION_TRACE) ? put_trace(s, out, settings) : BW_OK;
}
