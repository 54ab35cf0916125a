// The rules that follow single orders from step to step, and set them against each other.
#include "check/verifier.h"

// Where and when an order's wait for a step begins.
typedef struct {
  int64_t time; // UNTIMED if the wait does not hold there
  const char *place;
  const Batch *batch; // if there is no place
} Departure;

static Departure departure_for(const Verifier *v, const Wait *wait, const Batch **own, Item item) {
  const Problem *problem = v->problem;
  Departure none = {.time = UNTIMED};
  int done = steps_done(problem, item.order);
  for (int step = item.step - 1; step >= done; step--) {
    int machine = own[step]->machine;
    if (wait->from && wait->from[machine])
      return (Departure){.time = own[step]->end, .batch = own[step]};
    if (!wait->spans_steps || wait->to[machine] || (wait->renewed_on && wait->renewed_on[machine]))
      return none;
  }
  if (!problem->past)
    return wait->from
               ? none
               : (Departure){.time = problem->orders[item.order].release, .place = "its release"};
  const Cohort *cohort = first_cohort(problem, item.order);
  if (has_begun(problem, wait, cohort))
    return none;
  const char *earlier = wait->spans_steps ? "an earlier step" : "the step before";
  return (Departure){.time = wait_began(problem, wait, cohort),
                     .place = wait->from ? earlier : "its release"};
}

// `own` holds the batches of the order's steps.
static void check_wait(Verifier *v, const Wait *wait, const Batch **own, Item item) {
  const Batch *batch = own[item.step];
  if (!wait->to || !wait->to[batch->machine])
    return;
  Departure departure = departure_for(v, wait, own, item);
  int64_t limit = wait_time(wait, item_row(v->problem, batch, item));
  if (departure.time == UNTIMED || limit == NEVER)
    return;
  int64_t waited = batch->start - departure.time;
  if (waited < 0 || (wait->is_longest ? waited <= limit : waited >= limit))
    return;
  v->blamed = batch;
  BREACH(v, wait->is_longest ? RULE_LONGEST_WAIT : RULE_SHORTEST_WAIT, max64(0, waited - limit),
         "%s waits %s between %s and %s, but %s %s", name_of(v, item.order), how_long(v, waited),
         departure.batch ? batch_name(v, departure.batch) : departure.place, batch_name(v, batch),
         wait->is_longest ? "may wait at most" : "must wait at least", how_long(v, limit));
}

void verify_waits(Verifier *v, const Batch **batch_of) {
  const Problem *problem = v->problem;
  for (int order = 0; problem->waits.count > 0 && order < problem->order_count; order++) {
    const Batch **own = &batch_of[operation_of(problem, order, 0)];
    for (int step = steps_done(problem, order); step <= last_step(problem, order) && own[step];
         step++)
      for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++)
        check_wait(v, wait, own, (Item){order, step, 1});
  }
}

// UNTIMED if it is not known.
static int64_t completion_of(const Verifier *v, const Batch **batch_of, int order) {
  const Problem *problem = v->problem;
  if (steps_done(problem, order) > last_step(problem, order)) {
    const Cohort *cohort = first_cohort(problem, order);
    return v->examines_past && has_unknown_end(cohort->last) ? UNTIMED : cohort->completion;
  }
  const Batch *finishing = batch_of[last_operation(problem, order)];
  if (!finishing)
    return UNTIMED;
  return completion_after(problem, finishing, (Item){order, last_step(problem, order), 1});
}

static bool goes_without(const Verifier *v, int order, int missing) {
  return v->is_left_out && v->is_left_out[missing] && !v->is_left_out[order];
}

static void check_precedence(Verifier *v, const Batch **batch_of, const Precedence *pair) {
  const Batch *starting = batch_of[operation_of(v->problem, pair->after, 0)];
  int64_t completion = completion_of(v, batch_of, pair->before);
  v->blamed = starting;
  if (goes_without(v, pair->after, pair->before))
    VIOLATE(v, RULE_PRECEDE, "%s is left out, but must precede %s, which stays",
            name_of(v, pair->before), name_of(v, pair->after));
  if (starting && completion != UNTIMED && starting->start < completion)
    VIOLATE(v, RULE_PRECEDE, "%s starts at %s, before %s is complete at %s",
            name_of(v, pair->after), when(v, starting->start), name_of(v, pair->before),
            when(v, completion));
}

static void check_companions(Verifier *v, const Batch **batch_of, int first, int second) {
  const Problem *problem = v->problem;
  v->blamed = NULL;
  if (goes_without(v, first, second) || goes_without(v, second, first))
    VIOLATE(v, RULE_TOGETHER, "only one of %s and %s is left out, but they must stay together",
            name_of(v, first), name_of(v, second));
  for (int step = 0; step <= last_step(problem, first); step++) {
    const Batch *own = batch_of[operation_of(problem, first, step)];
    const Batch *other = batch_of[operation_of(problem, second, step)];
    v->blamed = own && own->load ? own : other;
    if (own && other && own != other)
      VIOLATE(v, RULE_TOGETHER, "%s is in %s and %s in %s, but they must stay together",
              name_of(v, first), batch_name(v, own), name_of(v, second), batch_name(v, other));
  }
}

// Orders that the past has parted go on together only with those that have come as far.
static void check_together(Verifier *v, const Batch **batch_of, IntArray orders) {
  for (int i = 1; i < orders.count; i++) {
    int first = 0;
    while (!v->examines_past &&
           steps_done(v->problem, orders.items[first]) != steps_done(v->problem, orders.items[i]))
      first++;
    check_companions(v, batch_of, orders.items[first], orders.items[i]);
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

void verify_pairs(Verifier *v, const Batch **batch_of) {
  const Problem *problem = v->problem;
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
