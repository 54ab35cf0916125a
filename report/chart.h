// What the parts of the SVG chart share: its measures, its colours and its shapes.
#ifndef REPORT_CHART_H
#define REPORT_CHART_H

#include "check/usage.h"
#include "report/report.h"

// In pixels.
enum {
  LANE = 46,
  BAR = 34,
  TOP = 44,   // of a strip, above its lanes
  LETTER = 7, // about
  NARROWEST = 860,
};

enum { MOST_WINDOWS = 2000 };

#define INK "#3b4452"
#define LATE_COLOUR "#c81e1e"
#define CLOSED_COLOUR "#dfe2e6"
#define PRICE_COLOUR "#f2c230"
#define NOW_COLOUR "#0f766e"
#define WAIT_COLOUR "#6d28d9"
#define DROP_COLOUR "#111827"
#define RESOURCE_COLOUR "#7d93ad"

// A limited wait, from the end of a batch to the start of another or to an order's completion.
typedef struct {
  const Batch *from;
  const Batch *to; // NULL for the completion
  int64_t until;
} Link;

typedef struct {
  Writer *out;
  Arena *arena;
  const Problem *model;
  const Report *report;
  const Schedule *schedule;
  Entries entries;
  const int *numbers;     // by batch
  int *lanes;             // by batch
  const char *idle_units; // in words; they have no lanes. NULL if there are none
  int common_start;       // bytes that all orders' names begin with
  int left;
  int width;       // of the lanes
  int lane_count;  // of the units, and then one for each resource
  int *first_lane; // by machine, and one more
  int64_t end;
  int strip_count;
  int64_t span; // of a strip
  int64_t from; // where the present strip starts
  Names families;
  bool has_late;
  ARRAY(Link) links;
  Usages usages;
  Blockages blockages;
} Chart;

static inline int lane_top(int lane) {
  return TOP + lane * LANE;
}

static inline int bar_top(int lane) {
  return lane_top(lane) + (LANE - BAR) / 2;
}

static inline int lane_of_batch(const Chart *chart, const Batch *batch) {
  return chart->lanes[batch - chart->schedule->batches.items];
}

const char *family_colour(int index);
double x_at(const Chart *chart, int64_t time);
bool is_on_strip(const Chart *chart, int64_t from, int64_t to);

// `paint` holds the attributes that say how it is filled and stroked.
void put_box(const Chart *chart, int64_t from, int64_t to, double y, double height,
             const char *paint);

// Shortened to the room there is.
void put_label(const Chart *chart, double x, int y, double room, const char *words);

// Its name, and the line below it.
void put_lane(const Chart *chart, int lane, const char *name);

void put_axis(const Chart *chart);
void define_patterns(Writer *out);

// Returns where it ends. With no writer it only measures.
int put_legend(const Chart *chart, Writer *out, int top);

// Fills in the links and the usages.
void trace_rules(Chart *chart);

// When no batch may start, though one may run on.
Windows unattended_windows(Arena *arena, const Machine *machine, int64_t from, int64_t to);

// Behind a unit's batches: when it is closed, cannot be loaded or costs more.
void put_hours(const Chart *chart, const Machine *machine, int lane);

void put_pauses(const Chart *chart, const Batch *batch);
void put_blockage(const Chart *chart, const Batch *batch, const char *colour);
void put_drops(const Chart *chart, const Batch *batch);
void put_waits(const Chart *chart);
void put_resources(const Chart *chart);

#endif
