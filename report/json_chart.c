// What a tool needs besides the batches to draw a plan and to tell of it.
#include "base/calendar.h"
#include "check/reading.h"
#include "core/machine.h"
#include "report/chart.h"

// So many units of a machine have a lane even if they are idle.
enum { UNITS_SHOWN = 8 };

static void put_windows(Writer *out, const Problem *model, const char *key, Windows windows) {
  put_format(out, ", \"%s\": ", key);
  put_json_windows(out, model, windows);
}

void put_json_windows(Writer *out, const Problem *model, Windows windows) {
  put_char(out, '[');
  for (const Window *window = windows.items; window < END_OF(windows); window++)
    put_format(out, "%s[%s, %s]", window > windows.items ? ", " : "",
               time_text(model, window->from).text, time_text(model, window->to).text);
  put_char(out, ']');
}

// There is room after the plan, to move a batch to.
static int64_t chart_end(const Report *report) {
  const Schedule *schedule = &report->result->schedule;
  int64_t end = now_of(report->model) + 1;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    end = max64(end, batch->end);
  return min64(2 * min64(end, NEVER / 4), NEVER / 4);
}

static int lane_count(const Report *report, int machine) {
  const Schedule *schedule = &report->result->schedule;
  int count = UNITS_SHOWN;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    if (batch->machine == machine)
      count = max_int(count, batch->unit + 2);
  return min_int(count, report->model->machines[machine].units);
}

static void put_units(Writer *out, Arena *arena, const Report *report) {
  const Problem *model = report->model;
  int64_t end = chart_end(report);
  put(out, ",\n \"units\": [");
  for (int m = 0; m < model->machine_count; m++) {
    for (int unit = 0, count = lane_count(report, m); unit < count; unit++) {
      const Machine *own = unit_of(model, m, unit);
      put(out, m + unit > 0 ? ",\n  {\"machine\": " : "\n  {\"machine\": ");
      put_json_string(out, model->machines[m].name);
      put_format(out, ", \"unit\": %d", unit + 1);
      put_json_member(out, "name", lane_name(arena, model, m, unit));
      put_windows(out, model, "closed", idle_windows(arena, own, end, MOST_WINDOWS));
      put_windows(out, model, "unattended", unattended_windows(arena, own, 0, end));
      put_char(out, '}');
    }
  }
  put_char(out, ']');
}

// Each use is its start, its end and its share of the limit. Those of several pools overlap.
static void put_resource_uses(Writer *out, Arena *arena, const Report *report) {
  const Problem *model = report->model;
  Usages usages = resource_usage(arena, model, &report->result->schedule);
  const Usage *usage = usages.items;
  put(out, ",\n \"resources\": [");
  for (int r = 0; r < model->resources.count; r++) {
    const Resource *resource = &model->resources.items[r];
    put(out, r > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
    put_json_string(out, resource->name);
    put_format(out, ", \"limit\": %s, \"uses\": [", resource_text(resource, resource->limit).text);
    for (int count = 0; usage < END_OF(usages) && usage->resource == r; usage++)
      if (usage->level > 0 && usage + 1 < END_OF(usages))
        put_format(out, "%s[%s, %s, %s]", count++ > 0 ? ", " : "",
                   time_text(model, usage->time).text, time_text(model, usage[1].time).text,
                   resource_text(resource, usage->level).text);
    put(out, "]}");
  }
  put_char(out, ']');
}

static void put_facts(Writer *out, const char *key, Facts facts) {
  put_format(out, ",\n \"%s\": [", key);
  for (int i = 0; i < facts.count; i++) {
    put(out, i > 0 ? ", " : "");
    put_json_strings(out, (const char *[]){facts.items[i].name, facts.items[i].words}, 2);
  }
  put_char(out, ']');
}

static void put_opening_sections(Writer *out, Sections sections) {
  put(out, ",\n \"opening\": [");
  for (const Section *section = sections.items; section < END_OF(sections); section++) {
    put(out, section > sections.items ? ",\n  {\"title\": " : "\n  {\"title\": ");
    put_json_string(out, section->title);
    put_format(out, ", \"count\": %s, \"lines\": ", decimal(section->count, 0).text);
    put_json_strings(out, section->lines.items, section->lines.count);
    put_char(out, '}');
  }
  put_char(out, ']');
}

static void put_table(Writer *out, const char *key, Grid grid) {
  put_format(out, ",\n \"%s\": ", key);
  put_grid(out, &grid, GRID_JSON);
}

static void put_words(Writer *out, Arena *arena, const Report *report) {
  Tables tables = tables_of(arena, report, false);
  put_facts(out, "facts", plan_facts(arena, report));
  put_opening_sections(out, opening_of(arena, report));
  if (!report->is_unscored)
    put_table(out, "late_table", order_grid(&tables, true));
  if (report->changes)
    put_table(out, "change_table", change_grid(&tables));
}

void put_json_chart(Writer *out, const Report *report) {
  Arena scratch = {0};
  const Problem *model = report->model;
  if (has_clock(model))
    put_format(out, ",\n \"clock\": {\"start\": \"%s\", \"unit_seconds\": %d}",
               date_text(model->clock.origin).text, (int)model->clock.unit_seconds);
  put_units(out, &scratch, report);
  put_facts(out, "quality", method_facts(&scratch, report));
  if (has_schedule(report->result)) {
    put_resource_uses(out, &scratch, report);
    put_words(out, &scratch, report);
  }
  arena_free(&scratch);
}
