// The disjunctive graph of a shop whose units take one order at a time, with its longest paths.
#ifndef BACKENDS_SPECIAL_JOBSHOP_GRAPH_H
#define BACKENDS_SPECIAL_JOBSHOP_GRAPH_H

#include "core/class.h"
#include "core/schedule.h"

// A unit that an operation may use.
typedef struct {
  int lane;
  int64_t length;
} LaneOption;

// Operation 0 stands for none: it takes no time, and has no head and no tail.
typedef struct {
  int64_t length;
  int64_t head; // its earliest start
  int64_t tail; // the longest path from its start to the end of the schedule
  int64_t release;
  int route_before;
  int route_after;
  int lane_before;
  int lane_after;
} Node;

typedef struct {
  const Problem *problem;
  int count; // of nodes, with the one for none
  Node *nodes;
  Item *items; // by node
  ARRAY(LaneOption) options;
  int *first_option; // by node, and one more
  int lane_count;
  int *machine_of;    // by lane
  int *first_lane;    // by machine
  IntArray *lanes;    // the nodes of each, in running order
  int *lane_of;       // by node
  int *position;      // by node: on its lane
  int *sorted;        // each node after all that it waits for
  int *place;         // by node: in `sorted`
  IntArray finishers; // the last nodes of the routes
  bool *is_marked;
  int *buffer;
  int64_t makespan;
} Graph;

Graph graph_create(Arena *arena, const Problem *problem);

// Where each node runs and about when, which is all that is needed to build the graph again.
typedef struct {
  int *lanes;      // by node
  int64_t *starts; // rising along each route
  int64_t makespan;
} Layout;

Layout layout_create(Arena *arena, const Graph *graph);
void layout_of_schedule(const Graph *graph, const Schedule *schedule, Layout *layout);
void graph_save(const Graph *graph, Layout *layout);
void graph_load(Graph *graph, const Layout *layout);
Schedule graph_schedule(const Graph *graph);

static inline int64_t node_end(const Graph *graph, int node) {
  return graph->nodes[node].head + graph->nodes[node].length;
}

// When the node could start by its route alone.
static inline int64_t route_ready(const Graph *graph, int node) {
  return max64(graph->nodes[node].release, node_end(graph, graph->nodes[node].route_before));
}

// False only if it is sure that no path leads from one node to the other.
static inline bool may_lead_to(const Graph *graph, int from, int to) {
  const Node *nodes = graph->nodes;
  if (from == 0 || to == 0)
    return false;
  return from == to || (nodes[to].head >= node_end(graph, from) &&
                        nodes[from].tail >= nodes[from].length + nodes[to].tail);
}

// Puts the node at this position of a lane, counted without the node itself. That must close no
// cycle.
void graph_move(Graph *graph, int node, LaneOption option, int position);

#endif
