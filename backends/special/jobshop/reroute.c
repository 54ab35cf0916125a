// Takes a few orders out of a blocked shop, and threads each through it again on its best way.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "backends/special/jobshop/berths.h"
#include "base/sort.h"

enum { FIRST_ROUND_STEPS = 3000000, FEWEST_TAKEN_OUT = 2, MOST_TAKEN_OUT = 5 };

#define FULL_ROUND_STEPS INT64_C(100000000000)

// Of the orders that are taken out, those drawn from about the same time.
#define NEAR_SHARE 0.8

// Temperatures, in mean lengths of a task.
#define HOT 0.7
#define COLD 0.15

typedef struct {
  Run *run;
  BlockedShop shop;
  BerthFinder finder;
  Sequences kept;
  Sequences best;
} Rerouter;

static bool put_orders_in(Rerouter *r, const int *orders, int count, Ticks to_beat) {
  for (const int *order = orders; order < orders + count; order++) {
    measure_paths(&r->shop);
    const Berth *berths = find_berths(&r->finder, *order, to_beat);
    if (!berths)
      return false;
    put_order_in(&r->shop, *order, berths);
  }
  return true;
}

static void keep(Rerouter *r) {
  sequences_copy(&r->shop, &r->kept, &r->shop.now);
  if (r->kept.makespan >= r->best.makespan)
    return;
  sequences_copy(&r->shop, &r->best, &r->kept);
  if ((Wide)r->best.makespan >= run_upper(r->run))
    return;
  Schedule schedule = blocked_shop_schedule(&r->shop);
  run_offer(r->run, &schedule);
}

static bool lists(const int *orders, int count, int order) {
  for (int i = 0; i < count; i++)
    if (orders[i] == order)
      return true;
  return false;
}

static int draw_orders(Rerouter *r, int *orders) {
  Random *random = &r->run->random;
  const BlockedShop *shop = &r->shop;
  int wanted =
      min_int(shop->problem->order_count, random_between(random, FEWEST_TAKEN_OUT, MOST_TAKEN_OUT));
  int center = random_below(random, shop->count);
  int count = 0;
  while (count < wanted) {
    int rank = random_unit(random) < NEAR_SHARE ? random_near(random, center, shop->count)
                                                : random_below(random, shop->count);
    int order = shop->items[shop->now.by_start[rank]].order;
    if (!lists(orders, count, order))
      orders[count++] = order;
  }
  return count;
}

static void anneal(Rerouter *r, Cooling cooling) {
  BlockedShop *shop = &r->shop;
  int64_t work = 0;
  do {
    int orders[MOST_TAKEN_OUT];
    int count = draw_orders(r, orders);
    Ticks to_beat = floorf(r->kept.makespan + (float)cooling_tolerance(&cooling)) + 1;
    take_orders_out(shop, orders, count);
    if (put_orders_in(r, orders, count, to_beat))
      keep(r);
    else
      sequences_copy(shop, &shop->now, &r->kept);
    work = shop->work;
    shop->work = 0;
  } while (cooling_continue(&cooling, work));
}

static double mean_length(const BlockedShop *shop) {
  double total = 0;
  for (int task = 0; task < shop->count; task++)
    total += shop->now.tasks[task].length;
  return total / shop->count;
}

static void reroute(Run *run) {
  Arena arena = {0};
  int count = run->problem->order_count;
  Rerouter r = {.run = run, .shop = blocked_shop_create(&arena, run->problem)};
  r.finder = berth_finder_create(&arena, &r.shop);
  r.kept = sequences_create(&arena, &r.shop);
  r.best = sequences_create(&arena, &r.shop);
  r.best.makespan = INFINITY;
  int *orders = identity(&arena, count);
  random_shuffle(&run->random, orders, count);
  if (put_orders_in(&r, orders, count, INFINITY)) {
    keep(&r);
    r.finder.oversights = &run->random;
    double length = mean_length(&r.shop);
    for (Rounds rounds = rounds_begin(run, FIRST_ROUND_STEPS, FULL_ROUND_STEPS); !run_is_over(run);
         rounds_advance(&rounds))
      anneal(&r, cooling_begin(run, rounds.steps, HOT * length, COLD * length));
  }
  arena_free(&arena);
}

static double time_share(const Problem *problem, const Class *class) {
  (void)problem;
  return class->features & HAS_BLOCKING ? 1 : 0;
}

const Method REROUTE = {
    .name = "reroute",
    .summary =
        "takes orders out of a shop that blocks, and threads each through it on its best way",
    .source = "after Gröflin and Klinkert 2009",
    .role = ROLE_IMPROVER,
    .scope = {.features = HAS_STAGES | HAS_ROUTES | HAS_UNITS | HAS_UNLIKE_MACHINES | ANY_LIMITS |
                          ANY_DURATION | HAS_FAMILIES | HAS_RELEASES | HAS_BLOCKING,
              .goals = GOALS(GOAL_MAKESPAN),
              .declines = why_no_blocked_shop},
    .solve = reroute,
    .time_share = time_share,
};
