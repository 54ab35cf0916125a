// Matches the names in a schedule file with the model's, and puts its batches in running order.
#include "base/names.h"
#include "base/sort.h"
#include "compiler/dealing.h"
#include "compiler/schedule_file.h"
#include "grammar/table.h"

enum { MAX_COMPLAINTS = 200 };

// What the rows of one batch say of it.
typedef struct {
  Batch batch;
  int64_t dated_end; // UNTIMED unless a date gives an end that only has to be checked
  const ListedItem *first_row;
  bool is_fixed;
  bool is_depleted;
} ListedBatch;

typedef struct {
  Arena *arena;
  const Problem *problem;
  Matching matching;
  MatchedSchedule matched;
  Names absent;
  Names machines;
  Names orders;
  int *first_portion; // by the number of a name, and one more
  Names saved_orders; // as a spreadsheet saves them
  int *saved_owner;   // -1 where two orders come out alike

  Names batch_keys;
  ARRAY(ListedBatch) batches;
  ARRAY(int64_t) numbers; // by batch: its label, if that is a number
  ARRAY(Mention) items;
  ARRAY(int64_t) batch_of; // by item
} Matcher;

PRINTF_LIKE(3, 4)
static bool complain(Matcher *m, const ListedItem *item, const char *format, ...) {
  if (m->matched.complaints.count >= MAX_COMPLAINTS)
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
  *ticks = UNTIMED;
  if (millionths == NOT_GIVEN)
    return true;
  Wide time = time_from_millionths(
      m->problem, max_wide(-WIDE_INFINITY / 64, min_wide(millionths, WIDE_INFINITY / 64)));
  if (max_wide(time, -time) > NEVER / 2)
    return complain(m, item, "a time is too large");
  *ticks = (int64_t)time;
  return true;
}

static bool match_batch(Matcher *m, const ListedItem *item, Batch *batch) {
  batch->machine = names_find(&m->machines, text_fold(m->arena, item->machine));
  if (batch->machine < 0 && tidy_text(item->machine).length == 0)
    return complain(m, item, "no machine is named");
  if (batch->machine < 0)
    return complain(m, item, "the model has no machine %s", text_excerpt(m->arena, item->machine));
  const Machine *machine = &m->problem->machines[batch->machine];
  Wide unit = item->unit == NOT_GIVEN ? MILLION : item->unit;
  if (unit < MILLION || unit % MILLION != 0 || unit / MILLION > machine->units)
    return complain(m, item, "%s has no unit %s", machine->name, decimal(unit, 6).text);
  batch->unit = (int)(unit / MILLION) - 1;
  return to_ticks(m, item, item->start.number, &batch->start) &&
         to_ticks(m, item, item->end.number, &batch->end);
}

// A spreadsheet drops the spaces around a name, and the zeros before a number.
static Text as_saved(Text name) {
  name = text_trim(name);
  Text rest = name;
  text_take_digits(&rest);
  while (rest.length == 0 && name.length > 1 && name.start[0] == '0')
    name = text_after(name, 1);
  return name;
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

static bool match_portion(Matcher *m, const ListedItem *listed, Mention *item) {
  const Problem *problem = m->problem;
  Portion last = {0};
  if (problem->portions)
    last = problem->portions[item->order + item->portion_count - 1];
  int steps = has_routes(problem) ? order_route(problem, item->order)->step_count : 0;
  return match_ordinal(m, listed, "step", listed->step, steps, &item->step) &&
         match_ordinal(m, listed, "part", listed->part, last.part, &item->part) &&
         match_ordinal(m, listed, "copy", listed->copy, last.copy, &item->copy);
}

static bool match_item(Matcher *m, const ListedItem *listed, Mention *item, ListedBatch *batch) {
  const Problem *problem = m->problem;
  if (!listed->order.start)
    return false;
  int entry = listed->exact_order.length > 0 ? names_find(&m->orders, listed->exact_order) : -1;
  if (entry < 0)
    entry = names_find(&m->orders, listed->order);
  int saved = listed->where ? -1 : names_find(&m->saved_orders, listed->order);
  if (entry < 0 && saved >= 0)
    entry = m->saved_owner[saved];
  if (entry < 0 && m->matching.is_outdated) {
    if (names_intern(&m->absent, m->arena, listed->order) == m->matched.absent.count)
      PUSH(m->arena, m->matched.absent, text_copy(m->arena, listed->order));
    batch->is_depleted = true;
    return false;
  }
  if (entry < 0)
    return complain(m, listed, "the model has no order %s", text_excerpt(m->arena, listed->order));
  item->order = m->first_portion[entry];
  item->portion_count = m->first_portion[entry + 1] - item->order;
  if (!match_portion(m, listed, item))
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

static void take_item(Matcher *m, const ListedItem *listed) {
  Batch batch = {0};
  if (!match_batch(m, listed, &batch))
    return;
  // A start that a planner moves takes its end along.
  bool has_started =
      batch.start != UNTIMED && batch.start < m->matching.now && batch.end >= batch.start;
  int64_t dated_end = UNTIMED;
  if (batch.start != UNTIMED && !has_started && (listed->end.is_dated || m->matching.is_outdated)) {
    dated_end = m->matching.is_outdated ? UNTIMED : batch.end;
    batch.end = UNTIMED;
  }
  int64_t number = 0;
  const char *label = parse_millionths(listed->batch, &number) == NUMBER_EXACT
                          ? arena_printf(m->arena, "%s", decimal(number, 6).text)
                          : text_copy(m->arena, listed->batch);
  int index =
      names_intern(&m->batch_keys, m->arena,
                   text_of(arena_printf(m->arena, "%d %d %s", batch.machine, batch.unit, label)));
  if (index == m->batches.count) {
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
        label);
  Mention item = {0};
  if (match_item(m, listed, &item, known)) {
    PUSH(m->arena, m->items, item);
    PUSH(m->arena, m->batch_of, index);
  }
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

static void index_names(Matcher *m) {
  const Problem *problem = m->problem;
  m->saved_owner = NEW(m->arena, int, problem->order_count);
  m->first_portion = NEW(m->arena, int, problem->order_count + 1);
  for (int i = 0; i < problem->machine_count; i++)
    names_intern(&m->machines, m->arena, text_fold(m->arena, text_of(problem->machines[i].name)));
  for (int order = 0; order < problem->order_count; order++) {
    Text name = text_of(problem->orders[order].name);
    int entry = names_intern(&m->orders, m->arena, name);
    m->first_portion[entry + 1] = order + 1;
    if (as_saved(name).length == name.length || m->first_portion[entry] < order)
      continue;
    int known = m->saved_orders.keys.count;
    int saved = names_intern(&m->saved_orders, m->arena, as_saved(name));
    m->saved_owner[saved] = saved == known ? entry : -1;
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
  int64_t *lanes = NEW(m->arena, int64_t, m->batches.count);
  IntArray origins = {0};
  Dealer dealer = dealer_create(m->arena, m->problem);
  for (const int *b = running; b < running + m->batches.count; b++) {
    const Batch *batch = &m->batches.items[*b].batch;
    if (batch->item_count == 0 && m->matching.is_outdated)
      continue;
    schedule_open_like(&m->matched.schedule, batch);
    for (int i = batch->first_item; i < batch->first_item + batch->item_count; i++)
      deal_mention(&dealer, m->items.items[listed[i]], &m->matched.schedule);
    lanes[*b] = (int64_t)batch->machine * MAX_UNITS + batch->unit;
    PUSH(m->arena, origins, *b);
  }
  schedule_start_early(&m->matched.schedule, m->problem);
  schedule_tidy(&m->matched.schedule);
  sort_by_key(origins.items, origins.count, lanes, ASCENDING);
  return origins;
}

MatchedSchedule match_schedule(const ScheduleFile *file, const Problem *problem, Matching matching,
                               Diagnostics *diagnostics) {
  Matcher m = {.arena = diagnostics->arena, .problem = problem, .matching = matching};
  index_names(&m);
  for (int i = 0; i < file->items.count; i++)
    take_item(&m, &file->items.items[i]);
  IntArray origins = deal_batches(&m);
  m.matched.is_fixed = NEW(m.arena, bool, origins.count);
  m.matched.is_depleted = NEW(m.arena, bool, origins.count);
  for (int b = 0; b < origins.count; b++) {
    const ListedBatch *listed = &m.batches.items[origins.items[b]];
    int64_t end = m.matched.schedule.batches.items[b].end;
    m.matched.is_fixed[b] = listed->is_fixed;
    m.matched.is_depleted[b] = listed->is_depleted;
    if (listed->dated_end == UNTIMED || listed->dated_end == end || listed->is_depleted ||
        m.matched.schedule.batches.items[b].item_count == 0)
      continue;
    diagnose(diagnostics, W_EDITED_PLAN, listed->first_row->end.place,
             "this batch ends at %s, whatever its date says", time_in_words(m.arena, problem, end));
    hint(diagnostics,
         "an end follows from the start and the load; only a batch that has started keeps its own");
  }
  return m.matched;
}
