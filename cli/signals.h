// Ctrl-C in a search takes the best so far. Any other signal that ends the program leaves the
// existing files as they are, and no temporary one.
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include "include/batchwright.h"

void watch_signals(void);

// The session that a signal cancels, and the file that it removes. Either may be NULL.
void cancel_on_signal(bw_session *session);
void remove_on_signal(const char *path);

// From now on, a signal cancels the library's call and waits for end_if_signalled, so that solvers
// are stopped and temporary files removed.
void defer_signals(void);
bool is_signalled(void);
void end_if_signalled(void);

// From now on, signals are deferred and Ctrl-C takes the best so far.
void catch_interrupts(void);
bool was_interrupted(void);

#endif
