// A schedule under repair: cheap to change, to re-time from the change onward, and to undo.
#ifndef BACKENDS_PLAN_DRAFT_H
#define BACKENDS_PLAN_DRAFT_H

#include "core/class.h"
#include "core/schedule.h"

// The objectives and deadlines folded into one sum over the batches. A maximum counts as the
// amounts by which batches pass a target, which gives the search a slope where the maximum has
// none.
typedef struct {
  double *completion; // by order, as are the next two
  double *tardiness;
  double *lateness_fee;
  bool reads_dues;
  bool has_targets; // any of the three weights below that go with a time
  double span_weight;
  int64_t span_target;
  double lateness_weight;
  int64_t lateness_target;
  double deadline_weight;
  double batch_weight;
  double compaction; // the worth of machine time, which only guides and is no part of the cost
} Tariff;

// A batch at one stage. Each unit's batches form a ring through a head that holds no orders.
typedef struct {
  int previous;
  int next;
  int head;
  int first; // order, or -1
  int size;
  int family;
  int64_t release;
  int64_t length;
  int64_t due;
  int64_t deadline;
  int64_t last_due; // past this all its orders are late, and their cost is linear
  double late_slope;
  double late_offset;
  double weight;
  int64_t end;
  double cost;
  int64_t saved_in; // the change in which it was last saved for undoing
} Visit;

typedef struct {
  const Machine *machine;
  Limits limits;
  int unit;
} Lane;

// Visits below the number of orders are batches; the rest are the heads of the lanes.
typedef struct {
  Visit *visits;
  Lane *lanes; // by visit, for heads
  int lane_count;
  int *batch_of;   // by order
  int *next_order; // by order: the next in its batch, or -1
  IntArray stale;  // visits to re-time
  bool *is_stale;
  int stale_count; // of those not yet re-timed
} Floor;

typedef struct {
  Visit *visit;
  Visit old;
} SavedVisit;

typedef struct {
  int *place;
  int old;
} SavedInt;

typedef struct {
  Visit *visit;
  int64_t end;
  double cost;
} SavedTime;

// A batch whose orders or lanes have changed.
typedef struct {
  int layer;
  int batch;
} Altered;

typedef struct {
  double cost;
  double busy; // total length of the batches
} Totals;

// Batches are the same at `span` consecutive stages, a layer, and have the same number at each.
typedef struct {
  Arena *arena;
  const Problem *problem;
  int order_count;
  int span;
  Floor *floors;    // by stage
  IntArray *unused; // by a layer's first stage: numbers free for new batches
  Tariff tariff;
  bool keeps_due_order;
  Totals totals;
  int64_t work;

  // The change in progress.
  int64_t change;
  int first_layer;
  int layer;
  int unused_before;
  Totals totals_before;
  ARRAY(Altered) altered;
  ARRAY(SavedVisit) saved_visits;
  ARRAY(SavedInt) saved_ints;
  ARRAY(SavedTime) saved_times;
} Draft;

Draft draft_create(Arena *arena, const Problem *problem, const Class *class);

// Takes over the schedule's batches, and prices them by the tariff.
void draft_load(Draft *draft, const Schedule *schedule);
void draft_reprice(Draft *draft);
Schedule draft_schedule(const Draft *draft);

// Returns the total time past deadlines.
Wide draft_score(const Draft *draft, Score *score);

// A change works on one layer, named by its first stage, and ends in draft_keep or draft_undo.
void draft_begin(Draft *draft, int layer);

// Takes the change on to the next layer, where it may open no batch. Returns false after the last.
static inline bool draft_go_on(Draft *draft) {
  if (draft->layer + draft->span == draft->problem->stage_count)
    return false;
  draft->layer += draft->span;
  return true;
}

void draft_move_order(Draft *draft, int order, int batch);

// The new batch must be put at every stage of the layer. Returns -1 if every order has its own.
int draft_new_batch(Draft *draft);
void draft_put_after(Draft *draft, int stage, int batch, int visit);

// Whether the order may join the batch once `leaving`, which may be -1, has left it.
bool draft_admits(const Draft *draft, int batch, int order, int leaving);

// Brings the times and totals up to date. Returns false if a batch breaks its machine's rules, or
// as soon as the worsening is sure to pass `tolerated`.
bool draft_evaluate(Draft *draft, double tolerated);

static inline double draft_worsening(const Draft *draft) {
  return draft->totals.cost - draft->totals_before.cost +
         draft->tariff.compaction * (draft->totals.busy - draft->totals_before.busy);
}

void draft_keep(Draft *draft);
void draft_undo(Draft *draft);

#endif
