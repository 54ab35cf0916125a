#include "backends/plan/bookings.h"

#include "backends/plan/journal.h"
#include "core/journey.h"

#include <math.h>

// Zeroed, it takes nothing.
typedef struct {
  int pool;
  int64_t amount;
  int64_t from;
  int64_t to;
  int opener; // the batches with whose start and end it begins and ends
  int closer;
} Claim;

typedef struct {
  int index;
  Claim old;
} SavedClaim;

typedef struct {
  Profile profile;
  Profile carried; // what the past alone takes, whose excess no plan can mend
  double largest_amount;
  IntArray holds;     // the claims of orders that may take from it
  IntArray lanes;     // whose batches take from it
  int64_t moved_from; // the first time at which this change has altered it
  int64_t moved_in;   // that change
} Pool;

// The claims of the holds come first, by hold and order; then the carryovers; then those of the
// uses, by batch.
struct Bookings {
  Plan *plan;
  const int *first_pool; // by resource
  Pool *pools;
  int pool_count;
  Claim *claims;
  int first_carryover;
  int first_use;
  IntArray *carryovers; // by order; NULL if there are none
  int uses_per_batch;
  int pools_in_excess;
  double overuse;
  IntArray moved_pools;
  IntArray noted_orders;
  IntArray noted_batches;
  bool *is_order_noted;
  bool *is_batch_noted;
  ARRAY(SavedClaim) saved;
  ARRAY(const Claim *) covering; // the moment of a conflict
};

static void add_claimant(Pool *pool, int64_t amount) {
  pool->largest_amount = fmax(pool->largest_amount, (double)amount);
}

static void list_claimants(Bookings *b) {
  const Plan *plan = b->plan;
  const Problem *problem = plan->problem;
  for (int h = 0; h < problem->holds.count; h++) {
    const Hold *hold = &problem->holds.items[h];
    for (int order = 0; order < problem->order_count; order++) {
      Pool *pool = &b->pools[b->first_pool[hold->resource] + held_pool(problem, hold, order)];
      PUSH(plan->arena, pool->holds, h * problem->order_count + order);
      add_claimant(pool, held_amount(hold, order));
    }
  }
  for (int i = 0; i < problem->carryovers.count; i++) {
    const Carryover *own = &problem->carryovers.items[i];
    Pool *pool = &b->pools[b->first_pool[own->resource] + own->pool];
    PUSH(plan->arena, pool->holds, b->first_carryover + i);
    add_claimant(pool, own->amount);
    if (own->order >= 0)
      PUSH(plan->arena, b->carryovers[own->order], i);
  }
  for (int lane = 0; lane < plan->lane_count; lane++) {
    const Machine *machine = plan->lanes[lane].machine;
    b->uses_per_batch = max_int(b->uses_per_batch, machine->uses.count);
    for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
      Pool *pool = &b->pools[b->first_pool[use->resource]];
      if (pool->lanes.count == 0 || LAST(pool->lanes) != lane)
        PUSH(plan->arena, pool->lanes, lane);
      add_claimant(pool, use->amount);
    }
  }
}

static size_t claim_count(const Bookings *b) {
  return (size_t)b->first_use + (size_t)b->plan->batch_limit * (size_t)b->uses_per_batch;
}

static void book_carryover(Bookings *b, int index);

Bookings *bookings_create(Plan *plan) {
  const Problem *problem = plan->problem;
  Bookings *b = NEW(plan->arena, Bookings, 1);
  b->plan = plan;
  b->first_pool = number_pools(plan->arena, problem);
  b->pool_count = b->first_pool[problem->resources.count];
  b->pools = NEW(plan->arena, Pool, b->pool_count);
  for (int r = 0; r < problem->resources.count; r++)
    for (int pool = b->first_pool[r]; pool < b->first_pool[r + 1]; pool++)
      b->pools[pool].profile.limit = b->pools[pool].carried.limit =
          problem->resources.items[r].limit;
  b->first_carryover = problem->holds.count * problem->order_count;
  b->first_use = b->first_carryover + problem->carryovers.count;
  if (problem->carryovers.count > 0)
    b->carryovers = NEW(plan->arena, IntArray, problem->order_count);
  list_claimants(b);
  b->claims = NEW(plan->arena, Claim, claim_count(b));
  b->is_order_noted = NEW(plan->arena, bool, problem->order_count);
  b->is_batch_noted = NEW(plan->arena, bool, plan->batch_limit);
  for (int i = 0; i < problem->carryovers.count; i++)
    book_carryover(b, i);
  return b;
}

void bookings_note_order(Bookings *b, int order) {
  if (b->is_order_noted[order] || b->first_use == 0)
    return;
  b->is_order_noted[order] = true;
  PUSH(b->plan->arena, b->noted_orders, order);
}

void bookings_note_batch(Bookings *b, int batch) {
  if (b->is_batch_noted[batch])
    return;
  b->is_batch_noted[batch] = true;
  PUSH(b->plan->arena, b->noted_batches, batch);
}

static void forget_notes(Bookings *b) {
  while (b->noted_orders.count > 0)
    b->is_order_noted[b->noted_orders.items[--b->noted_orders.count]] = false;
  while (b->noted_batches.count > 0)
    b->is_batch_noted[b->noted_batches.items[--b->noted_batches.count]] = false;
}

void bookings_clear_journal(Bookings *b) {
  b->saved.count = 0;
}

void bookings_begin(Bookings *b, Checkpoint *before) {
  forget_notes(b);
  b->moved_pools.count = 0;
  before->claims = b->saved.count;
  before->overuse = b->overuse;
}

int bookings_pool(const Bookings *b, int resource, int value) {
  return b->first_pool[resource] + value;
}

const Profile *bookings_profile(const Bookings *b, int pool) {
  return &b->pools[pool].profile;
}

IntArray bookings_carryovers(const Bookings *b, int order) {
  return b->carryovers[order];
}

static Wide excess_of(const Pool *pool) {
  return pool->profile.excess - pool->carried.excess;
}

static bool is_carried(const Bookings *b, const Claim *claim) {
  return claim >= b->claims + b->first_carryover && claim < b->claims + b->first_use;
}

// `claim` is the one that is changing.
static void add_to_pool(Bookings *b, const Claim *claim, int index, int64_t from, int64_t to,
                        int64_t amount) {
  if (amount == 0 || from == to)
    return;
  Pool *pool = &b->pools[index];
  Wide old_excess = excess_of(pool);
  b->plan->work += profile_add(&pool->profile, b->plan->arena, from, to, amount);
  b->plan->totals.held += b->plan->rates.pool_time[index] * (double)amount * (double)(to - from);
  if (is_carried(b, claim))
    profile_add(&pool->carried, b->plan->arena, from, to, amount);
  if (excess_of(pool) != old_excess) {
    b->overuse += (double)(excess_of(pool) - old_excess) / pool->largest_amount;
    b->pools_in_excess += (excess_of(pool) > 0) - (old_excess > 0);
  }
  if (pool->moved_in != b->plan->change) {
    pool->moved_in = b->plan->change;
    pool->moved_from = NEVER;
    PUSH(b->plan->arena, b->moved_pools, index);
  }
  pool->moved_from = min64(pool->moved_from, min64(from, to));
}

static void replace_claim(Bookings *b, Claim *claim, Claim next) {
  if (claim->pool == next.pool && claim->amount == next.amount) {
    add_to_pool(b, claim, next.pool, next.from, claim->from, next.amount);
    add_to_pool(b, claim, next.pool, claim->to, next.to, next.amount);
  } else {
    add_to_pool(b, claim, claim->pool, claim->from, claim->to, -claim->amount);
    add_to_pool(b, claim, next.pool, next.from, next.to, next.amount);
  }
  *claim = next;
}

static void book(Bookings *b, int index, Claim next) {
  Claim *claim = &b->claims[index];
  if (claim->amount == 0 && next.amount == 0)
    return;
  PUSH(b->plan->arena, b->saved, (SavedClaim){index, *claim});
  replace_claim(b, claim, next);
}

void bookings_undo(Bookings *b, const Checkpoint *before) {
  for (int i = b->saved.count - 1; i >= before->claims; i--)
    replace_claim(b, &b->claims[b->saved.items[i].index], b->saved.items[i].old);
  b->saved.count = before->claims;
  b->overuse = before->overuse;
}

static Claim claim_of_hold(const Bookings *b, const Hold *hold, int order) {
  const Plan *plan = b->plan;
  int opener = NOWHERE;
  int closer = NOWHERE;
  const Operation *own = &plan->operations[operation_of(plan->problem, order, 0)];
  for (int step = 0; step <= last_step(plan->problem, order) && own[step].batch != NOWHERE;
       step++) {
    int machine = lane_of(plan, own[step].batch)->machine_number;
    if (opener == NOWHERE && hold->from[machine])
      opener = own[step].batch;
    if (opener != NOWHERE && hold->to[machine])
      closer = own[step].batch;
  }
  if (closer == NOWHERE)
    return (Claim){0};
  return (Claim){.pool = b->first_pool[hold->resource] + held_pool(plan->problem, hold, order),
                 .amount = held_amount(hold, order),
                 .from = plan->batches[opener].time.start,
                 .to = plan->batches[closer].time.end,
                 .opener = opener,
                 .closer = closer};
}

static Claim claim_of_carryover(const Bookings *b, const Carryover *carried) {
  const Plan *plan = b->plan;
  const Problem *problem = plan->problem;
  Claim claim = {.pool = b->first_pool[carried->resource] + carried->pool,
                 .amount = carried->amount,
                 .to = carried->until,
                 .opener = NOWHERE,
                 .closer = NOWHERE};
  for (int step = 0; carried->order >= 0 && step <= last_step(problem, carried->order); step++) {
    int batch = plan->operations[operation_of(problem, carried->order, step)].batch;
    if (batch == NOWHERE)
      break;
    if (problem->holds.items[carried->hold].to[lane_of(plan, batch)->machine_number]) {
      claim.closer = batch;
      claim.to = max64(carried->until, plan->batches[batch].time.end);
    }
  }
  return claim;
}

static void book_carryover(Bookings *b, int index) {
  book(b, b->first_carryover + index,
       claim_of_carryover(b, &b->plan->problem->carryovers.items[index]));
}

static Claim claim_of_use(const Bookings *b, int batch, int index) {
  const PlanBatch *own = &b->plan->batches[batch];
  const Machine *machine = own->lane == NOWHERE ? NULL : lane_of(b->plan, batch)->machine;
  if (!machine || index >= machine->uses.count)
    return (Claim){0};
  const Use *use = &machine->uses.items[index];
  int64_t start = own->time.start;
  return (Claim){.pool = b->first_pool[use->resource],
                 .amount = use->amount,
                 .from = start,
                 .to =
                     use->during_setup ? batch_end(machine, start, machine->setup) : own->time.end,
                 .opener = batch,
                 .closer = batch};
}

double bookings_update(Bookings *b) {
  const Plan *plan = b->plan;
  const Problem *problem = plan->problem;
  for (const int *batch = b->noted_batches.items; batch < END_OF(b->noted_batches); batch++) {
    for (int i = 0; i < b->uses_per_batch; i++)
      book(b, b->first_use + *batch * b->uses_per_batch + i, claim_of_use(b, *batch, i));
    for (int member = plan->batches[*batch].first; member != NOWHERE;
         member = plan->operations[member].next)
      bookings_note_order(b, plan->operations[member].order);
  }
  for (const int *order = b->noted_orders.items; order < END_OF(b->noted_orders); order++) {
    for (int h = 0; h < problem->holds.count; h++)
      book(b, h * problem->order_count + *order,
           claim_of_hold(b, &problem->holds.items[h], *order));
    for (int i = 0; b->carryovers && i < b->carryovers[*order].count; i++)
      book_carryover(b, b->carryovers[*order].items[i]);
  }
  b->plan->work += 2 * (b->noted_batches.count + b->noted_orders.count);
  forget_notes(b);
  // The running sum may be off by a rounding, but the count is not.
  if (b->pools_in_excess == 0)
    b->overuse = 0;
  return b->pools_in_excess > 0 ? fmax(1, b->overuse) : 0;
}

double bookings_recompute(Bookings *b) {
  for (int pool = 0; pool < b->pool_count; pool++) {
    b->pools[pool].profile.levels.count = b->pools[pool].carried.levels.count = 0;
    b->pools[pool].profile.excess = b->pools[pool].carried.excess = 0;
  }
  for (size_t i = 0; i < claim_count(b); i++)
    b->claims[i] = (Claim){0};
  b->overuse = b->plan->totals.held = 0;
  b->pools_in_excess = 0;
  for (int i = 0; i < b->plan->problem->carryovers.count; i++)
    book_carryover(b, i);
  for (int batch = b->plan->lane_count; batch < b->plan->batch_limit; batch++)
    bookings_note_batch(b, batch);
  return bookings_update(b);
}

static void add_if_covering(Bookings *b, int index, int pool, int64_t time) {
  const Claim *claim = &b->claims[index];
  if (claim->amount > 0 && claim->pool == pool && claim->from <= time && time < claim->to)
    PUSH(b->plan->arena, b->covering, claim);
}

static void find_covering_claims(Bookings *b, int index, int64_t time) {
  const Pool *pool = &b->pools[index];
  b->covering.count = 0;
  for (int i = 0; i < pool->holds.count; i++)
    add_if_covering(b, pool->holds.items[i], index, time);
  for (const int *lane = pool->lanes.items; lane < END_OF(pool->lanes); lane++) {
    int batch = batch_before_time(b->plan, *lane, time + 1);
    for (int i = 0; i < b->uses_per_batch; i++)
      add_if_covering(b, b->first_use + batch * b->uses_per_batch + i, index, time);
  }
  b->plan->work += pool->holds.count / 4 + 4 * pool->lanes.count;
}

static bool settle(Bookings *b, int pool, int64_t time) {
  Plan *plan = b->plan;
  find_covering_claims(b, pool, time);
  const Claim *last = NULL;
  for (const Claim **claim = b->covering.items; claim < END_OF(b->covering); claim++) {
    int opener = (*claim)->opener;
    if (opener == NOWHERE || is_pinned(plan, opener))
      continue;
    if (!last || plan->batches[opener].time.rank > plan->batches[last->opener].time.rank)
      last = *claim;
  }
  if (!last)
    return false;
  const Claim *first_done = NULL;
  for (const Claim **claim = b->covering.items; claim < END_OF(b->covering); claim++) {
    bool is_other = (*claim)->opener != last->opener && (*claim)->closer != last->closer;
    if (is_other && (!first_done || (*claim)->to < first_done->to))
      first_done = *claim;
  }
  if (!first_done || !hold_batch(plan, last->opener, first_done->to))
    return false;
  if (first_done->closer != NOWHERE)
    set_int(plan, &plan->batches[first_done->closer].waiter, last->opener);
  return true;
}

// Skips the moments at which the past alone is over the limit, and nothing adds to it.
static int64_t first_own_excess(const Bookings *b, int index) {
  const Pool *pool = &b->pools[index];
  int64_t time = first_excess(&pool->profile, pool->moved_from);
  if (pool->carried.excess == 0)
    return time;
  for (const Level *own = pool->profile.levels.items; own < END_OF(pool->profile.levels); own++) {
    bool is_over = own->level > pool->profile.limit && own[1].time > time;
    if (is_over && own->level > level_at(&pool->carried, own->time))
      return max64(time, own->time);
  }
  return NEVER;
}

bool bookings_settle_conflict(Bookings *b) {
  int64_t first = NEVER;
  int crowded = 0;
  for (const int *index = b->moved_pools.items; index < END_OF(b->moved_pools); index++) {
    const Pool *pool = &b->pools[*index];
    int64_t time = excess_of(pool) > 0 ? first_own_excess(b, *index) : NEVER;
    if (time < first) {
      first = time;
      crowded = *index;
    }
  }
  return first < NEVER && settle(b, crowded, first);
}
