// Settles which step, part and copies of an order a row of the history is of.
#include "compiler/dealing.h"
#include "compiler/history.h"
#include "core/journey.h"

// How well some stock suits a row. Each is the better the lower, and counts before the next.
enum { STRAY, STEPS_SKIPPED, OTHER_SIZE, NOT_THERE, OTHER_BATCH, READY, CRITERION_COUNT };

typedef struct {
  Stock *stock; // NULL if there is none
  int step;
  int64_t faults[CRITERION_COUNT];
} Candidate;

typedef struct {
  Replay *r;
  Compiler *c;
  const Problem *problem;
  const ListedLoad *listed;
  const Row *row;
  int first; // of the orders that it may be of
  int end;
  int64_t size; // in the column that orders are cut at, if it says which parts; otherwise BLANK
  Takes *takes;
} Taker;

int64_t ready_time_of(const Stock *stock) {
  return stock->latest ? max64(stock->cohort.ready, stock->latest->end) : stock->cohort.ready;
}

void put_back(Replay *r, Stock stock) {
  Stocks *stocks = is_finished(r->c->problem, &stock.cohort) ? r->finished : r->open;
  PUSH(r->c->scratch, stocks[stock.cohort.order], stock);
}

// The first step on the machine that is still to be reported; otherwise the last on it.
static int step_on_machine(const Taker *t, const Cohort *cohort, int machine) {
  const Route *route = order_route(t->problem, cohort->order);
  int first = operation_of(t->problem, cohort->order, 0);
  for (int step = cohort->steps_done; step < route->step_count; step++)
    if (step_is_on(route, step, machine))
      return step;
  int found = NOT_KNOWN;
  for (int step = 0; step < cohort->steps_done; step++) {
    if (!step_is_on(route, step, machine))
      continue;
    found = step;
    if (t->r->reported[first + step] < t->r->done[first + step])
      break;
  }
  return found;
}

// NOT_KNOWN if the row is of no step that the order has.
static int step_for(const Taker *t, const Cohort *cohort) {
  const Route *route = order_route(t->problem, cohort->order);
  const Load *load = t->listed->load;
  const ListedItem *item = t->row->listed;
  int given = ordinal_of(item->step) - 1;
  bool is_reported = is_from_table(t->c) || item->batch.length == 0;
  if (given >= 0 && given < route->step_count &&
      (is_reported || item->state != STATE_NONE || step_is_on(route, given, load->machine)))
    return given;
  int step = step_on_machine(t, cohort, load->machine);
  if (step != NOT_KNOWN || (is_from_table(t->c) && load->machine != NOT_KNOWN))
    return step;
  step = given >= 0 ? given : min_int(cohort->steps_done, route->step_count - 1);
  if (step >= route->step_count)
    return NOT_KNOWN;
  bool is_believed = is_reported || item->state == STATE_FAILED;
  return is_believed || plan_lacks_step(t->c, item->entry, step) ? step : NOT_KNOWN;
}

static int64_t amount_in(const Load *load, const Taker *t, int entry) {
  int64_t amount = 0;
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++)
    if (item->order != NOT_KNOWN && entry_of_order(t->problem, item->order) == entry)
      amount += item->amount;
  return amount;
}

// Where batches keep their orders, a load is the one before it over again.
static bool held_the_same(const Taker *t, const Load *before) {
  for (const Take *take = t->takes->items; take < END_OF(*t->takes); take++)
    if (take->stock.last)
      return take->stock.last == before;
  int64_t surplus = 0;
  for (const LoadItem *item = before->items; item < before->items + before->item_count; item++)
    surplus += item->order == NOT_KNOWN ? 0 : item->amount;
  for (const Row *row = t->listed->rows.items; row < END_OF(t->listed->rows); row++) {
    if (row->listed->entry == NOT_KNOWN)
      continue;
    if (amount_in(before, t, row->listed->entry) < row->amount)
      return false;
    surplus -= max64(1, row->amount);
  }
  return surplus == 0;
}

static void weigh(const Taker *t, Stock *stock, Candidate *best) {
  Candidate own = {.stock = stock, .step = step_for(t, &stock->cohort)};
  if (own.step == NOT_KNOWN)
    return;
  int skipped = own.step - stock->cohort.steps_done;
  int64_t start = t->listed->load->start;
  own.faults[STRAY] = skipped < 0;
  own.faults[STEPS_SKIPPED] = skipped < 0 ? -skipped : skipped;
  own.faults[OTHER_SIZE] = t->size != BLANK && t->c->part_sizes[stock->cohort.order] != t->size;
  own.faults[NOT_THERE] = start != UNTIMED && ready_time_of(stock) > start;
  own.faults[OTHER_BATCH] =
      t->problem->flow != FLOW_FREE && stock->last && !held_the_same(t, stock->last);
  own.faults[READY] = stock->cohort.steps_done > 0 ? ready_time_of(stock) : 0;
  int i = 0;
  while (best->stock && i + 1 < CRITERION_COUNT && own.faults[i] == best->faults[i])
    i++;
  if (!best->stock || own.faults[i] < best->faults[i])
    *best = own;
}

static bool is_meant(const Taker *t, int order) {
  int part = ordinal_of(t->row->listed->part);
  // Several copies in one row of a plan were whole, and so are the first parts of those that grew.
  if (part == 0 && t->row->amount > 1 && !is_from_table(t->c) &&
      size_when_run(t->c, t->row->listed) != BLANK)
    part = 1;
  int own = t->problem->portions ? t->problem->portions[order].part : 0;
  return part == 0 || max_int(own, 1) == part;
}

static void weigh_all(const Taker *t, Stocks *by_order, Candidate *best) {
  for (int order = t->first; order < t->end; order++) {
    Stocks *stocks = &by_order[order];
    for (int i = 0; is_meant(t, order) && i < stocks->count; i++)
      weigh(t, &stocks->items[i], best);
  }
}

static Candidate best_stock(const Taker *t) {
  Candidate best = {0};
  weigh_all(t, t->r->open, &best);
  if (!best.stock || best.faults[STRAY])
    weigh_all(t, t->r->finished, &best);
  return best;
}

// Returns the amount taken.
static int64_t withdraw(Taker *t, Candidate found, int64_t wanted) {
  Take take = {*found.stock, t->row, found.step};
  take.stock.cohort.amount = min64(wanted, take.stock.cohort.amount);
  found.stock->cohort.amount -= take.stock.cohort.amount;
  if (found.stock->cohort.amount == 0) {
    Stocks *by_order = is_finished(t->problem, &take.stock.cohort) ? t->r->finished : t->r->open;
    Stocks *stocks = &by_order[take.stock.cohort.order];
    *found.stock = stocks->items[--stocks->count];
  }
  PUSH(t->c->scratch, *t->takes, take);
  return take.stock.cohort.amount;
}

static bool fits_at_once(const Taker *t, int step) {
  const Problem *problem = t->problem;
  const Load *load = t->listed->load;
  if (load->machine == NOT_KNOWN || load->start == UNTIMED)
    return true;
  const Machine *machine = &problem->machines[load->machine];
  for (const Capacity *capacity = machine->capacities.items; capacity < END_OF(machine->capacities);
       capacity++) {
    Wide size = 0;
    for (int order = t->first; order < t->end; order++)
      size +=
          (Wide)order_amount(problem, order) *
          (problem->split ? 1 : order_size(capacity, row_on(problem, order, step, load->machine)));
    if (size > capacity->limit)
      return false;
  }
  return true;
}

// A row that says nothing of the amount is of the whole order, if it is the only one of its step
// and the whole can have been in one load. Otherwise it is of one part or copy.
static int64_t amount_meant(const Taker *t, int step) {
  const Row *row = t->row;
  if (row->amount > 0)
    return row->amount;
  if (t->size != BLANK || (t->problem->split && !is_from_table(t->c)))
    return NEVER;
  if (row->is_sole && fits_at_once(t, step))
    return NEVER;
  if (!t->problem->split)
    return 1;
  report_row(t->c, E_BAD_PROGRESS, row->listed, places_of(t->c, row->listed).amount,
             "this row does not say how much of `%s` the load held",
             shown(t->c, row->listed->order));
  hint(t->c->diagnostics, "give it in a column `amount`");
  return 0;
}

static void narrow_to_copy(Taker *t, int copy) {
  const Portion *portions = t->problem->portions;
  if (copy == 0 || !portions)
    return;
  t->first = first_of_copy(portions, t->first, t->end, copy);
  int end = t->first;
  while (end < t->end && max_int(portions[end].copy, 1) == copy)
    end++;
  t->end = end;
}

static int64_t identifying_size(const Taker *t) {
  const ListedItem *item = t->row->listed;
  bool has_parts = t->c->part_sizes && t->c->cut_column && t->end - t->first > 1;
  if (!has_parts || item->part != NOT_GIVEN || t->row->amount > 1)
    return BLANK;
  return size_when_run(t->c, item);
}

static void report_no_step(const Taker *t) {
  const ListedItem *item = t->row->listed;
  report_row(t->c, E_BAD_PROGRESS, item, places_of(t->c, item).machine,
             "order `%s` has no step on `%s`", shown(t->c, item->order),
             t->listed->load->machine_name);
  hint(t->c->diagnostics, "if a step was done there for once, give its number in a column `step`");
}

// A part whose size is recorded has run, and is missing only because the order has shrunk.
static void check_part(const Taker *t) {
  const ListedItem *item = t->row->listed;
  if (!is_from_table(t->c) || t->first == t->end || size_when_run(t->c, item) != BLANK)
    return;
  for (int order = t->first; order < t->end; order++)
    if (is_meant(t, order))
      return;
  report_row(t->c, E_BAD_PROGRESS, item, places_of(t->c, item).part, "order `%s` has no part %d",
             shown(t->c, item->order), ordinal_of(item->part));
  hint(t->c->diagnostics,
       "correct it; if the order has shrunk since, give the part's size in a column `order_%s`",
       shown(t->c, t->c->sole[STATEMENT_CUT]->cut.column.text));
}

static bool has_step_on(const Taker *t, int order, int machine) {
  const Route *route = order_route(t->problem, order);
  for (int step = 0; step < route->step_count; step++)
    if (step_is_on(route, step, machine))
      return true;
  return false;
}

int64_t take_orders(Replay *r, const ListedLoad *load, const Row *row, Takes *takes) {
  Compiler *c = r->c;
  const ListedItem *item = row->listed;
  if (item->entry == NOT_KNOWN || item->step == NO_STEP)
    return max64(1, row->amount);
  Taker t = {r,
             c,
             c->problem,
             load,
             row,
             first_portion_of(c, item->entry),
             first_portion_of(c, item->entry + 1),
             BLANK,
             takes};
  int machine = load->load->machine;
  if (is_from_table(c) && item->step == NOT_GIVEN && machine != NOT_KNOWN &&
      !has_step_on(&t, t.first, machine))
    report_no_step(&t);
  narrow_to_copy(&t, ordinal_of(item->copy));
  t.size = identifying_size(&t);
  check_part(&t);
  Candidate found = best_stock(&t);
  if (!found.stock)
    return max64(1, row->amount);
  int step = found.step;
  int64_t left = t.size != BLANK ? NEVER : amount_meant(&t, step);
  bool is_open_ended = left == NEVER;
  for (bool is_first = true; left > 0 && found.stock; is_first = false) {
    bool is_stray = found.faults[STRAY] && row->state != STATE_FAILED;
    if (!is_first && is_open_ended && (found.step != step || is_stray))
      break;
    int order = found.stock->cohort.order;
    left -= withdraw(&t, found, left);
    if (t.size != BLANK && (t.size -= c->part_sizes[order]) <= 0)
      break;
    found = best_stock(&t);
  }
  return is_open_ended ? 0 : left;
}
