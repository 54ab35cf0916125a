// What ties an order's operations to each other and to other orders', in the `disjunctive`
// formulation.
#include "backends/mip/formulations/shop.h"

#include "core/journey.h"

static const Step *step_of(const Shop *shop, const ShopOperation *operation) {
  return &order_route(shop->problem, operation->order)->steps[operation->step];
}

// `from` is NULL at the first step.
static void add_wait_rows(Shop *shop, const Candidate *from, int from_machine, const Candidate *to,
                          int to_machine) {
  static const Family RESTS = {
      "rests",
      "S_o \\ge E_{o-1} + \\lambda_{omm'} - M (2 - y_{o-1,m} - y_{om'}) \\quad \\forall o, m, m'",
      "an order waits at least so long after the step before; at a first step, E is its release "
      "and the first y is 1"};
  static const Family HURRIES = {
      "hurries",
      "S_o \\le E_{o-1} + \\mu_{omm'} + M (2 - y_{o-1,m} - y_{om'}) \\quad \\forall o, m, m'",
      "an order waits at most so long after the step before; at a first step, E is its release and "
      "the first y is 1"};
  const ShopOperation *own = to->operation;
  WaitLimits wait = wait_limits(shop->problem, from_machine, to_machine, to->row);
  int64_t release = from ? 0 : shop->problem->orders[own->order].release;
  int end = from ? from->operation->end : -1;
  const int conditions[] = {to->on, from ? from->on : to->on};
  Index index = AT(own->label, from ? shop->stations[from_machine].label : 0,
                   shop->stations[to_machine].label);
  if (wait.least > 0) {
    linear_parameter(shop->linear, "\\lambda_{omm'}", "the shortest wait between the two machines");
    add_gap_row(shop, &RESTS, index, end, own->start, release + wait.least);
    linear_only_if(shop->linear, conditions, from ? 2 : 1);
  }
  if (wait.most < NEVER) {
    linear_parameter(shop->linear, "\\mu_{omm'}", "the longest wait between the two machines");
    add_gap_row(shop, &HURRIES, index, own->start, end, -release - wait.most);
    linear_only_if(shop->linear, conditions, from ? 2 : 1);
  }
}

static void add_waits_before(Shop *shop, const ShopOperation *own) {
  const Step *step = step_of(shop, own);
  for (const Choice *choice = step->choices; choice < step->choices + step->choice_count;
       choice++) {
    const Candidate *to = candidate_on(shop, own, choice->machine);
    if (to && own->step == 0)
      add_wait_rows(shop, NULL, AT_RELEASE, to, choice->machine);
    for (int i = 0; to && own->step > 0 && i < step_of(shop, own - 1)->choice_count; i++) {
      int machine = step_of(shop, own - 1)->choices[i].machine;
      const Candidate *from = candidate_on(shop, own - 1, machine);
      if (from)
        add_wait_rows(shop, from, machine, to, choice->machine);
    }
  }
}

static void add_completion(Shop *shop, const ShopOperation *last) {
  static const Family DONE = {"done", "0 \\le C_j \\le H_j", "when the order is complete"};
  static const Family COMPLETES = {
      "completes",
      "C_j = E_o + \\sum_m \\nu_{om} y_{om} \\quad \\forall j, \\text{ with its last } o",
      "an order is complete after its last step and any wait"};
  static const Family DEADLINE = {
      "deadline", "C_j \\le \\bar d_j \\quad \\forall j \\in J \\text{ with a deadline}",
      "an order is complete by its deadline"};
  const Problem *problem = shop->problem;
  int order = last->order;
  Index index = AT(order_label(shop->e, order));
  int done = shop->completions[order] =
      add_time_variable(shop, &DONE, index, shop->relaxed.completion[order], shop->latest[order]);
  linear_parameter(shop->linear, "\\nu_{om}", "the wait after a last step on the machine, or 0");
  linear_row(shop->linear, &COMPLETES, index, EQUAL_TO, 0);
  linear_term(shop->linear, done, 1);
  linear_term(shop->linear, last->end, -1);
  const Step *step = step_of(shop, last);
  for (int i = 0; problem->waits.count > 0 && i < step->choice_count; i++) {
    int machine = step->choices[i].machine;
    const Candidate *own = candidate_on(shop, last, machine);
    if (own)
      linear_term(shop->linear, own->on,
                  -user_time(shop->e, completion_lag(problem, machine, own->row)));
  }
  if (problem->orders[order].deadline < problem->horizon) {
    linear_parameter(shop->linear, "\\bar d_j", "the order's deadline");
    add_gap_row(shop, &DEADLINE, index, done, -1, -problem->orders[order].deadline);
  }
}

void add_route_rows(Shop *shop) {
  static const Ordering AFTER = {
      {"moves", "S_o \\ge E_{o-1} \\quad \\forall o \\in O \\text{ not first of its order}",
       "a step starts after the one before it"},
      {"movesrank", "R_o \\ge R_{o-1} + 1 \\quad \\forall o \\in O \\text{ not first of its order}",
       "batches that take no time keep that sequence too"}};
  static const Family PRECEDES_IN_RANK = {
      "precedesrank",
      "R_o \\ge R_{o'} + 1 \\quad \\text{if } o' \\text{ ends an order that precedes that of } o",
      "batches that take no time keep that sequence too"};
  static const Family PRECEDES = {
      "precedes", "S_o \\ge C_j \\quad \\text{if } j \\text{ precedes the order of } o",
      "an order starts after those that must precede it"};
  const Problem *problem = shop->problem;
  for (const ShopOperation *own = shop->operations;
       own < shop->operations + problem->operation_count; own++) {
    if (own->step > 0)
      add_ordering_rows(shop, &AFTER, AT(own->label),
                        (Succession){.earlier = own - 1, .later = own});
    if (problem->waits.count > 0)
      add_waits_before(shop, own);
    if (own->step == last_step(problem, own->order))
      add_completion(shop, own);
  }
  for (int i = 0; i < problem->precedences.count; i++) {
    Precedence pair = problem->precedences.items[i];
    const ShopOperation *first = &shop->operations[operation_of(problem, pair.after, 0)];
    const ShopOperation *last = &shop->operations[last_operation(problem, pair.before)];
    add_order_row(shop->e, &PRECEDES, AT(i + 1), shop->completions[pair.before], first->start);
    if (last->rank >= 0)
      add_rank_row(shop, &PRECEDES_IN_RANK, AT(i + 1), last, first);
  }
}

// The two orders share their batch at each step if `together` is 1, and at none if it is 0. With no
// variable they always do.
static void add_sharing_rows(Shop *shop, int first, int second, int together) {
  static const Family JOINS = {"joins", "x_{olm} + x_{o'lm} - 1 \\le v_{jj'} \\quad \\forall l, m",
                               "orders that share one batch travel together"};
  static const Family PARTS = {"shares", "x_{olm} - x_{o'lm} \\le 1 - v_{jj'} \\quad \\forall l, m",
                               "orders that travel together share every batch"};
  const Problem *problem = shop->problem;
  if (together < 0)
    linear_shorthand(shop->linear, "v_{jj'} = 1", "for orders that the model keeps together");
  for (int step = 0; step <= last_step(problem, first); step++) {
    const ShopOperation *own = &shop->operations[operation_of(problem, first, step)];
    const ShopOperation *other = &shop->operations[operation_of(problem, second, step)];
    for (int c = 0; c < step_of(shop, own)->choice_count; c++) {
      const Station *station = &shop->stations[step_of(shop, own)->choices[c].machine];
      const Candidate *a = candidate_on(shop, own, station->number);
      const Candidate *b = candidate_on(shop, other, station->number);
      for (const Candidate *leader = station->candidates.items; a && leader <= a; leader++) {
        int own_member = leader->members[a - station->candidates.items];
        int other_member = b ? leader->members[b - station->candidates.items] : -1;
        for (int sign = together < 0 ? -1 : 1; own_member >= 0 && sign >= -1; sign -= 2) {
          Index index = AT(own->label, other->label, shop->linear->rows.count + 1);
          linear_row(shop->linear, sign > 0 ? &JOINS : &PARTS, index, AT_MOST,
                     together < 0 ? 0 : 1);
          linear_term(shop->linear, own_member, 1);
          linear_term(shop->linear, other_member, sign);
          linear_term(shop->linear, together, -sign);
        }
      }
    }
  }
}

static void add_common_sequence(Shop *shop, int first, int second, int together) {
  static const Family AHEAD = {"ahead", "\\eta_{jj'} \\in \\{0, 1\\}",
                               "1 if order j passes every stage before order j'"};
  static const Ordering LEADS = {{"leads",
                                  "S_{o'} \\ge E_o - M (1 - \\eta_{jj'} + v_{jj'}) \\quad \\forall "
                                  "o \\text{ of } j, o' \\text{ of } j' \\text{ at one stage}",
                                  "an order that is ahead, in another batch, stays ahead"},
                                 {"leadsrank",
                                  "R_{o'} \\ge R_o + 1 - M (1 - \\eta_{jj'} + v_{jj'}) \\quad "
                                  "\\forall o, o' \\text{ likewise}",
                                  "batches that take no time keep that sequence too"}};
  static const Ordering TRAILS = {
      {"trails",
       "S_o \\ge E_{o'} - M (\\eta_{jj'} + v_{jj'}) \\quad \\forall o, o' \\text{ likewise}",
       "and one that is behind stays behind"},
      {"trailsrank",
       "R_o \\ge R_{o'} + 1 - M (\\eta_{jj'} + v_{jj'}) \\quad \\forall o, o' \\text{ likewise}",
       "batches that take no time keep that sequence too"}};
  const Problem *problem = shop->problem;
  int ahead = linear_binary(shop->linear, &AHEAD,
                            AT(order_label(shop->e, first), order_label(shop->e, second)));
  for (int stage = 0; stage < problem->stage_count; stage++) {
    const ShopOperation *a = &shop->operations[operation_of(problem, first, stage)];
    const ShopOperation *b = &shop->operations[operation_of(problem, second, stage)];
    Index index = AT(a->label, b->label);
    add_ordering_rows(
        shop, &LEADS, index,
        (Succession){
            .earlier = a, .later = b, .conditions = {ahead, ~together}, .condition_count = 2});
    add_ordering_rows(
        shop, &TRAILS, index,
        (Succession){
            .earlier = b, .later = a, .conditions = {~ahead, ~together}, .condition_count = 2});
  }
}

void add_kept_batch_rows(Shop *shop) {
  static const Family TOGETHER = {"together", "v_{jj'} \\in \\{0, 1\\}",
                                  "1 if two orders travel in one batch"};
  const Problem *problem = shop->problem;
  for (const OrderSet *set = problem->together.items; set < END_OF(problem->together); set++)
    for (int i = 1; i < set->orders.count; i++)
      add_sharing_rows(shop, set->orders.items[0], set->orders.items[i], -1);
  for (int first = 0; problem->flow != FLOW_FREE && first < problem->order_count; first++) {
    for (int second = first + 1; second < problem->order_count; second++) {
      int together = linear_binary(shop->linear, &TOGETHER,
                                   AT(order_label(shop->e, first), order_label(shop->e, second)));
      add_sharing_rows(shop, first, second, together);
      if (problem->flow == FLOW_PERMUTATION)
        add_common_sequence(shop, first, second, together);
    }
  }
}
