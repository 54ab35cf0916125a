// Reads a schedule that we wrote as JSON, or that a planner has edited as CSV or in a workbook.
#ifndef COMPILER_SCHEDULE_FILE_H
#define COMPILER_SCHEDULE_FILE_H

#include "base/diagnostics.h"
#include "core/schedule.h"

#define NOT_GIVEN (-WIDE_INFINITY)

// A time as the file has it: a number, a date, both or neither.
typedef struct {
  Wide number; // in millionths, or NOT_GIVEN
  Text date;
  Span place;    // of the date
  bool is_dated; // `number` has been worked out from the date
} ListedTime;

// One order in one batch, as the file has it. Numbers are in millionths, or NOT_GIVEN.
typedef struct {
  Text machine;
  Text batch; // tells the batches of a unit apart
  Text order;
  Text exact_order; // in a sheet, with the spaces around it and even if it is `-`
  Wide unit;
  ListedTime start;
  ListedTime end;
  Wide amount;
  Wide step;
  Wide part;
  Wide copy;
  bool is_fixed;
  const char *where; // NULL if `place` says it
  Span place;
} ListedItem;

typedef struct {
  const Source *source;
  ARRAY(ListedItem) items;
  ListedTime now;       // of the replan that it came from
  int64_t amount_grain; // see CompileOptions
  ARRAY(int64_t) times; // the same
  bool times_are_rounded;
} ScheduleFile;

// Returns false if it reported an error.
bool read_schedule_file(const Source *source, Diagnostics *diagnostics, ScheduleFile *file);

// Reads the dates by the model's clock, and lists the times that the model's tick does not divide.
// Returns false if it reported an error.
bool settle_times(ScheduleFile *file, const Problem *model, Diagnostics *diagnostics);

typedef struct {
  Schedule schedule; // tidy and timed
  Words complaints;
  Words absent;      // the orders that the model lacks, if they are no matter for complaint
  bool *is_fixed;    // by batch
  bool *is_depleted; // by batch: some of its orders are absent
} MatchedSchedule;

typedef struct {
  // Orders may have left the book, and batches that have not started take as long as they now must.
  bool is_outdated;
  int64_t now; // before which even a date for a batch's end is taken as it stands
} Matching;

// Items that name what the model lacks are left out.
MatchedSchedule match_schedule(const ScheduleFile *file, const Problem *problem, Matching matching,
                               Diagnostics *diagnostics);

#endif
