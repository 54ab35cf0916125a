// Reads the `progress` table into rows like a plan's.
#include "compiler/history.h"
#include "compiler/time_of_day.h"

typedef struct {
  Column *column; // NULL if the table lacks it
  const int64_t *numbers;
} Numbers;

typedef struct {
  Compiler *c;
  const Book *book;
  Column *order;
  Column *machine;
  Column *state;
  Numbers unit, part, copy, amount, step, redo, start, end;
} Columns;

static Column *column_called(const Columns *t, const char *name) {
  return find_column(t->c, t->book, text_of(name));
}

static Numbers numbers_in(const Columns *t, const char *name, const char *other_name) {
  Column *column = column_called(t, name);
  if (!column && other_name)
    column = column_called(t, other_name);
  return (Numbers){column, column ? column_numbers(t->c, column, false) : NULL};
}

// The clock's own day is the only one that a time without a date can be taken to be on.
static void refuse_times_of_day(Compiler *c, const Column *column) {
  Clock clock = c->problem->clock;
  Wide now = clock.origin + c->now * clock.unit_seconds / MILLION;
  if (!has_clock(c->problem) || c->assumed[ASSUME_ELAPSED_TIMES] ||
      floor_div_wide(now, DAY) == floor_div(clock.origin, DAY))
    return;
  for (int row = 0; row < column->book->row_count; row++) {
    if (!is_time_of_day(text_of_cell(column, row), &(int64_t){0}))
      continue;
    diagnose(c->diagnostics, E_AMBIGUOUS, place_of_cell(column, row), "`%s` has no date",
             shown(c, text_of_cell(column, row)));
    hint(c->diagnostics, "export the date with it, or join the two: { start = Date, Time }");
    return;
  }
}

static Numbers times_in(const Columns *t, const char *name, bool is_start) {
  Column *column = column_called(t, name);
  int errors_before = t->c->diagnostics->errors;
  if (column)
    refuse_times_of_day(t->c, column);
  if (!column || t->c->diagnostics->errors > errors_before)
    return (Numbers){0};
  return (Numbers){column, column_times(t->c, column, is_start)};
}

static Wide number_at(Numbers numbers, int row) {
  return numbers.numbers && numbers.numbers[row] != BLANK ? numbers.numbers[row] : NOT_GIVEN;
}

static Text text_at(const Column *column, int row) {
  return column ? text_of_cell(column, row) : text_of("");
}

// The row's order stands in for a column that the table lacks.
static Span place_at(const Columns *t, const Column *column, int row) {
  return place_of_cell(column ? column : t->order, row);
}

static Wide ordinal_at(const Columns *t, Numbers numbers, int row) {
  Wide number = number_at(numbers, row);
  if (number == NOT_GIVEN || ordinal_of(number) > 0)
    return number;
  bool is_whole = number > 0 && number % MILLION == 0;
  diagnose(t->c->diagnostics, E_OUT_OF_RANGE, place_of_cell(numbers.column, row), "`%s` %s",
           numbers.column->name, is_whole ? "is too large" : "must be a whole number, at least 1");
  hint(t->c->diagnostics, "they are counted from 1, as in a plan");
  return NOT_GIVEN;
}

static ListedTime time_at(const Columns *t, Numbers times, int row) {
  return (ListedTime){.number = number_at(times, row),
                      .value = number_at(times, row),
                      .rival = NOT_GIVEN,
                      .date = text_at(times.column, row),
                      .place = place_at(t, times.column, row)};
}

static ListedItem item_at(const Columns *t, int row) {
  return (ListedItem){.machine = text_at(t->machine, row),
                      .order = text_of_cell(t->order, row),
                      .state_word = text_at(t->state, row),
                      .unit = ordinal_at(t, t->unit, row),
                      .start = time_at(t, t->start, row),
                      .end = time_at(t, t->end, row),
                      .amount = number_at(t->amount, row),
                      .step = number_at(t->step, row),
                      .part = ordinal_at(t, t->part, row),
                      .copy = ordinal_at(t, t->copy, row),
                      .redo = number_at(t->redo, row),
                      .place = place_of_cell(t->order, row),
                      .order_place = place_of_cell(t->order, row)};
}

static ProgressPlaces places_at(const Columns *t, int row) {
  return (ProgressPlaces){.machine = place_at(t, t->machine, row),
                          .unit = place_at(t, t->unit.column ? t->unit.column : t->machine, row),
                          .step = place_at(t, t->step.column, row),
                          .redo = place_at(t, t->redo.column, row),
                          .amount = place_at(t, t->amount.column, row),
                          .state = place_at(t, t->state, row),
                          .part = place_at(t, t->part.column, row)};
}

// `rows` is by item: its row of the table.
static void add_values(const Columns *t, Column *column, Text key, IntArray rows) {
  Compiler *c = t->c;
  const Column *original = find_column(c, &c->orders, key);
  if (!original)
    original = find_column(c, &c->steps, key);
  bool is_number = original && original->holds_numbers;
  const int64_t *numbers = is_number ? column_numbers(c, column, false) : NULL;
  char mark = category_mark(column);
  for (int i = 0; i < rows.count; i++) {
    Text text = text_of_cell(column, rows.items[i]);
    if (text.length == 0)
      continue;
    if (numbers)
      text = text_of(text_copy(c->scratch, text_of(decimal(numbers[rows.items[i]], 6).text)));
    else if (mark == ',' && is_any_number(text))
      text = category_key(c, text, mark, true);
    PUSH(c->scratch, c->progress->items.items[i].values, (ListedValue){key, text});
  }
}

// `temper 2`, as our reports name a unit.
static void split_off_unit(Compiler *c, ListedItem *item) {
  Text name = item->machine;
  while (name.length > 0 && is_digit(name.start[name.length - 1]))
    name.length--;
  int64_t unit = 0;
  if (item->unit != NOT_GIVEN || listed_machine(c, item->machine) != NOT_KNOWN ||
      name.length == 0 || name.start[name.length - 1] != ' ' ||
      listed_machine(c, name) == NOT_KNOWN ||
      !parse_short_whole(text_after(item->machine, name.length), &unit) || unit == 0)
    return;
  item->machine = text_trim(name);
  item->unit = unit;
}

// An export may list the steps to come as well, with their planned times. `open` may also be said
// of one that has started.
static bool reports_nothing(const Columns *t, int row) {
  static const char *const waiting[] = {"not started", "planned", "scheduled", "pending"};
  Text state = text_at(t->state, row);
  for (int i = 0; i < COUNT_OF(waiting); i++)
    if (text_is(state, waiting[i]))
      return true;
  Wide time = number_at(t->start, row);
  if (time == NOT_GIVEN)
    time = number_at(t->end, row);
  if (text_is(state, "open"))
    return time == NOT_GIVEN || time >= t->c->now;
  return state.length == 0 && time == NOT_GIVEN;
}

static void read_rows(const Columns *t) {
  Compiler *c = t->c;
  ScheduleFile *file = c->progress;
  IntArray rows = {0};
  for (int row = 0; row < t->book->row_count && !diagnostics_full(c->diagnostics); row++) {
    if (reports_nothing(t, row))
      continue;
    if (text_of_cell(t->order, row).length == 0) {
      diagnose(c->diagnostics, E_BLANK_CELL, place_of_cell(t->order, row), "this row has no order");
      hint(c->diagnostics, "fill in the cell, or delete the row");
    }
    PUSH(c->scratch, c->progress_places, places_at(t, row));
    PUSH(c->scratch, file->items, item_at(t, row));
    split_off_unit(c, &LAST(file->items));
    PUSH(c->scratch, rows, row);
  }
  for (int i = 0; i < t->book->columns.count; i++) {
    Text key = t->book->column_names.keys.items[i];
    if (t->book->columns.items[i] && take_record_prefix(&key))
      add_values(t, t->book->columns.items[i], key, rows);
  }
}

static bool holds_only_numbers(const Column *column) {
  for (int row = 0; column && row < column->book->row_count; row++)
    if (text_of_cell(column, row).length > 0 && !is_any_number(text_of_cell(column, row)))
      return false;
  return true;
}

static bool find_columns(Compiler *c, Columns *t) {
  const Book *book = t->book;
  Span header = cell_span(&book->table, table_cell(&book->table, 0, 0));
  t->order = require_column(c, book, (Name){text_of("order"), header});
  t->machine = column_called(t, "machine");
  t->state = column_called(t, "state");
  if (!t->order)
    return false;
  int errors_before = c->diagnostics->errors;
  question_progress_headers(c);
  if (c->diagnostics->errors > errors_before)
    return false;
  if (!t->state && !column_called(t, "start") && !column_called(t, "end")) {
    diagnose(c->diagnostics, E_UNKNOWN_COLUMN, header,
             "the progress table has no `start`, `end` or `state`, so it reports nothing");
    hint(c->diagnostics,
         "name its headers: progress from \"FILE\" { start = Started; end = Finished }");
    return false;
  }
  t->unit = numbers_in(t, "unit", NULL);
  // Unless orders are cut and it has numbers, such a column is the shop's own, with article
  // numbers.
  if (c->sole[STATEMENT_CUT] && holds_only_numbers(column_called(t, "part")))
    t->part = numbers_in(t, "part", NULL);
  t->copy = numbers_in(t, "copy", NULL);
  t->amount = numbers_in(t, "amount", "count");
  t->step = numbers_in(t, "step", "operation");
  t->redo = numbers_in(t, "redo", NULL);
  t->start = times_in(t, "start", true);
  t->end = times_in(t, "end", false);
  c->counts_operations = t->step.column && !column_called(t, "step");
  return true;
}

// A machine that the model lacks has been removed, unless its name is a slip for one that has not.
static void question_machines(Compiler *c) {
  const ScheduleFile *plan = c->options->plan;
  Names settled = {0};
  for (int i = 0; plan && i < plan->items.count; i++)
    names_intern(&settled, c->scratch, plan->items.items[i].machine);
  for (const ListedItem *item = c->progress->items.items; item < END_OF(c->progress->items);
       item++) {
    int known = settled.keys.count;
    Text name = item->machine;
    if (names_intern(&settled, c->scratch, name) < known || listed_machine(c, name) != NOT_KNOWN)
      continue;
    while (name.length > 0 && name.start[name.length - 1] == '.')
      name.length--;
    const Text *own = c->machine_names.keys.items;
    while (own < END_OF(c->machine_names.keys) && !is_slip(c, name, *own))
      own++;
    if (own == END_OF(c->machine_names.keys))
      continue;
    report_row(c, E_AMBIGUOUS, item, places_of(c, item).machine,
               "the model has no machine `%s`, but it has `%s`", shown(c, item->machine),
               shown(c, *own));
    hint(c->diagnostics,
         "write the two alike; if this one has been removed, give the plan that it "
         "was in with %s",
         spelled("--from"));
  }
}

void read_progress(Compiler *c) {
  Book *book = &c->reports;
  book->statement = c->sole[STATEMENT_PROGRESS];
  if (!book->statement && !c->options->progress)
    return;
  int errors_before = c->diagnostics->errors;
  if (!load_book(c, book, &c->syntax.progress, c->options->progress) ||
      c->diagnostics->errors > errors_before)
    return;
  c->progress = NEW(c->scratch, ScheduleFile, 1);
  *c->progress = (ScheduleFile){.source = book->table.source, .is_sheet = book->separator != 0};
  Columns columns = {.c = c, .book = book};
  if (book->row_count > 0 && find_columns(c, &columns) && c->diagnostics->errors == errors_before)
    read_rows(&columns);
  if (!is_our_own_sheet(c, book))
    question_machines(c);
}

// The position from 1 of the step that the routing table gives this number; 0 if it has none.
static int numbered_step(Compiler *c, int entry, Wide number) {
  Column *column = find_column(c, &c->steps, text_of("step"));
  if (!column || number == NOT_GIVEN)
    return 0;
  const int64_t *numbers = column_numbers(c, column, false);
  const Route *route = order_route(c->problem, entry);
  IntArray rows = c->step_rows[c->problem->route_of[entry]];
  for (int step = 0; step < route->step_count; step++)
    if (numbers[rows.items[route->steps[step].choices->row]] == number)
      return step + 1;
  return 0;
}

static bool is_position(const Compiler *c, int entry, Wide number) {
  return ordinal_of(number) > 0 && ordinal_of(number) <= order_route(c->problem, entry)->step_count;
}

// In an export that counts its steps from 0, the machine would be on the route.
static bool means_no_step(Compiler *c, const ListedItem *item, Wide number) {
  if (number != NO_STEP || is_our_own_sheet(c, &c->reports))
    return number == NO_STEP;
  const Route *route = order_route(c->problem, item->entry);
  for (int step = 0; step < route->step_count; step++)
    if (step_is_on(route, step, listed_machine(c, item->machine)))
      return false;
  return item->machine.length > 0;
}

static bool is_routing_number_only(Compiler *c, const ListedItem *item, Wide number) {
  return item->entry != NOT_KNOWN && !is_position(c, item->entry, number) &&
         !means_no_step(c, item, number) && numbered_step(c, item->entry, number) > 0;
}

// The columns `step` and `redo` have the routing table's numbers too, if one of them is no
// position.
static bool has_routing_numbers(Compiler *c) {
  if (!has_column(c, &c->steps, text_of("step")))
    return false;
  for (const ListedItem *item = c->progress->items.items; item < END_OF(c->progress->items); item++)
    if (is_routing_number_only(c, item, item->step) || is_routing_number_only(c, item, item->redo))
      return true;
  return c->counts_operations;
}

static Wide position_of(Compiler *c, const ListedItem *item, Wide number, bool is_routed,
                        Span place) {
  if (number == NOT_GIVEN || (item->entry == NOT_KNOWN && is_routed))
    return NOT_GIVEN;
  if (item->entry == NOT_KNOWN || (!is_routed && is_position(c, item->entry, number)))
    return number;
  int step = is_routed ? numbered_step(c, item->entry, number) : 0;
  if (step > 0)
    return (Wide)step * MILLION;
  if (means_no_step(c, item, number))
    return NO_STEP;
  diagnose(c->diagnostics, E_BAD_PROGRESS, place, "order `%s` has no step %s",
           shown(c, item->order), decimal(number, 6).text);
  if (is_routed)
    hint(c->diagnostics, "this column has the numbers of the routing table");
  else
    hint(c->diagnostics,
         "its steps are counted from 1 to %d; without this column, each row is for "
         "the order's next step on its machine",
         order_route(c->problem, item->entry)->step_count);
  return NOT_GIVEN;
}

void number_reported_steps(Compiler *c) {
  bool is_routed = has_routing_numbers(c);
  for (int i = 0; i < c->progress->items.count && !diagnostics_full(c->diagnostics); i++) {
    ListedItem *item = &c->progress->items.items[i];
    ProgressPlaces places = c->progress_places.items[i];
    Wide today = is_routed && item->step != NOT_GIVEN ? item->step : reported_step_today(c, item);
    item->step =
        today != item->step ? today : position_of(c, item, item->step, is_routed, places.step);
    item->redo = position_of(c, item, item->redo, is_routed, places.redo);
  }
}
