// Among equally good schedules, the one that leaves no unit idle while a batch could run there.
#ifndef BACKENDS_PLAN_GAPS_H
#define BACKENDS_PLAN_GAPS_H

#include "backends/engine/run.h"

// Moves each batch of the best schedule into the first gap on its unit that has room for it, unless
// that costs something. It stops at `until`, on the clock of seconds_now.
void fill_gaps(Run *run, double until);

#endif
