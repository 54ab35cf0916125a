#include "backends/engine/jobs.h"
#include "base/sort.h"

// Of the spelled-out problem, so that its tables stay within some hundred megabytes.
enum { MOST_CHOICES = 4000000, MOST_ROWS_TIMES_MACHINES = 200000000 };

static void spell_out(Arena *arena, Jobs *jobs) {
  const Problem *model = jobs->model;
  IntArray order_of = {0};
  for (int order = 0; order < model->order_count; order++)
    for (int64_t copy = 0; copy < model->orders[order].count; copy++)
      PUSH(arena, order_of, order);
  jobs->order_of = order_of.items;
  jobs->problem = problem_with_orders(model, arena, order_of.items, order_of.count);
  for (int job = 0, copy = 0; job < order_of.count; job++) {
    Order *order = &jobs->problem.orders[job];
    copy = job > 0 && order_of.items[job - 1] == order_of.items[job] ? copy + 1 : 1;
    if (order->count > 1)
      order->name = arena_printf(arena, "%s.%d", text_excerpt(arena, text_of(order->name)), copy);
    order->count = 1;
  }
  problem_derive(&jobs->problem, arena);
}

static bool is_affordable(const Problem *model) {
  if (model->job_count > MAX_SPELLED_OUT_JOBS)
    return false;
  int64_t choices = 0;
  int64_t rows = 0;
  for (int order = 0; order < model->order_count; order++) {
    const Route *route = order_route(model, order);
    rows += model->orders[order].count * route->row_count;
    for (int step = 0; step < route->step_count; step++)
      choices += model->orders[order].count * route->steps[step].choice_count;
  }
  return choices <= MOST_CHOICES && rows * model->machine_count <= MOST_ROWS_TIMES_MACHINES;
}

Jobs jobs_of(Arena *arena, const Problem *model) {
  Jobs jobs = {.model = model, .problem = *model};
  if (model->job_count > model->order_count && is_affordable(model))
    spell_out(arena, &jobs);
  jobs.class = classify(arena, &jobs.problem);
  return jobs;
}

// By operation of the model: the amount that the schedule places. NULL if it does not suit the
// model.
static int64_t *placed_amounts(Arena *arena, const Problem *model, const Schedule *schedule) {
  int64_t *placed = NEW(arena, int64_t, model->operation_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    if (batch->machine >= model->machine_count ||
        batch->unit >= model->machines[batch->machine].units)
      return NULL;
    const Item *items = batch_items(schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++) {
      if (item->order >= model->order_count || item->step > last_step(model, item->order))
        return NULL;
      placed[operation_of(model, item->order, item->step)] += item->amount;
    }
  }
  for (int order = 0; order < model->order_count; order++)
    for (int step = 0; step <= last_step(model, order); step++)
      if (placed[operation_of(model, order, step)] != order_amount(model, order))
        return NULL;
  return placed;
}

static Schedule with_copies_dealt(Arena *arena, const Jobs *jobs, const Schedule *schedule,
                                  int64_t *left) {
  const Problem *model = jobs->model;
  int *jobs_until = NEW(arena, int, model->order_count);
  for (int job = 0; job < jobs->problem.order_count; job++)
    jobs_until[jobs->order_of[job]] = job + 1;
  int64_t *starts = NEW(arena, int64_t, schedule->batches.count);
  for (int b = 0; b < schedule->batches.count; b++)
    starts[b] = schedule->batches.items[b].start;
  const int *in_time = sorted_by_key(arena, schedule->batches.count, starts, ASCENDING);
  Schedule dealt = {0};
  for (int i = 0; i < schedule->batches.count; i++) {
    const Batch *batch = &schedule->batches.items[in_time[i]];
    Batch *copy = schedule_open(&dealt, batch->machine, batch->unit);
    copy->start = batch->start;
    copy->end = batch->end;
    const Item *items = batch_items(schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++) {
      int64_t *undealt = &left[operation_of(model, item->order, item->step)];
      for (int64_t until = *undealt - item->amount; *undealt > until; --*undealt)
        schedule_add(&dealt, jobs_until[item->order] - (int)*undealt, item->step, 1);
    }
  }
  return dealt;
}

Schedule jobs_adopt(const Jobs *jobs, const Schedule *schedule) {
  Arena scratch = {0};
  int64_t *placed = placed_amounts(&scratch, jobs->model, schedule);
  Schedule adopted = {0};
  if (placed)
    adopted = jobs->order_of ? with_copies_dealt(&scratch, jobs, schedule, placed)
                             : schedule_copy(schedule);
  arena_free(&scratch);
  return adopted;
}

void jobs_restore(const Jobs *jobs, Schedule *schedule) {
  if (!jobs->order_of)
    return;
  for (int i = 0; i < schedule->items.count; i++)
    schedule->items.items[i].order = jobs->order_of[schedule->items.items[i].order];
  schedule_tidy(schedule);
}
