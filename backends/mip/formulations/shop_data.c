// The data of operations, and of the rules that tie them together.
#include "backends/mip/formulations/supply.h"
#include "core/journey.h"

typedef struct {
  int order;
  int step;
} Operation;

typedef struct {
  int machine;
  int index; // among the machine's
} MachineLine;

typedef ARRAY(MachineLine) MachineLines;

typedef struct Operations {
  Operation *list;
  MachineLines ranges;
  MachineLines uses;
  IntArray spans; // the waits that span steps
} Operations;

static const Operations *operations_of(Supply *s) {
  if (s->operations)
    return s->operations;
  const Problem *problem = s->problem;
  Operations *all = s->operations = NEW(s->arena, Operations, 1);
  all->list = NEW(s->arena, Operation, problem->operation_count);
  for (int order = 0; order < problem->order_count; order++)
    for (int step = 0; step <= last_step(problem, order); step++)
      all->list[operation_of(problem, order, step)] = (Operation){order, step};
  for (int m = 0; m < problem->machine_count; m++) {
    for (int i = 0; i < problem->machines[m].overlaps.count; i++)
      PUSH(s->arena, all->ranges, (MachineLine){m, i});
    for (int i = 0; i < problem->machines[m].uses.count; i++)
      PUSH(s->arena, all->uses, (MachineLine){m, i});
  }
  for (int i = 0; i < problem->waits.count; i++)
    if (problem->waits.items[i].spans_steps)
      PUSH(s->arena, all->spans, i);
  return all;
}

static Operation operation_at(Supply *s, int index) {
  return operations_of(s)->list[index];
}

static Words list_operations(Supply *s) {
  Words orders = listed_axis(s, &ORDERS_AXIS)->members;
  Words names = {0};
  for (int i = 0; i < s->problem->operation_count; i++) {
    Operation own = operation_at(s, i);
    const char *name = orders.items[own.order];
    if (last_step(s->problem, own.order) > 0)
      name = arena_printf(s->arena, "%s.%d", name, own.step + 1);
    PUSH(s->arena, names, name);
  }
  return names;
}

static Words list_ranges(Supply *s) {
  return numbered_members(s->arena, "range", operations_of(s)->ranges.count);
}

static Words list_uses(Supply *s) {
  return numbered_members(s->arena, "use", operations_of(s)->uses.count);
}

static Words list_spans(Supply *s) {
  return numbered_members(s->arena, "wait", operations_of(s)->spans.count);
}

static Words list_holdings(Supply *s) {
  return numbered_members(s->arena, "holding", s->problem->holds.count);
}

static Words list_resources(Supply *s) {
  Words names = {0};
  for (int i = 0; i < s->problem->resources.count; i++)
    PUSH(s->arena, names, s->problem->resources.items[i].name);
  return names;
}

const Axis OPERATIONS_AXIS = {.list = list_operations};
static const Axis RANGES_AXIS = {.list = list_ranges};
static const Axis SPANS_AXIS = {.list = list_spans};
static const Axis USES_AXIS = {.list = list_uses};
static const Axis HOLDINGS_AXIS = {.list = list_holdings};
static const Axis RESOURCES_AXIS = {.list = list_resources};

// The operation's row on the machine; -1 if it may not be done there.
static int row_at(Supply *s, int operation, int machine) {
  Operation own = operation_at(s, operation);
  const Choice *choice = find_choice(&order_route(s->problem, own.order)->steps[own.step], machine);
  int row = choice ? row_of(s->problem, own.order, choice) : -1;
  return row >= 0 && accepts_row(&s->problem->machines[machine], row) ? row : -1;
}

static double order_of(Supply *s, const int *at) {
  return operation_at(s, at[0]).order;
}

static double step(Supply *s, const int *at) {
  return operation_at(s, at[0]).step + 1;
}

static double step_time(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[1]);
  return row < 0 ? NAN : user_time(s, order_time(&s->problem->machines[at[1]], row));
}

static double step_size(Supply *s, const int *at) {
  const MachineLimit *own = &s->limits.items[at[1]];
  int row = row_at(s, at[0], own->machine);
  return row < 0 ? NAN : user_size(s, &own->limit, limit_size(&own->limit, row));
}

static double step_family(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[1]);
  return row < 0 ? NAN : (double)family_member(s, at[1], row);
}

static const WaitLimits NO_WAIT = {0, NEVER};

// By operation, the machine before, and its own machine.
static WaitLimits wait_between(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[2]);
  if (row < 0 || operation_at(s, at[0]).step == 0 || row_at(s, at[0] - 1, at[1]) < 0)
    return NO_WAIT;
  return wait_limits(s->problem, at[1], at[2], row);
}

static WaitLimits wait_from_release(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[1]);
  if (row < 0 || operation_at(s, at[0]).step > 0)
    return NO_WAIT;
  return wait_limits(s->problem, AT_RELEASE, at[1], row);
}

static double least_wait(Supply *s, const int *at) {
  return user_time(s, wait_between(s, at).least);
}

static double most_wait(Supply *s, const int *at) {
  return user_time(s, wait_between(s, at).most);
}

static double least_first_wait(Supply *s, const int *at) {
  return user_time(s, wait_from_release(s, at).least);
}

static double most_first_wait(Supply *s, const int *at) {
  return user_time(s, wait_from_release(s, at).most);
}

static double last_wait(Supply *s, const int *at) {
  Operation own = operation_at(s, at[0]);
  int row = row_at(s, at[0], at[1]);
  bool is_last = row >= 0 && own.step == last_step(s->problem, own.order);
  return is_last ? user_time(s, wait_limits(s->problem, at[1], AT_COMPLETION, row).least) : 0;
}

static double drop_time(Supply *s, const int *at) {
  const int64_t *times = s->problem->machines[at[1]].drop_time;
  int row = row_at(s, at[0], at[1]);
  return row < 0 || !times ? NAN : user_time(s, times[row]);
}

static double step_adds(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[1]);
  return row < 0 ? 0 : user_time(s, added_time(&s->problem->machines[at[1]], row));
}

static double step_cost(Supply *s, const int *at) {
  int row = row_at(s, at[0], at[1]);
  return row < 0 ? 0 : user_cost(s, order_cost_on(&s->problem->machines[at[1]], row));
}

static double blocking(Supply *s, const int *at) {
  return s->problem->machines[at[0]].blocking;
}

static double fee(Supply *s, const int *at) {
  return is_optional(s->problem, at[0]) ? user_cost(s, fee_of(s->problem, at[0])) : NAN;
}

static double entry(Supply *s, const int *at) {
  int first = at[0];
  while (!opens_entry(s->problem, first))
    first--;
  return first;
}

static const Wait *span_at(Supply *s, int index) {
  return &s->problem->waits.items[operations_of(s)->spans.items[index]];
}

static double span_time(Supply *s, const int *at) {
  int row = row_at(s, at[1], at[2]);
  const Wait *wait = span_at(s, at[0]);
  return row < 0 || !wait->to[at[2]] ? NAN : user_time(s, wait_time(wait, row));
}

static double span_is_longest(Supply *s, const int *at) {
  return span_at(s, at[0])->is_longest;
}

static double begins_span(Supply *s, const int *at) {
  return wait_at_step(span_at(s, at[0]), at[1]) == WAIT_BEGINS;
}

static double interrupts_span(Supply *s, const int *at) {
  return wait_at_step(span_at(s, at[0]), at[1]) != WAIT_GOES_BY;
}

static double range_machine(Supply *s, const int *at) {
  return operations_of(s)->ranges.items[at[0]].machine;
}

static double range_end(Supply *s, const int *at, bool is_high) {
  MachineLine line = operations_of(s)->ranges.items[at[1]];
  const Overlap *range = &s->problem->machines[line.machine].overlaps.items[line.index];
  int row = row_at(s, at[0], line.machine);
  return row < 0 ? NAN : (double)(is_high ? range->high : range->low)[row] / 1e6;
}

static double low(Supply *s, const int *at) {
  return range_end(s, at, false);
}

static double high(Supply *s, const int *at) {
  return range_end(s, at, true);
}

static double stay_apart(Supply *s, const int *at) {
  return at[0] < at[1] && must_stay_apart(s->problem, at[0], at[1]);
}

// The first of a set is paired with each of the others.
static double stay_together(Supply *s, const int *at) {
  const OrderSets *sets = &s->problem->together;
  for (const OrderSet *set = sets->items; set < END_OF(*sets); set++)
    for (int i = 1; i < set->orders.count && set->orders.items[0] == at[0]; i++)
      if (set->orders.items[i] == at[1])
        return true;
  return false;
}

static double precedes(Supply *s, const int *at) {
  for (int i = 0; i < list_length(s->problem->successors, at[0]); i++)
    if (list_item(s->problem->successors, at[0], i) == at[1])
      return true;
  return false;
}

static double user_amount(const Supply *s, int resource, int64_t amount) {
  return (double)((Wide)amount * s->problem->resources.items[resource].grain) / 1e6;
}

static double resource_limit(Supply *s, const int *at) {
  return user_amount(s, at[0], s->problem->resources.items[at[0]].limit);
}

static double use_machine(Supply *s, const int *at) {
  return operations_of(s)->uses.items[at[0]].machine;
}

static const Use *use_at(Supply *s, int index) {
  MachineLine line = operations_of(s)->uses.items[index];
  return &s->problem->machines[line.machine].uses.items[line.index];
}

static double use_resource(Supply *s, const int *at) {
  return use_at(s, at[0])->resource;
}

static double use_amount(Supply *s, const int *at) {
  const Use *use = use_at(s, at[0]);
  return user_amount(s, use->resource, use->amount);
}

static double during_setup(Supply *s, const int *at) {
  return use_at(s, at[0])->during_setup;
}

static const Hold *hold_at(const Supply *s, int index) {
  return &s->problem->holds.items[index];
}

static double hold_resource(Supply *s, const int *at) {
  return hold_at(s, at[0])->resource;
}

static double held(Supply *s, const int *at) {
  const Hold *hold = hold_at(s, at[0]);
  return user_amount(s, hold->resource, held_amount(hold, at[1]));
}

static double pool(Supply *s, const int *at) {
  return held_pool(s->problem, hold_at(s, at[0]), at[1]);
}

static double opens_hold(Supply *s, const int *at) {
  return hold_at(s, at[0])->from[at[1]];
}

static double closes_hold(Supply *s, const int *at) {
  return hold_at(s, at[0])->to[at[1]];
}

#define ORDERS &ORDERS_AXIS
#define MACHINES &MACHINES_AXIS
#define OPERATIONS &OPERATIONS_AXIS
#define USES &USES_AXIS
#define HOLDINGS &HOLDINGS_AXIS

// clang-format off
const Datum SHOP_DATA[] = {
  {"OPERATIONS", DATUM_AXIS, .over = {OPERATIONS}, .tells_of = HAS_ROUTES},
  {"order_of", DATUM_PARAM, {OPERATIONS}, order_of, .among = ORDERS},
  {"step", DATUM_PARAM, {OPERATIONS}, .value = step},
  {"step_time", DATUM_PARAM, {OPERATIONS, MACHINES}, step_time, .tells_of = ANY_DURATION},
  {"step_size", DATUM_PARAM, {OPERATIONS, &LIMITS_AXIS}, .value = step_size},
  {"step_family", DATUM_PARAM, {OPERATIONS, MACHINES}, step_family, &FAMILIES_AXIS, .tells_of = HAS_FAMILIES},
  {"least_wait", DATUM_SPARSE, {OPERATIONS, MACHINES, MACHINES}, least_wait, .tells_of = HAS_SHORTEST_WAITS},
  {"most_wait", DATUM_PARAM, {OPERATIONS, MACHINES, MACHINES}, most_wait, .tells_of = HAS_LONGEST_WAITS},
  {"least_first_wait", DATUM_SPARSE, {OPERATIONS, MACHINES}, least_first_wait, .tells_of = HAS_SHORTEST_WAITS},
  {"most_first_wait", DATUM_PARAM, {OPERATIONS, MACHINES}, most_first_wait, .tells_of = HAS_LONGEST_WAITS},
  {"last_wait", DATUM_SPARSE, {OPERATIONS, MACHINES}, last_wait, .tells_of = HAS_SHORTEST_WAITS},
  {"SPANS", DATUM_AXIS, .over = {&SPANS_AXIS}, .tells_of = HAS_SPANNING_WAITS},
  {"span_time", DATUM_PARAM, {&SPANS_AXIS, OPERATIONS, MACHINES}, .value = span_time},
  {"span_is_longest", DATUM_PARAM, {&SPANS_AXIS}, .value = span_is_longest},
  {"SPAN_BEGINS", DATUM_SUBSET, {&SPANS_AXIS, MACHINES}, .value = begins_span},
  {"SPAN_STOPS", DATUM_SUBSET, {&SPANS_AXIS, MACHINES}, .value = interrupts_span},
  {"step_adds", DATUM_SPARSE, {OPERATIONS, MACHINES}, step_adds, .tells_of = HAS_MIXED_TIME},
  {"step_cost", DATUM_SPARSE, {OPERATIONS, MACHINES}, step_cost, .tells_of = HAS_ORDER_COSTS},
  {"drop_time", DATUM_PARAM, {OPERATIONS, MACHINES}, drop_time, .tells_of = HAS_DROPS},
  {"blocking", DATUM_PARAM, {MACHINES}, blocking, .tells_of = HAS_BLOCKING},
  {"leaving_cost", DATUM_PARAM, {ORDERS}, fee, .tells_of = HAS_OPTIONAL_ORDERS},
  {"book_row", DATUM_PARAM, {ORDERS}, entry, .among = ORDERS},
  {"RANGES", DATUM_AXIS, .over = {&RANGES_AXIS}, .tells_of = HAS_RANGES},
  {"range_machine", DATUM_PARAM, {&RANGES_AXIS}, range_machine, .among = MACHINES},
  {"low", DATUM_PARAM, {OPERATIONS, &RANGES_AXIS}, .value = low},
  {"high", DATUM_PARAM, {OPERATIONS, &RANGES_AXIS}, .value = high},
  {"APART", DATUM_SUBSET, {ORDERS, ORDERS}, stay_apart, .tells_of = HAS_APART},
  {"TOGETHER", DATUM_SUBSET, {ORDERS, ORDERS}, stay_together, .tells_of = HAS_TOGETHER},
  {"PRECEDES", DATUM_SUBSET, {ORDERS, ORDERS}, precedes, .tells_of = HAS_PRECEDENCES},
  {"RESOURCES", DATUM_AXIS, .over = {&RESOURCES_AXIS}, .tells_of = HAS_RESOURCES},
  {"resource_limit", DATUM_PARAM, {&RESOURCES_AXIS}, .value = resource_limit},
  {"USES", DATUM_AXIS, .over = {USES}},
  {"use_machine", DATUM_PARAM, {USES}, use_machine, .among = MACHINES},
  {"use_resource", DATUM_PARAM, {USES}, use_resource, .among = &RESOURCES_AXIS},
  {"use_amount", DATUM_PARAM, {USES}, .value = use_amount},
  {"during_setup", DATUM_PARAM, {USES}, .value = during_setup},
  {"HOLDINGS", DATUM_AXIS, .over = {HOLDINGS}},
  {"hold_resource", DATUM_PARAM, {HOLDINGS}, hold_resource, .among = &RESOURCES_AXIS},
  {"held", DATUM_PARAM, {HOLDINGS, ORDERS}, .value = held},
  {"pool", DATUM_PARAM, {HOLDINGS, ORDERS}, .value = pool},
  {"OPENERS", DATUM_SUBSET, {HOLDINGS, MACHINES}, .value = opens_hold},
  {"CLOSERS", DATUM_SUBSET, {HOLDINGS, MACHINES}, .value = closes_hold},
  {0}};
// clang-format on
