#include "backends/mip/formulations/formulation.h"
#include "cli/watch.h"
#include "core/complexity.h"
#include "report/report.h"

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
    put_format(trace->out, "  %-15s … %s more steps; --verbose shows them …\n", trace->method,
               decimal(first - FIRST_LINES, 0).text);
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

static void put_methods(Call *call, Writer *out) {
  const Problem *problem = &call->jobs.problem;
  const Class *class = &call->jobs.class;
  put(out, "\nWhat auto uses\n");
  for (int i = 0; i < METHOD_COUNT; i++)
    if (auto_uses(METHODS[i], problem, class))
      put_format(out, "  %-15s %s: %s\n", METHODS[i]->name, use_of(METHODS[i]),
                 METHODS[i]->summary);
  put(out, "\nAlso applies, with --method\n");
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

static void put_formulations(Call *call, Writer *out) {
  const char *reason = NULL;
  const Formulation *chosen =
      choose_formulation(&call->arena, NULL, &call->jobs.problem, &call->jobs.class, &reason);
  put(out, "\nFormulations\n");
  for (int i = 0; i < FORMULATION_COUNT; i++) {
    const char *name = FORMULATIONS[i]->name;
    if (i > 0 && strcmp(name, FORMULATIONS[i - 1]->name) == 0)
      continue;
    const Formulation *named = named_formulation(name, &call->jobs.problem, &call->jobs.class);
    reason = scope_excludes(&named->scope, &call->jobs.problem, &call->jobs.class);
    put_format(out, "  %-15s %s%s\n", name,
               reason            ? "ruled out: "
               : named == chosen ? "the default, "
                                 : "",
               reason ? reason : named->summary);
  }
}

static ExitCode put_trace(Call *call, Writer *out, Settings settings) {
  Trace *trace = NEW(&call->arena, Trace, 1);
  *trace = (Trace){.out = out, .is_whole = call->options[OPTION_VERBOSE] != NULL};
  settings.observer = (Observer){.context = trace, .trace = take_trace_line};
  settings.threads = call->options[OPTION_THREADS] ? settings.threads : 1;
  put(out, "\nTrace\n");
  Result result = watched_solve(call, &call->arena, &call->jobs, settings, call->start);
  end_stretch(trace);
  if (accept_result(call, &result)) {
    put_char(out, '\n');
    put_summary(out, &(Report){&call->model, &call->jobs.class, &result, .seconds = -1});
  }
  schedule_free(&result.schedule);
  return result.reason ? exit_code_of(result.status) : EXIT_DONE;
}

static ExitCode run(Call *call) {
  Settings settings;
  if (!read_settings(call, 10, &settings))
    return EXIT_WRONG_CALL;
  if (!load_model(call, NULL))
    return EXIT_BAD_INPUT;
  const char *declined = why_declined(&call->arena, &call->jobs, &settings);
  if (declined) {
    complain(call, "%s", declined);
    return EXIT_WRONG_CALL;
  }
  Writer *out = open_output(call);
  Complexity complexity = complexity_of(&call->jobs.problem, &call->jobs.class);
  put_story(out, &call->model);
  put_format(out, "\nNotation    %s\nComplexity  %s\n", call->jobs.class.notation,
             complexity.verdict);
  if (complexity.source)
    put_format(out, "Source      %s\n", complexity.source);
  if (settings.method) {
    put_format(out, "Method      %s: %s\n", settings.method, find_method(settings.method)->summary);
  } else {
    put_methods(call, out);
    put_formulations(call, out);
  }
  return close_output(call,
                      call->options[OPTION_TRACE] ? put_trace(call, out, settings) : EXIT_DONE);
}

const Command EXPLAIN_COMMAND = {"explain",
                                 "MODEL",
                                 1,
                                 1,
                                 "says what problem this is, how hard, and which methods apply",
                                 NULL,
                                 "  batchwright explain oven.bsm\n"
                                 "  batchwright explain van.bsm --trace --method pfes\n",
                                 READS_MODEL | SOLVES | TAKES(TRACE) | TAKES(VERBOSE),
                                 run};
