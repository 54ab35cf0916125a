#include "backends/plan/moves.h"

#include "base/sort.h"
#include "core/machine.h"

enum { HOMES_TRIED = 5, MOST_EVICTED = 4, LONGEST_TAIL = 64 };

Mover mover_create(Draft *draft, Random *random) {
  Arena *arena = draft->arena;
  int stages = draft->problem->stage_count;
  int count = draft->order_count;
  Mover mover = {draft, random, NEW(arena, Row, stages), NEW(arena, Row, stages),
                 NEW(arena, int64_t, count)};
  for (int layer = 0; layer < stages; layer += draft->span) {
    mover.by_time[layer] = (Row){identity(arena, count), identity(arena, count)};
    mover.by_kind[layer] = (Row){identity(arena, count), identity(arena, count)};
  }
  return mover;
}

static void sort_row(Row *row, const int64_t *keys, int count) {
  sort_by_key(row->orders, count, keys, ASCENDING);
  for (int i = 0; i < count; i++)
    row->rank[row->orders[i]] = i;
}

void mover_survey(Mover *mover) {
  const Draft *d = mover->draft;
  for (int layer = 0; layer < d->problem->stage_count; layer += d->span) {
    const Floor *floor = &d->floors[layer];
    random_shuffle(mover->random, mover->by_time[layer].orders, d->order_count);
    for (int order = 0; order < d->order_count; order++)
      mover->keys[order] = floor->visits[floor->batch_of[order]].end;
    sort_row(&mover->by_time[layer], mover->keys, d->order_count);
    const Machine *machine =
        floor->lanes[d->order_count + random_below(mover->random, floor->lane_count)].machine;
    for (int order = 0; order < d->order_count; order++) {
      mover->by_kind[layer].orders[order] = mover->by_time[layer].orders[order];
      mover->keys[order] = order_group(machine, order);
    }
    sort_row(&mover->by_kind[layer], mover->keys, d->order_count);
  }
}

static bool one_in(const Mover *mover, int chances) {
  return random_below(mover->random, chances) == 0;
}

static const Floor *floor_of(const Mover *mover) {
  return &mover->draft->floors[mover->draft->layer];
}

static int batch_of(const Mover *mover, int order) {
  return floor_of(mover)->batch_of[order];
}

static int near_in(const Mover *mover, const Row *row, int order) {
  return row->orders[random_near(mover->random, row->rank[order], mover->draft->order_count)];
}

static int neighbour(const Mover *mover, const Row *rows, int order) {
  return near_in(mover, &rows[mover->draft->layer], order);
}

// A neighbour from another batch, if one turns up soon.
static int stranger(const Mover *mover, const Row *rows, int order) {
  int other = neighbour(mover, rows, order);
  for (int tries = 0; tries < 4 && batch_of(mover, other) == batch_of(mover, order); tries++)
    other = neighbour(mover, rows, order);
  return other;
}

static int random_member(const Mover *mover, int batch) {
  const Floor *floor = floor_of(mover);
  int order = floor->visits[batch].first;
  for (int skip = random_below(mover->random, floor->visits[batch].size); skip > 0; skip--)
    order = floor->next_order[order];
  return order;
}

// The visit on a random lane after which a batch would run at about this time.
static int place_at_time(const Mover *mover, int stage, int64_t time) {
  const Floor *floor = &mover->draft->floors[stage];
  int head = mover->draft->order_count + random_below(mover->random, floor->lane_count);
  int after = head;
  while (floor->visits[after].next != head && floor->visits[floor->visits[after].next].end < time)
    after = floor->visits[after].next;
  return after;
}

static void put_beside(const Mover *mover, int batch, int anchor, int first_stage,
                       int stage_count) {
  bool before = one_in(mover, 2);
  for (int stage = first_stage; stage < first_stage + stage_count; stage++) {
    const Floor *floor = &mover->draft->floors[stage];
    const Visit *visit = &floor->visits[anchor];
    int after = before ? visit->previous : anchor;
    if (floor->lane_count > 1 && one_in(mover, 4))
      after = place_at_time(mover, stage, visit->end);
    draft_put_after(mover->draft, stage, batch, after);
  }
}

static int open_beside(const Mover *mover, int anchor) {
  int batch = draft_new_batch(mover->draft);
  if (batch >= 0)
    put_beside(mover, batch, anchor, mover->draft->layer, mover->draft->span);
  return batch;
}

// Moves the order to the batch it lengthens least among a few nearby, or else to a new one.
static bool rehome(const Mover *mover, int order, int favourite) {
  Draft *d = mover->draft;
  const Floor *floor = floor_of(mover);
  int home = batch_of(mover, order);
  int best = -1;
  int64_t least = NEVER;
  for (int i = 0; i < HOMES_TRIED && least > 0; i++) {
    int batch = i == 0 && favourite >= 0 ? favourite
                                         : batch_of(mover, neighbour(mover, mover->by_kind, order));
    if (batch == home || !draft_admits(d, batch, order, -1))
      continue;
    const Visit *visit = &floor->visits[batch];
    int64_t growth = batch == favourite
                         ? 0
                         : solo_length(floor->lanes[visit->head].machine, order) - visit->length;
    if (growth < least) {
      least = growth;
      best = batch;
    }
  }
  best =
      best >= 0 ? best : open_beside(mover, favourite >= 0 && one_in(mover, 2) ? favourite : home);
  if (best >= 0)
    draft_move_order(d, order, best);
  return best >= 0;
}

// The batch is overfull until enough of its other orders have found new homes.
static bool force_in(const Mover *mover, int order) {
  Draft *d = mover->draft;
  int home = batch_of(mover, order);
  int other = stranger(mover, mover->by_kind, order);
  int batch = batch_of(mover, other);
  const Machine *machine = floor_of(mover)->lanes[floor_of(mover)->visits[batch].head].machine;
  if (batch == home || !machine->takes[order] ||
      order_group(machine, order) != order_group(machine, other))
    return false;
  bool fits = draft_admits(d, batch, order, -1);
  draft_move_order(d, order, batch);
  for (int evicted = 0;
       !fits && evicted < MOST_EVICTED && floor_of(mover)->visits[batch].size > 1;) {
    int member = random_member(mover, batch);
    if (member == order)
      continue;
    if (!rehome(mover, member, one_in(mover, 4) ? -1 : home))
      return false;
    evicted++;
    fits = draft_admits(d, batch, order, order);
  }
  return fits;
}

static bool trade_places(const Mover *mover, int order, int other) {
  Draft *d = mover->draft;
  int home = batch_of(mover, order);
  int batch = batch_of(mover, other);
  if (batch == home || !draft_admits(d, batch, order, other) ||
      !draft_admits(d, home, other, order))
    return false;
  draft_move_order(d, order, batch);
  draft_move_order(d, other, home);
  return true;
}

static bool swap_orders(const Mover *mover, int order) {
  return trade_places(mover, order, stranger(mover, mover->by_kind, order));
}

// In a free flow, an order gains little at one stage unless it gains at the others too. Two orders
// trade places from this stage to the last, or one follows the other where that is all that fits.
static bool swap_journeys(const Mover *mover, int order) {
  Draft *d = mover->draft;
  int other =
      near_in(mover, &mover->by_kind[random_below(mover->random, d->problem->stage_count)], order);
  bool follows = one_in(mover, 4);
  do {
    if (batch_of(mover, order) == batch_of(mover, other))
      continue;
    if (follows && draft_admits(d, batch_of(mover, other), order, -1))
      draft_move_order(d, order, batch_of(mover, other));
    else if (!trade_places(mover, order, other))
      return false;
  } while (draft_go_on(d));
  return d->altered.count > 0;
}

// Starts a batch with the order, and draws in some of its old companions or its neighbours.
static bool split_off(const Mover *mover, int order) {
  Draft *d = mover->draft;
  int home = batch_of(mover, order);
  int batch = open_beside(
      mover, one_in(mover, 2) ? home : batch_of(mover, neighbour(mover, mover->by_time, order)));
  if (batch < 0)
    return false;
  draft_move_order(d, order, batch);
  bool from_home = one_in(mover, 2);
  for (int tries = random_below(mover->random, 5);
       tries > 0 && floor_of(mover)->visits[home].size > 0; tries--) {
    int other = from_home ? random_member(mover, home) : neighbour(mover, mover->by_kind, order);
    if (batch_of(mover, other) != batch && draft_admits(d, batch, other, -1))
      draft_move_order(d, other, batch);
  }
  return true;
}

// Empties the order's batch into a neighbour as far as that goes, or into several.
static bool dissolve(const Mover *mover, int order) {
  const Floor *floor = floor_of(mover);
  int home = batch_of(mover, order);
  int batch = batch_of(mover, stranger(mover, mover->by_kind, order));
  bool wholly = one_in(mover, 2);
  for (int member = floor->visits[home].first, next = 0; member >= 0 && batch != home;
       member = next) {
    next = floor->next_order[member];
    if (draft_admits(mover->draft, batch, member, -1))
      draft_move_order(mover->draft, member, batch);
    else if (wholly && !rehome(mover, member, -1))
      return false;
  }
  return mover->draft->altered.count > 0;
}

static void choose_stages(const Mover *mover, int *first, int *count) {
  const Draft *d = mover->draft;
  *first = d->layer;
  *count = d->span;
  if (d->problem->flow == FLOW_CONSISTENT && one_in(mover, 2)) {
    *first = random_below(mover->random, d->span);
    *count = random_between(mover->random, 1, d->span - *first);
  }
}

static bool shift_batch(const Mover *mover, int order) {
  int first = 0;
  int count = 0;
  choose_stages(mover, &first, &count);
  int anchor = batch_of(mover, stranger(mover, mover->by_time, order));
  put_beside(mover, batch_of(mover, order), anchor, first, count);
  return true;
}

static bool swap_batches(const Mover *mover, int order) {
  Draft *d = mover->draft;
  int a = batch_of(mover, order);
  int b = batch_of(mover, stranger(mover, mover->by_time, order));
  int first = 0;
  int count = 0;
  choose_stages(mover, &first, &count);
  for (int stage = first; stage < first + count && a != b; stage++) {
    int before_a = d->floors[stage].visits[a].previous;
    int before_b = d->floors[stage].visits[b].previous;
    draft_put_after(d, stage, a, before_b == a ? b : before_b);
    if (before_b != a)
      draft_put_after(d, stage, b, before_a == b ? a : before_a);
  }
  return a != b;
}

static void move_run(Draft *d, int stage, int first, int count, int after) {
  for (; count > 0; count--) {
    int next = d->floors[stage].visits[first].next;
    draft_put_after(d, stage, first, after);
    after = first;
    first = next;
  }
}

static int run_length(const Draft *d, const Floor *floor, int first, int most) {
  int length = 0;
  for (; first < d->order_count && length < most; first = floor->visits[first].next)
    length++;
  return length;
}

// Two units exchange what they do from about the same time on.
static bool swap_tails(const Mover *mover, int order) {
  Draft *d = mover->draft;
  int stage = d->layer + random_below(mover->random, d->span);
  const Floor *floor = &d->floors[stage];
  int a = batch_of(mover, order);
  int before_a = floor->visits[a].previous;
  int before_b = place_at_time(mover, stage, floor->visits[a].end);
  if (floor->visits[before_b].head == floor->visits[a].head)
    return false;
  int b = floor->visits[before_b].next;
  int most = one_in(mover, 2) ? LONGEST_TAIL : random_between(mover->random, 2, 4);
  int length_b = run_length(d, floor, b, most);
  move_run(d, stage, a, run_length(d, floor, a, most), before_b);
  move_run(d, stage, b, length_b, before_a);
  return true;
}

bool mover_propose(Mover *mover) {
  static bool (*const MOVES[])(const Mover *, int) = {
      force_in,    force_in,    force_in,     force_in,  force_in,  swap_orders,
      swap_orders, swap_orders, swap_orders,  split_off, split_off, dissolve,
      shift_batch, shift_batch, swap_batches, swap_tails};
  Draft *d = mover->draft;
  int layers = d->problem->stage_count / d->span;
  if (layers > 1 && one_in(mover, 3)) {
    draft_begin(d, one_in(mover, 2) ? 0 : random_below(mover->random, layers - 1));
    return swap_journeys(mover, random_below(mover->random, d->order_count));
  }
  draft_begin(d, layers > 1 ? random_below(mover->random, layers) : 0);
  int move = random_below(mover->random, COUNT_OF(MOVES));
  return MOVES[move](mover, random_below(mover->random, d->order_count));
}
