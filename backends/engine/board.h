// What one solve has found: the best schedule, the bounds, and what the user should hear.
#ifndef BACKENDS_ENGINE_BOARD_H
#define BACKENDS_ENGINE_BOARD_H

#include "core/schedule.h"

#include <pthread.h>
#include <stdatomic.h>

#define NO_BOUND (-WIDE_INFINITY)

struct Board;

// How the caller follows a solve. Any callback may be NULL; no two are called at once.
typedef struct {
  void *context;
  void (*trace)(void *context, const char *method, const char *line);
  void (*progress)(void *context, const struct Board *board); // with the lock held
  void (*solver_log)(void *context, Text text);
} Observer;

typedef struct {
  const char *method;            // NULL for auto
  const char *formulation;       // NULL for the strongest that applies
  const char *solver;            // NULL for lp_solve
  const struct Algebra *algebra; // the user's own, for `mip`; may be NULL
  const char *keep_files;        // a folder for an outside solver's files, or NULL
  bool unaided;                  // `mip` gets no schedule and no bound to start from
  bool plain;                    // nor does its formulation rest on one
  const Score *enough;           // a schedule this good ends the solve; may be NULL
  double deadline;               // on the clock of seconds_now
  int64_t effort;                // a limit in steps of work, for each thread; 0 if there is none
  const Schedule *start; // of a like model, for `auto` to begin with if it is valid; may be NULL
  bool keeps_start;      // unless it is beaten, it comes back untouched
  int settled_goals;     // so many of the first objectives are only to be kept as they are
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

  // The user wrote the formulation, or added to it. What follows is then the file's claim, which
  // nothing has verified.
  bool is_users;
  const char *status;  // the solver's word on the file
  const char *verdict; // the same, in the words of a status
  double value;        // of the file's objective; NAN if there is none
  double bound;        // NAN if there is none
  double horizon;      // in the model's unit of time; NAN if the file reads none
} MipFigures;

typedef struct Board {
  Arena arena;
  const Problem *problem;
  const Settings *settings;
  pthread_mutex_t lock; // guards all below but the atomics

  Schedule best;
  Score score;
  const char *method; // that found `best`; NULL while there is none
  Schedule attempt;   // until then, the one with the least breach; see Verdict
  Wide breach;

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

void board_open(Board *board, const Problem *problem, const Settings *settings);
void board_free(Board *board);
Bound board_bound(const Board *board, int objective);
bool board_is_optimal(const Board *board);

// For run.c, with the lock held. After every change, the board checks that its schedule and its
// bounds agree, and closes if nothing is left to find out.
void board_reconcile(Board *board);
void board_fail(Board *board, const char *message);

#endif
