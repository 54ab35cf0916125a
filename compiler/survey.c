#include "compiler/survey.h"

#include "base/calendar.h"
#include "grammar/local_number.h"
#include "grammar/sheet.h"

enum { FIRST_ROWS = 5, MOST_SHEETS_TRIED = 20, MOST_SURVEYED_COLUMNS = 500 };

static bool read_headed(const Source *source, const char *name, Diagnostics *diagnostics,
                        Arena *arena, Sheet *sheet) {
  static const Names no_headers;
  SheetQuery query = {.headers = &no_headers, .name = name};
  if (!read_sheet(arena, source, &query, diagnostics, sheet))
    return false;
  drop_titles(sheet);
  return true;
}

static const char *fullest_sheet(const Source *source, Words names) {
  const char *fullest = NULL;
  int most = -1;
  for (int i = 0; i < min_int(names.count, MOST_SHEETS_TRIED); i++) {
    Arena scratch = {0};
    Sheet sheet;
    if (read_headed(source, names.items[i], &(Diagnostics){.arena = &scratch}, &scratch, &sheet) &&
        sheet.table.cells.count > most) {
      most = sheet.table.cells.count;
      fullest = names.items[i];
    }
    arena_free(&scratch);
  }
  return fullest;
}

// The ways in which all the cells so far can be read.
typedef struct {
  bool as_numbers;
  bool as_lengths;
  bool day_first;
  bool month_first;
  bool depends_on_order; // some date reads differently in the two
} Readings;

static bool read_any_number(Text text, char usual_mark, int64_t *millionths) {
  char mark = implied_mark(text);
  return parse_local_number(text, (char)(mark ? mark : usual_mark), millionths) <= NUMBER_ROUNDED;
}

static void widen_range(SurveyedColumn *column, int64_t value) {
  column->least = min64(column->least, value);
  column->most = max64(column->most, value);
}

static void try_readings(Readings *readings, Text text) {
  Moment day_first = {0};
  Moment month_first = {0};
  bool is_number = read_any_number(text, '.', &(int64_t){0});
  readings->as_numbers &= is_number;
  readings->as_lengths &= is_number || parse_length(text, &(Wide){0});
  readings->day_first &= parse_date(text, DAY_FIRST, &day_first);
  readings->month_first &= parse_date(text, MONTH_FIRST, &month_first);
  readings->depends_on_order |= day_first.seconds != month_first.seconds;
}

static CellContent content_of(Readings readings) {
  if (readings.as_numbers)
    return HOLDS_NUMBERS;
  if (readings.day_first || readings.month_first)
    return HOLDS_DATES;
  return readings.as_lengths ? HOLDS_LENGTHS : HOLDS_TEXT;
}

static void find_range(const Sheet *sheet, int index, DateOrder order, SurveyedColumn *column) {
  column->least = INT64_MAX;
  column->most = INT64_MIN;
  for (int row = 1; row < sheet->table.rows.count; row++) {
    Text text = cell_text(table_cell(&sheet->table, row, index));
    int64_t number = 0;
    Moment moment;
    if (column->content == HOLDS_DATES && parse_date(text, order, &moment))
      widen_range(column, moment.seconds);
    if (column->content == HOLDS_NUMBERS &&
        read_any_number(text, sheet->separator == ';' ? ',' : '.', &number))
      widen_range(column, number);
  }
}

static SurveyedColumn survey_column(Arena *arena, const Sheet *sheet, int index,
                                    Readings *readings) {
  const Table *table = &sheet->table;
  SurveyedColumn column = {.name = text_copy(arena, cell_text(table_cell(table, 0, index)))};
  Arena scratch = {0};
  Names values = {0};
  *readings = (Readings){true, true, true, true, false};
  for (int row = 1; row < table->rows.count; row++) {
    Text text = cell_text(table_cell(table, row, index));
    if (row <= FIRST_ROWS)
      PUSH(arena, column.first, text_copy(arena, text));
    column.blanks += text.length == 0;
    if (text.length > 0 && names_intern(&values, &scratch, text) == column.distinct) {
      column.distinct++;
      try_readings(readings, text);
    }
  }
  arena_free(&scratch);
  column.content = column.distinct == 0 ? HOLDS_NOTHING : content_of(*readings);
  find_range(sheet, index, readings->day_first ? DAY_FIRST : MONTH_FIRST, &column);
  return column;
}

static void survey_columns(Arena *arena, const Sheet *sheet, TableSurvey *survey) {
  int width = sheet->table.rows.count > 0 ? sheet->table.rows.items->count : 0;
  bool is_settled = false;
  for (int index = 0; index < min_int(width, MOST_SURVEYED_COLUMNS); index++) {
    Readings readings;
    SurveyedColumn column = survey_column(arena, sheet, index, &readings);
    if (column.content == HOLDS_DATES) {
      is_settled |= readings.day_first != readings.month_first;
      survey->has_doubtful_dates |= readings.depends_on_order;
    }
    PUSH(arena, survey->columns, column);
  }
  survey->has_doubtful_dates &= !is_settled;
}

static bool has_column_called(const TableSurvey *survey, const char *name) {
  for (int i = 0; i < survey->columns.count; i++)
    if (strcmp(survey->columns.items[i].name, name) == 0)
      return true;
  return false;
}

// An order book may well have a machine and a batch, but hardly all of these.
static bool is_our_plan(const TableSurvey *survey) {
  Words sheets = survey->sheets;
  if (sheets.count > 2)
    return strcmp(sheets.items[0], "Summary") == 0 && strcmp(sheets.items[1], "Plan") == 0;
  return has_column_called(survey, "machine") && has_column_called(survey, "unit") &&
         has_column_called(survey, "batch") && has_column_called(survey, "order");
}

bool survey_table(const Source *source, const char *sheet_name, Diagnostics *diagnostics,
                  TableSurvey *survey) {
  Arena *arena = diagnostics->arena;
  Sheet sheet;
  if (!read_headed(source, sheet_name, diagnostics, arena, &sheet))
    return false;
  if (!sheet_name && sheet.names.count > 1 &&
      !read_headed(source, fullest_sheet(source, sheet.names), diagnostics, arena, &sheet))
    return false;
  *survey = (TableSurvey){.sheets = sheet.names,
                          .sheet = sheet.table.source->sheet,
                          .row_count = max_int(sheet.table.rows.count - 1, 0)};
  survey_columns(arena, &sheet, survey);
  survey->is_plan = is_our_plan(survey);
  guess_roles(arena, survey);
  return true;
}
