// The assignment bound for a travelling salesman.
#ifndef BACKENDS_BOUNDS_ASSIGNMENT_H
#define BACKENDS_BOUNDS_ASSIGNMENT_H

#include <stdint.h>

// No tour through two or more places costs less. `costs` is by place, then by the next; none is
// negative.
int64_t least_tour(const int64_t *costs, int size);

#endif
