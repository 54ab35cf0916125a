// Where every batch takes the same time and nothing has to be waited for, a batch's end is known
// from its position. Every objective then has constant coefficients, and no big-M is needed.
#include "backends/mip/formulations/assignment.h"
#include "backends/mip/formulations/goals.h"
#include "core/cost.h"
#include "core/machine.h"

typedef struct {
  Encoding *e;
  int count;
  Holder *lots;
  const int **ends_in; // by lot, then by order: the binary that says the order ends there
  Summands used;
} Builder;

static double lot_count(const Problem *problem) {
  if (!problem->split)
    return problem->order_count;
  Wide quantity = 0;
  for (int order = 0; order < problem->order_count; order++)
    quantity += order_amount(problem, order);
  return (double)ceil_div_wide(quantity, problem->machines[0].capacities.items[0].limit);
}

static int64_t lot_end(const Problem *problem, int lot) {
  return (lot / problem->machines[0].units + 1) * solo_length(problem->machines, 0);
}

static void add_lot(Builder *b, int lot, const int *labels) {
  static const Family LAST_PIECE = {"last", "x_{jb} \\in \\{0, 1\\}",
                                    "1 if the order's last piece is in the batch"};
  Encoding *e = b->e;
  const Problem *problem = e->problem;
  int *ends_in = problem->split ? NEW(e->arena, int, problem->order_count)
                                : add_assignments(e, 0, AT(lot + 1));
  for (int order = 0; problem->split && order < problem->order_count; order++)
    ends_in[order] =
        problem->split == SPLIT_BY_SHARE
            ? -1
            : linear_binary(&e->linear, &LAST_PIECE, AT(order_label(e, order), lot + 1));
  b->ends_in[lot] = ends_in;
  b->lots[lot] = (Holder){AT(lot + 1), 0, problem->split ? add_pieces(e, 0, AT(lot + 1)) : ends_in};
  for (int order = 0; order < problem->order_count; order++)
    if (lot_end(problem, lot) > problem->orders[order].deadline)
      e->linear.variables.items[b->lots[lot].amounts[order]].upper = 0;
  add_slot(e, &b->lots[lot], lot % problem->machines[0].units, -1, -1)->moment =
      lot_end(problem, lot) - solo_length(problem->machines, 0);
  int used = counts_batches(e) ? linear_binary(&e->linear, &USED, AT(lot + 1)) : -1;
  add_capacity_rows(e, &b->lots[lot], labels, used);
  if (used >= 0 && !problem->split)
    add_opening_rows(e, ends_in, AT(lot + 1), used);
  if (used >= 0)
    PUSH(e->arena, b->used, (Summand){used, 1});
}

static void add_last_piece_rows(const Builder *b, int order) {
  static const Family ENDS_ONCE = {"concludes",
                                   "\\sum_{b \\in B} x_{jb} = 1 \\quad \\forall j \\in J",
                                   "each order has one last piece"};
  static const Family COMPLETE = {"complete",
                                  "\\sum_{b' \\le b} a_{jb'} \\ge q_j \\sum_{b' \\le b} x_{jb'} "
                                  "\\quad \\forall j \\in J, b \\in B",
                                  "all of an order is placed by its last piece"};
  Linear *linear = &b->e->linear;
  linear_row(linear, &ENDS_ONCE, AT(order_label(b->e, order)), EQUAL_TO, 1);
  for (int lot = 0; lot < b->count; lot++)
    linear_term(linear, b->ends_in[lot][order], 1);
  for (int lot = 0; lot < b->count; lot++) {
    linear_row(linear, &COMPLETE, AT(order_label(b->e, order), lot + 1), AT_LEAST, 0);
    for (int earlier = 0; earlier <= lot; earlier++) {
      linear_term(linear, b->lots[earlier].amounts[order], 1);
      linear_term(linear, b->ends_in[earlier][order], -(double)order_amount(b->e->problem, order));
    }
  }
}

static void add_maximum(const Builder *b, int index) {
  static const Family WORST = {"worst", "z", "the objective's maximum over the orders"};
  static const Family COVERS = {
      "covers", "z \\ge \\sum_{b \\in B} f_{jb} x_{jb} \\quad \\forall j \\text{ that has a cost}",
      "the maximum covers every order"};
  Encoding *e = b->e;
  const Objective *objective = &e->problem->objectives[index];
  int tag = index > 0 ? index + 1 : 0;
  Summands sum = {0};
  PUSH(e->arena, sum, (Summand){linear_real(&e->linear, &WORST, AT(tag), -INFINITY, INFINITY), 1});
  for (int order = 0; order < e->problem->order_count; order++) {
    if (order_target(e->problem, objective->terms, order) == NEVER)
      continue;
    linear_row(&e->linear, &COVERS, AT(order_label(e, order), tag), AT_LEAST, 0);
    linear_term(&e->linear, sum.items[0].variable, 1);
    for (int lot = 0; lot < b->count; lot++)
      linear_term(&e->linear, b->ends_in[lot][order],
                  -value_as_double(objective, order_cost(e->problem, objective->terms, order,
                                                         lot_end(e->problem, lot))));
  }
  set_goal(e, index, sum, "z");
}

static void add_sum(const Builder *b, int index) {
  Encoding *e = b->e;
  const Problem *problem = e->problem;
  const Objective *objective = &problem->objectives[index];
  bool by_share = problem->split == SPLIT_BY_SHARE;
  Summands sum = {0};
  for (int lot = 0; lot < b->count; lot++) {
    int64_t end = lot_end(problem, lot);
    for (int order = 0; order < problem->order_count; order++) {
      if (by_share)
        PUSH(e->arena, sum,
             (Summand){b->lots[lot].amounts[order], user_weight(objective->terms, order) *
                                                        user_time(e, end) /
                                                        (double)order_amount(problem, order)});
      else
        PUSH(e->arena, sum,
             (Summand){
                 b->ends_in[lot][order],
                 value_as_double(objective, order_cost(problem, objective->terms, order, end))});
    }
  }
  set_goal(e, index, sum,
           by_share ? "\\sum_{j \\in J} \\sum_{b \\in B} f_{jb} a_{jb} / q_j"
                    : "\\sum_{j \\in J} \\sum_{b \\in B} f_{jb} x_{jb}");
}

static void declare_costs(Encoding *e, const Objective *objective) {
  static const char *const costs[GOAL_COUNT] = {[GOAL_MAKESPAN] = "f_{jb} = e_b",
                                                [GOAL_TOTAL_COMPLETION] = "f_{jb} = w_j e_b",
                                                [GOAL_LATE_ORDERS] = "f_{jb} = w_j [e_b > d_j]",
                                                [GOAL_MAX_LATENESS] = "f_{jb} = e_b - d_j",
                                                [GOAL_MAX_TARDINESS] = "f_{jb} = (e_b - d_j)^+",
                                                [GOAL_TOTAL_TARDINESS] =
                                                    "f_{jb} = w_j (e_b - d_j)^+"};
  Linear *linear = &e->linear;
  Goal goal = objective->terms->goal;
  if (goal == GOAL_BATCHES)
    return;
  linear_parameter(linear, "e_b",
                   "the batch's end: its number over the units, rounded up, times its length");
  if (goal_reads_due(goal))
    declare_due_dates(linear);
  if (goal_takes_weights(goal))
    linear_parameter(linear, "w_j", "the order's weight; 1 if there are none");
  linear_parameter(linear, costs[goal],
                   arena_printf(e->arena, "in %s, what %s costs if it ends with the batch",
                                goal_name(goal),
                                goal_reads_due(goal) ? "an order in D" : "the order"));
}

static void build(Encoding *e) {
  int count = (int)lot_count(e->problem);
  // Only full lots are ever needed, until a row is added that keeps some pieces apart.
  count += e->is_plain && e->problem->split ? e->problem->order_count : 0;
  Builder b = {e, count, NEW(e->arena, Holder, count), NEW(e->arena, const int *, count), {0}};
  const int *labels = limit_labels(e, 0);
  for (int lot = 0; lot < count; lot++)
    add_lot(&b, lot, labels);
  linear_set(&e->linear, arena_printf(e->arena, "b \\in B = \\{1, \\dots, %d\\}", count),
             e->class->features & HAS_DEADLINES
                 ? "batches, by their ends; those past an order's deadline are closed to it"
                 : "batches, by their ends");
  add_placement_rows(e, b.lots, count, 0);
  for (int order = 0; e->problem->split == SPLIT_LAST_PIECE && order < e->problem->order_count;
       order++)
    add_last_piece_rows(&b, order);
  for (int i = 0; i <= e->objective; i++) {
    Goal goal = e->problem->objectives[i].terms->goal;
    declare_costs(e, &e->problem->objectives[i]);
    if (goal == GOAL_BATCHES)
      set_goal(e, i, b.used, "\\sum_{b \\in B} u_b");
    else if (goal_is_maximum(goal))
      add_maximum(&b, i);
    else
      add_sum(&b, i);
  }
}

static double nonzeros(const Problem *problem, const Class *class) {
  double lots = lot_count(problem);
  return problem->order_count * lots *
         (2 + class->limits[0].count + (problem->split == SPLIT_LAST_PIECE ? lots : 0));
}

const Formulation PERIODS = {
    .name = "periods",
    .summary = "for batches of equal length, whole or split: a batch's position gives its end",
    .scope = {.features =
                  ANY_LIMITS | HAS_UNITS | HAS_SPLIT | HAS_SHARE | HAS_DEADLINES | ANY_GOALS,
              .goals = CLASSIC_GOALS},
    .auto_nonzeros = 40000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
