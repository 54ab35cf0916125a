// The objectives' values for a finished schedule. Like the verifier, it serves no method's search.
#ifndef CHECK_SCORE_H
#define CHECK_SCORE_H

#include "core/schedule.h"

// Whether schedules that end by this time can be scored exactly.
bool values_fit(const Problem *problem, int64_t last_end);

Score score_schedule(const Problem *problem, const Schedule *schedule);

// By order, in millionths: the end of its last copy or piece or, by share, its pieces' average.
Wide *order_completions(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
