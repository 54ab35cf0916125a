// Each operation by itself, as if its order had the whole shop.
#ifndef BACKENDS_BOUNDS_OPERATIONS_H
#define BACKENDS_BOUNDS_OPERATIONS_H

#include "core/class.h"

// Each is the least over the machines that take the operation.
typedef struct {
  int64_t head;   // its earliest start; NEVER if the hours leave none
  int64_t length; // of a batch that holds it alone
  int64_t
      tail; // from its end to its order's completion; before a drop, from the end of that length
  double share; // the part of a batch that it fills, under the tightest limit
} RelaxedOperation;

typedef struct {
  RelaxedOperation *operations;
  int64_t *completion; // by order: the earliest, which may be NEVER
} RelaxedOrders;

RelaxedOrders relax_orders(Arena *arena, const Problem *problem, const Class *class);

// The time by which the order must pass the longest waits that it has begun.
int64_t least_overwait_of(const Problem *problem, const RelaxedOrders *relaxed, int order);

// The part of a batch that a row fills, under the tightest of the limits.
double share_of_batch(Limits limits, int row);

#endif
