// The paths of paths.c, where a batch is limited only by its number of orders. An arc then has a
// length too, and no order needs a variable: it is enough that long orders have places in long
// batches.
#include "backends/engine/keys.h"
#include "backends/mip/formulations/assignment.h"
#include "core/machine.h"

enum { DONE_PART, SIZE_PART, RANK_PART };

// Each distinct length is named by the number of orders that are at least that long.
static IntArray length_ranks(Arena *arena, const Problem *problem, const int *longest) {
  IntArray ranks = {0};
  for (int rank = 1; rank <= problem->order_count; rank++)
    if (rank == problem->order_count || solo_length(problem->machines, longest[rank]) <
                                            solo_length(problem->machines, longest[rank - 1]))
      PUSH(arena, ranks, rank);
  return ranks;
}

static int most_in_a_batch(const Problem *problem, const Class *class) {
  return (int)min64(sole_limit(problem, class).limit, problem->order_count);
}

static void add_arcs(Encoding *e, const int *longest, IntArray ranks) {
  static const Family ARC = {"arc", "z_{ikl} \\in \\{0, 1\\}",
                             "1 if k orders, from the i-th on, form a batch of length l"};
  int count = e->problem->order_count;
  int most = most_in_a_batch(e->problem, e->class);
  for (int done = 0; done < count; done++) {
    for (int size = 1; size <= min_int(most, count - done); size++) {
      for (const int *rank = ranks.items; rank < END_OF(ranks); rank++) {
        int arc = linear_binary(&e->linear, &ARC, AT(done + 1, size, *rank));
        double length = user_time(e, solo_length(e->problem->machines, longest[*rank - 1]));
        e->linear.variables.items[arc].cost =
            (count - done) * length * user_weight(first_goal(e->problem), 0);
      }
    }
  }
}

static void build(Encoding *e) {
  static const Family PATH = {
      "path", "\\sum_{k, l} z_{ikl} = [i = 1] + \\sum_{k, l} z_{i-k,k,l} \\quad \\forall i \\le n",
      "a batch starts with the first order, and wherever another ends"};
  static const Family PLACES = {"places",
                                "\\sum_{i, k, l' \\le l} k\\, z_{ikl'} \\ge l \\quad \\forall l",
                                "the l longest orders have places in batches that are long enough"};
  Linear *linear = &e->linear;
  const int *longest = by_solo_length(e->arena, e->problem, 0, DESCENDING);
  IntArray ranks = length_ranks(e->arena, e->problem, longest);
  linear_set(linear, "i \\le n, k", "the place of a batch's first order among all n, and its size");
  linear_set(linear, "l",
             "the distinct lengths, each named by the number of orders at least that long");
  linear_parameter(linear, "t_l, w", "that length, and the weight that all orders have");
  linear->objective = (Family){"objective", "w \\sum_{i, k, l} (n - i + 1) t_l z_{ikl}",
                               e->problem->objectives->name};
  add_arcs(e, longest, ranks);
  for (int node = 1; node <= e->problem->order_count; node++) {
    linear_row(linear, &PATH, AT(node), EQUAL_TO, node == 1);
    for (int arc = 0; arc < linear->variables.count; arc++) {
      const int *parts = linear->variables.items[arc].index.parts;
      linear_term(linear, arc,
                  (parts[DONE_PART] == node) - (parts[DONE_PART] + parts[SIZE_PART] == node));
    }
  }
  for (const int *rank = ranks.items; rank < END_OF(ranks); rank++) {
    linear_row(linear, &PLACES, AT(*rank), AT_LEAST, *rank);
    for (int arc = 0; arc < linear->variables.count; arc++) {
      const int *parts = linear->variables.items[arc].index.parts;
      linear_term(linear, arc, parts[RANK_PART] <= *rank ? parts[SIZE_PART] : 0);
    }
  }
}

// The longest orders go to the longest batches.
static void decode(const Encoding *e, const double *values, Schedule *schedule) {
  const int *longest = by_solo_length(e->arena, e->problem, 0, DESCENDING);
  IntArray sizes = {0};
  ARRAY(int64_t) ranks = {0};
  for (int arc = 0; arc < e->linear.variables.count; arc++) {
    if (values[arc] < 0.5)
      continue;
    PUSH(e->arena, sizes, e->linear.variables.items[arc].index.parts[SIZE_PART]);
    PUSH(e->arena, ranks, e->linear.variables.items[arc].index.parts[RANK_PART]);
  }
  const int *by_length = sorted_by_key(e->arena, ranks.count, ranks.items, ASCENDING);
  int *first = NEW(e->arena, int, sizes.count);
  for (int i = 1; i < sizes.count; i++)
    first[by_length[i]] = first[by_length[i - 1]] + sizes.items[by_length[i - 1]];
  for (int batch = 0; batch < sizes.count; batch++) {
    schedule_open(schedule, 0, 0);
    int end = min_int(first[batch] + sizes.items[batch], e->problem->order_count);
    for (int rank = first[batch]; rank < end; rank++)
      schedule_add(schedule, longest[rank], 0, 1);
  }
}

static bool encode(const Encoding *e, const Schedule *schedule, double *values) {
  const int *longest = by_solo_length(e->arena, e->problem, 0, DESCENDING);
  const Batch *batch = schedule->batches.items;
  for (int arc = 0, node = 1; arc < e->linear.variables.count && batch < END_OF(schedule->batches);
       arc++) {
    const int *parts = e->linear.variables.items[arc].index.parts;
    int64_t length = solo_length(e->problem->machines, longest[parts[RANK_PART] - 1]);
    if (parts[DONE_PART] == node && parts[SIZE_PART] == batch->item_count &&
        length == batch->end - batch->start) {
      values[arc] = 1;
      node += batch++->item_count;
    }
  }
  return batch == END_OF(schedule->batches);
}

static double nonzeros(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  double lengths =
      length_ranks(&scratch, problem, by_solo_length(&scratch, problem, 0, DESCENDING)).count;
  arena_free(&scratch);
  // Building it looks at every arc for each row, which counts as a tenth of a nonzero.
  double arcs = problem->order_count * lengths * most_in_a_batch(problem, class);
  return arcs * (2 + lengths / 2 + problem->order_count / 10.0);
}

const Formulation COUNTED_PATHS = {
    .name = "paths",
    .summary =
        "for one machine's total completion without sizes: a path of batches of given lengths",
    .scope = {.features = HAS_COUNT_LIMIT | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_TOTAL_COMPLETION)},
    .auto_nonzeros = 100000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode,
    .encode = encode,
};
