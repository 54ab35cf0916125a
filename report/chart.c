#include "report/chart.h"

#include "base/calendar.h"

// These stay apart for most kinds of colour blindness, with red kept for lateness.
const char *family_colour(int index) {
  static const char *const colours[] = {"#5b9bd5", "#e9a23b", "#4db69a", "#b58ad0",
                                        "#d8c945", "#74c7e8", "#e08fb0", "#9bb95a",
                                        "#b5906b", "#8f9bd8", "#a3adb8", "#57a7a7"};
  return colours[index % COUNT_OF(colours)];
}

double x_at(const Chart *chart, int64_t time) {
  return chart->left + chart->width * (double)max64(0, min64(time - chart->from, chart->span)) /
                           (double)chart->span;
}

bool is_on_strip(const Chart *chart, int64_t from, int64_t to) {
  int64_t until = chart->from + chart->span;
  return (to > chart->from || from == chart->from) &&
         (from < until || (from == until && until >= chart->end));
}

void put_box(const Chart *chart, int64_t from, int64_t to, double y, double height,
             const char *paint) {
  if (!is_on_strip(chart, from, to))
    return;
  put_format(chart->out, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" %s/>",
             x_at(chart, from), y, fmax(x_at(chart, to) - x_at(chart, from), 0.6), height, paint);
}

void put_label(const Chart *chart, double x, int y, double room, const char *words) {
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

void put_lane(const Chart *chart, int lane, const char *name) {
  put_label(chart, 10, bar_top(lane) + BAR / 2 + 4, chart->left - 14, name);
  put_format(chart->out, "<path d=\"M10 %dH%d\" stroke=\"#c9ced6\"/>\n", lane_top(lane + 1),
             chart->left + chart->width);
}

static void put_tick(const Chart *chart, double share, const char *upper, const char *lower) {
  double x = chart->left + chart->width * share;
  put_format(chart->out,
             "<path d=\"M%.1f %dV%d\" stroke=\"#c9ced6\" stroke-width=\".6\"/><g "
             "text-anchor=\"middle\" font-size=\"11\">"
             "<text x=\"%.1f\" y=\"%d\">%s</text><text x=\"%.1f\" y=\"%d\">%s</text></g>\n",
             x, TOP - 4, TOP + chart->lane_count * LANE, x, TOP - 22, upper, x, TOP - 8, lower);
}

void put_axis(const Chart *chart) {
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

void define_patterns(Writer *out) {
  put(out, "<defs><pattern id=\"setup\" width=\"5\" height=\"5\" patternUnits=\"userSpaceOnUse\" "
           "patternTransform=\"rotate(45)\">"
           "<rect width=\"5\" height=\"5\" fill=\"#fff\" fill-opacity=\".7\"/><rect width=\"1.5\" "
           "height=\"5\" fill=\"#6b7480\"/></pattern>");
  put(out, "<pattern id=\"unattended\" width=\"5\" height=\"5\" patternUnits=\"userSpaceOnUse\">"
           "<circle cx=\"2\" cy=\"2\" r=\".9\" fill=\"#a3adb8\"/></pattern>");
  put(out, "<pattern id=\"blocked\" width=\"6\" height=\"6\" patternUnits=\"userSpaceOnUse\">"
           "<rect width=\"6\" height=\"6\" fill=\"#fff\"/>"
           "<path d=\"M0 0L6 6M6 0L0 6\" stroke=\"#6b7480\" stroke-width=\".7\"/></pattern>");
  put(out, "<pattern id=\"pause\" width=\"4\" height=\"4\" patternUnits=\"userSpaceOnUse\">"
           "<rect width=\"4\" height=\"3\" fill=\"" CLOSED_COLOUR "\"/></pattern></defs>\n");
}
