// The plan as a table that can be edited and read back.
#include "report/report.h"

// The columns that only some plans have.
typedef struct {
  bool has_offsets;
  bool has_parts;
  bool has_copies;
  bool has_marks;
} Extras;

static Extras extras_of(const Report *report, bool omits_offsets) {
  const Problem *model = report->model;
  // A date holds no fraction of a second.
  bool dates_suffice =
      has_clock(model) &&
      (Wide)model->tick * model->clock.unit_seconds % (MILLION * model->divisor) == 0;
  Extras extras = {.has_offsets = !(omits_offsets && dates_suffice),
                   .has_marks = omits_offsets || has_clock(model) || report->is_fixed};
  for (int order = 0; model->portions && order < model->order_count; order++) {
    extras.has_parts |= model->portions[order].part > 0;
    extras.has_copies |= model->portions[order].copy > 0;
  }
  return extras;
}

// A column of the user's must not pass for one of the plan's.
static const char *unmistakable(Arena *arena, const char *name) {
  static const char *const ours[] = {"machine", "unit",       "batch",    "start", "end",
                                     "order",   "count",      "amount",   "step",  "part",
                                     "copy",    "start_date", "end_date", "fixed", "now"};
  for (int i = 0; i < COUNT_OF(ours); i++)
    if (text_is(text_trim(text_of(name)), ours[i]))
      return arena_printf(arena, "order_%s", name);
  return name;
}

static Grid headed_grid(const Tables *t, Extras extras) {
  const Problem *model = t->report->model;
  const struct {
    bool is_there;
    Heading heading;
  } columns[] = {{true, {"machine", OF_TEXT}},
                 {true, {"unit", OF_NUMBERS}},
                 {true, {"batch", OF_NUMBERS}},
                 {extras.has_offsets, {"start", OF_NUMBERS}},
                 {extras.has_offsets, {"end", OF_NUMBERS}},
                 {true, {"order", OF_TEXT}},
                 {true, {model->split ? "amount" : "count", OF_NUMBERS}},
                 {has_routes(model), {"step", OF_NUMBERS}},
                 {extras.has_parts, {"part", OF_NUMBERS}},
                 {extras.has_copies, {"copy", OF_NUMBERS}},
                 {has_clock(model), {"start_date", OF_DATES}},
                 {has_clock(model), {"end_date", OF_DATES}},
                 {extras.has_marks, {"fixed", OF_TEXT}},
                 {t->report->now > 0, {"now", has_clock(model) ? OF_DATES : OF_NUMBERS}}};
  ARRAY(Heading) headings = {0};
  for (int i = 0; i < COUNT_OF(columns); i++)
    if (columns[i].is_there)
      PUSH(t->arena, headings, columns[i].heading);
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++)
    PUSH(t->arena, headings,
         (Heading){unmistakable(t->arena, column->name), column->is_number ? OF_NUMBERS : OF_TEXT});
  return grid_create(t->arena, headings.items, headings.count);
}

// Blank for 0.
static void add_ordinal(Grid *grid, int number) {
  grid_add_text(grid, number > 0 ? decimal(number, 0).text : NULL);
}

static Digits moment_of(const Problem *model, int64_t time) {
  return has_clock(model) ? date_text(time_as_date(model, time)) : time_text(model, time);
}

static void add_row(const Tables *t, Grid *grid, Extras extras, int b, Item item) {
  const Report *report = t->report;
  const Problem *model = report->model;
  const Batch *batch = &report->result->schedule.batches.items[b];
  grid_add_text(grid, model->machines[batch->machine].name);
  add_ordinal(grid, batch->unit + 1);
  add_ordinal(grid, t->numbers[b]);
  if (extras.has_offsets) {
    grid_add_text(grid, time_text(model, batch->start).text);
    grid_add_text(grid, time_text(model, batch->end).text);
  }
  grid_add_text(grid, model->orders[item.order].name);
  grid_add_text(grid, amount_text(model, item.amount).text);
  if (has_routes(model))
    add_ordinal(grid, item.step + 1);
  if (extras.has_parts)
    add_ordinal(grid, model->portions[item.order].part);
  if (extras.has_copies)
    add_ordinal(grid, model->portions[item.order].copy);
  if (has_clock(model)) {
    grid_add_text(grid, moment_of(model, batch->start).text);
    grid_add_text(grid, moment_of(model, batch->end).text);
  }
  if (extras.has_marks)
    grid_add_text(grid, report->is_fixed && report->is_fixed[b] ? "x" : NULL);
  if (report->now > 0)
    grid_add_text(grid, moment_of(model, report->now).text);
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++) {
    const char *cell = column->of_rows[item_row(model, batch, item)];
    grid_add_text(grid, *cell ? cell : NULL);
  }
  grid_end_row(grid);
}

Grid plan_grid(const Tables *t, int first, int end, bool omits_offsets) {
  const Schedule *schedule = &t->report->result->schedule;
  Extras extras = extras_of(t->report, omits_offsets);
  Grid grid = headed_grid(t, extras);
  for (int b = first; b < end; b++)
    for (int i = 0; i < schedule->batches.items[b].item_count; i++)
      add_row(t, &grid, extras, b, batch_items(schedule, &schedule->batches.items[b])[i]);
  return grid;
}
