#include "core/optional.h"

#include "core/journey.h"

Dependants dependants_create(Arena *arena, const Problem *problem) {
  return (Dependants){.arena = arena,
                      .problem = problem,
                      .companions = rings_of_companions(arena, problem),
                      .visited_by = NEW(arena, int, problem->order_count)};
}

static void begin_search(Dependants *d) {
  d->searches++;
  d->found.count = 0;
}

static void find(Dependants *d, int order) {
  if (d->visited_by[order] == d->searches)
    return;
  d->visited_by[order] = d->searches;
  PUSH(d->arena, d->found, order);
}

static IntArray close_over(Dependants *d, Lists neighbours) {
  const Problem *problem = d->problem;
  for (int i = 0; i < d->found.count; i++) {
    int order = d->found.items[i];
    if (!opens_entry(problem, order))
      find(d, order - 1);
    if (order + 1 < problem->order_count && !opens_entry(problem, order + 1))
      find(d, order + 1);
    find(d, d->companions[order]);
    for (int k = 0; k < list_length(neighbours, order); k++)
      find(d, list_item(neighbours, order, k));
  }
  return d->found;
}

IntArray orders_going_with(Dependants *d, int order) {
  begin_search(d);
  find(d, order);
  return close_over(d, d->problem->successors);
}

IntArray orders_staying_with(Dependants *d, int order) {
  begin_search(d);
  find(d, order);
  return close_over(d, d->problem->predecessors);
}

void withdraw_needed_fees(const Problem *problem, int64_t *fees) {
  Arena scratch = {0};
  Dependants d = dependants_create(&scratch, problem);
  begin_search(&d);
  for (int order = 0; order < problem->order_count; order++)
    if (fees[order] == NEVER)
      find(&d, order);
  IntArray needed = close_over(&d, problem->predecessors);
  for (int i = 0; i < needed.count; i++)
    fees[needed.items[i]] = NEVER;
  arena_free(&scratch);
}
