#include "core/machine.h"

#include <stdlib.h>

bool machine_accepts(const Machine *machine, int order) {
  for (int i = 0; i < machine->acceptances.count; i++) {
    const Acceptance *acceptance = &machine->acceptances.items[i];
    int value = acceptance->category.value[order];
    if (value < 0 || !acceptance->allowed[value])
      return false;
  }
  return true;
}

int64_t listed_gap(const Changeover *changeover, int from, int to) {
  int low = 0;
  int high = changeover->gaps.count;
  while (low < high) {
    int middle = (low + high) / 2;
    const Transition *pair = &changeover->gaps.items[middle];
    if (pair->from == from && pair->to == to)
      return pair->gap;
    if (pair->from < from || (pair->from == from && pair->to < to))
      low = middle + 1;
    else
      high = middle;
  }
  return 0;
}

int64_t longest_changeover(const Machine *machine) {
  int64_t longest = 0;
  for (int i = 0; i < machine->changeover.gaps.count; i++)
    longest = max64(longest, machine->changeover.gaps.items[i].gap);
  return longest;
}

UnitState *units_at_start(Arena *arena, const Machine *machine) {
  UnitState *units = NEW(arena, UnitState, machine->units);
  for (int unit = 0; unit < machine->units; unit++)
    units[unit] = unit_at_start(machine);
  return units;
}

int windows_ended_by(const Windows *windows, int64_t time) {
  int low = 0;
  int high = windows->count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (windows->items[middle].to <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// Moves the start past every window of the list that the batch would meet.
static int64_t skip_windows(const Windows *windows, int64_t start, int64_t length) {
  for (int i = windows_ended_by(windows, start);
       i < windows->count && windows->items[i].from < start + length; i++)
    start = windows->items[i].to;
  return start;
}

int64_t first_opening(const Closures *closed, int64_t time, int64_t length) {
  if (length > closed->longest_open || time >= NEVER)
    return NEVER;
  if (closed->repeating.count == 0)
    return skip_windows(&closed->once, time, length);
  for (int64_t before = -1; time != before;) {
    before = time;
    time = skip_windows(&closed->once, time, length);
    // A window may reach in from the period before, and the batch may reach into the next.
    int64_t base = (time / closed->period - 1) * closed->period;
    for (int i = 0; i < 3; i++, base += closed->period)
      time = base + skip_windows(&closed->repeating, time - base, length);
  }
  return time;
}

const char *duration_in_words(Arena *arena, const Problem *problem, const Machine *machine) {
  if (machine->duration == DURATION_FIXED)
    return arena_printf(arena, "runs each batch for %s",
                        time_text(problem, machine->fixed_time).text);
  return arena_printf(arena, "runs each batch for the %s of its orders' %s",
                      machine->duration == DURATION_MAX ? "longest" : "sum", machine->time_column);
}

static int compare_windows(const void *left, const void *right) {
  const Window *a = left;
  const Window *b = right;
  return (a->from > b->from) - (a->from < b->from);
}

void merge_windows(Windows *windows) {
  if (windows->count == 0)
    return;
  qsort(windows->items, (size_t)windows->count, sizeof(Window), compare_windows);
  Window *last = windows->items;
  for (int i = 1; i < windows->count; i++) {
    if (windows->items[i].from < last->to)
      last->to = max64(last->to, windows->items[i].to);
    else
      *++last = windows->items[i];
  }
  windows->count = (int)(last - windows->items) + 1;
}

Windows closed_windows(Arena *arena, const Machine *machine, int64_t until, int limit) {
  const Closures *closed = &machine->closed;
  Windows windows = {0};
  for (int i = 0; i < closed->once.count && closed->once.items[i].from < until; i++)
    if (closed->once.items[i].to > 0)
      PUSH(arena, windows, closed->once.items[i]);
  for (int64_t base = -closed->period;
       closed->repeating.count > 0 && base < until && windows.count <= limit;
       base += closed->period) {
    for (int i = 0; i < closed->repeating.count; i++) {
      Window window = {.from = base + closed->repeating.items[i].from,
                       .to = base + closed->repeating.items[i].to};
      if (window.to > 0 && window.from < until)
        PUSH(arena, windows, window);
    }
  }
  merge_windows(&windows);
  return windows;
}
