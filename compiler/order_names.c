// Finds the orders that the rows of a plan or a progress table name. A name that the book lacks is
// of an order that has left it, unless it could as well be a slip for one that has not.
#include "compiler/history.h"
#include "grammar/table.h"

enum { SEVERAL = -2 };

// Keys, each with the entry that has it, or SEVERAL.
typedef struct {
  Names keys;
  IntArray entries;
} Index;

typedef struct {
  Compiler *c;
  ScheduleFile *file;
  bool is_plan;
  Names names;    // by entry
  bool *is_taken; // by entry: the plan has it under its own name

  // Of the entries that are not taken. They are made for the first name that is not found.
  bool is_indexed;
  Index tidied;
  Index numbers;
  Index lookalikes;
  IntArray figures;   // numbers and dates
  IntArray rewritten; // that look as if the book had been through a spreadsheet
  Names departed;     // as the plan has found

  Names judged;      // the names that are not found
  IntArray verdicts; // by those: an entry, or NOT_KNOWN
} Finder;

static Text name_of(const Finder *f, int entry) {
  return text_of(f->c->problem->orders[entry].name);
}

static void index_add(Arena *arena, Index *index, Text key, int entry) {
  int at = names_intern(&index->keys, arena, key);
  if (at == index->entries.count)
    PUSH(arena, index->entries, entry);
  else
    index->entries.items[at] = SEVERAL;
}

static int index_find(const Index *index, Text key) {
  int at = key.length > 0 ? names_find(&index->keys, key) : -1;
  return at < 0 ? NOT_KNOWN : index->entries.items[at];
}

// Without case, spaces, and the zeros that lead a number.
static Text lookalike_key(Arena *arena, Text name) {
  Text folded = text_fold(arena, name);
  char *key = NEW(arena, char, folded.length + 1);
  int length = 0;
  for (Text rest = folded; rest.length > 0;) {
    Text character = rest;
    text_next(&rest);
    character.length -= rest.length;
    bool leads = character.start[0] == '0' && rest.length > 0 && is_digit(rest.start[0]) &&
                 (length == 0 || !is_digit(key[length - 1]));
    if (leads || text_trim(character).length == 0)
      continue;
    memcpy(key + length, character.start, (size_t)character.length);
    length += character.length;
  }
  return (Text){key, length};
}

static void make_indexes(Finder *f) {
  Arena *scratch = f->c->scratch;
  f->is_indexed = true;
  for (int entry = 0; entry < f->c->problem->order_count; entry++) {
    Text name = name_of(f, entry);
    if (f->is_taken[entry])
      continue;
    index_add(scratch, &f->tidied, text_composed(scratch, tidy_text(name)), entry);
    index_add(scratch, &f->lookalikes, lookalike_key(scratch, name), entry);
    if (!is_number_or_date(name))
      continue;
    index_add(scratch, &f->numbers, number_key(scratch, name), entry);
    PUSH(scratch, f->figures, entry);
    if (looks_rewritten(name))
      PUSH(scratch, f->rewritten, entry);
  }
  const ScheduleFile *plan = f->is_plan ? NULL : f->c->options->plan;
  for (int i = 0; plan && i < plan->items.count; i++)
    if (plan->items.items[i].entry == NOT_KNOWN && plan->items.items[i].order.start)
      names_intern(&f->departed, scratch, plan->items.items[i].order);
}

// The entry whose name a spreadsheet would save like this, NOT_KNOWN or SEVERAL.
static int original_of(const Finder *f, Text saved) {
  if (!looks_rewritten(saved))
    return index_find(&f->numbers, number_key(f->c->scratch, saved));
  int found = NOT_KNOWN;
  for (const int *entry = f->figures.items; entry < END_OF(f->figures); entry++)
    if (could_be_rewritten(name_of(f, *entry), saved))
      found = found == NOT_KNOWN ? *entry : SEVERAL;
  return found;
}

static int lookalike_of(const Finder *f, Text name) {
  int found = index_find(&f->lookalikes, lookalike_key(f->c->scratch, name));
  if (found == NOT_KNOWN)
    found = original_of(f, name);
  for (int i = 0; found == NOT_KNOWN && i < f->rewritten.count; i++)
    if (could_be_rewritten(name, name_of(f, f->rewritten.items[i])))
      found = f->rewritten.items[i];
  return found;
}

static void report_doubt(const Finder *f, const ListedItem *item, int lookalike) {
  Compiler *c = f->c;
  if (lookalike == SEVERAL) {
    report_row(c, E_AMBIGUOUS, item, item->order_place,
               "the book has no order `%s`, but several that it could be", shown(c, item->order));
    hint(c->diagnostics, "write the name as the book has it, in a cell formatted as text");
    return;
  }
  report_row(c, E_AMBIGUOUS, item, item->order_place, "the book has no order `%s`, but it has `%s`",
             shown(c, item->order), shown(c, name_of(f, lookalike)));
  hint(c->diagnostics, "write the two alike; if this is another order, which has left the book, "
                       "give it a name of its own here");
}

// A plan that we wrote has each name right but for what a spreadsheet has done to it. A table that
// has 1001.1 may as well mean just that.
static int mended_entry(const Finder *f, Text name) {
  int entry =
      f->file->is_sheet ? index_find(&f->tidied, text_composed(f->c->scratch, name)) : NOT_KNOWN;
  if (entry == NOT_KNOWN && f->file->is_sheet && (f->is_plan || looks_rewritten(name)))
    entry = original_of(f, name);
  return entry == SEVERAL ? NOT_KNOWN : entry;
}

static void judge_name(Finder *f, ListedItem *item) {
  Compiler *c = f->c;
  if (!f->is_indexed)
    make_indexes(f);
  if (names_find(&f->departed, item->order) >= 0)
    return;
  int index = names_intern(&f->judged, c->scratch, item->order);
  if (index == f->verdicts.count)
    PUSH(c->scratch, f->verdicts, mended_entry(f, item->order));
  int *verdict = &f->verdicts.items[index];
  item->entry = max_int(*verdict, NOT_KNOWN);
  item->is_rewritten = item->entry != NOT_KNOWN;
  if (*verdict != NOT_KNOWN || f->file != history_of(c) || !may_be_past(c, item))
    return;
  int lookalike = lookalike_of(f, item->order);
  if (lookalike != NOT_KNOWN)
    report_doubt(f, item, lookalike);
  // Each name is questioned once.
  *verdict = SEVERAL;
}

void find_listed_orders(Compiler *c, ScheduleFile *file) {
  const Problem *problem = c->problem;
  Finder f = {.c = c,
              .file = file,
              .is_plan = file != c->progress,
              .is_taken = NEW(c->scratch, bool, problem->order_count)};
  names_reserve(&f.names, c->scratch, problem->order_count);
  for (int entry = 0; entry < problem->order_count; entry++)
    names_intern(&f.names, c->scratch, name_of(&f, entry));
  for (ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    item->entry =
        item->exact_order.length > 0 ? names_find(&f.names, item->exact_order) : NOT_KNOWN;
    if (item->entry == NOT_KNOWN && item->order.start)
      item->entry = names_find(&f.names, item->order);
    if (item->entry != NOT_KNOWN)
      f.is_taken[item->entry] = f.is_plan;
  }
  for (ListedItem *item = file->items.items;
       item < END_OF(file->items) && !diagnostics_full(c->diagnostics); item++)
    if (item->entry == NOT_KNOWN && item->order.length > 0)
      judge_name(&f, item);
}

// Several names may have come out alike, of which the book has kept one.
static bool has_rows_to_spare(const Compiler *c, int entry) {
  const Problem *problem = c->problem;
  const ScheduleFile *plan = c->options->plan;
  int first = first_portion_of(c, entry);
  Wide room = 0;
  for (int order = first; order < first_portion_of(c, entry + 1); order++)
    room += (Wide)problem->orders[order].count * MILLION * (last_step(problem, order) + 1);
  if (problem->split)
    room = (Wide)order_amount(problem, first) * problem->machines->capacities.items->grain;
  IntArray rows = planned_rows(c, entry);
  for (int i = 0; i < rows.count; i++) {
    const ListedItem *item = &plan->items.items[rows.items[i]];
    if (item->state == STATE_FAILED)
      return false;
    room -= item->amount == NOT_GIVEN ? MILLION : item->amount;
  }
  return room < 0;
}

void question_rewritten_names(Compiler *c) {
  const ScheduleFile *plan = c->options->plan;
  for (const ListedItem *item = plan->items.items; item < END_OF(plan->items); item++) {
    if (!item->is_rewritten || !may_be_past(c, item) || !has_rows_to_spare(c, item->entry))
      continue;
    report_row(c, E_AMBIGUOUS, item, item->order_place,
               "`%s` could be order `%s`, but it stands for more than that one",
               shown(c, item->order), c->problem->orders[first_portion_of(c, item->entry)].name);
    hint(c->diagnostics, "write the names as they were, in cells formatted as text");
    return;
  }
}
