#include "check/score.h"

static bool is_final(const Problem *problem, const Batch *batch) {
  return problem->machines[batch->machine].stage == problem->stage_count - 1;
}

// By order: the sum of amount × end over its pieces by share, otherwise its last end.
static Wide *order_ends(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Wide *ends = NEW(arena, Wide, problem->order_count);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count && is_final(problem, batch); i++) {
      Wide *end = &ends[items[i].order];
      __builtin_prefetch(&ends[coming_order(schedule, &items[i])]);
      if (problem->split == SPLIT_BY_SHARE)
        *end += (Wide)items[i].amount * batch->end;
      else
        *end = max_wide(*end, batch->end);
    }
  }
  return ends;
}

// A sum of fractions: its whole part exactly, the rest to 18 digits, rounded up so that terms
// which add up to exactly one half round away from zero.
typedef struct {
  Wide whole;
  Wide rest;
} ShareSum;

static void add_share(ShareSum *sum, Wide top, Wide factor, int64_t bottom) {
  Wide cross = top % bottom * (factor % bottom);
  sum->whole += top / bottom * factor + top % bottom * (factor / bottom) + cross / bottom;
  sum->rest += ceil_div_wide(cross % bottom * LARGEST_MILLIONTHS, bottom);
}

static Wide rounded_share(ShareSum sum, int64_t divisor) {
  Wide doubled = 2 * sum.whole + 2 * sum.rest / LARGEST_MILLIONTHS;
  return (doubled + divisor) / (2 * (Wide)divisor);
}

Wide *order_completions(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Wide *ends = order_ends(arena, problem, schedule);
  for (int order = 0; order < problem->order_count; order++) {
    if (problem->split == SPLIT_BY_SHARE) {
      ShareSum sum = {0};
      add_share(&sum, ends[order], problem->tick, order_amount(problem, order));
      ends[order] = rounded_share(sum, 1);
    } else {
      ends[order] *= problem->tick;
    }
  }
  return ends;
}

static Wide share_value(const Problem *problem, const Objective *objective, const Wide *ends) {
  ShareSum trillionths = {0};
  for (int order = 0; order < problem->order_count; order++) {
    Wide weight = (Wide)order_weight(objective, order) * objective->weight_grain;
    add_share(&trillionths, ends[order], weight * problem->tick, order_amount(problem, order));
  }
  return rounded_share(trillionths, MILLION);
}

static Wide with_order(const Problem *problem, const Objective *objective, Wide value, Item item,
                       int64_t end) {
  int64_t due = goal_reads_due(objective->goal) ? problem->orders[item.order].due : NEVER;
  Wide weight = (Wide)order_weight(objective, item.order) * item.amount;
  switch (objective->goal) {
  case GOAL_MAKESPAN:
    return max_wide(value, end);
  case GOAL_TOTAL_COMPLETION:
    return value + weight * end;
  case GOAL_LATE_ORDERS:
    return end > due ? value + weight : value;
  case GOAL_TOTAL_TARDINESS:
    return end > due ? value + weight * (end - due) : value;
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
    return due == NEVER ? value : max_wide(value, end - due);
  default:
    return value;
  }
}

static Wide objective_value(const Problem *problem, const Objective *objective,
                            const Schedule *schedule, const Wide *ends) {
  if (objective->goal == GOAL_BATCHES)
    return schedule->batches.count;
  if (problem->split == SPLIT_BY_SHARE)
    return share_value(problem, objective, ends);
  Wide value = objective->goal == GOAL_MAX_LATENESS ? -NEVER : 0;
  if (ends) {
    for (int order = 0; order < problem->order_count; order++)
      value = with_order(problem, objective, value, (Item){order, 1}, (int64_t)ends[order]);
    return value;
  }
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count && is_final(problem, batch); i++)
      value = with_order(problem, objective, value, items[i], batch->end);
  }
  return value;
}

Score score_schedule(const Problem *problem, const Schedule *schedule) {
  Arena scratch = {0};
  const Wide *ends = problem->split ? order_ends(&scratch, problem, schedule) : NULL;
  Score score = {{0}};
  for (int i = 0; i < problem->objective_count; i++)
    score.values[i] = objective_value(problem, &problem->objectives[i], schedule, ends);
  arena_free(&scratch);
  return score;
}

bool values_fit(const Problem *problem, int64_t last_end) {
  // Estimated in floating point, with a hundredfold margin to 2^127.
  const double limit = 1e36;
  double latest = (double)last_end;
  for (int order = 0; order < problem->order_count; order++)
    if ((double)last_end - (double)problem->orders[order].due > latest)
      latest = (double)last_end - (double)problem->orders[order].due;
  for (int i = 0; i < problem->objective_count; i++) {
    const Objective *objective = &problem->objectives[i];
    double weight = 0;
    for (int order = 0; order < problem->order_count; order++)
      weight += (double)order_weight(objective, order) * (double)problem->orders[order].count;
    if (goal_takes_weights(objective->goal) &&
        weight * (double)objective->weight_grain * (latest + 1) * (double)problem->tick > limit)
      return false;
  }
  return last_end < NEVER && problem->job_count < NEVER;
}
