// A line on which each order runs alone and may not wait, or must wait a fixed time. Its first
// start then gives all its others, and a sequence of the orders gives the plan.
#ifndef BACKENDS_BOUNDS_RIGID_H
#define BACKENDS_BOUNDS_RIGID_H

#include "core/class.h"

typedef struct {
  const Problem *problem;
  int64_t *offsets; // by order, then by machine: from the first start to the start there
  int64_t *spans;   // by order: from the first start to the completion
} RigidLine;

// NULL unless the problem is a line of single units with such waits. The caller sees to the
// capacities.
const RigidLine *rigid_line(Arena *arena, const Problem *problem);

static inline int64_t rigid_offset(const RigidLine *line, int order, int machine) {
  return line->offsets[(size_t)order * line->problem->machine_count + machine];
}

// The least time from one order's first start to the next one's; after an order of -1, from time 0.
int64_t rigid_delay(const RigidLine *line, int order, int next);

// The makespan is the length of a tour through the orders, which is at least that of the cheapest
// assignment of a successor to each. 0 if the problem is no such line, or too large.
int64_t least_rigid_makespan(const Problem *problem, const Class *class);

#endif
