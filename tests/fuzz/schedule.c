#include "check/verify.h"
#include "compiler/schedule_file.h"
#include "tests/fuzz/harness.h"

static const char *const MODELS[] = {
    "machine m { capacity size 5; duration sum(size); units 2; separate k; changeover k { x -> y 1 "
    "}; closed 1 to 2 every 9 }\n"
    "machine n { duration 1 }; flow m -> n, consistent; orders { name size k count; A 2 x 2; B 3 y "
    "1 }; minimize makespan",
    "machine m { capacity size 5; duration 1 }; split orders; orders { name size; A 7; B 3 }; "
    "minimize makespan"};

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  (void)out;
  ScheduleFile file;
  if (!read_schedule_file(input, diagnostics, &file))
    return;
  CompileOptions options = {.time_grain = file.time_grain, .amount_grain = file.amount_grain};
  for (int i = 0; i < COUNT_OF(MODELS); i++) {
    Problem problem;
    if (!compile_text(MODELS[i], &options, diagnostics, &problem))
      continue;
    Schedule schedule = schedule_from_file(arena, &file, &problem, &(Complaints){0});
    verify_schedule(arena, &problem, &schedule);
    schedule_free(&schedule);
  }
}
