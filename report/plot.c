// The objective against a param, as SVG.
#include "report/report.h"

enum { WIDTH = 720, HEIGHT = 400, LEFT = 80, RIGHT = 24, TOP = 40, BOTTOM = 52, TICKS = 6 };

double round_step(double span, int count) {
  double power = pow(10, floor(log10(span / count)));
  double ratio = span / count / power;
  return power * (ratio > 5 ? 10 : ratio > 2 ? 5 : ratio > 1 ? 2 : 1);
}

typedef struct {
  double low;
  double step;
  int steps;
  double from; // in pixels
  double to;
} Axis;

static Axis axis_over(double low, double high, double from, double to) {
  double step = round_step(high > low ? high - low : fmax(1, fabs(low)), TICKS);
  low = floor(low / step) * step;
  return (Axis){low, step, (int)fmax(1, fmin(ceil((high - low) / step), 2 * TICKS)), from, to};
}

static double pixel(const Axis *axis, double value) {
  return axis->from + (axis->to - axis->from) * (value - axis->low) / (axis->step * axis->steps);
}

static void put_axes(Writer *out, const Axis *x, const Axis *y) {
  for (int i = 0; i <= y->steps; i++) {
    double at = pixel(y, y->low + i * y->step);
    put_format(out,
               "<path d=\"M%d %.1fH%d\" stroke=\"#e3e6ea\"/><text x=\"%d\" y=\"%.1f\" "
               "text-anchor=\"end\">%.10g</text>\n",
               LEFT, at, WIDTH - RIGHT, LEFT - 8, at + 4, y->low + i * y->step);
  }
  for (int i = 0; i <= x->steps; i++)
    put_format(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.10g</text>\n",
               pixel(x, x->low + i * x->step), HEIGHT - BOTTOM + 18, x->low + i * x->step);
}

static void put_line(Writer *out, Points points, const Axis *x, const Axis *y, bool of_bounds) {
  put_format(out, "<polyline fill=\"none\" %s points=\"",
             of_bounds ? "stroke=\"#8a93a0\" stroke-dasharray=\"4 3\""
                       : "stroke=\"#2f6db5\" stroke-width=\"2\"");
  for (int i = 0; i < points.count; i++)
    put_format(out, "%.1f,%.1f ", pixel(x, points.items[i].x),
               pixel(y, of_bounds ? points.items[i].bound : points.items[i].value));
  put(out, "\"/>\n");
}

void put_plot(Writer *out, Points points, const char *x_name, const char *y_name) {
  double low = points.count > 0 ? points.items[0].bound : 0;
  double high = low;
  bool has_gap = false;
  for (int i = 0; i < points.count; i++) {
    low = fmin(low, points.items[i].bound);
    high = fmax(high, points.items[i].value);
    has_gap |= points.items[i].bound < points.items[i].value;
  }
  Axis x = axis_over(points.count > 0 ? points.items[0].x : 0,
                     points.count > 0 ? LAST(points).x : 1, LEFT, WIDTH - RIGHT);
  Axis y = axis_over(low, high, HEIGHT - BOTTOM, TOP);
  put_svg_start(out, WIDTH, HEIGHT);
  put_format(out,
             "<text x=\"%d\" y=\"22\" font-size=\"14\" font-weight=\"bold\">%s%s</text>\n<text "
             "x=\"%d\" y=\"%d\" text-anchor=\"middle\" font-size=\"14\">",
             LEFT, y_name, has_gap ? " (dashed: bound; hollow: not proved)" : "",
             (LEFT + WIDTH - RIGHT) / 2, HEIGHT - 10);
  put_markup(out, x_name);
  put(out, "</text>\n");
  put_axes(out, &x, &y);
  put_line(out, points, &x, &y, true);
  put_line(out, points, &x, &y, false);
  for (const Point *point = points.items; point < END_OF(points); point++)
    put_format(out,
               "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" stroke=\"#2f6db5\" "
               "fill=\"%s\"><title>%.10g: %.10g</title></circle>\n",
               pixel(&x, point->x), pixel(&y, point->value),
               point->bound < point->value ? "#fff" : "#2f6db5", point->x, point->value);
  put(out, "</svg>\n");
}

void put_svg_start(Writer *out, int width, int height) {
  put_format(
      out,
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
      "font-family=\"sans-serif\" "
      "font-size=\"12\" fill=\"#1d2530\">\n<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n",
      width, height, width, height, width, height);
}
