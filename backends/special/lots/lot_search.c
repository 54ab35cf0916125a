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

enum { MOST_SIZES = 400, MOST_ORDERS = 20000, MOST_STATES = 1500000, MOST_CHILDREN = 3000000 };

typedef struct {
  Wide key; // the counts left, as one number
  int64_t bound;
  int taken;
} Child;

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
  Wide *place; // by size: its factor in a key
  int *take;   // by size: the lot being built

  Names states;
  ARRAY(int64_t) reached; // by state: the least cost at which it was searched
  ARRAY(Child) children;
  ARRAY(Wide) path;
  int64_t best;
  bool stopped;
} Search;

// Pours the sizes left, less those taken, smallest first.
static int64_t split_bound(const Search *s) {
  int64_t cost = 0;
  int64_t lots = 1;
  int64_t room = s->capacity;
  for (int i = 0; i < s->size_count; i++) {
    for (int64_t count = s->left[i] - s->take[i]; count > 0;) {
      int64_t fitting = s->size[i] == 0 ? count : min64(count, room / s->size[i]);
      cost += fitting * lots;
      room -= fitting * s->size[i];
      count -= fitting;
      lots += count > 0;
      room += count > 0 ? s->capacity : 0;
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
  return (int)(key / s->place[i] % (s->first[i + 1] - s->first[i] + 1));
}

static void offer_path(Search *s) {
  Schedule schedule = {0};
  for (int lot = 1; lot < s->path.count; lot++) {
    schedule_open(&schedule, 0, 0);
    for (int i = 0; i < s->size_count; i++)
      for (int n = count_in(s, s->path.items[lot], i); n < count_in(s, s->path.items[lot - 1], i);
           n++)
        schedule_add(&schedule, s->orders[s->first[i] + n], 0, 1);
  }
  offer_lots(s, &schedule);
}

// Fills each lot with as many orders as it can hold, and then makes the last `upgraded` of them as
// large as will fit.
static void fill_greedily(Search *s, int upgraded) {
  Arena scratch = {0};
  int *left = CLONE(&scratch, int, s->left, s->size_count);
  int *lot = NEW(&scratch, int, s->first[s->size_count]);
  Schedule schedule = {0};
  for (int remaining = s->first[s->size_count]; remaining > 0;) {
    // Not counted as steps, since even the shortest turn should get these schedules.
    if (schedule.batches.count % 64 == 63 && deadline_passed(s->run->until)) {
      s->stopped = true;
      break;
    }
    int64_t room = s->capacity;
    int count = 0;
    for (int i = 0; i < s->size_count && s->size[i] <= room; i++)
      for (; left[i] > 0 && s->size[i] <= room; left[i]--, room -= s->size[i])
        lot[count++] = i;
    schedule_open(&schedule, 0, 0);
    for (int n = count - 1; n >= max_int(0, count - upgraded); n--) {
      int larger = lot[n];
      for (int i = larger + 1; i < s->size_count && s->size[i] - s->size[lot[n]] <= room; i++)
        larger = left[i] > 0 ? i : larger;
      room -= s->size[larger] - s->size[lot[n]];
      left[lot[n]]++;
      left[larger]--;
      lot[n] = larger;
    }
    for (int n = 0; n < count; n++)
      schedule_add(&schedule, s->orders[s->first[lot[n]] + s->take[lot[n]]++], 0, 1);
    remaining -= count;
  }
  for (int i = 0; i < s->size_count; i++)
    s->take[i] = 0;
  if (!s->stopped)
    offer_lots(s, &schedule);
  schedule_free(&schedule);
  arena_free(&scratch);
}

// Chooses how many of each size from `i` down the lot takes. The room must end up below `slack`,
// or else an order could be added or swapped for the larger, untaken size `spare`.
static void list_lots(Search *s, int i, int64_t room, int64_t slack, int64_t spare, Child child,
                      int64_t budget, int fewest) {
  if (i < 0) {
    child.bound = room < slack ? split_bound(s) : budget;
    if (child.bound < budget)
      PUSH(s->arena, s->children, child);
    s->stopped |= !run_spend(s->run, s->size_count) || s->children.count > MOST_CHILDREN;
    return;
  }
  int64_t most = child.taken;
  int64_t fillable = 0;
  for (int64_t j = 0, rest = room; j <= i; j++) {
    int64_t fitting = s->size[j] == 0     ? s->left[j]
                      : s->size[j] > rest ? 0
                                          : min64(s->left[j], rest / s->size[j]);
    most += fitting;
    rest -= fitting * s->size[j];
    fillable =
        min64(room, fillable + min64(s->left[j], s->size[j] > 0 ? s->capacity / s->size[j] : 0) *
                                   s->size[j]);
  }
  s->stopped |= !run_spend(s->run, i + 1);
  if (most < fewest || room - fillable >= slack)
    return;
  int top = (int)(s->size[i] == 0 ? s->left[i] : min64(s->left[i], room / s->size[i]));
  for (int n = 0; n <= top && !s->stopped; n++) {
    int64_t tighter = n > 0 && spare > 0 ? min64(slack, spare - s->size[i]) : slack;
    bool leaves = n < s->left[i];
    s->take[i] = n;
    list_lots(s, i - 1, room - n * s->size[i], leaves ? min64(tighter, s->size[i]) : tighter,
              leaves ? s->size[i] : spare, (Child){child.key - n * s->place[i], 0, child.taken + n},
              budget, fewest);
  }
  s->take[i] = 0;
}

static int compare_children(const void *left, const void *right) {
  const Child *a = left;
  const Child *b = right;
  if (a->bound != b->bound)
    return a->bound < b->bound ? -1 : 1;
  return a->taken != b->taken ? b->taken - a->taken : (a->key > b->key) - (a->key < b->key);
}

// Returns false if the state has been searched at no greater cost.
static bool is_fresh(Search *s, Wide key, int64_t cost) {
  int index = names_find(&s->states, (Text){(const char *)&key, sizeof key});
  if (index < 0 && s->reached.count < MOST_STATES) {
    names_intern(&s->states, s->arena,
                 (Text){(const char *)CLONE(s->arena, Wide, &key, 1), sizeof key});
    PUSH(s->arena, s->reached, cost);
  } else if (index >= 0) {
    if (s->reached.items[index] <= cost)
      return false;
    s->reached.items[index] = cost;
  }
  return true;
}

// The fewest orders that the next lot needs if the rest, at best the smallest, are to cost less
// than the budget.
static int fewest_orders(Search *s, int64_t budget) {
  int fewest = 0;
  for (int i = s->size_count - 1; i >= 0; i--)
    for (; s->take[i] < s->left[i] && split_bound(s) >= budget; s->take[i]++)
      fewest++;
  for (int i = 0; i < s->size_count; i++)
    s->take[i] = 0;
  return max_int(fewest, 1);
}

static void descend(Search *s, Wide key, int remaining, int64_t cost) {
  PUSH(s->arena, s->path, key);
  if (remaining == 0) {
    offer_path(s);
  } else if (is_fresh(s, key, cost)) {
    int first = s->children.count;
    for (int i = 0; i < s->size_count; i++)
      s->left[i] = count_in(s, key, i);
    cost += remaining;
    list_lots(s, s->size_count - 1, s->capacity, s->capacity + 1, 0, (Child){.key = key},
              s->best - cost, fewest_orders(s, s->best - cost));
    int last = s->children.count;
    if (last > first)
      qsort(s->children.items + first, (size_t)(last - first), sizeof(Child), compare_children);
    for (int c = first; c < last && !s->stopped && cost + s->children.items[c].bound < s->best; c++)
      descend(s, s->children.items[c].key, remaining - s->children.items[c].taken, cost);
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
  s->place = NEW(s->arena, Wide, count);
  for (int i = 0; i < count; i++) {
    int64_t size = limit->size[s->orders[i]];
    if (i == 0 || size != s->size[s->size_count - 1])
      s->size[s->size_count++] = size;
    s->left[s->size_count - 1]++;
    s->first[s->size_count] = i + 1;
  }
  Wide place = 1;
  for (int i = 0; i < s->size_count; i++) {
    if (place > WIDE_INFINITY / (s->left[i] + 1) || i >= MOST_SIZES)
      return 0;
    s->place[i] = place;
    place *= s->left[i] + 1;
  }
  return place - 1;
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
  for (int upgraded = 1; upgraded <= 3 && s.lot_time > 0 && !s.stopped; upgraded++)
    fill_greedily(&s, upgraded);
  if (everything > 0 && s.lot_time > 0 && !s.stopped) {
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

static double promise(const Problem *problem, const Class *class) {
  // What this search does not settle at once, column generation settles sooner.
  return scope_excludes(&LOT_PATTERNS.scope, problem, class) ? 0.3 : 0.001;
}

const Method LOT_SEARCH = {
    .name = "lot-search",
    .summary = "memoised search over the sizes left, bounded by the split optimum",
    .role = ROLE_PROVER,
    .scope = {HAS_SIZES, GOALS(GOAL_TOTAL_COMPLETION), HAS_SIZES, NO_SIZES, declines},
    .solve = search_lots,
    .promise = promise,
};
