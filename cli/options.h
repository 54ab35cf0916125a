// The command line: one table of commands, one of options, and the help made from them.
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/writer.h"

typedef enum {
  EXIT_DONE,
  EXIT_BAD_INPUT,
  EXIT_WRONG_CALL,
  EXIT_INFEASIBLE,
  EXIT_NOT_FOUND,
  EXIT_FAULT
} ExitCode;

typedef enum {
  OPTION_OUTPUT,
  OPTION_DEFINE,
  OPTION_ORDERS,
  OPTION_FORMAT,
  OPTION_METHOD,
  OPTION_FORMULATION,
  OPTION_SOLVER,
  OPTION_TIME_LIMIT,
  OPTION_EFFORT,
  OPTION_THREADS,
  OPTION_SEED,
  OPTION_KEEP_FILES,
  OPTION_SOLUTION,
  OPTION_RELAX,
  OPTION_TRACE,
  OPTION_VERBOSE,
  OPTION_CHECK,
  OPTION_WRITE,
  OPTION_HELP,
  OPTION_COUNT
} OptionId;

#define TAKES(option) (1U << OPTION_##option)
#define READS_MODEL (TAKES(OUTPUT) | TAKES(DEFINE) | TAKES(ORDERS))
#define SOLVES                                                                              \
  (TAKES(METHOD) | TAKES(FORMULATION) | TAKES(SOLVER) | TAKES(TIME_LIMIT) | TAKES(EFFORT) | \
   TAKES(THREADS) | TAKES(SEED))

struct Call;

typedef struct {
  const char *name;
  const char *operands;
  int fewest_operands;
  int most_operands;
  const char *summary;
  const char *formats; // for the help; NULL if there is no choice
  const char *examples;
  unsigned options;
  ExitCode (*run)(struct Call *call);
} Command;

extern const Command SOLVE_COMMAND, EMIT_COMMAND, CHECK_COMMAND, EXPLAIN_COMMAND, COMPARE_COMMAND,
    SWEEP_COMMAND, GENERATE_COMMAND, FMT_COMMAND, LIST_COMMAND;

typedef ARRAY(const char *) Words;

// Fills in the call. Returns false, with *code set, if there is nothing to run.
bool parse_call(struct Call *call, int count, char **arguments, ExitCode *code);

// The index of the word among the choices. Otherwise it reports a wrong call and returns -1.
int choose(struct Call *call, const char *what, const char *word, Words choices);

#endif
