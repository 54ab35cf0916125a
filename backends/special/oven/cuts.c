// Some best schedule keeps the orders sorted and only chooses where to cut, yet what a batch costs
// depends on when it starts. So each place in the list keeps its best trades of time against cost.
//
// With no capacity the orders are sorted by their times, and with equal times by their releases.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/special/oven/front.h"

typedef struct {
  Run *run;
  Arena arena;
  const int *sequence;
  int64_t room;
  Wide upper;
  Partials *fronts; // by the number of orders done
  Partials settled;
} Cutting;

static Wide cost_of_batch(const Cutting *c, int first, int next, int64_t end) {
  const Problem *problem = c->run->problem;
  Wide cost = 0;
  for (int place = first; place < next; place++)
    cost += order_cost(problem, first_goal(problem), c->sequence[place], end);
  return cost;
}

// Tries each next batch after a part schedule. Returns false if the turn is over.
static bool extend(Cutting *c, int parent) {
  const Problem *problem = c->run->problem;
  Partial from = c->settled.items[parent];
  int last = (int)min64(problem->order_count, from.place + c->room);
  int64_t start = from.end;
  int64_t run = 0;
  for (int next = from.place + 1; next <= last; next++) {
    int order = c->sequence[next - 1];
    start = max64(start, problem->orders[order].release);
    run = plain_run_with(problem->machines, run, order);
    int64_t end = start + problem->machines->setup + run;
    Wide cost = from.cost + cost_of_batch(c, from.place, next, end);
    if (cost >= c->upper)
      break;
    front_add(&c->fronts[next], &c->arena,
              (Partial){.cost = cost, .end = end, .due = NEVER, .parent = parent, .place = next});
    if (!run_spend(c->run, 1 + (next - from.place + c->fronts[next].count) / 4))
      return false;
  }
  return true;
}

static void offer_cuts(Cutting *c, Partial last) {
  IntArray cuts = {0};
  for (; last.parent >= 0; last = c->settled.items[last.parent])
    PUSH(&c->arena, cuts, last.place);
  Schedule schedule = {0};
  for (int place = 0; cuts.count > 0; cuts.count--) {
    schedule_open(&schedule, 0, 0);
    for (; place < LAST(cuts); place++)
      schedule_add(&schedule, c->sequence[place], 0, 1);
  }
  schedule_start_early(&schedule, c->run->problem);
  run_offer(c->run, &schedule);
}

static bool search_cuts(Cutting *c) {
  int count = c->run->problem->order_count;
  front_add(&c->fronts[0], &c->arena, (Partial){.due = NEVER, .parent = -1});
  for (int place = 0; place < count; place++) {
    for (int i = 0; i < c->fronts[place].count; i++) {
      PUSH(&c->arena, c->settled, c->fronts[place].items[i]);
      if (c->settled.count > MOST_PARTIALS || !extend(c, c->settled.count - 1))
        return false;
    }
  }
  const Partial *best = NULL;
  for (const Partial *whole = c->fronts[count].items; whole < END_OF(c->fronts[count]); whole++)
    if (!best || whole->cost < best->cost)
      best = whole;
  if (best)
    offer_cuts(c, *best);
  return true;
}

static void cut_by_fronts(Run *run) {
  const Problem *problem = run->problem;
  Cutting c = {.run = run, .room = sole_limit(problem, run->class).limit, .upper = run_upper(run)};
  c.sequence = by_total_time(&c.arena, problem, ASCENDING);
  if (run->class->features & HAS_RELEASES)
    c.sequence = by_release(&c.arena, problem);
  c.fronts = NEW(&c.arena, Partials, problem->order_count + 1);
  if (search_cuts(&c))
    run_prove_best(run);
  arena_free(&c.arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if (!(class->features & (HAS_RELEASES | HAS_COUNT_LIMIT | HAS_SUMMED_TIME)))
    return NULL;
  const int64_t *times = problem->machines->time;
  bool is_first_come = class->goal == GOAL_TOTAL_COMPLETION && !(class->features & HAS_WEIGHTS) &&
                       (!times || is_uniform(times, problem->order_count, NULL));
  return is_first_come ? NULL : "the best batches need not keep the orders sorted";
}

const Method CUTS = {
    .name = "cuts",
    .summary = "cuts the sorted orders into batches, keeping the best trades of time against cost",
    .source = "Brucker et al. 1998",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_DURATION | HAS_WEIGHTS | HAS_RELEASES | HAS_COUNT_LIMIT,
              .goals = SUMS_OVER_ORDERS,
              .declines = declines},
    .solve = cut_by_fronts,
    .time_share = usual_time_share,
};
