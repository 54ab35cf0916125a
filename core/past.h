// What has happened in the shop, and where that leaves its units and orders now.
#ifndef CORE_PAST_H
#define CORE_PAST_H

#include "base/diagnostics.h"
#include "core/machine.h"
#include "core/schedule.h"

// In rising order of how much a report of one load outweighs another's.
typedef enum { STATE_NONE, STATE_RUNNING, STATE_DONE, STATE_FAILED } WorkState;

enum { NOT_KNOWN = -1 };

// An order in a load.
typedef struct {
  const char *name;
  int order; // NOT_KNOWN if it has left the book
  int step;  // from 0; NOT_KNOWN if it is none of the order's route
  int part;  // from 1, or 0, as is the copy
  int copy;
  int64_t amount;
  WorkState state;
  int redo;                 // where a failed order goes back to, from 0
  const char **values;      // by recorded column; NULL for one that nothing records
  const struct Load *after; // that did the step before; NULL if there is none, or none is known
  bool has_left;            // the book, and not only by a step or some copies
  bool is_repeat;           // the step had been done already
  bool is_undone;           // it failed, or a later step has sent the order back
} LoadItem;

// Work that has taken a unit. It may be known only in part.
typedef struct Load {
  const char *machine_name; // NULL if it is not known
  int machine;              // NOT_KNOWN also if the model no longer has it
  int unit;                 // from 0, or NOT_KNOWN; the machine may no longer have so many
  int64_t start;            // may be UNTIMED
  int64_t end;
  WorkState state;
  bool is_estimated; // its end was not reported
  bool is_fixed;
  int family; // for the machine's changeovers
  LoadItem *items;
  int item_count;
} Load;

// Copies of an order, or an amount of a split one, that have come equally far.
typedef struct {
  int order;
  int steps_done; // a step that is running counts
  int64_t amount;
  const Load *last;    // that did the latest of those steps; NULL if none did, or none is known
  int64_t ready;       // from when it can go on, which may be before now
  int64_t completion;  // once all steps are done
  bool blocks_unit;    // it is still in the unit of its last load
  bool is_overrun;     // that unit has run again, although nothing has taken it out
  int batch_under_way; // where batches keep their orders, and it is between two stages
} Cohort;

typedef struct Past {
  int64_t now;
  int64_t planned_at;      // the earlier plan's own now, or 0
  bool is_reported;        // by a progress table, and not taken from a plan
  ARRAY(Load *) loads;     // in the order in which they began
  Cohort *cohorts;         // by order
  const int *first_cohort; // by order, and one more
  const int64_t *done;     // by operation: the amount
  UnitState **units;       // by machine and unit; NULL for a machine that has not run

  // Where batches keep their orders, those that are between their first and last stages, foremost
  // first. An item's step is the one to come, and a batch's end is when it can go on.
  Schedule under_way;

  Words assumptions; // what had to be supposed, in words
} Past;

// A batch of the earlier plan that should have started, but has not.
typedef struct {
  const char *machine;
  int unit; // from 0
  int64_t start;
  Words orders;
  const char *cause;
} Setback;

typedef ARRAY(Setback) Setbacks;

static inline int64_t now_of(const Problem *problem) {
  return problem->past ? problem->past->now : 0;
}

static inline const Cohort *first_cohort(const Problem *problem, int order) {
  return &problem->past->cohorts[problem->past->first_cohort[order]];
}

static inline const Cohort *end_of_cohorts(const Problem *problem, int order) {
  return first_cohort(problem, order + 1);
}

static inline bool is_finished(const Problem *problem, const Cohort *cohort) {
  return cohort->steps_done > last_step(problem, cohort->order);
}

// For an order with a single copy.
static inline int steps_done(const Problem *problem, int order) {
  return problem->past ? first_cohort(problem, order)->steps_done : 0;
}

// Of an operation: the amount that is still to be planned.
static inline int64_t amount_left(const Problem *problem, int order, int step) {
  int64_t done = problem->past ? problem->past->done[operation_of(problem, order, step)] : 0;
  return order_amount(problem, order) - done;
}

static inline bool has_unknown_end(const Load *load) {
  return !load || (load->is_estimated && load->state == STATE_DONE);
}

// Whether it can be shown as a batch on one of the model's units.
static inline bool is_placed(const Problem *problem, const Load *load) {
  return load->machine != NOT_KNOWN && load->unit != NOT_KNOWN &&
         load->unit < problem->machines[load->machine].units && load->start != UNTIMED;
}

// Whether it does a step that the book still has.
static inline bool is_effective(const LoadItem *item) {
  return item->order != NOT_KNOWN && item->step != NOT_KNOWN && !item->is_undone &&
         !item->is_repeat;
}

// Where the unit stands before the first batch that is still to be planned.
UnitState unit_now(const Problem *problem, int machine, int unit);

// Whether an order's step, done in this load or in an unknown one, may have been on these machines.
bool may_have_been_on(const Problem *problem, int order, int step, const Load *load,
                      const bool *machines);

// When the wait began that ends at a step, which follows on the load `last`; UNTIMED if there is no
// such wait, or its beginning is not known. The load may be NULL.
int64_t wait_began_before(const Problem *problem, const Wait *wait, int order, int step,
                          const Load *last);

// The same for the cohort's next step or, if the wait spans steps, for a later one. If only the
// latest moment is known at which it can have begun, it is that.
int64_t wait_began(const Problem *problem, const Wait *wait, const Cohort *cohort);

// A longest wait that has begun may be past keeping, and is then a goal and no rule.
bool has_begun(const Problem *problem, const Wait *wait, const Cohort *cohort);

// Whether its unit is closed when it ends.
bool meets_closure(const Problem *problem, const Load *load);

// The placed loads, followed by the schedule's batches that are not past. The result is tidy.
Schedule with_past(const Problem *problem, const Schedule *schedule);

// The item's value in the column that a capacity or a family reads; NULL if it is not known.
const char *recorded_value(const Problem *problem, const LoadItem *item, const char *column);

bool holds_known_sizes(const Problem *problem, const Load *load, const Capacity *capacity);

// In millionths, as far as it is known.
Wide load_size(const Problem *problem, const Load *load, const Capacity *capacity);

const char *state_name(WorkState state);

// The order's name, with its copy and part.
const char *load_item_title(Arena *arena, const LoadItem *item);

// Its machine and unit, as far as they are known; NULL if they are not.
const char *load_place(Arena *arena, const Problem *problem, const Load *load);

#endif
