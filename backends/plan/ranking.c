// Ranks the batches that a change has touched, each as low as it can go.
#include "backends/plan/journal.h"

static bool needs_rank(Plan *plan, int batch) {
  return batch != NOWHERE && plan->marks[batch].change == plan->change &&
         plan->marks[batch].is_touched;
}

static bool rank_batch(Plan *plan, int batch);

// Raises *floor to the rank of a batch that must come first.
static bool rank_above(Plan *plan, int first, int64_t *floor) {
  if (first == NOWHERE)
    return true;
  if (needs_rank(plan, first) && !rank_batch(plan, first))
    return false;
  *floor = max64(*floor, plan->batches[first].time.rank);
  return true;
}

// A touched batch gets its rank later, and then looks back at this one.
static bool ranks_below(Plan *plan, int64_t rank, int second) {
  return second == NOWHERE || is_head(plan, second) || needs_rank(plan, second) ||
         rank < plan->batches[second].time.rank;
}

static bool ranks_below_outputs(Plan *plan, const PlanBatch *batch) {
  if (!batch->leads_others)
    return ranks_below(plan, batch->time.rank, batch->next);
  for (int member = batch->first; member != NOWHERE; member = plan->operations[member].next)
    for (int i = 0; i < output_count(plan, member); i++)
      if (!ranks_below(plan, batch->time.rank, plan->operations[output_at(plan, member, i)].batch))
        return false;
  return ranks_below(plan, batch->time.rank, batch->next);
}

static bool rank_batch(Plan *plan, int batch) {
  Marks *marks = &plan->marks[batch];
  // One that is met again before it has its rank lies on a cycle.
  if (marks->is_ranking)
    return marks->is_ranked;
  marks->is_ranking = true;
  PlanBatch *own = &plan->batches[batch];
  int64_t floor = 0;
  if (!rank_above(plan, own->previous, &floor))
    return false;
  if (own->follows_others && !plan->is_staged) {
    for (int member = own->first; member != NOWHERE; member = plan->operations[member].next)
      for (int i = 0; i < input_count(plan, member); i++)
        if (!rank_above(plan, plan->operations[input_at(plan, member, i)].batch, &floor))
          return false;
  }
  own->time.rank = floor + 1;
  marks->is_ranked = true;
  return plan->is_staged || ranks_below_outputs(plan, own);
}

bool rank_touched_batches(Plan *plan) {
  for (int i = 0; i < plan->touched.count; i++) {
    int batch = plan->touched.items[i];
    if (plan->batches[batch].lane != NOWHERE && !rank_batch(plan, batch))
      return false;
  }
  return true;
}
