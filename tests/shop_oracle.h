// Exhaustive search over every batching and every start time of a tiny shop. It reads the rules
// anew, tick by tick, and so shares no blind spot with the methods or the verifier.
#ifndef TESTS_SHOP_ORACLE_H
#define TESTS_SHOP_ORACLE_H

#include "core/schedule.h"

// The best among the schedules whose batches all start by a time that is usually enough, or else by
// the last start in `reach`, which may be empty. Returns false if there is none. No order may have
// a count.
bool best_by_every_start(const Problem *problem, const Schedule *reach, Score *best);

#endif
