// A schedule under repair: cheap to change, to re-time from the change onward, and to undo.
//
// Each batch has a rank, which is about its start, and which rises along every unit, route and
// precedence. A change is legal if each batch that it touches can be ranked after all that it waits
// for, and before all that waits for it. Stale batches are then re-timed in the order of their
// ranks, until ends stop changing.
#ifndef BACKENDS_PLAN_PLAN_H
#define BACKENDS_PLAN_PLAN_H

#include "backends/plan/contents.h"
#include "backends/plan/rates.h"
#include "base/heap.h"
#include "base/random.h"
#include "core/earlier.h"

enum { NOWHERE = -1 };

// An order's operations are consecutive.
typedef struct {
  int order;
  int step;
  int batch; // or NOWHERE
  int next;  // in its batch, or NOWHERE
  int row;   // on its batch's machine
  bool is_last;
} Operation;

typedef struct {
  int64_t start;
  int64_t end;
  int64_t free;  // when it leaves its unit, which is later than its end only if it blocks
  int64_t ready; // the start that it would have if its machine kept no hours
  int64_t rank;
  int64_t held_until; // for a longest wait or a resource; timing sets it, and lets it go
  double cost;
  double breach; // in ticks; the cost includes it
} Timing;

// What the charge for the orders that end with a batch needs to know. Dates are for the batch's
// end, so less any wait until completion.
typedef struct {
  int64_t longest_lag;
  int64_t first_due;
  int64_t last_due; // past this all are late, and their charge is linear
  int64_t deadline;
  double slope; // of the charge while none is late
  double offset;
  double late_slope; // what is added to that once all are
  double late_offset;
} Finish;

typedef enum { FRESH, MAY_BE_LATER, MAY_BE_EARLIER } Staleness;

// Each lane's batches form a ring through a head that holds nothing.
typedef struct {
  Timing time;
  int previous;
  int next;
  int lane;  // the number of its head; NOWHERE if it is not in use
  int first; // operation, or NOWHERE
  int size;
  int family;
  int64_t length;
  int64_t release;
  int64_t not_before;  // chosen by the search, where waiting can pay
  double steady_cost;  // the part of its cost that no time affects
  bool follows_others; // some operation in it waits for another
  bool leads_others;
  bool finishes_orders;
  bool finishes_parts; // of orders that are cut, which are charged as wholes
  int waiter;          // a batch that is held until this one gives back a resource, or NOWHERE
  Finish finish;
  int64_t latest_start; // by the longest waits after a release
  double underload;     // as ticks of breach
  Standing standing;    // in the earlier plan, if it must stay; otherwise BATCH_FREE
} PlanBatch;

// What a batch has been through in the change in progress. It is not undone.
typedef struct {
  int64_t change; // the other fields speak of this one
  Staleness staleness;
  bool is_saved;
  bool is_touched;
  bool is_refilled; // its operations or its machine have changed
  bool is_ranking;
  bool is_ranked;
  bool is_let_go;
  int times_held;
  int times_pushing; // the batch behind a unit that its orders have blocked
} Marks;

// One unit of a machine.
typedef struct {
  const Machine *machine;
  int machine_number;
  int unit;
  IntArray standing; // the operations with which the orders that the past has left here go on
} Lane;

typedef struct {
  int batch;
  PlanBatch old;
} SavedBatch;

typedef struct {
  int batch;
  Timing old;
} SavedTiming;

typedef struct {
  int *place;
  int old;
} SavedInt;

typedef struct {
  double *place;
  double old;
} SavedDouble;

typedef struct {
  double cost;       // the batches', and those of the orders in parts
  double whole_cost; // see WholeCharge
  double whole_breach;
  double breach; // the batches'
  int batches_in_breach;
  double overuse; // of the resources, in ticks
  double busy;    // total length of the batches
  double held;    // what the resources in use are worth; see Rates
} Totals;

// How far the journals had got when a change began.
typedef struct {
  int batches;
  int timings;
  int ints;
  int doubles;
  int claims;
  int unused;
  double overuse; // as the bookings count it
  Totals totals;
} Checkpoint;

typedef struct Plan {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  Rates rates;
  Operation *operations;
  PlanBatch *batches; // the heads of the lanes come first
  Marks *marks;       // by batch
  int batch_limit;
  Lane *lanes;
  int lane_count;
  int *first_lane; // by machine, and one more
  int *fronts;     // in a permutation, by stage: the last batch under way there, or the head
  int *fingers;    // by lane: the batch that was last looked up there
  // Where batches keep their orders, they come in blocks of one for each stage. Otherwise 1.
  int block;
  IntArray unused;          // the first numbers of free blocks
  const int *companions;    // by order; see rings_of_companions
  const int64_t *deadlines; // by order
  double *whole_charges;    // by an order's first part
  int64_t *completions;     // by order, as last worked out
  int *is_left_out;         // by order; a number, for the journal
  Contents *contents;
  struct Bookings *bookings; // NULL without resources
  bool is_staged;            // stages are ranked in turn, and every change is legal
  bool keeps_due_order;      // on one machine with nothing to wait for
  bool rewards_waiting;
  int rank_shift;
  bool keeps_holds;   // while it is recomputed, no batch is held back anew or let go
  int retiming_limit; // how many batches past the touched ones a change may take to become
                      // tolerable
  Totals totals;
  int64_t work;

  // The change in progress.
  int64_t change;
  Checkpoint before;
  IntArray touched; // batches whose operations or place have changed
  IntArray stale;
  Heap agenda;
  int may_be_earlier; // batches on the agenda
  bool is_deadlocked;
  ARRAY(SavedBatch) saved_batches;
  ARRAY(SavedTiming) saved_timings;
  ARRAY(SavedInt) saved_ints;
  ARRAY(SavedDouble) saved_doubles;

  bool is_on_trial;
  ARRAY(Checkpoint) on_trial; // the changes that have been kept since the trial began
} Plan;

// It starts with no operation placed.
Plan *plan_create(Arena *arena, const Problem *problem, const Class *class);

// Takes over a tidy schedule's batches, and charges them at the rates. It may lack the later steps
// of some orders. Returns false if its units block each other for good.
bool plan_load(Plan *plan, const Schedule *schedule);

// The same for a schedule that keeps its units free, and lacks only what it leaves out.
void plan_load_whole(Plan *plan, const Schedule *schedule);

// Times and charges every batch anew. Batches that are held stay so.
void plan_recompute(Plan *plan);

// Neither changes a time. The first forgets the delays of batches that would start no sooner
// without them; the second delays every batch until its present start.
void plan_drop_idle_delays(Plan *plan);
void plan_delay_all(Plan *plan);

Schedule plan_schedule(const Plan *plan);

// Both need every order placed or left out. The breach is 0 only if the plan keeps every rule.
void plan_score(Plan *plan, Score *score);
double plan_breach(const Plan *plan);

static inline bool is_head(const Plan *plan, int batch) {
  return batch < plan->lane_count;
}

static inline const PlanBatch *batch_holding(const Plan *plan, int operation) {
  return &plan->batches[plan->operations[operation].batch];
}

static inline bool is_pinned(const Plan *plan, int batch) {
  return plan->batches[batch].standing == BATCH_PINNED;
}

// Whether it keeps its orders, and has passed some stages already.
static inline bool is_under_way(const Plan *plan, int batch) {
  int first = plan->batches[batch].first;
  return first != NOWHERE && steps_bypassed(plan->problem, plan->operations[first].order) > 0;
}

// The step after the last of the order that must stay.
int first_free_step(const Plan *plan, int order);

static inline bool is_in_plan(const Plan *plan, int order) {
  return plan->operations[last_operation(plan->problem, order)].batch != NOWHERE;
}

static inline const Lane *lane_of(const Plan *plan, int batch) {
  return &plan->lanes[plan->batches[batch].lane];
}

// The operation's row on a machine; NOWHERE if it cannot go there.
int operation_row(const Plan *plan, int operation, int machine);

// Whether the operation may join the batch once `leaving`, which may be NOWHERE, has left it.
bool plan_admits(const Plan *plan, int batch, int operation, int leaving);

// The ranks between which the operation's batch must lie, while its neighbours stay where they are.
typedef struct {
  int64_t after;
  int64_t before;
} RankRange;

RankRange operation_ranks(const Plan *plan, int operation);

// The last batch of the lane that starts before this time, or the head. The search begins at
// `near`, a batch or the head of that lane.
int batch_starting_before(const Plan *plan, int near, int64_t time);

// The same, and quick for a time near the one that was last asked of the lane.
int batch_before_time(Plan *plan, int lane, int64_t time);

// When all that the batch holds is there, and has waited as long as it must.
int64_t plan_arrival(const Plan *plan, int batch);

// Whether all that must precede the order and its companions is placed.
bool is_unblocked(const Plan *plan, int order);

// 0 while its last step is not placed.
int64_t completion_of(const Plan *plan, int order);

// All that the order would be charged by itself for being complete at this time.
static inline double completion_charge(const Plan *plan, int order, int64_t completion) {
  const Rates *rates = &plan->rates;
  double charge = order_charge(rates, plan->problem, order, completion);
  if (completion > plan->deadlines[order])
    charge += rates->breach * (double)(completion - plan->deadlines[order]);
  if (completion > rates->span_target)
    charge += rates->span * (double)(completion - rates->span_target);
  if (rates->lateness > 0)
    charge += rates->lateness * (double)max64(0, completion - plan->problem->orders[order].due -
                                                     rates->lateness_target);
  return charge;
}

// A change ends in plan_keep or plan_undo.
void plan_begin(Plan *plan);

// Its companions go with it and, where batches keep their orders, so do its other steps. The batch
// may be NOWHERE.
void plan_move(Plan *plan, int operation, int batch);

// A batch for this step, or NOWHERE if none is left. It, and the rest of its block, must be put.
int plan_new_batch(Plan *plan, int step);

// In a permutation flow, the rest of its block follows.
void plan_put_after(Plan *plan, int batch, int anchor);

void plan_delay(Plan *plan, int batch, int64_t not_before);

// Charges the order's fee, or refunds it. The caller moves its operations.
void plan_leave_out(Plan *plan, int order, bool is_left_out);

// Takes the batches that the change has emptied off their lanes now, and not only at its end.
void plan_drop_empty_batches(Plan *plan);

// Tells what a new or moved batch will be like, for the choices that the change has yet to make.
void plan_foresee(Plan *plan, int batch, Timing time, int family);

// Brings the times and totals up to date. Returns false if the change is not legal, or as soon as
// the worsening is sure to pass `tolerated`; it must then be undone.
bool plan_evaluate(Plan *plan, double tolerated);

double plan_cost(const Plan *plan);
double plan_worsening(const Plan *plan);
void plan_keep(Plan *plan);
void plan_undo(Plan *plan);

// The changes that are kept during a trial can be undone together at its end.
void plan_begin_trial(Plan *plan);
void plan_end_trial(Plan *plan, bool is_kept);

#endif
