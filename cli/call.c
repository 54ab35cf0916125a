#include "cli/call.h"

#include "backends/mip/formulations/formulation.h"
#include "backends/mip/solvers/solver.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_THREADS = 8, MAX_THREADS = 256, MAX_EFFORT = 1000000000 };

// In seconds. It is finite, so that shares of it can be taken.
#define NO_TIME_LIMIT 1e8

PRINTF_LIKE(3, 0)
static void say(Call *call, const char *lead, const char *format, va_list arguments) {
  put(call->errors, lead);
  put_printable(call->errors, text_of(arena_vprintf(&call->arena, format, arguments)));
  put_char(call->errors, '\n');
  writer_flush(call->errors);
}

void complain(Call *call, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say(call, "batchwright: error: ", format, arguments);
  va_end(arguments);
}

void advise(Call *call, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say(call, "", format, arguments);
  va_end(arguments);
}

bool flush_diagnostics(Call *call) {
  const char *terminal = getenv("TERM");
  bool colour =
      isatty(STDERR_FILENO) && !getenv("NO_COLOR") && !(terminal && strcmp(terminal, "dumb") == 0);
  bool clean = call->diagnostics.errors == 0;
  put_diagnostics(call->errors, &call->diagnostics, colour);
  writer_flush(call->errors);
  call->diagnostics = (Diagnostics){.arena = &call->arena};
  return clean;
}

const Source *read_input(Call *call, const char *path) {
  PUSH(&call->arena, call->inputs, path);
  const Source *source = read_source(&call->diagnostics, path, (Span){0});
  flush_diagnostics(call);
  return source;
}

const Source *read_model(Call *call) {
  const char *book = call->options[OPTION_ORDERS];
  call->orders = book ? read_input(call, book) : NULL;
  return book && !call->orders ? NULL : read_input(call, call->operands.items[0]);
}

CompileOptions compile_options(const Call *call) {
  return (CompileOptions){.definitions = call->definitions.items,
                          .definition_count = call->definitions.count,
                          .orders = call->orders};
}

bool load_model(Call *call, const ScheduleFile *schedule) {
  const Source *source = read_model(call);
  if (!source)
    return false;
  CompileOptions options = compile_options(call);
  if (schedule) {
    options.time_grain = schedule->time_grain;
    options.amount_grain = schedule->amount_grain;
  }
  compile_model(source, &options, &call->diagnostics, &call->model);
  if (!flush_diagnostics(call))
    return false;
  for (int i = 0; i < call->model.files.count; i++)
    PUSH(&call->arena, call->inputs, call->model.files.items[i]);
  call->jobs = jobs_of(&call->arena, &call->model);
  return check_output(call);
}

int choose_format(Call *call, const char *const *names, int count) {
  static const char *const foreign[] = {".xlsx", ".xls", ".ods", ".pdf", ".png"};
  const char *path = call->options[OPTION_OUTPUT];
  const char *extension = path ? strrchr(path, '.') : NULL;
  if (call->options[OPTION_FORMAT])
    return choose(call, "format", call->options[OPTION_FORMAT],
                  (Words){CLONE(&call->arena, const char *, names, count), count, count});
  for (int i = 0; extension && i < COUNT_OF(foreign); i++) {
    if (text_is(text_of(extension), foreign[i])) {
      complain(call, "a %s file cannot be written; --help lists the formats", foreign[i]);
      return -1;
    }
  }
  for (int i = 0; extension && i < count; i++)
    if (text_is(text_of(extension + 1), names[i]))
      return i;
  return 0;
}

static bool read_whole(Call *call, OptionId id, const char *flag, uint64_t least, uint64_t most,
                       uint64_t *number) {
  const char *text = call->options[id];
  if (!text)
    return true;
  char *end = NULL;
  errno = 0;
  *number = strtoull(text, &end, 10);
  if (is_digit(text[0]) && *end == '\0' && errno == 0 && *number >= least && *number <= most)
    return true;
  complain(call, "%s takes a whole number from %s to %s, not `%s`", flag, decimal(least, 0).text,
           decimal(most, 0).text, text);
  return false;
}

static bool names_exist(Call *call, const Settings *settings) {
  Words methods = {0};
  Words formulations = {0};
  Words solvers = {0};
  PUSH(&call->arena, methods, "auto");
  for (int i = 0; i < METHOD_COUNT; i++)
    PUSH(&call->arena, methods, METHODS[i]->name);
  for (int i = 0; i < FORMULATION_COUNT; i++)
    PUSH(&call->arena, formulations, FORMULATIONS[i]->name);
  for (int i = 0; i < SOLVER_COUNT; i++)
    PUSH(&call->arena, solvers, SOLVERS[i].name);
  return (!settings->method || choose(call, "method", settings->method, methods) >= 0) &&
         (!settings->formulation ||
          choose(call, "formulation", settings->formulation, formulations) >= 0) &&
         (!settings->solver || choose(call, "solver", settings->solver, solvers) >= 0);
}

static bool settle_method(Call *call, Settings *settings) {
  bool wants_mip = settings->formulation || settings->solver;
  if (!settings->method || strcmp(settings->method, "auto") == 0)
    settings->method = wants_mip ? MIP.name : NULL;
  if (!wants_mip || find_method(settings->method)->takes_solver)
    return true;
  complain(call, "method `%s` uses no formulation or solver; drop one of the options",
           settings->method);
  return false;
}

bool read_settings(Call *call, double seconds, Settings *settings) {
  uint64_t threads = (uint64_t)max64(1, min64(sysconf(_SC_NPROCESSORS_ONLN), DEFAULT_THREADS));
  *settings = (Settings){.method = call->options[OPTION_METHOD],
                         .formulation = call->options[OPTION_FORMULATION],
                         .solver = call->options[OPTION_SOLVER],
                         .keep_files = call->options[OPTION_KEEP_FILES],
                         .deadline = seconds,
                         .seed = 1};
  const char *limit = call->options[OPTION_TIME_LIMIT];
  int64_t millionths = 0;
  if (limit && (parse_millionths(text_of(limit), &millionths) > NUMBER_ROUNDED || millionths < 0)) {
    complain(call, "--time-limit takes a number of seconds, not `%s`", limit);
    return false;
  }
  uint64_t effort = 0;
  if (!read_whole(call, OPTION_EFFORT, "--effort", 1, MAX_EFFORT, &effort) ||
      !read_whole(call, OPTION_THREADS, "--threads", 1, MAX_THREADS, &threads) ||
      !read_whole(call, OPTION_SEED, "--seed", 0, UINT64_MAX, &settings->seed))
    return false;
  settings->effort = (int64_t)effort * MILLION;
  settings->deadline = effort > 0 ? NO_TIME_LIMIT : seconds;
  if (limit)
    settings->deadline = (double)millionths / 1e6;
  settings->threads = (int)threads;
  return names_exist(call, settings) && settle_method(call, settings);
}
