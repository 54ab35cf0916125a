// A schedule is a path of places that holds each order once. With a dual price on each order in
// place of that rule, the shortest path through a place bounds every schedule that uses it.
#include "backends/mip/formulations/places.h"

#include "backends/bounds/polyak.h"
#include "core/cost.h"

#include <math.h>

enum { MOST_ROUNDS = 3000, ROUNDS_PER_PRUNING = 20 };

// Places of schedules this much worse than the known one stay, since a solver that is left only the
// best schedules may find none. It is also far above what rounding can add to a path.
static const double MARGIN = 0.03;

// Pricing stops after so many visits to a place, which take about a second.
static const double MOST_VISITS = 4e8;

static const PolyakRule STEP_RULE = {.first_factor = 1,
                                     .decay = 0.7,
                                     .last_factor = 0.002,
                                     .least_gain = 1e-6,
                                     .most_idle_trials = 30};

typedef struct {
  Places places;
  int order_count;
  int last_node;
  bool may_idle;   // a path may go from a node to the next at no cost
  double *price;   // by order
  double *worth;   // by candidate: the prices of its orders
  double *to_node; // the shortest path's length up to each node
  int *last_place; // on that path; -1 where it idles
  double *onward;  // the shortest path's length from each node
} Pricing;

bool places_count_orders(const Class *class) {
  return class->goal == GOAL_TOTAL_COMPLETION &&
         !(class->features & (HAS_RELEASES | HAS_DEADLINES | HAS_WEIGHTS));
}

static int first_order(uint64_t batch) {
  return __builtin_ctzll(batch);
}

typedef struct {
  int64_t length;
  int64_t release;
  int64_t deadline;
} BatchTimes;

static BatchTimes times_of(const Problem *problem, uint64_t batch) {
  const Machine *machine = problem->machines;
  BatchTimes times = {.deadline = NEVER};
  int64_t work = 0;
  for (uint64_t rest = batch; rest; rest &= rest - 1) {
    int order = first_order(rest);
    int64_t time = solo_length(machine, order) - machine->setup;
    work = machine->duration == DURATION_SUM ? work + time : max64(work, time);
    times.release = max64(times.release, problem->orders[order].release);
    times.deadline = min64(times.deadline, problem->orders[order].deadline);
  }
  times.length = machine->setup + work;
  return times;
}

static double cost_at(const Problem *problem, uint64_t batch, int64_t end) {
  Wide cost = 0;
  for (uint64_t rest = batch; rest; rest &= rest - 1)
    cost += order_cost(problem, first_goal(problem), first_order(rest), end);
  return (double)cost;
}

static void list_all(const Encoding *e, Pricing *p, double most_cost) {
  const Problem *problem = e->problem;
  Candidates all = p->places.candidates;
  BatchTimes *times = NEW(e->arena, BatchTimes, all.batches.count);
  for (int b = 0; b < all.batches.count; b++)
    times[b] = times_of(problem, all.batches.items[b]);
  for (int from = 0; from < p->last_node; from++) {
    for (int b = 0; b < all.batches.count; b++) {
      uint64_t batch = all.batches.items[b];
      int64_t to = from + (p->may_idle ? times[b].length : __builtin_popcountll(batch));
      if (to > p->last_node || from < times[b].release || to > times[b].deadline)
        continue;
      double cost = p->may_idle ? cost_at(problem, batch, to)
                                : cost_at(problem, 1, times[b].length) * (p->last_node - from);
      if (cost <= most_cost)
        PUSH(e->arena, p->places.list, (Place){b, from, (int)to, cost});
    }
  }
}

static double priced_cost(const Pricing *p, const Place *place) {
  return place->cost - p->worth[place->candidate];
}

static void reach(Pricing *p, int node, double length, int place) {
  if (length >= p->to_node[node])
    return;
  p->to_node[node] = length;
  p->last_place[node] = place;
}

// Returns the bound at the present prices.
static double find_shortest_paths(Pricing *p) {
  for (int b = 0; b < p->places.candidates.batches.count; b++) {
    p->worth[b] = 0;
    for (uint64_t rest = p->places.candidates.batches.items[b]; rest; rest &= rest - 1)
      p->worth[b] += p->price[first_order(rest)];
  }
  p->to_node[0] = 0;
  for (int order = 0; order < p->order_count; order++)
    p->to_node[0] += p->price[order];
  for (int node = 1; node <= p->last_node; node++)
    p->to_node[node] = INFINITY;
  const Place *places = p->places.list.items;
  for (int node = 0, i = 0; node < p->last_node; node++) {
    if (p->may_idle)
      reach(p, node + 1, p->to_node[node], -1);
    for (; i < p->places.list.count && places[i].from == node; i++)
      reach(p, places[i].to, p->to_node[node] + priced_cost(p, &places[i]), i);
  }
  return p->to_node[p->last_node];
}

// A subgradient step: orders that the shortest path misses get dearer, and those that it repeats
// cheaper. Returns false if the path is a schedule, so that no prices are better.
static bool move_prices(Pricing *p, double distance) {
  int missing[MOST_CANDIDATE_ORDERS];
  for (int order = 0; order < p->order_count; order++)
    missing[order] = 1;
  for (int node = p->last_node; node > 0;) {
    if (p->last_place[node] < 0) {
      node--;
      continue;
    }
    const Place *place = &p->places.list.items[p->last_place[node]];
    for (uint64_t rest = p->places.candidates.batches.items[place->candidate]; rest;
         rest &= rest - 1)
      missing[first_order(rest)]--;
    node = place->from;
  }
  double norm = 0;
  for (int order = 0; order < p->order_count; order++)
    norm += missing[order] * missing[order];
  for (int order = 0; norm > 0 && order < p->order_count; order++)
    p->price[order] += distance * missing[order] / norm;
  return norm > 0;
}

static void drop_dear_places(Pricing *p, double most_cost) {
  find_shortest_paths(p);
  Place *places = p->places.list.items;
  p->onward[p->last_node] = 0;
  for (int node = p->last_node - 1, i = p->places.list.count - 1; node >= 0; node--) {
    p->onward[node] = p->may_idle ? p->onward[node + 1] : INFINITY;
    for (; i >= 0 && places[i].from == node; i--)
      p->onward[node] = fmin(p->onward[node], priced_cost(p, &places[i]) + p->onward[places[i].to]);
  }
  int kept = 0;
  for (const Place *place = places; place < END_OF(p->places.list); place++)
    if (p->to_node[place->from] + priced_cost(p, place) + p->onward[place->to] <= most_cost)
      places[kept++] = *place;
  p->places.list.count = kept;
}

static void prune(Arena *arena, Pricing *p, double most_cost) {
  p->price = NEW(arena, double, p->order_count);
  p->worth = NEW(arena, double, p->places.candidates.batches.count);
  p->to_node = NEW(arena, double, p->last_node + 1);
  p->last_place = NEW(arena, int, p->last_node + 1);
  p->onward = NEW(arena, double, p->last_node + 1);
  Polyak polyak = polyak_begin(&STEP_RULE);
  double visits = 0;
  for (int round = 1; round <= MOST_ROUNDS && visits < MOST_VISITS && polyak_goes_on(&polyak);
       round++) {
    double bound = find_shortest_paths(p);
    visits += p->places.list.count + p->places.candidates.batches.count + p->last_node;
    if (bound > most_cost || !move_prices(p, polyak_distance(&polyak, bound, most_cost)))
      break;
    if (round % ROUNDS_PER_PRUNING == 0)
      drop_dear_places(p, most_cost);
  }
  drop_dear_places(p, most_cost);
}

static void drop_unplaced_candidates(Arena *arena, Places *places) {
  int *new_number = NEW(arena, int, places->candidates.batches.count);
  Candidates kept = {.is_whole = true};
  for (Place *place = places->list.items; place < END_OF(places->list); place++) {
    if (new_number[place->candidate] == 0) {
      PUSH(arena, kept.batches, places->candidates.batches.items[place->candidate]);
      new_number[place->candidate] = kept.batches.count;
    }
    place->candidate = new_number[place->candidate] - 1;
  }
  places->candidates = kept;
}

Places list_places(const Encoding *e, int64_t horizon) {
  Pricing p = {.places.candidates = list_candidates(e->arena, e->problem, e->class),
               .order_count = e->problem->order_count,
               .may_idle = !places_count_orders(e->class)};
  p.last_node = p.may_idle ? (int)min64(horizon, e->problem->horizon) : p.order_count;
  bool may_prune = !e->is_plain && !e->is_users && e->known.values[0] < WIDE_INFINITY;
  double most_cost = may_prune ? (double)e->known.values[0] * (1 + MARGIN) + 0.01 : INFINITY;
  list_all(e, &p, most_cost);
  if (may_prune) {
    prune(e->arena, &p, most_cost);
    drop_unplaced_candidates(e->arena, &p.places);
  }
  return p.places;
}
