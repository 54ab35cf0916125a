// Kuo and Yang's binary program: N orders, N lots, and nothing else.
#include "backends/mip/formulations/assignment.h"
#include "core/machine.h"

static void build(Encoding *e) {
  int count = e->problem->order_count;
  const int *labels = limit_labels(e, 0);
  Holder *lots = NEW(e->arena, Holder, count);
  for (int lot = 0; lot < count; lot++) {
    lots[lot] = (Holder){AT(lot + 1), 0, add_assignments(e, 0, AT(lot + 1))};
    add_slot(e, &lots[lot], 0, -1, -1);
    double cost = value_as_double(e->problem->objectives,
                                  (Wide)(lot + 1) * solo_length(e->problem->machines, 0) *
                                      order_weight(first_goal(e->problem), 0));
    for (int order = 0; order < count; order++)
      e->linear.variables.items[lots[lot].amounts[order]].cost = cost;
  }
  linear_set(&e->linear, "b \\in B = \\{1, \\dots, |J|\\}", "lots, in running order");
  linear_parameter(&e->linear, "t", "the time of a lot");
  e->linear.objective = (Family){"objective", "\\sum_{j \\in J} \\sum_{b \\in B} b\\, t\\, x_{jb}",
                                 "total_completion"};
  add_placement_rows(e, lots, count, 0);
  for (int lot = 0; lot < count; lot++)
    add_capacity_rows(e, &lots[lot], labels, -1);
}

static double nonzeros(const Problem *problem, const Class *class) {
  return pow(problem->order_count, 2) * (1 + class->limits[0].count);
}

const Formulation TEXTBOOK_LOTS = {
    .name = "textbook",
    .summary = "for equal lots: a binary for each order and lot",
    .source = "Kuo and Yang",
    .scope = {.features = ANY_LIMITS, .goals = GOALS(GOAL_TOTAL_COMPLETION)},
    .keeps_capacities = true,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
