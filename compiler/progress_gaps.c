// What a progress table leaves blank comes from the earlier plan, by which the loads were run: the
// machine, the unit, the order's values and how long its load was to take.
#include "base/sort.h"
#include "compiler/history.h"

#include <assert.h>

typedef struct {
  Compiler *c;
  const ScheduleFile *plan;
  Names departed;          // the plan's orders that have left the book
  ARRAY(IntArray) rows_of; // by those
} Filler;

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
  bool has_length = planned->start.value != NOT_GIVEN && planned->end.value != NOT_GIVEN &&
                    planned->state != STATE_FAILED;
  if (has_length && is_on_same_machine(c, reported, planned)) {
    reported->planned_start = planned->start.value;
    reported->planned_end = planned->end.value;
  }
  // Which part a row is of may depend on its size, and then the plan's size says nothing.
  bool is_same_lot = planned->part == NOT_GIVEN || planned->part == reported->part;
  if (!is_same_lot && reported->entry != NOT_KNOWN)
    return;
  take_missing_values(c, reported, planned);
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

static const int *rows_in_time(Compiler *c) {
  const ScheduleFile *table = c->progress;
  int64_t *times = NEW(c->scratch, int64_t, table->items.count);
  for (int i = 0; i < table->items.count; i++)
    times[i] = time_of(&table->items.items[i]) == NOT_GIVEN
                   ? INT64_MIN
                   : (int64_t)time_of(&table->items.items[i]);
  return sorted_by_key(c->scratch, table->items.count, times, ASCENDING);
}

// A row with neither step nor machine is for the step after those of the order's earlier rows.
static Wide *likely_steps(Compiler *c) {
  const ScheduleFile *table = c->progress;
  const int *in_time = rows_in_time(c);
  Wide *steps = NEW(c->scratch, Wide, table->items.count);
  int *reached = NEW(c->scratch, int, c->problem->order_count);
  for (const int *i = in_time; i < in_time + table->items.count; i++) {
    const ListedItem *item = &table->items.items[*i];
    steps[*i] = item->step;
    if (item->entry == NOT_KNOWN || item->step == NO_STEP)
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
  if (!c->options->plan)
    return;
  if (c->sole[STATEMENT_CUT])
    take_parts_from_plan(c, rows_in_time(c), likely_steps(c));
  Filler f = {.c = c, .plan = c->options->plan};
  index_departed(&f);
  const Wide *steps = likely_steps(c);
  for (int i = 0; i < table->items.count; i++) {
    const ListedItem *planned = planned_as(&f, &table->items.items[i], steps[i]);
    if (planned)
      fill_row(c, &table->items.items[i], planned);
  }
}
