#include "cli/options.h"

#include "cli/output.h"

#include <getopt.h>

typedef struct {
  const char *name;
  char letter;
  const char *value; // NULL for a switch
  const char *help;
} OptionRow;

static const OptionRow OPTIONS[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", 'o', "FILE",
                       "write the result there; its extension can choose the format"},
    [OPTION_DEFINE] = {"define", 'D', "NAME=VALUE", "set a param; may be repeated"},
    [OPTION_ORDERS] = {"orders", 0, "FILE", "read the orders from this CSV or xlsx file"},
    [OPTION_BOOK] = {"book", 0, "FILE", "the planned orders, if they are not the model's own"},
    [OPTION_FROM] = {"from", 0, "PLAN", "the earlier plan, as JSON, CSV or xlsx"},
    [OPTION_PROGRESS] = {"progress", 0, "FILE",
                         "read what has happened from this CSV or xlsx file"},
    [OPTION_NOW] = {"now", 0, "TIME", "nothing more starts before it"},
    [OPTION_FREEZE] = {"freeze", 0, "LENGTH", "batches that start within it of now stay too"},
    [OPTION_SHOW] = {"show", 0, "COLUMNS", "carry these columns of the orders into the tables"},
    [OPTION_BY] = {"by", 0, "VIEW", "list the text by batch or by order"},
    [OPTION_MACHINE] = {"machine", 0, "NAME", "only this machine's load sheet"},
    [OPTION_DAY] = {"day", 0, "DAY", "only this day's: a date, or a weekday from now on"},
    [OPTION_DECIMAL_COMMA] = {"decimal-comma", 0, NULL,
                              "write CSV with semicolons and decimal commas"},
    [OPTION_PLAIN] = {"plain", 0, NULL,
                      "use nothing that rests on a known schedule or on dominance"},
    [OPTION_WITH] = {"with", 0, "FILE",
                     "add a row for your own .mod, .lp or .mps; may be repeated"},
    [OPTION_FORMAT] = {"format", 0, "NAME", "one of:"},
    [OPTION_METHOD] = {"method", 0, "NAME", "auto, or a method that `list` shows"},
    [OPTION_FORMULATION] = {"formulation", 0, "NAME",
                            "one that `list` shows, or your own FILE.mod"},
    [OPTION_ADD] = {"add", 0, "FILE", "append this MathProg to the formulation; may be repeated"},
    [OPTION_HORIZON] = {"horizon", 0, "TIME", "the formulation's batches end by then"},
    [OPTION_START] = {"start", 0, "FILE", "also write a quick schedule as a start for --solver"},
    [OPTION_SOLVER] = {"solver", 0, "NAME", "lp_solve, cbc, glpk, highs or scip"},
    [OPTION_TIME_LIMIT] = {"time-limit", 0, "SECONDS",
                           "10 unless given; 1 a row for compare and sweep"},
    [OPTION_EFFORT] = {"effort", 0, "N", "limit the work, not the time; about 50 a second"},
    [OPTION_THREADS] = {"threads", 0, "N", "all cores, up to 8, unless given"},
    [OPTION_SEED] = {"seed", 0, "N", "for the random choices; 1 unless given"},
    [OPTION_KEEP_FILES] = {"keep-files", 0, "DIR",
                           "run the outside solver there, and keep its files"},
    [OPTION_SOLUTION] = {"solution", 0, "FILE", "read a solver's solution of the emitted file"},
    [OPTION_RELAX] = {"relax", 0, NULL, "show the fractional solution behind the LP bound"},
    [OPTION_TRACE] = {"trace", 0, NULL, "solve, and show the steps"},
    [OPTION_VERBOSE] = {"verbose", 0, NULL, "show the solver's log, or the whole trace"},
    [OPTION_CHECK] = {"check", 0, NULL, "only say, by exit code 1, if the layout would change"},
    [OPTION_WRITE] = {"write", 0, NULL, "rewrite the file in place"},
    [OPTION_STDIO] = {"stdio", 0, NULL, "what it does anyway; some editors pass it"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
};

enum { FIRST_LONG_CODE = 256 };

const char *session_option(const Call *call, OptionId id) {
  bool is_own = id == OPTION_OUTPUT || id == OPTION_FORMAT || id == OPTION_FROM ||
                id == OPTION_START || id == OPTION_RELAX || id == OPTION_WRITE ||
                id == OPTION_STDIO || id == OPTION_HELP;
  if (id == OPTION_FROM && call->command == &SHOW_COMMAND)
    return "earlier";
  if (id == OPTION_BOOK)
    return OPTIONS[OPTION_ORDERS].name;
  if (id == OPTION_ORDERS && call->command == &PROMISE_COMMAND)
    return "new-orders";
  return is_own ? NULL : OPTIONS[id].name;
}

static void put_overview(Writer *out) {
  put(out, "Batchwright schedules ovens, kilns, lots and vans from a plain-text model.\n\n"
           "Usage: batchwright COMMAND [OPTIONS] …\n\nCommands:\n");
  for (int i = 0; i < COMMAND_COUNT; i++)
    put_format(out, "  %-9s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
  put(out,
      "\nExamples:\n"
      "  batchwright solve oven.bsm\n"
      "  batchwright solve plant.bsm --orders week12.xlsx -o plan.html\n"
      "  batchwright emit oven.bsm --formulation textbook -o oven.lp\n"
      "  batchwright explain oven.bsm --trace\n\n"
      "`batchwright COMMAND --help` lists a command's options, and --version prints the version.\n"
      "Exit codes: 0 done, 1 fault in the input, 2 wrong call, 3 no schedule exists,\n"
      "4 none found in time, 5 solver or internal fault.\n");
}

static void put_command_help(Call *call, Writer *out, const Command *command) {
  put_format(out, "Usage: batchwright %s%s%s [OPTIONS]\n\nIt %s.\n\nOptions:\n", command->name,
             *command->operands ? " " : "", command->operands, command->summary);
  for (int id = 0; id < OPTION_COUNT; id++) {
    const OptionRow *row = &OPTIONS[id];
    if (id != OPTION_HELP && !takes_option(command, id))
      continue;
    put_format(out, row->letter ? "  -%c, " : "     %c", row->letter ? row->letter : ' ');
    put_format(out, "--%-20s %s%s%s\n",
               arena_printf(&call->arena, "%s %s", row->name, row->value ? row->value : ""),
               row->help, id == OPTION_FORMAT ? " " : "",
               id == OPTION_FORMAT ? command->formats : "");
  }
  put_format(out, "\nExamples:\n%s", command->examples);
}

static void report_bad_option(Call *call, int code, const char *argument) {
  if (code == ':') {
    refuse(call, "`%s` needs a value", argument);
    return;
  }
  Words names = {0};
  for (int id = 0; id < OPTION_COUNT; id++)
    if (id == OPTION_HELP || takes_option(call->command, id))
      PUSH(&call->arena, names, arena_printf(&call->arena, "--%s", OPTIONS[id].name));
  const char *name = arena_string(&call->arena, argument, strcspn(argument, "="));
  if (choose(&call->diagnostics, arena_printf(&call->arena, "`%s` option", call->command->name),
             name, names) >= 0)
    refuse(call, "`%s` takes no value", name);
}

static int option_of_code(int code) {
  for (int id = 0; id < OPTION_COUNT; id++)
    if (code == FIRST_LONG_CODE + id || code == OPTIONS[id].letter)
      return id;
  return -1;
}

// The leading minus makes operands come back in place, as code 1. At a lone `-`, musl would stop.
static int next_option(int count, char **arguments, const struct option *table) {
  if (optind < count && strcmp(arguments[optind], "-") == 0) {
    optarg = arguments[optind++];
    return 1;
  }
  return getopt_long(count, arguments, "-:o:D:h", table, NULL);
}

static bool is_option(const char *argument) {
  for (int id = 0; argument[0] == '-' && id < OPTION_COUNT; id++) {
    bool is_long = argument[1] == '-' && strcmp(argument + 2, OPTIONS[id].name) == 0;
    bool is_short = OPTIONS[id].letter && argument[1] == OPTIONS[id].letter && argument[2] == '\0';
    if (is_long || is_short)
      return true;
  }
  return false;
}

static bool read_options(Call *call, int count, char **arguments) {
  struct option table[OPTION_COUNT + 1] = {{0}};
  for (int id = 0; id < OPTION_COUNT; id++)
    table[id] =
        (struct option){OPTIONS[id].name, OPTIONS[id].value ? required_argument : no_argument, NULL,
                        FIRST_LONG_CODE + id};
  while (true) {
    int at = optind;
    int code = next_option(count, arguments, table);
    if (code == -1)
      break;
    int id = option_of_code(code);
    if (code == 1) {
      PUSH(&call->arena, call->operands, optarg);
    } else if (id < 0 || (id != OPTION_HELP && !takes_option(call->command, id))) {
      report_bad_option(call, code, arguments[at]);
      return false;
    } else if (optind == at + 2 && is_option(optarg)) {
      report_bad_option(call, ':', arguments[at]);
      return false;
    } else {
      PUSH(&call->arena, call->options[id], OPTIONS[id].value ? optarg : "");
    }
  }
  for (int i = optind; i < count; i++)
    PUSH(&call->arena, call->operands, arguments[i]);
  return true;
}

static bool check_operands(Call *call) {
  const Command *command = call->command;
  if (call->operands.count >= command->fewest_operands &&
      call->operands.count <= command->most_operands)
    return true;
  refuse(call, "usage: batchwright %s %s [OPTIONS]; --help says more", command->name,
         command->operands);
  return false;
}

static const Command *find_command(Call *call, const char *name) {
  Words names = {0};
  for (int i = 0; i < COMMAND_COUNT; i++)
    PUSH(&call->arena, names, COMMANDS[i]->name);
  int index = choose(&call->diagnostics, "command", name, names);
  return index < 0 ? NULL : COMMANDS[index];
}

bool parse_call(Call *call, int count, char **arguments, bw_code *code) {
  *code = BW_WRONG_CALL;
  if (count < 2) {
    Writer *errors = writer_to_sink(&call->arena, to_errors, NULL);
    put_overview(errors);
    writer_flush(errors);
    return false;
  }
  bool wants_help = strcmp(arguments[1], "--help") == 0 || strcmp(arguments[1], "-h") == 0 ||
                    strcmp(arguments[1], "help") == 0;
  bool wants_version = strcmp(arguments[1], "--version") == 0;
  if (!wants_version && (!wants_help || count > 2)) {
    call->command = find_command(call, arguments[wants_help ? 2 : 1]);
    if (!call->command || (!wants_help && !read_options(call, count - 1, arguments + 1)))
      return false;
    if (!wants_help && !option_of(call, OPTION_HELP))
      return check_operands(call);
  }
  Output output = {.call = call};
  Writer *out = writer_to_sink(&call->arena, to_output, &output);
  if (wants_version)
    put_format(out, "batchwright %s\n", bw_version());
  else if (call->command)
    put_command_help(call, out, call->command);
  else
    put_overview(out);
  writer_flush(out);
  *code = finish_output(&output, BW_OK);
  return false;
}
