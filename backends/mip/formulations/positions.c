// The makespan of a line whose batches keep their orders. One assignment serves all stages, and a
// batch's position gives its turn, so there is no big-M unless batches may overtake.
// `compact` is the same with a weaker relaxation and a third of the rows, which leaves a solver the
// time to find good schedules for larger models.
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"
#include "backends/mip/formulations/line.h"

// Up to here HiGHS proves more on `positions`, and beyond it ends closer on `compact`.
enum { MOST_ORDERS_FOR_LADDERS = 10 };

// Some best schedule has one sequence at the first two stages, and one at the last two.
static int stage_with_sequence(const Encoding *e, int stage) {
  int last = e->problem->stage_count - 1;
  if (e->problem->flow == FLOW_PERMUTATION)
    return 0;
  if (e->is_plain)
    return stage;
  stage = min_int(stage, last - 1);
  return stage <= 1 ? 0 : stage;
}

static void add_batch(Line *line, int position) {
  static const Family PACKED = {"packed", "u_{b-1} \\ge u_b \\quad \\forall b > 1",
                                "positions are used from the first on"};
  static const Family FILLED = {"filled", "\\sum_{j \\in J} x_{jb} \\ge u_b \\quad \\forall b",
                                "a batch that runs holds an order"};
  Encoding *e = line->e;
  Index index = AT(position + 1);
  line->batches[position] = (Holder){index, 0, add_assignments(e, 0, index)};
  if (!line->used)
    return;
  line->used[position] = linear_binary(&e->linear, &USED, index);
  add_order_row(e, &FILLED, index, line->used[position], -1);
  for (int order = 0; order < e->problem->order_count; order++)
    linear_term(&e->linear, line->batches[position].amounts[order], 1);
  if (position > 0)
    add_order_row(e, &PACKED, index, line->used[position], line->used[position - 1]);
}

static void add_pair(const Line *line, int stage, int first, int second) {
  static const Family OVERTAKES = {"overtakes", "o_{kbb'} \\in \\{0, 1\\}",
                                   "1 if the later batch b' runs before b at stage k"};
  static const Family STAYS = {
      "stays", "S_{kb'} \\ge S_{kb} + T_{kb} - H o_{kbb'} \\quad \\forall k, b < b'",
      "a batch that does not overtake waits"};
  static const Family YIELDS = {
      "yields", "S_{kb} \\ge S_{kb'} + T_{kb'} - H (1 - o_{kbb'}) \\quad \\forall k, b < b'",
      "a batch that is overtaken waits"};
  Encoding *e = line->e;
  // A tight big-M would cut off the worse schedules by way of which a solver finds good ones.
  int64_t horizon = line->used ? encoding_horizon(e) : e->problem->horizon;
  double big_m = linear_big_m(&e->linear, user_time(e, horizon));
  Index index = AT(pass_at(line, stage, 0)->index.parts[0], first + 1, second + 1);
  int overtakes = linear_binary(&e->linear, &OVERTAKES, index);
  for (int k = stage; k < e->problem->stage_count && stage_with_sequence(e, k) == stage; k++) {
    index.parts[0] = pass_at(line, k, 0)->index.parts[0];
    add_after_row(e, &STAYS, index, pass_at(line, k, first), pass_at(line, k, second)->start);
    linear_term(&e->linear, overtakes, big_m);
    add_after_row(e, &YIELDS, index, pass_at(line, k, second), pass_at(line, k, first)->start);
    linear_term(&e->linear, overtakes, -big_m);
    LAST(e->linear.rows).right_side = -big_m;
  }
}

static int position_count(const Line *line) {
  const Encoding *e = line->e;
  int count = e->problem->order_count;
  int most_orders = count;
  for (int m = 0; m < e->problem->machine_count; m++)
    most_orders = min_int(most_orders, most_in_a_batch(e->arena, e->problem, e->class->limits[m]));
  for (int stage = 0; stage < e->problem->stage_count; stage++)
    count = min_int(count, most_batches_at(line, stage, most_orders));
  return count;
}

static void build(Encoding *e) {
  int stages = e->problem->stage_count;
  Line line = line_open(e);
  line_set_count(&line, position_count(&line));
  if (e->formulation != &COMPACT)
    line.used = NEW(e->arena, int, line.count);
  e->shares_batches = true;
  linear_set(&e->linear, "b \\in B_1", "batches, in their order at the first stage");
  linear_parameter(&e->linear, "H",
                   line.used ? "a time by which some best schedule has ended, and the latest start"
                             : "a time by which some best schedule has ended");
  for (int position = 0; position < line.count; position++)
    add_batch(&line, position);
  add_placement_rows(e, line.batches, line.count, 0);
  for (int stage = 0; stage < stages; stage++) {
    int label = linear_label(&e->linear, e->problem->machines[stage].name);
    add_line_stage(&line, stage, label, stage_with_sequence(e, stage) == 0);
  }
  for (int stage = 1; stage < stages; stage++) {
    if (stage_with_sequence(e, stage) != stage)
      continue;
    for (int second = 1; second < line.count; second++)
      for (int first = 0; first < second; first++)
        add_pair(&line, stage, first, second);
  }
}

static double nonzeros(const Problem *problem, const Class *class) {
  double pairs = problem->flow == FLOW_CONSISTENT ? 4.0 * problem->order_count : 0;
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++)
    total += problem->order_count * (batch_length_nonzeros(problem, class, m) + pairs);
  return total;
}

static const char *declines(const Problem *problem, const Class *class) {
  return problem->flow == FLOW_FREE ? "batches may be formed anew at each stage"
                                    : declines_instant_batches(problem, class);
}

const Formulation POSITIONS = {
    .name = "positions",
    .summary = "for a consistent or permutation flow's makespan: one assignment for all stages",
    .scope = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_STAGES,
              .lacking = "there is only one stage",
              .declines = declines},
    .auto_nonzeros = 6000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};

static double compact_nonzeros(const Problem *problem, const Class *class) {
  double pairs = problem->flow == FLOW_CONSISTENT ? 4 : 0;
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++)
    total += pow(problem->order_count, 2) * (3 + 2 * class->limits[m].count + pairs);
  return total;
}

static bool suits_compact(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > MOST_ORDERS_FOR_LADDERS;
}

const Formulation COMPACT = {
    .name = "compact",
    .summary = "`positions` with fewer rows and a weaker relaxation, for larger models",
    .scope = {.features = HAS_STAGES | ANY_LIMITS | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_STAGES,
              .lacking = "there is only one stage",
              .declines = declines},
    .suits = suits_compact,
    .auto_nonzeros = 3000,
    .auto_share = 0.3,
    .nonzeros = compact_nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
