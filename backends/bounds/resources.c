#include "backends/bounds/resources.h"

#include "base/sort.h"
#include "core/earlier.h"
#include "core/journey.h"
#include "core/machine.h"

#include <math.h>

enum { HEADS_TRIED = 24, MOST_ROUNDINGS = 6, MOST_ROUNDED_CLAIMS = 20000 };

// What some order or batch is sure to take.
typedef struct {
  int64_t head;
  int64_t follows; // its end comes at least this long before the greatest lateness
  double length;
  int64_t amount;
} Claim;

typedef ARRAY(Claim) Claims;

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  const RelaxedOrders *relaxed;
  int64_t *follows; // by order: the same from its completion; -NEVER if nothing says
  Claims *pools;
  const int *first_pool;
} Ledger;

// An order must leave time for those that follow it.
static int64_t *time_to_follow(Arena *arena, const Problem *problem, const RelaxedOrders *relaxed,
                               const int64_t *target) {
  int64_t *follows = NEW(arena, int64_t, problem->order_count);
  const int *sequence =
      sequence_by_precedence(arena, problem, identity(arena, problem->order_count));
  for (int i = problem->order_count - 1; i >= 0; i--) {
    int order = sequence[i];
    follows[order] = -target[order];
    for (int k = 0; k < list_length(problem->successors, order); k++) {
      int next = list_item(problem->successors, order, k);
      const RelaxedOperation *first = &relaxed->operations[operation_of(problem, next, 0)];
      if (follows[next] > -NEVER)
        follows[order] =
            max64(follows[order], min64(NEVER, first->length + first->tail + follows[next]));
    }
  }
  return follows;
}

// From the first step to the last, which may be the same.
static void add_claim(Ledger *l, int pool, int order, Window steps, double length, int64_t amount) {
  const RelaxedOperation *own = &l->relaxed->operations[operation_of(l->problem, order, 0)];
  if (amount > 0 && length > 0 && l->follows[order] > -NEVER && own[steps.from].head < NEVER / 2)
    PUSH(l->arena, l->pools[pool],
         (Claim){own[steps.from].head, own[steps.to].tail + l->follows[order],
                 length * (double)order_copies(l->problem, order), amount});
}

static void add_hold(Ledger *l, const Hold *hold, int order) {
  const Route *route = order_route(l->problem, order);
  int first = 0;
  while (first < route->step_count && !must_be_on(&route->steps[first], hold->from))
    first++;
  int last = route->step_count - 1;
  while (last >= first && !must_be_on(&route->steps[last], hold->to))
    last--;
  if (last < first)
    return;
  const RelaxedOperation *own = &l->relaxed->operations[operation_of(l->problem, order, 0)];
  add_claim(l, l->first_pool[hold->resource] + held_pool(l->problem, hold, order), order,
            (Window){.from = first, .to = last},
            (double)(own[first].length + own[first].tail - own[last].tail),
            held_amount(hold, order));
}

// An operation counts for its share of a batch, and only if it has no choice of machine.
static void add_uses(Ledger *l, int order, int step) {
  const Step *which = &order_route(l->problem, order)->steps[step];
  if (which->choice_count > 1)
    return;
  const Machine *machine = &l->problem->machines[which->choices->machine];
  Limits limits = l->class->limits[which->choices->machine];
  int row = row_of(l->problem, order, which->choices);
  // Shares under different limits could add up to more than a batch.
  double share =
      limits.count > 0 ? share_of_batch((Limits){.items = limits.items, .count = 1}, row) : 0;
  if (holds_one_order(limits))
    share = 1;
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
    int64_t length = use->during_setup ? machine->setup : solo_length(machine, row);
    add_claim(l, l->first_pool[use->resource], order, (Window){.from = step, .to = step},
              share * (double)length, use->amount);
  }
}

// The share of the limit that an amount counts for. Beyond rounding 0, these are Fekete and
// Schepers's dual feasible functions: amounts that fit together still do, and those that leave no
// room count for more.
static double share_of_limit(int64_t amount, int64_t limit, int rounding) {
  Wide scaled = (Wide)amount * (rounding + 1);
  if (rounding == 0 || scaled % limit == 0)
    return (double)amount / (double)limit;
  Wide whole_parts = scaled / limit;
  return (double)whole_parts / rounding;
}

// Claims that cannot start before h, and must be followed by q, end no sooner than h + their area +
// q.
static Wide pool_lateness(Claims claims, int64_t limit) {
  Arena scratch = {0};
  int64_t *heads = NEW(&scratch, int64_t, claims.count);
  int64_t *follows = NEW(&scratch, int64_t, claims.count);
  double *areas = NEW(&scratch, double, claims.count);
  for (int i = 0; i < claims.count; i++) {
    heads[i] = claims.items[i].head;
    follows[i] = claims.items[i].follows;
  }
  const int *by_head = sorted_by_key(&scratch, claims.count, heads, ASCENDING);
  const int *by_follows = sorted_by_key(&scratch, claims.count, follows, DESCENDING);
  Wide bound = -WIDE_INFINITY;
  for (int rounding = 0; rounding <= (claims.count <= MOST_ROUNDED_CLAIMS ? MOST_ROUNDINGS : 0);
       rounding++) {
    for (int i = 0; i < claims.count; i++)
      areas[i] = claims.items[i].length * share_of_limit(claims.items[i].amount, limit, rounding);
    for (int first = 0; first < claims.count; first += 1 + claims.count / HEADS_TRIED) {
      int64_t start = heads[by_head[first]];
      double area = 0;
      for (const int *i = by_follows; i < by_follows + claims.count; i++) {
        if (heads[*i] < start)
          continue;
        area += areas[*i];
        bound = max_wide(
            bound, (Wide)start + (int64_t)fmin((double)NEVER, ceil(area * (1 - ROUNDING_MARGIN))) +
                       follows[*i]);
      }
    }
  }
  arena_free(&scratch);
  return bound;
}

Wide resource_lateness(const Problem *problem, const Class *class, const RelaxedOrders *relaxed,
                       const int64_t *target) {
  // What is pinned or carried over may be over a limit, and nobody's breach.
  if (problem->resources.count == 0 || problem->carryovers.count > 0 ||
      (problem->earlier && problem->earlier->has_pins))
    return -WIDE_INFINITY;
  Arena scratch = {0};
  Ledger l = {.arena = &scratch,
              .problem = problem,
              .class = class,
              .relaxed = relaxed,
              .follows = time_to_follow(&scratch, problem, relaxed, target),
              .pools = NEW(&scratch, Claims, pool_count(problem)),
              .first_pool = number_pools(&scratch, problem)};
  for (int order = 0; order < problem->order_count; order++) {
    for (const Hold *hold = problem->holds.items; hold < END_OF(problem->holds); hold++)
      add_hold(&l, hold, order);
    for (int step = 0; step <= last_step(problem, order); step++)
      add_uses(&l, order, step);
  }
  Wide bound = -WIDE_INFINITY;
  for (int r = 0; r < problem->resources.count; r++)
    for (int pool = l.first_pool[r];
         pool < l.first_pool[r + 1] && problem->resources.items[r].limit > 0; pool++)
      bound = max_wide(bound, pool_lateness(l.pools[pool], problem->resources.items[r].limit));
  arena_free(&scratch);
  return bound;
}
