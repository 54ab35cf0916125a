#include "grammar/layout.h"
#include "tests/fuzz/harness.h"

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  Syntax syntax;
  Problem problem;
  if (!parse_model(arena, input, true, diagnostics, &syntax))
    return;
  put_layout(out, &syntax);
  // A model that names a file would make the fuzzer read it.
  for (int i = 0; i < syntax.statements.count; i++)
    if (syntax.statements.items[i].kind == STATEMENT_ORDERS &&
        is_present(syntax.statements.items[i].name))
      return;
  if (compile_model(input, &(CompileOptions){0}, diagnostics, &problem))
    solve_briefly(arena, &problem);
}
