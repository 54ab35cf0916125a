#include "compiler/schedule_file.h"
#include "report/report.h"
#include "tests/fuzz/harness.h"

static const char *const MODELS[] = {
    "machine m { capacity size 5; duration sum(size); units 2; separate k; changeover k { x -> y 1 "
    "}; closed 1 to 2 every 9 }\n"
    "machine n { duration 1 }; flow m -> n, consistent; orders { name size k count; A 2 x 2; B 3 y "
    "1 }; minimize makespan",
    "machine m { capacity size 5; duration 1 }; split orders; orders { name size; A 7; B 3 }; "
    "minimize makespan",
    "clock \"2027-03-01\" in hours; machine m { capacity size 5; duration 1 }; machine n { "
    "duration 2; units 2 }\n"
    "flow by k { x: m -> n -> m; y: n }; wait m -> n at most 1; resource r 2; hold r 1; precede A "
    "-> C\n"
    "orders { name size k due; A 2 x 3; B 3 x 4; C 1 y 9 }; minimize total_tardiness + changes"};

// The plan is checked as it stands, shown, and revised from a moment within it.
void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  for (int i = 0; i < COUNT_OF(MODELS); i++) {
    ScheduleFile file;
    Problem problem;
    if (!read_schedule_file(input, diagnostics, &file) ||
        !compile_text(MODELS[i], &(CompileOptions){0}, diagnostics, &problem) ||
        !settle_times(&file, &problem, diagnostics))
      return;
    CompileOptions options = {.times = file.times.items,
                              .time_count = file.times.count,
                              .times_are_rounded = file.times_are_rounded,
                              .amount_grain = file.amount_grain};
    if (!compile_text(MODELS[i], &options, diagnostics, &problem))
      return;
    Result given = {.status = STATUS_BROKEN,
                    .problem = "",
                    .schedule =
                        match_schedule(&file, &problem, (Matching){0}, diagnostics).schedule};
    Verdict verdict = verify_schedule(arena, &problem, &given.schedule);
    put_html_report(out,
                    &(Report){&problem, &given,
                              .is_unscored = !can_be_scored(&problem, &given.schedule, &verdict),
                              .is_blamed = verdict.is_blamed});
    schedule_free(&given.schedule);
    MatchedSchedule earlier =
        match_schedule(&file, &problem, (Matching){.is_outdated = true, .now = 2}, diagnostics);
    Jobs jobs = jobs_of(arena, &problem);
    Revision revision = {&earlier.schedule, earlier.is_fixed, earlier.is_depleted, .now = 2,
                         .frozen_until = 3};
    Result result = replan(arena, &jobs, &revision,
                           &(Settings){.deadline = seconds_now() + 0.002, .threads = 1});
    insist_on_no_fault(&result);
    schedule_free(&result.schedule);
    schedule_free(&earlier.schedule);
  }
}
