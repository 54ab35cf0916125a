// From a model's text to a Problem.
#ifndef COMPILER_COMPILE_H
#define COMPILER_COMPILE_H

#include "base/diagnostics.h"
#include "compiler/schedule_file.h"

typedef struct {
  const char *const *definitions; // each NAME=VALUE
  int definition_count;
  const Source *orders;     // a file that replaces the model's orders; may be NULL
  const Source *new_orders; // one that adds to them; may be NULL
  bool
      closures_are_breakdowns; // a batch that has ended in closed hours is no doubt, but has failed
  const Source *steps;         // one that replaces its routing table; may be NULL
  const char *const *shown;    // the columns that reports carry along
  int shown_count;
  bool exports; // the params and columns, for a formulation of the user's

  // What has happened. Each may be NULL.
  const Source *progress; // a file that replaces the model's progress table
  ScheduleFile *plan;     // whose rows are matched with the model's orders and marked
  const char *now;
} CompileOptions;

// Returns false if it reported an error. The problem lives in the diagnostics' arena.
bool compile_model(const Source *source, const CompileOptions *options, Diagnostics *diagnostics,
                   Problem *problem);

// A number in the model's unit or, with a clock, a length of time such as 4h.
bool parse_length_of_time(const Problem *model, Text text, Wide *millionths);

// A date that reads only one way, or the first `Wed 10:00` from `since` on, in seconds since 1970.
// A date without a year is the nearest to `since`.
bool parse_moment(const Problem *model, Text text, int64_t since, Moment *moment);

#endif
