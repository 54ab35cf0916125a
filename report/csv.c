#include "report/report.h"

// Without this mark, spreadsheets read UTF-8 as a local code page. It is written only where it may
// be needed, since some other programs take it for part of the first header.
static bool needs_byte_order_mark(const Problem *model) {
  for (int i = 0; i < model->order_count + model->machine_count; i++)
    for (const char *c = i < model->order_count ? model->orders[i].name
                                                : model->machines[i - model->order_count].name;
         *c; c++)
      if ((unsigned char)*c >= 0x80)
        return true;
  return model->shown.count > 0;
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
