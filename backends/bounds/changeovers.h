// The changeovers that no sequence on a machine can avoid.
#ifndef BACKENDS_BOUNDS_CHANGEOVERS_H
#define BACKENDS_BOUNDS_CHANGEOVERS_H

#include "core/problem.h"

// Their least total length between the machine's batches, if these rows must run there.
Wide least_changeovers(const Problem *problem, const Machine *machine, IntArray rows);

#endif
