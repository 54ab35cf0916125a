// Large neighbourhood search for a packing: takes a few dozen batches of similar length out of the
// best schedule, and lets branch and price pack their orders afresh.
#ifndef BACKENDS_SPECIAL_OVEN_REGROUP_H
#define BACKENDS_SPECIAL_OVEN_REGROUP_H

#include "backends/engine/method.h"

// The methods that solve the parts.
extern const Method FES, PATTERNS;

// The `patterns` method must apply. Works until the steps are spent.
void regroup(Run *run, int64_t steps);

#endif
