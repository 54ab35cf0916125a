#include "base/calendar.h"
#include "base/sort.h"
#include "check/reading.h"
#include "check/score.h"
#include "core/machine.h"
#include "report/report.h"

#include <stdlib.h>

bool starts_lane(const Schedule *schedule, int b) {
  const Batch *batch = &schedule->batches.items[b];
  return b == 0 || batch[-1].machine != batch->machine || batch[-1].unit != batch->unit;
}

const char *unit_in_words(const Problem *model) {
  int64_t seconds = model->clock.unit_seconds;
  if (seconds < HOUR)
    return seconds == MINUTE ? "minutes" : "seconds";
  return seconds == HOUR ? "hours" : "days";
}

const char *plural(Wide count) {
  return count == 1 ? "" : "s";
}

// NULL if there is no past.
static const bool *untimed_entries(Arena *arena, const Problem *model) {
  if (!model->past)
    return NULL;
  bool *is_untimed = NEW(arena, bool, model->order_count);
  const Cohort *end = first_cohort(model, model->order_count);
  for (const Cohort *own = model->past->cohorts; own < end; own++)
    if (is_finished(model, own) && has_unknown_end(own->last))
      is_untimed[entry_of_order(model, own->order)] = true;
  for (const Cohort *own = model->past->cohorts; own < end; own++)
    if (!is_finished(model, own))
      is_untimed[entry_of_order(model, own->order)] = false;
  return is_untimed;
}

Entries entry_completions(Arena *arena, const Problem *model, const Schedule *schedule) {
  Entries entries = {.completions = order_completions(arena, model, schedule),
                     .is_untimed = untimed_entries(arena, model),
                     .is_left_out = orders_left_out(arena, model, schedule),
                     .count = model->order_count};
  if (!model->portions)
    return entries;
  entries.count = model->portions[model->order_count - 1].entry + 1;
  entries.orders = NEW(arena, int, entries.count);
  const Wide *ends = entries.completions;
  entries.completions = NEW(arena, Wide, entries.count);
  for (int order = model->order_count - 1; order >= 0; order--) {
    int entry = model->portions[order].entry;
    entries.orders[entry] = order;
    entries.completions[entry] = max_wide(entries.completions[entry], ends[order]);
  }
  return entries;
}

int64_t whole_order_count(const Problem *model) {
  int64_t count = model->job_count;
  for (int order = 0; model->portions && order < model->order_count; order++)
    count -= continues_whole(model, order);
  return count;
}

Wide entry_tardiness(const Problem *model, Entries entries, int entry) {
  int64_t due = entry_order(model, entries, entry)->due;
  if (!has_known_end(entries, entry))
    return 0;
  return due != NEVER ? max_wide(0, entries.completions[entry] - time_in_millionths(model, due))
                      : 0;
}

bool holds_late_order(const Problem *model, Entries entries, const Schedule *schedule,
                      const Batch *batch) {
  const Item *items = batch_items(schedule, batch);
  for (int i = 0; i < batch->item_count; i++) {
    // Early copies and pieces are on time, whatever becomes of the last.
    bool is_early = order_amount(model, items[i].order) > items[i].amount &&
                    is_last_step(model, items[i]) &&
                    batch->end <= model->orders[items[i].order].due;
    if (!is_early && entry_tardiness(model, entries, entry_of_order(model, items[i].order)) > 0)
      return true;
  }
  return false;
}

Visits visits_by_order(Arena *arena, const Schedule *schedule) {
  Arena scratch = {0};
  const int *in_time = batches_in_time(&scratch, schedule);
  Visits timed = {0};
  int64_t *keys = NEW(&scratch, int64_t, schedule->items.count);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[in_time[b]];
    for (int i = 0; i < batch->item_count; i++) {
      const Item *item = &batch_items(schedule, batch)[i];
      keys[timed.count] = (int64_t)item->order << 32 | item->step;
      PUSH(&scratch, timed, (Visit){batch, *item});
    }
  }
  const int *sequence = sorted_by_key(&scratch, timed.count, keys, ASCENDING);
  Visits visits = {0};
  for (int i = 0; i < timed.count; i++)
    PUSH(arena, visits, timed.items[sequence[i]]);
  arena_free(&scratch);
  return visits;
}

const char *limit_in_words(Arena *arena, const Problem *model, int64_t time) {
  int64_t date = has_clock(model) ? time_as_date(model, time) : 1;
  if (date % DAY != 0)
    return time_in_words(arena, model, time);
  if (llabs(date - model->clock.origin) > YEAR / 2)
    return arena_printf(arena, "%.10s 24:00", date_text(date - DAY).text);
  return arena_printf(arena, "%s 24:00", day_text(date - DAY).text);
}

// An attended changeover lies just before its batch; any other begins as soon as it can.
Window changeover_window(Blockages blockages, const Problem *model, const Schedule *schedule,
                         const Batch *batch) {
  int64_t gap = changeover_before(model, schedule, batch).gap;
  int64_t from = unit_free_before(blockages, model, schedule, batch);
  if (model->machines[batch->machine].changeover.is_attended)
    from = batch->start - gap;
  return (Window){.from = from, .to = from + gap};
}
