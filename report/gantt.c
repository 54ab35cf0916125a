// The schedule as an SVG chart, with a lane for each unit. A long one is cut into strips, which
// follow each other like lines of text.
#include "base/calendar.h"
#include "core/machine.h"
#include "report/report.h"

enum {
  LANE = 46,
  BAR = 34,
  TITLE = 34,
  TOP = 44, // of a strip, above its lanes
  RIGHT = 36,
  LETTER = 7, // pixels, about
  NARROWEST = 860,
  WIDEST = 1100,
  PIXELS_PER_BATCH = 24,
  MOST_STRIPS = 40,
  MOST_LANES_DRAWN = 400,
  MOST_IDLE_UNITS = 12,
  MOST_FAMILIES_LISTED = 24,
  MOST_WINDOWS = 2000,
};

// Colours that stay apart for most kinds of colour blindness, with red kept for lateness.
static const char *const COLOURS[] = {"#5b9bd5", "#e9a23b", "#4db69a", "#b58ad0",
                                      "#d8c945", "#74c7e8", "#e08fb0", "#9bb95a",
                                      "#b5906b", "#8f9bd8", "#a3adb8", "#57a7a7"};

#define LATE_COLOUR "#c81e1e"
#define CLOSED_COLOUR "#dfe2e6"

typedef struct {
  Writer *out;
  Arena *arena;
  const Problem *model;
  const Schedule *schedule;
  int left;
  int width; // of the lanes
  int lane_count;
  int *first_lane; // by machine, and one more
  int64_t end;
  int strip_count;
  int64_t span; // of a strip
  int64_t from; // where the present strip starts
  Names families;
  bool has_late;
} Chart;

static double x_at(const Chart *chart, int64_t time) {
  return chart->left + chart->width * (double)max64(0, min64(time - chart->from, chart->span)) /
                           (double)chart->span;
}

static bool is_on_strip(const Chart *chart, int64_t from, int64_t to) {
  int64_t until = chart->from + chart->span;
  return (to > chart->from || from == chart->from) &&
         (from < until || (from == until && until >= chart->end));
}

static int strip_height(const Chart *chart) {
  return TOP + chart->lane_count * LANE + 8;
}

static int bar_top(int lane) {
  return TOP + lane * LANE + (LANE - BAR) / 2;
}

static void put_box(const Chart *chart, int64_t from, int64_t to, double y, double height,
                    const char *paint) {
  if (!is_on_strip(chart, from, to))
    return;
  put_format(chart->out, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" %s/>",
             x_at(chart, from), y, fmax(x_at(chart, to) - x_at(chart, from), 0.6), height, paint);
}

// Shortened to the room there is.
static void put_label(const Chart *chart, double x, int y, double room, const char *words) {
  Text rest = text_of(words);
  int letters = (int)(room / LETTER);
  bool fits = text_width(rest) <= letters;
  for (int used = 1; !fits && used < letters;)
    used += character_width(text_next(&rest));
  if (!fits && letters < 4)
    return;
  put_format(chart->out, "<text x=\"%.1f\" y=\"%d\">", x, y);
  put_markup(chart->out,
             fits ? words : arena_printf(chart->arena, "%.*s…", (int)(rest.start - words), words));
  put(chart->out, "</text>");
}

static double fullness(const Chart *chart, const Batch *batch) {
  const Machine *machine = &chart->model->machines[batch->machine];
  double share = machine->capacities.count == 0;
  for (const Capacity *capacity = machine->capacities.items; capacity < END_OF(machine->capacities);
       capacity++)
    share = fmax(share, (double)batch_load(chart->model, chart->schedule, batch, capacity) /
                            fmax(1, (double)capacity->limit));
  return share;
}

static void put_tooltip(const Chart *chart, const Batch *batch, const char *family,
                        const char *orders) {
  const char *load = load_in_words(chart->arena, chart->model, chart->schedule, batch);
  put(chart->out, "<title>");
  put_markup(chart->out,
             arena_printf(chart->arena, "%s to %s%s%s%s%s: %s",
                          time_in_words(chart->arena, chart->model, batch->start),
                          time_in_words(chart->arena, chart->model, batch->end), family ? ", " : "",
                          family ? family : "", load ? ", load " : "", load ? load : "", orders));
  put(chart->out, "</title>");
}

static void put_changeover(const Chart *chart, int b, int top) {
  int64_t changeover = changeover_before(chart->model, chart->schedule, b);
  int64_t free_at = starts_lane(chart->schedule, b) ? 0 : chart->schedule->batches.items[b - 1].end;
  if (changeover > 0)
    put_box(chart, free_at, free_at + changeover, top + BAR / 2.0 - 2, 4, "fill=\"#3b4452\"");
}

// Its number on the load sheet, and as many of its orders as there is room for.
static void put_batch_label(const Chart *chart, const Batch *batch, int number, const char *orders,
                            int top) {
  double run_start = x_at(chart, batch->start + chart->model->machines[batch->machine].setup);
  bool clears_setup = x_at(chart, batch->end) - run_start >= 4 * LETTER;
  double x = (clears_setup ? run_start : x_at(chart, batch->start)) + 3;
  double room = x_at(chart, batch->end) - x;
  put_label(chart, x, top + 13, room, decimal(number, 0).text);
  put_label(chart, x, top + BAR - 6, room - 2, orders);
}

static void put_batch(const Chart *chart, int b, int number) {
  const Batch *batch = &chart->schedule->batches.items[b];
  int top = bar_top(chart->first_lane[batch->machine] + batch->unit);
  put_changeover(chart, b, top);
  if (!is_on_strip(chart, batch->start, batch->end))
    return;
  const char *family = family_in_words(chart->arena, chart->model, chart->schedule, batch);
  const char *orders = orders_in_words(chart->arena, chart->model, chart->schedule, batch);
  int index = family ? names_find(&chart->families, text_of(family)) : -1;
  const char *colour = index < 0 && chart->families.keys.count > 0
                           ? "#a3adb8"
                           : COLOURS[max_int(index, 0) % COUNT_OF(COLOURS)];
  int64_t setup = chart->model->machines[batch->machine].setup;
  double filled = BAR * fullness(chart, batch);
  put(chart->out, "<g>");
  put_tooltip(chart, batch, family, orders);
  put_box(chart, batch->start, batch->end, top, BAR,
          arena_printf(chart->arena, "fill=\"%s\" fill-opacity=\".25\"", colour));
  put_box(chart, batch->start, batch->end, top + BAR - filled, filled,
          arena_printf(chart->arena, "fill=\"%s\" fill-opacity=\".85\"", colour));
  if (setup > 0)
    put_box(chart, batch->start, batch->start + setup, top, BAR, "fill=\"url(#setup)\"");
  put_box(chart, batch->start, batch->end, top, BAR,
          "fill=\"none\" stroke=\"#3b4452\" stroke-width=\".6\"");
  if (holds_late_order(chart->model, chart->schedule, batch))
    put_box(chart, batch->start, batch->end, top - 4, 4, "fill=\"" LATE_COLOUR "\"");
  put_batch_label(chart, batch, number, orders, top);
  put(chart->out, "</g>\n");
}

static void put_lanes(const Chart *chart) {
  for (int m = 0; m < chart->model->machine_count; m++) {
    Windows closed = idle_windows(chart->arena, &chart->model->machines[m],
                                  chart->from + chart->span, MOST_WINDOWS);
    int first = chart->first_lane[m];
    for (int w = 0; w < closed.count; w++)
      put_box(chart, closed.items[w].from, closed.items[w].to, TOP + first * LANE,
              (chart->first_lane[m + 1] - first) * LANE, "fill=\"" CLOSED_COLOUR "\"");
    for (int lane = first; lane < chart->first_lane[m + 1]; lane++) {
      put_label(chart, 10, bar_top(lane) + BAR / 2 + 4, chart->left - 14,
                lane_name(chart->arena, chart->model, m, lane - first));
      put_format(chart->out, "<path d=\"M10 %dH%d\" stroke=\"#c9ced6\"/>\n",
                 TOP + (lane + 1) * LANE, chart->left + chart->width);
    }
  }
}

static void put_tick(const Chart *chart, double share, const char *upper, const char *lower) {
  double x = chart->left + chart->width * share;
  put_format(chart->out,
             "<path d=\"M%.1f %dV%d\" stroke=\"#c9ced6\" stroke-width=\".6\"/><g "
             "text-anchor=\"middle\" font-size=\"11\">"
             "<text x=\"%.1f\" y=\"%d\">%s</text><text x=\"%.1f\" y=\"%d\">%s</text></g>\n",
             x, TOP - 4, TOP + chart->lane_count * LANE, x, TOP - 22, upper, x, TOP - 8, lower);
}

static void put_axis(const Chart *chart) {
  static const int64_t steps[] = {MINUTE,   5 * MINUTE, 15 * MINUTE, HOUR,    2 * HOUR, 3 * HOUR,
                                  6 * HOUR, 12 * HOUR,  DAY,         2 * DAY, WEEK,     4 * WEEK};
  const Problem *model = chart->model;
  int wanted = chart->width / 80;
  int64_t origin = time_as_date(model, chart->from);
  int64_t seconds = time_as_date(model, chart->from + chart->span) - origin;
  for (int i = 0; i < COUNT_OF(steps) && seconds > MINUTE; i++) {
    if (seconds / steps[i] > wanted)
      continue;
    for (int64_t date = ceil_div(origin, steps[i]) * steps[i]; date <= origin + seconds;
         date += steps[i]) {
      bool names_day = date % DAY == 0 || date - origin < steps[i];
      put_tick(chart, (double)(date - origin) / (double)seconds,
               names_day ? day_text(date).text : "", date_text(date).text + 11);
    }
    return;
  }
  double span = time_as_double(model, chart->span);
  double step = fmax(round_step(span, wanted), fmin(1, time_as_double(model, 1)));
  double from = time_as_double(model, chart->from);
  double first = ceil(from / step - 1e-9) * step;
  for (int i = 0; i <= 2 * wanted && first + i * step - from <= span * (1 + 1e-9); i++)
    put_tick(chart, (first + i * step - from) / span, "",
             arena_printf(chart->arena, "%.12g", first + i * step + 0.0));
}

static void put_strip(Chart *chart, int strip, int y) {
  chart->from = strip * chart->span;
  put_format(chart->out, "<g transform=\"translate(0 %d)\">\n", y);
  put_lanes(chart);
  put_axis(chart);
  for (int b = 0, number = 0; b < chart->schedule->batches.count; b++) {
    number = starts_lane(chart->schedule, b) ? 1 : number + 1;
    put_batch(chart, b, number);
  }
  put(chart->out, "</g>\n");
}

typedef struct {
  const char *paint;
  int height;
  const char *words;
} Key;

typedef ARRAY(Key) Keys;

static Keys legend_of(const Chart *chart) {
  Keys keys = {0};
  bool has_setup = false;
  bool has_changeover = false;
  bool closes = false;
  bool is_limited = false;
  for (const Machine *machine = chart->model->machines;
       machine < chart->model->machines + chart->model->machine_count; machine++) {
    has_setup |= machine->setup > 0;
    has_changeover |= longest_changeover(machine) > 0;
    closes |= has_windows(&machine->closed) || hours_are_given(&machine->open);
    is_limited |= machine->capacities.count > 0;
  }
  for (int i = 0; i < min_int(chart->families.keys.count, MOST_FAMILIES_LISTED); i++)
    PUSH(chart->arena, keys,
         (Key){COLOURS[i % COUNT_OF(COLOURS)], 12,
               text_excerpt(chart->arena, chart->families.keys.items[i])});
  const Key others[] = {{"url(#setup)", 12 * has_setup, "setup"},
                        {"#3b4452", 4 * has_changeover, "changeover"},
                        {CLOSED_COLOUR, 12 * closes, "closed"},
                        {LATE_COLOUR, 4 * chart->has_late, "holds a late order"},
                        {"none", is_limited, "The darker part of a batch shows how full it is."}};
  for (int i = 0; i < COUNT_OF(others); i++)
    if (others[i].height > 0)
      PUSH(chart->arena, keys, others[i]);
  return keys;
}

// Returns where it ends. With no writer it only measures.
static int put_legend(const Chart *chart, Writer *out, Keys keys, int top) {
  int x = chart->left;
  int y = top + 14;
  for (const Key *key = keys.items; key < END_OF(keys); key++) {
    int width = 34 + LETTER * text_width(text_of(key->words));
    if (x > chart->left && x + width > chart->left + NARROWEST) {
      x = chart->left;
      y += 20;
    }
    if (out) {
      put_format(out, "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"%d\" fill=\"%s\"/>", x,
                 y - 4 - key->height / 2, key->height, key->paint);
      put_label(chart, x + 19, y, width, key->words);
    }
    x += width;
  }
  return y + 14;
}

// With a clock, a strip is a whole number of days or shifts where it can be.
static void cut_into_strips(Chart *chart, double pixels) {
  const Problem *model = chart->model;
  int most = max_int(1, min_int(MOST_STRIPS, MOST_LANES_DRAWN / max_int(1, chart->lane_count)));
  int strips = (int)fmax(1, fmin(round(pixels / WIDEST), most));
  chart->width = (int)fmax(NARROWEST, fmin(WIDEST, pixels));
  chart->span = ceil_div(chart->end, strips);
  Wide tick = (Wide)model->tick * model->clock.unit_seconds;
  int64_t seconds = time_as_date(model, chart->span) - model->clock.origin;
  Wide stretch = (Wide)(seconds > DAY * 2 / 3 ? DAY
                        : seconds > 6 * HOUR  ? 12 * HOUR
                                              : HOUR) *
                 MILLION;
  if (strips > 1 && seconds > HOUR && stretch % tick == 0)
    chart->span = ceil_div(chart->span, (int64_t)(stretch / tick)) * (int64_t)(stretch / tick);
  chart->strip_count = (int)ceil_div(chart->end, chart->span);
}

static void measure(Chart *chart) {
  const Problem *model = chart->model;
  const Schedule *schedule = chart->schedule;
  int *lanes = NEW(chart->arena, int, model->machine_count);
  double crowding = 0; // how many batches of the usual length would fill the busiest lane
  double busy = 0;
  for (int b = 0, count = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const char *family = family_in_words(chart->arena, model, schedule, batch);
    if (family)
      names_intern(&chart->families, chart->arena, text_of(family));
    count = starts_lane(schedule, b) ? 1 : count + 1;
    crowding = fmax(crowding, count);
    busy += (double)(batch->end - batch->start);
    chart->end = max64(chart->end, batch->end);
    chart->has_late |= holds_late_order(model, schedule, batch);
    lanes[batch->machine] = batch->unit + 1;
  }
  crowding = fmax(crowding, busy > 0 ? (double)chart->end * schedule->batches.count / busy : 0);
  for (int m = 0; m < model->machine_count; m++) {
    chart->lane_count += max_int(lanes[m], min_int(model->machines[m].units, MOST_IDLE_UNITS));
    chart->first_lane[m + 1] = chart->lane_count;
    int letters =
        text_width(text_of(lane_name(chart->arena, model, m, model->machines[m].units - 1)));
    chart->left = max_int(chart->left, 30 + LETTER * min_int(letters, 24));
  }
  cut_into_strips(chart, crowding * PIXELS_PER_BATCH);
}

static Chart chart_of(Writer *out, Arena *arena, const Report *report) {
  Chart chart = {out,           arena,
                 report->model, &report->result->schedule,
                 .end = 1,      .first_lane = NEW(arena, int, report->model->machine_count + 1)};
  measure(&chart);
  return chart;
}

static void start_picture(const Chart *chart, int height) {
  put_svg_start(chart->out, chart->left + chart->width + RIGHT, height);
}

static void define_setup_pattern(Writer *out) {
  put(out, "<defs><pattern id=\"setup\" width=\"5\" height=\"5\" patternUnits=\"userSpaceOnUse\" "
           "patternTransform=\"rotate(45)\">"
           "<rect width=\"5\" height=\"5\" fill=\"#fff\" fill-opacity=\".7\"/><rect width=\"1.5\" "
           "height=\"5\" fill=\"#6b7480\"/></pattern></defs>\n");
}

void put_gantt(Writer *out, const Report *report) {
  Arena scratch = {0};
  Chart chart = chart_of(out, &scratch, report);
  Keys keys = legend_of(&chart);
  int top = put_legend(&chart, NULL, keys, TITLE) - 6;
  start_picture(&chart, top + chart.strip_count * strip_height(&chart));
  define_setup_pattern(out);
  put_format(out,
             "<text x=\"10\" y=\"24\" font-size=\"14\" font-weight=\"bold\">%s %s (%s)</text>\n",
             report->model->objectives->name,
             value_text(report->model->objectives, report->result->score.values[0]).text,
             status_name(report->result->status));
  put_legend(&chart, out, keys, TITLE);
  for (int strip = 0; strip < chart.strip_count; strip++)
    put_strip(&chart, strip, top + strip * strip_height(&chart));
  put(out, "</svg>\n");
  arena_free(&scratch);
}

void put_gantt_in_pieces(Writer *out, const Report *report) {
  Arena scratch = {0};
  Chart chart = chart_of(out, &scratch, report);
  Keys keys = legend_of(&chart);
  for (int strip = 0; strip < chart.strip_count; strip++) {
    int top = strip == 0 ? put_legend(&chart, NULL, keys, 0) - 6 : 0;
    start_picture(&chart, top + strip_height(&chart));
    if (strip == 0) {
      define_setup_pattern(out);
      put_legend(&chart, out, keys, 0);
    }
    put_strip(&chart, strip, top);
    put(out, "</svg>\n");
  }
  arena_free(&scratch);
}
