#include "base/calendar.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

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
  int month = take_name(text, MONTHS, COUNT_OF(MONTHS));
  if (month >= 0) {
    *field = (Field){month + 1, 0};
    return true;
  }
  if (!take_number(text, field))
    return false;
  Text rest = *text;
  Text suffix = take_letters(&rest);
  if (text_is(suffix, "st") || text_is(suffix, "nd") || text_is(suffix, "rd") ||
      text_is(suffix, "th"))
    *text = rest;
  return true;
}

// Reads the whole text as a time of day, or as nothing, and adds it to the moment.
static bool add_time_of_day(Text text, Moment *moment) {
  skip_any(&text, " ,T");
  moment->has_time = text.length > 0;
  if (!moment->has_time)
    return true;
  Field hour = {0};
  Field minute = {0};
  Field second = {0};
  if (!take_number(&text, &hour) || (text_take(&text, ':') && !take_number(&text, &minute)) ||
      (text_take(&text, ':') && !take_number(&text, &second)))
    return false;
  if (second.digits > 0 && text_take(&text, '.'))
    skip_any(&text, "0");
  text = text_trim(text);
  if (text_is(text, "am") || text_is(text, "pm")) {
    if (hour.value < 1 || hour.value > 12)
      return false;
    hour.value = hour.value % 12 + (text_is(text, "pm") ? 12 : 0);
  } else if (text.length > 0 || minute.digits != 2) {
    return false;
  }
  int64_t seconds = hour.value * HOUR + minute.value * MINUTE + second.value;
  moment->seconds += seconds;
  return minute.value < 60 && second.value < 60 && seconds <= DAY;
}

static bool start_of_day(Field year, Field month, Field day, int64_t *seconds) {
  if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits == 0)
    return false;
  struct tm date = {.tm_year = year.value + (year.digits == 2 ? 100 : -1900),
                    .tm_mon = month.value - 1,
                    .tm_mday = day.value};
  *seconds = timegm(&date);
  // timegm carries 30 February into March, which shows that the date does not exist.
  return date.tm_mon == month.value - 1 && date.tm_mday == day.value;
}

// 20270301
static bool parse_compact_date(Text text, Moment *moment) {
  Field year;
  Field month;
  Field day;
  *moment = (Moment){0};
  return take_number(&(Text){text.start, 4}, &year) &&
         take_number(&(Text){text.start + 4, 2}, &month) &&
         take_number(&(Text){text.start + 6, 2}, &day) &&
         start_of_day(year, month, day, &moment->seconds);
}

bool parse_date(Text text, DateOrder order, Moment *moment) {
  text = text_trim(text);
  Text rest = text;
  Text digits = text_take_digits(&rest);
  if (digits.length == 8)
    return parse_compact_date(digits, moment) && add_time_of_day(rest, moment);
  take_name(&text, WEEKDAYS, COUNT_OF(WEEKDAYS));
  Field a;
  Field b;
  Field c;
  if (!take_date_field(&text, &a) || !take_date_field(&text, &b) || !take_date_field(&text, &c))
    return false;
  bool exists = false;
  if (a.digits == 4)
    exists = start_of_day(a, b, c, &moment->seconds);
  else if (a.digits == 0 || (b.digits > 0 && order == MONTH_FIRST))
    exists = start_of_day(c, a, b, &moment->seconds);
  else
    exists = start_of_day(c, b, a, &moment->seconds);
  return exists && add_time_of_day(text, moment);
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

Digits date_text(int64_t seconds) {
  Digits digits = {"?"};
  struct tm date;
  if (!gmtime_r(&(time_t){seconds}, &date))
    return digits;
  if (date.tm_sec == 0)
    strftime(digits.text, sizeof digits.text, "%Y-%m-%d %H:%M", &date);
  else
    strftime(digits.text, sizeof digits.text, "%Y-%m-%d %H:%M:%S", &date);
  return digits;
}

Digits day_text(int64_t seconds) {
  Digits digits = {"?"};
  struct tm date;
  if (gmtime_r(&(time_t){seconds}, &date))
    snprintf(digits.text, sizeof digits.text, "%s %d %c%.2s", weekday_name(seconds), date.tm_mday,
             MONTHS[date.tm_mon][0] - 'a' + 'A', MONTHS[date.tm_mon] + 1);
  return digits;
}
