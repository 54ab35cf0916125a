// How far the orders that have left the book had come, by the plan alone. A batch of theirs cannot
// have run before its time any more than another.
#include "compiler/history.h"

#include <limits.h>

// NOT_KNOWN if the row does not tell.
static int step_of(const Compiler *c, const ListedItem *item, int machine) {
  if (has_routes(c->problem) || machine == NOT_KNOWN)
    return ordinal_of(item->step) - 1;
  return c->problem->machines[machine].stage;
}

static DepartedLot *lot_of(Replay *r, const ListedItem *item) {
  Arena *scratch = r->c->scratch;
  const char *key = arena_printf(scratch, "%d %d %.*s", ordinal_of(item->part),
                                 ordinal_of(item->copy), item->order.length, item->order.start);
  int index = names_intern(&r->departed_keys, scratch, text_of(key));
  if (index == r->departed.count)
    PUSH(scratch, r->departed, (DepartedLot){.first_unbegun = INT_MAX});
  return &r->departed.items[index];
}

static bool has_departed(const Row *row) {
  return row->listed->entry == NOT_KNOWN;
}

static Text step_key(const Replay *r, const DepartedLot *lot, int step) {
  return text_of(arena_printf(r->c->scratch, "%d %d", (int)(lot - r->departed.items), step));
}

// Those whose times have been cleared, or moved past now, hold up the steps after them.
static void find_unbegun_steps(Replay *r, const Names *begun) {
  const ScheduleFile *plan = history_of(r->c);
  for (int i = 0; plan && i < plan->items.count; i++) {
    const ListedItem *item = &plan->items.items[i];
    if (item->entry != NOT_KNOWN)
      continue;
    DepartedLot *lot = lot_of(r, item);
    int step = step_of(r->c, item, listed_machine(r->c, item->machine));
    if (step != NOT_KNOWN && names_find(begun, step_key(r, lot, step)) < 0)
      lot->first_unbegun = min_int(lot->first_unbegun, step);
  }
}

void list_departed_lots(Replay *r, ListedLoads loads) {
  Names steps = {0};
  Names begun = {0};
  for (const ListedLoad *load = loads.items; load < END_OF(loads); load++) {
    for (const Row *row = load->rows.items; row < END_OF(load->rows); row++) {
      if (!has_departed(row))
        continue;
      DepartedLot *lot = lot_of(r, row->listed);
      int step = step_of(r->c, row->listed, load->load->machine);
      int known = steps.keys.count;
      Text key = step_key(r, lot, step);
      names_intern(&begun, r->c->scratch, key);
      bool is_repeat =
          row->listed->state == STATE_NONE && names_intern(&steps, r->c->scratch, key) < known;
      lot->is_untraceable |= step == NOT_KNOWN || row->amount != 1 || is_repeat;
    }
  }
  find_unbegun_steps(r, &begun);
}

const char *why_departed_not_ready(Replay *r, const ListedLoad *listed) {
  Compiler *c = r->c;
  for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++) {
    const DepartedLot *lot = has_departed(row) ? lot_of(r, row->listed) : NULL;
    int step = step_of(c, row->listed, listed->load->machine);
    if (!lot)
      continue;
    const char *name = text_copy(c->scratch, row->listed->order);
    if (step > lot->first_unbegun)
      return arena_printf(c->arena, "step %d of %s had not run", lot->first_unbegun + 1, name);
    if (lot->is_untraceable || step < lot->steps_done)
      continue;
    if (lot->is_held_up && step > lot->steps_done)
      return arena_printf(c->arena, "step %d of %s had not run", lot->steps_done + 1, name);
    if (step > 0 && lot->last && lot->last->end > listed->load->start)
      return arena_printf(c->arena, "%s was on %s until %s", name,
                          load_place(c->arena, c->problem, lot->last),
                          time_in_words(c->arena, c->problem, lot->last->end));
  }
  return NULL;
}

void move_departed_on(Replay *r, const ListedLoad *listed, bool has_run) {
  for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++) {
    if (!has_departed(row))
      continue;
    DepartedLot *lot = lot_of(r, row->listed);
    int step = step_of(r->c, row->listed, listed->load->machine);
    bool has_failed = row->state == STATE_FAILED || listed->load->state == STATE_FAILED;
    if (has_run) {
      lot->last = listed->load;
      lot->steps_done = has_failed ? step : step + 1;
    } else if (!lot->is_held_up) {
      lot->steps_done = step;
    }
    lot->is_held_up |= has_failed || !has_run;
  }
}
