// A Lagrangian bound for sums over the orders, which sees all the stages at once.
//
// Batches are forgotten. An order takes its share of a machine for its own length, and pays a toll
// for that; a machine may then hold any amount, and gives back its tolls as if it were full. The
// orders part company, each taking its cheapest way through the stages. The tolls follow the
// subgradient. Starts and lengths are rounded down to a grid, which can only lower the bound.
#include "backends/bounds/stage.h"
#include "backends/engine/method.h"
#include "core/cost.h"
#include "core/machine.h"

#include <math.h>
#include <string.h>

enum {
  MOST_CELLS = 800,
  FEWEST_CELLS = 200,
  MOST_WORK = 30000000,
  USUAL_WORK = 2500000,
  PATIENCE = 16
};

// One machine. Each array is by cell, and the sums are of the cells before.
typedef struct {
  const Machine *machine;
  Limits limits;
  double *toll;
  double *toll_sum;
  int *closed_sum;
  double *excess;    // of the load over what the units hold
  double *direction; // an average of the recent excesses, which zigzags less than the latest
} Road;

// The cheapest way to have left a stage by some cell.
typedef struct {
  int road;
  int start;
} Leg;

typedef struct {
  Run *run;
  const Problem *problem;
  int64_t grid;
  int cells;
  const int64_t *earliest;
  Road *roads;
  double *paid; // by stage, then by cell
  Leg *legs;    // the same
} Map;

static int length_on(const Map *map, const Road *road, int order) {
  const Machine *machine = road->machine;
  int64_t length =
      machine->duration == DURATION_SUM ? machine->time[order] : solo_length(machine, order);
  return (int)min64(length / map->grid, map->cells);
}

// In a serial batch an order has the unit to itself for its own time.
static double share_of(const Road *road, int order) {
  if (road->machine->duration == DURATION_SUM)
    return 1;
  return road->limits.count > 0
             ? (double)limit_size(road->limits.items, order) / (double)road->limits.items[0].limit
             : 0;
}

static void pass_stage(Map *map, int order, int s) {
  Stage stage = map->problem->stages[s];
  const double *before = map->paid + (size_t)s * map->cells;
  double *after = map->paid + (size_t)(s + 1) * map->cells;
  Leg *legs = map->legs + (size_t)s * map->cells;
  int first = (int)min64(map->problem->orders[order].release / map->grid, map->cells);
  for (int cell = 0; cell < map->cells; cell++)
    after[cell] = INFINITY;
  for (int m = stage.first; m < stage.first + stage.count; m++) {
    const Road *road = &map->roads[m];
    if (!road->machine->takes[order])
      continue;
    int length = length_on(map, road, order);
    double share = share_of(road, order);
    for (int start = first, end = first + length; end < map->cells; start++, end++) {
      double paid = before[start] + share * (road->toll_sum[end] - road->toll_sum[start]);
      if (paid < after[end] && road->closed_sum[end] == road->closed_sum[start]) {
        after[end] = paid;
        legs[end] = (Leg){m, start};
      }
    }
  }
  for (int cell = first + 1; cell < map->cells; cell++) {
    if (after[cell - 1] <= after[cell]) {
      after[cell] = after[cell - 1];
      legs[cell] = legs[cell - 1];
    }
  }
}

static double cost_in_cell(const Map *map, int order, int cell) {
  int64_t end = max64(cell * map->grid, map->earliest[order]);
  return end > map->problem->orders[order].deadline
             ? INFINITY
             : (double)order_cost(map->problem, first_goal(map->problem), order, end);
}

// Returns what the order's cheapest way costs, and adds the steps of its load to the excesses. Past
// the last cell there are no tolls.
static double route_order(Map *map, int order) {
  int stages = map->problem->stage_count;
  for (int s = 0; s < stages; s++)
    pass_stage(map, order, s);
  const double *paid = map->paid + (size_t)stages * map->cells;
  double least = cost_in_cell(map, order, map->cells);
  int chosen = -1;
  for (int cell = 0; cell < map->cells; cell++) {
    if (paid[cell] >= least || (cell > 0 && paid[cell] == paid[cell - 1]))
      continue;
    double cost = paid[cell] + cost_in_cell(map, order, cell);
    chosen = cost < least ? cell : chosen;
    least = fmin(least, cost);
  }
  for (int s = stages - 1; s >= 0 && chosen >= 0; s--) {
    Leg leg = map->legs[(size_t)s * map->cells + chosen];
    Road *road = &map->roads[leg.road];
    road->excess[leg.start] += share_of(road, order);
    road->excess[leg.start + length_on(map, road, order)] -= share_of(road, order);
    chosen = leg.start;
  }
  return least;
}

static double bound_at_tolls(Map *map) {
  const Problem *problem = map->problem;
  double refunds = 0;
  double costs = 0;
  for (Road *road = map->roads; road < map->roads + problem->machine_count; road++) {
    memset(road->excess, 0, (size_t)map->cells * sizeof *road->excess);
    for (int cell = 1; cell < map->cells; cell++)
      road->toll_sum[cell] = road->toll_sum[cell - 1] + road->toll[cell - 1];
    refunds += road->machine->units * road->toll_sum[map->cells - 1];
  }
  for (int order = 0; order < problem->order_count; order++)
    costs += route_order(map, order);
  for (Road *road = map->roads; road < map->roads + problem->machine_count; road++) {
    double load = 0;
    for (int cell = 0; cell + 1 < map->cells; cell++) {
      load += road->excess[cell];
      bool is_open = road->closed_sum[cell + 1] == road->closed_sum[cell];
      road->excess[cell] = is_open ? load - road->machine->units : 0;
    }
  }
  return costs * (1 - 1e-9) - refunds * (1 + 1e-9);
}

// A queue raises the tolls over a long stretch, so the excesses are blurred over `reach` cells.
// Returns how fast the bound rises along the blurred ones.
static double blur_excesses(const Map *map, Road *road, double reach) {
  double keep = reach / (reach + 1);
  double slope = 0;
  double sum = 0;
  for (int cell = 0; cell + 1 < map->cells; cell++) {
    double excess = road->toll[cell] > 0 ? road->excess[cell] : fmax(road->excess[cell], -0.05);
    road->direction[cell] = 0.6 * road->direction[cell] + 0.4 * excess;
    road->excess[cell] = sum = keep * sum + (1 - keep) * road->direction[cell];
    slope += sum * sum;
  }
  sum = 0;
  for (int cell = map->cells - 2; cell >= 0; cell--)
    road->excess[cell] = sum = keep * sum + (1 - keep) * road->excess[cell];
  return slope;
}

static void settle_tolls(Map *map) {
  Run *run = map->run;
  const Problem *problem = map->problem;
  int64_t work = (int64_t)problem->order_count * map->cells * (problem->machine_count + 1) / 6;
  double best = -INFINITY;
  double boldness = 0.3;
  for (int idle = 0, round = 0; boldness > 1e-3 && run_spend(run, work); idle++, round++) {
    double bound = bound_at_tolls(map);
    if (bound > best) {
      idle = bound > best + 1e-4 * fabs(bound) ? 0 : idle;
      best = bound;
      run_prove_bound(run, 0, (Wide)ceil(fmax(0, bound - 1e-6)));
    }
    if (idle >= PATIENCE) {
      boldness *= 0.6;
      idle = 0;
    }
    double slope = 1e-9;
    for (Road *road = map->roads; road < map->roads + problem->machine_count; road++)
      slope += blur_excesses(map, road, map->cells / (4 + 0.4 * round));
    double step = boldness * ((double)run_upper(run) - best) / fmax(slope, 1);
    for (Road *road = map->roads; road < map->roads + problem->machine_count; road++)
      for (int cell = 0; cell + 1 < map->cells; cell++)
        road->toll[cell] = road->closed_sum[cell + 1] > road->closed_sum[cell]
                               ? 0
                               : fmax(0, road->toll[cell] + step * road->excess[cell]);
  }
}

// A batch that is rounded down into a cell was running at that cell's end.
static Road road_of(Arena *arena, const Map *map, int m) {
  const Machine *machine = &map->problem->machines[m];
  Road road = {machine,
               map->run->class->limits[m],
               NEW(arena, double, map->cells),
               NEW(arena, double, map->cells),
               NEW(arena, int, map->cells),
               NEW(arena, double, map->cells),
               NEW(arena, double, map->cells)};
  for (int cell = 1; cell < map->cells; cell++)
    road.closed_sum[cell] = road.closed_sum[cell - 1] +
                            (earliest_start(machine, cell * map->grid - 1, 1) >= cell * map->grid);
  return road;
}

static void charge_tolls(Run *run) {
  const Problem *problem = run->problem;
  int64_t span = run_best_makespan(run);
  if (span < 0)
    return;
  Arena arena = {0};
  int cells = (int)max64(
      FEWEST_CELLS,
      min64(MOST_CELLS, USUAL_WORK / ((int64_t)problem->order_count * problem->machine_count)));
  Map map = {run, problem, ceil_div(span + 1, cells - 1),
             .roads = NEW(&arena, Road, problem->machine_count)};
  map.cells = (int)(span / map.grid) + 2;
  map.paid = NEW(&arena, double, (size_t)(problem->stage_count + 1) * map.cells);
  map.legs = NEW(&arena, Leg, (size_t)problem->stage_count * map.cells);
  int64_t *earliest = NULL;
  relax_stages(&arena, problem, run->class, &earliest);
  map.earliest = earliest;
  for (int m = 0; m < problem->machine_count; m++)
    map.roads[m] = road_of(&arena, &map, m);
  settle_tolls(&map);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  return (int64_t)problem->order_count * problem->machine_count * FEWEST_CELLS > MOST_WORK
             ? "orders times machines come to more than 150,000"
             : NULL;
}

// On one kind of machine, and on hundreds of orders, `prices` gives more.
static double promise(const Problem *problem, const Class *class) {
  bool sees_more = (class->features & (HAS_STAGES | HAS_UNLIKE_MACHINES | HAS_SUMMED_TIME)) ||
                   problem->order_count > 400;
  bool is_priced = problem->order_count > 400 && problem->order_count <= 3000;
  return sees_more && !is_priced && problem->order_count > 8 ? 0.15 : 0;
}

const Method TOLLS = {
    .name = "tolls",
    .summary = "a Lagrangian bound, from tolls on each machine's time and cheapest ways for orders",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_WHOLE_ORDERS & ~HAS_COUNTS,
              .goals = SUMS_OVER_ORDERS,
              .declines = declines},
    .solve = charge_tolls,
    .promise = promise,
};
