// Matches the names in a schedule file with the model's, and puts its batches in running order.
#include "base/calendar.h"
#include "base/names.h"
#include "base/sort.h"

enum { MAX_COMPLAINTS = 200 };
#include "compiler/dealing.h"
#include "compiler/schedule_file.h"

typedef struct {
  Arena *arena;
  const Problem *problem;
  Complaints *complaints;
  Names machines;
  Names orders;
  int *first_portion; // by the number of a name, and one more
  Names saved_orders; // as a spreadsheet saves them
  int *saved_owner;   // -1 where two orders come out alike

  Names batch_keys;
  ARRAY(Batch) batches;
  ARRAY(int64_t) numbers; // by batch: its label, if that is a number
  ARRAY(Mention) items;
  ARRAY(int64_t) batch_of; // by item
} Matcher;

PRINTF_LIKE(3, 4)
static bool complain(Matcher *m, const ListedItem *item, const char *format, ...) {
  if (m->complaints->count >= MAX_COMPLAINTS)
    return false;
  va_list arguments;
  va_start(arguments, format);
  const char *words = arena_vprintf(m->arena, format, arguments);
  va_end(arguments);
  const char *where =
      item->where ? item->where : arena_printf(m->arena, "line %d", span_line(item->place).line);
  PUSH(m->arena, *m->complaints, arena_printf(m->arena, "%s: %s", where, words));
  return false;
}

static bool to_ticks(Matcher *m, const ListedItem *item, Wide millionths, int64_t *ticks) {
  *ticks = UNTIMED;
  if (millionths == NOT_GIVEN)
    return true;
  if (max_wide(millionths, -millionths) / m->problem->tick > NEVER / 2)
    return complain(m, item, "a time is too large");
  *ticks = (int64_t)(millionths / m->problem->tick);
  return true;
}

static bool match_batch(Matcher *m, const ListedItem *item, Batch *batch) {
  batch->machine = names_find(&m->machines, text_fold(m->arena, item->machine));
  if (item->machine.length == 0)
    return complain(m, item, "no machine is named");
  if (batch->machine < 0)
    return complain(m, item, "the model has no machine %s", text_excerpt(m->arena, item->machine));
  const Machine *machine = &m->problem->machines[batch->machine];
  Wide unit = item->unit == NOT_GIVEN ? MILLION : item->unit;
  if (unit < MILLION || unit % MILLION != 0 || unit / MILLION > machine->units)
    return complain(m, item, "%s has no unit %s", machine->name, decimal(unit, 6).text);
  batch->unit = (int)(unit / MILLION) - 1;
  return to_ticks(m, item, item->start, &batch->start) && to_ticks(m, item, item->end, &batch->end);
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

static bool match_item(Matcher *m, const ListedItem *listed, Mention *item) {
  const Problem *problem = m->problem;
  if (!listed->order.start)
    return false;
  int entry = names_find(&m->orders, listed->order);
  int saved = listed->where ? -1 : names_find(&m->saved_orders, listed->order);
  if (entry < 0 && saved >= 0)
    entry = m->saved_owner[saved];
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

// A planner who moves a batch by its date alone must hear that nothing has moved.
static void check_date(Matcher *m, const ListedItem *listed, int64_t start) {
  if (start == UNTIMED || listed->start_date.length == 0 || m->problem->clock.unit_seconds == 0)
    return;
  int64_t date = time_as_date(m->problem, start);
  for (DateOrder order = DAY_FIRST; order <= MONTH_FIRST; order++) {
    Moment shown;
    if (parse_date(listed->start_date, order, &shown) &&
        max64(shown.seconds - date, date - shown.seconds) < MINUTE)
      return;
  }
  complain(m, listed,
           "`start` means %s, which `start_date` contradicts; only `start` is read, so change that "
           "and clear the dates",
           date_text(date).text);
}

static void take_item(Matcher *m, const ListedItem *listed) {
  Batch batch = {0};
  if (!match_batch(m, listed, &batch))
    return;
  check_date(m, listed, batch.start);
  int64_t number = 0;
  const char *label = parse_millionths(listed->batch, &number) == NUMBER_EXACT
                          ? arena_printf(m->arena, "%s", decimal(number, 6).text)
                          : text_copy(m->arena, listed->batch);
  int index =
      names_intern(&m->batch_keys, m->arena,
                   text_of(arena_printf(m->arena, "%d %d %s", batch.machine, batch.unit, label)));
  if (index == m->batches.count) {
    PUSH(m->arena, m->batches, batch);
    PUSH(m->arena, m->numbers, number);
  }
  if (!agree(&m->batches.items[index].start, batch.start) ||
      !agree(&m->batches.items[index].end, batch.end))
    complain(
        m, listed,
        "its times differ from those of the other rows of batch %s; clear them, or make them agree",
        label);
  Mention item = {0};
  if (match_item(m, listed, &item)) {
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
    starts[b] = m->batches.items[b].start;
    ends[b] = m->batches.items[b].end;
    if (starts[b] == UNTIMED)
      return running;
  }
  sort_by_key(running, count, ends, ASCENDING);
  sort_by_key(running, count, starts, ASCENDING);
  return running;
}

Schedule schedule_from_file(Arena *arena, const ScheduleFile *file, const Problem *problem,
                            Complaints *complaints) {
  Matcher m = {.arena = arena,
               .problem = problem,
               .complaints = complaints,
               .saved_owner = NEW(arena, int, problem->order_count),
               .first_portion = NEW(arena, int, problem->order_count + 1)};
  for (int i = 0; i < problem->machine_count; i++)
    names_intern(&m.machines, arena, text_fold(arena, text_of(problem->machines[i].name)));
  for (int order = 0; order < problem->order_count; order++) {
    Text name = text_of(problem->orders[order].name);
    int entry = names_intern(&m.orders, arena, name);
    m.first_portion[entry + 1] = order + 1;
    if (as_saved(name).length == name.length || m.first_portion[entry] < order)
      continue;
    int known = m.saved_orders.keys.count;
    int saved = names_intern(&m.saved_orders, arena, as_saved(name));
    m.saved_owner[saved] = saved == known ? entry : -1;
  }
  for (int i = 0; i < file->items.count; i++)
    take_item(&m, &file->items.items[i]);
  const int *listed = sorted_by_key(arena, m.items.count, m.batch_of.items, ASCENDING);
  for (int i = m.items.count - 1; i >= 0; i--) {
    m.batches.items[m.batch_of.items[listed[i]]].first_item = i;
    m.batches.items[m.batch_of.items[listed[i]]].item_count++;
  }
  const int *running = running_order(&m);
  Schedule schedule = {0};
  Dealer dealer = dealer_create(arena, problem);
  for (int b = 0; b < m.batches.count; b++) {
    const Batch *batch = &m.batches.items[running[b]];
    Batch *opened = schedule_open(&schedule, batch->machine, batch->unit);
    opened->start = batch->start;
    opened->end = batch->end;
    for (int i = batch->first_item; i < batch->first_item + batch->item_count; i++)
      deal_mention(&dealer, m.items.items[listed[i]], &schedule);
  }
  schedule_start_early(&schedule, problem);
  schedule_tidy(&schedule);
  return schedule;
}
