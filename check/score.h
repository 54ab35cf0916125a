// The objectives' values for a finished schedule. Like the verifier, it serves no method's search.
#ifndef CHECK_SCORE_H
#define CHECK_SCORE_H

#include "core/schedule.h"

Score score_schedule(const Problem *problem, const Schedule *schedule);

// The orders and batches that are scored, where there is a past. A running step is finished work.
typedef enum { ALL_WORK, FINISHED_WORK, UNFINISHED_WORK } Work;

// The value of an objective or a requirement, and of one of their terms.
Wide score_objective(const Problem *problem, const Objective *objective, const Schedule *schedule,
                     Work work);
Wide score_term(const Problem *problem, const GoalTerm *term, const Schedule *schedule, Work work);

// What a requirement asks. If finished work has passed its limit, the rest must not add to a sum,
// and must keep the limit on a maximum by itself.
typedef struct {
  Wide most;
  Work work;
  bool is_passed;
} StandingLimit;

StandingLimit limit_after_past(const Problem *problem, const Requirement *required,
                               const Schedule *schedule);

// By order, in millionths: the end of its last copy or piece or, by share, its pieces' average.
Wide *order_completions(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
