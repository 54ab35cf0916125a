#include "tests/fuzz/harness.h"

static const char *supply(void *input, const char *path, Text *bytes) {
  (void)path;
  *bytes = *(const Text *)input;
  return NULL;
}

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  (void)out;
  Text bytes = input->text;
  diagnostics->loader = (Loader){.load = supply, .context = &bytes};
  Problem problem;
  if (compile_text("machine a { capacity size 9; duration max(time); separate recipe }\n"
                   "machine b { duration sum(time) }; steps by part from \"routing.csv\"\n"
                   "orders { name part size; A p 4; B q 5; C p 6 }; wait a -> b at most 3\n"
                   "minimize total_completion",
                   &(CompileOptions){0}, diagnostics, &problem))
    solve_briefly(arena, &problem);
}
