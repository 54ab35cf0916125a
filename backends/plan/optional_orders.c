// Leaves orders out of a plan, and takes them in again, while it is rebuilt.
#include "backends/plan/rebuild.h"

enum { DRAWS = 8 };

// Chances: that a round's own order leaves, and that another then takes its place or makes room.
#define LEAVES 0.15
#define IS_EXCHANGE 0.4

static bool by_chance(const Rebuilder *r, double chance) {
  return random_unit(r->random) < chance;
}

static bool lists(IntArray orders, int order) {
  for (int i = 0; i < orders.count; i++)
    if (orders.items[i] == order)
      return true;
  return false;
}

// Lists nobody if one of them must stay.
static void choose_leaving(Rebuilder *r, int order) {
  const Plan *plan = r->plan;
  r->leaving.count = 0;
  if (!is_optional(plan->problem, order) || plan->is_left_out[order])
    return;
  IntArray going = orders_going_with(&r->dependants, order);
  r->plan->work += going.count;
  for (int i = 0; i < going.count; i++)
    if (first_free_step(plan, going.items[i]) > 0)
      return;
  for (int i = 0; i < going.count; i++)
    PUSH(plan->arena, r->leaving, going.items[i]);
}

// Nobody leaves if the order needs one of those who would.
static void choose_entering(Rebuilder *r, int order) {
  IntArray needed = orders_staying_with(&r->dependants, order);
  r->plan->work += needed.count;
  for (const int *other = needed.items; other < END_OF(needed); other++) {
    if (r->plan->is_left_out[*other])
      PUSH(r->plan->arena, r->entering, *other);
    if (lists(r->leaving, *other))
      r->leaving.count = 0;
  }
}

static int draw_left_out(const Rebuilder *r, const int *orders, int count) {
  for (int draw = 0; draw < DRAWS; draw++) {
    int order = orders[random_below(r->random, count)];
    if (r->plan->is_left_out[order])
      return order;
  }
  return NOWHERE;
}

void choose_exchange(Rebuilder *r, int order, const int *orders, int count) {
  Ruin *ruin = &r->ruin;
  int entering = r->plan->is_left_out[order] ? order : NOWHERE;
  r->leaving.count = r->entering.count = 0;
  if (entering == NOWHERE && by_chance(r, LEAVES)) {
    choose_leaving(r, order);
    entering = by_chance(r, IS_EXCHANGE) ? draw_left_out(r, orders, count) : NOWHERE;
  } else if (entering != NOWHERE && ruin->count > 0 && by_chance(r, IS_EXCHANGE)) {
    choose_leaving(r, ruin->orders[random_below(r->random, ruin->count)]);
  }
  if (entering != NOWHERE)
    choose_entering(r, entering);
  int kept = 0;
  for (int i = 0; i < ruin->count; i++)
    if (!lists(r->leaving, ruin->orders[i]))
      ruin->orders[kept++] = ruin->orders[i];
  ruin->count = kept;
}

void begin_exchange(Rebuilder *r) {
  for (int i = 0; i < r->leaving.count; i++) {
    take_out_order(r->plan, r->leaving.items[i]);
    plan_leave_out(r->plan, r->leaving.items[i], true);
  }
  for (int i = 0; i < r->entering.count; i++)
    plan_leave_out(r->plan, r->entering.items[i], false);
}

bool place_entering(Rebuilder *r, Preferences preferences, double ceiling) {
  Plan *plan = r->plan;
  // The orders to come may fill a minimum load, and so win back its charge.
  bool may_be_refunded = plan->class->features & HAS_LEAST_LOADS;
  for (int waiting = r->entering.count, before = waiting + 1; waiting > 0;) {
    if (waiting == before)
      return false;
    before = waiting;
    waiting = 0;
    for (const int *order = r->entering.items; order < END_OF(r->entering); order++) {
      if (is_in_plan(plan, *order))
        continue;
      if (!is_unblocked(plan, *order))
        waiting++;
      else if (!place_order(r->itineraries, *order, 0, preferences,
                            may_be_refunded ? INFINITY : ceiling - plan_cost(plan)))
        return false;
    }
  }
  return true;
}

bool leave_out_within(Rebuilder *r, int order, double tolerated) {
  r->entering.count = 0;
  choose_leaving(r, order);
  if (r->leaving.count == 0)
    return false;
  plan_begin(r->plan);
  begin_exchange(r);
  bool is_left_out = plan_evaluate(r->plan, tolerated);
  if (is_left_out)
    plan_keep(r->plan);
  else
    plan_undo(r->plan);
  return is_left_out;
}
