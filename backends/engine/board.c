#include "backends/engine/board.h"

void board_open(Board *board, const Problem *problem, const Settings *settings) {
  *board = (Board){.problem = problem, .settings = settings, .breach = WIDE_INFINITY};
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

void board_fail(Board *board, const char *message) {
  board->failure = board->failure ? board->failure : message;
  board->closed = true;
}

void board_reconcile(Board *board) {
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
    board_fail(board,
               arena_printf(&board->arena,
                            "internal fault: a verified schedule contradicts what `%s` proved",
                            culprit));
  const Score *enough = board->settings->enough;
  bool is_enough =
      board->method && enough && score_compare(board->problem, &board->score, enough) <= 0;
  board->closed = is_enough || board->failure || board->infeasible_by || board_is_optimal(board);
}
