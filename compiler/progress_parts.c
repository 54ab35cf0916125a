// Where orders are cut, a row that reports a load as the plan had it is of the parts and copies
// that were planned for it.
#include "compiler/history.h"

typedef struct {
  Compiler *c;
  const ScheduleFile *plan;
  bool *is_claimed; // by row of the plan
} Claims;

// With no time, only a load that the plan has from such a row is known again.
static bool is_at_same_time(const ListedItem *reported, const ListedItem *planned) {
  if (reported->start.value != NOT_GIVEN)
    return reported->start.value == planned->start.value;
  if (reported->state == STATE_RUNNING)
    return planned->state == STATE_RUNNING;
  if (reported->end.value != NOT_GIVEN)
    return reported->end.value == planned->end.value;
  return planned->batch.length == 0 && planned->is_estimated && planned->state == reported->state;
}

static bool is_as_planned(Compiler *c, const ListedItem *reported, Wide likely_step,
                          const ListedItem *planned) {
  Wide step = planned_step(c, planned);
  bool is_same_step = reported->step == NOT_GIVEN ? likely_step == NOT_GIVEN || step <= likely_step
                                                  : may_agree(step, reported->step);
  bool names_lot = ordinal_of(planned->part) > 0 || ordinal_of(planned->copy) > 0;
  return names_lot && is_same_step && is_at_same_time(reported, planned) &&
         may_agree(reported->copy, planned->copy) && may_agree(reported->unit, planned->unit) &&
         (reported->machine.length == 0 || is_on_same_machine(c, reported, planned));
}

// The plan's rows for the order in the reported load.
static IntArray planned_in_load(const Claims *claims, const ListedItem *reported,
                                Wide likely_step) {
  IntArray rows = planned_rows(claims->c, reported->entry);
  IntArray found = {0};
  for (const int *row = rows.items; row < END_OF(rows); row++)
    if (is_as_planned(claims->c, reported, likely_step, &claims->plan->items.items[*row]))
      PUSH(claims->c->scratch, found, *row);
  return found;
}

static void take_lot(Compiler *c, ListedItem *reported, const ListedItem *planned) {
  reported->part = max_wide(reported->part, planned->part);
  reported->copy = max_wide(reported->copy, planned->copy);
  if (reported->machine.length == 0)
    reported->machine = planned->machine;
  if (reported->step == NOT_GIVEN && ordinal_of(planned_step(c, planned)) > 0)
    reported->step = planned_step(c, planned);
}

// Returns whether the row now has its part.
static bool claim_part(const Claims *claims, ListedItem *reported, IntArray in_load) {
  Compiler *c = claims->c;
  int64_t size = size_when_run(c, reported);
  for (const int *row = in_load.items; row < END_OF(in_load); row++) {
    const ListedItem *planned = &claims->plan->items.items[*row];
    bool is_of_it = reported->part != NOT_GIVEN
                        ? may_agree(reported->part, planned->part)
                        : size == BLANK || size == size_when_run(c, planned);
    if (claims->is_claimed[*row] || !is_of_it || reported->amount > MILLION)
      continue;
    claims->is_claimed[*row] = true;
    take_lot(c, reported, planned);
    return true;
  }
  return reported->part != NOT_GIVEN;
}

// An order's only row for a load stands for all its parts that were planned there.
static void add_other_parts(const Claims *claims, int index, IntArray in_load) {
  Compiler *c = claims->c;
  const ListedItem *planned = claims->plan->items.items;
  int claimed = 0;
  for (const int *row = in_load.items; row < END_OF(in_load); row++)
    claimed += claims->is_claimed[*row];
  for (const int *row = in_load.items; claimed == 1 && row < END_OF(in_load); row++) {
    ListedItem other = c->progress->items.items[index];
    if (claims->is_claimed[*row] || !is_on_same_machine(c, &other, &planned[*row]) ||
        planned[*row].unit != planned[in_load.items[0]].unit)
      continue;
    other.part = other.copy = NOT_GIVEN;
    take_lot(c, &other, &planned[*row]);
    other.values.items = CLONE(c->scratch, ListedValue, other.values.items, other.values.count);
    other.values.capacity = other.values.count;
    ProgressPlaces places = c->progress_places.items[index];
    PUSH(c->scratch, c->progress->items, other);
    PUSH(c->scratch, c->progress_places, places);
  }
}

void take_parts_from_plan(Compiler *c, const int *in_time, const Wide *likely_steps) {
  int count = c->progress->items.count;
  Claims claims = {c, c->options->plan, NEW(c->scratch, bool, c->options->plan->items.count)};
  IntArray *in_load = NEW(c->scratch, IntArray, count);
  // By entry. Once it has left the plan, the plan no longer tells which part has come how far.
  bool *has_strayed = NEW(c->scratch, bool, c->problem->order_count);
  for (const int *i = in_time; i < in_time + count; i++) {
    ListedItem *item = &c->progress->items.items[*i];
    if (item->entry == NOT_KNOWN || has_strayed[item->entry])
      continue;
    bool may_be_of_several =
        item->part == NOT_GIVEN && item->amount == NOT_GIVEN && size_when_run(c, item) == BLANK;
    IntArray planned = planned_in_load(&claims, item, likely_steps[*i]);
    has_strayed[item->entry] = !claim_part(&claims, item, planned);
    if (may_be_of_several && !has_strayed[item->entry])
      in_load[*i] = planned;
  }
  for (int i = 0; i < count; i++)
    add_other_parts(&claims, i, in_load[i]);
}
