// Batches that keep their orders, in the `slots` formulation.
#include "backends/mip/formulations/slots.h"

static void add_pair_rows(Encoding *e, const Position *position, int first, int second,
                          int together) {
  static const Family JOINS = {"joins",
                               "x_{jb} + x_{j'b} - 1 \\le v_{jj'} \\quad \\forall j < j', b \\in B",
                               "orders in one batch are together"};
  static const Family PARTS = {"parts",
                               "x_{jb} - x_{j'b} \\le 1 - v_{jj'} \\quad \\forall j < j', b \\in B",
                               "orders that are together share every batch"};
  Index index = AT(order_label(e, first), order_label(e, second), position->holder.index.parts[0],
                   position->holder.index.parts[1]);
  for (int sign = 1; sign >= -1 && position->assigns[first] >= 0; sign -= 2) {
    linear_row(&e->linear, sign > 0 ? &JOINS : &PARTS, index, AT_MOST, 1);
    linear_term(&e->linear, position->assigns[first], 1);
    linear_term(&e->linear, position->assigns[second], sign);
    linear_term(&e->linear, together, -sign);
  }
}

void add_consistency_rows(Encoding *e, const Position *positions, int count) {
  static const Family TOGETHER = {"together", "0 \\le v_{jj'} \\le 1",
                                  "1 if two orders travel in one batch"};
  for (int first = 0; first < e->problem->order_count; first++) {
    for (int second = first + 1; second < e->problem->order_count; second++) {
      int together = linear_real(&e->linear, &TOGETHER,
                                 AT(order_label(e, first), order_label(e, second)), 0, 1);
      for (int p = 0; p < count; p++)
        add_pair_rows(e, &positions[p], first, second, together);
    }
  }
}
