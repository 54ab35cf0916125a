// A machine's hours and prices, read one tick at a time for the exhaustive search.
#ifndef TESTS_TICKS_H
#define TESTS_TICKS_H

#include "core/problem.h"

bool may_start(const Machine *machine, int64_t free_at, int64_t gap, int64_t start, int64_t work);
int64_t end_of_work(const Machine *machine, int64_t start, int64_t work);
int64_t cost_of_work(const Machine *machine, int64_t start, int64_t end);

#endif
