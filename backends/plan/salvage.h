// What of an earlier plan can be kept, once some of its operations cannot.
#ifndef BACKENDS_PLAN_SALVAGE_H
#define BACKENDS_PLAN_SALVAGE_H

#include "core/class.h"
#include "core/earlier.h"

// By operation. Marks those that the plan lacks, or has in a batch that cannot hold them.
bool *find_misfits(Arena *arena, const Problem *problem, const Class *class);

// Marks also all that depends on a marked operation, or comes before what it must wait for.
// Bypasses stay unmarked.
void spread_losses(const Problem *problem, bool *is_lost);

#endif
