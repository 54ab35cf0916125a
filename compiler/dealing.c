#include "compiler/dealing.h"

#include "core/past.h"

Dealer dealer_create(Arena *arena, const Problem *problem, bool follows_past) {
  bool has_choice = has_routes(problem) || problem->portions;
  int count = has_choice ? problem->operation_count : 0;
  Dealer dealer = {problem, NEW(arena, int64_t, count), NEW(arena, int64_t, count)};
  if (!follows_past || !problem->past || !has_choice)
    return dealer;
  dealer.dealt = CLONE(arena, int64_t, problem->past->done, count);
  for (const Cohort *own = problem->past->cohorts;
       own < first_cohort(problem, problem->order_count); own++)
    if (own->steps_done > 0)
      dealer.ended[operation_of(problem, own->order, own->steps_done - 1)] = own->ready;
  return dealer;
}

// The step that the mention means for this order: the given one, or the first that is left to do on
// the machine, or else the last on it.
static int step_meant(const Dealer *dealer, Mention mention, int order, int machine) {
  const Problem *problem = dealer->problem;
  const Route *route = order_route(problem, order);
  int meant = max_int(0, mention.step - 1);
  for (int step = 0; mention.step == 0 && step < route->step_count; step++) {
    if (!find_choice(&route->steps[step], machine))
      continue;
    meant = step;
    if (dealer->dealt[operation_of(problem, order, step)] < order_amount(problem, order))
      break;
  }
  return meant;
}

// Since when the order has been ready for the step; later than any time if it is not, or has had
// it.
static int64_t ready_since(const Dealer *dealer, int order, int step) {
  int operation = operation_of(dealer->problem, order, step);
  if (dealer->dealt[operation] > 0)
    return INT64_MAX;
  if (step == 0)
    return NEVER;
  return dealer->dealt[operation - 1] > 0 ? dealer->ended[operation - 1] : NEVER + 1;
}

int first_of_copy(const Portion *portions, int first, int end, int copy) {
  for (int stride = end - first; stride > 0; stride /= 2)
    while (first + stride <= end && max_int(portions[first + stride - 1].copy, 1) < copy)
      first += stride;
  return first;
}

static int portion_meant(const Dealer *dealer, Mention mention, int machine) {
  if (mention.portion_count == 1)
    return mention.order;
  const Portion *portions = dealer->problem->portions;
  int end = mention.order + mention.portion_count;
  int first = min_int(end - 1, first_of_copy(portions, mention.order, end, mention.copy));
  int meant = first;
  int64_t longest_ready = INT64_MAX;
  for (int order = first;
       order < end && (mention.copy == 0 || portions[order].copy == mention.copy); order++) {
    if (mention.part > 0 && max_int(portions[order].part, 1) != mention.part)
      continue;
    if (mention.part > 0 && longest_ready == INT64_MAX)
      meant = order;
    int64_t ready = ready_since(dealer, order, step_meant(dealer, mention, order, machine));
    if (ready < longest_ready) {
      longest_ready = ready;
      meant = order;
    }
  }
  return meant;
}

void deal_mention(Dealer *dealer, Mention mention, Schedule *schedule) {
  const Problem *problem = dealer->problem;
  const Batch *batch = &LAST(schedule->batches);
  if (!has_routes(problem) && !problem->portions) {
    schedule_add(schedule, mention.order, problem->machines[batch->machine].stage, mention.amount);
    return;
  }
  for (int left = mention.portion_count; mention.amount > 0; left--) {
    int order = portion_meant(dealer, mention, batch->machine);
    int step = step_meant(dealer, mention, order, batch->machine);
    // Whatever is too much goes to the last portion, where the verifier finds it.
    int64_t amount = left > 1 ? 1 : mention.amount;
    int operation = operation_of(problem, order, step);
    schedule_add(schedule, order, step, amount);
    dealer->dealt[operation] = min64(NEVER, dealer->dealt[operation] + amount);
    dealer->ended[operation] = batch->end;
    mention.amount -= amount;
  }
}
