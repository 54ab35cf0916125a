// Dolan and Moré's performance profile, as SVG: the share of the models that each contender solves
// within a factor of the quickest one's time.
#include "base/sort.h"
#include "report/comparison.h"

enum { LEFT = 64, RIGHT = 544, TOP = 44, BOTTOM = 364, FOOT = 72, MOST_TICKS = 8 };
enum { LEGEND_LEFT = RIGHT + 28, SAMPLE_WIDTH = 44, LEGEND_STEP = 20, CHARACTER_WIDTH = 8 };
enum { MARKS_PER_CURVE = 4 };

// Shorter times are the clock's noise.
#define LEAST_SECONDS 0.001

// Colour, dashes and mark each tell the curves apart, so that grey print and colour blindness lose
// nothing. Their numbers are coprime. The colours are Okabe and Ito's, without the yellow.
static const char *const COLOURS[] = {"#0072b2", "#d55e00", "#009e73", "#000000",
                                      "#cc79a7", "#e69f00", "#56b4e9"};
static const char *const DASHES[] = {"none", "8 4", "2 3", "10 3 2 3", "14 5"};
static const char *const MARKS[] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", // circle
                                    "m-4 -4h8v8h-8z",                     // square
                                    "m0 -5l5 9h-10z",                     // triangle
                                    "m0 -5l5 5l-5 5l-5 -5z",              // diamond
                                    "m-4 -4l8 8m0 -8l-8 8",               // cross
                                    "m0 5l5 -9h-10z"};                    // triangle, point down

typedef struct {
  const char *label;
  ARRAY(double) doublings; // log2 of its ratio on each model that it solved, ascending
  int style;
} Curve;

typedef struct {
  Curve *curves; // the highest first
  int curve_count;
  int drawn_count; // those that solved a model
  int model_count;
  int doublings; // that the axis spans
  bool has_claims;
} Profile;

static double counted_seconds(const Trial *trial) {
  return trial->is_solved ? fmax(trial->seconds, LEAST_SECONDS) : INFINITY;
}

// By trial; infinite for one that did not solve its model.
static double *doublings_of(const Comparison *c) {
  double *quickest = NEW(c->arena, double, c->models.count);
  for (int model = 0; model < c->models.count; model++)
    quickest[model] = INFINITY;
  for (const Trial *trial = c->trials.items; trial < END_OF(c->trials); trial++)
    quickest[trial->model] = fmin(quickest[trial->model], counted_seconds(trial));
  double *doublings = NEW(c->arena, double, c->trials.count);
  for (int i = 0; i < c->trials.count; i++) {
    const Trial *trial = &c->trials.items[i];
    doublings[i] =
        trial->is_solved ? log2(counted_seconds(trial) / quickest[trial->model]) : INFINITY;
  }
  return doublings;
}

// By contender.
static Curve *curves_of(const Comparison *c) {
  const double *doublings = doublings_of(c);
  int64_t *keys = NEW(c->arena, int64_t, c->trials.count);
  for (int i = 0; i < c->trials.count; i++)
    keys[i] = key_of_double(doublings[i]);
  const int *quickest_first = sorted_by_key(c->arena, c->trials.count, keys, ASCENDING);
  Curve *curves = NEW(c->arena, Curve, c->contenders.count);
  for (int i = 0; i < c->trials.count; i++) {
    const Trial *trial = &c->trials.items[quickest_first[i]];
    if (trial->is_solved)
      PUSH(c->arena, curves[trial->contender].doublings, doublings[quickest_first[i]]);
  }
  return curves;
}

// The legend lists the curves as they end, and equal ones by the area beneath them.
static int *ranking_of(Arena *arena, const Curve *curves, int count) {
  int64_t *solved = NEW(arena, int64_t, count);
  int64_t *slowness = NEW(arena, int64_t, count);
  for (int i = 0; i < count; i++) {
    double total = 0;
    for (int step = 0; step < curves[i].doublings.count; step++)
      total += curves[i].doublings.items[step];
    solved[i] = curves[i].doublings.count;
    slowness[i] = key_of_double(total);
  }
  int *ranking = sorted_by_key(arena, count, slowness, ASCENDING);
  sort_by_key(ranking, count, solved, DESCENDING);
  return ranking;
}

static Profile profile_of(const Comparison *c) {
  int count = c->contenders.count;
  Profile profile = {.curves = NEW(c->arena, Curve, count),
                     .curve_count = count,
                     .model_count = c->models.count,
                     .doublings = 1};
  Curve *curves = curves_of(c);
  // Styles go by contender and not by rank, so that they stay the same from run to run.
  for (int i = 0; i < count; i++) {
    bool has_claims = summary_of(c, i).has_claims;
    profile.has_claims |= has_claims;
    curves[i].label =
        arena_printf(c->arena, "%s%s (%d of %d)", contender_name(&c->contenders.items[i]),
                     has_claims ? "*" : "", curves[i].doublings.count, c->models.count);
    if (curves[i].doublings.count == 0)
      continue;
    curves[i].style = profile.drawn_count++;
    profile.doublings = max_int(profile.doublings, (int)(1.03 * LAST(curves[i].doublings)) + 1);
  }
  const int *ranking = ranking_of(c->arena, curves, count);
  for (int i = 0; i < count; i++)
    profile.curves[i] = curves[ranking[i]];
  return profile;
}

static double x_of(const Profile *profile, double doublings) {
  return LEFT + (RIGHT - LEFT) * doublings / profile->doublings;
}

static double y_of(double share) {
  return BOTTOM - (BOTTOM - TOP) * share;
}

static void put_axes(Writer *out, const Profile *profile) {
  for (int percent = 0; percent <= 100; percent += 20) {
    double y = y_of(percent / 100.0);
    put_format(out,
               "<path d=\"M%d %.1fH%d\" stroke=\"#e3e6ea\"/><text x=\"%d\" y=\"%.1f\" "
               "text-anchor=\"end\">%d%%</text>\n",
               LEFT, y, RIGHT, LEFT - 8, y + 4, percent);
  }
  int step = (int)ceil_div(profile->doublings, MOST_TICKS);
  for (int doublings = 0; doublings <= profile->doublings; doublings += step) {
    double x = x_of(profile, doublings);
    put_format(out,
               "<path d=\"M%.1f %dV%d\" stroke=\"#e3e6ea\"/><text x=\"%.1f\" y=\"%d\" "
               "text-anchor=\"middle\">%.0f</text>\n",
               x, TOP, BOTTOM, x, BOTTOM + 18, exp2(doublings));
  }
  put_format(out, "<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"#8a93a0\"/>\n", LEFT, TOP,
             BOTTOM, RIGHT);
  put_format(out,
             "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" font-size=\"14\">Time, as a multiple "
             "of the quickest on the model</text>\n",
             (LEFT + RIGHT) / 2, BOTTOM + 40);
  put_format(out,
             "<text transform=\"translate(16 %d) rotate(-90)\" text-anchor=\"middle\" "
             "font-size=\"14\">Models solved</text>\n",
             (TOP + BOTTOM) / 2);
}

// Leaves the path's data open.
static void start_line(Writer *out, const Curve *curve) {
  put_format(out,
             "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" stroke-dasharray=\"%s\" d=\"",
             COLOURS[curve->style % COUNT_OF(COLOURS)], DASHES[curve->style % COUNT_OF(DASHES)]);
}

static void put_mark(Writer *out, const Curve *curve, double x, double y) {
  put_format(out, "<path fill=\"#fff\" stroke=\"%s\" stroke-width=\"1.5\" d=\"M%.1f %.1f%s\"/>\n",
             COLOURS[curve->style % COUNT_OF(COLOURS)], x, y,
             MARKS[curve->style % COUNT_OF(MARKS)]);
}

static void put_steps(Writer *out, const Profile *profile, const Curve *curve) {
  put(out, "<g class=\"curve\"><title>");
  put_markup(out, curve->label);
  put(out, "</title>");
  start_line(out, curve);
  put_format(out, "M%d %d", LEFT, BOTTOM);
  for (int i = 0; i < curve->doublings.count; i++)
    put_format(out, "H%.1fV%.1f", x_of(profile, curve->doublings.items[i]),
               y_of((i + 1.0) / profile->model_count));
  put_format(out, "H%d\"/></g>\n", RIGHT);
}

// Each curve has places of its own for its marks, which shows those that lie on one another.
static void put_marks(Writer *out, const Profile *profile, const Curve *curve) {
  double offset = (curve->style + 0.5) / profile->drawn_count;
  int solved = 0;
  for (int i = 0; i < MARKS_PER_CURVE; i++) {
    double doublings = profile->doublings * (i + offset) / MARKS_PER_CURVE;
    while (solved < curve->doublings.count && curve->doublings.items[solved] <= doublings)
      solved++;
    put_mark(out, curve, x_of(profile, doublings), y_of((double)solved / profile->model_count));
  }
}

static void put_legend(Writer *out, const Profile *profile) {
  for (int i = 0; i < profile->curve_count; i++) {
    const Curve *curve = &profile->curves[i];
    int y = TOP + i * LEGEND_STEP;
    if (i < profile->drawn_count) {
      start_line(out, curve);
      put_format(out, "M%d %dh%d\"/>", LEGEND_LEFT, y, SAMPLE_WIDTH);
      put_mark(out, curve, LEGEND_LEFT + SAMPLE_WIDTH / 2.0, y);
    }
    put_format(out, "<text class=\"legend\" x=\"%d\" y=\"%d\">", LEGEND_LEFT + SAMPLE_WIDTH + 8,
               y + 4);
    put_markup(out, curve->label);
    put(out, "</text>\n");
  }
}

void put_performance_profile(Writer *out, const Comparison *c) {
  Profile profile = profile_of(c);
  int widest = 0;
  for (int i = 0; i < profile.curve_count; i++)
    widest = max_int(widest, text_width(text_of(profile.curves[i].label)));
  put_svg_start(out, LEGEND_LEFT + SAMPLE_WIDTH + 16 + widest * CHARACTER_WIDTH,
                max_int(BOTTOM + FOOT, TOP + profile.curve_count * LEGEND_STEP));
  put_format(out,
             "<text x=\"%d\" y=\"22\" font-size=\"14\" font-weight=\"bold\">Performance profile "
             "on %d model%s</text>\n",
             LEFT, profile.model_count, plural(profile.model_count));
  put_axes(out, &profile);
  for (int i = profile.drawn_count - 1; i >= 0; i--)
    put_steps(out, &profile, &profile.curves[i]);
  for (int i = profile.drawn_count - 1; i >= 0; i--)
    put_marks(out, &profile, &profile.curves[i]);
  put_legend(out, &profile);
  if (profile.has_claims)
    put_format(out, "<text x=\"%d\" y=\"%d\" font-size=\"11\">%s</text>\n", LEFT, BOTTOM + 62,
               CLAIMS_FOOTNOTE);
  put(out, "</svg>\n");
}
