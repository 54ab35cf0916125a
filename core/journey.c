#include "core/journey.h"

#include "base/heap.h"
#include "base/sort.h"

static bool is_among(const bool *machines, int machine) {
  return machines ? machine >= 0 && machines[machine] : machine < 0;
}

WaitLimits wait_limits(const Problem *problem, int from, int to, int row) {
  WaitLimits limits = {.least = 0, .most = NEVER};
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++) {
    if (wait->spans_steps || !is_among(wait->from, from) || !is_among(wait->to, to))
      continue;
    int64_t time = wait_time(wait, row);
    if (wait->is_longest)
      limits.most = min64(limits.most, time);
    else if (time != NEVER)
      limits.least = max64(limits.least, time);
  }
  return limits;
}

int64_t overwait_at(const Problem *problem, int order, int step, int machine, int64_t start) {
  int64_t excess = 0;
  for (const Wait *wait = problem->begun_waits.items; wait < END_OF(problem->begun_waits); wait++)
    if (wait->to[machine] && is_overwait_step(problem, wait, order, step))
      excess = max64(excess, start - wait->times[row_on(problem, order, step, machine)]);
  return excess;
}

bool must_be_on(const Step *step, const bool *machines) {
  for (int i = 0; i < step->choice_count; i++)
    if (!machines[step->choices[i].machine])
      return false;
  return true;
}

bool may_be_on(const Step *step, const bool *machines) {
  for (int i = 0; i < step->choice_count; i++)
    if (machines[step->choices[i].machine])
      return true;
  return false;
}

bool must_stay_apart(const Problem *problem, int order, int other) {
  Lists sets = problem->apart_sets;
  if (problem->portions && problem->portions[order].entry == problem->portions[other].entry)
    return false;
  for (int i = 0; i < list_length(sets, order); i++)
    for (int k = 0; k < list_length(sets, other); k++)
      if (list_item(sets, order, i) == list_item(sets, other, k))
        return order != other;
  return false;
}

int *sequence_by_precedence(Arena *arena, const Problem *problem, const int *preferred) {
  int count = problem->order_count;
  int *sequence = CLONE(arena, int, preferred, count);
  if (problem->precedences.count == 0)
    return sequence;
  Arena scratch = {0};
  int *place = NEW(&scratch, int, count);
  int *missing = NEW(&scratch, int, count);
  Heap unblocked = {0};
  for (int i = 0; i < count; i++) {
    place[preferred[i]] = i;
    missing[preferred[i]] = list_length(problem->predecessors, preferred[i]);
    if (missing[preferred[i]] == 0)
      heap_push(&unblocked, &scratch, i, preferred[i]);
  }
  for (int placed = 0; unblocked.count > 0; placed++) {
    int order = heap_pop(&unblocked).value;
    sequence[placed] = order;
    for (int i = 0; i < list_length(problem->successors, order); i++) {
      int next = list_item(problem->successors, order, i);
      if (--missing[next] == 0)
        heap_push(&unblocked, &scratch, place[next], next);
    }
  }
  arena_free(&scratch);
  return sequence;
}

int *rings_of_companions(Arena *arena, const Problem *problem) {
  int *next = identity(arena, problem->order_count);
  for (const OrderSet *set = problem->together.items; set < END_OF(problem->together); set++)
    for (int i = 0; i < set->orders.count; i++)
      next[set->orders.items[i]] = set->orders.items[(i + 1) % set->orders.count];
  return next;
}

int *number_pools(Arena *arena, const Problem *problem) {
  int *first = NEW(arena, int, problem->resources.count + 1);
  for (int r = 0; r < problem->resources.count; r++)
    first[r + 1] = first[r] + max_int(1, problem->resources.items[r].per.label_count);
  return first;
}

int pool_count(const Problem *problem) {
  int count = 0;
  for (int r = 0; r < problem->resources.count; r++)
    count += max_int(1, problem->resources.items[r].per.label_count);
  return count;
}
