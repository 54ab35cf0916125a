// Times the batches of a user's plan that have no times, where the earliest start is too early.
#ifndef COMPILER_HELD_BACK_H
#define COMPILER_HELD_BACK_H

#include "core/schedule.h"

// As schedule_start_early, but it holds a batch back for a longest wait, or until a resource is
// free. Where that mends nothing, no batch is held back, and the verifier will say what is broken.
void schedule_start_or_hold_back(Schedule *schedule, const Problem *problem);

#endif
