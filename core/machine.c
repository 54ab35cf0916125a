#include "core/machine.h"

// A table of pairs for this many values takes a megabyte.
enum { MOST_INDEXED_VALUES = 512 };

bool machine_accepts(const Machine *machine, int row) {
  for (int i = 0; i < machine->acceptances.count; i++) {
    const Acceptance *acceptance = &machine->acceptances.items[i];
    int value = acceptance->category.value[row];
    if (value < 0 || !acceptance->allowed[value])
      return false;
  }
  return true;
}

void index_changeover(Changeover *changeover, Arena *arena) {
  // Slot 0 stands for every value that no pair names.
  int *slot = NEW(arena, int, changeover->category.label_count + 1);
  int count = 1;
  for (const Transition *pair = changeover->gaps.items; pair < END_OF(changeover->gaps); pair++) {
    if (slot[pair->from + 1] == 0)
      slot[pair->from + 1] = count++;
    if (slot[pair->to + 1] == 0)
      slot[pair->to + 1] = count++;
  }
  if (count > MOST_INDEXED_VALUES)
    return;
  int *pairs = NEW(arena, int, count *count);
  for (int i = 0; i < count * count; i++)
    pairs[i] = -1;
  for (int i = 0; i < changeover->gaps.count; i++) {
    Transition pair = changeover->gaps.items[i];
    pairs[slot[pair.from + 1] * count + slot[pair.to + 1]] = i;
  }
  changeover->slot = slot;
  changeover->pairs = pairs;
  changeover->slot_count = count;
}

const Transition *search_transition(const Changeover *changeover, int from, int to) {
  int low = 0;
  int high = changeover->gaps.count;
  while (low < high) {
    int middle = (low + high) / 2;
    const Transition *pair = &changeover->gaps.items[middle];
    if (pair->from == from && pair->to == to)
      return pair;
    if (pair->from < from || (pair->from == from && pair->to < to))
      low = middle + 1;
    else
      high = middle;
  }
  return NULL;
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

const char *duration_in_words(Arena *arena, const Problem *problem, const Machine *machine) {
  if (machine->duration == DURATION_FIXED)
    return arena_printf(arena, "runs each batch for %s",
                        time_text(problem, machine->fixed_time).text);
  Digits fixed = time_text(problem, machine->fixed_time);
  const char *words = machine->fixed_time > 0 ? fixed.text : "";
  if (machine->time_column)
    words =
        arena_printf(arena, "%s%sthe %s of its orders' %s", words, *words ? " plus " : "",
                     machine->duration == DURATION_MAX ? "longest" : "sum", machine->time_column);
  if (machine->summed_column)
    words = arena_printf(arena, "%s%sthe sum of its orders' %s", words, *words ? " plus " : "",
                         machine->summed_column);
  return arena_printf(arena, "runs each batch for %s", words);
}

// The first start from `time` on that the open and closed hours allow, for a stretch that begins
// `lead` before it.
static int64_t start_when_open(const Machine *machine, int64_t time, int64_t lead, int64_t length) {
  if (machine->is_pausable)
    return first_start_outside(&machine->closed, time, 1);
  int64_t begin = time - lead;
  if (has_windows(&machine->closed))
    begin = first_start_outside(&machine->closed, begin, lead + length);
  if (hours_are_given(&machine->open))
    begin = first_start_within(&machine->open, begin, lead + length);
  return min64(begin + lead, NEVER);
}

int64_t start_within_hours(const Machine *machine, int64_t free_at, int64_t gap, int64_t ready,
                           int64_t length) {
  int64_t lead = machine->changeover.is_attended ? gap : 0;
  // A time this late has been reckoned back from NEVER, around which no window can be sought.
  if (lead + length > machine->longest_batch || max64(free_at, ready) > NEVER / 2)
    return NEVER;
  int64_t set_up = lead > 0 ? batch_end(machine, free_at, gap) : free_at + gap;
  int64_t time = max64(ready, set_up);
  bool has_loading = hours_are_given(&machine->loading);
  int kinds = has_windows(&machine->closed) + hours_are_given(&machine->open) + has_loading;
  // Once the hours only repeat, a start that one whole period lacks never comes.
  int64_t last_try = max64(time, machine->settled_at + lead) + machine->period;
  while (time <= last_try && time < NEVER) {
    int64_t start = start_when_open(machine, time, lead, length);
    if (has_loading && start < NEVER)
      start = first_start_within(&machine->loading, start, 0);
    if (start == time || kinds == 1)
      return start;
    time = start;
  }
  return NEVER;
}

int64_t last_start_in_stretch(const Machine *machine, int64_t start, int64_t length) {
  int64_t last = NEVER;
  if (has_windows(&machine->closed))
    last = window_after(&machine->closed, start).from - (machine->is_pausable ? 1 : length);
  if (hours_are_given(&machine->open))
    last = min64(last, window_after(&machine->open, start + length - 1).to - length);
  if (hours_are_given(&machine->loading))
    last = min64(last, window_after(&machine->loading, start - 1).to);
  return last >= NEVER / 2 ? NEVER : max64(start, last);
}

int64_t start_to_end_at(const Machine *machine, int64_t end, int64_t length) {
  int64_t high = end - length;
  if (!machine->is_pausable || length == 0 || high <= 0)
    return high;
  int64_t low = 0;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (batch_end(machine, middle, length) >= end)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

Wide price_cost(const Machine *machine, int64_t start, int64_t end) {
  Wide cost = 0;
  while (start < end) {
    Window pause = {.from = end, .to = end};
    if (machine->is_pausable)
      pause = window_after(&machine->closed, start);
    int64_t stop = max64(start, min64(pause.from, end));
    cost += tariff_cost(&machine->tariff, start, stop);
    start = pause.to;
  }
  return cost;
}

Windows idle_windows(Arena *arena, const Machine *machine, int64_t until, int limit) {
  Windows idle = {0};
  Windows closed = windows_until(arena, &machine->closed, until, limit);
  for (const Window *window = closed.items; window < END_OF(closed); window++)
    if (window->to > 0 && window->from < until)
      PUSH(arena, idle, *window);
  if (!hours_are_given(&machine->open))
    return idle;
  Windows open = windows_until(arena, &machine->open, until, limit);
  // Starting before 0 keeps even a batch of no length from running before the first window.
  int64_t shut_at = -1;
  for (const Window *window = open.items; window < END_OF(open); window++) {
    if (window->from > 0)
      PUSH(arena, idle, (Window){.from = shut_at, .to = window->from});
    shut_at = window->to;
  }
  if (shut_at < until && open.count <= limit)
    PUSH(arena, idle, (Window){.from = shut_at, .to = until + 1});
  merge_windows(&idle);
  return idle;
}
