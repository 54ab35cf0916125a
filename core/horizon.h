// How late a schedule need ever end.
#ifndef CORE_HORIZON_H
#define CORE_HORIZON_H

#include "core/problem.h"

// If the problem has a schedule, a best one ends by this time. NEVER if that is too large.
int64_t horizon_of(const Problem *problem);

// Whether the goals of schedules that end by this time can be computed exactly.
bool values_fit(const Problem *problem, int64_t last_end);

// Whether they stay well inside 64 bits up to the horizon.
bool values_fit_64_bits(const Problem *problem);

#endif
