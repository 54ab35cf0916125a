// An export of events reports the start of a step in one row, and its end in another.
#include "compiler/history.h"

static bool is_open(const ListedItem *item) {
  bool has_only_start = item->state == STATE_NONE && item->end.value == NOT_GIVEN;
  return item->start.value != NOT_GIVEN && (item->state == STATE_RUNNING || has_only_start);
}

static bool is_ending(const ListedItem *item) {
  return item->start.value == NOT_GIVEN && item->state != STATE_RUNNING;
}

// Whether all rows of its order, part and copy are of the same goods.
static bool is_of_one_lot(const Compiler *c, const ListedItem *item) {
  if (item->entry == NOT_KNOWN || c->sole[STATEMENT_SPLIT])
    return false;
  bool is_one_copy = item->copy != NOT_GIVEN || c->problem->orders[item->entry].count == 1;
  return is_one_copy && (item->part != NOT_GIVEN || !c->sole[STATEMENT_CUT]);
}

static bool ends_it(Compiler *c, const ListedItem *ending, const ListedItem *open) {
  bool is_same_work = ending->step == open->step && ending->part == open->part &&
                      ending->copy == open->copy && may_agree(ending->amount, open->amount);
  bool is_same_machine = is_on_same_machine(c, ending, open);
  bool is_timed = ending->end.value != NOT_GIVEN;
  if (!is_open(open) || !is_same_work || (is_timed && ending->end.value <= open->start.value))
    return false;
  if (!is_of_one_lot(c, ending))
    return is_timed && is_same_machine && ending->unit == open->unit;
  bool may_be_same_machine =
      is_same_machine || ending->machine.length == 0 || open->machine.length == 0;
  return (is_timed || open < ending) && may_be_same_machine && may_agree(ending->unit, open->unit);
}

// The earliest of these rows that the row ends; NULL if there is none.
static ListedItem *started_by(Compiler *c, const ListedItem *ending, IntArray rows) {
  ListedItem *earliest = NULL;
  for (int i = 0; i < rows.count; i++) {
    ListedItem *open = &c->progress->items.items[rows.items[i]];
    if (ends_it(c, ending, open) && (!earliest || open->start.value < earliest->start.value))
      earliest = open;
  }
  return earliest;
}

static void take_start(Compiler *c, ListedItem *ending, const ListedItem *open) {
  ending->start = open->start;
  ending->state = max_int(ending->state, STATE_DONE);
  if (ending->machine.length == 0)
    ending->machine = open->machine;
  ending->unit = max_wide(ending->unit, open->unit);
  ending->amount = max_wide(ending->amount, open->amount);
  take_missing_values(c, ending, open);
}

void join_events(Compiler *c) {
  ScheduleFile *table = c->progress;
  ListedItem *items = table->items.items;
  Names orders = {0};
  IntArray *open_rows = NEW(c->scratch, IntArray, table->items.count); // by those
  for (int i = 0; i < table->items.count; i++) {
    if (!is_open(&items[i]))
      continue;
    int order = names_intern(&orders, c->scratch, items[i].order);
    PUSH(c->scratch, open_rows[order], i);
  }
  bool *is_joined = NEW(c->scratch, bool, table->items.count);
  for (ListedItem *item = items; item < END_OF(table->items); item++) {
    int order = is_ending(item) ? names_find(&orders, item->order) : NOT_KNOWN;
    ListedItem *open = order < 0 ? NULL : started_by(c, item, open_rows[order]);
    if (!open)
      continue;
    take_start(c, item, open);
    open->state = STATE_DONE;
    is_joined[open - items] = true;
  }
  int kept = 0;
  for (int i = 0; i < table->items.count; i++) {
    if (is_joined[i])
      continue;
    c->progress_places.items[kept] = c->progress_places.items[i];
    items[kept++] = items[i];
  }
  table->items.count = c->progress_places.count = kept;
}
