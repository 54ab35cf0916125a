#include "core/hours.h"

#include <stdlib.h>

static int compare_windows(const void *left, const void *right) {
  const Window *a = left;
  const Window *b = right;
  if (a->from != b->from)
    return a->from < b->from ? -1 : 1;
  return (a->to > b->to) - (a->to < b->to);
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

// How many of the sorted windows are over by then.
static int windows_ended_by(const Windows *windows, int64_t time) {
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

static Window shifted(Window window, int64_t shift) {
  return (Window){.from = window.from + shift, .to = window.to + shift};
}

static Window repeat_after(const Hours *hours, int64_t time) {
  const Windows *windows = &hours->repeating;
  int64_t base = floor_div(time, hours->period) * hours->period;
  Window overhang = shifted(LAST(*windows), base - hours->period);
  if (overhang.to > time)
    return overhang;
  int index = windows_ended_by(windows, time - base);
  if (index < windows->count)
    return shifted(windows->items[index], base);
  return shifted(windows->items[0], base + hours->period);
}

Window window_after(const Hours *hours, int64_t time) {
  Window next = {.from = NEVER, .to = NEVER};
  int index = windows_ended_by(&hours->once, time);
  if (index < hours->once.count)
    next = hours->once.items[index];
  if (hours->repeating.count == 0)
    return next;
  Window repeat = repeat_after(hours, time);
  return repeat.from < next.from ? repeat : next;
}

Windows windows_until(Arena *arena, const Hours *hours, int64_t until, int limit) {
  Windows windows = {0};
  for (int i = 0; i < hours->once.count && hours->once.items[i].from <= until; i++)
    if (hours->once.items[i].to >= 0)
      PUSH(arena, windows, hours->once.items[i]);
  int64_t base = -hours->period;
  while (hours->repeating.count > 0 && base <= until && windows.count <= limit) {
    for (int i = 0; i < hours->repeating.count; i++) {
      Window window = shifted(hours->repeating.items[i], base);
      if (window.to >= 0 && window.from <= until)
        PUSH(arena, windows, window);
    }
    base += hours->period;
  }
  merge_windows(&windows);
  return windows;
}

static int64_t covered_before(const Windows *windows, int64_t time) {
  int ended = windows_ended_by(windows, time);
  int64_t covered = ended > 0 ? windows->items[ended - 1].total : 0;
  if (ended < windows->count)
    covered += max64(0, time - windows->items[ended].from);
  return covered;
}

static int64_t repeatedly_covered_before(const Hours *hours, int64_t time) {
  Window last = LAST(hours->repeating);
  if (last.total >= hours->period)
    return time;
  int64_t periods = floor_div(time, hours->period);
  int64_t phase = time - periods * hours->period;
  int64_t overhang = max64(0, last.to - hours->period);
  return periods * last.total + covered_before(&hours->repeating, phase) + min64(overhang, phase);
}

static int64_t repeatedly_covered(const Hours *hours, int64_t from, int64_t to) {
  if (hours->repeating.count == 0)
    return 0;
  return repeatedly_covered_before(hours, to) - repeatedly_covered_before(hours, from);
}

int64_t time_surely_covered(const Hours *hours, int64_t from, int64_t to) {
  int64_t once = covered_before(&hours->once, to) - covered_before(&hours->once, from);
  return max64(once, repeatedly_covered(hours, from, to));
}

int64_t time_covered(const Hours *hours, int64_t from, int64_t to) {
  if (hours->repeating.count == 0)
    return time_surely_covered(hours, from, to);
  int64_t covered = repeatedly_covered(hours, from, to);
  const Windows *once = &hours->once;
  for (int i = windows_ended_by(once, from); i < once->count && once->items[i].from < to; i++) {
    int64_t first = max64(from, once->items[i].from);
    int64_t last = min64(to, once->items[i].to);
    covered += last - first - repeatedly_covered(hours, first, last);
  }
  return covered;
}

int64_t first_start_outside(const Hours *hours, int64_t time, int64_t length) {
  for (;;) {
    Window window = window_after(hours, time);
    if (window.from >= time + length || window.to == NEVER)
      return time;
    time = window.to;
  }
}

int64_t first_start_within(const Hours *hours, int64_t time, int64_t length) {
  int64_t last_try = max64(time, hours_settled_at(hours)) + hours->period;
  // A stretch of no length may lie at a window's very end.
  Window window = window_after(hours, length > 0 ? time : time - 1);
  while (window.from <= last_try) {
    int64_t start = max64(time, window.from);
    int64_t reach = window.to;
    if (reach >= start + length)
      return start;
    for (window = window_after(hours, reach); window.from < reach;
         window = window_after(hours, reach)) {
      reach = window.to;
      bool covers_all_time = hours->period > 0 && window.to - window.from > hours->period &&
                             LAST(hours->repeating).total > hours->period;
      if (reach >= start + length || covers_all_time)
        return start;
    }
  }
  return NEVER;
}

int64_t end_of_paused_work(const Hours *pauses, int64_t start, int64_t work) {
  int64_t end = start;
  while (work > 0 && end < NEVER) {
    int64_t resumed = first_start_outside(pauses, end, 1);
    end = min64(resumed + work, NEVER);
    work = time_covered(pauses, resumed, end);
  }
  return end;
}

int64_t longest_gap(const Hours *hours) {
  if (hours->repeating.count == 0)
    return UNLIMITED;
  int64_t longest = -1;
  int64_t gap_start = LAST(hours->repeating).to - hours->period;
  for (const Window *window = hours->repeating.items; window < END_OF(hours->repeating); window++) {
    longest = max64(longest, window->from - gap_start);
    gap_start = window->to;
  }
  return longest;
}

int64_t longest_window(const Hours *hours) {
  bool repeats = hours->repeating.count > 0;
  if (repeats && (hours->once.count > 0 || LAST(hours->repeating).total > hours->period))
    return UNLIMITED;
  const Windows *windows = repeats ? &hours->repeating : &hours->once;
  int64_t longest = -1;
  for (int i = 0; i < windows->count; i++)
    longest = max64(longest, windows->items[i].to - windows->items[i].from);
  return longest;
}

int64_t common_period(int64_t a, int64_t b) {
  if (a == 0 || b == 0)
    return max64(a, b);
  return (int64_t)min_wide((Wide)a / common_divisor(a, b) * b, NEVER);
}
