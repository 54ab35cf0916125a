// Whole orders in equal lots, total completion: a memoised search over how many of each size
// remain.
//
// Each lot delays every order not yet done, so the cost in lot times of what remains is their
// number plus the cost of what remains after the next lot. Only lots that no addition or larger
// swap improves are tried, and the optimum of the same orders split is the bound.
#include "backends/engine/method.h"
#include "base/names.h"
#include "base/sort.h"
#include "core/cost.h"
#include "core/horizon.h"
#include "core/machine.h"

#include <stdlib.h>

extern const Method LOT_PATTERNS;

// Listing lots recurses once for each size, and the search once for each lot.
enum { MOST_SIZES = 400, MOST_ORDERS = 20000 };

// Each of these comes to about 100 MB.
enum { MOST_STATES = 1500000, MOST_CHILDREN = 3000000 };

enum { MOST_UPGRADES = 3, LOTS_BETWEEN_CLOCK_READINGS = 64 };

// What is left after one more lot.
typedef struct {
  Wide key; // the counts left, as one number
  int64_t bound;
  int taken; // the orders in that lot
} Child;

// A lot whose larger sizes are settled.
typedef struct {
  Child child;
  int64_t room;
  int64_t improving_room; // with this much left at the end, an addition or a swap would fit
  int64_t least_left_out; // the smallest size of which some stay behind, or 0
} PartialLot;

typedef struct {
  Run *run;
  Arena *arena;
  int64_t capacity;
  int64_t lot_time; // times the orders' common weight
  int size_count;
  int64_t *size; // ascending
  int *left;     // by size
  int *first;    // by size: where its orders start in `orders`
  const int *orders;
  Wide *radix; // by size: its factor in a key

  // Of the lots being listed.
  int *take;      // by size
  int64_t budget; // what remains after one must cost less than this
  int fewest;     // orders in one

  Names states;
  ARRAY(int64_t) reached; // by state: the least cost at which it was searched
  ARRAY(Child) children;
  ARRAY(Wide) path;
  int64_t best;
  bool stopped;
} Search;

// How many of `count` orders of the i-th size fit.
static int fitting(const Search *s, int i, int count, int64_t room) {
  if (s->size[i] == 0)
    return count;
  if (s->size[i] > room)
    return 0;
  return (int)min64(count, room / s->size[i]);
}

// Pours the sizes left, less those taken, smallest first.
static int64_t split_bound(const Search *s) {
  int64_t cost = 0;
  int64_t lots = 1;
  int64_t room = s->capacity;
  for (int i = 0; i < s->size_count; i++) {
    int count = s->left[i] - s->take[i];
    while (count > 0) {
      int poured = fitting(s, i, count, room);
      cost += poured * lots;
      room -= poured * s->size[i];
      count -= poured;
      if (count > 0) {
        lots++;
        room += s->capacity;
      }
    }
  }
  return cost;
}

static void offer_lots(Search *s, Schedule *schedule) {
  schedule_fullest_first(schedule);
  schedule_start_early(schedule, s->run->problem);
  run_offer(s->run, schedule);
  s->best = (int64_t)(run_upper(s->run) / s->lot_time);
}

static int count_in(const Search *s, Wide key, int i) {
  return (int)(key / s->radix[i] % (s->first[i + 1] - s->first[i] + 1));
}

static void offer_path(Search *s) {
  Schedule schedule = {0};
  for (int lot = 1; lot < s->path.count; lot++) {
    schedule_open(&schedule, 0, 0);
    for (int i = 0; i < s->size_count; i++) {
      int before = count_in(s, s->path.items[lot - 1], i);
      int after = count_in(s, s->path.items[lot], i);
      for (int n = after; n < before; n++)
        schedule_add(&schedule, s->orders[s->first[i] + n], 0, 1);
    }
  }
  offer_lots(s, &schedule);
}

typedef struct {
  int *left;  // by size
  int *sizes; // of the lot's orders, ascending
  int count;
  int64_t room;
} GreedyLot;

static void fill_with_smallest(const Search *s, GreedyLot *lot) {
  lot->count = 0;
  lot->room = s->capacity;
  for (int i = 0; i < s->size_count && s->size[i] <= lot->room; i++) {
    int taken = fitting(s, i, lot->left[i], lot->room);
    lot->left[i] -= taken;
    lot->room -= taken * s->size[i];
    for (int n = 0; n < taken; n++)
      lot->sizes[lot->count++] = i;
  }
}

// Swaps the lot's n-th order for the largest that fits in its place.
static void upgrade(const Search *s, GreedyLot *lot, int n) {
  int own = lot->sizes[n];
  int larger = own;
  for (int i = own + 1; i < s->size_count && s->size[i] - s->size[own] <= lot->room; i++)
    if (lot->left[i] > 0)
      larger = i;
  lot->room -= s->size[larger] - s->size[own];
  lot->left[own]++;
  lot->left[larger]--;
  lot->sizes[n] = larger;
}

// Fills each lot with as many orders as it can hold, and then upgrades the last few.
static void fill_greedily(Search *s, int upgrades) {
  Arena scratch = {0};
  int remaining = s->first[s->size_count];
  GreedyLot lot = {.left = CLONE(&scratch, int, s->left, s->size_count),
                   .sizes = NEW(&scratch, int, remaining)};
  int *next_order = CLONE(&scratch, int, s->first, s->size_count);
  Schedule schedule = {0};
  while (remaining > 0 && !s->stopped) {
    fill_with_smallest(s, &lot);
    for (int n = lot.count - 1; n >= max_int(0, lot.count - upgrades); n--)
      upgrade(s, &lot, n);
    schedule_open(&schedule, 0, 0);
    for (int n = 0; n < lot.count; n++)
      schedule_add(&schedule, s->orders[next_order[lot.sizes[n]]++], 0, 1);
    remaining -= lot.count;
    // Not counted as steps, since even the shortest turn should get these schedules.
    if (schedule.batches.count % LOTS_BETWEEN_CLOCK_READINGS == 0)
      s->stopped = deadline_passed(s->run->until);
  }
  if (remaining == 0)
    offer_lots(s, &schedule);
  schedule_free(&schedule);
  arena_free(&scratch);
}

// Whether the sizes up to the i-th can give the lot enough orders, and fill it so far that nothing
// improves it.
static bool can_be_completed(const Search *s, const PartialLot *lot, int i) {
  int most_orders = lot->child.taken;
  int64_t room_after_smallest = lot->room;
  int64_t most_load = 0;
  for (int j = 0; j <= i; j++) {
    int added = fitting(s, j, s->left[j], room_after_smallest);
    most_orders += added;
    room_after_smallest -= added * s->size[j];
    most_load += fitting(s, j, s->left[j], s->capacity) * s->size[j];
  }
  int64_t least_room = max64(0, lot->room - most_load);
  return most_orders >= s->fewest && least_room < lot->improving_room;
}

static PartialLot with_orders(const Search *s, PartialLot lot, int i, int count) {
  int64_t size = s->size[i];
  lot.child.key -= count * s->radix[i];
  lot.child.taken += count;
  lot.room -= count * size;
  if (count > 0 && lot.least_left_out > 0)
    lot.improving_room = min64(lot.improving_room, lot.least_left_out - size);
  if (count < s->left[i]) {
    lot.improving_room = min64(lot.improving_room, size);
    lot.least_left_out = size;
  }
  return lot;
}

static void keep_if_promising(Search *s, PartialLot lot) {
  if (lot.room < lot.improving_room) {
    lot.child.bound = split_bound(s);
    if (lot.child.bound < s->budget)
      PUSH(s->arena, s->children, lot.child);
  }
  s->stopped |= !run_spend(s->run, s->size_count) || s->children.count > MOST_CHILDREN;
}

// Chooses how many of each size from the i-th down the lot takes.
static void list_lots(Search *s, PartialLot lot, int i) {
  if (i < 0) {
    keep_if_promising(s, lot);
    return;
  }
  s->stopped |= !run_spend(s->run, i + 1);
  if (!can_be_completed(s, &lot, i))
    return;
  int most = fitting(s, i, s->left[i], lot.room);
  for (int count = 0; count <= most && !s->stopped; count++) {
    s->take[i] = count;
    list_lots(s, with_orders(s, lot, i, count), i - 1);
  }
  s->take[i] = 0;
}

// The lowest bound first, and of equals the fullest lot.
static int compare_children(const void *left, const void *right) {
  const Child *a = left;
  const Child *b = right;
  if (a->bound != b->bound)
    return a->bound < b->bound ? -1 : 1;
  if (a->taken != b->taken)
    return b->taken - a->taken;
  return (a->key > b->key) - (a->key < b->key);
}

// Returns false if the state has been searched at no greater cost.
static bool is_fresh(Search *s, Wide key, int64_t cost) {
  int state = names_find(&s->states, (Text){(const char *)&key, sizeof key});
  if (state >= 0) {
    bool is_cheaper = cost < s->reached.items[state];
    if (is_cheaper)
      s->reached.items[state] = cost;
    return is_cheaper;
  }
  if (s->reached.count < MOST_STATES) {
    const Wide *kept = CLONE(s->arena, Wide, &key, 1);
    names_intern(&s->states, s->arena, (Text){(const char *)kept, sizeof key});
    PUSH(s->arena, s->reached, cost);
  }
  return true;
}

// The fewest orders that the next lot needs if the rest, at best the smallest, are to cost less
// than the budget.
static int fewest_orders(Search *s) {
  int fewest = 0;
  for (int i = s->size_count - 1; i >= 0; i--) {
    while (s->take[i] < s->left[i] && split_bound(s) >= s->budget) {
      s->take[i]++;
      fewest++;
    }
  }
  for (int i = 0; i < s->size_count; i++)
    s->take[i] = 0;
  return max_int(fewest, 1);
}

// Appends the state's children, the most promising first.
static void list_children(Search *s, Wide key, int64_t cost) {
  int first = s->children.count;
  for (int i = 0; i < s->size_count; i++)
    s->left[i] = count_in(s, key, i);
  s->budget = s->best - cost;
  s->fewest = fewest_orders(s);
  PartialLot empty = {
      .child = {.key = key}, .room = s->capacity, .improving_room = s->capacity + 1};
  list_lots(s, empty, s->size_count - 1);
  size_t count = (size_t)(s->children.count - first);
  if (count > 0)
    qsort(s->children.items + first, count, sizeof(Child), compare_children);
}

static void descend(Search *s, Wide key, int remaining, int64_t cost) {
  PUSH(s->arena, s->path, key);
  if (remaining == 0) {
    offer_path(s);
  } else if (is_fresh(s, key, cost)) {
    int64_t cost_with_next_lot = cost + remaining;
    int first = s->children.count;
    list_children(s, key, cost_with_next_lot);
    for (int c = first; c < s->children.count && !s->stopped; c++) {
      Child child = s->children.items[c];
      if (cost_with_next_lot + child.bound >= s->best)
        break;
      descend(s, child.key, remaining - child.taken, cost_with_next_lot);
    }
    s->children.count = first;
  }
  s->path.count--;
}

// Returns the key of all the orders, or 0 if keys would not fit.
static Wide count_sizes(Search *s, const Limit *limit, int count) {
  s->size = NEW(s->arena, int64_t, count);
  s->first = NEW(s->arena, int, count + 1);
  s->left = NEW(s->arena, int, count);
  s->take = NEW(s->arena, int, count);
  s->radix = NEW(s->arena, Wide, count);
  for (int i = 0; i < count; i++) {
    int64_t size = limit->size[s->orders[i]];
    if (i == 0 || size != s->size[s->size_count - 1])
      s->size[s->size_count++] = size;
    s->left[s->size_count - 1]++;
    s->first[s->size_count] = i + 1;
  }
  Wide radix = 1;
  for (int i = 0; i < s->size_count; i++) {
    if (radix > WIDE_INFINITY / (s->left[i] + 1) || i >= MOST_SIZES)
      return 0;
    s->radix[i] = radix;
    radix *= s->left[i] + 1;
  }
  return radix - 1;
}

static void search_lots(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  Limit limit = sole_limit(problem, run->class);
  Search s = {.run = run,
              .arena = &arena,
              .capacity = limit.limit,
              .lot_time = solo_length(problem->machines, 0) * order_weight(first_goal(problem), 0),
              .orders = sorted_by_key(&arena, problem->order_count, limit.size, ASCENDING)};
  Wide everything = count_sizes(&s, &limit, problem->order_count);
  // Where every schedule costs nothing, the rules have settled the matter.
  s.stopped = s.lot_time == 0;
  for (int upgrades = 1; upgrades <= MOST_UPGRADES && !s.stopped; upgrades++)
    fill_greedily(&s, upgrades);
  if (everything > 0 && !s.stopped) {
    descend(&s, everything, problem->order_count, 0);
    TRACE(run, "%d states searched", s.reached.count);
    if (!s.stopped)
      run_prove_best(run);
  }
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  if (problem->order_count > MOST_ORDERS)
    return "there are more than 20,000 orders";
  return values_fit_64_bits(problem) ? NULL : "the objective's values need more than 64 bits";
}

static double time_share(const Problem *problem, const Class *class) {
  // What this search does not settle at once, column generation settles sooner.
  return scope_excludes(&LOT_PATTERNS.scope, problem, class) ? 0.3 : 0.001;
}

const Method LOT_SEARCH = {
    .name = "lot-search",
    .summary = "memoised search over the sizes left, bounded by the split optimum",
    .role = ROLE_PROVER,
    .scope = {.features = HAS_SIZES,
              .goals = GOALS(GOAL_TOTAL_COMPLETION),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES,
              .declines = declines},
    .solve = search_lots,
    .time_share = time_share,
};
