// Reads dates, and the columns that hold dates or times.
#include "compiler/context.h"
#include "grammar/local_number.h"

bool read_date(Compiler *c, Text text, Span span, DateOrder order, Moment *moment) {
  Moment other;
  bool by_day = order != MONTH_FIRST && parse_date(text, DAY_FIRST, moment);
  bool by_month = order != DAY_FIRST && parse_date(text, MONTH_FIRST, by_day ? &other : moment);
  if (by_day && by_month && other.seconds != moment->seconds) {
    if (!diagnosed(c->diagnostics, E_AMBIGUOUS)) {
      diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %.10s or %.10s", shown(c, text),
               date_text(moment->seconds).text, date_text(other.seconds).text);
      hint(c->diagnostics, "add `dates day_first` or `dates month_first` to the model");
    }
    return false;
  }
  if (by_day || by_month)
    return true;
  diagnose(c->diagnostics, E_BAD_DATE, span, "`%s` is not a date", shown(c, text));
  if (parse_date(text, order == DAY_FIRST ? MONTH_FIRST : DAY_FIRST, &other))
    hint(c->diagnostics, "%s the %s first",
         c->date_order ? "the model's `dates` puts" : "the other dates have",
         order == DAY_FIRST ? "day" : "month");
  else
    hint(c->diagnostics, "write it as 2027-03-01 or 2027-03-01 14:30, with no time zone");
  return false;
}

bool moment_to_time(Compiler *c, int64_t seconds_from_origin, Span span, int64_t *millionths) {
  Fraction time = {seconds_from_origin, c->problem->clock.unit_seconds};
  return accept_number(c, fraction_to_millionths(time, millionths), span);
}

static DateOrder implied_date_order(const Compiler *c, const Column *column) {
  for (int order = 0; column && order < c->orders.row_count; order++) {
    Moment unused;
    bool by_day = parse_date(text_of_cell(column, order), DAY_FIRST, &unused);
    if (by_day != parse_date(text_of_cell(column, order), MONTH_FIRST, &unused))
      return by_day ? DAY_FIRST : MONTH_FIRST;
  }
  return DATES_UNSETTLED;
}

// The model's word comes first, then the column's own dates, then those of the other columns.
static DateOrder settle_date_order(Compiler *c, const Column *column) {
  static const char *const dated[] = {"release", "due", "deadline"};
  DateOrder order = c->date_order ? c->date_order : implied_date_order(c, column);
  for (int i = 0; i < COUNT_OF(dated) && !order; i++)
    order = implied_date_order(c, find_column(c, &c->orders, text_of(dated[i])));
  return order;
}

static int64_t read_dated_time(Compiler *c, const Column *column, DateOrder date_order, int order,
                               bool is_start) {
  Span span = place_of_cell(column, order);
  Moment moment;
  int64_t time = 0;
  if (read_date(c, text_of_cell(column, order), span, date_order, &moment)) {
    int64_t seconds = moment_as_limit(moment, is_start);
    moment_to_time(c, seconds - c->problem->clock.origin, span, &time);
  }
  // An order released before time 0 is simply there.
  return is_start ? max64(time, 0) : time;
}

static bool is_any_number(Text text) {
  int64_t unused = 0;
  return parse_local_number(text, '.', &unused) != NUMBER_INVALID ||
         parse_local_number(text, ',', &unused) != NUMBER_INVALID;
}

// Spreadsheets count days from the end of 1899.
static bool is_like_day_number(const Compiler *c, int64_t millionths) {
  enum { DAYS_BEFORE_1970 = 25569, DAYS_AROUND = 400 };
  int64_t days = millionths / MILLION - DAYS_BEFORE_1970 - c->problem->clock.origin / DAY;
  return days >= -DAYS_AROUND && days <= DAYS_AROUND;
}

// 20270405 is a date, unless it could as well be a number of seconds.
static bool is_date(const Compiler *c, Text text) {
  enum { YEARS_AROUND = 10 };
  Moment moment;
  const Clock *clock = &c->problem->clock;
  if (!is_any_number(text))
    return true;
  return clock->unit_seconds > 1 && parse_date(text, DAY_FIRST, &moment) &&
         max64(moment.seconds - clock->origin, clock->origin - moment.seconds) <
             YEARS_AROUND * 365 * DAY;
}

// The cells of a column that are plain numbers, though the model has a clock.
typedef struct {
  int count;
  int day_numbers;
  int first_day_number;
  int first_odd; // a release of 0 is not odd among dates; -1 if none is
} Plain;

static void note_plain(const Compiler *c, Plain *plain, int order, int64_t time, bool is_start) {
  plain->count++;
  if (is_like_day_number(c, time) && plain->day_numbers++ == 0)
    plain->first_day_number = order;
  if (plain->first_odd < 0 && (time != 0 || !is_start))
    plain->first_odd = order;
}

static void question_plain(Compiler *c, const Column *column, const Plain *plain, bool has_dates) {
  if (plain->day_numbers > 0 && (has_dates || plain->day_numbers == plain->count)) {
    diagnose(
        c->diagnostics, has_dates ? E_AMBIGUOUS : W_LOOKALIKE,
        place_of_cell(column, plain->first_day_number),
        "this looks like a spreadsheet's number for a date, not a time since the clock's start");
    hint(c->diagnostics, "if it is one, format the cell as a date and save again");
  } else if (has_dates && plain->first_odd >= 0) {
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(column, plain->first_odd),
             "`%s` stands among dates, and is read as a time since the clock's start",
             shown(c, text_of_cell(column, plain->first_odd)));
    hint(c->diagnostics, "if it is a date, write it in full");
  }
}

const int64_t *column_times(Compiler *c, const Column *column, bool is_start) {
  bool has_clock = c->problem->clock.unit_seconds > 0;
  bool is_due = column == find_column(c, &c->orders, text_of("due"));
  DateOrder date_order = has_clock ? settle_date_order(c, column) : DATES_UNSETTLED;
  NumberStyle style = {.column = column};
  int64_t *times = NEW(c->scratch, int64_t, c->orders.row_count);
  bool has_dates = false;
  Plain plain = {.first_odd = -1};
  for (int order = 0; order < c->orders.row_count && !diagnostics_full(c->diagnostics); order++) {
    Text text = text_of_cell(column, order);
    if (text.length == 0) {
      times[order] = BLANK;
    } else if (has_clock && is_date(c, text)) {
      times[order] = read_dated_time(c, column, date_order, order, is_start);
      has_dates = true;
    } else {
      times[order] = read_number(c, &style, order, is_due);
      if (has_clock && c->orders.separator)
        note_plain(c, &plain, order, times[order], is_start);
    }
  }
  question_plain(c, column, &plain, has_dates);
  return times;
}
