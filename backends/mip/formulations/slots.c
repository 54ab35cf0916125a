// The formulation that takes every flow: each unit has positions for batches, used from the first
// on. It knows each order's earliest times, and identical units are
// told apart by how many batches they run.
#include "backends/mip/formulations/slots.h"

#include "core/machine.h"

typedef struct {
  Encoding *e;
  const RelaxedStage *stages;
  Position *positions;
  int count;
  int *done; // by order, for the stage before and then for this one
  Outcome outcome;
} Builder;

// Pieces can be moved into earlier batches until each is full or ends an order. Only a batch that
// shortens a changeover by going between two others has to stay.
static double most_batches(const Problem *problem, const Machine *machine) {
  double orders = 0;
  double amount = 0;
  for (int order = 0; order < problem->order_count; order++) {
    orders += machine->takes[order];
    amount += machine->takes[order] ? (double)order_amount(problem, order) : 0;
  }
  if (!problem->split || orders == 0)
    return orders;
  double batches = floor((amount - orders) / (double)machine->capacities.items[0].limit) + orders;
  bool bridges = longest_changeover(machine) > solo_length(machine, 0);
  return fmin(amount, batches * (bridges ? machine->changeover.category.label_count + 1 : 1));
}

static int positions_on(const Problem *problem, const Machine *machine, int unit) {
  return (int)(most_batches(problem, machine) / (unit + 1));
}

static void link_pieces(Encoding *e, const Position *position) {
  static const Family HOLDS = {
      "holds", "a_{jb} \\le \\min(q_j, K_b)\\, x_{jb} \\quad \\forall j \\in J, b \\in B",
      "a batch with a piece holds the order"};
  static const Family HAS_PIECE = {"haspiece",
                                   "a_{jb} \\ge x_{jb} \\quad \\forall j \\in J, b \\in B",
                                   "and the other way round"};
  for (int order = 0; order < e->problem->order_count; order++) {
    int piece = position->holder.amounts[order];
    if (piece < 0)
      continue;
    Index index =
        AT(order_label(e, order), position->holder.index.parts[0], position->holder.index.parts[1]);
    linear_row(&e->linear, &HOLDS, index, AT_MOST, 0);
    linear_term(&e->linear, piece, 1);
    linear_term(&e->linear, position->assigns[order], -e->linear.variables.items[piece].upper);
    add_order_row(e, &HAS_PIECE, index, position->assigns[order], piece);
  }
}

static void add_contents(Encoding *e, Position *position, const Position *shared) {
  static const Family FILLED = {"filled",
                                "\\sum_{j \\in J} x_{jb} \\ge u_b \\quad \\forall b \\in B",
                                "a batch that runs holds an order"};
  static const Family PACKED = {
      "packed", "u_{b-1} \\ge u_b \\quad \\forall b \\in B \\text{ not first on its unit}",
      "a unit's positions are used from the first on"};
  Holder *holder = &position->holder;
  if (shared) {
    holder->amounts = position->assigns = shared->assigns;
    position->used = shared->used;
    return;
  }
  Index index = e->shares_batches ? AT(holder->index.parts[1]) : holder->index;
  holder->amounts = position->assigns = add_assignments(e, holder->machine, index);
  position->used = linear_binary(&e->linear, &USED, index);
  if (e->problem->split) {
    holder->amounts = add_pieces(e, holder->machine, index);
    link_pieces(e, position);
  }
  add_opening_rows(e, position->assigns, index, position->used);
  add_order_row(e, &FILLED, index, position->used, -1);
  for (int order = 0; order < e->problem->order_count; order++)
    linear_term(&e->linear, position->assigns[order], 1);
  if (position->before)
    add_order_row(e, &PACKED, index, position->used, position->before->used);
}

static void add_times(const Builder *b, Position *position, const Position *shared) {
  static const Family WAITS = {
      "waits",
      "S_b \\ge r_{jb} x_{jb} \\quad \\forall j \\in J, b \\in B \\text{ with } r_{jb} > 0",
      "a batch starts no sooner than its orders can be there"};
  static const Family FREED = {
      "freed", "S_b \\ge F_b u_b \\quad \\forall b \\in B \\text{ first on its unit}",
      "a batch waits for the load that is running"};
  Encoding *e = b->e;
  Index index = position->holder.index;
  double horizon = user_time(e, encoding_horizon(e));
  position->start = linear_real(&e->linear, &START, index, 0, horizon);
  position->end = linear_real(&e->linear, &END, index, 0, horizon);
  add_length_rows(e, position->holder.machine, index, position->assigns, position->used,
                  position->start, position->end);
  if (position->before)
    add_order_row(e, &FOLLOWS, index, position->before->end, position->start);
  int64_t free_at = e->problem->machines[position->holder.machine].free_at;
  if (!position->before && free_at > 0) {
    linear_parameter(&e->linear, "F_b", "when the batch's unit is free");
    add_order_row(e, &FREED, index, -1, position->start);
    linear_term(&e->linear, position->used, -user_time(e, free_at));
  }
  if (shared)
    add_order_row(e, &MOVES, index, shared->end, position->start);
  int stage = e->problem->machines[position->holder.machine].stage;
  for (int order = 0; order < e->problem->order_count; order++) {
    int assign = position->assigns[order];
    if (assign < 0 || shared)
      continue;
    Index pair = AT(order_label(e, order), index.parts[0], index.parts[1]);
    if (b->stages[stage].head[order] > 0) {
      linear_parameter(&e->linear, "r_{jb}",
                       "the order's earliest start at the batch's stage, from its release on");
      add_order_row(e, &WAITS, pair, -1, position->start);
      linear_term(&e->linear, assign, -user_time(e, b->stages[stage].head[order]));
    }
    if (stage > 0)
      add_arrival_row(e, pair, position->start, b->done[order], assign);
  }
}

static int lane_label(Encoding *e, const Machine *machine, int unit) {
  if (machine->units > 1)
    return linear_label(&e->linear, arena_printf(e->arena, "%s%d", machine->name, unit + 1));
  return e->problem->machine_count > 1 ? linear_label(&e->linear, machine->name) : 0;
}

static void add_machine(Builder *b, int m) {
  static const Family BUSIER = {
      "busier", "u_{b'} \\ge u_b \\quad \\forall b \\in B \\text{ not on a machine's first unit}",
      "b' is the same position on the unit before, which runs no fewer batches"};
  Encoding *e = b->e;
  const Machine *machine = &e->problem->machines[m];
  Rules rules = rules_of(e, machine);
  const int *limits = limit_labels(e, m);
  for (int unit = 0, above = 0;
       unit < machine->units && positions_on(e->problem, machine, unit) > 0; unit++) {
    int label = lane_label(e, machine, unit);
    int count = positions_on(e->problem, machine, unit);
    for (int p = 0; p < count; p++) {
      Position *position = &b->positions[b->count++];
      const Position *shared = e->shares_batches && m > 0 ? position - count : NULL;
      *position =
          (Position){.holder = {AT(label, p + 1), m, NULL}, .before = p > 0 ? position - 1 : NULL};
      add_contents(e, position, shared);
      add_capacity_rows(e, &position->holder, limits, position->used);
      add_times(b, position, shared);
      add_family_rows(e, &rules, position);
      add_closure_rows(e, &rules, position);
      add_slot(e, &position->holder, unit, -1, -1)->clock = position->start;
      if (unit > 0)
        add_order_row(e, &BUSIER, position->holder.index, position->used, (position - above)->used);
      PUSH(e->arena, b->outcome.used, position->used);
    }
    above = count;
    if (machine->stage + 1 == e->problem->stage_count)
      PUSH(e->arena, b->outcome.final_ends, b->positions[b->count - 1].end);
  }
}

// The big-M rows say next to nothing until the assignment is whole, so an order's end is also
// tied to the position it takes.
static void add_order_end(Builder *b, int stage, int label, int first, int order) {
  static const Family QUEUES = {"queues",
                                "C_j \\ge \\sum_{b \\in B} e_{jb} x_{jb} \\quad \\forall j \\in J",
                                "an order ends no sooner than its position allows"};
  static const Family QUEUES_AT = {
      "queues", "C_{jk} \\ge \\sum_{b \\in B_k} e_{jb} x_{jb} \\quad \\forall j \\in J, k",
      "an order ends no sooner than its position allows"};
  Encoding *e = b->e;
  const RelaxedStage *relaxed = &b->stages[stage];
  int name = order_label(e, order);
  Index index = AT(name, stage + 1 < e->problem->stage_count ? label : 0);
  b->done[order] = add_order_end_variable(e, index);
  for (const Position *position = b->positions + first; position < b->positions + b->count;
       position++)
    if (position->assigns[order] >= 0)
      add_departure_row(e,
                        AT(name, position->holder.index.parts[0], position->holder.index.parts[1]),
                        b->done[order], position->end, position->assigns[order]);
  if (e->problem->split)
    return;
  int64_t shortest = NEVER;
  for (int other = 0; other < e->problem->order_count; other++)
    shortest = min64(shortest, relaxed->length[other]);
  linear_parameter(&e->linear, "e_{jb}", "the order's earliest end in that position");
  add_order_row(e, by_stages(e, &QUEUES, &QUEUES_AT), index, -1, b->done[order]);
  for (const Position *position = b->positions + first; position < b->positions + b->count;
       position++) {
    int64_t start = max64(relaxed->head[order], (position->holder.index.parts[1] - 1) * shortest);
    linear_term(
        &e->linear, position->assigns[order],
        -user_time(e, start + solo_length(&e->problem->machines[position->holder.machine], order)));
  }
}

static void add_stage(Builder *b, int s) {
  Encoding *e = b->e;
  Stage stage = e->problem->stages[s];
  int first = b->count;
  for (int m = stage.first; m < stage.first + stage.count; m++)
    add_machine(b, m);
  int label = e->problem->stage_count > 1 && !e->shares_batches ? s + 1 : 0;
  Holder *holders = NEW(e->arena, Holder, b->count - first);
  for (int p = first; p < b->count; p++)
    holders[p - first] = b->positions[p].holder;
  if (s == 0 || !e->shares_batches)
    add_placement_rows(e, holders, b->count - first, label);
  bool is_read = s + 1 == e->problem->stage_count ? needs_order_ends(e) : !e->shares_batches;
  for (int order = 0; is_read && order < e->problem->order_count; order++)
    add_order_end(b, s, label, first, order);
}

static double position_count(const Problem *problem, const Machine *machine) {
  double most = most_batches(problem, machine);
  double count = 0;
  for (int unit = 1; unit <= machine->units; unit++)
    count += floor(most / unit);
  return count;
}

static void build(Encoding *e) {
  const Problem *problem = e->problem;
  double count = 0;
  for (int m = 0; m < problem->machine_count; m++)
    count += position_count(problem, &problem->machines[m]);
  int64_t *earliest = NULL;
  Builder b = {.e = e,
               .stages = relax_stages(e->arena, problem, e->class, &earliest),
               .positions = NEW(e->arena, Position, count),
               .done = NEW(e->arena, int, problem->order_count)};
  e->shares_batches = problem->flow == FLOW_PERMUTATION;
  declare_timed_batches(e, "the positions on the units; b - 1 is the one before on the same unit");
  for (int s = 0; s < problem->stage_count; s++)
    add_stage(&b, s);
  if (problem->flow == FLOW_CONSISTENT)
    add_consistency_rows(e, b.positions, b.count);
  b.outcome.done = needs_order_ends(e) ? b.done : NULL;
  add_timed_goals(e, &b.outcome);
  add_load_rows(e, b.stages, b.positions, b.count);
  if (problem->split == SPLIT_BY_SHARE)
    add_share_goals(e, b.positions, b.count);
}

static double nonzeros(const Problem *problem, const Class *class) {
  double orders = problem->order_count;
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    const Hours *closed = &machine->closed;
    double windows =
        closed->once.count +
        (closed->period > 0
             ? closed->repeating.count * (2 + (double)problem->horizon / (double)closed->period)
             : 0);
    double per_order = 17 + 2 * class->limits[m].count +
                       (problem->flow == FLOW_CONSISTENT ? 3 * orders : 0) +
                       (problem->split == SPLIT_BY_SHARE ? 40 : 0);
    int groups = 0;
    for (int order = 0; machine->changeover.gaps.count > 0 && order < problem->order_count; order++)
      groups = max_int(groups, order_group(machine, order) + 1);
    total += position_count(problem, machine) * (orders * per_order + 5 * windows + pow(groups, 2));
  }
  return total;
}

const Formulation SLOTS = {
    .name = "slots",
    .summary = "for any flow: positions on each unit, with start times and big-M rows",
    .scope = {.features = (ANY_FLOW & ~HAS_COUNTS) | HAS_PAST, .goals = CLASSIC_GOALS},
    .auto_nonzeros = 6000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
