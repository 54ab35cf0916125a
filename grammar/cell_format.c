#include "grammar/cell_format.h"

#include "base/calendar.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DAYS_FROM_1900_TO_1904 = 1462, LAST_SERIAL = 2958466, MOST_PADDING = 15 };

// The numbers are those of ECMA-376, part 1, 18.8.30; from 27 to 36 and from 50 they are East
// Asian.
CellFormat built_in_format(int number) {
  bool is_time = (number >= 18 && number <= 21) || (number >= 45 && number <= 47) || number == 32 ||
                 number == 33;
  bool is_date = (number >= 14 && number <= 17) || (number >= 27 && number <= 36) ||
                 (number >= 50 && number <= 58);
  return (CellFormat){.shows_date = number == 22 || (is_date && !is_time),
                      .shows_time = number == 22 || is_time};
}

// Passes over quoted text, escapes, colours and locales. Only elapsed time, such as [h], stays.
static const char *next_symbol(const char *code) {
  while (*code) {
    bool is_elapsed = code[0] == '[' && strspn(code + 1, "hHmMsS") == strcspn(code + 1, "]");
    if (*code == '"' || (*code == '[' && !is_elapsed)) {
      code += 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");
      code += *code != '\0';
    } else if (strchr("\\_*", *code) && code[1]) {
      code += 2;
    } else {
      break;
    }
  }
  return code;
}

CellFormat format_of_code(const char *code) {
  CellFormat format = {0};
  if (strspn(code, "0") == strlen(code))
    format.least_digits = min_int((int)strlen(code), MOST_PADDING);
  bool has_m = false;
  for (code = next_symbol(code); *code && *code != ';'; code = next_symbol(code + 1)) {
    format.shows_date |= strchr("yYdD", *code) != NULL;
    format.shows_time |= strchr("hHsS[", *code) != NULL;
    has_m |= *code == 'm' || *code == 'M';
  }
  format.shows_date |= has_m && !format.shows_time;
  return format;
}

Digits formatted_number(const char *stored, CellFormat format, bool counts_from_1904,
                        CellKind *kind) {
  char *end = NULL;
  double number = strtod(stored, &end);
  Digits digits = {"#VALUE!"};
  *kind = CELL_FAULT;
  if (end == stored || !isfinite(number))
    return digits;
  *kind = CELL_TEXT;
  bool is_time = (format.shows_date || format.shows_time) && number >= 0 && number < LAST_SERIAL;
  int64_t seconds = is_time ? llround(number * DAY) : 0;
  if (is_time && format.shows_date) {
    int64_t shift = counts_from_1904 && seconds >= DAY ? DAYS_FROM_1900_TO_1904 : 0;
    digits = date_text(seconds + (shift - SERIAL_OF_1970) * DAY);
    if (!format.shows_time && seconds % DAY == 0)
      digits.text[strcspn(digits.text, " ")] = '\0';
  } else if (is_time) {
    snprintf(digits.text, sizeof digits.text, "%d:%02d:%02d", (int)(seconds / HOUR),
             (int)(seconds / MINUTE % 60), (int)(seconds % 60));
  } else {
    // Spreadsheets keep 15 digits, and the rest is noise from binary fractions.
    *kind = CELL_NUMBER;
    snprintf(digits.text, sizeof digits.text, "%0*.15g", format.least_digits % (MOST_PADDING + 1),
             number);
  }
  return digits;
}
