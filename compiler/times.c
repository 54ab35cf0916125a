// Reads `release`, `due` and `deadline`, whose cells may be dates, numbers or lengths of time.
#include "compiler/context.h"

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

// 27-03-02 is near the clock only with its year first.
static bool puts_year_first(const Compiler *c, const Column *column) {
  bool is_needed = false;
  for (int row = 0; row < c->orders.row_count; row++) {
    Text text = text_of_cell(column, row);
    if (leads_with_year(text) || !is_date(c, text) || is_placeholder(c, text))
      continue;
    if (!is_date_within(c, text, YEAR_FIRST, NEAR))
      return false;
    is_needed |=
        !is_date_within(c, text, DAY_FIRST, NEAR) && !is_date_within(c, text, MONTH_FIRST, NEAR);
  }
  return is_needed;
}

static bool reads_under(const Compiler *c, Text text, DateOrder order) {
  Moment unused;
  return parse_date(text, order, &unused) ||
         parse_date_without_year(text, order, c->problem->clock.origin, &unused);
}

static DateOrder implied_date_order(const Compiler *c, const Column *column) {
  if (column && puts_year_first(c, column))
    return YEAR_FIRST;
  for (int row = 0; column && row < c->orders.row_count; row++) {
    Text text = text_of_cell(column, row);
    if (leads_with_year(text) || !is_date(c, text))
      continue;
    if (reads_under(c, text, DAY_FIRST) != reads_under(c, text, MONTH_FIRST))
      return reads_under(c, text, DAY_FIRST) ? DAY_FIRST : MONTH_FIRST;
  }
  return DATES_UNSETTLED;
}

// The model's word comes first, then the column's own dates, then those of the other columns.
static DateOrder settle_date_order(Compiler *c, const Column *column) {
  static const char *const dated[] = {"release", "due", "deadline"};
  if (c->problem->date_order)
    return c->problem->date_order;
  DateOrder order = implied_date_order(c, column);
  for (int i = 0; i < COUNT_OF(dated) && !order; i++)
    order = implied_date_order(c, find_column(c, &c->orders, text_of(dated[i])));
  if (order == YEAR_FIRST) {
    diagnose(c->diagnostics, W_DATE, place_of_cell(column, -1),
             "the dates of `%s` are read with the year first", column->name);
    hint(c->diagnostics, "only that brings them near the clock; `dates year_first` says so");
  }
  return order;
}

// How many cells of a column are of some kind, and the first of them.
typedef struct {
  int count;
  int first;
} Sighting;

typedef struct {
  Compiler *c;
  const Column *column;
  bool is_start;
  DateOrder date_order;
  NumberStyle style;
  Sighting dates;
  Sighting placeholders;
  Sighting distant;
  Sighting numbers; // a release of 0 does not count
  Sighting date_like;
  Sighting hours; // such as 14:30, which may be meant as a time of day
} Reading;

static void note(Sighting *sighting, int row) {
  if (sighting->count++ == 0)
    sighting->first = row;
}

// A spreadsheet's count of days, a count of seconds since 1970, 127060, 150327, or 15.03.
static bool could_be_date(const Compiler *c, Cell cell, int64_t millionths) {
  Text text = cell_text(cell);
  int64_t whole = millionths / MILLION;
  if (distance_from_clock(c, (whole - SERIAL_OF_1970) * DAY) <= NEAR + 5 * WEEK ||
      distance_from_clock(c, whole) <= NEAR || distance_from_clock(c, whole / 1000) <= NEAR)
    return c->problem->clock.origin > PLAUSIBLE;
  int64_t ordinal = 0;
  if (millionths % MILLION == 0 && parse_ordinal_date(whole, &ordinal) &&
      distance_from_clock(c, ordinal) <= NEAR)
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

static int64_t read_time(Reading *r, int row, bool may_be_negative) {
  Compiler *c = r->c;
  Cell cell = cell_in(r->column, row);
  Text text = cell_text(cell);
  if (text.length == 0)
    return BLANK;
  if (!has_clock(c->problem) || r->column->formula)
    return read_number(c, &r->style, row, may_be_negative || r->column->formula);
  if (is_placeholder(c, text)) {
    note(&r->placeholders, row);
    return BLANK;
  }
  if (is_date(c, text))
    return read_dated_time(r, row);
  int64_t time = read_number(c, &r->style, row, may_be_negative);
  if (text_contains(text, ':'))
    note(&r->hours, row);
  if (!c->orders.separator || !is_any_number(text) || (time == 0 && r->is_start))
    return time;
  note(&r->numbers, row);
  if (could_be_date(c, cell, time))
    note(&r->date_like, row);
  else if (llabs(time) / MILLION > PLAUSIBLE / c->problem->clock.unit_seconds)
    note(&r->distant, row);
  return time;
}

static void remark(const Reading *r, Code code, Sighting sighting, const char *words,
                   const char *advice) {
  if (sighting.count == 0)
    return;
  Compiler *c = r->c;
  const char *others =
      sighting.count > 1 ? arena_printf(c->scratch, " (%d such cells)", sighting.count) : "";
  diagnose(c->diagnostics, code, place_of_cell(r->column, sighting.first), "`%s` %s%s",
           shown(c, text_of_cell(r->column, sighting.first)), words, others);
  hint(c->diagnostics, "%s", advice);
}

static void question_column(const Reading *r) {
  remark(r, W_DATE, r->placeholders, "is read as no date", "leave the cell empty to say so");
  remark(r, W_DATE, r->distant, "is more than a year from the clock's start",
         "check its year, and the model's `clock` and `dates`");
  if (r->c->problem->clock.origin % DAY != 0)
    remark(r, W_DATE, r->hours, "is read as a length of time since the clock's start",
           "for a time of day, give the date too");
  bool are_dates = r->date_like.count == r->numbers.count ||
                   (r->dates.count > 0 && r->date_like.count > 0 &&
                    !text_contains(text_of_cell(r->column, r->date_like.first), '.'));
  if (are_dates && r->date_like.count > 0)
    remark(r, E_AMBIGUOUS, r->date_like, "could be a date, or a time since the clock's start",
           "format a date as one, with its year, and save again; give a time its unit, as in `90 "
           "min`");
  else if (r->dates.count > 0)
    remark(r, W_LOOKALIKE, r->numbers,
           "stands among dates, and is read as a time since the clock's start",
           "if it is a date, write it in full");
}

const int64_t *column_times(Compiler *c, Column *column, bool is_start) {
  if (column->times)
    return column->times;
  Reading r = {.c = c, .column = column, .is_start = is_start, .style.column = column};
  if (has_clock(c->problem) && !column->formula)
    r.date_order = settle_date_order(c, column);
  bool is_due = column == find_column(c, &c->orders, text_of("due"));
  column->times = NEW(c->scratch, int64_t, c->orders.row_count);
  for (int row = 0; row < c->orders.row_count && !diagnostics_full(c->diagnostics); row++)
    column->times[row] = read_time(&r, row, is_due);
  question_column(&r);
  return column->times;
}
