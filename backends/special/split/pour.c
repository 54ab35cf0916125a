#include "backends/special/split/pour.h"

#include "core/machine.h"

int64_t poured_by(const Problem *problem, Wide quantity) {
  const Machine *machine = problem->machines;
  Wide round = (Wide)machine->capacities.items[0].limit * machine->units;
  return (int64_t)ceil_div_wide(quantity, round) * solo_length(machine, 0);
}

void offer_poured(Run *run, const int *sequence) {
  const Problem *problem = run->problem;
  const Machine *machine = problem->machines;
  int64_t length = solo_length(machine, 0);
  Schedule schedule = {0};
  int64_t room = 0;
  for (int i = 0; i < problem->order_count; i++) {
    int order = sequence[i];
    __builtin_prefetch(&split_quantities(
        problem)[sequence[min_int(i + PREFETCH_DISTANCE, problem->order_count - 1)]]);
    for (int64_t left = order_amount(problem, order); left > 0;) {
      if (room == 0) {
        int lot = schedule.batches.count;
        Batch *batch = schedule_open(&schedule, 0, lot % machine->units);
        batch->start = lot / machine->units * length;
        batch->end = batch->start + length;
        room = machine->capacities.items[0].limit;
      }
      int64_t piece = min64(left, room);
      schedule_add(&schedule, order, 0, piece);
      left -= piece;
      room -= piece;
    }
    TRACE(run, "pour %s (%s); its last piece is in lot %d, which ends at %s",
          problem->orders[order].name, amount_text(problem, order_amount(problem, order)).text,
          schedule.batches.count,
          time_text(problem, ceil_div(schedule.batches.count, machine->units) * length).text);
  }
  run_offer(run, &schedule);
}
