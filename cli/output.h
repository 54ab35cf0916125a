// Where a result goes. A file is written beside its place and renamed at the end, so that a failure
// leaves the old one. It is not opened until there is something to write.
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/call.h"

typedef struct {
  Call *call;
  const char *path;   // NULL for standard output
  const char *format; // NULL for the command's first
  bool may_be_input;
  FILE *file;
  const char *temporary_path; // NULL when writing straight to a device or pipe
  const char *fault;
  bool is_whole;
  bool is_unread; // a pipe's reader has seen enough
} Output;

typedef struct Outputs {
  Output *items;
  int count;
  int capacity;
} Outputs;

// One for each -o, or standard output. Returns none after a complaint.
Outputs plan_outputs(Call *call);

// Run before the work, so that a long solve is not lost to a slip in a path. Reports any.
bool check_outputs(Outputs outputs);

// A sink, whose context is the Output.
int to_output(void *output, const char *bytes, size_t length);

// Prints what the session has found. `code` is that of the call that has written to it.
void close_output(Output *output, bw_code code);

// Puts the closed files in their places. Returns `code`, or BW_BAD_INPUT if one could not be
// written.
bw_code place_outputs(Outputs outputs, bw_code code);

// Both, for an output that stands alone.
bw_code finish_output(Output *output, bw_code code);

#endif
