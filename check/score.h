// The objectives' values for a finished schedule. Like the verifier, it serves no method's search.
#ifndef CHECK_SCORE_H
#define CHECK_SCORE_H

#include "core/schedule.h"

Score score_schedule(const Problem *problem, const Schedule *schedule);

// The value of an objective or a requirement, and of one of their terms.
Wide score_objective(const Problem *problem, const Objective *objective, const Schedule *schedule);
Wide score_term(const Problem *problem, const GoalTerm *term, const Schedule *schedule);

// By order, in millionths: the end of its last copy or piece or, by share, its pieces' average.
Wide *order_completions(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
