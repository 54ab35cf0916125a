// The makespan of a line whose batches keep their orders. One assignment serves all stages, and a
// batch's position gives its turn, so there is no big-M unless batches may overtake.
// `compact` is the same with a weaker relaxation and a third of the rows, which leaves a solver the
// time to find good schedules for larger models.
#include "backends/bounds/stage.h"
#include "backends/engine/keys.h"
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"
#include "core/machine.h"

// Up to here HiGHS proves more on `positions`, and beyond it ends closer on `compact`.
enum { MOST_ORDERS_FOR_LADDERS = 10 };

// A batch at a stage.
typedef struct {
  Index index;
  int start;
  int length;
} Pass;

typedef struct {
  Encoding *e;
  bool is_compact;
  int count;
  Holder *batches;
  int *used;
  Pass *passes; // by stage, then by position
  int makespan;
} Builder;

static const Pass *pass_at(const Builder *b, int stage, int position) {
  return &b->passes[stage * b->count + position];
}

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

static void add_after_row(Encoding *e, const Family *family, Index index, const Pass *earlier,
                          int later) {
  add_order_row(e, family, index, earlier->start, later);
  linear_term(&e->linear, earlier->length, -1);
}

static void add_batch(Builder *b, int position) {
  static const Family PACKED = {"packed", "u_{b-1} \\ge u_b \\quad \\forall b > 1",
                                "positions are used from the first on"};
  static const Family FILLED = {"filled", "\\sum_{j \\in J} x_{jb} \\ge u_b \\quad \\forall b",
                                "a batch that runs holds an order"};
  Encoding *e = b->e;
  Index index = AT(position + 1);
  b->batches[position] = (Holder){index, 0, add_assignments(e, 0, index)};
  if (b->is_compact)
    return;
  b->used[position] = linear_binary(&e->linear, &USED, index);
  add_order_row(e, &FILLED, index, b->used[position], -1);
  for (int order = 0; order < e->problem->order_count; order++)
    linear_term(&e->linear, b->batches[position].amounts[order], 1);
  if (position > 0)
    add_order_row(e, &PACKED, index, b->used[position], b->used[position - 1]);
}

static void add_stage(Builder *b, int stage) {
  static const Family BEGIN = {"start", "S_{kb} \\ge 0", "when the batch starts at stage k"};
  static const Family NEXT = {"follows",
                              "S_{kb} \\ge S_{k,b-1} + T_{k,b-1} \\quad \\forall k, b > 1",
                              "a stage where none overtakes runs the batches in their order"};
  static const Family ON = {"moves", "S_{kb} \\ge S_{k-1,b} + T_{k-1,b} \\quad \\forall k > 1, b",
                            "a batch waits for itself to leave the stage before"};
  static const Family SPANS = {"spans", "C_{\\max} \\ge S_{mb} + T_{mb} \\quad \\forall b",
                               "the makespan covers every batch"};
  Encoding *e = b->e;
  int label = linear_label(&e->linear, e->problem->machines[stage].name);
  const int *labels = limit_labels(e, stage);
  // Held to a good known schedule, a solver may find none at all on a larger model.
  double latest_start = b->is_compact ? INFINITY : user_time(e, encoding_horizon(e));
  for (int position = 0; position < b->count; position++) {
    Index index = AT(label, position + 1);
    Holder holder = {index, stage, b->batches[position].amounts};
    int start = linear_real(&e->linear, &BEGIN, index, 0, latest_start);
    int length = b->is_compact ? add_compact_length(e, &holder, labels)
                               : add_batch_length(e, &holder, labels, b->used[position]);
    Pass *pass = &b->passes[stage * b->count + position];
    *pass = (Pass){index, start, length};
    if (stage_with_sequence(e, stage) == 0)
      add_slot(e, &holder, 0, -1, -1)->clock = start;
    else
      add_slot(e, &holder, 0, start, start);
    if (position > 0 && stage_with_sequence(e, stage) == 0)
      add_after_row(e, &NEXT, index, pass - 1, start);
    if (stage > 0)
      add_after_row(e, &ON, index, pass_at(b, stage - 1, position), start);
    if (stage + 1 == e->problem->stage_count)
      add_after_row(e, &SPANS, AT(position + 1), pass, b->makespan);
  }
}

static void add_pair(const Builder *b, int stage, int first, int second) {
  static const Family OVERTAKES = {"overtakes", "o_{kbb'} \\in \\{0, 1\\}",
                                   "1 if the later batch b' runs before b at stage k"};
  static const Family STAYS = {
      "stays", "S_{kb'} \\ge S_{kb} + T_{kb} - H o_{kbb'} \\quad \\forall k, b < b'",
      "a batch that does not overtake waits"};
  static const Family YIELDS = {
      "yields", "S_{kb} \\ge S_{kb'} + T_{kb'} - H (1 - o_{kbb'}) \\quad \\forall k, b < b'",
      "a batch that is overtaken waits"};
  Encoding *e = b->e;
  double big_m = linear_big_m(&e->linear, user_time(e, encoding_horizon(e)));
  Index index = AT(pass_at(b, stage, 0)->index.parts[0], first + 1, second + 1);
  int overtakes = linear_binary(&e->linear, &OVERTAKES, index);
  for (int k = stage; k < e->problem->stage_count && stage_with_sequence(e, k) == stage; k++) {
    index.parts[0] = pass_at(b, k, 0)->index.parts[0];
    add_after_row(e, &STAYS, index, pass_at(b, k, first), pass_at(b, k, second)->start);
    linear_term(&e->linear, overtakes, big_m);
    add_after_row(e, &YIELDS, index, pass_at(b, k, second), pass_at(b, k, first)->start);
    linear_term(&e->linear, overtakes, -big_m);
    LAST(e->linear.rows).right_side = -big_m;
  }
}

// The least time before a stage, and the least after it.
static int64_t idle_time(const Problem *problem, const RelaxedStage *relaxed) {
  int64_t head = NEVER;
  int64_t tail = NEVER;
  for (int order = 0; order < problem->order_count; order++) {
    head = min64(head, relaxed->head[order]);
    tail = min64(tail, relaxed->tail[order]);
  }
  return head + tail;
}

static void add_load_row(const Builder *b, int stage, const RelaxedStage *relaxed) {
  static const Family LOAD = {"load", "C_{\\max} \\ge h_k + \\sum_b T_{kb} \\quad \\forall k",
                              "the makespan covers each stage's work"};
  Encoding *e = b->e;
  linear_parameter(&e->linear, "h_k", "the least time before the stage, and the least after it");
  linear_row(&e->linear, &LOAD, AT(pass_at(b, stage, 0)->index.parts[0]), AT_LEAST,
             user_time(e, idle_time(e->problem, relaxed)));
  linear_term(&e->linear, b->makespan, 1);
  for (int position = 0; position < b->count; position++)
    linear_term(&e->linear, pass_at(b, stage, position)->length, -1);
}

// Of so many batches, the t-th longest is at least as long as the first order that the longer ones
// cannot hold, and as the order that leaves one for each of the rest.
static int64_t least_work(const Machine *machine, const int *longest, int order_count,
                          int most_orders, int batches) {
  int64_t work = 0;
  for (int t = 0; t < batches; t++) {
    int64_t rank = min64((int64_t)t * most_orders, order_count - batches + t);
    work += solo_length(machine, longest[rank]);
  }
  return work;
}

// No more batches fit before the horizon.
static int position_count(const Encoding *e, const RelaxedStage *relaxed) {
  const Problem *problem = e->problem;
  int count = problem->order_count;
  int most_orders = count;
  for (int m = 0; m < problem->machine_count; m++)
    most_orders = min_int(most_orders, most_in_a_batch(e->arena, problem, e->class->limits[m]));
  for (int m = 0; m < problem->machine_count; m++) {
    const int *longest = by_solo_length(e->arena, problem, m, DESCENDING);
    int64_t room = encoding_horizon(e) - idle_time(problem, &relaxed[m]);
    while (count > 1 && least_work(&problem->machines[m], longest, problem->order_count,
                                   most_orders, count) > room)
      count--;
  }
  return count;
}

static void build(Encoding *e) {
  int64_t *earliest = NULL;
  const RelaxedStage *relaxed = relax_stages(e->arena, e->problem, e->class, &earliest);
  int count = position_count(e, relaxed);
  int stages = e->problem->stage_count;
  Builder b = {.e = e,
               .is_compact = e->formulation == &COMPACT,
               .count = count,
               .batches = NEW(e->arena, Holder, count),
               .used = NEW(e->arena, int, count),
               .passes = NEW(e->arena, Pass, count * stages),
               .makespan = linear_real(&e->linear, &MAKESPAN, AT(0), 0, INFINITY)};
  e->shares_batches = true;
  set_sole_goal(e, b.makespan, "C_{\\max}");
  linear_set(&e->linear, "b \\in B_1", "batches, in their order at the first stage");
  linear_set(&e->linear, "k \\in \\{1, \\dots, m\\}",
             "stages, each with its own lengths and capacities");
  linear_parameter(&e->linear, "H",
                   b.is_compact
                       ? "a time by which some best schedule has ended"
                       : "a time by which some best schedule has ended, and the latest start");
  for (int position = 0; position < count; position++)
    add_batch(&b, position);
  add_placement_rows(e, b.batches, count, 0);
  for (int stage = 0; stage < stages; stage++) {
    add_stage(&b, stage);
    add_load_row(&b, stage, &relaxed[stage]);
  }
  for (int stage = 1; stage < stages; stage++) {
    if (stage_with_sequence(e, stage) != stage)
      continue;
    for (int second = 1; second < count; second++)
      for (int first = 0; first < second; first++)
        add_pair(&b, stage, first, second);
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
