#include "backends/plan/urgency.h"

#include "backends/plan/loader.h"
#include "base/sort.h"

#include <math.h>

enum { MOST_MISSES = 16, MOST_LENGTHS_TRIED = 5 };

// Each further batch tried for a family is at most this long, against the one before.
#define SHORTENING 0.85

// The settings at a knob's two ends. Times are in typical batch lengths.
static const double RANGES[KNOB_COUNT][2] = {
    [KNOB_FORESIGHT] = {2, 3000},         [KNOB_DEADLINE_FORESIGHT] = {0.5, 1000},
    [KNOB_DEADLINE_WEIGHT] = {0.3, 1000}, [KNOB_LEAD] = {0.3, 30},
    [KNOB_WORK_WEIGHT] = {0.001, 10},     [KNOB_PATIENCE] = {0.03, 10},
    [KNOB_OVERHEAD] = {0.005, 5},         [KNOB_SIZE_POWER] = {0.1, 2},
    [KNOB_TIME_POWER] = {0.05, 5},        [KNOB_DILUTION] = {0.005, 0.9},
    [KNOB_CHANGEOVER] = {0.3, 30},        [KNOB_EXCLUSIVITY] = {0.03, 3}};

// What does not change about an order while it waits at a layer.
typedef struct {
  double weight;
  double steady; // the part of its worth that no date affects
  double due;    // the latest starts here that would meet its dates; infinite if it has none
  double deadline;
  double favour; // turns its worth into its rank for a place in a batch
} Profile;

typedef struct {
  double rank;
  double worth;
  int order;
} Bid;

// A family's bids. Few are ever looked at, so they are sorted only as far as they are: the first
// `unsorted` form a heap, and the best ones follow it from the last place down.
typedef struct {
  Bid *bids;
  int count;
  int unsorted;
} Ranking;

typedef struct {
  int machine;
  int unit;
  int64_t time;    // at which it next chooses a batch
  bool has_waited; // for an opening, since its last batch
} Lane;

typedef struct {
  Run *run;
  Arena *arena;
  const Policy *policy;
  Loader loader;
  double settings[KNOB_COUNT];
  const RelaxedStage *bottleneck; // of the layer
  int64_t approach;               // the time that a batch typically takes to reach it
  Profile *profiles;
  ARRAY(Lane) lanes;
  const int *arriving;
  int arrived; // how many of those have joined `waiting`
  IntArray waiting;

  // The present choice.
  Bid *bids;      // family by family
  int *bid_count; // by family
  int *first_bid;
  IntArray families;
  IntArray best;
  double best_index;
  int64_t best_delay; // until which closed hours hold it back, or 0
} Foreman;

// 1 at no slack, and falling off as the slack grows to several times the foresight.
static double pressure(double slack, double foresight) {
  double nearness = foresight / (foresight + fmax(slack, 0));
  return nearness * nearness * nearness * nearness;
}

static double worth_at(const Foreman *f, int order, double now) {
  const Profile *p = &f->profiles[order];
  double slack = p->due - now;
  double foresight = f->settings[KNOB_FORESIGHT];
  double worth = p->steady;
  if (f->run->class->goal == GOAL_LATE_ORDERS)
    worth += slack >= 0 ? p->weight * pressure(slack, foresight) : 0;
  else if (p->due < INFINITY)
    worth += p->weight * pressure(slack, foresight) *
             (goal_is_maximum(f->run->class->goal) ? 1 - fmin(slack, 0) / foresight * 4 : 1);
  if (p->deadline < INFINITY)
    worth += f->settings[KNOB_DEADLINE_WEIGHT] *
             pressure(p->deadline - now, f->settings[KNOB_DEADLINE_FORESIGHT]);
  return worth;
}

// The part of a batch that the order fills, under the tightest limit.
static double share_of(const RelaxedStage *stage, int order) {
  double share = 0.01;
  for (const Limit *limit = stage->limits.items; limit < END_OF(stage->limits); limit++)
    share = fmax(share, (double)limit_size(limit, order) / (double)limit->limit);
  return share;
}

static int takers_of(const Problem *problem, Stage stage, int order) {
  int takers = 0;
  for (int m = stage.first; m < stage.first + stage.count; m++)
    takers += problem->machines[m].takes[order];
  return takers;
}

static double latest_start(int64_t date, double needed) {
  return date == NEVER ? INFINITY : (double)date - needed;
}

static void profile_orders(Foreman *f, const RelaxedStage *stage, double typical_length) {
  const Problem *problem = f->run->problem;
  const Objective *objective = problem->objectives;
  double total_weight = 0;
  double total_share = 0;
  for (int order = 0; order < problem->order_count; order++) {
    total_weight += (double)order_weight(objective, order);
    total_share += share_of(stage, order);
  }
  Wide best = goal_is_maximum(objective->goal) ? run_upper(f->run) : 0;
  double excused = best < WIDE_INFINITY ? 0.8 * (double)best : 0;
  for (int order = 0; order < problem->order_count; order++) {
    const Order *row = &problem->orders[order];
    double size = share_of(stage, order) * problem->order_count / total_share;
    double length = ((double)stage->length[order] + 1) / typical_length;
    double scarcity = pow(takers_of(problem, stage->stage, order), -f->settings[KNOB_EXCLUSIVITY]);
    double needed = (double)(f->approach + stage->length[order]) +
                    f->settings[KNOB_LEAD] * (double)stage->tail[order];
    double weight = scarcity * (double)order_weight(objective, order) * problem->order_count /
                    fmax(total_weight, 1);
    f->profiles[order] = (Profile){
        weight,
        scarcity * f->settings[KNOB_WORK_WEIGHT] * size * length +
            (objective->goal == GOAL_TOTAL_COMPLETION ? weight : 0),
        goal_reads_due(objective->goal) ? latest_start(row->due, needed - excused) : INFINITY,
        latest_start(row->deadline, needed + (double)f->policy->margins[order]),
        pow(size, -f->settings[KNOB_SIZE_POWER]) *
            pow(length, stage->summed ? -1 : f->settings[KNOB_TIME_POWER])};
  }
}

static double mean_length(const RelaxedStage *stage) {
  double total = 0;
  for (int order = 0; order < stage->problem->order_count; order++)
    total += (double)stage->length[order];
  return total / stage->problem->order_count;
}

static void find_bottleneck(Foreman *f) {
  const RelaxedStage *stage = f->bottleneck = &f->policy->stages[f->loader.first_stage];
  f->approach = 0;
  double approach = 0;
  Wide most = 0;
  for (int s = 0; f->loader.stage_count > 1 && s < f->loader.stage_count; s++) {
    Wide work = least_workload(&stage[s], NULL).time / stage[s].units;
    if (work > most) {
      most = work;
      f->bottleneck = &stage[s];
      f->approach = (int64_t)approach;
    }
    approach += 2 * mean_length(&stage[s]);
  }
}

// The machine by whose families and times the lane's batches are formed.
static const Machine *pacer_of(const Foreman *f, const Lane *lane) {
  const Machine *own = &f->run->problem->machines[lane->machine];
  return f->bottleneck == &f->policy->stages[own->stage]
             ? own
             : &f->run->problem->machines[f->bottleneck->stage.first];
}

// A batch that must queue for the bottleneck is better chosen later, when more is known.
static int64_t time_to_feed_bottleneck(const Foreman *f) {
  int64_t first = NEVER;
  Stage stage = f->bottleneck->stage;
  for (int m = stage.first; m < stage.first + stage.count; m++)
    for (int unit = 0; unit < f->run->problem->machines[m].units; unit++)
      first = min64(first, f->loader.units[m][unit].free_at);
  return first - f->approach;
}

static void begin_layer(Foreman *f) {
  static const Knob timed[] = {KNOB_FORESIGHT, KNOB_DEADLINE_FORESIGHT, KNOB_PATIENCE,
                               KNOB_OVERHEAD};
  const Problem *problem = f->run->problem;
  const RelaxedStage *stage = &f->policy->stages[f->loader.first_stage];
  find_bottleneck(f);
  double typical_length = 1 + mean_length(f->bottleneck);
  for (int knob = 0; knob < KNOB_COUNT; knob++)
    f->settings[knob] = RANGES[knob][0] * pow(RANGES[knob][1] / RANGES[knob][0],
                                              f->policy->tastes[f->loader.first_stage].knobs[knob]);
  for (int i = 0; i < COUNT_OF(timed); i++)
    f->settings[timed[i]] *= typical_length;
  profile_orders(f, f->bottleneck, typical_length);
  f->arriving = sorted_by_key(f->arena, problem->order_count, f->loader.ready, ASCENDING);
  f->arrived = f->waiting.count = f->lanes.count = 0;
  for (int m = stage->stage.first; m < stage->stage.first + stage->stage.count; m++)
    for (int unit = 0; unit < problem->machines[m].units; unit++)
      PUSH(f->arena, f->lanes, (Lane){m, unit, 0, false});
}

// Moves the lane's time on to when an order that it takes is there; NEVER if none will come.
static void await_order(const Foreman *f, Lane *lane) {
  const bool *takes = f->run->problem->machines[lane->machine].takes;
  int64_t first = NEVER;
  for (int i = 0; i < f->waiting.count && first == NEVER; i++)
    first = takes[f->waiting.items[i]] ? f->loader.ready[f->waiting.items[i]] : NEVER;
  for (int i = f->arrived; i < f->run->problem->order_count && first == NEVER; i++)
    first = takes[f->arriving[i]] ? f->loader.ready[f->arriving[i]] : NEVER;
  lane->time = max64(lane->time, first);
}

// Returns NULL once every order is in a batch.
static Lane *next_lane(const Foreman *f) {
  for (;;) {
    Lane *lane = f->lanes.items;
    for (Lane *other = lane + 1; other < END_OF(f->lanes); other++)
      lane = other->time < lane->time ? other : lane;
    int64_t time = lane->time;
    if (time >= NEVER)
      return NULL;
    await_order(f, lane);
    if (lane->time == time)
      return lane;
  }
}

static void collect_bids(Foreman *f, const Lane *lane) {
  const Machine *machine = &f->run->problem->machines[lane->machine];
  const Machine *pacer = pacer_of(f, lane);
  int64_t horizon = lane->time + (int64_t)fmin(f->settings[KNOB_PATIENCE], (double)NEVER);
  while (f->arrived < f->run->problem->order_count &&
         f->loader.ready[f->arriving[f->arrived]] <= horizon)
    PUSH(f->arena, f->waiting, f->arriving[f->arrived++]);
  f->families.count = 0;
  for (const int *order = f->waiting.items; order < END_OF(f->waiting); order++)
    if (machine->takes[*order] && f->bid_count[order_group(pacer, *order)]++ == 0)
      PUSH(f->arena, f->families, order_group(pacer, *order));
  for (int i = 0, first = 0; i < f->families.count; i++) {
    f->first_bid[f->families.items[i]] = first;
    first += f->bid_count[f->families.items[i]];
    f->bid_count[f->families.items[i]] = 0;
  }
  for (const int *order = f->waiting.items; order < END_OF(f->waiting); order++) {
    if (!machine->takes[*order])
      continue;
    int family = order_group(pacer, *order);
    double worth = worth_at(f, *order, (double)lane->time);
    double wait = (double)max64(0, f->loader.ready[*order] - lane->time);
    f->bids[f->first_bid[family] + f->bid_count[family]++] =
        (Bid){worth * f->profiles[*order].favour / (1 + 4 * wait / f->settings[KNOB_PATIENCE]),
              worth, *order};
  }
}

static void sift_down(Bid *heap, int count, int at) {
  Bid bid = heap[at];
  for (int child = 2 * at + 1; child < count; at = child, child = 2 * child + 1) {
    child += child + 1 < count && heap[child + 1].rank > heap[child].rank;
    if (heap[child].rank <= bid.rank)
      break;
    heap[at] = heap[child];
  }
  heap[at] = bid;
}

static Ranking ranking_of(Bid *bids, int count) {
  for (int at = count / 2 - 1; at >= 0; at--)
    sift_down(bids, count, at);
  return (Ranking){bids, count, count};
}

static Bid ranked(Ranking *ranking, int place) {
  while (ranking->count - ranking->unsorted <= place) {
    ranking->unsorted--;
    SWAP(Bid, ranking->bids[0], ranking->bids[ranking->unsorted]);
    sift_down(ranking->bids, ranking->unsorted, 0);
  }
  return ranking->bids[ranking->count - 1 - place];
}

// The time that the open batch is charged with once the order has joined it. Sets *delay to its
// start if closed hours hold it back, and otherwise to 0.
static double charge_with(const Foreman *f, const Lane *lane, int order, int64_t ready,
                          int64_t *delay) {
  const Loader *l = &f->loader;
  double charge = f->settings[KNOB_OVERHEAD];
  for (const Stop *stop = l->stops; stop < l->stops + l->stage_count; stop++) {
    const Machine *machine = &l->problem->machines[stop->machine];
    UnitState unit = l->units[stop->machine][stop->unit];
    int64_t length = machine->setup + run_with(machine, stop->run, order, 1);
    int64_t gap = changeover_gap(machine, unit.family, order_family(machine, order));
    double own = (double)length + f->settings[KNOB_CHANGEOVER] * (double)gap;
    if (stop == l->stops) {
      int64_t possible = max64(max64(ready, lane->time), unit.free_at + gap);
      int64_t start = earliest_start(machine, possible, length);
      *delay = start > possible ? start : 0;
      own += (double)max64(0, start - max64(lane->time, unit.free_at + gap));
    }
    charge += own / f->policy->stages[machine->stage].units;
  }
  return charge;
}

// Fills a batch with the family's best orders that take no longer than `limit`, and keeps it if it
// is the best so far. Returns the time of its longest order; 0 if it has none.
static int64_t try_batch(Foreman *f, const Lane *lane, Ranking *ranking, int64_t limit) {
  Loader *l = &f->loader;
  const Machine *pacer = pacer_of(f, lane);
  int64_t longest = 0;
  double worth = 0;
  double index = 0;
  int64_t ready = 0;
  int64_t delay = 0;
  l->load.count = 0;
  for (int place = 0, misses = 0; place < ranking->count && misses < MOST_MISSES; place++) {
    Bid bid = ranked(ranking, place);
    if (order_time(pacer, bid.order) > limit)
      continue;
    if (l->load.count == 0)
      loader_open(l, bid.order, lane->machine, lane->unit);
    misses++;
    if (loader_amount_that_fits(l, l->load.count > 0 ? l->load.items[0].order : bid.order,
                                bid.order) == 0)
      continue;
    int64_t own_delay = 0;
    double with = (worth + bid.worth) /
                  charge_with(f, lane, bid.order, max64(ready, l->ready[bid.order]), &own_delay);
    if (with < index * (1 - f->settings[KNOB_DILUTION]))
      continue;
    loader_add(l, bid.order, 1);
    worth += bid.worth;
    index = with;
    ready = max64(ready, l->ready[bid.order]);
    longest = max64(longest, order_time(pacer, bid.order));
    delay = own_delay;
    misses = 0;
  }
  if (l->load.count == 0 || (f->best.count > 0 && index <= f->best_index))
    return longest;
  f->best_index = index;
  f->best_delay = delay;
  f->best.count = 0;
  for (int i = 0; i < l->load.count; i++)
    PUSH(f->arena, f->best, l->load.items[i].order);
  return longest;
}

static void try_family(Foreman *f, const Lane *lane, int family) {
  Ranking ranking = ranking_of(f->bids + f->first_bid[family], f->bid_count[family]);
  int tries = pacer_of(f, lane)->duration == DURATION_MAX ? MOST_LENGTHS_TRIED : 1;
  for (int64_t limit = NEVER; tries > 0 && limit >= 0; tries--)
    limit = (int64_t)ceil(SHORTENING * (double)try_batch(f, lane, &ranking, limit)) - 1;
}

static void run_best(Foreman *f, Lane *lane) {
  Loader *l = &f->loader;
  loader_open(l, f->best.items[0], lane->machine, lane->unit);
  for (int i = 0; i < f->best.count; i++)
    loader_add(l, f->best.items[i], 1);
  loader_run(l);
  lane->time = max64(l->units[lane->machine][lane->unit].free_at, time_to_feed_bottleneck(f));
  lane->has_waited = false;
  int kept = 0;
  for (int i = 0; i < f->waiting.count; i++)
    if (l->left[f->waiting.items[i]] > 0)
      f->waiting.items[kept++] = f->waiting.items[i];
  f->waiting.count = kept;
}

static void serve(Foreman *f, Lane *lane) {
  collect_bids(f, lane);
  f->best.count = 0;
  for (const int *family = f->families.items; family < END_OF(f->families); family++) {
    try_family(f, lane, *family);
    f->bid_count[*family] = 0;
  }
  // More orders may have come by the time the machine opens, so it chooses again then.
  if (f->best_delay > 0 && !lane->has_waited)
    *lane = (Lane){lane->machine, lane->unit, f->best_delay, true};
  else
    run_best(f, lane);
}

Schedule schedule_by_urgency(Run *run, const Policy *policy) {
  Arena scratch = {0};
  int count = run->problem->order_count;
  Foreman f = {.run = run,
               .arena = &scratch,
               .policy = policy,
               .loader = loader_create(&scratch, run->problem, run->class),
               .profiles = NEW(&scratch, Profile, count),
               .bids = NEW(&scratch, Bid, count),
               .bid_count = NEW(&scratch, int, count),
               .first_bid = NEW(&scratch, int, count)};
  bool going = true;
  do {
    begin_layer(&f);
    for (Lane *lane = next_lane(&f); lane && going; lane = next_lane(&f)) {
      serve(&f, lane);
      going = run_spend(run, f.waiting.count + f.lanes.count + 100 * f.families.count);
    }
  } while (going && loader_next_layer(&f.loader));
  if (!going)
    schedule_free(&f.loader.schedule);
  arena_free(&scratch);
  return f.loader.schedule;
}
