#include "backends/plan/queues.h"

#include "base/number.h"

// Enough for a batch or two, however many families there are.
enum { SHORTEST_FRONT = 32 };

void queues_add(Queues *queues, Arena *arena, int family, int64_t key, int task) {
  int index = names_find(&queues->families, (Text){(const char *)&family, sizeof family});
  if (index < 0) {
    const char *name = (const char *)CLONE(arena, int, &family, 1);
    index = names_intern(&queues->families, arena, (Text){name, sizeof family});
    PUSH(arena, queues->queues, (Queue){0});
  }
  Queue *queue = &queues->queues.items[index];
  heap_push(&queue->rest, arena, key, task);
  if (!queue->is_active)
    PUSH(arena, queues->active, index);
  queue->is_active = true;
}

static void advance(Queue *queue, Arena *arena, int room,
                    TaskFate (*standing)(const void *context, int task), const void *context) {
  int kept = 0;
  for (int i = 0; i < queue->front.count; i++) {
    int task = queue->front.items[i];
    TaskFate now = standing(context, task);
    bool others_wait = queue->rest.count > 0 && queue->rest.items[0].key < INT64_MAX;
    if (now == TASK_YIELDS && others_wait)
      heap_push(&queue->rest, arena, INT64_MAX, task);
    else if (now != TASK_IS_GONE)
      queue->front.items[kept++] = task;
  }
  queue->front.count = kept;
  while (queue->rest.count > 0 && queue->front.count < room) {
    int task = heap_pop(&queue->rest).value;
    if (standing(context, task) != TASK_IS_GONE)
      PUSH(arena, queue->front, task);
  }
  queue->is_active = queue->front.count > 0;
}

void queues_advance(Queues *queues, Arena *arena, int room,
                    TaskFate (*standing)(const void *context, int task), const void *context) {
  int each = max_int(SHORTEST_FRONT, room / max_int(1, queues->active.count));
  int kept = 0;
  for (int i = 0; i < queues->active.count; i++) {
    Queue *queue = &queues->queues.items[queues->active.items[i]];
    advance(queue, arena, each, standing, context);
    if (queue->is_active)
      queues->active.items[kept++] = queues->active.items[i];
  }
  queues->active.count = kept;
}
