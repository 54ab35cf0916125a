#include "backends/bounds/stage.h"

#include "base/sort.h"
#include "core/machine.h"

// The machine's limit on the same column; UNLIMITED if it has none.
static int64_t own_limit(const Machine *machine, const Capacity *like) {
  int64_t own = UNLIMITED;
  for (int i = 0; i < machine->capacities.count; i++)
    if (machine->capacities.items[i].column == like->column)
      own = min64(own, machine->capacities.items[i].limit);
  return own;
}

// The limits that every machine of the stage has, each at its widest.
static Limits shared_limits(Arena *arena, const Problem *problem, const Class *class, Stage stage) {
  if (stage.count == 1)
    return class->limits[stage.first];
  Limits limits = {0};
  const Machine *first = &problem->machines[stage.first];
  for (int c = 0; c < first->capacities.count; c++) {
    Limit limit = {first->capacities.items[c].size, 1, &first->capacities.items[c], 1};
    for (const Machine *machine = first; machine < first + stage.count; machine++)
      limit.limit = max64(limit.limit, own_limit(machine, limit.origin));
    if (limit.limit < UNLIMITED)
      PUSH(arena, limits, limit);
  }
  return limits;
}

static const int *shared_groups(const Problem *problem, Stage stage) {
  const Machine *first = &problem->machines[stage.first];
  if (stage.count == 1)
    return first->group;
  for (int c = 0; c < first->separations.count; c++) {
    const Category *category = &first->separations.items[c].category;
    int sharing = 0;
    for (const Machine *machine = first; machine < first + stage.count; machine++) {
      bool separates = false;
      for (int i = 0; i < machine->separations.count; i++)
        separates |= machine->separations.items[i].category.column == category->column;
      sharing += separates;
    }
    if (sharing == stage.count)
      return category->value;
  }
  return NULL;
}

// Fills in the heads and lengths, and moves `ready` on to the earliest ends.
static void time_orders(RelaxedStage *relaxed, int64_t *ready) {
  const Machine *first = &relaxed->problem->machines[relaxed->stage.first];
  for (int order = 0; order < relaxed->problem->order_count; order++) {
    int64_t end = relaxed->head[order] = relaxed->length[order] = NEVER;
    for (const Machine *machine = first; machine < first + relaxed->stage.count; machine++) {
      if (!machine->takes[order])
        continue;
      int64_t length = solo_length(machine, order);
      int64_t start = earliest_start(machine, ready[order], length);
      relaxed->head[order] = min64(relaxed->head[order], start);
      relaxed->length[order] = min64(relaxed->length[order], length);
      end = min64(end, start + length);
    }
    ready[order] = end;
  }
}

static RelaxedStage relax_stage(Arena *arena, const Problem *problem, const Class *class,
                                Stage stage, int64_t *ready) {
  int count = problem->order_count;
  RelaxedStage relaxed = {.problem = problem,
                          .stage = stage,
                          .summed = stage.count == 1 &&
                                    problem->machines[stage.first].duration == DURATION_SUM,
                          .setup = NEVER,
                          .length = NEW(arena, int64_t, count),
                          .head = NEW(arena, int64_t, count),
                          .tail = NEW(arena, int64_t, count),
                          .limits = shared_limits(arena, problem, class, stage),
                          .group = shared_groups(problem, stage)};
  for (int m = stage.first; m < stage.first + stage.count; m++) {
    relaxed.units += problem->machines[m].units;
    relaxed.setup = min64(relaxed.setup, problem->machines[m].setup);
  }
  time_orders(&relaxed, ready);
  relaxed.longest_first = sorted_by_key(arena, count, relaxed.length, DESCENDING);
  if (relaxed.group) {
    int64_t *key = NEW(arena, int64_t, count);
    for (int order = 0; order < count; order++)
      key[order] = relaxed.group[order];
    sort_by_key(relaxed.longest_first, count, key, ASCENDING);
  }
  return relaxed;
}

RelaxedStage *relax_stages(Arena *arena, const Problem *problem, const Class *class,
                           int64_t **earliest) {
  RelaxedStage *stages = NEW(arena, RelaxedStage, problem->stage_count);
  *earliest = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    (*earliest)[order] = problem->orders[order].release;
  for (int s = 0; s < problem->stage_count; s++)
    stages[s] = relax_stage(arena, problem, class, problem->stages[s], *earliest);
  for (int s = problem->stage_count - 2; s >= 0; s--)
    for (int order = 0; order < problem->order_count; order++)
      stages[s].tail[order] = stages[s + 1].tail[order] + stages[s + 1].length[order];
  return stages;
}

// The batches that one limit calls for: by total size, and by the orders too large to pair up.
typedef struct {
  Wide spare; // room left in `by_size` batches
  Wide by_size;
  Wide halves;
} Need;

static Wide add_need(Need *need, const Problem *problem, const Limit *limit, int order) {
  int64_t size = limit_size(limit, order);
  int64_t count = order_copies(problem, order);
  need->spare -= (Wide)size * count;
  if (need->spare < 0) {
    Wide more = need->spare >= -limit->limit ? 1 : ceil_div_wide(-need->spare, limit->limit);
    need->by_size += more;
    need->spare += more * limit->limit;
  }
  if (!problem->split)
    need->halves += (Wide)count * ((2 * size >= limit->limit) + (2 * size > limit->limit));
  return max_wide(need->by_size, (need->halves + 1) >> 1);
}

// Going down the orders by length, the batches that those so far need all last at least as long
// as the latest of them.
Workload least_workload(const RelaxedStage *stage, const bool *chosen) {
  const Problem *problem = stage->problem;
  Workload load = {0};
  Need needs[MAX_CAPACITIES];
  Wide batches = 0;
  int previous = -1;
  for (int i = 0; i < problem->order_count; i++) {
    int order = stage->longest_first[i];
    if (i + PREFETCH_DISTANCE < problem->order_count) {
      prefetch_sizes(stage->limits, stage->longest_first[i + PREFETCH_DISTANCE]);
      __builtin_prefetch(&stage->length[stage->longest_first[i + PREFETCH_DISTANCE]]);
    }
    if (chosen && !chosen[order])
      continue;
    if (previous < 0 || (stage->group && stage->group[order] != stage->group[previous])) {
      batches = 0;
      for (int c = 0; c < stage->limits.count; c++)
        needs[c] = (Need){0};
    }
    previous = order;
    Wide needed = max_wide(batches, 1);
    for (int c = 0; c < stage->limits.count; c++)
      needed = max_wide(needed, add_need(&needs[c], problem, &stage->limits.items[c], order));
    load.batches += needed - batches;
    if (needed > batches)
      load.time += (needed - batches) * (stage->summed ? stage->setup : stage->length[order]);
    if (stage->summed)
      load.time += (Wide)order_copies(problem, order) * (stage->length[order] - stage->setup);
    batches = needed;
  }
  return load;
}

static int64_t breadth_of(const RelaxedStage *stage, const Limit *limit, int machine) {
  if (!limit)
    return 1;
  return stage->stage.count > 1 && limit->origin
             ? own_limit(&stage->problem->machines[machine], limit->origin)
             : limit->limit;
}

Wide stage_breadth(const RelaxedStage *stage, const Limit *limit) {
  Wide breadth = 0;
  for (int m = stage->stage.first; m < stage->stage.first + stage->stage.count; m++)
    breadth += (Wide)stage->problem->machines[m].units * breadth_of(stage, limit, m);
  return max_wide(breadth, 1);
}

static Wide open_time(const RelaxedStage *stage, const Limit *limit, int64_t from, int64_t to) {
  Wide open = 0;
  for (int m = stage->stage.first; m < stage->stage.first + stage->stage.count; m++) {
    const Machine *machine = &stage->problem->machines[m];
    int64_t shut = time_surely_covered(&machine->closed, from, to);
    Wide own = (Wide)breadth_of(stage, limit, m) * (to - from - shut);
    open =
        min_wide(open + min_wide(own, WIDE_INFINITY / MAX_UNITS) * machine->units, WIDE_INFINITY);
  }
  return open;
}

int64_t time_to_work_off(const RelaxedStage *stage, const Limit *limit, int64_t start, Wide work) {
  int64_t high = stage->problem->horizon;
  int64_t low = (int64_t)min_wide(start + ceil_div_wide(work, stage_breadth(stage, limit)), high);
  if (low <= start || open_time(stage, limit, start, low) >= work)
    return low;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (open_time(stage, limit, start, middle) >= work)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}
