// Whole orders in equal lots. The fullest lots go first, so with m(c) lots holding c orders or
// more, the total completion is the lot time times the sum of m(c) (m(c) + 1) / 2. That needs no
// positions, and being convex it needs no binaries.
#include "backends/mip/formulations/network.h"
#include "core/machine.h"

static void add_layer(Encoding *e, const Graph *graph, int depth, int lots) {
  static const Family STEP = {"step", "0 \\le y_{ck} \\le 1",
                              "1 if at least k lots hold c orders or more"};
  static const Family COUNTS = {"counts",
                                "m_c = \\sum_{a \\text{ into layer } c} f_a \\quad \\forall c",
                                "a lot with c orders or more enters layer c"};
  static const Family CLIMBS = {"climbs", "m_c = \\sum_k y_{ck} \\quad \\forall c",
                                "the cheapest steps are taken first"};
  Linear *linear = &e->linear;
  linear_row(linear, &COUNTS, AT(depth), EQUAL_TO, 0);
  linear_term(linear, lots, -1);
  for (const Arc *arc = e->network->arcs.items; arc < e->network->arcs.items + graph->arc_count;
       arc++)
    linear_term(linear, arc->variable, arc->depth == depth);
  linear_row(linear, &CLIMBS, AT(depth), EQUAL_TO, 0);
  linear_term(linear, lots, -1);
  for (int k = 1; k <= linear->variables.items[lots].upper; k++) {
    int step = linear_real(linear, &STEP, AT(depth, k), 0, 1);
    linear->variables.items[step].cost = value_as_double(
        e->problem->objectives, (Wide)k * graph->length * order_weight(first_goal(e->problem), 0));
    linear_term(linear, step, 1);
  }
}

// No two lots of a best schedule can be merged, and no order of its last lot fits an earlier one.
static int most_lots(const Network *network, int order_count) {
  Wide total = 0;
  for (int s = 0; s < network->size_count; s++)
    total += (Wide)network->size[s] * (network->first[s + 1] - network->first[s]);
  Wide unmerged = 2 * total / (network->capacity + 1);
  Wide filled = 1 + (total - network->size[0]) / (network->capacity - network->size[0] + 1);
  return (int)min_wide(order_count, min_wide(unmerged, filled));
}

// lp_solve branches on the first fractional column, so the counts of lots come first.
static void build(Encoding *e) {
  static const Family LOTS = {"lots", "m_c \\in \\mathbb{Z}_{\\ge 0}",
                              "how many lots hold c orders or more"};
  static const Family DEMAND = {"demand",
                                "\\sum_{a \\text{ of size } s} f_a = n_s \\quad \\forall s",
                                "every order of each size is in a lot"};
  Linear *linear = &e->linear;
  const Network *network = network_create(e);
  int count = e->problem->order_count;
  int depth = network_depth(network);
  linear_set(linear, "c \\ge 1", "layers: the numbers of orders that a lot can hold");
  linear_set(linear, "k \\ge 1", "steps, up to the most lots that could hold that many");
  linear_set(linear, "v", "nodes: a layer and a load; the source is the empty lot");
  linear_set(linear, "a", "arcs: one more order of a size, largest first");
  linear_parameter(linear, "n_s", "the number of orders of the size");
  linear_parameter(linear, "t", "the time of a lot");
  linear->objective = (Family){"objective", "t \\sum_c \\sum_k k\\, y_{ck}", "total_completion"};
  for (int c = depth; c >= 1; c--)
    linear_integer(linear, &LOTS, AT(c), 0, min_int(count / c, most_lots(network, count)));
  int *available = NEW(e->arena, int, network->size_count);
  for (int s = 0; s < network->size_count; s++)
    available[s] = network->first[s + 1] - network->first[s];
  const Graph *graph =
      network_add_graph(e, available, depth, solo_length(e->problem->machines, 0), 0);
  for (int s = 0, a = 0; s < network->size_count; s++) {
    linear_row(linear, &DEMAND, AT((int)network->size[s]), EQUAL_TO, available[s]);
    for (; a < graph->arc_count && network->arcs.items[a].size == s; a++)
      linear_term(linear, network->arcs.items[a].variable, 1);
  }
  for (int c = 1; c <= depth; c++)
    add_layer(e, graph, c, depth - c);
}

static double nonzeros(const Problem *problem, const Class *class) {
  int depth = 0;
  double arcs = network_arc_estimate(problem, class, &depth);
  return 2 * arcs * (depth + 1) + problem->order_count * log(depth + 1);
}

const Formulation LOT_FLOW = {
    .name = "lot-flow",
    .summary = "for equal lots: paths over load and number of orders, with a convex cost",
    .scope = {.features = HAS_SIZES,
              .goals = GOALS(GOAL_TOTAL_COMPLETION),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES},
    .restarts = true,
    .auto_nonzeros = 200000,
    .auto_share = 0.9,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_paths,
    .encode = encode_paths,
};
