// Settles a load's state and end, and whether a batch that a plan has before now can have run.
#include "check/reading.h"
#include "compiler/history.h"
#include "core/journey.h"

typedef struct {
  Replay *r;
  Compiler *c;
  const Problem *problem;
  const ListedLoad *listed;
  Load *load;
  Takes takes;
  const Machine *machine; // with its unit's hours; NULL if it is not known
  int64_t now;
} Inference;

static const char *when(const Inference *n, int64_t time) {
  return time_in_words(n->c->arena, n->problem, time);
}

static int slowest_row_on(const Problem *problem, const Machine *machine) {
  int slowest = 0;
  for (int row = 1; row < row_count(problem); row++)
    slowest = order_time(machine, row) > order_time(machine, slowest) ? row : slowest;
  return slowest;
}

// 0 if the plan does not tell.
static int64_t planned_length(const Inference *n, const ListedItem *item) {
  int64_t start = listed_ticks(n->problem, item->planned_start);
  int64_t end = listed_ticks(n->problem, item->planned_end);
  bool is_sound = start < end && start > -NEVER / 8 && end < NEVER / 8;
  return is_sound ? working_time(n->machine, start, end) : 0;
}

// An order that has left the book takes as long as the plan gave its batch, or else is as slow as
// the slowest that is still in the book.
static int64_t usual_length(const Inference *n) {
  const Machine *machine = n->machine;
  RunTime run = {machine->fixed_time, machine->fixed_time};
  for (const Take *take = n->takes.items; machine->time && take < END_OF(n->takes); take++) {
    int row = row_on(n->problem, take->stock.cohort.order, take->step, n->load->machine);
    run = capped_run_with(machine, run, row, take->stock.cohort.amount);
  }
  int64_t longest_planned = 0;
  for (const Row *row = n->listed->rows.items; row < END_OF(n->listed->rows); row++) {
    if (!machine->time || row->listed->entry != NOT_KNOWN)
      continue;
    int64_t planned = planned_length(n, row->listed);
    longest_planned = max64(longest_planned, planned);
    if (planned == 0)
      run =
          capped_run_with(machine, run, slowest_row_on(n->problem, machine), max64(1, row->amount));
  }
  return max64(longest_planned, machine->setup + run.total);
}

static int64_t usual_end(const Inference *n) {
  if (!n->machine || n->load->start == UNTIMED)
    return n->now;
  return min64(batch_end(n->machine, n->load->start, usual_length(n)), NEVER / 4);
}

// The first closed hours from this time on that the load breaks; they start at NEVER if none does.
static Window closure_broken(const Inference *n, int64_t from) {
  Window none = {.from = NEVER, .to = NEVER};
  if (!n->machine)
    return none;
  Window closed = window_after(&n->machine->closed, from);
  int64_t unbroken_until = n->machine->is_pausable ? n->load->start + 1 : n->load->end;
  return closed.from < unbroken_until ? closed : none;
}

static void fail_at_closure(const Inference *n) {
  Load *load = n->load;
  Window closed = closure_broken(n, load->start);
  // A load that began in closed hours which are over has only started early.
  if (closed.from < load->start && closed.to <= n->now)
    closed = closure_broken(n, closed.to);
  if (closed.from == NEVER || n->machine->is_pausable)
    return;
  load->state = STATE_FAILED;
  load->end = max64(load->start, closed.from);
}

static const char *why_not_ready(const Inference *n, const Take *take) {
  const Stock *stock = &take->stock;
  const char *name = order_title(n->c->arena, n->problem, stock->cohort.order);
  for (int step = stock->cohort.steps_done; step < take->step; step++)
    if (!is_gained_step(n->c, take->row->listed->entry, step))
      return arena_printf(n->c->arena, "step %d of %s had not run", step + 1, name);
  if (stock->cohort.steps_done > take->step || ready_time_of(stock) <= n->load->start)
    return NULL;
  const char *place = load_place(n->c->arena, n->problem, stock->latest);
  return arena_printf(n->c->arena, "%s was on %s until %s", name, place ? place : "a machine",
                      when(n, ready_time_of(stock)));
}

// For a row of the order's entry.
static bool is_row_of(const Problem *problem, const ListedItem *item, int order) {
  Portion portion = problem->portions ? problem->portions[order] : (Portion){0};
  return max_int(1, ordinal_of(item->part)) == max_int(1, portion.part) &&
         max_int(1, ordinal_of(item->copy)) == max_int(1, portion.copy);
}

// Whether the plan has some row of this part and copy, and none that starts after the load.
static bool was_planned_before(const Inference *n, int order) {
  IntArray rows = planned_rows(n->c, entry_of_order(n->problem, order));
  bool is_planned = false;
  for (int i = 0; i < rows.count; i++) {
    const ListedItem *item = &n->c->options->plan->items.items[rows.items[i]];
    if (listed_ticks(n->problem, item->start.value) > n->load->start)
      return false;
    is_planned |= is_row_of(n->problem, item, order);
  }
  return is_planned;
}

// A precedence that the plan did not keep is a later edit of the model, which changes no past.
static const char *why_not_unblocked(const Inference *n, int order) {
  const Problem *problem = n->problem;
  for (int i = 0; i < list_length(problem->predecessors, order); i++) {
    int before = list_item(problem->predecessors, order, i);
    Stocks finished = n->r->finished[before];
    bool has_ended =
        finished.count > 0 && min64(ready_time_of(finished.items),
                                    stock_completion(problem, finished.items)) <= n->load->start;
    if (!has_ended && was_planned_before(n, before))
      return arena_printf(n->c->arena, "%s was not complete",
                          order_title(n->c->arena, problem, before));
  }
  return NULL;
}

// Whether the plan has another load of the order begin at this very moment, which is yet to be
// played.
static bool goes_on_at_once(const Inference *n, int order) {
  IntArray rows = planned_rows(n->c, entry_of_order(n->problem, order));
  for (int i = 0; i < rows.count; i++) {
    ListedItem *item = &n->c->options->plan->items.items[rows.items[i]];
    if (!item->cause && !item->has_not_run && is_row_of(n->problem, item, order) &&
        listed_ticks(n->problem, item->start.value) == n->load->start) {
      item->is_relied_on = true;
      return true;
    }
  }
  return false;
}

static bool was_set_back(const Inference *n, int order) {
  IntArray rows = planned_rows(n->c, entry_of_order(n->problem, order));
  for (int i = 0; i < rows.count; i++) {
    const ListedItem *item = &n->c->options->plan->items.items[rows.items[i]];
    if (item->cause || item->has_not_run || item->start.value == NOT_GIVEN)
      return true;
  }
  return false;
}

// An order that was to leave the unit before the load, and could not. One that the plan never had
// leave by then shows only that `blocking` is a later edit of the model.
static const LoadItem *order_in_the_way(const Inference *n, const Load *before) {
  const Machine *machine = &n->problem->machines[before->machine];
  for (const LoadItem *item = before->items; item < before->items + before->item_count; item++) {
    if (machine->blocking == BLOCKS_NEVER || !is_effective(item) ||
        item->step == last_step(n->problem, item->order))
      continue;
    Stocks open = n->r->open[item->order];
    if (open.count > 0 && open.items->last == before && is_still_inside(n->r, open.items) &&
        !goes_on_at_once(n, item->order) &&
        (open.items->latest != before || was_set_back(n, item->order)))
      return item;
  }
  return NULL;
}

// What had ended when the plan was made was accepted then.
static bool was_accepted(const Inference *n) {
  return n->load->end <= listed_ticks(n->problem, n->c->plan_now);
}

static bool is_breakdown(const Inference *n) {
  return n->c->options->closures_are_breakdowns && !was_accepted(n);
}

static const char *why_not_started(const Inference *n) {
  const Load *load = n->load;
  for (const Take *take = n->takes.items; take < END_OF(n->takes); take++) {
    const char *cause = why_not_ready(n, take);
    if (!cause && take->step == 0)
      cause = why_not_unblocked(n, take->stock.cohort.order);
    if (cause)
      return cause;
  }
  const char *absence = why_departed_not_ready(n->r, n->listed);
  if (absence)
    return absence;
  const char *place = load_place(n->c->arena, n->problem, load);
  if (!is_placed(n->problem, load))
    return load->end > n->now ? arena_printf(n->c->arena, "the model has no %s", place) : NULL;
  const Load *before = n->r->last_on_unit[load->machine][load->unit];
  int64_t free_at = before && !has_unknown_end(before) ? time_emptied(n->r, before) : load->start;
  if (free_at > load->start)
    return arena_printf(n->c->arena, "%s was taken until %s", place, when(n, free_at));
  const LoadItem *blocker = before ? order_in_the_way(n, before) : NULL;
  if (blocker)
    return arena_printf(n->c->arena, "%s was still in %s", load_item_title(n->c->arena, blocker),
                        place);
  Window closed = closure_broken(n, load->start);
  if (closed.from <= load->start && (load->end > n->now || is_breakdown(n)))
    return arena_printf(n->c->arena, "%s was closed from %s", place, when(n, closed.from));
  return NULL;
}

static void refuse_overtime(const Inference *n, Window closed) {
  Compiler *c = n->c;
  const Row *row = n->listed->rows.items;
  while (row->state != STATE_NONE)
    row++;
  report_row(c, E_AMBIGUOUS, row->listed, row->listed->start.place,
             "this batch ran while %s was closed, from %s to %s, which may be overtime or a "
             "breakdown",
             load_place(c->scratch, n->problem, n->load), when(n, closed.from), when(n, closed.to));
  hint(c->diagnostics, "say which with `done` or `failed` in the plan's column `state`");
}

// Hours that have been closed since the plan was made hold up a batch that pauses in them.
static void stretch_over_pauses(const Inference *n) {
  Load *load = n->load;
  if (n->machine && n->machine->is_pausable && n->takes.count == n->listed->rows.count &&
      time_covered(&n->machine->closed, load->start, load->end) > 0)
    load->end = max64(load->end, usual_end(n));
}

static const char *infer_state(const Inference *n) {
  Load *load = n->load;
  if (load->end == UNTIMED || load->end < load->start)
    load->end = usual_end(n);
  stretch_over_pauses(n);
  const char *cause = n->listed->has_started ? NULL : why_not_started(n);
  if (cause)
    return cause;
  load->is_estimated = load->end > n->now;
  load->state = load->is_estimated ? STATE_RUNNING : STATE_DONE;
  Window closed = closure_broken(n, load->start);
  if (load->state == STATE_RUNNING || is_breakdown(n))
    fail_at_closure(n);
  else if (closed.from != NEVER && !was_accepted(n))
    refuse_overtime(n, closed);
  return NULL;
}

// The orders of a load end together, so it runs while one of them does, and fails if all do.
static WorkState stated_by_rows(const ListedLoad *listed) {
  bool has[STATE_FAILED + 1] = {false};
  for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++)
    has[row->state] = true;
  if (has[STATE_RUNNING] || has[STATE_DONE])
    return has[STATE_RUNNING] ? STATE_RUNNING : STATE_DONE;
  return has[STATE_NONE] ? STATE_NONE : STATE_FAILED;
}

static void settle_running(const Inference *n) {
  Load *load = n->load;
  bool has_end = false;
  for (const Row *row = n->listed->rows.items; row < END_OF(n->listed->rows); row++)
    has_end |= row->state == STATE_RUNNING && row->listed->end.value != NOT_GIVEN;
  if (!has_end)
    load->end = max64(load->end, usual_end(n));
  load->end = max64(load->end, n->now);
  load->is_estimated |= !has_end;
  if (load->is_estimated && load->start != UNTIMED)
    fail_at_closure(n);
}

const char *settle_load(Replay *r, const ListedLoad *listed, Takes takes) {
  const Problem *problem = r->c->problem;
  Load *load = listed->load;
  Inference n = {r, r->c, problem, listed, load, takes, .now = listed_ticks(problem, r->c->now)};
  if (load->machine != NOT_KNOWN)
    n.machine = load->unit == NOT_KNOWN ? &problem->machines[load->machine]
                                        : unit_of(problem, load->machine, load->unit);
  load->state = stated_by_rows(listed);
  if (load->state == STATE_NONE && load->start != UNTIMED)
    return infer_state(&n);
  if (load->state == STATE_RUNNING) {
    settle_running(&n);
  } else if (load->end == UNTIMED) {
    load->state = load->state == STATE_NONE ? STATE_DONE : load->state;
    load->end = n.now;
    load->is_estimated = true;
  } else if (!load->is_estimated) {
    load->end = min64(load->end, n.now);
  }
  return NULL;
}
