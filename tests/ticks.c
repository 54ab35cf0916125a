#include "tests/ticks.h"

// Whether some one window holds all of [from, to].
static bool one_window_holds(const Hours *hours, int64_t from, int64_t to) {
  for (const Window *window = hours->once.items; window < END_OF(hours->once); window++)
    if (window->from <= from && to <= window->to)
      return true;
  for (const Window *window = hours->repeating.items; window < END_OF(hours->repeating); window++)
    for (int64_t shift = -2 * hours->period; shift <= from; shift += hours->period)
      if (window->from + shift <= from && to <= window->to + shift)
        return true;
  return false;
}

static bool is_paused(const Machine *machine, int64_t tick) {
  return machine->is_pausable && one_window_holds(&machine->closed, tick, tick + 1);
}

int64_t end_of_work(const Machine *machine, int64_t start, int64_t work) {
  for (; work > 0; start++)
    work -= !is_paused(machine, start);
  return start;
}

int64_t cost_of_work(const Machine *machine, int64_t start, int64_t end) {
  int64_t cost = machine->batch_cost;
  for (int64_t tick = start; tick < end; tick++) {
    if (is_paused(machine, tick))
      continue;
    cost += machine->time_cost;
    for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
      cost += one_window_holds(&price->hours, tick, tick + 1) ? price->rate : 0;
  }
  return cost;
}

// Open windows count as one where each two neighbouring ticks share a window.
static bool is_open_throughout(const Machine *machine, int64_t from, int64_t to) {
  bool has_open = hours_are_given(&machine->open);
  if (from == to)
    return !one_window_holds(&machine->closed, from - 1, to + 1) &&
           (!has_open || one_window_holds(&machine->open, from, to));
  for (int64_t tick = from; tick < to; tick++)
    if (one_window_holds(&machine->closed, tick, tick + 1) ||
        (has_open && !one_window_holds(&machine->open, tick, min64(tick + 2, to))))
      return false;
  return true;
}

bool may_start(const Machine *machine, int64_t free_at, int64_t gap, int64_t start, int64_t work) {
  int64_t attended = machine->changeover.is_attended ? gap : 0;
  if (start < free_at + gap ||
      (hours_are_given(&machine->loading) && !one_window_holds(&machine->loading, start, start)))
    return false;
  if (machine->is_pausable)
    return !is_paused(machine, start) && end_of_work(machine, free_at, attended) <= start;
  return is_open_throughout(machine, start - attended, start + work);
}
