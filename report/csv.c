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

static void put_row(Writer *out, const Problem *model, const Batch *batch, int number, Item item) {
  put_csv_text(out, model->machines[batch->machine].name);
  put_format(out, ",%d,%d,%s,%s,", batch->unit + 1, number, time_text(model, batch->start).text,
             time_text(model, batch->end).text);
  put_csv_text(out, model->orders[item.order].name);
  put_format(out, ",%s", amount_text(model, item.amount).text);
  if (model->clock.unit_seconds > 0)
    put_format(out, ",%s,%s", date_text(time_as_date(model, batch->start)).text,
               date_text(time_as_date(model, batch->end)).text);
  put_char(out, '\n');
}

void put_csv_report(Writer *out, const Report *report) {
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  put_format(out, "%smachine,unit,batch,start,end,order,%s%s\n",
             report->is_file && needs_byte_order_mark(model) ? "\xEF\xBB\xBF" : "",
             model->split ? "amount" : "count",
             model->clock.unit_seconds > 0 ? ",start_date,end_date" : "");
  for (int b = 0, number = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    number = starts_lane(schedule, b) ? 1 : number + 1;
    for (int i = 0; i < batch->item_count; i++)
      put_row(out, model, batch, number, batch_items(schedule, batch)[i]);
  }
}
