// Writes a result, and answers questions about it.
#include "library/session.h"
#include "report/workbook_text.h"

enum { TEXT, JSON };

static const char *const PLAIN_FORMATS[] = {"text", "json"};

static const char *const FORMATS[] = {"text", "json", "csv", "svg", "html", "xlsx"};
static void (*const WRITERS[])(Writer *, const Report *) = {
    put_text_report, put_json_report, put_csv_report, put_gantt, put_html_report, put_workbook};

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
  s->report.is_by_order = option(s, OPTION_BY) && strcmp(option(s, OPTION_BY), "order") == 0;
  s->report.has_decimal_comma = option(s, OPTION_DECIMAL_COMMA);
  s->report.is_for_chart = option(s, OPTION_CHART);
  s->report.is_file = option(s, OPTION_TO_FILE);
  WRITERS[index](out, &s->report);
  return BW_OK;
}

static void put_findings(Writer *out, const Report *report) {
  const Problem *model = report->model;
  if (report->broken_count == 0)
    put(out, "The schedule keeps every rule.\n");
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
  put(out, "}\n");
}

bw_code write_findings(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  int index = choose_format(s, format, PLAIN_FORMATS, COUNT_OF(PLAIN_FORMATS));
  bw_code code = index < 0 ? BW_WRONG_CALL : require_model(s);
  if (code == BW_OK && s->plan)
    code = check_plan(s);
  if (code != BW_OK && code != BW_INFEASIBLE)
    return code;
  const Problem *model = &s->model;
  if (index == JSON)
    put_findings_as_json(out, s->plan ? &s->report
                                      : &(Report){model, &(Result){0}, .is_unscored = true});
  else if (s->plan)
    put_findings(out, &s->report);
  else
    put_format(out, "The model is sound: %s order%s on %d machine%s, %s\n",
               decimal(whole_order_count(model), 0).text, plural(whole_order_count(model)),
               model->machine_count, plural(model->machine_count), s->jobs.class.notation);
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
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    for (int i = 0; i < batch->item_count; i++)
      if (batch_items(schedule, batch)[i].order == order &&
          is_last_step(&s->model, batch_items(schedule, batch)[i]))
        return true;
  return false;
}

bw_code write_why(Session *s, const char *argument, const char *format, Writer *out) {
  int index = choose_format(s, format, PLAIN_FORMATS, COUNT_OF(PLAIN_FORMATS));
  if (index < 0 || (!s->report.result && check_plan(s) == BW_WRONG_CALL))
    return BW_WRONG_CALL;
  int order = find_order(s, argument ? argument : "");
  if (order < 0)
    return BW_WRONG_CALL;
  if (!has_schedule(&s->result) || !is_planned(s, order)) {
    complain(s, "the plan does not complete order `%s`", argument);
    hint(&s->diagnostics, "`solve --from` adds it, and `promise` says when it could be done");
    return BW_BAD_INPUT;
  }
  if (s->report.broken_count > 0)
    notify(s, "the plan breaks the model in %s place%s; `check` lists them",
           decimal(s->report.broken_count, 0).text, plural(s->report.broken_count));
  put_why(out, &s->report, order, index == JSON);
  return BW_OK;
}

bw_code write_promises(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings;
  Revision revision;
  int index = choose_format(s, format, PLAIN_FORMATS, COUNT_OF(PLAIN_FORMATS));
  if (!s->plan)
    complain(s, "there is no plan");
  forget_result(s);
  if (!s->plan || index < 0 || !read_limits(s, 10, &settings))
    return BW_WRONG_CALL;
  bw_code code = prepare_revision(s, &revision);
  if (code != BW_OK)
    return code;
  settings.deadline += s->start;
  if (s->earlier.absent.count > 0)
    notify(s,
           "the book lacks %d of the plan's orders, such as %s; if the plan is for another book, "
           "give it with --book",
           s->earlier.absent.count, s->earlier.absent.items[0]);
  Promises promises = make_promises(&s->arena, &s->model, &revision, &settings);
  if (promises.items.count == 0) {
    complain(s, "the plan has every order already; give the new ones with --orders");
    return BW_WRONG_CALL;
  }
  if (!accept_result(s, &promises.result))
    return code_of(promises.result.status);
  if (has_schedule(&promises.result)) {
    put_promises(out, &s->model, &promises, revision.now, index == JSON);
    return BW_OK;
  }
  complain(s, "%s that adds the new orders and makes no planned order later",
           promises.result.status == STATUS_INFEASIBLE ? "there is no plan" : "no plan was found");
  hint(&s->diagnostics, "a new order's deadline may be too near; if the plan breaks the model, "
                        "replan first with `solve --from`");
  return code_of(promises.result.status);
}
