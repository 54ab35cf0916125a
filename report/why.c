// One order's way through the shop, in plain words.
#include "check/reading.h"
#include "report/waiting.h"

typedef struct {
  const char *text;
  int step; // among those told; -1 for none
} Line;

typedef struct {
  Writer *out;
  ScheduleIndex index;
  bool as_json;
  ARRAY(Line) lines;
  int step; // that the next line is about, or -1
  int told; // steps
  int64_t waited;
  int64_t worked;
} WhyWriter;

PRINTF_LIKE(2, 3) static void add_line(WhyWriter *t, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  PUSH(t->index.arena, t->lines, (Line){arena_vprintf(t->index.arena, format, arguments), t->step});
  va_end(arguments);
}

static void put_explanation(const WhyWriter *t) {
  put(t->out, t->as_json ? "],\n \"lines\": [" : "");
  for (const Line *line = t->lines.items; line < END_OF(t->lines); line++) {
    if (!t->as_json) {
      put_printable(t->out, text_of(line->text));
      put_char(t->out, '\n');
      continue;
    }
    put(t->out, line > t->lines.items ? ",\n  {\"text\": " : "\n  {\"text\": ");
    put_json_string(t->out, line->text);
    if (line->step >= 0)
      put_format(t->out, ", \"step\": %d", line->step);
    put_char(t->out, '}');
  }
  put(t->out, t->as_json ? "]}\n" : "");
}

// NULL if it did not wait.
static const char *wait_in_words(const WhyWriter *t, Visit visit, int64_t waited, Reasons reasons) {
  Arena *arena = t->index.arena;
  const Problem *model = t->index.report->model;
  const char *words =
      arena_printf(arena, "waited %s for %s", length_in_words(arena, model, waited),
                   lane_name(arena, model, visit.batch->machine, visit.batch->unit));
  for (int i = 0; i < reasons.count; i++)
    words = arena_printf(arena, "%s%s %s %s", words, i > 0 ? "," : ":",
                         length_in_words(arena, model, reasons.items[i].length),
                         reasons.items[i].words);
  return waited > 0 ? words : NULL;
}

static void put_json_step(const WhyWriter *t, Visit visit, int number, Reasons reasons,
                          const char *words) {
  const Problem *model = t->index.report->model;
  put(t->out, t->told > 0 ? ",\n  {\"order\": " : "\n  {\"order\": ");
  put_json_string(t->out, order_title(t->index.arena, model, visit.item.order));
  put(t->out, ", \"machine\": ");
  put_json_string(t->out, model->machines[visit.batch->machine].name);
  put_format(t->out,
             ", \"unit\": %d, \"batch\": %d, \"step\": %d, \"start\": %s, \"end\": %s, \"words\": ",
             visit.batch->unit + 1, number, visit.item.step + 1,
             time_text(model, visit.batch->start).text, time_text(model, visit.batch->end).text);
  put_json_string(t->out, words ? words : "");
  put(t->out, ", \"waits\": [");
  for (int i = 0; i < reasons.count; i++) {
    put_format(t->out, "%s{\"cause\": \"%s\", \"length\": %s, \"windows\": ", i > 0 ? ", " : "",
               reasons.items[i].cause, time_text(model, reasons.items[i].length).text);
    put_json_windows(t->out, model, reasons.items[i].windows);
    put_char(t->out, '}');
  }
  put(t->out, "]}");
}

static void add_step(WhyWriter *t, Visit visit, const Batch *before) {
  Arena *arena = t->index.arena;
  const Problem *model = t->index.report->model;
  const Batch *batch = visit.batch;
  int number = t->index.numbers[batch - t->index.report->result->schedule.batches.items];
  int64_t waited = max64(0, batch->start - ready_time(&t->index, visit.item, before));
  Reasons reasons = reasons_for_wait(&t->index, visit, before);
  const char *words = wait_in_words(t, visit, waited, reasons);
  t->waited += waited;
  const Machine *machine = batch_machine(model, batch);
  int64_t paused =
      machine->is_pausable ? time_covered(&machine->closed, batch->start, batch->end) : 0;
  int64_t lag =
      is_last_step(model, visit.item) ? completion_after(model, batch, visit.item) - batch->end : 0;
  t->waited += max64(0, lag);
  t->worked += batch->end - batch->start + min64(0, lag);
  if (t->as_json)
    put_json_step(t, visit, number, reasons, words);
  t->step = t->told++;
  if (words)
    add_line(t, "    %s", words);
  bool is_divided = order_amount(model, visit.item.order) > visit.item.amount;
  add_line(t, "  %s to %s  %s, batch %d%s%s", time_in_words(arena, model, batch->start),
           time_in_words(arena, model, batch->end),
           lane_name(arena, model, batch->machine, batch->unit), number,
           is_divided
               ? arena_printf(arena, ", with %s of it", amount_text(model, visit.item.amount).text)
               : "",
           batch->load ? arena_printf(arena, ", %s", state_name(batch->load->state)) : "");
  if (paused > 0)
    add_line(t, "    paused for %s of that, while the machine was closed",
             length_in_words(arena, model, paused));
  if (machine->drop_time && is_last_step(model, visit.item))
    add_line(t, "    complete at %s, under `complete after`",
             time_in_words(arena, model, batch->end + lag));
  else if (lag > 0)
    add_line(t, "    waited %s to be complete, under a `wait` rule",
             length_in_words(arena, model, lag));
  t->step = -1;
}

// Of the order's batches at the step before, the last that had ended by then; NULL if none had.
static const Batch *batch_left_for(const Visit *first, const Visit *visit) {
  const Batch *before = NULL;
  for (const Visit *other = first; other < visit; other++)
    if (other->item.order == visit->item.order && other->item.step == visit->item.step - 1 &&
        (!before || other->batch->end <= visit->batch->start))
      before = other->batch;
  return before;
}

static const char *outcome_in_words(Arena *arena, const Problem *model, const Order *order,
                                    int64_t completion) {
  const char *words = arena_printf(arena, "%s is complete at %s", order->name,
                                   time_in_words(arena, model, completion));
  if (order->due == NEVER)
    return words;
  if (completion == order->due)
    return arena_printf(arena, "%s, just when it is due", words);
  return arena_printf(
      arena, "%s, %s %s: it is due at %s", words,
      length_in_words(arena, model, max64(completion - order->due, order->due - completion)),
      completion > order->due ? "late" : "early", limit_in_words(arena, model, order->due));
}

void put_why(Writer *out, const Report *report, int order, bool as_json) {
  enum { MOST_STEPS_TOLD = 2000 };
  Arena arena = {0};
  const Problem *model = report->model;
  const Order *own = &model->orders[order];
  int entry = entry_of_order(model, order);
  WhyWriter t = {
      .out = out, .index = index_schedule(&arena, report), .as_json = as_json, .step = -1};
  Entries entries = entry_completions(&arena, model, &report->result->schedule);
  Wide completion = entries.completions[entry];
  bool is_left_out = is_entry_left_out(entries, entry);
  const char *outcome =
      is_left_out
          ? arena_printf(&arena, "%s is left out, at a cost of %s", own->name,
                         cost_text(model, entry_fee(model, entries, entry)).text)
          : outcome_in_words(&arena, model, own, (int64_t)time_from_millionths(model, completion));
  Visits visits = visits_by_order(&arena, &report->result->schedule);
  const Visit *first = visits.items;
  while (first < END_OF(visits) && first->item.order < order)
    first++;
  if (as_json) {
    put(out, "{\"format\": 1, \"name\": ");
    put_json_string(out, own->name);
    put_format(out, ", \"completion\": %s, \"words\": ",
               is_left_out ? "null" : decimal(completion, 6).text);
    put_json_string(out, outcome);
    put_json_exceptions(out, report);
    put(out, ", \"steps\": [");
  } else {
    put_recap(out, report);
  }
  add_line(&t, "%s.", outcome);
  for (const Visit *visit = first;
       visit < END_OF(visits) && entry_of_order(model, visit->item.order) == entry &&
       t.told < MOST_STEPS_TOLD;
       visit++) {
    if (visit == first || visit[-1].item.order != visit->item.order) {
      add_line(&t, "%s", "");
      add_line(&t, "%s is there from %s.", order_title(&arena, model, visit->item.order),
               time_in_words(&arena, model, own->release));
    }
    add_step(&t, *visit, batch_left_for(first, visit));
  }
  if (t.told == last_step(model, order) + 1) {
    add_line(&t, "%s", "");
    add_line(&t, "It is on machines for %s, and waits for %s.",
             length_in_words(&arena, model, t.worked), length_in_words(&arena, model, t.waited));
  }
  put_explanation(&t);
  arena_free(&arena);
}
