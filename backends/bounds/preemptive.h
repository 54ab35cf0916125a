// One machine that may interrupt its tasks, which Jackson's rule solves.
#ifndef BACKENDS_BOUNDS_PREEMPTIVE_H
#define BACKENDS_BOUNDS_PREEMPTIVE_H

#include "base/number.h"

typedef struct {
  int64_t head; // its earliest start
  int64_t tail; // the time that must follow its end; may be negative
  Wide work;
} PreemptiveTask;

// The least whole time by which every task and its tail can be over, if the machine does `speed`
// of work a tick. That is the greatest, over all sets of tasks, of their least head plus their time
// plus their least tail. There must be a task.
Wide preemptive_makespan(const PreemptiveTask *tasks, int count, int64_t speed);

#endif
