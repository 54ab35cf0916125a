#include "cli/watch.h"

#include <signal.h>
#include <unistd.h>

#define QUIET_SECONDS 0.5
#define REFRESH_SECONDS 0.1

typedef struct {
  Call *call;
  const Objective *objective;
  double start;
  double next_refresh;
  bool shown;
} Watch;

static void on_signal(int number) {
  (void)number;
  interrupt_request();
}

static void catch_interrupts(void) {
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  struct sigaction before;
  if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
    sigaction(SIGHUP, &action, NULL);
}

static void show_progress(void *context, const Wide *value, Wide bound) {
  Watch *watch = context;
  double now = seconds_now();
  if (now < watch->next_refresh)
    return;
  watch->next_refresh = now + REFRESH_SECONDS;
  watch->shown = true;
  put_format(watch->call->errors,
             "\r\33[K%5.1f s   best %s   bound %s   (Ctrl-C takes the best so far)",
             now - watch->start, value ? value_text(watch->objective, *value).text : "-",
             bound > NO_BOUND ? value_text(watch->objective, bound).text : "-");
  writer_flush(watch->call->errors);
}

static void show_log(void *context, Text text) {
  Writer *errors = ((Watch *)context)->call->errors;
  put_text(errors, text);
  writer_flush(errors);
}

Result watched_solve(Call *call, Arena *arena, const Jobs *jobs, Settings settings, double start) {
  Watch watch = {call, jobs->problem.objectives, start, start + QUIET_SECONDS, false};
  settings.deadline += start;
  if (!settings.observer.trace && call->options[OPTION_VERBOSE])
    settings.observer = (Observer){.context = &watch, .solver_log = show_log};
  else if (!settings.observer.trace && isatty(STDERR_FILENO))
    settings.observer = (Observer){.context = &watch, .progress = show_progress};
  catch_interrupts();
  Result result = solve_jobs(arena, jobs, &settings);
  put(call->errors, watch.shown ? "\r\33[K" : "");
  writer_flush(call->errors);
  return result;
}

bool accept_result(Call *call, const Result *result) {
  for (int i = 0; i < result->warnings.count; i++)
    advise(call, "batchwright: warning: %s", result->warnings.items[i]);
  if (result->reason)
    complain(call, "%s", result->reason);
  return !result->reason;
}

ExitCode exit_code_of(Status status) {
  static const ExitCode codes[] = {
      [STATUS_OPTIMAL] = EXIT_DONE,          [STATUS_FEASIBLE] = EXIT_DONE,
      [STATUS_INFEASIBLE] = EXIT_INFEASIBLE, [STATUS_UNKNOWN] = EXIT_NOT_FOUND,
      [STATUS_DECLINED] = EXIT_WRONG_CALL,   [STATUS_FAILED] = EXIT_FAULT};
  return codes[status];
}
