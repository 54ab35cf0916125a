// Writes a result, and answers questions about it.
#include "check/reading.h"
#include "library/session.h"
#include "report/workbook_text.h"

enum { TEXT, JSON };

static const char *const PLAIN_FORMATS[] = {"text", "json"};

static const char *const FORMATS[] = {"text", "json", "csv", "svg", "html", "xlsx", "rows"};
static void (*const WRITERS[])(Writer *, const Report *) = {
    put_text_report, put_json_report, put_csv_report, put_gantt,
    put_html_report, put_workbook,    put_plan_rows};

void put_report_as(Writer *out, const Report *report, const char *format) {
  for (int i = 0; i < COUNT_OF(FORMATS); i++)
    if (strcmp(format, FORMATS[i]) == 0)
      WRITERS[i](out, report);
}

// A name that a cell cuts short would not be found when the plan is read back.
static bool names_fit_in_cells(Session *s) {
  const Problem *model = s->report.model;
  bool do_fit = true;
  for (int i = 0; i < model->order_count; i++)
    do_fit &= fits_in_cell(model->orders[i].name);
  for (int i = 0; i < model->machine_count; i++)
    do_fit &= fits_in_cell(model->machines[i].name);
  if (!do_fit) {
    complain(s, "a name is longer than the 32,767 characters that a workbook's cell holds");
    hint(&s->diagnostics, "shorten it, or write the plan as CSV or JSON");
  }
  return do_fit;
}

bw_code write_result(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  int index = choose_format(s, format, FORMATS, COUNT_OF(FORMATS));
  if (index < 0)
    return BW_WRONG_CALL;
  if (!s->report.result || (!has_schedule(&s->result) && index > JSON)) {
    complain(s, "there is no plan to write");
    return BW_WRONG_CALL;
  }
  if (WRITERS[index] == put_workbook && !names_fit_in_cells(s))
    return BW_BAD_INPUT;
  if (!choose_view(s, &s->report))
    return BW_WRONG_CALL;
  if (s->report.view && WRITERS[index] == put_gantt) {
    complain(s, "a load sheet is a table, and cannot be written as svg");
    s->report.view = NULL;
    return BW_WRONG_CALL;
  }
  // CSV has no place for them.
  for (int i = 0; WRITERS[index] == put_csv_report && i < s->report.exceptions.count; i++)
    notify(s, "exception: %s", s->report.exceptions.items[i]);
  s->report.is_by_order = option(s, OPTION_BY) && strcmp(option(s, OPTION_BY), "order") == 0;
  s->report.has_decimal_comma = option(s, OPTION_DECIMAL_COMMA);
  s->report.is_for_chart = option(s, OPTION_CHART);
  s->report.is_file = option(s, OPTION_TO_FILE);
  WRITERS[index](out, &s->report);
  s->report.view = NULL;
  return BW_OK;
}

static void put_findings(Writer *out, const Report *report) {
  const Problem *model = report->model;
  put_opening(out, report);
  if (report->broken_count == 0)
    put(out, report->exception_count > 0
                 ? "What is left to run breaks nothing besides the exceptions.\n"
                 : "The schedule keeps every rule.\n");
  else
    put_format(out, "The schedule breaks the model in %s place%s:\n",
               decimal(report->broken_count, 0).text, plural(report->broken_count));
  put_lines(out, report->broken, report->broken_count);
  for (int i = 0; !report->is_unscored && i < model->objective_count; i++)
    put_format(out, "%s %s%s\n", model->objectives[i].name,
               value_text(&model->objectives[i], report->result->score.values[i]).text,
               report->broken_count > 0 ? ", as it stands" : "");
}

static void put_findings_as_json(Writer *out, const Report *report) {
  put_format(out, "{\"format\": 1, \"valid\": %s, ", report->broken_count == 0 ? "true" : "false");
  put_json_objectives(out, report, false);
  put(out, ", \"broken\": ");
  put_json_strings(out, report->broken.items, report->broken.count);
  put_json_exceptions(out, report);
  put_json_left_out(out, report);
  put(out, "}\n");
}

static void report_on_model(Session *s, bool as_json, Writer *out) {
  const Problem *model = &s->model;
  Report report = {model, &(Result){.status = STATUS_UNKNOWN}, .is_unscored = true};
  add_past(&s->arena, s, &report);
  if (as_json) {
    put_findings_as_json(out, &report);
    return;
  }
  put_recap(out, &report);
  put_format(out, "The model is sound: %s order%s on %d machine%s, %s\n",
             decimal(whole_order_count(model), 0).text, plural(whole_order_count(model)),
             model->machine_count, plural(model->machine_count), s->jobs.class.notation);
}

bw_code write_findings(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  int index = choose_format(s, format, PLAIN_FORMATS, COUNT_OF(PLAIN_FORMATS));
  bw_code code = index < 0 ? BW_WRONG_CALL : require_model(s);
  if (code == BW_OK && s->plan)
    code = check_plan(s);
  if (code != BW_OK && code != BW_INFEASIBLE)
    return code;
  if (!s->plan) {
    report_on_model(s, index == JSON, out);
  } else if (index == JSON) {
    put_findings_as_json(out, &s->report);
  } else {
    put_findings(out, &s->report);
  }
  return code;
}

// The first order of the entry with this name; -1 after a complaint.
static int find_order(Session *s, const char *name) {
  Suggestion suggestion = {.wanted = text_of(name)};
  for (int order = 0; order < s->model.order_count; order++)
    if (strcmp(s->model.orders[order].name, name) == 0)
      return order;
  for (int order = 0; order < s->model.order_count; order++)
    suggestion_consider(&suggestion, s->model.orders[order].name);
  complain(s, "the model has no order `%s`", name);
  hint_suggestion(&s->diagnostics, &suggestion);
  return -1;
}

static bool is_planned(const Session *s, int order) {
  const Schedule *schedule = &s->result.schedule;
  if (amount_left(&s->model, order, last_step(&s->model, order)) == 0)
    return true;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    for (int i = 0; i < batch->item_count; i++)
      if (batch_items(schedule, batch)[i].order == order &&
          is_last_step(&s->model, batch_items(schedule, batch)[i]))
        return true;
  return false;
}

static bool is_left_out(Session *s, int order) {
  const bool *left_out = orders_left_out(&s->arena, &s->model, &s->result.schedule);
  return left_out && left_out[order];
}

bw_code write_why(Session *s, const char *argument, const char *format, Writer *out) {
  int index = choose_format(s, format, PLAIN_FORMATS, COUNT_OF(PLAIN_FORMATS));
  if (index < 0)
    return BW_WRONG_CALL;
  bw_code code = s->report.result ? BW_OK : check_plan(s);
  if (!s->report.result)
    return code;
  int order = find_order(s, argument ? argument : "");
  if (order < 0)
    return BW_WRONG_CALL;
  if (!has_schedule(&s->result) || !(is_planned(s, order) || is_left_out(s, order))) {
    complain(s, "the plan does not complete order `%s`", argument);
    hint(&s->diagnostics, "%s adds it, and %s says when it could be done",
         spelled("`solve --from`"), spelled("`promise`"));
    return BW_BAD_INPUT;
  }
  if (s->report.broken_count > 0)
    notify(s, "the plan breaks the model in %s place%s; %s lists them",
           decimal(s->report.broken_count, 0).text, plural(s->report.broken_count),
           spelled("`check`"));
  put_why(out, &s->report, order, index == JSON);
  return BW_OK;
}
