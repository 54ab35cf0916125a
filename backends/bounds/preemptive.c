#include "backends/bounds/preemptive.h"

#include "base/heap.h"
#include "base/sort.h"

// The machine always works on the released task with the longest tail. The clock counts work, so
// that it stays whole.
Wide preemptive_makespan(const PreemptiveTask *tasks, int count, int64_t speed) {
  Arena scratch = {0};
  int64_t *heads = NEW(&scratch, int64_t, count);
  Wide *left = NEW(&scratch, Wide, count);
  for (int i = 0; i < count; i++) {
    heads[i] = tasks[i].head;
    left[i] = tasks[i].work;
  }
  const int *arrivals = sorted_by_key(&scratch, count, heads, ASCENDING);
  Heap released = {0};
  Wide makespan = -WIDE_INFINITY;
  for (int next = 0; next < count;) {
    int arrival = arrivals[next++];
    heap_push(&released, &scratch, -tasks[arrival].tail, arrival);
    Wide now = (Wide)heads[arrival] * speed;
    Wide until = next < count ? (Wide)heads[arrivals[next]] * speed : WIDE_INFINITY;
    while (released.count > 0 && now < until) {
      int task = released.items[0].value;
      Wide done = min_wide(left[task], until - now);
      now += done;
      left[task] -= done;
      if (left[task] > 0)
        break;
      heap_pop(&released);
      makespan = max_wide(makespan, ceil_div_wide(now, speed) + tasks[task].tail);
    }
  }
  arena_free(&scratch);
  return makespan;
}
