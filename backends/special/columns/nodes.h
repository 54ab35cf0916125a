// The nodes of a search that branches on how many batches are of a level or an earlier one.
#ifndef BACKENDS_SPECIAL_COLUMNS_NODES_H
#define BACKENDS_SPECIAL_COLUMNS_NODES_H

#include "base/arena.h"

// A count this near to a whole number is taken for one.
#define WHOLE_WITHIN 0.002

enum { AT_LEAST = 0, AT_MOST = 1 };

// The root has no parent and restricts nothing.
typedef struct Node {
  const struct Node *parent;
  int level;
  int side;
  int count;
  double bound;
  int tier; // where the batches have tiers, only those of this one or an earlier one are counted
} Node;

typedef ARRAY(const Node *) Nodes;

static inline int sign_of_side(int side) {
  return side == AT_LEAST ? 1 : -1;
}

void open_node(Arena *arena, Nodes *open, Node node);

// Removes the node with the lowest bound.
const Node *take_lowest(Nodes *open);

#endif
