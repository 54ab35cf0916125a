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

static void show(Arena *arena, const ScheduleFile *file, const Problem *problem,
                 Diagnostics *diagnostics, Writer *out) {
  MatchedSchedule matched = match_schedule(file, problem, false, diagnostics);
  Result given = {
      .status = STATUS_BROKEN, .problem = "", .schedule = with_past(problem, &matched.schedule)};
  Verdict verdict = verify_schedule(arena, problem, &given.schedule);
  find_exceptions(arena, problem, &given.schedule);
  Report report = {problem, &given,
                   .is_unscored = !can_be_scored(problem, &given.schedule, &verdict),
                   .is_blamed = verdict.is_blamed,
                   .setbacks = list_setbacks(arena, file, problem, &matched.schedule)};
  put_html_report(out, &report);
  put_json_report(out, &report);
  put_csv_report(out, &report);
  schedule_free(&given.schedule);
  schedule_free(&matched.schedule);
}

static void revise(Arena *arena, const ScheduleFile *file, const Problem *problem,
                   Diagnostics *diagnostics) {
  MatchedSchedule earlier = match_schedule(file, problem, true, diagnostics);
  Jobs jobs = jobs_of(arena, problem);
  Revision revision = {&earlier.schedule, earlier.is_fixed, .frozen_until = now_of(problem) + 1};
  Result result =
      replan(arena, &jobs, &revision, &(Settings){.deadline = seconds_now() + 0.002, .threads = 1});
  insist_on_no_fault(&result);
  schedule_free(&result.schedule);
  schedule_free(&earlier.schedule);
}

// The plan is shown and revised as of its own now, from a moment within it, and with itself as the
// progress table.
void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  ScheduleFile file;
  if (!read_schedule_file(input, diagnostics, &file))
    return;
  const CompileOptions occasions[] = {
      {.plan = &file}, {.plan = &file, .now = "2"}, {.plan = &file, .now = "9", .progress = input}};
  for (int i = 0; i < COUNT_OF(MODELS); i++) {
    for (const CompileOptions *options = occasions; options < occasions + COUNT_OF(occasions);
         options++) {
      Problem problem;
      *diagnostics = (Diagnostics){.arena = arena};
      if (!compile_text(MODELS[i], options, diagnostics, &problem))
        continue;
      show(arena, &file, &problem, diagnostics, out);
      revise(arena, &file, &problem, diagnostics);
    }
  }
}
