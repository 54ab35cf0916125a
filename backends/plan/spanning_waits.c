// The waits over several steps, in the timing of a plan.
#include "backends/plan/journal.h"

typedef struct {
  int64_t time; // UNTIMED if the wait does not hold
  int batch;    // or NOWHERE, for the release
} Beginning;

static Beginning beginning_of(const Plan *plan, const Wait *wait, int operation) {
  const Operation *own = &plan->operations[operation];
  Beginning none = {UNTIMED, NOWHERE};
  if (!wait->spans_steps || !wait->to[lane_of(plan, own->batch)->machine_number] ||
      wait_time(wait, own->row) == NEVER)
    return none;
  for (int earlier = operation - 1; earlier >= operation - own->step; earlier--) {
    int batch = plan->operations[earlier].batch;
    WaitAtStep role =
        batch == NOWHERE ? WAIT_LAPSES : wait_at_step(wait, lane_of(plan, batch)->machine_number);
    if (role != WAIT_GOES_BY)
      return role == WAIT_BEGINS ? (Beginning){plan->batches[batch].time.end, batch} : none;
  }
  return wait->from ? none : (Beginning){plan->problem->orders[own->order].release, NOWHERE};
}

int64_t end_of_spanning_waits(const Plan *plan, const PlanBatch *batch) {
  int64_t time = 0;
  for (const Wait *wait = plan->problem->waits.items; wait < END_OF(plan->problem->waits); wait++) {
    for (int member = batch->first; !wait->is_longest && member != NOWHERE;
         member = plan->operations[member].next) {
      Beginning beginning = beginning_of(plan, wait, member);
      if (beginning.time != UNTIMED)
        time = max64(time, beginning.time + wait_time(wait, plan->operations[member].row));
    }
  }
  return time;
}

int64_t keep_spanning_waits(Plan *plan, const PlanBatch *batch, bool could_be_earlier) {
  int64_t excess = 0;
  for (const Wait *wait = plan->problem->waits.items; wait < END_OF(plan->problem->waits); wait++) {
    for (int member = batch->first; wait->is_longest && member != NOWHERE;
         member = plan->operations[member].next) {
      Beginning beginning = beginning_of(plan, wait, member);
      if (beginning.time == UNTIMED)
        continue;
      int64_t least_end = batch->time.start - wait_time(wait, plan->operations[member].row);
      excess += beginning.batch == NOWHERE
                    ? max64(0, least_end - beginning.time)
                    : hold_until_end(plan, beginning.batch, least_end, could_be_earlier);
    }
  }
  return excess;
}
