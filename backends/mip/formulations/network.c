#include "backends/mip/formulations/network.h"

#include "base/sort.h"

#include <limits.h>

static Network sort_sizes(Arena *arena, const Problem *problem, const Class *class) {
  Limit limit = sole_limit(problem, class);
  int count = problem->order_count;
  Network network = {.counts_orders = class->goal == GOAL_TOTAL_COMPLETION,
                     .capacity = limit.limit,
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

static int most_orders(const Network *network) {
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
  *depth = most_orders(&network);
  arena_free(&scratch);
  return (double)network.capacity * network.size_count / 2;
}

// No two lots of a best schedule can be merged, and no order of its last lot fits an earlier one.
int network_most_lots(const Network *network) {
  Wide total = 0;
  for (int s = 0; s < network->size_count; s++)
    total += (Wide)network->size[s] * (network->first[s + 1] - network->first[s]);
  Wide unmerged = 2 * total / (network->capacity + 1);
  Wide filled = 1 + (total - network->size[0]) / (network->capacity - network->size[0] + 1);
  return (int)min_wide(network->first[network->size_count], min_wide(unmerged, filled));
}

static int add_node(Arena *arena, Network *network) {
  PUSH(arena, network->first_from, -1);
  return network->first_from.count - 1;
}

// Adds the last graph's paths, which take up to available[size] orders of each size, largest first.
static void add_paths(Arena *arena, Network *network, const int *available) {
  Arena scratch = {0};
  int width = (int)network->capacity + 1;
  int places = network->counts_orders ? width * (most_orders(network) + 1) : width;
  int *node_at = NEW(&scratch, int, places); // one more than the node
  int *copies = NEW(&scratch, int, places);  // of the present size, on the way there
  node_at[0] = LAST(network->graphs).source + 1;
  for (int s = 0; s < network->size_count; s++) {
    int stride = (int)network->size[s] + (network->counts_orders ? width : 0);
    for (int place = 0; place < places; place++)
      copies[place] = node_at[place] ? 0 : INT_MAX;
    for (int place = 0; place < places; place++) {
      int load = place % width + (int)network->size[s];
      int next = place + stride;
      if (copies[place] >= available[s] || load >= width || next >= places)
        continue;
      copies[next] = min_int(copies[next], copies[place] + 1);
      if (!node_at[next])
        node_at[next] = add_node(arena, network) + 1;
      int *first_from = &network->first_from.items[node_at[place] - 1];
      int layer = network->counts_orders ? next / width : network->graphs.count;
      PUSH(arena, network->arcs, (Arc){layer, load, s, node_at[next] - 1, *first_from});
      *first_from = network->arcs.count - 1;
    }
  }
  arena_free(&scratch);
}

Network network_of(Arena *arena, const Problem *problem, const Class *class) {
  Network network = sort_sizes(arena, problem, class);
  int count = problem->order_count;
  int64_t *length = NEW(arena, int64_t, count);
  int *available = NEW(arena, int, network.size_count); // no longer than the graph's batches
  for (int order = 0; order < count; order++) {
    length[order] = class->goal == GOAL_BATCHES ? 1 : solo_length(problem->machines, order);
    available[network.size_of[order]]++;
  }
  const int *longest = sorted_by_key(arena, count, length, DESCENDING);
  for (int i = 0; i < count;) {
    Graph graph = {add_node(arena, &network), length[longest[i]],
                   NEW(arena, int, network.size_count)};
    PUSH(arena, network.graphs, graph);
    add_paths(arena, &network, available);
    for (; i < count && length[longest[i]] == graph.length; i++) {
      graph.orders[network.size_of[longest[i]]]++;
      available[network.size_of[longest[i]]]--;
    }
  }
  return network;
}

static int arc_with_flow(const Network *network, const int64_t *flow, int node) {
  int arc = network->first_from.items[node];
  while (arc >= 0 && flow[arc] <= 0)
    arc = network->arcs.items[arc].next_from;
  return arc;
}

void schedule_of_flow(Arena *arena, const Network *network, int64_t *flow, Schedule *schedule) {
  int *next = CLONE(arena, int, network->first, network->size_count);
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
  if (network->counts_orders)
    schedule_fullest_first(schedule);
}

int64_t *flow_of_schedule(Arena *arena, const Network *network, const Schedule *schedule) {
  int64_t *flow = NEW(arena, int64_t, network->arcs.count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Graph *graph = network->graphs.items;
    while (graph < &LAST(network->graphs) && graph->length > batch->end - batch->start)
      graph++;
    int64_t *sizes = NEW(arena, int64_t, batch->item_count);
    for (int i = 0; i < batch->item_count; i++)
      sizes[i] = network->size_of[batch_items(schedule, batch)[i].order];
    const int *largest_first = sorted_by_key(arena, batch->item_count, sizes, ASCENDING);
    for (int i = 0, node = graph->source; i < batch->item_count; i++) {
      int arc = network->first_from.items[node];
      while (arc >= 0 && network->arcs.items[arc].size != sizes[largest_first[i]])
        arc = network->arcs.items[arc].next_from;
      if (arc < 0)
        break;
      flow[arc]++;
      node = network->arcs.items[arc].to;
    }
  }
  return flow;
}
