#include "backends/special/columns/nodes.h"

#include "base/number.h"

void open_node(Arena *arena, Nodes *open, Node node) {
  PUSH(arena, *open, CLONE(arena, Node, &node, 1));
}

const Node *take_lowest(Nodes *open) {
  int lowest = 0;
  for (int i = 1; i < open->count; i++)
    lowest = open->items[i]->bound <= open->items[lowest]->bound ? i : lowest;
  SWAP(const Node *, open->items[lowest], LAST(*open));
  return open->items[--open->count];
}
