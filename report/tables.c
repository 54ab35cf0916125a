// The tables that the text, the page and the workbook share.
#include "base/calendar.h"
#include "check/reading.h"
#include "core/machine.h"
#include "report/report.h"

typedef ARRAY(Heading) Headings;

Tables tables_of(Arena *arena, const Report *report, bool is_for_spreadsheet) {
  return (Tables){arena, report, is_for_spreadsheet,
                  batch_numbers(arena, &report->result->schedule),
                  blockages_of(arena, report->model, &report->result->schedule)};
}

static void head(const Tables *t, Headings *headings, const char *name, int kind) {
  PUSH(t->arena, *headings, (Heading){name, kind});
}

// Without a clock, times are numbers and go by their usual names.
static void head_time(const Tables *t, Headings *headings, const char *dated, const char *plain) {
  bool is_dated = has_clock(t->report->model);
  head(t, headings, is_dated ? dated : plain, is_dated ? OF_DATES : OF_NUMBERS);
}

static void head_length(const Tables *t, Headings *headings, const char *name) {
  const Problem *model = t->report->model;
  if (t->is_for_spreadsheet && has_clock(model))
    name = arena_printf(t->arena, "%s (%s)", name, unit_in_words(model));
  head(t, headings, name, t->is_for_spreadsheet ? OF_NUMBERS : OF_MEASURES);
}

static void head_shown(const Tables *t, Headings *headings, bool of_entries) {
  const Problem *model = t->report->model;
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++)
    if (column->of_entries || !of_entries)
      head(t, headings, column->name, column->is_number ? OF_NUMBERS : OF_TEXT);
}

static void add_time(const Tables *t, Grid *grid, int64_t time) {
  const Problem *model = t->report->model;
  if (time == NEVER)
    grid_add_text(grid, NULL);
  else if (t->is_for_spreadsheet && has_clock(model))
    grid_add_text(grid, date_text(time_as_date(model, time)).text);
  else
    PUSH(t->arena, grid->cells, time_in_words(t->arena, model, time));
}

// In a spreadsheet, a date with no time stands for its end, as it does in an order book.
static void add_due(const Tables *t, Grid *grid, int64_t due) {
  const Problem *model = t->report->model;
  if (due == NEVER || !has_clock(model) || time_as_date(model, due) % DAY != 0)
    add_time(t, grid, due);
  else if (t->is_for_spreadsheet)
    grid_add(grid, "%.10s", date_text(time_as_date(model, due) - DAY).text);
  else
    PUSH(t->arena, grid->cells, limit_in_words(t->arena, model, due));
}

// Blank for 0.
static void add_length(const Tables *t, Grid *grid, int64_t length) {
  const Problem *model = t->report->model;
  if (length == 0 || t->is_for_spreadsheet)
    grid_add_text(grid, length == 0 ? NULL : time_text(model, length).text);
  else
    PUSH(t->arena, grid->cells, length_in_words(t->arena, model, length));
}

static void add_blanks(Grid *grid, int count) {
  while (count-- > 0)
    grid_add_text(grid, NULL);
}

static void add_shown(const Tables *t, Grid *grid, int index, bool of_entries) {
  const Problem *model = t->report->model;
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++) {
    const char **cells = of_entries ? column->of_entries : column->of_rows;
    if (cells)
      PUSH(t->arena, grid->cells, *cells[index] ? cells[index] : NULL);
  }
}

static const char *note_on(const Report *report, int b) {
  const Load *load = report->result->schedule.batches.items[b].load;
  if (report->is_blamed && report->is_blamed[b])
    return "breaks a rule";
  if (load)
    return state_name(load->state);
  return report->is_fixed && report->is_fixed[b] ? "fixed" : NULL;
}

static void add_batch_cells(const Tables *t, Grid *grid, int b, bool names_lanes) {
  const Problem *model = t->report->model;
  const Schedule *schedule = &t->report->result->schedule;
  const Batch *batch = &schedule->batches.items[b];
  grid_add_text(grid, names_lanes ? lane_name(t->arena, model, batch->machine, batch->unit) : NULL);
  grid_add_text(grid, decimal(t->numbers[b], 0).text);
  add_time(t, grid, batch->start);
  add_time(t, grid, batch->end);
  int64_t freed = time_freed(t->blockages, schedule, batch);
  add_time(t, grid, freed > batch->end ? freed : NEVER);
  add_length(t, grid, changeover_before(model, schedule, batch).gap);
  PUSH(t->arena, grid->cells, family_in_words(t->arena, model, schedule, batch, false));
  PUSH(t->arena, grid->cells, load_in_words(t->arena, model, schedule, batch));
  grid_add_text(grid, note_on(t->report, b));
}

// With the user's columns to show, each order has a row of its own.
Grid batch_grid(const Tables *t, int first, int end, bool names_lanes) {
  const Problem *model = t->report->model;
  const Schedule *schedule = &t->report->result->schedule;
  bool lists_items = model->shown.count > 0 || t->is_for_spreadsheet;
  Headings headings = {0};
  head(t, &headings, "machine", OF_TEXT);
  head(t, &headings, "batch", OF_NUMBERS);
  head_time(t, &headings, "from", "start");
  head_time(t, &headings, "to", "end");
  head_time(t, &headings, "blocked until", "blocked until");
  head_length(t, &headings, "changeover");
  head(t, &headings, "family", OF_TEXT);
  head(t, &headings, "load", OF_MEASURES);
  head(t, &headings, "note", OF_TEXT);
  int of_batch = headings.count;
  head(t, &headings, lists_items ? "order" : "orders", OF_TEXT);
  head_shown(t, &headings, false);
  Grid grid = grid_create(t->arena, headings.items, headings.count);
  for (int b = first; b < end; b++) {
    const Batch *batch = &schedule->batches.items[b];
    if (!shows_batch(t->report, b))
      continue;
    add_batch_cells(t, &grid, b, names_lanes);
    if (!lists_items)
      PUSH(t->arena, grid.cells, orders_in_words(t->arena, model, schedule, batch, 0));
    for (int i = 0; lists_items && i < content_count(batch); i++) {
      if (i > 0) {
        grid_end_row(&grid);
        add_blanks(&grid, of_batch);
      }
      Content content = content_at(model, schedule, batch, i);
      PUSH(t->arena, grid.cells, content_in_words(t->arena, model, batch, content));
      if (content.item.order != NOT_KNOWN)
        add_shown(t, &grid, item_row(model, batch, content.item), false);
    }
    grid_end_row(&grid);
  }
  return grid;
}

static int64_t open_time(const Machine *machine, int64_t until) {
  int64_t time = until - time_covered(&machine->closed, 0, until);
  return hours_are_given(&machine->open) ? min64(time, time_covered(&machine->open, 0, until))
                                         : time;
}

static double open_time_of_units(const Problem *model, int m, int64_t until) {
  const Machine *machine = &model->machines[m];
  if (!machine->by_unit)
    return (double)open_time(machine, until) * machine->units;
  double time = 0;
  for (int unit = 0; unit < machine->units; unit++)
    time += (double)open_time(unit_of(model, m, unit), until);
  return time;
}

Grid machine_grid(const Tables *t) {
  const Problem *model = t->report->model;
  const Schedule *schedule = &t->report->result->schedule;
  Headings headings = {0};
  head(t, &headings, "machine", OF_TEXT);
  head(t, &headings, "batches", OF_NUMBERS);
  head_length(t, &headings, "busy");
  head_length(t, &headings, "blocked");
  head(t, &headings, "% of open time", OF_NUMBERS);
  head(t, &headings, "% full", OF_NUMBERS);
  Grid grid = grid_create(t->arena, headings.items, headings.count);
  int64_t last_end = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    last_end = max64(last_end, batch->end);
  const Batch *batch = schedule->batches.items;
  for (int m = 0; m < model->machine_count; m++) {
    const Machine *machine = &model->machines[m];
    int count = 0;
    int64_t busy = 0;
    int64_t blocked = 0;
    double fill = 0;
    for (; batch < END_OF(schedule->batches) && batch->machine == m; batch++, count++) {
      busy = min64(NEVER, busy + max64(0, working_time(batch_machine(model, batch),
                                                       max64(0, batch->start), batch->end)));
      blocked = min64(NEVER, blocked + time_freed(t->blockages, schedule, batch) - batch->end);
      fill += fullness(model, schedule, batch);
    }
    grid_add_text(&grid, machine->units > 1
                             ? arena_printf(t->arena, "%s ×%d", machine->name, machine->units)
                             : machine->name);
    grid_add(&grid, "%d", count);
    add_length(t, &grid, busy);
    add_length(t, &grid, blocked);
    grid_add(&grid, "%.0f", 100 * (double)busy / fmax(1, open_time_of_units(model, m, last_end)));
    if (count > 0 && machine->capacities.count > 0)
      grid_add(&grid, "%.0f", 100 * fill / count);
    grid_end_row(&grid);
  }
  return grid;
}

static void add_place(const Tables *t, Grid *grid, const Batch *batch) {
  grid_add_text(grid,
                batch ? lane_name(t->arena, t->report->model, batch->machine, batch->unit) : NULL);
  add_time(t, grid, batch ? batch->start : NEVER);
}

Grid change_grid(const Tables *t) {
  const Problem *model = t->report->model;
  const Changes *changes = t->report->changes;
  Headings headings = {0};
  head(t, &headings, "change", OF_TEXT);
  head(t, &headings, "order", OF_TEXT);
  head(t, &headings, "was on", OF_TEXT);
  head_time(t, &headings, "was at", "was at");
  head(t, &headings, "now on", OF_TEXT);
  head_time(t, &headings, "now at", "now at");
  Grid grid = grid_create(t->arena, headings.items, headings.count);
  for (int pass = 0; pass < 2; pass++) {
    for (const Move *move = changes->moves.items; move < END_OF(changes->moves); move++) {
      if ((move->from != NULL) != (pass == 1))
        continue;
      const char *arrival = is_new_order(model, changes, move->item.order) ? "new" : "added";
      grid_add_text(&grid, !move->from ? arrival : move->to ? "moved" : "dropped");
      PUSH(t->arena, grid.cells,
           item_in_words(t->arena, model, move->to ? move->to : move->from, move->item));
      add_place(t, &grid, move->from);
      add_place(t, &grid, move->to);
      grid_end_row(&grid);
    }
  }
  for (int i = 0; i < changes->gone.count; i++) {
    grid_add_text(&grid, "gone");
    grid_add_text(&grid, changes->gone.items[i]);
    grid_end_row(&grid);
  }
  return grid;
}

static void head_outcome(const Tables *t, Headings *headings) {
  head_time(t, headings, "due", "due");
  head_time(t, headings, "complete", "complete");
  head_length(t, headings, "late by");
}

static void add_order_outcome(const Tables *t, Grid *grid, Entries entries, int entry) {
  const Problem *model = t->report->model;
  add_due(t, grid, entry_order(model, entries, entry)->due);
  // By share, a completion need not be a time of the schedule.
  if (!has_known_end(entries, entry))
    grid_add_text(grid, NULL);
  else if (has_clock(model))
    add_time(t, grid, (int64_t)time_from_millionths(model, entries.completions[entry]));
  else
    grid_add_text(grid, decimal(entries.completions[entry], 6).text);
  add_length(t, grid, (int64_t)time_from_millionths(model, entry_tardiness(model, entries, entry)));
}

static const char *visits_in_words(const Tables *t, const Visit **next, const Visit *end,
                                   int entry) {
  enum { MOST_LISTED = 40 };
  const Problem *model = t->report->model;
  const char *words = NULL;
  for (int count = 0; *next < end && entry_of_order(model, (*next)->item.order) == entry;
       ++*next, count++) {
    const Batch *batch = (*next)->batch;
    if (count < MOST_LISTED)
      words = arena_printf(t->arena, "%s%s%s at %s", words ? words : "", words ? ", " : "",
                           lane_name(t->arena, model, batch->machine, batch->unit),
                           time_in_words(t->arena, model, batch->start));
    else if (count == MOST_LISTED)
      words = arena_printf(t->arena, "%s, …", words);
  }
  return words;
}

Grid order_grid(const Tables *t, bool only_late) {
  const Problem *model = t->report->model;
  const Schedule *schedule = &t->report->result->schedule;
  Headings headings = {0};
  head(t, &headings, only_late ? "late order" : "order", OF_TEXT);
  head_shown(t, &headings, true);
  head_outcome(t, &headings);
  head(t, &headings, "steps", OF_TEXT);
  Grid grid = grid_create(t->arena, headings.items, headings.count);
  Entries entries = entry_completions(t->arena, model, schedule);
  Visits visits = only_late ? (Visits){0} : visits_by_order(t->arena, schedule);
  const Visit *next = visits.items;
  for (int entry = 0; entry < entries.count; entry++) {
    if (only_late && entry_tardiness(model, entries, entry) == 0)
      continue;
    grid_add_text(&grid, entry_order(model, entries, entry)->name);
    add_shown(t, &grid, entry, true);
    add_order_outcome(t, &grid, entries, entry);
    PUSH(t->arena, grid.cells,
         is_entry_left_out(entries, entry) ? "left out"
                                           : visits_in_words(t, &next, END_OF(visits), entry));
    grid_end_row(&grid);
  }
  return grid;
}

Grid journey_grid(const Tables *t) {
  const Problem *model = t->report->model;
  const Schedule *schedule = &t->report->result->schedule;
  Headings headings = {0};
  head(t, &headings, "order", OF_TEXT);
  head_shown(t, &headings, false);
  head(t, &headings, "machine", OF_TEXT);
  head(t, &headings, "batch", OF_NUMBERS);
  head_time(t, &headings, "from", "start");
  head_time(t, &headings, "to", "end");
  head_outcome(t, &headings);
  Grid grid = grid_create(t->arena, headings.items, headings.count);
  Entries entries = entry_completions(t->arena, model, schedule);
  Visits visits = visits_by_order(t->arena, schedule);
  for (const Visit *visit = visits.items; visit < END_OF(visits); visit++) {
    int entry = entry_of_order(model, visit->item.order);
    PUSH(t->arena, grid.cells, item_in_words(t->arena, model, visit->batch, visit->item));
    add_shown(t, &grid, item_row(model, visit->batch, visit->item), false);
    grid_add_text(&grid, lane_name(t->arena, model, visit->batch->machine, visit->batch->unit));
    grid_add(&grid, "%d", t->numbers[visit->batch - schedule->batches.items]);
    add_time(t, &grid, visit->batch->start);
    add_time(t, &grid, visit->batch->end);
    if (visit + 1 == END_OF(visits) || entry_of_order(model, visit[1].item.order) != entry)
      add_order_outcome(t, &grid, entries, entry);
    grid_end_row(&grid);
  }
  return grid;
}
