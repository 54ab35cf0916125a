#include "check/score.h"
#include "check/changes.h"
#include "check/reading.h"
#include "core/cost.h"
#include "core/earlier.h"

static Wide past_end(const Problem *problem, int order) {
  Wide end = problem->split == SPLIT_BY_SHARE ? 0 : -NEVER;
  for (const Cohort *own = first_cohort(problem, order); own < end_of_cohorts(problem, order);
       own++) {
    if (!is_finished(problem, own))
      continue;
    if (problem->split == SPLIT_BY_SHARE)
      end += (Wide)own->amount * own->completion;
    else
      end = max_wide(end, own->completion);
  }
  return end == -NEVER ? 0 : end;
}

// By order: the sum of amount × end over its pieces by share, otherwise its last end.
static Wide *order_ends(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Wide *ends = NEW(arena, Wide, problem->order_count);
  for (int order = 0; problem->past && order < problem->order_count; order++)
    ends[order] = past_end(problem, order);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; !batch->load && i < batch->item_count; i++) {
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
  Wide times = floor_div_wide(top, bottom);
  Wide over = top - times * bottom;
  Wide cross = over * (factor % bottom);
  sum->whole += times * factor + over * (factor / bottom) + cross / bottom;
  sum->rest += ceil_div_wide(cross % bottom * LARGEST_MILLIONTHS, bottom);
}

static Wide rounded_share(ShareSum sum, int64_t divisor) {
  Wide doubled = 2 * sum.whole + 2 * sum.rest / LARGEST_MILLIONTHS;
  return floor_div_wide(doubled + divisor, 2 * (Wide)divisor);
}

Wide *order_completions(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Wide *ends = order_ends(arena, problem, schedule);
  for (int order = 0; order < problem->order_count; order++) {
    if (problem->split == SPLIT_BY_SHARE) {
      ShareSum sum = {0};
      add_share(&sum, ends[order], problem->tick, whole_quantity(problem, order));
      ends[order] = rounded_share(sum, 1);
    } else {
      ends[order] = time_in_millionths(problem, ends[order]);
    }
  }
  return ends;
}

// Whether the whole of the orders [first, end) counts. One that is finished with no known end never
// does.
static bool counts_in(const Problem *problem, Work work, int first, int end) {
  if (!problem->past)
    return work != FINISHED_WORK;
  bool is_whole = true;
  bool is_timed = true;
  for (const Cohort *own = first_cohort(problem, first); own < first_cohort(problem, end); own++) {
    is_whole &= is_finished(problem, own);
    is_timed &= !has_unknown_end(own->last);
  }
  return is_whole ? is_timed && work != UNFINISHED_WORK : work != FINISHED_WORK;
}

// Each piece counts by itself, so the finished work is that of a schedule with no other.
static Wide share_value(const Problem *problem, const GoalTerm *term, const Wide *ends) {
  ShareSum trillionths = {0};
  for (int order = 0; order < problem->order_count; order++) {
    Wide weight = (Wide)order_weight(term, order) * term->weight_grain;
    if (counts_in(problem, ALL_WORK, order, order + 1))
      add_share(&trillionths, ends[order], weight * problem->tick, whole_quantity(problem, order));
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
  case GOAL_OVERWAIT:
    break;
  }
  return value;
}

// An order in pieces or parts counts once, with the last of them.
static Wide fold_wholes(const Problem *problem, const GoalTerm *term, const Wide *ends,
                        const bool *is_left_out, Work work) {
  Wide value = empty_value(term);
  for (int first = 0, end = 1; first < problem->order_count; first = end++) {
    Wide completion = ends[first];
    for (; continues_whole(problem, end); end++)
      completion = max_wide(completion, ends[end]);
    if (counts_in(problem, work, first, end) && !(is_left_out && is_left_out[first]))
      value = with_order(problem, term, value, first, 1, (int64_t)completion);
  }
  return value;
}

static Wide fold_copies(const Problem *problem, const GoalTerm *term, const Schedule *schedule,
                        Work work) {
  Wide value = empty_value(term);
  int cohorts = problem->past ? problem->past->first_cohort[problem->order_count] : 0;
  for (int i = 0; work != UNFINISHED_WORK && i < cohorts; i++) {
    const Cohort *own = &problem->past->cohorts[i];
    if (is_finished(problem, own) && !has_unknown_end(own->last))
      value = with_order(problem, term, value, own->order, own->amount, own->completion);
  }
  if (work == FINISHED_WORK)
    return value;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; !batch->load && i < batch->item_count; i++)
      if (is_last_step(problem, items[i]))
        value = with_order(problem, term, value, items[i].order, items[i].amount,
                           completion_after(problem, batch, items[i]));
  }
  return value;
}

static Wide fold_orders(const Problem *problem, const GoalTerm *term, const Schedule *schedule,
                        Work work) {
  if (!problem->split && !problem->portions)
    return fold_copies(problem, term, schedule, work);
  Arena scratch = {0};
  const Wide *ends = order_ends(&scratch, problem, schedule);
  Wide value =
      problem->split == SPLIT_BY_SHARE
          ? share_value(problem, term, ends)
          : fold_wholes(problem, term, ends, orders_left_out(&scratch, problem, schedule), work);
  arena_free(&scratch);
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

static Wide batch_cost(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  const Machine *machine = batch_machine(problem, batch);
  Wide cost = machine->batch_cost;
  const Item *items = batch_items(schedule, batch);
  for (int i = 0; machine->order_cost && i < batch->item_count; i++)
    cost += (Wide)items[i].amount * machine->order_cost[item_row(problem, batch, items[i])];
  cost += (Wide)machine->time_cost * working_time(machine, batch->start, batch->end);
  for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
    cost += (Wide)price->rate * priced_time(machine, price, batch);
  return cost;
}

// The time by which the batch's orders pass the longest waits that have begun.
static Wide overwait_of(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  Wide total = 0;
  const Item *items = batch_items(schedule, batch);
  for (const Item *item = items; item < items + batch->item_count; item++) {
    int64_t latest = NEVER;
    for (const Wait *wait = problem->begun_waits.items; wait < END_OF(problem->begun_waits); wait++)
      if (wait->to[batch->machine] && is_overwait_step(problem, wait, item->order, item->step))
        latest = min64(latest, wait->times[item_row(problem, batch, *item)]);
    total += max64(0, batch->start - latest);
  }
  return total;
}

static Wide batch_value(const Problem *problem, Goal goal, const Schedule *schedule,
                        const Batch *batch) {
  const Machine *machine = batch_machine(problem, batch);
  switch (goal) {
  case GOAL_BATCHES:
    return 1;
  case GOAL_BUSY_TIME:
    return working_time(machine, batch->start, batch->end);
  case GOAL_CHANGEOVER_TIME:
    return changeover_before(problem, schedule, batch).gap;
  case GOAL_COST:
    return batch_cost(problem, schedule, batch) + changeover_before(problem, schedule, batch).cost;
  case GOAL_OVERWAIT:
    return overwait_of(problem, schedule, batch);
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

static Wide fold_batches(const Problem *problem, Goal goal, const Schedule *schedule, Work work) {
  Wide value = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    if (work != (batch->load ? UNFINISHED_WORK : FINISHED_WORK))
      value += batch_value(problem, goal, schedule, batch);
  return value;
}

static Wide total_fees(const Problem *problem, const Schedule *schedule) {
  Arena scratch = {0};
  const bool *is_left_out = orders_left_out(&scratch, problem, schedule);
  Wide total = 0;
  for (int order = 0; is_left_out && order < problem->order_count; order++)
    total += is_left_out[order] ? fee_of(problem, order) : 0;
  arena_free(&scratch);
  return total;
}

Wide score_term(const Problem *problem, const GoalTerm *term, const Schedule *schedule, Work work) {
  if (term->goal == GOAL_CHANGES)
    return problem->earlier ? count_changes(problem, schedule) : 0;
  Wide value = goal_is_of_batches(term->goal) ? fold_batches(problem, term->goal, schedule, work)
                                              : fold_orders(problem, term, schedule, work);
  if (term->goal == GOAL_COST && work != FINISHED_WORK)
    value += total_fees(problem, schedule);
  if (term->has_accrued)
    value = goal_is_maximum(term->goal) ? max_wide(value, term->accrued) : value + term->accrued;
  // The past, or leaving orders out, may leave a maximum with no order to count.
  return value == -NEVER && (problem->past || problem->fees) && work == ALL_WORK ? 0 : value;
}

Wide score_objective(const Problem *problem, const Objective *objective, const Schedule *schedule,
                     Work work) {
  Wide value = 0;
  for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
       term++)
    value += term->multiplier * score_term(problem, term, schedule, work);
  return value;
}

StandingLimit limit_after_past(const Problem *problem, const Requirement *required,
                               const Schedule *schedule) {
  StandingLimit limit = {.most = required->most, .work = ALL_WORK};
  if (!problem->past)
    return limit;
  Wide finished = score_objective(problem, &required->measure, schedule, FINISHED_WORK);
  // A limit that no work at all would pass is the model's fault, and not the past's.
  limit.is_passed = finished > required->most && finished > empty_value(required->measure.terms);
  if (is_plain_maximum(&required->measure))
    limit.work = UNFINISHED_WORK;
  else if (limit.is_passed)
    limit.most = finished;
  return limit;
}

Score score_schedule(const Problem *problem, const Schedule *schedule) {
  Score score = {{0}};
  for (int i = 0; i < problem->objective_count; i++)
    score.values[i] = score_objective(problem, &problem->objectives[i], schedule, ALL_WORK);
  return score;
}
