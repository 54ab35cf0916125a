// What a report opens with: the past of a replan, and the orders that are left out.
#include "base/names.h"
#include "report/report.h"

enum { MOST_LINES = 200, MOST_LOADS = 12, MOST_NAMED = 8 };

PRINTF_LIKE(3, 4) static void add_line(Arena *arena, Section *section, const char *format, ...) {
  if (section->count++ >= MOST_LINES)
    return;
  va_list arguments;
  va_start(arguments, format);
  PUSH(arena, section->lines, arena_vprintf(arena, format, arguments));
  va_end(arguments);
}

static const char *some_of(Arena *arena, Words names) {
  const char *words = "";
  for (int i = 0; i < min_int(names.count, MOST_NAMED); i++)
    words = arena_printf(arena, "%s%s%s", words, i > 0 ? ", " : "", names.items[i]);
  if (names.count <= MOST_NAMED)
    return words;
  return arena_printf(arena, "%s and %d more", words, names.count - MOST_NAMED);
}

Section exception_section(Arena *arena, const Report *report) {
  int64_t count = report->exception_count;
  if (count == 0)
    return (Section){0};
  return (Section){.title = arena_printf(
                       arena, "Exceptions: %s rule%s that the past has broken or put out of reach",
                       decimal(count, 0).text, plural(count)),
                   .lines = report->exceptions,
                   .count = count};
}

Section warning_section(const Report *report) {
  int count = report->warnings.count;
  return (Section){count > 0 ? "Warnings" : NULL, report->warnings, count};
}

Words departed_orders(Arena *arena, const Problem *model) {
  Names known = {0};
  Words names = {0};
  for (Load **load = model->past->loads.items; load < END_OF(model->past->loads); load++)
    for (const LoadItem *item = (*load)->items; item < (*load)->items + (*load)->item_count; item++)
      if (item->has_left && names_intern(&known, arena, text_of(item->name)) == names.count)
        PUSH(arena, names, item->name);
  return names;
}

static const char *load_span(Arena *arena, const Problem *model, const Load *load) {
  const char *words = "";
  if (load->start != UNTIMED)
    words = arena_printf(arena, " from %s", time_in_words(arena, model, load->start));
  if (has_unknown_end(load))
    return words;
  return arena_printf(arena, "%s until %s%s", words,
                      load->state == STATE_RUNNING && load->is_estimated ? "about " : "",
                      time_in_words(arena, model, load->end));
}

static void tell_load(Arena *arena, Section *section, const Problem *model, const Load *load) {
  if (section->count >= MOST_LOADS) {
    section->count++;
    return;
  }
  Batch batch = batch_of_load(load);
  const char *place = load_place(arena, model, load);
  add_line(arena, section, "%s%s%s%s: %s", state_name(load->state), place ? " on " : "",
           place ? place : "", load_span(arena, model, load),
           orders_in_words(arena, model, NULL, &batch, 0));
}

static const char *title_of_work(Arena *arena, const Problem *model) {
  const Past *past = model->past;
  int counts[STATE_FAILED + 1] = {0};
  for (int i = 0; i < past->loads.count; i++)
    counts[past->loads.items[i]->state]++;
  const char *words = arena_printf(
      arena, "Taken to have run by %s, from the %s: %d load%s done, %d running",
      time_in_words(arena, model, past->now), past->is_reported ? "progress table" : "plan",
      counts[STATE_DONE], plural(counts[STATE_DONE]), counts[STATE_RUNNING]);
  return counts[STATE_FAILED] > 0
             ? arena_printf(arena, "%s, %d failed", words, counts[STATE_FAILED])
             : words;
}

// Of the loads that are over, only those are told that the planner has not seen or reported.
static Section work_section(Arena *arena, const Problem *model) {
  const Past *past = model->past;
  if (past->loads.count == 0)
    return (Section){0};
  Section section = {.title = title_of_work(arena, model)};
  for (int i = 0; i < past->assumptions.count; i++)
    add_line(arena, &section, "%s", past->assumptions.items[i]);
  Words departed = departed_orders(arena, model);
  if (departed.count > 0)
    add_line(arena, &section, "%d of its orders %s not in the book: %s", departed.count,
             departed.count == 1 ? "is" : "are", some_of(arena, departed));
  for (int i = 0; i < past->loads.count; i++)
    if (past->loads.items[i]->state == STATE_RUNNING)
      tell_load(arena, &section, model, past->loads.items[i]);
  for (int i = past->loads.count - 1; i >= 0; i--) {
    const Load *load = past->loads.items[i];
    bool is_inferred =
        !past->is_reported && (load->end > past->planned_at || past->planned_at == 0);
    if (load->state != STATE_RUNNING && is_inferred)
      tell_load(arena, &section, model, load);
  }
  return section;
}

static Words orders_to_redo(Arena *arena, const Problem *model, const Load *load) {
  Words names = {0};
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++)
    if (item->state == STATE_FAILED && item->order != NOT_KNOWN &&
        amount_left(model, item->order, item->step) > 0)
      PUSH(arena, names, load_item_title(arena, item));
  return names;
}

static const char *cause_of_failure(Arena *arena, const Problem *model, const Load *load) {
  const char *end = time_in_words(arena, model, load->end);
  return arena_printf(arena,
                      meets_closure(model, load) ? "it failed at %s, when its unit closed"
                                                 : "it failed at %s",
                      end);
}

Setbacks planned_again(Arena *arena, const Report *report) {
  const Problem *model = report->model;
  Setbacks all = {0};
  for (Load **own = model->past->loads.items; own < END_OF(model->past->loads); own++) {
    const Load *load = *own;
    Words orders = orders_to_redo(arena, model, load);
    if (orders.count > 0)
      PUSH(arena, all,
           (Setback){load->machine_name, load->unit, load->start, orders,
                     cause_of_failure(arena, model, load)});
  }
  for (int i = 0; i < report->setbacks.count; i++)
    PUSH(arena, all, report->setbacks.items[i]);
  return all;
}

static const char *setback_place(Arena *arena, const Problem *model, const Setback *setback) {
  Load load = {.machine_name = setback->machine, .machine = NOT_KNOWN, .unit = setback->unit};
  for (int m = 0; setback->machine && m < model->machine_count; m++)
    if (strcmp(model->machines[m].name, setback->machine) == 0)
      load.machine = m;
  const char *words =
      setback->machine ? arena_printf(arena, " on %s", load_place(arena, model, &load)) : "";
  if (setback->start == UNTIMED)
    return words;
  return arena_printf(arena, "%s at %s", words, time_in_words(arena, model, setback->start));
}

static Section setback_section(Arena *arena, const Report *report) {
  Setbacks all = planned_again(arena, report);
  Section section = {.title = all.count == 0           ? NULL
                              : report->result->method ? "Planned again"
                                                       : "Not run as planned"};
  for (const Setback *setback = all.items; setback < END_OF(all); setback++)
    add_line(arena, &section, "%s%s: %s", some_of(arena, setback->orders),
             setback_place(arena, report->model, setback), setback->cause);
  return section;
}

IntArray newly_late_entries(Arena *arena, const Report *report) {
  Arena scratch = {0};
  Entries entries = entry_completions(&scratch, report->model, &report->result->schedule);
  IntArray late = {0};
  for (int entry = 0; entry < entries.count; entry++)
    if (report->changes->was_punctual[entry] && entry_tardiness(report->model, entries, entry) > 0)
      PUSH(arena, late, entry);
  arena_free(&scratch);
  return late;
}

static Words moved_orders(Arena *arena, const Report *report) {
  const Problem *model = report->model;
  Words names = {0};
  int last = -1;
  for (const Move *move = report->changes->moves.items; move < END_OF(report->changes->moves);
       move++) {
    if (!move->from || !move->to || entry_of_order(model, move->item.order) == last)
      continue;
    last = entry_of_order(model, move->item.order);
    PUSH(arena, names, model->orders[move->item.order].name);
  }
  return names;
}

static Section change_section(Arena *arena, const Report *report) {
  const Problem *model = report->model;
  Entries entries = entry_completions(arena, model, &report->result->schedule);
  IntArray late = newly_late_entries(arena, report);
  Words moved = moved_orders(arena, report);
  if (moved.count + late.count == 0)
    return (Section){0};
  Section section = {.title = arena_printf(arena, "%d order%s moved, and %d became late",
                                           moved.count, plural(moved.count), late.count)};
  if (moved.count > 0)
    add_line(arena, &section, "moved: %s", some_of(arena, moved));
  for (const int *entry = late.items; entry < END_OF(late); entry++) {
    int64_t tardiness =
        (int64_t)time_from_millionths(model, entry_tardiness(model, entries, *entry));
    add_line(arena, &section, "%s is now late, by %s", entry_order(model, entries, *entry)->name,
             length_in_words(arena, model, tardiness));
  }
  return section;
}

static void add_section(Arena *arena, Sections *sections, Section section) {
  if (section.title)
    PUSH(arena, *sections, section);
}

Sections recap_of(Arena *arena, const Report *report) {
  Sections sections = {0};
  if (report->model->past) {
    add_section(arena, &sections, exception_section(arena, report));
    add_section(arena, &sections, work_section(arena, report->model));
    add_section(arena, &sections, setback_section(arena, report));
  }
  if (report->changes)
    add_section(arena, &sections, change_section(arena, report));
  return sections;
}

static Section left_out_section(Arena *arena, const Report *report) {
  const Problem *model = report->model;
  Entries entries = entry_completions(arena, model, &report->result->schedule);
  Section section = {0};
  Wide total = 0;
  for (int entry = 0; entry < entries.count; entry++) {
    if (!is_entry_left_out(entries, entry))
      continue;
    int64_t fee = entry_fee(model, entries, entry);
    total += fee;
    add_line(arena, &section, "%s, for %s", entry_order(model, entries, entry)->name,
             cost_text(model, fee).text);
  }
  if (section.count > 0)
    section.title = arena_printf(arena, "Left out: %d order%s, at a cost of %s", (int)section.count,
                                 plural(section.count), cost_text(model, total).text);
  return section;
}

Sections opening_of(Arena *arena, const Report *report) {
  Sections sections = recap_of(arena, report);
  int count = sections.count;
  if (report->model->fees && has_schedule(report->result) && !report->is_unscored)
    add_section(arena, &sections, left_out_section(arena, report));
  for (int i = sections.count - 1; sections.count > count && i > (report->exception_count > 0); i--)
    SWAP(Section, sections.items[i], sections.items[i - 1]);
  return sections;
}
