#include "backends/engine/run.h"

#include "check/score.h"
#include "check/verify.h"

#include <math.h>

enum { STEPS_BETWEEN_CLOCK_READINGS = 20000 };

void solve_open(Solve *solve, const Problem *problem, const Class *class,
                const Settings *settings) {
  solve->settings = *settings;
  board_open(&solve->board, problem, &solve->settings);
  solve->run = (Run){.board = &solve->board,
                     .problem = problem,
                     .class = class,
                     .settings = &solve->settings,
                     .until = settings->deadline,
                     .steps = settings->effort > 0 ? settings->effort : INT64_MAX,
                     .random = {settings->seed}};
}

void solve_open_within(Solve *solve, Run *outer, const Problem *problem, const Class *class) {
  Settings settings = {.deadline = outer->until,
                       .effort = outer->settings->effort,
                       .threads = 1,
                       .seed = random_bits(&outer->random)};
  solve_open(solve, problem, class, &settings);
  solve->run.parent = outer->board;
  solve->run.steps = outer->steps;
}

void solve_close(Solve *solve) {
  board_free(&solve->board);
}

static void trace_score(const Run *run, const Score *score) {
  Arena scratch = {0};
  const char *values = "";
  for (int i = 0; i < run->problem->objective_count; i++) {
    const Objective *objective = &run->problem->objectives[i];
    values = arena_printf(&scratch, "%s%s%s %s", values, i > 0 ? ", " : "", objective->name,
                          value_text(objective, score->values[i]).text);
  }
  run_trace(run, "best schedule so far: %s", values);
  arena_free(&scratch);
}

static bool keep_if_better(Run *run, Schedule *schedule, const Score *score, Wide breach) {
  Board *board = run->board;
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  bool better =
      breach == 0 && (!board->method || score_compare(run->problem, score, &board->score) < 0);
  if (better) {
    SWAP(Schedule, *schedule, board->best);
    board->score = *score;
    board->method = run->method;
    board->version++;
    board_reconcile(board);
  } else if (breach > 0 && breach < board->breach && !board->method) {
    SWAP(Schedule, *schedule, board->attempt);
    board->breach = breach;
    board->version++;
  }
  cleanup_pop(&held);
  if (better && run_is_traced(run))
    trace_score(run, score);
  return better;
}

static Merit merit_of(const Problem *problem, const Schedule *schedule, const Verdict *verdict) {
  if (verdict->fault || !can_be_scored(problem, schedule, verdict))
    return (Merit){.breach = WIDE_INFINITY};
  return (Merit){verdict->breach, score_schedule(problem, schedule)};
}

Merit run_appraise(const Run *run, Schedule *schedule) {
  if (schedule->batches.count == 0 && !run->problem->fees)
    return (Merit){.breach = WIDE_INFINITY};
  Arena scratch = {0};
  schedule_tidy(schedule);
  Verdict verdict = verify_schedule(&scratch, run->problem, schedule);
  Merit merit = merit_of(run->problem, schedule, &verdict);
  arena_free(&scratch);
  return merit;
}

bool is_no_worse(const Problem *problem, const Merit *a, const Merit *b) {
  if (a->breach != b->breach)
    return a->breach < b->breach;
  return score_compare(problem, &a->score, &b->score) <= 0;
}

// The messages live as long as the board.
typedef struct {
  bool kept;
  const char *fault;
  const char *violation; // the first of any kind
} Reception;

static const char *kept_on_board(Board *board, const char *message) {
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  const char *copy = text_copy(&board->arena, text_of(message));
  cleanup_pop(&held);
  return copy;
}

static Reception receive(Run *run, Schedule *schedule, Score *score) {
  Arena scratch = {0};
  schedule_tidy(schedule);
  Verdict verdict = verify_schedule(&scratch, run->problem, schedule);
  Reception reception = {0};
  if (verdict.fault)
    reception.fault = reception.violation = kept_on_board(run->board, verdict.fault);
  else if (verdict.broken > 0)
    reception.violation = kept_on_board(run->board, verdict.listed.items[0].message);
  Merit merit = merit_of(run->problem, schedule, &verdict);
  *score = merit.score;
  if (merit.breach < WIDE_INFINITY)
    reception.kept = keep_if_better(run, schedule, score, merit.breach);
  schedule_free(schedule);
  arena_free(&scratch);
  return reception;
}

bool run_offer(Run *run, Schedule *schedule) {
  Score score;
  Reception reception = receive(run, schedule, &score);
  if (reception.fault)
    run_fail(run, "internal fault: in a schedule by `%s`, %s", run->method, reception.fault);
  return reception.kept;
}

void run_offer_as_tidier(Run *run, Schedule *schedule) {
  Board *board = run->board;
  Merit merit = run_appraise(run, schedule);
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  if (merit.breach == 0 && board->method &&
      score_compare(run->problem, &merit.score, &board->score) <= 0) {
    SWAP(Schedule, *schedule, board->best);
    board->score = merit.score;
    board_reconcile(board);
  }
  cleanup_pop(&held);
  schedule_free(schedule);
}

const char *run_offer_untrusted(Run *run, Schedule *schedule, Score *score) {
  return receive(run, schedule, score).violation;
}

bool is_valid_schedule(const Problem *problem, const Schedule *schedule) {
  Arena scratch = {0};
  bool is_valid = verify_schedule(&scratch, problem, schedule).broken == 0;
  arena_free(&scratch);
  return is_valid;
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
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  *copy = schedule_copy(board->method ? &board->best : &board->attempt);
  bool exists = board->method || copy->batches.count > 0;
  cleanup_pop(&held);
  if (!exists)
    schedule_free(copy);
  return exists;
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
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  bool raised = value > board_bound(board, objective).value;
  if (value > bounds[objective].value) {
    bounds[objective] = (Bound){value, run->method};
    board_reconcile(board);
  }
  bool stands = bounds[objective].value >= value;
  cleanup_pop(&held);
  const Objective *which = &run->problem->objectives[objective];
  if (raised && stands)
    TRACE(run, "bound: %s is at least %s", which->name, value_text(which, value).text);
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
  Cleanup held;
  cleanup_lock(&held, &run->board->lock);
  run->board->infeasible_by = run->method;
  board_reconcile(run->board);
  cleanup_pop(&held);
  TRACE(run, "no schedule keeps every rule");
}

MipFigures run_mip_figures(const Run *run) {
  pthread_mutex_lock(&run->board->lock);
  MipFigures figures = run->board->mip;
  pthread_mutex_unlock(&run->board->lock);
  return figures;
}

void run_post_mip_figures(Run *run, MipFigures figures) {
  pthread_mutex_lock(&run->board->lock);
  run->board->mip = figures;
  pthread_mutex_unlock(&run->board->lock);
}

void run_remark(Run *run, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Cleanup held;
  cleanup_lock(&held, &run->board->lock);
  run->board->remark = arena_vprintf(&run->board->arena, format, arguments);
  cleanup_pop(&held);
  va_end(arguments);
}

void run_warn(Run *run, const char *format, ...) {
  Board *board = run->board;
  va_list arguments;
  va_start(arguments, format);
  Cleanup held;
  cleanup_lock(&held, &board->lock);
  const char *note = arena_vprintf(&board->arena, format, arguments);
  PUSH(&board->arena, board->warnings, note);
  cleanup_pop(&held);
  va_end(arguments);
}

void run_fail(Run *run, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Cleanup held;
  cleanup_lock(&held, &run->board->lock);
  board_fail(run->board, arena_vprintf(&run->board->arena, format, arguments));
  cleanup_pop(&held);
  va_end(arguments);
}

void run_trace(const Run *run, const char *format, ...) {
  Arena scratch = {0};
  const Observer *observer = &run->settings->observer;
  va_list arguments;
  va_start(arguments, format);
  const char *line = arena_vprintf(&scratch, format, arguments);
  va_end(arguments);
  Cleanup held;
  cleanup_lock(&held, &run->board->lock);
  observer->trace(observer->context, run->method, line);
  cleanup_pop(&held);
  arena_free(&scratch);
}

bool run_is_over(Run *run) {
  Board *board = run->board;
  const Observer *observer = &run->settings->observer;
  if (observer->progress) {
    Cleanup held;
    cleanup_lock(&held, &board->lock);
    observer->progress(observer->context, board);
    cleanup_pop(&held);
  }
  bool over = run->steps <= 0 || board->closed || (run->parent && run->parent->closed) ||
              deadline_passed(run->until);
  run->steps_to_clock = over ? 0 : STEPS_BETWEEN_CLOCK_READINGS;
  return over;
}

Reserve run_hold_back(Run *run, double share) {
  Reserve reserve = {.until = run->until};
  if (isfinite(run->until))
    run->until -= share * (run->until - seconds_now());
  if (run->settings->effort > 0 && run->steps > 0)
    reserve.steps = (int64_t)(share * (double)run->steps);
  run->steps -= reserve.steps;
  return reserve;
}

void run_give_back(Run *run, Reserve reserve) {
  run->until = reserve.until;
  run->steps += reserve.steps;
}
