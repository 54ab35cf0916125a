// A batch is named after its first order in some ranking, which leaves one solution for each way of
// batching. Ranked by time, the leader gives the batch's length; ranked by due date, its turn.
#include "backends/engine/keys.h"
#include "backends/engine/packing.h"
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"
#include "core/machine.h"

#define LEADERS_FEATURES (ANY_LIMITS | HAS_LONGEST_TIME | HAS_FAMILIES)

static bool can_share(const Encoding *e, int m, int a, int b) {
  const Machine *machine = &e->problem->machines[m];
  Limits limits = e->class->limits[m];
  for (const Limit *limit = limits.items; limit < END_OF(limits); limit++)
    if (limit_size(limit, a) + limit_size(limit, b) > limit->limit)
      return false;
  return machine->takes[b] && order_group(machine, a) == order_group(machine, b);
}

// The batch of the order at `rank`, which later orders may join. `label` tells machines apart.
static Holder add_led_batch(Encoding *e, int m, int label, const int *ranked, int rank) {
  int count = e->problem->order_count;
  int *assigns = NEW(e->arena, int, count);
  int name = order_label(e, ranked[rank]);
  for (int i = 0; i < count; i++) {
    int order = ranked[i];
    bool exists = i == rank || (i > rank && can_share(e, m, ranked[rank], order));
    assigns[order] =
        exists ? linear_binary(&e->linear, &ASSIGN, AT(order_label(e, order), name, label)) : -1;
  }
  return (Holder){AT(name, label), m, assigns};
}

static void declare_leaders(Linear *linear, const char *ranking) {
  linear_set(linear, "j \\in J", ranking);
  linear_set(
      linear, "b \\in B",
      "batches, each named after its first order; x exists for that order, and for each later "
      "one that can share a batch with it");
  linear_shorthand(linear, "u_b = x_{bb}", "short for: the batch runs");
}

static void build_for_one_machine(Encoding *e) {
  Packing packing = packing_of(e->arena, e->problem, e->class);
  const int *labels = limit_labels(e, 0);
  Holder *batches = NEW(e->arena, Holder, packing.count);
  declare_leaders(&e->linear, "orders, longest first");
  linear_parameter(&e->linear, "p_b",
                   "the time of order b, setup included; 1 if batches are counted");
  e->linear.objective =
      (Family){"objective", "\\sum_{b \\in B} p_b x_{bb}", goal_name(e->class->goal)};
  for (int rank = 0; rank < packing.count; rank++) {
    int leader = packing.order[rank];
    batches[rank] = add_led_batch(e, 0, 0, packing.order, rank);
    add_slot(e, &batches[rank], 0, -1, -1)->leader = leader;
    e->linear.variables.items[batches[rank].amounts[leader]].cost =
        value_as_double(e->problem->objectives, packing.length[rank]);
  }
  add_placement_rows(e, batches, packing.count, 0);
  for (int rank = 0; rank < packing.count; rank++) {
    int used = batches[rank].amounts[packing.order[rank]];
    add_capacity_rows(e, &batches[rank], labels, used);
    add_opening_rows(e, batches[rank].amounts, batches[rank].index, used);
  }
}

// Gives the batch a slot on each unit, and adds its length to the units' loads.
static void add_unit_choice(Encoding *e, const Holder *batch, int leader, Summands *loads) {
  static const Family ON = {"on", "v_{bi} \\in \\{0, 1\\}", "1 if the batch runs on unit i"};
  static const Family ONE_UNIT = {"chooses", "\\sum_i v_{bi} = u_b \\quad \\forall b \\in B",
                                  "a batch that runs is on one unit"};
  const Machine *machine = &e->problem->machines[batch->machine];
  const int *parts = batch->index.parts;
  linear_row(&e->linear, &ONE_UNIT, batch->index, EQUAL_TO, 0);
  linear_term(&e->linear, batch->amounts[leader], -1);
  for (int unit = 0; unit < min_int(machine->units, e->problem->order_count); unit++) {
    int on = linear_binary(&e->linear, &ON, AT(parts[0], parts[1], unit + 1));
    linear_term(&e->linear, on, 1);
    Slot *slot = add_slot(e, batch, unit, -1, -1);
    slot->leader = leader;
    slot->gate = on;
    PUSH(e->arena, loads[unit], (Summand){on, user_time(e, solo_length(machine, leader))});
  }
}

typedef ARRAY(Holder) Holders;

static void add_machine(Encoding *e, int m, int makespan, Holders *batches) {
  static const Family LOAD = {"load",
                              "C_{\\max} \\ge \\sum_{b \\in B} p_b v_{bi} \\quad \\forall i",
                              "the makespan covers each unit's work"};
  const Problem *problem = e->problem;
  const Machine *machine = &problem->machines[m];
  int label = problem->machine_count > 1 ? linear_label(&e->linear, machine->name) : 0;
  const int *labels = limit_labels(e, m);
  const int *ranked = by_solo_length(e->arena, problem, m, DESCENDING);
  Summands *loads = NEW(e->arena, Summands, machine->units);
  for (int rank = 0; rank < problem->order_count; rank++) {
    int leader = ranked[rank];
    if (!machine->takes[leader])
      continue;
    Holder batch = add_led_batch(e, m, label, ranked, rank);
    add_capacity_rows(e, &batch, labels, batch.amounts[leader]);
    add_opening_rows(e, batch.amounts, batch.index, batch.amounts[leader]);
    add_unit_choice(e, &batch, leader, loads);
    PUSH(e->arena, *batches, batch);
  }
  for (int unit = 0; unit < machine->units && loads[unit].count > 0; unit++) {
    add_order_row(e, &LOAD, AT(label, unit + 1), -1, makespan);
    for (const Summand *term = loads[unit].items; term < END_OF(loads[unit]); term++)
      linear_term(&e->linear, term->variable, -term->factor);
  }
}

static void build_for_units(Encoding *e) {
  declare_leaders(&e->linear, "orders, longest first on each machine");
  linear_set(&e->linear, "i", "the units of the batch's machine");
  linear_parameter(&e->linear, "p_b", "the time of the batch's first order, setup included");
  int makespan = linear_real(&e->linear, &MAKESPAN, AT(0), 0, INFINITY);
  set_sole_goal(e, makespan, "C_{\\max}");
  Holders batches = {0};
  for (int m = 0; m < e->problem->machine_count; m++)
    add_machine(e, m, makespan, &batches);
  add_placement_rows(e, batches.items, batches.count, 0);
}

static void build_by_due_date(Encoding *e) {
  static const Family FINISH = {"finish", "E_b \\ge 0", "when the batches up to b have ended"};
  static const Family ADDS = {"follows", "E_b = E_{b-1} + T_b \\quad \\forall b \\in B",
                              "the batches run in the order of their leaders"};
  static const Family COVERS = {"covers", "L_{\\max} \\ge E_b - d_b \\quad \\forall b \\in D",
                                "the last of the batches up to b is due no later than order b"};
  const Problem *problem = e->problem;
  const int *ranked = by_due_date_alone(e->arena, problem);
  const int *labels = limit_labels(e, 0);
  Holder *batches = NEW(e->arena, Holder, problem->order_count);
  declare_leaders(&e->linear, "orders, by their due dates");
  declare_due_dates(&e->linear);
  int lateness = add_lateness_variable(e, e->class->goal, AT(0));
  set_sole_goal(e, lateness, "L_{\\max}");
  for (int rank = 0, before = -1; rank < problem->order_count; rank++) {
    int leader = ranked[rank];
    Holder *batch = &batches[rank];
    *batch = add_led_batch(e, 0, 0, ranked, rank);
    add_slot(e, batch, 0, -1, -1)->leader = leader;
    int length = add_batch_length(e, batch, labels, batch->amounts[leader]);
    int finish = linear_real(&e->linear, &FINISH, batch->index, 0, INFINITY);
    linear_row(&e->linear, &ADDS, batch->index, EQUAL_TO, 0);
    linear_term(&e->linear, finish, 1);
    linear_term(&e->linear, before, -1);
    linear_term(&e->linear, length, -1);
    before = finish;
    if (problem->orders[leader].due == NEVER)
      continue;
    linear_row(&e->linear, &COVERS, batch->index, AT_MOST,
               user_time(e, problem->orders[leader].due));
    linear_term(&e->linear, finish, 1);
    linear_term(&e->linear, lateness, -1);
  }
  add_placement_rows(e, batches, problem->order_count, 0);
}

static double nonzeros(const Problem *problem, const Class *class) {
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++)
    total +=
        pow(problem->order_count, 2) / 2 *
        (2 + class->limits[m].count + min_int(problem->machines[m].units, problem->order_count));
  return total;
}

static double nonzeros_with_lengths(const Problem *problem, const Class *class) {
  return problem->order_count * batch_length_nonzeros(problem, class, 0) / 2;
}

const Formulation LEADER = {
    .name = "leader",
    .summary = "for one machine's makespan: each batch is named after its longest order",
    .scope = {.features = LEADERS_FEATURES, .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES)},
    .auto_nonzeros = 40000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build_for_one_machine,
    .decode = decode_slots,
    .encode = encode_slots,
};

const Formulation UNIT_LEADER = {
    .name = "unit-leader",
    .summary = "for the makespan of units side by side: leaders, with a choice of unit",
    .scope = {.features = LEADERS_FEATURES | HAS_UNITS | HAS_UNLIKE_MACHINES,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_UNITS | HAS_UNLIKE_MACHINES,
              .lacking = "there is only one unit"},
    .auto_nonzeros = 6000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build_for_units,
    .decode = decode_slots,
    .encode = encode_slots,
};

const Formulation DUE_LEADER = {
    .name = "due-leader",
    .summary = "for one machine's greatest lateness: each batch is named after its first due order",
    .assumption = "the batches run in the order of their due dates",
    .scope = {.features = LEADERS_FEATURES | HAS_SUMMED_TIME, .goals = LATENESS_MAXIMA},
    .auto_nonzeros = 6000,
    .auto_share = 0.3,
    .nonzeros = nonzeros_with_lengths,
    .build = build_by_due_date,
    .decode = decode_slots,
    .encode = encode_slots,
};
