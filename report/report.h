// The ways of showing a result.
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "backends/mip/linear/linear.h"
#include "backends/solve/conflict.h"
#include "backends/solve/promise.h"
#include "backends/solve/router.h"
#include "base/diagnostics.h"
#include "check/changes.h"
#include "check/verify.h"
#include "report/grid.h"

// What a replan has made of the earlier plan.
typedef struct {
  Moves moves;
  Words gone; // orders
} Changes;

typedef struct {
  const Problem *model;
  const Result *result;
  double seconds;        // negative to leave it out
  Culprits conflict;     // if no schedule exists
  Words broken;          // what the schedule breaks or, if none was found, the best attempt
  int64_t broken_count;  // listed or not
  bool is_unscored;      // since it lacks orders
  const bool *is_blamed; // by batch, as is the next; either may be NULL
  const bool *is_fixed;
  int64_t now;
  const Changes *changes; // NULL without an earlier plan
  bool is_for_chart;      // JSON then has the clock, the units and each batch's load
  bool is_by_order;       // in text
  bool has_decimal_comma; // in CSV
  bool is_file;           // as opposed to a pipe or a terminal
} Report;

void put_text_report(Writer *out, const Report *report);
void put_json_report(Writer *out, const Report *report);
void put_csv_report(Writer *out, const Report *report);
void put_gantt(Writer *out, const Report *report);

// A picture for each strip, so that a printed page can end between them.
void put_gantt_in_pieces(Writer *out, const Report *report);
void put_html_report(Writer *out, const Report *report);

// A failure is left as the writer's error.
void put_workbook(Writer *out, const Report *report);

// An order's way through the shop, and what it waited for. `order` is the first of its entry.
void put_why(Writer *out, const Report *report, int order, bool as_json);
void put_promises(Writer *out, const Problem *model, const Promises *promises, int64_t now,
                  bool as_json);

// The parts of the text report.
void put_summary(Writer *out, const Report *report);
void put_absence(Writer *out, const Report *report);
void put_lines(Writer *out, Words lines, int64_t count);

// The model in plain words.
void put_story(Writer *out, const Problem *model);

void put_relaxation(Writer *out, const Linear *linear, const double *values, bool as_json);
// The key `objectives` and its list.
void put_json_objectives(Writer *out, const Report *report, bool has_bounds);
void put_json_strings(Writer *out, const char *const *strings, int count);

typedef struct {
  double x;
  double value;
  double bound;
} Point;

typedef ARRAY(Point) Points;

void put_plot(Writer *out, Points points, const char *x_name, const char *y_name);

void put_svg_start(Writer *out, int width, int height);

// A round number near span / count, for the ticks of an axis.
double round_step(double span, int count);

// summary.c: the lines that a report leads with.
typedef struct {
  const char *name;
  const char *words;
} Fact;

typedef ARRAY(Fact) Facts;

// What a planner asks first, and then how good the plan is known to be.
Facts plan_facts(Arena *arena, const Report *report);
Facts method_facts(Arena *arena, const Report *report);
Wide term_value_in(const Report *report, const GoalTerm *term);

// Four cells: status, value, bound and gap, of the first objective.
void add_outcome(Grid *grid, const Problem *model, const Result *result);

// To six decimals at most.
const char *rounded_text(Arena *arena, double value);

// figures.c: what the reports have in common.
bool starts_lane(const Schedule *schedule, int batch);
const char *lane_name(Arena *arena, const Problem *model, int machine, int unit);
const char *unit_in_words(const Problem *model);
const char *plural(Wide count);
const char *item_in_words(Arena *arena, const Problem *model, const Batch *batch, Item item);

// Without the first `skipped` bytes of each name.
const char *orders_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, int skipped);

// Both return NULL where the machine has no capacity, or separates nothing.
const char *load_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                          const Batch *batch);
const char *family_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, bool names_columns);

// The share of the tightest capacity that is used; 1 if there is none.
double fullness(const Problem *model, const Schedule *schedule, const Batch *batch);

// The changeover that the batch had to wait for.
int64_t changeover_before(const Problem *model, const Schedule *schedule, int batch);

// The rows of the order book, each of which may have become several orders.
typedef struct {
  Wide *completions; // in millionths
  int *orders;       // the first of each; NULL where each is one order
  int count;
} Entries;

Entries entry_completions(Arena *arena, const Problem *model, const Schedule *schedule);

static inline const Order *entry_order(const Problem *model, Entries entries, int entry) {
  return &model->orders[entries.orders ? entries.orders[entry] : entry];
}

// In millionths; 0 if it is on time.
Wide entry_tardiness(const Problem *model, Entries entries, int entry);
bool holds_late_order(const Problem *model, Entries entries, const Schedule *schedule,
                      const Batch *batch);

// Each copy counts, and the parts of one count together.
int64_t whole_order_count(const Problem *model);

typedef struct {
  const Batch *batch;
  Item item;
} Visit;

typedef ARRAY(Visit) Visits;

// By order, then by step, then by start.
Visits visits_by_order(Arena *arena, const Schedule *schedule);

// tables.c. For a spreadsheet, dates and lengths are values; otherwise they are words.
typedef struct {
  Arena *arena;
  const Report *report;
  bool is_for_spreadsheet;
  const int *numbers; // by batch
} Tables;

Tables tables_of(Arena *arena, const Report *report, bool is_for_spreadsheet);

// The batches from `first` up to `end`, with a column for their units if `names_lanes`.
Grid batch_grid(const Tables *tables, int first, int end, bool names_lanes);
Grid machine_grid(const Tables *tables);
Grid change_grid(const Tables *tables);

// A row for each order, or for each late one.
Grid order_grid(const Tables *tables, bool only_late);

// A row for each step of each order.
Grid journey_grid(const Tables *tables);

// plan_table.c: a row for each item of these batches, as `check` and `--from` read them.
Grid plan_grid(const Tables *tables, int first, int end, bool omits_offsets);

#endif
