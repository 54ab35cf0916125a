// How `auto` shares the time and the threads among the methods.
#ifndef BACKENDS_SOLVE_AUTO_H
#define BACKENDS_SOLVE_AUTO_H

#include "backends/solve/methods.h"

void run_auto(Run *run);

// Whether `auto` would give the method a turn.
bool auto_uses(const Method *method, const Problem *problem, const Class *class);

// The rules, and a search so brief that it is the same on every run.
void warm_up(Run *run);

// The same, with a search of about a second at most.
void warm_up_thoroughly(Run *run);

#endif
