// Exact arithmetic: decimals held as millionths, 128-bit sums, and fractions for expressions.
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 Wide;

#define MILLION INT64_C(1000000)
#define TRILLION (MILLION * MILLION)
#define LARGEST_MILLIONTHS (TRILLION * MILLION)
#define WIDE_INFINITY ((Wide)1 << 125)

// A share or an area in floating point is lowered by this much before it is rounded up to a bound.
#define ROUNDING_MARGIN 1e-9

#define SWAP(Type, a, b) \
  do {                   \
    Type swapped = (a);  \
    (a) = (b);           \
    (b) = swapped;       \
  } while (0)

static inline int min_int(int a, int b) {
  return a < b ? a : b;
}
static inline int max_int(int a, int b) {
  return a > b ? a : b;
}
static inline int64_t min64(int64_t a, int64_t b) {
  return a < b ? a : b;
}
static inline int64_t max64(int64_t a, int64_t b) {
  return a > b ? a : b;
}
static inline Wide min_wide(Wide a, Wide b) {
  return a < b ? a : b;
}
static inline Wide max_wide(Wide a, Wide b) {
  return a > b ? a : b;
}

// The divisor must be positive in all of these.
static inline int64_t floor_div(int64_t a, int64_t b) {
  return a / b - (a % b < 0);
}
static inline int64_t ceil_div(int64_t a, int64_t b) {
  return a / b + (a % b > 0);
}
static inline Wide floor_div_wide(Wide a, Wide b) {
  return a / b - (a % b < 0);
}
static inline Wide ceil_div_wide(Wide a, Wide b) {
  return a / b + (a % b > 0);
}

int64_t common_divisor(int64_t a, int64_t b);
Wide common_divisor_wide(Wide a, Wide b);

typedef enum { NUMBER_EXACT, NUMBER_ROUNDED, NUMBER_TOO_LARGE, NUMBER_INVALID } NumberStatus;

// Reads `-12.5` or `1.25e3`, rounding half away from zero at the sixth decimal.
NumberStatus parse_millionths(Text text, int64_t *millionths);

// A shortcut for the commonest case, up to twelve digits and nothing else. False for other text.
bool parse_short_whole(Text text, int64_t *millionths);

// A denominator of 0 marks a result too large to hold, and spreads through arithmetic.
typedef struct {
  Wide numerator;
  Wide denominator;
} Fraction;

Fraction fraction_parse(Text text);
Fraction fraction_add(Fraction a, Fraction b);
Fraction fraction_multiply(Fraction a, Fraction b);
Fraction fraction_negate(Fraction a);
Fraction fraction_invert(Fraction a);
NumberStatus fraction_to_millionths(Fraction a, int64_t *millionths);

// Returned by value, so that `decimal(…).text` can be passed straight to printf.
typedef struct {
  char text[48];
} Digits;

// value / 10^places, with no exponent and no trailing zeros.
Digits decimal(Wide value, int places);

// The same for value / divisor, which is rounded to six places unless it comes out even.
Digits divided_decimal(Wide value, int divisor, int places);

// As decimal(), written backwards so that it ends at `end`. Returns its start.
char *decimal_before(char *end, Wide value, int places);

#endif
