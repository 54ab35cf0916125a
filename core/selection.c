// A problem with only some of its orders, or with some of them several times.
#include "core/problem.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const int *indices;
  int count;
} Selection;

static void *select_from(const Selection *selection, const void *column, size_t size) {
  if (!column)
    return NULL;
  char *cells = arena_alloc(selection->arena, (size_t)selection->count, size);
  for (int i = 0; i < selection->count; i++)
    memcpy(cells + (size_t)i * size, (const char *)column + (size_t)selection->indices[i] * size,
           size);
  return cells;
}

#define SELECT(selection, column) ((column) = select_from(selection, column, sizeof *(column)))
#define UNSHARE(arena, array)                                                                      \
  ((array).items = arena_copy(arena, (array).items, (size_t)(array).count, sizeof *(array).items), \
   (array).capacity = (array).count)

static void select_machine_rows(const Selection *rows, Machine *machine) {
  SELECT(rows, machine->time);
  SELECT(rows, machine->summed);
  SELECT(rows, machine->drop_time);
  SELECT(rows, machine->order_cost);
  SELECT(rows, machine->changeover.category.value);
  UNSHARE(rows->arena, machine->capacities);
  UNSHARE(rows->arena, machine->separations);
  UNSHARE(rows->arena, machine->acceptances);
  UNSHARE(rows->arena, machine->overlaps);
  UNSHARE(rows->arena, machine->uses);
  for (int i = 0; i < machine->capacities.count; i++)
    SELECT(rows, machine->capacities.items[i].size);
  for (int i = 0; i < machine->separations.count; i++)
    SELECT(rows, machine->separations.items[i].category.value);
  for (int i = 0; i < machine->acceptances.count; i++)
    SELECT(rows, machine->acceptances.items[i].category.value);
  for (int i = 0; i < machine->overlaps.count; i++) {
    SELECT(rows, machine->overlaps.items[i].low);
    SELECT(rows, machine->overlaps.items[i].high);
  }
}

// The rows of the selected orders, which it numbers anew in `part`.
static Selection select_rows(const Selection *orders, Problem *part) {
  if (!part->first_row)
    return *orders;
  int *first_row = NEW(orders->arena, int, orders->count + 1);
  IntArray rows = {0};
  for (int i = 0; i < orders->count; i++) {
    int order = orders->indices[i];
    for (int row = part->first_row[order]; row < part->first_row[order + 1]; row++)
      PUSH(orders->arena, rows, row);
    first_row[i + 1] = rows.count;
  }
  part->first_row = first_row;
  return (Selection){orders->arena, rows.items, rows.count};
}

static void select_weights(const Selection *orders, Objective *objective) {
  objective->terms = CLONE(orders->arena, GoalTerm, objective->terms, objective->term_count);
  for (int i = 0; i < objective->term_count; i++)
    SELECT(orders, objective->terms[i].weight);
}

static OrderSets renumbered_sets(Arena *arena, OrderSets sets, const int *number) {
  OrderSets kept = {0};
  for (const OrderSet *set = sets.items; set < END_OF(sets); set++) {
    OrderSet members = {.place = set->place};
    for (int i = 0; i < set->orders.count; i++)
      if (number[set->orders.items[i]] >= 0)
        PUSH(arena, members.orders, number[set->orders.items[i]]);
    if (members.orders.count > 1)
      PUSH(arena, kept, members);
  }
  return kept;
}

static void select_carryovers(Arena *arena, Problem *part, const int *number) {
  UNSHARE(arena, part->carryovers);
  for (Carryover *own = part->carryovers.items; own < END_OF(part->carryovers); own++)
    if (own->order >= 0)
      own->order = number[own->order];
}

// The rules that name orders.
static void select_rules(const Selection *orders, const Problem *whole, Problem *part) {
  int pairs = whole->precedences.count + whole->apart.count + whole->together.count;
  if (pairs + whole->carryovers.count == 0)
    return;
  int *number = NEW(orders->arena, int, whole->order_count);
  for (int order = 0; order < whole->order_count; order++)
    number[order] = -1;
  for (int i = 0; i < orders->count; i++)
    number[orders->indices[i]] = i;
  select_carryovers(orders->arena, part, number);
  part->apart = renumbered_sets(orders->arena, whole->apart, number);
  part->together = renumbered_sets(orders->arena, whole->together, number);
  UNSHARE(orders->arena, part->precedences);
  part->precedences.count = 0;
  for (int i = 0; i < whole->precedences.count; i++) {
    Precedence pair = whole->precedences.items[i];
    pair.before = number[pair.before];
    pair.after = number[pair.after];
    if (pair.before >= 0 && pair.after >= 0)
      PUSH(orders->arena, part->precedences, pair);
  }
}

Problem problem_with_orders(const Problem *problem, Arena *arena, const int *indices, int count) {
  Selection orders = {arena, indices, count};
  Problem part = *problem;
  Selection rows = select_rows(&orders, &part);
  part.order_count = count;
  part.earlier = NULL;
  part.past = NULL;
  part.begun_waits.count = 0;
  SELECT(&orders, part.orders);
  SELECT(&orders, part.route_of);
  SELECT(&orders, part.portions);
  SELECT(&orders, part.completion_floors);
  SELECT(&orders, part.whole_quantities);
  SELECT(&orders, part.steps_bypassed);
  SELECT(&orders, part.stands_in);
  SELECT(&orders, part.fees);
  part.machines = CLONE(arena, Machine, problem->machines, problem->machine_count);
  for (int m = 0; m < part.machine_count; m++)
    select_machine_rows(&rows, &part.machines[m]);
  UNSHARE(arena, part.waits);
  for (int i = 0; i < part.waits.count; i++)
    SELECT(&rows, part.waits.items[i].times);
  UNSHARE(arena, part.resources);
  for (int i = 0; i < part.resources.count; i++)
    SELECT(&orders, part.resources.items[i].per.value);
  UNSHARE(arena, part.holds);
  for (int i = 0; i < part.holds.count; i++)
    SELECT(&orders, part.holds.items[i].amounts);
  UNSHARE(arena, part.requirements);
  for (int i = 0; i < part.requirements.count; i++)
    select_weights(&orders, &part.requirements.items[i].measure);
  for (int i = 0; i < part.objective_count; i++)
    select_weights(&orders, &part.objectives[i]);
  select_rules(&orders, problem, &part);
  problem_derive(&part, arena);
  return part;
}
