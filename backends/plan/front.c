#include "backends/plan/front.h"

#include "backends/engine/keys.h"
#include "backends/plan/bookings.h"
#include "backends/plan/placing.h"
#include "core/journey.h"

enum {
  ORDERS_IN_HAND = 16,
  ORDERS_BEHIND = 80, // how far back a new order looks for room
  FIRST_SWEEPS = 30,
  LAST_SWEEPS = 200,
  REACH = 6,
  LAST_REACH = 30,
};

// A batch below its minimum load must cost little while more orders are to come.
#define UNDERLOAD 2
// Of the time, for what is then still below it.
#define MENDING_SHARE 0.15

#define TEMPERATURE 0.1

// The work that an order gets if none near it is troubled, as a share of what it gets otherwise.
#define UNTROUBLED_SHARE 0.3

static bool must_start_soon_after_release(const Problem *problem) {
  for (int i = 0; i < problem->waits.count; i++)
    if (problem->waits.items[i].is_longest && !problem->waits.items[i].from)
      return true;
  return false;
}

static bool has_begun(const Plan *plan, int order) {
  const Problem *problem = plan->problem;
  if (problem->carryovers.count > 0 && bookings_carryovers(plan->bookings, order).count > 0)
    return true;
  if (machine_stood_in(problem, order) >= 0)
    return true;
  const Step *first = order_route(problem, order)->steps;
  return first_free_step(plan, order) > 0 ||
         overwait_at(problem, order, 0, first->choices->machine, NEVER / 2) > 0;
}

// Until an order that has begun is placed, nothing says when it gives back what it holds.
static int *placing_sequence(Arena *arena, const Plan *plan) {
  const Problem *problem = plan->problem;
  int64_t *keys = NEW(arena, int64_t, problem->order_count);
  int *sequence = by_due_date(arena, problem);
  bool goes_by_dates =
      (plan->class->features & HAS_DEADLINES) || plan->rates.reads_dues || plan->rates.lateness > 0;
  for (int order = 0; order < problem->order_count; order++) {
    keys[order] = problem->orders[order].release;
    goes_by_dates |= plan->deadlines[order] < NEVER;
  }
  if (!goes_by_dates || must_start_soon_after_release(problem))
    sort_by_key(sequence, problem->order_count, keys, ASCENDING);
  for (int order = 0; order < problem->order_count; order++)
    keys[order] = has_begun(plan, order) ||
                  plan->operations[operation_of(problem, order, 0)].batch != NOWHERE;
  // One that blocks a unit must have gone before the orders behind it can come.
  for (int order = 0; problem->stands_in && order < problem->order_count; order++)
    if (problem->stands_in[order] >= 0)
      keys[order] = NEVER - last_step(problem, order) + steps_bypassed(problem, order);
  sort_by_key(sequence, problem->order_count, keys, DESCENDING);
  return sequence_by_precedence(arena, problem, sequence);
}

static void clear_for_front(Plan *plan) {
  plan_delay_all(plan);
  plan_begin(plan);
  for (int order = 0; order < plan->problem->order_count; order++) {
    if (plan->is_left_out[order])
      plan_leave_out(plan, order, false);
    else if (is_movable(plan, order) && !has_begun(plan, order))
      take_out_order(plan, order);
  }
  if (plan_evaluate(plan, INFINITY))
    plan_keep(plan);
  else
    plan_undo(plan);
}

static int64_t end_of_plan(const Plan *plan) {
  int64_t end = 0;
  for (int lane = 0; lane < plan->lane_count; lane++)
    end = max64(end, plan->batches[plan->batches[lane].previous].time.free);
  return end;
}

// Timing then holds other batches back as far as it can, and the rest is a breach.
static bool force_in(Rebuilder *r, int order) {
  Plan *plan = r->plan;
  int first = 0;
  while (plan->operations[operation_of(plan->problem, order, first)].batch != NOWHERE)
    first++;
  Survey unsurveyed = {.plan = plan, .random = r->random};
  plan_begin(plan);
  bool is_placed = place_steps(plan, &unsurveyed, order, steps_from(plan, order, first), 0,
                               (Placing){.appends = true}) &&
                   plan_evaluate(plan, INFINITY);
  if (is_placed)
    plan_keep(plan);
  else
    plan_undo(plan);
  return is_placed;
}

// After all else, an order can meet nothing but the hours.
static bool place_somehow(Rebuilder *r, int order, int64_t from) {
  Preferences usual = {.reach = REACH,
                       .may_shift = true,
                       .starts_late = r->plan->bookings != NULL,
                       .sweeps = FIRST_SWEEPS};
  Preferences last = {.reach = LAST_REACH, .starts_late = true, .sweeps = LAST_SWEEPS};
  if (place_order(r->itineraries, order, from, usual, INFINITY) ||
      place_order(r->itineraries, order, end_of_plan(r->plan), last, INFINITY) ||
      place_order(r->itineraries, order, 0, last, INFINITY))
    return true;
  last.may_overstay = true;
  if ((r->plan->class->features & HAS_BLOCKING) &&
      place_order(r->itineraries, order, 0, last, INFINITY))
    return true;
  return force_in(r, order) || leave_out_within(r, order, INFINITY);
}

static bool ends_late(const Plan *plan, int order) {
  const Order *own = &plan->problem->orders[order];
  return is_in_plan(plan, order) &&
         batch_holding(plan, last_operation(plan->problem, order))->time.end >
             min64(own->due, own->deadline);
}

// There is seldom room before the orders that have left the front.
static int64_t back_of_front(const Plan *plan, IntArray placed) {
  if (placed.count < ORDERS_BEHIND)
    return 0;
  int64_t time = NEVER;
  for (int i = placed.count - ORDERS_BEHIND; i < placed.count; i += ORDERS_BEHIND / 16)
    if (is_in_plan(plan, placed.items[i]))
      time = min64(
          time, batch_holding(plan, operation_of(plan->problem, placed.items[i], 0))->time.start);
  return time == NEVER ? 0 : time;
}

// The shares of work that the orders so far have taken, as multiples of an even one.
typedef struct {
  double total;
  int count;
} Shares;

// Returns false once the turn is over.
static bool rebuild_latest(Rebuilder *r, IntArray placed, int orders_left, Shares *shares) {
  enum { ROUNDS_PER_LOOK = 4 };
  int count = min_int(placed.count, ORDERS_IN_HAND);
  const int *latest = placed.items + placed.count - count;
  double begun_at = r->cooling.progress;
  double even_share = (1 - begun_at) / (orders_left + count / 2.0) * shares->count / shares->total;
  bool goes_on = cooling_continue(&r->cooling, r->plan->work);
  r->plan->work = 0;
  double share = UNTROUBLED_SHARE;
  for (int round = 0; goes_on; round++) {
    if (round % ROUNDS_PER_LOOK == 0)
      find_troubled(r, latest, count);
    share = r->troubled.count == 0 ? UNTROUBLED_SHARE : 1;
    if (r->cooling.progress >= begun_at + share * even_share)
      break;
    goes_on = rebuild_near(r, latest, count);
  }
  shares->total += share;
  shares->count++;
  // The last few orders are worth placing even when the time is up.
  return goes_on || orders_left < placed.count / 8 || !run_is_over(r->search->run);
}

bool advance_front(Rebuilder *r, int64_t steps, bool is_owed) {
  Arena scratch = {0};
  Plan *plan = r->plan;
  r->underload = UNDERLOAD;
  r->only_mends = r->is_thorough = false;
  set_rebuilding_rates(r);
  r->cooling = cooling_begin(r->search->run, steps, TEMPERATURE, TEMPERATURE);
  int *waiting = placing_sequence(&scratch, plan);
  int count = plan->problem->order_count;
  IntArray placed = {0};
  Shares shares = {.total = ORDERS_IN_HAND, .count = ORDERS_IN_HAND};
  bool goes_on = true;
  for (int before = count + 1; goes_on && count > 0 && count < before;) {
    before = count;
    count = 0;
    for (int i = 0; goes_on && i < before; i++) {
      int order = waiting[i];
      if (is_in_plan(plan, order) || plan->is_left_out[order])
        continue;
      if (!is_unblocked(plan, order) || !place_somehow(r, order, back_of_front(plan, placed))) {
        waiting[count++] = order;
        continue;
      }
      // In a shop with too much work, all the orders after a late one would be later still.
      if (is_optional(plan->problem, order) && ends_late(plan, order))
        leave_out_within(r, order, 0);
      PUSH(&scratch, placed, order);
      // The loads are measured anew whenever the plan has grown fourfold.
      if (placed.count >= 16 && (placed.count & (placed.count - 1)) == 0 &&
          __builtin_ctz(placed.count) % 2 == 0)
        set_rebuilding_rates(r);
      goes_on = steps == 0 || rebuild_latest(r, placed, before - i - 1, &shares) || is_owed;
    }
  }
  for (int i = placed.count - 1; goes_on && plan->problem->fees && i >= 0; i--)
    leave_out_within(r, placed.items[i], 0);
  arena_free(&scratch);
  return goes_on && count == 0;
}

void build_anew(Rebuilder *r, int64_t steps) {
  Search *search = r->search;
  search->focus = 0;
  clear_for_front(r->plan);
  bool may_need_mending =
      r->plan->class->features & (HAS_LEAST_LOADS | HAS_DEADLINES | HAS_REQUIREMENTS);
  double mending_share = may_need_mending ? MENDING_SHARE : 0;
  Reserve reserve = run_hold_back(search->run, 0.02 + mending_share);
  bool is_whole = advance_front(r, (int64_t)((1 - mending_share) * (double)steps), false);
  run_give_back(search->run, reserve);
  if (!is_whole) {
    search_return_to_best(search);
    return;
  }
  search->best_breach = INFINITY;
  search_score(search);
  mend_in_sweeps(r, steps);
  search_offer(search);
}
