#include "check/reading.h"

int first_window_reaching(const Windows *windows, int64_t time) {
  int first = 0;
  for (int stride = windows->count; stride > 0; stride /= 2)
    while (first + stride <= windows->count && windows->items[first + stride - 1].to < time)
      first += stride;
  return first;
}

// Counts the repeats of each window that begin before `time`, less what the last one has left.
static Wide repeating_time_before(const Hours *hours, int64_t time) {
  Wide total = 0;
  for (const Window *window = hours->repeating.items; window < END_OF(hours->repeating); window++) {
    int64_t length = min64(window->to - window->from, hours->period);
    int64_t repeats = floor_div(time - window->from, hours->period);
    total += (Wide)repeats * length + min64(length, time - window->from - repeats * hours->period);
  }
  return total;
}

static int64_t repeating_time_within(const Hours *hours, int64_t from, int64_t to) {
  return (int64_t)(repeating_time_before(hours, to) - repeating_time_before(hours, from));
}

int64_t time_within(const Hours *hours, int64_t from, int64_t to) {
  int64_t total = repeating_time_within(hours, from, to);
  const Windows *once = &hours->once;
  for (int i = first_window_reaching(once, from); i < once->count && once->items[i].from < to;
       i++) {
    int64_t first = max64(from, once->items[i].from);
    int64_t last = min64(to, once->items[i].to);
    total += last - first - repeating_time_within(hours, first, last);
  }
  return total;
}

// The latest end of a window that holds this moment, its ends included; before the moment if none
// does.
static int64_t furthest_reach(const Hours *hours, int64_t time) {
  int64_t reach = time - 1;
  const Windows *once = &hours->once;
  for (int i = first_window_reaching(once, time); i < once->count && once->items[i].from <= time;
       i++)
    reach = max64(reach, once->items[i].to);
  for (const Window *window = hours->repeating.items; window < END_OF(hours->repeating); window++) {
    if (window->to - window->from > hours->period)
      return INT64_MAX;
    int64_t shift = floor_div(time - window->from, hours->period) * hours->period;
    reach = max64(reach, window->to + shift);
  }
  return reach;
}

bool lies_within(const Hours *hours, int64_t from, int64_t to) {
  int64_t reach = furthest_reach(hours, from);
  while (reach > from && reach < to) {
    int64_t further = furthest_reach(hours, reach - 1);
    if (further == reach)
      return false;
    reach = further;
  }
  return reach >= to;
}

int64_t working_time(const Machine *machine, int64_t from, int64_t to) {
  if (!machine->is_pausable || to <= from)
    return to - from;
  return to - from - time_within(&machine->closed, from, to);
}

static int family_of(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  const int *value = problem->machines[batch->machine].changeover.category.value;
  if (batch->load)
    return batch->load->family;
  if (!value || batch->item_count == 0)
    return -1;
  return value[item_row(problem, batch, *batch_items(schedule, batch))];
}

UnitState unit_before(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  const Batch *before = batch_before(schedule, batch);
  if (!batch->load && (!before || before->load))
    return unit_now(problem, batch->machine, batch->unit);
  if (before)
    return (UnitState){before->end, family_of(problem, schedule, before)};
  // What the model says of time 0 says nothing of a load before that.
  if (batch->start < 0)
    return (UnitState){batch->start, -1};
  return unit_at_start(&problem->machines[batch->machine]);
}

Transition changeover_before(const Problem *problem, const Schedule *schedule, const Batch *batch) {
  const Changeover *changeover = &problem->machines[batch->machine].changeover;
  if (changeover->gaps.count == 0)
    return (Transition){0};
  int from = unit_before(problem, schedule, batch).family;
  int to = family_of(problem, schedule, batch);
  const Transition *pairs = changeover->gaps.items;
  int first = 0;
  for (int stride = changeover->gaps.count; stride > 0; stride /= 2)
    while (first + stride <= changeover->gaps.count && pairs[first + stride - 1].from < from)
      first += stride;
  for (int i = first; i < changeover->gaps.count && pairs[i].from == from; i++)
    if (pairs[i].to == to)
      return pairs[i];
  return (Transition){0};
}

const Batch *batch_before(const Schedule *schedule, const Batch *batch) {
  if (batch == schedule->batches.items)
    return NULL;
  const Batch *before = batch - 1;
  return before->machine == batch->machine && before->unit == batch->unit ? before : NULL;
}

int64_t completion_after(const Problem *problem, const Batch *batch, Item item) {
  int64_t lag = 0;
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++) {
    if (wait->to || !wait->from[batch->machine])
      continue;
    int64_t time = wait_time(wait, item_row(problem, batch, item));
    if (time != NEVER)
      lag = max64(lag, time);
  }
  const Machine *machine = &problem->machines[batch->machine];
  int64_t end = batch->end;
  if (machine->drop_time)
    end = batch->start + machine->setup + machine->drop_time[item_row(problem, batch, item)];
  if (problem->completion_floors)
    return max64(end + lag, problem->completion_floors[item.order]);
  return end + lag;
}

const bool *orders_left_out(Arena *arena, const Problem *problem, const Schedule *schedule) {
  if (!problem->fees || problem->order_count == 0)
    return NULL;
  int entries = entry_of_order(problem, problem->order_count - 1) + 1;
  bool *has_batch = NEW(arena, bool, entries);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    for (int i = 0; i < batch->item_count; i++)
      has_batch[entry_of_order(problem, batch_items(schedule, batch)[i].order)] = true;
  bool *is_left_out = NEW(arena, bool, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    is_left_out[order] = is_optional(problem, order) && !has_batch[entry_of_order(problem, order)];
  return is_left_out;
}
