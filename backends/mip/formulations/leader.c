// A batch is named after its longest order. That leaves one solution for each way of batching,
// and makes a batch's length a constant.
#include "backends/engine/packing.h"
#include "backends/mip/formulations/assignment.h"

static bool can_share(const Packing *packing, int leader, int rank) {
  for (int d = 0; d < packing->limit_count; d++)
    if (packed_size(packing, leader, d) + packed_size(packing, rank, d) > packing->limit[d])
      return false;
  return packing->group[leader] == packing->group[rank];
}

static void build(Encoding *e) {
  Packing packing = packing_of(e->arena, e->problem, e->class);
  const int *labels = limit_labels(e, 0);
  Holder *batches = NEW(e->arena, Holder, packing.count);
  linear_set(&e->linear, "j \\in J", "orders, longest first");
  linear_set(&e->linear, "b \\in B = J",
             "batches, each named after its first order; x exists for j from b on");
  linear_parameter(&e->linear, "u_b = x_{bb}", "short for: the batch runs");
  linear_parameter(&e->linear, "p_b",
                   "the time of order b, setup included; 1 if batches are counted");
  e->linear.objective =
      (Family){"objective", "\\sum_{b \\in B} p_b x_{bb}", goal_name(e->class->goal)};
  for (int leader = 0; leader < packing.count; leader++) {
    int *assigns = NEW(e->arena, int, packing.count);
    int label = order_label(e, packing.order[leader]);
    for (int rank = 0; rank < packing.count; rank++) {
      bool exists = rank == leader || (rank > leader && can_share(&packing, leader, rank));
      assigns[packing.order[rank]] =
          exists
              ? linear_binary(&e->linear, &ASSIGN, AT(order_label(e, packing.order[rank]), label))
              : -1;
    }
    batches[leader] = (Holder){AT(label), 0, assigns};
    add_slot(e, &batches[leader], 0, -1, -1)->leader = packing.order[leader];
    e->linear.variables.items[assigns[packing.order[leader]]].cost =
        value_as_double(e->problem->objectives, packing.length[leader]);
  }
  add_placement_rows(e, batches, packing.count, 0);
  for (int leader = 0; leader < packing.count; leader++) {
    int used = batches[leader].amounts[packing.order[leader]];
    add_capacity_rows(e, &batches[leader], labels, used);
    add_opening_rows(e, batches[leader].amounts, batches[leader].index, used);
  }
}

static double nonzeros(const Problem *problem, const Class *class) {
  return pow(problem->order_count, 2) / 2 * (3 + class->limits[0].count);
}

const Formulation LEADER = {
    .name = "leader",
    .summary = "for one machine's makespan: each batch is named after its longest order",
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME | HAS_FAMILIES,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES)},
    .auto_nonzeros = 40000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
