#include "backends/special/line/loads.h"

#include "core/machine.h"

Route route_create(Arena *arena, const Problem *problem, const Class *class, int first, int count) {
  int orders = problem->order_count;
  Route route = {.machines = problem->machines + first,
                 .machine_count = count,
                 .limits = joint_limits(arena, problem, class, first, count),
                 .takes = set_of_first(orders),
                 .mates = NEW(arena, Set, orders),
                 .runs = NEW(arena, int64_t, (orders + 1) * count)};
  route.room = NEW(arena, int64_t, route.limits.count);
  for (int order = 0; order < orders; order++) {
    route.mates[order] = set_of_first(orders);
    for (const Machine *machine = route.machines; machine < route.machines + count; machine++) {
      route.takes &= machine->takes[order] ? ~(Set)0 : ~set_of(order);
      for (int other = 0; other < orders; other++)
        if (order_group(machine, other) != order_group(machine, order))
          route.mates[order] &= ~set_of(other);
    }
  }
  return route;
}

static bool has_room(const Route *route, int order) {
  for (int i = 0; i < route->limits.count; i++)
    if (limit_size(&route->limits.items[i], order) > route->room[i])
      return false;
  return true;
}

static void change_room(Route *route, int order, int sign) {
  for (int i = 0; i < route->limits.count; i++)
    route->room[i] += sign * limit_size(&route->limits.items[i], order);
}

// Lists the batches that add `order`, and then any of `later`, to `batch`.
static bool extend(Route *route, const Listing *listing, Set batch, int order, Set later,
                   int64_t *runs) {
  bool waits_for_twin = listing->twins && (listing->twins[order] & listing->from & ~batch);
  if (waits_for_twin || !has_room(route, order))
    return true;
  int64_t *longer = runs + route->machine_count;
  for (int m = 0; m < route->machine_count; m++)
    longer[m] = run_with(&route->machines[m], runs[m], order, 1);
  batch |= set_of(order);
  change_room(route, order, -1);
  bool going = listing->visit(listing->context, route, batch, longer);
  for (later &= route->mates[order]; later && going; later &= later - 1)
    going = extend(route, listing, batch, set_first(later), later & (later - 1), longer);
  change_room(route, order, 1);
  return going;
}

bool list_loads(Route *route, const Listing *listing) {
  for (int i = 0; i < route->limits.count; i++)
    route->room[i] = route->limits.items[i].limit;
  Set from = listing->from & route->takes;
  if (listing->required)
    return !(from & listing->required) || extend(route, listing, 0, set_first(listing->required),
                                                 from & ~listing->required, route->runs);
  for (; from; from &= from - 1)
    if (!extend(route, listing, 0, set_first(from), from & (from - 1), route->runs))
      return false;
  return true;
}

bool rides_free(const Route *route, Set batch, const int64_t *runs, int order) {
  if (!(route->mates[set_first(batch)] & route->takes & set_of(order)) || !has_room(route, order))
    return false;
  for (int m = 0; m < route->machine_count; m++)
    if (run_with(&route->machines[m], runs[m], order, 1) > runs[m])
      return false;
  return true;
}

static bool are_twins(const Problem *problem, int a, int b) {
  const Order *x = &problem->orders[a];
  const Order *y = &problem->orders[b];
  bool same = x->release == y->release && x->due == y->due && x->deadline == y->deadline;
  for (int i = 0; same && i < problem->objective_count; i++)
    same = order_weight(&problem->objectives[i], a) == order_weight(&problem->objectives[i], b);
  for (int m = 0; same && m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    same = machine->takes[a] == machine->takes[b] &&
           order_time(machine, a) == order_time(machine, b) &&
           order_group(machine, a) == order_group(machine, b);
    for (int i = 0; same && i < machine->capacities.count; i++)
      same = order_size(&machine->capacities.items[i], a) ==
             order_size(&machine->capacities.items[i], b);
  }
  return same;
}

Set *find_twins(Arena *arena, const Problem *problem) {
  Set *twins = NEW(arena, Set, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    for (int other = order - 1; other >= 0 && !twins[order]; other--)
      twins[order] = are_twins(problem, order, other) ? set_of(other) : 0;
  return twins;
}
