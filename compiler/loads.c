// Gathers the rows of the history into loads, and refuses those whose times cannot be.
#include "base/sort.h"
#include "compiler/history.h"

typedef struct {
  Compiler *c;
  const Problem *problem;
  int64_t now;
  Names keys;
  ListedLoads loads;
} Lister;

static WorkState state_in_table(const ListedItem *item) {
  if (item->state != STATE_NONE)
    return item->state;
  return item->end.value != NOT_GIVEN ? STATE_DONE : STATE_RUNNING;
}

// A plan's own `running` speaks of the moment at which it was made, and time has moved on since.
static WorkState state_in_plan(const Compiler *c, const ListedItem *item) {
  bool is_stale = item->state == STATE_RUNNING && c->plan_now < c->now &&
                  item->start.value <= c->plan_now && item->end.value >= c->plan_now;
  if (!is_stale)
    return item->state;
  if (item->is_estimated)
    return STATE_NONE;
  return item->end.value <= c->now ? STATE_DONE : STATE_RUNNING;
}

static bool check_time(Compiler *c, const ListedItem *item, ListedTime time, bool may_be_to_come) {
  if (time.value == NOT_GIVEN)
    return true;
  if (max_wide(time.value, -time.value) > LARGEST_MILLIONTHS ||
      max64(listed_ticks(c->problem, time.value), -listed_ticks(c->problem, time.value)) >
          NEVER / 8) {
    report_row(c, E_TOO_LARGE, item, time.place, "this time is too large");
    hint(c->diagnostics, "times are dates, or numbers in the model's unit");
    return false;
  }
  if (may_be_to_come || time.value <= c->now)
    return true;
  Moment day;
  bool is_day =
      is_from_table(c) && has_clock(c->problem) && !is_any_number(time.date) &&
      !text_contains(time.date, ':') &&
      (parse_date(time.date, DAY_FIRST, &day) || parse_date(time.date, MONTH_FIRST, &day));
  if (is_day && time.place.offset == item->end.place.offset) {
    report_row(c, E_BAD_PROGRESS, item, time.place,
               "`%s` means the end of that day, which is after now, %s", shown(c, time.date),
               moment_in_words(c, c->now));
    hint(c->diagnostics, "give its time of day too, or clear it and give the state `done`");
    return false;
  }
  report_row(c, E_BAD_PROGRESS, item, time.place, "%s is after now, which is %s",
             moment_in_words(c, time.value), moment_in_words(c, c->now));
  if (is_from_table(c))
    hint(c->diagnostics,
         "give a later %s; an end that is only expected goes with the state `running`",
         spelled("--now"));
  else
    hint(c->diagnostics, "give a later %s, or correct or clear the `state` of this row",
         spelled("--now"));
  return false;
}

static bool check_times(Compiler *c, const Row *row) {
  const ListedItem *item = row->listed;
  bool is_hope = row->state == STATE_NONE;
  bool may_end_later =
      is_hope || row->state == STATE_RUNNING || (row->state == STATE_FAILED && !is_from_table(c));
  if (!check_time(c, item, item->start, is_hope) || !check_time(c, item, item->end, may_end_later))
    return false;
  if (is_hope || item->end.value == NOT_GIVEN || item->end.value >= item->start.value)
    return true;
  report_row(c, E_BAD_PROGRESS, item, item->end.place, "this ends at %s, before it starts at %s",
             moment_in_words(c, item->end.value), moment_in_words(c, item->start.value));
  hint(c->diagnostics, "correct one of the two, or clear the end");
  return false;
}

// The column that an order's size would most likely stand in.
static const char *size_column(Compiler *c) {
  const Problem *problem = c->problem;
  if (c->sole[STATEMENT_CUT])
    return shown(c, c->sole[STATEMENT_CUT]->cut.column.text);
  for (const RecordedColumn *column = problem->recorded.items; column < END_OF(problem->recorded);
       column++)
    if (column->is_size)
      return column->name;
  return "kg";
}

// A `count` may have been lowered since, but such an `amount` is far likelier to be a size.
static bool is_more_than_all_copies(Compiler *c, const ListedItem *item) {
  if (!is_from_table(c) || c->problem->split || item->entry == NOT_KNOWN ||
      item->amount == MILLION || !has_column(c, &c->reports, text_of("amount")))
    return false;
  return item->amount > (Wide)copies_of_entry(c, item->entry) * MILLION;
}

static bool read_amount(Compiler *c, Row *row) {
  const Problem *problem = c->problem;
  const ListedItem *item = row->listed;
  int64_t grain = problem->split ? problem->machines->capacities.items->grain : MILLION;
  if (item->amount == NOT_GIVEN) {
    row->amount = is_from_table(c) || problem->split ? 0 : 1;
    return true;
  }
  if (item->amount > 0 && item->amount % grain == 0 && item->amount <= LARGEST_MILLIONTHS &&
      !is_more_than_all_copies(c, item)) {
    row->amount = (int64_t)(item->amount / grain);
    return true;
  }
  report_row(c, E_OUT_OF_RANGE, item, places_of(c, item).amount, "a load cannot hold %s%s of `%s`",
             decimal(item->amount, 6).text, problem->split ? "" : " copies", shown(c, item->order));
  if (problem->split)
    hint(c->diagnostics, "give the quantity that ran");
  else
    hint(c->diagnostics,
         "the size that ran goes in a column `order_%s`, and a number of copies in `count`",
         size_column(c));
  return false;
}

// The only machine that the row's step may use, or NOT_KNOWN.
static int implied_machine(const Compiler *c, const ListedItem *item) {
  const Problem *problem = c->problem;
  if (problem->machine_count == 1)
    return 0;
  if (item->entry == NOT_KNOWN && has_routes(problem))
    return NOT_KNOWN;
  const Route *route =
      order_route(problem, item->entry == NOT_KNOWN ? 0 : first_portion_of(c, item->entry));
  int step = route->step_count == 1 ? 0 : ordinal_of(item->step) - 1;
  if (step < 0 || step >= route->step_count || route->steps[step].choice_count > 1)
    return NOT_KNOWN;
  return route->steps[step].choices->machine;
}

static Load place_of_row(const Lister *l, const ListedItem *item) {
  Compiler *c = l->c;
  bool is_named = tidy_text(item->machine).length > 0 || listed_machine(c, item->machine) >= 0;
  Load load = {.machine = is_named ? listed_machine(c, item->machine) : implied_machine(c, item),
               .unit = ordinal_of(item->unit) - 1,
               .start = listed_ticks(l->problem, item->start.value),
               .end = listed_ticks(l->problem, item->end.value)};
  if (load.machine != NOT_KNOWN)
    load.machine_name = l->problem->machines[load.machine].name;
  else if (is_named)
    load.machine_name = text_copy(c->arena, item->machine);
  bool is_first = item->batch.length > 0 ||
                  (load.machine != NOT_KNOWN && l->problem->machines[load.machine].units == 1);
  if (item->unit == NOT_GIVEN && is_first)
    load.unit = 0;
  return load;
}

// Empty for a row that shares its load with no other.
static Text load_key(const Lister *l, const Row *row, const Load *load) {
  Arena *scratch = l->c->scratch;
  if (row->listed->batch.length > 0)
    return batch_key(scratch, row->listed);
  bool has_start = load->start != UNTIMED;
  // An end that was only supposed is no sign of a common load.
  bool has_end = load->end != UNTIMED && !row->listed->is_estimated;
  if (!load->machine_name || (!has_start && !has_end))
    return (Text){0};
  return text_of(arena_printf(scratch, "%s %s %d %s", has_start ? "from" : "to",
                              decimal(has_start ? load->start : load->end, 0).text, load->unit,
                              load->machine_name));
}

// Returns false after an error.
static bool join_load(Lister *l, Load *load, const Row *row, const Load *own) {
  bool is_of_plan = row->listed->batch.length > 0;
  bool starts_agree = load->start == UNTIMED || own->start == UNTIMED || load->start == own->start;
  bool ends_agree = load->end == UNTIMED || own->end == UNTIMED || load->end == own->end;
  load->start = max64(load->start, own->start);
  load->end = max64(load->end, own->end);
  if (!is_of_plan || (starts_agree && ends_agree))
    return true;
  report_row(
      l->c, E_AMBIGUOUS, row->listed, (starts_agree ? row->listed->end : row->listed->start).place,
      "this time differs from that of the other rows of batch %s", shown(l->c, row->listed->batch));
  hint(l->c->diagnostics, "make them agree, or give this row a batch of its own");
  return false;
}

// Whether the row's name, part and copy leave only one lot that it can be of.
static bool names_one_lot(const Compiler *c, const ListedItem *item) {
  if (item->entry == NOT_KNOWN)
    return false;
  int first = first_portion_of(c, item->entry);
  int end = first_portion_of(c, item->entry + 1);
  if (end - first == 1)
    return order_amount(c->problem, first) == 1;
  const Portion *last = &c->problem->portions[end - 1];
  return (last->copy == 0 || item->copy != NOT_GIVEN) &&
         (last->part == 0 || item->part != NOT_GIVEN);
}

// An export of events may report one order in one load twice. The later state stands.
static bool merge_repeat(const Lister *l, ListedLoad *load, const Row *row) {
  const Compiler *c = l->c;
  const ListedItem *item = row->listed;
  for (Row *known = load->rows.items; is_from_table(c) && known < END_OF(load->rows); known++) {
    const ListedItem *other = known->listed;
    bool is_same = text_equal(other->order, item->order) && other->part == item->part &&
                   other->copy == item->copy && other->step == item->step;
    bool is_update = known->state == STATE_RUNNING && row->state != STATE_RUNNING;
    if (!is_same || !(is_update || names_one_lot(c, item)))
      continue;
    if (row->state >= known->state)
      *known = *row;
    return true;
  }
  return false;
}

static void add_row(Lister *l, Row row) {
  Compiler *c = l->c;
  Load own = place_of_row(l, row.listed);
  // No later start is possible, and so none leaves less of the load to come.
  if (own.start == UNTIMED && row.state == STATE_RUNNING && row.listed->batch.length == 0)
    own.start = min64(l->now, own.end == UNTIMED ? l->now : own.end);
  Text key = load_key(l, &row, &own);
  if (key.length == 0)
    key = text_of(arena_printf(c->scratch, "alone %d", l->loads.count));
  int index = names_intern(&l->keys, c->scratch, key);
  if (index == l->loads.count)
    PUSH(c->scratch, l->loads, (ListedLoad){.load = CLONE(c->arena, Load, &own, 1)});
  ListedLoad *load = &l->loads.items[index];
  if (!join_load(l, load->load, &row, &own) || merge_repeat(l, load, &row))
    return;
  load->has_started |= is_from_table(c) || row.listed->state != STATE_NONE;
  load->load->is_estimated |= row.listed->is_estimated && row.listed->state != STATE_NONE;
  load->load->is_fixed |= row.listed->is_fixed;
  PUSH(c->scratch, load->rows, row);
}

static void add_item(Lister *l, ListedItem *item) {
  Compiler *c = l->c;
  Row row = {item, is_from_table(c) ? state_in_table(item) : state_in_plan(c, item), 0, false};
  if (item->order.length + item->exact_order.length > 0 && check_times(c, &row) &&
      read_amount(c, &row))
    add_row(l, row);
}

// In a plan, a row with no times of its own goes with the other rows of its batch.
static void add_rest_of_batches(Lister *l, ScheduleFile *plan) {
  Compiler *c = l->c;
  for (ListedItem *item = plan->items.items;
       item < END_OF(plan->items) && !diagnostics_full(c->diagnostics); item++) {
    if (may_be_past(c, item))
      continue;
    int index = names_find(&l->keys, batch_key(c->scratch, item));
    Wide start = item->start.value;
    const Load *load = index >= 0 && index < l->loads.count ? l->loads.items[index].load : NULL;
    if (load && load->start != UNTIMED)
      start = time_in_millionths(l->problem, load->start);
    item->is_moved_back = start != NOT_GIVEN && is_moved_into_past(c, item, start);
    if (item->is_moved_back)
      item->cause = "it has been moved into the past; if it has run, give its `state`";
    else if (load)
      add_item(l, item);
    else if (item->state != STATE_NONE)
      item->cause = "its times have been cleared";
  }
}

// A batch of a plan that has only an end starts its usual length before that.
static void work_out_start(const Lister *l, const ListedLoad *listed) {
  Load *load = listed->load;
  if (load->start != UNTIMED || load->end == UNTIMED || load->machine == NOT_KNOWN ||
      listed->rows.items->listed->batch.length == 0)
    return;
  ListedItem **rows = NEW(l->c->scratch, ListedItem *, listed->rows.count);
  for (int i = 0; i < listed->rows.count; i++)
    rows[i] = listed->rows.items[i].listed;
  int64_t length = listed_length(l->c, load->machine, rows, listed->rows.count);
  load->start = start_to_end_at(unit_of(l->problem, load->machine, max_int(load->unit, 0)),
                                load->end, length);
}

static void mark_sole_rows(const Lister *l) {
  Arena *scratch = l->c->scratch;
  Names steps = {0};
  ARRAY(Row *) firsts = {0};
  for (const ListedLoad *load = l->loads.items; load < END_OF(l->loads); load++) {
    for (Row *row = load->rows.items; row < END_OF(load->rows); row++) {
      const ListedItem *item = row->listed;
      int step = item->step == NOT_GIVEN ? -2 - load->load->machine : ordinal_of(item->step);
      int key[] = {item->entry, step, row->state == STATE_FAILED};
      const char *bytes = (const char *)CLONE(scratch, int, key, COUNT_OF(key));
      int index = names_intern(&steps, scratch, (Text){bytes, sizeof key});
      row->is_sole = row->amount == 0 && item->part == NOT_GIVEN && item->copy == NOT_GIVEN;
      if (index == firsts.count)
        PUSH(scratch, firsts, row);
      else
        row->is_sole = firsts.items[index]->is_sole = false;
    }
  }
}

// A load with no time comes after those that the table lists before it for the same orders.
static int64_t *sequence_keys(const Lister *l) {
  Compiler *c = l->c;
  int64_t *keys = NEW(c->scratch, int64_t, l->loads.count);
  int64_t *latest = NEW(c->scratch, int64_t, c->orders.row_count);
  for (int entry = 0; entry < c->orders.row_count; entry++)
    latest[entry] = UNTIMED;
  for (int i = 0; i < l->loads.count; i++) {
    const ListedLoad *listed = &l->loads.items[i];
    keys[i] = listed->load->start != UNTIMED ? listed->load->start : listed->load->end;
    for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++) {
      if (row->listed->entry == NOT_KNOWN)
        continue;
      if (keys[i] == UNTIMED)
        keys[i] = latest[row->listed->entry];
      latest[row->listed->entry] = max64(latest[row->listed->entry], keys[i]);
    }
  }
  return keys;
}

// Of the loads that begin together, one that takes no time may be the step before another. One
// that has started for certain has the first claim on the orders and the unit.
static int64_t precedence_of(const ListedLoad *listed) {
  if (listed->load->start == UNTIMED || listed->load->start == listed->load->end)
    return listed->load->start == UNTIMED;
  return listed->has_started ? 1 : 2;
}

// Loads that are otherwise alike go by their ends, and then by their steps.
static ListedLoads in_sequence(const Lister *l) {
  Arena *scratch = l->c->scratch;
  int count = l->loads.count;
  int64_t *steps = NEW(scratch, int64_t, count);
  int64_t *ends = NEW(scratch, int64_t, count);
  int64_t *precedences = NEW(scratch, int64_t, count);
  for (int i = 0; i < count; i++) {
    const Load *load = l->loads.items[i].load;
    precedences[i] = precedence_of(&l->loads.items[i]);
    ends[i] = load->end == UNTIMED ? NEVER : load->end;
    if (load->start != UNTIMED)
      steps[i] = has_routes(l->problem) || load->machine == NOT_KNOWN
                     ? ordinal_of(l->loads.items[i].rows.items->listed->step)
                     : l->problem->machines[load->machine].stage + 1;
    else
      steps[i] = ends[i] = load->end == UNTIMED ? NEVER + 1 : load->end;
  }
  int *sequence = sorted_by_key(scratch, count, steps, ASCENDING);
  sort_by_key(sequence, count, ends, ASCENDING);
  sort_by_key(sequence, count, precedences, ASCENDING);
  sort_by_key(sequence, count, sequence_keys(l), ASCENDING);
  ListedLoads sorted = {0};
  for (int i = 0; i < count; i++) {
    const ListedLoad *listed = &l->loads.items[sequence[i]];
    if (listed->has_started || (listed->load->start != UNTIMED && listed->load->start < l->now))
      PUSH(scratch, sorted, *listed);
  }
  return sorted;
}

ListedLoads gather_loads(Compiler *c) {
  ScheduleFile *history = history_of(c);
  Lister l = {.c = c, .problem = c->problem, .now = listed_ticks(c->problem, c->now)};
  int errors_before = c->diagnostics->errors;
  for (ListedItem *item = history->items.items;
       item < END_OF(history->items) && !diagnostics_full(c->diagnostics); item++)
    if (may_be_past(c, item))
      add_item(&l, item);
  if (!is_from_table(c))
    add_rest_of_batches(&l, history);
  if (c->diagnostics->errors > errors_before)
    return (ListedLoads){0};
  for (const ListedLoad *listed = l.loads.items; listed < END_OF(l.loads); listed++)
    work_out_start(&l, listed);
  if (is_from_table(c))
    mark_sole_rows(&l);
  return in_sequence(&l);
}
