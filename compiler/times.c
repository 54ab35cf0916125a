// Reads `release`, `due` and `deadline`, whose cells may be dates, numbers or lengths of time.
#include "compiler/context.h"
#include "compiler/time_of_day.h"

#include <stdlib.h>

// A date this near to the clock needs no second look. A number is read as a date up to the second.
#define NEAR YEAR
#define PLAUSIBLE (10 * YEAR)

static int64_t distance_from_clock(const Compiler *c, int64_t seconds) {
  return llabs(seconds - c->problem->clock.origin);
}

static bool is_date_within(const Compiler *c, Text text, DateOrder order, int64_t distance) {
  Moment moment;
  return parse_date(text, order, &moment) && distance_from_clock(c, moment.seconds) <= distance;
}

// What databases write for no date: zeros, or the first or last day that they know.
static bool is_placeholder(const Compiler *c, Text text) {
  static const char *const days[] = {"0001-01-01", "1753-01-01", "1899-12-30", "1899-12-31",
                                     "1900-01-01", "1904-01-01", "1970-01-01", "2099-12-31",
                                     "2999-12-31", "4712-12-31", "9999-12-31"};
  int zeros = 0;
  while (zeros < text.length && strchr("0.-/: ", text.start[zeros]))
    zeros++;
  if (zeros == text.length)
    return zeros >= 8 && text.start[1] == '0' && text.start[2] != ':';
  DateOrder last = leads_with_year(text) ? DAY_FIRST : MONTH_FIRST;
  for (DateOrder order = DAY_FIRST; order <= last; order++) {
    Moment moment;
    Moment day;
    if (!parse_date(text, order, &moment) || distance_from_clock(c, moment.seconds) < PLAUSIBLE)
      continue;
    for (int i = 0; i < COUNT_OF(days); i++)
      if (parse_date(text_of(days[i]), DAY_FIRST, &day) &&
          floor_div(moment.seconds, DAY) * DAY == day.seconds)
        return true;
  }
  return text_is(text, "99991231") || text_is(text, "99999999") || text_is(text, "1900-01-00");
}

// 20270405 is a date, unless it could as well be a number of seconds.
static bool is_date(const Compiler *c, Text text) {
  enum { FEWEST_DIGITS = 7, DIGITS_WITH_TIME = 12 };
  Wide length = 0;
  if (leads_with_year(text))
    return true;
  if (!is_any_number(text))
    return text.length > 0 && !parse_length(text, &length);
  bool is_long =
      text.length >= (c->problem->clock.unit_seconds > 1 ? FEWEST_DIGITS : DIGITS_WITH_TIME);
  return is_long && (is_date_within(c, text, DAY_FIRST, PLAUSIBLE) ||
                     is_date_within(c, text, MONTH_FIRST, PLAUSIBLE));
}

// How far from the clock the column's short dates reach; NEVER if one is no date in this order.
static int64_t reach_under(const Compiler *c, const Column *column, DateOrder order) {
  int64_t reach = 0;
  for (int row = 0; row < column->book->row_count; row++) {
    Text text = text_of_cell(column, row);
    Moment moment;
    if (leads_with_year(text) || !is_date(c, text) || is_placeholder(c, text))
      continue;
    if (!parse_date(text, order, &moment))
      return NEVER;
    reach = max64(reach, distance_from_clock(c, moment.seconds));
  }
  return reach;
}

static int64_t reach_with_year_last(const Compiler *c, const Column *column) {
  return min64(reach_under(c, column, DAY_FIRST), reach_under(c, column, MONTH_FIRST));
}

// 27-03-02 is far nearer to the clock with its year first.
static bool puts_year_first(const Compiler *c, const Column *column) {
  int64_t reach = reach_under(c, column, YEAR_FIRST);
  return reach <= NEAR && reach < reach_with_year_last(c, column);
}

static bool reads_under(const Compiler *c, Text text, DateOrder order) {
  Moment unused;
  return parse_date(text, order, &unused) ||
         parse_date_without_year(text, order, c->problem->clock.origin, &unused);
}

static DateOrder implied_date_order(const Compiler *c, const Column *column) {
  if (column && puts_year_first(c, column))
    return YEAR_FIRST;
  for (int row = 0; column && row < column->book->row_count; row++) {
    Text text = text_of_cell(column, row);
    if (leads_with_year(text) || !is_date(c, text))
      continue;
    if (reads_under(c, text, DAY_FIRST) != reads_under(c, text, MONTH_FIRST))
      return reads_under(c, text, DAY_FIRST) ? DAY_FIRST : MONTH_FIRST;
  }
  return DATES_UNSETTLED;
}

static const char *const MOMENT_COLUMNS[] = {"release", "due", "deadline"};

bool is_moment_column(Compiler *c, const Column *column) {
  for (int i = 0; i < COUNT_OF(MOMENT_COLUMNS); i++)
    if (column == find_column(c, column->book, text_of(MOMENT_COLUMNS[i])))
      return true;
  return false;
}

// `proof` is the column whose dates suggest it.
static void question_year_first(Compiler *c, const Column *column, const Column *proof) {
  if (reach_with_year_last(c, proof) <= 2 * NEAR) {
    diagnose(c->diagnostics, E_AMBIGUOUS, place_of_cell(column, -1),
             "the dates of `%s` could have the year first or last", column->name);
    hint(c->diagnostics,
         "add `dates year_first`, `dates day_first` or `dates month_first` to the model");
    return;
  }
  diagnose(c->diagnostics, W_DATE, place_of_cell(column, -1),
           "the dates of `%s` are read with the year first", column->name);
  hint(c->diagnostics, "only that brings them near the clock; `dates year_first` says so");
}

// The model's word comes first, then the column's own dates, then those of the other columns.
static DateOrder settle_date_order(Compiler *c, const Column *column) {
  if (c->problem->date_order)
    return c->problem->date_order;
  const Column *proof = column;
  DateOrder order = implied_date_order(c, proof);
  for (int i = 0; i < COUNT_OF(MOMENT_COLUMNS) && !order; i++) {
    proof = find_column(c, column->book, text_of(MOMENT_COLUMNS[i]));
    order = implied_date_order(c, proof);
  }
  static const char *const reported[] = {"start", "end"};
  for (int i = 0; column->book == &c->reports && i < COUNT_OF(reported) && !order; i++) {
    proof = find_column(c, column->book, text_of(reported[i]));
    order = implied_date_order(c, proof);
  }
  if (proof && order == YEAR_FIRST)
    question_year_first(c, column, proof);
  return order;
}

// How many cells of a column are of some kind, and the first of them.
typedef struct {
  int count;
  int first;
} Occurrences;

typedef struct {
  Compiler *c;
  const Column *column;
  bool is_start;
  DateOrder date_order;
  NumberStyle style;
  Occurrences dates;
  Occurrences placeholders;
  Occurrences distant;
  Occurrences numbers; // a release of 0 does not count
  Occurrences date_like;
  Occurrences neutral;    // 0 and far ordinal dates, which a column of numbered dates may hold too
  Occurrences hours;      // such as 14:30, where a time of day and a length differ
  Occurrences huge;       // numbers that reach years from the clock
  Occurrences unreleased; // placeholders in the far future
} Reading;

static void note(Occurrences *found, int row) {
  if (found->count++ == 0)
    found->first = row;
}

static bool is_ordinal_within(const Compiler *c, int64_t millionths, int64_t distance) {
  int64_t seconds = 0;
  return millionths % MILLION == 0 && parse_ordinal_date(millionths / MILLION, &seconds) &&
         distance_from_clock(c, seconds) <= distance;
}

// A spreadsheet's count of days, a count of seconds since 1970, 127060, 150327, or 15.03.
static bool could_be_date(const Compiler *c, Cell cell, int64_t millionths) {
  Text text = cell_text(cell);
  int64_t whole = millionths / MILLION;
  if (distance_from_clock(c, (whole - SERIAL_OF_1970) * DAY) <= NEAR + 5 * WEEK ||
      distance_from_clock(c, whole) <= NEAR || distance_from_clock(c, whole / 1000) <= NEAR)
    return c->problem->clock.origin > PLAUSIBLE;
  if (is_ordinal_within(c, millionths, NEAR))
    return true;
  for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST; order++)
    if (is_date_within(c, text, order, NEAR / 2))
      return true;
  text_take_digits(&text);
  bool has_two_decimals =
      text_take(&text, '.') && text.length == 2 && text_take_digits(&text).length == 2;
  return has_two_decimals && cell.kind == CELL_TEXT &&
         (reads_under(c, cell_text(cell), DAY_FIRST) ||
          (cell.start[0] == '0' && reads_under(c, cell_text(cell), MONTH_FIRST)));
}

static int64_t read_dated_time(Reading *r, int row) {
  Compiler *c = r->c;
  Span span = place_of_cell(r->column, row);
  Moment moment;
  int64_t time = 0;
  note(&r->dates, row);
  if (!read_date(c, text_of_cell(r->column, row), span, r->date_order, &moment))
    return 0;
  if (distance_from_clock(c, moment.seconds) > NEAR)
    note(&r->distant, row);
  moment_to_time(c, moment_as_limit(moment, r->is_start) - c->problem->clock.origin, span, &time);
  return time;
}

// `seconds` count from midnight.
static int64_t read_time_of_day(Reading *r, int row, int64_t seconds) {
  Compiler *c = r->c;
  int64_t origin = c->problem->clock.origin;
  int64_t midnight = floor_div(origin, DAY) * DAY;
  // Either way, a release at 0:00 is there from the start.
  bool is_same = midnight == origin || (r->is_start && seconds == 0);
  if (!is_same && !c->assumed[ASSUME_TIMES_OF_DAY])
    note(&r->hours, row);
  int64_t time = 0;
  c->reads_lengths = true;
  moment_to_time(c, midnight + seconds - origin, place_of_cell(r->column, row), &time);
  return time;
}

// The last day that a database knows may stand for no release date, or for an order on hold.
static void note_placeholder(Reading *r, int row) {
  Compiler *c = r->c;
  Text text = text_of_cell(r->column, row);
  Moment moment;
  if (c->assumed[ASSUME_PLACEHOLDERS])
    return;
  bool is_dated = parse_date(text, DAY_FIRST, &moment) || parse_date(text, MONTH_FIRST, &moment);
  bool is_future = is_dated ? moment.seconds > c->problem->clock.origin : text.start[0] == '9';
  note(r->is_start && is_future ? &r->unreleased : &r->placeholders, row);
}

static int64_t read_time(Reading *r, int row, bool may_be_negative) {
  Compiler *c = r->c;
  Cell cell = cell_in(r->column, row);
  Text text = cell_text(cell);
  if (text.length == 0)
    return BLANK;
  if (!has_clock(c->problem) || r->column->formula)
    return read_number(c, &r->style, row, may_be_negative || r->column->formula);
  if (is_placeholder(c, text)) {
    note_placeholder(r, row);
    return BLANK;
  }
  if (is_date(c, text))
    return read_dated_time(r, row);
  int64_t seconds = 0;
  if (!c->assumed[ASSUME_ELAPSED_TIMES] && is_time_of_day(text, &seconds))
    return read_time_of_day(r, row, seconds);
  int64_t time = read_number(c, &r->style, row, may_be_negative);
  if (c->assumed[ASSUME_ELAPSED_TIMES] || !r->column->book->separator || !is_any_number(text) ||
      (time == 0 && r->is_start))
    return time;
  note(&r->numbers, row);
  if (could_be_date(c, cell, time))
    note(&r->date_like, row);
  else if (llabs(time) / MILLION > PLAUSIBLE / c->problem->clock.unit_seconds)
    note(&r->huge, row);
  else if (time == 0 || is_ordinal_within(c, time, PLAUSIBLE))
    note(&r->neutral, row);
  return time;
}

static void remark(const Reading *r, Code code, Occurrences found, const char *words,
                   const char *advice) {
  if (found.count == 0)
    return;
  Compiler *c = r->c;
  const char *others =
      found.count > 1 ? arena_printf(c->scratch, " (%d such cells)", found.count) : "";
  diagnose(c->diagnostics, code, place_of_cell(r->column, found.first), "`%s` %s%s",
           shown(c, text_of_cell(r->column, found.first)), words, others);
  hint(c->diagnostics, "%s", advice);
}

static void question_numbers(const Reading *r) {
  static const char *const advice =
      "format a date as one, with its year, and save again; if no number is a date, add `assume "
      "elapsed_times` to the model";
  static const char *const words = "could be a date, or a time since the clock's start";
  bool are_dates = r->date_like.count + r->neutral.count == r->numbers.count || r->dates.count > 0;
  if (are_dates && r->date_like.count > 0)
    remark(r, E_AMBIGUOUS, r->date_like, words, advice);
  else if (r->dates.count > 0)
    remark(r, E_AMBIGUOUS, r->numbers, words, advice);
  else
    remark(r, E_AMBIGUOUS, r->huge, words, advice);
}

static void question_column(const Reading *r) {
  Compiler *c = r->c;
  remark(r, W_DATE, r->placeholders, "is read as no date", "leave the cell empty to say so");
  remark(r, W_DATE, r->distant, "is more than a year from the clock's start",
         "check its year, and the model's `clock` and `dates`");
  if (r->unreleased.count > 0)
    remark(r, E_AMBIGUOUS, r->unreleased, "could mean that there is no date, or not yet",
           arena_printf(
               c->scratch, "add `assume placeholders` to the model to start at any time, or %s",
               listing(c, "drop", r->column, text_of_cell(r->column, r->unreleased.first))));
  if (r->hours.count > 0) {
    int64_t origin = c->problem->clock.origin;
    remark(r, E_AMBIGUOUS, r->hours,
           rival_readings(c->scratch, text_of_cell(r->column, r->hours.first), origin, origin),
           "give the date too; or add `assume times_of_day` to the model for the first, or `assume "
           "elapsed_times` for the second");
  }
  question_numbers(r);
}

const int64_t *column_times(Compiler *c, Column *column, bool is_start) {
  if (column->times)
    return column->times;
  Reading r = {.c = c, .column = column, .is_start = is_start, .style.column = column};
  if (has_clock(c->problem) && !column->formula)
    r.date_order = settle_date_order(c, column);
  bool may_be_negative =
      column == find_column(c, &c->orders, text_of("due")) || column->book == &c->reports;
  column->times = NEW(c->scratch, int64_t, column->book->row_count);
  for (int row = 0; row < column->book->row_count && !diagnostics_full(c->diagnostics); row++)
    column->times[row] = read_time(&r, row, may_be_negative);
  question_column(&r);
  return column->times;
}
