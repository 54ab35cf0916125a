#include "backends/solve/result.h"

static Status status_of(const Board *board) {
  if (board->failure)
    return STATUS_FAILED;
  if (board->method)
    return board_is_optimal(board) ? STATUS_OPTIMAL : STATUS_FEASIBLE;
  return board->infeasible_by ? STATUS_INFEASIBLE : STATUS_UNKNOWN;
}

Result result_from_board(Arena *arena, const Jobs *jobs, Board *board) {
  Result result = {.status = status_of(board), .score = board->score, .mip = board->mip};
  result.problem = jobs->class.notation;
  result.method = board->method ? board->method : board->infeasible_by;
  if (board->failure)
    result.reason = text_copy(arena, text_of(board->failure));
  for (int i = 0; i < jobs->problem.objective_count; i++)
    result.bounds[i] = board_bound(board, i);
  for (int i = jobs->problem.objective_count; i < jobs->model->objective_count; i++)
    result.score.values[i] = 0;
  if (board->remark)
    result.remark = text_copy(arena, text_of(board->remark));
  for (int i = 0; i < board->warnings.count; i++)
    PUSH(arena, result.warnings, text_copy(arena, text_of(board->warnings.items[i])));
  if (has_schedule(&result) || result.status == STATUS_UNKNOWN)
    SWAP(Schedule, result.schedule, *(board->method ? &board->best : &board->attempt));
  jobs_restore(jobs, &result.schedule);
  if (jobs->order_of && !jobs->problem.earlier && has_schedule(&result) &&
      !is_valid_schedule(jobs->model, &result.schedule)) {
    result.status = STATUS_FAILED;
    result.reason = "internal fault: the schedule of the single copies does not fit their orders";
  }
  return result;
}

const char *status_name(Status status) {
  static const char *const names[] = {
      [STATUS_OPTIMAL] = "optimal",       [STATUS_FEASIBLE] = "feasible",
      [STATUS_INFEASIBLE] = "infeasible", [STATUS_UNKNOWN] = "unknown",
      [STATUS_BROKEN] = "broken",         [STATUS_DECLINED] = "declined",
      [STATUS_FAILED] = "failed",         [STATUS_UNFOUNDED] = "unfounded"};
  return names[status];
}
