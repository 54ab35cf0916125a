// A machine's `cost` lines.
#include "compiler/context.h"

// Of one machine: a price every quarter of an hour, for a year or for a week that recurs.
enum { MAX_PRICES = 40000, MAX_RECURRING_PRICES = 1000 };

typedef enum { PER_BATCH, PER_TIME, PER_ORDER } Basis;

static void add_cost(Compiler *c, int64_t *cost, int64_t amount, Span place) {
  if (accept_number(c, *cost + amount > LARGEST_MILLIONTHS ? NUMBER_TOO_LARGE : NUMBER_EXACT,
                    place))
    *cost += amount;
}

// Of several columns, the machine remembers one that has a blank, for the error.
static void add_order_costs(Compiler *c, Expression amount, Machine *machine) {
  const char *column = NULL;
  int64_t *costs = numbers_by_row(c, amount, "the cost", &column);
  for (int row = 0; costs && row < row_count(c->problem); row++) {
    int64_t earlier = machine->order_cost ? machine->order_cost[row] : 0;
    if (costs[row] == BLANK || !machine->order_cost_column)
      machine->order_cost_column = column;
    if (costs[row] == BLANK || earlier == BLANK)
      costs[row] = BLANK;
    else if (c->diagnostics->errors == 0)
      add_cost(c, &costs[row], earlier, amount.span);
  }
  machine->order_cost = costs;
}

void compile_cost(Compiler *c, const Statement *line, Machine *machine) {
  static const char *const bases[] = {
      [PER_BATCH] = "batch", [PER_TIME] = "time", [PER_ORDER] = "order"};
  const CostNode *cost = &line->cost;
  int basis = choose_word(c, cost->basis, "basis of a cost", bases, COUNT_OF(bases));
  int64_t amount = 0;
  if (basis < 0 || (basis != PER_ORDER && !evaluate_amount(c, cost->amount, "the cost", &amount)))
    return;
  if (cost->windows.count > 0 && basis != PER_TIME) {
    diagnose(c->diagnostics, E_BAD_RULE, cost->basis.span, "a cost per %s has no hours",
             bases[basis]);
    hint(c->diagnostics, "only a cost `per time` takes `from`");
  } else if (cost->windows.count > 0) {
    Range own = {(int)(line - c->syntax.lines.items), 1};
    PUSH(c->arena, machine->prices, (Price){amount, compile_hours(c, own, LINE_COST)});
  } else if (basis == PER_ORDER) {
    add_order_costs(c, cost->amount, machine);
  } else {
    add_cost(c, basis == PER_BATCH ? &machine->batch_cost : &machine->time_cost, amount,
             cost->amount.span);
  }
}

void check_price_count(Compiler *c, const Machine *machine) {
  int recurring = 0;
  for (const Price *price = machine->prices.items; price < END_OF(machine->prices); price++)
    recurring += price->hours.repeating.count > 0;
  if (machine->prices.count <= MAX_PRICES && recurring <= MAX_RECURRING_PRICES)
    return;
  diagnose(c->diagnostics, E_LIMIT, machine->place, "machine `%s` has too many prices",
           machine->name);
  hint(c->diagnostics, "it may have %d `cost` lines with hours, and %d of them with `every`",
       MAX_PRICES, MAX_RECURRING_PRICES);
}
