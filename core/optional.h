// Which orders stand and fall together, where some may be left out.
#ifndef CORE_OPTIONAL_H
#define CORE_OPTIONAL_H

#include "core/problem.h"

typedef struct {
  Arena *arena;
  const Problem *problem;
  const int *companions;
  int *visited_by; // by order: the latest search that has found it
  int searches;
  IntArray found;
} Dependants;

Dependants dependants_create(Arena *arena, const Problem *problem);

// The order, and all that must go if it does: the rest of its entry, its companions, and those that
// follow them. The list lasts until the next search.
IntArray orders_going_with(Dependants *dependants, int order);

// The same for all that must stay if it does, which has those that precede them instead.
IntArray orders_staying_with(Dependants *dependants, int order);

// Takes the fee from each order that one without a fee needs.
void withdraw_needed_fees(const Problem *problem, int64_t *fees);

#endif
