// The data of the orders, the machines and their capacities, by order and by machine.
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/supply.h"

#define ANY_TIMES (HAS_LONGEST_TIME | HAS_SUMMED_TIME)

// The rows that may share a batch on a machine, under one name for all machines.
typedef struct Families {
  Names names;
  int **member_of;  // by machine, then by group
  int **example_of; // by machine, then by member: a row, or -1
} Families;

double user_time(const Supply *s, int64_t time) {
  return time == NEVER ? NAN : time_as_double(s->problem, time);
}

double user_cost(const Supply *s, Wide cost) {
  return (double)(cost * s->problem->cost_grain) / 1e12;
}

// Sizes finer than a thousandth are counted in their grain, since solvers overlook tiny numbers.
double user_size(const Supply *s, const Limit *limit, int64_t size) {
  if (!limit->size || (limit->origin->grain < MILLION / 1000 && !s->encoding->is_users))
    return (double)size;
  return (double)((Wide)size * limit->divisor * limit->origin->grain) / 1e6;
}

MachineLimits supplied_limits(const Encoding *e) {
  MachineLimits limits = {0};
  for (int m = 0; m < e->problem->machine_count; m++) {
    const Machine *machine = &e->problem->machines[m];
    bool is_as_written = e->is_plain || e->formulation->keeps_capacities || machine->has_minimum;
    // The class drops a capacity that only keeps single orders off the machine.
    for (int row = 0; row < row_count(e->problem); row++)
      is_as_written |= accepts_row(machine, row) && !machine->takes[row];
    for (int i = 0; is_as_written && i < machine->capacities.count; i++) {
      const Capacity *written = &machine->capacities.items[i];
      PUSH(e->arena, limits, (MachineLimit){m, {written->size, written->limit, written, 1}});
    }
    for (int i = 0; !is_as_written && i < e->class->limits[m].count; i++)
      PUSH(e->arena, limits, (MachineLimit){m, e->class->limits[m].items[i]});
  }
  return limits;
}

bool accepts_row(const Machine *machine, int row) {
  return machine_accepts(machine, row) && solo_length(machine, row) <= machine->longest_batch;
}

const char *lacks_line(const Supply *s) {
  return has_routes(s->problem) ? "its orders have routes of their own" : NULL;
}

const char *lacks_one_machine(const Supply *s) {
  return s->problem->machine_count > 1 ? "it has several machines" : lacks_line(s);
}

static const char *lacks_one_limit(const Supply *s) {
  const char *reason = lacks_one_machine(s);
  return reason || s->limits.count <= 1 ? reason : "it has several capacities";
}

static const char *lacks_one_time(const Supply *s) {
  return s->encoding->class->features & ANY_TIMES ? "the orders' times differ"
                                                  : lacks_one_machine(s);
}

static const char *lacks_split(const Supply *s) {
  return s->problem->split ? NULL : "its orders are not split";
}

static const char *lacks_one_room(const Supply *s) {
  return s->problem->split ? lacks_one_machine(s) : lacks_split(s);
}

static Words list_orders(Supply *s) {
  Words names = {0};
  for (int order = 0; order < s->problem->order_count; order++)
    PUSH(s->arena, names, order_title(s->arena, s->problem, order));
  return names;
}

static Words list_machines(Supply *s) {
  Words names = {0};
  for (int m = 0; m < s->problem->machine_count; m++)
    PUSH(s->arena, names, s->problem->machines[m].name);
  return names;
}

static Words list_limits(Supply *s) {
  Words names = {0};
  for (const MachineLimit *own = s->limits.items; own < END_OF(s->limits); own++) {
    const char *name = own->limit.size ? own->limit.origin->column : "orders";
    if (s->problem->machine_count > 1)
      name = arena_printf(s->arena, "%s.%s", s->problem->machines[own->machine].name, name);
    PUSH(s->arena, names, name);
  }
  return names;
}

static Words list_lanes(Supply *s) {
  Words names = {0};
  for (const Machine *m = s->problem->machines;
       m < s->problem->machines + s->problem->machine_count; m++)
    for (int unit = 1; unit <= m->units; unit++)
      PUSH(s->arena, names, m->units > 1 ? arena_printf(s->arena, "%s%d", m->name, unit) : m->name);
  return names;
}

static const char *family_name(Arena *arena, const Machine *machine, int row) {
  const char *name = NULL;
  for (const Separation *by = machine->separations.items; by < END_OF(machine->separations); by++) {
    int value = by->category.value[row];
    const char *label = value < 0 ? "-" : by->category.labels[value];
    name = name ? arena_printf(arena, "%s/%s", name, label) : label;
  }
  return name ? name : "all";
}

static void name_families(Supply *s, Families *families, int m) {
  const Machine *machine = &s->problem->machines[m];
  Names own = {0};
  families->member_of[m] = NEW(s->arena, int, row_count(s->problem));
  for (int row = 0; row < row_count(s->problem); row++) {
    // Groups are numbered as they first appear.
    int group = order_group(machine, row);
    if (group < own.keys.count)
      continue;
    const char *name = family_name(s->arena, machine, row);
    while (names_intern(&own, s->arena, text_of(name)) < group)
      name = arena_printf(s->arena, "%s'", name);
    families->member_of[m][group] = names_intern(&families->names, s->arena, text_of(name));
  }
}

static const Families *families_of(Supply *s) {
  if (s->families)
    return s->families;
  const Problem *problem = s->problem;
  Families *families = s->families = NEW(s->arena, Families, 1);
  families->member_of = NEW(s->arena, int *, problem->machine_count);
  families->example_of = NEW(s->arena, int *, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++)
    name_families(s, families, m);
  for (int m = 0; m < problem->machine_count; m++) {
    int *example = families->example_of[m] = NEW(s->arena, int, families->names.keys.count);
    for (int member = 0; member < families->names.keys.count; member++)
      example[member] = -1;
    for (int row = 0; row < row_count(problem); row++)
      if (accepts_row(&problem->machines[m], row))
        example[family_member(s, m, row)] = row;
  }
  return families;
}

int family_member(Supply *s, int machine, int row) {
  return families_of(s)->member_of[machine][order_group(&s->problem->machines[machine], row)];
}

static Words list_families(Supply *s) {
  const Names *known = &families_of(s)->names;
  Words names = {0};
  for (int i = 0; i < known->keys.count; i++)
    PUSH(s->arena, names, known->keys.items[i].start);
  return names;
}

const Axis ORDERS_AXIS = {.list = list_orders};
const Axis MACHINES_AXIS = {.list = list_machines};
const Axis LIMITS_AXIS = {.list = list_limits};
const Axis FAMILIES_AXIS = {.list = list_families};
static const Axis LANES_AXIS = {.list = list_lanes};

// An index that a datum lacks is 0: the one machine, the one capacity, or any order.
static const Machine *machine_at(const Supply *s, int index) {
  return &s->problem->machines[index];
}

static double release(Supply *s, const int *at) {
  return user_time(s, s->problem->orders[at[0]].release);
}

static double due(Supply *s, const int *at) {
  return user_time(s, s->problem->orders[at[0]].due);
}

static double deadline(Supply *s, const int *at) {
  return user_time(s, s->problem->orders[at[0]].deadline);
}

static double time_on(Supply *s, const int *at) {
  const Machine *machine = machine_at(s, at[1]);
  return accepts_row(machine, at[0]) ? user_time(s, order_time(machine, at[0])) : NAN;
}

static double common_time(Supply *s, const int *at) {
  return user_time(s, order_time(machine_at(s, at[0]), 0));
}

static double takes(Supply *s, const int *at) {
  return machine_at(s, at[1])->takes[at[0]];
}

static double family(Supply *s, const int *at) {
  return family_member(s, at[1], at[0]);
}

// Where nothing limits a batch, it has room for all orders.
static double size(Supply *s, const int *at) {
  if (s->limits.count == 0)
    return 1;
  const MachineLimit *own = &s->limits.items[at[1]];
  bool is_accepted = accepts_row(machine_at(s, own->machine), at[0]);
  return is_accepted ? user_size(s, &own->limit, limit_size(&own->limit, at[0])) : 0;
}

static double capacity(Supply *s, const int *at) {
  if (s->limits.count == 0)
    return s->problem->order_count;
  const Limit *limit = &s->limits.items[at[0]].limit;
  return user_size(s, limit, limit->limit);
}

static double least_load(Supply *s, const int *at) {
  const MachineLimit *own = &s->limits.items[at[0]];
  bool has_minimum = machine_at(s, own->machine)->has_minimum;
  return has_minimum ? user_size(s, &own->limit, own->limit.origin->least) : 0;
}

static double limit_machine(Supply *s, const int *at) {
  return s->limits.items[at[0]].machine;
}

static double user_quantity(const Supply *s, int64_t grains) {
  return (double)((Wide)grains * machine_at(s, 0)->capacities.items[0].grain) / 1e6;
}

static double quantity(Supply *s, const int *at) {
  return user_quantity(s, order_amount(s->problem, at[0]));
}

static double quantity_with_past(Supply *s, const int *at) {
  return user_quantity(s, whole_quantity(s->problem, at[0]));
}

static double room(Supply *s, const int *at) {
  return user_quantity(s, machine_at(s, at[0])->capacities.items[0].limit);
}

static double grain(Supply *s, const int *at) {
  (void)at;
  return user_quantity(s, 1);
}

static double units(Supply *s, const int *at) {
  return machine_at(s, at[0])->units;
}

static double setup(Supply *s, const int *at) {
  return user_time(s, machine_at(s, at[0])->setup);
}

static double stage(Supply *s, const int *at) {
  return machine_at(s, at[0])->stage + 1;
}

static double serial(Supply *s, const int *at) {
  return adds_up_times(s->encoding, at[0]);
}

static double free_at(Supply *s, const int *at) {
  return user_time(s, machine_at(s, at[0])->free_at);
}

static double batch_cost(Supply *s, const int *at) {
  return user_cost(s, machine_at(s, at[0])->batch_cost);
}

static double time_cost(Supply *s, const int *at) {
  return user_cost(s, machine_at(s, at[0])->time_cost) / user_time(s, 1);
}

static double lane_machine(Supply *s, const int *at) {
  int m = 0;
  for (int lane = at[0]; lane >= machine_at(s, m)->units; m++)
    lane -= machine_at(s, m)->units;
  return m;
}

static double lane_unit(Supply *s, const int *at) {
  int lane = at[0];
  for (int m = 0; lane >= machine_at(s, m)->units; m++)
    lane -= machine_at(s, m)->units;
  return lane + 1;
}

// `from` is a member, or -1 for the initial state.
static Transition transition_between(Supply *s, int m, int from, int to) {
  const Machine *machine = machine_at(s, m);
  const int *example = families_of(s)->example_of[m];
  if (example[to] < 0 || (from >= 0 && example[from] < 0))
    return (Transition){0};
  int before = from < 0 ? machine->changeover.initial : order_family(machine, example[from]);
  const Transition *found = find_transition(machine, before, order_family(machine, example[to]));
  return found ? *found : (Transition){0};
}

static double changeover(Supply *s, const int *at) {
  return user_time(s, transition_between(s, at[0], at[1], at[2]).gap);
}

static double changeover_cost(Supply *s, const int *at) {
  return user_cost(s, transition_between(s, at[0], at[1], at[2]).cost);
}

static double first_changeover(Supply *s, const int *at) {
  return user_time(s, transition_between(s, at[0], -1, at[1]).gap);
}

static double first_changeover_cost(Supply *s, const int *at) {
  return user_cost(s, transition_between(s, at[0], -1, at[1]).cost);
}

static double horizon(Supply *s, const int *at) {
  (void)at;
  return isnan(s->encoding->horizon) ? user_time(s, s->horizon) : s->encoding->horizon;
}

static double tick(Supply *s, const int *at) {
  (void)at;
  return user_time(s, 1);
}

static double order_count(Supply *s, const int *at) {
  (void)at;
  return s->problem->order_count;
}

#define ORDERS &ORDERS_AXIS
#define MACHINES &MACHINES_AXIS
#define LIMITS &LIMITS_AXIS
#define FAMILIES &FAMILIES_AXIS

// clang-format off
const Datum PLANT_DATA[] = {
  {"ORDERS", DATUM_AXIS, .over = {ORDERS}},
  {"MACHINES", DATUM_AXIS, .over = {MACHINES}, .tells_of = HAS_STAGES | HAS_UNLIKE_MACHINES},
  {"LIMITS", DATUM_AXIS, .over = {LIMITS}},
  {"FAMILIES", DATUM_AXIS, .over = {FAMILIES}},
  {"LANES", DATUM_AXIS, .over = {&LANES_AXIS}},
  {"TAKES", DATUM_SUBSET, {ORDERS, MACHINES}, takes, .lack = lacks_line},
  {"release", DATUM_PARAM, {ORDERS}, release, .tells_of = HAS_RELEASES},
  {"due", DATUM_PARAM, {ORDERS}, .value = due},
  {"deadline", DATUM_PARAM, {ORDERS}, deadline, .tells_of = HAS_DEADLINES},
  {"time", DATUM_PARAM, {ORDERS}, time_on, .lack = lacks_one_machine, .tells_of = ANY_TIMES},
  {"time", DATUM_PARAM, {ORDERS, MACHINES}, time_on, .lack = lacks_line, .tells_of = ANY_TIMES},
  {"time", DATUM_PARAM, {NULL}, common_time, .lack = lacks_one_time},
  {"common_time", DATUM_PARAM, {MACHINES}, common_time, .lack = lacks_identical_orders, .tells_of = ANY_TIMES},
  {"family", DATUM_PARAM, {ORDERS}, family, FAMILIES, lacks_one_machine, HAS_FAMILIES},
  {"family", DATUM_PARAM, {ORDERS, MACHINES}, family, FAMILIES, lacks_line, HAS_FAMILIES},
  {"size", DATUM_PARAM, {ORDERS}, size, .lack = lacks_one_limit},
  {"size", DATUM_PARAM, {ORDERS, LIMITS}, size, .lack = lacks_line},
  {"capacity", DATUM_PARAM, {NULL}, capacity, .lack = lacks_one_limit, .tells_of = ANY_LIMITS},
  {"capacity", DATUM_PARAM, {LIMITS}, capacity, .tells_of = ANY_LIMITS},
  {"least_load", DATUM_PARAM, {LIMITS}, least_load, .tells_of = HAS_LEAST_LOADS},
  {"limit_machine", DATUM_PARAM, {LIMITS}, limit_machine, .among = MACHINES},
  {"quantity", DATUM_PARAM, {ORDERS}, quantity, .lack = lacks_split},
  {"whole_quantity", DATUM_PARAM, {ORDERS}, quantity_with_past, .lack = lacks_split},
  {"room", DATUM_PARAM, {NULL}, room, .lack = lacks_one_room, .tells_of = ANY_LIMITS},
  {"room", DATUM_PARAM, {MACHINES}, room, .lack = lacks_split, .tells_of = ANY_LIMITS},
  {"grain", DATUM_PARAM, {NULL}, grain, .lack = lacks_split},
  {"units", DATUM_PARAM, {NULL}, units, .lack = lacks_one_machine, .tells_of = HAS_UNITS},
  {"units", DATUM_PARAM, {MACHINES}, units, .tells_of = HAS_UNITS},
  {"lane_machine", DATUM_PARAM, {&LANES_AXIS}, lane_machine, .among = MACHINES},
  {"lane_unit", DATUM_PARAM, {&LANES_AXIS}, lane_unit, .tells_of = HAS_UNITS},
  {"setup", DATUM_PARAM, {NULL}, setup, .lack = lacks_one_machine},
  {"setup", DATUM_PARAM, {MACHINES}, .value = setup},
  {"stage", DATUM_PARAM, {MACHINES}, stage, .lack = lacks_line},
  {"serial", DATUM_PARAM, {MACHINES}, .value = serial},
  {"free_at", DATUM_PARAM, {MACHINES}, .value = free_at},
  {"batch_cost", DATUM_PARAM, {MACHINES}, .value = batch_cost},
  {"time_cost", DATUM_PARAM, {MACHINES}, .value = time_cost},
  {"changeover", DATUM_SPARSE, {MACHINES, FAMILIES, FAMILIES}, changeover, .tells_of = HAS_CHANGEOVERS},
  {"changeover_cost", DATUM_SPARSE, {MACHINES, FAMILIES, FAMILIES}, .value = changeover_cost},
  {"first_changeover", DATUM_SPARSE, {MACHINES, FAMILIES}, .value = first_changeover},
  {"first_changeover_cost", DATUM_SPARSE, {MACHINES, FAMILIES}, .value = first_changeover_cost},
  {"horizon", DATUM_PARAM, {NULL}, .value = horizon},
  {"tick", DATUM_PARAM, {NULL}, .value = tick},
  {"order_count", DATUM_PARAM, {NULL}, .value = order_count},
  {0}};
// clang-format on
