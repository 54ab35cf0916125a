#include "tests/fuzz/harness.h"

#include "backends/solve/router.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

bool compile_text(const char *text, const CompileOptions *options, Diagnostics *diagnostics,
                  Problem *problem) {
  Source *source = NEW(diagnostics->arena, Source, 1);
  source_decode(diagnostics->arena, "fuzz.bsm", text_of(text), source);
  return compile_model(source, options, diagnostics, problem);
}

void insist_on_no_fault(const Result *result) {
  if (result->status != STATUS_FAILED)
    return;
  fputs(result->reason, stderr);
  abort();
}

void solve_briefly(Arena *arena, const Problem *problem) {
  Wide amount = 0;
  for (int order = 0; order < problem->order_count; order++)
    amount += order_amount(problem, order);
  if (amount > 200)
    return;
  Jobs jobs = jobs_of(arena, problem);
  Result result =
      solve_jobs(arena, &jobs, &(Settings){.deadline = seconds_now() + 0.003, .threads = 1});
  schedule_free(&result.schedule);
  insist_on_no_fault(&result);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  Arena arena = {0};
  Diagnostics diagnostics = {.arena = &arena};
  Writer *out = writer_to_memory(&arena);
  Source input;
  if (!source_decode(&arena, "input", (Text){(const char *)bytes, (int)length}, &input))
    fuzz(&arena, &input, &diagnostics, out);
  put_diagnostics(out, &diagnostics, false);
  arena_free(&arena);
  return 0;
}
