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
static const bool *punctual_entries(Arena *arena, const Problem *model,
                                    const MatchedSchedule *earlier) {
  bool *is_punctual = NEW(arena, bool, model->order_count);
  for (int order = 0; order < model->order_count; order++) {
    int64_t end = earlier->last_ends[entry_of_order(model, order)];
    is_punctual[entry_of_order(model, order)] = end != UNTIMED && end <= model->orders[order].due;
  }
  const Schedule *rest = &earlier->schedule;
  for (const Batch *batch = rest->batches.items; batch < END_OF(rest->batches); batch++) {
    const Item *items = batch_items(rest, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      if (is_last_step(model, *item) &&
          completion_after(model, batch, *item) > model->orders[item->order].due)
        is_punctual[entry_of_order(model, item->order)] = false;
  }
  return is_punctual;
}

const Changes *changes_from(Arena *arena, const Problem *model, const MatchedSchedule *earlier,
                            const Schedule *schedule) {
  Changes *changes = NEW(arena, Changes, 1);
  changes->moves = list_moves(arena, model, &earlier->schedule, schedule);
  for (int i = 0; i < earlier->absent.count; i++)
    PUSH(arena, changes->gone, earlier->absent.items[i]);
  for (int i = 0; i < earlier->surplus.count; i++)
    PUSH(arena, changes->gone, earlier->surplus.items[i]);
  changes->last_ends = earlier->last_ends;
  changes->was_punctual = punctual_entries(arena, model, earlier);
  return changes;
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
