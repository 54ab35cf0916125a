// The plan as an xlsx workbook. Text is only ever written as text, so no cell runs as a formula.
#include "grammar/package.h"
#include "report/report.h"
#include "report/workbook_text.h"
#include "report/xlsx_library.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
  WIDEST_COLUMN = 60,
  DATE_WIDTH = 21,
  PAPER_A4 = 9,
};

typedef struct {
  Arena *arena;
  const XlsxLibrary *xlsx;
  lxw_workbook *file;
  lxw_format *bold;
  lxw_format *heading;
  lxw_format *date;
  lxw_format *day;
  Names sheet_names; // folded
  const char *path;
  int error;
} Workbook;

static void note(Workbook *w, lxw_error outcome) {
  if (outcome == LXW_ERROR_MEMORY_MALLOC_FAILED)
    out_of_memory();
  if (outcome != LXW_NO_ERROR && w->error == 0)
    w->error = outcome == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE ? EFBIG : EIO;
}

// libxlsxwriter leaves names such as A1 and 2 bare in print titles, where they read as a cell or a
// number. Quotes are right around any name.
static void quote_name(Workbook *w, lxw_worksheet *sheet) {
  char *quoted = strdup(arena_printf(w->arena, "'%s'", sheet->name));
  if (!quoted)
    out_of_memory();
  free((void *)sheet->quoted_name);
  sheet->quoted_name = quoted;
}

static lxw_worksheet *add_sheet(Workbook *w, const char *wanted) {
  const char *name = take_sheet_name(w->arena, &w->sheet_names, wanted);
  lxw_worksheet *sheet = w->xlsx->workbook_add_worksheet(w->file, name);
  if (!sheet)
    out_of_memory();
  quote_name(w, sheet);
  w->xlsx->worksheet_set_landscape(sheet);
  w->xlsx->worksheet_set_paper(sheet, PAPER_A4);
  w->xlsx->worksheet_fit_to_pages(sheet, 1, 0);
  w->xlsx->worksheet_set_header(sheet, "&L&A&RPage &P of &N");
  return sheet;
}

static void write_text(Workbook *w, lxw_worksheet *sheet, int row, int column, const char *text,
                       lxw_format *format) {
  note(w, w->xlsx->worksheet_write_string(sheet, (lxw_row_t)row, (lxw_col_t)column,
                                          stored_text(w->arena, text), format));
}

static void write_cell(Workbook *w, lxw_worksheet *sheet, int row, int column, const char *text,
                       Heading heading) {
  Moment moment;
  if (heading.kind == OF_NUMBERS)
    note(w, w->xlsx->worksheet_write_number(sheet, (lxw_row_t)row, (lxw_col_t)column,
                                            strtod(text, NULL), NULL));
  else if (heading.kind == OF_DATES && parse_date(text_of(text), DAY_FIRST, &moment))
    note(w, w->xlsx->worksheet_write_number(sheet, (lxw_row_t)row, (lxw_col_t)column,
                                            SERIAL_OF_1970 + (double)moment.seconds / DAY,
                                            moment.has_time ? w->date : w->day));
  else
    write_text(w, sheet, row, column, text, NULL);
}

// Returns how many columns it has written.
static int write_grid(Workbook *w, lxw_worksheet *sheet, const Grid *grid, int top,
                      bool keeps_empty) {
  int column = 0;
  for (int i = 0; i < grid->width; i++) {
    if (!keeps_empty && !grid_uses_column(grid, i))
      continue;
    int width = text_width(text_of(grid->headings[i].name)) + 4;
    write_text(w, sheet, top, column, grid->headings[i].name, w->heading);
    for (int row = 1; row <= grid_rows(grid) && w->error == 0; row++) {
      const char *text = grid->cells.items[row * grid->width + i];
      if (text)
        write_cell(w, sheet, top + row, column, text, grid->headings[i]);
      width = max_int(width, text ? text_width(text_of(text)) + 2 : 0);
    }
    bool is_dated = grid->headings[i].kind == OF_DATES;
    w->xlsx->worksheet_set_column(sheet, (lxw_col_t)column, (lxw_col_t)column,
                                  is_dated ? DATE_WIDTH : min_int(width, WIDEST_COLUMN),
                                  is_dated ? w->date : NULL);
    column++;
  }
  return column;
}

static void add_table(Workbook *w, const char *name, Grid grid, bool is_for_editing) {
  lxw_worksheet *sheet = add_sheet(w, name);
  int columns = write_grid(w, sheet, &grid, 0, is_for_editing);
  w->xlsx->worksheet_freeze_panes(sheet, 1, 0);
  w->xlsx->worksheet_repeat_rows(sheet, 0, 0);
  if (is_for_editing && w->error == 0)
    w->xlsx->worksheet_autofilter(sheet, 0, 0, (lxw_row_t)grid_rows(&grid),
                                  (lxw_col_t)(columns - 1));
}

// Each returns the row after its own and an empty one.
static int write_facts(Workbook *w, lxw_worksheet *sheet, Facts facts, int row) {
  for (int i = 0; i < facts.count; i++, row++) {
    write_text(w, sheet, row, 0, facts.items[i].name, w->bold);
    write_text(w, sheet, row, 1, facts.items[i].words, NULL);
  }
  return row + 1;
}

static int write_block(Workbook *w, lxw_worksheet *sheet, Grid grid, int row) {
  if (grid_rows(&grid) == 0)
    return row;
  write_grid(w, sheet, &grid, row, false);
  return row + grid_rows(&grid) + 2;
}

static int write_section(Workbook *w, lxw_worksheet *sheet, Section section, int row) {
  write_text(w, sheet, row++, 0, section.title, w->bold);
  for (int i = 0; i < section.lines.count; i++)
    write_text(w, sheet, row++, 0, section.lines.items[i], NULL);
  if (section.count > section.lines.count)
    write_text(
        w, sheet, row++, 0,
        arena_printf(w->arena, "and %s more", decimal(section.count - section.lines.count, 0).text),
        NULL);
  return row + 1;
}

static void add_view(Workbook *w, const Tables *tables) {
  const Report *report = tables->report;
  lxw_worksheet *sheet = add_sheet(w, "Load sheet");
  Section exceptions = exception_section(w->arena, report);
  int row = exceptions.title ? write_section(w, sheet, exceptions, 0) : 0;
  row = write_section(w, sheet, (Section){.title = report->view->title}, row);
  write_block(w, sheet, batch_grid(tables, 0, report->result->schedule.batches.count, true), row);
}

static void add_summary(Workbook *w, const Tables *tables) {
  const Report *report = tables->report;
  lxw_worksheet *sheet = add_sheet(w, "Summary");
  Facts facts = plan_facts(w->arena, report);
  for (int i = 0; i < report->broken.count; i++)
    PUSH(w->arena, facts, (Fact){"Broken rule", report->broken.items[i]});
  Sections recap = opening_of(w->arena, report);
  int row = 0;
  for (int i = 0; i < recap.count; i++)
    row = write_section(w, sheet, recap.items[i], row);
  row = write_facts(w, sheet, facts, row);
  if (warning_section(report).title)
    row = write_section(w, sheet, warning_section(report), row);
  row = write_block(w, sheet, machine_grid(tables), row);
  if (!report->is_unscored)
    row = write_block(w, sheet, order_grid(tables, true), row);
  write_facts(w, sheet, method_facts(w->arena, report), row);
  w->xlsx->worksheet_set_column(sheet, 0, (lxw_col_t)(4 + report->model->shown.count), DATE_WIDTH,
                                NULL);
}

static void add_sheets(Workbook *w, const Report *report) {
  Tables tables = tables_of(w->arena, report, true);
  const Schedule *schedule = &report->result->schedule;
  if (report->view) {
    add_view(w, &tables);
    return;
  }
  add_summary(w, &tables);
  add_table(w, "Plan", plan_grid(&tables, 0, schedule->batches.count, true), true);
  add_table(w, "Progress", progress_grid(&tables), true);
  add_table(w, "Orders", order_grid(&tables, false), false);
  if (report->changes)
    add_table(w, "Changes", change_grid(&tables), false);
  for (int first = 0, end = 1; first < schedule->batches.count; first = end++) {
    int m = schedule->batches.items[first].machine;
    while (end < schedule->batches.count && schedule->batches.items[end].machine == m)
      end++;
    add_table(w, report->model->machines[m].name,
              batch_grid(&tables, first, end, report->model->machines[m].units > 1), false);
  }
}

static lxw_format *add_format(const Workbook *w) {
  lxw_format *format = w->xlsx->workbook_add_format(w->file);
  if (!format)
    out_of_memory();
  return format;
}

static void add_formats(Workbook *w, const Problem *model) {
  bool has_seconds =
      (Wide)model->tick * model->clock.unit_seconds % (MINUTE * MILLION * model->divisor) != 0;
  w->bold = add_format(w);
  w->heading = add_format(w);
  w->date = add_format(w);
  w->day = add_format(w);
  w->xlsx->format_set_bold(w->bold);
  w->xlsx->format_set_bold(w->heading);
  w->xlsx->format_set_bottom(w->heading, LXW_BORDER_THIN);
  w->xlsx->format_set_num_format(w->date,
                                 has_seconds ? "ddd yyyy-mm-dd hh:mm:ss" : "ddd yyyy-mm-dd hh:mm");
  w->xlsx->format_set_align(w->date, LXW_ALIGN_LEFT);
  w->xlsx->format_set_num_format(w->day, "ddd yyyy-mm-dd");
  w->xlsx->format_set_align(w->day, LXW_ALIGN_LEFT);
}

static void discard(void *context) {
  Workbook *w = context;
  if (w->file)
    w->xlsx->lxw_workbook_free(w->file);
  remove(w->path);
}

// libxlsxwriter does not notice a failed write to its own temporary files, and packs what is left
// of them. So the workbook is read through before it counts as written.
static Text close_and_read(Workbook *w) {
  lxw_workbook *file = w->file;
  w->file = NULL;
  errno = 0;
  note(w, w->xlsx->workbook_close(file));
  int cause = errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? errno : EIO;
  Source written = {0};
  if (w->error == 0 && source_read(w->arena, w->path, &written))
    w->error = EFBIG;
  else if (w->error != 0 || !is_whole_package(written.text))
    w->error = cause;
  return written.text;
}

// libxlsxwriter writes only to a file, which is then copied.
void put_workbook(Writer *out, const Report *report) {
  const XlsxLibrary *xlsx = xlsx_library();
  if (!xlsx) {
    out->error = ELIBACC;
    return;
  }
  Arena scratch = {0};
  const char *chosen = getenv("TMPDIR");
  const char *folder = chosen && *chosen ? chosen : "/tmp";
  char *path = arena_printf(&scratch, "%s/batchwright-XXXXXX", folder);
  lxw_workbook_options options = {.tmpdir = arena_printf(&scratch, "%s", folder)};
  int descriptor = mkstemp(path);
  if (descriptor < 0) {
    out->error = errno;
    arena_free(&scratch);
    return;
  }
  close(descriptor);
  Workbook w = {.arena = &scratch,
                .xlsx = xlsx,
                .path = path,
                .file = xlsx->workbook_new_opt(path, &options)};
  Cleanup discarding;
  cleanup_push(&discarding, discard, &w);
  if (!w.file)
    out_of_memory();
  add_formats(&w, report->model);
  add_sheets(&w, report);
  Text bytes = w.error == 0 ? close_and_read(&w) : text_of("");
  if (w.error == 0)
    put_text(out, bytes);
  else
    out->error = w.error;
  cleanup_pop(&discarding);
  arena_free(&scratch);
}
