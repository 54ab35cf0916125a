// One solve: the board on which methods post schedules and bounds, and a method's turn at it.
#ifndef BACKENDS_RUN_H
#define BACKENDS_RUN_H

#include "base/deadline.h"
#include "base/random.h"
#include "core/class.h"
#include "core/schedule.h"

#include <pthread.h>
#include <stdatomic.h>

#define NO_BOUND (-WIDE_INFINITY)

// How the caller follows a solve. Any callback may be NULL; no two are called at once.
typedef struct {
  void *context;
  void (*trace)(void *context, const char *method, const char *line);
  void (*progress)(void *context, const Wide *value, Wide bound);
  void (*solver_log)(void *context, Text text);
} Observer;

typedef struct {
  const char *method;      // NULL for auto
  const char *formulation; // NULL for the strongest that applies
  const char *solver;      // NULL for lp_solve
  const char *keep_files;  // a folder for an outside solver's files, or NULL
  bool unaided;            // `mip` gets no schedule and no bound to start from
  const Score *enough;     // a schedule this good ends the solve; may be NULL
  double deadline;         // on the clock of seconds_now
  int threads;
  uint64_t seed;
  Observer observer;
} Settings;

typedef struct {
  Wide value;
  const char *method;
} Bound;

typedef struct {
  const char *formulation;
  int rows;
  int columns;
  int nonzeros;
  double relaxation; // NAN if it was not solved
  int64_t nodes;     // -1 if the solver does not say
} MipFigures;

typedef struct {
  Arena arena;
  const Problem *problem;
  const Settings *settings;
  pthread_mutex_t lock; // guards all below but the atomics

  Schedule best;
  Score score;
  const char *method; // that found `best`; NULL while there is none
  Schedule attempt;   // the least overdue of the schedules that only miss deadlines
  Wide overdue;

  // An outside claim is kept apart from a proof, so that a schedule can still refute it.
  Bound proved[MAX_OBJECTIVES];
  Bound claimed[MAX_OBJECTIVES];
  const char *infeasible_by;

  ARRAY(const char *) warnings;
  const char *remark; // something else that the method found out
  const char *failure;
  MipFigures mip;
  atomic_int version; // rises with every better schedule
  atomic_bool closed; // nothing is left to find out
} Board;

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
  const Board *parent; // of a solve within a solve, which ends when the outer one does
} Run;

void board_open(Board *board, const Problem *problem, const Settings *settings);
void board_free(Board *board);
Bound board_bound(const Board *board, int objective);
bool board_is_optimal(const Board *board);
Run run_start(Board *board, const Class *class);

// Verifies the schedule and keeps it if it is the best so far, which is what it returns.
// Frees it otherwise. A schedule that breaks a rule other than a deadline is an internal fault.
bool run_offer(Run *run, Schedule *schedule);

// As run_offer, for a schedule from outside. Returns the first rule it breaks, or NULL.
const char *run_offer_untrusted(Run *run, Schedule *schedule, Score *score);

// Each returns false if no schedule is known. The copy may be one that misses deadlines.
bool run_best_score(const Run *run, Score *score);
bool run_copy_best(const Run *run, Schedule *copy);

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

PRINTF_LIKE(2, 3) void run_warn(Run *run, const char *format, ...);
PRINTF_LIKE(2, 3) void run_fail(Run *run, const char *format, ...);
PRINTF_LIKE(2, 3) void run_trace(const Run *run, const char *format, ...);

static inline bool run_is_traced(const Run *run) {
  return run->settings->observer.trace != NULL;
}

// The arguments are not evaluated unless someone is listening.
#define TRACE(run, ...) (run_is_traced(run) ? run_trace(run, __VA_ARGS__) : (void)0)

bool run_is_over(Run *run);

// Counts work, a step being about ten nanoseconds of it. Returns false once the turn is over.
static inline bool run_spend(Run *run, int64_t steps) {
  run->steps -= steps;
  run->steps_to_clock -= steps;
  return (run->steps > 0 && run->steps_to_clock > 0) || !run_is_over(run);
}

#endif
