// Keeps a schedule's batches, and finds them a better sequence.
#ifndef BACKENDS_PLAN_ARRANGE_H
#define BACKENDS_PLAN_ARRANGE_H

#include "backends/engine/run.h"

// A single stage of whole orders, whose batches may be put in any sequence.
#define ARRANGED_FEATURES (ANY_WHOLE_ORDERS & ~HAS_STAGES)

// Each batch stays on its machine. The batches need no times, but each machine's must be in a row.
void offer_arrangements(Run *run, const Schedule *batches);

#endif
