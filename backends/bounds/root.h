// Bounds that need no search, for every objective of every model.
#ifndef BACKENDS_BOUNDS_ROOT_H
#define BACKENDS_BOUNDS_ROOT_H

#include "backends/engine/run.h"

void prove_root_bounds(Run *run);

#endif
