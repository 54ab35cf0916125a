// The assignment model of Dang, Frankovič and Budinská. Its batches are interchangeable, so every
// schedule appears once for each way of numbering them.
#include "backends/mip/formulations/assignment.h"
#include "core/machine.h"

static void build(Encoding *e) {
  static const Family LENGTH = {"length", "T_b \\ge 0", "how long the batch takes"};
  static const Family LASTS = {"lasts", "T_b \\ge p_j x_{jb} \\quad \\forall j \\in J, b \\in B",
                               "a batch lasts as long as its longest order"};
  Linear *linear = &e->linear;
  int count = e->problem->order_count;
  const int *labels = limit_labels(e, 0);
  Holder *batches = NEW(e->arena, Holder, count);
  for (int b = 0; b < count; b++) {
    batches[b] = (Holder){AT(b + 1), 0, add_assignments(e, 0, AT(b + 1))};
    add_slot(e, &batches[b], 0, -1, -1);
  }
  linear_set(linear, "b \\in B = \\{1, \\dots, |J|\\}", "batches");
  linear_parameter(linear, "p_j", "the order's time, setup included");
  linear->objective = (Family){"objective", "\\sum_{b \\in B} T_b", "makespan"};
  add_placement_rows(e, batches, count, 0);
  for (int b = 0; b < count; b++) {
    add_capacity_rows(e, &batches[b], labels, -1);
    int length = linear_real(linear, &LENGTH, AT(b + 1), 0, INFINITY);
    linear->variables.items[length].cost = 1;
    for (int order = 0; order < count; order++) {
      linear_row(linear, &LASTS, AT(order_label(e, order), b + 1), AT_LEAST, 0);
      linear_term(linear, length, 1);
      linear_term(linear, batches[b].amounts[order],
                  -user_time(e, solo_length(e->problem->machines, order)));
    }
  }
}

static double nonzeros(const Problem *problem, const Class *class) {
  return pow(problem->order_count, 2) * (3 + class->limits[0].count);
}

const Formulation TEXTBOOK_VAN = {
    .name = "textbook",
    .summary = "for one van or oven: a binary for each order and batch",
    .source = "Dang, Frankovič and Budinská",
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES},
    .keeps_capacities = true,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
