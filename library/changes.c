// What a report says of a plan that follows an earlier one.
#include "library/session.h"

static bool stands_at(const Batch *a, const Batch *b) {
  return a->machine == b->machine && a->unit == b->unit && a->start == b->start;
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

void add_changes(Arena *arena, const Session *s, Report *report) {
  const Schedule *schedule = &report->result->schedule;
  Changes *changes = NEW(arena, Changes, 1);
  changes->moves = list_moves(arena, &s->model, &s->earlier.schedule, schedule);
  changes->gone = s->earlier.absent;
  report->changes = changes;
  report->is_fixed = carried_marks(arena, &s->earlier, schedule);
}
