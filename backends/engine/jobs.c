#include "backends/engine/jobs.h"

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

void jobs_restore(const Jobs *jobs, Schedule *schedule) {
  if (!jobs->order_of)
    return;
  for (int i = 0; i < schedule->items.count; i++)
    schedule->items.items[i].order = jobs->order_of[schedule->items.items[i].order];
  schedule_tidy(schedule);
}
