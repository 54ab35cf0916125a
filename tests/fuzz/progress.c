#include "report/report.h"
#include "tests/fuzz/harness.h"

static const char *const MODELS[] = {
    "machine m { capacity size 5; duration sum(size); units 2; separate k; changeover k { x -> y 1 "
    "}; closed 4 to 20 on unit 2 }\n"
    "machine n { duration 1 }; flow m -> n, consistent; orders { name size k count; A 2 x 2; B 3 y "
    "1 }; minimize makespan",
    "machine m { capacity size 5; duration 1 }; split orders; orders { name size; A 7; B 3 }; "
    "minimize total_completion",
    "clock \"2027-03-01\" in hours; machine m { capacity size 5; duration 1 }; machine n { "
    "duration 2; units 2 }; cut orders at size 5\n"
    "flow by k { x: m -> n -> m; y: n }; wait m -> n at most 1; resource r 2; hold r 1; precede A "
    "-> C\n"
    "orders { name size k due; A 8 x 3; B 3 x 4; C 1 y 9 }; minimize total_tardiness"};

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  for (int i = 0; i < COUNT_OF(MODELS); i++) {
    Problem problem;
    *diagnostics = (Diagnostics){.arena = arena};
    if (!compile_text(MODELS[i], &(CompileOptions){.progress = input, .now = "9"}, diagnostics,
                      &problem))
      continue;
    Jobs jobs = jobs_of(arena, &problem);
    Result result =
        replan(arena, &jobs, NULL, &(Settings){.deadline = seconds_now() + 0.002, .threads = 1});
    insist_on_no_fault(&result);
    if (has_schedule(&result)) {
      Report report = {&problem, &result, .seconds = -1};
      find_exceptions(arena, &problem, &result.schedule);
      put_html_report(out, &report);
      put_json_report(out, &report);
      put_csv_report(out, &report);
    }
    schedule_free(&result.schedule);
  }
}
