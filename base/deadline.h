// The clock, and whether work has to stop.
#ifndef BASE_DEADLINE_H
#define BASE_DEADLINE_H

#include <stdbool.h>

// Seconds on a clock that never jumps.
double seconds_now(void);

// Whether the current account has been cancelled, or has run out of memory.
bool is_cancelled(void);

// Cancelling makes every deadline pass.
bool deadline_passed(double deadline);

#endif
