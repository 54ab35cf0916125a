#include "core/problem.h"

const Choice *find_choice(const Step *step, int machine) {
  for (int i = 0; i < step->choice_count; i++)
    if (step->choices[i].machine == machine)
      return &step->choices[i];
  return NULL;
}

const char *portion_title(Arena *arena, const char *name, Portion portion) {
  if (portion.copy > 0)
    name = arena_printf(arena, "%s copy %d", name, portion.copy);
  if (portion.part > 0)
    name = arena_printf(arena, "%s part %d", name, portion.part);
  return name;
}

const char *order_title(Arena *arena, const Problem *problem, int order) {
  Portion portion = problem->portions ? problem->portions[order] : (Portion){0};
  return portion_title(arena, problem->orders[order].name, portion);
}

const char *lane_name(Arena *arena, const Problem *problem, int machine, int unit) {
  const Machine *which = &problem->machines[machine];
  return which->units > 1 ? arena_printf(arena, "%s %d", which->name, unit + 1) : which->name;
}

const char *recorded_text(Arena *arena, const RecordedColumn *column, int row) {
  if (!column->numbers) {
    int value = column->category.value[row];
    return value < 0 ? NULL : column->category.labels[value];
  }
  if (column->numbers[row] == INT64_MIN)
    return NULL;
  Digits digits;
  char *end = digits.text + sizeof digits.text;
  char *start = decimal_before(end, column->numbers[row], 6);
  return text_copy(arena, (Text){start, (int)(end - start)});
}

const char *step_title(Arena *arena, const Problem *problem, const Step *step) {
  const char *title = problem->machines[step->choices[0].machine].name;
  for (int i = 1; i < step->choice_count; i++)
    title = arena_printf(arena, "%s | %s", title, problem->machines[step->choices[i].machine].name);
  return title;
}

Digits cost_text(const Problem *problem, Wide cost) {
  return divided_decimal(cost * problem->cost_grain, problem->divisor, 12);
}

Digits resource_text(const Resource *resource, Wide amount) {
  return decimal(amount * resource->grain, 6);
}

Digits time_text(const Problem *problem, int64_t time) {
  return decimal(time_in_millionths(problem, time), 6);
}

Wide time_from_millionths(const Problem *problem, Wide millionths) {
  Wide rounding = problem->divisor / 2;
  return ceil_div_wide(millionths * problem->divisor - rounding, problem->tick);
}

Digits quantity_text(const Capacity *capacity, Wide quantity) {
  return decimal(quantity * capacity->grain, 6);
}

Digits amount_text(const Problem *problem, int64_t amount) {
  return problem->split ? quantity_text(&problem->machines[0].capacities.items[0], amount)
                        : decimal(amount, 0);
}

double time_as_double(const Problem *problem, int64_t time) {
  return (double)((Wide)time * problem->tick) / (1e6 * problem->divisor);
}

int64_t time_as_date(const Problem *problem, int64_t time) {
  Wide microseconds = (Wide)time * problem->tick * problem->clock.unit_seconds / problem->divisor;
  Wide seconds = floor_div_wide(microseconds + MILLION / 2, MILLION);
  return problem->clock.origin + (int64_t)max_wide(-NEVER, min_wide(seconds, NEVER));
}

const char *time_in_words(Arena *arena, const Problem *problem, int64_t time) {
  if (!has_clock(problem))
    return arena_printf(arena, "%s", time_text(problem, time).text);
  int64_t date = time_as_date(problem, time);
  bool needs_year = max64(date - problem->clock.origin, problem->clock.origin - date) > YEAR / 2;
  return arena_printf(arena, "%s", needs_year ? date_text(date).text : moment_text(date).text);
}

const char *length_in_words(Arena *arena, const Problem *problem, int64_t length) {
  int64_t seconds = time_as_date(problem, length) - problem->clock.origin;
  bool has_units = has_clock(problem) && (seconds != 0 || length == 0);
  return arena_printf(arena, "%s",
                      has_units ? length_text(seconds).text : time_text(problem, length).text);
}
