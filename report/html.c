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
    ".sheet table{width:100%}.sheet td:last-child{width:50%}\n"
    ".beside{display:flex;flex-wrap:wrap;gap:0 "
    "3rem}.chart{margin-top:1.5rem}.broken{color:#a31515}\n"
    "td.list{white-space:normal}.list span{display:inline-block}\n"
    "@media (max-width:60rem){table{font-size:11px}th,td{padding:.15rem .35rem}}\n"
    "@page{size:landscape}\n"
    "@media print{body{margin:0;max-width:none}table{font-size:11px}th,td{padding:.15rem .35rem}"
    ".chart "
    "svg{max-height:94vh;width:auto}.beside{display:block}.late,.use{display:inline-block;vertical-"
    "align:top;margin-right:2rem}"
    ".late:has(tr:nth-child(18)){display:block}h2{break-after:avoid}.method{break-inside:avoid}."
    "sheet{break-before:page}tr{break-inside:avoid}}\n";

static void put_element(Writer *out, const char *tag, const char *text) {
  put_format(out, "<%s>", tag);
  put_markup(out, text);
  put_format(out, "</%s>\n", tag);
}

static void put_facts(Writer *out, Facts facts) {
  put(out, "<dl>\n");
  for (int i = 0; i < facts.count; i++) {
    put_element(out, "dt", facts.items[i].name);
    put_element(out, "dd", facts.items[i].words);
  }
  put(out, "</dl>\n");
}

// `kind` is the section's class.
static void put_section(Writer *out, const char *kind, const char *title, Grid grid) {
  if (grid_rows(&grid) == 0)
    return;
  put_format(out, "<section class=\"%s\">\n", kind);
  put_element(out, "h2", title);
  put_grid(out, &grid, GRID_HTML);
  put(out, "</section>\n");
}

static void put_broken_rules(Writer *out, const Report *report) {
  if (report->broken.count == 0)
    return;
  put(out, "<section class=\"broken\">\n<h2>Broken rules</h2>\n<ul>\n");
  for (int i = 0; i < report->broken.count; i++)
    put_element(out, "li", report->broken.items[i]);
  put(out, "</ul>\n</section>\n");
}

static void put_recap_section(Writer *out, Arena *arena, Section section, const char *kind) {
  put_format(out, "<section class=\"%s\">\n", kind);
  put_element(out, "h2", section.title);
  put(out, "<ul>\n");
  for (int i = 0; i < section.lines.count; i++)
    put_element(out, "li", section.lines.items[i]);
  if (section.count > section.lines.count)
    put_element(
        out, "li",
        arena_printf(arena, "and %s more", decimal(section.count - section.lines.count, 0).text));
  put(out, "</ul>\n</section>\n");
}

static void put_load_sheets(Writer *out, const Tables *tables) {
  const Schedule *schedule = &tables->report->result->schedule;
  for (int first = 0, end = 1; first < schedule->batches.count; first = end++) {
    while (end < schedule->batches.count && !starts_lane(schedule, end))
      end++;
    const Batch *batch = &schedule->batches.items[first];
    const char *lane = lane_name(tables->arena, tables->report->model, batch->machine, batch->unit);
    put_section(out, "sheet", arena_printf(tables->arena, "Load sheet: %s", lane),
                batch_grid(tables, first, end, false));
  }
}

static void put_view(Writer *out, const Tables *tables) {
  const Report *report = tables->report;
  Section exceptions = exception_section(tables->arena, report);
  Grid grid = batch_grid(tables, 0, report->result->schedule.batches.count, true);
  if (exceptions.title)
    put_recap_section(out, tables->arena, exceptions, "broken");
  if (grid_rows(&grid) > 0)
    put_grid(out, &grid, GRID_HTML);
  else
    put_element(out, "p", "Nothing runs.");
}

static void put_whole_plan(Writer *out, const Tables *tables) {
  const Report *report = tables->report;
  Sections recap = opening_of(tables->arena, report);
  for (int i = 0; i < recap.count; i++)
    put_recap_section(out, tables->arena, recap.items[i],
                      i == 0 && report->exception_count > 0 ? "broken" : "recap");
  put_facts(out, plan_facts(tables->arena, report));
  put_broken_rules(out, report);
  if (warning_section(report).title)
    put_recap_section(out, tables->arena, warning_section(report), "recap");
  put(out, "<div class=\"beside\">\n");
  if (!report->is_unscored)
    put_section(out, "late", "Late orders", order_grid(tables, true));
  put_section(out, "use", "Machines", machine_grid(tables));
  put(out, "</div>\n<div class=\"chart\">\n");
  put_gantt_in_pieces(out, report);
  put(out, "</div>\n<section class=\"method\">\n<h2>How good is this plan?</h2>\n");
  put_facts(out, method_facts(tables->arena, report));
  put(out, "</section>\n");
  if (report->changes)
    put_section(out, "sheet", "Changes", change_grid(tables));
  put_section(out, "sheet", "Orders", order_grid(tables, false));
  put_load_sheets(out, tables);
}

void put_html_report(Writer *out, const Report *report) {
  Arena scratch = {0};
  Tables tables = tables_of(&scratch, report, false);
  const char *name = report->model->source->name;
  const char *title = report->view
                          ? report->view->title
                          : arena_printf(&scratch, "Schedule for %s",
                                         strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
  put(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
  put_element(out, "title", title);
  put_format(out, "<style>\n%s</style>\n</head>\n<body>\n", STYLE);
  put_element(out, "h1", title);
  if (report->view)
    put_view(out, &tables);
  else
    put_whole_plan(out, &tables);
  put(out, "</body>\n</html>\n");
  arena_free(&scratch);
}
