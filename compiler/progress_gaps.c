// What a progress table leaves blank comes from the earlier plan, by which the loads were run: the
// machine, the unit and the order's values.
#include "base/sort.h"
#include "compiler/history.h"

#include <assert.h>

typedef struct {
  Compiler *c;
  const ScheduleFile *plan;
  Names departed;          // the plan's orders that have left the book
  ARRAY(IntArray) rows_of; // by those
} Filler;

static bool may_agree(Wide a, Wide b) {
  return a == NOT_GIVEN || b == NOT_GIVEN || a == b;
}

static bool is_on_same_machine(Compiler *c, const ListedItem *a, const ListedItem *b) {
  return text_equal(text_fold(c->scratch, a->machine), text_fold(c->scratch, b->machine));
}

// A flow's plan gives no steps, since its machines do.
static Wide planned_step(Compiler *c, const ListedItem *planned) {
  int machine = has_routes(c->problem) ? NOT_KNOWN : listed_machine(c, planned->machine);
  if (machine == NOT_KNOWN)
    return planned->step;
  return (Wide)(c->problem->machines[machine].stage + 1) * MILLION;
}

static Wide time_of(const ListedItem *item) {
  return item->start.value != NOT_GIVEN ? item->start.value : item->end.value;
}

static Wide distance_between(const ListedItem *reported, const ListedItem *planned) {
  Wide own = time_of(reported);
  Wide other = reported->start.value != NOT_GIVEN ? planned->start.value : planned->end.value;
  if (other == NOT_GIVEN)
    return WIDE_INFINITY - 1;
  return own == NOT_GIVEN ? other : max_wide(own - other, other - own);
}

static IntArray rows_for(const Filler *f, const ListedItem *reported) {
  if (reported->entry != NOT_KNOWN)
    return planned_rows(f->c, reported->entry);
  int index = names_find(&f->departed, reported->order);
  assert(index < f->rows_of.count);
  return index < 0 ? (IntArray){0} : f->rows_of.items[index];
}

// Of the plan's rows that the report could be of, the nearest in time; NULL if there is none.
static const ListedItem *planned_as(const Filler *f, const ListedItem *reported, Wide step) {
  IntArray rows = rows_for(f, reported);
  const ListedItem *best = NULL;
  Wide least = WIDE_INFINITY;
  for (int i = 0; i < rows.count; i++) {
    const ListedItem *planned = &f->plan->items.items[rows.items[i]];
    Wide own_step = planned_step(f->c, planned);
    bool is_elsewhere =
        reported->machine.length > 0 && !is_on_same_machine(f->c, reported, planned);
    if (!may_agree(step, own_step) || !may_agree(reported->part, planned->part) ||
        !may_agree(reported->copy, planned->copy) || (is_elsewhere && step == NOT_GIVEN))
      continue;
    Wide distance = min_wide(distance_between(reported, planned), WIDE_INFINITY / 4);
    // A load that was planned and failed says less than the one planned in its place.
    if (is_elsewhere || (planned->state == STATE_FAILED && reported->state != STATE_FAILED))
      distance += WIDE_INFINITY / 2;
    if (distance < least) {
      least = distance;
      best = planned;
    }
  }
  return best;
}

static void fill_row(Compiler *c, ListedItem *reported, const ListedItem *planned) {
  if (reported->machine.length == 0)
    reported->machine = planned->machine;
  if (reported->unit == NOT_GIVEN && is_on_same_machine(c, reported, planned))
    reported->unit = planned->unit;
  // Which part a row is of may depend on its size, and then the plan's size says nothing.
  bool is_same_lot = planned->part == NOT_GIVEN || planned->part == reported->part;
  if (!is_same_lot && reported->entry != NOT_KNOWN)
    return;
  for (const ListedValue *value = planned->values.items; value < END_OF(planned->values); value++)
    if (!listed_value(reported, value->column).start)
      PUSH(c->scratch, reported->values, *value);
}

// `temper 2`, as our reports name a unit.
static void split_off_unit(Compiler *c, ListedItem *item) {
  Text name = item->machine;
  while (name.length > 0 && is_digit(name.start[name.length - 1]))
    name.length--;
  int64_t unit = 0;
  if (item->unit != NOT_GIVEN || listed_machine(c, item->machine) != NOT_KNOWN ||
      name.length == 0 || name.start[name.length - 1] != ' ' ||
      listed_machine(c, name) == NOT_KNOWN ||
      !parse_short_whole(text_after(item->machine, name.length), &unit) || unit == 0)
    return;
  item->machine = text_trim(name);
  item->unit = unit;
}

static void index_departed(Filler *f) {
  Arena *scratch = f->c->scratch;
  for (int i = 0; i < f->plan->items.count; i++) {
    const ListedItem *planned = &f->plan->items.items[i];
    if (planned->entry != NOT_KNOWN || !planned->order.start)
      continue;
    int index = names_intern(&f->departed, scratch, planned->order);
    if (index == f->rows_of.count)
      PUSH(scratch, f->rows_of, (IntArray){0});
    PUSH(scratch, f->rows_of.items[index], i);
  }
}

// A row with neither step nor machine is for the step after those of the order's earlier rows.
static Wide *likely_steps(Compiler *c) {
  const ScheduleFile *table = c->progress;
  int64_t *times = NEW(c->scratch, int64_t, table->items.count);
  for (int i = 0; i < table->items.count; i++)
    times[i] = time_of(&table->items.items[i]) == NOT_GIVEN
                   ? INT64_MIN
                   : (int64_t)time_of(&table->items.items[i]);
  const int *in_time = sorted_by_key(c->scratch, table->items.count, times, ASCENDING);
  Wide *steps = NEW(c->scratch, Wide, table->items.count);
  int *reached = NEW(c->scratch, int, c->problem->order_count);
  for (const int *i = in_time; i < in_time + table->items.count; i++) {
    const ListedItem *item = &table->items.items[*i];
    steps[*i] = item->step;
    if (item->entry == NOT_KNOWN)
      continue;
    int next = min_int(reached[item->entry] + 1, order_route(c->problem, item->entry)->step_count);
    if (item->step == NOT_GIVEN && item->machine.length == 0)
      steps[*i] = (Wide)next * MILLION;
    reached[item->entry] = max_int(next, ordinal_of(item->step)) - (item->state == STATE_FAILED);
  }
  return steps;
}

void fill_gaps_from_plan(Compiler *c) {
  ScheduleFile *table = c->progress;
  for (ListedItem *item = table->items.items; item < END_OF(table->items); item++)
    split_off_unit(c, item);
  if (!c->options->plan)
    return;
  Filler f = {.c = c, .plan = c->options->plan};
  index_departed(&f);
  const Wide *steps = likely_steps(c);
  for (int i = 0; i < table->items.count; i++) {
    const ListedItem *planned = planned_as(&f, &table->items.items[i], steps[i]);
    if (planned)
      fill_row(c, &table->items.items[i], planned);
  }
}
