#include "tests/fuzz/harness.h"

#include "backends/solve/router.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

_Noreturn void out_of_memory(void) {
  abort();
}

bool compile_text(const char *text, const CompileOptions *options, Diagnostics *diagnostics,
                  Problem *problem) {
  Source *source = NEW(diagnostics->arena, Source, 1);
  source_decode(diagnostics->arena, "fuzz.bsm", text_of(text), source);
  return compile_model(source, options, diagnostics, problem);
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
  if (result.status == STATUS_FAILED) {
    fputs(result.reason, stderr);
    abort();
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  Arena arena = {0};
  Diagnostics diagnostics = {.arena = &arena};
  Writer *out = NEW(&arena, Writer, 1);
  out->file = fopen("/dev/null", "w");
  Source input;
  if (!source_decode(&arena, "input", (Text){(const char *)bytes, (int)length}, &input))
    fuzz(&arena, &input, &diagnostics, out);
  put_diagnostics(out, &diagnostics, false);
  fclose(out->file);
  arena_free(&arena);
  return 0;
}
