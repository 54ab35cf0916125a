// A method's turn at the board: what it may post and read there, and how long it has.
#ifndef BACKENDS_ENGINE_RUN_H
#define BACKENDS_ENGINE_RUN_H

#include "backends/engine/board.h"
#include "base/deadline.h"
#include "base/random.h"
#include "core/class.h"

typedef struct Run {
  Board *board;
  const Problem *problem;
  const Class *class;
  const Settings *settings;
  const char *method;
  double until;
  int64_t steps; // work left; a turn bounded by steps gives the same result on every run
  int64_t steps_to_clock;
  Random random;
  int thread;          // 0 for the one that runs the provers
  const Board *parent; // of a solve within a solve, which ends when the outer one does
} Run;

// A board with its first turn. It must not move while it is open.
typedef struct {
  Settings settings;
  Board board;
  Run run;
} Solve;

void solve_open(Solve *solve, const Problem *problem, const Class *class, const Settings *settings);

// Opens a solve of another problem inside a turn, whose limits it takes over. Nobody observes it.
void solve_open_within(Solve *solve, Run *outer, const Problem *problem, const Class *class);
void solve_close(Solve *solve);

// Verifies the schedule and keeps it if it is the best so far, which is what it returns.
// Frees it otherwise. A schedule in breach is kept as an attempt; any other fault is an internal
// one.
bool run_offer(Run *run, Schedule *schedule);

// As run_offer, but it also replaces a schedule that is as good, whose finder keeps the credit.
void run_offer_as_tidier(Run *run, Schedule *schedule);

// As run_offer, for a schedule from outside. Returns the first rule it breaks, or NULL.
const char *run_offer_untrusted(Run *run, Schedule *schedule, Score *score);

// How good a schedule is: first by its breach, then by its objectives.
typedef struct {
  Wide breach; // WIDE_INFINITY for no schedule at all
  Score score;
} Merit;

// Verifies and scores a schedule, which it tidies, without offering it.
Merit run_appraise(const Run *run, Schedule *schedule);
bool is_no_worse(const Problem *problem, const Merit *a, const Merit *b);

// Each returns false if no schedule is known. The copy may be an attempt.
bool run_best_score(const Run *run, Score *score);
bool run_copy_best(const Run *run, Schedule *copy);

// Whether the schedule keeps every rule of another problem, such as the one that the board's was
// made from.
bool is_valid_schedule(const Problem *problem, const Schedule *schedule);

// The first objective's best value, WIDE_INFINITY if there is none; and its bound.
Wide run_upper(const Run *run);
Wide run_lower(const Run *run);

// When the best schedule ends; -1 if there is none.
int64_t run_best_makespan(const Run *run);

void run_prove_bound(Run *run, int objective, Wide bound);

// No schedule beats the best one known; if none is known, none exists.
void run_prove_best(Run *run);
void run_prove_infeasible(Run *run);

// A solver's bound. Returns false, and ignores it, if a known schedule contradicts it.
bool run_claim_bound(Run *run, int objective, Wide bound);

// Figures of the first objective's formulation. Only the thread that runs solvers may use them.
MipFigures run_mip_figures(const Run *run);
void run_post_mip_figures(Run *run, MipFigures figures);

PRINTF_LIKE(2, 3) void run_remark(Run *run, const char *format, ...);
PRINTF_LIKE(2, 3) void run_warn(Run *run, const char *format, ...);
PRINTF_LIKE(2, 3) void run_fail(Run *run, const char *format, ...);
PRINTF_LIKE(2, 3) void run_trace(const Run *run, const char *format, ...);

static inline bool run_is_traced(const Run *run) {
  return run->settings->observer.trace != NULL;
}

// The arguments are not evaluated unless someone is listening.
#define TRACE(run, ...) (run_is_traced(run) ? run_trace(run, __VA_ARGS__) : (void)0)

// Whether nothing is left to find out.
static inline bool run_is_settled(const Run *run) {
  return run->board->closed;
}

// Rises with every better schedule.
static inline int run_version(const Run *run) {
  return run->board->version;
}

bool run_is_over(Run *run);

// Counts work, a step being about ten nanoseconds of it. Returns false once the turn is over.
static inline bool run_spend(Run *run, int64_t steps) {
  run->steps -= steps;
  run->steps_to_clock -= steps;
  return (run->steps > 0 && run->steps_to_clock > 0) || !run_is_over(run);
}

// What a turn keeps for later.
typedef struct {
  double until;
  int64_t steps;
} Reserve;

// Shortens the turn by this share of its time, and of its steps under a limit of effort.
Reserve run_hold_back(Run *run, double share);
void run_give_back(Run *run, Reserve reserve);

#endif
