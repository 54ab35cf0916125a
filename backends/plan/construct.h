#ifndef BACKENDS_PLAN_CONSTRUCT_H
#define BACKENDS_PLAN_CONSTRUCT_H

#include "backends/engine/run.h"

// Places the steps that a tidy schedule lacks, which must be the last of their orders, and offers
// it.
void complete_schedule(Run *run, const Schedule *begun);

#endif
