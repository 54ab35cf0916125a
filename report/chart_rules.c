// The plant's rules as the chart shows them: hours, prices, pauses, waits and resources.
#include "check/reading.h"
#include "core/journey.h"
#include "core/machine.h"
#include "report/chart.h"

enum { MOST_LINKS = 5000, PRICE_STRIPE = 5 };

static void add_link(Chart *chart, int first_of_batch, Link link) {
  for (int i = first_of_batch; i < chart->links.count; i++)
    if (chart->links.items[i].to == link.to && chart->links.items[i].until == link.until)
      return;
  PUSH(chart->arena, chart->links, link);
}

static void link_spanning_waits(Chart *chart, int first_link, const Batch *batch, Item item,
                                const Batch **batch_of) {
  const Problem *model = chart->model;
  for (const Wait *wait = model->waits.items; wait < END_OF(model->waits); wait++) {
    const Batch *later = NULL;
    bool begins = wait->spans_steps && wait_at_step(wait, batch->machine) == WAIT_BEGINS;
    for (int step = item.step + 1; begins && step <= last_step(model, item.order); step++) {
      later = batch_of[operation_of(model, item.order, step)];
      if (!later || wait_at_step(wait, later->machine) != WAIT_GOES_BY)
        break;
    }
    if (later && wait->to[later->machine])
      add_link(chart, first_link, (Link){.from = batch, .to = later, .until = later->start});
  }
}

static void link_batch(Chart *chart, const Batch *batch, const Batch **batch_of) {
  const Problem *model = chart->model;
  const Item *items = batch_items(chart->schedule, batch);
  int first_link = chart->links.count;
  for (const Item *item = items; item < items + batch->item_count; item++) {
    if (is_last_step(model, *item)) {
      int64_t lag = completion_after(model, batch, *item) - batch->end;
      if (lag > 0)
        add_link(chart, first_link, (Link){.from = batch, .until = batch->end + lag});
      continue;
    }
    link_spanning_waits(chart, first_link, batch, *item, batch_of);
    const Batch *next = batch_of[operation_of(model, item->order, item->step + 1)];
    // An edited plan may lack a step.
    if (!next)
      continue;
    int row = row_on(model, item->order, item->step + 1, next->machine);
    WaitLimits limits = wait_limits(model, batch->machine, next->machine, row);
    if (limits.least > 0 || limits.most < NEVER)
      add_link(chart, first_link, (Link){.from = batch, .to = next, .until = next->start});
  }
}

void trace_rules(Chart *chart) {
  const Schedule *schedule = chart->schedule;
  if (chart->model->resources.count > 0)
    chart->usages = resource_usage(chart->arena, chart->model, schedule);
  if (chart->model->waits.count == 0)
    return;
  const Batch **batch_of = batches_by_operation(chart->arena, chart->model, schedule);
  for (int b = 0; b < schedule->batches.count && chart->links.count < MOST_LINKS; b++)
    link_batch(chart, &schedule->batches.items[b], batch_of);
  for (const Link *link = chart->links.items; link < END_OF(chart->links); link++)
    chart->end = max64(chart->end, link->until);
}

static Windows windows_between(Arena *arena, const Hours *hours, int64_t from, int64_t to) {
  Windows windows = {0};
  Window window = window_after(hours, from);
  while (window.from < to && windows.count < MOST_WINDOWS) {
    PUSH(arena, windows, window);
    window = window_after(hours, window.to);
  }
  merge_windows(&windows);
  return windows;
}

Windows unattended_windows(Arena *arena, const Machine *machine, int64_t from, int64_t to) {
  Windows gaps = {0};
  if (!hours_are_given(&machine->loading))
    return gaps;
  Windows windows = windows_between(arena, &machine->loading, from, to);
  if (windows.count < MOST_WINDOWS)
    PUSH(arena, windows, (Window){.from = to, .to = to});
  for (const Window *window = windows.items; window < END_OF(windows); window++) {
    if (window->from > from)
      PUSH(arena, gaps, (Window){.from = from, .to = window->from});
    from = window->to;
  }
  return gaps;
}

// The dearest hours are the darkest.
static void put_prices(const Chart *chart, const Machine *machine, int lane) {
  double dearest = 1;
  for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
    dearest = fmax(dearest, (double)price->rate);
  for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++) {
    const char *paint =
        arena_printf(chart->arena, "fill=\"" PRICE_COLOUR "\" fill-opacity=\"%.2f\"",
                     0.3 + 0.7 * (double)price->rate / dearest);
    Windows windows =
        windows_between(chart->arena, &price->hours, chart->from, chart->from + chart->span);
    for (const Window *window = windows.items; window < END_OF(windows); window++)
      put_box(chart, window->from, window->to, lane_top(lane + 1) - PRICE_STRIPE, PRICE_STRIPE,
              paint);
  }
}

void put_hours(const Chart *chart, const Machine *machine, int lane) {
  int top = lane_top(lane);
  Windows unattended =
      unattended_windows(chart->arena, machine, chart->from, chart->from + chart->span);
  for (const Window *window = unattended.items; window < END_OF(unattended); window++)
    put_box(chart, window->from, window->to, top, LANE, "fill=\"url(#unattended)\"");
  Windows closed = idle_windows(chart->arena, machine, chart->from + chart->span, MOST_WINDOWS);
  for (const Window *window = closed.items; window < END_OF(closed); window++)
    put_box(chart, window->from, window->to, top, LANE, "fill=\"" CLOSED_COLOUR "\"");
  put_prices(chart, machine, lane);
}

void put_pauses(const Chart *chart, const Batch *batch) {
  const Machine *machine = batch_machine(chart->model, batch);
  int64_t until = min64(batch->end, chart->from + chart->span);
  Window pause = window_after(&machine->closed, max64(batch->start, chart->from));
  for (int drawn = 0; machine->is_pausable && pause.from < until && drawn < MOST_WINDOWS; drawn++) {
    put_box(chart, pause.from, pause.to, bar_top(lane_of_batch(chart, batch)), BAR,
            "fill=\"url(#pause)\"");
    pause = window_after(&machine->closed, pause.to);
  }
}

void put_blockage(const Chart *chart, const Batch *batch, const char *colour) {
  int64_t freed = time_freed(chart->blockages, chart->schedule, batch);
  int top = bar_top(lane_of_batch(chart, batch)) + BAR / 4;
  if (freed > batch->end)
    put_box(chart, batch->end, freed, top, BAR / 2.0,
            arena_printf(chart->arena, "fill=\"url(#blocked)\" stroke=\"%s\"", colour));
}

void put_drops(const Chart *chart, const Batch *batch) {
  const Item *items = batch_items(chart->schedule, batch);
  for (int i = 0; batch_machine(chart->model, batch)->drop_time && i < batch->item_count; i++) {
    if (!is_last_step(chart->model, items[i]))
      continue;
    int64_t time = completion_after(chart->model, batch, items[i]);
    if (is_on_strip(chart, time, time))
      put_format(chart->out,
                 "<path d=\"M%.1f %dv7\" stroke=\"" DROP_COLOUR "\" stroke-width=\"1.5\"/>\n",
                 x_at(chart, time), bar_top(lane_of_batch(chart, batch)) + BAR - 3);
  }
}

static double middle_of(const Chart *chart, const Batch *batch) {
  return lane_top(lane_of_batch(chart, batch)) + LANE / 2.0;
}

// A wait runs along the lane that it leaves, and then across to the next batch.
void put_waits(const Chart *chart) {
  for (const Link *link = chart->links.items; link < END_OF(chart->links); link++) {
    if (link->until < chart->from || link->from->end > chart->from + chart->span)
      continue;
    bool arrives = link->to && link->until <= chart->from + chart->span;
    double y = bar_top(lane_of_batch(chart, link->from)) + BAR + 2;
    put_format(chart->out,
               "<path d=\"M%.1f %.1fH%.1fV%.1f\" fill=\"none\" stroke=\"" WAIT_COLOUR "\"><title>",
               x_at(chart, link->from->end), y, x_at(chart, link->until),
               arrives ? middle_of(chart, link->to) : y - 6);
    put_format(chart->out, "waits %s</title></path>\n",
               time_text(chart->model, link->until - link->from->end).text);
  }
}

// Where each value of a column has a limit to itself, their uses are stacked.
static void put_resource(const Chart *chart, int r, const Usage *first, const Usage *end) {
  const Resource *resource = &chart->model->resources.items[r];
  int lane = chart->first_lane[chart->model->machine_count] + r;
  int pools = resource->per.value ? max_int(1, resource->per.label_count) : 1;
  double room = (double)BAR / pools;
  put_lane(chart, lane, resource->name);
  put_box(chart, chart->from, chart->from + chart->span, bar_top(lane), BAR,
          "fill=\"none\" stroke=\"#c9ced6\" stroke-dasharray=\"3 3\"");
  // The last change of each pool leaves nothing in use.
  for (const Usage *usage = first; usage < end; usage++) {
    if (usage->level == 0 || !is_on_strip(chart, usage->time, usage[1].time))
      continue;
    double height = room * (double)usage->level / fmax(1, (double)resource->limit);
    put(chart->out, "<g><title>");
    put_markup(chart->out,
               resource->per.label_count > 0 ? resource->per.labels[usage->pool] : resource->name);
    put_format(chart->out, ": %s of %s</title>", resource_text(resource, usage->level).text,
               resource_text(resource, resource->limit).text);
    put_box(chart, usage->time, usage[1].time, bar_top(lane) + BAR - usage->pool * room - height,
            height, "fill=\"" RESOURCE_COLOUR "\" shape-rendering=\"crispEdges\"");
    put(chart->out, "</g>\n");
  }
}

void put_resources(const Chart *chart) {
  const Usage *usage = chart->usages.items;
  for (int r = 0; r < chart->model->resources.count; r++) {
    const Usage *first = usage;
    while (usage < END_OF(chart->usages) && usage->resource == r)
      usage++;
    put_resource(chart, r, first, usage);
  }
}
