#include "backends/mip/formulations/assignment.h"

#include "base/sort.h"

const Family ASSIGN = {"assign", "x_{jb} \\in \\{0, 1\\}", "1 if the order is in the batch"};
const Family PIECE = {"piece", "a_{jb} \\in \\mathbb{Z}_{\\ge 0}",
                      "how many grains of the order the batch holds"};
const Family USED = {"used", "u_b \\in \\{0, 1\\}", "1 if the batch runs"};

int order_label(Encoding *e, int order) {
  if (e->order_labels[order] == 0)
    e->order_labels[order] = linear_label(&e->linear, order_title(e->arena, e->problem, order));
  return e->order_labels[order];
}

double user_time(const Encoding *e, int64_t time) {
  return time_as_double(e->problem, time);
}

// Rounding every time up from one and the same offset keeps all differences that are whole ticks.
// This one is far from the fractions that solvers return, and from their noise around a whole tick.
#define ROUNDING_OFFSET 0.62
// A start that the user's own row has put off must not be brought forward by more than noise.
#define NOISE 0.01

int64_t ticks_of(const Encoding *e, double time) {
  double ticks = time / user_time(e, 1);
  double offset = ROUNDING_OFFSET;
  if (e->keeps_waiting)
    offset = fmin(offset, fmax(NOISE, PRINTED_WITHIN * ticks));
  return (int64_t)fmax(0, fmin(ceil(ticks - offset), (double)NEVER / 4));
}

double user_cost(const Problem *problem, Wide cost) {
  return (double)(cost * problem->cost_grain) / 1e12;
}

double user_weight(const GoalTerm *term, int order) {
  return (double)((Wide)order_weight(term, order) * term->weight_grain) / 1e6;
}

static int *add_amounts(Encoding *e, int machine, Index index, const Family *family) {
  const Problem *problem = e->problem;
  int *variables = NEW(e->arena, int, problem->order_count);
  linear_set(&e->linear, "j \\in J", "orders");
  for (int order = 0; order < problem->order_count; order++) {
    int64_t most = family == &PIECE ? min64(order_amount(problem, order),
                                            problem->machines[machine].capacities.items[0].limit)
                                    : 1;
    variables[order] = -1;
    if (problem->machines[machine].takes[order])
      variables[order] = linear_integer(&e->linear, family,
                                        AT(order_label(e, order), index.parts[0], index.parts[1]),
                                        0, (double)most);
  }
  return variables;
}

int *add_assignments(Encoding *e, int machine, Index index) {
  return add_amounts(e, machine, index, &ASSIGN);
}

int *add_pieces(Encoding *e, int machine, Index index) {
  const Capacity *capacity = &e->problem->machines[0].capacities.items[0];
  linear_parameter(&e->linear, "q_j",
                   arena_printf(e->arena, "the order's quantity, in grains of %s",
                                quantity_text(capacity, 1).text));
  return add_amounts(e, machine, index, &PIECE);
}

Slot *add_slot(Encoding *e, const Holder *holder, int unit, int start, int end) {
  Slot slot = {holder->machine,
               unit,
               start,
               end,
               .leader = -1,
               .gate = -1,
               .clock = start,
               .moment = UNTIMED,
               .first_placement = e->placements.count};
  for (int order = 0; order < e->problem->order_count; order++)
    if (holder->amounts[order] >= 0)
      PUSH(e->arena, e->placements, (Placement){holder->amounts[order], order});
  slot.placement_count = e->placements.count - slot.first_placement;
  PUSH(e->arena, e->slots, slot);
  return &LAST(e->slots);
}

void add_placement_rows(Encoding *e, const Holder *holders, int count, int label) {
  static const Family ONCE = {"place", "\\sum_{b \\in B} x_{jb} = 1 \\quad \\forall j \\in J",
                              "each order is in one batch"};
  static const Family ONCE_A_STAGE = {"place",
                                      "\\sum_{b \\in B_k} x_{jb} = 1 \\quad \\forall j \\in J, k",
                                      "each order is in one batch at each stage"};
  static const Family IN_FULL = {"place", "\\sum_{b \\in B} a_{jb} = q_j \\quad \\forall j \\in J",
                                 "an order's pieces add up to its quantity"};
  static const Family ONCE_FOR_ALL = {"place",
                                      "\\sum_{b \\in B_1} x_{jb} = 1 \\quad \\forall j \\in J",
                                      "each order is in one batch, the same at every stage"};
  const Family *family = e->problem->split ? &IN_FULL
                         : label           ? &ONCE_A_STAGE
                                           : by_stages(e, &ONCE, &ONCE_FOR_ALL);
  for (int order = 0; order < e->problem->order_count; order++) {
    linear_row(&e->linear, family, AT(order_label(e, order), label), EQUAL_TO,
               (double)order_amount(e->problem, order));
    for (int i = 0; i < count; i++)
      linear_term(&e->linear, holders[i].amounts[order], 1);
  }
}

const int *limit_labels(Encoding *e, int machine) {
  Limits limits = e->class->limits[machine];
  int *labels = NEW(e->arena, int, limits.count);
  for (int i = 0; limits.count > 1 && i < limits.count; i++)
    labels[i] =
        linear_label(&e->linear, limits.items[i].size ? limits.items[i].origin->column : "orders");
  return labels;
}

// Sizes finer than a thousandth are counted in their grain, since solvers overlook tiny numbers.
double user_size(const Encoding *e, const Limit *limit, int64_t size) {
  if (!limit->size || e->problem->split || limit->origin->grain < MILLION / 1000)
    return (double)size;
  return (double)((Wide)size * limit->divisor * limit->origin->grain) / 1e6;
}

static void declare_capacities(Linear *linear, bool split) {
  if (split) {
    linear_parameter(linear, "K_b", "the capacity of the batch's machine, in grains");
    return;
  }
  linear_set(linear, "c \\in R", "capacities");
  linear_parameter(linear, "s_{jc}",
                   "what the order takes up of the capacity; 1 if orders are counted");
  linear_parameter(linear, "K_{bc}", "the capacity's limit on the batch's machine");
}

void add_capacity_rows(Encoding *e, const Holder *holder, const int *labels, int used) {
  static const Family FITS[2][2] = {
      {{"fits", "\\sum_{j \\in J} s_{jc} x_{jb} \\le K_{bc} \\quad \\forall b \\in B, c \\in R",
        "a batch stays within each capacity"},
       {"fits", "\\sum_{j \\in J} s_{jc} x_{jb} \\le K_{bc} u_b \\quad \\forall b \\in B, c \\in R",
        "a batch that runs stays within each capacity"}},
      {{"fits", "\\sum_{j \\in J} a_{jb} \\le K_b \\quad \\forall b \\in B",
        "a batch stays within the capacity"},
       {"fits", "\\sum_{j \\in J} a_{jb} \\le K_b u_b \\quad \\forall b \\in B",
        "a batch that runs stays within the capacity"}}};
  Limits limits = e->class->limits[holder->machine];
  bool split = e->problem->split != SPLIT_NONE;
  for (int i = 0; i < limits.count; i++) {
    const Limit *limit = &limits.items[i];
    double capacity = user_size(e, limit, limit->limit);
    declare_capacities(&e->linear, split);
    linear_row(&e->linear, &FITS[split][used >= 0],
               AT(labels[i], holder->index.parts[0], holder->index.parts[1]), AT_MOST,
               used >= 0 ? 0 : capacity);
    for (int order = 0; order < e->problem->order_count; order++)
      linear_term(&e->linear, holder->amounts[order],
                  split ? 1 : user_size(e, limit, limit_size(limit, order)));
    linear_term(&e->linear, used, -capacity);
  }
}

void add_opening_rows(Encoding *e, const int *assigns, Index index, int used) {
  static const Family OPENS = {"opens", "x_{jb} \\le u_b \\quad \\forall j \\in J, b \\in B",
                               "a batch that holds an order runs"};
  for (int order = 0; order < e->problem->order_count; order++) {
    if (assigns[order] < 0 || assigns[order] == used)
      continue;
    linear_row(&e->linear, &OPENS, AT(order_label(e, order), index.parts[0], index.parts[1]),
               AT_MOST, 0);
    linear_term(&e->linear, assigns[order], 1);
    linear_term(&e->linear, used, -1);
  }
}

// Goes by the middle of the slot, which puts a batch of no length before or after its neighbour
// even when both start together. A permutation's batch has one moment, summed over the machines,
// since batches of no length may tie on some of them.
static int64_t slot_moment(const Encoding *e, int index, const double *values) {
  int stride =
      e->slots.count / (e->problem->flow == FLOW_PERMUTATION ? e->problem->machine_count : 1);
  double ticks = 0;
  for (int i = index % stride; i < e->slots.count && e->slots.items[i].start >= 0; i += stride)
    ticks += (values[e->slots.items[i].start] + values[e->slots.items[i].end]) / user_time(e, 1);
  return llround(fmax(0, fmin(2 * ticks, (double)NEVER)));
}

static int64_t slot_start(const Encoding *e, const Slot *slot, const double *values) {
  if (slot->clock < 0)
    return slot->moment;
  return ticks_of(e, values[slot->clock]);
}

void decode_slots(const Encoding *e, const double *values, Schedule *schedule) {
  int64_t *moment = NEW(e->arena, int64_t, e->slots.count);
  for (int i = 0; i < e->slots.count; i++)
    moment[i] = slot_moment(e, i, values);
  const int *running = sorted_by_key(e->arena, e->slots.count, moment, ASCENDING);
  for (int i = 0; i < e->slots.count; i++) {
    const Slot *slot = &e->slots.items[running[i]];
    if (slot->gate >= 0 && values[slot->gate] < 0.5)
      continue;
    Batch *batch = schedule_open(schedule, slot->machine, slot->unit);
    if (e->keeps_waiting)
      batch->start = slot_start(e, slot, values);
    for (int p = slot->first_placement; p < slot->first_placement + slot->placement_count; p++) {
      int64_t amount = llround(values[e->placements.items[p].variable]);
      if (amount > 0)
        schedule_add(schedule, e->placements.items[p].order,
                     e->problem->machines[slot->machine].stage, amount);
    }
    schedule->batches.count -= LAST(schedule->batches).item_count == 0;
  }
}

// Both lists are sorted by order. With `values`, it also writes the amounts.
static bool slot_holds(const Encoding *e, const Slot *slot, const Item *items, int count,
                       double *values) {
  bool is_led = slot->leader < 0;
  int found = 0;
  for (int p = slot->first_placement;
       p < slot->first_placement + slot->placement_count && found < count; p++) {
    Placement placement = e->placements.items[p];
    if (placement.order != items[found].order)
      continue;
    is_led |= placement.order == slot->leader;
    if (values)
      values[placement.variable] = (double)items[found].amount;
    found++;
  }
  return is_led && found == count;
}

static bool stands_for(const Encoding *e, const Slot *slot, const Batch *batch) {
  if (slot->machine != batch->machine)
    return false;
  return e->formulation == &TIMED ? slot->moment == batch->start : slot->unit == batch->unit;
}

bool encode_slots(const Encoding *e, const Schedule *schedule, double *values) {
  bool *taken = NEW(e->arena, bool, e->slots.count);
  for (int p = 0; p < e->placements.count; p++)
    values[e->placements.items[p].variable] = 0;
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    const Slot *slot = e->slots.items;
    const Slot *end = slot + e->slots.count;
    while (slot < end && (taken[slot - e->slots.items] || !stands_for(e, slot, batch) ||
                          !slot_holds(e, slot, items, batch->item_count, NULL)))
      slot++;
    if (slot == end)
      return false;
    taken[slot - e->slots.items] = true;
    if (slot->gate >= 0)
      values[slot->gate] = 1;
    if (batch->machine == 0 || !e->shares_batches)
      slot_holds(e, slot, items, batch->item_count, values);
  }
  return true;
}
