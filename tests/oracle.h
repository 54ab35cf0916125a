// Exhaustive search, written to be plainly right: it tries every batch on every unit in every
// order, and finds each start by counting up.
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include "core/schedule.h"

// The problem must be tiny and have no counts. Returns false if it has no schedule.
bool exhaustive_best(const Problem *problem, Score *best);

#endif
