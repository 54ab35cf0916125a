// Re-times a plan after a change. A batch starts as early as it can, unless it is held back: by the
// search, by a later step that may wait only so long, or for a resource.
#include "backends/plan/bookings.h"
#include "backends/plan/journal.h"
#include "core/journey.h"

#include <assert.h>
#include <math.h>

// A batch that is held back more often in one change is most likely chasing its own tail.
enum { MOST_HOLDS = 6 };

// Resource conflicts that one change may settle; a change that causes more is seldom a good one.
enum { MOST_SETTLED_CONFLICTS = 200 };

bool hold_batch(Plan *plan, int batch, int64_t until) {
  Marks *marks = marks_of(plan, batch);
  if (plan->keeps_holds || marks->times_held >= MOST_HOLDS || is_pinned(plan, batch) ||
      until >= NEVER / 2)
    return false;
  marks->times_held++;
  Timing *time = edit_timing(plan, batch);
  time->held_until = max64(time->held_until, until);
  put_on_agenda(plan, batch, MAY_BE_LATER);
  return true;
}

// What held it back may be gone. If not, it will be held again.
static void let_go(Plan *plan, int batch, int64_t by) {
  if (plan->batches[batch].time.held_until == 0 || plan->batches[batch].lane == NOWHERE ||
      plan->keeps_holds || marks_of(plan, batch)->is_let_go)
    return;
  plan->marks[batch].is_let_go = true;
  Timing *time = edit_timing(plan, batch);
  time->held_until = max64(0, time->held_until - by);
  put_on_agenda(plan, batch, MAY_BE_EARLIER);
}

WaitLimits wait_between(const Plan *plan, int input, int operation) {
  const Operation *first = &plan->operations[input];
  const Operation *second = &plan->operations[operation];
  int from = lane_of(plan, first->batch)->machine_number;
  if (second->step == 0)
    return (WaitLimits){.least = lag_of(plan, first), .most = NEVER};
  return wait_limits(plan->problem, from, lane_of(plan, second->batch)->machine_number,
                     second->row);
}

// Raises the time and the rank to those of all that the batch's operations wait for.
static void await_inputs(const Plan *plan, const PlanBatch *batch, int64_t *ready, int64_t *rank) {
  bool has_waits = plan->problem->has_lags;
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next) {
    for (int i = input_count(plan, member) - 1; i >= 0; i--) {
      int input = input_at(plan, member, i);
      if (plan->operations[input].batch == NOWHERE)
        continue;
      const Timing *time = &plan->batches[plan->operations[input].batch].time;
      int64_t wait = has_waits ? wait_between(plan, input, member).least : 0;
      *ready = max64(*ready, time->end + wait);
      *rank = max64(*rank, time->rank);
    }
  }
}

int64_t hold_until_end(Plan *plan, int b, int64_t least_end, bool may_be_let_go) {
  const PlanBatch *batch = &plan->batches[b];
  if (batch->time.end >= least_end) {
    if (may_be_let_go)
      let_go(plan, b, NEVER);
    return 0;
  }
  int64_t start = start_to_end_at(lane_of(plan, b)->machine, least_end, batch->length);
  bool is_on_its_way = batch->time.held_until >= start && !plan->keeps_holds;
  return is_on_its_way || hold_batch(plan, b, start) ? 0 : least_end - batch->time.end;
}

// Holds back the steps before, so that they end late enough, or lets them go if the batch could be
// earlier. Returns the waiting beyond the limits that is left.
static int64_t keep_longest_waits(Plan *plan, const PlanBatch *batch, bool could_be_earlier) {
  int64_t excess = max64(0, batch->time.start - batch->latest_start);
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next) {
    int before = plan->operations[member].step > 0 ? plan->operations[member - 1].batch : NOWHERE;
    int64_t most = before == NOWHERE ? NEVER : wait_between(plan, member - 1, member).most;
    if (most < NEVER)
      excess += hold_until_end(plan, before, batch->time.start - most, could_be_earlier);
  }
  if (plan->class->features & HAS_SPANNING_WAITS)
    excess += keep_spanning_waits(plan, batch, could_be_earlier);
  return excess;
}

static int64_t rank_of_start(const Plan *plan, const PlanBatch *batch, int64_t start) {
  int64_t within = min64(start, 2 * plan->problem->horizon);
  within = plan->rank_shift >= 0 ? within << plan->rank_shift : within >> -plan->rank_shift;
  return plan->batches[batch->lane].time.rank + within;
}

// A batch that waits for this one need not be re-timed if this one never held it up, and still does
// not.
static void notify_outputs(Plan *plan, const PlanBatch *batch, int64_t old_end, bool is_refilled) {
  const Timing *time = &batch->time;
  bool has_waits = plan->problem->has_lags;
  bool is_earlier = time->end < old_end || (is_refilled && has_waits);
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next) {
    for (int i = output_count(plan, member) - 1; i >= 0; i--) {
      int next = plan->operations[output_at(plan, member, i)].batch;
      if (next == NOWHERE)
        continue;
      const Timing *later = &plan->batches[next].time;
      if (is_earlier && (has_waits || old_end >= later->ready))
        put_on_agenda(plan, next, MAY_BE_EARLIER);
      else if (has_waits || time->end > later->start || time->rank >= later->rank)
        put_on_agenda(plan, next, MAY_BE_LATER);
    }
    for (int later = member + later_step_count(plan, member); later > member + 1; later--)
      if (plan->operations[later].batch != NOWHERE)
        put_on_agenda(plan, plan->operations[later].batch,
                      is_earlier ? MAY_BE_EARLIER : MAY_BE_LATER);
  }
}

static void notify(Plan *plan, int b, const Timing *old) {
  const PlanBatch *batch = &plan->batches[b];
  const Marks *marks = &plan->marks[b];
  bool is_earlier = batch->time.end < old->end;
  if (plan->bookings && (marks->is_touched || batch->time.start != old->start))
    bookings_note_batch(plan->bookings, b);
  if (batch->waiter != NOWHERE && (is_earlier || marks->is_touched))
    let_go(plan, batch->waiter, marks->is_touched ? NEVER : old->end - batch->time.end);
  // One that has been held must be looked at again by the step that held it.
  if (!marks->is_touched && marks->times_held == 0 && batch->time.end == old->end &&
      batch->time.free == old->free && batch->time.rank == old->rank)
    return;
  if (!is_head(plan, batch->next))
    put_on_agenda(plan, batch->next,
                  batch->time.free < old->free || marks->is_refilled ? MAY_BE_EARLIER
                                                                     : MAY_BE_LATER);
  if (batch->leads_others)
    notify_outputs(plan, batch, old->end, marks->is_refilled);
}

static void charge(Plan *plan, PlanBatch *batch, const Transition *change, double breach) {
  const Rates *rates = &plan->rates;
  const Machine *machine = plan->lanes[batch->lane].machine;
  Timing *time = &batch->time;
  double cost = batch->steady_cost + rates->flow_weight * batch->size * (double)time->end;
  if (change)
    cost += transition_charge(rates, plan->lanes[batch->lane].machine_number, change);
  if (machine->prices.count > 0 && rates->money > 0)
    cost += rates->money * (double)price_cost(machine, time->start, time->end);
  if (rates->change > 0)
    cost += rates->change * count_changes(plan, batch);
  if (rates->overwait > 0)
    cost += rates->overwait * (double)total_overwait(plan, batch);
  if (batch->finishes_orders)
    cost += finishing_charge(plan, batch, &breach);
  cost += rates->breach * (breach - batch->underload) + rates->underload * batch->underload;
  plan->totals.cost += cost - time->cost;
  time->cost = cost;
  if (breach != time->breach) {
    plan->totals.breach += breach - time->breach;
    plan->totals.batches_in_breach += (breach > 0) - (time->breach > 0);
    time->breach = breach;
  }
}

// Returns the breach. A pinned batch is pushed like any other, and is in breach by as much.
static double place_in_time(const Plan *plan, PlanBatch *batch, int64_t free_at, int64_t gap,
                            int64_t ready) {
  const Machine *machine = plan->lanes[batch->lane].machine;
  Timing *time = &batch->time;
  double breach = batch->underload;
  time->ready = max64(ready, free_at + gap);
  time->start = batch_start(machine, free_at, gap, ready, batch->length);
  if (time->start >= NEVER) {
    time->start = start_out_of_hours(machine, free_at, gap, ready);
    breach += (double)(1 + time->start + batch->length - machine->settled_at);
  }
  time->end = batch_end(machine, time->start, batch->length);
  if (batch->standing == BATCH_PINNED)
    breach += (double)(time->start - earlier_batch(plan->problem, batch->first)->start);
  return breach;
}

static void time_batch(Plan *plan, int b, Staleness staleness) {
  PlanBatch *batch = &plan->batches[b];
  const PlanBatch *previous = &plan->batches[batch->previous];
  const Machine *machine = plan->lanes[batch->lane].machine;
  Timing old = batch->time;
  Timing *time = edit_timing(plan, b);
  const Transition *change = find_transition(machine, previous->family, batch->family);
  int64_t gap = change ? change->gap : 0;
  int64_t free_at = previous->time.free;
  int64_t ready = max64(batch->release, max64(batch->not_before, time->held_until));
  int64_t rank = previous->time.rank;
  if (batch->follows_others)
    await_inputs(plan, batch, &ready, &rank);
  if (plan->class->features & HAS_SPANNING_WAITS)
    ready = max64(ready, end_of_spanning_waits(plan, batch));
  double breach = place_in_time(plan, batch, free_at, gap, ready);
  time->free = machine->blocking == BLOCKS_NEVER ? time->end : time_of_leaving(plan, b);
  time->rank = max64(rank + 1, rank_of_start(plan, batch, time->start));
  if (plan->class->features & HAS_LONGEST_WAITS) {
    bool could_be_earlier = staleness == MAY_BE_EARLIER && free_at + gap < time->start;
    breach += (double)keep_longest_waits(plan, batch, could_be_earlier);
  }
  charge(plan, batch, change, breach);
  notify(plan, b, &old);
  if (plan->class->features & HAS_BLOCKING)
    free_blocked_units(plan, b);
}

// Gives up, returning false, at a deadlock, or when the cost has passed the ceiling and can only
// rise: that is so once no batch on the agenda can get earlier, and likely past the retiming limit.
static bool work_off_agenda(Plan *plan, double ceiling) {
  int touched_left = 0;
  for (int i = 0; i < plan->touched.count; i++)
    touched_left += plan->marks[plan->touched.items[i]].staleness != FRESH;
  int retimings_left = plan->retiming_limit;
  while (plan->agenda.count > 0) {
    if ((plan->may_be_earlier == 0 || retimings_left <= 0) && plan->totals.cost > ceiling)
      return false;
    int batch = heap_pop(&plan->agenda).value;
    Staleness staleness = plan->marks[batch].staleness;
    plan->marks[batch].staleness = FRESH;
    plan->may_be_earlier -= staleness == MAY_BE_EARLIER;
    touched_left -= plan->marks[batch].is_touched;
    retimings_left -= touched_left <= 0;
    time_batch(plan, batch, staleness);
    if (plan->is_deadlocked)
      return false;
  }
  return true;
}

// On one machine with nothing to wait for, the batch due first should run first.
static void restore_due_order(Plan *plan, int b) {
  const PlanBatch *batches = plan->batches;
  int64_t due = batches[b].finish.first_due;
  int after = batches[b].previous;
  while (!is_head(plan, after) && batches[after].finish.first_due > due)
    after = batches[after].previous;
  for (int next = batches[b].next; !is_head(plan, next) && batches[next].finish.first_due < due;
       next = batches[next].next)
    after = next;
  if (after != batches[b].previous)
    relink_batch(plan, b, after);
}

static bool refresh_touched_batches(Plan *plan) {
  for (int i = 0; i < plan->touched.count; i++) {
    int batch = plan->touched.items[i];
    if (plan->marks[batch].is_refilled && !refresh_batch(plan, batch))
      return false;
  }
  for (int i = 0; plan->keeps_due_order && i < plan->touched.count; i++)
    if (plan->batches[plan->touched.items[i]].lane != NOWHERE)
      restore_due_order(plan, plan->touched.items[i]);
  return true;
}

static void draw_up_agenda(Plan *plan) {
  for (int i = 0; i < plan->touched.count; i++) {
    plan->batches[plan->touched.items[i]].time.held_until = 0;
    mark_stale(plan, plan->touched.items[i], MAY_BE_EARLIER);
  }
  for (int i = 0; i < plan->stale.count; i++) {
    int batch = plan->stale.items[i];
    Staleness staleness = plan->marks[batch].staleness;
    plan->marks[batch].staleness = FRESH;
    if (plan->batches[batch].lane != NOWHERE)
      put_on_agenda(plan, batch, staleness);
  }
  for (int i = 0; plan->bookings && i < plan->touched.count; i++) {
    int batch = plan->touched.items[i];
    bookings_note_batch(plan->bookings, batch);
    if (plan->batches[batch].lane == NOWHERE && plan->batches[batch].waiter != NOWHERE)
      let_go(plan, plan->batches[batch].waiter, NEVER);
  }
}

// Books the resources, and holds back one batch after another while that has caused new conflicts.
static bool book_resources(Plan *plan, double ceiling) {
  for (int settled = 0;; settled++) {
    plan->totals.overuse = bookings_update(plan->bookings);
    if (plan->totals.overuse == 0 || settled == MOST_SETTLED_CONFLICTS ||
        !bookings_settle_conflict(plan->bookings))
      return true;
    if (!work_off_agenda(plan, ceiling))
      return false;
  }
}

static bool leaves_pins_alone(const Plan *plan) {
  if (!plan->problem->earlier)
    return true;
  for (const int *b = plan->touched.items; b < END_OF(plan->touched); b++)
    if (is_pinned(plan, *b))
      return false;
  return true;
}

bool plan_evaluate(Plan *plan, double tolerated) {
  if (!leaves_pins_alone(plan) || !refresh_touched_batches(plan) || !rank_touched_batches(plan))
    return false;
  draw_up_agenda(plan);
  // The most that the batches may cost, if all that is charged besides them were to go.
  double ceiling = plan->totals.cost - plan_worsening(plan) + tolerated +
                   fabs(plan->totals.whole_cost) + plan->rates.breach * plan->totals.overuse +
                   plan->totals.held;
  if (plan->rewards_waiting)
    ceiling = INFINITY;
  bool is_within = work_off_agenda(plan, ceiling) && plan->totals.cost <= ceiling;
  if (is_within && plan->bookings)
    is_within = book_resources(plan, ceiling);
  if (is_within)
    update_whole_charges(plan);
  plan->work += plan->saved_timings.count - plan->before.timings;
  return is_within && plan_worsening(plan) <= tolerated;
}

static bool recompute(Plan *plan, bool forgets_times) {
  plan_begin(plan);
  plan->totals = (Totals){0};
  for (int order = 0; order < plan->problem->order_count; order++)
    plan->whole_charges[order] = 0;
  for (int order = 0; plan->problem->fees && order < plan->problem->order_count; order++)
    if (plan->is_left_out[order])
      plan->totals.cost += leaving_charge(&plan->rates, plan->problem, order);
  for (int b = plan->lane_count; b < plan->batch_limit; b++) {
    PlanBatch *batch = &plan->batches[b];
    if (batch->lane == NOWHERE)
      continue;
    batch->length = 0;
    batch->time.cost = batch->time.breach = 0;
    batch->time.rank = rank_of_start(plan, batch, batch->time.start);
    if (forgets_times)
      batch->time.start = batch->time.end = batch->time.free = 0;
    bool is_sound = refresh_batch(plan, b);
    assert(is_sound);
    (void)is_sound;
    put_on_agenda(plan, b, MAY_BE_LATER);
  }
  plan->keeps_holds = true;
  bool is_timed = work_off_agenda(plan, INFINITY);
  plan->keeps_holds = false;
  if (plan->bookings)
    plan->totals.overuse = bookings_recompute(plan->bookings);
  update_whole_charges(plan);
  plan->work += plan->saved_timings.count;
  return is_timed;
}

void plan_recompute(Plan *plan) {
  recompute(plan, false);
}

bool time_from_scratch(Plan *plan) {
  return recompute(plan, true);
}

int64_t plan_arrival(const Plan *plan, int b) {
  const PlanBatch *batch = &plan->batches[b];
  int64_t arrival = batch->release;
  int64_t rank = 0;
  if (batch->follows_others)
    await_inputs(plan, batch, &arrival, &rank);
  if (plan->class->features & HAS_SPANNING_WAITS)
    arrival = max64(arrival, end_of_spanning_waits(plan, batch));
  return arrival;
}

void plan_drop_idle_delays(Plan *plan) {
  for (PlanBatch *batch = plan->batches + plan->lane_count;
       batch < plan->batches + plan->batch_limit; batch++) {
    if (batch->lane == NOWHERE || batch->not_before + batch->time.held_until == 0)
      continue;
    const PlanBatch *previous = &plan->batches[batch->previous];
    const Machine *machine = plan->lanes[batch->lane].machine;
    int64_t gap = changeover_gap(machine, previous->family, batch->family);
    int64_t ready = plan_arrival(plan, (int)(batch - plan->batches));
    if (batch_start(machine, previous->time.free, gap, ready, batch->length) != batch->time.start)
      continue;
    batch->not_before = batch->time.held_until = 0;
    batch->time.ready = max64(ready, previous->time.free + gap);
  }
}

void plan_delay_all(Plan *plan) {
  for (PlanBatch *batch = plan->batches + plan->lane_count;
       batch < plan->batches + plan->batch_limit; batch++)
    batch->not_before = batch->time.ready = batch->time.start;
}
