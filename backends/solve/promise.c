// Each question is the model itself under other dates and goals, revised from the earlier plan.
#include "backends/solve/promise.h"

#include "base/sort.h"
#include "check/reading.h"
#include "check/verify.h"
#include "core/cost.h"
#include "core/optional.h"

// More new orders than this get no rush dates, for which the time would be too short.
enum { MOST_RUSHED = 12 };

#define CONFLICT_SECONDS 1.0

typedef struct {
  Arena *arena;
  const Problem *model;
  const Revision *revision;
  Settings settings;
  int solves_left;
  bool *is_new;      // by order, as is the next
  bool *is_declined; // the plan has left it out
} PromiseSearch;

// By order: when all of its entry is complete; 0 if the schedule does not complete it.
static int64_t *completions_in(Arena *arena, const Problem *model, const Schedule *schedule) {
  int64_t *of_entries = NEW(arena, int64_t, model->order_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    for (const Item *item = batch_items(schedule, batch);
         item < batch_items(schedule, batch) + batch->item_count; item++) {
      int64_t *completion = &of_entries[entry_of_order(model, item->order)];
      if (is_last_step(model, *item))
        *completion = max64(*completion, completion_after(model, batch, *item));
    }
  }
  for (int order = 0; model->past && order < model->order_count; order++) {
    int64_t *completion = &of_entries[entry_of_order(model, order)];
    for (const Cohort *own = first_cohort(model, order); own < end_of_cohorts(model, order); own++)
      if (is_finished(model, own))
        *completion = max64(*completion, own->completion);
  }
  for (int order = model->order_count - 1; order >= 0; order--)
    of_entries[order] = of_entries[entry_of_order(model, order)];
  return of_entries;
}

static Problem variant_of(const PromiseSearch *q) {
  Problem variant = *q->model;
  variant.orders = CLONE(q->arena, Order, variant.orders, variant.order_count);
  variant.machines = CLONE(q->arena, Machine, variant.machines, variant.machine_count);
  // The question is when orders can be done, and not whether they should be.
  int64_t *fees = variant.fees ? CLONE(q->arena, int64_t, variant.fees, variant.order_count) : NULL;
  for (int order = 0; fees && order < variant.order_count; order++)
    fees[order] = q->is_declined[order] ? fees[order] : NEVER;
  if (fees)
    withdraw_needed_fees(&variant, fees);
  for (int order = 0; fees && order < variant.order_count; order++)
    if (fees[order] != NEVER)
      variant.orders[order].deadline = -1;
  variant.fees = fees;
  return variant;
}

// `start` may be NULL.
static Result solve_in_turn(PromiseSearch *q, const Jobs *jobs, const Schedule *start) {
  Settings settings = with_share(&q->settings, 1.0 / max_int(1, q->solves_left--));
  if (q->settings.effort > 0)
    q->settings.effort = max64(1, q->settings.effort - settings.effort);
  settings.start = start;
  return replan(q->arena, jobs, q->revision, &settings);
}

// `weights` may be NULL.
static Jobs jobs_for(const PromiseSearch *q, Problem *variant, Goal goal, const int64_t *weights) {
  variant->objectives[0] = plain_objective(q->arena, variant, goal);
  variant->objectives[0].terms->weight = weights;
  variant->objective_count = 1;
  problem_derive(variant, q->arena);
  return jobs_of(q->arena, variant);
}

static Result solve_for(PromiseSearch *q, Problem *variant, Goal goal, const int64_t *weights,
                        const Schedule *start) {
  Jobs jobs = jobs_for(q, variant, goal, weights);
  return solve_in_turn(q, &jobs, start);
}

static void fit_in(PromiseSearch *q, const int64_t *planned, Promises *promises) {
  Problem variant = variant_of(q);
  int64_t *weights = NEW(q->arena, int64_t, variant.order_count);
  for (int order = 0; order < variant.order_count; order++) {
    weights[order] = q->is_new[order];
    if (planned[order] > 0 && !q->is_new[order])
      variant.orders[order].deadline = min64(variant.orders[order].deadline, planned[order]);
  }
  Jobs jobs = jobs_for(q, &variant, GOAL_TOTAL_COMPLETION, weights);
  promises->result = solve_in_turn(q, &jobs, NULL);
  if (promises->result.status == STATUS_INFEASIBLE)
    promises->conflict = find_conflict(q->arena, &jobs, seconds_now() + CONFLICT_SECONDS);
}

// As soon as it can be or, if its promise misses its due date, by that.
static Result hurry(PromiseSearch *q, const Promise *promise, const Schedule *start) {
  Problem variant = variant_of(q);
  int64_t *weights = NEW(q->arena, int64_t, variant.order_count);
  for (int order = 0; order < variant.order_count; order++)
    weights[order] = entry_of_order(&variant, order) == entry_of_order(&variant, promise->order);
  bool is_late = promise->promised > variant.orders[promise->order].due;
  return solve_for(q, &variant, is_late ? GOAL_TOTAL_TARDINESS : GOAL_TOTAL_COMPLETION, weights,
                   start);
}

static bool requires_of_due_dates(const Problem *model) {
  unsigned goals = 0;
  for (int i = 0; i < model->requirements.count; i++)
    goals |= objective_goals(&model->requirements.items[i].measure);
  for (int goal = 0; goal < GOAL_COUNT; goal++)
    if ((goals & GOALS(goal)) && goal_reads_due((Goal)goal))
      return true;
  return false;
}

// Keeps the rush date, and makes the others as little late as it can.
static Result spare_the_others(PromiseSearch *q, const Promise *promise, const int64_t *promised,
                               const Schedule *start) {
  Problem variant = variant_of(q);
  bool keeps_due_dates = requires_of_due_dates(&variant);
  for (int order = 0; order < variant.order_count; order++) {
    Order *own = &variant.orders[order];
    if (!keeps_due_dates)
      own->due = own->due == NEVER ? promised[order] : max64(own->due, promised[order]);
    if (entry_of_order(&variant, order) == entry_of_order(&variant, promise->order))
      own->deadline = promise->rushed;
  }
  return solve_for(q, &variant, GOAL_TOTAL_TARDINESS, NULL, start);
}

static void price_rush(PromiseSearch *q, Promise *promise, const int64_t *planned,
                       const Schedule *fitted) {
  const Problem *model = q->model;
  Result hurried = hurry(q, promise, fitted);
  promise->is_rush_tried = true;
  int64_t soonest = has_schedule(&hurried)
                        ? completions_in(q->arena, model, &hurried.schedule)[promise->order]
                        : NEVER;
  if (soonest < promise->promised) {
    int64_t due = model->orders[promise->order].due;
    promise->rushed = promise->promised > due ? max64(soonest, due) : soonest;
    Result spared = spare_the_others(q, promise, planned, &hurried.schedule);
    const int64_t *rushed = completions_in(
        q->arena, model, has_schedule(&spared) ? &spared.schedule : &hurried.schedule);
    promise->rushed = rushed[promise->order];
    for (int order = 0; order < model->order_count; order++)
      if (opens_entry(model, order) && rushed[order] > planned[order])
        PUSH(q->arena, promise->delays, (Delay){order, planned[order], rushed[order]});
    schedule_free(&spared.schedule);
  } else {
    q->solves_left--;
  }
  schedule_free(&hurried.schedule);
}

// Whether loads that ran late or failed have left the earlier plan impossible or incomplete.
static bool is_overtaken(const PromiseSearch *q) {
  const Problem *model = q->model;
  const Schedule *plan = q->revision->schedule;
  int64_t *placed = NEW(q->arena, int64_t, model->operation_count);
  for (const Item *item = plan->items.items; item < END_OF(plan->items); item++)
    placed[operation_of(model, item->order, item->step)] += item->amount;
  for (int order = 0; order < model->order_count; order++)
    for (int step = 0;
         !q->is_new[order] && !q->is_declined[order] && step <= last_step(model, order); step++)
      if (placed[operation_of(model, order, step)] < amount_left(model, order, step))
        return true;
  Schedule whole = with_past(model, plan);
  Verdict verdict = verify_schedule(q->arena, model, &whole);
  schedule_free(&whole);
  return verdict.broken > verdict.by_rule[RULE_COVERAGE];
}

// The model without the new orders at its end. The others keep their numbers, and so their past.
static Problem before_enquiry(const PromiseSearch *q) {
  int count = q->model->order_count;
  while (count > 1 && q->is_new[count - 1])
    count--;
  Problem known = problem_with_orders(q->model, q->arena, identity(q->arena, count), count);
  known.past = q->model->past;
  problem_derive(&known, q->arena);
  return known;
}

// By order: the completions that the promises must not make later.
static int64_t *standing_dates(PromiseSearch *q, Promises *promises) {
  if (!q->model->past || !is_overtaken(q))
    return completions_in(q->arena, q->model, q->revision->schedule);
  Problem known = before_enquiry(q);
  Jobs jobs = jobs_of(q->arena, &known);
  q->solves_left++;
  Result replanned = solve_in_turn(q, &jobs, NULL);
  promises->is_replanned = has_schedule(&replanned);
  int64_t *dates = completions_in(
      q->arena, q->model, has_schedule(&replanned) ? &replanned.schedule : q->revision->schedule);
  schedule_free(&replanned.schedule);
  return dates;
}

Promises make_promises(Arena *arena, const Problem *model, const Revision *revision,
                       const int64_t *last_ends, const Settings *settings) {
  PromiseSearch q = {.arena = arena,
                     .model = model,
                     .revision = revision,
                     .settings = *settings,
                     .is_new = NEW(arena, bool, model->order_count),
                     .is_declined = NEW(arena, bool, model->order_count)};
  q.settings.observer = (Observer){0};
  Promises promises = {0};
  for (int order = 0; order < model->order_count; order++) {
    int entry = entry_of_order(model, order);
    q.is_declined[order] = last_ends[entry] == UNTIMED && is_optional(model, order) &&
                           entry < model->first_added_entry;
    q.is_new[order] = last_ends[entry] == UNTIMED && !q.is_declined[order] &&
                      amount_left(model, order, last_step(model, order)) > 0;
    if (q.is_new[order] && opens_entry(model, order))
      PUSH(arena, promises.items, (Promise){.order = order});
  }
  if (promises.items.count == 0)
    return promises;
  bool tries_rushes = promises.items.count <= MOST_RUSHED;
  q.solves_left = 1 + (tries_rushes ? 2 * promises.items.count : 0);
  int64_t *planned = standing_dates(&q, &promises);
  fit_in(&q, planned, &promises);
  const int64_t *fitted = completions_in(arena, model, &promises.result.schedule);
  for (int order = 0; order < model->order_count; order++)
    planned[order] = planned[order] > 0 && !q.is_new[order] ? planned[order] : fitted[order];
  for (Promise *promise = promises.items.items;
       has_schedule(&promises.result) && promise < END_OF(promises.items); promise++) {
    promise->promised = promise->rushed = fitted[promise->order];
    if (tries_rushes && !is_cancelled())
      price_rush(&q, promise, planned, &promises.result.schedule);
  }
  return promises;
}
