// The ways of showing a result.
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "backends/mip/linear/linear.h"
#include "backends/solve/conflict.h"
#include "backends/solve/promise.h"
#include "backends/solve/router.h"
#include "base/diagnostics.h"
#include "check/blocking.h"
#include "check/changes.h"
#include "check/verify.h"
#include "report/contents.h"
#include "report/grid.h"

// What a replan has made of the earlier plan.
typedef struct {
  Moves moves;
  Words gone;               // orders, and parts and copies of them
  const int64_t *last_ends; // by entry, as is the next; UNTIMED for a new one
  const bool *was_punctual;
} Changes;

// A step that the earlier plan lacks may also be one of an order that has failed or grown.
static inline bool is_new_order(const Problem *model, const Changes *changes, int order) {
  return changes->last_ends[entry_of_order(model, order)] == UNTIMED;
}

// The batches of a load sheet.
typedef struct {
  const char *title;
  const bool *has_batch;
} View;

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
  Words exceptions;
  int64_t exception_count; // listed or not
  Setbacks setbacks;
  Words warnings;         // for the formats that are read away from the terminal
  const View *view;       // NULL for the whole plan
  const Changes *changes; // NULL without an earlier plan
  bool is_for_chart;      // JSON then has what json_chart.c adds, and more of each batch
  bool is_by_order;       // in text
  bool has_decimal_comma; // in CSV
  bool is_file;           // as opposed to a pipe or a terminal
} Report;

static inline bool shows_batch(const Report *report, int batch) {
  return !report->view || report->view->has_batch[batch];
}

void put_text_report(Writer *out, const Report *report);
void put_json_report(Writer *out, const Report *report);
void put_csv_report(Writer *out, const Report *report);
// The rows of the CSV plan, as JSON.
void put_plan_rows(Writer *out, const Report *report);
void put_gantt(Writer *out, const Report *report);

// A picture for each strip, so that a printed page can end between them.
void put_gantt_in_pieces(Writer *out, const Report *report);
void put_html_report(Writer *out, const Report *report);

// A failure is left as the writer's error.
void put_workbook(Writer *out, const Report *report);

// An order's way through the shop, and what it waited for. `order` is the first of its entry.
void put_why(Writer *out, const Report *report, int order, bool as_json);
void put_promises(Writer *out, const Report *report, const Promises *promises, bool as_json);

// The parts of the text report.
void put_recap(Writer *out, const Report *report);
void put_opening(Writer *out, const Report *report);
void put_exceptions(Writer *out, const Report *report);
void put_summary(Writer *out, const Report *report);
void put_absence(Writer *out, const Report *report);
void put_lines(Writer *out, Words lines, int64_t count);

// The model in plain words.
void put_story(Writer *out, const Problem *model);

void put_relaxation(Writer *out, const Linear *linear, const double *values, bool as_json);
// The key `objectives` and its list.
void put_json_objectives(Writer *out, const Report *report, bool has_bounds);
void put_json_strings(Writer *out, const char *const *strings, int count);
// The key `exceptions` after a comma, if there is a past.
void put_json_exceptions(Writer *out, const Report *report);
void put_json_left_out(Writer *out, const Report *report);
// A key after a comma and, with a clock, the same time as KEY_date.
void put_json_time(Writer *out, const Problem *model, const char *key, int64_t time);
// json_batches.c: the keys `batches` and `unplaced`, each after a comma.
void put_json_batches(Writer *out, const Report *report);
// json_chart.c: its keys, each after a comma.
void put_json_chart(Writer *out, const Report *report);
void put_json_windows(Writer *out, const Problem *model, Windows windows);
// The step, part and copy, where they are needed.
void put_json_position(Writer *out, const Problem *model, const Batch *batch, Content content);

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

// recap.c: what the report of a replan opens with.
typedef struct {
  const char *title;
  Words lines;
  int64_t count; // of the lines, listed or not
} Section;

typedef ARRAY(Section) Sections;

// Has no title if there are none.
Section exception_section(Arena *arena, const Report *report);

Section warning_section(const Report *report);

// The exceptions, what has run, what is planned again, and the orders that have moved or become
// late. Those with nothing to say are left out.
Sections recap_of(Arena *arena, const Report *report);

// What the report of a whole plan opens with: the same, and after the exceptions the orders left
// out.
Sections opening_of(Arena *arena, const Report *report);

// The entries of the book that the earlier plan had on time, and that are now late.
IntArray newly_late_entries(Arena *arena, const Report *report);

// The setbacks, and the failed loads whose orders are still to be done again.
Setbacks planned_again(Arena *arena, const Report *report);

// The orders of the past that have left the book.
Words departed_orders(Arena *arena, const Problem *model);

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

// Of the first objective. Each but the status may be NULL.
typedef struct {
  const char *status;
  const char *value;
  const char *bound;
  const char *gap; // in per cent
} OutcomeCells;

OutcomeCells outcome_cells(Arena *arena, const Problem *model, const Result *result);
void add_outcome(Grid *grid, OutcomeCells cells);

// To six decimals at most.
const char *rounded_text(Arena *arena, double value);

// figures.c: what the reports have in common.
bool starts_lane(const Schedule *schedule, int batch);
const char *unit_in_words(const Problem *model);
const char *plural(Wide count);
// A limit at midnight is told as the end of the day before, which is how a due date is meant.
const char *limit_in_words(Arena *arena, const Problem *model, int64_t time);
// When the unit is being changed over for the batch.
Window changeover_window(Blockages blockages, const Problem *model, const Schedule *schedule,
                         const Batch *batch);

// The rows of the order book, each of which may have become several orders.
typedef struct {
  Wide *completions;       // in millionths
  int *orders;             // the first of each; NULL where each is one order
  const bool *is_untimed;  // finished, with no end given; may be NULL, as may the next
  const bool *is_left_out; // by order
  int count;
} Entries;

Entries entry_completions(Arena *arena, const Problem *model, const Schedule *schedule);

static inline const Order *entry_order(const Problem *model, Entries entries, int entry) {
  return &model->orders[entries.orders ? entries.orders[entry] : entry];
}

static inline bool is_entry_left_out(Entries entries, int entry) {
  return entries.is_left_out && entries.is_left_out[entries.orders ? entries.orders[entry] : entry];
}

static inline int64_t entry_fee(const Problem *model, Entries entries, int entry) {
  return model->fees[entries.orders ? entries.orders[entry] : entry];
}

static inline bool has_known_end(Entries entries, int entry) {
  return !(entries.is_untimed && entries.is_untimed[entry]) && !is_entry_left_out(entries, entry);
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
  Blockages blockages;
} Tables;

Tables tables_of(Arena *arena, const Report *report, bool is_for_spreadsheet);

// The batches in view from `first` up to `end`, with a column for their units if `names_lanes`.
Grid batch_grid(const Tables *tables, int first, int end, bool names_lanes);
Grid machine_grid(const Tables *tables);
Grid change_grid(const Tables *tables);

// A row for each order, or for each late one.
Grid order_grid(const Tables *tables, bool only_late);

// A row for each step of each order.
Grid journey_grid(const Tables *tables);

// plan_table.c: a row for each item of these batches, as `check` and `--from` read them.
// The loads that are on no unit, or at no known time, follow the last batch.
Grid plan_grid(const Tables *tables, int first, int end, bool omits_offsets);

// The same rows as a progress table, for the floor to fill in.
Grid progress_grid(const Tables *tables);

#endif
