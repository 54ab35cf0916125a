// Runs a solve, and tells the session's watcher how it goes.
#include "library/session.h"

#define PROGRESS_SECONDS 0.1
#define INTERIM_SECONDS 0.4

typedef struct {
  Session *session;
  const Jobs *jobs;
  double start;
  double next_progress;
  double next_interim;
  int version; // of the board, at the last interim plan
} Watch;

static const char *interim_plan(Arena *arena, Watch *watch, const Board *board) {
  Session *s = watch->session;
  Result result = {.status = STATUS_FEASIBLE,
                   .problem = watch->jobs->class.notation,
                   .method = board->method,
                   .schedule = schedule_copy(&board->best),
                   .score = board->score};
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    result.bounds[i] = board_bound(board, i);
  jobs_restore(watch->jobs, &result.schedule);
  Writer *out = writer_to_memory(arena);
  Report report = {watch->jobs->model, &result, .seconds = seconds_now() - watch->start,
                   .is_for_chart = option(s, OPTION_CHART)};
  if (s->plan && watch->jobs == &s->jobs)
    report.changes = changes_from(arena, &s->model, &s->earlier, &result.schedule);
  if (watch->jobs == &s->jobs)
    add_past(arena, s, &report);
  put_report_as(out, &report, option(s, OPTION_INTERIM));
  schedule_free(&result.schedule);
  watch->version = board->version;
  // A large plan must not be written more than it is improved.
  watch->next_interim =
      seconds_now() + fmax(INTERIM_SECONDS, 10 * (seconds_now() - watch->start - report.seconds));
  return writer_text(out).start;
}

static void report_progress(void *context, const Board *board) {
  Watch *watch = context;
  Session *s = watch->session;
  double now = seconds_now();
  if (now < watch->next_progress)
    return;
  watch->next_progress = now + PROGRESS_SECONDS;
  Arena scratch = {0};
  const Objective *objective = board->problem->objectives;
  Wide proved = board_bound(board, 0).value;
  Digits value = value_text(objective, board->score.values[0]);
  Digits bound = value_text(objective, proved > NO_BOUND ? proved : 0);
  bw_progress progress = {now - watch->start, board->method ? value.text : NULL,
                          proved > NO_BOUND ? bound.text : NULL, NULL};
  if (option(s, OPTION_INTERIM) && board->method && board->version != watch->version &&
      now >= watch->next_interim)
    progress.plan = interim_plan(&scratch, watch, board);
  s->watcher(s->watcher_context, &progress);
  arena_free(&scratch);
}

static void pass_on_log(void *context, Text text) {
  const Session *s = ((Watch *)context)->session;
  s->solver_log(s->log_context, text.start, (size_t)text.length);
}

Result watched_solve(Session *s, Arena *arena, const Jobs *jobs, const Revision *revision,
                     Settings settings, double start) {
  Watch watch = {.session = s, .jobs = jobs, .start = start};
  settings.deadline += start;
  if (!settings.observer.trace)
    settings.observer = (Observer){.context = &watch,
                                   .progress = s->watcher ? report_progress : NULL,
                                   .solver_log = s->solver_log ? pass_on_log : NULL};
  return replan(arena, jobs, revision, &settings);
}

bool accept_result(Session *s, const Result *result) {
  for (int i = 0; i < result->warnings.count; i++)
    notify(s, "%s", result->warnings.items[i]);
  if (result->reason)
    complain(s, "%s", result->reason);
  return !result->reason;
}

bw_code code_of(Status status) {
  static const bw_code codes[] = {[STATUS_OPTIMAL] = BW_OK,
                                  [STATUS_FEASIBLE] = BW_OK,
                                  [STATUS_INFEASIBLE] = BW_INFEASIBLE,
                                  [STATUS_UNKNOWN] = BW_NOT_FOUND,
                                  [STATUS_BROKEN] = BW_INFEASIBLE,
                                  [STATUS_DECLINED] = BW_WRONG_CALL,
                                  [STATUS_FAILED] = BW_FAULT};
  return codes[status];
}
