#include "core/class.h"

#include "core/earlier.h"
#include "core/machine.h"
#include "core/notation.h"

// The rows that may come to one machine, and how many copies each stands for.
typedef struct {
  const bool *comes; // by row
  const int *order;  // by row; NULL where each row is its order
  int count;
} Intake;

static Intake intake_of(Arena *scratch, const Problem *problem, int m) {
  const Machine *machine = &problem->machines[m];
  Intake intake = {.comes = machine->takes, .count = row_count(problem)};
  if (!has_routes(problem))
    return intake;
  bool *comes = NEW(scratch, bool, intake.count);
  int *order_of = NEW(scratch, int, intake.count);
  for (int order = 0; order < problem->order_count; order++) {
    const Route *route = order_route(problem, order);
    for (int step = 0; step < route->step_count; step++) {
      const Choice *choice = find_choice(&route->steps[step], m);
      if (!choice)
        continue;
      int row = row_of(problem, order, choice);
      comes[row] = machine->takes[row];
      order_of[row] = order;
    }
  }
  intake.comes = comes;
  intake.order = order_of;
  return intake;
}

bool is_uniform(const int64_t *column, int count, const bool *among) {
  const int64_t *first = NULL;
  for (int i = 0; column && i < count; i++) {
    if (among && !among[i])
      continue;
    if (first && column[i] != *first)
      return false;
    first = &column[i];
  }
  return true;
}

// Returns false for a capacity that no batch could exceed.
static bool reduce_capacity(Arena *arena, const Problem *problem, Intake intake,
                            const Capacity *capacity, Limit *limit) {
  *limit = (Limit){capacity->size, capacity->limit, capacity, 1};
  if (problem->split)
    return true;
  Wide total = 0;
  int64_t divisor = 0;
  for (int row = 0; row < intake.count; row++) {
    if (!intake.comes[row])
      continue;
    int order = intake.order ? intake.order[row] : row;
    total += (Wide)order_size(capacity, row) * problem->orders[order].count;
    if (divisor != 1)
      divisor = common_divisor(order_size(capacity, row), divisor);
  }
  if (total <= capacity->limit || divisor == 0)
    return false;
  limit->divisor = divisor;
  limit->limit /= divisor;
  if (is_uniform(capacity->size, intake.count, intake.comes)) {
    limit->size = NULL;
  } else if (divisor > 1) {
    int64_t *size = NEW(arena, int64_t, intake.count);
    for (int row = 0; row < intake.count; row++)
      size[row] = capacity->size[row] / divisor;
    limit->size = size;
  }
  return true;
}

// Of two limits on the same sizes, only the tighter is kept.
static void add_limit(Arena *arena, Limits *limits, Limit limit) {
  int twin = 0;
  while (twin < limits->count && limits->items[twin].size != limit.size)
    twin++;
  if (twin == limits->count)
    PUSH(arena, *limits, limit);
  else if (limit.limit < limits->items[twin].limit)
    limits->items[twin] = limit;
}

static Limits binding_limits(Arena *arena, const Problem *problem, const Machine *machine,
                             Intake intake) {
  Limits limits = {0};
  for (int c = 0; c < machine->capacities.count; c++) {
    Limit limit;
    if (reduce_capacity(arena, problem, intake, &machine->capacities.items[c], &limit))
      add_limit(arena, &limits, limit);
  }
  return limits;
}

static Features when(bool holds, Features feature) {
  return holds ? feature : 0;
}

static bool has_families(const Machine *machine, Intake intake) {
  for (int row = 1; machine->group && row < intake.count; row++)
    if (machine->group[row] != machine->group[0])
      return true;
  return false;
}

static Features loading_features(const Machine *machine, Intake intake, Limits limits) {
  Features features = when(limits.count > 1, HAS_SEVERAL_LIMITS);
  for (int i = 0; i < limits.count; i++)
    features |= limits.items[i].size ? HAS_SIZES : HAS_COUNT_LIMIT;
  features |= when(machine->has_minimum, HAS_LEAST_LOADS);
  if (machine->duration == DURATION_SUM)
    features |= HAS_SUMMED_TIME;
  else if (!is_uniform(machine->time, intake.count, intake.comes))
    features |= HAS_LONGEST_TIME;
  features |= when(machine->summed && !holds_one_order(limits), HAS_MIXED_TIME);
  features |= when(has_families(machine, intake), HAS_FAMILIES);
  features |= when(machine->overlaps.count > 0, HAS_RANGES);
  return features;
}

static Features timing_features(const Machine *machine, unsigned goals) {
  bool closes = has_windows(&machine->closed);
  bool changes = longest_changeover(machine) > 0;
  bool counts_money = goals & GOALS(GOAL_COST);
  for (int i = 0; counts_money && i < machine->changeover.gaps.count; i++)
    changes |= machine->changeover.gaps.items[i].cost > 0;
  bool is_attended = machine->changeover.is_attended && machine->keeps_hours;
  Features features = when(machine->units > 1, HAS_UNITS);
  features |= when(changes, HAS_CHANGEOVERS);
  features |= when(changes && is_attended, HAS_ATTENDED_CHANGEOVERS);
  features |= when(closes, HAS_CLOSURES);
  features |= when(closes && machine->is_pausable, HAS_PAUSES);
  features |= when(hours_are_given(&machine->open), HAS_OPEN_HOURS);
  features |= when(hours_are_given(&machine->loading), HAS_LOADING_HOURS);
  features |= when(counts_money && machine->prices.count > 0, HAS_PRICES);
  features |= when(counts_money && machine->order_cost, HAS_ORDER_COSTS);
  features |= when(machine->drop_time, HAS_DROPS);
  features |= when(machine->blocking != BLOCKS_NEVER, HAS_BLOCKING);
  features |= when(machine->uses.count > 0, HAS_RESOURCES);
  return features;
}

static Features order_features(const Problem *problem) {
  // Where waiting pays, or a step is held back, even a distant deadline could be passed.
  bool starts_early = !rewards_waiting(problem) && problem->waits.count == 0;
  int64_t harmless = starts_early && problem->resources.count == 0 ? problem->horizon : NEVER;
  Features features = 0;
  for (int i = 0; i < problem->order_count; i++) {
    const Order *order = &problem->orders[i];
    features |= when(order->count > 1, HAS_COUNTS);
    features |= when(order->release > 0, HAS_RELEASES);
    features |= when(order->deadline < harmless, HAS_DEADLINES);
    features |= when(continues_whole(problem, i), HAS_PARTS);
    features |= when(is_optional(problem, i), HAS_OPTIONAL_ORDERS);
    features |= when(machine_stood_in(problem, i) >= 0, HAS_CARRYOVERS);
  }
  features |= when(problem->split != SPLIT_NONE, HAS_SPLIT);
  features |= when(problem->split == SPLIT_BY_SHARE, HAS_SHARE);
  return features;
}

static Features route_features(const Problem *problem) {
  Features features = when(has_routes(problem), HAS_ROUTES);
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++) {
    features |= when(route->step_count > 1, HAS_STAGES);
    for (int step = 0; step < route->step_count; step++)
      features |= when(route->steps[step].choice_count > 1, HAS_UNLIKE_MACHINES);
  }
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++) {
    features |= wait->is_longest ? HAS_LONGEST_WAITS : HAS_SHORTEST_WAITS;
    features |= when(wait->spans_steps, HAS_SPANNING_WAITS);
  }
  features |= when(problem->precedences.count > 0, HAS_PRECEDENCES);
  features |= when(problem->apart.count > 0, HAS_APART);
  features |= when(problem->together.count > 0, HAS_TOGETHER);
  features |= when(problem->holds.count > 0, HAS_RESOURCES);
  return features;
}

static Features goal_features(const Problem *problem) {
  Features features = when(problem->objective_count > 1, HAS_LATER_GOALS);
  for (int i = 0; i < problem->objective_count; i++)
    features |= when(is_sum_of_goals(&problem->objectives[i]), HAS_SUMS);
  features |= when(problem->requirements.count > 0, HAS_REQUIREMENTS);
  bool weighs_alike = is_uniform(first_goal(problem)->weight, problem->order_count, NULL);
  return features | when(!weighs_alike, HAS_WEIGHTS);
}

static bool has_accrued(const Problem *problem) {
  for (int i = 0; i < measure_count(problem); i++)
    for (int t = 0; t < measure_at(problem, i)->term_count; t++)
      if (measure_at(problem, i)->terms[t].has_accrued)
        return true;
  return false;
}

static Features replan_features(const Problem *problem) {
  const Earlier *earlier = problem->earlier;
  bool counts_changes = model_goals(problem) & GOALS(GOAL_CHANGES);
  Features features = when(earlier && (earlier->has_pins || counts_changes), HAS_EARLIER_PLAN);
  features |= when(problem->carryovers.count > 0, HAS_CARRYOVERS | HAS_RESOURCES);
  features |= when(problem->completion_floors || problem->whole_quantities, HAS_PAST);
  features |= when(has_accrued(problem), HAS_PAST);
  for (int m = 0; m < problem->machine_count; m++)
    features |= when(problem->machines[m].free_at != 0, HAS_PAST);
  return features;
}

static bool orders_are_identical(const Problem *problem, Features features) {
  for (int m = 0; m < problem->machine_count; m++)
    if (!is_uniform(problem->machines[m].time, row_count(problem), NULL))
      return false;
  return !(features & (HAS_SIZES | HAS_FAMILIES | HAS_UNLIKE_MACHINES | HAS_ROUTES));
}

Class classify(Arena *arena, const Problem *problem) {
  Class class = {.features = order_features(problem) | route_features(problem) |
                             goal_features(problem) | replan_features(problem),
                 .goal = first_goal(problem)->goal,
                 .goals = model_goals(problem),
                 .limits = NEW(arena, Limits, problem->machine_count)};
  for (int m = 0; m < problem->machine_count; m++) {
    Arena scratch = {0};
    const Machine *machine = &problem->machines[m];
    Intake intake = intake_of(&scratch, problem, m);
    class.limits[m] = binding_limits(arena, problem, machine, intake);
    class.features |= loading_features(machine, intake, class.limits[m]);
    class.features |= timing_features(machine, class.goals);
    arena_free(&scratch);
  }
  class.identical_orders = orders_are_identical(problem, class.features);
  class.notation = notation_of(arena, problem, class.features);
  return class;
}

const char *feature_phrase(Features feature) {
  static const struct {
    Features feature;
    const char *phrase;
  } phrases[FEATURE_COUNT] = {
      {HAS_STAGES, "the model has several stages"},
      {HAS_UNLIKE_MACHINES, "a stage has unlike machines side by side"},
      {HAS_UNITS, "a machine has several units"},
      {HAS_SPLIT, "orders may be split"},
      {HAS_SHARE, "completion is counted by share"},
      {HAS_COUNT_LIMIT, "the number of orders in a batch is limited"},
      {HAS_SIZES, "orders have unequal sizes"},
      {HAS_SEVERAL_LIMITS, "a machine has several capacities"},
      {HAS_LONGEST_TIME, "a batch lasts as long as its longest order"},
      {HAS_SUMMED_TIME, "a batch lasts as long as its orders together"},
      {HAS_FAMILIES, "some orders may not share a batch"},
      {HAS_CHANGEOVERS, "there are changeovers"},
      {HAS_CLOSURES, "a machine has closed hours"},
      {HAS_RELEASES, "orders have release times"},
      {HAS_DEADLINES, "orders have deadlines"},
      {HAS_WEIGHTS, "orders have unequal weights"},
      {HAS_LATER_GOALS, "there are several objectives"},
      {HAS_COUNTS, "the counts are too large to treat each copy by itself"},
      {HAS_ROUTES, "orders have routes of their own"},
      {HAS_LEAST_LOADS, "a machine has a minimum load"},
      {HAS_RANGES, "orders share a batch only if their ranges overlap"},
      {HAS_OPEN_HOURS, "a machine has open hours"},
      {HAS_LOADING_HOURS, "a machine has loading hours"},
      {HAS_PAUSES, "a batch may pause"},
      {HAS_ATTENDED_CHANGEOVERS, "a changeover is attended"},
      {HAS_SHORTEST_WAITS, "orders must wait between steps"},
      {HAS_LONGEST_WAITS, "orders may wait only so long"},
      {HAS_PRECEDENCES, "some orders must precede others"},
      {HAS_APART, "some orders must stay apart"},
      {HAS_TOGETHER, "some orders must stay together"},
      {HAS_RESOURCES, "resources are limited"},
      {HAS_PARTS, "orders are cut into parts"},
      {HAS_PRICES, "prices change with the time"},
      {HAS_SUMS, "an objective is a weighted sum"},
      {HAS_REQUIREMENTS, "a goal is a hard limit"},
      {HAS_EARLIER_PLAN, "an earlier plan has to be heeded"},
      {HAS_PAST, "work has begun"},
      {HAS_CARRYOVERS, "work that has begun still takes a resource or blocks a unit"},
      {HAS_MIXED_TIME, "a batch's time has a part that is shared and a part that adds up"},
      {HAS_ORDER_COSTS, "a machine has a cost per order"},
      {HAS_DROPS, "an order is complete at a time of its own within its batch"},
      {HAS_BLOCKING, "a unit stays taken until its orders have gone on"},
      {HAS_SPANNING_WAITS, "a wait spans several steps"},
      {HAS_OPTIONAL_ORDERS, "orders may be left out"},
  };
  for (int i = 0; i < FEATURE_COUNT; i++)
    if (phrases[i].feature == feature)
      return phrases[i].phrase;
  return "the model has a feature that is new to it";
}

const char *class_excess(const Class *class, Features features, unsigned goals) {
  Features excess = class->features & ~features;
  // A rule of the shop says more than the plainer features that come with it.
  if (excess & ~ANY_FLOW)
    excess &= ~ANY_FLOW;
  if (excess)
    return feature_phrase(excess & -excess);
  if (!(goals & GOALS(class->goal)))
    return GOAL_TABLE[class->goal].objection;
  unsigned unknown = class->goals & ~(goals | CLASSIC_GOALS);
  return unknown ? GOAL_TABLE[__builtin_ctz(unknown)].objection : NULL;
}

Limit sole_limit(const Problem *problem, const Class *class) {
  return class->limits[0].count > 0 ? class->limits[0].items[0]
                                    : (Limit){.limit = problem->job_count, .divisor = 1};
}

Limits joint_limits(Arena *arena, const Problem *problem, const Class *class, int first,
                    int count) {
  Limits limits = {0};
  for (int m = first; m < first + count; m++) {
    const Machine *machine = &problem->machines[m];
    for (int i = 0; i < class->limits[m].count; i++)
      add_limit(arena, &limits, class->limits[m].items[i]);
    if (machine->duration == DURATION_SUM && machine->longest_batch < UNLIMITED)
      add_limit(arena, &limits,
                (Limit){.size = machine->time, .limit = machine->longest_batch - machine->setup});
  }
  return limits;
}
