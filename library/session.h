// What a session holds, and what the commands share.
#ifndef LIBRARY_SESSION_H
#define LIBRARY_SESSION_H

#include "backends/solve/overwait.h"
#include "backends/solve/replan.h"
#include "compiler/compile.h"
#include "compiler/schedule_file.h"
#include "include/batchwright.h"
#include "report/report.h"

typedef enum {
  OPTION_MODEL, // these four may be given several times
  OPTION_DEFINE,
  OPTION_ADD,
  OPTION_WITH,
  OPTION_ORDERS,
  OPTION_STEPS,
  OPTION_BREAKDOWNS,
  OPTION_NEW_ORDERS,
  OPTION_PROGRESS,
  OPTION_PLAN,
  OPTION_EARLIER,
  OPTION_SHEET,
  OPTION_NO_DATA,
  OPTION_SHOW,
  OPTION_MACHINE,
  OPTION_DAY,
  OPTION_NOW,
  OPTION_FREEZE,
  OPTION_METHOD,
  OPTION_FORMULATION,
  OPTION_HORIZON,
  OPTION_SOLVER,
  OPTION_TIME_LIMIT,
  OPTION_EFFORT,
  OPTION_THREADS,
  OPTION_SEED,
  OPTION_KEEP_FILES,
  OPTION_SOLUTION,
  OPTION_PLAIN,
  OPTION_TRACE,
  OPTION_VERBOSE,
  OPTION_BY,
  OPTION_DECIMAL_COMMA,
  OPTION_TO_FILE,
  OPTION_INTERIM,
  OPTION_CHART,
  OPTION_CHECK,
  OPTION_COUNT
} OptionId;

// What outlives a call is held in an arena of its own, until something takes its place.
typedef enum { HELD_INPUTS, HELD_PROGRESS, HELD_PLAN, HELD_MODEL, HELD_RESULT, HELD_COUNT } Holding;

typedef struct bw_session {
  Account account;
  Arena arena; // of the latest call
  Arena held[HELD_COUNT];
  Arena replaced;      // in the latest call, whose diagnostics may still point into it
  bool has_new_result; // so what the call has allocated is held with that
  Arena lasting;
  Names lent;                  // the texts that callers have been given, which last
  Words options[OPTION_COUNT]; // each text is an allocation of the account
  bw_loader *loader;
  void *loader_context;
  bw_watcher *watcher;
  void *watcher_context;
  bw_sink *solver_log;
  void *log_context;

  Diagnostics diagnostics; // of the latest call
  Names files;             // in the lasting arena

  double start; // of the work that the next solve's limit covers
  const Source *source;
  const Source *orders;
  const Source *steps;
  const Source *new_orders;
  const Source *progress;
  ScheduleFile *plan;   // NULL until one has been read
  bool is_compiled;     // with the plan and the now that the session has
  Names warnings_given; // of compiling, which may be done again
  Words warnings;       // of the latest time
  Algebra algebra;
  Problem model;
  Jobs jobs;
  EnforcedWaits *enforced; // NULL until they are needed
  MatchedSchedule earlier;
  MatchedSchedule compared; // the option "earlier"
  Result result;
  Report report; // its `result` is NULL until there is one
} Session;

// session.c
PRINTF_LIKE(2, 3) void complain(Session *s, const char *format, ...);
PRINTF_LIKE(2, 3) void notify(Session *s, const char *format, ...);

// Lets go of what is held, which stays sound until the next call, and returns its emptied arena.
Arena *renew(Session *s, Holding holding);

// options.c. NULL if it is not given.
const char *option(const Session *s, OptionId id);
bw_code set_option(Session *s, const char *name, const char *value);
Words split_list(Arena *arena, const char *list);

// Returns false after a complaint. The deadline is `seconds` unless there is a time limit, and is
// relative: the caller adds the start.
bool read_settings(Session *s, double seconds, Settings *settings);

// The same, without a method or formulation.
bool read_limits(Session *s, double seconds, Settings *settings);

// The index of the format, which may be NULL for the first. -1 after a complaint.
int choose_format(Session *s, const char *format, const char *const *names, int count);

// model.c. The model's text, from the option "model" unless bw_compile has given it; NULL after an
// error.
const Source *model_source(Session *s);
// With NULL for the bytes it reads the file. NULL after an error.
const Source *source_from(Session *s, Arena *arena, const char *name, const char *bytes,
                          size_t length);
bool compile_options(Session *s, CompileOptions *options);

bw_code code_of_diagnostics(const Diagnostics *diagnostics);

// Compiles it unless that has been done.
bw_code require_model(Session *s);

// The jobs as a formulation takes them: with rules in place of the waits that have begun. Finding
// those rules may take a second's search, which no time limit cuts short.
const Jobs *stated_jobs(Session *s);

// algebra.c
bool is_formulation_file(const char *name);

// Whether the options name a formulation file, add statements or set a horizon.
bool brings_algebra(Session *s);

// Both fill in the session's algebra, and return false after an error.
bool read_algebra(Session *s);
bool read_horizon(Session *s, const Problem *model);

// Reports what is wrong with the user's formulation on the session's model, and what it overlooks.
bw_code check_algebra(Session *s, const Settings *settings, bool needs_schedule);

// Why the user's algebra does not suit the session's model, or NULL. Only a fault in a formulation
// file that any model would meet is reported.
const char *why_unsupplied(Session *s, const Settings *settings);

// translate.c. NULL after a complaint.
const struct Format *choose_emitted_format(Session *s, const char *format);

// In a format that shows rows, or algebra.
void put_program(Session *s, Writer *out, const struct Format *format, const MpModel *model,
                 const Linear *linear);

// plan.c. Returns false after an error.
bool take_plan_file(Session *s, const char *name, const char *bytes, size_t length);
bw_code check_plan(Session *s);
bw_code prepare_revision(Session *s, Revision *revision);
void forget_result(Session *s);
// To the session's report.
void add_warnings(Session *s, Words warnings);

// solve.c
bw_code solve_model(Session *s);

// changes.c
const Changes *changes_from(Arena *arena, const Problem *model, const MatchedSchedule *earlier,
                            const Schedule *schedule);

// Adds the exceptions and, of the session's plan, the marks and the batches that have not run.
void add_past(Arena *arena, const Session *s, Report *report);

// earlier.c. Adds to the session's report. Returns false after an error.
bool compare_with_earlier(Session *s);

// explain_json.c. It leaves the object open.
void put_json_explanation(Writer *out, Session *s, const Jobs *jobs);

// view.c. Narrows the report to the options "machine" and "day". Returns false after a complaint.
bool choose_view(Session *s, Report *report);

// solution.c
bw_code read_outside_solution(Session *s, const Settings *settings, Result *result);

// watch.c. The limit counts from `start`. `revision` may be NULL.
Result watched_solve(Session *s, Arena *arena, const Jobs *jobs, const Revision *revision,
                     Settings settings, double start);

// Passes on its warnings, and why it failed. Returns false if it did.
bool accept_result(Session *s, const Result *result);
bw_code code_of(Status status);

// write.c. It writes nothing in a format that it does not know.
void put_report_as(Writer *out, const Report *report, const char *format);

// The commands. `argument` and `format` may be NULL.
typedef bw_code Command(Session *s, const char *argument, const char *format, Writer *out);
Command write_result, write_findings, write_why, write_promises, write_explanation,
    write_formulation, write_start, write_relaxation, write_comparison, write_sweep, write_layout,
    write_random_model, write_list, write_columns, write_translation, write_completions,
    write_decoded, write_description, write_words, write_outline;

#endif
