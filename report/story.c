// A model restated in plain words.
#include "base/calendar.h"
#include "core/machine.h"
#include "report/report.h"

PRINTF_LIKE(3, 4) static void put_words(Writer *out, Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  put_printable(out, text_of(arena_vprintf(arena, format, arguments)));
  va_end(arguments);
}

static void put_machine(Writer *out, Arena *arena, const Problem *model, const Machine *machine) {
  put_words(out, arena, "%s", machine->name);
  if (machine->units > 1)
    put_format(out, ", of which there are %d,", machine->units);
  put_words(out, arena, " %s", duration_in_words(arena, model, machine));
  if (machine->setup > 0)
    put_format(out, ", after a setup of %s", time_text(model, machine->setup).text);
  put(out, ".\n");
  for (int i = 0; i < machine->capacities.count; i++) {
    const Capacity *capacity = &machine->capacities.items[i];
    if (capacity->column)
      put_words(out, arena, "  A batch's total %s is at most %s.", capacity->column,
                quantity_text(capacity, capacity->limit).text);
    else
      put_format(out, "  A batch holds at most %s orders.",
                 quantity_text(capacity, capacity->limit).text);
    put_char(out, '\n');
  }
  for (int i = 0; i < machine->separations.count; i++) {
    put_words(out, arena, "  Orders share a batch only if their %s is the same.",
              machine->separations.items[i].category.column);
    put_char(out, '\n');
  }
  int taken = 0;
  for (int order = 0; order < model->order_count; order++)
    taken += machine->takes[order];
  if (taken < model->order_count)
    put_format(out, "  It can take %d of the %d rows of orders.\n", taken, model->order_count);
  if (longest_changeover(machine) > 0)
    put_format(out, "  A changeover between batches takes up to %s.\n",
               time_text(model, longest_changeover(machine)).text);
  if (machine->closed.once.count > 0)
    put_format(out, "  It is closed from %s to %s%s.\n",
               time_in_words(arena, model, machine->closed.once.items[0].from),
               time_in_words(arena, model, machine->closed.once.items[0].to),
               machine->closed.once.count > 1
                   ? arena_printf(arena, ", the first of %d times", machine->closed.once.count)
                   : "");
  if (machine->closed.repeating.count > 0)
    put_format(out,
               "  Its closed hours repeat every %s, and it is never open for longer than %s.\n",
               time_text(model, machine->closed.period).text,
               time_text(model, max64(machine->closed.longest_open, 0)).text);
}

static void put_flow(Writer *out, Arena *arena, const Problem *model) {
  static const char *const forms[] = {
      [FLOW_FREE] = "Batches are formed anew at each stage.",
      [FLOW_CONSISTENT] = "Batches keep their orders, but may overtake each other.",
      [FLOW_PERMUTATION] = "Batches keep their orders and their sequence."};
  put(out, "Each order passes ");
  for (int m = 0; m < model->machine_count; m++) {
    bool opens = m == model->stages[model->machines[m].stage].first;
    put_words(out, arena, "%s%s",
              m == 0  ? ""
              : opens ? ", then "
                      : " or ",
              model->machines[m].name);
  }
  put_format(out, ".%s%s\n", model->stage_count > 1 ? " " : "",
             model->stage_count > 1 ? forms[model->flow] : "");
}

static void put_orders(Writer *out, const Problem *model) {
  static const char *const splits[] = {
      [SPLIT_NONE] = "None may be split.",
      [SPLIT_LAST_PIECE] = "An order may be split, and ends with its last piece.",
      [SPLIT_BY_SHARE] = "An order may be split, and ends at the average of its pieces."};
  static const char *const marks[] = {"a release time", "a due date", "a deadline"};
  int64_t counts[COUNT_OF(marks)] = {0};
  for (const Order *order = model->orders; order < model->orders + model->order_count; order++) {
    counts[0] += order->release > 0 ? order->count : 0;
    counts[1] += order->due != NEVER ? order->count : 0;
    counts[2] += order->deadline != NEVER ? order->count : 0;
  }
  put_format(out, "There %s %s order%s", model->job_count == 1 ? "is" : "are",
             decimal(model->job_count, 0).text, model->job_count == 1 ? "" : "s");
  for (int i = 0; i < COUNT_OF(marks); i++)
    if (counts[i] > 0)
      put_format(out, ", %s with %s", decimal(counts[i], 0).text, marks[i]);
  put_format(out, ". %s\n", splits[model->split]);
}

static const char *unit_in_words(int64_t seconds) {
  if (seconds < HOUR)
    return seconds == MINUTE ? "minutes" : "seconds";
  return seconds == HOUR ? "hours" : "days";
}

void put_story(Writer *out, const Problem *model) {
  static const char *const goals[GOAL_COUNT] = {
      "the time at which the last batch ends",
      "the sum of the orders' ends",
      "the number of late orders",
      "the greatest lateness, which is negative if all are early",
      "the greatest time past a due date",
      "the total time past the due dates",
      "the number of batches"};
  Arena scratch = {0};
  put_orders(out, model);
  if (model->clock.unit_seconds > 0)
    put_format(out, "Times are in %s from %s %s.\n", unit_in_words(model->clock.unit_seconds),
               weekday_name(model->clock.origin), date_text(model->clock.origin).text);
  if (model->machine_count > 1)
    put_flow(out, &scratch, model);
  for (int m = 0; m < model->machine_count; m++)
    put_machine(out, &scratch, model, &model->machines[m]);
  for (int i = 0; i < model->objective_count; i++) {
    const Objective *objective = &model->objectives[i];
    put_format(out, "%s %s", i == 0 ? "The aim is to minimise" : "Ties are broken by",
               goals[objective->goal]);
    if (objective->weight_column)
      put_words(out, &scratch, ", weighted by %s", objective->weight_column);
    put(out, ".\n");
  }
  arena_free(&scratch);
}
