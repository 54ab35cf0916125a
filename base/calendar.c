#include "base/calendar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// From here on, at the start of 2099, times are not rounded: 9999-12-31 23:59:59.997 stands for
// no date, and must stay in its day.
#define FAR_FUTURE INT64_C(4070908800)

static const char *const MONTHS[] = {"january",   "february", "march",    "april",
                                     "may",       "june",     "july",     "august",
                                     "september", "october",  "november", "december"};
static const char *const WEEKDAYS[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};

static void skip_any(Text *text, const char *characters) {
  while (text->length > 0 && strchr(characters, text->start[0]))
    *text = text_after(*text, 1);
}

static Text take_letters(Text *text) {
  Text letters = {text->start, 0};
  while (letters.length < text->length && is_ascii_letter(letters.start[letters.length]))
    letters.length++;
  *text = text_after(*text, letters.length);
  return letters;
}

// Consumes one of the names, or its first three letters or more. Returns its index, or -1.
static int take_name(Text *text, const char *const *names, int count) {
  Text rest = *text;
  Text word = take_letters(&rest);
  for (int i = 0; i < count && word.length >= 3; i++) {
    if (strncasecmp(word.start, names[i], (size_t)word.length) == 0) {
      *text = rest;
      return i;
    }
  }
  return -1;
}

typedef struct {
  int value;
  int digits; // 0 for a month's name
} Field;

static bool take_number(Text *text, Field *field) {
  Text digits = text_take_digits(text);
  *field = (Field){0, digits.length};
  if (digits.length == 0 || digits.length > 4)
    return false;
  for (int i = 0; i < digits.length; i++)
    field->value = field->value * 10 + digits.start[i] - '0';
  return true;
}

static bool take_date_field(Text *text, Field *field) {
  skip_any(text, " ,./-");
  bool is_word = text->length > 0 && !is_digit(*text->start);
  int month = is_word ? take_name(text, MONTHS, COUNT_OF(MONTHS)) : -1;
  if (month >= 0) {
    *field = (Field){month + 1, 0};
    return true;
  }
  if (!take_number(text, field))
    return false;
  Text rest = *text;
  Text suffix = take_letters(&rest);
  if (suffix.length == 2 && (text_is(suffix, "st") || text_is(suffix, "nd") ||
                             text_is(suffix, "rd") || text_is(suffix, "th")))
    *text = rest;
  return true;
}

// `Z`, `UTC`, `+01:00` or `-0500`, to the end of the text.
static bool parse_zone(Text text, int *seconds_east) {
  Text name = take_letters(&text);
  bool is_named = text_is(name, "z") || text_is(name, "utc") || text_is(name, "gmt");
  *seconds_east = 0;
  if (text.length == 0 || (name.length > 0 && !is_named))
    return is_named;
  bool is_west = text_take(&text, '-');
  Field hours = {0};
  Field minutes = {0};
  if ((!is_west && !text_take(&text, '+')) || !take_number(&text, &hours) ||
      (text_take(&text, ':') && !take_number(&text, &minutes)))
    return false;
  int hhmm = hours.digits > 2 ? hours.value : 100 * hours.value + minutes.value;
  *seconds_east = (int)(hhmm / 100 * HOUR + hhmm % 100 * MINUTE) * (is_west ? -1 : 1);
  return text.length == 0 && hours.digits + minutes.digits <= 4;
}

// The digits after a decimal mark.
static Text take_fraction(Text *text) {
  if (text_take(text, '.') || text_take(text, ','))
    return text_take_digits(text);
  return text_of("");
}

// Reads the whole text as a time of day, or as nothing, and adds it to the moment.
static bool add_time_of_day(Text text, Moment *moment) {
  skip_any(&text, " ,T");
  moment->has_time = text.length > 0;
  moment->has_zone = false;
  if (!moment->has_time)
    return true;
  Field hour = {0};
  Field minute = {0};
  Field second = {0};
  if (!take_number(&text, &hour) || (text_take(&text, ':') && !take_number(&text, &minute)) ||
      (text_take(&text, ':') && !take_number(&text, &second)))
    return false;
  Text fraction = second.digits > 0 ? take_fraction(&text) : text_of("");
  text = text_trim(text);
  moment->has_zone = parse_zone(text, &moment->zone);
  if (moment->has_zone)
    text.length = 0;
  if (text_is(text, "am") || text_is(text, "pm")) {
    if (hour.value < 1 || hour.value > 12)
      return false;
    hour.value = hour.value % 12 + (text_is(text, "pm") ? 12 : 0);
  } else if (text.length > 0 || minute.digits != 2) {
    return false;
  }
  int64_t seconds = hour.value * HOUR + minute.value * MINUTE + second.value;
  bool rounds_up = fraction.length > 0 && fraction.start[0] >= '5' && moment->seconds < FAR_FUTURE;
  moment->seconds += seconds + rounds_up;
  return minute.value < 60 && second.value < 60 && seconds <= DAY;
}

// From the start of year 1. The C library's calendar takes the time zone's lock, and in the page
// ends in 2038.
static int64_t days_before_year(int64_t year) {
  int64_t past = year - 1;
  return 365 * past + floor_div(past, 4) - floor_div(past, 100) + floor_div(past, 400);
}

static int days_before_month(int year, int month) {
  static const int in_common_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  bool is_leap = days_before_year(year + 1) - days_before_year(year) > 365;
  return in_common_year[month - 1] + (is_leap && month > 2);
}

typedef struct {
  int year;
  int month; // from 1, as is the day
  int day;
} CalendarDay;

static CalendarDay calendar_day(int64_t seconds) {
  int64_t days = floor_div(seconds, DAY) + days_before_year(1970);
  CalendarDay date = {.year = (int)floor_div(days * 400, days_before_year(401)), .month = 1};
  while (days_before_year(date.year + 1) <= days)
    date.year++;
  int in_year = (int)(days - days_before_year(date.year));
  while (days_before_month(date.year, date.month + 1) <= in_year)
    date.month++;
  date.day = in_year - days_before_month(date.year, date.month) + 1;
  return date;
}

static bool start_of_day(Field year, Field month, Field day, int64_t *seconds) {
  if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits == 0 ||
      month.value < 1 || month.value > 12 || day.value < 1)
    return false;
  int full_year = year.value + (year.digits == 2 ? 2000 : 0);
  int64_t in_year = days_before_month(full_year, month.value) + (int64_t)day.value - 1;
  *seconds = (days_before_year(full_year) - days_before_year(1970) + in_year) * DAY;
  return in_year < days_before_month(full_year, month.value + 1);
}

// Three fields, in the order in which they stand.
static bool date_of_fields(const Field *fields, DateOrder order, int64_t *seconds) {
  if (fields[0].digits == 4 || (order == YEAR_FIRST && fields[0].digits > 0))
    return start_of_day(fields[0], fields[1], fields[2], seconds);
  if (fields[0].digits == 0 || (fields[1].digits > 0 && order == MONTH_FIRST))
    return start_of_day(fields[2], fields[0], fields[1], seconds);
  return start_of_day(fields[2], fields[1], fields[0], seconds);
}

// Cuts the digits into fields of these widths.
static bool date_of_digits(Text digits, const int *widths, DateOrder order, int64_t *seconds) {
  Field fields[3];
  for (int i = 0; i < 3; i++) {
    take_number(&(Text){digits.start, widths[i]}, &fields[i]);
    digits = text_after(digits, widths[i]);
  }
  return date_of_fields(fields, order, seconds);
}

// 20270301 or 202703011430; otherwise 01032027, which may have lost its first zero, or 010327.
static bool parse_compact_date(Text digits, DateOrder order, Moment *moment) {
  int count = digits.length;
  bool starts_with_year =
      count >= 8 && (strncmp(digits.start, "19", 2) == 0 || strncmp(digits.start, "20", 2) == 0);
  if (starts_with_year && date_of_digits(digits, (int[]){4, 2, 2}, order, &moment->seconds)) {
    char time[] = "00:00:00";
    for (int i = 0; i < min_int(count - 8, 6); i++)
      time[i + i / 2] = digits.start[8 + i];
    return count == 8 || ((count == 12 || count == 14) && add_time_of_day(text_of(time), moment));
  }
  if (count > 8)
    return false;
  int year = count >= 7 ? 4 : 2;
  return date_of_digits(digits, (int[]){count - 2 - year, 2, year}, order, &moment->seconds);
}

bool parse_date(Text text, DateOrder order, Moment *moment) {
  *moment = (Moment){0};
  text = text_trim(text);
  Text rest = text;
  Text digits = text_take_digits(&rest);
  if (digits.length >= 5)
    return parse_compact_date(digits, order, moment) &&
           (rest.length == 0 || add_time_of_day(rest, moment));
  take_name(&text, WEEKDAYS, COUNT_OF(WEEKDAYS));
  Field fields[3];
  for (int i = 0; i < 3; i++)
    if (!take_date_field(&text, &fields[i]))
      return false;
  return date_of_fields(fields, order, &moment->seconds) && add_time_of_day(text, moment);
}

bool parse_ordinal_date(int64_t number, int64_t *seconds) {
  if (number < 10000 || number > 9999366)
    return false;
  int year = (int)(number / 1000);
  int day = (int)(number % 1000);
  if (year < 100)
    year += 2000;
  else if (year < 1000)
    year += 1900;
  *seconds = (days_before_year(year) - days_before_year(1970) + day - 1) * DAY;
  return day >= 1 && day <= days_before_month(year, 13);
}

bool leads_with_year(Text text) {
  return text_take_digits(&text).length == 4 && text_take(&text, '-') &&
         text_take_digits(&text).length == 2 && text_take(&text, '-');
}

bool parse_date_without_year(Text text, DateOrder order, int64_t near, Moment *moment) {
  text = text_trim(text);
  take_name(&text, WEEKDAYS, COUNT_OF(WEEKDAYS));
  Field fields[3];
  if (order == YEAR_FIRST || !take_date_field(&text, &fields[0]) ||
      !take_date_field(&text, &fields[1]) || fields[0].digits > 2)
    return false;
  text_take(&text, '.');
  for (int shift = -1; shift <= 1; shift++) {
    fields[2] = (Field){calendar_day(near).year + shift, 4};
    if (date_of_fields(fields, order, &moment->seconds) &&
        llabs(moment->seconds - near) <= YEAR / 2)
      return add_time_of_day(text, moment);
  }
  return false;
}

static bool parse_clock_length(Text text, Wide *microseconds) {
  Text hours = text_take_digits(&text);
  int64_t millionths = 0;
  if (parse_millionths(hours, &millionths) != NUMBER_EXACT)
    return false;
  *microseconds = (Wide)millionths * HOUR;
  int64_t unit = HOUR;
  for (Field part; unit > 1 && text_take(&text, ':');) {
    unit /= 60;
    if (!take_number(&text, &part) || part.digits != 2 || part.value >= 60)
      return false;
    *microseconds += part.value * unit * MILLION;
  }
  Text fraction = unit == 1 ? take_fraction(&text) : text_of("");
  for (int i = 0, place = MILLION / 10; i < fraction.length; i++, place /= 10)
    *microseconds += (fraction.start[i] - '0') * place;
  return unit < HOUR && text.length == 0;
}

// 0 if it is no unit of time.
static int64_t seconds_in_unit(Text word) {
  static const struct {
    int64_t seconds;
    const char *names[5];
  } units[] = {{1, {"s", "sec", "secs", "second", "seconds"}},
               {MINUTE, {"m", "min", "mins", "minute", "minutes"}},
               {HOUR, {"h", "hr", "hrs", "hour", "hours"}},
               {DAY, {"d", "day", "days"}},
               {WEEK, {"w", "wk", "week", "weeks"}}};
  for (int i = 0; i < COUNT_OF(units); i++)
    for (int k = 0; k < COUNT_OF(units[i].names) && units[i].names[k]; k++)
      if (text_is(word, units[i].names[k]))
        return units[i].seconds;
  return 0;
}

// A comma is a decimal mark, unless it could as well group thousands.
static bool take_amount(Text *text, int64_t *millionths) {
  Text whole = text_take_digits(text);
  bool has_comma = text_take(text, ',');
  Text decimals = has_comma || text_take(text, '.') ? text_take_digits(text) : text_of("");
  Digits plain;
  if (whole.length == 0 || whole.length + decimals.length > 20 ||
      (has_comma && decimals.length == 3))
    return false;
  snprintf(plain.text, sizeof plain.text, "%.*s.%.*s0", whole.length, whole.start, decimals.length,
           decimals.start);
  return parse_millionths(text_of(plain.text), millionths) <= NUMBER_ROUNDED;
}

bool parse_length(Text text, Wide *microseconds) {
  text = text_trim(text);
  if (text_contains(text, ':'))
    return parse_clock_length(text, microseconds);
  *microseconds = 0;
  int64_t larger_unit = INT64_MAX;
  do {
    int64_t amount = 0;
    if (!take_amount(&text, &amount))
      return false;
    text = text_trim(text);
    int64_t unit = seconds_in_unit(take_letters(&text));
    if (unit == 0 || unit >= larger_unit)
      return false;
    *microseconds += (Wide)amount * unit;
    larger_unit = unit;
    skip_any(&text, " .");
  } while (text.length > 0);
  return true;
}

bool parse_time_of_week(Text text, Moment *moment, bool *has_weekday) {
  text = text_trim(text);
  int weekday = take_name(&text, WEEKDAYS, COUNT_OF(WEEKDAYS));
  *has_weekday = weekday >= 0;
  moment->seconds = *has_weekday ? weekday * DAY : 0;
  return add_time_of_day(text, moment) && (*has_weekday || moment->has_time);
}

int64_t seconds_since_monday(int64_t seconds) {
  int64_t shifted = seconds + 3 * DAY; // 1970 began on a Thursday
  return shifted - floor_div(shifted, WEEK) * WEEK;
}

const char *weekday_name(int64_t seconds) {
  static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  return names[seconds_since_monday(seconds) / DAY];
}

static bool has_calendar_day(int64_t seconds) {
  const int64_t most_years = 1000000000;
  return llabs(seconds / YEAR) < most_years;
}

Digits date_text(int64_t seconds) {
  Digits digits = {"?"};
  if (!has_calendar_day(seconds))
    return digits;
  CalendarDay date = calendar_day(seconds);
  int in_day = (int)(seconds - floor_div(seconds, DAY) * DAY);
  int used = snprintf(digits.text, sizeof digits.text, "%04d-%02d-%02d %02d:%02d", date.year,
                      date.month, date.day, in_day / 3600, in_day / 60 % 60);
  if (in_day % 60 != 0)
    snprintf(digits.text + used, sizeof digits.text - (size_t)used, ":%02d", in_day % 60);
  return digits;
}

Digits day_text(int64_t seconds) {
  Digits digits = {"?"};
  if (!has_calendar_day(seconds))
    return digits;
  CalendarDay date = calendar_day(seconds);
  const char *month = MONTHS[date.month - 1];
  snprintf(digits.text, sizeof digits.text, "%s %d %c%.2s", weekday_name(seconds), date.day,
           month[0] - 'a' + 'A', month + 1);
  return digits;
}

Digits moment_text(int64_t seconds) {
  Digits digits;
  Digits date = date_text(seconds);
  const char *time = date.text + strcspn(date.text, " ");
  snprintf(digits.text, sizeof digits.text, "%.20s%.20s", day_text(seconds).text, time);
  return digits;
}

Digits length_text(int64_t seconds) {
  static const struct {
    int64_t seconds;
    const char *name;
  } units[] = {{DAY, "d"}, {HOUR, "h"}, {MINUTE, "min"}, {1, "s"}};
  Digits digits = {""};
  int used = seconds < 0 ? snprintf(digits.text, sizeof digits.text, "-") : 0;
  int64_t left = llabs(seconds);
  for (int i = left < 2 * DAY; i < COUNT_OF(units) && left > 0; i++) {
    if (left >= units[i].seconds)
      used +=
          snprintf(digits.text + used, sizeof digits.text - (size_t)used, "%s%.15s %s",
                   used > 1 ? " " : "", decimal(left / units[i].seconds, 0).text, units[i].name);
    left %= units[i].seconds;
  }
  return used > 0 ? digits : (Digits){"0 min"};
}
