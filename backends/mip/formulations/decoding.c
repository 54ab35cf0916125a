#include "backends/mip/formulations/decoding.h"

#include "backends/mip/formulations/network.h"
#include "backends/mip/formulations/supply.h"
#include "base/sort.h"

// Rounding every time up from one and the same offset keeps all differences that are whole ticks.
// This one is far from the fractions that solvers return, and from their noise around a whole tick.
#define ROUNDING_OFFSET 0.62
// A start that the user's own row has put off must not be brought forward by more than noise.
#define NOISE 0.01

typedef enum {
  FIELD_ORDER,
  FIELD_BATCH,
  FIELD_MACHINE,
  FIELD_UNIT,
  FIELD_START,
  FIELD_STEP,
  FIELD_COPY,
  FIELD_PART,
  FIELD_AMOUNT,
  FIELD_TURN,
  FIELD_FOLLOWS,
  FIELD_COUNT
} Field;

static const char *const FIELD_NAMES[FIELD_COUNT] = {"order",  "batch", "machine", "unit",
                                                     "start",  "step",  "copy",    "part",
                                                     "amount", "turn",  "follows"};

typedef struct {
  int machine;
  int unit; // -1 until it has one
  double number;
  double start;        // NAN if the table has none
  double turn;         // likewise
  const char *follows; // the key of the batch before it on its unit; may be NULL
  ARRAY(Item) items;
} ListedBatch;

typedef struct {
  const Encoding *e;
  Arena *arena;
  int column[FIELD_COUNT]; // of the table; -1 for a field that it lacks
  const MpValue *row;
  Names keys; // of the batches
  ARRAY(ListedBatch) batches;
  bool *is_placed; // by operation
  const char *fault;
} Reading;

static int plan_table(const MpModel *model) {
  int found = mp_find(model, "plan");
  return found >= 0 && model->statements.items[found].kind == MP_TABLE ? found : -1;
}

// The variable whose paths are the batches; -1 if there is none.
static int flow_variable(const Encoding *e) {
  int found = e->supply->network ? mp_find(&e->model, "flow") : -1;
  if (found < 0)
    return -1;
  const MpStatement *flow = &e->model.statements.items[found];
  return flow->kind == MP_VARIABLE && flow->dimension == ARCS_AXIS.numbers ? found : -1;
}

bool require_plan_table(const Encoding *e) {
  if (plan_table(&e->model) >= 0 || flow_variable(e) >= 0)
    return true;
  const Source *source = e->formulation->own;
  diagnose(e->diagnostics, E_MISSING, (Span){source, source->text.length, 0},
           "there is no `table plan` to read the schedule from");
  hint(e->diagnostics, "after `solve;`, write one such as `table plan{j in ORDERS, b in BATCHES: "
                       "assign[j, b] > 0.5} OUT \"CSV\" \"plan.csv\": b ~ batch, j ~ order;`");
  return false;
}

static void decode_flow(const Encoding *e, Arena *arena, const double *values, Schedule *schedule) {
  const Network *network = e->supply->network;
  const Names *arcs = &listed_axis(e->supply, &ARCS_AXIS)->numbers;
  int64_t *flow = NEW(arena, int64_t, network->arcs.count);
  int variable = flow_variable(e);
  for (int column = 0; column < e->linear.variables.count; column++) {
    if (values[column] < 0.5 || mp_statement_of(e->instance, column) != variable)
      continue;
    const char *name = arena_printf(
        arena, "%.0f,%.0f,%.0f", mp_subscript(e->instance, column, 0).number,
        mp_subscript(e->instance, column, 1).number, mp_subscript(e->instance, column, 2).number);
    int arc = names_find(arcs, text_of(name));
    if (arc >= 0)
      flow[arc] = llround(fmin(values[column], e->problem->order_count));
  }
  schedule_of_flow(arena, network, flow, schedule);
}

static const char *text_in(const Reading *r, Field field) {
  MpValue value = r->row[r->column[field]];
  return value.text ? value.text : arena_printf(r->arena, "%.10g", value.number);
}

// NAN if the table has no such field, or has text in it.
static double number_in(const Reading *r, Field field) {
  return r->column[field] < 0 || r->row[r->column[field]].text ? NAN
                                                               : r->row[r->column[field]].number;
}

static int refuse(Reading *r, Field field) {
  if (!r->fault)
    r->fault = arena_printf(r->e->arena, "its table has the %s `%s`, which the model lacks",
                            FIELD_NAMES[field], text_excerpt(r->arena, text_of(text_in(r, field))));
  return -1;
}

// Counts from 0, where the table counts from 1.
static int index_in(Reading *r, Field field, int count) {
  double number = round(number_in(r, field));
  return number >= 1 && number <= count ? (int)number - 1 : refuse(r, field);
}

static int portion_in(const Reading *r, Field field) {
  double number = number_in(r, field);
  return number >= 1 && number <= MAX_ORDERS ? (int)lround(number) : 0;
}

// A number stands for the member at that place.
static int member_in(Reading *r, Field field, const Axis *axis) {
  const ListedAxis *listed = listed_axis(r->e->supply, axis);
  if (!isnan(number_in(r, field)))
    return index_in(r, field, listed->members.count);
  const char *name = text_in(r, field);
  int member = names_find(&listed->numbers, text_of(name));
  if (member < 0 && field == FIELD_ORDER) {
    Portion portion = {.copy = portion_in(r, FIELD_COPY), .part = portion_in(r, FIELD_PART)};
    member = names_find(&listed->numbers, text_of(portion_title(r->arena, name, portion)));
  }
  return member < 0 ? refuse(r, field) : member;
}

// Without a field for it, the first step on the machine that has no batch yet.
static int step_in(Reading *r, int order, int machine) {
  const Problem *problem = r->e->problem;
  const Route *route = order_route(problem, order);
  if (r->column[FIELD_STEP] >= 0)
    return index_in(r, FIELD_STEP, route->step_count);
  int found = 0;
  for (int step = 0; step < route->step_count; step++) {
    if (!find_choice(&route->steps[step], machine))
      continue;
    found = step;
    if (!r->is_placed[operation_of(problem, order, step)])
      break;
  }
  r->is_placed[operation_of(problem, order, found)] = true;
  return found;
}

static int64_t amount_in(const Reading *r, int order) {
  const Problem *problem = r->e->problem;
  double amount = number_in(r, FIELD_AMOUNT);
  if (!problem->split || isnan(amount))
    return order_amount(problem, order);
  double grains = amount * 1e6 / (double)problem->machines->capacities.items[0].grain;
  return llround(fmax(0, fmin(grains, NEVER / 4.0)));
}

static const char *batch_key(const Reading *r, int machine, int unit, Field field) {
  return arena_printf(r->arena, "%d %d %s", machine, unit, text_in(r, field));
}

static void read_row(Reading *r) {
  const Problem *problem = r->e->problem;
  int order = member_in(r, FIELD_ORDER, &ORDERS_AXIS);
  int machine = r->column[FIELD_MACHINE] < 0 ? 0 : member_in(r, FIELD_MACHINE, &MACHINES_AXIS);
  if (r->fault)
    return;
  int unit =
      r->column[FIELD_UNIT] < 0 ? -1 : index_in(r, FIELD_UNIT, problem->machines[machine].units);
  Item item = {order, step_in(r, order, machine), amount_in(r, order)};
  if (r->fault || item.amount == 0)
    return;
  Field identity = r->column[FIELD_BATCH] >= 0 ? FIELD_BATCH : FIELD_START;
  int index = names_intern(&r->keys, r->arena, text_of(batch_key(r, machine, unit, identity)));
  if (index == r->batches.count) {
    ListedBatch batch = {.machine = machine,
                         .unit = unit,
                         .number = number_in(r, FIELD_BATCH),
                         .start = number_in(r, FIELD_START),
                         .turn = number_in(r, FIELD_TURN)};
    if (r->column[FIELD_FOLLOWS] >= 0)
      batch.follows = batch_key(r, machine, unit, FIELD_FOLLOWS);
    PUSH(r->arena, r->batches, batch);
  }
  PUSH(r->arena, r->batches.items[index].items, item);
}

static void read_table(Reading *r, const MpTable *table) {
  for (int field = 0; field < FIELD_COUNT; field++) {
    r->column[field] = -1;
    for (int i = 0; i < table->fields.count; i++)
      if (text_is(text_of(table->fields.items[i]), FIELD_NAMES[field]))
        r->column[field] = i;
  }
  if (r->column[FIELD_ORDER] < 0 || (r->column[FIELD_BATCH] < 0 && r->column[FIELD_START] < 0))
    r->fault = "its `table plan` needs the fields `order` and `batch`";
  else if (r->column[FIELD_MACHINE] < 0 && r->e->problem->machine_count > 1)
    r->fault = "its `table plan` needs the field `machine`";
  for (int cell = 0; !r->fault && cell < table->cells.count; cell += table->fields.count) {
    r->row = &table->cells.items[cell];
    read_row(r);
  }
}

static int64_t ticks_of(const Problem *problem, double time, Starts starts) {
  double ticks = time / time_as_double(problem, 1);
  double offset = ROUNDING_OFFSET;
  if (starts == STARTS_PUT_OFF)
    offset = fmin(offset, fmax(NOISE, PRINTED_WITHIN * ticks));
  return (int64_t)fmax(0, fmin(ceil(ticks - offset), (double)NEVER / 4));
}

// By `turn`, then by `start`, then by `batch`, as far as the table has them.
static const int *running_order(const Reading *r) {
  int count = r->batches.count;
  double half_step = fmin(1, time_as_double(r->e->problem, 1)) / 2;
  int64_t *number = NEW(r->arena, int64_t, count);
  int64_t *start = NEW(r->arena, int64_t, count);
  int64_t *turn = NEW(r->arena, int64_t, count);
  for (int i = 0; i < count; i++) {
    const ListedBatch *batch = &r->batches.items[i];
    number[i] = isnan(batch->number) ? 0 : key_of_double(batch->number);
    start[i] = isnan(batch->start) ? 0 : ticks_of(r->e->problem, batch->start, STARTS_ROUNDED);
    turn[i] = isnan(batch->turn) ? 0 : key_of_double(round(batch->turn / half_step) + 0.0);
  }
  int *running = sorted_by_key(r->arena, count, number, ASCENDING);
  sort_by_key(running, count, start, ASCENDING);
  sort_by_key(running, count, turn, ASCENDING);
  return running;
}

typedef struct {
  int used;
  int64_t *free_at; // by unit
} Units;

// A batch follows the one that it names, or starts a unit. Where none names any, it takes the unit
// that is free soonest.
static int choose_unit(const Reading *r, const ListedBatch *batch, Units *units) {
  const Machine *machine = &r->e->problem->machines[batch->machine];
  if (batch->follows) {
    int before = names_find(&r->keys, text_of(batch->follows));
    if (before >= 0 && r->batches.items[before].unit >= 0)
      return r->batches.items[before].unit;
    return min_int(units->used++, machine->units - 1);
  }
  int64_t start = isnan(batch->start) ? 0 : ticks_of(r->e->problem, batch->start, STARTS_ROUNDED);
  int chosen = 0;
  for (int unit = 1; unit < machine->units && units->free_at[chosen] > start; unit++)
    chosen = units->free_at[unit] < units->free_at[chosen] ? unit : chosen;
  RunTime run = {0};
  for (const Item *item = batch->items.items; item < END_OF(batch->items); item++)
    run = run_with(machine, run, row_on(r->e->problem, item->order, item->step, batch->machine), 1);
  units->free_at[chosen] =
      min64(NEVER, max64(start, units->free_at[chosen]) + machine->setup + run.total);
  return chosen;
}

static void list_batches(const Reading *r, Starts starts, Decoded *decoded) {
  const Problem *problem = r->e->problem;
  Units *units = NEW(r->arena, Units, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++)
    units[m].free_at = NEW(r->arena, int64_t, problem->machines[m].units);
  const int *running = running_order(r);
  for (int i = 0; i < r->batches.count; i++) {
    ListedBatch *listed = &r->batches.items[running[i]];
    if (listed->unit < 0)
      listed->unit = choose_unit(r, listed, &units[listed->machine]);
    Batch *batch = schedule_open(&decoded->schedule, listed->machine, listed->unit);
    if (starts != STARTS_LEFT_OUT && !isnan(listed->start)) {
      batch->start = ticks_of(problem, listed->start, starts);
      double delay = time_as_double(problem, batch->start) - listed->start;
      decoded->has_put_off |=
          delay > NOISE * time_as_double(problem, 1) + PRINTED_WITHIN * listed->start;
    }
    for (const Item *item = listed->items.items; item < END_OF(listed->items); item++)
      schedule_add(&decoded->schedule, item->order, item->step, item->amount);
  }
}

Decoded decode_solution(const Encoding *e, const double *values, Starts starts) {
  Arena scratch = {0};
  Decoded decoded = {0};
  Diagnostics diagnostics = {.arena = e->arena};
  Reading reading = {e, &scratch, .is_placed = NEW(&scratch, bool, e->problem->operation_count)};
  MpTable table = {0};
  int statement = plan_table(&e->model);
  if (statement < 0)
    decode_flow(e, &scratch, values, &decoded.schedule);
  else if (mp_table(e->instance, statement, values, &diagnostics, &table))
    read_table(&reading, &table);
  else
    reading.fault = arena_printf(e->arena, "in its `table plan`, %s", first_error(&diagnostics));
  decoded.fault = reading.fault;
  if (!decoded.fault)
    list_batches(&reading, starts, &decoded);
  arena_free(&scratch);
  return decoded;
}
