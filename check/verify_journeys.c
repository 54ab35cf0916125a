// The rules that follow single orders from step to step, and set them against each other.
#include "check/verifier.h"

// `before` is NULL at the first step.
static void check_wait(Verifier *v, const Wait *wait, const Batch *before, const Batch *batch,
                       Item item) {
  const Problem *problem = v->problem;
  bool starts_here = wait->from ? before && wait->from[before->machine] : !before;
  if (!starts_here || !wait->to || !wait->to[batch->machine])
    return;
  int64_t limit = wait_time(wait, item_row(problem, batch, item));
  int64_t waited = batch->start - (before ? before->end : problem->orders[item.order].release);
  if (limit == NEVER || waited < 0 || (wait->is_longest ? waited <= limit : waited >= limit))
    return;
  // A wait that ran out before now is past mending.
  if (wait->is_longest && batch->start >= now_of(problem) &&
      batch->start - waited + limit < now_of(problem))
    return;
  v->blamed = batch;
  BREACH(v, wait->is_longest ? RULE_LONGEST_WAIT : RULE_SHORTEST_WAIT, max64(0, waited - limit),
         "%s waits %s between %s and %s, but %s %s", name_of(v, item.order), how_long(v, waited),
         before ? batch_name(v, before) : "its release", batch_name(v, batch),
         wait->is_longest ? "may wait at most" : "must wait at least", how_long(v, limit));
}

static void check_waits(Verifier *v, const Batch **batch_of) {
  const Problem *problem = v->problem;
  for (int order = 0; problem->waits.count > 0 && order < problem->order_count; order++) {
    const Batch **own = &batch_of[operation_of(problem, order, 0)];
    for (int step = 0; step <= last_step(problem, order) && own[step]; step++)
      for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++)
        check_wait(v, wait, step > 0 ? own[step - 1] : NULL, own[step], (Item){order, step, 1});
  }
}

static void check_precedence(Verifier *v, const Batch **batch_of, const Precedence *pair) {
  const Problem *problem = v->problem;
  Item last = {pair->before, last_step(problem, pair->before), 1};
  const Batch *finishing = batch_of[operation_of(problem, last.order, last.step)];
  const Batch *starting = batch_of[operation_of(problem, pair->after, 0)];
  if (!finishing || !starting)
    return;
  int64_t completion = completion_after(problem, finishing, last);
  v->blamed = starting;
  if (starting->start < completion)
    VIOLATE(v, RULE_PRECEDE, "%s starts at %s, before %s is complete at %s",
            name_of(v, pair->after), when(v, starting->start), name_of(v, pair->before),
            when(v, completion));
}

static void check_together(Verifier *v, const Batch **batch_of, IntArray orders) {
  const Problem *problem = v->problem;
  int first = orders.items[0];
  for (int i = 1; i < orders.count; i++) {
    for (int step = 0; step <= last_step(problem, first); step++) {
      const Batch *own = batch_of[operation_of(problem, first, step)];
      const Batch *other = batch_of[operation_of(problem, orders.items[i], step)];
      v->blamed = other;
      if (own && other && own != other)
        VIOLATE(v, RULE_TOGETHER, "%s is in %s and %s in %s, but they must stay together",
                name_of(v, first), batch_name(v, own), name_of(v, orders.items[i]),
                batch_name(v, other));
    }
  }
}

static bool are_of_one_entry(const Problem *problem, int order, int other) {
  return problem->portions ? problem->portions[order].entry == problem->portions[other].entry
                           : order == other;
}

// `holder` is by batch: a member of the set that it holds, plus one. It is left all zeros.
static void check_apart(Verifier *v, const Batch **batch_of, IntArray orders, int *holder) {
  const Problem *problem = v->problem;
  IntArray marked = {0};
  Arena scratch = {0};
  for (const int *order = orders.items; order < END_OF(orders); order++) {
    for (int step = 0; step <= last_step(problem, *order); step++) {
      const Batch *batch = batch_of[operation_of(problem, *order, step)];
      if (!batch)
        continue;
      int b = (int)(batch - v->schedule->batches.items);
      v->blamed = batch;
      if (holder[b] > 0 && !are_of_one_entry(problem, holder[b] - 1, *order))
        VIOLATE(v, RULE_APART, "%s holds both %s and %s, which must stay apart",
                batch_name(v, batch), name_of(v, holder[b] - 1), name_of(v, *order));
      holder[b] = *order + 1;
      PUSH(&scratch, marked, b);
    }
  }
  for (int i = 0; i < marked.count; i++)
    holder[marked.items[i]] = 0;
  arena_free(&scratch);
}

void verify_journeys(Verifier *v, const Batch **batch_of) {
  const Problem *problem = v->problem;
  check_waits(v, batch_of);
  for (int i = 0; i < problem->precedences.count; i++)
    check_precedence(v, batch_of, &problem->precedences.items[i]);
  for (int i = 0; i < problem->together.count; i++)
    check_together(v, batch_of, problem->together.items[i].orders);
  Arena scratch = {0};
  int *holder = NEW(&scratch, int, v->schedule->batches.count);
  for (int i = 0; i < problem->apart.count; i++)
    check_apart(v, batch_of, problem->apart.items[i].orders, holder);
  arena_free(&scratch);
}
