// One page that needs nothing from outside: the figures, the chart, late orders and load sheets.
#include "report/report.h"

static const char STYLE[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2530;margin:2rem "
    "auto;max-width:78rem;padding:0 1rem}\n"
    "h1{font-size:1.5rem}h2{font-size:1.15rem;margin-top:2rem}\n"
    "dl{display:grid;grid-template-columns:max-content auto;gap:.2rem "
    "1.2rem}dt{color:#5a6472}dd{margin:0}\n"
    ".chart svg{display:block;max-width:100%;height:auto;break-inside:avoid}\n"
    "table{border-collapse:collapse;font-size:14px}\n"
    "th,td{text-align:left;padding:.3rem .7rem;border-bottom:1px solid "
    "#dfe2e6;vertical-align:top;white-space:nowrap}\n"
    "th{border-bottom:2px solid #3b4452}.number{text-align:right}\n"
    ".sheet table{width:100%}.sheet td:last-child{width:60%}\n"
    "td.list{white-space:normal}.list span{display:inline-block}\n"
    "@page{size:landscape}\n"
    "@media print{body{margin:0;max-width:none}table{font-size:11px}th,td{padding:.15rem .35rem}"
    ".sheet{break-before:page}tr{break-inside:avoid}}\n";

static void put_element(Writer *out, const char *tag, const char *text) {
  put_format(out, "<%s>", tag);
  put_markup(out, text);
  put_format(out, "</%s>\n", tag);
}

static void put_load_sheets(Writer *out, Arena *arena, const Problem *model,
                            const Schedule *schedule) {
  for (int first = 0, end = 1; first < schedule->batches.count; first = end++) {
    while (end < schedule->batches.count && !starts_lane(schedule, end))
      end++;
    const Batch *batch = &schedule->batches.items[first];
    Grid sheet = batch_grid(arena, model, schedule, first, end, false);
    put(out, "<section class=\"sheet\">\n");
    put_element(out, "h2",
                arena_printf(arena, "Load sheet: %s",
                             lane_name(arena, model, batch->machine, batch->unit)));
    put_grid(out, &sheet, GRID_HTML);
    put(out, "</section>\n");
  }
}

void put_html_report(Writer *out, const Report *report) {
  Arena scratch = {0};
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  const char *slash = strrchr(model->source->name, '/');
  const char *title =
      arena_printf(&scratch, "Schedule for %s", slash ? slash + 1 : model->source->name);
  put(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
  put_element(out, "title", title);
  put_format(out, "<style>\n%s</style>\n</head>\n<body>\n", STYLE);
  put_element(out, "h1", title);
  Grid late = late_grid(&scratch, model, schedule);
  int late_count = late.cells.count / late.width - 1;
  Facts facts = summary_facts(&scratch, report);
  int entries = entry_completions(&scratch, model, schedule).count;
  const char *counts = "";
  if (whole_order_count(model) > entries)
    counts = arena_printf(&scratch, " (%s with their counts)",
                          decimal(whole_order_count(model), 0).text);
  PUSH(&scratch, facts,
       (Fact){"Orders", arena_printf(&scratch, "%d%s in %d batches, %d late", entries, counts,
                                     schedule->batches.count, late_count)});
  put(out, "<dl>\n");
  for (int i = 0; i < facts.count; i++) {
    put_element(out, "dt", facts.items[i].name);
    put_element(out, "dd", facts.items[i].words);
  }
  put(out, "</dl>\n<div class=\"chart\">\n");
  put_gantt_in_pieces(out, report);
  put(out, "</div>\n");
  if (late_count > 0) {
    put_element(out, "h2", "Late orders");
    put_grid(out, &late, GRID_HTML);
  }
  put_load_sheets(out, &scratch, model, schedule);
  put(out, "</body>\n</html>\n");
  arena_free(&scratch);
}
