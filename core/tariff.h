// What a machine's prices add up to at each time, in a form that stays quick when every hour of a
// year has its own price.
#ifndef CORE_TARIFF_H
#define CORE_TARIFF_H

#include "core/hours.h"

// A cost for each tick of work within some hours.
typedef struct {
  int64_t rate;
  Hours hours;
} Price;

typedef ARRAY(Price) Prices;

// From this time until the next change, the prices that do not recur add up to this rate.
typedef struct {
  int64_t time;
  Wide rate;
} RateChange;

typedef struct {
  ARRAY(RateChange) changes; // by time; the last one is to 0
  Prices recurring;
} Tariff;

Tariff tariff_of(Arena *arena, Prices prices);

// With the recurring prices written out as changes, up to `until` or about `limit` windows in all.
Tariff tariff_until(Arena *arena, Prices prices, int64_t until, int limit);

// The index of the last change up to this time, or else 0.
int change_in_force(const Tariff *tariff, int64_t time);

// The rate stays as it is from this time until the result, which may be NEVER.
int64_t next_rate_change(const Tariff *tariff, int64_t time);

// The cost of working through [from, to).
Wide tariff_cost(const Tariff *tariff, int64_t from, int64_t to);

// No tick costs more than this.
Wide tariff_ceiling(const Tariff *tariff);

#endif
