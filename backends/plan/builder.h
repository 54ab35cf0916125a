// Builds a schedule forwards, batch after batch, for the dispatching rules. It deals in amounts,
// and so takes split orders and large counts. It never looks back, and may breach what that would
// need.
#ifndef BACKENDS_PLAN_BUILDER_H
#define BACKENDS_PLAN_BUILDER_H

#include "backends/plan/contents.h"
#include "core/schedule.h"

// An operation that can be put in a batch.
typedef struct {
  int order;
  int step;
} Task;

// Where batches keep their orders, a batch is built for all stages at once, and has a stop at each.
// Otherwise it has one.
typedef struct {
  int machine;
  int unit;
} Stop;

typedef struct {
  Arena *arena;
  const Problem *problem;
  int stop_count;
  UnitState **units;     // by machine
  int *turn;             // by machine: the unit after the one last used
  int64_t *arrival;      // by operation: when its order has left the step before
  int *came_from;        // by operation: the machine of that step; NULL if no wait asks
  int64_t *left;         // by operation: the amount that is in no batch yet
  int *awaited;          // by order: how many must still precede it
  ARRAY(Task) available; // the caller takes them out
  Stop *stops;
  Contents *contents; // by stop
  ARRAY(Item) load;
  int64_t ready; // of the load
  Schedule schedule;
} Builder;

// The first tasks become available in this sequence of the orders.
Builder builder_create(Arena *arena, const Problem *problem, const Class *class,
                       const int *sequence);

static inline int task_operation(const Builder *builder, Task task) {
  return operation_of(builder->problem, task.order, task.step);
}

// When the task could start on this machine, by its order alone.
int64_t builder_ready_on(const Builder *builder, Task task, int machine);

// Opens an empty batch on the units that would end the task soonest, and returns when it would
// leave the first of them. That one may be given; otherwise `first` is NULL.
int64_t builder_open(Builder *builder, Task leader, const Stop *first);

// How much of the task may join the open batch.
int64_t builder_room_for(const Builder *builder, Task task);
void builder_add(Builder *builder, Task task, int64_t amount);

// Runs the open batch as early as it can.
void builder_run(Builder *builder);

#endif
