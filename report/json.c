// Written straight out, since a tree of a million orders would take far more memory than the solve.
#include "base/calendar.h"
#include "check/score.h"
#include "report/report.h"

void put_json_strings(Writer *out, const char *const *strings, int count) {
  put_char(out, '[');
  for (int i = 0; i < count; i++) {
    put(out, i > 0 ? ", " : "");
    put_json_string(out, strings[i]);
  }
  put_char(out, ']');
}

void put_json_time(Writer *out, const Problem *model, const char *key, int64_t time) {
  put_format(out, ", \"%s\": %s", key, time_text(model, time).text);
  if (has_clock(model))
    put_format(out, ", \"%s_date\": \"%s\"", key, date_text(time_as_date(model, time)).text);
}

void put_json_exceptions(Writer *out, const Report *report) {
  if (!report->model->past)
    return;
  put(out, ",\n \"exceptions\": ");
  put_json_strings(out, report->exceptions.items, report->exceptions.count);
}

static bool has_values(const Report *report) {
  return has_schedule(report->result) && !report->is_unscored;
}

static void put_terms(Writer *out, const Report *report, const Objective *objective) {
  put(out, ", \"terms\": [");
  for (int i = 0; i < objective->term_count; i++) {
    const GoalTerm *term = &objective->terms[i];
    put_format(out, "%s{\"name\": \"%s\", \"factor\": %s, \"value\": %s}", i > 0 ? ", " : "",
               goal_name(term->goal), decimal(term->factor, 6).text,
               has_values(report) ? term_text(term, term_value_in(report, term)).text : "null");
  }
  put_char(out, ']');
}

void put_json_objectives(Writer *out, const Report *report, bool has_bounds) {
  const Result *result = report->result;
  put(out, "\"objectives\": [");
  for (int i = 0; i < report->model->objective_count && (has_bounds || has_values(report)); i++) {
    const Objective *objective = &report->model->objectives[i];
    bool is_bounded = result->bounds[i].value > NO_BOUND && result->status != STATUS_INFEASIBLE;
    put_format(out, "%s{\"name\": \"%s\", \"value\": %s", i > 0 ? ", " : "", objective->name,
               has_values(report) ? value_text(objective, result->score.values[i]).text : "null");
    if (has_bounds)
      put_format(out, ", \"bound\": %s",
                 is_bounded ? value_text(objective, result->bounds[i].value).text : "null");
    if (is_sum_of_goals(objective))
      put_terms(out, report, objective);
    put_char(out, '}');
  }
  put_char(out, ']');
}

static void put_order_details(Writer *out, const Problem *model, Entries entries, int entry) {
  Wide tardiness = entry_tardiness(model, entries, entry);
  if (has_clock(model))
    put_format(out, ", \"completion_date\": \"%s\"",
               date_text(time_as_date(model, (int64_t)time_from_millionths(
                                                 model, entries.completions[entry])))
                   .text);
  if (tardiness > 0) {
    put(out, ", \"late_by\": ");
    put_decimal(out, tardiness, 6);
  }
  int shown = 0;
  for (const ShownColumn *column = model->shown.items; column < END_OF(model->shown); column++) {
    if (!column->of_entries)
      continue;
    put(out, shown++ == 0 ? ", \"columns\": {" : ", ");
    put_json_string(out, column->name);
    put(out, ": ");
    put_json_string(out, column->of_entries[entry]);
  }
  put(out, shown > 0 ? "}" : "");
}

static void put_schedule(Writer *out, const Report *report) {
  Arena scratch = {0};
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  bool exists = has_schedule(report->result);
  put_json_batches(out, report);
  put(out, ",\n \"orders\": [");
  Entries entries = exists ? entry_completions(&scratch, model, schedule) : (Entries){0};
  for (int i = 0, listed = 0; i < entries.count; i++) {
    if (is_entry_left_out(entries, i))
      continue;
    put(out, listed++ > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
    put_json_string(out, entry_order(model, entries, i)->name);
    put(out, ", \"completion\": ");
    put_decimal(out, entries.completions[i], 6);
    put_order_details(out, model, entries, i);
    put_char(out, '}');
  }
  put_char(out, ']');
  put_json_left_out(out, report);
  arena_free(&scratch);
}

void put_json_left_out(Writer *out, const Report *report) {
  const Problem *model = report->model;
  if (!model->fees || !has_schedule(report->result) || report->is_unscored)
    return;
  Arena scratch = {0};
  Entries entries = entry_completions(&scratch, model, &report->result->schedule);
  Words left_out = {0};
  for (int i = 0; i < entries.count; i++)
    if (is_entry_left_out(entries, i))
      PUSH(&scratch, left_out, entry_order(model, entries, i)->name);
  put(out, ",\n \"left_out\": ");
  put_json_strings(out, left_out.items, left_out.count);
  arena_free(&scratch);
}

static void put_reasons(Writer *out, const Report *report) {
  for (int i = 0; i < report->conflict.count && i < MAX_LISTED_VIOLATIONS; i++) {
    const Culprit *culprit = &report->conflict.items[i];
    put(out, i == 0 ? ",\n \"conflict\": [\n  {\"file\": " : ",\n  {\"file\": ");
    put_json_string(out, culprit->place.source->name);
    put_format(out, ", \"line\": %d, \"text\": ", span_line(culprit->place).line);
    put_json_string(out, culprit->words);
    put_char(out, '}');
  }
  put(out, report->conflict.count > 0 ? "]" : "");
  if (report->broken.count > 0) {
    put_format(out, ",\n \"%s\": ", has_schedule(report->result) ? "broken" : "missed");
    put_json_strings(out, report->broken.items, report->broken.count);
  }
}

static void put_place_of(Writer *out, const Problem *model, const char *key, const Batch *batch) {
  put_format(out, ", \"%s\": ", key);
  if (!batch) {
    put(out, "null");
    return;
  }
  put(out, "{\"machine\": ");
  put_json_string(out, model->machines[batch->machine].name);
  put_format(out, ", \"unit\": %d, \"start\": %s}", batch->unit + 1,
             time_text(model, batch->start).text);
}

static void put_newly_late(Writer *out, const Report *report) {
  Arena scratch = {0};
  IntArray late = newly_late_entries(&scratch, report);
  Entries entries = entry_completions(&scratch, report->model, &report->result->schedule);
  Words names = {0};
  for (const int *entry = late.items; entry < END_OF(late); entry++)
    PUSH(&scratch, names, entry_order(report->model, entries, *entry)->name);
  put(out, ", \"late\": ");
  put_json_strings(out, names.items, names.count);
  arena_free(&scratch);
}

static void put_changes(Writer *out, const Report *report) {
  const Problem *model = report->model;
  const Changes *changes = report->changes;
  for (int pass = 0; pass < 2; pass++) {
    put(out, pass == 0 ? ",\n \"changes\": {\"moved\": [" : "], \"new\": [");
    int count = 0;
    for (const Move *move = changes->moves.items; move < END_OF(changes->moves); move++) {
      if ((move->from != NULL) != (pass == 0))
        continue;
      put(out, count++ > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
      put_json_string(out, model->orders[move->item.order].name);
      put_format(out, ", \"%s\": %s", model->split ? "amount" : "count",
                 amount_text(model, move->item.amount).text);
      put_json_position(
          out, model, move->to ? move->to : move->from,
          (Content){.item = move->item,
                    .portion = model->portions ? model->portions[move->item.order] : (Portion){0}});
      put_place_of(out, model, "from", move->from);
      put_place_of(out, model, "to", move->to);
      put_char(out, '}');
    }
  }
  put(out, "], \"gone\": ");
  put_json_strings(out, changes->gone.items, changes->gone.count);
  put_newly_late(out, report);
  put_char(out, '}');
}

static void put_setback(Writer *out, const Problem *model, const Setback *setback) {
  put(out, "\n  {\"orders\": ");
  put_json_strings(out, setback->orders.items, setback->orders.count);
  if (setback->machine) {
    put(out, ", \"machine\": ");
    put_json_string(out, setback->machine);
  }
  if (setback->unit != NOT_KNOWN)
    put_format(out, ", \"unit\": %d", setback->unit + 1);
  if (setback->start != UNTIMED)
    put_json_time(out, model, "start", setback->start);
  put(out, ", \"cause\": ");
  put_json_string(out, setback->cause);
  put_char(out, '}');
}

static void put_past(Writer *out, const Report *report) {
  Arena scratch = {0};
  const Problem *model = report->model;
  Words departed = departed_orders(&scratch, model);
  Setbacks setbacks = planned_again(&scratch, report);
  if (now_of(model) > 0)
    put_json_time(out, model, "now", now_of(model));
  put_json_exceptions(out, report);
  put(out, ",\n \"assumptions\": ");
  put_json_strings(out, model->past->assumptions.items, model->past->assumptions.count);
  put(out, ",\n \"departed\": ");
  put_json_strings(out, departed.items, departed.count);
  put(out, ",\n \"planned_again\": [");
  for (int i = 0; i < setbacks.count; i++) {
    put(out, i > 0 ? "," : "");
    put_setback(out, model, &setbacks.items[i]);
  }
  put_char(out, ']');
  arena_free(&scratch);
}

static void put_figure(Writer *out, const char *key, double value) {
  Arena scratch = {0};
  put_format(out, ", \"%s\": %s", key, isfinite(value) ? rounded_text(&scratch, value) : "null");
  arena_free(&scratch);
}

static void put_formulation(Writer *out, const MipFigures *figures) {
  put(out, ", \"formulation\": ");
  put_json_string(out, figures->formulation);
  if (!figures->is_users)
    return;
  put_format(out, ",\n \"formulation_status\": \"%s\"", figures->verdict);
  put_figure(out, "formulation_value", figures->value);
  put_figure(out, "formulation_bound", figures->bound);
  put_figure(out, "horizon", figures->horizon);
}

void put_json_report(Writer *out, const Report *report) {
  const Result *result = report->result;
  put_format(out,
             "{\"format\": 1, \"status\": \"%s\", \"problem\": \"%s\", \"method\": \"%s\", "
             "\"seconds\": %.3f",
             status_name(result->status), result->problem,
             result->method ? result->method : "given", fmax(0, report->seconds));
  if (report->model->past)
    put_past(out, report);
  if (result->mip.formulation)
    put_formulation(out, &result->mip);
  if (result->remark) {
    put(out, ",\n \"note\": ");
    put_json_string(out, result->remark);
  }
  if (result->warnings.count > 0) {
    put(out, ",\n \"warnings\": ");
    put_json_strings(out, result->warnings.items, result->warnings.count);
  }
  put(out, ",\n ");
  put_json_objectives(out, report, true);
  put_reasons(out, report);
  if (report->changes)
    put_changes(out, report);
  if (report->is_for_chart)
    put_json_chart(out, report);
  put_schedule(out, report);
  put(out, "}\n");
}
