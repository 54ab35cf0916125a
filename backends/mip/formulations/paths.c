// Total completion on one machine. A batch that starts when b - 1 of n orders are done delays
// n - b + 1 of them, so a schedule is a path over that count, and its cost is linear.
#include "backends/mip/formulations/goals.h"
#include "backends/mip/formulations/lengths.h"

// Returns the first of the arcs that leave the node, which follow one another by size.
static int add_arcs(Encoding *e, const Holder *batch, int used, int count) {
  static const Family TAKES = {"takes", "z_{bk} \\in \\{0, 1\\}", "1 if batch b holds k orders"};
  static const Family LEAVES = {"leaves", "\\sum_k z_{bk} = u_b \\quad \\forall b \\in B",
                                "a batch that runs has one size"};
  static const Family COUNTS = {
      "counts", "\\sum_k k\\, z_{bk} = \\sum_{j \\in J} x_{jb} \\quad \\forall b \\in B",
      "its size is the number of its orders"};
  Linear *linear = &e->linear;
  int first = linear->variables.count;
  linear_row(linear, &LEAVES, batch->index, EQUAL_TO, 0);
  linear_term(linear, used, -1);
  for (int size = 1; size <= count; size++)
    linear_term(linear, linear_binary(linear, &TAKES, AT(batch->index.parts[0], size)), 1);
  linear_row(linear, &COUNTS, batch->index, EQUAL_TO, 0);
  for (int size = 1; size <= count; size++)
    linear_term(linear, first + size - 1, size);
  for (int order = 0; order < e->problem->order_count; order++)
    linear_term(linear, batch->amounts[order], -1);
  return first;
}

static void build(Encoding *e) {
  static const Family ARRIVES = {"arrives",
                                 "u_b = [b = 1] + \\sum_k z_{b-k,k} \\quad \\forall b \\in B",
                                 "a batch runs if it is the first, or another ends just before it"};
  Linear *linear = &e->linear;
  int count = e->problem->order_count;
  int most = most_in_a_batch(e->arena, e->problem, e->class->limits[0]);
  const int *labels = limit_labels(e, 0);
  Holder *batches = NEW(e->arena, Holder, count);
  int *first_arc = NEW(e->arena, int, count);
  linear_set(linear, "b \\in B = \\{1, \\dots, n\\}",
             "batches: b starts when b - 1 orders are done");
  linear_set(linear, "k", "the numbers of orders that fit a batch, up to n - b + 1");
  linear_parameter(linear, "w", "the weight that all orders have; 1 if there is none");
  linear->objective =
      (Family){"objective", "w \\sum_{b \\in B} (n - b + 1) T_b", e->problem->objectives->name};
  for (int done = 0; done < count; done++) {
    Index index = AT(done + 1);
    batches[done] = (Holder){index, 0, add_assignments(e, 0, index)};
    add_slot(e, &batches[done], 0, -1, -1);
    int used = linear_binary(linear, &USED, index);
    int length = add_batch_length(e, &batches[done], labels, used);
    linear->variables.items[length].cost = (count - done) * user_weight(first_goal(e->problem), 0);
    first_arc[done] = add_arcs(e, &batches[done], used, min_int(most, count - done));
    linear_row(linear, &ARRIVES, index, EQUAL_TO, done == 0);
    linear_term(linear, used, 1);
    for (int size = 1; size <= min_int(most, done); size++)
      linear_term(linear, first_arc[done - size] + size - 1, -1);
  }
  add_placement_rows(e, batches, count, 0);
}

static bool encode(const Encoding *e, const Schedule *schedule, double *values) {
  int done = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Placement *placements = &e->placements.items[e->slots.items[done].first_placement];
    for (int i = 0; i < batch->item_count; i++)
      values[placements[batch_items(schedule, batch)[i].order].variable] = 1;
    done += batch->item_count;
  }
  return true;
}

static double nonzeros(const Problem *problem, const Class *class) {
  return problem->order_count *
         (batch_length_nonzeros(problem, class, 0) + 3 * problem->order_count);
}

const Formulation PATHS = {
    .name = "paths",
    .summary = "for one machine's total completion: a path over the number of orders done",
    .scope = {.features = ANY_LIMITS | ANY_DURATION, .goals = GOALS(GOAL_TOTAL_COMPLETION)},
    .auto_nonzeros = 6000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode,
};
