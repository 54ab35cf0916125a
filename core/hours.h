// Sets of times, such as closed hours, shifts or the hours of a price: single and repeating
// windows.
#ifndef CORE_HOURS_H
#define CORE_HOURS_H

#include "base/number.h"
#include "base/source.h"

// Later than any real time, and safe to add a few of.
#define NEVER (INT64_C(1) << 61)
#define UNLIMITED NEVER

typedef struct {
  int64_t from;
  int64_t to;
  int64_t total; // of this window's length and the earlier ones', in the lists of an Hours
} Window;

typedef ARRAY(Window) Windows;

// Each list is sorted and free of overlaps, also from one period into the next. A sole repeating
// window that is longer than the period covers all time.
typedef struct {
  Windows once;
  Windows repeating; // each starts in [0, period) and recurs in every period, earlier ones too
  int64_t period;
  Span place; // of the first line that gives them; it has no source if none does
} Hours;

static inline bool hours_are_given(const Hours *hours) {
  return hours->place.source != NULL;
}

static inline bool has_windows(const Hours *hours) {
  return hours->once.count + hours->repeating.count > 0;
}

// From this time on, the hours only repeat.
static inline int64_t hours_settled_at(const Hours *hours) {
  return hours->once.count > 0 ? max64(0, LAST(hours->once).to) : 0;
}

// Sorts the windows and joins those that overlap. Windows that only touch stay apart.
void merge_windows(Windows *windows);

// Of the windows that end after `time`, the one that starts first; {NEVER, NEVER} if there is none.
Window window_after(const Hours *hours, int64_t time);

// The first time after this one at which a window starts or ends; NEVER if there is none.
static inline int64_t next_edge(const Hours *hours, int64_t time) {
  Window window = window_after(hours, time);
  return window.from > time ? window.from : window.to;
}

// The windows that meet [0, until], merged and in order; at most about `limit` of them.
Windows windows_until(Arena *arena, const Hours *hours, int64_t until, int limit);

// How much of [from, to) the windows cover.
int64_t time_covered(const Hours *hours, int64_t from, int64_t to);

// The larger of what each list covers by itself, which takes only a few steps to find.
int64_t time_surely_covered(const Hours *hours, int64_t from, int64_t to);

// The first start from `time` on of a stretch that meets no window. It must fit between the
// repeating ones.
int64_t first_start_outside(const Hours *hours, int64_t time, int64_t length);

// The first start from `time` on of a stretch that lies within one window; NEVER if there is none.
int64_t first_start_within(const Hours *hours, int64_t time, int64_t length);

// When work that starts at `start`, and stops during the windows, is done.
int64_t end_of_paused_work(const Hours *pauses, int64_t start, int64_t work);

// The longest stretch between the repeating windows; UNLIMITED if there are none.
int64_t longest_gap(const Hours *hours);

// No stretch within one window is longer than this.
int64_t longest_window(const Hours *hours);

// The least common multiple, in which 0 stands for no period; NEVER if it is too large.
int64_t common_period(int64_t a, int64_t b);

#endif
