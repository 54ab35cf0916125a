#include "cli/call.h"
#include "grammar/layout.h"

#include <stdlib.h>

static Text lay_out(Call *call, const Syntax *syntax) {
  char *bytes = NULL;
  size_t length = 0;
  Writer *out = NEW(&call->arena, Writer, 1);
  out->file = open_memstream(&bytes, &length);
  if (!out->file)
    out_of_memory();
  put_layout(out, syntax);
  if (!writer_flush(out) || fclose(out->file) != 0 || length > INT32_MAX)
    out_of_memory();
  Text text = {arena_string(&call->arena, bytes, length), (int)length};
  free(bytes);
  return text;
}

static ExitCode format_file(Call *call, const char *path) {
  Syntax syntax;
  const Source *source = read_input(call, path);
  if (source)
    parse_model(&call->arena, source, true, &call->diagnostics, &syntax);
  if (!source || !flush_diagnostics(call) || !check_output(call))
    return EXIT_BAD_INPUT;
  Text canonical = lay_out(call, &syntax);
  bool is_canonical = text_equal(canonical, source->text);
  if (call->options[OPTION_CHECK]) {
    if (!is_canonical)
      advise(call, "%s:1:1: error: the layout is not canonical; `batchwright fmt --write` mends it",
             source->name);
    return is_canonical ? EXIT_DONE : EXIT_BAD_INPUT;
  }
  if (call->options[OPTION_WRITE] && is_canonical)
    return EXIT_DONE;
  put_text(call->options[OPTION_WRITE] ? open_file(call, path) : open_output(call), canonical);
  return close_output(call, EXIT_DONE);
}

static ExitCode run(Call *call) {
  int modes = !!call->options[OPTION_CHECK] + !!call->options[OPTION_WRITE];
  bool writes_piped = false;
  for (int i = 0; i < call->operands.count; i++)
    writes_piped |= call->options[OPTION_WRITE] && strcmp(call->operands.items[i], "-") == 0;
  if (modes + !!call->options[OPTION_OUTPUT] > 1 || writes_piped ||
      (modes == 0 && call->operands.count > 1)) {
    complain(call, "give one of --check, --write and -o; several models need --check or --write, "
                   "and --write needs a file");
    return EXIT_WRONG_CALL;
  }
  ExitCode code = EXIT_DONE;
  for (int i = 0; i < call->operands.count; i++)
    code = format_file(call, call->operands.items[i]) == EXIT_DONE ? code : EXIT_BAD_INPUT;
  return code;
}

const Command FMT_COMMAND = {"fmt",
                             "MODEL…",
                             1,
                             INT32_MAX,
                             "prints a model in the canonical layout",
                             NULL,
                             "  batchwright fmt oven.bsm\n"
                             "  batchwright fmt --write *.bsm\n",
                             TAKES(OUTPUT) | TAKES(DEFINE) | TAKES(CHECK) | TAKES(WRITE),
                             run};
