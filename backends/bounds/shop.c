#include "backends/bounds/shop.h"

#include "backends/bounds/changeovers.h"
#include "backends/bounds/cheap_hours.h"
#include "backends/bounds/least_batches.h"
#include "backends/bounds/resources.h"
#include "backends/bounds/rigid.h"
#include "base/names.h"
#include "base/sort.h"
#include "core/journey.h"

#include <math.h>

enum {
  CENTRE_BUDGET = 20000000, // operations looked at, over all centres
  HEADS_TRIED = 16,
};

static double least_area(const Run *run, int order, const Step *step) {
  const Problem *problem = run->problem;
  double least = INFINITY;
  for (const Choice *choice = step->choices; choice < step->choices + step->choice_count;
       choice++) {
    const Machine *machine = &problem->machines[choice->machine];
    int row = row_of(problem, order, choice);
    if (machine->takes[row])
      least = fmin(least, area_on(machine, run->class->limits[choice->machine], row));
  }
  return least;
}

static bool cannot_avoid(const Problem *problem, int order, const Step *step,
                         const bool *machines) {
  for (const Choice *choice = step->choices; choice < step->choices + step->choice_count; choice++)
    if (!machines[choice->machine] &&
        problem->machines[choice->machine].takes[row_of(problem, order, choice)])
      return false;
  return true;
}

// Its order may then be complete before the work is done, and so says nothing of when that is.
static bool may_be_dropped_off(const Problem *problem, const Route *route, int step) {
  for (int i = 0; step == route->step_count - 1 && i < route->steps[step].choice_count; i++)
    if (problem->machines[route->steps[step].choices[i].machine].drop_time)
      return true;
  return false;
}

static WorkCentre centre_of(const ShopRelaxation *shop, const Step *machines, const double *areas) {
  const Problem *problem = shop->problem;
  WorkCentre centre = {.machines = machines};
  bool *is_member = NEW(shop->arena, bool, problem->machine_count);
  for (int i = 0; i < machines->choice_count; i++) {
    is_member[machines->choices[i].machine] = true;
    centre.units += problem->machines[machines->choices[i].machine].units;
  }
  for (int order = 0; order < problem->order_count; order++) {
    const Route *route = order_route(problem, order);
    for (int step = 0; step < route->step_count; step++) {
      int operation = operation_of(problem, order, step);
      if (cannot_avoid(problem, order, &route->steps[step], is_member) &&
          !may_be_dropped_off(problem, route, step))
        PUSH(shop->arena, centre.demands,
             (Demand){order, operation, order_copies(problem, order), areas[operation]});
    }
  }
  return centre;
}

static Text machines_key(Arena *arena, const Step *step) {
  int *machines = NEW(arena, int, step->choice_count);
  for (int i = 0; i < step->choice_count; i++)
    machines[i] = step->choices[i].machine;
  return (Text){(const char *)machines, step->choice_count * (int)sizeof *machines};
}

ShopRelaxation relax_shop(Arena *arena, Run *run) {
  const Problem *problem = run->problem;
  ShopRelaxation shop = {.run = run,
                         .arena = arena,
                         .problem = problem,
                         .orders = relax_orders(arena, problem, run->class)};
  double *areas = NEW(arena, double, problem->operation_count);
  for (int order = 0; order < problem->order_count; order++)
    for (int step = 0; step <= last_step(problem, order); step++)
      areas[operation_of(problem, order, step)] =
          least_area(run, order, &order_route(problem, order)->steps[step]);
  Choice *all = NEW(arena, Choice, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++)
    all[m].machine = m;
  Step whole_shop = {all, problem->machine_count};
  PUSH(arena, shop.centres, centre_of(&shop, CLONE(arena, Step, &whole_shop, 1), areas));
  Names seen = {0};
  names_intern(&seen, arena, machines_key(arena, &whole_shop));
  int most = max_int(2, CENTRE_BUDGET / HEADS_TRIED / problem->operation_count);
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++)
    for (int step = 0; step < route->step_count && shop.centres.count < most; step++)
      if (names_intern(&seen, arena, machines_key(arena, &route->steps[step])) ==
          shop.centres.count)
        PUSH(arena, shop.centres, centre_of(&shop, &route->steps[step], areas));
  return shop;
}

static double open_time(const Problem *problem, const WorkCentre *centre, int64_t from,
                        int64_t to) {
  double open = 0;
  for (int i = 0; i < centre->machines->choice_count; i++) {
    const Machine *machine = &problem->machines[centre->machines->choices[i].machine];
    int64_t time = to - from - time_surely_covered(&machine->closed, from, to);
    if (hours_are_given(&machine->open))
      time = min64(time, time_covered(&machine->open, from, to));
    open += (double)time * machine->units;
  }
  return open;
}

// The first moment by which the centre has been open for this much work; just past the horizon if
// there is none.
static int64_t centre_finish_time(const Problem *problem, const WorkCentre *centre, int64_t start,
                                  double work) {
  work *= 1 - ROUNDING_MARGIN;
  int64_t high = problem->horizon + 1;
  int64_t low = start + (int64_t)fmin(ceil(work / centre->units), (double)(high - start));
  if (low >= high || open_time(problem, centre, start, low) >= work)
    return low;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (open_time(problem, centre, start, middle) >= work)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static const RelaxedOperation *relaxed(const ShopRelaxation *shop, const Demand *demand) {
  return &shop->orders.operations[demand->operation];
}

static Wide centre_changeovers(const Problem *problem, const WorkCentre *centre) {
  if (centre->machines->choice_count > 1)
    return 0;
  Arena scratch = {0};
  int machine = centre->machines->choices->machine;
  IntArray rows = {0};
  for (const Demand *demand = centre->demands.items; demand < END_OF(centre->demands); demand++)
    PUSH(&scratch, rows,
         row_on(problem, demand->order, demand->operation - operation_of(problem, demand->order, 0),
                machine));
  Wide total = least_changeovers(problem, &problem->machines[machine], rows);
  arena_free(&scratch);
  return total;
}

// Operations that cannot start before h, and must be followed by q, end no sooner than h + their
// work + q. Here an operation's q is its tail less its order's target.
static Wide centre_lateness(const ShopRelaxation *shop, const WorkCentre *centre,
                            const int64_t *target) {
  enum { MOST_SETS = 64 };
  Arena scratch = {0};
  int count = centre->demands.count;
  const Demand *demands = centre->demands.items;
  int64_t *head = NEW(&scratch, int64_t, count);
  int64_t *follows = NEW(&scratch, int64_t, count);
  for (int i = 0; i < count; i++) {
    head[i] = relaxed(shop, &demands[i])->head;
    follows[i] = relaxed(shop, &demands[i])->tail - target[demands[i].order];
  }
  const int *by_head = sorted_by_key(&scratch, count, head, ASCENDING);
  const int *by_follows = sorted_by_key(&scratch, count, follows, DESCENDING);
  Wide bound = NO_BOUND;
  for (int first = 0; first < count; first += 1 + count / HEADS_TRIED) {
    int64_t start = head[by_head[first]];
    double work = 0;
    for (int k = 0; k < count && target[demands[by_follows[k]].order] != NEVER; k++) {
      int i = by_follows[k];
      if (head[i] >= start)
        work += demands[i].area * (double)demands[i].copies;
      if (first == 0 && k == count - 1)
        work += (double)centre_changeovers(shop->problem, centre);
      if (work > 0 && (count - 1 - k) % (1 + count / MOST_SETS) == 0)
        bound = max_wide(bound,
                         (Wide)centre_finish_time(shop->problem, centre, start, work) + follows[i]);
    }
  }
  arena_free(&scratch);
  return bound;
}

// The greatest completion less target that any schedule has.
static Wide least_lateness(const ShopRelaxation *shop, const int64_t *target) {
  Wide bound = NO_BOUND;
  for (int order = 0; order < shop->problem->order_count; order++)
    if (target[order] != NEVER)
      bound = max_wide(bound, shop->orders.completion[order] - target[order]);
  for (const WorkCentre *centre = shop->centres.items; centre < END_OF(shop->centres); centre++)
    bound = max_wide(bound, centre_lateness(shop, centre, target));
  if (shop->run->class->features & HAS_DROPS)
    return bound;
  return max_wide(bound, resource_lateness(shop->problem, shop->run->class, &shop->orders, target));
}

// What an order that is cut weighs is charged to its first part, which ends no later than the
// whole.
static double weight_of(const Problem *problem, const GoalTerm *term, int order) {
  return continues_whole(problem, order) ? 0 : (double)order_weight(term, order);
}

// Treats the centre as one fast machine that works on each order's area there, by Smith's rule. An
// order is complete no sooner than the middle of that work, plus its least tail. Returns by how
// much that exceeds the sum of the earliest completions.
static double queueing_at(const ShopRelaxation *shop, const WorkCentre *centre,
                          const GoalTerm *term) {
  Arena scratch = {0};
  const Problem *problem = shop->problem;
  ARRAY(Demand) orders = {0};
  int64_t start = NEVER;
  for (const Demand *demand = centre->demands.items; demand < END_OF(centre->demands); demand++) {
    start = min64(start, relaxed(shop, demand)->head);
    if (orders.count == 0 || LAST(orders).order != demand->order)
      PUSH(&scratch, orders, (Demand){.order = demand->order, .copies = demand->copies});
    LAST(orders).operation = demand->operation;
    LAST(orders).area += demand->area;
  }
  int64_t *key = NEW(&scratch, int64_t, orders.count);
  for (int i = 0; i < orders.count; i++)
    key[i] = key_of_double(weight_of(problem, term, orders.items[i].order) /
                           fmax(orders.items[i].area, 1e-30));
  const int *sequence = sorted_by_key(&scratch, orders.count, key, DESCENDING);
  double time = (double)start;
  double total = 0;
  double alone = 0;
  for (int k = 0; k < orders.count; k++) {
    const Demand *own = &orders.items[sequence[k]];
    double weight = weight_of(problem, term, own->order) * (double)own->copies;
    double busy = own->area * (double)own->copies / centre->units;
    total += weight * (time + busy / 2 + (double)relaxed(shop, own)->tail);
    time += busy;
    int64_t earliest = shop->orders.completion[own->order];
    for (int part = own->order + 1; continues_whole(problem, part); part++)
      earliest = max64(earliest, shop->orders.completion[part]);
    int64_t target = order_target(problem, term, own->order);
    alone += weight * (double)max64(earliest, target);
  }
  arena_free(&scratch);
  return total * (1 - ROUNDING_MARGIN) - alone * (1 + ROUNDING_MARGIN);
}

static Wide least_sum(const ShopRelaxation *shop, const GoalTerm *term) {
  const Problem *problem = shop->problem;
  GoalTerm alone = *term;
  alone.multiplier = 1;
  alone.has_accrued = false;
  int64_t *latest = NEW(shop->arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    latest[order] = problem->orders[order].deadline;
  Wide bound = objective_value(problem, &(Objective){.terms = &alone, .term_count = 1},
                               shop->orders.completion, latest, &(BatchTotals){0});
  double queueing = 0;
  if (term->goal == GOAL_TOTAL_COMPLETION || term->goal == GOAL_TOTAL_TARDINESS)
    for (const WorkCentre *centre = shop->centres.items; centre < END_OF(shop->centres); centre++)
      queueing = fmax(queueing, queueing_at(shop, centre, term));
  return bound + (Wide)queueing;
}

static Wide least_overwait(const ShopRelaxation *shop) {
  Wide total = 0;
  for (int order = 0; order < shop->problem->order_count; order++)
    total += least_overwait_of(shop->problem, &shop->orders, order);
  return total;
}

Wide shop_bound(const ShopRelaxation *shop, const GoalTerm *term) {
  const Problem *problem = shop->problem;
  switch (GOAL_TABLE[term->goal].fold) {
  case SUM_OVER_ORDERS:
    return least_sum(shop, term);
  case SUM_OVER_BATCHES:
    if (term->goal == GOAL_CHANGES)
      return 0;
    if (term->goal == GOAL_OVERWAIT)
      return least_overwait(shop);
    if (term->goal == GOAL_COST)
      return least_cost(problem, shop->run->class);
    return least_over_batches(problem, shop->run->class, term->goal, NULL);
  case MAXIMUM_OVER_ORDERS:
    break;
  }
  int64_t *target = NEW(shop->arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    target[order] = order_target(problem, term, order);
  Wide bound = max_wide(least_lateness(shop, target), empty_value(term));
  return term->goal == GOAL_MAKESPAN
             ? max_wide(bound, least_rigid_makespan(problem, shop->run->class))
             : bound;
}

bool shop_is_impossible(const ShopRelaxation *shop) {
  const Problem *problem = shop->problem;
  int64_t *deadline = NEW(shop->arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    deadline[order] = min64(problem->orders[order].deadline, problem->horizon);
  Features can_fail = HAS_DEADLINES | HAS_OPEN_HOURS;
  return (shop->run->class->features & can_fail) && least_lateness(shop, deadline) > 0;
}
