// The sizes of a cut order's parts. One that has started keeps the size that it ran with, and the
// rest of the order is cut around it.
#include "base/sort.h"
#include "compiler/history.h"
#include "grammar/header.h"

int64_t size_when_run(Compiler *c, const ListedItem *item) {
  const Statement *cut = c->sole[STATEMENT_CUT];
  Text text = cut ? listed_value(item, header_key(c->scratch, cut->cut.column.text)) : (Text){0};
  int64_t size = 0;
  bool is_size = text.length > 0 && parse_millionths(text, &size) <= NUMBER_ROUNDED && size > 0;
  return is_size ? size : BLANK;
}

StartedRows *rows_that_size_parts(Compiler *c) {
  if (!c->has_history || !c->sole[STATEMENT_CUT])
    return NULL;
  ScheduleFile *history = history_of(c);
  StartedRows *rows = NEW(c->scratch, StartedRows, c->problem->order_count);
  for (ListedItem *item = history->items.items; item < END_OF(history->items); item++)
    if (item->entry != NOT_KNOWN && may_be_past(c, item) && !item->has_not_run &&
        size_when_run(c, item) != BLANK)
      PUSH(c->scratch, rows[item->entry], item);
  return rows;
}

static Part *part_numbered(Parts parts, int number) {
  for (Part *part = parts.items; part < END_OF(parts); part++)
    if (part->number == number)
      return part;
  return NULL;
}

static int first_free_number(Parts parts, int after) {
  while (part_numbered(parts, ++after))
    continue;
  return after;
}

static bool is_at_same_step(Compiler *c, const ListedItem *a, const ListedItem *b) {
  if (a->step != NOT_GIVEN || b->step != NOT_GIVEN)
    return a->step == b->step;
  int first = listed_machine(c, a->machine);
  int second = listed_machine(c, b->machine);
  if (has_routes(c->problem) || first == NOT_KNOWN || second == NOT_KNOWN)
    return first == second;
  return c->problem->machines[first].stage == c->problem->machines[second].stage;
}

// Rows that give no part tell the parts by their sizes, at the step that the most has reached.
static void add_unnumbered(Compiler *c, StartedRows rows, Parts *parts) {
  const ListedItem *fullest = NULL;
  Wide most = 0;
  for (ListedItem **row = rows.items; row < END_OF(rows); row++) {
    Wide total = 0;
    for (ListedItem **other = rows.items; other < END_OF(rows); other++)
      if (is_at_same_step(c, *row, *other) && (*other)->state != STATE_FAILED)
        total += size_when_run(c, *other);
    fullest = total > most ? *row : fullest;
    most = max_wide(most, total);
  }
  if (!fullest && rows.count > 0) {
    Part failed = {first_free_number(*parts, 0), size_when_run(c, rows.items[0])};
    PUSH(c->scratch, *parts, failed);
  }
  for (ListedItem **row = rows.items; fullest && row < END_OF(rows); row++) {
    if (!is_at_same_step(c, fullest, *row) || (*row)->state == STATE_FAILED)
      continue;
    Part part = {first_free_number(*parts, 0), size_when_run(c, *row)};
    PUSH(c->scratch, *parts, part);
  }
}

// Whether a row with no part may be another step of a part that does have its number.
static bool follows_numbered_part(Compiler *c, StartedRows numbered, const ListedItem *item) {
  for (ListedItem **row = numbered.items; row < END_OF(numbered); row++)
    if (size_when_run(c, *row) == size_when_run(c, item) &&
        (!is_at_same_step(c, *row, item) || item->state == STATE_FAILED ||
         (*row)->state == STATE_FAILED))
      return true;
  return false;
}

// A plan gives no numbers to copies that were alike. Those that had begun are taken as the first.
static bool is_of_copy(Compiler *c, StartedRows rows, const ListedItem *item, int copy) {
  if (ordinal_of(item->copy) > 0)
    return ordinal_of(item->copy) == max_int(copy, 1);
  if (copy == 0 || is_from_table(c))
    return copy == 0;
  Wide begun = 0;
  for (ListedItem **row = rows.items; row < END_OF(rows) && begun < (Wide)copy * MILLION; row++) {
    bool is_of_other_copy =
        *row == item || ((*row)->part == item->part && (*row)->state != STATE_FAILED);
    if (is_of_other_copy && is_at_same_step(c, *row, item))
      begun += (*row)->amount == NOT_GIVEN ? MILLION : (*row)->amount;
  }
  return begun >= (Wide)copy * MILLION;
}

static Parts started_parts(Compiler *c, StartedRows rows, int copy) {
  Parts parts = {0};
  StartedRows numbered = {0};
  StartedRows unnumbered = {0};
  for (ListedItem **row = rows.items; row < END_OF(rows); row++) {
    if (!is_of_copy(c, rows, *row, copy))
      continue;
    // A plan gives no number to the only part.
    int number = (*row)->part == NOT_GIVEN && !is_from_table(c) ? 1 : ordinal_of((*row)->part);
    Part *known = part_numbered(parts, number);
    if (number == 0) {
      PUSH(c->scratch, unnumbered, *row);
      continue;
    }
    PUSH(c->scratch, numbered, *row);
    if (known)
      known->size = size_when_run(c, *row);
    else
      PUSH(c->scratch, parts, (Part){number, size_when_run(c, *row)});
  }
  StartedRows others = {0};
  for (ListedItem **row = unnumbered.items; row < END_OF(unnumbered); row++)
    if (!follows_numbered_part(c, numbered, *row))
      PUSH(c->scratch, others, *row);
  add_unnumbered(c, others, &parts);
  return parts;
}

// Only an order that is cut otherwise than usual depends on whether its rows have run.
static void mark_rows(StartedRows rows) {
  for (int i = 0; i < rows.count; i++)
    rows.items[i]->is_relied_on = true;
}

// A limit with more decimals than the column may call for those.
static int64_t first_part_of(int64_t size, PartSize part_size) {
  if (part_size.even_to == 0 || size <= part_size.limit)
    return min64(size, part_size.limit);
  int64_t mean = ceil_div(size, ceil_div(size, part_size.limit));
  int64_t grain = part_size.even_to;
  while (ceil_div(mean, grain) * grain > part_size.limit)
    grain /= 10;
  return ceil_div(mean, grain) * grain;
}

// Of an order of which nothing has started; 0 if it has no such part.
static int64_t usual_part(int64_t size, PartSize part_size, int number) {
  for (int before = 1; before < number && size > 0; before++)
    size -= first_part_of(size, part_size);
  return first_part_of(size, part_size);
}

Parts parts_around(Compiler *c, StartedRows rows, int copy, int64_t size, PartSize part_size) {
  Parts started = started_parts(c, rows, copy);
  Parts parts = {0};
  for (const Part *part = started.items; part < END_OF(started); part++)
    if (part->size != usual_part(size, part_size, part->number))
      mark_rows(rows);
  for (Part *part = started.items; part < END_OF(started) && size > 0; part++) {
    PUSH(c->scratch, parts, (Part){part->number, min64(part->size, size)});
    size -= LAST(parts).size;
  }
  for (int number = 0; size > 0 || parts.count == 0; size -= LAST(parts).size) {
    number = first_free_number(started, number);
    PUSH(c->scratch, parts, (Part){number, first_part_of(size, part_size)});
  }
  int64_t *numbers = NEW(c->scratch, int64_t, parts.count);
  for (int i = 0; i < parts.count; i++)
    numbers[i] = parts.items[i].number;
  const int *sequence = sorted_by_key(c->scratch, parts.count, numbers, ASCENDING);
  Parts sorted = {0};
  for (int i = 0; i < parts.count; i++)
    PUSH(c->scratch, sorted, parts.items[sequence[i]]);
  return sorted;
}
