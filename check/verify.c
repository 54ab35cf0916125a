#include "check/verify.h"

#include "base/sort.h"

#include <stdlib.h>

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Schedule *schedule;
  int *number; // by batch: its place on its unit, from 1
  int first_window;
  Verdict verdict;
} Verifier;

// Counts a violation, and says whether it is still to be put into words.
static bool breaks(Verifier *v, Rule rule) {
  v->verdict.by_rule[rule]++;
  return ++v->verdict.broken <= MAX_LISTED_VIOLATIONS;
}

static const char *batch_name(const Verifier *v, const Batch *batch) {
  const Machine *machine = &v->problem->machines[batch->machine];
  int number = v->number[batch - v->schedule->batches.items];
  if (machine->units == 1)
    return arena_printf(v->arena, "batch %d on %s", number, machine->name);
  return arena_printf(v->arena, "batch %d on %s %d", number, machine->name, batch->unit + 1);
}

// A macro, so that the words are not even worked out once the list is full.
#define VIOLATE(v, rule, ...)                                                             \
  (breaks(v, rule) ? (void)PUSH((v)->arena, (v)->verdict.listed,                          \
                                (Violation){rule, arena_printf((v)->arena, __VA_ARGS__)}) \
                   : (void)0)

static const char *when(const Verifier *v, int64_t time) {
  return time_in_words(v->arena, v->problem, time);
}

static const char *name_of(const Verifier *v, int order) {
  return v->problem->orders[order].name;
}

static const char *label_of(const Category *category, int value) {
  return value < 0 ? "(blank)" : category->labels[value];
}

static void check_capacities(Verifier *v, const Machine *machine, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  for (int c = 0; c < machine->capacities.count; c++) {
    const Capacity *capacity = &machine->capacities.items[c];
    Wide load = 0;
    for (int i = 0; i < batch->item_count && load < NEVER; i++) {
      bool by_amount = v->problem->split || !capacity->size;
      if (!by_amount)
        __builtin_prefetch(&capacity->size[coming_order(v->schedule, &items[i])]);
      load += (Wide)items[i].amount * (by_amount ? 1 : capacity->size[items[i].order]);
    }
    if (load > capacity->limit)
      VIOLATE(v, RULE_CAPACITY, "%s holds %s %s, over the capacity of %s", batch_name(v, batch),
              capacity->column ? capacity->column : "orders",
              quantity_text(capacity, min_wide(load, NEVER)).text,
              quantity_text(capacity, capacity->limit).text);
  }
}

static void check_duration(Verifier *v, const Machine *machine, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  Wide run = machine->duration == DURATION_FIXED ? machine->fixed_time : 0;
  for (int i = 0; i < batch->item_count && run < NEVER; i++) {
    if (machine->duration == DURATION_SUM)
      run += (Wide)items[i].amount * machine->time[items[i].order];
    else if (machine->duration == DURATION_MAX && machine->time[items[i].order] > run)
      run = machine->time[items[i].order];
  }
  int64_t length = (int64_t)min_wide(machine->setup + run, NEVER);
  if (batch->end - batch->start != length)
    VIOLATE(v, RULE_DURATION, "%s is given %s from start to end, but takes %s",
            batch_name(v, batch), time_text(v->problem, batch->end - batch->start).text,
            time_text(v->problem, length).text);
}

static void check_kinds(Verifier *v, const Machine *machine, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  for (int s = 0; s < machine->separations.count; s++) {
    const Category *category = &machine->separations.items[s].category;
    int first = category->value[items[0].order];
    for (int i = 1; i < batch->item_count; i++) {
      int other = category->value[items[i].order];
      if (other != first)
        VIOLATE(v, RULE_SEPARATE, "%s mixes %s (%s %s) with %s (%s %s)", batch_name(v, batch),
                name_of(v, items[0].order), category->column, label_of(category, first),
                name_of(v, items[i].order), category->column, label_of(category, other));
    }
  }
  for (int a = 0; a < machine->acceptances.count; a++) {
    const Acceptance *acceptance = &machine->acceptances.items[a];
    for (int i = 0; i < batch->item_count; i++) {
      int value = acceptance->category.value[items[i].order];
      if (value < 0 || !acceptance->allowed[value])
        VIOLATE(v, RULE_ACCEPTS, "%s holds %s, but the machine does not accept %s %s",
                batch_name(v, batch), name_of(v, items[i].order), acceptance->category.column,
                label_of(&acceptance->category, value));
    }
  }
}

static void check_window(Verifier *v, const Batch *batch, int64_t from, int64_t to) {
  if (batch->start < to && batch->end > from)
    VIOLATE(v, RULE_CLOSED, "%s runs while the machine is closed, from %s to %s",
            batch_name(v, batch), when(v, from), when(v, to));
}

static void check_closed_hours(Verifier *v, const Closures *closed, const Batch *batch) {
  // A unit's batches come in order, so windows that are over need no second look.
  while (v->first_window < closed->once.count &&
         closed->once.items[v->first_window].to <= batch->start)
    v->first_window++;
  for (int i = v->first_window; i < closed->once.count && closed->once.items[i].from < batch->end;
       i++)
    check_window(v, batch, closed->once.items[i].from, closed->once.items[i].to);
  for (int i = 0; i < closed->repeating.count; i++) {
    // Only the first repeat that ends after the batch starts needs a look.
    Window window = closed->repeating.items[i];
    int64_t shift = (floor_div(batch->start - window.to, closed->period) + 1) * closed->period;
    check_window(v, batch, window.from + shift, window.to + shift);
  }
}

static void check_sequence(Verifier *v, const Machine *machine, const Batch *before,
                           const Batch *batch) {
  int64_t free_at = before ? before->end : 0;
  if (batch->start < free_at) {
    VIOLATE(v, RULE_OVERLAP, "%s starts at %s, before the machine is free at %s",
            batch_name(v, batch), when(v, batch->start), when(v, free_at));
    return;
  }
  const Changeover *changeover = &machine->changeover;
  const Category *category = &changeover->category;
  if (!category->value || (before && before->item_count == 0))
    return;
  int from =
      before ? category->value[batch_items(v->schedule, before)->order] : changeover->initial;
  int to = category->value[batch_items(v->schedule, batch)->order];
  for (int i = 0; i < changeover->gaps.count; i++) {
    Transition pair = changeover->gaps.items[i];
    if (pair.from == from && pair.to == to && batch->start - free_at < pair.gap)
      VIOLATE(v, RULE_CHANGEOVER, "%s leaves %s for the changeover from %s to %s, which takes %s",
              batch_name(v, batch), time_text(v->problem, batch->start - free_at).text,
              label_of(category, from), label_of(category, to),
              time_text(v->problem, pair.gap).text);
  }
}

static void check_orders(Verifier *v, const Machine *machine, const Batch *batch) {
  const Problem *problem = v->problem;
  const Item *items = batch_items(v->schedule, batch);
  for (int i = 0; i < batch->item_count; i++) {
    const Order *order = &problem->orders[items[i].order];
    prefetch_times(problem, machine, coming_order(v->schedule, &items[i]));
    if (items[i].amount <= 0)
      VIOLATE(v, RULE_EMPTY_BATCH, "%s holds nothing of %s", batch_name(v, batch), order->name);
    if (order->release > 0 && batch->start < order->release)
      VIOLATE(v, RULE_RELEASE, "%s starts at %s, before %s is released at %s", batch_name(v, batch),
              when(v, batch->start), order->name, when(v, order->release));
    if (machine->stage == problem->stage_count - 1 && batch->end > order->deadline) {
      v->verdict.overdue += batch->end - order->deadline;
      VIOLATE(v, RULE_DEADLINE, "%s ends at %s, after its deadline of %s", order->name,
              when(v, batch->end), when(v, order->deadline));
    }
    if (problem->whole_pieces &&
        (Wide)items[i].amount * machine->capacities.items[0].grain % MILLION != 0)
      VIOLATE(v, RULE_WHOLE_PIECES, "%s holds %s of %s, but pieces must be whole numbers",
              batch_name(v, batch), amount_text(problem, items[i].amount).text, order->name);
  }
}

static void check_batches(Verifier *v) {
  const Batch *before = NULL;
  for (int b = 0; b < v->schedule->batches.count; b++) {
    const Batch *batch = &v->schedule->batches.items[b];
    const Machine *machine = &v->problem->machines[batch->machine];
    if (before && (before->machine != batch->machine || before->unit != batch->unit))
      before = NULL;
    if (!before || batch->start < before->start)
      v->first_window = 0;
    v->number[b] = before ? v->number[b - 1] + 1 : 1;
    if (batch->item_count == 0) {
      VIOLATE(v, RULE_EMPTY_BATCH, "%s is empty", batch_name(v, batch));
    } else {
      check_capacities(v, machine, batch);
      check_duration(v, machine, batch);
      check_kinds(v, machine, batch);
      check_closed_hours(v, &machine->closed, batch);
      check_sequence(v, machine, before, batch);
      check_orders(v, machine, batch);
    }
    before = batch;
  }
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
  Pass pass = {first, 0, problem->machines[problem->stages[stage].first].name};
  for (int m = 1; m < problem->stages[stage].count; m++)
    pass.name = arena_printf(v->arena, "%s | %s", pass.name,
                             problem->machines[problem->stages[stage].first + m].name);
  while (first + pass.count < v->schedule->batches.count &&
         problem->machines[batch_in(v, pass, pass.count)->machine].stage == stage)
    pass.count++;
  return pass;
}

static void check_coverage(Verifier *v, Arena *scratch, Pass pass) {
  const Problem *problem = v->problem;
  int64_t *placed = NEW(scratch, int64_t, problem->order_count);
  for (int b = 0; b < pass.count; b++) {
    const Item *items = batch_items(v->schedule, batch_in(v, pass, b));
    for (int i = 0; i < batch_in(v, pass, b)->item_count; i++) {
      __builtin_prefetch(&placed[coming_order(v->schedule, &items[i])]);
      placed[items[i].order] = min64(NEVER, placed[items[i].order] + items[i].amount);
    }
  }
  for (int order = 0; order < problem->order_count; order++) {
    int64_t wanted = order_amount(problem, order);
    if (placed[order] == 0)
      VIOLATE(v, RULE_COVERAGE, "%s is in no batch on %s", name_of(v, order), pass.name);
    else if (placed[order] != wanted)
      VIOLATE(v, RULE_COVERAGE, "the batches on %s hold %s of %s, but the model has %s", pass.name,
              amount_text(problem, placed[order]).text, name_of(v, order),
              amount_text(problem, wanted).text);
  }
}

// Copies of an order are interchangeable, so it is enough that the stock between two stages
// never runs short.
static void check_handover(Verifier *v, Arena *scratch, Pass from, Pass to) {
  int count = from.count + to.count;
  int64_t *time = NEW(scratch, int64_t, count);
  for (int b = 0; b < count; b++)
    time[b] = b < from.count ? batch_in(v, from, b)->end : batch_in(v, to, b - from.count)->start;
  const int *events = sorted_by_key(scratch, count, time, ASCENDING);
  Wide *stock = NEW(scratch, Wide, v->problem->order_count);
  for (int e = 0; e < count; e++) {
    bool arriving = events[e] < from.count;
    const Batch *batch =
        arriving ? batch_in(v, from, events[e]) : batch_in(v, to, events[e] - from.count);
    const Item *items = batch_items(v->schedule, batch);
    for (int i = 0; i < batch->item_count; i++) {
      stock[items[i].order] += arriving ? items[i].amount : -items[i].amount;
      if (!arriving && stock[items[i].order] < 0)
        VIOLATE(v, RULE_FLOW, "%s starts at %s, before %s has left %s", batch_name(v, batch),
                when(v, batch->start), name_of(v, items[i].order), from.name);
    }
  }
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
    while (a < from.count && compare_contents(&left[a], &entered[b]) < 0)
      a++;
    if (a == from.count || compare_contents(&left[a], &entered[b]) != 0)
      VIOLATE(v, RULE_CONSISTENT, "%s was not a batch on %s, but batches must keep their orders",
              batch_name(v, entered[b].batch), from.name);
    else if (left[a++].time > entered[b].time)
      VIOLATE(v, RULE_FLOW, "%s starts at %s, before it has left %s",
              batch_name(v, entered[b].batch), when(v, entered[b].time), from.name);
  }
  if (v->problem->flow == FLOW_PERMUTATION && in_step < to.count &&
      v->verdict.by_rule[RULE_CONSISTENT] == broken_before)
    VIOLATE(v, RULE_PERMUTATION, "%s is out of the sequence on %s, which batches must keep",
            batch_name(v, batch_in(v, to, in_step)), from.name);
}

Verdict verify_schedule(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Arena numbers = {0};
  Verifier v = {.arena = arena,
                .problem = problem,
                .schedule = schedule,
                .number = NEW(&numbers, int, schedule->batches.count)};
  check_batches(&v);
  Pass before = {0};
  for (int stage = 0; stage < problem->stage_count; stage++) {
    Arena scratch = {0};
    Pass pass = pass_of_stage(&v, stage, before.first + before.count);
    check_coverage(&v, &scratch, pass);
    if (stage > 0 && pass.count > 0 && problem->flow == FLOW_FREE)
      check_handover(&v, &scratch, before, pass);
    else if (stage > 0 && pass.count > 0)
      check_kept_batches(&v, &scratch, before, pass);
    arena_free(&scratch);
    before = pass;
  }
  arena_free(&numbers);
  return v.verdict;
}
