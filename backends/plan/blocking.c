// A blocking unit comes free when its orders have gone on, so a batch also waits for the next steps
// of the one before it. Those may be ranked after it, and two units may even wait for each other.
// Timing then goes round until nothing moves, or it is plain that it never will.
#include "backends/plan/journal.h"

enum { MOST_PUSHES = 8, MOST_PUSHES_IN_LOADING = 2000 };

int batch_blocked_for(const Plan *plan, int operation) {
  const Operation *own = &plan->operations[operation];
  int machine = machine_stood_in(plan->problem, own->order);
  if (machine >= 0 && own->step == steps_bypassed(plan->problem, own->order))
    return plan->first_lane[machine];
  int before = own->step > 0 ? own[-1].batch : NOWHERE;
  bool blocks = before != NOWHERE && plan->batches[before].lane != NOWHERE &&
                lane_of(plan, before)->machine->blocking != BLOCKS_NEVER;
  return blocks ? before : NOWHERE;
}

// 0 while the operation is not placed.
static int64_t leaving_for(const Plan *plan, const Machine *machine, int operation) {
  if (plan->operations[operation].batch == NOWHERE)
    return 0;
  const Timing *time = &batch_holding(plan, operation)->time;
  return leaving_time(machine, time->start, time->end);
}

int64_t time_of_leaving(const Plan *plan, int b) {
  const PlanBatch *batch = &plan->batches[b];
  const Lane *lane = lane_of(plan, b);
  int64_t time = batch->time.end;
  for (int i = 0; is_head(plan, b) && i < lane->standing.count; i++)
    time = max64(time, leaving_for(plan, lane->machine, lane->standing.items[i]));
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next)
    if (!plan->operations[member].is_last)
      time = max64(time, leaving_for(plan, lane->machine, member + 1));
  return time;
}

int64_t time_to_leave_by(const Plan *plan, int next, int family) {
  if (is_head(plan, next))
    return NEVER;
  const PlanBatch *after = &plan->batches[next];
  const Machine *machine = lane_of(plan, next)->machine;
  int64_t gap = changeover_gap(machine, family, after->family);
  return machine->changeover.is_attended ? start_to_end_by(machine, NEVER, after->time.start, gap)
                                         : after->time.start - gap;
}

// Returns whether the next batch on the unit may have to start later.
static bool free_unit(Plan *plan, int blocked) {
  const PlanBatch *batch = &plan->batches[blocked];
  int64_t old = batch->time.free;
  int64_t free = time_of_leaving(plan, blocked);
  plan->work += batch->size;
  if (free == old)
    return false;
  edit_timing(plan, blocked)->free = free;
  if (is_head(plan, batch->next))
    return false;
  put_on_agenda(plan, batch->next, free < old ? MAY_BE_EARLIER : MAY_BE_LATER);
  return free > old;
}

void free_blocked_units(Plan *plan, int batch) {
  bool pushes = false;
  int latest = NOWHERE;
  for (int member = plan->batches[batch].first; member != NOWHERE;
       member = plan->operations[member].next) {
    int blocked = batch_blocked_for(plan, member);
    if (blocked != NOWHERE && blocked != latest)
      pushes |= free_unit(plan, blocked);
    latest = blocked;
  }
  Marks *marks = marks_of(plan, batch);
  marks->times_pushing += pushes;
  plan->is_deadlocked |=
      marks->times_pushing > (plan->keeps_holds ? MOST_PUSHES_IN_LOADING : MOST_PUSHES);
}
