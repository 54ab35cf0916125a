// One run of the program: what was asked, and where its output goes.
#ifndef CLI_CALL_H
#define CLI_CALL_H

#include "cli/options.h"
#include "include/batchwright.h"

typedef struct Call {
  Arena arena;
  const Command *command;
  Words operands;
  Words options[OPTION_COUNT]; // a switch holds ""
  Diagnostics diagnostics;     // the program's own
  bw_session *session;
  bool shows_progress; // a line of it stands on the terminal
} Call;

// NULL if it is not given.
static inline const char *option_of(const Call *call, OptionId id) {
  return call->options[id].count > 0 ? LAST(call->options[id]) : NULL;
}

PRINTF_LIKE(2, 3) void refuse(Call *call, const char *format, ...);

// Prints and forgets the program's own diagnostics.
void flush_diagnostics(Call *call);

// Opens a session with the options, in place of any earlier one.
bw_code open_session(Call *call);
void close_session(Call *call);

// Prints what the session's latest call has found, and returns its code.
bw_code heard(Call *call, bw_code code);

// A sink for standard error.
int to_errors(void *context, const char *bytes, size_t length);

#endif
