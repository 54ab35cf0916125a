// Exact dynamic programming over sets of orders, for any model of whole orders.
//
// A pass places every order, batch by batch, on one stage, or on all stages at once where the
// flow is a permutation. A label's vector holds the objectives so far, each unit's state and, if
// passes follow, each order's time. Labels that are dominated or cannot beat the best go.
#include "backends/bounds/stage.h"
#include "backends/engine/method.h"
#include "backends/special/line/loads.h"
#include "core/cost.h"
#include "core/horizon.h"
#include "core/machine.h"

#include <string.h>

enum { MAX_SEARCHED_ORDERS = 64, MAX_PARTITIONED_ORDERS = 16, MEMORY_BYTES = 150 * 1000 * 1000 };

// The most orders on which `auto` tries it. Each further unit, and each order's time between
// passes, lengthens a label, so that fewer labels dominate one another.
enum { REACH_ON_ONE_UNIT = 25, REACH_SIDE_BY_SIDE = 18, REACH_IN_PASSES = 9 };

// A partition holds, for each order, the first order of its batch.
enum { LEADER_BITS = 4 };

typedef struct {
  Run *run;
  const Problem *problem;
  Arena *arena;
  int order_count;
  int pass_count;
  int span; // stages in a pass
  const RelaxedStage *relaxed;
  Passage *passages; // by machine, or one for all
  const Set *twins;
  int64_t *root_bounds; // by stage: its bound for all the orders
  bool urgent_first;    // some best schedule starts with the most urgent order

  int unit_width;
  int times_at;
  int width;
  int *unit_at; // by machine: where its units start in a vector
  Level *levels;
  size_t bytes;
  Score best;
  bool has_best;

  // The label being extended.
  int pass;
  const State *state;
  const Label *label;
  Decision step;
  int64_t *vector;
} Search;

static int units_used(const Search *s, int machine) {
  return min_int(s->problem->machines[machine].units, s->order_count);
}

// A family has no better or worse, so it is stored with both signs.
static UnitState unit_in(const Search *s, const int64_t *unit) {
  return (UnitState){unit[0], s->unit_width > 1 ? (int)unit[1] : -1};
}

static void store_unit(const Search *s, int64_t *unit, UnitState state) {
  unit[0] = state.free_at;
  if (s->unit_width > 1) {
    unit[1] = state.family;
    unit[2] = -state.family;
  }
}

static bool unit_precedes(UnitState a, UnitState b) {
  return a.free_at != b.free_at ? a.free_at < b.free_at : a.family < b.family;
}

// Identical units are kept sorted, so that labels which differ only in their numbering meet.
// Returns the unit's new place.
static int settle_unit(const Search *s, int64_t *vector, int machine, int at, UnitState state) {
  int64_t *unit = vector + s->unit_at[machine] + at * s->unit_width;
  int width = s->unit_width;
  for (; at + 1 < units_used(s, machine) && unit_precedes(unit_in(s, unit + width), state);
       at++, unit += width)
    store_unit(s, unit, unit_in(s, unit + width));
  store_unit(s, unit, state);
  return at;
}

static void start_pass(const Search *s, int pass, int64_t *vector) {
  int first = s->problem->objective_count;
  memset(vector + first, 0, (size_t)(s->times_at - first) * sizeof *vector);
  for (int m = 0; m < s->problem->machine_count; m++)
    for (int unit = 0; s->problem->machines[m].stage / s->span == pass && unit < units_used(s, m);
         unit++)
      store_unit(s, vector + s->unit_at[m] + unit * s->unit_width,
                 unit_at_start(&s->problem->machines[m]));
}

static void start_search(const Search *s, int64_t *vector) {
  for (int i = 0; i < s->problem->objective_count; i++)
    vector[i] = empty_value(s->problem->objectives[i].terms);
  for (int order = 0; s->pass_count > 1 && order < s->order_count; order++)
    vector[s->times_at + order] = s->problem->orders[order].release;
  start_pass(s, 0, vector);
}

static int64_t time_of(const Search *s, const int64_t *vector, int order) {
  return s->pass_count > 1 ? vector[s->times_at + order] : s->problem->orders[order].release;
}

static int64_t ready_time(const Search *s, const int64_t *vector, Set batch) {
  int64_t ready = 0;
  for (; batch; batch &= batch - 1)
    ready = max64(ready, time_of(s, vector, set_first(batch)));
  return ready;
}

// Returns false if the step misses a deadline. *place receives the unit's new place.
static bool apply(const Search *s, Decision step, const int64_t *runs, int64_t *vector,
                  int *place) {
  const Problem *problem = s->problem;
  int64_t time = ready_time(s, vector, step.batch);
  for (int m = step.machine; m < step.machine + s->span; m++) {
    const Machine *machine = &problem->machines[m];
    UnitState unit = unit_in(s, vector + s->unit_at[m] + step.unit * s->unit_width);
    unit_run(&unit, machine, time, machine->setup + runs[m - step.machine],
             order_family(machine, set_first(step.batch)));
    *place = settle_unit(s, vector, m, step.unit, unit);
    time = unit.free_at;
  }
  bool is_last = problem->machines[step.machine + s->span - 1].stage == problem->stage_count - 1;
  for (int i = 0; i < problem->objective_count; i++)
    vector[i] += problem->objectives[i].terms->goal == GOAL_BATCHES ? s->span : 0;
  for (Set batch = step.batch; batch; batch &= batch - 1) {
    int order = set_first(batch);
    if (time >= NEVER || time > problem->orders[order].deadline)
      return false;
    if (s->pass_count > 1)
      vector[s->times_at + order] = is_last ? 0 : time;
    for (int i = 0; is_last && i < problem->objective_count; i++)
      vector[i] =
          (int64_t)value_with(problem->objectives[i].terms, vector[i],
                              order_cost(problem, problem->objectives[i].terms, order, time));
  }
  return true;
}

// What the orders add to the first objective at one stage: a number of batches or, for a
// maximum, how far past the moment they can start there it must reach.
static int64_t stage_bound(const Search *s, int stage, Set orders) {
  const RelaxedStage *relaxed = &s->relaxed[stage];
  const GoalTerm *objective = first_goal(s->problem);
  bool chosen[MAX_SEARCHED_ORDERS];
  int64_t follows[MAX_SEARCHED_ORDERS];
  int64_t reach = -NEVER;
  for (int order = 0; order < s->order_count; order++) {
    chosen[order] = orders & set_of(order);
    follows[order] = relaxed->tail[order] - order_target(s->problem, objective, order);
  }
  if (objective->goal == GOAL_BATCHES)
    return (int64_t)least_workload(relaxed, chosen).batches;
  while (goal_is_maximum(objective->goal) && orders) {
    int64_t least = NEVER;
    for (Set rest = orders; rest; rest &= rest - 1)
      least = min64(least, follows[set_first(rest)]);
    int64_t work = ceil_div((int64_t)least_workload(relaxed, chosen).time, relaxed->units);
    reach = max64(reach, work + least);
    run_spend(s->run, s->order_count);
    if (objective->goal == GOAL_MAKESPAN)
      break;
    for (Set rest = orders; rest; rest &= rest - 1) {
      chosen[set_first(rest)] = follows[set_first(rest)] > least;
      orders ^= chosen[set_first(rest)] ? 0 : set_of(set_first(rest));
    }
  }
  return reach;
}

static int64_t first_free(const Search *s, const int64_t *vector, int stage) {
  Stage machines = s->problem->stages[stage];
  int64_t free_at = NEVER;
  for (int m = machines.first; m < machines.first + machines.count; m++)
    free_at = min64(free_at, vector[s->unit_at[m]]);
  return free_at;
}

// Returns false if no way to finish the label beats the best schedule.
static bool is_promising(const Search *s, int pass, const State *state, const int64_t *vector,
                         int64_t *bound) {
  const Problem *problem = s->problem;
  int64_t ends[MAX_SEARCHED_ORDERS];
  Score least = {0};
  for (int i = 0; i < problem->objective_count; i++)
    least.values[i] = vector[i];
  Set open = pass + 1 < s->pass_count ? set_of_first(s->order_count) : state->key.left;
  for (Set rest = open; rest; rest &= rest - 1)
    ends[set_first(rest)] = time_of(s, vector, set_first(rest));
  for (int stage = pass * s->span; stage < problem->stage_count; stage++) {
    bool current = stage / s->span == pass;
    int64_t free_at = current ? first_free(s, vector, stage) : 0;
    int64_t start = NEVER;
    for (Set rest = current ? state->key.left : open; rest; rest &= rest - 1) {
      int order = set_first(rest);
      start = min64(start, max64(ends[order], free_at));
      ends[order] = max64(ends[order], free_at) + s->relaxed[stage].length[order];
    }
    int64_t reach = current ? state->stage_bounds[stage % s->span] : s->root_bounds[stage];
    if (problem->objectives[0].terms->goal == GOAL_BATCHES)
      least.values[0] += reach;
    else if (reach > -NEVER / 2)
      least.values[0] = max_wide(least.values[0], start + reach);
  }
  for (; open; open &= open - 1) {
    int order = set_first(open);
    if (ends[order] > problem->orders[order].deadline)
      return false;
    for (int i = 0; i < problem->objective_count; i++)
      least.values[i] =
          value_with(problem->objectives[i].terms, least.values[i],
                     order_cost(problem, problem->objectives[i].terms, order, ends[order]));
  }
  *bound = (int64_t)least.values[0];
  return !s->has_best || score_compare(problem, &least, &s->best) < 0;
}

// Runs the steps again from the start, following each unit through the sorting.
static void replay(const Search *s, const Decision *step, int64_t *vector, int *numbers,
                   Schedule *schedule, Set *left) {
  if (!step->parent) {
    start_search(s, vector);
    return;
  }
  replay(s, step->parent, vector, numbers, schedule, left);
  if (!*left) {
    start_pass(s, s->problem->machines[step->machine].stage, vector);
    *left = set_of_first(s->order_count);
  }
  *left &= ~step->batch;
  int *number = numbers + step->machine * s->order_count;
  int64_t *runs = NEW(s->arena, int64_t, s->span);
  for (int m = 0; m < s->span; m++) {
    schedule_open(schedule, step->machine + m, number[step->unit]);
    for (Set batch = step->batch; batch; batch &= batch - 1) {
      schedule_add(schedule, set_first(batch), s->problem->machines[step->machine + m].stage, 1);
      runs[m] = plain_run_with(&s->problem->machines[step->machine + m], runs[m], set_first(batch));
    }
  }
  int place = step->unit;
  apply(s, *step, runs, vector, &place);
  for (int at = step->unit; at < place; at++)
    SWAP(int, number[at], number[at + 1]);
}

static void offer_steps(Search *s, const Decision *last) {
  Schedule schedule = {0};
  int *numbers = NEW(s->arena, int, s->problem->machine_count * s->order_count);
  for (int i = 0; i < s->problem->machine_count * s->order_count; i++)
    numbers[i] = i % s->order_count;
  Set left = set_of_first(s->order_count);
  replay(s, last, NEW(s->arena, int64_t, s->width), numbers, &schedule, &left);
  schedule_start_early(&schedule, s->problem);
  run_offer(s->run, &schedule);
  s->has_best = run_best_score(s->run, &s->best);
}

static void add_label(Search *s, int pass, StateKey key) {
  Level *level = &s->levels[(pass + 1) * s->order_count - __builtin_popcountll(key.left)];
  size_t bytes_before = level->bytes;
  bool is_new = false;
  State *state = level_state(level, key, s->span, &is_new);
  for (int i = 0; is_new && i < s->span; i++)
    state->stage_bounds[i] = stage_bound(s, pass * s->span + i, key.left);
  int64_t bound = 0;
  int64_t work = 10 + s->order_count * s->problem->stage_count / 4;
  if (is_promising(s, pass, state, s->vector, &bound)) {
    Label *label = key.left ? level_add(level, state, s->vector, s->width, &work) : NULL;
    if (label) {
      label->step = s->step;
      label->bound = bound;
    } else if (!key.left) {
      offer_steps(s, &s->step);
    }
  }
  s->bytes += level->bytes - bytes_before;
  run_spend(s->run, work);
}

// An order that could ride along for nothing would only end later in another batch.
static bool leaves_a_free_rider(const Search *s, const Passage *passage, Set batch,
                                const int64_t *runs) {
  const Problem *problem = s->problem;
  bool single_file = s->relaxed[s->pass * s->span].units == 1 &&
                     (s->pass_count == 1 || problem->flow == FLOW_FREE);
  if (!single_file || (s->run->class->features & HAS_CHANGEOVERS))
    return false;
  const int64_t *vector = s->label->vector;
  int64_t start = max64(ready_time(s, vector, batch), vector[s->unit_at[s->step.machine]]);
  for (Set rest = s->state->key.left & ~batch; rest; rest &= rest - 1)
    if (time_of(s, vector, set_first(rest)) <= start &&
        rides_free(passage, batch, runs, set_first(rest)))
      return true;
  return false;
}

static bool extend_label(Search *s, Passage *passage, Set batch, const int64_t *runs) {
  StateKey key = {s->state->key.left & ~batch, s->state->key.partition};
  for (Set rest = batch; s->problem->flow == FLOW_CONSISTENT && rest; rest &= rest - 1)
    key.partition |= (uint64_t)set_first(batch) << (LEADER_BITS * set_first(rest));
  const int64_t *units = s->label->vector + s->unit_at[s->step.machine];
  s->step.batch = batch;
  int unit_count =
      leaves_a_free_rider(s, passage, batch, runs) ? 0 : units_used(s, s->step.machine);
  for (s->step.unit = 0; s->step.unit < unit_count; s->step.unit++, units += s->unit_width) {
    if (s->step.unit > 0 && !unit_precedes(unit_in(s, units - s->unit_width), unit_in(s, units)))
      continue;
    int place = 0;
    memcpy(s->vector, s->label->vector, (size_t)s->width * sizeof *s->vector);
    if (!apply(s, s->step, runs, s->vector, &place))
      continue;
    bool ends_pass = !key.left && s->pass + 1 < s->pass_count;
    if (ends_pass)
      start_pass(s, s->pass + 1, s->vector);
    add_label(s, s->pass + ends_pass,
              ends_pass ? (StateKey){set_of_first(s->order_count), key.partition} : key);
  }
  return run_spend(s->run, 5) && s->bytes < MEMORY_BYTES;
}

static Set batch_led_by(const Search *s, int leader) {
  Set batch = 0;
  for (int order = 0; order < s->order_count; order++) {
    uint64_t own = (s->state->key.partition >> (LEADER_BITS * order)) % (1U << LEADER_BITS);
    if (own == (uint64_t)leader)
      batch |= set_of(order);
  }
  return batch;
}

static bool visit_load(void *context, Passage *passage, Set batch, const int64_t *runs) {
  Search *s = context;
  bool is_kept = s->problem->flow == FLOW_CONSISTENT && s->pass > 0;
  return (is_kept && batch != batch_led_by(s, set_first(batch))) ||
         extend_label(s, passage, batch, runs);
}

static Set most_urgent(const Search *s, Set left) {
  int urgent = set_first(left);
  for (; left; left &= left - 1) {
    int order = set_first(left);
    int64_t sooner = order_target(s->problem, first_goal(s->problem), urgent) -
                     order_target(s->problem, first_goal(s->problem), order);
    if (sooner > 0 || (sooner == 0 && s->relaxed->length[order] > s->relaxed->length[urgent]))
      urgent = order;
  }
  return set_of(urgent);
}

static bool expand(Search *s) {
  Set left = s->state->key.left;
  Stage stage = s->problem->stages[s->pass];
  s->step.parent = CLONE(s->arena, Decision, &s->label->step, 1);
  s->bytes += sizeof(Decision);
  Listing listing = {.from = left,
                     .required = s->urgent_first ? most_urgent(s, left) : 0,
                     .twins = s->pass == 0 ? s->twins : NULL,
                     .visit = visit_load,
                     .context = s};
  bool going = true;
  for (int m = stage.first; m < stage.first + stage.count && going; m++) {
    s->step.machine = m;
    if (s->problem->flow != FLOW_CONSISTENT || s->pass == 0) {
      going = list_loads(&s->passages[m], &listing);
      continue;
    }
    for (Set rest = left; rest && going; rest &= ~listing.from) {
      listing.required = set_of(set_first(rest));
      listing.from = batch_led_by(s, set_first(rest));
      going = list_loads(&s->passages[m], &listing);
    }
  }
  return going;
}

static bool expand_level(Search *s, int index) {
  const Level *level = &s->levels[index];
  s->pass = index / s->order_count;
  for (int i = 0; i < level->states.count; i++) {
    s->state = level->states.items[i];
    if (s->state->labels)
      s->has_best = run_best_score(s->run, &s->best);
    for (s->label = s->state->labels; s->label; s->label = s->label->next)
      if (!(s->has_best && s->label->bound > s->best.values[0]) && !expand(s))
        return false;
  }
  return true;
}

// Every better schedule passes through a label that is still open.
static Wide least_open_bound(const Search *s, int first_level) {
  Wide least = s->has_best ? s->best.values[0] : WIDE_INFINITY;
  for (const Level *level = s->levels + first_level;
       level < s->levels + s->pass_count * s->order_count; level++)
    for (int i = 0; i < level->states.count; i++)
      for (const Label *label = level->states.items[i]->labels; label; label = label->next)
        least = min_wide(least, label->bound);
  return least;
}

static void lay_out_vector(Search *s) {
  const Problem *problem = s->problem;
  s->unit_width = s->run->class->features & HAS_CHANGEOVERS ? 3 : 1;
  s->unit_at = NEW(s->arena, int, problem->machine_count);
  for (int m = 0, at = 0; m < problem->machine_count; m++) {
    if (m == 0 || problem->machines[m].stage / s->span != problem->machines[m - 1].stage / s->span)
      at = problem->objective_count;
    s->unit_at[m] = at;
    at += units_used(s, m) * s->unit_width;
    s->times_at = max_int(s->times_at, at);
  }
  s->width = s->times_at + (s->pass_count > 1 ? s->order_count : 0);
  s->vector = NEW(s->arena, int64_t, s->width);
}

static void search_subsets(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  int64_t *earliest = NULL;
  int span = problem->flow == FLOW_PERMUTATION ? problem->stage_count : 1;
  Search s = {.run = run,
              .problem = problem,
              .arena = &arena,
              .order_count = problem->order_count,
              .pass_count = problem->stage_count / span,
              .span = span,
              .relaxed = relax_stages(&arena, problem, run->class, &earliest),
              .passages = NEW(&arena, Passage, problem->machine_count),
              .twins = find_twins(&arena, problem),
              .urgent_first =
                  !class_excess(run->class, ANY_LIMITS | ANY_DURATION | HAS_FAMILIES,
                                LATENESS_MAXIMA | GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES)),
              .root_bounds = NEW(&arena, int64_t, problem->stage_count)};
  for (int m = 0; m < problem->machine_count; m += span)
    s.passages[m] = passage_create(&arena, problem, run->class, m, span);
  for (int stage = 0; stage < problem->stage_count; stage++)
    s.root_bounds[stage] = stage_bound(&s, stage, set_of_first(s.order_count));
  lay_out_vector(&s);
  int level_count = s.pass_count * s.order_count;
  s.levels = NEW(&arena, Level, level_count + 1);
  s.has_best = run_best_score(run, &s.best);
  start_search(&s, s.vector);
  add_label(&s, 0, (StateKey){set_of_first(s.order_count), 0});
  int level = 0;
  for (; level < level_count && expand_level(&s, level); level++) {
    TRACE(run, "%d placed: %d sets reached", level, s.levels[level].states.count);
    s.bytes -= s.levels[level].bytes;
    arena_free(&s.levels[level].arena);
  }
  if (level == level_count)
    run_prove_best(run);
  else
    run_prove_bound(run, 0, least_open_bound(&s, level));
  for (; level <= level_count; level++)
    arena_free(&s.levels[level].arena);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  if (problem->order_count > MAX_SEARCHED_ORDERS)
    return "there are more than 64 orders";
  if (problem->flow == FLOW_CONSISTENT && problem->order_count > MAX_PARTITIONED_ORDERS)
    return "there are more than 16 orders in a consistent flow";
  return values_fit_64_bits(problem) ? NULL : "the objective's values need more than 64 bits";
}

static double time_share(const Problem *problem, const Class *class) {
  bool in_passes = problem->stage_count > 1 && problem->flow != FLOW_PERMUTATION;
  bool side_by_side = class->features & (HAS_UNITS | HAS_UNLIKE_MACHINES);
  int reach = side_by_side ? REACH_SIDE_BY_SIDE : REACH_ON_ONE_UNIT;
  if (in_passes)
    reach = REACH_IN_PASSES;
  return problem->order_count <= reach ? 0.7 : 0;
}

const Method SUBSETS = {
    .name = "subsets",
    .summary = "dynamic programming over sets of orders, with dominance and bounds",
    .role = ROLE_PROVER,
    .scope = {.features = ANY_WHOLE_ORDERS & ~HAS_COUNTS,
              .goals = CLASSIC_GOALS,
              .declines = declines},
    .solve = search_subsets,
    .time_share = time_share,
};
