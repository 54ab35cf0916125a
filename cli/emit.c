#include "backends/mip/exchange.h"
#include "backends/mip/formats/format.h"
#include "backends/mip/solvers/solver.h"
#include "cli/call.h"

static const Format *choose_linear_format(Call *call) {
  const char *path = call->options[OPTION_OUTPUT];
  const char *extension = path && !call->options[OPTION_FORMAT] ? strrchr(path, '.') : NULL;
  const char **names = NEW(&call->arena, const char *, FORMAT_COUNT);
  for (int i = 0; i < FORMAT_COUNT; i++) {
    names[i] = FORMATS[i]->name;
    if (extension && FORMATS[i]->extension && text_is(text_of(extension), FORMATS[i]->extension))
      return FORMATS[i];
  }
  int index = choose_format(call, names, FORMAT_COUNT);
  return index < 0 ? NULL : FORMATS[index];
}

static void warn_of_span(Call *call, const Encoding *encoding) {
  double big_m = encoding->linear.big_m;
  const char *cause =
      big_m >= USUAL_SAFE_SPAN * time_as_double(&call->model, 1)
          ? arena_printf(&call->arena, "the big-M is %.15g where times differ by %s", big_m,
                         time_text(&call->model, 1).text)
          : "the times, sizes or weights span many digits";
  advise(call,
         "batchwright: warning: %s, which can mislead a solver's tolerances; round the numbers, "
         "and check the answer with `solve --solution`",
         cause);
}

static ExitCode run(Call *call) {
  Settings settings;
  const Format *format = choose_linear_format(call);
  if (!format || !read_settings(call, 0, &settings))
    return EXIT_WRONG_CALL;
  if (!load_model(call, NULL))
    return EXIT_BAD_INPUT;
  Encoding encoding;
  const char *reason = encode_for_file(&call->arena, &call->jobs, settings.formulation, &encoding);
  if (reason) {
    complain(call, "%s", reason);
    return EXIT_WRONG_CALL;
  }
  if (encoding_span(&encoding) >= USUAL_SAFE_SPAN)
    warn_of_span(call, &encoding);
  format->write(open_output(call), &encoding.linear);
  return close_output(call, EXIT_DONE);
}

const Command EMIT_COMMAND = {"emit",
                              "MODEL",
                              1,
                              1,
                              "writes the model's MIP for any solver, or as algebra",
                              "lp, cplex-lp, mps, latex, latex-fragment, markdown",
                              "  batchwright emit oven.bsm -o oven.mps\n"
                              "  batchwright emit oven.bsm --formulation textbook --format latex\n",
                              READS_MODEL | TAKES(FORMAT) | TAKES(FORMULATION),
                              run};
