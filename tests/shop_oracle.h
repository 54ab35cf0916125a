// Exhaustive search over every batching and every start time of a tiny shop. It reads the rules
// anew, tick by tick, and so shares no blind spot with the methods or the verifier.
#ifndef TESTS_SHOP_ORACLE_H
#define TESTS_SHOP_ORACLE_H

#include "core/schedule.h"

enum { LAST_START = 20 };

// The best among the schedules in which no batch starts later than that. Returns false if there is
// none. No order may have a count.
bool best_by_every_start(const Problem *problem, Score *best);

#endif
