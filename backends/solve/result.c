#include "backends/solve/result.h"

#include "check/score.h"
#include "check/verify.h"
#include "core/cost.h"

static Status status_of(const Board *board) {
  if (board->failure)
    return STATUS_FAILED;
  if (board->method)
    return board_is_optimal(board) ? STATUS_OPTIMAL : STATUS_FEASIBLE;
  return board->infeasible_by ? STATUS_INFEASIBLE : STATUS_UNKNOWN;
}

static void fail(Result *result, const char *reason) {
  result->status = STATUS_FAILED;
  result->reason = reason;
}

// The shares of the past and of the rest are rounded apart, and the model rounds their sum.
static void round_shares_once(const Objective *objective, Wide value, Bound *bound, Wide own) {
  if (bound->value == own)
    bound->value = value;
  else if (bound->value > NO_BOUND)
    bound->value = min_wide(value, bound->value - objective->terms->multiplier);
}

// The model knows no earlier plan, so whatever counts changes is left as the jobs have it.
static void hold_against_model(Arena *arena, const Jobs *jobs, Result *result) {
  const Problem *model = jobs->model;
  Verdict verdict = verify_schedule(arena, model, &result->schedule);
  bool counts_changes = model_goals(model) & GOALS(GOAL_CHANGES);
  if (verdict.broken > (counts_changes ? verdict.by_rule[RULE_REQUIRE] : 0)) {
    fail(result, arena_printf(arena, "internal fault: as a schedule of the whole model, %s",
                              verdict.listed.items[0].message));
    return;
  }
  for (int i = 0; jobs->remainder && i < model->objective_count; i++) {
    const Objective *objective = &model->objectives[i];
    if (objective_goals(objective) & GOALS(GOAL_CHANGES))
      continue;
    Wide value = score_objective(model, objective, &result->schedule, ALL_WORK);
    if (model->split == SPLIT_BY_SHARE)
      round_shares_once(objective, value, &result->bounds[i], result->score.values[i]);
    else if (value != result->score.values[i])
      fail(result,
           arena_printf(arena, "internal fault: the whole model has another %s", objective->name));
    result->score.values[i] = value;
  }
}

static void drop_proofs(Result *result) {
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    result->bounds[i] = (Bound){.value = NO_BOUND};
  if (result->status == STATUS_OPTIMAL)
    result->status = STATUS_FEASIBLE;
  if (result->status == STATUS_INFEASIBLE)
    result->status = STATUS_UNKNOWN;
}

static void take_values(const Jobs *jobs, const Board *board, Result *result) {
  int first = first_stated_objective(jobs);
  for (int i = first; i < jobs->problem.objective_count; i++) {
    result->score.values[i - first] = board->score.values[i];
    result->bounds[i - first] = board_bound(board, i);
  }
  result->has_least_overwait = first == 0 || board_bound(board, 0).value == board->score.values[0];
}

Result result_from_board(Arena *arena, const Jobs *jobs, Board *board) {
  Result result = {.status = status_of(board), .mip = board->mip};
  result.problem = jobs->class.notation;
  result.method = board->method ? board->method : board->infeasible_by;
  if (board->failure)
    result.reason = text_copy(arena, text_of(board->failure));
  take_values(jobs, board, &result);
  if (jobs->remainder && jobs->remainder->is_restricted)
    drop_proofs(&result);
  if (board->remark)
    result.remark = text_copy(arena, text_of(board->remark));
  for (int i = 0; i < board->warnings.count; i++)
    PUSH(arena, result.warnings, text_copy(arena, text_of(board->warnings.items[i])));
  if (has_schedule(&result) || result.status == STATUS_UNKNOWN)
    SWAP(Schedule, result.schedule, *(board->method ? &board->best : &board->attempt));
  if (has_schedule(&result) || result.schedule.batches.count > 0)
    jobs_restore(jobs, &result.schedule);
  if ((jobs->order_of || jobs->remainder) && has_schedule(&result))
    hold_against_model(arena, jobs, &result);
  return result;
}

Result finished_result(Arena *arena, const Jobs *jobs) {
  const Problem *model = jobs->model;
  Schedule nothing = {0};
  Result result = {.problem = jobs->class.notation,
                   .method = "none",
                   .schedule = with_past(model, &nothing),
                   .has_least_overwait = true};
  bool is_valid = verify_schedule(arena, model, &result.schedule).broken == 0;
  result.status = is_valid ? STATUS_OPTIMAL : STATUS_INFEASIBLE;
  result.score = score_schedule(model, &result.schedule);
  for (int i = 0; i < model->objective_count; i++)
    result.bounds[i].value = result.score.values[i];
  return result;
}

const char *status_name(Status status) {
  static const char *const names[] = {
      [STATUS_OPTIMAL] = "optimal",       [STATUS_FEASIBLE] = "feasible",
      [STATUS_INFEASIBLE] = "infeasible", [STATUS_UNKNOWN] = "unknown",
      [STATUS_BROKEN] = "broken",         [STATUS_DECLINED] = "declined",
      [STATUS_FAILED] = "failed"};
  return names[status];
}
