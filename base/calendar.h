// Wall-clock dates, with no zones, as seconds since the start of 1970.
#ifndef BASE_CALENDAR_H
#define BASE_CALENDAR_H

#include "base/number.h"

#define MINUTE INT64_C(60)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)
#define YEAR (366 * DAY)

// Spreadsheets count days from the end of 1899.
enum { SERIAL_OF_1970 = 25569 };

// How to read 03/04/2027.
typedef enum { DATES_UNSETTLED, DAY_FIRST, MONTH_FIRST, YEAR_FIRST } DateOrder;

typedef struct {
  int64_t seconds;
  bool has_time; // false for a bare date, which `seconds` puts at the start of its day
  bool has_zone; // which `seconds` passes over
  int zone;      // in seconds east of Greenwich
} Moment;

// A whole day begins a stretch of time with its start, and ends one with its end.
static inline int64_t moment_as_limit(Moment moment, bool is_start) {
  return moment.seconds + (moment.has_time || is_start ? 0 : DAY);
}

// ISO dates and dates with a month's name read the same under either order.
bool parse_date(Text text, DateOrder order, Moment *moment);

// `15.03.` or `Mar 15 14:00`, in the year that brings it nearest to `near`.
bool parse_date_without_year(Text text, DateOrder order, int64_t near, Moment *moment);

// A year and a day of it: 2027060, 27060, or 127060 as JD Edwards writes it, from 1900.
bool parse_ordinal_date(int64_t number, int64_t *seconds);

// `2:30`, `36:00:00.5`, `1h 30m`, `90 min` or `1.5 days`.
bool parse_length(Text text, Wide *microseconds);

// `22:00`, `6:30 pm`, `Sat` or `Fri 22:00`, counted from the start of a day, or from the start of
// a Monday if a weekday is named.
bool parse_time_of_week(Text text, Moment *moment, bool *has_weekday);

int64_t seconds_since_monday(int64_t seconds);
const char *weekday_name(int64_t seconds);

// 2027-03-01 06:00, with seconds only where there are some.
Digits date_text(int64_t seconds);

// Mon 1 Mar
Digits day_text(int64_t seconds);

// Mon 1 Mar 06:00
Digits moment_text(int64_t seconds);

// 2 d 3 h, or 14 h 5 min. Days appear from 48 hours up.
Digits length_text(int64_t seconds);

// Whether it starts like 2027-03-, and so reads the same in any order of day and month.
bool leads_with_year(Text text);

#endif
