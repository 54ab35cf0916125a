// Batches as paths through a graph whose nodes are loads and whose arcs are sizes. Orders of one
// size are interchangeable, so the graph does not grow with their number.
#ifndef BACKENDS_MIP_FORMULATIONS_NETWORK_H
#define BACKENDS_MIP_FORMULATIONS_NETWORK_H

#include "core/class.h"
#include "core/schedule.h"

typedef struct {
  int layer; // from 1: its graph's number or, where nodes count orders, the orders up to its end
  int load;  // at its end
  int size;  // an index of the network's sizes
  int to;
  int next_from; // the next arc out of the same node, or -1
} Arc;

typedef struct {
  int source;
  int64_t length; // of its batches; 1 where batches are counted
  int *orders;    // by size: how many are of that length
} Graph;

typedef struct Network {
  bool counts_orders; // in its nodes, for total completion; it then has one graph
  int64_t capacity;
  int size_count;
  int64_t *size;       // descending
  int *size_of;        // by order
  int *first;          // by size: where its orders start in `orders`
  int *orders;         // by size, then longest first
  ARRAY(Graph) graphs; // longest first
  ARRAY(Arc) arcs;
  IntArray first_from; // by node: an arc, or -1
} Network;

Network network_of(Arena *arena, const Problem *problem, const Class *class);

// About the arcs of one graph, without counting orders in its nodes. `depth` becomes the most
// orders that fit in one batch.
double network_arc_estimate(const Problem *problem, const Class *class, int *depth);

// The most batches that a schedule of least total completion has.
int network_most_lots(const Network *network);

// `flow` is by arc, and is used up.
void schedule_of_flow(Arena *arena, const Network *network, int64_t *flow, Schedule *schedule);

// By arc. A batch that has no path is left out.
int64_t *flow_of_schedule(Arena *arena, const Network *network, const Schedule *schedule);

#endif
