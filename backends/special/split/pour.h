// Splittable orders poured into the lots of one machine, each lot full before the next starts.
#ifndef BACKENDS_SPECIAL_SPLIT_POUR_H
#define BACKENDS_SPECIAL_SPLIT_POUR_H

#include "backends/engine/run.h"

// The features under which the order of pouring is all there is to choose.
enum { PLAIN_SPLIT = HAS_SPLIT | HAS_SIZES | HAS_UNITS };

#define NOT_SPLIT "orders may not be split"

// When the lot ends that takes the last of this much.
int64_t poured_by(const Problem *problem, Wide quantity);

void offer_poured(Run *run, const int *sequence);

#endif
