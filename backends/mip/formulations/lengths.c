// Where the longest order decides, a batch climbs a ladder of the orders' times. The orders of a
// rung or above then fit only as far as it has climbed, which is what makes the relaxation strong.
#include "backends/mip/formulations/lengths.h"

#include "backends/engine/keys.h"
#include "backends/mip/formulations/goals.h"
#include "base/sort.h"
#include "core/machine.h"

// The orders that a holder may take, shortest first.
static IntArray candidates_of(Arena *arena, const Problem *problem, const Holder *holder) {
  const int *sorted = by_solo_length(arena, problem, holder->machine, ASCENDING);
  IntArray candidates = {0};
  for (int i = 0; i < problem->order_count; i++)
    if (!holder->amounts || holder->amounts[sorted[i]] >= 0)
      PUSH(arena, candidates, sorted[i]);
  return candidates;
}

static void add_rung_rows(Encoding *e, const Holder *holder, const int *labels, const int *orders,
                          int count, int reaches) {
  static const Family ROOM = {
      "room",
      "\\sum_{j : p_{jb} \\ge t_l} s_{jc} x_{jb} \\le K_{bc} y_{lb} \\quad \\forall l > 1, b, c",
      "orders this long have room only in a batch this long"};
  Limits limits = e->class->limits[holder->machine];
  const int *parts = e->linear.variables.items[reaches].index.parts;
  for (int i = 0; i < limits.count; i++) {
    const Limit *limit = &limits.items[i];
    linear_row(&e->linear, &ROOM, AT(labels[i], parts[0], parts[1], parts[2]), AT_MOST, 0);
    for (const int *order = orders; order < orders + count; order++)
      linear_term(&e->linear, holder->amounts[*order],
                  user_size(e, limit, limit_size(limit, *order)));
    linear_term(&e->linear, reaches, -user_size(e, limit, limit->limit));
  }
}

// Returns the terms of the length.
static Summands add_ladder(Encoding *e, const Holder *holder, const int *labels, int used) {
  static const Family REACHES = {"reaches", "y_{lb} \\in \\{0, 1\\}",
                                 "1 if the batch takes at least the time of rung l"};
  static const Family CLIMBS = {"climbs", "y_{l-1,b} \\ge y_{lb} \\quad \\forall l > 1, b",
                                "a batch reaches a rung by way of the one below"};
  static const Family NEEDS = {"needs", "y_{lb} \\ge x_{jb} \\quad \\forall j, b, l : t_l = p_{jb}",
                               "a batch reaches the rung of each of its orders"};
  const Machine *machine = &e->problem->machines[holder->machine];
  const int *parts = holder->index.parts;
  IntArray orders = candidates_of(e->arena, e->problem, holder);
  linear_set(&e->linear, "l", "rungs: the distinct times of the orders that a batch may hold");
  linear_parameter(&e->linear, "t_l", "the rung's time, setup included; 0 below the first");
  linear_shorthand(&e->linear, "y_{1b} = u_b", "short for: a batch that runs is on the first rung");
  Summands terms = {0};
  int64_t height = 0;
  for (int i = 0, reaches = used; i < orders.count; i++) {
    int64_t length = solo_length(machine, orders.items[i]);
    if (i > 0 && length > height) {
      Index index = AT(terms.count + 1, parts[0], parts[1]);
      int below = reaches;
      reaches = linear_binary(&e->linear, &REACHES, index);
      add_order_row(e, &CLIMBS, index, reaches, below);
      add_rung_rows(e, holder, labels, orders.items + i, orders.count - i, reaches);
    }
    if (i == 0 || length > height)
      PUSH(e->arena, terms, (Summand){reaches, user_time(e, length - height)});
    height = length;
    int assign = holder->amounts[orders.items[i]];
    if (assign != reaches)
      add_order_row(e, &NEEDS, AT(order_label(e, orders.items[i]), parts[0], parts[1]), assign,
                    reaches);
  }
  return terms;
}

static Summands add_sum_of_times(Encoding *e, const Holder *holder, int used) {
  const Machine *machine = &e->problem->machines[holder->machine];
  linear_parameter(&e->linear, "\\sigma_b", "the setup of the batch's machine");
  add_opening_rows(e, holder->amounts, holder->index, used);
  Summands terms = {0};
  PUSH(e->arena, terms, (Summand){used, user_time(e, machine->setup)});
  for (int order = 0; order < e->problem->order_count; order++)
    PUSH(e->arena, terms, (Summand){holder->amounts[order], user_time(e, machine->time[order])});
  return terms;
}

int add_batch_length(Encoding *e, const Holder *holder, const int *labels, int used) {
  static const Family LENGTH = {"length", "T_b \\ge 0", "how long the batch takes"};
  static const Family CLIMBED = {"lasts", "T_b = \\sum_l (t_l - t_{l-1}) y_{lb} \\quad \\forall b",
                                 "a batch lasts as long as its highest rung"};
  static const Family SUMMED = {
      "sums", "T_b = \\sigma_b u_b + \\sum_{j \\in J} p_{jb} x_{jb} \\quad \\forall b",
      "a serial batch lasts as long as its setup and its orders"};
  bool is_serial = e->problem->machines[holder->machine].duration == DURATION_SUM;
  linear_parameter(&e->linear, "p_{jb}", "the order's time on the batch's machine");
  add_capacity_rows(e, holder, labels, used);
  Summands terms =
      is_serial ? add_sum_of_times(e, holder, used) : add_ladder(e, holder, labels, used);
  int length = linear_real(&e->linear, &LENGTH, holder->index, 0, INFINITY);
  linear_row(&e->linear, is_serial ? &SUMMED : &CLIMBED, holder->index, EQUAL_TO, 0);
  linear_term(&e->linear, length, 1);
  for (const Summand *term = terms.items; term < END_OF(terms); term++)
    linear_term(&e->linear, term->variable, -term->factor);
  return length;
}

int add_compact_length(Encoding *e, const Holder *holder, const int *labels) {
  static const Family LENGTH = {"length", "T_b \\ge 0",
                                "how long the batch takes; an integer if all times are"};
  static const Family LASTS = {"lasts", "T_b \\ge p_{jb} x_{jb} \\quad \\forall j, b",
                               "a batch lasts as long as each of its orders"};
  static const Family AREA = {
      "area", "K_{bc} T_b \\ge \\sum_{j \\in J} p_{jb} s_{jc} x_{jb} \\quad \\forall b, c",
      "its capacity times its length covers its orders' sizes times their lengths"};
  const Machine *machine = &e->problem->machines[holder->machine];
  const int *parts = holder->index.parts;
  Linear *linear = &e->linear;
  linear_parameter(linear, "p_{jb}", "the order's time on the batch's machine, setup included");
  add_capacity_rows(e, holder, labels, -1);
  int length = linear_real(linear, &LENGTH, holder->index, 0, INFINITY);
  linear->variables.items[length].is_integer = user_time(e, 1) == floor(user_time(e, 1));
  for (int order = 0; order < e->problem->order_count; order++) {
    add_order_row(e, &LASTS, AT(order_label(e, order), parts[0], parts[1]), -1, length);
    linear_term(linear, holder->amounts[order], -user_time(e, solo_length(machine, order)));
  }
  Limits limits = e->class->limits[holder->machine];
  for (int i = 0; i < limits.count; i++) {
    const Limit *limit = &limits.items[i];
    linear_row(linear, &AREA, AT(labels[i], parts[0], parts[1]), AT_LEAST, 0);
    linear_term(linear, length, user_size(e, limit, limit->limit));
    for (int order = 0; order < e->problem->order_count; order++) {
      double size = user_size(e, limit, limit_size(limit, order));
      linear_term(linear, holder->amounts[order],
                  -size * user_time(e, solo_length(machine, order)));
    }
    e->kept_span = fmax(e->kept_span, (double)limit->limit * (double)encoding_horizon(e));
  }
  return length;
}

int most_in_a_batch(Arena *arena, const Problem *problem, Limits limits) {
  int most = problem->order_count;
  for (const Limit *limit = limits.items; limit < END_OF(limits); limit++) {
    const int *smallest =
        limit->size ? sorted_by_key(arena, problem->order_count, limit->size, ASCENDING) : NULL;
    int count = 0;
    for (int64_t load = 0; count < most; count++) {
      load += smallest ? limit->size[smallest[count]] : 1;
      if (load > limit->limit)
        break;
    }
    most = count;
  }
  return most;
}

double batch_length_nonzeros(const Problem *problem, const Class *class, int m) {
  const Machine *machine = &problem->machines[m];
  Arena scratch = {0};
  IntArray orders = candidates_of(&scratch, problem, &(Holder){.machine = m});
  double rungs = 1;
  for (int i = 1; machine->duration == DURATION_MAX && i < orders.count; i++)
    rungs += order_time(machine, orders.items[i]) > order_time(machine, orders.items[i - 1]);
  arena_free(&scratch);
  return problem->order_count * (4 + class->limits[m].count * (1 + rungs) / 2) + 4 * rungs;
}

const char *declines_instant_batches(const Problem *problem, const Class *class) {
  (void)class;
  for (int m = 0; m < problem->machine_count; m++)
    for (int order = 0; order < problem->order_count; order++)
      if (solo_length(&problem->machines[m], order) == 0)
        return "a batch may take no time";
  return NULL;
}
