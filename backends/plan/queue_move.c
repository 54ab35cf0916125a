// The units of one machine serve one queue. Moving a batch on its own unit leaves the others out of
// step, so this move shifts it in the queue, and deals all later batches to the units anew.
#include "backends/plan/move_kinds.h"

#include "base/sort.h"
#include <assert.h>

enum { LONGEST_QUEUE = 160, MOST_UNITS = 16 };

typedef struct {
  int batches[LONGEST_QUEUE]; // by their starts
  int count;
  int last[MOST_UNITS]; // by unit: the batch or head that the queue's next one would follow
  int units;
} MachineQueue;

// Lines up the batches that start at this time or later. Returns false if there are too many.
static bool line_up(const Mover *mover, int machine, int64_t time, MachineQueue *queue) {
  const Plan *plan = mover->plan;
  int next[MOST_UNITS];
  queue->count = 0;
  queue->units = plan->first_lane[machine + 1] - plan->first_lane[machine];
  for (int unit = 0; unit < queue->units; unit++) {
    queue->last[unit] = batch_at_time(&mover->survey, plan->first_lane[machine] + unit, time);
    next[unit] = plan->batches[queue->last[unit]].next;
  }
  for (; queue->count < LONGEST_QUEUE; queue->count++) {
    int first = NOWHERE;
    for (int unit = 0; unit < queue->units; unit++)
      if (!is_head(plan, next[unit]) &&
          (first == NOWHERE ||
           plan->batches[next[unit]].time.start < plan->batches[next[first]].time.start))
        first = unit;
    if (first == NOWHERE)
      return true;
    queue->batches[queue->count] = next[first];
    next[first] = plan->batches[next[first]].next;
  }
  return false;
}

static int place_in(const MachineQueue *queue, int batch) {
  int place = 0;
  while (place < queue->count && queue->batches[place] != batch)
    place++;
  assert(place < queue->count);
  return place;
}

// Each batch goes where it can start first and, on a tie, where it leaves least idle time.
static void deal(Plan *plan, const Machine *machine, MachineQueue *queue) {
  UnitState states[MOST_UNITS] = {0};
  for (int unit = 0; unit < queue->units; unit++) {
    const PlanBatch *last = &plan->batches[queue->last[unit]];
    states[unit] = (UnitState){last->time.end, last->family};
  }
  for (const int *b = queue->batches; b < queue->batches + queue->count; b++) {
    const PlanBatch *batch = &plan->batches[*b];
    int64_t arrival = plan_arrival(plan, *b);
    int chosen = 0;
    int64_t soonest = INT64_MAX;
    for (int unit = 0; unit < queue->units; unit++) {
      int64_t start =
          max64(arrival,
                states[unit].free_at + changeover_gap(machine, states[unit].family, batch->family));
      if (start < soonest || (start == soonest && states[unit].free_at > states[chosen].free_at)) {
        soonest = start;
        chosen = unit;
      }
    }
    unit_run(&states[chosen], machine, arrival, batch->length, batch->family);
    if (batch->previous != queue->last[chosen])
      plan_put_after(plan, *b, queue->last[chosen]);
    queue->last[chosen] = *b;
  }
}

bool shift_in_queue(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int own = batch_of(mover, operation);
  int other = draw_anchor(mover, operation);
  const Lane *lane = lane_of(plan, own);
  if (is_head(plan, other) || lane_of(plan, other)->machine != lane->machine ||
      lane->machine->units < 2 || lane->machine->units > MOST_UNITS)
    return false;
  MachineQueue queue;
  int64_t time = min64(plan->batches[own].time.start, plan->batches[other].time.start);
  bool is_lined_up = line_up(mover, lane->machine_number, time, &queue);
  plan->work += queue.count;
  if (!is_lined_up)
    return false;
  int from = place_in(&queue, own);
  int to = place_in(&queue, other);
  swap_or_shift(queue.batches, from, to, one_in(mover, 3));
  deal(plan, lane->machine, &queue);
  plan->work += plan->touched.count;
  return true;
}
