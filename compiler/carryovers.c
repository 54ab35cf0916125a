// What the past still takes of the resources.
#include "compiler/history.h"
#include "core/journey.h"

static void carry(Compiler *c, Carryover carryover) {
  bool lasts = carryover.order >= 0 || carryover.until > now_of(c->problem);
  if (lasts && carryover.amount > 0 && carryover.pool >= 0)
    PUSH(c->arena, c->problem->carryovers, carryover);
}

static void carry_uses(Compiler *c, const Load *load) {
  const Machine *machine = unit_of(c->problem, load->machine, load->unit);
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
    int64_t until = load->end;
    if (use->during_setup)
      until = min64(until, batch_end(machine, load->start, machine->setup));
    carry(c, (Carryover){
                 .resource = use->resource, .amount = use->amount, .until = until, .order = -1});
  }
}

static int pool_of(const Problem *problem, const Hold *hold, int order) {
  const int *pools = problem->resources.items[hold->resource].per.value;
  return pools ? pools[order] : 0;
}

// Where nothing records what an order that has left the book holds, it is the most that any does.
static int64_t amount_of_departed(const Problem *problem, const Hold *hold, const LoadItem *item) {
  const char *recorded = hold->record ? recorded_value(problem, item, hold->record) : NULL;
  int64_t amount = 0;
  if (recorded && parse_millionths(text_of(recorded), &amount) <= NUMBER_ROUNDED)
    amount = ceil_div(amount, problem->resources.items[hold->resource].grain);
  for (int order = 0; !recorded && order < problem->order_count; order++)
    amount = max64(amount, held_amount(hold, order));
  return (int64_t)min_wide((Wide)amount * item->amount, NEVER / 1024);
}

enum { ANY_POOL = -2 };

// The pool that the item took from when it ran; -1 if no order of the book needs that one.
static int pool_when_run(Compiler *c, const Hold *hold, const LoadItem *item) {
  const Resource *resource = &c->problem->resources.items[hold->resource];
  const char *value = resource->record ? recorded_value(c->problem, item, resource->record) : NULL;
  if (value)
    return category_value(c, field_called(c, resource->per.column), text_of(value));
  if (item->order != NOT_KNOWN)
    return pool_of(c->problem, hold, item->order);
  return resource->per.value ? ANY_POOL : 0;
}

static void carry_in_every_pool(Replay *r, Carryover carryover, const LoadItem *item) {
  Compiler *c = r->c;
  const Category *per = &c->problem->resources.items[carryover.resource].per;
  for (carryover.pool = 0; carryover.pool < per->label_count; carryover.pool++)
    carry(c, carryover);
  suppose(r, "nothing records the %s of %s, so it is taken to hold them all", per->column,
          item->name);
}

// The machines of a line are in the order of its steps. A route that has left the book is not
// known, and any machine may lie within it.
static bool may_lie_within(const Problem *problem, const Hold *hold, int machine) {
  if (hold->from[machine] || hold->to[machine])
    return true;
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++) {
    bool has_begun = false;
    bool has_passed = false;
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
      has_begun |= may_be_on(step, hold->from);
      has_passed |= has_begun && find_choice(step, machine);
      if (has_passed && may_be_on(step, hold->to))
        return true;
    }
  }
  return false;
}

// `is_carried` is by order.
static void carry_loose_holds(Replay *r, const Hold *hold, const Load *load,
                              const bool *is_carried) {
  Compiler *c = r->c;
  const Problem *problem = c->problem;
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++) {
    int pool = pool_when_run(c, hold, item);
    bool is_loose = item->order == NOT_KNOWN || (item->is_undone && !is_carried[item->order]) ||
                    pool != pool_of(problem, hold, item->order);
    if (!is_loose || !may_lie_within(problem, hold, load->machine))
      continue;
    Carryover carryover = {
        .resource = hold->resource, .pool = pool, .until = load->end, .order = -1};
    carryover.amount = item->order == NOT_KNOWN ? amount_of_departed(problem, hold, item)
                                                : held_amount(hold, item->order);
    if (pool == ANY_POOL)
      carry_in_every_pool(r, carryover, item);
    else
      carry(c, carryover);
  }
}

// `load_of` holds the loads of the order's steps, where they are known.
static bool carry_hold(Compiler *c, int h, int order, const Load *const *load_of) {
  const Problem *problem = c->problem;
  const Hold *hold = &problem->holds.items[h];
  const Cohort *cohort = first_cohort(problem, order);
  const Route *route = order_route(problem, order);
  bool has_begun = false;
  Carryover carryover = {.resource = hold->resource,
                         .pool = pool_of(problem, hold, order),
                         .amount = held_amount(hold, order),
                         .order = -1,
                         .hold = h};
  for (int step = 0; step < cohort->steps_done; step++) {
    has_begun |= may_have_been_on(problem, order, step, load_of[step], hold->from);
    if (has_begun && load_of[step] &&
        may_have_been_on(problem, order, step, load_of[step], hold->to))
      carryover.until = load_of[step]->end;
  }
  for (int step = cohort->steps_done; has_begun && step < route->step_count; step++)
    if (may_be_on(&route->steps[step], hold->to))
      carryover.order = order;
  if (carryover.order < 0 && carryover.until <= now_of(problem))
    return false;
  // Even with no step left on those machines, the verifier must know that the hold is carried.
  carryover.order = order;
  carry(c, carryover);
  return true;
}

static const Load **loads_by_operation(Compiler *c, const Past *past) {
  const Load **load_of = NEW(c->scratch, const Load *, c->problem->operation_count);
  for (Load **load = past->loads.items; load < END_OF(past->loads); load++)
    for (const LoadItem *item = (*load)->items; item < (*load)->items + (*load)->item_count; item++)
      if (is_effective(item))
        load_of[operation_of(c->problem, item->order, item->step)] = *load;
  return load_of;
}

static bool takes_unit_now(const Problem *problem, const Load *load) {
  return is_placed(problem, load) && load->end > now_of(problem);
}

void list_carryovers(Replay *r) {
  Compiler *c = r->c;
  const Past *past = r->past;
  const Problem *problem = c->problem;
  if (problem->resources.count == 0)
    return;
  for (Load **load = past->loads.items; load < END_OF(past->loads); load++)
    if (takes_unit_now(problem, *load))
      carry_uses(c, *load);
  const Load **load_of = loads_by_operation(c, past);
  bool *is_carried = NEW(c->scratch, bool, problem->order_count);
  for (int h = 0; h < problem->holds.count; h++) {
    for (int order = 0; order < problem->order_count; order++)
      is_carried[order] = carry_hold(c, h, order, &load_of[operation_of(problem, order, 0)]);
    for (Load **load = past->loads.items; load < END_OF(past->loads); load++)
      if (takes_unit_now(problem, *load))
        carry_loose_holds(r, &problem->holds.items[h], *load, is_carried);
  }
}
