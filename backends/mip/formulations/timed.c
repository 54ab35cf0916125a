// A time-indexed formulation for one stage. A batch is a kind and a start, so hours, releases,
// prices and every order's cost become constants. Its size grows with the horizon.
#include "backends/mip/formulations/lengths.h"
#include "backends/mip/formulations/shop.h"
#include "core/machine.h"

enum { MOST_ORDERS_TO_COUNT = 200 };

// Beyond this many binaries for orders, solvers do better on the formulations with a big-M.
enum { MOST_PLACEMENTS_BY_DEFAULT = 5000 };

typedef struct {
  Holder holder;
  int used;
  int64_t start;
  int64_t end;
} Firing;

typedef struct {
  Encoding *e;
  const int64_t *latest; // by order
  int64_t horizon;
  ARRAY(Firing) firings;
} Builder;

// Kinds are named after an order: its family and its length.
static bool is_of_kind(const Machine *machine, int order, int kind) {
  return machine->takes[order] && order_group(machine, order) == order_group(machine, kind) &&
         solo_length(machine, order) == solo_length(machine, kind);
}

static bool names_a_kind(const Machine *machine, int order) {
  int first = 0;
  while (first < order && !is_of_kind(machine, first, order))
    first++;
  return first == order && machine->takes[order];
}

static bool may_ride(const Problem *problem, const Class *class, int m, int order, int kind) {
  const Machine *machine = &problem->machines[m];
  if (holds_one_order(class->limits[m]))
    return is_of_kind(machine, order, kind);
  return machine->takes[order] && order_group(machine, order) == order_group(machine, kind) &&
         solo_length(machine, order) <= solo_length(machine, kind);
}

static bool is_in_time(const Builder *b, int order, const Firing *firing) {
  return b->e->problem->orders[order].release <= firing->start && firing->end <= b->latest[order];
}

static void add_firing(Builder *b, Firing firing, int kind, const int *labels) {
  static const Family SETS = {"sets",
                              "\\sum_{j : p_{jb} = T_b} x_{jb} \\ge u_b \\quad \\forall b \\in B",
                              "a batch that runs holds an order of its full length"};
  Encoding *e = b->e;
  const Problem *problem = e->problem;
  int m = firing.holder.machine;
  bool is_possible = false;
  for (int order = 0; order < problem->order_count; order++)
    is_possible |= is_of_kind(&problem->machines[m], order, kind) && is_in_time(b, order, &firing);
  if (!is_possible)
    return;
  Index index = firing.holder.index;
  int *assigns = NEW(e->arena, int, problem->order_count);
  firing.holder.amounts = assigns;
  firing.used = linear_binary(&e->linear, &USED, index);
  add_order_row(e, &SETS, index, firing.used, -1);
  for (int order = 0; order < problem->order_count; order++) {
    assigns[order] = -1;
    if (may_ride(problem, e->class, m, order, kind) && is_in_time(b, order, &firing))
      assigns[order] = linear_binary(&e->linear, &ASSIGN,
                                     AT(order_label(e, order), index.parts[0], index.parts[1]));
    if (is_of_kind(&problem->machines[m], order, kind))
      linear_term(&e->linear, assigns[order], 1);
  }
  add_capacity_rows(e, &firing.holder, labels, firing.used);
  if (!holds_one_order(e->class->limits[m]))
    add_opening_rows(e, assigns, index, firing.used);
  add_slot(e, &firing.holder, 0, -1, -1)->moment = firing.start;
  PUSH(e->arena, b->firings, firing);
}

// Several units may start batches of one kind together, so each kind comes in that many copies.
static void add_machine(Builder *b, int m, int *kind_count) {
  const Problem *problem = b->e->problem;
  const Machine *machine = &problem->machines[m];
  const int *labels = limit_labels(b->e, m);
  for (int kind = 0; kind < problem->order_count; kind++) {
    if (!names_a_kind(machine, kind))
      continue;
    int copies = 0;
    for (int order = 0; order < problem->order_count; order++)
      copies += is_of_kind(machine, order, kind);
    int64_t length = solo_length(machine, kind);
    for (int copy = 0; copy < min_int(copies, machine->units); copy++) {
      ++*kind_count;
      for (int64_t start = 0; start + length <= b->horizon; start++)
        if (earliest_start(machine, start, length) == start)
          add_firing(
              b, (Firing){{AT(*kind_count, (int)start + 1), m, NULL}, -1, start, start + length},
              kind, labels);
    }
  }
}

// What a batch takes at a moment: of its machine's units if `resource` is -1.
static int64_t taken_at(const Problem *problem, const Firing *firing, int resource, int64_t time) {
  const Machine *machine = &problem->machines[firing->holder.machine];
  int64_t amount = resource < 0;
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++)
    if (use->resource == resource && (!use->during_setup || time < firing->start + machine->setup))
      amount += use->amount;
  return firing->start <= time && time < firing->end ? amount : 0;
}

static void add_moment_rows(const Builder *b, int64_t time) {
  static const Family UNITS = {
      "units", "\\sum_{b \\text{ on } m \\text{ at } t} u_b \\le n_m \\quad \\forall m, t",
      "a machine runs no more batches at once than it has units"};
  static const Family SHARES = {
      "shares", "\\sum_{b \\text{ at } t} a_{rbt} u_b \\le L_r \\quad \\forall r, t",
      "the batches that run stay within each resource"};
  const Problem *problem = b->e->problem;
  Linear *linear = &b->e->linear;
  for (int m = 0; m < problem->machine_count; m++) {
    linear_row(linear, &UNITS, AT(m + 1, (int)time + 1), AT_MOST, problem->machines[m].units);
    for (const Firing *firing = b->firings.items; firing < END_OF(b->firings); firing++)
      if (firing->holder.machine == m)
        linear_term(linear, firing->used, (double)taken_at(problem, firing, -1, time));
  }
  for (int r = 0; r < problem->resources.count; r++) {
    double limit = (double)problem->resources.items[r].limit;
    linear_parameter(linear, "a_{rbt}, L_r",
                     "what the batch uses of the resource then, and its limit");
    linear_row(linear, &SHARES, AT(r + 1, (int)time + 1), AT_MOST, limit);
    for (const Firing *firing = b->firings.items; firing < END_OF(b->firings); firing++)
      linear_term(linear, firing->used, (double)taken_at(problem, firing, r, time));
    b->e->kept_span = fmax(b->e->kept_span, limit);
  }
}

static Wide firing_cost(const Problem *problem, Goal goal, const Firing *firing) {
  const Machine *machine = &problem->machines[firing->holder.machine];
  int64_t length = firing->end - firing->start;
  if (goal == GOAL_COST)
    return steady_cost(machine, length) + price_cost(machine, firing->start, firing->end);
  return goal == GOAL_BUSY_TIME ? length : goal == GOAL_BATCHES;
}

static Summands order_costs(const Builder *b, const Objective *objective, const GoalTerm *term,
                            int order) {
  Summands sum = {0};
  for (const Firing *firing = b->firings.items; firing < END_OF(b->firings); firing++) {
    Wide cost = term->multiplier * order_cost(b->e->problem, term, order, firing->end);
    if (firing->holder.amounts[order] >= 0)
      PUSH(b->e->arena, sum,
           (Summand){firing->holder.amounts[order], value_as_double(objective, cost)});
  }
  return sum;
}

static void add_batch_term(const Builder *b, const Objective *objective, const GoalTerm *term,
                           Summands *sum) {
  for (const Firing *firing = b->firings.items; firing < END_OF(b->firings); firing++) {
    Wide cost = term->multiplier * firing_cost(b->e->problem, term->goal, firing);
    PUSH(b->e->arena, *sum, (Summand){firing->used, value_as_double(objective, cost)});
  }
}

static void add_order_term(const Builder *b, int index, const GoalTerm *term, Summands *sum) {
  static const Family WORST = {"worst", "z", "a goal's maximum over the orders"};
  static const Family COVERS = {"covers", "z \\ge \\sum_{b \\in B} f_{jb} x_{jb} \\quad \\forall j",
                                "the maximum covers every order that has a cost"};
  Encoding *e = b->e;
  const Objective *objective = &e->problem->objectives[index];
  int number = (int)(term - objective->terms) + 1;
  int worst = -1;
  if (goal_is_maximum(term->goal)) {
    double least = term->goal == GOAL_MAX_LATENESS ? -INFINITY : 0;
    worst = linear_real(&e->linear, &WORST, AT(index + 1, number), least, INFINITY);
    PUSH(e->arena, *sum, (Summand){worst, 1});
  }
  for (int order = 0; order < e->problem->order_count; order++) {
    if (order_target(e->problem, term, order) == NEVER)
      continue;
    Summands costs = order_costs(b, objective, term, order);
    if (worst >= 0)
      add_order_row(e, &COVERS, AT(order_label(e, order), index + 1, number), -1, worst);
    for (const Summand *cost = costs.items; cost < END_OF(costs); cost++) {
      if (worst >= 0)
        linear_term(&e->linear, cost->variable, -cost->factor);
      else
        PUSH(e->arena, *sum, *cost);
    }
  }
}

static void build(Encoding *e) {
  const Problem *problem = e->problem;
  Linear *linear = &e->linear;
  Builder b = {.e = e, .latest = latest_completions(e)};
  for (int order = 0; order < problem->order_count; order++)
    b.horizon = max64(b.horizon, b.latest[order]);
  linear_set(linear, "j \\in J", "orders");
  linear_set(linear, "t", "steps of time, from 1");
  linear_set(linear, "b \\in B",
             "batches: a kind, which is a machine, a family and a length, and a step at which the "
             "hours let it start; x exists for the orders that suit it and are in time");
  linear_parameter(linear, "T_b, p_{jb}",
                   "the length of the batch, and of the order on its machine");
  linear_parameter(linear, "n_m", "the machine's number of units");
  linear_parameter(linear, "f_{jb}, g_b",
                   "what the order costs if it ends with the batch, and the batch itself");
  for (int m = 0, kind_count = 0; m < problem->machine_count; m++)
    add_machine(&b, m, &kind_count);
  Holder *holders = NEW(e->arena, Holder, b.firings.count);
  for (int i = 0; i < b.firings.count; i++)
    holders[i] = b.firings.items[i].holder;
  add_placement_rows(e, holders, b.firings.count, 0);
  for (int64_t time = 0; time < b.horizon; time++)
    add_moment_rows(&b, time);
  // A model in which nothing can run still needs a column.
  if (b.firings.count == 0)
    linear_binary(linear, &USED, AT(0));
  for (int i = 0; i <= e->objective; i++) {
    Summands sum = {0};
    const Objective *objective = &problem->objectives[i];
    for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
         term++) {
      if (goal_is_of_batches(term->goal))
        add_batch_term(&b, objective, term, &sum);
      else
        add_order_term(&b, i, term, &sum);
    }
    bool has_maximum = objective_goals(objective) & (GOALS(GOAL_MAKESPAN) | LATENESS_MAXIMA);
    set_goal(e, i, sum,
             arena_printf(e->arena, "%s\\sum_{b \\in B} (g_b u_b + \\sum_{j \\in J} f_{jb} x_{jb})",
                          has_maximum ? "\\sum z + " : ""));
  }
}

// The batches are dealt to units in the order of their starts, each to the first that is free.
static void decode(const Encoding *e, const double *values, Schedule *schedule) {
  const Problem *problem = e->problem;
  Encoding timed = *e;
  timed.keeps_waiting = true;
  Schedule undealt = {0};
  decode_slots(&timed, values, &undealt);
  const int *in_time = batches_in_time(e->arena, &undealt);
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    int64_t *free_at = NEW(e->arena, int64_t, machine->units);
    for (int i = 0; i < undealt.batches.count; i++) {
      const Batch *batch = &undealt.batches.items[in_time[i]];
      if (batch->machine != m)
        continue;
      int unit = 0;
      while (unit + 1 < machine->units && free_at[unit] > batch->start)
        unit++;
      schedule_open_like(schedule, batch)->unit = unit;
      for (int item = 0; item < batch->item_count; item++) {
        int order = batch_items(&undealt, batch)[item].order;
        free_at[unit] = max64(free_at[unit], batch->start + solo_length(machine, order));
        schedule_add(schedule, order, 0, 1);
      }
    }
  }
  schedule_free(&undealt);
}

static double placement_count(const Problem *problem, const Class *class) {
  double orders = problem->order_count;
  if (orders > MOST_ORDERS_TO_COUNT)
    return (double)problem->horizon * orders * orders;
  double count = 0;
  for (int m = 0; m < problem->machine_count; m++) {
    for (int kind = 0; kind < problem->order_count; kind++) {
      if (!names_a_kind(&problem->machines[m], kind))
        continue;
      for (int order = 0; order < problem->order_count; order++)
        count +=
            may_ride(problem, class, m, order, kind) * fmin(problem->machines[m].units, orders);
    }
  }
  return count * (double)problem->horizon;
}

static double nonzeros(const Problem *problem, const Class *class) {
  double mean_length = (double)problem->horizon / problem->order_count;
  return placement_count(problem, class) * (5 + class->limits[0].count + mean_length / 4);
}

static bool suits(const Problem *problem, const Class *class) {
  return class->goal != GOAL_MAKESPAN && class->goal != GOAL_BATCHES &&
         placement_count(problem, class) <= MOST_PLACEMENTS_BY_DEFAULT;
}

static const char *declines(const Problem *problem, const Class *class) {
  if (problem->holds.count > 0)
    return "orders hold resources";
  for (int m = 0; m < problem->machine_count; m++)
    if (problem->machines[m].duration == DURATION_SUM && !holds_one_order(class->limits[m]))
      return feature_phrase(HAS_SUMMED_TIME);
  return declines_instant_batches(problem, class);
}

const Formulation TIMED = {
    .name = "timed",
    .summary = "for one stage and a short horizon: a binary for each kind of batch and each start",
    .scope = {.features = ANY_LIMITS | ANY_DURATION | HAS_FAMILIES | HAS_UNITS |
                          HAS_UNLIKE_MACHINES | HAS_CLOSURES | HAS_RELEASES | HAS_DEADLINES |
                          ANY_GOALS | HAS_OPEN_HOURS | HAS_LOADING_HOURS | HAS_RESOURCES |
                          HAS_PRICES | HAS_SUMS,
              .goals = CLASSIC_GOALS | GOALS(GOAL_COST) | GOALS(GOAL_BUSY_TIME) |
                       GOALS(GOAL_TOTAL_EARLINESS),
              .declines = declines},
    .suits = suits,
    .auto_nonzeros = 10000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode,
    .encode = encode_slots,
};
