// Every rule but the resources only ever makes a start later when another gets later, so the
// outline has one earliest timing. A conflict over a resource in it is settled by trying each way
// of putting one claim after another; a goal that gains by waiting, by halving the range of a
// start.
#include "backends/exact/timetable.h"

#include "core/journey.h"

enum { MOST_STARTS_PRICED = 200 };

typedef struct {
  int resource;
  int pool;
  int64_t amount;
  int opener;    // -1 for a carryover
  int closer;    // -1 for one that only the time ends
  int64_t work;  // of the closer, after which it is given back
  int64_t until; // and no sooner than this
} Claim;

// A batch starts no sooner than a claim is given back.
typedef struct {
  const Claim *first;
  int second;
} Arc;

typedef struct {
  int64_t earliest[MAX_OUTLINED];
  int64_t latest[MAX_OUTLINED];
  int64_t ends[MAX_OUTLINED]; // of the earliest starts
} Starts;

struct Timetable {
  Outline *outline;
  const Problem *problem;
  Arena *arena;
  bool rewards_waiting;
  ARRAY(Arc) arcs;
  ARRAY(Claim) claims;
  IntArray conflicts; // the claims of each conflict that is being settled, one after another
};

static const Machine *machine_of(const Timetable *t, int b) {
  return &t->problem->machines[t->outline->batches[b].machine];
}

static int64_t claim_end(const Timetable *t, const Starts *s, const Claim *claim) {
  if (claim->closer < 0)
    return claim->until;
  const Machine *machine = machine_of(t, claim->closer);
  return max64(claim->until, batch_end(machine, s->earliest[claim->closer], claim->work));
}

static WaitLimits wait_before(const Timetable *t, int operation) {
  const Outline *o = t->outline;
  int machine = o->batches[o->batch_of[operation]].machine;
  int from = AT_RELEASE;
  if (o->operations[operation].step > 0)
    from = o->batches[o->batch_of[operation - 1]].machine;
  return wait_limits(t->problem, from, machine, member_row(o, operation, machine));
}

// One round of raising the earliest starts.
typedef struct {
  bool raises;
  bool meets_hours; // a start was moved by the machine's hours, or its end may have been
} Round;

static int64_t leaving_for(const Timetable *t, const Starts *s, const Machine *machine,
                           int operation) {
  const Outline *o = t->outline;
  if (o->left & just(operation))
    return -NEVER;
  return leaving_time(machine, s->earliest[o->batch_of[operation]],
                      s->ends[o->batch_of[operation]]);
}

// When the orders before the batch have left its unit, as far as their next steps are placed.
static int64_t unit_free_for(const Timetable *t, const Starts *s, int b) {
  const Outline *o = t->outline;
  const Problem *problem = t->problem;
  const Machine *machine = machine_of(t, b);
  int previous = o->batches[b].previous;
  int64_t time = previous < 0 ? machine->free_at : s->ends[previous];
  if (machine->blocking == BLOCKS_NEVER)
    return time;
  for (int order = 0; previous < 0 && order < problem->order_count; order++)
    if (machine_stood_in(problem, order) == o->batches[b].machine)
      time = max64(time, leaving_for(t, s, machine,
                                     operation_of(problem, order, steps_bypassed(problem, order))));
  for (Operations members = previous < 0 ? 0 : o->batches[previous].members; members;
       members &= members - 1)
    if (!is_last_step(problem, o->operations[first_of(members)]))
      time = max64(time, leaving_for(t, s, machine, first_of(members) + 1));
  return time;
}

static void raise_start(const Timetable *t, Starts *s, int b, int64_t ready, Round *round) {
  const OutlinedBatch *batch = &t->outline->batches[b];
  const Machine *machine = machine_of(t, b);
  int64_t free_at = unit_free_for(t, s, b);
  ready = max64(max64(ready, s->earliest[b]), free_at + batch->gap);
  int64_t start = batch_start(machine, free_at, batch->gap, ready, batch->length);
  if (start > s->earliest[b]) {
    round->raises = true;
    round->meets_hours |= start > ready || machine->is_pausable;
  }
  s->earliest[b] = start;
  s->ends[b] = batch_end(machine, start, batch->length);
}

// The wait for batch b begins at the end of batch `before` or, if that is -1, at the order's
// release.
static void keep_wait(const Timetable *t, Starts *s, int b, int before, int order, WaitLimits wait,
                      Round *round) {
  int64_t began = before < 0 ? t->problem->orders[order].release : s->ends[before];
  if (s->earliest[b] < began + wait.least)
    raise_start(t, s, b, began + wait.least, round);
  if (before < 0)
    s->latest[b] = min64(s->latest[b], began + wait.most);
  else if (began + wait.most < s->earliest[b])
    raise_start(t, s, before,
                start_to_end_at(machine_of(t, before), s->earliest[b] - wait.most,
                                t->outline->batches[before].length),
                round);
}

static void keep_spanning_wait(const Timetable *t, Starts *s, const Wait *wait, int operation,
                               Round *round) {
  const Outline *o = t->outline;
  Item item = o->operations[operation];
  int b = o->batch_of[operation];
  int64_t time = wait_time(wait, member_row(o, operation, o->batches[b].machine));
  if (!wait->to[o->batches[b].machine] || time == NEVER)
    return;
  WaitLimits limits = {.least = wait->is_longest ? 0 : time,
                       .most = wait->is_longest ? time : NEVER};
  for (int earlier = operation - 1; earlier >= operation - item.step; earlier--) {
    WaitAtStep role = wait_at_step(wait, o->batches[o->batch_of[earlier]].machine);
    if (role == WAIT_BEGINS)
      keep_wait(t, s, b, o->batch_of[earlier], item.order, limits, round);
    if (role != WAIT_GOES_BY)
      return;
  }
  if (!wait->from)
    keep_wait(t, s, b, -1, item.order, limits, round);
}

static void keep_waits(const Timetable *t, Starts *s, int b, Round *round) {
  const Outline *o = t->outline;
  for (Operations members = o->batches[b].members; members; members &= members - 1) {
    int operation = first_of(members);
    Item item = o->operations[operation];
    keep_wait(t, s, b, item.step > 0 ? o->batch_of[operation - 1] : -1, item.order,
              wait_before(t, operation), round);
    for (const Wait *wait = t->problem->waits.items; wait < END_OF(t->problem->waits); wait++)
      if (wait->spans_steps)
        keep_spanning_wait(t, s, wait, operation, round);
  }
}

static bool raise_starts_once(const Timetable *t, Starts *s, Round *round) {
  const Outline *o = t->outline;
  for (int b = 0; b < o->count; b++) {
    int64_t ready = 0;
    for (Operations members = o->batches[b].members; members; members &= members - 1)
      ready = max64(ready, outline_ready(o, s->ends, first_of(members), o->batches[b].machine));
    for (const Arc *arc = t->arcs.items; arc < END_OF(t->arcs); arc++)
      if (arc->second == b)
        ready = max64(ready, claim_end(t, s, arc->first));
    raise_start(t, s, b, ready, round);
    if (s->earliest[b] > s->latest[b])
      return false;
  }
  for (int b = o->count - 1; b >= 0 && t->problem->waits.count > 0; b--) {
    keep_waits(t, s, b, round);
    if (s->earliest[b] > s->latest[b])
      return false;
  }
  return true;
}

// Returns false if there is no timing. Plain differences settle within a round for each batch, so
// any that go on rising chase each other round a cycle.
static bool raise_starts(const Timetable *t, Starts *s) {
  for (int plain_rounds = 0; plain_rounds <= t->outline->count;) {
    Round round = {0};
    if (!raise_starts_once(t, s, &round) || !run_spend(t->outline->run, 3 * t->outline->count))
      return false;
    if (!round.raises)
      return true;
    plain_rounds = round.meets_hours ? 0 : plain_rounds + 1;
  }
  return false;
}

// Only a goal that gains by waiting asks how late a start can be.
static bool lower_starts(const Timetable *t, Starts *s) {
  const Outline *o = t->outline;
  for (int b = o->count - 1; b >= 0; b--) {
    const OutlinedBatch *batch = &o->batches[b];
    if (s->latest[b] < s->earliest[b])
      return false;
    int before = batch->previous;
    if (before >= 0)
      s->latest[before] =
          min64(s->latest[before], s->latest[b] - batch->gap - o->batches[before].length);
    for (Operations members = batch->members; members; members &= members - 1) {
      int operation = first_of(members);
      if (o->operations[operation].step == 0)
        continue;
      before = o->batch_of[operation - 1];
      int64_t end = s->latest[b] - wait_before(t, operation).least;
      s->latest[before] = min64(s->latest[before], end - o->batches[before].length);
    }
  }
  return true;
}

// How long work goes on at one rate and with no pause, from its first moment at or after this time.
static int64_t steady_work(const Machine *machine, int64_t time) {
  if (!machine->is_pausable)
    return next_rate_change(&machine->tariff, time) - time;
  time = first_start_outside(&machine->closed, time, 1);
  return min64(next_rate_change(&machine->tariff, time), next_edge(&machine->closed, time)) - time;
}

// The price is linear in the start until the batch's start or end meets a change of rate, so only
// those starts need trying. If they are many, it gives up; halving the range makes them few.
static Wide least_price(const Timetable *t, const Starts *s, int b) {
  const Machine *machine = machine_of(t, b);
  Wide least = WIDE_INFINITY;
  int64_t start = s->earliest[b];
  for (int tried = 0; tried < MOST_STARTS_PRICED; tried++) {
    int64_t end = batch_end(machine, start, t->outline->batches[b].length);
    least = min_wide(least, price_cost(machine, start, end));
    if (least == 0 || start >= s->latest[b])
      return least;
    int64_t step = min64(steady_work(machine, start), steady_work(machine, end));
    start = min64(s->latest[b], start + step);
  }
  return 0;
}

static bool ends_an_early_order(const Timetable *t, const Starts *s, int b) {
  const Outline *o = t->outline;
  if (!(o->run->class->goals & GOALS(GOAL_TOTAL_EARLINESS)))
    return false;
  for (Operations members = o->batches[b].members; members; members &= members - 1) {
    Item item = o->operations[first_of(members)];
    int64_t due = t->problem->orders[item.order].due;
    if (is_last_step(t->problem, item) && due != NEVER &&
        (machine_of(t, b)->drop_time ? s->earliest[b] : s->ends[b]) < due)
      return true;
  }
  return false;
}

typedef struct {
  bool is_promising;
  Wide price;  // at the earliest starts
  int waverer; // of the batches that could gain by waiting, the one with the widest range; or -1
} Outlook;

static Outlook outlook_of(const Timetable *t, const Starts *s) {
  const Outline *o = t->outline;
  Outlook outlook = {.waverer = -1};
  int64_t latest_ends[MAX_OUTLINED];
  int64_t widest = 0;
  Wide least = 0;
  for (int b = 0; t->rewards_waiting && b < o->count; b++) {
    latest_ends[b] = batch_end(machine_of(t, b), s->latest[b], o->batches[b].length);
    Wide price = 0;
    Wide own_least = 0;
    if (o->run->class->features & HAS_PRICES) {
      price = price_cost(machine_of(t, b), s->earliest[b], s->ends[b]);
      own_least = least_price(t, s, b);
    }
    outlook.price += price;
    least += own_least;
    if (s->latest[b] - s->earliest[b] > widest &&
        (price > own_least || ends_an_early_order(t, s, b))) {
      widest = s->latest[b] - s->earliest[b];
      outlook.waverer = b;
    }
  }
  outlook.is_promising =
      outline_is_promising(o, s->ends, t->rewards_waiting ? latest_ends : NULL, least);
  return outlook;
}

static bool share_a_pool(const Claim *a, const Claim *b) {
  return a->resource == b->resource && a->pool == b->pool;
}

// Adds to the conflicts some claims that are all open at one moment and together pass their limit.
// Returns how many; 0 if there are no such.
static int find_conflict(Timetable *t, const Starts *s) {
  int first = t->conflicts.count;
  for (const Claim *taking = t->claims.items; taking < END_OF(t->claims); taking++) {
    if (taking->opener < 0 || claim_end(t, s, taking) <= s->earliest[taking->opener])
      continue;
    int64_t time = s->earliest[taking->opener];
    int64_t room = t->problem->resources.items[taking->resource].limit;
    for (const Claim *claim = t->claims.items; claim < END_OF(t->claims); claim++) {
      bool has_begun = claim->opener < 0 || s->earliest[claim->opener] <= time;
      if (!share_a_pool(claim, taking) || !has_begun || claim_end(t, s, claim) <= time)
        continue;
      PUSH(t->arena, t->conflicts, (int)(claim - t->claims.items));
      room -= claim->amount;
      // The carryovers come first, and are no conflict by themselves.
      if (room < 0 && claim->opener >= 0)
        return t->conflicts.count - first;
    }
    t->conflicts.count = first;
  }
  return 0;
}

static bool explore(Timetable *t, Starts s);

// Stretches that meet pairwise have a moment in common, so one of these must end before one begins.
static bool settle_conflict(Timetable *t, const Starts *s, int count) {
  int listed = t->conflicts.count - count;
  bool is_complete = t->outline->left == 0;
  bool is_possible = false;
  for (int pair = 0; pair < count * count && (is_complete || !is_possible); pair++) {
    const Claim *first = &t->claims.items[t->conflicts.items[listed + pair / count]];
    const Claim *second = &t->claims.items[t->conflicts.items[listed + pair % count]];
    bool is_hopeless = first->work > 0 && (first->closer == second->opener || first == second);
    if (is_hopeless || second->opener < 0)
      continue;
    PUSH(t->arena, t->arcs, (Arc){first, second->opener});
    is_possible |= explore(t, *s);
    t->arcs.count--;
  }
  t->conflicts.count = listed;
  return is_possible;
}

static bool explore(Timetable *t, Starts s) {
  Outline *o = t->outline;
  if (!raise_starts(t, &s) || (t->rewards_waiting && !lower_starts(t, &s)))
    return false;
  Outlook outlook = outlook_of(t, &s);
  if (!outlook.is_promising)
    return false;
  int count = find_conflict(t, &s);
  if (count > 0)
    return settle_conflict(t, &s, count);
  if (o->left)
    return true;
  if (outline_is_promising(o, s.ends, s.ends, outlook.price))
    outline_offer(o, s.earliest);
  if (outlook.waverer < 0)
    return true;
  int b = outlook.waverer;
  Starts later = s;
  s.latest[b] = s.earliest[b] + (s.latest[b] - s.earliest[b]) / 2;
  later.earliest[b] = s.latest[b] + 1;
  later.ends[b] = batch_end(machine_of(t, b), later.earliest[b], o->batches[b].length);
  explore(t, s);
  explore(t, later);
  return true;
}

// A hold that a step to come is sure to close lasts at least as long as the steps placed so far.
static void follow_order(const Timetable *t, const Hold *hold, int order, bool is_open,
                         Claim *claim) {
  const Outline *o = t->outline;
  int latest = -1;
  for (int step = 0; step <= last_step(t->problem, order); step++) {
    int operation = operation_of(t->problem, order, step);
    bool is_placed = !(o->left & just(operation));
    if (is_placed)
      latest = o->batch_of[operation];
    if (is_placed && !is_open && hold->from[o->batches[latest].machine]) {
      claim->opener = latest;
      is_open = true;
    }
    const Step *which = &order_route(t->problem, order)->steps[step];
    bool closes = is_placed ? hold->to[o->batches[latest].machine] : must_be_on(which, hold->to);
    if (is_open && closes)
      claim->closer = latest;
  }
  if (claim->closer >= 0)
    claim->work = o->batches[claim->closer].length;
}

static void add_hold(Timetable *t, const Hold *hold, int order) {
  Claim claim = {.resource = hold->resource,
                 .pool = held_pool(t->problem, hold, order),
                 .amount = held_amount(hold, order),
                 .opener = -1,
                 .closer = -1};
  follow_order(t, hold, order, false, &claim);
  if (claim.closer >= 0 && claim.amount > 0)
    PUSH(t->arena, t->claims, claim);
}

static void add_carryover(Timetable *t, const Carryover *carried) {
  Claim claim = {.resource = carried->resource,
                 .pool = carried->pool,
                 .amount = carried->amount,
                 .opener = -1,
                 .closer = -1,
                 .until = carried->until};
  if (carried->order >= 0)
    follow_order(t, &t->problem->holds.items[carried->hold], carried->order, true, &claim);
  PUSH(t->arena, t->claims, claim);
}

static void list_claims(Timetable *t) {
  const Outline *o = t->outline;
  for (int i = 0; i < t->problem->carryovers.count; i++)
    add_carryover(t, &t->problem->carryovers.items[i]);
  for (int b = 0; b < o->count; b++) {
    const Machine *machine = machine_of(t, b);
    for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++)
      if (use->amount > 0)
        PUSH(t->arena, t->claims,
             (Claim){.resource = use->resource,
                     .amount = use->amount,
                     .opener = b,
                     .closer = b,
                     .work = use->during_setup ? machine->setup : o->batches[b].length});
  }
  for (const Hold *hold = t->problem->holds.items; hold < END_OF(t->problem->holds); hold++)
    for (int order = 0; order < t->problem->order_count; order++)
      if (!is_dropped(o, order))
        add_hold(t, hold, order);
}

Timetable *timetable_create(Arena *arena, Outline *outline) {
  Timetable *t = NEW(arena, Timetable, 1);
  *t = (Timetable){.outline = outline,
                   .problem = outline->problem,
                   .arena = arena,
                   .rewards_waiting = rewards_waiting(outline->problem)};
  return t;
}

bool timetable_explore(Timetable *t) {
  const Outline *outline = t->outline;
  t->claims.count = 0;
  list_claims(t);
  Starts s;
  for (int b = 0; b < outline->count; b++) {
    s.earliest[b] = outline->batches[b].start;
    s.ends[b] = outline->batches[b].end;
    s.latest[b] = outline->batches[b].is_fixed ? s.earliest[b]
                                               : t->problem->horizon - outline->batches[b].length;
  }
  return explore(t, s);
}
