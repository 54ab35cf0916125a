// Rebuilds a whole plan in sweeps from its start to its end, lingering where orders are late.
#include "backends/plan/rebuild.h"
#include "base/sort.h"

enum {
  ORDERS_IN_VIEW = 40,
  STRIDE = 8,
  MOST_ROUNDS_PER_STRIDE = 100,
  SCORED_AT_ONCE = 400, // operations
  SCORING_STEPS_PER_OPERATION = 100,
  OFFERING_STEPS_PER_OPERATION = 2000,
};

// Steps for each order, with which the sweeps can afford to undo the plan.
#define FULL_STEPS 4e6
#define THOROUGH_SHARE 0.05
// The first temperature: at least this, and otherwise so many times what a late order costs.
#define LEAST_HOT 0.3
#define HOT_BY_LATENESS 1.2
// With a share s of the full steps, it is multiplied by s to this power.
#define HASTY_EXPONENT 0.6
#define HOT_OVER_COLD 40
#define MENDING_TEMPERATURE 0.2

typedef struct {
  Rebuilder *rebuilder;
  int *orders; // by their dates
  int64_t *dates;

  // Scoring and offering take time in proportion to the plan, and so happen only now and then.
  double scored_cost;
  int64_t score_at; // in the steps that the turn has left
  int64_t offer_at;
} Sweeper;

// A late order belongs among those that are in its way.
static void sort_by_date(Sweeper *s) {
  const Plan *plan = s->rebuilder->plan;
  for (int order = 0; order < plan->problem->order_count; order++) {
    const Order *own = &plan->problem->orders[order];
    s->dates[order] = completion_of(plan, order);
    if (plan->is_left_out[order])
      s->dates[order] = own->due == NEVER ? own->release : own->due;
    if (plan->rates.reads_dues && !s->rebuilder->only_mends)
      s->dates[order] = min64(s->dates[order], own->due);
  }
  sort_by_key(s->orders, plan->problem->order_count, s->dates, ASCENDING);
}

static void take_stock(Sweeper *s) {
  Rebuilder *r = s->rebuilder;
  Search *search = r->search;
  int64_t operations = r->plan->problem->operation_count;
  int64_t steps = search->run->steps;
  bool is_mended = search->best_breach > 0 && plan_breach(r->plan) == 0;
  bool is_due = operations <= SCORED_AT_ONCE || steps < s->score_at;
  if (plan_cost(r->plan) == s->scored_cost || !(is_due || is_mended))
    return;
  if (search_score(search))
    set_rebuilding_rates(r);
  s->scored_cost = plan_cost(r->plan);
  s->score_at = steps - SCORING_STEPS_PER_OPERATION * operations;
  if (is_mended || steps < s->offer_at) {
    search_offer(search);
    s->offer_at = steps - OFFERING_STEPS_PER_OPERATION * operations;
  }
}

static int rounds_for_troubled(const Rebuilder *r) {
  if (r->only_mends)
    return r->troubled.count > 0 ? STRIDE : 0;
  if (r->troubled.count == 0)
    return r->plan->rates.reads_dues ? 1 : STRIDE;
  double charge = 0;
  for (int i = 0; i < r->troubled.count; i++)
    charge += late_charge(r->plan, r->troubled.items[i]);
  return charge > 0 ? STRIDE / 2 + (int)fmin(MOST_ROUNDS_PER_STRIDE, 2 * sqrt(charge)) : 2 * STRIDE;
}

// Returns false once the cooling has ended, or there is nothing left to mend.
static bool sweep(Sweeper *s) {
  Rebuilder *r = s->rebuilder;
  int count = r->plan->problem->order_count;
  sort_by_date(s);
  for (int centre = 0; centre < count; centre += STRIDE) {
    int first = max_int(0, centre - ORDERS_IN_VIEW / 2);
    int in_view = min_int(count, centre + ORDERS_IN_VIEW / 2) - first;
    find_troubled(r, s->orders + first, in_view);
    for (int rounds = rounds_for_troubled(r); rounds > 0; rounds--) {
      bool goes_on = rebuild_near(r, s->orders + first, in_view);
      take_stock(s);
      if (!goes_on || (r->only_mends && plan_breach(r->plan) == 0))
        return false;
    }
  }
  return cooling_continue(&r->cooling, count);
}

static void keep_sweeping(Rebuilder *r) {
  Arena scratch = {0};
  int count = r->plan->problem->order_count;
  Sweeper s = {.rebuilder = r,
               .orders = identity(&scratch, count),
               .dates = NEW(&scratch, int64_t, count),
               .scored_cost = NAN,
               .score_at = INT64_MAX,
               .offer_at = INT64_MAX};
  while (sweep(&s))
    continue;
  search_score(r->search);
  search_offer(r->search);
  arena_free(&scratch);
}

static double mean_late_charge(const Plan *plan) {
  double total = 0;
  int count = 0;
  for (int order = 0; order < plan->problem->order_count; order++) {
    double charge = late_charge(plan, order);
    total += charge;
    count += charge > 0;
  }
  return total / max_int(1, count);
}

void rebuild_in_sweeps(Rebuilder *r, int64_t steps) {
  Run *run = r->search->run;
  double share = fmin(1, steps_in_reach(run, steps) / (FULL_STEPS * r->plan->problem->order_count));
  r->underload = INFINITY;
  r->only_mends = false;
  r->is_thorough = share > THOROUGH_SHARE;
  set_rebuilding_rates(r);
  // What an earlier goal is charged must not melt it.
  double by_lateness = r->search->focus == 0 ? HOT_BY_LATENESS * mean_late_charge(r->plan) : 0;
  double hot = fmax(LEAST_HOT, by_lateness) * pow(share, HASTY_EXPONENT);
  r->cooling = cooling_begin(run, steps, hot, hot / HOT_OVER_COLD);
  keep_sweeping(r);
}

// An underload grows dearer by stages, so that the cheap ways to mend it are found first.
void mend_in_sweeps(Rebuilder *r, int64_t steps) {
  static const struct {
    double underload;
    double share; // of the steps
  } STAGES[] = {{8, 0.05}, {40, 0.05}, {INFINITY, 0.9}};
  Run *run = r->search->run;
  r->only_mends = true;
  r->is_thorough = false;
  int first = r->plan->class->features & HAS_LEAST_LOADS ? 0 : COUNT_OF(STAGES) - 1;
  for (int i = first; i < COUNT_OF(STAGES) && plan_breach(r->plan) > 0 && !run_is_over(run); i++) {
    r->underload = STAGES[i].underload;
    set_rebuilding_rates(r);
    r->cooling = cooling_begin(run, (int64_t)(STAGES[i].share * (double)steps), MENDING_TEMPERATURE,
                               MENDING_TEMPERATURE);
    keep_sweeping(r);
  }
}
