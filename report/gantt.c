// The schedule as an SVG chart, with a lane for each unit. A long one is cut into strips, which
// follow each other like lines of text.
#include "base/calendar.h"
#include "check/reading.h"
#include "core/machine.h"
#include "report/chart.h"

enum {
  TITLE = 34,
  RIGHT = 36,
  WIDEST = 1100,
  PIXELS_PER_BATCH = 24,
  MOST_STRIPS = 40,
  MOST_LANES_DRAWN = 400,
  MOST_IDLE_NAMED = 6,
  LONGEST_NAME = 24, // letters
};

static int strip_height(const Chart *chart) {
  return TOP + chart->lane_count * LANE + 8;
}

static void put_tooltip(const Chart *chart, const Batch *batch, const char *family,
                        const char *orders) {
  const char *load = load_in_words(chart->arena, chart->model, chart->schedule, batch);
  const char *state = batch->load ? state_name(batch->load->state) : NULL;
  put(chart->out, "<title>");
  put_markup(chart->out,
             arena_printf(chart->arena, "%s to %s%s%s%s%s%s%s: %s",
                          time_in_words(chart->arena, chart->model, batch->start),
                          time_in_words(chart->arena, chart->model, batch->end), family ? ", " : "",
                          family ? family : "", load ? ", load " : "", load ? load : "",
                          state ? ", " : "", state ? state : "", orders));
  put(chart->out, "</title>");
}

static void put_changeover(const Chart *chart, int b, int top) {
  Window gap = changeover_window(chart->blockages, chart->model, chart->schedule,
                                 &chart->schedule->batches.items[b]);
  if (gap.to > gap.from)
    put_box(chart, gap.from, gap.to, top + BAR / 2.0 - 2, 4, "fill=\"" INK "\"");
}

// Names tend to differ at their ends, so one that is too long loses its start.
static const char *shortened_orders(const Chart *chart, const Batch *batch, const char *orders,
                                    int letters) {
  if (text_width(text_of(orders)) <= letters || batch->item_count == 0)
    return orders;
  Text first = text_of(chart->model->orders[batch_items(chart->schedule, batch)->order].name +
                       chart->common_start);
  if (text_width(first) + 1 < letters)
    return orders_in_words(chart->arena, chart->model, chart->schedule, batch, chart->common_start);
  if (text_width(first) <= letters)
    return first.start;
  while (first.length > 0 && text_width(first) >= letters)
    text_next(&first);
  return letters < 3 ? "" : arena_printf(chart->arena, "…%s", first.start);
}

// Its number on the load sheet, and as many of its orders as there is room for.
static void put_batch_label(const Chart *chart, const Batch *batch, int number, const char *orders,
                            int top) {
  double run_start = x_at(chart, batch->start + chart->model->machines[batch->machine].setup);
  bool clears_setup = x_at(chart, batch->end) - run_start >= 4 * LETTER;
  double x = (clears_setup ? run_start : x_at(chart, batch->start)) + 3;
  double room = x_at(chart, batch->end) - x;
  put_label(chart, x, top + 13, room, decimal(number, 0).text);
  put_label(chart, x, top + BAR - 6, room - 2,
            shortened_orders(chart, batch, orders, (int)((room - 2) / LETTER)));
}

static void put_batch(const Chart *chart, int b) {
  const Batch *batch = &chart->schedule->batches.items[b];
  int top = bar_top(lane_of_batch(chart, batch));
  put_changeover(chart, b, top);
  if (!is_on_strip(chart, batch->start, time_freed(chart->blockages, chart->schedule, batch)))
    return;
  const char *family = family_in_words(chart->arena, chart->model, chart->schedule, batch, true);
  const char *orders = orders_in_words(chart->arena, chart->model, chart->schedule, batch, 0);
  int index = family ? names_find(&chart->families, text_of(family)) : -1;
  const char *colour =
      index < 0 && chart->families.keys.count > 0 ? "#a3adb8" : family_colour(max_int(index, 0));
  int64_t setup = chart->model->machines[batch->machine].setup;
  double filled = BAR * fmin(1, fullness(chart->model, chart->schedule, batch));
  bool is_over = batch->load && batch->load->state != STATE_RUNNING;
  put(chart->out, is_over ? "<g opacity=\".6\">" : "<g>");
  put_tooltip(chart, batch, family, orders);
  put_box(chart, batch->start, batch->end, top, BAR,
          arena_printf(chart->arena, "fill=\"%s\" fill-opacity=\".25\"", colour));
  put_box(chart, batch->start, batch->end, top + BAR - filled, filled,
          arena_printf(chart->arena, "fill=\"%s\" fill-opacity=\".85\"", colour));
  if (batch->load && batch->load->state == STATE_FAILED)
    put_box(chart, batch->start, batch->end, top + BAR / 2.0 - 1, 2, "fill=\"" LATE_COLOUR "\"");
  if (setup > 0)
    put_box(chart, batch->start, min64(batch->end, batch->start + setup), top, BAR,
            "fill=\"url(#setup)\"");
  put_pauses(chart, batch);
  put_blockage(chart, batch, colour);
  put_drops(chart, batch);
  put_box(chart, batch->start, batch->end, top, BAR,
          "fill=\"none\" stroke=\"" INK "\" stroke-width=\".6\"");
  if (holds_late_order(chart->model, chart->entries, chart->schedule, batch))
    put_box(chart, batch->start, batch->end, top - 4, 4, "fill=\"" LATE_COLOUR "\"");
  if (chart->report->is_blamed && chart->report->is_blamed[b])
    put_box(chart, batch->start, batch->end, top, BAR,
            "fill=\"none\" stroke=\"" LATE_COLOUR
            "\" stroke-width=\"2.5\" stroke-dasharray=\"4 2\"");
  if (is_on_strip(chart, batch->start, batch->end))
    put_batch_label(chart, batch, chart->numbers[b], orders, top);
  put(chart->out, "</g>\n");
}

static void put_lanes(const Chart *chart) {
  for (int b = 0; b < chart->schedule->batches.count; b++)
    if (starts_lane(chart->schedule, b))
      put_hours(chart, batch_machine(chart->model, &chart->schedule->batches.items[b]),
                chart->lanes[b]);
  for (int b = 0; b < chart->schedule->batches.count; b++) {
    const Batch *batch = &chart->schedule->batches.items[b];
    if (starts_lane(chart->schedule, b))
      put_lane(chart, chart->lanes[b],
               lane_name(chart->arena, chart->model, batch->machine, batch->unit));
  }
  put_resources(chart);
}

static void put_now(const Chart *chart) {
  int64_t now = now_of(chart->model);
  if (now > 0 && is_on_strip(chart, now, now))
    put_format(chart->out,
               "<path d=\"M%.1f %dV%d\" stroke=\"" NOW_COLOUR "\" stroke-width=\"2\"/>\n",
               x_at(chart, now), TOP - 4, lane_top(chart->lane_count));
}

static void put_strip(Chart *chart, int strip, int y) {
  chart->from = strip * chart->span;
  put_format(chart->out, "<g transform=\"translate(0 %d)\">\n", y);
  put_lanes(chart);
  put_axis(chart);
  for (int b = 0; b < chart->schedule->batches.count; b++)
    put_batch(chart, b);
  put_waits(chart);
  put_now(chart);
  put(chart->out, "</g>\n");
}

// With a clock, a strip is a whole number of days or shifts where it can be.
static void cut_into_strips(Chart *chart, double pixels) {
  const Problem *model = chart->model;
  int most = max_int(1, min_int(MOST_STRIPS, MOST_LANES_DRAWN / max_int(1, chart->lane_count)));
  int strips = (int)fmax(1, fmin(round(pixels / WIDEST), most));
  chart->width = (int)fmax(NARROWEST, fmin(WIDEST, pixels));
  chart->span = ceil_div(chart->end, strips);
  Wide tick = (Wide)model->tick * model->clock.unit_seconds / model->divisor;
  int64_t seconds = time_as_date(model, chart->span) - model->clock.origin;
  Wide stretch = (Wide)(seconds > DAY * 2 / 3 ? DAY
                        : seconds > 6 * HOUR  ? 12 * HOUR
                                              : HOUR) *
                 MILLION;
  if (strips > 1 && seconds > HOUR && tick > 0 && stretch % tick == 0)
    chart->span = ceil_div(chart->span, (int64_t)(stretch / tick)) * (int64_t)(stretch / tick);
  chart->strip_count = (int)ceil_div(chart->end, chart->span);
}

static void make_room_for_name(Chart *chart, const char *name) {
  int letters = min_int(text_width(text_of(name)), LONGEST_NAME);
  chart->left = max_int(chart->left, 30 + LETTER * letters);
}

// Only a unit that has batches gets a lane.
static void lay_lanes(Chart *chart) {
  const Problem *model = chart->model;
  const Schedule *schedule = chart->schedule;
  chart->lanes = NEW(chart->arena, int, schedule->batches.count);
  for (int m = 0, b = 0, named = 0; m < model->machine_count; m++) {
    for (; b < schedule->batches.count && schedule->batches.items[b].machine == m; b++) {
      chart->lane_count += starts_lane(schedule, b);
      chart->lanes[b] = chart->lane_count - 1;
    }
    chart->first_lane[m + 1] = chart->lane_count;
    const Machine *machine = &model->machines[m];
    int idle = machine->units - (chart->lane_count - chart->first_lane[m]);
    make_room_for_name(chart, lane_name(chart->arena, model, m, machine->units - 1));
    if (idle == 0 || named++ > MOST_IDLE_NAMED)
      continue;
    const char *which = machine->units == 1
                            ? machine->name
                            : arena_printf(chart->arena, "%d of %s", idle, machine->name);
    chart->idle_units = arena_printf(
        chart->arena, "%s %s",
        chart->idle_units ? arena_printf(chart->arena, "%s,", chart->idle_units) : "Not used:",
        named > MOST_IDLE_NAMED ? "…" : text_excerpt(chart->arena, text_of(which)));
  }
  for (int r = 0; r < model->resources.count; r++)
    make_room_for_name(chart, model->resources.items[r].name);
  chart->lane_count += model->resources.count;
}

// It ends where a number or a word begins, so that what is left reads as one.
static int common_start_of_names(const Problem *model) {
  const char *first = model->orders[0].name;
  int length = (int)strlen(first);
  for (int order = 1; order < model->order_count; order++) {
    int same = 0;
    while (same < length && model->orders[order].name[same] == first[same] &&
           model->orders[order].name[same + 1])
      same++;
    length = same;
  }
  length = min_int(length, max_int(0, (int)strlen(first) - 1));
  while (length > 0 && !strchr(" -_/.#:", first[length - 1]) &&
         (is_digit(first[length - 1]) || !is_digit(first[length])))
    length--;
  return length;
}

static void measure(Chart *chart) {
  const Problem *model = chart->model;
  const Schedule *schedule = chart->schedule;
  double crowding = 0; // how many batches of the usual length would fill the busiest lane
  double busy = 0;
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const char *family = family_in_words(chart->arena, model, schedule, batch, true);
    if (family)
      names_intern(&chart->families, chart->arena, text_of(family));
    crowding = fmax(crowding, chart->numbers[b]);
    busy += (double)(batch->end - batch->start);
    chart->end = max64(chart->end, batch->end);
    chart->has_late |= holds_late_order(model, chart->entries, schedule, batch);
  }
  crowding = fmax(crowding, busy > 0 ? (double)chart->end * schedule->batches.count / busy : 0);
  lay_lanes(chart);
  trace_rules(chart);
  cut_into_strips(chart, crowding * PIXELS_PER_BATCH);
}

static Chart chart_of(Writer *out, Arena *arena, const Report *report) {
  Chart chart = {.out = out,
                 .arena = arena,
                 .model = report->model,
                 .report = report,
                 .schedule = &report->result->schedule,
                 .entries = entry_completions(arena, report->model, &report->result->schedule),
                 .numbers = batch_numbers(arena, &report->result->schedule),
                 .blockages = blockages_of(arena, report->model, &report->result->schedule),
                 .common_start = common_start_of_names(report->model),
                 .end = 1,
                 .first_lane = NEW(arena, int, report->model->machine_count + 1)};
  measure(&chart);
  return chart;
}

static void start_picture(const Chart *chart, int height) {
  put_svg_start(chart->out, chart->left + chart->width + RIGHT, height);
}

// Returns where it ends. With no writer it only measures.
static int put_recap_lines(const Chart *chart, Writer *out) {
  enum { LINE_HEIGHT = 16, MOST_LINES = 12 };
  Sections recap = opening_of(chart->arena, chart->report);
  int y = 0;
  for (const Section *section = recap.items; section < END_OF(recap); section++) {
    int count = min_int(section->lines.count, MOST_LINES);
    if (out)
      put_label(chart, 10, y + LINE_HEIGHT, chart->left + chart->width, section->title);
    for (int i = 0; out && i < count; i++)
      put_label(chart, 24, y + (i + 2) * LINE_HEIGHT, chart->left + chart->width,
                section->lines.items[i]);
    y += (count + 1) * LINE_HEIGHT;
    if (section->count == count)
      continue;
    y += LINE_HEIGHT;
    if (out)
      put_label(chart, 24, y, chart->width,
                arena_printf(chart->arena, "and %s more", decimal(section->count - count, 0).text));
  }
  return y;
}

void put_gantt(Writer *out, const Report *report) {
  Arena scratch = {0};
  Chart chart = chart_of(out, &scratch, report);
  int title_top = put_recap_lines(&chart, NULL);
  int top = put_legend(&chart, NULL, title_top + TITLE) - 6;
  start_picture(&chart, top + chart.strip_count * strip_height(&chart));
  put_recap_lines(&chart, out);
  define_patterns(out);
  put_format(out,
             "<text x=\"10\" y=\"%d\" font-size=\"14\" font-weight=\"bold\">%s %s (%s)</text>\n",
             title_top + 24, report->model->objectives->name,
             report->is_unscored
                 ? "unknown"
                 : value_text(report->model->objectives, report->result->score.values[0]).text,
             status_name(report->result->status));
  put_legend(&chart, out, title_top + TITLE);
  for (int strip = 0; strip < chart.strip_count; strip++)
    put_strip(&chart, strip, top + strip * strip_height(&chart));
  put(out, "</svg>\n");
  arena_free(&scratch);
}

void put_gantt_in_pieces(Writer *out, const Report *report) {
  Arena scratch = {0};
  Chart chart = chart_of(out, &scratch, report);
  for (int strip = 0; strip < chart.strip_count; strip++) {
    int top = strip == 0 ? put_legend(&chart, NULL, 0) - 6 : 0;
    start_picture(&chart, top + strip_height(&chart));
    if (strip == 0) {
      define_patterns(out);
      put_legend(&chart, out, 0);
    }
    put_strip(&chart, strip, top);
    put(out, "</svg>\n");
  }
  arena_free(&scratch);
}
