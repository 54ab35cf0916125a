// Builds a schedule batch after batch, for the dispatching rules. It works on one layer at a time:
// the stages that a batch passes as a whole.
#ifndef BACKENDS_PLAN_LOADER_H
#define BACKENDS_PLAN_LOADER_H

#include "core/class.h"
#include "core/machine.h"
#include "core/schedule.h"

// The open batch at one stage of the layer.
typedef struct {
  int machine;
  int unit;
  int64_t run;
  int64_t room[MAX_CAPACITIES];
} Stop;

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  UnitState **units; // by machine
  int *turn;         // by machine: the unit after the one last used
  int first_stage;   // of the layer
  int stage_count;
  int64_t *ready; // by order: when it reaches the layer
  int64_t *done;  // when it leaves
  int64_t *left;  // what no batch that has run holds of it
  Stop *stops;
  ARRAY(Item) load;
  Schedule schedule;
} Loader;

Loader loader_create(Arena *arena, const Problem *problem, const Class *class);

// Returns false after the last layer.
bool loader_next_layer(Loader *loader);

// Opens an empty batch on the units that would end the order soonest, and returns when it would
// leave the first of them. That one may be given; otherwise `machine` is -1.
int64_t loader_open(Loader *loader, int leader, int machine, int unit);

int64_t loader_amount_that_fits(const Loader *loader, int leader, int order);
void loader_add(Loader *loader, int order, int64_t amount);

// Runs the open batch as early as it can.
void loader_run(Loader *loader);

#endif
