#include "backends/plan/openings.h"

#include "backends/plan/bookings.h"
#include "backends/plan/journal.h"
#include "core/journey.h"

enum {
  MOST_LANES = 64,    // of one machine
  USUAL_LANES = 4,    // with more, each gets less of the reach
  MOST_PASSED = 200,  // batches of a lane, beyond the starts that are sought
  MOST_IN_RANGE = 40, // openings of a lane among those starts
  MOST_CLASHES = 200, // between hours and resources, in looking for one start
  LATER_JOINS = 2,
  STEPS_PER_OPENING = 6,
};

// The step on one machine.
typedef struct {
  Openings *openings;
  Plan *plan;
  int step;
  int machine_number;
  const Machine *machine;
  StartRange range;
  int group;
  Opening alone; // as a batch of its own
  int left;      // of the reach, on the lane in hand
  int left_in_range;
} Prospect;

// Returns false if the order, or a companion, may not join the open contents.
static bool add_party(const Prospect *p, Contents *contents) {
  int order = p->openings->order;
  do {
    int row = row_on(p->plan->problem, order, p->step, p->machine_number);
    if (!contents_admit(contents, order, row))
      return false;
    contents_add(contents, order, row, 1);
    order = p->plan->companions[order];
  } while (order != p->openings->order);
  return true;
}

static double charge_for(const Prospect *p, const Contents *contents) {
  const Rates *rates = &p->plan->rates;
  return steady_charge(rates, p->plan->problem, p->machine_number, contents_length(contents),
                       contents->cost) +
         rates->underload * contents_underload(contents);
}

static double changeover_charge(const Prospect *p, const Transition *change) {
  return change ? transition_charge(&p->plan->rates, p->machine_number, change) : 0;
}

// The holds that may begin here come first, and then the machine's uses.
static void list_needs(const Prospect *p) {
  Openings *o = p->openings;
  o->needs.count = 0;
  for (const Need *hold = o->holds.items; hold < END_OF(o->holds); hold++) {
    bool may_begin = hold->first_step <= p->step && p->step <= hold->last_step;
    if (!may_begin || !hold->hold->from[p->machine_number])
      continue;
    const Step *first = &order_route(p->plan->problem, o->order)->steps[hold->first_step];
    if (p->step > hold->first_step && must_be_on(first, hold->hold->from))
      continue;
    PUSH(p->plan->arena, o->needs, *hold);
    if (p->step > hold->first_step)
      LAST(o->needs).length = 0;
  }
  for (const Use *use = p->machine->uses.items; use < END_OF(p->machine->uses); use++)
    if (use->amount > 0 && !(use->during_setup && p->machine->setup == 0))
      PUSH(p->plan->arena, o->needs,
           (Need){.pool = bookings_pool(p->plan->bookings, use->resource, 0),
                  .amount = use->amount,
                  .carried = NOWHERE,
                  .length = use->during_setup ? p->machine->setup : p->alone.length});
}

// Cuts the opening's starts to the first stretch in which all its resources are free. Returns
// false if that begins later, and has then moved the earliest start there.
static bool meets_needs(const Prospect *p, Opening *opening) {
  const Needs *needs = &p->openings->needs;
  for (const Need *need = needs->items; need < END_OF(*needs); need++) {
    // A batch that is there has what its machine uses.
    if (opening->joins && !need->hold)
      break;
    int64_t work = need->hold ? opening->length : need->length;
    int64_t length = batch_end(p->machine, opening->earliest, work) - opening->earliest;
    Window room = room_for(bookings_profile(p->plan->bookings, need->pool), need->amount,
                           opening->earliest, max64(need->length, length), &p->plan->work);
    if (room.from > opening->earliest) {
      opening->earliest = room.from;
      return false;
    }
    opening->latest =
        start_to_end_by(p->machine, min64(opening->latest, room.to - need->length), room.to, work);
    if (need->carried != NOWHERE)
      opening->held_until[need->carried] = room.to;
  }
  return true;
}

// Between the starts at which its start or its end meets a change of rate, the price is linear.
static int64_t last_start_at_rate(const Prospect *p, const Opening *opening) {
  if (p->machine->prices.count == 0 || p->plan->rates.money == 0)
    return NEVER;
  int64_t start = opening->earliest;
  int64_t end = batch_end(p->machine, start, opening->length);
  const Tariff *tariff = &p->machine->tariff;
  return min64(next_rate_change(tariff, start), next_rate_change(tariff, end) - (end - start)) - 1;
}

static void add_opening(Prospect *p, Opening opening) {
  int64_t added = opening.length - (opening.joins ? p->plan->batches[opening.batch].length : 0);
  opening.cost +=
      p->openings->thrift * p->plan->rates.machine_time[p->machine_number] * (double)added;
  PUSH(p->plan->arena, p->openings->found, opening);
  p->plan->work += STEPS_PER_OPENING;
  if (opening.earliest > p->range.sought || p->left_in_range-- <= 0)
    p->left--;
}

// Whether the next batch's changeover, where someone must attend it, still fits before its start.
static bool leaves_next_in_place(const Prospect *p, const Opening *opening, int next) {
  if (!p->machine->changeover.is_attended || is_head(p->plan, next))
    return true;
  const PlanBatch *after = &p->plan->batches[next];
  int64_t end = batch_end(p->machine, opening->earliest, opening->length);
  int64_t gap = changeover_gap(p->machine, opening->family, after->family);
  return batch_start(p->machine, end, gap, after->time.start, after->length) == after->time.start;
}

// Lists the stretches of the opening's starts that the hours and the resources allow. It follows
// `before` on its unit. Returns the first start that it has not looked at.
static int64_t add_stretches(Prospect *p, Opening whole, int before, int next) {
  const PlanBatch *previous = &p->plan->batches[before];
  int64_t gap = changeover_gap(p->machine, previous->family, whole.family);
  if (p->machine->blocking != BLOCKS_NEVER) {
    int64_t squeeze = is_pinned(p->plan, next) ? 0 : p->openings->squeeze;
    limit_stay(&whole, p->machine,
               min64(NEVER, time_to_leave_by(p->plan, next, whole.family) + squeeze));
  }
  int64_t time = max64(whole.earliest, p->range.from);
  int64_t last = min64(whole.latest, p->range.to);
  for (int clashes = 0; time <= last && p->left > 0 && clashes < MOST_CLASHES;) {
    Opening stretch = whole;
    stretch.earliest = batch_start(p->machine, previous->time.free, gap, time, whole.length);
    if (stretch.earliest > last || stretch.earliest >= NEVER / 2)
      return NEVER;
    if (p->machine->keeps_hours)
      stretch.latest =
          min64(stretch.latest, last_start_in_stretch(p->machine, stretch.earliest, whole.length));
    if (!meets_needs(p, &stretch)) {
      time = stretch.earliest;
      clashes++;
      continue;
    }
    stretch.latest =
        max64(stretch.earliest, min64(stretch.latest, last_start_at_rate(p, &stretch)));
    if (leaves_next_in_place(p, &stretch, next))
      add_opening(p, stretch);
    time = stretch.latest + 1;
  }
  return time <= last && time < NEVER / 2 ? time : NEVER;
}

static int64_t try_gap(Prospect *p, int anchor) {
  const PlanBatch *before = &p->plan->batches[anchor];
  const PlanBatch *after = &p->plan->batches[before->next];
  bool is_last = is_head(p->plan, before->next);
  int64_t squeeze = is_pinned(p->plan, before->next) ? 0 : p->openings->squeeze;
  if (!is_last && after->time.start - before->time.free + squeeze < p->alone.length)
    return NEVER;
  Opening opening = p->alone;
  opening.batch = anchor;
  opening.earliest = before->time.free;
  opening.cost += changeover_charge(p, find_transition(p->machine, before->family, opening.family));
  if (!is_last) {
    const Transition *onward = find_transition(p->machine, opening.family, after->family);
    int64_t end = after->time.start - (onward ? onward->gap : 0);
    opening.last_unsqueezed = start_to_end_by(p->machine, NEVER, end, opening.length);
    opening.latest = min64(opening.last_unsqueezed + squeeze, after->time.start);
    opening.cost +=
        changeover_charge(p, onward) -
        changeover_charge(p, find_transition(p->machine, before->family, after->family));
  }
  return add_stretches(p, opening, anchor, before->next);
}

// The latest start of the batch, at a new length, that leaves all others where they are.
static int64_t latest_shift(const Prospect *p, const PlanBatch *batch, int64_t length) {
  const Plan *plan = p->plan;
  int64_t start = batch->latest_start;
  int64_t end = batch->finish.deadline;
  if (!is_head(plan, batch->next)) {
    const PlanBatch *after = &plan->batches[batch->next];
    end = min64(end, after->time.start - changeover_gap(p->machine, batch->family, after->family));
  }
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next) {
    if (plan->operations[member].step > 0)
      start = min64(start, batch_holding(plan, member - 1)->time.end +
                               wait_between(plan, member - 1, member).most);
    int blocked = plan->class->features & HAS_BLOCKING ? batch_blocked_for(plan, member) : NOWHERE;
    if (blocked != NOWHERE) {
      int64_t *limit =
          lane_of(plan, blocked)->machine->blocking == BLOCKS_UNTIL_EMPTIED ? &end : &start;
      *limit = min64(*limit, time_to_leave_by(plan, plan->batches[blocked].next,
                                              plan->batches[blocked].family));
    }
    for (int i = output_count(plan, member) - 1; i >= 0; i--) {
      int output = output_at(plan, member, i);
      if (plan->operations[output].batch != NOWHERE)
        end = min64(end, batch_holding(plan, output)->time.start -
                             wait_between(plan, member, output).least);
    }
  }
  return start_to_end_by(p->machine, start, end, length);
}

static void try_joining(Prospect *p, int b) {
  Plan *plan = p->plan;
  const PlanBatch *batch = &plan->batches[b];
  bool may_shift = p->openings->may_shift;
  if (is_head(plan, b) || is_pinned(plan, b) || (!may_shift && batch->time.start < p->range.from) ||
      order_group(p->machine, plan->operations[batch->first].row) != p->group)
    return;
  Contents *contents = plan->contents;
  contents_open(contents, p->machine_number);
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next)
    contents_add(contents, plan->operations[member].order, plan->operations[member].row, 1);
  plan->work += 2 + batch->size;
  if (!add_party(p, contents))
    return;
  Opening opening = p->alone;
  opening.batch = b;
  opening.joins = true;
  opening.length = contents_length(contents);
  opening.earliest = opening.latest = batch->time.start;
  opening.cost =
      charge_for(p, contents) - batch->steady_cost - plan->rates.underload * batch->underload;
  if (may_shift)
    opening.latest = max64(latest_shift(p, batch, opening.length),
                           opening.length == batch->length ? opening.earliest : -1);
  else if (opening.length > batch->length)
    return;
  // One stretch is enough: a batch that is put off for long is better made anew.
  int left = p->left;
  p->left = 1;
  int found = p->openings->found.count;
  if (p->machine->keeps_hours)
    opening.latest = min64(opening.latest, opening.earliest + 4 * opening.length);
  add_stretches(p, opening, batch->previous, batch->next);
  p->left = left - (p->openings->found.count > found && p->left == 0);
}

// An order that cannot fill a batch alone may have to wait long for one that has room.
static void try_joining_later(Prospect *p, int batch) {
  for (int passed = 0; passed < MOST_PASSED / 4 && !is_head(p->plan, batch); passed++) {
    if (p->left <= -LATER_JOINS || p->plan->batches[batch].time.start > p->range.to)
      return;
    try_joining(p, batch);
    batch = p->plan->batches[batch].next;
  }
}

static void try_lane(Prospect *p, int lane, bool shares) {
  Plan *plan = p->plan;
  int batch = batch_before_time(plan, lane, p->range.from);
  for (int passed = 0;; passed += plan->batches[batch].time.start > p->range.sought) {
    if (shares)
      try_joining(p, batch);
    int64_t stopped_at = p->left > 0 ? try_gap(p, batch) : plan->batches[batch].time.start + 1;
    batch = plan->batches[batch].next;
    plan->work++;
    bool goes_on = !is_head(plan, batch) && plan->batches[batch].time.start <= p->range.to;
    if (goes_on && passed >= MOST_PASSED)
      stopped_at = min64(stopped_at, plan->batches[batch].time.start);
    if (!goes_on || stopped_at < NEVER) {
      p->openings->listed_until = min64(p->openings->listed_until, stopped_at);
      if (p->machine->has_minimum)
        try_joining_later(p, batch);
      return;
    }
  }
}

// Returns false if the machine cannot take the step.
static bool study_machine(Prospect *p) {
  Contents *contents = p->plan->contents;
  contents_open(contents, p->machine_number);
  if (!add_party(p, contents))
    return false;
  p->group = contents->group;
  p->alone = (Opening){.latest = NEVER,
                       .last_unsqueezed = NEVER,
                       .length = contents_length(contents),
                       .family = contents->family,
                       .next_starts_by = NEVER,
                       .next_ends_by = NEVER,
                       .cost = charge_for(p, contents)};
  for (int i = 0; i < MOST_CARRIED; i++)
    p->alone.held_until[i] = NEVER;
  list_needs(p);
  return true;
}

void list_openings(Openings *o, int step, int machine, StartRange range) {
  Plan *plan = o->plan;
  Prospect p = {.openings = o,
                .plan = plan,
                .step = step,
                .machine_number = machine,
                .machine = &plan->problem->machines[machine],
                .range = range};
  o->found.count = 0;
  if (!study_machine(&p))
    return;
  bool shares = !holds_one_order(plan->class->limits[machine]);
  int units = plan->first_lane[machine + 1] - plan->first_lane[machine];
  int first_unit = units > MOST_LANES ? random_below(o->random, units) : 0;
  bool has_tried_empty = false;
  for (int i = 0, tried = 0; i < units && tried < MOST_LANES; i++) {
    int lane = plan->first_lane[machine] + (first_unit + i) % units;
    bool is_empty = plan->batches[lane].next == lane;
    if (is_empty && has_tried_empty)
      continue;
    has_tried_empty |= is_empty;
    p.left = is_empty ? o->reach : max_int(2, o->reach * USUAL_LANES / max_int(units, USUAL_LANES));
    p.left_in_range = MOST_IN_RANGE;
    try_lane(&p, lane, shares);
    tried++;
  }
}
