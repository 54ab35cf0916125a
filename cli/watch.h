// Following a solve from the terminal: progress, the solver's log, and Ctrl-C.
#ifndef CLI_WATCH_H
#define CLI_WATCH_H

#include "cli/call.h"

// Solves with the clock running from `start`. From here on, Ctrl-C ends a solve instead of the
// program.
Result watched_solve(Call *call, Arena *arena, const Jobs *jobs, Settings settings, double start);

// Prints the result's warnings. If it was declined or failed, says why and returns false.
bool accept_result(Call *call, const Result *result);

ExitCode exit_code_of(Status status);

#endif
