// The command line: one table of commands, one of options, and the help made from them.
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/diagnostics.h"
#include "include/batchwright.h"

typedef enum {
  OPTION_OUTPUT,
  OPTION_DEFINE,
  OPTION_ORDERS,
  OPTION_BOOK,
  OPTION_FROM,
  OPTION_PROGRESS,
  OPTION_NOW,
  OPTION_FREEZE,
  OPTION_FORMAT,
  OPTION_SHOW,
  OPTION_BY,
  OPTION_MACHINE,
  OPTION_DAY,
  OPTION_DECIMAL_COMMA,
  OPTION_METHOD,
  OPTION_FORMULATION,
  OPTION_ADD,
  OPTION_HORIZON,
  OPTION_SOLVER,
  OPTION_START,
  OPTION_TIME_LIMIT,
  OPTION_EFFORT,
  OPTION_THREADS,
  OPTION_SEED,
  OPTION_KEEP_FILES,
  OPTION_SOLUTION,
  OPTION_RELAX,
  OPTION_PLAIN,
  OPTION_WITH,
  OPTION_TRACE,
  OPTION_VERBOSE,
  OPTION_CHECK,
  OPTION_WRITE,
  OPTION_STDIO,
  OPTION_HELP,
  OPTION_COUNT
} OptionId;

#define TAKES(option) (UINT64_C(1) << OPTION_##option)

struct Call;
struct Outputs;

typedef struct {
  const char *name;
  const char *operands;
  int fewest_operands;
  int most_operands;
  const char *summary;
  const char *formats; // NULL if there is no choice
  const char *examples;
  uint64_t options;
  bw_code (*run)(struct Call *call, struct Outputs outputs);
} Command;

extern const Command *const COMMANDS[];
extern const int COMMAND_COUNT;
extern const Command SOLVE_COMMAND, SHOW_COMMAND, PROMISE_COMMAND, CHECK_COMMAND, SWEEP_COMMAND;

static inline bool takes_option(const Command *command, int id) {
  return command->options >> id & 1;
}

// Fills in the call. Returns false, with *code set, if there is nothing to run.
bool parse_call(struct Call *call, int count, char **arguments, bw_code *code);

// The library's name for an option; NULL if it is the program's own.
const char *session_option(const struct Call *call, OptionId id);

#endif
