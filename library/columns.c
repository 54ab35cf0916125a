// The command that describes a table, for a form that writes a model.
#include "base/calendar.h"
#include "compiler/survey.h"
#include "library/session.h"

static void put_range(Writer *out, const SurveyedColumn *column) {
  if (column->content == HOLDS_DATES)
    put_format(out, ", \"least\": \"%s\", \"most\": \"%s\"", date_text(column->least).text,
               date_text(column->most).text);
  if (column->content == HOLDS_NUMBERS)
    put_format(out, ", \"least\": \"%s\", \"most\": \"%s\"", decimal(column->least, 6).text,
               decimal(column->most, 6).text);
}

static void put_column(Writer *out, const SurveyedColumn *column) {
  static const char *const contents[] = {[HOLDS_NOTHING] = "nothing",
                                         [HOLDS_NUMBERS] = "numbers",
                                         [HOLDS_LENGTHS] = "lengths",
                                         [HOLDS_DATES] = "dates",
                                         [HOLDS_TEXT] = "text"};
  put(out, "\n  {\"name\": ");
  put_json_string(out, column->name);
  put(out, ", \"first\": ");
  put_json_strings(out, column->first.items, column->first.count);
  put_format(out, ", \"holds\": \"%s\", \"blanks\": %d, \"distinct\": %d",
             contents[column->content], column->blanks, column->distinct);
  put_range(out, column);
  put_json_member(out, "order_role", column->order_role);
  put_json_member(out, "progress_role", column->progress_role);
  put_json_member(out, "unit", column->unit);
  put_char(out, '}');
}

bw_code write_columns(Session *s, const char *argument, const char *format, Writer *out) {
  (void)format;
  if (!argument) {
    complain(s, "there is no order book");
    return BW_WRONG_CALL;
  }
  const Source *source = read_source(&s->diagnostics, argument, (Span){0});
  TableSurvey survey;
  if (!source || !survey_table(source, option(s, OPTION_SHEET), &s->diagnostics, &survey))
    return BW_BAD_INPUT;
  put_format(out, "{\"rows\": %d, \"is_plan\": %s, \"has_doubtful_dates\": %s, \"sheets\": ",
             survey.row_count, json_truth(survey.is_plan), json_truth(survey.has_doubtful_dates));
  put_json_strings(out, survey.sheets.items, survey.sheets.count);
  put_json_member(out, "sheet", survey.sheet);
  put(out, ", \"columns\": [");
  for (int i = 0; i < survey.columns.count; i++) {
    put(out, i > 0 ? "," : "");
    put_column(out, &survey.columns.items[i]);
  }
  put(out, "]}\n");
  return BW_OK;
}
