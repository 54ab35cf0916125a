#include "check/changes.h"

#include "base/sort.h"

typedef struct {
  const Batch *batch;
  Item item; // with the amount that is not yet matched
} Placement;

typedef struct {
  Placement *items; // by operation, then by start
  int *first;       // by operation, and one more
} Placements;

static Placements placements_of(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Placements all = {NEW(arena, Placement, schedule->items.count),
                    NEW(arena, int, problem->operation_count + 1)};
  const int *in_time = batches_in_time(arena, schedule);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    for (int i = 0; !batch->load && i < batch->item_count; i++)
      all.first[operation_of(problem, batch_items(schedule, batch)[i].order,
                             batch_items(schedule, batch)[i].step)]++;
  for (int operation = 0; operation < problem->operation_count; operation++)
    all.first[operation + 1] += all.first[operation];
  for (int b = schedule->batches.count - 1; b >= 0; b--) {
    const Batch *batch = &schedule->batches.items[in_time[b]];
    if (batch->load)
      continue;
    for (const Item *item = batch_items(schedule, batch);
         item < batch_items(schedule, batch) + batch->item_count; item++)
      all.items[--all.first[operation_of(problem, item->order, item->step)]] =
          (Placement){batch, *item};
  }
  return all;
}

typedef struct {
  Placement *next;
  Placement *end;
} Queue;

static Queue queue_of(Placements all, int operation) {
  return (Queue){all.items + all.first[operation], all.items + all.first[operation + 1]};
}

static void cancel_what_stays(Queue before, Queue after) {
  for (Placement *was = before.next; was < before.end; was++) {
    while (after.next < after.end && after.next->batch->start < was->batch->start)
      after.next++;
    for (Placement *is = after.next; is < after.end && is->batch->start == was->batch->start;
         is++) {
      if (is->batch->machine != was->batch->machine || is->batch->unit != was->batch->unit)
        continue;
      int64_t staying = min64(is->item.amount, was->item.amount);
      is->item.amount -= staying;
      was->item.amount -= staying;
    }
  }
}

// NULL if nothing is left.
static Placement *first_left(Queue *queue) {
  while (queue->next < queue->end && queue->next->item.amount <= 0)
    queue->next++;
  return queue->next < queue->end ? queue->next : NULL;
}

static void pair_the_rest(Arena *arena, Queue before, Queue after, Moves *moves) {
  for (;;) {
    Placement *was = first_left(&before);
    Placement *is = first_left(&after);
    if (!was && !is)
      return;
    Item item = (was ? was : is)->item;
    if (is) {
      item.amount = min64(item.amount, is->item.amount);
      is->item.amount -= item.amount;
    }
    if (was)
      was->item.amount -= item.amount;
    PUSH(arena, *moves, (Move){item, was ? was->batch : NULL, is ? is->batch : NULL});
  }
}

Moves list_moves(Arena *arena, const Problem *problem, const Schedule *earlier,
                 const Schedule *schedule) {
  Arena scratch = {0};
  Placements before = placements_of(&scratch, problem, earlier);
  Placements after = placements_of(&scratch, problem, schedule);
  Moves moves = {0};
  for (int operation = 0; operation < problem->operation_count; operation++) {
    cancel_what_stays(queue_of(before, operation), queue_of(after, operation));
    pair_the_rest(arena, queue_of(before, operation), queue_of(after, operation), &moves);
  }
  arena_free(&scratch);
  return moves;
}
