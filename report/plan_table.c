// The plan as tables that can be edited and read back: as a plan, and as a progress table.
#include "grammar/header.h"
#include "report/report.h"

typedef ARRAY(Heading) Headings;

// The columns that only some plans have.
typedef struct {
  bool dates_suffice;
  bool has_offsets;
  bool has_steps;
  bool has_parts;
  bool has_copies;
  bool has_marks;
  bool has_redos;
  bool has_estimates;
} Extras;

typedef struct {
  bool is_there;
  Heading heading;
} OptionalColumn;

typedef struct {
  const Tables *tables;
  const Problem *model;
  Extras extras;
  Grid grid;
} Sheet;

// One order in one batch.
typedef struct {
  const Batch *batch;
  Content content;
  int number; // of the batch on its unit; 0 if it is not placed
  bool is_fixed;
} PlanRow;

static void add_extras_of_load(const Problem *model, const Load *load, Extras *extras) {
  Batch batch = batch_of_load(load);
  extras->has_estimates |= load->is_estimated;
  for (int i = 0; i < load->item_count; i++) {
    Content content = content_at(model, NULL, &batch, i);
    extras->has_steps |= needs_step(model, &batch, content);
    extras->has_parts |= content.portion.part > 0;
    extras->has_copies |= content.portion.copy > 0;
    extras->has_redos |= redo_step(content) > 0;
  }
}

static Extras extras_of(const Report *report, bool omits_offsets) {
  const Problem *model = report->model;
  // A date holds no fraction of a second.
  bool dates_suffice =
      has_clock(model) &&
      (Wide)model->tick * model->clock.unit_seconds % (MILLION * model->divisor) == 0;
  Extras extras = {.dates_suffice = dates_suffice,
                   .has_offsets = !(omits_offsets && dates_suffice),
                   .has_steps = has_routes(model),
                   .has_marks = omits_offsets || has_clock(model) || report->is_fixed};
  for (int order = 0; model->portions && order < model->order_count; order++) {
    extras.has_parts |= model->portions[order].part > 0;
    extras.has_copies |= model->portions[order].copy > 0;
  }
  for (int i = 0; model->past && i < model->past->loads.count; i++)
    add_extras_of_load(model, model->past->loads.items[i], &extras);
  return extras;
}

static const char *record_header(Arena *arena, const char *name) {
  return arena_printf(arena, "order_%s", name);
}

static bool is_our_header(Arena *arena, const Problem *model, const char *name) {
  static const char *const ours[] = {
      "machine", "unit", "batch", "start", "end",   "order", "count",     "amount",     "step",
      "part",    "copy", "fixed", "now",   "state", "redo",  "estimated", "start_date", "end_date"};
  Text key = header_key(arena, text_of(name));
  for (int i = 0; i < COUNT_OF(ours); i++)
    if (text_is(key, ours[i]))
      return true;
  for (const RecordedColumn *column = model->recorded.items; column < END_OF(model->recorded);
       column++)
    if (text_equal(key, header_key(arena, text_of(record_header(arena, column->name)))))
      return true;
  return false;
}

// A column of the user's must not pass for one of the plan's.
static const char *unmistakable(Arena *arena, const Problem *model, const char *name) {
  while (is_our_header(arena, model, name))
    name = record_header(arena, name);
  return name;
}

static void add_headings(Arena *arena, Headings *headings, const OptionalColumn *columns,
                         int count) {
  for (int i = 0; i < count; i++)
    if (columns[i].is_there)
      PUSH(arena, *headings, columns[i].heading);
}

static void add_record_headings(Arena *arena, Headings *headings, const Problem *model) {
  for (const RecordedColumn *column = model->recorded.items; column < END_OF(model->recorded);
       column++)
    PUSH(arena, *headings,
         (Heading){record_header(arena, column->name), column->numbers ? OF_NUMBERS : OF_TEXT});
}

static Grid headed_plan(Arena *arena, const Problem *model, Extras extras) {
  const OptionalColumn first[] = {
      {true, {"machine", OF_TEXT}},
      {true, {"unit", OF_NUMBERS}},
      {true, {"batch", OF_NUMBERS}},
      {extras.has_offsets, {"start", OF_NUMBERS}},
      {extras.has_offsets, {"end", OF_NUMBERS}},
      {true, {"order", OF_TEXT}},
      {true, {model->split ? "amount" : "count", OF_NUMBERS}},
      {extras.has_steps, {"step", OF_NUMBERS}},
      {extras.has_parts, {"part", OF_NUMBERS}},
      {extras.has_copies, {"copy", OF_NUMBERS}},
      {has_clock(model), {"start_date", OF_DATES}},
      {has_clock(model), {"end_date", OF_DATES}},
      {extras.has_marks, {"fixed", OF_TEXT}},
      {now_of(model) > 0, {"now", extras.dates_suffice ? OF_DATES : OF_NUMBERS}}};
  const OptionalColumn last[] = {{true, {"state", OF_TEXT}},
                                 {extras.has_redos, {"redo", OF_NUMBERS}},
                                 {extras.has_estimates, {"estimated", OF_TEXT}}};
  Headings headings = {0};
  add_headings(arena, &headings, first, COUNT_OF(first));
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++)
    PUSH(arena, headings,
         (Heading){unmistakable(arena, model, column->name),
                   column->is_number ? OF_NUMBERS : OF_TEXT});
  add_headings(arena, &headings, last, COUNT_OF(last));
  add_record_headings(arena, &headings, model);
  return grid_create(arena, headings.items, headings.count);
}

static Grid headed_progress(Arena *arena, const Problem *model, Extras extras) {
  int times = extras.dates_suffice ? OF_DATES : OF_NUMBERS;
  const OptionalColumn columns[] = {{true, {"order", OF_TEXT}},
                                    {extras.has_parts, {"part", OF_NUMBERS}},
                                    {extras.has_copies, {"copy", OF_NUMBERS}},
                                    {true, {model->split ? "amount" : "count", OF_NUMBERS}},
                                    {true, {"step", OF_NUMBERS}},
                                    {true, {"machine", OF_TEXT}},
                                    {true, {"unit", OF_NUMBERS}},
                                    {true, {"planned_start", times}},
                                    {true, {"planned_end", times}},
                                    {true, {"start", times}},
                                    {true, {"end", times}},
                                    {true, {"state", OF_TEXT}},
                                    {true, {"redo", OF_NUMBERS}}};
  Headings headings = {0};
  add_headings(arena, &headings, columns, COUNT_OF(columns));
  add_record_headings(arena, &headings, model);
  return grid_create(arena, headings.items, headings.count);
}

// Blank for 0.
static void add_ordinal(Sheet *s, int number) {
  grid_add_text(&s->grid, number > 0 ? decimal(number, 0).text : NULL);
}

// 0 says that the work is of no step of its order's route.
static void add_step(Sheet *s, Content content) {
  bool is_known = content.item.step != NOT_KNOWN || !content.record->has_left;
  grid_add_text(&s->grid, is_known ? decimal(content.item.step + 1, 0).text : NULL);
}

static void add_time(Sheet *s, int64_t time, bool as_date) {
  if (time == UNTIMED)
    grid_add_text(&s->grid, NULL);
  else
    grid_add_text(&s->grid, as_date ? date_text(time_as_date(s->model, time)).text
                                    : time_text(s->model, time).text);
}

static void add_place(Sheet *s, const Batch *batch) {
  grid_add_text(&s->grid,
                batch->load ? batch->load->machine_name : s->model->machines[batch->machine].name);
  add_ordinal(s, batch->unit + 1);
}

static void add_portion(Sheet *s, Portion portion) {
  if (s->extras.has_parts)
    add_ordinal(s, portion.part);
  if (s->extras.has_copies)
    add_ordinal(s, portion.copy);
}

static void add_shown(Sheet *s, PlanRow row) {
  const Problem *model = s->model;
  int index = content_row(model, row.batch, row.content);
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++) {
    const char *cell = index == NOT_KNOWN ? "" : column->of_rows[index];
    grid_add_text(&s->grid, *cell ? cell : NULL);
  }
}

static void end_with_records(Sheet *s, PlanRow row) {
  Arena *arena = s->grid.arena;
  for (int i = 0; i < s->model->recorded.count; i++)
    PUSH(arena, s->grid.cells, content_value(arena, s->model, row.batch, row.content, i));
  grid_end_row(&s->grid);
}

static void add_plan_row(Sheet *s, PlanRow row) {
  const Problem *model = s->model;
  const Batch *batch = row.batch;
  add_place(s, batch);
  add_ordinal(s, row.number);
  if (s->extras.has_offsets) {
    add_time(s, batch->start, false);
    add_time(s, batch->end, false);
  }
  grid_add_text(&s->grid, row.content.name);
  grid_add_text(&s->grid, amount_text(model, row.content.item.amount).text);
  if (s->extras.has_steps)
    add_step(s, row.content);
  add_portion(s, row.content.portion);
  if (has_clock(model)) {
    add_time(s, batch->start, true);
    add_time(s, batch->end, true);
  }
  if (s->extras.has_marks)
    grid_add_text(&s->grid, row.is_fixed ? "x" : NULL);
  if (now_of(model) > 0)
    add_time(s, now_of(model), s->extras.dates_suffice);
  add_shown(s, row);
  grid_add_text(&s->grid, batch->load ? state_name(row.content.record->state) : NULL);
  if (s->extras.has_redos)
    add_ordinal(s, redo_step(row.content));
  if (s->extras.has_estimates)
    grid_add_text(&s->grid, batch->load && batch->load->is_estimated ? "x" : NULL);
  end_with_records(s, row);
}

// The past is filled in, since a progress table must have all of it. A load that is running is left
// without a state where it can be, so that giving it an end is enough.
static void add_progress_row(Sheet *s, PlanRow row) {
  const Batch *batch = row.batch;
  const Load *load = batch->load;
  WorkState state = load ? row.content.record->state : STATE_NONE;
  bool ends_later = load && load->end > now_of(s->model);
  bool is_yet_to_fail = ends_later && load->state == STATE_FAILED && meets_closure(s->model, load);
  bool is_open = (state == STATE_RUNNING || is_yet_to_fail) && load->is_estimated;
  bool has_end =
      load && !is_open && !has_unknown_end(load) && (!ends_later || state == STATE_RUNNING);
  grid_add_text(&s->grid, row.content.name);
  add_portion(s, row.content.portion);
  grid_add_text(&s->grid, amount_text(s->model, row.content.item.amount).text);
  add_step(s, row.content);
  add_place(s, batch);
  add_time(s, load ? UNTIMED : batch->start, s->extras.dates_suffice);
  add_time(s, load && !is_open ? UNTIMED : batch->end, s->extras.dates_suffice);
  add_time(s, load ? batch->start : UNTIMED, s->extras.dates_suffice);
  add_time(s, has_end ? batch->end : UNTIMED, s->extras.dates_suffice);
  grid_add_text(&s->grid, is_open ? NULL : state_name(state));
  add_ordinal(s, redo_step(row.content));
  end_with_records(s, row);
}

static void add_rows(Sheet *s, int first, int end, void (*add_row)(Sheet *, PlanRow)) {
  const Report *report = s->tables->report;
  const Schedule *schedule = &report->result->schedule;
  for (int b = first; b < end; b++) {
    const Batch *batch = &schedule->batches.items[b];
    for (int i = 0; shows_batch(report, b) && i < content_count(batch); i++)
      add_row(s, (PlanRow){batch, content_at(s->model, schedule, batch, i), s->tables->numbers[b],
                           report->is_fixed && report->is_fixed[b]});
  }
  if (end < schedule->batches.count || !s->model->past || report->view)
    return;
  for (Load **load = s->model->past->loads.items; load < END_OF(s->model->past->loads); load++) {
    Batch batch = batch_of_load(*load);
    for (int i = 0; !is_placed(s->model, *load) && i < (*load)->item_count; i++)
      add_row(s, (PlanRow){.batch = &batch, .content = content_at(s->model, NULL, &batch, i)});
  }
}

Grid plan_grid(const Tables *t, int first, int end, bool omits_offsets) {
  Sheet s = {.tables = t, .model = t->report->model, .extras = extras_of(t->report, omits_offsets)};
  s.grid = headed_plan(t->arena, s.model, s.extras);
  add_rows(&s, first, end, add_plan_row);
  return s.grid;
}

Grid progress_grid(const Tables *t) {
  Sheet s = {.tables = t, .model = t->report->model, .extras = extras_of(t->report, true)};
  s.grid = headed_progress(t->arena, s.model, s.extras);
  add_rows(&s, 0, t->report->result->schedule.batches.count, add_progress_row);
  return s.grid;
}
