#include "backends/mip/solvers/solution.h"
#include "backends/mip/exchange.h"
#include "backends/solve/router.h"
#include "tests/fuzz/harness.h"

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  (void)out;
  static const char *const formulations[] = {"arc-flow", "slots"};
  Problem problem;
  compile_text("machine m { capacity size 5; duration max(size) }; orders { name size; A 2; B 3; C "
               "4 }; minimize makespan",
               &(CompileOptions){0}, diagnostics, &problem);
  Jobs jobs = jobs_of(arena, &problem);
  for (int i = 0; i < COUNT_OF(formulations); i++) {
    Encoding encoding;
    if (plan_encoding(arena, &jobs, &(Settings){.formulation = formulations[i]}, false,
                      &encoding) ||
        !encoding_build(&encoding, encoding.formulation))
      continue;
    Solution solution = read_solution(arena, &encoding.linear, input->text);
    if (solution.fault)
      continue;
    Settings settings = {0};
    Solve solve;
    solve_open(&solve, &jobs.problem, &jobs.class, &settings);
    Run *run = &solve.run;
    run->method = "fuzz";
    offer_outside_solution(run, &encoding, solution.values, &(Score){{0}});
    solve_close(&solve);
  }
}
