// One run of the program: what was asked, the model once it is read, and where output goes.
#ifndef CLI_CALL_H
#define CLI_CALL_H

#include "backends/solve/router.h"
#include "cli/options.h"
#include "compiler/compile.h"
#include "compiler/schedule_file.h"

typedef struct Call {
  Arena arena;
  double start;
  const Command *command;
  Words operands;
  Words definitions;
  const char *options[OPTION_COUNT]; // NULL if not given

  Diagnostics diagnostics;
  Words inputs; // the paths read, which the output must not replace
  const Source *orders;
  Problem model;
  Jobs jobs;

  Writer *errors;
  Writer *output;
  const char *output_path;    // NULL for standard output
  const char *temporary_path; // NULL when writing straight to a device or pipe
} Call;

// Both print a line on standard error.
PRINTF_LIKE(2, 3) void complain(Call *call, const char *format, ...);
PRINTF_LIKE(2, 3) void advise(Call *call, const char *format, ...);

// Prints and forgets what has been diagnosed. Returns true if none of it is an error.
bool flush_diagnostics(Call *call);

const Source *read_input(Call *call, const char *path);

// The first operand, after the file of --orders if that is given.
const Source *read_model(Call *call);
CompileOptions compile_options(const Call *call);

// Compiles the first operand into `model` and `jobs`. The numbers of `schedule`, which may be
// NULL, stay exact.
bool load_model(Call *call, const ScheduleFile *schedule);

// The format named by --format or by the output's extension, or else the first. -1 if unknown.
int choose_format(Call *call, const char *const *names, int count);

// Returns false after a complaint. The deadline is `seconds` unless --time-limit is given, and is
// relative: the caller adds the start.
bool read_settings(Call *call, double seconds, Settings *settings);

// output.c. A file is written beside its place and renamed at the end, so that a failure leaves
// the old one. Both functions report a failure as a fault of that file.
bool check_output(Call *call);
Writer *open_output(Call *call);
Writer *open_file(Call *call, const char *path);

// Returns `code`, or EXIT_BAD_INPUT if the output could not be written.
ExitCode close_output(Call *call, ExitCode code);

#endif
