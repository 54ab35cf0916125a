#include "core/class.h"

#include "core/machine.h"

// Whether a column has one value among the orders that a machine takes, or among all orders.
static bool is_uniform(const Problem *problem, const bool *takes, const int64_t *column) {
  const int64_t *first = NULL;
  for (int order = 0; column && order < problem->order_count; order++) {
    if (takes && !takes[order])
      continue;
    if (first && column[order] != *first)
      return false;
    first = &column[order];
  }
  return true;
}

// Returns false for a capacity that no batch could exceed.
static bool reduce_capacity(Arena *arena, const Problem *problem, const Machine *machine,
                            const Capacity *capacity, Limit *limit) {
  *limit = (Limit){capacity->size, capacity->limit, capacity, 1};
  if (problem->split)
    return true;
  Wide total = 0;
  int64_t divisor = 0;
  for (int order = 0; order < problem->order_count; order++) {
    if (!machine->takes[order])
      continue;
    total += (Wide)order_size(capacity, order) * problem->orders[order].count;
    if (divisor != 1)
      divisor = common_divisor(order_size(capacity, order), divisor);
  }
  if (total <= capacity->limit || divisor == 0)
    return false;
  limit->divisor = divisor;
  limit->limit /= divisor;
  if (is_uniform(problem, machine->takes, capacity->size)) {
    limit->size = NULL;
  } else if (divisor > 1) {
    int64_t *size = NEW(arena, int64_t, problem->order_count);
    for (int order = 0; order < problem->order_count; order++)
      size[order] = capacity->size[order] / divisor;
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

static Limits binding_limits(Arena *arena, const Problem *problem, const Machine *machine) {
  Limits limits = {0};
  for (int c = 0; c < machine->capacities.count; c++) {
    Limit limit;
    if (reduce_capacity(arena, problem, machine, &machine->capacities.items[c], &limit))
      add_limit(arena, &limits, limit);
  }
  return limits;
}

static bool has_families(const Problem *problem, const Machine *machine) {
  for (int order = 1; machine->group && order < problem->order_count; order++)
    if (machine->group[order] != machine->group[0])
      return true;
  return false;
}

static Features machine_features(const Problem *problem, const Machine *machine, Limits limits) {
  Features features = 0;
  for (int i = 0; i < limits.count; i++)
    features |= limits.items[i].size ? HAS_SIZES : HAS_COUNT_LIMIT;
  if (limits.count > 1)
    features |= HAS_SEVERAL_LIMITS;
  if (machine->units > 1)
    features |= HAS_UNITS;
  if (machine->duration == DURATION_SUM)
    features |= HAS_SUMMED_TIME;
  else if (!is_uniform(problem, machine->takes, machine->time))
    features |= HAS_LONGEST_TIME;
  if (has_families(problem, machine))
    features |= HAS_FAMILIES;
  if (longest_changeover(machine) > 0)
    features |= HAS_CHANGEOVERS;
  if (has_closures(machine))
    features |= HAS_CLOSURES;
  return features;
}

static Features order_features(const Problem *problem) {
  Features features = 0;
  for (int i = 0; i < problem->order_count; i++) {
    const Order *order = &problem->orders[i];
    features |= order->count > 1 ? HAS_COUNTS : 0;
    features |= order->release > 0 ? HAS_RELEASES : 0;
    features |= order->deadline < problem->horizon ? HAS_DEADLINES : 0;
  }
  return features;
}

static bool orders_are_identical(const Problem *problem, Features features) {
  for (int m = 0; m < problem->machine_count; m++)
    if (!is_uniform(problem, NULL, problem->machines[m].time))
      return false;
  return !(features & (HAS_SIZES | HAS_FAMILIES | HAS_UNLIKE_MACHINES));
}

static const char *machine_field(Arena *arena, const Problem *problem, Features features) {
  int units = 0;
  for (int m = 0; m < problem->machine_count; m++)
    units += problem->machines[m].units;
  if (features & HAS_STAGES)
    return arena_printf(arena, "%s%d", units > problem->stage_count ? "FF" : "F",
                        problem->stage_count);
  if (units == 1)
    return "1";
  return arena_printf(arena, "%c%d", features & HAS_UNLIKE_MACHINES ? 'R' : 'P', units);
}

static const char *batching_field(Features features) {
  if (features & HAS_SPLIT)
    return features & HAS_SHARE ? "lot, split by share" : "lot, split";
  if ((features & ANY_DURATION) == ANY_DURATION)
    return "p-batch, s-batch";
  if (features & ANY_DURATION)
    return features & HAS_SUMMED_TIME ? "s-batch" : "p-batch";
  return features & HAS_SIZES ? "lot, indivisible" : "p-batch, pj = p";
}

static const char *condition_field(Arena *arena, const Problem *problem, Features features) {
  const char *field = batching_field(features);
  bool has_setup = false;
  for (int m = 0; m < problem->machine_count; m++)
    has_setup |= problem->machines[m].setup > 0;
  const struct {
    bool holds;
    const char *text;
  } conditions[] = {
      {(features & HAS_SIZES) && (features & ANY_DURATION), "sj"},
      {features & HAS_COUNT_LIMIT, "b < n"},
      {features & HAS_SEVERAL_LIMITS, "several capacities"},
      {has_setup && (features & ANY_DURATION), "setup"},
      {features & HAS_FAMILIES, "incompatible"},
      {features & HAS_CHANGEOVERS, "sfg"},
      {features & HAS_CLOSURES, "unavailable"},
      {features & HAS_RELEASES, "rj"},
      {features & HAS_DEADLINES, "deadlines"},
      {(features & HAS_STAGES) && problem->flow == FLOW_FREE, "inconsistent"},
      {(features & HAS_STAGES) && problem->flow == FLOW_CONSISTENT, "consistent"},
      {(features & HAS_STAGES) && problem->flow == FLOW_PERMUTATION, "prmu"},
  };
  for (int i = 0; i < COUNT_OF(conditions); i++)
    if (conditions[i].holds)
      field = arena_printf(arena, "%s, %s", field, conditions[i].text);
  return field;
}

static const char *objective_field(Arena *arena, const Problem *problem) {
  static const char *const symbols[GOAL_COUNT][2] = {{"Cmax"},   {"ΣCj", "ΣwjCj"}, {"ΣUj", "ΣwjUj"},
                                                     {"Lmax"},   {"Tmax"},         {"ΣTj", "ΣwjTj"},
                                                     {"batches"}};
  const char *field = "";
  for (int i = 0; i < problem->objective_count; i++) {
    const Objective *objective = &problem->objectives[i];
    field = arena_printf(arena, "%s%s%s", field, i > 0 ? ", " : "",
                         symbols[objective->goal][!is_uniform(problem, NULL, objective->weight)]);
  }
  return problem->objective_count > 1 ? arena_printf(arena, "Lex(%s)", field) : field;
}

Class classify(Arena *arena, const Problem *problem) {
  Class class = {.features = order_features(problem),
                 .goal = problem->objectives[0].goal,
                 .limits = NEW(arena, Limits, problem->machine_count)};
  for (int m = 0; m < problem->machine_count; m++) {
    class.limits[m] = binding_limits(arena, problem, &problem->machines[m]);
    class.features |= machine_features(problem, &problem->machines[m], class.limits[m]);
  }
  class.features |= problem->stage_count > 1 ? HAS_STAGES : 0;
  class.features |= problem->machine_count > problem->stage_count ? HAS_UNLIKE_MACHINES : 0;
  class.features |= problem->split ? HAS_SPLIT : 0;
  class.features |= problem->split == SPLIT_BY_SHARE ? HAS_SHARE : 0;
  class.features |= problem->objective_count > 1 ? HAS_LATER_GOALS : 0;
  class.features |= is_uniform(problem, NULL, problem->objectives[0].weight) ? 0 : HAS_WEIGHTS;
  class.identical_orders = orders_are_identical(problem, class.features);
  class.notation = arena_printf(
      arena, "%s | %s | %s", machine_field(arena, problem, class.features),
      condition_field(arena, problem, class.features), objective_field(arena, problem));
  return class;
}

const char *feature_phrase(Feature feature) {
  static const char *const phrases[] = {"the model has several stages",
                                        "a stage has unlike machines side by side",
                                        "a machine has several units",
                                        "orders may be split",
                                        "completion is counted by share",
                                        "the number of orders in a batch is limited",
                                        "orders have unequal sizes",
                                        "a machine has several capacities",
                                        "a batch lasts as long as its longest order",
                                        "a batch lasts as long as its orders together",
                                        "some orders may not share a batch",
                                        "there are changeovers",
                                        "a machine has closed hours",
                                        "orders have release times",
                                        "orders have deadlines",
                                        "orders have unequal weights",
                                        "there are several objectives",
                                        "the counts are too large to treat each copy by itself"};
  return phrases[__builtin_ctz((unsigned)feature)];
}

const char *class_excess(const Class *class, Features features, unsigned goals) {
  static const char *const objectives[GOAL_COUNT] = {
      "the objective is makespan",      "the objective is total_completion",
      "the objective is late_orders",   "the objective is max_lateness",
      "the objective is max_tardiness", "the objective is total_tardiness",
      "the objective is batches"};
  Features excess = class->features & ~features;
  if (excess)
    return feature_phrase((Feature)(excess & -excess));
  return goals & GOALS(class->goal) ? NULL : objectives[class->goal];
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
    if (machine->duration == DURATION_SUM && machine->closed.longest_open < UNLIMITED)
      add_limit(
          arena, &limits,
          (Limit){.size = machine->time, .limit = machine->closed.longest_open - machine->setup});
  }
  return limits;
}
