// Whether every operation is done, and after the one before it.
#include "base/sort.h"
#include "check/verifier.h"

static const char *step_name(const Verifier *v, int order, int step) {
  const Problem *problem = v->problem;
  const char *machines = step_title(v->arena, problem, &order_route(problem, order)->steps[step]);
  return has_routes(problem) ? arena_printf(v->arena, "%s (step %d)", machines, step + 1)
                             : machines;
}

static void check_coverage(Verifier *v, Arena *scratch) {
  const Problem *problem = v->problem;
  const Schedule *schedule = v->schedule;
  int64_t *placed = NEW(scratch, int64_t, problem->operation_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; !batch->load && i < batch->item_count; i++) {
      __builtin_prefetch(&placed[operation_of(problem, coming_order(schedule, &items[i]), 0)]);
      int64_t *amount = &placed[operation_of(problem, items[i].order, items[i].step)];
      *amount = min64(NEVER, *amount + items[i].amount);
    }
  }
  for (int order = 0; order < problem->order_count; order++) {
    for (int step = 0; step <= last_step(problem, order); step++) {
      int64_t amount = placed[operation_of(problem, order, step)];
      int64_t wanted = amount_left(problem, order, step);
      if (amount == wanted || (v->is_left_out && v->is_left_out[order]))
        continue;
      int64_t done = order_amount(problem, order) - wanted;
      if (amount + done == 0)
        VIOLATE(v, RULE_COVERAGE, "%s is in no batch on %s", name_of(v, order),
                step_name(v, order, step));
      else
        VIOLATE(v, RULE_COVERAGE, "the batches on %s hold %s of %s, but the model has %s",
                step_name(v, order, step), amount_text(problem, amount + done).text,
                name_of(v, order), amount_text(problem, wanted + done).text);
    }
  }
}

// Some of an order is there for a step, or is taken into a batch of that step.
typedef struct {
  Item item;
  const Batch *taker; // NULL for an arrival
} Handover;

typedef struct {
  ARRAY(Handover) events; // the arrivals come first
  ARRAY(int64_t) times;
} Handovers;

static void add_handover(Arena *scratch, Handovers *all, Handover handover, int64_t time) {
  PUSH(scratch, all->events, handover);
  PUSH(scratch, all->times, time);
}

static Handovers handovers_of(Arena *scratch, const Verifier *v) {
  const Problem *problem = v->problem;
  const Schedule *schedule = v->schedule;
  Handovers all = {0};
  for (int i = 0; problem->past && i < problem->past->first_cohort[problem->order_count]; i++) {
    const Cohort *cohort = &problem->past->cohorts[i];
    Item item = {cohort->order, cohort->steps_done, cohort->amount};
    if (!is_finished(problem, cohort))
      add_handover(scratch, &all, (Handover){.item = item}, cohort->ready);
  }
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    for (int i = 0; !batch->load && i < batch->item_count; i++) {
      Item item = batch_items(schedule, batch)[i];
      if (item.step++ < last_step(problem, item.order))
        add_handover(scratch, &all, (Handover){.item = item}, batch->end);
    }
  }
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    for (int i = 0; !batch->load && i < batch->item_count; i++) {
      Item item = batch_items(schedule, batch)[i];
      if (item.step > 0 || problem->past)
        add_handover(scratch, &all, (Handover){item, batch}, batch->start);
    }
  }
  return all;
}

// Copies of an order are interchangeable, so it is enough that the stock between two steps never
// runs short.
static void check_handovers(Verifier *v, Arena *scratch) {
  const Problem *problem = v->problem;
  Handovers all = handovers_of(scratch, v);
  const int *in_time = sorted_by_key(scratch, all.events.count, all.times.items, ASCENDING);
  Wide *stock = NEW(scratch, Wide, problem->operation_count);
  for (int e = 0; e < all.events.count; e++) {
    const Handover *event = &all.events.items[in_time[e]];
    Item item = event->item;
    Wide *own = &stock[operation_of(problem, item.order, item.step)];
    *own += event->taker ? -item.amount : item.amount;
    v->blamed = event->taker;
    if (event->taker && *own < 0)
      VIOLATE(v, RULE_FLOW, "%s starts at %s, before %s has left %s", batch_name(v, event->taker),
              when(v, event->taker->start), name_of(v, item.order),
              item.step > 0 ? step_name(v, item.order, item.step - 1) : "an earlier batch");
  }
}

typedef struct {
  IntArray *followers; // by batch
  int *awaited;        // by batch: how many that it follows have not yet run
} Dependencies;

static void add_dependency(Arena *scratch, const Verifier *v, Dependencies *dependencies,
                           const Batch *first, const Batch *second) {
  const Batch *batches = v->schedule->batches.items;
  if (!first || !second || second->load)
    return;
  PUSH(scratch, dependencies->followers[first - batches], (int)(second - batches));
  dependencies->awaited[second - batches]++;
}

static Dependencies dependencies_of(Arena *scratch, const Verifier *v) {
  const Problem *problem = v->problem;
  const Schedule *schedule = v->schedule;
  Dependencies all = {NEW(scratch, IntArray, schedule->batches.count),
                      NEW(scratch, int, schedule->batches.count)};
  const Batch **batch_of = batches_by_operation(scratch, problem, schedule);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    add_dependency(scratch, v, &all, batch_before(schedule, batch), batch);
  for (int order = 0; order < problem->order_count; order++) {
    const Batch **own = &batch_of[operation_of(problem, order, 0)];
    for (int step = 1; problem->orders[order].count == 1 && step <= last_step(problem, order);
         step++)
      add_dependency(scratch, v, &all, own[step - 1], own[step]);
  }
  for (const Precedence *pair = problem->precedences.items; pair < END_OF(problem->precedences);
       pair++) {
    int last = last_operation(problem, pair->before);
    add_dependency(scratch, v, &all, batch_of[last],
                   batch_of[operation_of(problem, pair->after, 0)]);
  }
  return all;
}

// Batches that take no time, or drop off an order at once, can all keep the clock, and yet each
// have to follow another.
static void check_for_circles(Verifier *v, Arena *scratch) {
  const Schedule *schedule = v->schedule;
  bool some_take_no_time = false;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    some_take_no_time |=
        batch->start == batch->end || v->problem->machines[batch->machine].drop_time;
  if (!some_take_no_time || v->verdict.fault)
    return;
  Dependencies all = dependencies_of(scratch, v);
  IntArray run = {0};
  for (int b = 0; b < schedule->batches.count; b++)
    if (all.awaited[b] == 0)
      PUSH(scratch, run, b);
  for (int i = 0; i < run.count; i++) {
    IntArray followers = all.followers[run.items[i]];
    for (int k = 0; k < followers.count; k++)
      if (--all.awaited[followers.items[k]] == 0)
        PUSH(scratch, run, followers.items[k]);
  }
  const Batch *stuck = NULL;
  for (int b = 0; b < schedule->batches.count; b++)
    if (all.awaited[b] > 0 && (!stuck || schedule->batches.items[b].end < stuck->end))
      stuck = &schedule->batches.items[b];
  v->blamed = stuck;
  if (stuck)
    VIOLATE(v, RULE_FLOW, "%s waits for a batch at the same moment that waits for it in turn",
            batch_name(v, stuck));
}

void verify_flow(Verifier *v) {
  const Problem *problem = v->problem;
  Arena scratch = {0};
  v->blamed = NULL;
  check_coverage(v, &scratch);
  bool hands_over = problem->flow == FLOW_FREE && problem->operation_count > problem->order_count;
  if (hands_over || problem->past)
    check_handovers(v, &scratch);
  if (has_routes(problem) || problem->precedences.count > 0)
    check_for_circles(v, &scratch);
  arena_free(&scratch);
}
