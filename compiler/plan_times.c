// Settles a plan's times. Each may stand as a number and as a date, of which a planner edits one.
#include "compiler/history.h"

typedef struct {
  Compiler *c;
  DateOrder order;
} Settler;

int64_t listed_ticks(const Problem *problem, Wide millionths) {
  if (millionths == NOT_GIVEN)
    return UNTIMED;
  Wide time = time_from_millionths(
      problem, max_wide(-WIDE_INFINITY / 64, min_wide(millionths, WIDE_INFINITY / 64)));
  return (int64_t)max_wide(-NEVER, min_wide(time, NEVER));
}

static Wide seconds_of(const Problem *model, Wide millionths) {
  millionths = max_wide(-LARGEST_MILLIONTHS, min_wide(millionths, LARGEST_MILLIONTHS));
  return model->clock.origin +
         floor_div_wide(millionths * model->clock.unit_seconds + MILLION / 2, MILLION);
}

static bool read_moment(const Problem *model, Text text, DateOrder order, int64_t *seconds) {
  Moment moment;
  bool is_read = parse_date(text, order, &moment) ||
                 parse_date_without_year(text, order, model->clock.origin, &moment);
  *seconds = is_read ? moment.seconds : 0;
  return is_read;
}

// In seconds, from its number or else from the clock's start; NEVER if it is no date.
static Wide distance_under(const Problem *model, ListedTime time, DateOrder order) {
  int64_t seconds = 0;
  if (time.date.length == 0)
    return 0;
  if (!read_moment(model, time.date, order, &seconds))
    return NEVER;
  Wide distance = seconds - seconds_of(model, time.number == NOT_GIVEN ? 0 : time.number);
  return max_wide(distance, -distance);
}

// A spreadsheet saves all dates in its own way, which is the one that keeps them nearest.
static DateOrder date_order_of(const Problem *model, const ScheduleFile *file) {
  Wide day_first = 0;
  Wide month_first = 0;
  for (const ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    if (leads_with_year(item->start.date) && leads_with_year(item->end.date))
      continue;
    day_first += distance_under(model, item->start, DAY_FIRST);
    day_first += distance_under(model, item->end, DAY_FIRST);
    month_first += distance_under(model, item->start, MONTH_FIRST);
    month_first += distance_under(model, item->end, MONTH_FIRST);
  }
  return month_first < day_first ? MONTH_FIRST : DAY_FIRST;
}

// Leaves the date's time as the value, and the number as its rival if the two differ.
static void settle_time(const Settler *s, ListedTime *time) {
  Compiler *c = s->c;
  const Problem *model = c->problem;
  int64_t seconds = 0;
  bool has_number = time->number != NOT_GIVEN;
  time->value = time->number;
  time->rival = NOT_GIVEN;
  time->is_dated = false;
  if (time->date.length == 0 || (has_number && !has_clock(model)))
    return;
  if (!has_clock(model) || !read_moment(model, time->date, s->order, &seconds)) {
    diagnose(c->diagnostics, E_BAD_DATE, time->place, "`%s` is not a date%s", shown(c, time->date),
             has_clock(model) ? "" : " that a model without a clock can read");
    hint(c->diagnostics, "write it as 2027-03-01 14:30, or clear the cell");
    return;
  }
  int64_t dated = 0;
  NumberStatus status = fraction_to_millionths(
      (Fraction){seconds - model->clock.origin, model->clock.unit_seconds}, &dated);
  // A spreadsheet may have dropped the seconds.
  bool agrees = has_number && distance_under(model, *time, s->order) < MINUTE;
  c->has_rounded_seconds |= status == NUMBER_ROUNDED && (!agrees || dated == time->number);
  if (agrees)
    return;
  time->value = dated;
  time->rival = time->number;
  time->is_dated = true;
}

// No planner edits nearly every time by the same amount. Returns that amount, or 0.
static Wide shift_of_clock(const ScheduleFile *file) {
  Wide leader = 0;
  int lead = 0;
  for (const ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    if (item->start.number == NOT_GIVEN || item->start.date.length == 0)
      continue;
    // A start that has been edited by itself leaves the end as it was.
    bool is_whole =
        item->end.date.length == 0 || item->end.number == NOT_GIVEN || item->end.rival != NOT_GIVEN;
    Wide shift = is_whole ? item->start.value - item->start.number : 0;
    leader = lead == 0 ? shift : leader;
    lead += max_wide(shift - leader, leader - shift) <= 2 ? 1 : -1;
  }
  return lead > 0 ? leader : 0;
}

static void follow_moved_clock(ListedTime *time, Wide shift) {
  if (time->number == NOT_GIVEN)
    return;
  Wide number = time->number + shift;
  bool agrees = max_wide(number - time->value, time->value - number) <= 2;
  time->rival = time->date.length == 0 || agrees ? NOT_GIVEN : number;
  if (time->date.length == 0)
    time->value = number;
}

void settle_plan_dates(Compiler *c) {
  ScheduleFile *file = c->options->plan;
  Settler s = {.c = c, .order = DAY_FIRST};
  if (has_clock(c->problem))
    s.order = date_order_of(c->problem, file);
  settle_time(&s, &file->now);
  for (ListedItem *item = file->items.items;
       item < END_OF(file->items) && !diagnostics_full(c->diagnostics); item++) {
    settle_time(&s, &item->start);
    settle_time(&s, &item->end);
  }
  Wide shift = shift_of_clock(file);
  if (shift == 0)
    return;
  follow_moved_clock(&file->now, shift);
  for (ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    follow_moved_clock(&item->start, shift);
    follow_moved_clock(&item->end, shift);
  }
}

Text batch_key(Arena *arena, const ListedItem *item) {
  int64_t number = 0;
  Text label = item->batch;
  if (parse_millionths(label, &number) == NUMBER_EXACT)
    label = text_of(text_copy(arena, text_of(decimal(number, 6).text)));
  Text machine = text_fold(arena, item->machine);
  int unit = item->unit == NOT_GIVEN ? 1 : ordinal_of(item->unit);
  return text_of(arena_printf(arena, "%d %d %.*s%.*s", unit, machine.length, machine.length,
                              machine.start, label.length, label.start));
}

// The order's row on the machine, at the step given or else at its first there.
static int row_meant(const Compiler *c, const ListedItem *item, int machine) {
  const Problem *problem = c->problem;
  int order = first_portion_of(c, item->entry);
  for (int part = order; part < first_portion_of(c, item->entry + 1); part++)
    if (problem->portions && problem->portions[part].part == ordinal_of(item->part))
      order = part;
  const Route *route = order_route(problem, order);
  int step = ordinal_of(item->step) - 1;
  if (step < 0 || step >= route->step_count)
    for (step = 0; step + 1 < route->step_count && !find_choice(&route->steps[step], machine);)
      step++;
  return row_on(problem, order, step, machine);
}

int64_t listed_length(const Compiler *c, int m, ListedItem *const *rows, int count) {
  const Machine *machine = &c->problem->machines[m];
  RunTime run = {machine->fixed_time, machine->fixed_time};
  for (int i = 0; machine->time && i < count; i++) {
    if (rows[i]->entry == NOT_KNOWN)
      continue;
    int row = row_meant(c, rows[i], m);
    run = capped_run_with(machine, run, row, max_int(1, ordinal_of(rows[i]->amount)));
  }
  return machine->setup + run.total;
}

static Wide number_of(ListedTime time) {
  return time.rival == NOT_GIVEN ? time.value : time.rival;
}

static bool takes_as_long(const Problem *problem, const Machine *machine, int64_t length,
                          Wide start, Wide end) {
  return start != NOT_GIVEN && end != NOT_GIVEN &&
         batch_end(machine, listed_ticks(problem, start), length) == listed_ticks(problem, end);
}

static void report_rivals(Compiler *c, const ListedItem *item) {
  bool is_start = item->start.rival != NOT_GIVEN;
  ListedTime time = is_start ? item->start : item->end;
  report_row(c, E_AMBIGUOUS, item, time.place, "`%s` means %s, but its date says %s",
             is_start ? "start" : "end", moment_in_words(c, time.rival),
             moment_in_words(c, time.value));
  hint(c->diagnostics, "clear the numbers of this batch or its dates, whichever you did not edit");
}

// Of the numbers and the dates, those that still span the batch's length are as they were written.
// Returns false after an error.
static bool choose_edited(Compiler *c, const Machine *machine, int64_t length, ListedItem *item) {
  const Problem *problem = c->problem;
  bool are_numbers_old =
      takes_as_long(problem, machine, length, number_of(item->start), number_of(item->end));
  bool are_dates_old = takes_as_long(problem, machine, length, item->start.value, item->end.value);
  if (are_numbers_old == are_dates_old) {
    report_rivals(c, item);
    return false;
  }
  bool keeps_old_end = item->end.rival == NOT_GIVEN;
  ListedTime *times[] = {&item->start, &item->end};
  for (int i = 0; i < COUNT_OF(times); i++) {
    if (are_dates_old && times[i]->rival != NOT_GIVEN) {
      times[i]->value = times[i]->rival;
      times[i]->is_dated = false;
    }
    times[i]->rival = NOT_GIVEN;
  }
  // The end that was left as it was belongs to the old start.
  if (keeps_old_end)
    item->end.value = NOT_GIVEN;
  return true;
}

static bool has_rival(const ListedItem *item) {
  return item->start.rival != NOT_GIVEN || item->end.rival != NOT_GIVEN;
}

typedef ARRAY(ListedItem *) Rows;

static void settle_batch(Compiler *c, Rows rows) {
  int m = listed_machine(c, rows.items[0]->machine);
  for (int i = 0; i < rows.count; i++) {
    if (!has_rival(rows.items[i]))
      continue;
    if (m == NOT_KNOWN) {
      report_rivals(c, rows.items[i]);
      return;
    }
    const Machine *machine =
        unit_of(c->problem, m, max_int(0, ordinal_of(rows.items[i]->unit) - 1));
    if (!choose_edited(c, machine, listed_length(c, m, rows.items, rows.count), rows.items[i]))
      return;
  }
}

void settle_edited_times(Compiler *c) {
  ScheduleFile *file = c->options->plan;
  Names edited = {0};
  for (const ListedItem *item = file->items.items; item < END_OF(file->items); item++)
    if (has_rival(item))
      names_intern(&edited, c->scratch, batch_key(c->scratch, item));
  if (edited.keys.count == 0)
    return;
  Rows *batches = NEW(c->scratch, Rows, edited.keys.count);
  for (ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    int index = names_find(&edited, batch_key(c->scratch, item));
    if (index >= 0)
      PUSH(c->scratch, batches[index], item);
  }
  for (int i = 0; i < edited.keys.count && !diagnostics_full(c->diagnostics); i++)
    settle_batch(c, batches[i]);
}
