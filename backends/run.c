#include "backends/run.h"

#include "core/score.h"
#include "core/verify.h"

enum { STEPS_BETWEEN_CLOCK_READINGS = 20000 };

void board_open(Board *board, const Problem *problem, const Settings *settings) {
  *board = (Board){.problem = problem, .settings = settings, .overdue = WIDE_INFINITY};
  pthread_mutex_init(&board->lock, NULL);
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    board->proved[i].value = board->claimed[i].value = NO_BOUND;
}

void board_free(Board *board) {
  pthread_mutex_destroy(&board->lock);
  schedule_free(&board->best);
  schedule_free(&board->attempt);
  arena_free(&board->arena);
}

Bound board_bound(const Board *board, int objective) {
  Bound claimed = board->claimed[objective];
  return claimed.value > board->proved[objective].value ? claimed : board->proved[objective];
}

bool board_is_optimal(const Board *board) {
  for (int i = 0; i < board->problem->objective_count; i++)
    if (board_bound(board, i).value != board->score.values[i])
      return false;
  return board->method != NULL;
}

Run run_start(Board *board, const Class *class) {
  return (Run){.board = board,
               .problem = board->problem,
               .class = class,
               .settings = board->settings,
               .until = board->settings->deadline,
               .steps = INT64_MAX,
               .random = {board->settings->seed}};
}

// The objective whose bound the best schedule undercuts, or -1. A later bound speaks only of
// schedules known to be best in the earlier objectives.
static int undercut_objective(const Board *board) {
  for (int i = 0; board->method && i < board->problem->objective_count; i++) {
    Wide bound = board_bound(board, i).value;
    if (bound != board->score.values[i])
      return bound > board->score.values[i] ? i : -1;
  }
  return -1;
}

static void fail_locked(Board *board, const char *message) {
  board->failure = board->failure ? board->failure : message;
  board->closed = true;
}

// Called with the lock held, after every change.
static void reconcile(Board *board) {
  int wrong = undercut_objective(board);
  if (wrong >= 0 && board->claimed[wrong].value > board->score.values[wrong]) {
    const char *note =
        arena_printf(&board->arena, "A verified schedule beats the bound that the solver reported, "
                                    "so that bound is not believed.");
    PUSH(&board->arena, board->warnings, note);
    for (int i = wrong; i < MAX_OBJECTIVES; i++)
      board->claimed[i].value = NO_BOUND;
    wrong = undercut_objective(board);
  }
  const char *culprit = wrong >= 0 ? board->proved[wrong].method : board->infeasible_by;
  if (board->method && culprit)
    fail_locked(board,
                arena_printf(&board->arena,
                             "internal fault: a verified schedule contradicts what `%s` proved",
                             culprit));
  const Score *enough = board->settings->enough;
  bool is_enough =
      board->method && enough && score_compare(board->problem, &board->score, enough) <= 0;
  board->closed = is_enough || board->failure || board->infeasible_by || board_is_optimal(board);
}

static void trace_score(const Run *run, const Score *score) {
  Arena scratch = {0};
  const char *values = "";
  for (int i = 0; i < run->problem->objective_count; i++) {
    const Objective *objective = &run->problem->objectives[i];
    values = arena_printf(&scratch, "%s%s%s %s", values, i > 0 ? ", " : "",
                          goal_name(objective->goal), value_text(objective, score->values[i]).text);
  }
  run_trace(run, "best schedule so far: %s", values);
  arena_free(&scratch);
}

static bool keep_if_better(Run *run, Schedule *schedule, const Score *score, Wide overdue) {
  Board *board = run->board;
  pthread_mutex_lock(&board->lock);
  bool better =
      overdue == 0 && (!board->method || score_compare(run->problem, score, &board->score) < 0);
  if (better) {
    SWAP(Schedule, *schedule, board->best);
    board->score = *score;
    board->method = run->method;
    board->version++;
    reconcile(board);
  } else if (overdue > 0 && overdue < board->overdue && !board->method) {
    SWAP(Schedule, *schedule, board->attempt);
    board->overdue = overdue;
    board->version++;
  }
  pthread_mutex_unlock(&board->lock);
  if (better && run_is_traced(run))
    trace_score(run, score);
  return better;
}

typedef struct {
  bool kept;
  bool only_overdue;
  const char *fault;
} Reception;

static Reception receive(Run *run, Schedule *schedule, Score *score) {
  Arena scratch = {0};
  schedule_tidy(schedule);
  Verdict verdict = verify_schedule(&scratch, run->problem, schedule);
  Reception reception = {.only_overdue = verdict.broken == verdict.by_rule[RULE_DEADLINE]};
  if (verdict.broken > 0) {
    int first = 0;
    while (first + 1 < verdict.listed.count && verdict.listed.items[first].rule == RULE_DEADLINE)
      first++;
    pthread_mutex_lock(&run->board->lock);
    reception.fault = text_copy(&run->board->arena, text_of(verdict.listed.items[first].message));
    pthread_mutex_unlock(&run->board->lock);
  }
  if (reception.only_overdue) {
    *score = score_schedule(run->problem, schedule);
    reception.kept = keep_if_better(run, schedule, score, verdict.overdue);
  }
  schedule_free(schedule);
  arena_free(&scratch);
  return reception;
}

bool run_offer(Run *run, Schedule *schedule) {
  Score score;
  Reception reception = receive(run, schedule, &score);
  if (!reception.only_overdue)
    run_fail(run, "internal fault: in a schedule by `%s`, %s", run->method, reception.fault);
  return reception.kept;
}

const char *run_offer_untrusted(Run *run, Schedule *schedule, Score *score) {
  return receive(run, schedule, score).fault;
}

bool run_best_score(const Run *run, Score *score) {
  pthread_mutex_lock(&run->board->lock);
  bool known = run->board->method != NULL;
  *score = run->board->score;
  pthread_mutex_unlock(&run->board->lock);
  return known;
}

bool run_copy_best(const Run *run, Schedule *copy) {
  Board *board = run->board;
  pthread_mutex_lock(&board->lock);
  *copy = schedule_copy(board->method ? &board->best : &board->attempt);
  pthread_mutex_unlock(&board->lock);
  if (copy->batches.count == 0)
    schedule_free(copy);
  return copy->batches.count > 0;
}

Wide run_upper(const Run *run) {
  Score score;
  return run_best_score(run, &score) ? score.values[0] : WIDE_INFINITY;
}

Wide run_lower(const Run *run) {
  pthread_mutex_lock(&run->board->lock);
  Wide bound = board_bound(run->board, 0).value;
  pthread_mutex_unlock(&run->board->lock);
  return bound;
}

int64_t run_best_makespan(const Run *run) {
  const Schedule *best = &run->board->best;
  int64_t makespan = -1;
  pthread_mutex_lock(&run->board->lock);
  for (int b = 0; b < best->batches.count; b++)
    makespan = max64(makespan, best->batches.items[b].end);
  pthread_mutex_unlock(&run->board->lock);
  return makespan;
}

static bool raise_bound(Run *run, Bound *bounds, int objective, Wide value) {
  Board *board = run->board;
  pthread_mutex_lock(&board->lock);
  bool raised = value > board_bound(board, objective).value;
  if (value > bounds[objective].value) {
    bounds[objective] = (Bound){value, run->method};
    reconcile(board);
  }
  bool stands = bounds[objective].value >= value;
  pthread_mutex_unlock(&board->lock);
  const Objective *which = &run->problem->objectives[objective];
  if (raised && stands)
    TRACE(run, "bound: %s is at least %s", goal_name(which->goal), value_text(which, value).text);
  return stands;
}

void run_prove_bound(Run *run, int objective, Wide bound) {
  raise_bound(run, run->board->proved, objective, bound);
}

bool run_claim_bound(Run *run, int objective, Wide bound) {
  return raise_bound(run, run->board->claimed, objective, bound);
}

void run_prove_best(Run *run) {
  Score score;
  if (!run_best_score(run, &score)) {
    run_prove_infeasible(run);
    return;
  }
  for (int i = 0; i < run->problem->objective_count; i++)
    run_prove_bound(run, i, score.values[i]);
}

void run_prove_infeasible(Run *run) {
  pthread_mutex_lock(&run->board->lock);
  run->board->infeasible_by = run->method;
  reconcile(run->board);
  pthread_mutex_unlock(&run->board->lock);
  TRACE(run, "no schedule meets the deadlines");
}

void run_warn(Run *run, const char *format, ...) {
  Board *board = run->board;
  va_list arguments;
  va_start(arguments, format);
  pthread_mutex_lock(&board->lock);
  const char *note = arena_vprintf(&board->arena, format, arguments);
  PUSH(&board->arena, board->warnings, note);
  pthread_mutex_unlock(&board->lock);
  va_end(arguments);
}

void run_fail(Run *run, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  pthread_mutex_lock(&run->board->lock);
  fail_locked(run->board, arena_vprintf(&run->board->arena, format, arguments));
  pthread_mutex_unlock(&run->board->lock);
  va_end(arguments);
}

void run_trace(const Run *run, const char *format, ...) {
  Arena scratch = {0};
  const Observer *observer = &run->settings->observer;
  va_list arguments;
  va_start(arguments, format);
  const char *line = arena_vprintf(&scratch, format, arguments);
  va_end(arguments);
  pthread_mutex_lock(&run->board->lock);
  observer->trace(observer->context, run->method, line);
  pthread_mutex_unlock(&run->board->lock);
  arena_free(&scratch);
}

bool run_is_over(Run *run) {
  Board *board = run->board;
  const Observer *observer = &run->settings->observer;
  if (observer->progress && pthread_mutex_trylock(&board->lock) == 0) {
    observer->progress(observer->context, board->method ? board->score.values : NULL,
                       board_bound(board, 0).value);
    pthread_mutex_unlock(&board->lock);
  }
  bool over = run->steps <= 0 || board->closed || (run->parent && run->parent->closed) ||
              deadline_passed(run->until);
  run->steps_to_clock = over ? 0 : STEPS_BETWEEN_CLOCK_READINGS;
  return over;
}
