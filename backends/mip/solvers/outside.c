#include "backends/mip/solvers/outside.h"

#include "backends/mip/formats/format.h"
#include "backends/mip/solvers/child.h"
#include "backends/mip/solvers/solution.h"
#include "base/account.h"

#include <errno.h>

#define VERSION_SECONDS 3.0

typedef struct {
  Arena *arena;
  const Driver *driver;
  const Request *request;
  Folder folder;
  double seconds;
  double limit; // when those have passed
  int threads;
} Job;

typedef enum { MODEL_FILE, START_FILE, OPTIONS_FILE } InputKind;

static void close_file(void *file) {
  (void)fclose(file);
}

// Returns 0 or an errno.
static int write_input(const Job *job, InputKind kind, const char *name) {
  FILE *file = fopen(folder_path(job->arena, &job->folder, name), "w");
  if (!file)
    return errno;
  Cleanup closing;
  cleanup_push(&closing, close_file, file);
  Writer *out = writer_to_file(job->arena, file);
  if (kind == MODEL_FILE)
    CPLEX_FORMAT.write(out, job->request->linear);
  else if (kind == START_FILE)
    job->driver->put_start(out, job->request->linear, job->request->start);
  else
    job->driver->put_options(out, job->seconds, job->threads);
  writer_flush(out);
  int error = fflush(file) != 0 && out->error == 0 ? errno : out->error;
  cleanup_pop(&closing);
  return error;
}

static Answer failure(const char *message) {
  return (Answer){.kind = ANSWER_FAILED, .message = message};
}

static const char *last_words(Arena *arena, const char *log) {
  Text text = text_trim(text_of(log));
  int start = text.length;
  while (start > 0 && text.start[start - 1] != '\n')
    start--;
  return text.length == 0 ? ""
                          : arena_printf(arena, "; its last words were: %s",
                                         text_excerpt(arena, text_after(text, start)));
}

static Answer read_answer(const Job *job, ChildEnd end, bool was_hurried) {
  Arena *arena = job->arena;
  const char *log = folder_read(arena, &job->folder, "log.txt");
  const char *solution = folder_read(arena, &job->folder, "solution.txt");
  Answer answer = {.kind = ANSWER_FAILED, .bound = -INFINITY, .nodes = -1};
  bool has_solution = job->driver->interpret(solution, log, &answer);
  // A solver that is stopped in its presolve can take that for infeasibility.
  if ((end.was_stopped && (end.signal != 0 || answer.kind == ANSWER_FAILED)) ||
      (was_hurried && answer.kind == ANSWER_INFEASIBLE))
    return (Answer){.kind = ANSWER_STOPPED, .bound = -INFINITY, .nodes = -1};
  if (end.signal != 0)
    return (Answer){.kind = ANSWER_FAILED,
                    .has_crashed_late = seconds_now() >= job->limit - job->seconds / 2,
                    .message = arena_printf(arena, "crashed with signal %d%s", end.signal,
                                            last_words(arena, log))};
  if (end.status != 0 && !end.was_stopped && answer.kind != ANSWER_STOPPED)
    return failure(
        arena_printf(arena, "exited with status %d%s", end.status, last_words(arena, log)));
  answer.may_be_unbounded =
      !has_solution &&
      (strstr(solution, "nbounded") || strstr(log, "UNBOUNDED") || strstr(log, "NO DUAL FEASIBLE"));
  if (answer.kind == ANSWER_FAILED && answer.may_be_unbounded) {
    answer.message = "finds the program unbounded";
    return answer;
  }
  if (answer.kind == ANSWER_FAILED)
    return failure(
        arena_printf(arena, "left no result that can be read%s", last_words(arena, log)));
  if (has_solution) {
    if (solution[strlen(solution) - 1] != '\n')
      return failure("left a solution file that is cut short");
    Solution read = read_solution(arena, job->request->linear, text_of(solution));
    if (read.fault)
      return failure(arena_printf(arena, "left a solution in which %s", read.fault));
    answer.values = read.values;
  }
  return answer;
}

static Answer drive(Job *job, Run *run, const char *path) {
  const Driver *driver = job->driver;
  int error = write_input(job, MODEL_FILE, "model.lp");
  if (error == 0 && job->request->start)
    error = write_input(job, START_FILE, driver->start_file);
  // It is asked to stop a little early, to leave it time to write its result.
  job->seconds = fmin(fmax(0.05, 0.97 * (run->until - seconds_now()) - 0.05), 1e6);
  if (error == 0 && driver->options_file)
    error = write_input(job, OPTIONS_FILE, driver->options_file);
  if (error != 0)
    return failure(arena_printf(job->arena, "could not be given its files in %s: %s",
                                job->folder.path, strerror(error)));
  remove(folder_path(job->arena, &job->folder, "solution.txt"));
  Arguments arguments = {0};
  PUSH(job->arena, arguments, path);
  driver->add_arguments(job->arena, &arguments, job->seconds, job->threads,
                        job->request->start != NULL);
  PUSH(job->arena, arguments, NULL);
  job->limit = seconds_now() + job->seconds;
  ChildEnd end =
      child_run(job->arena, &job->folder, arguments.items, run->until, &run->settings->observer);
  return read_answer(job, end, end.was_stopped || seconds_now() >= job->limit);
}

static const Linear *without_integers(Arena *arena, const Linear *linear) {
  Linear *relaxed = CLONE(arena, Linear, linear, 1);
  relaxed->variables.items =
      CLONE(arena, Variable, linear->variables.items, linear->variables.count);
  for (Variable *v = relaxed->variables.items; v < END_OF(relaxed->variables); v++)
    v->is_integer = false;
  return relaxed;
}

Answer outside_solve(const Driver *driver, Run *run, Arena *arena, const Request *request) {
  const char *path = find_program(arena, driver->program);
  if (!path)
    return failure(
        arena_printf(arena, "is not installed: there is no `%s` on PATH", driver->program));
  Request own = *request;
  own.linear = request->relaxed ? without_integers(arena, request->linear) : request->linear;
  Job job = {arena, driver, &own, .threads = run->settings->threads};
  if (!folder_open(arena, run->settings->keep_files, &job.folder))
    return failure(
        arena_printf(arena, "has no folder to work in: %s: %s", job.folder.path, strerror(errno)));
  Answer answer = drive(&job, run, path);
  folder_close(&job.folder);
  return answer;
}

const char *outside_version(const Driver *driver, Arena *arena) {
  const char *arguments[] = {find_program(arena, driver->program), driver->version_flag, NULL};
  Folder folder;
  if (!arguments[0] || !folder_open(arena, NULL, &folder))
    return arguments[0] ? "found" : NULL;
  child_run(arena, &folder, arguments, seconds_now() + VERSION_SECONDS, &(Observer){0});
  const char *log = folder_read(arena, &folder, "log.txt");
  folder_close(&folder);
  for (const char *c = log; *c; c++)
    if (is_digit(c[0]) && c[strspn(c, "0123456789")] == '.')
      return arena_string(arena, c, strspn(c, "0123456789."));
  return "found";
}
