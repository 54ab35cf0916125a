// Makes several orders of one entry of the book: the parts that `cut orders` asks for and, where a
// rule follows single copies, the copies of its `count`.
#include "compiler/context.h"

enum { MAX_FOLLOWED_COPIES = 200000 };

typedef struct {
  const int64_t *size; // by entry; NULL if orders are not cut
  int64_t limit;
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

static Cut read_cut(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_CUT];
  Cut cut = {0};
  Column *column = statement && can_be_cut(c, statement->name)
                       ? require_column(c, &c->orders, statement->name)
                       : NULL;
  if (!column || !evaluate_amount(c, statement->value, "the size of a part", &cut.limit))
    return cut;
  if (cut.limit == 0) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, statement->value.span, "the size of a part is 0");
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
    if (size[entry] > cut.limit) {
      cut.size = size;
      c->cut_column = column;
    }
  }
  return cut;
}

static int64_t part_count(Cut cut, int entry) {
  return cut.size && cut.size[entry] > cut.limit ? ceil_div(cut.size[entry], cut.limit) : 1;
}

// The first statement that tells an order's copies apart, or NULL.
static const Statement *follower_of_copies(const Compiler *c, Cut cut) {
  static const StatementKind kinds[] = {STATEMENT_WAIT, STATEMENT_HOLD, STATEMENT_PRECEDE,
                                        STATEMENT_APART, STATEMENT_TOGETHER};
  for (int i = 0; i < COUNT_OF(kinds); i++)
    if (c->sole[kinds[i]])
      return c->sole[kinds[i]];
  return cut.size ? c->sole[STATEMENT_CUT] : NULL;
}

static void spell_out(Compiler *c, Cut cut, int total) {
  Problem *problem = c->problem;
  int entries = problem->order_count;
  Order *orders = NEW(c->arena, Order, total);
  Portion *portions = NEW(c->arena, Portion, total);
  int *route_of = problem->route_of ? NEW(c->arena, int, total) : NULL;
  int64_t *part_sizes = NEW(c->scratch, int64_t, total);
  int *first_portion = NEW(c->scratch, int, entries + 1);
  for (int entry = 0, order = 0; entry < entries; entry++) {
    int copies = (int)problem->orders[entry].count;
    int parts = (int)part_count(cut, entry);
    for (int i = 0; i < copies * parts; i++, order++) {
      orders[order] = problem->orders[entry];
      orders[order].count = 1;
      portions[order] = (Portion){.entry = entry,
                                  .copy = copies > 1 ? i / parts + 1 : 0,
                                  .part = parts > 1 ? i % parts + 1 : 0};
      if (route_of)
        route_of[order] = problem->route_of[entry];
      if (cut.size)
        part_sizes[order] = min64(cut.limit, cut.size[entry] - i % parts * cut.limit);
    }
    first_portion[entry + 1] = order;
  }
  problem->orders = orders;
  problem->order_count = total;
  problem->portions = portions;
  problem->route_of = route_of;
  c->part_sizes = part_sizes;
  c->first_portion = first_portion;
}

void compile_portions(Compiler *c) {
  const Problem *problem = c->problem;
  Cut cut = read_cut(c);
  const Statement *follower = follower_of_copies(c, cut);
  if (!follower || c->diagnostics->errors > 0) {
    c->cut_column = NULL;
    return;
  }
  Wide total = 0;
  for (int entry = 0; entry < problem->order_count; entry++)
    total += (Wide)problem->orders[entry].count * part_count(cut, entry);
  if (total > problem->order_count + MAX_FOLLOWED_COPIES) {
    diagnose(c->diagnostics, E_LIMIT, follower->span,
             "this follows each copy and part by itself, and there are %s", decimal(total, 0).text);
    hint(c->diagnostics, "`count` and `cut orders` may then add %d orders; plan in larger lots",
         MAX_FOLLOWED_COPIES);
    c->cut_column = NULL;
  } else if (total > problem->order_count) {
    spell_out(c, cut, (int)total);
  }
}
