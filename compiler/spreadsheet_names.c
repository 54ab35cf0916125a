// What a spreadsheet makes of a name that it takes for a number or a date: 007 becomes 7, 1001.10
// becomes 1001.1, 4500012345678 becomes 4.50001E+12, and 3-12 becomes 12-Mar.
#include "compiler/history.h"

#include <math.h>

enum { KEPT_DIGITS = 15, LONGEST_NUMBER = 40, MOST_FIELDS = 3, MONTHS = 12 };

typedef struct {
  char digits[LONGEST_NUMBER + 1]; // without leading zeros
  int count;
  int exponent; // of the first digit
  bool is_scientific;
} Figure;

static void add_digits(Figure *figure, Text digits) {
  for (int i = 0; i < digits.length; i++) {
    if (figure->count == 0 && digits.start[i] == '0')
      figure->exponent--;
    else
      figure->digits[figure->count++] = digits.start[i];
  }
}

static bool parse_figure(Text text, Figure *figure) {
  text = text_trim(text);
  if (text.length > LONGEST_NUMBER)
    return false;
  text_take(&text, '+');
  Text whole = text_take_digits(&text);
  *figure = (Figure){.exponent = whole.length};
  add_digits(figure, whole);
  if (text_take(&text, '.') || text_take(&text, ','))
    add_digits(figure, text_take_digits(&text));
  figure->is_scientific = text_take(&text, 'E') || text_take(&text, 'e');
  if (!figure->is_scientific)
    return whole.length > 0 && text.length == 0;
  int sign = text_take(&text, '-') ? -1 : 1;
  text_take(&text, '+');
  int64_t power = 0;
  if (text.length == 0 || text.length > 3 || !parse_short_whole(text, &power))
    return false;
  figure->exponent += sign * (int)(power / MILLION);
  return whole.length > 0;
}

Text number_key(Arena *arena, Text name) {
  Figure figure;
  if (!parse_figure(name, &figure))
    return (Text){0};
  int count = min_int(figure.count, KEPT_DIGITS);
  while (count > 0 && figure.digits[count - 1] == '0')
    count--;
  return text_of(arena_printf(arena, "%.*se%d", count, figure.digits, count ? figure.exponent : 0));
}

// In units of the last digit that `scale` shows.
static double in_last_digits(const Figure *figure, const Figure *scale) {
  double value = 0;
  for (int i = 0; i < figure->count; i++)
    value += (figure->digits[i] - '0') *
             pow(10, figure->exponent - 1 - i - (scale->exponent - scale->count));
  return value;
}

static bool rounds_to(const Figure *name, const Figure *saved) {
  double distance = fabs(in_last_digits(name, saved) - in_last_digits(saved, saved));
  return saved->is_scientific ? distance <= 0.500001 : distance < 1e-9;
}

// Numbers and names of months, between the marks that dates have.
typedef struct {
  int fields[MOST_FIELDS];
  int count;
  bool names_month;
  bool has_long_year;
} Fields;

static int month_called(Text word) {
  char date[32];
  Moment moment;
  snprintf(date, sizeof date, "1 %.*s 1970", min_int(word.length, 20), word.start);
  if (!parse_date(text_of(date), DAY_FIRST, &moment))
    return 0;
  return (int)((moment.seconds / DAY + 15) / 30) + 1;
}

static bool take_field(Text *text, Fields *date) {
  Text digits = text_take_digits(text);
  int64_t number = 0;
  if (digits.length > 0) {
    if (digits.length > 4 || digits.length == 3 || !parse_short_whole(digits, &number))
      return false;
    date->has_long_year |= digits.length == 4;
    date->fields[date->count++] = (int)(number / MILLION % 100);
    return true;
  }
  Text word = {text->start, 0};
  while (word.length < text->length && !is_digit(text->start[word.length]) &&
         !strchr("-/. ", text->start[word.length]))
    word.length++;
  *text = text_after(*text, word.length);
  date->fields[date->count++] = word.length > 0 ? month_called(word) : 0;
  date->names_month = true;
  return date->fields[date->count - 1] > 0;
}

static bool parse_fields(Text text, Fields *date) {
  *date = (Fields){0};
  text = text_trim(text);
  while (text.length > 0 && date->count < MOST_FIELDS) {
    if (!take_field(&text, date))
      return false;
    while (text.length > 0 && strchr("-/. ", text.start[0]))
      text = text_after(text, 1);
  }
  bool has_month = false;
  for (int i = 0; i < date->count; i++)
    has_month |= date->fields[i] >= 1 && date->fields[i] <= MONTHS;
  bool is_midnight = text_is(text, "00:00") || text_is(text, "00:00:00");
  return (text.length == 0 || is_midnight) && date->count >= 2 && has_month;
}

static bool is_whole_date(const Fields *date) {
  return date->names_month || (date->count == MOST_FIELDS && date->has_long_year);
}

static bool has_fields_of(Fields saved, const Fields *name) {
  for (int i = 0; i < name->count; i++) {
    int at = 0;
    while (at < saved.count && saved.fields[at] != name->fields[i])
      at++;
    if (at == saved.count)
      return false;
    saved.fields[at] = -1;
  }
  return true;
}

bool could_be_rewritten(Text name, Text saved) {
  Figure figure;
  Figure saved_figure;
  if (parse_figure(name, &figure) && parse_figure(saved, &saved_figure))
    return rounds_to(&figure, &saved_figure);
  Fields date;
  Fields saved_date;
  return parse_fields(saved, &saved_date) && is_whole_date(&saved_date) &&
         parse_fields(name, &date) && has_fields_of(saved_date, &date);
}

bool looks_rewritten(Text text) {
  Figure figure;
  Fields date;
  if (parse_figure(text, &figure))
    return figure.is_scientific && (text_contains(text, '+') || text_contains(text, '-'));
  return parse_fields(text, &date) && is_whole_date(&date);
}

bool is_number_or_date(Text text) {
  return parse_figure(text, &(Figure){0}) || parse_fields(text, &(Fields){0});
}
