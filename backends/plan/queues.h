// The tasks that wait for one machine, family by family. Only the front of each family's queue is
// looked at, so that a choice takes no longer when very many wait.
#ifndef BACKENDS_PLAN_QUEUES_H
#define BACKENDS_PLAN_QUEUES_H

#include "base/heap.h"
#include "base/names.h"

typedef struct {
  IntArray front;
  Heap rest;
  bool is_active;
} Queue;

// Tasks are known by the caller's numbers. Zeroed, it is empty.
typedef struct {
  Heap coming; // by when they are ready
  Names families;
  ARRAY(Queue) queues; // by the number of their family
  IntArray active;     // the queues that are not empty
} Queues;

// Tasks with lower keys come to the front first.
void queues_add(Queues *queues, Arena *arena, int family, int64_t key, int task);

// Says what becomes of a task at the front: it stays, is gone, or goes to the very back.
typedef enum { TASK_STAYS, TASK_IS_GONE, TASK_YIELDS } TaskFate;

// Brings the fronts up to date, with about `room` tasks in all of them.
void queues_advance(Queues *queues, Arena *arena, int room,
                    TaskFate (*standing)(const void *context, int task), const void *context);

#endif
