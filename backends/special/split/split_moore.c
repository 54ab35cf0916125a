// Fewest late orders when orders may be split: Moore and Hodgson's rule, counting in lots.
#include "backends/engine/method.h"
#include "backends/special/split/pour.h"
#include "base/heap.h"
#include "base/sort.h"

static void put_dropped_last(Arena *arena, int *sequence, int count, const bool *is_dropped) {
  IntArray dropped = {0};
  int kept = 0;
  for (int i = 0; i < count; i++) {
    if (is_dropped[sequence[i]])
      PUSH(arena, dropped, sequence[i]);
    else
      sequence[kept++] = sequence[i];
  }
  for (int i = 0; i < dropped.count; i++)
    sequence[kept + i] = dropped.items[i];
}

static void drop_largest_when_late(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  int count = problem->order_count;
  int64_t *key = NEW(&scratch, int64_t, count);
  for (int order = 0; order < count; order++)
    key[order] = problem->orders[order].due;
  int *sequence = sorted_by_key(&scratch, count, key, ASCENDING);
  bool *is_dropped = NEW(&scratch, bool, count);
  const int64_t *quantity = split_quantities(problem);
  // The orders kept on time so far, the largest on top.
  Heap kept = {.items = NEW(&scratch, HeapEntry, count), .capacity = count};
  Wide total = 0;
  for (int i = 0; i < count; i++) {
    int order = sequence[i];
    int coming = sequence[min_int(i + PREFETCH_DISTANCE, count - 1)];
    __builtin_prefetch(&quantity[coming]);
    __builtin_prefetch(&key[coming]);
    total += quantity[order];
    int64_t end = poured_by(problem, total);
    if (end <= key[order]) {
      heap_push(&kept, &scratch, -quantity[order], order);
      TRACE(run, "keep %s: it ends at %s, on time", problem->orders[order].name,
            time_text(problem, end).text);
      continue;
    }
    HeapEntry largest = {-quantity[order], order};
    if (kept.count > 0 && kept.items[0].key <= largest.key)
      largest = heap_replace(&kept, largest);
    total += largest.key;
    is_dropped[largest.value] = true;
    TRACE(run, "%s would end at %s, after its due date %s: drop the largest so far, %s (%s)",
          problem->orders[order].name, time_text(problem, end).text,
          time_text(problem, key[order]).text, problem->orders[largest.value].name,
          amount_text(problem, -largest.key).text);
  }
  put_dropped_last(&scratch, sequence, count, is_dropped);
  offer_poured(run, sequence);
  arena_free(&scratch);
}

const Method SPLIT_MOORE = {
    .name = "split-moore",
    .summary = "goes by due date, and drops the largest order whenever one is late",
    .source = "Zhou",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = PLAIN_SPLIT,
              .goals = GOALS(GOAL_LATE_ORDERS),
              .needs = HAS_SPLIT,
              .lacking = NOT_SPLIT},
    .solve = drop_largest_when_late,
};
