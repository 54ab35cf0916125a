// Times a schedule in rounds, where a batch waits for more than its unit's last batch and its
// orders' last steps: for a blocked unit, or for a wait that spans steps.
#include "core/journey.h"
#include "core/past.h"

// A deadlock would go on for ever. It is left for the verifier to report.
enum { MOST_ITEMS_TIMED = 20000000 };

typedef struct {
  const Problem *problem;
  const Schedule *schedule;
  const Batch **batch_of; // by operation
  int *next_on_unit;      // by batch, or -1
  int64_t *floors;        // by batch
  bool has_risen;
} Rounds;

static bool needs_rounds(const Problem *problem) {
  bool needs = false;
  for (int m = 0; m < problem->machine_count; m++)
    needs |= problem->machines[m].blocking != BLOCKS_NEVER;
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++)
    needs |= wait->spans_steps && !wait->is_longest;
  return needs;
}

static void raise_floor(Rounds *r, const Batch *batch, int64_t time) {
  int64_t *floor = &r->floors[batch - r->schedule->batches.items];
  if (time <= max64(batch->start, *floor) || time >= NEVER / 2)
    return;
  *floor = time;
  r->has_risen = true;
}

static int family_of(const Rounds *r, const Batch *batch) {
  if (batch->item_count == 0)
    return -1;
  return order_family(&r->problem->machines[batch->machine],
                      item_row(r->problem, batch, *batch_items(r->schedule, batch)));
}

// The batch follows one of this family, from which an order goes on to `onward`.
static void await_leaving(Rounds *r, const Batch *batch, int family, const Batch *onward) {
  const Machine *machine = batch_machine(r->problem, batch);
  if (!onward || machine->blocking == BLOCKS_NEVER)
    return;
  int64_t free_at = leaving_time(machine, onward->start, onward->end);
  int64_t gap = changeover_gap(machine, family, family_of(r, batch));
  raise_floor(r, batch,
              machine->changeover.is_attended ? batch_end(machine, free_at, gap) : free_at + gap);
}

static int64_t beginning_of(const Rounds *r, const Wait *wait, Item item) {
  const Problem *problem = r->problem;
  for (int step = item.step - 1; step >= steps_done(problem, item.order); step--) {
    const Batch *earlier = r->batch_of[operation_of(problem, item.order, step)];
    WaitAtStep role = earlier ? wait_at_step(wait, earlier->machine) : WAIT_LAPSES;
    if (role != WAIT_GOES_BY)
      return role == WAIT_BEGINS ? earlier->end : UNTIMED;
  }
  if (problem->past)
    return wait_began(problem, wait, first_cohort(problem, item.order));
  return wait->from ? UNTIMED : problem->orders[item.order].release;
}

static void keep_spanning_waits(Rounds *r, const Batch *batch, Item item) {
  for (const Wait *wait = r->problem->waits.items; wait < END_OF(r->problem->waits); wait++) {
    if (!wait->spans_steps || wait->is_longest || !wait->to[batch->machine])
      continue;
    int64_t since = beginning_of(r, wait, item);
    if (since != UNTIMED)
      raise_floor(r, batch, since + wait_time(wait, item_row(r->problem, batch, item)));
  }
}

static const Batch *first_on_unit(const Schedule *schedule, int machine, int unit) {
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    if (batch->machine == machine && batch->unit == unit)
      return batch;
  return NULL;
}

static void await_standing_order(Rounds *r, int order) {
  const Problem *problem = r->problem;
  const Cohort *cohort = problem->past ? first_cohort(problem, order) : NULL;
  bool stands = cohort && cohort->blocks_unit;
  int machine = stands ? cohort->last->machine : machine_stood_in(problem, order);
  int unit = stands ? cohort->last->unit : 0;
  const Batch *first = machine >= 0 ? first_on_unit(r->schedule, machine, unit) : NULL;
  int step = steps_done(problem, order) + steps_bypassed(problem, order);
  if (first)
    await_leaving(r, first, unit_now(problem, machine, unit).family,
                  r->batch_of[operation_of(problem, order, step)]);
}

static void raise_floors(Rounds *r) {
  const Batch *batches = r->schedule->batches.items;
  for (int b = 0; b < r->schedule->batches.count; b++) {
    const Item *items = batch_items(r->schedule, &batches[b]);
    for (const Item *item = items; item < items + batches[b].item_count; item++) {
      keep_spanning_waits(r, &batches[b], *item);
      if (r->next_on_unit[b] >= 0 && !is_last_step(r->problem, *item))
        await_leaving(r, &batches[r->next_on_unit[b]], family_of(r, &batches[b]),
                      r->batch_of[operation_of(r->problem, item->order, item->step + 1)]);
    }
  }
  for (int order = 0; order < r->problem->order_count; order++)
    await_standing_order(r, order);
}

static Rounds rounds_for(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Rounds r = {.problem = problem,
              .schedule = schedule,
              .batch_of = NEW(arena, const Batch *, problem->operation_count),
              .next_on_unit = NEW(arena, int, schedule->batches.count)};
  int **following = NEW(arena, int *, problem->machine_count); // by unit: a batch plus 1
  for (int b = schedule->batches.count - 1; b >= 0; b--) {
    const Batch *batch = &schedule->batches.items[b];
    if (!following[batch->machine])
      following[batch->machine] = NEW(arena, int, problem->machines[batch->machine].units);
    r.next_on_unit[b] = following[batch->machine][batch->unit] - 1;
    following[batch->machine][batch->unit] = b + 1;
    const Item *items = batch_items(schedule, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      r.batch_of[operation_of(problem, item->order, item->step)] = batch;
  }
  return r;
}

int schedule_start_above(Schedule *schedule, const Problem *problem, int64_t *floors) {
  if (!needs_rounds(problem)) {
    schedule_start_from(schedule, problem, floors);
    return 1;
  }
  Arena scratch = {0};
  int count = schedule->batches.count;
  const Batch *given = CLONE(&scratch, Batch, schedule->batches.items, count);
  Rounds r = rounds_for(&scratch, problem, schedule);
  r.floors = floors ? floors : NEW(&scratch, int64_t, count);
  int most_rounds = min_int(4 * count, MOST_ITEMS_TIMED / (1 + schedule->items.count));
  int rounds = 0;
  do {
    for (int b = 0; b < count; b++)
      schedule->batches.items[b] = given[b];
    schedule_start_from(schedule, problem, r.floors);
    r.has_risen = false;
    raise_floors(&r);
  } while (r.has_risen && rounds++ < most_rounds);
  arena_free(&scratch);
  return 1 + rounds;
}

void schedule_start_early(Schedule *schedule, const Problem *problem) {
  schedule_start_above(schedule, problem, NULL);
}
