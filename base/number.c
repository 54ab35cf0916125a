#include "base/number.h"

#include <string.h>

enum { MAX_FRACTION_DIGITS = 36, MAX_EXPONENT = 100000, SHORT_WHOLE_DIGITS = 12 };

static const Fraction OVERFLOWED = {0, 0};

int64_t common_divisor(int64_t a, int64_t b) {
  while (b != 0) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

Wide common_divisor_wide(Wide a, Wide b) {
  while (b != 0) {
    Wide rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

// The parts of a written number. Its digits are `whole` followed by `decimals`.
typedef struct {
  bool negative;
  Text whole;
  Text decimals;
  int exponent;
} Numeral;

static bool take_sign(Text *rest) {
  return !text_take(rest, '+') && text_take(rest, '-');
}

static bool split_numeral(Text text, Numeral *numeral) {
  *numeral = (Numeral){.negative = take_sign(&text)};
  numeral->whole = text_take_digits(&text);
  if (text_take(&text, '.'))
    numeral->decimals = text_take_digits(&text);
  if (text_take(&text, 'e') || text_take(&text, 'E')) {
    bool negative = take_sign(&text);
    Text digits = text_take_digits(&text);
    if (digits.length == 0)
      return false;
    for (int i = 0; i < digits.length; i++)
      numeral->exponent = min_int(MAX_EXPONENT, numeral->exponent * 10 + digits.start[i] - '0');
    if (negative)
      numeral->exponent = -numeral->exponent;
  }
  return text.length == 0 && numeral->whole.length + numeral->decimals.length > 0;
}

static int digit_at(const Numeral *numeral, int index) {
  if (index < 0)
    return 0;
  if (index < numeral->whole.length)
    return numeral->whole.start[index] - '0';
  index -= numeral->whole.length;
  return index < numeral->decimals.length ? numeral->decimals.start[index] - '0' : 0;
}

bool parse_short_whole(Text text, int64_t *millionths) {
  int64_t value = 0;
  if (text.length == 0 || text.length > SHORT_WHOLE_DIGITS)
    return false;
  for (int i = 0; i < text.length; i++) {
    if (!is_digit(text.start[i]))
      return false;
    value = value * 10 + text.start[i] - '0';
  }
  *millionths = value * MILLION;
  return true;
}

NumberStatus parse_millionths(Text text, int64_t *millionths) {
  Numeral numeral;
  if (!split_numeral(text, &numeral))
    return NUMBER_INVALID;
  int written = numeral.whole.length + numeral.decimals.length;
  int kept = numeral.whole.length + numeral.exponent + 6;
  int64_t value = 0;
  for (int i = 0; i < kept && (i < written || value > 0); i++) {
    if (value > LARGEST_MILLIONTHS / 10)
      return NUMBER_TOO_LARGE;
    value = value * 10 + digit_at(&numeral, i);
  }
  bool rounded = false;
  for (int i = max_int(kept, 0); i < written; i++)
    rounded |= digit_at(&numeral, i) != 0;
  value += digit_at(&numeral, kept) >= 5;
  if (value > LARGEST_MILLIONTHS)
    return NUMBER_TOO_LARGE;
  *millionths = numeral.negative ? -value : value;
  return rounded ? NUMBER_ROUNDED : NUMBER_EXACT;
}

static Wide magnitude(Wide value) {
  return value < 0 ? -value : value;
}

// Stays well inside 128 bits, so that two products can be added. Division stands in for
// __builtin_mul_overflow, which needs a runtime that clang does not always link.
static bool multiply(Wide a, Wide b, Wide *product) {
  if (a != 0 && magnitude(b) > WIDE_INFINITY / magnitude(a))
    return false;
  *product = a * b;
  return true;
}

static Fraction reduced(Wide numerator, Wide denominator) {
  if (denominator == 0)
    return OVERFLOWED;
  Wide divisor = denominator;
  for (Wide other = magnitude(numerator); other != 0;) {
    Wide rest = divisor % other;
    divisor = other;
    other = rest;
  }
  return (Fraction){numerator / divisor, denominator / divisor};
}

Fraction fraction_parse(Text text) {
  Numeral numeral;
  if (!split_numeral(text, &numeral))
    return OVERFLOWED;
  // Digits far beyond the sixth decimal cannot be held and would be rounded away.
  int digits = numeral.whole.length + numeral.decimals.length;
  digits = min_int(digits, max_int(numeral.whole.length, MAX_FRACTION_DIGITS));
  Wide numerator = 0;
  Wide denominator = 1;
  for (int i = 0; i < digits; i++) {
    if (!multiply(numerator, 10, &numerator))
      return OVERFLOWED;
    numerator += digit_at(&numeral, i);
  }
  int shift = numeral.exponent - (digits - numeral.whole.length);
  Wide *scaled = shift > 0 ? &numerator : &denominator;
  for (int i = 0; i < max_int(shift, -shift); i++)
    if (!multiply(*scaled, 10, scaled))
      return OVERFLOWED;
  return reduced(numeral.negative ? -numerator : numerator, denominator);
}

Fraction fraction_add(Fraction a, Fraction b) {
  Wide left = 0;
  Wide right = 0;
  Wide denominator = 0;
  if (!multiply(a.numerator, b.denominator, &left) ||
      !multiply(b.numerator, a.denominator, &right) ||
      !multiply(a.denominator, b.denominator, &denominator))
    return OVERFLOWED;
  return reduced(left + right, denominator);
}

Fraction fraction_multiply(Fraction a, Fraction b) {
  Wide numerator = 0;
  Wide denominator = 0;
  if (!multiply(a.numerator, b.numerator, &numerator) ||
      !multiply(a.denominator, b.denominator, &denominator))
    return OVERFLOWED;
  return reduced(numerator, denominator);
}

Fraction fraction_negate(Fraction a) {
  return (Fraction){-a.numerator, a.denominator};
}

Fraction fraction_invert(Fraction a) {
  return (Fraction){a.numerator < 0 ? -a.denominator : a.denominator, magnitude(a.numerator)};
}

NumberStatus fraction_to_millionths(Fraction a, int64_t *millionths) {
  if (a.denominator == 0 || magnitude(a.numerator) / a.denominator > TRILLION)
    return NUMBER_TOO_LARGE;
  Wide value = magnitude(a.numerator) / a.denominator;
  Wide rest = magnitude(a.numerator) % a.denominator;
  for (int place = 0; place < 6; place++) {
    if (!multiply(rest, 10, &rest))
      return NUMBER_TOO_LARGE;
    value = value * 10 + rest / a.denominator;
    rest %= a.denominator;
  }
  value += 2 * rest >= a.denominator;
  if (value > LARGEST_MILLIONTHS)
    return NUMBER_TOO_LARGE;
  *millionths = (int64_t)(a.numerator < 0 ? -value : value);
  return rest == 0 ? NUMBER_EXACT : NUMBER_ROUNDED;
}

// 128-bit division is slow, and nearly every value fits in 64 bits.
static int take_last_digit(Wide *value) {
  Wide rest = *value <= UINT64_MAX ? (Wide)((uint64_t)*value / 10) : *value / 10;
  int digit = (int)(*value - rest * 10);
  *value = rest;
  return digit;
}

char *decimal_before(char *end, Wide value, int places) {
  char *start = end;
  Wide rest = magnitude(value);
  // Most values are whole.
  if (places == 6 && rest <= UINT64_MAX && (uint64_t)rest % MILLION == 0) {
    rest = (uint64_t)rest / MILLION;
    places = 0;
  }
  for (int place = 0; place < places; place++) {
    int digit = take_last_digit(&rest);
    if (digit != 0 || start != end)
      *--start = (char)('0' + digit);
  }
  if (start != end)
    *--start = '.';
  do
    *--start = (char)('0' + take_last_digit(&rest));
  while (rest > 0);
  if (value < 0)
    *--start = '-';
  return start;
}

Digits decimal(Wide value, int places) {
  Digits digits = {{0}};
  char *end = digits.text + sizeof digits.text - 1;
  char *start = decimal_before(end, value, places);
  memmove(digits.text, start, (size_t)(end - start) + 1);
  return digits;
}

Digits divided_decimal(Wide value, int divisor, int places) {
  if (divisor <= 1 || value % divisor == 0)
    return decimal(value / max_int(divisor, 1), places);
  Wide whole = divisor;
  for (int place = 6; place < places; place++)
    whole *= 10;
  return decimal(floor_div_wide(value + whole / 2, whole), 6);
}
