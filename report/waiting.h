// What a step waited for: the time between its being ready and its start, shared out among causes.
#ifndef REPORT_WAITING_H
#define REPORT_WAITING_H

#include "check/usage.h"
#include "report/report.h"

typedef struct {
  const char *cause; // a word, for programs
  int64_t length;
  const char *words; // which follow the length
  Windows windows;
} Reason;

typedef ARRAY(Reason) Reasons;

// What is known of a schedule, for any number of questions.
typedef struct {
  Arena *arena;
  const Report *report;
  const int *numbers;     // by batch
  const Batch **batch_of; // by operation
  Usages usages;
  Blockages blockages;
} ScheduleIndex;

ScheduleIndex index_schedule(Arena *arena, const Report *report);

// Since when the step could have started, but for the shop. `before` is NULL at the first.
int64_t ready_time(const ScheduleIndex *index, Item item, const Batch *before);
Reasons reasons_for_wait(const ScheduleIndex *index, Visit visit, const Batch *before);

#endif
