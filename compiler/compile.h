// From a model's text to a Problem.
#ifndef COMPILER_COMPILE_H
#define COMPILER_COMPILE_H

#include "base/diagnostics.h"
#include "core/problem.h"

typedef struct {
  const char *const *definitions; // each NAME=VALUE
  int definition_count;
  const Source *orders;     // a file that replaces the model's orders; may be NULL
  const Source *new_orders; // one that adds to them; may be NULL
  const char *const *shown; // the columns that reports carry along
  int shown_count;

  // In millionths. These times stay exact, and so do split amounts that are multiples of the grain.
  const int64_t *times;
  int time_count;
  bool times_are_rounded; // some are whole seconds that have no decimal
  int64_t amount_grain;
} CompileOptions;

// Returns false if it reported an error. The problem lives in the diagnostics' arena.
bool compile_model(const Source *source, const CompileOptions *options, Diagnostics *diagnostics,
                   Problem *problem);

#endif
