#include "report/report.h"

static bool is_ascii(const char *text) {
  for (; text && *text; text++)
    if ((unsigned char)*text >= 0x80)
      return false;
  return true;
}

static bool is_ascii_load(const Problem *model, const Load *load) {
  bool is_plain = is_ascii(load->machine_name);
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++) {
    is_plain &= is_ascii(item->name);
    for (int i = 0; i < model->recorded.count; i++)
      is_plain &= is_ascii(item->values[i]);
  }
  return is_plain;
}

// Without this mark, spreadsheets read UTF-8 as a local code page. It is written only where it may
// be needed, since some other programs take it for part of the first header.
static bool needs_byte_order_mark(const Problem *model) {
  bool is_plain = model->shown.count == 0;
  for (int order = 0; order < model->order_count; order++)
    is_plain &= is_ascii(model->orders[order].name);
  for (int m = 0; m < model->machine_count; m++)
    is_plain &= is_ascii(model->machines[m].name);
  for (const RecordedColumn *column = model->recorded.items; column < END_OF(model->recorded);
       column++) {
    is_plain &= is_ascii(column->name);
    for (int i = 0; i < column->category.label_count; i++)
      is_plain &= is_ascii(column->category.labels[i]);
  }
  for (int i = 0; model->past && i < model->past->loads.count; i++)
    is_plain &= is_ascii_load(model, model->past->loads.items[i]);
  return !is_plain;
}

void put_csv_report(Writer *out, const Report *report) {
  enum { BATCHES_AT_ONCE = 10000 };
  Arena arena = {0};
  Tables tables = tables_of(&arena, report, true);
  int count = report->result->schedule.batches.count;
  if (report->is_file && needs_byte_order_mark(report->model))
    put(out, "\xEF\xBB\xBF");
  for (int first = 0; first < max_int(count, 1); first += BATCHES_AT_ONCE) {
    Arena scratch = {0};
    tables.arena = &scratch;
    Grid grid = plan_grid(&tables, first, min_int(count, first + BATCHES_AT_ONCE), false);
    grid.is_continued = first > 0;
    grid.has_decimal_comma = report->has_decimal_comma;
    put_grid(out, &grid, GRID_CSV);
    arena_free(&scratch);
  }
  arena_free(&arena);
}

void put_plan_rows(Writer *out, const Report *report) {
  Arena scratch = {0};
  Tables tables = tables_of(&scratch, report, true);
  Grid grid = plan_grid(&tables, 0, report->result->schedule.batches.count, false);
  put_grid(out, &grid, GRID_JSON);
  arena_free(&scratch);
}
