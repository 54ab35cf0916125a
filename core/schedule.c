#include "core/schedule.h"

#include "base/sort.h"
#include "core/machine.h"

#include <stdlib.h>

Batch *schedule_open(Schedule *schedule, int machine, int unit) {
  Batch batch = {.machine = machine,
                 .unit = unit,
                 .start = UNTIMED,
                 .end = UNTIMED,
                 .first_item = schedule->items.count};
  PUSH(&schedule->arena, schedule->batches, batch);
  return &LAST(schedule->batches);
}

void schedule_add(Schedule *schedule, int order, int64_t amount) {
  PUSH(&schedule->arena, schedule->items, (Item){order, amount});
  LAST(schedule->batches).item_count++;
}

void schedule_free(Schedule *schedule) {
  arena_free(&schedule->arena);
  *schedule = (Schedule){0};
}

Schedule schedule_copy(const Schedule *schedule) {
  Schedule copy = {0};
  copy.batches.items = CLONE(&copy.arena, Batch, schedule->batches.items, schedule->batches.count);
  copy.batches.count = copy.batches.capacity = schedule->batches.count;
  copy.items.items = CLONE(&copy.arena, Item, schedule->items.items, schedule->items.count);
  copy.items.count = copy.items.capacity = schedule->items.count;
  return copy;
}

static int compare_items(const void *left, const void *right) {
  return ((const Item *)left)->order - ((const Item *)right)->order;
}

// Most batches hold a few orders, for which calling qsort takes longer than sorting.
static void sort_items(Item *items, int count) {
  enum { FEW_ITEMS = 16 };
  if (count > FEW_ITEMS) {
    qsort(items, (size_t)count, sizeof *items, compare_items);
    return;
  }
  for (int i = 1; i < count; i++)
    for (int at = i; at > 0 && items[at].order < items[at - 1].order; at--)
      SWAP(Item, items[at], items[at - 1]);
}

static void tidy_items(Item *items, int *count) {
  sort_items(items, *count);
  Item *last = items;
  for (int i = 1; i < *count; i++) {
    if (items[i].order == last->order)
      last->amount = min64(UNLIMITED, last->amount + items[i].amount);
    else
      *++last = items[i];
  }
  *count = (int)(last - items) + 1;
}

static void sort_batches(Schedule *schedule, int64_t (*key_of)(const Batch *batch)) {
  Arena scratch = {0};
  int count = schedule->batches.count;
  const Batch *batches = CLONE(&scratch, Batch, schedule->batches.items, count);
  int64_t *key = NEW(&scratch, int64_t, count);
  for (int b = 0; b < count; b++)
    key[b] = key_of(&batches[b]);
  const int *sequence = sorted_by_key(&scratch, count, key, ASCENDING);
  for (int b = 0; b < count; b++)
    schedule->batches.items[b] = batches[sequence[b]];
  arena_free(&scratch);
}

static int64_t lane_of(const Batch *batch) {
  return (int64_t)batch->machine * MAX_UNITS + batch->unit;
}

static int64_t emptiness_of(const Batch *batch) {
  return -batch->item_count;
}

void schedule_tidy(Schedule *schedule) {
  bool sorted = true;
  for (int b = 0; b < schedule->batches.count; b++) {
    Batch *batch = &schedule->batches.items[b];
    sorted &= b == 0 || lane_of(batch - 1) <= lane_of(batch);
    if (batch->item_count > 1)
      tidy_items(schedule->items.items + batch->first_item, &batch->item_count);
  }
  if (!sorted)
    sort_batches(schedule, lane_of);
}

void schedule_fullest_first(Schedule *schedule) {
  sort_batches(schedule, emptiness_of);
}

// The copies that have left a stage, queued by order, earliest first.
typedef struct {
  int *head; // by order: an index of the items, or -1
  int *next;
  int64_t *left;
  int64_t *time;
} Arrivals;

static Arrivals queue_arrivals(Arena *arena, const Schedule *schedule, const Problem *problem,
                               int stage) {
  int count = schedule->items.count;
  Arrivals arrivals = {NEW(arena, int, problem->order_count), NEW(arena, int, count),
                       NEW(arena, int64_t, count), NEW(arena, int64_t, count)};
  IntArray leaving = {0};
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    if (problem->machines[batch->machine].stage != stage)
      continue;
    for (int i = batch->first_item; i < batch->first_item + batch->item_count; i++) {
      arrivals.left[i] = schedule->items.items[i].amount;
      arrivals.time[i] = batch->end;
      PUSH(arena, leaving, i);
    }
  }
  sort_by_key(leaving.items, leaving.count, arrivals.time, DESCENDING);
  for (int order = 0; order < problem->order_count; order++)
    arrivals.head[order] = -1;
  for (int i = 0; i < leaving.count; i++) {
    int *head = &arrivals.head[schedule->items.items[leaving.items[i]].order];
    arrivals.next[leaving.items[i]] = *head;
    *head = leaving.items[i];
  }
  return arrivals;
}

// Takes the item's copies from the queue and returns when the last of them arrives.
static int64_t take_arrivals(Arrivals *arrivals, Item item) {
  int64_t time = 0;
  for (int *head = &arrivals->head[item.order]; item.amount > 0 && *head >= 0;) {
    int64_t taken = min64(item.amount, arrivals->left[*head]);
    time = arrivals->time[*head];
    item.amount -= taken;
    arrivals->left[*head] -= taken;
    if (arrivals->left[*head] == 0)
      *head = arrivals->next[*head];
  }
  return time;
}

static void start_batch(const Problem *problem, const Schedule *schedule, Batch *batch,
                        UnitState *unit, Arrivals *arrivals) {
  const Machine *machine = &problem->machines[batch->machine];
  const Item *items = batch_items(schedule, batch);
  int64_t ready = 0;
  int64_t run = 0;
  for (int i = 0; i < batch->item_count; i++) {
    const Order *order = &problem->orders[items[i].order];
    prefetch_times(problem, machine, coming_order(schedule, &items[i]));
    ready = max64(ready, arrivals ? take_arrivals(arrivals, items[i]) : order->release);
    // A schedule from outside may hold any amount.
    int64_t copies =
        items[i].amount > 1
            ? min64(items[i].amount, NEVER / max64(order_time(machine, items[i].order), 1))
            : 1;
    run = min64(run_with(machine, run, items[i].order, copies), NEVER);
  }
  int family = batch->item_count > 0 ? order_family(machine, items[0].order) : -1;
  int64_t length = min64(machine->setup + run, NEVER);
  if (batch->start == UNTIMED)
    batch->start = batch->end == UNTIMED ? unit_run(unit, machine, ready, length, family)
                                         : batch->end - length;
  if (batch->end == UNTIMED)
    batch->end = min64(batch->start + length, NEVER);
  *unit = (UnitState){batch->end, family};
}

void schedule_start_early(Schedule *schedule, const Problem *problem) {
  for (int s = 0; s < problem->stage_count; s++) {
    Arena scratch = {0};
    Arrivals arrivals = s > 0 ? queue_arrivals(&scratch, schedule, problem, s - 1) : (Arrivals){0};
    Stage stage = problem->stages[s];
    UnitState **units = NEW(&scratch, UnitState *, stage.count);
    for (int m = 0; m < stage.count; m++)
      units[m] = units_at_start(&scratch, &problem->machines[stage.first + m]);
    for (int b = 0; b < schedule->batches.count; b++) {
      Batch *batch = &schedule->batches.items[b];
      if (problem->machines[batch->machine].stage == s)
        start_batch(problem, schedule, batch, &units[batch->machine - stage.first][batch->unit],
                    s > 0 ? &arrivals : NULL);
    }
    arena_free(&scratch);
  }
}

Wide batch_load(const Problem *problem, const Schedule *schedule, const Batch *batch,
                const Capacity *capacity) {
  const Item *items = batch_items(schedule, batch);
  Wide load = 0;
  for (int i = 0; i < batch->item_count; i++)
    load += (Wide)items[i].amount * (problem->split ? 1 : order_size(capacity, items[i].order));
  return load;
}

int score_compare(const Problem *problem, const Score *a, const Score *b) {
  for (int i = 0; i < problem->objective_count; i++)
    if (a->values[i] != b->values[i])
      return a->values[i] < b->values[i] ? -1 : 1;
  return 0;
}
