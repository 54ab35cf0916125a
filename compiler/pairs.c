// The rules that name orders: `precede`, `apart` and `together`.
#include "compiler/context.h"

enum { MAX_PRECEDENCES = 5000000, LONGEST_CYCLE_SHOWN = 8 };

static int first_portion(const Compiler *c, int entry) {
  return c->first_portion ? c->first_portion[entry] : entry;
}

// The order's entry of the book; -1 after an error.
static int find_entry(Compiler *c, Text name, Span place) {
  const Order *orders = c->problem->orders;
  for (int entry = c->order_names.keys.count; entry < c->orders.row_count; entry++)
    names_intern(&c->order_names, c->scratch, text_of(orders[first_portion(c, entry)].name));
  int entry = names_find(&c->order_names, name);
  if (entry >= 0 || diagnostics_full(c->diagnostics))
    return entry;
  diagnose(c->diagnostics, E_UNKNOWN_NAME, place, "there is no order `%s`", shown(c, name));
  Suggestion suggestion = {.wanted = name};
  for (int i = 0; i < c->orders.row_count; i++)
    suggestion_consider(&suggestion, orders[first_portion(c, i)].name);
  if (memchr(name.start, ',', (size_t)name.length))
    hint(c->diagnostics, "in a cell, join several orders with `|`");
  else if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "order names compare exactly; if it has left the book, take it out here");
  return -1;
}

static void add_precedence(Compiler *c, int before_entry, int after_entry, Span place) {
  if (before_entry < 0 || after_entry < 0)
    return;
  Problem *problem = c->problem;
  int befores = first_portion(c, before_entry + 1) - first_portion(c, before_entry);
  int afters = first_portion(c, after_entry + 1) - first_portion(c, after_entry);
  if (problem->precedences.count + (int64_t)befores * afters > MAX_PRECEDENCES) {
    diagnose(c->diagnostics, E_LIMIT, place, "there are more than %d pairs that must precede",
             MAX_PRECEDENCES);
    hint(c->diagnostics, "every copy and part of one order pairs with each of the other");
    return;
  }
  for (int i = 0; i < befores * afters; i++) {
    Precedence pair = {.before = first_portion(c, before_entry) + i / afters,
                       .after = first_portion(c, after_entry) + i % afters,
                       .place = place};
    PUSH(c->arena, problem->precedences, pair);
  }
}

static void compile_precedence_column(Compiler *c, Name name) {
  const Column *column = require_column(c, &c->orders, name);
  for (int entry = 0; column && entry < c->orders.row_count; entry++) {
    Text list = text_of_cell(column, entry);
    Span place = place_of_cell(column, entry);
    for (Text before; next_alternative(&list, &before);)
      if (before.length > 0)
        add_precedence(c, find_entry(c, before, place), entry, place);
  }
}

static void compile_chain(Compiler *c, const Statement *statement) {
  NameList chain = statement->precede.chain;
  int before = -1;
  for (int i = 0; i < chain.count; i++) {
    Name name = chain.items[i];
    int entry = find_entry(c, name.text, name.span);
    add_precedence(c, before, entry, name.span);
    before = entry;
  }
  if (chain.count == 1) {
    diagnose(c->diagnostics, E_BAD_RULE, statement->span, "`precede` needs two orders or more");
    hint(c->diagnostics, "write `precede A -> B`, or `precede by COLUMN`");
  }
}

// By order: a precedence that holds it back for ever, or NULL.
static const Precedence **find_blocked_orders(Compiler *c) {
  const Problem *problem = c->problem;
  const Precedence *pairs = problem->precedences.items;
  int *awaited = NEW(c->scratch, int, problem->order_count);
  IntArray *leaving = NEW(c->scratch, IntArray, problem->order_count);
  for (int i = 0; i < problem->precedences.count; i++) {
    awaited[pairs[i].after]++;
    PUSH(c->scratch, leaving[pairs[i].before], pairs[i].after);
  }
  IntArray unblocked = {0};
  for (int order = 0; order < problem->order_count; order++)
    if (awaited[order] == 0)
      PUSH(c->scratch, unblocked, order);
  for (int i = 0; i < unblocked.count; i++) {
    IntArray afters = leaving[unblocked.items[i]];
    for (int k = 0; k < afters.count; k++)
      if (--awaited[afters.items[k]] == 0)
        PUSH(c->scratch, unblocked, afters.items[k]);
  }
  const Precedence **blocker = NEW(c->scratch, const Precedence *, problem->order_count);
  for (int i = 0; i < problem->precedences.count; i++)
    if (awaited[pairs[i].before] > 0)
      blocker[pairs[i].after] = &pairs[i];
  return blocker;
}

static void check_for_cycle(Compiler *c) {
  const Problem *problem = c->problem;
  const Precedence **blocker = find_blocked_orders(c);
  int order = 0;
  while (order < problem->order_count && !blocker[order])
    order++;
  if (order == problem->order_count)
    return;
  // Going back as many times as there are orders ends on the cycle itself.
  for (int i = 0; i < problem->order_count; i++)
    order = blocker[order]->before;
  const char *cycle = problem->orders[order].name;
  int at = order;
  for (int shown_count = 0; shown_count == 0 || at != order; shown_count++) {
    at = blocker[at]->before;
    if (shown_count < LONGEST_CYCLE_SHOWN || at == order)
      cycle = arena_printf(c->scratch, "%s -> %s", problem->orders[at].name, cycle);
    else if (shown_count == LONGEST_CYCLE_SHOWN)
      cycle = arena_printf(c->scratch, "… -> %s", cycle);
  }
  diagnose(c->diagnostics, E_BAD_RULE, blocker[order]->place, "order `%s` would precede itself",
           problem->orders[order].name);
  hint(c->diagnostics, "the cycle is %s", cycle);
}

// Each portion of each named order, once.
static OrderSet compile_set(Compiler *c, const Statement *statement) {
  OrderSet set = {.place = statement->span};
  Names seen = {0};
  for (int i = 0; i < statement->orders.count; i++) {
    Name name = statement->orders.items[i];
    int entry = find_entry(c, name.text, name.span);
    int known = seen.keys.count;
    if (names_intern(&seen, c->scratch, name.text) < known)
      report_repeat(c, name.span, arena_printf(c->scratch, "order `%s`", shown(c, name.text)),
                    statement->span);
    else if (entry >= 0)
      for (int order = first_portion(c, entry); order < first_portion(c, entry + 1); order++)
        PUSH(c->arena, set.orders, order);
  }
  if (statement->orders.count == 1) {
    diagnose(c->diagnostics, W_IDLE_RULE, statement->span, "this rule names only one order");
    hint(c->diagnostics, "separate two or more with commas");
    set.orders.count = 0;
  }
  return set;
}

static bool pass_same_machines(const Route *a, const Route *b) {
  bool same = a->step_count == b->step_count;
  for (int step = 0; same && step < a->step_count; step++) {
    same = a->steps[step].choice_count == b->steps[step].choice_count;
    for (int i = 0; same && i < a->steps[step].choice_count; i++)
      same = a->steps[step].choices[i].machine == b->steps[step].choices[i].machine;
  }
  return same;
}

static bool can_stay_together(Compiler *c, OrderSet set) {
  const Problem *problem = c->problem;
  for (const int *order = set.orders.items; order < END_OF(set.orders); order++) {
    Portion portion = problem->portions ? problem->portions[*order] : (Portion){0};
    const char *fault = NULL;
    if (portion.copy > 0)
      fault = "has a `count`";
    else if (portion.part > 0)
      fault = "is cut into parts";
    else if (!pass_same_machines(order_route(problem, *order),
                                 order_route(problem, *set.orders.items)))
      fault = "takes another route";
    if (!fault)
      continue;
    diagnose(c->diagnostics, E_BAD_RULE, set.place, "order `%s` %s", problem->orders[*order].name,
             fault);
    hint(c->diagnostics, "orders that stay together need one route, no `count` and no cut");
    return false;
  }
  return true;
}

// Sets that share an order become one.
static void add_companions(Compiler *c, OrderSet set, int *set_of) {
  OrderSets *sets = &c->problem->together;
  OrderSet joined = {.place = set.place};
  for (const int *order = set.orders.items; order < END_OF(set.orders); order++) {
    if (set_of[*order] == 0) {
      PUSH(c->arena, joined.orders, *order);
      continue;
    }
    IntArray *earlier = &sets->items[set_of[*order] - 1].orders;
    while (earlier->count > 0)
      PUSH(c->arena, joined.orders, earlier->items[--earlier->count]);
  }
  PUSH(c->arena, *sets, joined);
  for (int i = 0; i < joined.orders.count; i++)
    set_of[joined.orders.items[i]] = sets->count;
}

static void compile_companions(Compiler *c) {
  OrderSets *sets = &c->problem->together;
  int *set_of = NEW(c->scratch, int, c->problem->order_count); // a set plus one
  for (const Statement *statement = next_statement(c, STATEMENT_TOGETHER, NULL); statement;
       statement = next_statement(c, STATEMENT_TOGETHER, statement)) {
    OrderSet set = compile_set(c, statement);
    if (can_stay_together(c, set))
      add_companions(c, set, set_of);
  }
  int kept = 0;
  for (int i = 0; i < sets->count; i++)
    if (sets->items[i].orders.count > 1)
      sets->items[kept++] = sets->items[i];
  sets->count = kept;
}

void compile_pairs(Compiler *c) {
  for (const Statement *statement = next_statement(c, STATEMENT_PRECEDE, NULL); statement;
       statement = next_statement(c, STATEMENT_PRECEDE, statement)) {
    if (is_present(statement->precede.column))
      compile_precedence_column(c, statement->precede.column);
    else
      compile_chain(c, statement);
  }
  if (c->problem->precedences.count > 0)
    check_for_cycle(c);
  for (const Statement *statement = next_statement(c, STATEMENT_APART, NULL); statement;
       statement = next_statement(c, STATEMENT_APART, statement)) {
    OrderSet set = compile_set(c, statement);
    if (set.orders.count > 1)
      PUSH(c->arena, c->problem->apart, set);
  }
  if (c->sole[STATEMENT_TOGETHER])
    compile_companions(c);
}
