// The ways of showing a result.
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "backends/mip/linear/linear.h"
#include "backends/solve/conflict.h"
#include "backends/solve/router.h"
#include "check/verify.h"
#include "report/grid.h"

typedef struct {
  const Problem *model;
  const Class *class;
  const Result *result;
  double seconds;    // negative to leave it out
  Culprits conflict; // if no schedule exists
  Verdict attempt;   // if none was found: what the best attempt breaks
  bool is_file;      // as opposed to a pipe or a terminal
} Report;

void put_text_report(Writer *out, const Report *report);
void put_json_report(Writer *out, const Report *report);
void put_csv_report(Writer *out, const Report *report);
void put_gantt(Writer *out, const Report *report);

// A picture for each strip, so that a printed page can end between them.
void put_gantt_in_pieces(Writer *out, const Report *report);
void put_html_report(Writer *out, const Report *report);

// The parts of the text report.
void put_summary(Writer *out, const Report *report);
void put_absence(Writer *out, const Report *report);

// The model in plain words.
void put_story(Writer *out, const Problem *model);

void put_relaxation(Writer *out, const Linear *linear, const double *values, bool as_json);
// The key `terms` with a comma before it, if the objective is a sum. The schedule may be NULL.
void put_json_terms(Writer *out, const Problem *model, const Objective *objective,
                    const Schedule *schedule);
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

// figures.c: what the reports have in common.
typedef struct {
  const char *name;
  const char *words;
} Fact;

typedef ARRAY(Fact) Facts;

Facts summary_facts(Arena *arena, const Report *report);

// Four cells: status, value, bound and gap, of the first objective.
void add_outcome(Grid *grid, const Problem *model, const Result *result);

// To six decimals at most.
const char *rounded_text(Arena *arena, double value);

bool starts_lane(const Schedule *schedule, int batch);
const char *lane_name(Arena *arena, const Problem *model, int machine, int unit);
const char *orders_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch);

// Both return NULL where the machine has no capacity, or separates nothing.
const char *load_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                          const Batch *batch);
const char *family_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch);

// The changeover that the batch had to wait for.
int64_t changeover_before(const Problem *model, const Schedule *schedule, int batch);
bool holds_late_order(const Problem *model, const Schedule *schedule, const Batch *batch);

// The rows of the order book, each of which may have become several orders.
typedef struct {
  Wide *completions; // in millionths
  int *orders;       // one of each; NULL where each is one order
  int count;
} Entries;

Entries entry_completions(Arena *arena, const Problem *model, const Schedule *schedule);

static inline const Order *entry_order(const Problem *model, Entries entries, int entry) {
  return &model->orders[entries.orders ? entries.orders[entry] : entry];
}

// Each copy counts, and the parts of one count together.
int64_t whole_order_count(const Problem *model);

// The batches from `first` up to `end`, with a column for their units if `names_lanes`.
Grid batch_grid(Arena *arena, const Problem *model, const Schedule *schedule, int first, int end,
                bool names_lanes);
Grid late_grid(Arena *arena, const Problem *model, const Schedule *schedule);

#endif
