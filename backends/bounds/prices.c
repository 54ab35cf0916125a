// A Lagrangian bound from the busiest work centre.
//
// Each operation offers a price for being done, and in return a unit may run it any number of times
// or not at all. The units then part company: each takes the path through time whose batches earn
// most. The prices follow the subgradient. All capacities but one are dropped, and the rest of an
// order's route counts at its shortest.
#include "backends/bounds/pricing.h"
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"

#include <math.h>

enum { MOST_DEMANDS = 3000, MOST_MACHINES = 50, MOST_TRIALS = 4000 };

// Fitted on models of 40 to 500 orders. A step is a share of what such an operation usually costs.
#define FIRST_STEP 0.2
#define LAST_STEP 0.003
// A makespan's prices start near their best, at the machine time that each operation takes.
#define MAKESPAN_STEP_SHARE 0.1
#define SLOPE_MEMORY 0.7
#define SQUARE_MEMORY 0.95

static double earnings_by(const Pricing *pricing, int cell) {
  double earned = 0;
  for (const PricedMachine *machine = pricing->machines.items; machine < END_OF(pricing->machines);
       machine++)
    earned += machine->machine->units * earned_by(machine, cell);
  return earned * (1 + ROUNDING_MARGIN);
}

// The work cannot be done until the units have earned all that it offers.
static double least_makespan(const Pricing *pricing, double offered, int *cell) {
  int64_t tail = NEVER;
  for (const Demand *demand = pricing->demands.items; demand < END_OF(pricing->demands); demand++)
    tail = min64(tail, pricing->shop->orders.operations[demand->operation].tail);
  *cell = 0;
  while (*cell + 1 < pricing->cells && earnings_by(pricing, *cell) < offered)
    ++*cell;
  return (double)first_goal(pricing->run->problem)->multiplier *
         (double)(*cell * pricing->grid + tail);
}

// Posts the bound that the prices prove, and counts the runs. Returns false if the turn is over.
static bool try_prices(Pricing *pricing) {
  double offered = 0;
  for (int d = 0; d < pricing->demands.count; d++) {
    offered += pricing->price[d];
    pricing->runs[d] = 0;
  }
  for (int m = 0; m < pricing->machines.count; m++) {
    if (run_is_over(pricing->run))
      return false;
    find_paths(pricing, &pricing->machines.items[m]);
  }
  int cell = pricing->cells - 1;
  double bound = pricing->fixed_cost + offered - earnings_by(pricing, cell);
  if (is_for_makespan(pricing->run->problem))
    bound = least_makespan(pricing, offered, &cell);
  run_prove_bound(pricing->run, 0, (Wide)ceil(bound - ROUNDING_MARGIN * fabs(bound) - 1e-6));
  for (int m = 0; m < pricing->machines.count; m++)
    count_runs(pricing, &pricing->machines.items[m], cell);
  return true;
}

// Running means of one price's subgradient, and of its square.
typedef struct {
  double slope;
  double square;
} Moments;

// An operation that is priced a little too high is run dozens of times, and one priced too low
// lacks just one run. So each price steps by its own slope over its own spread, as in Adam.
static void move_prices(Pricing *pricing, Moments *moments, int trial, double step) {
  const Demand *demands = pricing->demands.items;
  double offered = 0;
  double area = 1e-9;
  for (int d = 0; d < pricing->demands.count; d++) {
    offered += pricing->price[d];
    area += demands[d].area + 1;
  }
  if (!is_for_makespan(pricing->run->problem))
    offered = fmax(offered, (double)run_upper(pricing->run));
  double seen = 1 - pow(SQUARE_MEMORY, trial);
  for (int d = 0; d < pricing->demands.count; d++) {
    Moments *own = &moments[d];
    double slope = 1 - pricing->runs[d];
    own->slope += (1 - SLOPE_MEMORY) * (slope - own->slope);
    own->square += (1 - SQUARE_MEMORY) * (slope * slope - own->square);
    double usual = offered * (demands[d].area + 1) / area;
    double change = step * usual * own->slope / (sqrt(own->square / seen) + 1e-9);
    pricing->price[d] = fmax(0, fmin(pricing->price[d] + change, pricing->ceiling[d]));
  }
}

static void follow_subgradient(Pricing *pricing) {
  Run *run = pricing->run;
  bool is_makespan = is_for_makespan(run->problem);
  for (int d = 0; d < pricing->demands.count; d++)
    pricing->price[d] =
        is_makespan ? pricing->demands.items[d].area : cost_of_demand(pricing, d, 0);
  int64_t steps_before = run->steps;
  if (!try_prices(pricing))
    return;
  double share = is_makespan ? MAKESPAN_STEP_SHARE : 1;
  Cooling cooling = cooling_begin(run, MOST_TRIALS * (1 + steps_before - run->steps),
                                  share * FIRST_STEP, share * LAST_STEP);
  Moments *moments = NEW(pricing->arena, Moments, pricing->demands.count);
  int trial = 0;
  do
    move_prices(pricing, moments, ++trial, cooling.temperature);
  while (try_prices(pricing) && cooling_continue(&cooling, pricing->demands.count));
}

// The first centre is the whole shop. Only it sees all batches, but it knows least of their queues.
static const WorkCentre *busiest_centre(const ShopRelaxation *shop) {
  const WorkCentre *busiest = shop->centres.items;
  double most = 0;
  for (const WorkCentre *centre = busiest + 1; centre < END_OF(shop->centres); centre++) {
    double work = 0;
    for (const Demand *demand = centre->demands.items; demand < END_OF(centre->demands); demand++)
      work += demand->area / centre->units;
    if (work > most && !goal_is_of_batches(shop->run->class->goal)) {
      most = work;
      busiest = centre;
    }
  }
  bool has_one_step = shop->problem->operation_count == shop->problem->order_count;
  return has_one_step ? shop->centres.items : busiest;
}

static void bound_by_prices(Run *run) {
  int64_t makespan = run_best_makespan(run);
  if (makespan < 0)
    return;
  Arena arena = {0};
  ShopRelaxation shop = relax_shop(&arena, run);
  const WorkCentre *centre = busiest_centre(&shop);
  if (centre->demands.count <= MOST_DEMANDS && centre->machines->choice_count <= MOST_MACHINES) {
    Pricing pricing = pricing_of(&arena, &shop, centre, makespan);
    if (pricing.demands.count > 0)
      follow_subgradient(&pricing);
  }
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  if (!is_for_makespan(problem) && !(objective_goals(problem->objectives) & SUMS_OVER_ORDERS))
    return "the goal is neither the makespan nor has it a sum over the orders";
  return problem->order_count > MOST_DEMANDS ? "there are more than 3,000 orders" : NULL;
}

// For a makespan, the root bound already knows all but changeovers and hours.
static double promise(const Problem *problem, const Class *class) {
  Features unseen = HAS_CHANGEOVERS | HAS_CLOSURES | HAS_OPEN_HOURS;
  if (problem->order_count <= 8 || (is_for_makespan(problem) && !(class->features & unseen)))
    return 0;
  return problem->machine_count == 1 && holds_one_order(class->limits[0]) ? 0.4 : 0.15;
}

const Method PRICES = {
    .name = "prices",
    .summary = "a Lagrangian bound, from prices on the orders and knapsacks through time",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_SHOP, .goals = SHOP_GOALS, .declines = declines},
    .solve = bound_by_prices,
    .promise = promise,
};
