#include "check/score.h"
#include "check/changes.h"
#include "check/reading.h"
#include "core/earlier.h"

// By order: the sum of amount × end over its pieces by share, otherwise its last end.
static Wide *order_ends(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Wide *ends = NEW(arena, Wide, problem->order_count);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count; i++) {
      if (!is_last_step(problem, items[i]))
        continue;
      Wide *end = &ends[items[i].order];
      __builtin_prefetch(&ends[coming_order(schedule, &items[i])]);
      if (problem->split == SPLIT_BY_SHARE)
        *end += (Wide)items[i].amount * batch->end;
      else
        *end = max_wide(*end, completion_after(problem, batch, items[i]));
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
      ends[order] = time_in_millionths(problem, ends[order]);
    }
  }
  return ends;
}

static Wide share_value(const Problem *problem, const GoalTerm *term, const Wide *ends) {
  ShareSum trillionths = {0};
  for (int order = 0; order < problem->order_count; order++) {
    Wide weight = (Wide)order_weight(term, order) * term->weight_grain;
    add_share(&trillionths, ends[order], weight * problem->tick, order_amount(problem, order));
  }
  return rounded_share(trillionths, MILLION);
}

static Wide with_order(const Problem *problem, const GoalTerm *term, Wide value, int order,
                       int64_t copies, int64_t end) {
  int64_t due = goal_reads_due(term->goal) ? problem->orders[order].due : 0;
  Wide weight = (Wide)order_weight(term, order) * copies;
  if (due == NEVER)
    return value;
  switch (term->goal) {
  case GOAL_MAKESPAN:
    return max_wide(value, end);
  case GOAL_TOTAL_COMPLETION:
    return value + weight * end;
  case GOAL_LATE_ORDERS:
    return end > due ? value + weight : value;
  case GOAL_TOTAL_TARDINESS:
    return end > due ? value + weight * (end - due) : value;
  case GOAL_TOTAL_EARLINESS:
    return end < due ? value + weight * (due - end) : value;
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
    return max_wide(value, end - due);
  case GOAL_BATCHES:
  case GOAL_COST:
  case GOAL_BUSY_TIME:
  case GOAL_CHANGEOVER_TIME:
  case GOAL_CHANGES:
    break;
  }
  return value;
}

// An order in pieces or parts counts once, with the last of them.
static Wide fold_wholes(const Problem *problem, const GoalTerm *term, const Wide *ends,
                        Wide value) {
  Wide end = 0;
  for (int order = 0; order < problem->order_count; order++) {
    end = continues_whole(problem, order) ? max_wide(end, ends[order]) : ends[order];
    if (!continues_whole(problem, order + 1))
      value = with_order(problem, term, value, order, 1, (int64_t)end);
  }
  return value;
}

static Wide fold_orders(const Problem *problem, const GoalTerm *term, const Schedule *schedule) {
  Wide value = term->goal == GOAL_MAX_LATENESS ? -NEVER : 0;
  if (problem->split || problem->portions) {
    Arena scratch = {0};
    const Wide *ends = order_ends(&scratch, problem, schedule);
    value = problem->split == SPLIT_BY_SHARE ? share_value(problem, term, ends)
                                             : fold_wholes(problem, term, ends, value);
    arena_free(&scratch);
    return value;
  }
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; i < batch->item_count; i++)
      if (is_last_step(problem, items[i]))
        value = with_order(problem, term, value, items[i].order, items[i].amount,
                           completion_after(problem, batch, items[i]));
  }
  return value;
}

// The work within the price's hours, found as all the time within them less that of each pause.
static int64_t priced_time(const Machine *machine, const Price *price, const Batch *batch) {
  const Windows *once = &price->hours.once;
  // Nearly all of an hourly tariff's prices lie far from any one batch.
  if (price->hours.repeating.count == 0 && once->count > 0 &&
      (once->items[0].from >= batch->end || LAST(*once).to <= batch->start))
    return 0;
  int64_t time = time_within(&price->hours, batch->start, batch->end);
  for (int64_t from = batch->start; machine->is_pausable && from < batch->end;) {
    Window pause = window_after(&machine->closed, from);
    if (pause.from < batch->end)
      time -= time_within(&price->hours, max64(from, pause.from), min64(pause.to, batch->end));
    from = pause.to;
  }
  return time;
}

static Wide batch_cost(const Machine *machine, const Batch *batch) {
  Wide cost = machine->batch_cost;
  cost += (Wide)machine->time_cost * working_time(machine, batch->start, batch->end);
  for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
    cost += (Wide)price->rate * priced_time(machine, price, batch);
  return cost;
}

static Wide batch_value(const Problem *problem, Goal goal, const Schedule *schedule,
                        const Batch *batch) {
  const Machine *machine = &problem->machines[batch->machine];
  const Batch *before = batch_before(schedule, batch);
  switch (goal) {
  case GOAL_BATCHES:
    return 1;
  case GOAL_BUSY_TIME:
    return working_time(machine, batch->start, batch->end);
  case GOAL_CHANGEOVER_TIME:
    return changeover_between(problem, schedule, before, batch).gap;
  case GOAL_COST:
    return batch_cost(machine, batch) + changeover_between(problem, schedule, before, batch).cost;
  case GOAL_MAKESPAN:
  case GOAL_TOTAL_COMPLETION:
  case GOAL_LATE_ORDERS:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
  case GOAL_TOTAL_TARDINESS:
  case GOAL_TOTAL_EARLINESS:
  case GOAL_CHANGES:
    break;
  }
  return 0;
}

static Wide count_changes(const Problem *problem, const Schedule *schedule) {
  Arena scratch = {0};
  Moves moves = list_moves(&scratch, problem, &problem->earlier->schedule, schedule);
  Wide count = 0;
  for (const Move *move = moves.items; move < END_OF(moves); move++)
    if (move->from && move->to)
      count += move->item.amount;
  arena_free(&scratch);
  return count;
}

Wide score_term(const Problem *problem, const GoalTerm *term, const Schedule *schedule) {
  if (term->goal == GOAL_CHANGES)
    return problem->earlier ? count_changes(problem, schedule) : 0;
  if (!goal_is_of_batches(term->goal))
    return fold_orders(problem, term, schedule);
  Wide value = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    value += batch_value(problem, term->goal, schedule, batch);
  return value;
}

Wide score_objective(const Problem *problem, const Objective *objective, const Schedule *schedule) {
  Wide value = 0;
  for (int i = 0; i < objective->term_count; i++)
    value += objective->terms[i].multiplier * score_term(problem, &objective->terms[i], schedule);
  return value;
}

Score score_schedule(const Problem *problem, const Schedule *schedule) {
  Score score = {{0}};
  for (int i = 0; i < problem->objective_count; i++)
    score.values[i] = score_objective(problem, &problem->objectives[i], schedule);
  return score;
}
