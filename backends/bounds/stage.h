// A stage relaxed to identical units, each as quick and as large as its best machine.
#ifndef BACKENDS_BOUNDS_STAGE_H
#define BACKENDS_BOUNDS_STAGE_H

#include "core/class.h"

typedef struct {
  const Problem *problem;
  Stage stage;
  int units;
  bool summed;     // every batch takes `setup` plus its orders' times
  int64_t setup;   // the least of any machine
  int64_t *length; // by order: setup and run, alone
  int64_t *head;   // by order: its earliest start here
  int64_t *tail;   // by order: the least time it needs after this stage
  Limits limits;
  int *longest_first; // with each family together, if families are kept apart
  const int *group;
} RelaxedStage;

// One for each stage. `earliest` receives, by order, its earliest end at the last one.
RelaxedStage *relax_stages(Arena *arena, const Problem *problem, const Class *class,
                           int64_t **earliest);

typedef struct {
  Wide batches;
  Wide time;
} Workload;

// What the chosen orders need at least; all of them if `chosen` is NULL.
Workload least_workload(const RelaxedStage *stage, const bool *chosen);

// What the units hold together under one of the stage's limits; with none, their number.
Wide stage_breadth(const RelaxedStage *stage, const Limit *limit);

// The first moment by which the units have been open for `work` in all, counting from `start`. With
// a limit, work is time times size, and each unit counts as many times as it holds.
int64_t time_to_work_off(const RelaxedStage *stage, const Limit *limit, int64_t start, Wide work);

#endif
