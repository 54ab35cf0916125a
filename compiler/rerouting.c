// Routes may have changed since a plan was made. Its steps then get their places in today's routes,
// so that what has run stays the work that it was.
#include "compiler/history.h"

// Of turning a planned route into today's. A step that has moved to another machine is likelier
// than one that has gone beside one that has come, but two such are not.
enum { STEP_COME_OR_GONE = 2, MACHINE_REPLACED = 3, LONGEST_ROUTE_COMPARED = 500 };

typedef struct {
  Compiler *c;
  const Route *route;
  ARRAY(ListedItem *) rows; // the plan's, of one entry
  int planned_count;        // of steps
  bool *is_misplaced;       // by planned step and today's: a row of the one cannot be of the other
  int *today;               // by planned step: its position from 1, or 0
  bool *is_gained;          // by today's step
} Rerouter;

static bool suits(Compiler *c, const Route *route, int step, const ListedItem *item) {
  return tidy_text(item->machine).length == 0 ||
         step_is_on(route, step, listed_machine(c, item->machine));
}

static bool is_in_place(const Rerouter *r, const ListedItem *item) {
  int step = ordinal_of(item->step) - 1;
  return step < r->route->step_count && suits(r->c, r->route, step, item);
}

// A row with a state may tell of a step that was done elsewhere for once.
static bool shows_no_change(const Rerouter *r) {
  bool is_as_long = r->planned_count == r->route->step_count;
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++)
    if (!is_in_place(r, *row) && !(is_as_long && (*row)->state != STATE_NONE))
      return false;
  return true;
}

static void compare_steps(Rerouter *r) {
  int count = r->route->step_count;
  r->is_misplaced = NEW(r->c->scratch, bool, (size_t)r->planned_count *count);
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++)
    for (int step = 0; step < count; step++)
      r->is_misplaced[(ordinal_of((*row)->step) - 1) * count + step] |=
          !suits(r->c, r->route, step, *row);
}

// Finds the cheapest edits, from the ends of the two routes to their starts.
static void align_routes(Rerouter *r) {
  int count = r->route->step_count;
  int width = count + 1;
  int *cost = NEW(r->c->scratch, int, (size_t)(r->planned_count + 1) * width);
  int *if_paired = NEW(r->c->scratch, int, (size_t)(r->planned_count + 1) * width);
  for (int old = r->planned_count; old >= 0; old--) {
    for (int step = count; step >= 0; step--) {
      int at = old * width + step;
      if (old == r->planned_count || step == count) {
        cost[at] = STEP_COME_OR_GONE * (r->planned_count - old + count - step);
        continue;
      }
      if_paired[at] = cost[at + width + 1] + MACHINE_REPLACED * r->is_misplaced[old * count + step];
      cost[at] =
          min_int(if_paired[at], STEP_COME_OR_GONE + min_int(cost[at + 1], cost[at + width]));
    }
  }
  r->today = NEW(r->c->scratch, int, r->planned_count);
  for (int old = 0, step = 0; step < count;) {
    int at = old * width + step;
    if (old < r->planned_count && cost[at] == if_paired[at])
      r->today[old++] = ++step;
    else if (old < r->planned_count && cost[at] == STEP_COME_OR_GONE + cost[at + width])
      old++;
    else
      r->is_gained[step++] = true;
  }
}

static bool has_changed_sequence(const Rerouter *r) {
  int count = r->route->step_count;
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++) {
    int old = ordinal_of((*row)->step) - 1;
    for (int step = 0; r->today[old] == 0 && step < count; step++)
      if (r->is_gained[step] && !r->is_misplaced[old * count + step])
        return true;
  }
  return false;
}

static void refuse_displaced_work(const Rerouter *r) {
  Compiler *c = r->c;
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++) {
    const ListedItem *item = *row;
    if (!may_be_past(c, item) || is_in_place(r, item))
      continue;
    report_row(c, E_BAD_PROGRESS, item, item->order_place,
               "order `%s` ran step %d on `%s`, but its route now has another sequence",
               shown(c, item->order), ordinal_of(item->step), shown(c, item->machine));
    hint(c->diagnostics, "give the order a route that begins with the steps that it has done");
    return;
  }
}

static Wide position_today(const Rerouter *r, Wide number) {
  int old = ordinal_of(number);
  return old == 0 || old > r->planned_count ? number : (Wide)r->today[old - 1] * MILLION;
}

// Returns whether the route has changed.
static bool renumber_steps(Rerouter *r) {
  if (shows_no_change(r) ||
      max_int(r->planned_count, r->route->step_count) > LONGEST_ROUTE_COMPARED)
    return false;
  compare_steps(r);
  align_routes(r);
  if (has_changed_sequence(r)) {
    if (!is_from_table(r->c))
      refuse_displaced_work(r);
    memset(r->is_gained, 0, (size_t)r->route->step_count);
    return false;
  }
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++) {
    (*row)->step = position_today(r, (*row)->step);
    (*row)->redo = position_today(r, (*row)->redo);
  }
  return true;
}

bool plan_lacks_step(Compiler *c, int entry, int step) {
  const Route *route = order_route(c->problem, first_portion_of(c, entry));
  Wide copies = copies_of_entry(c, entry);
  Wide room = 0;
  for (int other = 0; other < route->step_count; other++)
    room += step_is_on(route, other, route->steps[step].choices->machine) ? copies : 0;
  IntArray rows = planned_rows(c, entry);
  int last_part = 1;
  for (int i = 0; i < rows.count && c->sole[STATEMENT_CUT]; i++)
    last_part = max_int(last_part, ordinal_of(c->options->plan->items.items[rows.items[i]].part));
  room *= last_part;
  for (int i = 0; i < rows.count && !c->sole[STATEMENT_SPLIT]; i++) {
    const ListedItem *item = &c->options->plan->items.items[rows.items[i]];
    if (item->state != STATE_FAILED && step_is_on(route, step, listed_machine(c, item->machine)))
      room -= max_int(1, ordinal_of(item->amount));
  }
  return room > 0;
}

// A line's plan gives no steps, since its machines do. `is_planned` is by stage: whether any order
// has a row there. Returns whether the line has changed.
static bool follow_line(const Rerouter *r, const bool *is_planned) {
  Compiler *c = r->c;
  ARRAY(ListedItem *) strays = {0};
  int stages_implied = 0;
  for (ListedItem **row = r->rows.items; row < END_OF(r->rows); row++) {
    int stage = ordinal_of(planned_step(c, *row));
    if (stage == 0 && (*row)->state != STATE_FAILED)
      PUSH(c->scratch, strays, *row);
    else if ((*row)->state != STATE_NONE)
      stages_implied = max_int(stages_implied, stage);
  }
  bool has_gained = false;
  for (int stage = stages_implied; strays.count == 0 && stage < r->route->step_count; stage++) {
    r->is_gained[stage] = !is_planned[stage];
    has_gained |= !is_planned[stage];
  }
  for (int stage = 0; strays.count > 0 && stage < r->route->step_count; stage++)
    if (plan_lacks_step(c, r->rows.items[0]->entry, stage))
      return false;
  for (int i = 0; i < strays.count; i++)
    strays.items[i]->step = NO_STEP;
  return has_gained || strays.count > 0;
}

static const bool *planned_stages(Compiler *c) {
  const ScheduleFile *plan = c->options->plan;
  int count = order_route(c->problem, 0)->step_count;
  bool *is_planned = NEW(c->scratch, bool, count);
  for (const ListedItem *item = plan->items.items; item < END_OF(plan->items); item++) {
    int stage = ordinal_of(planned_step(c, item)) - 1;
    if (stage >= 0 && stage < count)
      is_planned[stage] = true;
  }
  return is_planned;
}

// `is_planned` is NULL unless the model is a line.
static void follow_route(Compiler *c, int entry, const bool *is_planned) {
  Rerouter r = {.c = c, .route = order_route(c->problem, entry)};
  r.is_gained = NEW(c->scratch, bool, r.route->step_count);
  IntArray rows = planned_rows(c, entry);
  bool is_numbered = true;
  for (int i = 0; i < rows.count; i++) {
    ListedItem *item = &c->options->plan->items.items[rows.items[i]];
    if (item->step == NO_STEP)
      continue;
    PUSH(c->scratch, r.rows, item);
    is_numbered &= ordinal_of(item->step) > 0;
    r.planned_count = max_int(r.planned_count, ordinal_of(item->step));
  }
  bool has_changed = is_numbered ? renumber_steps(&r) : is_planned && follow_line(&r, is_planned);
  if (has_changed || r.rows.count < rows.count)
    c->gained_steps[entry] = r.is_gained;
}

void follow_changed_routes(Compiler *c) {
  const ScheduleFile *history = history_of(c);
  const bool *is_planned = has_routes(c->problem) ? NULL : planned_stages(c);
  bool *is_followed = NEW(c->scratch, bool, c->problem->order_count);
  c->gained_steps = NEW(c->scratch, const bool *, c->problem->order_count);
  for (const ListedItem *item = history->items.items;
       item < END_OF(history->items) && !diagnostics_full(c->diagnostics); item++) {
    if (item->entry == NOT_KNOWN || is_followed[item->entry] || !may_be_past(c, item))
      continue;
    is_followed[item->entry] = true;
    follow_route(c, item->entry, is_planned);
  }
}

Wide planned_step(Compiler *c, const ListedItem *planned) {
  int machine = has_routes(c->problem) ? NOT_KNOWN : listed_machine(c, planned->machine);
  bool is_stated = planned->step != NOT_GIVEN && planned->state != STATE_NONE;
  if (machine == NOT_KNOWN || is_stated || planned->step == NO_STEP)
    return planned->step;
  return (Wide)(c->problem->machines[machine].stage + 1) * MILLION;
}

bool is_gained_step(const Compiler *c, int entry, int step) {
  return c->gained_steps && c->gained_steps[entry] && c->gained_steps[entry][step];
}

Wide reported_step_today(Compiler *c, const ListedItem *reported) {
  IntArray rows = planned_rows(c, reported->entry);
  if (rows.count == 0 || reported->machine.length == 0)
    return reported->step;
  bool has_changed = c->gained_steps[reported->entry] != NULL;
  bool is_sound = step_is_on(order_route(c->problem, reported->entry),
                             ordinal_of(reported->step) - 1, listed_machine(c, reported->machine));
  Wide step = reported->step;
  for (int i = 0; i < rows.count; i++) {
    const ListedItem *planned = &c->options->plan->items.items[rows.items[i]];
    if (!is_on_same_machine(c, reported, planned))
      continue;
    Wide own = planned_step(c, planned);
    bool is_same_load = planned->state != STATE_NONE && reported->start.value != NOT_GIVEN &&
                        planned->start.value == reported->start.value;
    bool is_same_step = planned->stated_step == reported->step || planned->stated_step == NOT_GIVEN;
    bool is_wanted = reported->step == NOT_GIVEN ? own == NO_STEP : !is_sound && own != NOT_GIVEN;
    if (is_wanted && is_same_load)
      return own;
    if (is_wanted && has_changed && is_same_step)
      step = own;
  }
  return step;
}
