// Makes several orders of one entry of the book: the parts that `cut orders` asks for and, where a
// rule follows single copies, the copies of its `count`.
#include "base/sort.h"
#include "compiler/history.h"

enum { MAX_FOLLOWED_COPIES = 200000 };

typedef struct {
  const Column *column;
  const int64_t *size; // by entry; NULL if orders are not cut
  PartSize part_size;
  StartedRows *started; // by entry; may be NULL
} Cut;

static bool can_be_cut(Compiler *c, Name name) {
  static const char *const fixed[] = {"name", "count", "release", "due", "deadline"};
  if (steps_have_column(c, name)) {
    diagnose(c->diagnostics, E_BAD_RULE, name.span,
             "`%s` is in the routing table, where it cannot be cut", shown(c, name.text));
    hint(c->diagnostics, "keep that column in the orders alone");
    return false;
  }
  for (int i = 0; i < COUNT_OF(fixed); i++) {
    if (text_is(text_trim(name.text), fixed[i])) {
      diagnose(c->diagnostics, E_BAD_RULE, name.span, "orders cannot be cut at `%s`", fixed[i]);
      hint(c->diagnostics,
           "name a column of sizes; the copies of a `count` travel by themselves anyway");
      return false;
    }
  }
  return true;
}

// The last decimal place that any of the sizes uses.
static int64_t finest_decimal(const int64_t *sizes, int count) {
  int64_t grain = MILLION;
  for (int i = 0; i < count; i++)
    while (sizes[i] != BLANK && sizes[i] % grain != 0)
      grain /= 10;
  return grain;
}

static Cut read_cut(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_CUT];
  Cut cut = {0};
  Column *column = statement && can_be_cut(c, statement->cut.column)
                       ? require_column(c, &c->orders, statement->cut.column)
                       : NULL;
  if (!column ||
      !evaluate_amount(c, statement->cut.size, "the size of a part", &cut.part_size.limit))
    return cut;
  if (cut.part_size.limit == 0) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, statement->cut.size.span, "the size of a part is 0");
    hint(c->diagnostics, "give the most that one part may hold");
    return cut;
  }
  const int64_t *size = column_numbers(c, column, false);
  for (int entry = 0; entry < c->orders.row_count; entry++) {
    if (size[entry] == BLANK) {
      diagnose(c->diagnostics, E_BLANK_CELL, place_of_cell(column, entry), "order `%s` has no `%s`",
               c->problem->orders[entry].name, column->name);
      hint(c->diagnostics, "`cut orders` reads it; fill in the cell");
    }
  }
  static const char *const ways[] = {"evenly"};
  if (is_present(statement->cut.way) &&
      choose_word(c, statement->cut.way, "way to cut", ways, 1) == 0)
    cut.part_size.even_to = finest_decimal(size, c->orders.row_count);
  cut.column = column;
  cut.size = size;
  cut.started = rows_that_size_parts(c);
  return cut;
}

// There may be a few more, around those that have started.
static int64_t fewest_parts(Cut cut, int entry) {
  return cut.size && cut.size[entry] > cut.part_size.limit
             ? ceil_div(cut.size[entry], cut.part_size.limit)
             : 1;
}

static Parts parts_of(Compiler *c, Cut cut, int entry, int copy) {
  StartedRows started = cut.size && cut.started ? cut.started[entry] : (StartedRows){0};
  return parts_around(c, started, copy, cut.size ? cut.size[entry] : 0, cut.part_size);
}

static bool cuts_some_order(Compiler *c, Cut cut) {
  for (int entry = 0; cut.size && entry < c->problem->order_count; entry++) {
    if (cut.size[entry] > cut.part_size.limit)
      return true;
    for (int i = 0; cut.started && i < cut.started[entry].count; i++)
      if (size_when_run(c, cut.started[entry].items[i]) < cut.size[entry])
        return true;
  }
  return false;
}

static bool reports_copies(const Compiler *c) {
  const ScheduleFile *history = c->has_history ? history_of(c) : NULL;
  for (int i = 0; history && i < history->items.count; i++)
    if (ordinal_of(history->items.items[i].copy) > 0 && may_be_past(c, &history->items.items[i]))
      return true;
  return false;
}

// The first statement that tells an order's copies apart, or NULL.
static const Statement *follower_of_copies(const Compiler *c, Cut cut) {
  static const StatementKind kinds[] = {STATEMENT_WAIT,  STATEMENT_HOLD,     STATEMENT_PRECEDE,
                                        STATEMENT_APART, STATEMENT_TOGETHER, STATEMENT_OPTIONAL};
  for (int i = 0; i < COUNT_OF(kinds); i++)
    if (c->sole[kinds[i]])
      return c->sole[kinds[i]];
  for (const Statement *line = c->syntax.lines.items; line < END_OF(c->syntax.lines); line++)
    if (line->kind == LINE_BLOCKING)
      return line;
  if (cut.size)
    return c->sole[STATEMENT_CUT];
  return reports_copies(c) ? c->sole[STATEMENT_MINIMIZE] : NULL;
}

int64_t copies_of_entry(const Compiler *c, int entry) {
  int64_t copies = 0;
  for (int order = first_portion_of(c, entry); order < first_portion_of(c, entry + 1); order++)
    copies += continues_whole(c->problem, order) ? 0 : c->problem->orders[order].count;
  return copies;
}

// By entry: the rows that may be past and name a copy.
static StartedRows *rows_of_copies(Compiler *c) {
  StartedRows *rows = NEW(c->scratch, StartedRows, c->problem->order_count);
  ScheduleFile *history = c->has_history ? history_of(c) : NULL;
  for (int i = 0; history && i < history->items.count; i++) {
    ListedItem *item = &history->items.items[i];
    if (item->entry != NOT_KNOWN && ordinal_of(item->copy) > 0 && may_be_past(c, item) &&
        !item->has_not_run)
      PUSH(c->scratch, rows[item->entry], item);
  }
  return rows;
}

static void add_copy(Compiler *c, Names *known, IntArray *numbers, int number) {
  Text key = {(const char *)CLONE(c->scratch, int, &number, 1), sizeof number};
  if (names_intern(known, c->scratch, key) == numbers->count)
    PUSH(c->scratch, *numbers, number);
}

// The rising numbers of an order's copies, or 0 for the only one. Where `count` has been lowered,
// those that began first stay.
static const int *copy_numbers(Compiler *c, StartedRows begun, int count) {
  bool is_lowered = false;
  for (int i = 0; i < begun.count; i++)
    is_lowered |= ordinal_of(begun.items[i]->copy) > count;
  if (!is_lowered)
    return identity(c->scratch, count + 1) + (count > 1);
  int64_t *keys = NEW(c->scratch, int64_t, max_int(begun.count, count));
  for (int i = 0; i < begun.count; i++) {
    begun.items[i]->is_relied_on = true;
    keys[i] = (int64_t)max_wide(-NEVER, min_wide(begun.items[i]->start.value, NEVER));
  }
  const int *in_time = sorted_by_key(c->scratch, begun.count, keys, ASCENDING);
  Names known = {0};
  IntArray numbers = {0};
  for (int i = 0; i < begun.count && numbers.count < count; i++)
    add_copy(c, &known, &numbers, ordinal_of(begun.items[in_time[i]]->copy));
  for (int number = 1; numbers.count < count; number++)
    add_copy(c, &known, &numbers, number);
  for (int i = 0; i < numbers.count; i++)
    keys[i] = numbers.items[i];
  int *rising = sorted_by_key(c->scratch, count, keys, ASCENDING);
  for (int i = 0; i < count; i++)
    rising[i] = (int)keys[rising[i]];
  return rising;
}

static void spell_out(Compiler *c, Cut cut) {
  Problem *problem = c->problem;
  int entries = problem->order_count;
  ARRAY(Portion) portions = {0};
  ARRAY(int64_t) part_sizes = {0};
  int *first_portion = NEW(c->scratch, int, entries + 1);
  const StartedRows *begun = rows_of_copies(c);
  for (int entry = 0; entry < entries; entry++) {
    int count = (int)problem->orders[entry].count;
    const int *copies = copy_numbers(c, begun[entry], count);
    for (const int *copy = copies; copy < copies + count; copy++) {
      Parts parts = parts_of(c, cut, entry, *copy);
      bool is_cut = parts.count > 1 || parts.items->number > 1;
      for (const Part *part = parts.items; part < END_OF(parts); part++) {
        PUSH(c->arena, portions, (Portion){entry, *copy, is_cut ? part->number : 0});
        PUSH(c->scratch, part_sizes, part->size);
      }
    }
    first_portion[entry + 1] = portions.count;
  }
  Order *orders = NEW(c->arena, Order, portions.count);
  int *route_of = problem->route_of ? NEW(c->arena, int, portions.count) : NULL;
  for (int order = 0; order < portions.count; order++) {
    orders[order] = problem->orders[portions.items[order].entry];
    orders[order].count = 1;
    if (route_of)
      route_of[order] = problem->route_of[portions.items[order].entry];
  }
  problem->orders = orders;
  problem->order_count = portions.count;
  problem->portions = portions.items;
  problem->route_of = route_of;
  c->cut_column = cut.size ? cut.column : NULL;
  c->part_sizes = part_sizes.items;
  c->first_portion = first_portion;
}

void compile_portions(Compiler *c) {
  const Problem *problem = c->problem;
  Cut cut = read_cut(c);
  if (c->diagnostics->errors > 0)
    return;
  if (!cuts_some_order(c, cut))
    cut.size = NULL;
  const Statement *follower = follower_of_copies(c, cut);
  if (!follower)
    return;
  Wide total = 0;
  for (int entry = 0; entry < problem->order_count; entry++)
    total += (Wide)problem->orders[entry].count * fewest_parts(cut, entry);
  if (total > problem->order_count + MAX_FOLLOWED_COPIES) {
    diagnose(c->diagnostics, E_LIMIT, follower->span,
             "this follows each copy and part by itself, and there are %s", decimal(total, 0).text);
    hint(c->diagnostics, "`count` and `cut orders` may then add %d orders; plan in larger lots",
         MAX_FOLLOWED_COPIES);
  } else if (total > problem->order_count || cut.size) {
    spell_out(c, cut);
  }
}
