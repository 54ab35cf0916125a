// A machine's families, changeovers and closed hours, in the `slots` formulation.
#include "backends/mip/formulations/slots.h"
#include "core/machine.h"

Rules rules_of(Encoding *e, const Machine *machine) {
  Rules rules = {machine, 0, NEW(e->arena, int, e->problem->order_count),
                 idle_windows(e->arena, machine, encoding_horizon(e), MAX_NONZEROS)};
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
  static const Family CHANGES = {
      "changes",
      "S_b \\ge E_{b-1} + \\sum_{h \\in G} \\delta_{gh} y_{hb} - (1 - y_{g,b-1}) \\max_{h \\in G} "
      "\\delta_{gh} \\quad \\forall g \\in G, b \\text{ not first}",
      "a changeover passes between consecutive batches"};
  static const Family FIRST = {"prepares",
                               "S_b \\ge \\sum_{h \\in G} \\delta_{0h} y_{hb} \\quad \\forall b "
                               "\\in B \\text{ first on its unit}",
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
    linear_parameter(
        &e->linear, "\\delta_{gh}",
        "the changeover from family g to family h on the batch's machine; 0 is its initial state");
    add_order_row(e, before ? &CHANGES : &FIRST, with_first(before ? group + 1 : 0, position),
                  before ? before->end : -1, position->start);
    add_gap_terms(e, rules, position, family, false);
    if (before) {
      linear_term(&e->linear, before->kinds[group], -longest);
      LAST(e->linear.rows).right_side = -longest;
    } else {
      linear_term(&e->linear, position->used, -user_time(e, rules->machine->free_at));
    }
  }
}

void add_family_rows(Encoding *e, const Rules *rules, Position *position) {
  static const Family KIND = {"kind", "y_{gb} \\in \\{0, 1\\}", "1 if the batch is of family g"};
  static const Family ONE_KIND = {"pure", "\\sum_{g \\in G} y_{gb} = u_b \\quad \\forall b \\in B",
                                  "a batch that runs is of one family"};
  static const Family BELONGS = {"belongs",
                                 "y_{g(j),b} \\ge x_{jb} \\quad \\forall j \\in J, b \\in B",
                                 "a batch is of its orders' family"};
  if (rules->group_count == 0)
    return;
  linear_set(&e->linear, "g, h \\in G",
             "families: the orders that may share a batch, numbered as they first appear");
  linear_parameter(&e->linear, "g(j)", "the order's family");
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
  static const Family REOPENS = {"reopens",
                                 "S_b \\ge \\omega_w z_{wb} \\quad \\forall b \\in B, w \\in W_b",
                                 "a batch starts after the closed hours"};
  static const Family CLOSES = {
      "closes",
      "E_b \\le \\alpha_w + (H - \\alpha_w)(z_{wb} + 1 - u_b) \\quad \\forall b \\in B, w \\in W_b",
      "or it ends before them"};
  Linear *linear = &e->linear;
  for (int w = 0; w < rules->closed.count; w++) {
    Window window = rules->closed.items[w];
    Index index = with_first(w + 1, position);
    linear_set(linear, "w \\in W_b", "the closed hours of the batch's machine");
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
