#include "backends/bounds/workload.h"

#include "backends/bounds/least_batches.h"

#include <math.h>

// The breadth of a whole machine. It has many divisors, so that most shares of it are whole.
enum { WHOLE_MACHINE = 720720 };

// The batches that one limit calls for: by total size, and by the orders too large to pair up.
typedef struct {
  Wide spare; // room left in `by_size` batches
  Wide by_size;
  Wide halves;
} Need;

static Wide add_need(Need *need, const WorkCentre *centre, const Limit *limit, int demand) {
  int64_t size = limit_size(limit, demand);
  int64_t copies = order_copies(centre->problem, centre->demands.items[demand].order);
  need->spare -= (Wide)size * copies;
  if (need->spare < 0) {
    Wide more = need->spare >= -limit->limit ? 1 : ceil_div_wide(-need->spare, limit->limit);
    need->by_size += more;
    need->spare += more * limit->limit;
  }
  if (!centre->problem->split)
    need->halves += (Wide)copies * ((2 * size >= limit->limit) + (2 * size > limit->limit));
  return max_wide(need->by_size, (need->halves + 1) >> 1);
}

// Going down the demands by length, the batches that those so far need all last at least as long
// as the latest of them.
Workload least_workload(const WorkCentre *centre, const bool *chosen) {
  const Demand *demands = centre->demands.items;
  Workload load = {0};
  Need needs[MAX_CAPACITIES];
  Wide batches = 0;
  int previous = -1;
  for (int i = 0; i < centre->demands.count; i++) {
    int d = centre->longest_first[i];
    if (i + PREFETCH_DISTANCE < centre->demands.count) {
      int coming = centre->longest_first[i + PREFETCH_DISTANCE];
      prefetch_sizes(centre->limits, coming);
      __builtin_prefetch(&demands[coming].order);
      __builtin_prefetch(&demands[coming].shared_time);
    }
    if (chosen && !chosen[d])
      continue;
    if (previous < 0 || (centre->group && centre->group[d] != centre->group[previous])) {
      batches = 0;
      for (int c = 0; c < centre->limits.count; c++)
        needs[c] = (Need){0};
    }
    previous = d;
    Wide needed = max_wide(batches, 1);
    for (int c = 0; c < centre->limits.count; c++)
      needed = max_wide(needed, add_need(&needs[c], centre, &centre->limits.items[c], d));
    load.batches += needed - batches;
    load.time += (needed - batches) * demands[d].shared_time;
    load.time += (Wide)order_copies(centre->problem, demands[d].order) * demands[d].own_time;
    batches = needed;
  }
  return load;
}

double least_time_used(const ShopRelaxation *shop, const Demand *demand) {
  const Problem *problem = shop->problem;
  const Step *step = demand_step(problem, demand);
  double least = INFINITY;
  for (const Choice *choice = step->choices; choice < choices_end(step); choice++) {
    const Machine *machine = &problem->machines[choice->machine];
    int row = row_of(problem, demand->order, choice);
    if (!machine->takes[row])
      continue;
    double share = bounding_share(shop->class->limits[choice->machine], row);
    int64_t added = added_time(machine, row);
    least = fmin(least, (double)added + share * (double)(solo_length(machine, row) - added));
  }
  return least;
}

static int64_t area_in_shares(const ShopRelaxation *shop, const Demand *demand) {
  const double rounded_down = 1 - 1e-14;
  return (int64_t)fmin(least_time_used(shop, demand) * WHOLE_MACHINE * rounded_down, (double)NEVER);
}

static int64_t area_under_limit(const WorkCentre *centre, const Areas *areas, int demand) {
  const Problem *problem = centre->problem;
  const Step *step = demand_step(problem, &centre->demands.items[demand]);
  Wide least = NEVER;
  for (const Choice *choice = step->choices; choice < choices_end(step); choice++) {
    const Machine *machine = &problem->machines[choice->machine];
    int row = row_of(problem, centre->demands.items[demand].order, choice);
    if (!machine->takes[row])
      continue;
    int64_t added = added_time(machine, row);
    Wide shared = (Wide)(solo_length(machine, row) - added) * limit_size(areas->limit, demand);
    least = min_wide(least, shared + (Wide)added * areas->breadth[choice->machine]);
  }
  return (int64_t)least;
}

static Areas areas_of(Arena *arena, const ShopRelaxation *shop, const WorkCentre *centre,
                      const Limit *limit) {
  int64_t *area = NEW(arena, int64_t, centre->demands.count);
  int64_t *breadth = NEW(arena, int64_t, shop->problem->machine_count);
  Areas areas = {.limit = limit, .area = area, .breadth = breadth};
  for (int i = 0; i < centre->machines.choice_count; i++) {
    int m = centre->machines.choices[i].machine;
    breadth[m] = limit ? limit_on(centre, limit, m) : WHOLE_MACHINE;
    areas.total_breadth += (Wide)breadth[m] * shop->problem->machines[m].units;
  }
  areas.total_breadth = max_wide(areas.total_breadth, 1);
  for (int d = 0; d < centre->demands.count; d++)
    area[d] = limit ? area_under_limit(centre, &areas, d)
                    : area_in_shares(shop, &centre->demands.items[d]);
  return areas;
}

AreaList measure_areas(Arena *arena, const ShopRelaxation *shop, const WorkCentre *centre) {
  AreaList list = {0};
  for (const Limit *limit = centre->limits.items; limit < END_OF(centre->limits); limit++)
    PUSH(arena, list, areas_of(arena, shop, centre, limit));
  if (centre->machines.choice_count > 1)
    PUSH(arena, list, areas_of(arena, shop, centre, NULL));
  return list;
}

static Wide open_for(const WorkCentre *centre, const Areas *areas, int64_t from, int64_t to) {
  Wide open = 0;
  for (int i = 0; i < centre->machines.choice_count; i++) {
    int m = centre->machines.choices[i].machine;
    const Machine *machine = &centre->problem->machines[m];
    int64_t time = to - from - time_surely_covered(&machine->closed, from, to);
    if (hours_are_given(&machine->open))
      time = min64(time, time_covered(&machine->open, from, to));
    int64_t breadth = areas ? areas->breadth[m] : 1;
    Wide of_a_unit = min_wide((Wide)time * breadth, WIDE_INFINITY / MAX_UNITS);
    open = min_wide(open + of_a_unit * machine->units, WIDE_INFINITY);
  }
  return open;
}

int64_t time_to_work_off(const WorkCentre *centre, const Areas *areas, int64_t start, Wide work) {
  Wide speed = areas ? areas->total_breadth : centre->units;
  int64_t high = centre->problem->horizon + 1;
  int64_t low = (int64_t)min_wide(start + ceil_div_wide(work, speed), high);
  if (low <= start || open_for(centre, areas, start, low) >= work)
    return low;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (open_for(centre, areas, start, middle) >= work)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}
