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
  // With no earlier plan nothing changes, and such a last goal would only rule out methods.
  while (jobs.problem.objective_count > 1 &&
         objective_goals(&jobs.problem.objectives[jobs.problem.objective_count - 1]) ==
             GOALS(GOAL_CHANGES))
    jobs.problem.objective_count--;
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

Schedule jobs_deal(const Jobs *jobs, const Schedule *schedule, IntArray *origins) {
  Arena scratch = {0};
  const Problem *model = jobs->model;
  int *first_job = NEW(&scratch, int, model->order_count + 1);
  for (int job = 0; job < jobs->problem.order_count; job++)
    first_job[(jobs->order_of ? jobs->order_of[job] : job) + 1] = job + 1;
  int *dealt_copies = NEW(&scratch, int, model->operation_count);
  const int *in_time = batches_in_time(&scratch, schedule);
  int64_t *lanes = NEW(&scratch, int64_t, schedule->batches.count);
  IntArray used = {0};
  Schedule dealt = {0};
  for (int i = 0; i < schedule->batches.count; i++) {
    const Batch *batch = &schedule->batches.items[in_time[i]];
    schedule_open_like(&dealt, batch);
    for (const Item *item = batch_items(schedule, batch);
         item < batch_items(schedule, batch) + batch->item_count; item++) {
      int *copies = &dealt_copies[operation_of(model, item->order, item->step)];
      for (int64_t left = item->amount;
           left > 0 && first_job[item->order] + *copies < first_job[item->order + 1]; left--)
        schedule_add(&dealt, first_job[item->order] + (*copies)++, item->step, 1);
    }
    lanes[in_time[i]] = (int64_t)batch->machine * MAX_UNITS + batch->unit;
    if (LAST(dealt.batches).item_count == 0)
      dealt.batches.count--;
    else
      PUSH(&scratch, used, in_time[i]);
  }
  schedule_tidy(&dealt);
  sort_by_key(used.items, used.count, lanes, ASCENDING);
  for (int b = 0; origins && b < used.count; b++)
    PUSH(&dealt.arena, *origins, used.items[b]);
  arena_free(&scratch);
  return dealt;
}

Schedule jobs_adopt(const Jobs *jobs, const Schedule *schedule) {
  Arena scratch = {0};
  Schedule adopted = {0};
  if (placed_amounts(&scratch, jobs->model, schedule))
    adopted = jobs->order_of ? jobs_deal(jobs, schedule, NULL) : schedule_copy(schedule);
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
