#include "tests/fuzz/harness.h"

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  (void)out;
  Problem problem;
  if (compile_text("clock \"2027-03-01 06:00\" in hours\n"
                   "machine m { capacity size 100; duration max(time); separate alloy; closed "
                   "\"22:00\" to \"06:00\" every day }\n"
                   "minimize total_tardiness then makespan",
                   &(CompileOptions){.orders = input}, diagnostics, &problem))
    solve_briefly(arena, &problem);
}
