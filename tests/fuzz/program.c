#include "backends/mip/solvers/lp_reader.h"
#include "backends/mip/solvers/mps_dialects.h"
#include "tests/fuzz/harness.h"

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  (void)diagnostics;
  (void)out;
  find_mps_dialects(arena, input->text);
  if (is_cplex_lp(input->text))
    read_cplex_lp(input->text, &(Linear){.arena = arena});
}
