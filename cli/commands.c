// The commands, each of which is a few calls of the library.
#include "cli/lsp/server.h"
#include "cli/output.h"
#include "cli/signals.h"

static const char *operand(const Call *call, int index) {
  return index < call->operands.count ? call->operands.items[index] : NULL;
}

// `plan` may be NULL.
static bw_code load(Call *call, const char *plan, Outputs outputs) {
  bw_set(call->session, "plan", plan);
  bw_code code = heard(call, bw_compile(call->session, operand(call, 0), NULL, 0));
  return code == BW_OK && !check_outputs(outputs) ? BW_BAD_INPUT : code;
}

static bw_code report(Call *call, const char *name, const char *argument, Output *output) {
  bw_set(call->session, "to-file", output->path ? "" : NULL);
  bw_code code = bw_report(call->session, name, argument, output->format, to_output, output);
  return finish_output(output, code);
}

static bool is_format(const Output *output, const char *format) {
  return strcmp(output->format ? output->format : "text", format) == 0;
}

// A chart or sheet of nothing must not replace an earlier plan.
static bw_code write_plans(Call *call, Outputs outputs, bw_code code, bool has_plan) {
  defer_signals();
  bool is_told = has_plan;
  for (Output *output = outputs.items; output < END_OF(outputs); output++) {
    bool is_read_here = is_format(output, "text") && !output->path;
    is_told |= is_read_here;
    bool is_verdict = is_format(output, "json") && !(was_interrupted() && output->path);
    if (!has_plan && !is_read_here && !is_verdict)
      continue;
    bw_set(call->session, "to-file", output->path ? "" : NULL);
    bw_code written = bw_write(call->session, output->format, to_output, output);
    close_output(output, written);
    code = written == BW_OK ? code : written;
  }
  code = place_outputs(outputs, code);
  if (!is_told)
    bw_write(call->session, "text", to_errors, NULL);
  return code;
}

static bw_code run_solve(Call *call, Outputs outputs) {
  bw_code code = load(call, option_of(call, OPTION_FROM), outputs);
  if (code != BW_OK)
    return code;
  catch_interrupts();
  if (option_of(call, OPTION_RELAX))
    return report(call, "relax", NULL, outputs.items);
  code = heard(call, bw_solve(call->session));
  end_if_signalled();
  return bw_status(call->session) ? write_plans(call, outputs, code, code == BW_OK) : code;
}

static bw_code run_show(Call *call, Outputs outputs) {
  bw_code code = load(call, operand(call, 1), outputs);
  if (code == BW_OK)
    code = heard(call, bw_check(call->session));
  return bw_status(call->session) ? write_plans(call, outputs, code, true) : code;
}

// For a command on a model, with a plan and an order where it takes them.
static bw_code run_question(Call *call, Outputs outputs) {
  bw_code code = load(call, operand(call, 1), outputs);
  if (code != BW_OK)
    return code;
  if (call->command->options & TAKES(TIME_LIMIT))
    catch_interrupts();
  return report(call, call->command->name, operand(call, 2), outputs.items);
}

static bool is_mathprog(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && (text_is(text_of(extension), ".mod") || text_is(text_of(extension), ".gmpl"));
}

// Neither file is replaced unless both are whole.
static bw_code emit_with_start(Call *call, Output program) {
  Output start = {.call = call, .path = option_of(call, OPTION_START), .format = program.format};
  if (program.path && strcmp(program.path, start.path) == 0) {
    refuse(call, "-o and --start name the same file");
    return BW_WRONG_CALL;
  }
  Outputs both = {(Output[]){start, program}, 2, 2};
  const char *const reports[] = {"start", "emit"};
  bw_code code = load(call, NULL, both);
  for (int i = 0; code == BW_OK && i < both.count; i++) {
    Output *output = &both.items[i];
    bw_set(call->session, "to-file", output->path ? "" : NULL);
    code = bw_report(call->session, reports[i], NULL, output->format, to_output, output);
    close_output(output, code);
  }
  both.items[0].is_whole &= code == BW_OK;
  return place_outputs(both, code);
}

static bw_code run_emit(Call *call, Outputs outputs) {
  if (!is_mathprog(operand(call, 0))) {
    if (!operand(call, 1) && option_of(call, OPTION_START))
      return emit_with_start(call, outputs.items[0]);
    if (!operand(call, 1))
      return run_question(call, outputs);
    refuse(call, "only a MathProg model, FILE.mod, takes a file of data");
    return BW_WRONG_CALL;
  }
  for (int id = 0; id < OPTION_COUNT; id++) {
    if (id != OPTION_OUTPUT && id != OPTION_FORMAT && call->options[id].count > 0) {
      refuse(call, "a MathProg model takes only --format and -o");
      return BW_WRONG_CALL;
    }
  }
  bw_set(call->session, "model", operand(call, 0));
  if (!check_outputs(outputs))
    return BW_BAD_INPUT;
  return report(call, "translate", operand(call, 1), outputs.items);
}

// For a command that compiles its models itself.
static bw_code run_study(Call *call, Outputs outputs) {
  bool is_sweep = call->command == &SWEEP_COMMAND;
  for (int i = 0; i < (is_sweep ? 1 : call->operands.count); i++)
    bw_set(call->session, "model", operand(call, i));
  if (!check_outputs(outputs))
    return BW_BAD_INPUT;
  catch_interrupts();
  return report(call, call->command->name, is_sweep ? operand(call, 1) : NULL, outputs.items);
}

static bw_code run_plainly(Call *call, Outputs outputs) {
  return report(call, call->command->name, operand(call, 0), outputs.items);
}

static int to_nowhere(void *context, const char *bytes, size_t length) {
  (void)context;
  (void)bytes;
  (void)length;
  return 0;
}

// A file that is in the canonical layout is left untouched.
static bw_code format_file(Call *call, const char *path, Output output) {
  bw_code code = open_session(call);
  if (code != BW_OK || (code = bw_set(call->session, "model", path)) != BW_OK)
    return code;
  if (option_of(call, OPTION_WRITE)) {
    output = (Output){.call = call, .path = path, .may_be_input = true};
    bw_set(call->session, "check", "");
    if (bw_report(call->session, "fmt", NULL, NULL, to_nowhere, NULL) == BW_OK)
      return BW_OK;
    bw_set(call->session, "check", NULL);
  }
  return report(call, "fmt", NULL, &output);
}

static bw_code run_fmt(Call *call, Outputs outputs) {
  int modes = !!option_of(call, OPTION_CHECK) + !!option_of(call, OPTION_WRITE);
  bool writes_piped = false;
  for (int i = 0; i < call->operands.count; i++)
    writes_piped |= option_of(call, OPTION_WRITE) && strcmp(operand(call, i), "-") == 0;
  if (modes + !!option_of(call, OPTION_OUTPUT) > 1 || writes_piped ||
      (modes == 0 && call->operands.count > 1)) {
    refuse(call, "give one of --check, --write and -o; several models need --check or --write, and "
                 "--write needs a file");
    return BW_WRONG_CALL;
  }
  bw_code code = BW_OK;
  for (int i = 0; i < call->operands.count; i++) {
    bw_code own = format_file(call, operand(call, i), outputs.items[0]);
    code = own == BW_OK ? code : own;
  }
  return code;
}

// The protocol asks for exit code 1 if the editor leaves without notice.
static bw_code run_lsp(Call *call, Outputs outputs) {
  (void)call;
  (void)outputs;
  return serve_editor() ? BW_OK : BW_BAD_INPUT;
}

#define READS_MODEL (TAKES(OUTPUT) | TAKES(DEFINE) | TAKES(ORDERS) | TAKES(PROGRESS) | TAKES(NOW))
#define SEARCHES (TAKES(TIME_LIMIT) | TAKES(EFFORT) | TAKES(THREADS) | TAKES(SEED))
#define FORMULATES \
  (TAKES(METHOD) | TAKES(FORMULATION) | TAKES(ADD) | TAKES(HORIZON) | TAKES(SOLVER))
#define SOLVES (SEARCHES | FORMULATES)
#define WRITES_PLAN (TAKES(FORMAT) | TAKES(SHOW) | TAKES(BY) | TAKES(DECIMAL_COMMA))
#define PLAN_FORMATS "text, json, csv, svg, html, xlsx"

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "MODEL",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "finds a schedule, with a bound on how good one can be",
    .formats = PLAN_FORMATS,
    .examples =
        "  batchwright solve oven.bsm -D K=30\n"
        "  batchwright solve plant.bsm --orders week12.xlsx -o plan.html -o plan.xlsx\n"
        "  batchwright solve plant.bsm --from plan.xlsx --now \"2027-03-03 10:00\" --freeze 4h\n"
        "  batchwright solve plant.bsm --from plan.xlsx --progress mes.csv --now \"Wed 10:00\"\n"
        "  batchwright solve oven.bsm --formulation textbook --solver cbc\n"
        "  batchwright solve oven.bsm --formulation mine.mod --add cuts.mod\n",
    .options = READS_MODEL | SOLVES | WRITES_PLAN | TAKES(FROM) | TAKES(FREEZE) |
               TAKES(KEEP_FILES) | TAKES(SOLUTION) | TAKES(RELAX) | TAKES(PLAIN) | TAKES(VERBOSE),
    .run = run_solve};

const Command SHOW_COMMAND = {
    .name = "show",
    .operands = "MODEL PLAN",
    .fewest_operands = 2,
    .most_operands = 2,
    .summary = "writes a saved or edited plan in any format, with broken rules marked",
    .formats = PLAN_FORMATS,
    .examples = "  batchwright show plant.bsm plan.xlsx --show customer,kg -o plan.html\n"
                "  batchwright show plant.bsm plan.xlsx --machine temper --day Wed\n",
    .options = READS_MODEL | WRITES_PLAN | TAKES(FROM) | TAKES(MACHINE) | TAKES(DAY),
    .run = run_show};

static const Command WHY_COMMAND = {
    .name = "why",
    .operands = "MODEL PLAN ORDER",
    .fewest_operands = 3,
    .most_operands = 3,
    .summary = "follows an order through a plan, and says what it waited for",
    .formats = "text, json",
    .examples = "  batchwright why plant.bsm plan.xlsx HT-1042\n",
    .options = READS_MODEL | TAKES(FORMAT),
    .run = run_question};

const Command PROMISE_COMMAND = {
    .name = "promise",
    .operands = "MODEL PLAN",
    .fewest_operands = 2,
    .most_operands = 2,
    .summary = "says when the new orders of --orders can be complete, and what a rush would cost",
    .formats = "text, json",
    .examples =
        "  batchwright promise plant.bsm plan.xlsx --orders enquiry.csv --now \"Wed 10:00\"\n",
    .options = READS_MODEL | SEARCHES | TAKES(FORMAT) | TAKES(FREEZE) | TAKES(BOOK),
    .run = run_question};

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "MODEL [SCHEDULE]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "checks a model, or checks and scores a JSON, CSV or xlsx schedule",
    .formats = "text, json",
    .examples = "  batchwright check plant.bsm\n"
                "  batchwright check plant.bsm edited.csv\n",
    .options = READS_MODEL | TAKES(FORMAT),
    .run = run_question};

static const Command EMIT_COMMAND = {
    .name = "emit",
    .operands = "MODEL [DATA]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "writes the model's MIP for any solver, or as algebra",
    .formats = "lp, cplex-lp, mps, gmpl, dat, latex, latex-fragment, markdown",
    .examples =
        "  batchwright emit oven.bsm -o oven.mps\n"
        "  batchwright emit oven.bsm -o oven.mod\n"
        "  batchwright emit oven.bsm --formulation textbook --format latex\n"
        "  batchwright emit oven.bsm --add rows.mod -o oven.mps --solver highs --start oven.sol\n"
        "  batchwright emit any.mod any.dat -o any.mps\n",
    .options = READS_MODEL | TAKES(FORMAT) | FORMULATES | TAKES(PLAIN) | TAKES(START),
    .run = run_emit};

static const Command EXPLAIN_COMMAND = {
    .name = "explain",
    .operands = "MODEL",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "says what problem this is, how hard, and which methods apply",
    .formats = "text, json",
    .examples = "  batchwright explain oven.bsm\n"
                "  batchwright explain van.bsm --trace --method pfes\n",
    .options = READS_MODEL | SOLVES | TAKES(FORMAT) | TAKES(TRACE) | TAKES(VERBOSE),
    .run = run_question};

static const Command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "MODEL…",
    .fewest_operands = 1,
    .most_operands = INT32_MAX,
    .summary = "runs every method and formulation that applies, side by side",
    .formats = "text, csv, json, latex, svg",
    .examples = "  batchwright compare oven.bsm --with mine.mod\n"
                "  batchwright compare *.bsm --method fes,pfes -o table.tex\n"
                "  batchwright compare *.bsm --formulation textbook,mine.mod -o profile.svg\n",
    .options = READS_MODEL | SOLVES | TAKES(FORMAT) | TAKES(WITH),
    .run = run_study};

const Command SWEEP_COMMAND = {.name = "sweep",
                               .operands = "MODEL PARAM=FROM..TO[:STEP]",
                               .fewest_operands = 2,
                               .most_operands = 2,
                               .summary = "shows how the objective changes with a param",
                               .formats = "text, csv, json, svg",
                               .examples =
                                   "  batchwright sweep oven.bsm K=10..30:5\n"
                                   "  batchwright sweep oven.bsm K=10..30 -o bigger-oven.svg\n",
                               .options = READS_MODEL | SOLVES | TAKES(FORMAT),
                               .run = run_study};

static const Command GENERATE_COMMAND = {
    .name = "generate",
    .operands = "DESIGN",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "writes a random model: lots, split, van, flow, consistent, permutation, job-shop "
               "or two-machine",
    .examples = "  batchwright generate lots -D orders=100 -D capacity=15 -D largest=10 --seed 7\n"
                "  batchwright generate van | batchwright compare -\n"
                "The model's second line lists the design's settings.\n",
    .options = TAKES(OUTPUT) | TAKES(DEFINE) | TAKES(SEED),
    .run = run_plainly};

static const Command FMT_COMMAND = {.name = "fmt",
                                    .operands = "MODEL…",
                                    .fewest_operands = 1,
                                    .most_operands = INT32_MAX,
                                    .summary = "prints a model in the canonical layout",
                                    .examples = "  batchwright fmt oven.bsm\n"
                                                "  batchwright fmt --write *.bsm\n",
                                    .options =
                                        TAKES(OUTPUT) | TAKES(DEFINE) | TAKES(CHECK) | TAKES(WRITE),
                                    .run = run_fmt};

static const Command LIST_COMMAND = {
    .name = "list",
    .operands = "",
    .summary = "shows the methods, formulations, formats and solvers found",
    .examples = "  batchwright list\n",
    .options = TAKES(OUTPUT),
    .run = run_plainly};

static const Command LSP_COMMAND = {
    .name = "lsp",
    .operands = "",
    .summary = "serves an editor, by the language server protocol on standard input and output",
    .examples = "  batchwright lsp\n",
    .options = TAKES(STDIO),
    .run = run_lsp};

const Command *const COMMANDS[] = {
    &SOLVE_COMMAND, &SHOW_COMMAND,    &WHY_COMMAND,     &PROMISE_COMMAND, &CHECK_COMMAND,
    &EMIT_COMMAND,  &EXPLAIN_COMMAND, &COMPARE_COMMAND, &SWEEP_COMMAND,   &GENERATE_COMMAND,
    &FMT_COMMAND,   &LIST_COMMAND,    &LSP_COMMAND};

const int COMMAND_COUNT = COUNT_OF(COMMANDS);
