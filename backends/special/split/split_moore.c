// Fewest late orders when orders may be split: Moore and Hodgson's rule, counting in lots.
#include "backends/engine/method.h"
#include "backends/special/split/pour.h"
#include "base/sort.h"

typedef struct {
  int64_t quantity;
  int order;
} Kept;

// The orders kept on time so far, the largest on top.
typedef struct {
  Kept *items;
  int count;
} Heap;

static void heap_push(Heap *heap, Kept kept) {
  int at = heap->count++;
  for (; at > 0 && heap->items[(at - 1) / 2].quantity < kept.quantity; at = (at - 1) / 2)
    heap->items[at] = heap->items[(at - 1) / 2];
  heap->items[at] = kept;
}

// Adds the order, then takes out the largest.
static Kept heap_exchange(Heap *heap, Kept kept) {
  if (heap->count == 0 || heap->items[0].quantity < kept.quantity)
    return kept;
  Kept top = heap->items[0];
  int at = 0;
  for (int child = 1; child < heap->count; at = child, child = 2 * child + 1) {
    child +=
        child + 1 < heap->count && heap->items[child + 1].quantity > heap->items[child].quantity;
    if (heap->items[child].quantity <= kept.quantity)
      break;
    heap->items[at] = heap->items[child];
  }
  heap->items[at] = kept;
  return top;
}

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
  Heap heap = {NEW(&scratch, Kept, count), 0};
  Wide total = 0;
  for (int i = 0; i < count; i++) {
    int order = sequence[i];
    int coming = sequence[min_int(i + PREFETCH_DISTANCE, count - 1)];
    __builtin_prefetch(&quantity[coming]);
    __builtin_prefetch(&key[coming]);
    Kept kept = {quantity[order], order};
    total += kept.quantity;
    int64_t end = poured_by(problem, total);
    if (end <= key[order]) {
      heap_push(&heap, kept);
      TRACE(run, "keep %s: it ends at %s, on time", problem->orders[order].name,
            time_text(problem, end).text);
      continue;
    }
    Kept largest = heap_exchange(&heap, kept);
    total -= largest.quantity;
    is_dropped[largest.order] = true;
    TRACE(run, "%s would end at %s, after its due date %s: drop the largest so far, %s (%s)",
          problem->orders[order].name, time_text(problem, end).text,
          time_text(problem, key[order]).text, problem->orders[largest.order].name,
          amount_text(problem, largest.quantity).text);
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
    .scope = {PLAIN_SPLIT, GOALS(GOAL_LATE_ORDERS), HAS_SPLIT, NOT_SPLIT, NULL},
    .solve = drop_largest_when_late,
};
