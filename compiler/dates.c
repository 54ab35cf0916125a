// Reads one date or length of time.
#include "compiler/context.h"

bool require_clock(Compiler *c, Span span, const char *what) {
  if (has_clock(c->problem))
    return true;
  diagnose(c->diagnostics, E_BAD_DATE, span, "%s need a clock", what);
  hint(c->diagnostics, "add a line such as: clock \"2027-03-01 06:00\" in minutes");
  return false;
}

static bool parse_near_clock(const Compiler *c, Text text, DateOrder order, Moment *moment) {
  return parse_date(text, order, moment) ||
         (has_clock(c->problem) &&
          parse_date_without_year(text, order, c->problem->clock.origin, moment));
}

static void report_no_date(Compiler *c, Text text, Span span, DateOrder order) {
  Moment other;
  diagnose(c->diagnostics, E_BAD_DATE, span, "`%s` is not a date", shown(c, text));
  if (order == DAY_FIRST ? parse_date(text, MONTH_FIRST, &other)
                         : parse_date(text, DAY_FIRST, &other))
    hint(c->diagnostics, "%s the %s first",
         c->problem->date_order ? "the model's `dates` puts" : "the other dates have",
         order == DAY_FIRST ? "day" : "month or the year");
  else
    hint(c->diagnostics, "write it as 2027-03-01 or 2027-03-01 14:30");
}

// Moves a moment that has a zone into the clock's.
static bool settle_zone(Compiler *c, Text text, Span span, Moment *moment) {
  if (!moment->has_zone || !has_clock(c->problem) || c->assumed[ASSUME_LOCAL_TIMES])
    return true;
  if (c->clock_start.has_zone) {
    moment->seconds += c->clock_start.zone - moment->zone;
    return true;
  }
  if (!c->has_met_zone) {
    diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` has a time zone, and the clock has none",
             shown(c, text));
    hint(c->diagnostics,
         "give `clock` the shop's zone, as in \"%s+01:00\", or add `assume local_times` to read "
         "each time as it stands",
         date_text(c->problem->clock.origin).text);
  }
  c->has_met_zone = true;
  return false;
}

// Within four months of the clock, any other year is at least twice as far.
static bool accept_nearest_year(Compiler *c, Text text, Span span, Moment moment) {
  if (c->assumed[ASSUME_NEAREST_YEAR])
    return true;
  int64_t distance = moment.seconds - c->problem->clock.origin;
  if (distance < -YEAR / 3 || distance > YEAR / 3) {
    diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %.10s, or a year %s", shown(c, text),
             date_text(moment.seconds).text, distance < 0 ? "later" : "earlier");
    hint(c->diagnostics, "give the year, or add `assume nearest_year` for the first");
    return false;
  }
  if (!c->has_met_yearless) {
    diagnose(c->diagnostics, W_DATE, span, "`%s` has no year, and is read as %.10s", shown(c, text),
             date_text(moment.seconds).text);
    hint(c->diagnostics, "each such date gets the year that brings it nearest to the clock");
  }
  c->has_met_yearless = true;
  return true;
}

bool read_date(Compiler *c, Text text, Span span, DateOrder order, Moment *moment) {
  Moment other;
  bool is_read = parse_near_clock(c, text, order ? order : DAY_FIRST, moment);
  bool has_other = !order && !leads_with_year(text) &&
                   parse_near_clock(c, text, MONTH_FIRST, is_read ? &other : moment);
  if (is_read && has_other && other.seconds != moment->seconds) {
    if (!diagnosed(c->diagnostics, E_AMBIGUOUS)) {
      diagnose(c->diagnostics, E_AMBIGUOUS, span, "`%s` could be %.10s or %.10s", shown(c, text),
               date_text(moment->seconds).text, date_text(other.seconds).text);
      hint(c->diagnostics, "add `dates day_first` or `dates month_first` to the model");
    }
    return false;
  }
  if (!is_read && !has_other) {
    report_no_date(c, text, span, order);
    return false;
  }
  bool has_year = parse_date(text, DAY_FIRST, &other) || parse_date(text, MONTH_FIRST, &other) ||
                  order == YEAR_FIRST;
  return settle_zone(c, text, span, moment) &&
         (has_year || accept_nearest_year(c, text, span, *moment));
}

bool length_to_time(Compiler *c, Wide microseconds, Span span, int64_t *millionths) {
  c->reads_lengths = true;
  return round_to_millionths(
      c, (Fraction){microseconds, (Wide)MILLION * c->problem->clock.unit_seconds}, span,
      millionths);
}

bool moment_to_time(Compiler *c, int64_t seconds_from_origin, Span span, int64_t *millionths) {
  NumberStatus status = fraction_to_millionths(
      (Fraction){seconds_from_origin, c->problem->clock.unit_seconds}, millionths);
  c->has_rounded_seconds |= status == NUMBER_ROUNDED;
  return status == NUMBER_ROUNDED || accept_number(c, status, span);
}
