// Where one step of an order fits into a plan as it stands: the batches that it could join, and the
// gaps that it could use, each cut by the machine's hours and by when its resources are free.
#ifndef BACKENDS_PLAN_OPENINGS_H
#define BACKENDS_PLAN_OPENINGS_H

#include "backends/plan/plan.h"

// Any further holds over several steps are left for timing to keep.
enum { MOST_CARRIED = 4 };

// What the order takes of a resource.
typedef struct {
  int pool;
  int64_t amount;
  const Hold *hold; // NULL for a machine's own use
  int first_step;   // that may begin it
  int last_step;    // that may end it
  int carried;      // its number among those that last several steps, or NOWHERE
  int64_t length;   // the least time for which it is needed
} Need;

typedef ARRAY(Need) Needs;

typedef struct {
  int batch; // to join, or to go after
  bool joins;
  int64_t earliest; // of its starts
  int64_t latest;
  int64_t last_unsqueezed; // a later start pushes the next batch
  int64_t length;
  int family;
  int64_t next_starts_by; // so that the order does not block the unit too long; as is the next
  int64_t next_ends_by;
  double cost;                      // but for what depends on its start
  int64_t held_until[MOST_CARRIED]; // when the room ends for each hold that it begins; else NEVER
} Opening;

typedef struct {
  Plan *plan;
  Random *random;
  int order;
  Needs holds;     // of the order and its companions
  bool may_shift;  // a batch that is joined may end later
  int64_t squeeze; // by how much a new batch may push the next one
  double thrift;   // machine time is charged so many times more again
  int reach;       // about how many openings to list on a lane

  ARRAY(Opening) found;
  int64_t listed_until; // no opening that starts sooner has been passed over
  Needs needs;          // of the step in hand
} Openings;

// The starts that are of interest. Those up to `sought` do not count towards the reach.
typedef struct {
  int64_t from;
  int64_t sought;
  int64_t to;
} StartRange;

// Limits the order's next step, where it blocks the machine until this time at the latest.
static inline void limit_stay(Opening *opening, const Machine *machine, int64_t leave_by) {
  opening->next_starts_by = machine->blocking == BLOCKS_UNTIL_STARTED ? leave_by : NEVER;
  opening->next_ends_by = machine->blocking == BLOCKS_UNTIL_EMPTIED ? leave_by : NEVER;
}

// Replaces those that were found.
void list_openings(Openings *openings, int step, int machine, StartRange range);

#endif
