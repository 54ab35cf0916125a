// Reads what has happened, as far as that can be done before the orders are cut into parts.
#include "compiler/history.h"

void report_row(Compiler *c, Code code, const ListedItem *item, Span place, const char *format,
                ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *words = arena_vprintf(c->scratch, format, arguments);
  va_end(arguments);
  if (item->where)
    diagnose(c->diagnostics, code, (Span){history_of(c)->source, 0, 0}, "%s: %s", item->where,
             words);
  else
    diagnose(c->diagnostics, code, place, "%s", words);
}

ProgressPlaces places_of(const Compiler *c, const ListedItem *item) {
  const ScheduleFile *table = c->progress;
  if (table && item >= table->items.items && item < END_OF(table->items))
    return c->progress_places.items[item - table->items.items];
  Span row = item->place;
  return (ProgressPlaces){row, row, row, row, row, row, row};
}

static bool is_before_now(const Compiler *c, ListedTime time) {
  // Without a now, a negative number is a slip and no report.
  if (time.value == NOT_GIVEN || (!c->has_now && !time.is_dated))
    return false;
  return time.value < c->now || (time.rival != NOT_GIVEN && time.rival < c->now);
}

bool is_moved_into_past(const Compiler *c, const ListedItem *item, Wide start) {
  const ScheduleFile *plan = c->options->plan;
  return plan->has_states && item->state == STATE_NONE && start < plan->now.value;
}

bool may_be_past(const Compiler *c, const ListedItem *item) {
  if (is_from_table(c))
    return true;
  bool is_cleared = item->start.value == NOT_GIVEN && item->end.value == NOT_GIVEN;
  if (is_cleared)
    return item->state != STATE_NONE && item->batch.length == 0;
  if (item->state != STATE_NONE)
    return true;
  if (item->start.value != NOT_GIVEN && is_moved_into_past(c, item, item->start.value))
    return false;
  // The start that goes with an end is worked out later.
  return item->start.value == NOT_GIVEN ? c->has_now : is_before_now(c, item->start);
}

int listed_machine(Compiler *c, Text name) {
  int declared = names_find(&c->machine_names, text_fold(c->scratch, name));
  return declared < 0 ? NOT_KNOWN : c->machine_number[declared];
}

IntArray planned_rows(const Compiler *c, int entry) {
  return c->planned_rows && entry != NOT_KNOWN ? c->planned_rows[entry] : (IntArray){0};
}

Text listed_value(const ListedItem *item, Text key) {
  for (int i = 0; i < item->values.count; i++)
    if (text_equal(item->values.items[i].column, key))
      return item->values.items[i].text;
  return (Text){0};
}

void take_missing_values(Compiler *c, ListedItem *item, const ListedItem *other) {
  for (const ListedValue *value = other->values.items; value < END_OF(other->values); value++)
    if (!listed_value(item, value->column).start)
      PUSH(c->scratch, item->values, *value);
}

bool is_on_same_machine(Compiler *c, const ListedItem *a, const ListedItem *b) {
  return text_equal(text_fold(c->scratch, a->machine), text_fold(c->scratch, b->machine));
}

// Besides our own words, those that shop-floor systems mostly use.
WorkState state_called(Text word) {
  static const struct {
    const char *word;
    WorkState state;
  } states[] = {{"done", STATE_DONE},           {"complete", STATE_DONE},
                {"completed", STATE_DONE},      {"finished", STATE_DONE},
                {"running", STATE_RUNNING},     {"started", STATE_RUNNING},
                {"in progress", STATE_RUNNING}, {"failed", STATE_FAILED}};
  for (int i = 0; i < COUNT_OF(states); i++)
    if (text_is(word, states[i].word))
      return states[i].state;
  return STATE_NONE;
}

// Plans from before they had states may carry the book's own column of that name.
static bool shows_book_column(Compiler *c, const ScheduleFile *file) {
  if (file == c->progress || !file->is_sheet || !has_column(c, &c->orders, text_of("state")))
    return false;
  for (const ListedItem *item = file->items.items; item < END_OF(file->items); item++)
    if (item->state_word.length > 0 && state_called(item->state_word) == STATE_NONE)
      return true;
  return false;
}

static void read_states(Compiler *c, ScheduleFile *file) {
  if (shows_book_column(c, file)) {
    file->has_states = false;
    return;
  }
  for (ListedItem *item = file->items.items;
       item < END_OF(file->items) && !diagnostics_full(c->diagnostics); item++) {
    item->state = state_called(item->state_word);
    if (item->state != STATE_NONE || item->state_word.length == 0)
      continue;
    report_row(c, E_BAD_PROGRESS, item, places_of(c, item).state, "`%s` is not a state",
               shown(c, item->state_word));
    hint(c->diagnostics, "write `done`, `running` or `failed`, or leave it blank");
  }
}

static void index_plan(Compiler *c, const ScheduleFile *plan) {
  c->planned_rows = NEW(c->scratch, IntArray, c->problem->order_count);
  for (int i = 0; i < plan->items.count; i++)
    if (plan->items.items[i].entry != NOT_KNOWN)
      PUSH(c->scratch, c->planned_rows[plan->items.items[i].entry], i);
}

static void forget_findings(ScheduleFile *plan) {
  for (ListedItem *item = plan->items.items; item < END_OF(plan->items); item++) {
    item->state = STATE_NONE;
    item->is_past = item->is_moved_back = item->is_rewritten = item->is_relied_on = false;
    item->cause = NULL;
    item->step = item->stated_step;
    item->redo = item->stated_redo;
  }
}

void read_history(Compiler *c) {
  ScheduleFile *plan = c->options->plan;
  int errors_before = c->diagnostics->errors;
  if (plan) {
    forget_findings(plan);
    settle_plan_dates(c);
    read_states(c, plan);
  }
  compile_now(c);
  if (c->diagnostics->errors == errors_before)
    read_progress(c);
  if (c->diagnostics->errors > errors_before)
    return;
  if (plan) {
    plan->is_outrun = is_from_table(c);
    plan->has_parts = c->sole[STATEMENT_CUT] != NULL;
    find_listed_orders(c, plan);
  }
  if (c->progress) {
    read_states(c, c->progress);
    find_listed_orders(c, c->progress);
  }
  const ScheduleFile *history = history_of(c);
  for (int i = 0; history && i < history->items.count; i++)
    c->has_history |= may_be_past(c, &history->items.items[i]);
  if (!c->has_history || c->diagnostics->errors > errors_before)
    return;
  if (plan) {
    index_plan(c, plan);
    follow_changed_routes(c);
  }
  if (c->progress) {
    join_events(c);
    number_reported_steps(c);
    fill_gaps_from_plan(c);
  }
  check_numbered_orders(c);
}
