// Sized orders on one machine, makespan: one graph of loads for each distinct length of batch.
// Places for a size that long batches do not need are handed down to shorter orders.
#include "backends/engine/packing.h"
#include "backends/mip/formulations/network.h"
#include "core/machine.h"

static int64_t length_of(const Encoding *e, int order) {
  return e->class->goal == GOAL_BATCHES ? 1 : solo_length(e->problem->machines, order);
}

typedef struct {
  int *available; // by size: the orders no longer than the level
  int *spare;     // by size: the variable for places handed down, or -1
} Descent;

static void add_level(Encoding *e, Descent *descent, int level, int64_t length) {
  static const Family SPARE = {"spare", "r_{ls} \\ge 0",
                               "places for the size that are left over at level l"};
  static const Family COUNTS = {
      "counts",
      "N_l = N_{l-1} + \\sum_{a \\in \\delta^+(\\text{source of } l)} f_a \\quad \\forall l",
      "each path from a source is a batch"};
  static const Family DEMAND = {"demand",
                                "r_{l-1,s} + \\sum_{a \\in A_l \\text{ of size } s} f_a = n_{ls} + "
                                "r_{ls} \\quad \\forall l, s",
                                "every order has a place in a batch at least as long"};
  Linear *linear = &e->linear;
  const Network *network = e->network;
  const Graph *graph = network_add_graph(e, descent->available, 0, length, level + 1);
  linear_row(linear, &COUNTS, AT(level + 1), EQUAL_TO, 0);
  linear_term(linear, level, -1);
  linear_term(linear, level - 1, 1);
  for (int a = network->first_from.items[graph->source]; a >= 0;
       a = network->arcs.items[a].next_from)
    linear_term(linear, network->arcs.items[a].variable, 1);
  for (int s = 0, a = graph->first_arc; s < network->size_count; s++) {
    int *available = &descent->available[s];
    int before = *available;
    while (*available > 0 &&
           length_of(e, network->orders[network->first[s + 1] - *available]) == length)
      --*available;
    if (before == 0)
      continue;
    Index index = AT(level + 1, (int)network->size[s]);
    linear_row(linear, &DEMAND, index, EQUAL_TO, before - *available);
    linear_term(linear, descent->spare[s], 1);
    descent->spare[s] = linear_real(linear, &SPARE, index, 0, INFINITY);
    linear_term(linear, descent->spare[s], -1);
    for (; a < network->arcs.count && network->arcs.items[a].size == s; a++)
      linear_term(linear, network->arcs.items[a].variable, 1);
  }
}

static void build(Encoding *e) {
  static const Family BATCHES = {"batches", "N_l \\in \\mathbb{Z}_{\\ge 0}",
                                 "how many batches are of level l or longer"};
  Linear *linear = &e->linear;
  const Network *network = network_create(e);
  Packing packing = packing_of(e->arena, e->problem, e->class);
  linear_set(linear, "l", "levels: the distinct lengths, longest first");
  linear_set(linear, "v", "nodes: a level and a load");
  linear_set(linear, "a \\in A_l", "arcs: one more order of a size, largest first");
  linear_parameter(
      linear, "t_l",
      "the level's length, setup included, and 0 after the last; 1 if batches are counted");
  linear_shorthand(linear, "N_0 = 0, r_{0s} = 0", "nothing comes before the first level");
  linear_parameter(linear, "n_{ls}", "the number of orders of that length and size");
  linear->objective =
      (Family){"objective", "\\sum_l (t_l - t_{l+1}) N_l", goal_name(e->class->goal)};
  ARRAY(int64_t) lengths = {0};
  for (int rank = 0; rank < packing.count; rank++) {
    if (rank + 1 < packing.count && packing.length[rank] == packing.length[rank + 1])
      continue;
    PUSH(e->arena, lengths, packing.length[rank]);
    int batches = linear_integer(linear, &BATCHES, AT(lengths.count), 0, rank + 1);
    linear->variables.items[batches].cost =
        value_as_double(e->problem->objectives, packing.length[rank] - packing.length[rank + 1]);
  }
  Descent descent = {NEW(e->arena, int, network->size_count),
                     NEW(e->arena, int, network->size_count)};
  for (int s = 0; s < network->size_count; s++) {
    descent.available[s] = network->first[s + 1] - network->first[s];
    descent.spare[s] = -1;
  }
  for (int level = 0; level < lengths.count; level++)
    add_level(e, &descent, level, lengths.items[level]);
}

static double nonzeros(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  int levels = packing_of(&scratch, problem, class).levels;
  arena_free(&scratch);
  int depth = 0;
  return 2 * network_arc_estimate(problem, class, &depth) * levels;
}

static const char *declines(const Problem *problem, const Class *class) {
  Limit limit = sole_limit(problem, class);
  for (int order = 0; order < problem->order_count; order++)
    if (limit.size[order] == 0)
      return "an order has no size";
  return NULL;
}

const Formulation ARC_FLOW = {
    .name = "arc-flow",
    .summary = "for one capacity's makespan: paths over loads, one graph for each length",
    .source = "Trindade, de Araujo and Fampa 2021",
    .scope = {.features = HAS_SIZES | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES,
              .declines = declines},
    .auto_nonzeros = 40000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_paths,
    .encode = encode_paths,
};
