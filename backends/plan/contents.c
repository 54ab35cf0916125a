#include "backends/plan/contents.h"

#include "core/journey.h"

#include <math.h>

Contents *contents_create(Arena *arena, const Problem *problem, const Class *class, int count) {
  Contents *all = NEW(arena, Contents, count);
  for (Contents *contents = all; contents < all + count; contents++) {
    contents->arena = arena;
    contents->problem = problem;
    contents->class = class;
  }
  return all;
}

void open_conditions(Contents *contents) {
  const Machine *machine = contents->machine;
  for (int i = 0; machine->has_minimum && i < machine->capacities.count; i++)
    contents->lacking[i] = machine->capacities.items[i].least;
  for (int i = 0; i < machine->overlaps.count; i++) {
    contents->low[i] = INT64_MIN;
    contents->high[i] = INT64_MAX;
  }
  contents->guarded.count = 0;
}

bool conditions_admit(const Contents *contents, int order, int row) {
  const Machine *machine = contents->machine;
  for (int i = 0; i < machine->overlaps.count; i++) {
    const Overlap *range = &machine->overlaps.items[i];
    if (range->low[row] > contents->high[i] || range->high[row] < contents->low[i])
      return false;
  }
  for (int i = 0; i < contents->guarded.count; i++)
    if (must_stay_apart(contents->problem, order, contents->guarded.items[i]))
      return false;
  return true;
}

void add_to_conditions(Contents *contents, int order, int row, int64_t amount) {
  const Machine *machine = contents->machine;
  for (int i = 0; machine->has_minimum && i < machine->capacities.count; i++)
    contents->lacking[i] -= amount * order_size(&machine->capacities.items[i], row);
  for (int i = 0; i < machine->overlaps.count; i++) {
    contents->low[i] = max64(contents->low[i], machine->overlaps.items[i].low[row]);
    contents->high[i] = min64(contents->high[i], machine->overlaps.items[i].high[row]);
  }
  if (list_length(contents->problem->apart_sets, order) > 0)
    PUSH(contents->arena, contents->guarded, order);
}

int64_t contents_room_for(const Contents *contents, int order, int row, int64_t wanted) {
  if (wanted == 0 || !contents_admit(contents, order, row))
    return 0;
  const Machine *machine = contents->machine;
  for (int i = 0; wanted > 1 && i < contents->limits.count; i++)
    if (unit_size(contents, i, row) > 0)
      wanted = min64(wanted, contents->room[i] / unit_size(contents, i, row));
  if (wanted > 1 && added_time(machine, row) > 0)
    wanted = min64(wanted, 1 + (machine->longest_batch - contents_length_with(contents, row)) /
                                   added_time(machine, row));
  return wanted;
}

double contents_shortfall(const Contents *contents) {
  const Machine *machine = contents->machine;
  double shortfall = 0;
  for (int i = 0; machine->has_minimum && i < machine->capacities.count; i++)
    if (contents->lacking[i] > 0)
      shortfall = fmax(shortfall,
                       (double)contents->lacking[i] / (double)machine->capacities.items[i].least);
  return shortfall;
}
