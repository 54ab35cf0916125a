#include "backends/special/oven/front.h"

static bool is_as_good(const Partial *a, const Partial *b) {
  return a->end <= b->end && a->due >= b->due && a->cost <= b->cost;
}

void front_add(Partials *front, Arena *arena, Partial candidate) {
  for (int i = 0; i < front->count; i++)
    if (is_as_good(&front->items[i], &candidate))
      return;
  int kept = 0;
  for (int i = 0; i < front->count; i++)
    if (!is_as_good(&candidate, &front->items[i]))
      front->items[kept++] = front->items[i];
  front->count = kept;
  PUSH(arena, *front, candidate);
}
