// The windows of `closed`, `open`, `loading` and `cost`: single ones, and those that repeat.
#include "compiler/context.h"
#include "compiler/time_of_day.h"

enum { MAX_REPEATING_WINDOWS = 10000 };

typedef struct {
  Window window;
  int64_t period;
} Repeat;

typedef struct {
  StatementKind kind;
  const char *words; // for messages
  ARRAY(Repeat) repeats;
  Hours hours;
  Span weeknights; // of a window that passes midnight every weekday, if there is one
} Reading;

enum { WORKING_DAYS = 5 };

static bool read_end(Compiler *c, Expression expression, bool is_start, int64_t *time) {
  const Name *name = bare_name(c, expression);
  // Here "22:00" is a time of day.
  if (!name || !is_quoted(*name) || (is_length(c, *name) && !text_contains(name->text, ':')))
    return check_moment(c, expression) && evaluate_amount(c, expression, "the time", time);
  Moment moment;
  bool has_weekday = false;
  if (!require_clock(c, name->span, "dates and times of day"))
    return false;
  if (parse_time_of_week(name->text, &moment, &has_weekday)) {
    int64_t origin = c->problem->clock.origin;
    const char *readings = rival_readings(c->scratch, name->text, origin, origin);
    diagnose(c->diagnostics, E_BAD_DATE, name->span, "`%s` %s", shown(c, name->text),
             readings ? readings : "names no date");
    hint(c->diagnostics, "give the date, or add `every %s`", has_weekday ? "week" : "day");
    return false;
  }
  if (!read_date(c, name->text, name->span, c->problem->date_order, &moment))
    return false;
  int64_t seconds = moment_as_limit(moment, is_start);
  return moment_to_time(c, seconds - c->problem->clock.origin, name->span, time);
}

static bool has_one_limit(const WindowNode *written) {
  return written->from.span.offset == written->until.span.offset;
}

static bool report_missing_end(Compiler *c, const Reading *r, const WindowNode *written) {
  diagnose(c->diagnostics, E_MISSING, written->from.span, "these %s have no end", r->words);
  hint(c->diagnostics, "add `to` and a later time; only a whole day may stand alone");
  return false;
}

static bool report_short_period(Compiler *c, const Reading *r, const WindowNode *written) {
  diagnose(c->diagnostics, E_OUT_OF_RANGE, written->period.span, "%s",
           r->kind == LINE_CLOSED ? "the machine would never open"
                                  : "the hours run into each other");
  hint(c->diagnostics, "the period must be longer than the %s", r->words);
  return false;
}

// Only a start can fall within a window of no length.
static bool is_worth_keeping(const Reading *r, Window window) {
  return window.from < window.to || r->kind == LINE_LOADING;
}

static bool read_window(Compiler *c, const Reading *r, const WindowNode *written, Window *window) {
  if (!read_end(c, written->from, true, &window->from) ||
      !read_end(c, written->until, false, &window->to))
    return false;
  if (window->from == window->to && has_one_limit(written))
    return report_missing_end(c, r, written);
  if (window->from <= window->to)
    return true;
  diagnose(c->diagnostics, E_OUT_OF_RANGE, span_join(written->from.span, written->until.span),
           "these %s end before they start", r->words);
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
static bool read_calendar_repeat(Compiler *c, const WindowNode *written, Name unit, Reading *r) {
  static const char *const units[] = {"day", "week", "weekday"};
  int choice = choose_word(c, unit, "period", units, COUNT_OF(units));
  if (choice < 0)
    hint(c->diagnostics, "times of day repeat `every day` or `every weekday`; for one day of the "
                         "week, write \"Sat 08:00\" to \"Sat 12:00\" every week");
  int64_t cycle = choice == 1 ? WEEK : DAY;
  int64_t from = 0;
  int64_t to = 0;
  if (choice < 0 || !require_clock(c, unit.span, "dates and times of day") ||
      !read_hour(c, written->from, cycle, true, &from) ||
      !read_hour(c, written->until, cycle, false, &to))
    return false;
  if (from == to && has_one_limit(written))
    return report_missing_end(c, r, written);
  if (from == to && r->kind == LINE_CLOSED)
    return report_short_period(c, r, written);
  if (to < from && choice == 2)
    r->weeknights = span_join(written->from.span, written->period.span);
  if (to < from || (to == from && r->kind != LINE_LOADING))
    to += cycle;
  int64_t period = choice == 0 ? DAY : WEEK;
  int64_t origin = seconds_since_monday(c->problem->clock.origin) % period;
  for (int day = 0; day < (choice == 2 ? WORKING_DAYS : 1); day++) {
    Repeat repeat = {0};
    if (!moment_to_time(c, day * DAY + from - origin, written->from.span, &repeat.window.from) ||
        !moment_to_time(c, day * DAY + to - origin, written->until.span, &repeat.window.to) ||
        !moment_to_time(c, period, unit.span, &repeat.period))
      return false;
    PUSH(c->scratch, r->repeats, repeat);
  }
  return true;
}

static bool read_repeat(Compiler *c, const WindowNode *written, Reading *r) {
  const Name *unit = bare_name(c, written->period);
  const Name *first = bare_name(c, written->from);
  // A param may be called `day`, but hours in quotes repeat by the calendar.
  if (!unit && written->period.terms.count == 1 && first && is_quoted(*first) &&
      text_contains(first->text, ':') && is_length(c, *first))
    unit = &c->syntax.terms.items[written->period.terms.first].token;
  if (unit && !is_length(c, *unit))
    return read_calendar_repeat(c, written, *unit, r);
  Repeat repeat = {0};
  if (!read_window(c, r, written, &repeat.window) || !evaluate(c, written->period, &repeat.period))
    return false;
  int64_t spare = repeat.period - (repeat.window.to - repeat.window.from);
  if (repeat.period <= 0 || spare < 0 || (spare == 0 && r->kind == LINE_CLOSED))
    return report_short_period(c, r, written);
  if (is_worth_keeping(r, repeat.window))
    PUSH(c->scratch, r->repeats, repeat);
  return true;
}

static void read_single_window(Compiler *c, const WindowNode *written, Reading *r) {
  Window window = {0};
  if (!read_window(c, r, written, &window) || !is_worth_keeping(r, window))
    return;
  PUSH(c->arena, r->hours.once, window);
  if (window.to >= 0)
    return;
  diagnose(c->diagnostics, W_IDLE_RULE, span_join(written->from.span, written->until.span),
           "these %s are over before the clock starts", r->words);
  hint(c->diagnostics, "check the date, or delete them");
}

// The last window may reach into the next period, and over its first ones.
static void join_across_periods(Hours *hours) {
  Windows *windows = &hours->repeating;
  while (windows->count > 1 && windows->items[0].from + hours->period < LAST(*windows).to) {
    LAST(*windows).to = max64(LAST(*windows).to, windows->items[0].to + hours->period);
    windows->items++;
    windows->count--;
  }
  windows->capacity = windows->count;
  LAST(*windows).to = min64(LAST(*windows).to, LAST(*windows).from + 2 * hours->period);
}

// Spreads repeats of different periods over one common period.
static void combine_repeats(Compiler *c, Reading *r) {
  const Repeat *repeats = r->repeats.items;
  int count = r->repeats.count;
  Hours *hours = &r->hours;
  Wide period = 1;
  Wide windows = 0;
  for (int i = 0; i < count && period <= LARGEST_MILLIONTHS; i++)
    period *= repeats[i].period / common_divisor((int64_t)period, repeats[i].period);
  for (int i = 0; i < count; i++)
    windows += period / repeats[i].period;
  if (period > LARGEST_MILLIONTHS || windows > MAX_REPEATING_WINDOWS) {
    diagnose(c->diagnostics, E_LIMIT, hours->place, "these %s take too long to repeat together",
             r->words);
    hint(c->diagnostics, "choose periods that divide each other, such as a day and a week");
    return;
  }
  hours->period = (int64_t)period;
  for (int i = 0; i < count; i++) {
    Window window = repeats[i].window;
    int64_t first = window.from - floor_div(window.from, repeats[i].period) * repeats[i].period;
    for (int64_t from = first; from < hours->period; from += repeats[i].period)
      PUSH(c->arena, hours->repeating,
           (Window){.from = from, .to = from + window.to - window.from});
  }
  merge_windows(&hours->repeating);
  join_across_periods(hours);
}

// Nights that close `every weekday` begin on Monday evening, so a closed weekend ends at midnight.
static void refuse_open_monday(Compiler *c, const Reading *r) {
  int64_t monday = 0;
  if (r->kind != LINE_CLOSED || !r->weeknights.source || r->hours.repeating.count == 0 ||
      !moment_to_time(c, WEEK - seconds_since_monday(c->problem->clock.origin), r->weeknights,
                      &monday))
    return;
  Hours weekly = {.repeating = r->hours.repeating, .period = r->hours.period};
  if (window_after(&weekly, monday - 1).from >= monday ||
      window_after(&weekly, monday).from <= monday)
    return;
  diagnose(c->diagnostics, E_AMBIGUOUS, r->weeknights,
           "this could leave the early hours of Monday open, or close them too");
  hint(c->diagnostics,
       "write `every day` here, or end the weekend on Monday morning, to close them; "
       "add `assume open_monday` to the model to leave them open");
}

// `units` is by line: the one that it is for, from 1, or 0 for all. It may be NULL.
static Hours hours_of(Compiler *c, Range lines, StatementKind kind, const int *units, int unit) {
  static const char *const words[STATEMENT_KIND_COUNT] = {[LINE_CLOSED] = "closed hours",
                                                          [LINE_OPEN] = "open hours",
                                                          [LINE_LOADING] = "loading hours",
                                                          [LINE_COST] = "hours"};
  Reading r = {.kind = kind, .words = words[kind]};
  for (int i = 0; i < lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[lines.first + i];
    if (line->kind != kind || (units && units[i] != 0 && units[i] != unit))
      continue;
    if (!hours_are_given(&r.hours))
      r.hours.place = line->span;
    WindowList windows = kind == LINE_COST ? line->cost.windows : line->hours.windows;
    for (const WindowNode *written = windows.items; written < END_OF(windows); written++) {
      if (is_given(written->period))
        read_repeat(c, written, &r);
      else
        read_single_window(c, written, &r);
    }
  }
  merge_windows(&r.hours.once);
  if (r.repeats.count > 0)
    combine_repeats(c, &r);
  if (c->diagnostics->errors == 0 && !c->assumed[ASSUME_OPEN_MONDAY])
    refuse_open_monday(c, &r);
  return r.hours;
}

Hours compile_hours(Compiler *c, Range lines, StatementKind kind) {
  return hours_of(c, lines, kind, NULL, 0);
}

// From 1; 0 after an error.
static int closed_unit(Compiler *c, const Statement *line, const Machine *machine) {
  static const char *const words[] = {"unit"};
  int64_t unit = 0;
  if (choose_word(c, line->hours.on, "word after `on`", words, 1) < 0 ||
      !evaluate(c, line->hours.unit, &unit))
    return 0;
  if (unit >= MILLION && unit % MILLION == 0 && unit / MILLION <= machine->units)
    return (int)(unit / MILLION);
  diagnose(c->diagnostics, E_OUT_OF_RANGE, line->hours.unit.span, "machine `%s` has no unit %s",
           machine->name, decimal(unit, 6).text);
  hint(c->diagnostics, "it has %d, counted from 1", machine->units);
  return 0;
}

void compile_closed_hours(Compiler *c, Range lines, Machine *machine) {
  int *units = NEW(c->scratch, int, lines.count);
  bool *is_named = NEW(c->scratch, bool, machine->units + 1);
  for (int i = 0; i < lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[lines.first + i];
    if (line->kind == LINE_CLOSED && is_present(line->hours.on))
      units[i] = closed_unit(c, line, machine);
    is_named[units[i]] = true;
  }
  machine->closed = hours_of(c, lines, LINE_CLOSED, units, machine->units == 1);
  // The lines for all units are read again for each, and their faults are reported once.
  for (int unit = 1; machine->units > 1 && unit <= machine->units && c->diagnostics->errors == 0;
       unit++) {
    if (!is_named[unit])
      continue;
    UnitClosure own = {unit - 1, hours_of(c, lines, LINE_CLOSED, units, unit)};
    PUSH(c->arena, machine->unit_closures, own);
  }
}
