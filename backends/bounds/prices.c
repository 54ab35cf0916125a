// A Lagrangian bound for the objectives that are sums over the orders.
//
// Each order offers a price for being done, and in return a unit may run it any number of times or
// not at all. The units then part company: each takes the path through time whose batches earn
// most, every batch being a knapsack. The prices follow the subgradient. Only the last stage is
// looked at, changeovers and all capacities but one are dropped, and times and sizes are rounded
// down to a grid, all of which can only lower the bound.
#include "backends/bounds/stage.h"
#include "backends/engine/method.h"
#include "base/sort.h"
#include "core/cost.h"
#include "core/machine.h"

#include <math.h>
#include <string.h>

enum {
  MOST_ORDERS = 1500,
  FEWEST_CELLS = 2500,
  MOST_CELLS = 20000,
  CELL_BUDGET = 2000000,
  MOST_ROOM = 60,
  MOST_ORDERS_WITH_CARE = 400
};

// How the prices follow the subgradient.
typedef struct {
  double boldness;  // the first steps go this share of the way to the best value
  double freshness; // the latest subgradient's share in their direction
  int patience;     // steps without a gain, before they shorten
} Pace;

// A large model has time for few steps, and gains more from long ones.
static const Pace CAREFUL = {.boldness = 0.05, .freshness = 0.05, .patience = 60};
static const Pace HASTY = {.boldness = 0.3, .freshness = 0.3, .patience = 25};

typedef struct {
  const Machine *machine;
  int *orders; // by family, then shortest first
  int count;
  int *size; // by order
  int room;
  bool takes_one;
} Oven;

// A path's last batch: the orders of an oven from `first` to `last` may be in it.
typedef struct {
  double earned;
  int start;
  int first;
  int last; // -1 for standing idle
} Stride;

// Where orders run one by one, a cell keeps the two best paths that end in different orders. No
// path need then run an order twice in a row.
typedef struct {
  double earned;
  int order; // the last one that it runs, or -1
  int start; // the cell, and which of its two paths this one goes on from
  int before;
  bool is_idle;
} Hop;

typedef struct {
  Run *run;
  const Problem *problem;
  int64_t grid;
  int cells;
  const int64_t *earliest;
  float *cost;     // by cell, then by order; infinite where it cannot end there
  double *ceiling; // by order: what it costs at least if the paths leave it out
  double *price;
  double *runs; // by order: how often the paths run it
  Stride *path;
  Hop (*hops)[2];
  int *spans; // in cells, by place in an oven
  double best[MOST_ROOM + 1];
  bool *took; // by order, then by room
} Market;

static Oven oven_of(Arena *arena, const Market *market, const Machine *machine, Limits limits) {
  int count = market->problem->order_count;
  Limit limit = limits.count > 0 ? limits.items[0] : (Limit){.limit = count};
  Oven oven = {machine,
               NEW(arena, int, count),
               0,
               NEW(arena, int, count),
               (int)min64(limit.limit, MOST_ROOM),
               holds_one_order(limits)};
  int64_t *key = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++) {
    if (!machine->takes[order] || solo_length(machine, order) < market->grid)
      continue;
    oven.orders[oven.count++] = order;
    oven.size[order] = (int)((Wide)limit_size(&limit, order) * oven.room / limit.limit);
    key[order] = solo_length(machine, order);
  }
  sort_by_key(oven.orders, oven.count, key, ASCENDING);
  for (int order = 0; order < count; order++)
    key[order] = order_group(machine, order);
  sort_by_key(oven.orders, oven.count, key, ASCENDING);
  return oven;
}

// Returns whether the order is worth anything in a batch that ends in this cell.
static bool pack(Market *market, const Oven *oven, int cell, int order, bool *took) {
  double worth =
      market->price[order] - market->cost[(size_t)cell * market->problem->order_count + order];
  int size = oven->size[order];
  for (int room = oven->room; worth > 0 && room >= size; room--) {
    double with = market->best[room - size] + worth;
    if (took)
      took[room] = with > market->best[room];
    market->best[room] = with > market->best[room] ? with : market->best[room];
  }
  return worth > 0;
}

static bool is_open(const Market *market, const Machine *machine, int cell, int64_t length) {
  int64_t start = cell * market->grid - length;
  return !has_windows(&machine->closed) ||
         earliest_start(machine, max64(start, 0), length) < start + market->grid;
}

static void find_path(Market *market, const Oven *oven) {
  const Machine *machine = oven->machine;
  const int *orders = oven->orders;
  int64_t packed = 0;
  for (int cell = 1; cell < market->cells; cell++) {
    Stride best = {market->path[cell - 1].earned, cell - 1, 0, -1};
    for (int i = 0, first = 0; i < oven->count; i++) {
      if (i == 0 || order_group(machine, orders[i]) != order_group(machine, orders[first])) {
        first = i;
        memset(market->best, 0, (size_t)(oven->room + 1) * sizeof *market->best);
      }
      if (!pack(market, oven, cell, orders[i], NULL))
        continue;
      packed++;
      int64_t length = solo_length(machine, orders[i]);
      int64_t start = cell - length / market->grid;
      if (start >= 0 && market->path[start].earned + market->best[oven->room] > best.earned &&
          is_open(market, machine, cell, length))
        best =
            (Stride){market->path[start].earned + market->best[oven->room], (int)start, first, i};
    }
    market->path[cell] = best;
  }
  run_spend(market->run, ((int64_t)market->cells * oven->count + packed * oven->room) / 8);
}

static void count_runs(Market *market, const Oven *oven) {
  for (int cell = market->cells - 1; cell > 0; cell = market->path[cell].start) {
    Stride stride = market->path[cell];
    memset(market->best, 0, sizeof market->best);
    for (int i = stride.first; i <= stride.last; i++) {
      bool *took = market->took + (size_t)i * (MOST_ROOM + 1);
      memset(took, 0, (MOST_ROOM + 1) * sizeof *took);
      pack(market, oven, cell, oven->orders[i], took);
    }
    for (int i = stride.last, room = oven->room; i >= stride.first; i--) {
      if (market->took[(size_t)i * (MOST_ROOM + 1) + room]) {
        market->runs[oven->orders[i]] += oven->machine->units;
        room -= oven->size[oven->orders[i]];
      }
    }
  }
}

static void keep_hop(Hop *two, Hop hop) {
  if (hop.earned > two[0].earned) {
    two[1] = two[0].order == hop.order ? two[1] : two[0];
    two[0] = hop;
  } else if (hop.order != two[0].order) {
    two[1] = hop;
  }
}

// Returns what the best path earns, and counts its runs.
static double hop_through(Market *market, const Oven *oven) {
  Hop(*hops)[2] = market->hops;
  int *spans = market->spans;
  for (int i = 0; i < oven->count; i++)
    spans[i] =
        (int)min64(solo_length(oven->machine, oven->orders[i]) / market->grid, market->cells);
  hops[0][0] = (Hop){.order = -1};
  hops[0][1] = (Hop){.earned = -INFINITY, .order = -1};
  for (int cell = 1; cell < market->cells; cell++) {
    const float *costs = market->cost + (size_t)cell * market->problem->order_count;
    for (int k = 0; k < 2; k++)
      hops[cell][k] = (Hop){hops[cell - 1][k].earned, hops[cell - 1][k].order, cell - 1, k, true};
    for (int i = 0; i < oven->count; i++) {
      int order = oven->orders[i];
      int start = cell - spans[i];
      if (start < 0)
        continue;
      int before = hops[start][0].order == order;
      double earned = hops[start][before].earned + market->price[order] - costs[order];
      if (earned > hops[cell][1].earned &&
          is_open(market, oven->machine, cell, solo_length(oven->machine, order)))
        keep_hop(hops[cell], (Hop){earned, order, start, before, false});
    }
  }
  run_spend(market->run, (int64_t)market->cells * oven->count / 4);
  const Hop *best = hops[market->cells - 1];
  for (const Hop *hop = best; hop >= hops[1]; hop = &hops[hop->start][hop->before])
    if (!hop->is_idle)
      market->runs[hop->order] += oven->machine->units;
  return best->earned;
}

static double earnings_of(Market *market, const Oven *oven) {
  if (oven->takes_one)
    return hop_through(market, oven);
  find_path(market, oven);
  count_runs(market, oven);
  return market->path[market->cells - 1].earned;
}

static double bound_at_prices(Market *market, const Oven *ovens, int oven_count) {
  double bound = 0;
  for (int order = 0; order < market->problem->order_count; order++) {
    bound += market->price[order];
    market->runs[order] = 0;
  }
  for (const Oven *oven = ovens; oven < ovens + oven_count; oven++) {
    if (run_is_over(market->run))
      return -INFINITY;
    bound -= oven->machine->units * earnings_of(market, oven);
  }
  return bound;
}

static void tabulate_costs(Arena *arena, Market *market, Stage stage) {
  const Problem *problem = market->problem;
  int count = problem->order_count;
  market->cost = NEW(arena, float, (size_t)market->cells *count);
  for (int order = 0; order < count; order++) {
    int64_t earliest = market->earliest[order];
    int64_t beyond = max64(earliest, market->cells * market->grid);
    for (int m = stage.first; m < stage.first + stage.count; m++)
      beyond = problem->machines[m].takes[order] &&
                       solo_length(&problem->machines[m], order) < market->grid
                   ? earliest
                   : beyond;
    market->ceiling[order] = (double)order_cost(problem, first_goal(problem), order, beyond);
    market->price[order] = (double)order_cost(problem, first_goal(problem), order, earliest);
    for (int cell = 0; cell < market->cells; cell++) {
      int64_t end = max64(cell * market->grid, earliest);
      bool is_possible = cell >= earliest / market->grid && end <= problem->orders[order].deadline;
      // Scaled down a little, so that rounding to a float never raises it.
      double cost = (double)order_cost(problem, first_goal(problem), order, end) * (1 - 1e-7);
      market->cost[(size_t)cell * count + order] = is_possible ? (float)cost : INFINITY;
    }
  }
}

// Returns what the batch's orders would lose by ending one tick later.
static double price_batch(Market *market, const Schedule *best, const Batch *batch, double behind) {
  const Problem *problem = market->problem;
  Limits limits = market->run->class->limits[batch->machine];
  Limit limit = limits.count > 0 ? limits.items[0] : (Limit){0};
  const Item *items = batch_items(best, batch);
  double load = 1e-9;
  for (int i = 0; i < batch->item_count; i++)
    load += (double)limit_size(&limit, items[i].order);
  double loss = 0;
  for (int i = 0; i < batch->item_count; i++) {
    int order = items[i].order;
    Wide cost = order_cost(problem, first_goal(problem), order, batch->end);
    double time = (double)(batch->end - batch->start) * (double)limit_size(&limit, order) / load;
    market->price[order] = fmax(0, fmin(market->ceiling[order], (double)cost + behind * time));
    loss += (double)(cost - order_cost(problem, first_goal(problem), order, batch->end - 1));
  }
  return loss;
}

// An order is worth what it costs in the best schedule, and its share of what its batch delays
// there.
static void price_by_best(Market *market, Stage stage) {
  Schedule best;
  run_copy_best(market->run, &best);
  double behind = 0;
  for (int b = best.batches.count - 1; b >= 0 && best.batches.items[b].machine >= stage.first;
       b--) {
    const Batch *batch = &best.batches.items[b];
    bool delays_next = b + 1 < best.batches.count && batch[1].machine == batch->machine &&
                       batch[1].unit == batch->unit && batch[1].start == batch->end;
    behind = delays_next ? behind : 0;
    behind += price_batch(market, &best, batch, behind);
  }
  schedule_free(&best);
}

// Steps along an average of the recent subgradients, which zigzags less than the latest.
static void haggle(Market *market, const Oven *ovens, int oven_count, Pace pace,
                   double *direction) {
  Run *run = market->run;
  int count = market->problem->order_count;
  double best = -INFINITY;
  double boldness = pace.boldness;
  for (int idle = 0; boldness > 1e-4 && run_spend(run, count); idle++) {
    double bound = bound_at_prices(market, ovens, oven_count);
    if (isinf(bound))
      return;
    if (bound > best) {
      idle = bound > best + 1e-5 * fabs(bound) ? 0 : idle;
      best = bound;
      run_prove_bound(run, 0, (Wide)ceil(fmax(0, bound * (1 - 1e-9) - 1e-6)));
    }
    if (idle == pace.patience) {
      boldness *= 0.7;
      idle = 0;
    }
    double norm = 1e-9;
    for (int order = 0; order < count; order++) {
      double slope = 1 - market->runs[order];
      direction[order] =
          (1 - pace.freshness) * direction[order] +
          pace.freshness *
              (slope > 0 && market->price[order] >= market->ceiling[order] ? 0 : slope);
      norm += direction[order] * direction[order];
    }
    double step = boldness * ((double)run_upper(run) - best) / fmax(norm, 1);
    for (int order = 0; order < count; order++)
      market->price[order] =
          fmax(0, fmin(market->price[order] + step * direction[order], market->ceiling[order]));
  }
}

static void price_orders(Run *run) {
  int64_t span = run_best_makespan(run);
  if (span < 0)
    return;
  Arena arena = {0};
  const Problem *problem = run->problem;
  int count = problem->order_count;
  int64_t *earliest = NULL;
  relax_stages(&arena, problem, run->class, &earliest);
  span += span / 4 + 1;
  Stage stage = problem->stages[problem->stage_count - 1];
  // With no knapsacks to fill, there is time for a finer grid.
  int cells =
      holds_one_order(run->class->limits[stage.first]) ? CELL_BUDGET / count / stage.count : 0;
  int64_t grid = ceil_div(span, max_int(FEWEST_CELLS, min_int(cells, MOST_CELLS)));
  Market market = {run,
                   problem,
                   grid,
                   (int)ceil_div(span, grid),
                   earliest,
                   .ceiling = NEW(&arena, double, count),
                   .price = NEW(&arena, double, count),
                   .runs = NEW(&arena, double, count),
                   .path = NEW(&arena, Stride, ceil_div(span, grid)),
                   .hops = arena_alloc(&arena, (size_t)ceil_div(span, grid), sizeof(Hop[2])),
                   .spans = NEW(&arena, int, count),
                   .took = NEW(&arena, bool, count *(MOST_ROOM + 1))};
  tabulate_costs(&arena, &market, stage);
  Oven *ovens = NEW(&arena, Oven, stage.count);
  for (int m = 0; m < stage.count; m++)
    ovens[m] = oven_of(&arena, &market, &problem->machines[stage.first + m],
                       run->class->limits[stage.first + m]);
  bool takes_care = count <= MOST_ORDERS_WITH_CARE;
  if (takes_care || ovens->takes_one)
    price_by_best(&market, stage);
  haggle(&market, ovens, stage.count, takes_care ? CAREFUL : HASTY, NEW(&arena, double, count));
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  for (int m = problem->stages[problem->stage_count - 1].first; m < problem->machine_count; m++)
    if (problem->machines[m].duration == DURATION_SUM)
      return feature_phrase(HAS_SUMMED_TIME);
  return problem->order_count > MOST_ORDERS || problem->machine_count > 50
             ? "there are more than 1,500 orders or 50 machines"
             : NULL;
}

static double promise(const Problem *problem, const Class *class) {
  if (problem->order_count <= 8)
    return 0;
  return problem->machine_count == 1 && holds_one_order(class->limits[0]) ? 0.4 : 0.12;
}

const Method PRICES = {
    .name = "prices",
    .summary = "a Lagrangian bound, from prices on the orders and knapsacks through time",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_WHOLE_ORDERS & ~HAS_COUNTS,
              .goals = SUMS_OVER_ORDERS,
              .declines = declines},
    .solve = price_orders,
    .promise = promise,
};
