// Batches as paths through a graph whose nodes are loads and whose arcs are sizes. Orders of one
// size are interchangeable, so the graph does not grow with their number.
#ifndef BACKENDS_MIP_FORMULATIONS_NETWORK_H
#define BACKENDS_MIP_FORMULATIONS_NETWORK_H

#include "backends/mip/formulations/formulation.h"

typedef struct {
  int variable;
  int from;
  int to;
  int size;      // an index of the network's sizes
  int depth;     // the orders on a path that ends with it, if nodes count them
  int next_from; // the next arc out of the same node, or -1
} Arc;

typedef struct {
  int source;
  int first_arc;
  int arc_count;
  int64_t length; // of its batches
} Graph;

typedef struct Network {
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

Network *network_create(Encoding *encoding);

// The most orders that fit in one batch.
int network_depth(const Network *network);

// Adds the paths that take up to available[size] orders of each size, largest first, with their
// variables and the rows that let flow leave a node only if it came in. With `depth` above 0,
// nodes count orders too. `tag` tells graphs apart in names.
const Graph *network_add_graph(Encoding *encoding, const int *available, int depth, int64_t length,
                               int tag);

// About the arcs of one graph, without counting orders in its nodes.
double network_arc_estimate(const Problem *problem, const Class *class, int *depth);

void decode_paths(const Encoding *encoding, const double *values, Schedule *schedule);
bool encode_paths(const Encoding *encoding, const Schedule *schedule, double *values);

#endif
