#include "backends/formulations/slots.h"
#include "core/machine.h"

static Index with_first(int part, const Position *position) {
  return AT(part, position->holder.index.parts[0], position->holder.index.parts[1]);
}

Rules rules_of(Encoding *e, const Machine *machine) {
  Rules rules = {machine, 0, NEW(e->arena, int, e->problem->order_count),
                 closed_windows(e->arena, machine, encoding_horizon(e), MAX_NONZEROS)};
  for (int order = 0; machine->group && order < e->problem->order_count; order++) {
    while (rules.group_count <= machine->group[order])
      rules.example[rules.group_count++] = -1;
    if (machine->takes[order])
      rules.example[machine->group[order]] = order;
  }
  return rules;
}

// The gaps from one family to whichever the position holds, as terms. Returns the longest.
static double add_gap_terms(Encoding *e, const Rules *rules, const Position *position, int family,
                            bool dry_run) {
  double longest = 0;
  for (int group = 0; group < rules->group_count; group++) {
    if (rules->example[group] < 0)
      continue;
    double gap = user_time(e, changeover_gap(rules->machine, family,
                                             order_family(rules->machine, rules->example[group])));
    longest = fmax(longest, gap);
    if (!dry_run)
      linear_term(&e->linear, position->kinds[group], -gap);
  }
  return longest;
}

static void add_changeover_rows(Encoding *e, const Rules *rules, const Position *position) {
  static const Family CHANGES = {"changes",
                                 "S_b \\ge E_{b-1} + \\sum_h \\delta_{gh} y_{hb} - \\max_h "
                                 "\\delta_{gh} (1 - y_{g,b-1}) \\quad \\forall g, b",
                                 "a changeover passes between consecutive batches"};
  static const Family FIRST = {
      "prepares",
      "S_b \\ge \\sum_h \\delta_{0h} y_{hb} \\quad \\forall b \\text{ first on its unit}",
      "the first batch waits for the changeover from the initial state"};
  const Position *before = position->before;
  for (int group = 0; group < (before ? rules->group_count : 1); group++) {
    if (before && rules->example[group] < 0)
      continue;
    int family = before ? order_family(rules->machine, rules->example[group])
                        : rules->machine->changeover.initial;
    double longest = add_gap_terms(e, rules, position, family, true);
    if (longest == 0)
      continue;
    linear_parameter(&e->linear, "\\delta_{gh}", "the changeover from family g to family h");
    add_order_row(e, before ? &CHANGES : &FIRST, with_first(before ? group + 1 : 0, position),
                  before ? before->end : -1, position->start);
    add_gap_terms(e, rules, position, family, false);
    if (before) {
      linear_term(&e->linear, before->kinds[group], -longest);
      LAST(e->linear.rows).right_side = -longest;
    }
  }
}

void add_family_rows(Encoding *e, const Rules *rules, Position *position) {
  static const Family KIND = {"kind", "y_{gb} \\in \\{0, 1\\}", "1 if the batch is of family g"};
  static const Family ONE_KIND = {"pure", "\\sum_g y_{gb} = u_b \\quad \\forall b",
                                  "a batch that runs is of one family"};
  static const Family BELONGS = {"belongs", "y_{g(j),b} \\ge x_{jb} \\quad \\forall j, b",
                                 "a batch is of its orders' family"};
  if (rules->group_count == 0)
    return;
  linear_set(&e->linear, "g, h",
             "families: the orders that may share a batch, numbered as they first appear");
  int *kinds = NEW(e->arena, int, rules->group_count);
  linear_row(&e->linear, &ONE_KIND, position->holder.index, EQUAL_TO, 0);
  linear_term(&e->linear, position->used, -1);
  for (int group = 0; group < rules->group_count; group++) {
    kinds[group] = rules->example[group] < 0
                       ? -1
                       : linear_binary(&e->linear, &KIND, with_first(group + 1, position));
    linear_term(&e->linear, kinds[group], 1);
  }
  position->kinds = kinds;
  for (int order = 0; order < e->problem->order_count; order++)
    if (position->assigns[order] >= 0)
      add_order_row(e, &BELONGS, with_first(order_label(e, order), position),
                    position->assigns[order], kinds[rules->machine->group[order]]);
  add_changeover_rows(e, rules, position);
}

void add_closure_rows(Encoding *e, const Rules *rules, const Position *position) {
  static const Family AFTER = {"after", "z_{wb} \\in \\{0, 1\\}",
                               "1 if the batch runs after closed hours w"};
  static const Family REOPENS = {"reopens", "S_b \\ge \\omega_w z_{wb} \\quad \\forall w, b",
                                 "a batch starts after the closed hours"};
  static const Family CLOSES = {
      "closes", "E_b \\le \\alpha_w + (H - \\alpha_w)(z_{wb} + 1 - u_b) \\quad \\forall w, b",
      "or it ends before them"};
  Linear *linear = &e->linear;
  for (int w = 0; w < rules->closed.count; w++) {
    Window window = rules->closed.items[w];
    Index index = with_first(w + 1, position);
    linear_parameter(linear, "\\alpha_w, \\omega_w", "the start and end of closed hours w");
    int after = linear_binary(linear, &AFTER, index);
    linear_row(linear, &REOPENS, index, AT_LEAST, 0);
    linear_term(linear, position->start, 1);
    linear_term(linear, after, -user_time(e, window.to));
    double big_m = linear_big_m(linear, user_time(e, encoding_horizon(e) - window.from));
    linear_row(linear, &CLOSES, index, AT_MOST, user_time(e, encoding_horizon(e)));
    linear_term(linear, position->end, 1);
    linear_term(linear, after, -big_m);
    linear_term(linear, position->used, big_m);
  }
}

static void add_pair_rows(Encoding *e, const Position *position, int first, int second,
                          int together) {
  static const Family JOINS = {"joins", "x_{ib} + x_{jb} - 1 \\le v_{ij} \\quad \\forall i < j, b",
                               "orders in one batch are together"};
  static const Family PARTS = {"parts", "x_{ib} - x_{jb} \\le 1 - v_{ij} \\quad \\forall i < j, b",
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
  static const Family TOGETHER = {"together", "0 \\le v_{ij} \\le 1",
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

// Appends the terms of piece × end / quantity.
static void add_share(Encoding *e, const Position *position, int order, Terms *terms) {
  static const Family DIGIT = {"digit", "\\beta_{jbi} \\in \\{0, 1\\}",
                               "binary digit i of the piece"};
  static const Family PRODUCT = {"product", "\\pi_{jbi} \\ge 0",
                                 "that digit times the batch's end"};
  static const Family SPELLS = {"spells",
                                "a_{jb} = \\sum_i 2^{i-1} \\beta_{jbi} \\quad \\forall j, b",
                                "the digits make up the piece"};
  static const Family MULTIPLIES = {
      "multiplies", "\\pi_{jbi} \\ge E_b - H (1 - \\beta_{jbi}) \\quad \\forall j, b, i",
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
    PUSH(e->arena, *terms, (Term){product, ldexp(1, i) / (double)order_amount(e->problem, order)});
  }
}

void add_share_goals(Encoding *e, const Position *positions, int count) {
  Terms *shares = NEW(e->arena, Terms, e->problem->order_count);
  for (int order = 0; order < e->problem->order_count; order++)
    for (int p = 0; p < count; p++)
      if (positions[p].assigns[order] >= 0)
        add_share(e, &positions[p], order, &shares[order]);
  linear_parameter(&e->linear, "w_j", "the order's weight; 1 if there are none");
  for (int i = 0; i <= e->objective; i++) {
    Terms sum = {0};
    for (int order = 0; order < e->problem->order_count; order++)
      for (const Term *term = shares[order].items; term < END_OF(shares[order]); term++)
        PUSH(e->arena, sum,
             (Term){term->variable, term->factor * user_weight(&e->problem->objectives[i], order)});
    set_goal(e, i, sum, "\\sum_{j, b, i} w_j 2^{i-1} \\pi_{jbi} / q_j");
  }
}
