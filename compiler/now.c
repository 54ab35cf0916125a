// When now is: as the caller says, or else the earlier plan, or else time 0.
#include "compiler/history.h"
#include "compiler/time_of_day.h"

bool parse_length_of_time(const Problem *model, Text text, Wide *millionths) {
  int64_t number = 0;
  if (parse_millionths(text, &number) <= NUMBER_ROUNDED) {
    *millionths = number;
    return true;
  }
  if (!has_clock(model) || !parse_length(text, millionths))
    return false;
  *millionths /= model->clock.unit_seconds;
  return true;
}

bool parse_moment(const Problem *model, Text text, int64_t since, Moment *moment) {
  Moment other;
  bool has_weekday = false;
  if (parse_time_of_week(text, moment, &has_weekday) && has_weekday) {
    moment->seconds = since + (moment->seconds - seconds_since_monday(since) + WEEK) % WEEK;
    return true;
  }
  bool is_read = parse_date(text, model->date_order ? model->date_order : DAY_FIRST, moment);
  bool has_other = !model->date_order && parse_date(text, MONTH_FIRST, is_read ? &other : moment);
  return is_read ? !has_other || other.seconds == moment->seconds : has_other;
}

// In seconds since 1970: when the earlier plan was made, or else the clock's start.
static int64_t planned_at(const Compiler *c) {
  Clock clock = c->problem->clock;
  return clock.origin + (int64_t)(max_wide(c->plan_now, 0) * clock.unit_seconds / MILLION);
}

static bool read_dated_now(Compiler *c, Text text, Wide *millionths) {
  const Problem *model = c->problem;
  Moment moment;
  if (!has_clock(model) || !parse_moment(model, text, planned_at(c), &moment))
    return false;
  if (moment.has_zone && !c->assumed[ASSUME_LOCAL_TIMES]) {
    if (!c->clock_start.has_zone)
      return false;
    moment.seconds += c->clock_start.zone - moment.zone;
  }
  Wide unit = model->clock.unit_seconds;
  *millionths =
      floor_div_wide((Wide)(moment.seconds - model->clock.origin) * MILLION + unit / 2, unit);
  return true;
}

static bool read_given_now(Compiler *c, const char *given, Wide *millionths) {
  const Problem *model = c->problem;
  Text text = text_of(given);
  const char *readings = has_clock(model)
                             ? rival_readings(c->scratch, text, model->clock.origin, planned_at(c))
                             : NULL;
  if (readings) {
    diagnose(c->diagnostics, E_CALL, (Span){0},
             "--now %s %s; give the one that you mean, with its date", given, readings);
    return false;
  }
  if (parse_length_of_time(model, text, millionths) || read_dated_now(c, text, millionths))
    return true;
  diagnose(c->diagnostics, E_CALL, (Span){0}, "--now takes %s, not `%s`",
           has_clock(model) ? "a date that reads only one way, such as \"2027-03-03 10:00\""
                            : "a number, as the model has no clock",
           given);
  return false;
}

const char *moment_in_words(Compiler *c, Wide millionths) {
  Clock clock = c->problem->clock;
  if (!has_clock(c->problem))
    return text_copy(c->scratch, text_of(decimal(millionths, 6).text));
  millionths = max_wide(-LARGEST_MILLIONTHS, min_wide(millionths, LARGEST_MILLIONTHS));
  Wide seconds = floor_div_wide(millionths * clock.unit_seconds + MILLION / 2, MILLION);
  return text_copy(c->scratch, text_of(date_text(clock.origin + (int64_t)seconds).text));
}

// What the plan took to have run by its own now would be done again.
static void refuse_going_back(Compiler *c, const ScheduleFile *plan) {
  for (const ListedItem *item = plan->items.items; item < END_OF(plan->items); item++) {
    if (item->state != STATE_NONE || item->start.value < c->now || item->start.value >= c->plan_now)
      continue;
    report_row(c, E_BAD_PROGRESS, item, item->start.place,
               "this had started by %s, when the plan was made, and --now is before that",
               moment_in_words(c, c->plan_now));
    hint(c->diagnostics, "give a later --now, or start from the plan before this one");
    return;
  }
}

void compile_now(Compiler *c) {
  const ScheduleFile *plan = c->options->plan;
  bool is_saved = plan && plan->now.value != NOT_GIVEN;
  if (is_saved)
    c->plan_now = max_wide(-LARGEST_MILLIONTHS, min_wide(plan->now.value, LARGEST_MILLIONTHS));
  c->has_now = is_saved || c->options->now;
  c->now = max_wide(c->plan_now, 0);
  if (c->options->now && !read_given_now(c, c->options->now, &c->now))
    return;
  if (c->now < 0)
    diagnose(c->diagnostics, W_NOTICE, (Span){0},
             "--now is before the model's time 0, and the plan starts there");
  c->now = max_wide(-LARGEST_MILLIONTHS, min_wide(c->now, LARGEST_MILLIONTHS));
  Wide microseconds = c->now * c->problem->clock.unit_seconds;
  Wide off_second = (microseconds % MILLION + MILLION) % MILLION;
  c->has_rounded_seconds |= off_second != 0 && min_wide(off_second, MILLION - off_second) <=
                                                   c->problem->clock.unit_seconds;
  if (is_saved && !c->sole[STATEMENT_PROGRESS] && !c->options->progress)
    refuse_going_back(c, plan);
}
