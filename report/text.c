#include "base/diagnostics.h"
#include "core/machine.h"
#include "report/report.h"

enum { CHART_COLUMNS = 64, MOST_CHARTED_BATCHES = 40, MOST_CHARTED_LANES = 12, MOST_REASONS = 40 };

static void put_facts(Writer *out, Facts facts) {
  for (int i = 0; i < facts.count; i++) {
    put_format(out, "%-11s ", facts.items[i].name);
    put_printable(out, text_of(facts.items[i].words));
    put_char(out, '\n');
  }
}

void put_summary(Writer *out, const Report *report) {
  Arena scratch = {0};
  put_facts(out, method_facts(&scratch, report));
  arena_free(&scratch);
}

void put_lines(Writer *out, Words lines, int64_t count) {
  for (int i = 0; i < lines.count; i++) {
    put(out, "  ");
    put_printable(out, text_of(lines.items[i]));
    put_char(out, '\n');
  }
  if (count > lines.count)
    put_format(out, "  and %s more\n", decimal(count - lines.count, 0).text);
}

static void put_section(Writer *out, Section section) {
  put_printable(out, text_of(section.title));
  put_char(out, '\n');
  put_lines(out, section.lines, section.count);
  put_char(out, '\n');
}

static void put_sections(Writer *out, Sections sections) {
  for (int i = 0; i < sections.count; i++)
    put_section(out, sections.items[i]);
}

void put_recap(Writer *out, const Report *report) {
  Arena scratch = {0};
  put_sections(out, recap_of(&scratch, report));
  arena_free(&scratch);
}

void put_opening(Writer *out, const Report *report) {
  Arena scratch = {0};
  put_sections(out, opening_of(&scratch, report));
  arena_free(&scratch);
}

void put_exceptions(Writer *out, const Report *report) {
  Arena scratch = {0};
  Section section = exception_section(&scratch, report);
  if (section.title)
    put_section(out, section);
  arena_free(&scratch);
}

static void put_conflict(Writer *out, Culprits conflict) {
  put(out, conflict.count > 0 ? "No schedule exists, because these cannot all hold:\n"
                              : "No schedule exists that begins with what has happened by now.\n");
  for (int i = 0; i < min_int(conflict.count, MOST_REASONS); i++) {
    put(out, "  ");
    put_place(out, conflict.items[i].place);
    put(out, ": ");
    put_printable(out, text_of(conflict.items[i].words));
    put_char(out, '\n');
  }
  put_lines(out, (Words){0}, conflict.count - MOST_REASONS);
}

void put_absence(Writer *out, const Report *report) {
  if (report->result->status == STATUS_INFEASIBLE)
    put_conflict(out, report->conflict);
  else
    put_format(out,
               "No schedule was found, and none is proved impossible. More time%s may find one.\n",
               strcmp(report->result->method, "auto") == 0 ? "" : ", or `auto`,");
  Words broken = report->broken;
  broken.count = min_int(broken.count, MOST_REASONS);
  put(out, broken.count > 0 ? "The best attempt breaks these rules:\n" : "");
  put_lines(out, broken, report->broken_count);
}

static int column_at(int64_t time, int64_t span) {
  return (int)(((Wide)max64(0, min64(time, span)) * CHART_COLUMNS + span / 2) / span);
}

static void paint(char *line, int from, int to, char mark) {
  for (int column = from; column < to; column++)
    line[column] = mark;
}

static void paint_batch(char *line, const Batch *batch, int number, int64_t span) {
  int from = min_int(column_at(batch->start, span), CHART_COLUMNS - 1);
  int to = max_int(column_at(batch->end, span), from + 1);
  Digits label = decimal(number, 0);
  int length = (int)strlen(label.text);
  paint(line, from, to, '=');
  line[to - 1] = ']';
  line[from] = to - from > 1 ? '[' : '|';
  if (to - from >= length + 2)
    memcpy(line + from + (to - from - length) / 2, label.text, (size_t)length);
}

static void put_chart(Writer *out, const Tables *tables) {
  Arena *arena = tables->arena;
  const Problem *model = tables->report->model;
  const Schedule *schedule = &tables->report->result->schedule;
  int64_t span = 0;
  int lanes = 0;
  int margin = 0;
  for (int b = 0; b < schedule->batches.count && b <= MOST_CHARTED_BATCHES; b++) {
    const Batch *batch = &schedule->batches.items[b];
    span = max64(span, batch->end);
    lanes += starts_lane(schedule, b);
    margin = max_int(margin,
                     text_width(text_of(lane_name(arena, model, batch->machine, batch->unit))) + 2);
  }
  if (span == 0 || lanes > MOST_CHARTED_LANES || schedule->batches.count > MOST_CHARTED_BATCHES ||
      margin > CHART_COLUMNS)
    return;
  put_char(out, '\n');
  for (int b = 0; b < schedule->batches.count;) {
    const Batch *first = &schedule->batches.items[b];
    char line[CHART_COLUMNS + 1] = {0};
    paint(line, 0, CHART_COLUMNS, '.');
    Windows closed = idle_windows(arena, batch_machine(model, first), span, 4 * CHART_COLUMNS);
    for (int w = 0; w < closed.count; w++)
      paint(line, column_at(closed.items[w].from, span), column_at(closed.items[w].to, span), 'x');
    for (int number = 1; number == 1 || (b < schedule->batches.count && !starts_lane(schedule, b));
         number++) {
      const Batch *batch = &schedule->batches.items[b++];
      paint(line, column_at(batch->end, span),
            column_at(time_freed(tables->blockages, schedule, batch), span), '~');
      paint_batch(line, batch, number, span);
    }
    Text name = text_of(lane_name(arena, model, first->machine, first->unit));
    put_printable(out, name);
    put_format(out, "%*s%s\n", margin - text_width(name), "", line);
  }
  const char *first = time_in_words(arena, model, 0);
  put_format(out, "%*s%s%*s\n", margin, "", first, CHART_COLUMNS - (int)strlen(first),
             time_in_words(arena, model, span));
}

static void put_table(Writer *out, Grid grid) {
  if (grid_rows(&grid) == 0)
    return;
  put_char(out, '\n');
  put_grid(out, &grid, GRID_TEXT);
}

static void put_load_sheet(Writer *out, const Report *report) {
  Arena scratch = {0};
  Tables tables = tables_of(&scratch, report, false);
  Grid grid = batch_grid(&tables, 0, report->result->schedule.batches.count, true);
  put_exceptions(out, report);
  put_printable(out, text_of(report->view->title));
  put(out, grid_rows(&grid) > 0 ? "\n" : "\n\nNothing runs.\n");
  put_table(out, grid);
  arena_free(&scratch);
}

void put_text_report(Writer *out, const Report *report) {
  const Schedule *schedule = &report->result->schedule;
  if (report->view) {
    put_load_sheet(out, report);
    return;
  }
  if (!has_schedule(report->result)) {
    put_recap(out, report);
    put_absence(out, report);
    put_char(out, '\n');
    put_summary(out, report);
    return;
  }
  Arena scratch = {0};
  Tables tables = tables_of(&scratch, report, false);
  put_opening(out, report);
  put_facts(out, plan_facts(&scratch, report));
  if (report->broken_count > 0) {
    put_char(out, '\n');
    put_lines(out, report->broken, report->broken_count);
  }
  if (!report->is_unscored)
    put_table(out, order_grid(&tables, true));
  put_table(out, machine_grid(&tables));
  if (report->changes)
    put_table(out, change_grid(&tables));
  put_table(out, report->is_by_order ? journey_grid(&tables)
                                     : batch_grid(&tables, 0, schedule->batches.count, true));
  put_chart(out, &tables);
  put_char(out, '\n');
  put_summary(out, report);
  arena_free(&scratch);
}
