#include "grammar/layout.h"
#include "tests/fuzz/harness.h"

static const char *refuse_file(void *context, const char *path, Text *bytes) {
  (void)context;
  (void)path;
  (void)bytes;
  return "the fuzzer reads no files";
}

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  Syntax syntax;
  Problem problem;
  if (parse_model(arena, input, true, diagnostics, &syntax))
    put_layout(out, &syntax);
  // A model with syntax errors is compiled too, for its other mistakes.
  Diagnostics compiled = {.arena = arena, .loader.load = refuse_file};
  if (compile_model(input, &(CompileOptions){0}, &compiled, &problem))
    solve_briefly(arena, &problem);
  put_diagnostics(out, &compiled, false);
}
