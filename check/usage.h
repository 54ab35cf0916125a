// How much of each resource a schedule has in use, moment by moment.
#ifndef CHECK_USAGE_H
#define CHECK_USAGE_H

#include "core/schedule.h"

// From its time until the next change of the same pool, this much is in use.
typedef struct {
  int resource;
  int pool; // the value of the resource's column, or 0
  int64_t time;
  Wide level;
  const Batch *batch; // the latest to take some; NULL if an order did, or if the level falls
  int order;          // the latest to take some; negative if none did
} Usage;

typedef ARRAY(Usage) Usages;

// By resource, then by pool, then by time.
Usages resource_usage(Arena *arena, const Problem *problem, const Schedule *schedule);

// By operation: its batch, or NULL. Of an order's copies it knows only one.
const Batch **batches_by_operation(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
