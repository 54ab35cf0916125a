#include "core/tariff.h"

#include <stdlib.h>

static int compare_changes(const void *left, const void *right) {
  const RateChange *a = left;
  const RateChange *b = right;
  return (a->time > b->time) - (a->time < b->time);
}

// Turns rises and falls, in any order, into one rate for each time.
static void accumulate_changes(Tariff *tariff) {
  if (tariff->changes.count == 0)
    return;
  RateChange *changes = tariff->changes.items;
  qsort(changes, (size_t)tariff->changes.count, sizeof(RateChange), compare_changes);
  RateChange *last = changes;
  for (int i = 1; i < tariff->changes.count; i++) {
    RateChange change = {changes[i].time, last->rate + changes[i].rate};
    if (change.time > last->time)
      last++;
    *last = change;
  }
  tariff->changes.count = (int)(last - changes) + 1;
}

static void add_windows(Arena *arena, Tariff *tariff, Windows windows, int64_t rate) {
  for (const Window *window = windows.items; window < END_OF(windows); window++) {
    PUSH(arena, tariff->changes, (RateChange){window->from, rate});
    PUSH(arena, tariff->changes, (RateChange){window->to, -rate});
  }
}

Tariff tariff_of(Arena *arena, Prices prices) {
  Tariff tariff = {0};
  for (const Price *price = prices.items; price < END_OF(prices); price++) {
    if (price->hours.repeating.count > 0)
      PUSH(arena, tariff.recurring, *price);
    else
      add_windows(arena, &tariff, price->hours.once, price->rate);
  }
  accumulate_changes(&tariff);
  return tariff;
}

Tariff tariff_until(Arena *arena, Prices prices, int64_t until, int limit) {
  Tariff tariff = {0};
  for (const Price *price = prices.items; price < END_OF(prices); price++) {
    Windows windows = windows_until(arena, &price->hours, until, limit / prices.count + 1);
    add_windows(arena, &tariff, windows, price->rate);
  }
  accumulate_changes(&tariff);
  return tariff;
}

int change_in_force(const Tariff *tariff, int64_t time) {
  int low = 0;
  int high = tariff->changes.count - 1;
  while (low < high) {
    int middle = (low + high + 1) / 2;
    if (tariff->changes.items[middle].time <= time)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

int64_t next_rate_change(const Tariff *tariff, int64_t time) {
  int64_t next = NEVER;
  for (int i = change_in_force(tariff, time); i < tariff->changes.count && next == NEVER; i++)
    if (tariff->changes.items[i].time > time)
      next = tariff->changes.items[i].time;
  for (const Price *price = tariff->recurring.items; price < END_OF(tariff->recurring); price++)
    next = min64(next, next_edge(&price->hours, time));
  return next;
}

Wide tariff_cost(const Tariff *tariff, int64_t from, int64_t to) {
  Wide cost = 0;
  for (const Price *price = tariff->recurring.items; price < END_OF(tariff->recurring); price++)
    cost += (Wide)price->rate * time_covered(&price->hours, from, to);
  const RateChange *changes = tariff->changes.items;
  int last = tariff->changes.count - 1;
  for (int i = change_in_force(tariff, from); i < last && changes[i].time < to; i++)
    cost += changes[i].rate * (min64(to, changes[i + 1].time) - max64(from, changes[i].time));
  return cost;
}

Wide tariff_ceiling(const Tariff *tariff) {
  Wide ceiling = 0;
  for (int i = 0; i < tariff->changes.count; i++)
    ceiling = max_wide(ceiling, tariff->changes.items[i].rate);
  for (const Price *price = tariff->recurring.items; price < END_OF(tariff->recurring); price++)
    ceiling += price->rate;
  return ceiling;
}
