// What a report says of a plan that follows an earlier one.
#include "check/reading.h"
#include "library/session.h"

static bool stands_at(const Batch *a, const Batch *b) {
  return a->machine == b->machine && a->unit == b->unit && a->start == b->start && !a->load;
}

// The planner's marks stay with the batches that have stayed. NULL if none has.
static const bool *carried_marks(Arena *arena, const MatchedSchedule *earlier,
                                 const Schedule *schedule) {
  bool *is_fixed = NULL;
  int searched = 0;
  for (int was = 0; was < earlier->schedule.batches.count; was++) {
    if (!earlier->is_fixed[was])
      continue;
    int found = searched;
    while (found < schedule->batches.count &&
           !stands_at(&schedule->batches.items[found], &earlier->schedule.batches.items[was]))
      found++;
    if (found == schedule->batches.count)
      continue;
    if (!is_fixed)
      is_fixed = NEW(arena, bool, schedule->batches.count);
    is_fixed[found] = true;
    searched = found;
  }
  return is_fixed;
}

// By entry: whether the earlier plan had it, and complete on time.
static const bool *punctual_entries(Arena *arena, const Session *s) {
  const Problem *model = &s->model;
  bool *is_punctual = NEW(arena, bool, model->order_count);
  for (int order = 0; order < model->order_count; order++) {
    int64_t end = s->earlier.last_ends[entry_of_order(model, order)];
    is_punctual[entry_of_order(model, order)] = end != UNTIMED && end <= model->orders[order].due;
  }
  const Schedule *rest = &s->earlier.schedule;
  for (const Batch *batch = rest->batches.items; batch < END_OF(rest->batches); batch++) {
    const Item *items = batch_items(rest, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      if (is_last_step(model, *item) &&
          completion_after(model, batch, *item) > model->orders[item->order].due)
        is_punctual[entry_of_order(model, item->order)] = false;
  }
  return is_punctual;
}

void add_changes(Arena *arena, const Session *s, Report *report) {
  Changes *changes = NEW(arena, Changes, 1);
  changes->moves = list_moves(arena, &s->model, &s->earlier.schedule, &report->result->schedule);
  for (int i = 0; i < s->earlier.absent.count; i++)
    PUSH(arena, changes->gone, s->earlier.absent.items[i]);
  for (int i = 0; i < s->earlier.surplus.count; i++)
    PUSH(arena, changes->gone, s->earlier.surplus.items[i]);
  changes->last_ends = s->earlier.last_ends;
  changes->was_punctual = punctual_entries(arena, s);
  report->changes = changes;
}

void add_past(Arena *arena, const Session *s, Report *report) {
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  if (s->plan && has_schedule(report->result))
    report->is_fixed = carried_marks(arena, &s->earlier, schedule);
  if (!model->past)
    return;
  Schedule past = with_past(model, &(Schedule){0});
  Verdict verdict = find_exceptions(arena, model, has_schedule(report->result) ? schedule : &past);
  schedule_free(&past);
  report->exception_count = verdict.broken;
  for (int i = 0; i < verdict.listed.count; i++)
    PUSH(arena, report->exceptions, verdict.listed.items[i].message);
  if (s->plan)
    report->setbacks = list_setbacks(arena, s->plan, model, &s->earlier.schedule);
}
