// Builds a plan order by order, trying a few ways to place each. Unlike the dispatching rules it
// can hold earlier batches back, and so keeps longest waits and resources.
#include "backends/plan/construct.h"

#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/plan/placing.h"
#include "core/journey.h"
#include "core/machine.h"

#include <math.h>

enum {
  MOST_TRIES = 12,
  TRIES_BUDGET = 60000,
  MOST_OPERATIONS_ALWAYS_TRIED = 6000, // they take a fraction of a second, so the clock is ignored
  RETIMING_LIMIT = 24,                 // see Plan
  GROUPING_WINDOW = 30, // orders in a row that are sorted by family, in the second plan
};

// A tick of breach outweighs any delay to the orders placed so far.
#define BREACH_RATE 1e6
// So does a tick over a longest wait that has begun, though less.
#define OVERWAIT_RATE 1e3
// The worth of a typical batch's machine time, against one order's ending that much later.
#define COMPACTION 2.0
// What that is worth even to an order that no goal hurries.
#define HASTE 0.2

typedef struct {
  Run *run;
  Plan *plan;
  Random random;
  Survey survey;
  int64_t last_start; // of the order placed last
  int step;           // the first that the order in hand lacks
} Constructor;

// All that decides a try, so that the best can be made again.
typedef struct {
  Random random;
  Placing placing;
  int64_t time;
} Try;

static int batch_at_step(const Plan *plan, int order, int step) {
  return plan->operations[operation_of(plan->problem, order, step)].batch;
}

static bool is_placed(const Plan *plan, int order) {
  return batch_at_step(plan, order, last_step(plan->problem, order)) != NOWHERE;
}

static bool make_try(Constructor *c, int order, Try try, double tolerated) {
  c->random = try.random;
  plan_begin(c->plan);
  if (!place_steps(c->plan, &c->survey, order, steps_from(c->plan, order, c->step), try.time,
                   try.placing))
    return false;
  // Otherwise it would start as soon as its unit is free, and take resources from others.
  int first = batch_at_step(c->plan, order, c->step);
  if (c->plan->bookings && (try.placing.appends || c->plan->batches[first].size == 1))
    plan_delay(c->plan, first, try.time);
  return plan_evaluate(c->plan, tolerated);
}

// The first appends, and the second starts at the release. The others start somewhere before the
// order placed last, which is where there is room in a busy shop.
static Try draw_try(const Constructor *c, int order, int number) {
  Random *random = &c->run->random;
  Try try = {.random = {random_bits(random)}, .placing = random_placing(random)};
  int64_t release = c->plan->problem->orders[order].release;
  try.placing.appends = number == 0;
  if (number > 1 && c->last_start > release)
    try.time =
        c->last_start - (int64_t)((double)(c->last_start - release) * pow(random_unit(random), 3));
  return try;
}

typedef struct {
  Try try;
  double worsening;
} BestTry;

static void weigh_try(Constructor *c, int order, Try try, BestTry *best) {
  if (make_try(c, order, try, best->worsening) && plan_worsening(c->plan) < best->worsening)
    *best = (BestTry){try, plan_worsening(c->plan)};
  plan_undo(c->plan);
}

// When the last batch of all starts or ends.
static Timing last_timing(const Plan *plan) {
  Timing last = {0};
  for (int lane = 0; lane < plan->lane_count; lane++) {
    const Timing *time = &plan->batches[plan->batches[lane].previous].time;
    last.start = max64(last.start, time->start);
    last.end = max64(last.end, time->end);
  }
  return last;
}

static bool place_order(Constructor *c, int order, int tries) {
  Plan *plan = c->plan;
  BestTry best = {.worsening = INFINITY};
  for (c->step = 0; batch_at_step(plan, order, c->step) != NOWHERE;)
    c->step++;
  // After all else, the order can disturb nothing. That sets the bar for the other tries.
  Try last_resort = draw_try(c, order, 0);
  Timing last = last_timing(plan);
  last_resort.time = last.start;
  weigh_try(c, order, last_resort, &best);
  last_resort.time = last.end;
  weigh_try(c, order, last_resort, &best);
  for (int number = 0; number < tries; number++)
    weigh_try(c, order, draw_try(c, order, number), &best);
  if (best.worsening == INFINITY || !make_try(c, order, best.try, INFINITY))
    return false;
  plan_keep(plan);
  c->last_start = plan->batches[batch_at_step(plan, order, c->step)].time.start;
  return true;
}

// Maxima and requirements mean little until all orders are placed, so early ends stand in for them.
static void set_rates(Plan *plan, double typical_length) {
  const Problem *problem = plan->problem;
  Rates *rates = &plan->rates;
  rates_reset(rates, plan->arena, problem, BREACH_RATE / typical_length, typical_length);
  int stated = problem->begun_waits.count > 0;
  rates_add(rates, plan->arena, problem, &problem->objectives[stated], 1, typical_length, NEVER);
  rates->overwait = stated * OVERWAIT_RATE / typical_length;
  rates->whole_charges.count = 0;
  rates->compaction = COMPACTION / typical_length;
  for (int order = 0; order < problem->order_count; order++)
    rates->completion[order] += HASTE / typical_length;
}

static bool is_unblocked(const Plan *plan, int order) {
  const Problem *problem = plan->problem;
  int companion = order;
  do {
    for (int i = 0; i < list_length(problem->predecessors, companion); i++) {
      int before = list_item(problem->predecessors, companion, i);
      if (!is_placed(plan, before))
        return false;
    }
    companion = plan->companions[companion];
  } while (companion != order);
  return true;
}

// Returns how many orders are left, which it lists in `postponed`.
static int place_in_turn(Constructor *c, const int *sequence, int count, int *postponed) {
  const Plan *plan = c->plan;
  const Problem *problem = plan->problem;
  int tries = max_int(3, min_int(MOST_TRIES, TRIES_BUDGET / problem->order_count));
  int left = 0;
  for (int i = 0; i < count; i++) {
    int order = sequence[i];
    if (is_placed(plan, order))
      continue;
    // A first schedule is owed even when the time is up.
    bool tries_all =
        run_spend(c->run, plan->work) || problem->operation_count < MOST_OPERATIONS_ALWAYS_TRIED;
    c->plan->work = 0;
    if (!is_unblocked(plan, order) || !place_order(c, order, tries_all ? tries : 0))
      postponed[left++] = order;
  }
  return left;
}

static bool must_start_soon_after_release(const Problem *problem) {
  for (int i = 0; i < problem->waits.count; i++)
    if (problem->waits.items[i].is_longest && !problem->waits.items[i].from)
      return true;
  return false;
}

static int group_at(const Problem *problem, int order, int step) {
  const Route *route = order_route(problem, order);
  if (step >= route->step_count)
    return -1;
  const Choice *choice = route->steps[step].choices;
  return order_group(&problem->machines[choice->machine], row_of(problem, order, choice));
}

// Within each window, the orders that could share their first batches come together.
static void group_within_windows(Arena *arena, const Problem *problem, int *sequence, int window) {
  enum { STEPS_COMPARED = 4 };
  int count = problem->order_count;
  int64_t *groups = NEW(arena, int64_t, count);
  for (int step = STEPS_COMPARED - 1; step >= 0; step--) {
    for (int order = 0; order < count; order++)
      groups[order] = group_at(problem, order, step);
    for (int first = 0; first < count; first += window)
      sort_by_key(sequence + first, min_int(window, count - first), groups, ASCENDING);
  }
}

// Until such an order is placed, nothing says when it gives back what it holds.
static void put_holders_first(Arena *arena, const Problem *problem, int *sequence) {
  int64_t *holds = NEW(arena, int64_t, problem->order_count);
  for (const Carryover *own = problem->carryovers.items; own < END_OF(problem->carryovers); own++)
    if (own->order >= 0)
      holds[own->order] = 1;
  sort_by_key(sequence, problem->order_count, holds, DESCENDING);
}

static int *placing_sequence(Arena *arena, const Run *run, int window) {
  const Problem *problem = run->problem;
  int64_t *releases = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    releases[order] = problem->orders[order].release;
  int *sequence = by_due_date(arena, problem);
  bool goes_by_dates = goal_reads_due(run->class->goal) || (run->class->features & HAS_DEADLINES);
  if (!goes_by_dates || must_start_soon_after_release(problem))
    sort_by_key(sequence, problem->order_count, releases, ASCENDING);
  if (window > 1)
    group_within_windows(arena, problem, sequence, window);
  put_holders_first(arena, problem, sequence);
  return sequence_by_precedence(arena, problem, sequence);
}

// `begun` may be NULL.
static void construct_with(Run *run, int window, const Schedule *begun) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  Constructor c = {.run = run, .plan = plan_create(&arena, problem, run->class)};
  c.plan->retiming_limit = RETIMING_LIMIT;
  c.survey = survey_create(c.plan, &c.random);
  const int64_t *times = total_times(&arena, problem);
  double work = 0;
  for (int order = 0; order < problem->order_count; order++)
    work += (double)times[order];
  set_rates(c.plan, fmax(1, work / problem->operation_count));
  if (begun) {
    plan_load(c.plan, begun);
    if (c.plan->rewards_waiting)
      plan_delay_all(c.plan);
    c.last_start = last_timing(c.plan).start;
  }
  int *sequence = placing_sequence(&arena, run, window);
  int left = problem->order_count;
  for (int before = left + 1; left > 0 && left < before;) {
    before = left;
    left = place_in_turn(&c, sequence, left, sequence);
  }
  if (left == 0) {
    Schedule schedule = plan_schedule(c.plan);
    // What was begun elsewhere may break rules that placing never would.
    if (begun)
      run_offer_untrusted(run, &schedule, &(Score){{0}});
    else
      run_offer(run, &schedule);
  }
  arena_free(&arena);
}

void complete_schedule(Run *run, const Schedule *begun) {
  construct_with(run, 1, begun);
}

// A shop with a backlog gains more from full batches than from the exact sequence of its dates.
static void construct(Run *run) {
  construct_with(run, 1, NULL);
  if (run->problem->order_count > 2 * GROUPING_WINDOW && !run_is_over(run))
    construct_with(run, GROUPING_WINDOW, NULL);
}

const Method CONSTRUCT = {
    .name = "construct",
    .summary = "places order after order where it costs least, holding earlier steps back",
    .role = ROLE_RULE,
    .scope = {.features = ANY_SHOP | HAS_PAST | HAS_CARRYOVERS,
              .goals = REPLAN_GOALS,
              .needs = HAS_LONGEST_WAITS | HAS_RESOURCES | HAS_TOGETHER,
              .lacking = "no rule calls for holding a batch back"},
    .solve = construct,
};
