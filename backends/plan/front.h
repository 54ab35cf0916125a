// Builds a plan order by order, by their dates, and rebuilds the latest few before it goes on. A
// backlog is far easier to avoid than to work off.
#ifndef BACKENDS_PLAN_FRONT_H
#define BACKENDS_PLAN_FRONT_H

#include "backends/plan/rebuild.h"

// Places the steps that the plan lacks, with about so many steps of work for rebuilding. Orders
// that fit nowhere are put at the end, in breach. Returns false if even that fails or, unless the
// plan `is_owed`, if the turn ends first.
bool advance_front(Rebuilder *rebuilder, int64_t steps, bool is_owed);

// Takes out the orders that have not begun and need not stay, and builds the plan again. The search
// forgets its best schedule, unless the turn ends first.
void build_anew(Rebuilder *rebuilder, int64_t steps);

#endif
