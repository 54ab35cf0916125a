// Identical orders on a line. Which order goes where does not matter, so a batch is one integer.
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"
#include "core/machine.h"

// Each batch has these variables in a row, followed by its end at each stage.
enum { SIZE_VARIABLE, USED_VARIABLE, FIRST_END_VARIABLE };

static int variable_of(const Encoding *e, int batch, int which) {
  return batch * (FIRST_END_VARIABLE + e->problem->stage_count) + which;
}

static int batch_count(const Encoding *e) {
  return e->linear.variables.count / (FIRST_END_VARIABLE + e->problem->stage_count);
}

static int64_t time_per_batch(const Machine *machine) {
  return machine->duration == DURATION_SUM ? machine->setup : solo_length(machine, 0);
}

static int64_t time_per_order(const Machine *machine) {
  return machine->duration == DURATION_SUM ? order_time(machine, 0) : 0;
}

// The goal `batches` counts those of every stage.
static int most_batches(const Encoding *e) {
  const Problem *problem = e->problem;
  Wide most = problem->order_count;
  for (const Machine *m = problem->machines; m < problem->machines + problem->machine_count; m++)
    if (time_per_batch(m) > 0)
      most = min_wide(most, (encoding_horizon(e) - problem->order_count * time_per_order(m)) /
                                time_per_batch(m));
  for (int i = 0; i < problem->requirements.count; i++)
    most = min_wide(most, problem->requirements.items[i].most / problem->stage_count);
  return (int)max_wide(most, 1);
}

static int largest_size(const Encoding *e) {
  int64_t most = e->problem->order_count;
  for (int m = 0; m < e->problem->machine_count; m++)
    for (const Limit *limit = e->class->limits[m].items; limit < END_OF(e->class->limits[m]);
         limit++)
      most = min64(most, limit->limit / max64(limit_size(limit, 0), 1));
  return (int)most;
}

static void add_pass_row(Encoding *e, const Family *family, int batch, int stage, int earlier) {
  const Machine *machine = &e->problem->machines[stage];
  add_order_row(e, family, AT(stage + 1, batch + 1), earlier,
                variable_of(e, batch, FIRST_END_VARIABLE + stage));
  linear_term(&e->linear, variable_of(e, batch, USED_VARIABLE),
              -user_time(e, time_per_batch(machine)));
  linear_term(&e->linear, variable_of(e, batch, SIZE_VARIABLE),
              -user_time(e, time_per_order(machine)));
}

static void add_batch(Encoding *e, int batch) {
  static const Family SIZE = {"holds", "n_b \\in \\mathbb{Z}_{\\ge 0}",
                              "the batch's number of orders"};
  static const Family FINISH = {"finish", "E_{kb} \\ge 0", "when the batch ends at stage k"};
  static const Family FITS = {"fits", "K u_b \\ge n_b \\quad \\forall b",
                              "a batch with orders runs"};
  static const Family FILLED = {"filled", "n_b \\ge u_b \\quad \\forall b",
                                "and the other way round"};
  static const Family PACKED = {"packed", "u_{b-1} \\ge u_b \\quad \\forall b > 1",
                                "batches are used from the first on"};
  static const Family NEXT = {
      "follows", "E_{kb} \\ge E_{k,b-1} + \\sigma_k u_b + p_k n_b \\quad \\forall k, b",
      "a stage runs the batches in their order"};
  static const Family ON = {
      "moves", "E_{kb} \\ge E_{k-1,b} + \\sigma_k u_b + p_k n_b \\quad \\forall k > 1, b",
      "a batch waits for itself to leave the stage before"};
  Linear *linear = &e->linear;
  Index index = AT(batch + 1);
  int size = linear_integer(linear, &SIZE, index, 0, largest_size(e));
  int used = linear_binary(linear, &USED, index);
  add_order_row(e, &FITS, index, size, -1);
  linear_term(linear, used, largest_size(e));
  add_order_row(e, &FILLED, index, used, size);
  if (batch > 0)
    add_order_row(e, &PACKED, index, used, variable_of(e, batch - 1, USED_VARIABLE));
  for (int stage = 0; stage < e->problem->stage_count; stage++) {
    int finish = linear_real(linear, &FINISH, AT(stage + 1, batch + 1), 0, INFINITY);
    add_pass_row(e, &NEXT, batch, stage,
                 batch > 0 ? variable_of(e, batch - 1, FIRST_END_VARIABLE + stage) : -1);
    if (stage > 0)
      add_pass_row(e, &ON, batch, stage, finish - 1);
  }
}

static void add_total_row(Encoding *e, const Family *family, Index index, int which, Sense sense,
                          Wide total) {
  linear_row(&e->linear, family, index, sense, (double)total);
  for (int batch = 0; batch < batch_count(e); batch++)
    linear_term(&e->linear, variable_of(e, batch, which), 1);
}

static void build(Encoding *e) {
  static const Family ALL = {"place", "\\sum_b n_b = N", "the batches hold all orders"};
  static const Family FEWEST = {"fewest", "\\sum_b u_b \\ge \\beta",
                                "so many batches are required"};
  const Problem *problem = e->problem;
  linear_set(&e->linear, "b",
             "batches in running order, as many as are allowed and can end in time");
  linear_set(&e->linear, "k \\in \\{1, \\dots, m\\}", "stages");
  linear_parameter(&e->linear, "N, K", "the number of orders, and the most that a batch holds");
  linear_parameter(&e->linear, "\\sigma_k, p_k",
                   "the stage's time for a batch, and for each order");
  for (int batch = 0, count = most_batches(e); batch < count; batch++)
    add_batch(e, batch);
  set_sole_goal(e, e->linear.variables.count - 1, "E_{m, \\text{last}}");
  add_total_row(e, &ALL, AT(0), SIZE_VARIABLE, EQUAL_TO, problem->order_count);
  for (int i = 0; i < problem->requirements.count; i++)
    if (problem->requirements.items[i].least > 0)
      add_total_row(e, &FEWEST, AT(i + 1), USED_VARIABLE, AT_LEAST,
                    ceil_div_wide(problem->requirements.items[i].least, problem->stage_count));
  e->kept_span = (double)problem->order_count;
}

static void decode(const Encoding *e, const double *values, Schedule *schedule) {
  for (int stage = 0; stage < e->problem->stage_count; stage++) {
    for (int batch = 0, order = 0; batch < batch_count(e); batch++) {
      int size = (int)lround(values[variable_of(e, batch, SIZE_VARIABLE)]);
      int end = min_int(order + size, e->problem->order_count);
      if (order < end)
        schedule_open(schedule, stage, 0);
      for (; order < end; order++)
        schedule_add(schedule, order, stage, 1);
    }
  }
}

static bool encode(const Encoding *e, const Schedule *schedule, double *values) {
  int count = schedule->batches.count / e->problem->stage_count;
  for (int batch = 0; batch < batch_count(e); batch++)
    values[variable_of(e, batch, SIZE_VARIABLE)] =
        batch < count ? schedule->batches.items[batch].item_count : 0;
  return count <= batch_count(e);
}

static double nonzeros(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count * (8.0 + 8 * problem->stage_count);
}

// With up to three stages, no batch gains by overtaking.
static const char *declines(const Problem *problem, const Class *class) {
  if (!class->identical_orders)
    return "the orders differ";
  if (problem->flow == FLOW_FREE || (problem->flow == FLOW_CONSISTENT && problem->stage_count > 3))
    return "batches may overtake, or be formed anew";
  for (const Requirement *r = problem->requirements.items; r < END_OF(problem->requirements); r++)
    if (r->measure.terms->goal != GOAL_BATCHES || is_sum_of_goals(&r->measure) ||
        r->most < problem->stage_count)
      return "more than the number of batches is required";
  return class->goal == GOAL_MAKESPAN ? NULL : "the goal is not the makespan";
}

const Formulation SIZES = {
    .name = "sizes",
    .summary = "for identical orders on a line, makespan: a batch is one integer",
    .assumption = "every stage runs the batches in one order",
    .scope = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION | HAS_REQUIREMENTS,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES),
              .needs = HAS_STAGES,
              .lacking = "there is only one stage",
              .declines = declines},
    .auto_nonzeros = 40000,
    .auto_share = 0.5,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode,
    .encode = encode,
};
