// Times a schedule that gives only each unit's sequence. The schedule may come from outside, and
// hold any amounts in any sequence: a batch that waits for something that never comes starts
// anyway.
#include "base/heap.h"
#include "core/journey.h"
#include "core/past.h"

// How sure a batch must be of its orders' arrival before it is timed.
typedef enum { ALL_COPIES_TIMED, ENOUGH_COPIES_TIMED, REGARDLESS } Certainty;

// The copies of one operation that have been done and not yet taken on.
typedef struct {
  Heap done; // items by their end
  int64_t amount;
  int untimed; // items
  int machine; // of the latest
} Stock;

typedef struct {
  Arena *arena;
  const Problem *problem;
  Schedule *schedule;
  int *next_on_unit;     // by batch, or -1
  UnitState *before;     // by batch: its unit's state, once the batch before it is timed
  Stock *stocks;         // by operation; NULL if no batch waits for another unit
  int64_t *left;         // by item, and then by cohort: the copies not yet taken on
  int64_t *completion;   // by order
  const int64_t *floors; // by batch: no sooner does it start; may be NULL
  Heap due;              // the first untimed batch of each unit
  IntArray blocked;
} Timer;

static Stock *stock_of(const Timer *t, int order, int step) {
  return &t->stocks[operation_of(t->problem, order, step)];
}

static bool has_arrived(const Timer *t, Item item, Certainty certainty) {
  if (item.step > 0) {
    const Stock *stock = stock_of(t, item.order, item.step - 1);
    return stock->untimed == 0 || (certainty != ALL_COPIES_TIMED && stock->amount >= item.amount);
  }
  for (int i = 0; i < list_length(t->problem->predecessors, item.order); i++) {
    int before = list_item(t->problem->predecessors, item.order, i);
    if (stock_of(t, before, last_step(t->problem, before))->untimed > 0)
      return false;
  }
  return true;
}

static bool can_be_timed(const Timer *t, const Batch *batch, Certainty certainty) {
  for (int i = 0; t->stocks && certainty != REGARDLESS && i < batch->item_count; i++)
    if (!has_arrived(t, batch_items(t->schedule, batch)[i], certainty))
      return false;
  return true;
}

// Takes the item's copies from the step before, and returns when the last of them is ready.
static int64_t take_copies(Timer *t, Item item, int machine, int row) {
  Stock *stock = stock_of(t, item.order, item.step - 1);
  int64_t time = 0;
  while (item.amount > 0 && stock->done.count > 0) {
    HeapEntry first = stock->done.items[0];
    int64_t taken = min64(item.amount, t->left[first.value]);
    time = first.key + wait_limits(t->problem, stock->machine, machine, row).least;
    item.amount -= taken;
    stock->amount -= taken;
    t->left[first.value] -= taken;
    if (t->left[first.value] == 0)
      heap_pop(&stock->done);
  }
  return time;
}

static int64_t first_ready(const Timer *t, int order, int machine, int row) {
  const Problem *problem = t->problem;
  int64_t time = problem->orders[order].release;
  if (problem->waits.count > 0)
    time += wait_limits(problem, AT_RELEASE, machine, row).least;
  for (int i = 0; i < list_length(problem->predecessors, order); i++)
    time = max64(time, t->completion[list_item(problem->predecessors, order, i)]);
  return time;
}

static void stock_items(Timer *t, const Batch *batch) {
  for (int i = batch->first_item; i < batch->first_item + batch->item_count; i++) {
    Item item = t->schedule->items.items[i];
    Stock *stock = stock_of(t, item.order, item.step);
    stock->untimed--;
    if (is_last_step(t->problem, item)) {
      int row = item_row(t->problem, batch, item);
      int64_t length = batch->end - batch->start;
      t->completion[item.order] =
          batch->end + completion_lag(t->problem, batch->machine, row, length);
      continue;
    }
    stock->amount = min64(UNLIMITED, stock->amount + item.amount);
    stock->machine = batch->machine;
    t->left[i] = item.amount;
    heap_push(&stock->done, t->arena, batch->end, i);
  }
}

static void time_batch(Timer *t, Batch *batch, UnitState *unit) {
  const Machine *machine = batch_machine(t->problem, batch);
  const Item *items = batch_items(t->schedule, batch);
  int64_t ready = now_of(t->problem);
  if (t->floors)
    ready = max64(ready, t->floors[batch - t->schedule->batches.items]);
  RunTime run = {0};
  for (int i = 0; i < batch->item_count; i++) {
    int row = item_row(t->problem, batch, items[i]);
    prefetch_times(t->problem, machine, coming_order(t->schedule, &items[i]));
    ready = max64(ready, items[i].step > 0 ? take_copies(t, items[i], batch->machine, row)
                                           : first_ready(t, items[i].order, batch->machine, row));
    run = capped_run_with(machine, run, row, items[i].amount);
  }
  int family = -1;
  if (batch->item_count > 0)
    family = order_family(machine, item_row(t->problem, batch, items[0]));
  int64_t length = machine->setup + run.total;
  if (batch->start == UNTIMED && batch->end == UNTIMED)
    batch->start = unit_run(unit, machine, ready, length, family);
  if (batch->start == UNTIMED)
    batch->start = start_to_end_at(machine, batch->end, length);
  if (batch->end == UNTIMED)
    batch->end = batch_end(machine, batch->start, length);
  *unit = (UnitState){batch->end, family};
  if (t->stocks)
    stock_items(t, batch);
}

// In a line the stages go in turn; otherwise the batches go as listed.
static void make_due(Timer *t, int b) {
  int64_t stage = t->problem->machines[t->schedule->batches.items[b].machine].stage;
  heap_push(&t->due, t->arena, stage << 32 | b, b);
}

// Times all that it can or, if less sure than that, one batch. Returns whether it timed any.
static bool time_due_batches(Timer *t, Certainty certainty) {
  bool timed = false;
  t->blocked.count = 0;
  while (t->due.count > 0 && !(timed && certainty != ALL_COPIES_TIMED)) {
    int b = heap_pop(&t->due).value;
    if (!can_be_timed(t, &t->schedule->batches.items[b], certainty)) {
      PUSH(t->arena, t->blocked, b);
      continue;
    }
    UnitState unit = t->before[b];
    time_batch(t, &t->schedule->batches.items[b], &unit);
    timed = true;
    if (t->next_on_unit[b] >= 0) {
      t->before[t->next_on_unit[b]] = unit;
      make_due(t, t->next_on_unit[b]);
    }
  }
  for (int i = 0; i < t->blocked.count; i++)
    make_due(t, t->blocked.items[i]);
  return timed;
}

static void link_units(Timer *t) {
  const Problem *problem = t->problem;
  int **last = NEW(t->arena, int *, problem->machine_count); // by machine and unit: a batch plus 1
  for (int b = 0; b < t->schedule->batches.count; b++) {
    const Batch *batch = &t->schedule->batches.items[b];
    const Machine *machine = &problem->machines[batch->machine];
    if (!last[batch->machine])
      last[batch->machine] = NEW(t->arena, int, machine->units);
    int *previous = &last[batch->machine][batch->unit];
    t->next_on_unit[b] = -1;
    if (*previous > 0) {
      t->next_on_unit[*previous - 1] = b;
    } else {
      t->before[b] = unit_now(problem, batch->machine, batch->unit);
      make_due(t, b);
    }
    *previous = b + 1;
  }
}

static int cohort_count(const Problem *problem) {
  return problem->past ? problem->past->first_cohort[problem->order_count] : 0;
}

// What the past has done is there to be taken on.
static void stock_cohorts(Timer *t) {
  const Problem *problem = t->problem;
  for (int i = 0; i < cohort_count(problem); i++) {
    const Cohort *cohort = &problem->past->cohorts[i];
    if (is_finished(problem, cohort))
      t->completion[cohort->order] = cohort->completion;
    if (cohort->steps_done == 0 || is_finished(problem, cohort))
      continue;
    Stock *stock = stock_of(t, cohort->order, cohort->steps_done - 1);
    stock->amount += cohort->amount;
    stock->machine =
        order_route(problem, cohort->order)->steps[cohort->steps_done - 1].choices->machine;
    if (cohort->last && cohort->last->machine != NOT_KNOWN)
      stock->machine = cohort->last->machine;
    t->left[t->schedule->items.count + i] = cohort->amount;
    heap_push(&stock->done, t->arena, cohort->ready, t->schedule->items.count + i);
  }
}

static void count_untimed_items(Timer *t) {
  t->stocks = NEW(t->arena, Stock, t->problem->operation_count);
  t->left = NEW(t->arena, int64_t, t->schedule->items.count + cohort_count(t->problem));
  t->completion = NEW(t->arena, int64_t, t->problem->order_count);
  for (const Batch *batch = t->schedule->batches.items; batch < END_OF(t->schedule->batches);
       batch++) {
    const Item *items = batch_items(t->schedule, batch);
    for (int i = 0; i < batch->item_count; i++) {
      Stock *stock = stock_of(t, items[i].order, items[i].step);
      stock->untimed++;
      stock->done.capacity++;
    }
  }
  // One table holds all the heaps, most of which have a single entry.
  for (int i = 0; i < cohort_count(t->problem); i++) {
    const Cohort *cohort = &t->problem->past->cohorts[i];
    if (cohort->steps_done > 0)
      stock_of(t, cohort->order, cohort->steps_done - 1)->done.capacity++;
  }
  HeapEntry *entries =
      NEW(t->arena, HeapEntry, t->schedule->items.count + cohort_count(t->problem));
  for (int i = 0; i < t->problem->operation_count; i++) {
    t->stocks[i].done.items = entries;
    entries += t->stocks[i].done.capacity;
  }
  stock_cohorts(t);
}

void schedule_start_from(Schedule *schedule, const Problem *problem, const int64_t *floors) {
  Arena scratch = {0};
  Timer t = {.arena = &scratch,
             .problem = problem,
             .schedule = schedule,
             .floors = floors,
             .next_on_unit = NEW(&scratch, int, schedule->batches.count),
             .before = NEW(&scratch, UnitState, schedule->batches.count)};
  if (problem->operation_count > problem->order_count || problem->precedences.count > 0)
    count_untimed_items(&t);
  link_units(&t);
  while (t.due.count > 0)
    if (!time_due_batches(&t, ALL_COPIES_TIMED) && !time_due_batches(&t, ENOUGH_COPIES_TIMED))
      time_due_batches(&t, REGARDLESS);
  arena_free(&scratch);
}
