// The objective by share, in the `slots` formulation.
#include "backends/mip/formulations/slots.h"

// Appends the terms of piece × end / quantity.
static void add_share(Encoding *e, const Position *position, int order, Summands *terms) {
  static const Family DIGIT = {"digit", "\\beta_{jbi} \\in \\{0, 1\\}",
                               "binary digit i of the piece"};
  static const Family PRODUCT = {"product", "\\pi_{jbi} \\ge 0",
                                 "that digit times the batch's end"};
  static const Family SPELLS = {
      "spells", "a_{jb} = \\sum_i 2^{i-1} \\beta_{jbi} \\quad \\forall j \\in J, b \\in B",
      "the digits make up the piece"};
  static const Family MULTIPLIES = {
      "multiplies",
      "\\pi_{jbi} \\ge E_b - H (1 - \\beta_{jbi}) \\quad \\forall j \\in J, b \\in B, i",
      "the product is the end if the digit is 1"};
  Linear *linear = &e->linear;
  int piece = position->holder.amounts[order];
  int digit_count = ilogb(linear->variables.items[piece].upper) + 1;
  int first_digit = linear->variables.count;
  Index index = with_first(order_label(e, order), position);
  linear_row(linear, &SPELLS, index, EQUAL_TO, 0);
  linear_term(linear, piece, -1);
  for (index.parts[3] = 1; index.parts[3] <= digit_count; index.parts[3]++)
    linear_term(linear, linear_binary(linear, &DIGIT, index), ldexp(1, index.parts[3] - 1));
  for (int i = 0; i < digit_count; i++) {
    index.parts[3] = i + 1;
    int product = linear_real(linear, &PRODUCT, index, 0, INFINITY);
    add_conditional_row(e, &MULTIPLIES, index, position->end, product, first_digit + i);
    PUSH(e->arena, *terms,
         (Summand){product, ldexp(1, i) / (double)whole_quantity(e->problem, order)});
  }
}

void add_share_goals(Encoding *e, const Position *positions, int count) {
  Summands *shares = NEW(e->arena, Summands, e->problem->order_count);
  for (int order = 0; order < e->problem->order_count; order++)
    for (int p = 0; p < count; p++)
      if (positions[p].assigns[order] >= 0)
        add_share(e, &positions[p], order, &shares[order]);
  linear_set(&e->linear, "i \\ge 1", "binary digits");
  linear_parameter(&e->linear, "w_j", "the order's weight; 1 if there are none");
  for (int i = 0; i <= e->objective; i++) {
    Summands sum = {0};
    int accrued = add_accrued(e, e->problem->objectives[i].terms, i + 1);
    if (accrued >= 0)
      PUSH(e->arena, sum, (Summand){accrued, 1});
    for (int order = 0; order < e->problem->order_count; order++)
      for (const Summand *term = shares[order].items; term < END_OF(shares[order]); term++)
        PUSH(e->arena, sum,
             (Summand){term->variable,
                       term->factor * user_weight(e->problem->objectives[i].terms, order)});
    set_goal(e, i, sum, "\\sum_{j, b, i} w_j 2^{i-1} \\pi_{jbi} / q_j");
  }
}
