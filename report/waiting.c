// Each cause in turn claims what is left of the wait, so that the shares add up.
#include "report/waiting.h"

#include "check/reading.h"
#include "core/journey.h"
#include "core/machine.h"

enum { MOST_WINDOWS = 2000, MOST_NAMED = 4 };

typedef struct {
  const ScheduleIndex *index;
  Arena *arena;
  const Problem *model;
  const Schedule *schedule;
  const Machine *machine;
  Visit visit;
  Windows unclaimed;
  Windows claimed; // since the last reason was given
  Reasons reasons;
} Waiting;

ScheduleIndex index_schedule(Arena *arena, const Report *report) {
  const Schedule *schedule = &report->result->schedule;
  return (ScheduleIndex){arena,
                         report,
                         batch_numbers(arena, schedule),
                         batches_by_operation(arena, report->model, schedule),
                         resource_usage(arena, report->model, schedule),
                         blockages_of(arena, report->model, schedule)};
}

int64_t ready_time(const ScheduleIndex *index, Item item, const Batch *before) {
  return before ? before->end : index->report->model->orders[item.order].release;
}

// Returns how much of [from, to) was still unclaimed.
static int64_t claim(Waiting *w, int64_t from, int64_t to) {
  int64_t claimed = 0;
  for (int i = 0, count = w->unclaimed.count; i < count; i++) {
    Window left = w->unclaimed.items[i];
    int64_t first = max64(from, left.from);
    int64_t last = min64(to, left.to);
    if (first >= last)
      continue;
    claimed += last - first;
    PUSH(w->arena, w->claimed, (Window){.from = first, .to = last});
    w->unclaimed.items[i] = (Window){.from = last, .to = left.to};
    if (left.from < first)
      PUSH(w->arena, w->unclaimed, (Window){.from = left.from, .to = first});
  }
  return claimed;
}

static void give_reason(Waiting *w, const char *cause, int64_t length, const char *words) {
  if (length > 0)
    PUSH(w->arena, w->reasons, (Reason){cause, length, words, w->claimed});
  w->claimed = (Windows){0};
}

static bool has_undone(const Load *load, Item item) {
  for (const LoadItem *own = load->items; own < load->items + load->item_count; own++)
    if (own->order == item.order && own->is_undone && own->step >= item.step)
      return true;
  return false;
}

static void blame_failures(Waiting *w) {
  const Past *past = w->model->past;
  int64_t length = 0;
  for (int i = 0; past && i < past->loads.count; i++) {
    const Load *load = past->loads.items[i];
    if (load->start != UNTIMED && has_undone(load, w->visit.item))
      length += claim(w, load->start, load->end);
  }
  give_reason(w, "failed", length, "in work that has to be done again");
}

// When the shortest waits that span steps are over; 0 if there are none.
static int64_t end_of_spanning_waits(const Waiting *w) {
  const Problem *model = w->model;
  Item item = w->visit.item;
  int64_t end = 0;
  for (const Wait *wait = model->waits.items; wait < END_OF(model->waits); wait++) {
    int64_t time = wait_time(wait, item_row(model, w->visit.batch, item));
    if (!wait->spans_steps || wait->is_longest || !wait->to[w->visit.batch->machine] ||
        time == NEVER)
      continue;
    int64_t began = wait->from ? UNTIMED : model->orders[item.order].release;
    for (int step = 0; step < item.step; step++) {
      const Batch *earlier = w->index->batch_of[operation_of(model, item.order, step)];
      WaitAtStep role = earlier ? wait_at_step(wait, earlier->machine) : WAIT_GOES_BY;
      if (role != WAIT_GOES_BY)
        began = role == WAIT_BEGINS ? earlier->end : UNTIMED;
    }
    end = began == UNTIMED ? end : max64(end, began + time);
  }
  return end;
}

static void blame_own_rules(Waiting *w, int64_t ready, const Batch *before) {
  const Problem *model = w->model;
  Item item = w->visit.item;
  for (int i = 0; item.step == 0 && i < list_length(model->predecessors, item.order); i++) {
    Item last = {.order = list_item(model->predecessors, item.order, i)};
    last.step = last_step(model, last.order);
    const Batch *batch = w->index->batch_of[operation_of(model, last.order, last.step)];
    if (batch)
      give_reason(w, "precede", claim(w, ready, completion_after(model, batch, last)),
                  arena_printf(w->arena, "until %s was complete",
                               order_title(w->arena, model, last.order)));
  }
  WaitLimits limits = wait_limits(model, before ? before->machine : AT_RELEASE,
                                  w->visit.batch->machine, item_row(model, w->visit.batch, item));
  give_reason(w, "wait", claim(w, ready, max64(ready + limits.least, end_of_spanning_waits(w))),
              "under a `wait` rule");
}

static void blame_closed_hours(Waiting *w, int64_t ready) {
  const Machine *machine = w->machine;
  int64_t start = w->visit.batch->start;
  int64_t length = 0;
  int64_t time = ready;
  for (int i = 0; i < MOST_WINDOWS && time < start; i++) {
    Window closed = window_after(&machine->closed, time);
    length += claim(w, closed.from, closed.to);
    time = closed.to;
  }
  time = ready;
  for (int i = 0; i < MOST_WINDOWS && time < start && hours_are_given(&machine->open); i++) {
    Window open = window_after(&machine->open, time);
    length += claim(w, time, open.from);
    time = open.to;
  }
  give_reason(w, "closed", length, "closed");
}

static const char *batches_in_words(Arena *arena, IntArray numbers) {
  if (numbers.count > MOST_NAMED)
    return arena_printf(arena, "behind batches %d to %d", numbers.items[0], LAST(numbers));
  const char *words = numbers.count > 1 ? "behind batches" : "behind batch";
  for (int i = 0; i < numbers.count; i++)
    words = arena_printf(arena, "%s%s %d", words,
                         i == 0                  ? ""
                         : i + 1 < numbers.count ? ","
                                                 : " and",
                         numbers.items[i]);
  return words;
}

static void blame_queue(Waiting *w) {
  int own = (int)(w->visit.batch - w->schedule->batches.items);
  int first = own - w->index->numbers[own] + 1;
  IntArray numbers = {0};
  int64_t behind = 0;
  int64_t blocked = 0;
  int64_t changing = 0;
  for (int b = first; b < own; b++) {
    int64_t length =
        claim(w, w->schedule->batches.items[b].start, w->schedule->batches.items[b].end);
    if (length > 0)
      PUSH(w->arena, numbers, w->index->numbers[b]);
    behind += length;
  }
  give_reason(w, "queue", behind, batches_in_words(w->arena, numbers));
  const Batch *batches = w->schedule->batches.items;
  for (const Batch *batch = &batches[first]; batch <= &batches[own]; batch++)
    blocked += claim(w, unit_before(w->model, w->schedule, batch).free_at,
                     unit_free_before(w->index->blockages, w->model, w->schedule, batch));
  give_reason(w, "blocked", blocked, "for the orders before it to leave the unit");
  for (const Batch *batch = &batches[first]; batch <= &batches[own]; batch++) {
    Window gap = changeover_window(w->index->blockages, w->model, w->schedule, batch);
    changing += claim(w, gap.from, gap.to);
  }
  give_reason(w, "changeover", changing, "for changeovers");
}

// The machine is open and free, but no batch of this length may start.
static void blame_hours(Waiting *w) {
  const Batch *batch = w->visit.batch;
  int64_t length = working_time(w->machine, batch->start, batch->end);
  int64_t claimed = 0;
  for (int i = 0, count = w->unclaimed.count; w->machine->keeps_hours && i < count; i++) {
    Window left = w->unclaimed.items[i];
    for (int tries = 0; tries < MOST_WINDOWS && left.from < left.to; tries++) {
      int64_t possible = earliest_start(w->machine, left.from, length);
      claimed += claim(w, left.from, min64(possible, left.to));
      bool has_shifts = hours_are_given(&w->machine->loading) && possible < left.to;
      left.from = has_shifts
                      ? max64(possible + 1, window_after(&w->machine->loading, possible).to + 1)
                      : left.to;
    }
  }
  give_reason(w, "hours", claimed,
              hours_are_given(&w->machine->loading) ? "outside the loading hours"
                                                    : "too near closing time");
}

static void blame_companions(Waiting *w) {
  const Problem *model = w->model;
  const Batch *batch = w->visit.batch;
  int64_t latest = 0;
  int straggler = 0;
  for (const Item *item = batch_items(w->schedule, batch);
       item < batch_items(w->schedule, batch) + batch->item_count; item++) {
    const Batch *before = item->step > 0
                              ? w->index->batch_of[operation_of(model, item->order, item->step - 1)]
                              : NULL;
    int64_t ready = ready_time(w->index, *item, before) +
                    wait_limits(model, before ? before->machine : AT_RELEASE, batch->machine,
                                item_row(model, batch, *item))
                        .least;
    if (ready > latest && ready <= batch->start) {
      latest = ready;
      straggler = item->order;
    }
  }
  give_reason(
      w, "batch", claim(w, 0, latest),
      arena_printf(w->arena, "for %s to join the batch", order_title(w->arena, model, straggler)));
}

// The most that the batch takes of a pool when it starts.
static int64_t need_of(const Waiting *w, const Usage *usage) {
  int64_t need = 0;
  for (const Use *use = w->machine->uses.items; use < END_OF(w->machine->uses); use++)
    need += use->resource == usage->resource ? use->amount : 0;
  const Item *items = batch_items(w->schedule, w->visit.batch);
  for (const Hold *hold = w->model->holds.items; hold < END_OF(w->model->holds); hold++) {
    for (int i = 0; hold->resource == usage->resource && i < w->visit.batch->item_count; i++) {
      bool opens = hold->from[w->visit.batch->machine] &&
                   held_pool(w->model, hold, items[i].order) == usage->pool;
      for (int step = 0; opens && step < items[i].step; step++) {
        const Batch *before = w->index->batch_of[operation_of(w->model, items[i].order, step)];
        opens = !before || !hold->from[before->machine];
      }
      need += opens ? held_amount(hold, items[i].order) : 0;
    }
  }
  return need;
}

static void blame_resources(Waiting *w) {
  Usages usages = w->index->usages;
  for (int r = 0; r < w->model->resources.count; r++) {
    const Resource *resource = &w->model->resources.items[r];
    int64_t length = 0;
    for (const Usage *usage = usages.items; usage < END_OF(usages); usage++) {
      int64_t need = usage->resource == r && usage->level > 0 && usage->time < w->visit.batch->start
                         ? need_of(w, usage)
                         : 0;
      if (need > 0 && usage->level + need > resource->limit)
        length +=
            claim(w, usage->time - (w->visit.batch->end - w->visit.batch->start), usage[1].time);
    }
    give_reason(w, "resource", length, arena_printf(w->arena, "for %s", resource->name));
  }
}

// NULL if no later step of the batch's orders is as late as it may be.
static const char *hurried_machine(const Waiting *w) {
  const Batch *batch = w->visit.batch;
  for (const Item *item = batch_items(w->schedule, batch);
       item < batch_items(w->schedule, batch) + batch->item_count; item++) {
    Item next = {item->order, item->step + 1, 1};
    const Batch *after = is_last_step(w->model, *item)
                             ? NULL
                             : w->index->batch_of[operation_of(w->model, next.order, next.step)];
    if (after && after->start - batch->end >= wait_limits(w->model, batch->machine, after->machine,
                                                          item_row(w->model, after, next))
                                                  .most)
      return w->model->machines[after->machine].name;
  }
  return NULL;
}

Reasons reasons_for_wait(const ScheduleIndex *index, Visit visit, const Batch *before) {
  const Problem *model = index->report->model;
  Waiting w = {index,
               index->arena,
               model,
               &index->report->result->schedule,
               batch_machine(model, visit.batch),
               .visit = visit};
  int64_t ready = ready_time(index, visit.item, before);
  PUSH(w.arena, w.unclaimed, (Window){.from = ready, .to = visit.batch->start});
  blame_failures(&w);
  blame_own_rules(&w, ready, before);
  blame_closed_hours(&w, ready);
  blame_queue(&w);
  blame_hours(&w);
  if (!visit.batch->load)
    give_reason(&w, "replan", claim(&w, 0, now_of(model)), "before the replan");
  blame_companions(&w);
  blame_resources(&w);
  const char *next = hurried_machine(&w);
  give_reason(&w, next ? "held" : "idle", claim(&w, 0, NEVER),
              next ? arena_printf(w.arena, "held back so as not to wait too long for %s", next)
                   : "with the machine idle");
  return w.reasons;
}
