// A machine's closed hours: single stretches, and those that repeat.
#include "compiler/context.h"
#include "core/machine.h"

enum { MAX_REPEATING_WINDOWS = 10000 };

typedef struct {
  Window window;
  int64_t period;
} Repeat;

typedef ARRAY(Repeat) Repeats;

enum { WORKING_DAYS = 5 };

// The expression's only term, if that is a name that no param has.
static const Name *bare_name(Compiler *c, Expression expression) {
  const Term *term = &c->syntax.terms.items[expression.terms.first];
  bool bare = expression.terms.count == 1 && term->kind == TERM_NAME && !is_param(c, term->token);
  return bare ? &term->token : NULL;
}

static bool require_clock(Compiler *c, Span span) {
  if (c->problem->clock.unit_seconds > 0)
    return true;
  diagnose(c->diagnostics, E_BAD_DATE, span, "dates and times of day need a clock");
  hint(c->diagnostics, "add a line such as: clock \"2027-03-01 06:00\" in minutes");
  return false;
}

static bool read_end(Compiler *c, Expression expression, bool is_start, int64_t *time) {
  const Name *name = bare_name(c, expression);
  if (!name || !is_quoted(*name))
    return evaluate_amount(c, expression, "the time", time);
  Moment moment;
  bool has_weekday = false;
  if (!require_clock(c, name->span))
    return false;
  if (parse_time_of_week(name->text, &moment, &has_weekday)) {
    diagnose(c->diagnostics, E_BAD_DATE, name->span, "`%s` names no date", shown(c, name->text));
    hint(c->diagnostics, "give the date, or add `every %s`", has_weekday ? "week" : "day");
    return false;
  }
  if (!read_date(c, name->text, name->span, c->date_order, &moment))
    return false;
  int64_t seconds = moment_as_limit(moment, is_start);
  return moment_to_time(c, seconds - c->problem->clock.origin, name->span, time);
}

static bool has_one_limit(const Entry *entry) {
  return entry->value.span.offset == entry->until.span.offset;
}

static bool report_missing_end(Compiler *c, const Entry *entry) {
  diagnose(c->diagnostics, E_MISSING, entry->value.span, "these closed hours have no end");
  hint(c->diagnostics, "add `to` and a later time; only a whole day may stand alone");
  return false;
}

static bool report_never_open(Compiler *c, const Entry *entry) {
  diagnose(c->diagnostics, E_OUT_OF_RANGE, entry->period.span, "the machine would never open");
  hint(c->diagnostics, "the period must be longer than the closed hours");
  return false;
}

static bool read_window(Compiler *c, const Entry *entry, Window *window) {
  if (!read_end(c, entry->value, true, &window->from) ||
      !read_end(c, entry->until, false, &window->to))
    return false;
  if (window->from == window->to && has_one_limit(entry))
    return report_missing_end(c, entry);
  if (window->from <= window->to)
    return true;
  diagnose(c->diagnostics, E_OUT_OF_RANGE, span_join(entry->value.span, entry->until.span),
           "these closed hours end before they start");
  hint(c->diagnostics, "write the earlier time first");
  return false;
}

static bool read_hour(Compiler *c, Expression expression, int64_t cycle, bool is_start,
                      int64_t *seconds) {
  const Name *name = bare_name(c, expression);
  Moment moment;
  bool has_weekday = false;
  if (name && parse_time_of_week(name->text, &moment, &has_weekday) &&
      has_weekday == (cycle == WEEK)) {
    *seconds = moment_as_limit(moment, is_start);
    return true;
  }
  diagnose(c->diagnostics, E_BAD_DATE, expression.span, "this is not a time of the %s",
           cycle == WEEK ? "week" : "day");
  hint(c->diagnostics, "write it as %s", cycle == WEEK ? "\"Sat\" or \"Fri 22:00\"" : "\"22:00\"");
  return false;
}

// Adds the hours of the first day or week, or of each of its working days.
static bool read_calendar_repeat(Compiler *c, const Entry *entry, Name unit, Repeats *repeats) {
  static const char *const units[] = {"day", "week", "weekday"};
  int choice = choose_word(c, unit, "period", units, COUNT_OF(units));
  int64_t cycle = choice == 1 ? WEEK : DAY;
  int64_t from = 0;
  int64_t to = 0;
  if (choice < 0 || !require_clock(c, unit.span) ||
      !read_hour(c, entry->value, cycle, true, &from) ||
      !read_hour(c, entry->until, cycle, false, &to))
    return false;
  if (from == to)
    return has_one_limit(entry) ? report_missing_end(c, entry) : report_never_open(c, entry);
  to += to < from ? cycle : 0;
  int64_t period = choice == 0 ? DAY : WEEK;
  int64_t origin = seconds_since_monday(c->problem->clock.origin) % period;
  for (int day = 0; day < (choice == 2 ? WORKING_DAYS : 1); day++) {
    Repeat repeat = {0};
    if (!moment_to_time(c, day * DAY + from - origin, entry->value.span, &repeat.window.from) ||
        !moment_to_time(c, day * DAY + to - origin, entry->until.span, &repeat.window.to) ||
        !moment_to_time(c, period, unit.span, &repeat.period))
      return false;
    PUSH(c->scratch, *repeats, repeat);
  }
  return true;
}

static bool read_repeat(Compiler *c, const Entry *entry, Repeats *repeats) {
  const Name *unit = bare_name(c, entry->period);
  if (unit)
    return read_calendar_repeat(c, entry, *unit, repeats);
  Repeat repeat = {0};
  if (!read_window(c, entry, &repeat.window) || !evaluate(c, entry->period, &repeat.period))
    return false;
  if (repeat.period <= repeat.window.to - repeat.window.from)
    return report_never_open(c, entry);
  if (repeat.window.from < repeat.window.to)
    PUSH(c->scratch, *repeats, repeat);
  return true;
}

// Windows that reach past the period's end may cover its first ones.
static int64_t longest_opening(const Closures *closed) {
  int64_t longest = -1;
  int64_t shut_until = LAST(closed->repeating).to - closed->period;
  for (int i = 0; i < closed->repeating.count; i++) {
    longest = max64(longest, closed->repeating.items[i].from - shut_until);
    shut_until = max64(shut_until, closed->repeating.items[i].to);
  }
  return longest;
}

// Spreads repeats of different periods over one common period.
static void combine_repeats(Compiler *c, const Repeat *repeats, int count, Closures *closed) {
  Wide period = 1;
  Wide windows = 0;
  for (int i = 0; i < count && period <= LARGEST_MILLIONTHS; i++)
    period *= repeats[i].period / common_divisor((int64_t)period, repeats[i].period);
  for (int i = 0; i < count; i++)
    windows += period / repeats[i].period;
  if (period > LARGEST_MILLIONTHS || windows > MAX_REPEATING_WINDOWS) {
    diagnose(c->diagnostics, E_LIMIT, closed->place,
             "these closed hours take too long to repeat together");
    hint(c->diagnostics, "choose periods that divide each other, such as a day and a week");
    return;
  }
  closed->period = (int64_t)period;
  for (int i = 0; i < count; i++) {
    Window window = repeats[i].window;
    int64_t first = window.from - floor_div(window.from, repeats[i].period) * repeats[i].period;
    for (int64_t from = first; from < closed->period; from += repeats[i].period)
      PUSH(c->arena, closed->repeating,
           (Window){.from = from, .to = from + window.to - window.from});
  }
  merge_windows(&closed->repeating);
  closed->longest_open = longest_opening(closed);
}

void compile_closures(Compiler *c, const Statement *statement, Closures *closed) {
  Repeats repeats = {0};
  closed->longest_open = UNLIMITED;
  for (int i = 0; i < statement->lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[statement->lines.first + i];
    for (int e = 0; line->kind == LINE_CLOSED && e < line->entries.count; e++) {
      const Entry *entry = entry_at(c, line, e);
      Window window = {0};
      closed->place = closed->place.source ? closed->place : line->span;
      if (entry->period.terms.count > 0)
        read_repeat(c, entry, &repeats);
      else if (read_window(c, entry, &window) && window.from < window.to)
        PUSH(c->arena, closed->once, window);
    }
  }
  merge_windows(&closed->once);
  if (repeats.count > 0)
    combine_repeats(c, repeats.items, repeats.count, closed);
}
