#include "core/schedule.h"

#include "base/sort.h"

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

void schedule_add(Schedule *schedule, int order, int step, int64_t amount) {
  PUSH(&schedule->arena, schedule->items, (Item){order, step, amount});
  LAST(schedule->batches).item_count++;
}

void schedule_free(Schedule *schedule) {
  arena_free(&schedule->arena);
  *schedule = (Schedule){0};
}

static void copy_into(Arena *arena, const Schedule *schedule, Schedule *copy) {
  copy->batches.items = CLONE(arena, Batch, schedule->batches.items, schedule->batches.count);
  copy->batches.count = copy->batches.capacity = schedule->batches.count;
  copy->items.items = CLONE(arena, Item, schedule->items.items, schedule->items.count);
  copy->items.count = copy->items.capacity = schedule->items.count;
}

Schedule schedule_copy(const Schedule *schedule) {
  Schedule copy = {0};
  copy_into(&copy.arena, schedule, &copy);
  return copy;
}

Schedule schedule_move_to(Arena *arena, Schedule *schedule) {
  Schedule moved = {0};
  copy_into(arena, schedule, &moved);
  schedule_free(schedule);
  return moved;
}

static int compare_items(const void *left, const void *right) {
  const Item *a = left;
  const Item *b = right;
  return a->order != b->order ? a->order - b->order : a->step - b->step;
}

// Most batches hold a few orders, for which calling qsort takes longer than sorting.
static void sort_items(Item *items, int count) {
  enum { FEW_ITEMS = 16 };
  if (count > FEW_ITEMS) {
    qsort(items, (size_t)count, sizeof *items, compare_items);
    return;
  }
  for (int i = 1; i < count; i++)
    for (int at = i; at > 0 && compare_items(&items[at], &items[at - 1]) < 0; at--)
      SWAP(Item, items[at], items[at - 1]);
}

static void tidy_items(Item *items, int *count) {
  sort_items(items, *count);
  Item *last = items;
  for (int i = 1; i < *count; i++) {
    if (compare_items(&items[i], last) == 0)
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

Wide batch_load(const Problem *problem, const Schedule *schedule, const Batch *batch,
                const Capacity *capacity) {
  const Item *items = batch_items(schedule, batch);
  Wide load = 0;
  for (int i = 0; i < batch->item_count; i++) {
    int64_t size = problem->split ? 1 : order_size(capacity, item_row(problem, batch, items[i]));
    load += (Wide)items[i].amount * size;
  }
  return load;
}

int score_compare(const Problem *problem, const Score *a, const Score *b) {
  for (int i = 0; i < problem->objective_count; i++)
    if (a->values[i] != b->values[i])
      return a->values[i] < b->values[i] ? -1 : 1;
  return 0;
}

int *batch_numbers(Arena *arena, const Schedule *schedule) {
  const Batch *batches = schedule->batches.items;
  int *numbers = NEW(arena, int, schedule->batches.count);
  for (int b = 0; b < schedule->batches.count; b++)
    numbers[b] = b > 0 && lane_of(&batches[b - 1]) == lane_of(&batches[b]) ? numbers[b - 1] + 1 : 1;
  return numbers;
}

int *batches_in_time(Arena *arena, const Schedule *schedule) {
  int count = schedule->batches.count;
  int64_t *starts = NEW(arena, int64_t, count);
  int64_t *ends = NEW(arena, int64_t, count);
  for (int b = 0; b < count; b++) {
    starts[b] = schedule->batches.items[b].start;
    ends[b] = schedule->batches.items[b].end;
  }
  int *sequence = sorted_by_key(arena, count, ends, ASCENDING);
  sort_by_key(sequence, count, starts, ASCENDING);
  return sequence;
}

Batch *schedule_open_like(Schedule *schedule, const Batch *like) {
  Batch *batch = schedule_open(schedule, like->machine, like->unit);
  batch->start = like->start;
  batch->end = like->end;
  return batch;
}

void schedule_add_batch(Schedule *schedule, const Schedule *from, const Batch *batch) {
  schedule_open_like(schedule, batch);
  const Item *items = batch_items(from, batch);
  for (const Item *item = items; item < items + batch->item_count; item++)
    schedule_add(schedule, item->order, item->step, item->amount);
}
