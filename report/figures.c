#include "base/sort.h"
#include "check/reading.h"
#include "check/score.h"
#include "core/machine.h"
#include "report/report.h"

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

const char *unit_in_words(const Problem *model) {
  int64_t seconds = model->clock.unit_seconds;
  if (seconds < HOUR)
    return seconds == MINUTE ? "minutes" : "seconds";
  return seconds == HOUR ? "hours" : "days";
}

const char *plural(Wide count) {
  return count == 1 ? "" : "s";
}

const char *item_in_words(Arena *arena, const Problem *model, const Batch *batch, Item item) {
  const char *words = order_title(arena, model, item.order);
  if (has_routes(model) && comes_back(model, item.order, batch->machine))
    words = arena_printf(arena, "%s (step %d)", words, item.step + 1);
  if (model->split && item.amount < order_amount(model, item.order))
    return arena_printf(arena, "%s (%s of %s)", words, amount_text(model, item.amount).text,
                        amount_text(model, order_amount(model, item.order)).text);
  if (model->orders[item.order].count > 1)
    return arena_printf(arena, "%s ×%s", words, amount_text(model, item.amount).text);
  return words;
}

const char *orders_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, int skipped) {
  Phrase phrase = {0};
  for (int i = 0; i < batch->item_count; i++) {
    append(arena, &phrase, i > 0 ? ", " : "");
    append(arena, &phrase,
           item_in_words(arena, model, batch, batch_items(schedule, batch)[i]) + skipped);
  }
  return phrase.count > 0 ? finished(arena, &phrase) : "";
}

static double share_used(const Problem *model, const Schedule *schedule, const Batch *batch,
                         const Capacity *capacity) {
  return (double)batch_load(model, schedule, batch, capacity) / fmax(1, (double)capacity->limit);
}

// NULL if the machine has none.
static const Capacity *tightest_capacity(const Problem *model, const Schedule *schedule,
                                         const Batch *batch) {
  const Machine *machine = &model->machines[batch->machine];
  const Capacity *tightest = NULL;
  for (const Capacity *capacity = machine->capacities.items; capacity < END_OF(machine->capacities);
       capacity++)
    if (!tightest ||
        share_used(model, schedule, batch, capacity) > share_used(model, schedule, batch, tightest))
      tightest = capacity;
  return tightest;
}

double fullness(const Problem *model, const Schedule *schedule, const Batch *batch) {
  const Capacity *tightest = tightest_capacity(model, schedule, batch);
  return tightest ? share_used(model, schedule, batch, tightest) : 1;
}

// Of many capacities, only the tightest is named.
const char *load_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                          const Batch *batch) {
  enum { MOST_LISTED = 2 };
  const Machine *machine = &model->machines[batch->machine];
  const Capacity *only =
      machine->capacities.count > MOST_LISTED ? tightest_capacity(model, schedule, batch) : NULL;
  Phrase phrase = {0};
  for (const Capacity *capacity = machine->capacities.items; capacity < END_OF(machine->capacities);
       capacity++) {
    if (only && capacity != only)
      continue;
    append(arena, &phrase, phrase.count > 0 ? ", " : "");
    append(arena, &phrase,
           quantity_text(capacity, batch_load(model, schedule, batch, capacity)).text);
    append(arena, &phrase, "/");
    append(arena, &phrase, quantity_text(capacity, capacity->limit).text);
    if (machine->capacities.count > 1)
      append(arena, &phrase,
             arena_printf(arena, " %s", capacity->column ? capacity->column : "orders"));
  }
  return finished(arena, &phrase);
}

const char *family_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, bool names_columns) {
  const Machine *machine = &model->machines[batch->machine];
  Phrase phrase = {0};
  for (int i = 0; i < machine->separations.count && batch->item_count > 0; i++) {
    const Category *category = &machine->separations.items[i].category;
    int value = category->value[item_row(model, batch, *batch_items(schedule, batch))];
    append(arena, &phrase, i > 0 ? ", " : "");
    append(arena, &phrase, names_columns ? arena_printf(arena, "%s ", category->column) : "");
    append(arena, &phrase, value < 0 ? "-" : category->labels[value]);
  }
  return finished(arena, &phrase);
}

int64_t changeover_before(const Problem *model, const Schedule *schedule, int b) {
  const Batch *batch = &schedule->batches.items[b];
  return changeover_between(model, schedule, batch_before(schedule, batch), batch).gap;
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
  for (int order = model->order_count - 1; order >= 0; order--) {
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

Wide entry_tardiness(const Problem *model, Entries entries, int entry) {
  int64_t due = entry_order(model, entries, entry)->due;
  return due != NEVER ? max_wide(0, entries.completions[entry] - time_in_millionths(model, due))
                      : 0;
}

bool holds_late_order(const Problem *model, Entries entries, const Schedule *schedule,
                      const Batch *batch) {
  const Item *items = batch_items(schedule, batch);
  for (int i = 0; i < batch->item_count; i++) {
    // Early copies and pieces are on time, whatever becomes of the last.
    bool is_early = order_amount(model, items[i].order) > items[i].amount &&
                    is_last_step(model, items[i]) &&
                    batch->end <= model->orders[items[i].order].due;
    if (!is_early && entry_tardiness(model, entries, entry_of_order(model, items[i].order)) > 0)
      return true;
  }
  return false;
}

Visits visits_by_order(Arena *arena, const Schedule *schedule) {
  Arena scratch = {0};
  const int *in_time = batches_in_time(&scratch, schedule);
  Visits timed = {0};
  int64_t *keys = NEW(&scratch, int64_t, schedule->items.count);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[in_time[b]];
    for (int i = 0; i < batch->item_count; i++) {
      const Item *item = &batch_items(schedule, batch)[i];
      keys[timed.count] = (int64_t)item->order << 32 | item->step;
      PUSH(&scratch, timed, (Visit){batch, *item});
    }
  }
  const int *sequence = sorted_by_key(&scratch, timed.count, keys, ASCENDING);
  Visits visits = {0};
  for (int i = 0; i < timed.count; i++)
    PUSH(arena, visits, timed.items[sequence[i]]);
  arena_free(&scratch);
  return visits;
}
