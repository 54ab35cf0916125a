// Schedules from solutions of the `disjunctive` formulation, and back.
#include "backends/mip/formulations/shop.h"

#include "base/sort.h"

static bool is_set(const double *values, int variable) {
  return variable >= 0 && values[variable] > 0.5;
}

static void add_batch(const Encoding *e, const double *values, const Station *station,
                      const Candidate *leader, int unit, Schedule *schedule) {
  Batch *batch = schedule_open(schedule, station->number, unit);
  // Otherwise each batch is best off as early as it can be, whatever the solver's tolerances.
  if (e->keeps_waiting || rewards_waiting(e->problem) ||
      (e->class->features & (HAS_LONGEST_WAITS | HAS_RESOURCES)))
    batch->start = ticks_of(e, values[leader->operation->start]);
  for (int i = 0; i < station->candidates.count; i++) {
    const ShopOperation *member = station->candidates.items[i].operation;
    if (is_set(values, leader->members[i]))
      schedule_add(schedule, member->order, member->step, 1);
  }
}

static void follow_paths(const Encoding *e, const double *values, const Station *station,
                         Schedule *schedule) {
  const Candidate *all = station->candidates.items;
  int count = station->candidates.count;
  for (int first = 0, unit = 0; first < count && unit < station->machine->units; first++) {
    if (!is_set(values, all[first].first))
      continue;
    // A solution from outside may lead round in a circle.
    for (int at = first, length = 0; at < count && length < count; length++) {
      add_batch(e, values, station, &all[at], unit, schedule);
      int next = 0;
      while (next < count && !is_set(values, all[at].next[next]))
        next++;
      at = next;
    }
    unit++;
  }
}

static void follow_times(const Encoding *e, const double *values, const Station *station,
                         Schedule *schedule) {
  const Candidate *all = station->candidates.items;
  int64_t *key = NEW(e->arena, int64_t, station->candidates.count);
  for (int i = 0; i < station->candidates.count; i++) {
    const ShopOperation *own = all[i].operation;
    key[i] =
        key_of_double(own->rank >= 0 ? values[own->rank] : values[own->start] + values[own->end]);
  }
  const int *running = sorted_by_key(e->arena, station->candidates.count, key, ASCENDING);
  for (int i = 0; i < station->candidates.count; i++)
    if (is_set(values, all[running[i]].leads))
      add_batch(e, values, station, &all[running[i]], 0, schedule);
}

void decode_shop(const Encoding *e, const double *values, Schedule *schedule) {
  for (int m = 0; m < e->problem->machine_count; m++) {
    const Station *station = &e->shop->stations[m];
    if (station->candidates.count > 0 && station->candidates.items->first >= 0)
      follow_paths(e, values, station, schedule);
    else
      follow_times(e, values, station, schedule);
  }
}

// Returns the batch's leader, or NULL if it has no place in the formulation.
static const Candidate *encode_batch(const Encoding *e, const Schedule *schedule,
                                     const Batch *batch, double *values) {
  const Shop *shop = e->shop;
  const Item *items = batch_items(schedule, batch);
  const Candidate **members = NEW(e->arena, const Candidate *, batch->item_count);
  const Candidate *leader = NULL;
  for (int i = 0; i < batch->item_count; i++) {
    const ShopOperation *own =
        &shop->operations[operation_of(e->problem, items[i].order, items[i].step)];
    members[i] = candidate_on(shop, own, batch->machine);
    values[own->start] = user_time(e, batch->start);
    if (!leader || members[i] < leader)
      leader = members[i];
  }
  for (int i = 0; i < batch->item_count; i++) {
    int variable = leader->members[members[i] - shop->stations[batch->machine].candidates.items];
    if (variable < 0)
      return NULL;
    values[variable] = 1;
  }
  return leader;
}

bool encode_shop(const Encoding *e, const Schedule *schedule, double *values) {
  const Candidate *before = NULL;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Candidate *leader = encode_batch(e, schedule, batch, values);
    if (!leader)
      return false;
    bool follows = before && batch[-1].machine == batch->machine && batch[-1].unit == batch->unit;
    int arc = leader->first;
    if (follows && arc >= 0)
      arc = before->next[leader - e->shop->stations[batch->machine].candidates.items];
    if (arc >= 0)
      values[arc] = 1;
    before = leader;
  }
  return true;
}
