#include "base/calendar.h"
#include "report/report.h"

// Without this mark, spreadsheets read UTF-8 as a local code page. It is written only where needed,
// since some other programs take it for part of the first header.
static bool needs_byte_order_mark(const Problem *model) {
  for (int i = 0; i < model->order_count + model->machine_count; i++)
    for (const char *c = i < model->order_count ? model->orders[i].name
                                                : model->machines[i - model->order_count].name;
         *c; c++)
      if ((unsigned char)*c >= 0x80)
        return true;
  return false;
}

// The columns that only some models have.
typedef struct {
  bool has_parts;
  bool has_copies;
} Extras;

static Extras extras_of(const Problem *model) {
  Extras extras = {0};
  for (int order = 0; model->portions && order < model->order_count; order++) {
    extras.has_parts |= model->portions[order].part > 0;
    extras.has_copies |= model->portions[order].copy > 0;
  }
  return extras;
}

// Blank for 0.
static void put_ordinal(Writer *out, int number) {
  put_char(out, ',');
  if (number > 0)
    put_int(out, number);
}

static void put_row(Writer *out, const Problem *model, Extras extras, const Batch *batch,
                    int number, Item item) {
  put_csv_text(out, model->machines[batch->machine].name);
  put_format(out, ",%d,%d,%s,%s,", batch->unit + 1, number, time_text(model, batch->start).text,
             time_text(model, batch->end).text);
  put_csv_text(out, model->orders[item.order].name);
  put_format(out, ",%s", amount_text(model, item.amount).text);
  if (has_routes(model))
    put_ordinal(out, item.step + 1);
  if (extras.has_parts)
    put_ordinal(out, model->portions[item.order].part);
  if (extras.has_copies)
    put_ordinal(out, model->portions[item.order].copy);
  if (model->clock.unit_seconds > 0)
    put_format(out, ",%s,%s", date_text(time_as_date(model, batch->start)).text,
               date_text(time_as_date(model, batch->end)).text);
  put_char(out, '\n');
}

void put_csv_report(Writer *out, const Report *report) {
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  Extras extras = extras_of(model);
  put_format(out, "%smachine,unit,batch,start,end,order,%s%s%s%s%s\n",
             report->is_file && needs_byte_order_mark(model) ? "\xEF\xBB\xBF" : "",
             model->split ? "amount" : "count", has_routes(model) ? ",step" : "",
             extras.has_parts ? ",part" : "", extras.has_copies ? ",copy" : "",
             model->clock.unit_seconds > 0 ? ",start_date,end_date" : "");
  for (int b = 0, number = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    number = starts_lane(schedule, b) ? 1 : number + 1;
    for (int i = 0; i < batch->item_count; i++)
      put_row(out, model, extras, batch, number, batch_items(schedule, batch)[i]);
  }
}
