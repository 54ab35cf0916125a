// Bounds that need no search, for each goal that the relaxations know.
#ifndef BACKENDS_BOUNDS_ROOT_H
#define BACKENDS_BOUNDS_ROOT_H

#include "backends/engine/method.h"

// What each relaxation copes with. A goal that neither takes gets no bound.
extern const Scope LINE_BOUND_SCOPE, SHOP_BOUND_SCOPE;

void prove_root_bounds(Run *run);

#endif
