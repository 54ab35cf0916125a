// How far the orders that have left the book had come, by the plan alone. A batch of theirs cannot
// have run before its time any more than another.
#include "compiler/history.h"

// NOT_KNOWN if the row does not tell.
static int step_of(const Compiler *c, const ListedItem *item, const Load *load) {
  if (has_routes(c->problem) || load->machine == NOT_KNOWN)
    return ordinal_of(item->step) - 1;
  return c->problem->machines[load->machine].stage;
}

static DepartedLot *lot_of(Replay *r, const ListedItem *item) {
  Arena *scratch = r->c->scratch;
  const char *key = arena_printf(scratch, "%d %d %.*s", ordinal_of(item->part),
                                 ordinal_of(item->copy), item->order.length, item->order.start);
  int index = names_intern(&r->departed_keys, scratch, text_of(key));
  if (index == r->departed.count)
    PUSH(scratch, r->departed, (DepartedLot){0});
  return &r->departed.items[index];
}

static bool has_departed(const Row *row) {
  return row->listed->entry == NOT_KNOWN;
}

void list_departed_lots(Replay *r, ListedLoads loads) {
  Names steps = {0};
  for (const ListedLoad *load = loads.items; load < END_OF(loads); load++) {
    for (const Row *row = load->rows.items; row < END_OF(load->rows); row++) {
      if (!has_departed(row))
        continue;
      DepartedLot *lot = lot_of(r, row->listed);
      int step = step_of(r->c, row->listed, load->load);
      int known = steps.keys.count;
      const char *key = arena_printf(r->c->scratch, "%d %d", (int)(lot - r->departed.items), step);
      bool is_repeat = row->listed->state == STATE_NONE &&
                       names_intern(&steps, r->c->scratch, text_of(key)) < known;
      lot->is_untraceable |= step == NOT_KNOWN || row->amount != 1 || is_repeat;
    }
  }
}

const char *why_departed_not_ready(Replay *r, const ListedLoad *listed) {
  Compiler *c = r->c;
  for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++) {
    const DepartedLot *lot = has_departed(row) ? lot_of(r, row->listed) : NULL;
    int step = step_of(c, row->listed, listed->load);
    if (!lot || lot->is_untraceable || step < lot->steps_done)
      continue;
    const char *name = text_copy(c->arena, row->listed->order);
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
    int step = step_of(r->c, row->listed, listed->load);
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
