#include "backends/mip/formulations/line.h"

#include "backends/engine/keys.h"
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"
#include "core/machine.h"

Line line_open(Encoding *e) {
  int64_t *earliest = NULL;
  Line line = {.e = e,
               .relaxed = relax_stages(e->arena, e->problem, e->class, &earliest),
               .makespan = linear_real(&e->linear, &MAKESPAN, AT(0), 0, INFINITY)};
  set_sole_goal(e, line.makespan, "C_{\\max}");
  linear_set(&e->linear, "k \\in \\{1, \\dots, m\\}",
             "stages, each with its own lengths and capacities");
  return line;
}

void line_set_count(Line *line, int count) {
  line->count = count;
  line->batches = NEW(line->e->arena, Holder, count);
  line->passes = NEW(line->e->arena, Pass, (size_t)count * line->e->problem->stage_count);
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

int most_batches_at(const Line *line, int stage, int most_orders) {
  const Problem *problem = line->e->problem;
  const Machine *machine = &problem->machines[stage];
  const int *longest = by_solo_length(line->e->arena, problem, stage, DESCENDING);
  int64_t room = encoding_horizon(line->e) - idle_time(problem, &line->relaxed[stage]);
  int count = problem->order_count;
  while (count > 1 && least_work(machine, longest, problem->order_count, most_orders, count) > room)
    count--;
  return count;
}

void add_after_row(Encoding *e, const Family *family, Index index, const Pass *earlier, int later) {
  add_order_row(e, family, index, earlier->start, later);
  linear_term(&e->linear, earlier->length, -1);
}

static void add_load_row(const Line *line, int stage) {
  static const Family LOAD = {"load", "C_{\\max} \\ge h_k + \\sum_b T_{kb} \\quad \\forall k",
                              "the makespan covers each stage's work"};
  Encoding *e = line->e;
  linear_parameter(&e->linear, "h_k", "the least time before the stage, and the least after it");
  linear_row(&e->linear, &LOAD, AT(pass_at(line, stage, 0)->index.parts[0]), AT_LEAST,
             user_time(e, idle_time(e->problem, &line->relaxed[stage])));
  linear_term(&e->linear, line->makespan, 1);
  for (int position = 0; position < line->count; position++)
    linear_term(&e->linear, pass_at(line, stage, position)->length, -1);
}

void add_line_stage(Line *line, int stage, int label, bool keeps_sequence) {
  static const Family BEGIN = {"start", "S_{kb} \\ge 0", "when the batch starts at stage k"};
  static const Family NEXT = {"follows",
                              "S_{kb} \\ge S_{k,b-1} + T_{k,b-1} \\quad \\forall k, b > 1",
                              "a stage where none overtakes runs the batches in their order"};
  static const Family ON = {"moves", "S_{kb} \\ge S_{k-1,b} + T_{k-1,b} \\quad \\forall k > 1, b",
                            "a batch waits for itself to leave the stage before"};
  static const Family SPANS = {"spans", "C_{\\max} \\ge S_{mb} + T_{mb} \\quad \\forall b",
                               "the makespan covers every batch"};
  Encoding *e = line->e;
  const int *labels = limit_labels(e, stage);
  bool is_compact = !line->used;
  // Held to a good known schedule, a solver may find none at all on a larger model.
  double latest_start = is_compact ? INFINITY : user_time(e, encoding_horizon(e));
  for (int position = 0; position < line->count; position++) {
    Index index = AT(label, position + 1);
    Holder holder = {index, stage, line->batches[position].amounts};
    int start = linear_real(&e->linear, &BEGIN, index, 0, latest_start);
    int length = is_compact ? add_compact_length(e, &holder, labels)
                            : add_batch_length(e, &holder, labels, line->used[position]);
    Pass *pass = &line->passes[stage * line->count + position];
    *pass = (Pass){index, start, length};
    if (keeps_sequence)
      add_slot(e, &holder, 0, -1, -1)->clock = start;
    else
      add_slot(e, &holder, 0, start, start);
    if (position > 0 && keeps_sequence)
      add_after_row(e, &NEXT, index, pass - 1, start);
    if (stage > 0)
      add_after_row(e, &ON, index, pass_at(line, stage - 1, position), start);
    if (stage + 1 == e->problem->stage_count)
      add_after_row(e, &SPANS, AT(position + 1), pass, line->makespan);
  }
  add_load_row(line, stage);
}
