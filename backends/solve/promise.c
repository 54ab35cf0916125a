// Each question is the model itself under other dates and goals, revised from the earlier plan.
#include "backends/solve/promise.h"

#include "check/reading.h"

// More new orders than this get no rush dates, for which the time would be too short.
enum { MOST_RUSHED = 12 };

typedef struct {
  Arena *arena;
  const Problem *model;
  const Revision *revision;
  Settings settings;
  int solves_left;
  bool *is_new; // by order
} Inquirer;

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
  for (int order = model->order_count - 1; order >= 0; order--)
    of_entries[order] = of_entries[entry_of_order(model, order)];
  return of_entries;
}

static Problem variant_of(const Inquirer *q) {
  Problem variant = *q->model;
  variant.orders = CLONE(q->arena, Order, variant.orders, variant.order_count);
  variant.machines = CLONE(q->arena, Machine, variant.machines, variant.machine_count);
  // A limit on the goals of the old book says nothing of a larger one, or of other dates.
  variant.requirements.count = 0;
  return variant;
}

// `weights` may be NULL, and so may `start`.
static Result solve_for(Inquirer *q, Problem *variant, Goal goal, const int64_t *weights,
                        const Schedule *start) {
  GoalTerm *term = NEW(q->arena, GoalTerm, 1);
  *term = (GoalTerm){.goal = goal,
                     .weight = weights,
                     .weight_grain = MILLION,
                     .grain = (Wide)MILLION * variant->tick,
                     .divisor = variant->divisor,
                     .factor = MILLION};
  variant->objectives[0] = (Objective){.terms = term, .term_count = 1, .name = goal_name(goal)};
  variant->objective_count = 1;
  objective_settle_grain(variant->objectives);
  problem_derive(variant, q->arena);
  Jobs jobs = jobs_of(q->arena, variant);
  Settings settings = with_share(&q->settings, 1.0 / max_int(1, q->solves_left--));
  if (q->settings.effort > 0)
    q->settings.effort = max64(1, q->settings.effort - settings.effort);
  settings.start = start;
  return replan(q->arena, &jobs, q->revision, &settings);
}

static Result fit_in(Inquirer *q, const int64_t *planned) {
  Problem variant = variant_of(q);
  int64_t *weights = NEW(q->arena, int64_t, variant.order_count);
  for (int order = 0; order < variant.order_count; order++) {
    weights[order] = q->is_new[order];
    if (planned[order] > 0)
      variant.orders[order].deadline = min64(variant.orders[order].deadline, planned[order]);
  }
  return solve_for(q, &variant, GOAL_TOTAL_COMPLETION, weights, NULL);
}

// As soon as it can be or, if its promise misses its due date, by that.
static Result hurry(Inquirer *q, const Promise *promise, const Schedule *start) {
  Problem variant = variant_of(q);
  int64_t *weights = NEW(q->arena, int64_t, variant.order_count);
  for (int order = 0; order < variant.order_count; order++)
    weights[order] = entry_of_order(&variant, order) == entry_of_order(&variant, promise->order);
  bool is_late = promise->promised > variant.orders[promise->order].due;
  return solve_for(q, &variant, is_late ? GOAL_TOTAL_TARDINESS : GOAL_TOTAL_COMPLETION, weights,
                   start);
}

// Keeps the rush date, and makes the others as little late as it can.
static Result spare_the_others(Inquirer *q, const Promise *promise, const int64_t *promised,
                               const Schedule *start) {
  Problem variant = variant_of(q);
  for (int order = 0; order < variant.order_count; order++) {
    Order *own = &variant.orders[order];
    own->due = own->due == NEVER ? promised[order] : max64(own->due, promised[order]);
    if (entry_of_order(&variant, order) == entry_of_order(&variant, promise->order))
      own->deadline = promise->rushed;
  }
  return solve_for(q, &variant, GOAL_TOTAL_TARDINESS, NULL, start);
}

static bool opens_entry(const Problem *model, int order) {
  return order == 0 || entry_of_order(model, order) != entry_of_order(model, order - 1);
}

static void price_rush(Inquirer *q, Promise *promise, const int64_t *planned,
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

Promises make_promises(Arena *arena, const Problem *model, const Revision *revision,
                       const Settings *settings) {
  Inquirer q = {.arena = arena,
                .model = model,
                .revision = revision,
                .settings = *settings,
                .is_new = NEW(arena, bool, model->order_count)};
  q.settings.observer = (Observer){0};
  int64_t *planned = completions_in(arena, model, revision->schedule);
  bool *is_planned = NEW(arena, bool, model->order_count);
  for (int i = 0; i < revision->schedule->items.count; i++)
    is_planned[entry_of_order(model, revision->schedule->items.items[i].order)] = true;
  Promises promises = {0};
  for (int order = 0; order < model->order_count; order++) {
    q.is_new[order] = !is_planned[entry_of_order(model, order)];
    if (q.is_new[order] && opens_entry(model, order))
      PUSH(arena, promises.items, (Promise){.order = order});
  }
  if (promises.items.count == 0)
    return promises;
  bool tries_rushes = promises.items.count <= MOST_RUSHED;
  q.solves_left = 1 + (tries_rushes ? 2 * promises.items.count : 0);
  promises.result = fit_in(&q, planned);
  const int64_t *fitted = completions_in(arena, model, &promises.result.schedule);
  for (int order = 0; order < model->order_count; order++)
    planned[order] = planned[order] > 0 ? planned[order] : fitted[order];
  for (Promise *promise = promises.items.items;
       has_schedule(&promises.result) && promise < END_OF(promises.items); promise++) {
    promise->promised = promise->rushed = fitted[promise->order];
    if (tries_rushes && !is_cancelled())
      price_rush(&q, promise, planned, &promises.result.schedule);
  }
  schedule_free(&promises.result.schedule);
  return promises;
}
