// The chart's legend, which lists only what the model has.
#include "core/machine.h"
#include "report/chart.h"

enum { MOST_FAMILIES_LISTED = 24, BLOCK = 12, STRIPE = 4, LINE = 2 };

typedef struct {
  const char *paint;
  int height;
  const char *words;
} Key;

typedef ARRAY(Key) Keys;

static bool has_setup(const Machine *machine) {
  return machine->setup > 0;
}

static bool changes_over(const Machine *machine) {
  return longest_changeover(machine) > 0;
}

static bool closes(const Machine *machine) {
  return has_windows(&machine->closed) || machine->unit_closures.count > 0 ||
         hours_are_given(&machine->open);
}

static bool pauses(const Machine *machine) {
  return machine->is_pausable;
}

static bool blocks(const Machine *machine) {
  return machine->blocking != BLOCKS_NEVER;
}

static bool drops_off(const Machine *machine) {
  return machine->drop_time != NULL;
}

static bool has_loading_hours(const Machine *machine) {
  return hours_are_given(&machine->loading);
}

static bool has_prices(const Machine *machine) {
  return machine->prices.count > 0;
}

static bool is_limited(const Machine *machine) {
  return machine->capacities.count > 0;
}

static bool some_machine(const Chart *chart, bool (*has)(const Machine *)) {
  for (int m = 0; m < chart->model->machine_count; m++)
    if (has(&chart->model->machines[m]))
      return true;
  return false;
}

static bool has_failures(const Problem *model) {
  for (int i = 0; model->past && i < model->past->loads.count; i++)
    if (model->past->loads.items[i]->state == STATE_FAILED)
      return true;
  return false;
}

static Keys legend_of(const Chart *chart) {
  const struct {
    bool is_shown;
    Key key;
  } marks[] = {
      {some_machine(chart, has_setup), {"url(#setup)", BLOCK, "setup"}},
      {some_machine(chart, changes_over), {INK, STRIPE, "changeover"}},
      {some_machine(chart, blocks), {"url(#blocked)", BLOCK, "blocked: done, but still full"}},
      {some_machine(chart, drops_off), {DROP_COLOUR, LINE, "notch: an order is complete"}},
      {some_machine(chart, closes), {CLOSED_COLOUR, BLOCK, "closed"}},
      {some_machine(chart, pauses), {"url(#pause)", BLOCK, "paused"}},
      {some_machine(chart, has_loading_hours), {"url(#unattended)", BLOCK, "no loading"}},
      {some_machine(chart, has_prices), {PRICE_COLOUR, STRIPE, "dearer hours"}},
      {chart->links.count > 0, {WAIT_COLOUR, LINE, "wait with a limit"}},
      {chart->usages.count > 0, {RESOURCE_COLOUR, BLOCK, "in use"}},
      {chart->has_late, {LATE_COLOUR, STRIPE, "holds a late order"}},
      {chart->report->is_blamed != NULL, {LATE_COLOUR, LINE, "dashed: breaks a rule"}},
      {now_of(chart->model) > 0, {NOW_COLOUR, LINE, "now"}},
      {has_failures(chart->model), {LATE_COLOUR, LINE, "struck out: failed"}},
      {chart->idle_units != NULL, {"none", 1, chart->idle_units}},
      {some_machine(chart, is_limited),
       {"none", 1, "The darker part of a batch shows how full it is."}},
  };
  Keys keys = {0};
  for (int i = 0; i < min_int(chart->families.keys.count, MOST_FAMILIES_LISTED); i++)
    PUSH(chart->arena, keys,
         (Key){family_colour(i), BLOCK, text_excerpt(chart->arena, chart->families.keys.items[i])});
  for (int i = 0; i < COUNT_OF(marks); i++)
    if (marks[i].is_shown)
      PUSH(chart->arena, keys, marks[i].key);
  return keys;
}

int put_legend(const Chart *chart, Writer *out, int top) {
  Keys keys = legend_of(chart);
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
