// Maximum lateness with releases, for batches of one length and a limited number of orders.
//
// Batches start as early as they can and take the waiting orders that are due first. When an order
// ends too late, the full batches of equally urgent orders before it can only help by starting one
// place sooner in the sequence. That place then gets a barrier: it waits for the first of them.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "base/heap.h"

typedef struct {
  int64_t start;
  int first; // in the sequence
  int64_t latest_due;
  int64_t earliest_release;
} Slot;

typedef struct {
  Run *run;
  Arena arena;
  const int *arrivals;
  int64_t room;
  int64_t length;
  int64_t *barriers; // by slot
  Slot *slots;       // and one more, whose `first` ends the last
  int slot_count;
  int *sequence;
  Heap waiting;
} Listing;

static int64_t next_start(const Listing *l, int64_t first_release) {
  int units = l->run->problem->machines->units;
  int at = l->slot_count;
  int64_t start = max64(l->barriers[at], first_release);
  if (at > 0)
    start = max64(start, l->slots[at - 1].start);
  if (at >= units)
    start = max64(start, l->slots[at - units].start + l->length);
  return start;
}

// Fills slots until all orders are placed, or the first order of the last is later than allowed.
static bool list_orders(Listing *l, Wide allowed) {
  const Problem *problem = l->run->problem;
  const Order *orders = problem->orders;
  int arrived = 0;
  l->waiting.count = l->slot_count = 0;
  for (int placed = 0; placed < problem->order_count;) {
    int64_t start = next_start(l, l->waiting.count > 0 ? 0 : orders[l->arrivals[arrived]].release);
    for (; arrived < problem->order_count && orders[l->arrivals[arrived]].release <= start;
         arrived++)
      heap_push(&l->waiting, &l->arena, orders[l->arrivals[arrived]].due, l->arrivals[arrived]);
    Slot *slot = &l->slots[l->slot_count++];
    *slot = (Slot){.start = start, .first = placed, .earliest_release = NEVER};
    for (; l->waiting.count > 0 && placed - slot->first < l->room; placed++) {
      int order = heap_pop(&l->waiting).value;
      l->sequence[placed] = order;
      slot->latest_due = orders[order].due;
      slot->earliest_release = min64(slot->earliest_release, orders[order].release);
    }
    slot[1].first = placed;
    int64_t due = orders[l->sequence[slot->first]].due;
    if (due != NEVER && start + l->length - due > allowed)
      return false;
  }
  return true;
}

// Returns false if no slot before the late order can make room for it.
static bool raise_barrier(Listing *l) {
  const Order *late = &l->run->problem->orders[l->sequence[l->slots[l->slot_count - 1].first]];
  int64_t release = late->release;
  for (int at = l->slot_count - 2; at >= 0; at--) {
    const Slot *slot = &l->slots[at];
    if (slot->latest_due > late->due || slot[1].first - slot->first < l->room) {
      l->barriers[at] = release;
      return true;
    }
    release = min64(release, slot->earliest_release);
  }
  return false;
}

static void offer_listing(const Listing *l) {
  Schedule schedule = {0};
  for (int at = 0; at < l->slot_count; at++) {
    schedule_open(&schedule, 0, at % l->run->problem->machines->units);
    for (int place = l->slots[at].first; place < l->slots[at + 1].first; place++)
      schedule_add(&schedule, l->sequence[place], 0, 1);
  }
  schedule_start_early(&schedule, l->run->problem);
  run_offer(l->run, &schedule);
}

// Barriers that one lateness needs, any smaller one needs too. So they only ever rise.
static void tighten_by_barriers(Run *run) {
  const Problem *problem = run->problem;
  int count = problem->order_count;
  Listing l = {.run = run,
               .room = sole_limit(problem, run->class).limit,
               .length = solo_length(problem->machines, 0)};
  l.arrivals = by_release(&l.arena, problem);
  l.barriers = NEW(&l.arena, int64_t, count);
  l.slots = NEW(&l.arena, Slot, count + 1);
  l.sequence = NEW(&l.arena, int, count);
  Wide allowed = run_upper(run) - 1;
  for (bool goes_on = true; goes_on;) {
    bool is_possible = allowed >= empty_value(first_goal(problem));
    if (is_possible && list_orders(&l, allowed)) {
      offer_listing(&l);
      allowed = run_upper(run) - 1;
    } else if (!is_possible || !raise_barrier(&l)) {
      run_prove_bound(run, 0, allowed + 1);
      break;
    }
    goes_on = run_spend(run, 3 * (int64_t)l.slots[l.slot_count].first);
  }
  arena_free(&l.arena);
}

const Method BARRIERS = {
    .name = "barriers",
    .summary = "fills batches of equal length by due date, and holds one back whenever an order is "
               "too late",
    .source = "Simons 1983; Condotta, Knust and Shakhlevich 2010",
    .role = ROLE_PROVER,
    .scope = {.features = HAS_COUNT_LIMIT | HAS_UNITS | HAS_RELEASES, .goals = LATENESS_MAXIMA},
    .solve = tighten_by_barriers,
    .time_share = usual_time_share,
};
