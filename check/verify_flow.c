// Whether every operation is done, and after the one before it.
#include "base/sort.h"
#include "check/verifier.h"

#include <stdlib.h>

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
    for (int i = 0; i < batch->item_count; i++) {
      __builtin_prefetch(&placed[operation_of(problem, coming_order(schedule, &items[i]), 0)]);
      int64_t *amount = &placed[operation_of(problem, items[i].order, items[i].step)];
      *amount = min64(NEVER, *amount + items[i].amount);
    }
  }
  for (int order = 0; order < problem->order_count; order++) {
    int64_t wanted = order_amount(problem, order);
    for (int step = 0; step <= last_step(problem, order); step++) {
      int64_t amount = placed[operation_of(problem, order, step)];
      if (amount == 0)
        VIOLATE(v, RULE_COVERAGE, "%s is in no batch on %s", name_of(v, order),
                step_name(v, order, step));
      else if (amount != wanted)
        VIOLATE(v, RULE_COVERAGE, "the batches on %s hold %s of %s, but the model has %s",
                step_name(v, order, step), amount_text(problem, amount).text, name_of(v, order),
                amount_text(problem, wanted).text);
    }
  }
}

// Copies of an order are interchangeable, so it is enough that the stock between two steps never
// runs short.
static void check_handovers(Verifier *v, Arena *scratch) {
  const Problem *problem = v->problem;
  const Batch *batches = v->schedule->batches.items;
  int count = v->schedule->batches.count;
  int64_t *time = NEW(scratch, int64_t, 2 * count); // the ends, and then the starts
  for (int b = 0; b < count; b++) {
    time[b] = batches[b].end;
    time[count + b] = batches[b].start;
  }
  const int *events = sorted_by_key(scratch, 2 * count, time, ASCENDING);
  Wide *stock = NEW(scratch, Wide, problem->operation_count);
  for (int e = 0; e < 2 * count; e++) {
    bool is_end = events[e] < count;
    const Batch *batch = &batches[events[e] % count];
    const Item *items = batch_items(v->schedule, batch);
    v->blamed = batch;
    for (const Item *item = items; item < items + batch->item_count; item++) {
      int operation = operation_of(problem, item->order, item->step);
      if (is_end)
        stock[operation] += item->amount;
      if (is_end || item->step == 0)
        continue;
      stock[operation - 1] -= item->amount;
      if (stock[operation - 1] < 0)
        VIOLATE(v, RULE_FLOW, "%s starts at %s, before %s has left %s", batch_name(v, batch),
                when(v, batch->start), name_of(v, item->order),
                step_name(v, item->order, item->step - 1));
    }
  }
}

typedef struct {
  IntArray *followers; // by batch
  int *awaited;        // by batch: how many that it follows have not yet run
} Dependencies;

static void add_dependency(Arena *scratch, const Verifier *v, Dependencies *dependencies,
                           const Batch *first, const Batch *second) {
  const Batch *batches = v->schedule->batches.items;
  if (!first || !second)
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

// Batches that take no time can all keep the clock, and yet each have to follow another.
static void check_for_circles(Verifier *v, Arena *scratch) {
  const Schedule *schedule = v->schedule;
  bool some_take_no_time = false;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    some_take_no_time |= batch->start == batch->end;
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

// A stage's batches, which are consecutive in a tidy schedule.
typedef struct {
  int first;
  int count;
  const char *name;
} Pass;

static const Batch *batch_in(const Verifier *v, Pass pass, int index) {
  return &v->schedule->batches.items[pass.first + index];
}

static Pass pass_of_stage(const Verifier *v, int stage, int first) {
  const Problem *problem = v->problem;
  Pass pass = {.first = first, .name = step_name(v, 0, stage)};
  while (first + pass.count < v->schedule->batches.count &&
         problem->machines[batch_in(v, pass, pass.count)->machine].stage == stage)
    pass.count++;
  return pass;
}

typedef struct {
  const Batch *batch;
  const Item *items;
  int64_t time;
} Load;

static int compare_contents(const Load *a, const Load *b) {
  if (a->batch->item_count != b->batch->item_count)
    return a->batch->item_count - b->batch->item_count;
  for (int i = 0; i < a->batch->item_count; i++) {
    if (a->items[i].order != b->items[i].order)
      return a->items[i].order - b->items[i].order;
    if (a->items[i].amount != b->items[i].amount)
      return a->items[i].amount < b->items[i].amount ? -1 : 1;
  }
  return 0;
}

static int compare_loads(const void *left, const void *right) {
  const Load *a = left;
  const Load *b = right;
  int by_contents = compare_contents(a, b);
  return by_contents != 0 ? by_contents : (a->time > b->time) - (a->time < b->time);
}

static Load *loads_of(const Verifier *v, Arena *scratch, Pass pass, bool leaving) {
  Load *loads = NEW(scratch, Load, pass.count);
  for (int b = 0; b < pass.count; b++) {
    const Batch *batch = batch_in(v, pass, b);
    loads[b] = (Load){batch, batch_items(v->schedule, batch), leaving ? batch->end : batch->start};
  }
  return loads;
}

static void check_kept_batches(Verifier *v, Arena *scratch, Pass from, Pass to) {
  Load *left = loads_of(v, scratch, from, true);
  Load *entered = loads_of(v, scratch, to, false);
  int in_step = 0;
  while (in_step < from.count && in_step < to.count &&
         compare_contents(&left[in_step], &entered[in_step]) == 0)
    in_step++;
  int64_t broken_before = v->verdict.by_rule[RULE_CONSISTENT];
  qsort(left, (size_t)from.count, sizeof *left, compare_loads);
  qsort(entered, (size_t)to.count, sizeof *entered, compare_loads);
  for (int a = 0, b = 0; b < to.count; b++) {
    v->blamed = entered[b].batch;
    while (a < from.count && compare_contents(&left[a], &entered[b]) < 0)
      a++;
    if (a == from.count || compare_contents(&left[a], &entered[b]) != 0)
      VIOLATE(v, RULE_CONSISTENT, "%s was not a batch on %s, but batches must keep their orders",
              batch_name(v, entered[b].batch), from.name);
    else if (left[a++].time > entered[b].time)
      VIOLATE(v, RULE_FLOW, "%s starts at %s, before it has left %s",
              batch_name(v, entered[b].batch), when(v, entered[b].time), from.name);
  }
  v->blamed = in_step < to.count ? batch_in(v, to, in_step) : NULL;
  if (v->problem->flow == FLOW_PERMUTATION && in_step < to.count &&
      v->verdict.by_rule[RULE_CONSISTENT] == broken_before)
    VIOLATE(v, RULE_PERMUTATION, "%s is out of the sequence on %s, which batches must keep",
            batch_name(v, batch_in(v, to, in_step)), from.name);
}

void verify_flow(Verifier *v) {
  const Problem *problem = v->problem;
  Arena scratch = {0};
  v->blamed = NULL;
  check_coverage(v, &scratch);
  if (problem->flow == FLOW_FREE && problem->operation_count > problem->order_count)
    check_handovers(v, &scratch);
  Pass before = {0};
  for (int stage = 0; problem->flow != FLOW_FREE && stage < problem->stage_count; stage++) {
    Pass pass = pass_of_stage(v, stage, before.first + before.count);
    if (stage > 0 && pass.count > 0)
      check_kept_batches(v, &scratch, before, pass);
    before = pass;
  }
  if (has_routes(problem) || problem->precedences.count > 0)
    check_for_circles(v, &scratch);
  arena_free(&scratch);
}
