// Compares schedules that may miss deadlines.
#ifndef BACKENDS_PLAN_MERIT_H
#define BACKENDS_PLAN_MERIT_H

#include "core/schedule.h"

typedef struct {
  Wide overdue; // WIDE_INFINITY for no schedule at all
  Score score;
} Merit;

Merit merit_of(const Problem *problem, const Schedule *schedule);
bool is_no_worse(const Problem *problem, const Merit *a, const Merit *b);

#endif
