#include "backends/mip/formulations/goals.h"

#include "backends/mip/formulations/assignment.h"
#include "core/machine.h"

const Family START = {"start", "0 \\le S_b \\le H", "when the batch's setup starts"};
const Family END = {"finish", "0 \\le E_b \\le H", "when the batch ends"};
const Family MAKESPAN = {"makespan", "C_{\\max} \\ge 0", "the last end"};
const Family FOLLOWS = {"follows",
                        "S_b \\ge E_{b-1} \\quad \\forall b \\in B \\text{ not first on its unit}",
                        "a unit runs its batches in their order"};
const Family MOVES = {"moves", "S_{(i,k)} \\ge E_{(i,k-1)} \\quad \\forall i, k > 1",
                      "a batch waits for itself to leave the stage before"};

int64_t encoding_horizon(const Encoding *e) {
  int64_t last_deadline = 0;
  for (int order = 0; order < e->problem->order_count; order++)
    last_deadline = max64(last_deadline, e->problem->orders[order].deadline);
  Wide known =
      e->class->goal == GOAL_MAKESPAN && !e->fixed_batch ? e->known.values[0] : WIDE_INFINITY;
  return (int64_t)min_wide(known, min64(e->problem->horizon, last_deadline));
}

void declare_timed_batches(Encoding *e, const char *meaning) {
  bool has_stages = e->problem->stage_count > 1;
  linear_set(&e->linear, "j \\in J", "orders");
  if (has_stages)
    linear_set(&e->linear, "k \\in \\{1, \\dots, m\\}", "stages");
  linear_set(&e->linear, has_stages ? "b \\in B = \\bigcup_k B_k" : "b \\in B", meaning);
  if (e->shares_batches)
    linear_set(&e->linear, "b = (i, k)",
               "batch i at stage k; its x is one variable for all stages");
  linear_parameter(&e->linear, "H", "a time by which some best schedule has ended: the big-M");
}

int add_order_end_variable(Encoding *e, Index index) {
  static const Family DONE = {"done", "0 \\le C_j \\le H", "when the order ends"};
  static const Family DONE_AT = {
      "done", "0 \\le C_{jk} \\le H",
      "when the order leaves the stage; the last stage is left out of the name"};
  if (e->problem->stage_count > 1)
    linear_shorthand(&e->linear, "C_j = C_{jm}", "short for: when the order leaves the last stage");
  return linear_real(&e->linear, by_stages(e, &DONE, &DONE_AT), index, 0,
                     user_time(e, encoding_horizon(e)));
}

bool needs_order_ends(const Encoding *e) {
  for (int i = 0; i <= e->objective; i++)
    if (e->problem->objectives[i].terms->goal != GOAL_MAKESPAN &&
        e->problem->objectives[i].terms->goal != GOAL_BATCHES)
      return e->problem->split != SPLIT_BY_SHARE || (e->class->features & HAS_DEADLINES);
  return e->class->features & HAS_DEADLINES;
}

bool counts_batches(const Encoding *e) {
  for (int i = 0; i <= e->objective; i++)
    if (e->problem->objectives[i].terms->goal == GOAL_BATCHES)
      return true;
  return false;
}

void add_limit_row(Encoding *e, const Family *family, Index index, const Objective *measure,
                   Summands sum, Sense sense, double limit) {
  linear_row(&e->linear, family, index, sense, limit);
  double largest = fabs(limit);
  for (int i = 0; i < sum.count; i++) {
    linear_term(&e->linear, sum.items[i].variable, sum.items[i].factor);
    largest = fmax(largest, fabs(sum.items[i].factor));
  }
  if (e->problem->split != SPLIT_BY_SHARE)
    e->kept_span = fmax(e->kept_span, largest / value_as_double(measure, 1));
}

void set_goal(Encoding *e, int objective, Summands sum, const char *formula) {
  const Objective *which = &e->problem->objectives[objective];
  if (objective == e->objective) {
    e->linear.objective = (Family){"objective", formula, which->name};
    for (int i = 0; i < sum.count; i++)
      e->linear.variables.items[sum.items[i].variable].cost += sum.items[i].factor;
    return;
  }
  Family *family = NEW(e->arena, Family, 1);
  *family = (Family){"keep", arena_printf(e->arena, "%s \\le \\zeta", formula),
                     "an earlier objective keeps its best value"};
  linear_parameter(&e->linear, "\\zeta", "the best value of that earlier objective");
  // Half a grain of slack lets no worse value in, and keeps rounding from cutting the best one off.
  double limit = value_as_double(which, e->known.values[objective]) + value_as_double(which, 1) / 2;
  add_limit_row(e, family, AT(objective + 1), which, sum, AT_MOST, limit);
}

void add_order_row(Encoding *e, const Family *family, Index index, int earlier, int later) {
  linear_row(&e->linear, family, index, AT_LEAST, 0);
  linear_term(&e->linear, later, 1);
  linear_term(&e->linear, earlier, -1);
}

void add_conditional_row(Encoding *e, const Family *family, Index index, int earlier, int later,
                         int assign) {
  double big_m = linear_big_m(&e->linear, user_time(e, encoding_horizon(e)));
  add_order_row(e, family, index, earlier, later);
  linear_term(&e->linear, assign, -big_m);
  LAST(e->linear.rows).right_side = -big_m;
}

void add_departure_row(Encoding *e, Index index, int done, int end, int assign) {
  static const Family LEAVES = {"leaves",
                                "C_j \\ge E_b - H (1 - x_{jb}) \\quad \\forall j \\in J, b \\in B",
                                "an order is done when its batch ends"};
  static const Family LEAVES_STAGE = {
      "leaves", "C_{jk} \\ge E_b - H (1 - x_{jb}) \\quad \\forall j \\in J, k, b \\in B_k",
      "an order leaves a stage when its batch there ends, at the stages where that is needed"};
  add_conditional_row(e, by_stages(e, &LEAVES, &LEAVES_STAGE), index, end, done, assign);
}

void add_arrival_row(Encoding *e, Index index, int start, int done, int assign) {
  static const Family ARRIVES = {
      "arrives", "S_b \\ge C_{j,k-1} - H (1 - x_{jb}) \\quad \\forall j \\in J, k > 1, b \\in B_k",
      "a batch waits for its orders to leave the stage before"};
  add_conditional_row(e, &ARRIVES, index, done, start, assign);
}

void add_length_rows(Encoding *e, int m, Index index, const int *assigns, int used, int start,
                     int end) {
  static const Family LONGEST = {
      "lasts", "E_b \\ge S_b + (\\sigma_b + p_{jb}) x_{jb} \\quad \\forall j \\in J, b \\in B",
      "a batch lasts as long as its longest order"};
  static const Family FIXED = {"runs",
                               "E_b \\ge S_b + (\\sigma_b + t_b) u_b \\quad \\forall b \\in B",
                               "a batch that runs takes the fixed time"};
  static const Family SUMMED = {
      "sums",
      "E_b \\ge S_b + \\sigma_b u_b + \\sum_{j \\in J} p_{jb} x_{jb} \\quad \\forall b \\in B",
      "a batch lasts as long as its orders together"};
  static const Family SUMMED_ALONE = {
      "adds", "E_b \\ge S_b + \\sum_{j \\in J} p_{jb} x_{jb} \\quad \\forall b \\in B",
      "with no setup, a batch lasts as long as its orders together"};
  const Machine *machine = &e->problem->machines[m];
  Linear *linear = &e->linear;
  bool is_fixed = machine->duration == DURATION_FIXED && used >= 0;
  linear_parameter(linear, "\\sigma_b", "the setup of the batch's machine");
  if (is_fixed)
    linear_parameter(linear, "t_b", "the fixed time of the batch's machine");
  else
    linear_parameter(linear, "p_{jb}", "the order's time on the batch's machine");
  if (machine->duration == DURATION_SUM || is_fixed) {
    const Family *serial = used >= 0 ? &SUMMED : &SUMMED_ALONE;
    add_order_row(e, is_fixed ? &FIXED : serial, index, start, end);
    linear_term(linear, used, -user_time(e, machine->setup + machine->fixed_time));
    for (int order = 0; machine->time && order < e->problem->order_count; order++)
      linear_term(linear, assigns[order], -user_time(e, machine->time[order]));
    return;
  }
  for (int order = 0; order < e->problem->order_count; order++) {
    if (assigns[order] < 0)
      continue;
    add_order_row(e, &LONGEST, AT(order_label(e, order), index.parts[0], index.parts[1]), start,
                  end);
    linear_term(linear, assigns[order], -user_time(e, solo_length(machine, order)));
  }
}

double least_maximum(const GoalTerm *term) {
  if (term->has_accrued)
    return term_as_double(term, term->accrued);
  return term->goal == GOAL_MAX_LATENESS ? -INFINITY : 0;
}

int add_accrued(Encoding *e, const GoalTerm *term, int tag) {
  static const Family ACCRUED = {"accrued", "V",
                                 "what the past has added to the goal; it is fixed"};
  if (!term->has_accrued || goal_is_maximum(term->goal))
    return -1;
  double value = term_as_double(term, term->accrued);
  return linear_real(&e->linear, &ACCRUED, AT(tag), value, value);
}

static int add_makespan(Encoding *e, const Outcome *outcome, int tag) {
  static const Family LAST_END = {
      "spans", "C_{\\max} \\ge E_b \\quad \\forall b \\in B \\text{ that may be last}",
      "the makespan covers every batch"};
  int makespan = linear_real(&e->linear, &MAKESPAN, AT(tag), 0, INFINITY);
  for (int i = 0; i < outcome->final_ends.count; i++)
    add_order_row(e, &LAST_END, AT(i + 1, tag), outcome->final_ends.items[i], makespan);
  return makespan;
}

int add_lateness_variable(Encoding *e, Goal goal, Index index) {
  static const Family LATENESS = {"lateness", "L_{\\max}",
                                  "the greatest lateness; at least 0 for max_tardiness"};
  double least = goal == GOAL_MAX_LATENESS ? -INFINITY : 0;
  return linear_real(&e->linear, &LATENESS, index, least, INFINITY);
}

void set_sole_goal(Encoding *e, int variable, const char *formula) {
  e->linear.variables.items[variable].cost = 1;
  e->linear.objective = (Family){"objective", formula, e->problem->objectives->name};
}

void declare_due_dates(Linear *linear) {
  linear_set(linear, "D \\subseteq J", "the orders that have a due date");
  linear_parameter(linear, "d_j", "the order's due date");
}

// Adds the variable, and the row, by which an order's end may pass its due date.
static int add_excuse(Encoding *e, Goal goal, Index index, int done, int64_t due, int shared) {
  static const Family LATE = {"late", "U_j \\in \\{0, 1\\}", "1 if the order is late"};
  static const Family TARDY = {"tardy", "T_j \\ge 0", "how late the order is"};
  static const Family ON_TIME = {"ontime", "C_j \\le d_j + (H - d_j) U_j \\quad \\forall j \\in D",
                                 "an order ends by its due date or is late"};
  static const Family OVERDUE = {"overdue", "T_j \\ge C_j - d_j \\quad \\forall j \\in D",
                                 "tardiness is the time past the due date"};
  static const Family WORST = {"covers", "L_{\\max} \\ge C_j - d_j \\quad \\forall j \\in D",
                               "the maximum covers every order"};
  Linear *linear = &e->linear;
  bool counts = goal == GOAL_LATE_ORDERS;
  int excuse = shared >= 0 ? shared
               : counts    ? linear_binary(linear, &LATE, index)
                           : linear_real(linear, &TARDY, index, 0, INFINITY);
  declare_due_dates(linear);
  linear_row(linear,
             shared >= 0 ? &WORST
             : counts    ? &ON_TIME
                         : &OVERDUE,
             index, AT_MOST, user_time(e, due));
  linear_term(linear, done, 1);
  linear_term(linear, excuse,
              counts ? -linear_big_m(linear, user_time(e, max64(0, encoding_horizon(e) - due)))
                     : -1);
  return excuse;
}

static void add_goal(Encoding *e, const Outcome *outcome, int index) {
  static const char *const formulas[GOAL_COUNT] = {
      "C_{\\max}", "\\sum_{j \\in J} w_j C_j", "\\sum_{j \\in D} w_j U_j", "L_{\\max}",
      "L_{\\max}", "\\sum_{j \\in D} w_j T_j", "\\sum_{b \\in B} u_b"};
  const Objective *objective = &e->problem->objectives[index];
  Goal goal = objective->terms->goal;
  int tag = index > 0 ? index + 1 : 0;
  int maximum = goal == GOAL_MAKESPAN ? add_makespan(e, outcome, tag) : -1;
  if (GOALS(goal) & LATENESS_MAXIMA)
    maximum = add_lateness_variable(e, goal, AT(tag));
  Summands sum = {0};
  if (maximum >= 0) {
    double least = least_maximum(objective->terms);
    for (int order = 0; goal == GOAL_MAKESPAN && order < e->problem->order_count; order++)
      least = fmax(least, user_time(e, completion_floor(e->problem, order)));
    e->linear.variables.items[maximum].lower = least;
    PUSH(e->arena, sum, (Summand){maximum, 1});
  }
  int accrued = add_accrued(e, objective->terms, tag);
  if (accrued >= 0)
    PUSH(e->arena, sum, (Summand){accrued, 1});
  for (int i = 0; goal == GOAL_BATCHES && i < outcome->used.count; i++)
    PUSH(e->arena, sum, (Summand){outcome->used.items[i], 1});
  bool reads_ends = outcome->done && goal != GOAL_MAKESPAN && goal != GOAL_BATCHES;
  for (int order = 0; reads_ends && order < e->problem->order_count; order++) {
    int64_t due = e->problem->orders[order].due;
    int variable = outcome->done[order];
    if (goal_reads_due(goal))
      variable = due == NEVER
                     ? -1
                     : add_excuse(e, goal, AT(order_label(e, order), tag), variable, due, maximum);
    if (variable >= 0 && maximum < 0)
      PUSH(e->arena, sum, (Summand){variable, user_weight(objective->terms, order)});
  }
  if (goal_takes_weights(goal))
    linear_parameter(&e->linear, "w_j", "the order's weight; 1 if there are none");
  set_goal(e, index, sum, formulas[goal]);
}

void add_timed_goals(Encoding *e, const Outcome *outcome) {
  static const Family DEADLINE = {
      "deadline", "C_j \\le \\bar d_j \\quad \\forall j \\in J \\text{ with a deadline}",
      "an order ends by its deadline"};
  for (int order = 0; outcome->done && order < e->problem->order_count; order++) {
    if (e->problem->completion_floors)
      e->linear.variables.items[outcome->done[order]].lower =
          user_time(e, min64(completion_floor(e->problem, order), encoding_horizon(e)));
    int64_t deadline = e->problem->orders[order].deadline;
    if (deadline >= e->problem->horizon)
      continue;
    linear_parameter(&e->linear, "\\bar d_j", "the order's deadline");
    linear_row(&e->linear, &DEADLINE, AT(order_label(e, order)), AT_MOST, user_time(e, deadline));
    linear_term(&e->linear, outcome->done[order], 1);
  }
  for (int i = 0; e->problem->split != SPLIT_BY_SHARE && i <= e->objective; i++)
    add_goal(e, outcome, i);
}
