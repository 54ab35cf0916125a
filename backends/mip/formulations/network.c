#include "backends/mip/formulations/network.h"

#include "base/sort.h"
#include "core/machine.h"

#include <limits.h>

static Network sort_sizes(Arena *arena, const Problem *problem, const Class *class) {
  Limit limit = sole_limit(problem, class);
  int count = problem->order_count;
  Network network = {.capacity = limit.limit,
                     .size = NEW(arena, int64_t, count),
                     .size_of = NEW(arena, int, count),
                     .first = NEW(arena, int, count + 1),
                     .orders = identity(arena, count)};
  if (problem->machines->time)
    sort_by_key(network.orders, count, problem->machines->time, DESCENDING);
  sort_by_key(network.orders, count, limit.size, DESCENDING);
  for (int i = 0; i < count; i++) {
    int64_t size = limit.size[network.orders[i]];
    if (i == 0 || size != network.size[network.size_count - 1])
      network.size[network.size_count++] = size;
    network.size_of[network.orders[i]] = network.size_count - 1;
    network.first[network.size_count] = i + 1;
  }
  return network;
}

Network *network_create(Encoding *e) {
  e->network = NEW(e->arena, Network, 1);
  *e->network = sort_sizes(e->arena, e->problem, e->class);
  linear_set(&e->linear, "s \\in S", "the distinct sizes, in lowest terms");
  linear_set(&e->linear, "\\delta^-(v), \\delta^+(v)", "the arcs into a node, and out of it");
  return e->network;
}

int network_depth(const Network *network) {
  int depth = 0;
  int64_t room = network->capacity;
  for (int i = network->first[network->size_count] - 1; i >= 0 && room >= 0; i--) {
    room -= network->size[network->size_of[network->orders[i]]];
    depth += room >= 0;
  }
  return depth;
}

double network_arc_estimate(const Problem *problem, const Class *class, int *depth) {
  Arena scratch = {0};
  Network network = sort_sizes(&scratch, problem, class);
  *depth = network_depth(&network);
  arena_free(&scratch);
  return (double)network.capacity * network.size_count / 2;
}

static void add_conservation_rows(Encoding *e, const Graph *graph, const Index *names) {
  static const Family PASSES = {"passes",
                                "\\sum_{a \\in \\delta^-(v)} f_a \\ge \\sum_{a \\in \\delta^+(v)} "
                                "f_a \\quad \\forall v \\text{ but a source}",
                                "a batch that reaches a load may go on or stop"};
  const Network *network = e->network;
  const Arc *arcs = network->arcs.items + graph->first_arc;
  int64_t *head = NEW(e->arena, int64_t, graph->arc_count);
  for (int a = 0; a < graph->arc_count; a++)
    head[a] = arcs[a].to;
  const int *entering = sorted_by_key(e->arena, graph->arc_count, head, ASCENDING);
  for (int i = 0; i < graph->arc_count; i++) {
    const Arc *arc = &arcs[entering[i]];
    if (network->first_from.items[arc->to] < 0)
      continue;
    if (i == 0 || arcs[entering[i - 1]].to != arc->to) {
      linear_row(&e->linear, &PASSES, names[arc->to - graph->source], AT_LEAST, 0);
      for (int out = network->first_from.items[arc->to]; out >= 0;
           out = network->arcs.items[out].next_from)
        linear_term(&e->linear, network->arcs.items[out].variable, -1);
    }
    linear_term(&e->linear, arc->variable, 1);
  }
}

const Graph *network_add_graph(Encoding *e, const int *available, int depth, int64_t length,
                               int tag) {
  static const Family FLOW = {
      "flow", "f_a \\in \\mathbb{Z}_{\\ge 0}",
      "how many batches take arc a; its name ends in the load reached and the size added"};
  Arena scratch = {0};
  Network *network = e->network;
  int width = (int)network->capacity + 1;
  int places = width * (depth + 1);
  int *node_at = NEW(&scratch, int, places); // one more than the node, within this graph
  int *copies = NEW(&scratch, int, places);  // of the present size, on the way there
  ARRAY(Index) names = {0};
  Graph graph = {network->first_from.count, network->arcs.count, 0, length};
  PUSH(&scratch, names, AT(0));
  PUSH(e->arena, network->first_from, -1);
  node_at[0] = 1;
  for (int s = 0; s < network->size_count; s++) {
    for (int place = 0; place < places; place++)
      copies[place] = node_at[place] ? 0 : INT_MAX;
    for (int place = 0; place < places; place++) {
      int load = place % width + (int)network->size[s];
      int next = place + (int)network->size[s] + (depth > 0 ? width : 0);
      if (copies[place] >= available[s] || load >= width || next >= places)
        continue;
      copies[next] = min_int(copies[next], copies[place] + 1);
      if (!node_at[next]) {
        PUSH(&scratch, names, AT(tag, next / width, load));
        PUSH(e->arena, network->first_from, -1);
        node_at[next] = names.count;
      }
      int from = graph.source + node_at[place] - 1;
      int variable = linear_integer(
          &e->linear, &FLOW, AT(tag, next / width, load, (int)network->size[s]), 0, INFINITY);
      PUSH(e->arena, network->arcs,
           (Arc){variable, from, graph.source + node_at[next] - 1, s, next / width,
                 network->first_from.items[from]});
      network->first_from.items[from] = network->arcs.count - 1;
    }
  }
  graph.arc_count = network->arcs.count - graph.first_arc;
  add_conservation_rows(e, &graph, names.items);
  arena_free(&scratch);
  PUSH(e->arena, network->graphs, graph);
  return &LAST(network->graphs);
}

static int arc_with_flow(const Network *network, const int64_t *flow, int node) {
  int arc = network->first_from.items[node];
  while (arc >= 0 && flow[arc] <= 0)
    arc = network->arcs.items[arc].next_from;
  return arc;
}

void decode_paths(const Encoding *e, const double *values, Schedule *schedule) {
  const Network *network = e->network;
  int64_t *flow = NEW(e->arena, int64_t, network->arcs.count);
  int *next = CLONE(e->arena, int, network->first, network->size_count);
  for (int a = 0; a < network->arcs.count; a++)
    flow[a] = llround(fmin(values[network->arcs.items[a].variable], e->problem->order_count));
  for (const Graph *graph = network->graphs.items; graph < END_OF(network->graphs); graph++) {
    while (arc_with_flow(network, flow, graph->source) >= 0) {
      schedule_open(schedule, 0, 0);
      for (int a = arc_with_flow(network, flow, graph->source); a >= 0;
           a = arc_with_flow(network, flow, network->arcs.items[a].to)) {
        int size = network->arcs.items[a].size;
        flow[a]--;
        if (next[size] < network->first[size + 1])
          schedule_add(schedule, network->orders[next[size]++], 0, 1);
      }
      schedule->batches.count -= LAST(schedule->batches).item_count == 0;
    }
  }
  if (e->class->goal == GOAL_TOTAL_COMPLETION)
    schedule_fullest_first(schedule);
}

bool encode_paths(const Encoding *e, const Schedule *schedule, double *values) {
  const Network *network = e->network;
  for (int a = 0; a < network->arcs.count; a++)
    values[network->arcs.items[a].variable] = 0;
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Graph *graph = network->graphs.items;
    while (graph < &LAST(network->graphs) && graph->length > batch->end - batch->start)
      graph++;
    int64_t *sizes = NEW(e->arena, int64_t, batch->item_count);
    for (int i = 0; i < batch->item_count; i++)
      sizes[i] = network->size_of[batch_items(schedule, batch)[i].order];
    const int *largest_first = sorted_by_key(e->arena, batch->item_count, sizes, ASCENDING);
    for (int i = 0, node = graph->source; i < batch->item_count; i++) {
      int arc = network->first_from.items[node];
      while (arc >= 0 && network->arcs.items[arc].size != sizes[largest_first[i]])
        arc = network->arcs.items[arc].next_from;
      if (arc < 0)
        return false;
      values[network->arcs.items[arc].variable]++;
      node = network->arcs.items[arc].to;
    }
  }
  return true;
}
