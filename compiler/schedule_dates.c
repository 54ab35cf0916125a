// Turns a schedule file's dates into numbers. A planner edits dates, so they win where the two
// differ.
#include "compiler/schedule_file.h"

typedef struct {
  ScheduleFile *file;
  const Problem *model;
  Diagnostics *diagnostics;
  Text last_reported;
} Settler;

static Wide seconds_of(const Problem *model, Wide millionths) {
  millionths = max_wide(-LARGEST_MILLIONTHS, min_wide(millionths, LARGEST_MILLIONTHS));
  return model->clock.origin +
         floor_div_wide(millionths * model->clock.unit_seconds + MILLION / 2, MILLION);
}

// A spreadsheet may have saved the date in its own way. Of two readings, the nearer to `near` is
// taken.
static bool read_moment(const Problem *model, Text text, Wide near, int64_t *seconds) {
  Wide nearest = WIDE_INFINITY;
  for (DateOrder order = DAY_FIRST; order <= MONTH_FIRST; order++) {
    Moment moment;
    if (!parse_date(text, order, &moment) &&
        !parse_date_without_year(text, order, model->clock.origin, &moment))
      continue;
    Wide distance = max_wide(moment.seconds - near, near - moment.seconds);
    if (distance < nearest) {
      nearest = distance;
      *seconds = moment.seconds;
    }
  }
  return nearest < WIDE_INFINITY;
}

// Returns whether the date has replaced a number that differs.
static bool settle_time(Settler *s, ListedTime *time, const char *column, Wide near) {
  const Problem *model = s->model;
  Arena *arena = s->diagnostics->arena;
  int64_t seconds = 0;
  bool has_number = time->number != NOT_GIVEN;
  if (time->date.length == 0 || (has_number && !has_clock(model)))
    return false;
  Wide stated = has_number ? seconds_of(model, time->number) : near;
  if (!has_clock(model) || !read_moment(model, time->date, stated, &seconds)) {
    diagnose(s->diagnostics, E_BAD_DATE, time->place, "`%s` is not a date%s",
             text_excerpt(arena, time->date),
             has_clock(model) ? "" : " that a model without a clock can read");
    hint(s->diagnostics, "write it as 2027-03-01 14:30, or clear the cell");
    return false;
  }
  // A spreadsheet may have dropped the seconds.
  if (has_number && max_wide(seconds - stated, stated - seconds) < MINUTE)
    return false;
  if (has_number && !text_equal(time->date, s->last_reported)) {
    diagnose(s->diagnostics, W_EDITED_PLAN, time->place,
             "`%s` means %s, but its date says %s; the date is used", column,
             date_text((int64_t)stated).text, date_text(seconds).text);
    hint(s->diagnostics, "to move a batch by its number, clear its dates");
    s->last_reported = time->date;
  }
  int64_t millionths = 0;
  NumberStatus status = fraction_to_millionths(
      (Fraction){seconds - model->clock.origin, model->clock.unit_seconds}, &millionths);
  s->file->times_are_rounded |= status == NUMBER_ROUNDED;
  time->number = millionths;
  time->is_dated = true;
  return has_number;
}

static void note_if_off_grid(Settler *s, Wide millionths) {
  if (millionths == NOT_GIVEN ||
      time_in_millionths(s->model, time_from_millionths(s->model, millionths)) == millionths)
    return;
  PUSH(s->diagnostics->arena, s->file->times, (int64_t)(millionths % LARGEST_MILLIONTHS));
}

bool settle_times(ScheduleFile *file, const Problem *model, Diagnostics *diagnostics) {
  Settler s = {.file = file, .model = model, .diagnostics = diagnostics};
  int errors_before = diagnostics->errors;
  settle_time(&s, &file->now, "now", model->clock.origin);
  note_if_off_grid(&s, file->now.number);
  for (ListedItem *item = file->items.items;
       item < END_OF(file->items) && !diagnostics_full(diagnostics); item++) {
    bool has_moved = settle_time(&s, &item->start, "start", model->clock.origin);
    Wide start = item->start.number == NOT_GIVEN ? model->clock.origin
                                                 : seconds_of(model, item->start.number);
    settle_time(&s, &item->end, "end", start);
    // The end that was left as it was belongs to the old start.
    if (has_moved && !item->end.is_dated)
      item->end.number = NOT_GIVEN;
    note_if_off_grid(&s, item->start.number);
    note_if_off_grid(&s, item->end.number);
  }
  return diagnostics->errors == errors_before;
}
