#ifndef BACKENDS_SPECIAL_LINE_FIRST_FIT_H
#define BACKENDS_SPECIAL_LINE_FIRST_FIT_H

#include "backends/engine/run.h"

// Puts each order in turn into the first batch with room, and offers the batches in the order
// they were opened, the same on every stage.
void offer_first_fit(Run *run, const int *sequence);

#endif
