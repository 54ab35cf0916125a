// Makespan of machines side by side that take one order at a time.
//
// Each machine's time gets a price, such that the machines come out about even when every order
// goes where it is cheapest. What the orders then pay bounds the makespan. Annealing evens out the
// rest, and keeps orders where they are cheap.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "base/sort.h"
#include "core/machine.h"

enum {
  MOST_CELLS = 5000000,
  PRICING_WORK = 30000000,
  MOST_PRICINGS = 1500,
  MOVES_PER_SLICE = 1024,
  STEPS_PER_MOVE = 3,
  NONE = -1
};

typedef struct {
  int machine;
  int unit;
  int64_t load;
  IntArray orders;
} Unit;

typedef struct {
  Run *run;
  Arena *arena;
  int order_count;
  int machine_count;
  int64_t *times;  // by order, then by machine; NEVER where it is not taken
  double *prices;  // by machine; they average 1 over the units
  int *favourites; // by order: the machines, cheapest first
  int *first_unit; // by machine, and one more
  Unit *units;
  int unit_count;
  int *unit_of; // by order
  int *place;   // by order, in its unit's list
  int64_t target;
  int64_t excess; // over the target, on all units
} Balancer;

static int64_t time_on(const Balancer *b, int order, int machine) {
  return b->times[(size_t)order * b->machine_count + machine];
}

static int units_of(const Balancer *b, int machine) {
  return b->first_unit[machine + 1] - b->first_unit[machine];
}

// Returns what the orders pay, each on its cheapest machine, whose load it adds to.
static double pay_prices(const Balancer *b, const double *prices, double *loads) {
  double paid = 0;
  for (int order = 0; order < b->order_count; order++) {
    int cheapest = 0;
    double least = INFINITY;
    for (int m = 0; m < b->machine_count; m++) {
      double cost =
          time_on(b, order, m) == NEVER ? INFINITY : prices[m] * (double)time_on(b, order, m);
      cheapest = cost < least ? m : cheapest;
      least = fmin(least, cost);
    }
    paid += least;
    loads[cheapest] += (double)time_on(b, order, cheapest) / units_of(b, cheapest);
  }
  return paid;
}

static void find_prices(Balancer *b) {
  double *prices = CLONE(b->arena, double, b->prices, b->machine_count);
  double *loads = NEW(b->arena, double, b->machine_count);
  int64_t work = (int64_t)b->order_count * b->machine_count;
  int64_t rounds = max64(20, min64(MOST_PRICINGS, PRICING_WORK / work));
  double bound = 0;
  for (int round = 0; round < rounds && run_spend(b->run, work / 4); round++) {
    double mean = pay_prices(b, prices, loads) / b->unit_count;
    for (int m = 0; mean > bound && m < b->machine_count; m++)
      b->prices[m] = prices[m];
    bound = fmax(bound, mean);
    double step = 0.2 * pow(0.001, (double)round / (double)rounds);
    double total = 0;
    for (int m = 0; m < b->machine_count; m++) {
      prices[m] *= 1 + step * fmin(2, loads[m] / fmax(mean, 1) - 1);
      total += prices[m] * units_of(b, m);
      loads[m] = 0;
    }
    for (int m = 0; m < b->machine_count; m++)
      prices[m] *= b->unit_count / total;
  }
  run_prove_bound(b->run, 0, (Wide)ceil(bound * (1 - ROUNDING_MARGIN)));
}

static int64_t over(const Balancer *b, int64_t load) {
  return max64(0, load - b->target);
}

static void add_load(Balancer *b, Unit *unit, int64_t time) {
  b->excess += over(b, unit->load + time) - over(b, unit->load);
  unit->load += time;
}

static void assign(Balancer *b, int order, int to) {
  if (b->unit_of[order] != NONE) {
    Unit *home = &b->units[b->unit_of[order]];
    int last = home->orders.items[--home->orders.count];
    home->orders.items[b->place[order]] = last;
    b->place[last] = b->place[order];
    add_load(b, home, -time_on(b, order, home->machine));
  }
  Unit *unit = &b->units[to];
  b->unit_of[order] = to;
  b->place[order] = unit->orders.count;
  PUSH(b->arena, unit->orders, order);
  add_load(b, unit, time_on(b, order, unit->machine));
}

// Ranks the order's machines, and puts it on the emptiest unit of the first.
static void assign_to_cheapest(Balancer *b, int order, int64_t *keys) {
  int *favourites = b->favourites + (size_t)order * b->machine_count;
  for (int m = 0; m < b->machine_count; m++) {
    favourites[m] = m;
    keys[m] = key_of_double(
        time_on(b, order, m) == NEVER ? INFINITY : b->prices[m] * (double)time_on(b, order, m));
  }
  sort_by_key(favourites, b->machine_count, keys, ASCENDING);
  int emptiest = b->first_unit[favourites[0]];
  for (int unit = emptiest; unit < b->first_unit[favourites[0] + 1]; unit++)
    emptiest = b->units[unit].load < b->units[emptiest].load ? unit : emptiest;
  b->unit_of[order] = NONE;
  assign(b, order, emptiest);
}

static void aim_below_best(Balancer *b) {
  b->target = (int64_t)min_wide(run_upper(b->run), NEVER) - 1;
  b->excess = 0;
  for (const Unit *unit = b->units; unit < b->units + b->unit_count; unit++)
    b->excess += over(b, unit->load);
}

static void offer(Balancer *b) {
  Schedule schedule = {0};
  for (const Unit *unit = b->units; unit < b->units + b->unit_count; unit++) {
    for (const int *order = unit->orders.items; order < END_OF(unit->orders); order++) {
      schedule_open(&schedule, unit->machine, unit->unit);
      schedule_add(&schedule, *order, 0, 1);
    }
  }
  schedule_start_early(&schedule, b->run->problem);
  run_offer(b->run, &schedule);
  run_spend(b->run, INT64_C(20) * b->order_count);
  aim_below_best(b);
}

// Time within the target costs its price, and time beyond it `fine` times more.
static double change_on(const Balancer *b, const Unit *unit, int64_t added, double fine) {
  int64_t beyond = over(b, unit->load + added) - over(b, unit->load);
  return b->prices[unit->machine] * (double)added + fine * (double)beyond;
}

static void try_move(Balancer *b, const Cooling *cooling, double fine) {
  Random *random = &b->run->random;
  int order = random_below(random, b->order_count);
  int rank = random_near(random, 0, b->machine_count + 1) - 1;
  int machine = b->favourites[(size_t)order * b->machine_count + rank];
  int from = b->unit_of[order];
  int to = b->first_unit[machine] + random_below(random, units_of(b, machine));
  const Unit *home = &b->units[from];
  const Unit *unit = &b->units[to];
  bool swaps = unit->orders.count > 0 && random_below(random, 4) > 0;
  int other = swaps ? unit->orders.items[random_below(random, unit->orders.count)] : NONE;
  if (from == to || time_on(b, order, machine) == NEVER ||
      (swaps && time_on(b, other, home->machine) == NEVER))
    return;
  int64_t at_home =
      (swaps ? time_on(b, other, home->machine) : 0) - time_on(b, order, home->machine);
  int64_t away = time_on(b, order, machine) - (swaps ? time_on(b, other, machine) : 0);
  if (!cooling_accepts(cooling, change_on(b, home, at_home, fine) + change_on(b, unit, away, fine)))
    return;
  assign(b, order, to);
  if (swaps)
    assign(b, other, from);
}

// No one setting suits every model, so each round draws its own.
static void anneal_round(Balancer *b, int64_t steps) {
  Random *random = &b->run->random;
  aim_below_best(b);
  double mean_time = (double)b->target * b->unit_count / b->order_count;
  double hot = fmax(0.3, 0.01 * mean_time * pow(10, random_unit(random)));
  double fine = pow(8, random_unit(random));
  Cooling cooling = cooling_begin(b->run, steps, hot, 0.15);
  do {
    for (int i = 0; i < MOVES_PER_SLICE; i++)
      try_move(b, &cooling, fine);
    if (b->excess == 0)
      offer(b);
  } while (cooling_continue(&cooling, (int64_t)MOVES_PER_SLICE * STEPS_PER_MOVE));
}

static void balance(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  size_t cells = (size_t)problem->order_count * problem->machine_count;
  Balancer b = {.run = run,
                .arena = &arena,
                .order_count = problem->order_count,
                .machine_count = problem->machine_count,
                .times = NEW(&arena, int64_t, cells),
                .prices = NEW(&arena, double, problem->machine_count),
                .favourites = NEW(&arena, int, cells),
                .first_unit = NEW(&arena, int, problem->machine_count + 1),
                .unit_of = NEW(&arena, int, problem->order_count),
                .place = NEW(&arena, int, problem->order_count)};
  for (int m = 0; m < b.machine_count; m++)
    b.first_unit[m + 1] = b.first_unit[m] + min_int(problem->machines[m].units, b.order_count);
  b.unit_count = b.first_unit[b.machine_count];
  b.units = NEW(&arena, Unit, b.unit_count);
  for (int m = 0; m < b.machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    for (int unit = 0; unit < units_of(&b, m); unit++)
      b.units[b.first_unit[m] + unit] = (Unit){.machine = m, .unit = unit};
    b.prices[m] = 1;
    for (int order = 0; order < b.order_count; order++)
      b.times[(size_t)order * b.machine_count + m] =
          machine->takes[order] ? solo_length(machine, order) : NEVER;
  }
  find_prices(&b);
  int64_t *keys = NEW(&arena, int64_t, b.machine_count);
  for (int order = 0; order < b.order_count; order++)
    assign_to_cheapest(&b, order, keys);
  offer(&b);
  int64_t steps = INT64_C(1000) * b.order_count;
  for (; !run_is_over(run); steps = min64(2 * steps, INT64_C(200000) * b.order_count))
    anneal_round(&b, steps);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  for (int m = 0; m < problem->machine_count; m++)
    if (gains_by_sharing(&problem->machines[m], class->limits[m]))
      return "orders can gain by sharing a batch";
  return (int64_t)problem->order_count * problem->machine_count > MOST_CELLS
             ? "orders times machines are more than 5 million"
             : NULL;
}

const Method BALANCE = {
    .name = "balance",
    .summary = "prices each machine's time, and anneals from where each order is cheapest",
    .role = ROLE_IMPROVER,
    .scope = {.features =
                  HAS_UNLIKE_MACHINES | HAS_UNITS | ANY_LIMITS | ANY_DURATION | HAS_FAMILIES,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_UNLIKE_MACHINES | HAS_UNITS,
              .lacking = "no units stand side by side",
              .declines = declines},
    .solve = balance,
};
