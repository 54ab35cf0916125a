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

static bool names_other_weekday(Text text, Moment moment) {
  Moment day;
  bool has_weekday = false;
  Text first_word = {text.start, min_int(text.length, (int)strcspn(text.start, " ,"))};
  return parse_time_of_week(first_word, &day, &has_weekday) && has_weekday &&
         day.seconds / DAY != seconds_since_monday(moment.seconds) / DAY;
}

static bool parse_any_date(Text text, DateOrder order, int64_t near, Moment *moment) {
  if (parse_date(text, order, moment))
    return true;
  return parse_date_without_year(text, order, near, moment) && !names_other_weekday(text, *moment);
}

bool parse_moment(const Problem *model, Text text, int64_t since, Moment *moment) {
  Moment other;
  bool has_weekday = false;
  if (parse_time_of_week(text, moment, &has_weekday) && has_weekday) {
    moment->seconds = since + (moment->seconds - seconds_since_monday(since) + WEEK) % WEEK;
    return true;
  }
  bool is_read =
      parse_any_date(text, model->date_order ? model->date_order : DAY_FIRST, since, moment);
  bool has_other =
      !model->date_order && parse_any_date(text, MONTH_FIRST, since, is_read ? &other : moment);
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
             "%s %s %s; give the one that you mean, with its date", spelled("--now"), given,
             readings);
    return false;
  }
  if (parse_length_of_time(model, text, millionths) || read_dated_now(c, text, millionths))
    return true;
  diagnose(c->diagnostics, E_CALL, (Span){0}, "%s takes %s, not `%s`", spelled("--now"),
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
               "this had started by %s, when the plan was made, and %s is before that",
               moment_in_words(c, c->plan_now), spelled("--now"));
    hint(c->diagnostics, "give a later %s, or start from the plan before this one",
         spelled("--now"));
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
             "%s is before the model's time 0, and the plan starts there", spelled("--now"));
  c->now = max_wide(-LARGEST_MILLIONTHS, min_wide(c->now, LARGEST_MILLIONTHS));
  Wide microseconds = c->now * c->problem->clock.unit_seconds;
  Wide off_second = (microseconds % MILLION + MILLION) % MILLION;
  c->has_rounded_seconds |= off_second != 0 && min_wide(off_second, MILLION - off_second) <=
                                                   c->problem->clock.unit_seconds;
  if (is_saved && !c->sole[STATEMENT_PROGRESS] && !c->options->progress)
    refuse_going_back(c, plan);
}
