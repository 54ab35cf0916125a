// Matches the names in a schedule file with the model's, and puts its batches in running order.
#include "base/names.h"
#include "base/sort.h"
#include "compiler/dealing.h"
#include "compiler/held_back.h"
#include "compiler/schedule_file.h"
#include "core/journey.h"
#include "grammar/table.h"

#include <assert.h>

enum { MAX_COMPLAINTS = 200 };

// What the rows of one batch say of it.
typedef struct {
  Batch batch;
  int64_t dated_end; // UNTIMED unless a date gives an end that only has to be checked
  const ListedItem *first_row;
  bool is_fixed;
} ListedBatch;

typedef struct {
  Arena *arena;
  const Problem *problem;
  const ScheduleFile *file;
  bool is_outdated;
  MatchedSchedule matched;
  Names absent;
  Names surplus;
  Names machines;
  int *first_portion; // by entry, and one more
  int *last_part;     // by entry, as is the next; 0 if it is not cut
  bool *is_finished;

  Names batch_keys;
  ARRAY(ListedBatch) batches;
  ARRAY(int64_t) numbers; // by batch: its label, if that is a number
  ARRAY(Mention) items;
  ARRAY(int64_t) batch_of; // by item
} Matcher;

PRINTF_LIKE(3, 4)
static bool complain(Matcher *m, const ListedItem *item, const char *format, ...) {
  bool is_overruled = m->file->is_outrun && item->state != STATE_NONE;
  if (is_overruled || m->matched.complaints.count >= MAX_COMPLAINTS)
    return false;
  va_list arguments;
  va_start(arguments, format);
  const char *words = arena_vprintf(m->arena, format, arguments);
  va_end(arguments);
  const char *where =
      item->where ? item->where
                  : arena_printf(m->arena, "%s %d", item->place.source->sheet ? "row" : "line",
                                 span_line(item->place).line);
  PUSH(m->arena, m->matched.complaints, arena_printf(m->arena, "%s: %s", where, words));
  return false;
}

static bool to_ticks(Matcher *m, const ListedItem *item, Wide millionths, int64_t *ticks) {
  *ticks = listed_ticks(m->problem, millionths);
  if (*ticks != UNTIMED && max64(*ticks, -*ticks) > NEVER / 2)
    return complain(m, item, "a time is too large");
  return true;
}

static bool match_batch(Matcher *m, const ListedItem *item, Batch *batch) {
  batch->machine = names_find(&m->machines, text_fold(m->arena, item->machine));
  if (batch->machine < 0 && tidy_text(item->machine).length == 0)
    return complain(m, item, "no machine is named");
  if (batch->machine < 0)
    return complain(m, item, "the model has no machine %s", text_excerpt(m->arena, item->machine));
  const Machine *machine = &m->problem->machines[batch->machine];
  if (item->unit == NOT_GIVEN && m->file->has_follows && machine->units > 1)
    return complain(m, item, "%s has several units, and a plan names them in `unit`, not `follows`",
                    machine->name);
  Wide unit = item->unit == NOT_GIVEN ? MILLION : item->unit;
  if (unit < MILLION || unit % MILLION != 0 || unit / MILLION > machine->units)
    return complain(m, item, "%s has no unit %s", machine->name, decimal(unit, 6).text);
  batch->unit = (int)(unit / MILLION) - 1;
  return to_ticks(m, item, item->start.value, &batch->start) &&
         to_ticks(m, item, item->end.value, &batch->end);
}

// Leaves *number at 0 if it is not given.
static bool match_ordinal(Matcher *m, const ListedItem *listed, const char *what, Wide given,
                          int most, int *number) {
  if (given == NOT_GIVEN || most == 0)
    return true;
  if (given < MILLION || given % MILLION != 0 || given / MILLION > most)
    return complain(m, listed, "%s has no such %s; it has %d",
                    text_excerpt(m->arena, listed->order), what, most);
  *number = (int)(given / MILLION);
  return true;
}

// The part and copy that the row names, as far as the model tells them apart.
static Portion portion_named(const Matcher *m, const ListedItem *listed) {
  return (Portion){.copy = m->problem->portions ? ordinal_of(listed->copy) : 0,
                   .part = m->file->has_parts ? ordinal_of(listed->part) : 0};
}

static bool has_portion(const Matcher *m, int entry, Portion named) {
  const Portion *portions = m->problem->portions;
  if (!portions)
    return named.part <= 1;
  int end = m->first_portion[entry + 1];
  for (int order = first_of_copy(portions, m->first_portion[entry], end, named.copy); order < end;
       order++) {
    if (named.copy > 0 && max_int(portions[order].copy, 1) != named.copy)
      return false;
    if (named.part == 0 || max_int(portions[order].part, 1) == named.part)
      return true;
  }
  return false;
}

// Whether the row is of a part or copy that its order has lost since, which it then lists.
static bool is_surplus(Matcher *m, const ListedItem *listed) {
  Portion named = portion_named(m, listed);
  if (listed->entry == NOT_KNOWN || has_portion(m, listed->entry, named))
    return false;
  const char *title = portion_title(m->arena, text_copy(m->arena, listed->order), named);
  if (!m->is_outdated)
    complain(m, listed, "the model has no %s", title);
  else if (listed->state == STATE_NONE &&
           names_intern(&m->surplus, m->arena, text_of(title)) == m->matched.surplus.count)
    PUSH(m->arena, m->matched.surplus, title);
  return true;
}

static bool match_portion(Matcher *m, const ListedItem *listed, Mention *item) {
  const Problem *problem = m->problem;
  int last_order = item->order + item->portion_count - 1;
  int copies = problem->portions ? problem->portions[last_order].copy : 0;
  int steps = has_routes(problem) ? order_route(problem, item->order)->step_count : 0;
  return match_ordinal(m, listed, "step", listed->step, steps, &item->step) &&
         match_ordinal(m, listed, "part", listed->part, m->last_part[listed->entry], &item->part) &&
         match_ordinal(m, listed, "copy", listed->copy, copies, &item->copy);
}

static bool match_item(Matcher *m, const ListedItem *listed, Mention *item) {
  const Problem *problem = m->problem;
  int entry = listed->entry;
  if (!listed->order.start)
    return false;
  if (entry == NOT_KNOWN)
    return complain(m, listed, "the model has no order %s", text_excerpt(m->arena, listed->order));
  item->order = m->first_portion[entry];
  item->portion_count = m->first_portion[entry + 1] - item->order;
  if (!match_portion(m, listed, item) || is_surplus(m, listed))
    return false;
  int64_t grain = problem->split ? problem->machines[0].capacities.items[0].grain : MILLION;
  item->amount = problem->split ? order_amount(problem, item->order) : 1;
  if (listed->amount == NOT_GIVEN)
    return true;
  if (listed->amount <= 0 || listed->amount % grain != 0 || listed->amount > LARGEST_MILLIONTHS)
    return complain(m, listed, "a batch cannot hold %s of %s", decimal(listed->amount, 6).text,
                    problem->orders[item->order].name);
  item->amount = (int64_t)(listed->amount / grain);
  return true;
}

static bool agree(int64_t *known, int64_t time) {
  *known = *known == UNTIMED ? time : *known;
  return time == UNTIMED || time == *known;
}

static ListedBatch *batch_of_row(Matcher *m, const ListedItem *listed, Batch batch) {
  // A start that a planner moves takes its end along.
  int64_t dated_end = UNTIMED;
  if (batch.start != UNTIMED && (listed->end.is_dated || m->is_outdated)) {
    dated_end = m->is_outdated ? UNTIMED : batch.end;
    batch.end = UNTIMED;
  }
  int index = names_intern(&m->batch_keys, m->arena, batch_key(m->arena, listed));
  if (index == m->batches.count) {
    int64_t number = 0;
    parse_millionths(listed->batch, &number);
    PUSH(m->arena, m->batches,
         (ListedBatch){.batch = batch, .dated_end = dated_end, .first_row = listed});
    PUSH(m->arena, m->numbers, number);
  }
  ListedBatch *known = &m->batches.items[index];
  known->is_fixed |= listed->is_fixed;
  if (!agree(&known->batch.start, batch.start) || !agree(&known->batch.end, batch.end))
    complain(
        m, listed,
        "its times differ from those of the other rows of batch %s; clear them, or make them agree",
        text_excerpt(m->arena, listed->batch));
  return known;
}

static void take_item(Matcher *m, const ListedItem *listed) {
  Batch batch = {0};
  Mention item = {0};
  if (!match_batch(m, listed, &batch))
    return;
  const ListedBatch *known = batch_of_row(m, listed, batch);
  if (match_item(m, listed, &item)) {
    PUSH(m->arena, m->items, item);
    PUSH(m->arena, m->batch_of, known - m->batches.items);
  }
}

// Under a progress table, the plan's word on the past counts for nothing.
static bool is_superseded(const Matcher *m, const ListedItem *listed) {
  if (!m->file->is_outrun)
    return false;
  bool is_due = listed->state != STATE_NONE ||
                (listed->start.value != NOT_GIVEN &&
                 listed_ticks(m->problem, listed->start.value) < now_of(m->problem));
  return listed->state == STATE_FAILED || listed->batch.length == 0 ||
         (is_due && listed->step == NO_STEP) ||
         (is_due && (listed->entry == NOT_KNOWN || m->is_finished[listed->entry]));
}

// An order is through at its drop, and not when the van is back; and only after its last wait.
static int64_t end_for_order(const Matcher *m, const ListedItem *listed) {
  const Problem *problem = m->problem;
  int order = m->first_portion[listed->entry];
  const Step *last = &order_route(problem, order)->steps[last_step(problem, order)];
  int machine =
      problem->has_lags ? names_find(&m->machines, text_fold(m->arena, listed->machine)) : -1;
  const Choice *choice = machine >= 0 ? find_choice(last, machine) : NULL;
  int64_t end = listed_ticks(problem, listed->end.value);
  if (!choice)
    return end;
  const Machine *own = &problem->machines[machine];
  int row = row_of(problem, order, choice);
  if (own->drop_time && listed->start.value != NOT_GIVEN)
    end = listed_ticks(problem, listed->start.value) + own->setup + own->drop_time[row];
  return end + wait_limits(problem, machine, AT_COMPLETION, row).least;
}

static void take_row(Matcher *m, const ListedItem *listed) {
  if (listed->entry != NOT_KNOWN) {
    int64_t *last_end = &m->matched.last_ends[listed->entry];
    *last_end = max64(*last_end, max64(end_for_order(m, listed), -NEVER));
  }
  // The verifier finds those that have a start.
  if (listed->is_moved_back && listed->start.value == NOT_GIVEN && !m->is_outdated)
    complain(m, listed, "%s has been moved into a batch that has started",
             text_excerpt(m->arena, listed->order));
  if (listed->is_past || is_superseded(m, listed) || (m->is_outdated && is_surplus(m, listed)))
    return;
  if (listed->entry != NOT_KNOWN || !listed->order.start || !m->is_outdated)
    take_item(m, listed);
  else if (names_intern(&m->absent, m->arena, listed->order) == m->matched.absent.count)
    PUSH(m->arena, m->matched.absent, text_copy(m->arena, listed->order));
}

// By time if every batch has one, and otherwise by number.
static int *running_order(const Matcher *m) {
  int count = m->batches.count;
  int *running = sorted_by_key(m->arena, count, m->numbers.items, ASCENDING);
  int64_t *starts = NEW(m->arena, int64_t, count);
  int64_t *ends = NEW(m->arena, int64_t, count);
  for (int b = 0; b < count; b++) {
    starts[b] = m->batches.items[b].batch.start;
    ends[b] = m->batches.items[b].batch.end;
    if (starts[b] == UNTIMED)
      return running;
  }
  sort_by_key(running, count, ends, ASCENDING);
  sort_by_key(running, count, starts, ASCENDING);
  return running;
}

static void index_model(Matcher *m) {
  const Problem *problem = m->problem;
  int entries = entry_of_order(problem, problem->order_count - 1) + 1;
  m->first_portion = NEW(m->arena, int, entries + 1);
  m->last_part = NEW(m->arena, int, entries);
  m->is_finished = NEW(m->arena, bool, entries);
  m->matched.last_ends = NEW(m->arena, int64_t, entries);
  for (int i = 0; i < problem->machine_count; i++)
    names_intern(&m->machines, m->arena, text_fold(m->arena, text_of(problem->machines[i].name)));
  for (int entry = 0; entry < entries; entry++) {
    m->is_finished[entry] = true;
    m->matched.last_ends[entry] = UNTIMED;
  }
  for (int order = 0; order < problem->order_count; order++) {
    int entry = entry_of_order(problem, order);
    m->first_portion[entry + 1] = order + 1;
    m->is_finished[entry] &= amount_left(problem, order, last_step(problem, order)) == 0;
    if (problem->portions)
      m->last_part[entry] = max_int(m->last_part[entry], problem->portions[order].part);
  }
}

// Returns the listed batch for each of the schedule's.
static IntArray deal_batches(Matcher *m) {
  const int *listed = sorted_by_key(m->arena, m->items.count, m->batch_of.items, ASCENDING);
  for (int i = m->items.count - 1; i >= 0; i--) {
    Batch *batch = &m->batches.items[m->batch_of.items[listed[i]]].batch;
    batch->first_item = i;
    batch->item_count++;
  }
  const int *running = running_order(m);
  IntArray origins = {0};
  Dealer dealer = dealer_create(m->arena, m->problem, !m->file->is_outrun);
  for (const int *b = running; b < running + m->batches.count; b++) {
    const Batch *batch = &m->batches.items[*b].batch;
    if (batch->item_count == 0 && m->is_outdated)
      continue;
    schedule_open_like(&m->matched.schedule, batch);
    for (int i = batch->first_item; i < batch->first_item + batch->item_count; i++)
      deal_mention(&dealer, m->items.items[listed[i]], &m->matched.schedule);
    PUSH(m->arena, origins, *b);
  }
  return origins;
}

// By operation: how much of what the schedule holds has been reported done.
static int64_t *reported_amounts(const Matcher *m) {
  const Problem *problem = m->problem;
  const Schedule *schedule = &m->matched.schedule;
  int64_t *amounts = NEW(m->arena, int64_t, problem->operation_count);
  for (const Item *item = schedule->items.items; item < END_OF(schedule->items); item++) {
    int64_t *amount = &amounts[operation_of(problem, item->order, item->step)];
    *amount = min64(NEVER, *amount + item->amount);
  }
  for (int order = 0; order < problem->order_count; order++) {
    for (int step = 0; step <= last_step(problem, order); step++) {
      int64_t *amount = &amounts[operation_of(problem, order, step)];
      *amount = max64(0, *amount - amount_left(problem, order, step));
    }
  }
  return amounts;
}

// The table's work is taken to be the plan's earliest. A step that the plan has twice, since it
// was done again, loses its first batch in the same way.
static void drop_reported_work(Matcher *m, IntArray *origins) {
  Schedule planned = m->matched.schedule;
  int64_t *reported = reported_amounts(m);
  Schedule rest = {0};
  assert(origins->count == planned.batches.count);
  for (int b = 0; b < planned.batches.count; b++) {
    const Batch *batch = &planned.batches.items[b];
    origins->items[rest.batches.count] = origins->items[b];
    schedule_open_like(&rest, batch);
    for (int i = 0; i < batch->item_count; i++) {
      Item item = batch_items(&planned, batch)[i];
      int64_t *done = &reported[operation_of(m->problem, item.order, item.step)];
      int64_t dropped = min64(*done, item.amount);
      *done -= dropped;
      if (item.amount > dropped)
        schedule_add(&rest, item.order, item.step, item.amount - dropped);
    }
    rest.batches.count -= LAST(rest.batches).item_count == 0;
  }
  origins->count = rest.batches.count;
  schedule_free(&planned);
  m->matched.schedule = rest;
}

static void time_batches(Matcher *m, IntArray origins) {
  int64_t *lanes = NEW(m->arena, int64_t, m->batches.count);
  for (int b = 0; b < m->batches.count; b++)
    lanes[b] =
        (int64_t)m->batches.items[b].batch.machine * MAX_UNITS + m->batches.items[b].batch.unit;
  schedule_start_or_hold_back(&m->matched.schedule, m->problem);
  schedule_tidy(&m->matched.schedule);
  sort_by_key(origins.items, origins.count, lanes, ASCENDING);
}

MatchedSchedule match_schedule(const ScheduleFile *file, const Problem *problem, bool is_outdated,
                               Diagnostics *diagnostics) {
  Matcher m = {
      .arena = diagnostics->arena, .problem = problem, .file = file, .is_outdated = is_outdated};
  index_model(&m);
  for (int i = 0; i < file->items.count; i++)
    take_row(&m, &file->items.items[i]);
  IntArray origins = deal_batches(&m);
  if (file->is_outrun)
    drop_reported_work(&m, &origins);
  time_batches(&m, origins);
  m.matched.is_fixed = NEW(m.arena, bool, origins.count);
  for (int b = 0; b < origins.count; b++) {
    const ListedBatch *listed = &m.batches.items[origins.items[b]];
    const Batch *batch = &m.matched.schedule.batches.items[b];
    m.matched.is_fixed[b] = listed->is_fixed;
    if (listed->dated_end == UNTIMED || listed->dated_end == batch->end || batch->item_count == 0)
      continue;
    diagnose(diagnostics, W_EDITED_PLAN, listed->first_row->end.place,
             "this batch ends at %s, whatever its date says",
             time_in_words(m.arena, problem, batch->end));
    hint(diagnostics,
         "an end follows from the start and the load; only a batch that has started keeps its own");
  }
  return m.matched;
}
