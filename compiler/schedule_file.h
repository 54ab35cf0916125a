// Reads a schedule that we wrote as JSON, or that a planner has edited as CSV.
#ifndef COMPILER_SCHEDULE_FILE_H
#define COMPILER_SCHEDULE_FILE_H

#include "base/diagnostics.h"
#include "core/schedule.h"

#define NOT_GIVEN (-WIDE_INFINITY)

// One order in one batch, as the file has it. Numbers are in millionths, or NOT_GIVEN.
typedef struct {
  Text machine;
  Text batch; // tells the batches of a unit apart
  Text order;
  Text start_date; // shown for people, and only checked against `start`
  Wide unit;
  Wide start;
  Wide end;
  Wide amount;
  Wide step;
  Wide part;
  Wide copy;
  const char *where; // NULL if `place` says it
  Span place;
} ListedItem;

typedef struct {
  ARRAY(ListedItem) items;
  int64_t time_grain; // see CompileOptions
  int64_t amount_grain;
} ScheduleFile;

// Returns false if it reported an error.
bool read_schedule_file(const Source *source, Diagnostics *diagnostics, ScheduleFile *file);

typedef ARRAY(const char *) Complaints;

// Builds a tidy, timed schedule. Items that name what the model lacks are left out, with a
// complaint.
Schedule schedule_from_file(Arena *arena, const ScheduleFile *file, const Problem *problem,
                            Complaints *complaints);

#endif
