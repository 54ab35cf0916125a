#include "base/calendar.h"
#include "check/reading.h"
#include "check/score.h"
#include "core/machine.h"
#include "report/report.h"

const char *rounded_text(Arena *arena, double value) {
  return arena_printf(arena, "%s", decimal((Wide)roundl((long double)value * 1e6L), 6).text);
}

// In percent of the value, rounded up so that a gap never shows as none. NULL if it has no meaning.
static const char *gap_text(Arena *arena, Wide value, Wide bound) {
  if (bound == NO_BOUND || (value == 0 && bound != 0))
    return NULL;
  double share = value == bound ? 0 : (double)(value - bound) / fabs((double)value);
  return rounded_text(arena, ceil(share * 1e4 - 1e-9 * (share > 1e-4)) / 100);
}

void add_outcome(Grid *grid, const Problem *model, const Result *result) {
  Wide bound = result->bounds[0].value;
  bool bounded = bound > NO_BOUND && (has_schedule(result) || result->status == STATUS_UNKNOWN);
  grid_add_text(grid, status_name(result->status));
  grid_add_text(grid, has_schedule(result)
                          ? value_text(model->objectives, result->score.values[0]).text
                          : NULL);
  grid_add_text(grid, bounded ? value_text(model->objectives, bound).text : NULL);
  grid_add_text(grid, has_schedule(result) ? gap_text(grid->arena, result->score.values[0], bound)
                                           : NULL);
}

static const char *objective_words(Arena *arena, const Objective *objective, Wide value,
                                   Wide bound) {
  const char *words = objective->name;
  if (!is_sum_of_goals(objective) && objective->terms->weight_column)
    words = arena_printf(arena, "%s weighted by %s", words, objective->terms->weight_column);
  words = arena_printf(arena, "%s = %s", words, value_text(objective, value).text);
  if (bound > NO_BOUND)
    words = arena_printf(arena, "%s, bound %s", words, value_text(objective, bound).text);
  const char *gap = gap_text(arena, value, bound);
  return gap ? arena_printf(arena, "%s, gap %s%%", words, gap) : words;
}

static const char *terms_in_words(Arena *arena, const Report *report, const Objective *objective) {
  const char *words = "";
  for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
       term++) {
    Wide value = score_term(report->model, term, &report->result->schedule);
    words = arena_printf(arena, "%s%s%s", words, *words ? ", " : "", goal_name(term->goal));
    if (term->weight_column)
      words = arena_printf(arena, "%s weighted by %s", words, term->weight_column);
    words = arena_printf(arena, "%s = %s", words, term_text(term, value).text);
  }
  return words;
}

static const char *method_words(Arena *arena, const Result *result) {
  const char *words = result->method;
  const char *prover = result->bounds[0].method;
  bool by_mip = strcmp(words, MIP.name) == 0 || (prover && strcmp(prover, MIP.name) == 0);
  if (prover && strcmp(prover, words) != 0 && has_schedule(result))
    words = arena_printf(arena, "%s, with the bound from %s", words, prover);
  return by_mip && result->mip.formulation
             ? arena_printf(arena, "%s (formulation %s)", words, result->mip.formulation)
             : words;
}

Facts summary_facts(Arena *arena, const Report *report) {
  const Result *result = report->result;
  const Problem *model = report->model;
  Facts facts = {0};
  PUSH(arena, facts, (Fact){"Problem", report->class->notation});
  PUSH(arena, facts, (Fact){"Method", method_words(arena, result)});
  const char *status = status_name(result->status);
  if (result->status == STATUS_FEASIBLE)
    status = "feasible (keeps every rule; not proved to be the best)";
  PUSH(arena, facts, (Fact){"Status", status});
  for (int i = 0; has_schedule(result) && i < model->objective_count; i++) {
    const Objective *objective = &model->objectives[i];
    PUSH(arena, facts,
         (Fact){
             i == 0 ? "Objective" : "then",
             objective_words(arena, objective, result->score.values[i], result->bounds[i].value)});
    if (is_sum_of_goals(objective))
      PUSH(arena, facts, (Fact){"where", terms_in_words(arena, report, objective)});
  }
  if (result->remark)
    PUSH(arena, facts, (Fact){"Note", result->remark});
  if (report->seconds >= 0)
    PUSH(arena, facts, (Fact){"Time", arena_printf(arena, "%.2f s", report->seconds)});
  return facts;
}

bool starts_lane(const Schedule *schedule, int b) {
  const Batch *batch = &schedule->batches.items[b];
  return b == 0 || batch[-1].machine != batch->machine || batch[-1].unit != batch->unit;
}

const char *lane_name(Arena *arena, const Problem *model, int machine, int unit) {
  const Machine *which = &model->machines[machine];
  return which->units > 1 ? arena_printf(arena, "%s %d", which->name, unit + 1) : which->name;
}

typedef ARRAY(char) Phrase;

static void append(Arena *arena, Phrase *phrase, const char *words) {
  for (; *words; words++)
    PUSH(arena, *phrase, *words);
}

static const char *finished(Arena *arena, Phrase *phrase) {
  if (phrase->count > 0)
    PUSH(arena, *phrase, '\0');
  return phrase->items;
}

static bool comes_back(const Problem *model, int order, int machine) {
  const Route *route = order_route(model, order);
  int visits = 0;
  for (int step = 0; step < route->step_count; step++)
    visits += find_choice(&route->steps[step], machine) != NULL;
  return visits > 1;
}

const char *orders_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch) {
  Phrase phrase = {0};
  for (int i = 0; i < batch->item_count; i++) {
    Item item = batch_items(schedule, batch)[i];
    append(arena, &phrase, i > 0 ? ", " : "");
    append(arena, &phrase, order_title(arena, model, item.order));
    if (has_routes(model) && comes_back(model, item.order, batch->machine))
      append(arena, &phrase, arena_printf(arena, " (step %d)", item.step + 1));
    if (model->split && item.amount < order_amount(model, item.order))
      append(arena, &phrase,
             arena_printf(arena, " (%s of %s)", amount_text(model, item.amount).text,
                          amount_text(model, order_amount(model, item.order)).text));
    else if (model->orders[item.order].count > 1)
      append(arena, &phrase, arena_printf(arena, " ×%s", amount_text(model, item.amount).text));
  }
  return finished(arena, &phrase);
}

const char *load_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                          const Batch *batch) {
  const Machine *machine = &model->machines[batch->machine];
  Phrase phrase = {0};
  for (int i = 0; i < machine->capacities.count; i++) {
    const Capacity *capacity = &machine->capacities.items[i];
    append(arena, &phrase, i > 0 ? ", " : "");
    append(arena, &phrase,
           quantity_text(capacity, batch_load(model, schedule, batch, capacity)).text);
    append(arena, &phrase, "/");
    append(arena, &phrase, quantity_text(capacity, capacity->limit).text);
    append(arena, &phrase, machine->capacities.count > 1 ? " " : "");
    append(arena, &phrase,
           machine->capacities.count == 1 ? ""
           : capacity->column             ? capacity->column
                                          : "orders");
  }
  return finished(arena, &phrase);
}

const char *family_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch) {
  const Machine *machine = &model->machines[batch->machine];
  Phrase phrase = {0};
  for (int i = 0; i < machine->separations.count; i++) {
    const Category *category = &machine->separations.items[i].category;
    append(arena, &phrase, i > 0 ? ", " : "");
    append(
        arena, &phrase,
        category->labels[category->value[item_row(model, batch, *batch_items(schedule, batch))]]);
  }
  return finished(arena, &phrase);
}

int64_t changeover_before(const Problem *model, const Schedule *schedule, int b) {
  const Batch *batch = &schedule->batches.items[b];
  return changeover_between(model, schedule, batch_before(schedule, batch), batch).gap;
}

bool holds_late_order(const Problem *model, const Schedule *schedule, const Batch *batch) {
  const Item *items = batch_items(schedule, batch);
  for (int i = 0; i < batch->item_count; i++)
    if (is_last_step(model, items[i]) &&
        completion_after(model, batch, items[i]) > model->orders[items[i].order].due)
      return true;
  return false;
}

Entries entry_completions(Arena *arena, const Problem *model, const Schedule *schedule) {
  Entries entries = {.completions = order_completions(arena, model, schedule),
                     .count = model->order_count};
  if (!model->portions)
    return entries;
  entries.count = model->portions[model->order_count - 1].entry + 1;
  entries.orders = NEW(arena, int, entries.count);
  const Wide *ends = entries.completions;
  entries.completions = NEW(arena, Wide, entries.count);
  for (int order = 0; order < model->order_count; order++) {
    int entry = model->portions[order].entry;
    entries.orders[entry] = order;
    entries.completions[entry] = max_wide(entries.completions[entry], ends[order]);
  }
  return entries;
}

int64_t whole_order_count(const Problem *model) {
  int64_t count = model->job_count;
  for (int order = 0; model->portions && order < model->order_count; order++)
    count -= continues_whole(model, order);
  return count;
}

static void add_date(Grid *grid, const Problem *model, int64_t time) {
  int64_t date = time_as_date(model, time);
  if (model->clock.unit_seconds > 0)
    grid_add(grid, "%s %s", weekday_name(date), date_text(date).text);
  else
    grid_add_text(grid, NULL);
}

Grid batch_grid(Arena *arena, const Problem *model, const Schedule *schedule, int first, int end,
                bool names_lanes) {
  static const Heading headings[] = {{"machine", false},   {"batch", true},   {"start", true},
                                     {"end", true},        {"from", false},   {"to", false},
                                     {"changeover", true}, {"family", false}, {"load", true},
                                     {"orders", false}};
  Grid grid = grid_create(arena, headings, COUNT_OF(headings));
  for (int b = first, number = 0; b < end; b++) {
    const Batch *batch = &schedule->batches.items[b];
    int64_t changeover = changeover_before(model, schedule, b);
    number = starts_lane(schedule, b) ? 1 : number + 1;
    grid_add_text(&grid, names_lanes ? lane_name(arena, model, batch->machine, batch->unit) : NULL);
    grid_add_text(&grid, decimal(number, 0).text);
    grid_add_text(&grid, time_text(model, batch->start).text);
    grid_add_text(&grid, time_text(model, batch->end).text);
    add_date(&grid, model, batch->start);
    add_date(&grid, model, batch->end);
    grid_add_text(&grid, changeover > 0 ? time_text(model, changeover).text : NULL);
    PUSH(arena, grid.cells, family_in_words(arena, model, schedule, batch));
    PUSH(arena, grid.cells, load_in_words(arena, model, schedule, batch));
    PUSH(arena, grid.cells, orders_in_words(arena, model, schedule, batch));
    grid_end_row(&grid);
  }
  return grid;
}

Grid late_grid(Arena *arena, const Problem *model, const Schedule *schedule) {
  static const Heading headings[] = {{"late order", false}, {"due", true},     {"ends", true},
                                     {"late by", true},     {"due on", false}, {"ends on", false}};
  Grid grid = grid_create(arena, headings, COUNT_OF(headings));
  Entries entries = entry_completions(arena, model, schedule);
  const Wide *ends = entries.completions;
  for (int i = 0; i < entries.count; i++) {
    const Order *order = entry_order(model, entries, i);
    if (order->due == NEVER || ends[i] <= (Wide)order->due * model->tick)
      continue;
    grid_add_text(&grid, order->name);
    grid_add_text(&grid, time_text(model, order->due).text);
    grid_add_text(&grid, decimal(ends[i], 6).text);
    grid_add_text(&grid, decimal(ends[i] - (Wide)order->due * model->tick, 6).text);
    add_date(&grid, model, order->due);
    add_date(&grid, model, (int64_t)(ends[i] / model->tick));
    grid_end_row(&grid);
  }
  return grid;
}
