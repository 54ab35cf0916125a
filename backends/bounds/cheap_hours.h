// A bound on `cost` that counts prices: the cheap hours hold only so much of the work.
#ifndef BACKENDS_BOUNDS_CHEAP_HOURS_H
#define BACKENDS_BOUNDS_CHEAP_HOURS_H

#include "core/class.h"

Wide least_cost(const Problem *problem, const Class *class);

#endif
