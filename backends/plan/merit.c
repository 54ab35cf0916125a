#include "backends/plan/merit.h"

#include "check/score.h"

bool is_no_worse(const Problem *problem, const Merit *a, const Merit *b) {
  return a->overdue != b->overdue ? a->overdue < b->overdue
                                  : score_compare(problem, &a->score, &b->score) <= 0;
}

Merit merit_of(const Problem *problem, const Schedule *schedule) {
  Merit merit = {.overdue = schedule->batches.count > 0 ? 0 : WIDE_INFINITY,
                 .score = score_schedule(problem, schedule)};
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    for (int i = 0; i < batch->item_count; i++)
      merit.overdue +=
          max64(0, batch->end - problem->orders[batch_items(schedule, batch)[i].order].deadline);
  }
  return merit;
}
