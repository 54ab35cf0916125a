// The monotonic clock and the Ctrl-C flag.
#ifndef BASE_DEADLINE_H
#define BASE_DEADLINE_H

#include <stdbool.h>

double seconds_now(void);

// Safe to call from a signal handler.
void interrupt_request(void);
bool interrupt_requested(void);

// True once the clock reaches `deadline` or an interrupt has been requested.
bool deadline_passed(double deadline);

#endif
