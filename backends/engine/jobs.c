#include "backends/engine/jobs.h"

// Of the spelled-out problem, so that its tables stay within some hundred megabytes.
enum { MOST_CHOICES = 4000000, MOST_ROWS_TIMES_MACHINES = 200000000 };

static void spell_out(Arena *arena, Jobs *jobs) {
  const Problem *model = unspelled(jobs);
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
  Jobs jobs = {.model = model};
  if (needs_remainder(model))
    jobs.remainder = remainder_of(arena, model);
  jobs.problem = *unspelled(&jobs);
  if (jobs.problem.job_count > jobs.problem.order_count && is_affordable(&jobs.problem))
    spell_out(arena, &jobs);
  if (jobs.problem.steps_bypassed)
    jobs_recall(arena, &jobs, &(Schedule){0});
  // With no earlier plan nothing changes, and such a last goal would only rule out methods.
  while (jobs.problem.objective_count > 1 + first_stated_objective(&jobs) &&
         objective_goals(&jobs.problem.objectives[jobs.problem.objective_count - 1]) ==
             GOALS(GOAL_CHANGES))
    jobs.problem.objective_count--;
  jobs.class = classify(arena, &jobs.problem);
  return jobs;
}

void jobs_refresh(Arena *arena, Jobs *jobs) {
  Problem *problem = &jobs->problem;
  problem->machines = CLONE(arena, Machine, problem->machines, problem->machine_count);
  problem_derive(problem, arena);
  jobs->class = classify(arena, problem);
}

Earlier *jobs_recall(Arena *arena, Jobs *jobs, const Schedule *schedule) {
  Problem *problem = &jobs->problem;
  Schedule dealt = jobs_deal(jobs, schedule);
  Earlier *earlier = NEW(arena, Earlier, 1);
  earlier->schedule = schedule_move_to(arena, &dealt);
  earlier->standing = NEW(arena, Standing, earlier->schedule.batches.count);
  int *batch_of = NEW(arena, int, problem->operation_count);
  for (int operation = 0; operation < problem->operation_count; operation++)
    batch_of[operation] = -1;
  for (int b = 0; b < earlier->schedule.batches.count; b++) {
    const Batch *batch = &earlier->schedule.batches.items[b];
    const Item *items = batch_items(&earlier->schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      batch_of[operation_of(problem, item->order, item->step)] = b;
    if (problem->machines[batch->machine].is_bypass) {
      earlier->standing[b] = BATCH_PINNED;
      earlier->has_pins = true;
    }
  }
  earlier->batch_of = batch_of;
  problem->earlier = earlier;
  return earlier;
}

static bool holds_what_is_left(Arena *arena, const Problem *model, const Schedule *schedule) {
  int64_t *placed = NEW(arena, int64_t, model->operation_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    if (batch->load)
      continue;
    if (batch->machine >= model->machine_count ||
        batch->unit >= model->machines[batch->machine].units)
      return false;
    const Item *items = batch_items(schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++) {
      if (item->order >= model->order_count || item->step > last_step(model, item->order))
        return false;
      placed[operation_of(model, item->order, item->step)] += item->amount;
    }
  }
  for (int order = 0; order < model->order_count; order++)
    for (int step = 0; step <= last_step(model, order); step++) {
      int64_t amount = placed[operation_of(model, order, step)];
      if (amount != amount_left(model, order, step) && (amount > 0 || !is_optional(model, order)))
        return false;
    }
  return true;
}

Schedule jobs_adopt(const Jobs *jobs, const Schedule *schedule) {
  Arena scratch = {0};
  Schedule adopted = {0};
  bool needs_dealing = jobs->order_of || jobs->remainder;
  if (holds_what_is_left(&scratch, jobs->model, schedule))
    adopted = needs_dealing ? jobs_deal(jobs, schedule) : schedule_copy(schedule);
  arena_free(&scratch);
  return adopted;
}

Seat jobs_origin(const Jobs *jobs, int machine, int unit) {
  if (!jobs->remainder)
    return (Seat){machine, unit};
  const MachineOrigin *origin = &jobs->remainder->origins.items[machine];
  return (Seat){origin->machine, origin->units.items[unit]};
}

static void restore_units(const Jobs *jobs, Schedule *schedule) {
  int kept = 0;
  for (int b = 0; b < schedule->batches.count; b++) {
    Batch batch = schedule->batches.items[b];
    if (jobs->problem.machines[batch.machine].is_bypass)
      continue;
    Seat seat = jobs_origin(jobs, batch.machine, batch.unit);
    batch.machine = seat.machine;
    batch.unit = seat.unit;
    schedule->batches.items[kept++] = batch;
  }
  schedule->batches.count = kept;
}

void jobs_restore(const Jobs *jobs, Schedule *schedule) {
  if (!jobs->order_of && !jobs->remainder)
    return;
  for (Item *item = schedule->items.items; item < END_OF(schedule->items); item++) {
    item->step += job_steps_cut(jobs, item->order);
    item->order = job_order(jobs, item->order);
  }
  restore_units(jobs, schedule);
  Schedule whole = with_past(jobs->model, schedule);
  schedule_free(schedule);
  *schedule = whole;
}
