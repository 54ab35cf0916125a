// From a model's text to a Problem.
#ifndef COMPILER_COMPILE_H
#define COMPILER_COMPILE_H

#include "base/diagnostics.h"
#include "core/problem.h"

typedef struct {
  const char *const *definitions; // each NAME=VALUE
  int definition_count;
  const Source *orders; // a CSV file that replaces the model's orders; may be NULL

  // In millionths, or 0. Times and split amounts that are multiples of these stay exact.
  int64_t time_grain;
  int64_t amount_grain;
} CompileOptions;

// Returns false if it reported an error. The problem lives in the diagnostics' arena.
bool compile_model(const Source *source, const CompileOptions *options, Diagnostics *diagnostics,
                   Problem *problem);

#endif
