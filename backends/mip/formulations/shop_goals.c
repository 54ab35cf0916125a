// Objectives and requirements, in the `disjunctive` formulation.
#include "backends/mip/formulations/shop.h"

// The latest completion at which the order's own cost stays within this many of the term's grains.
static Wide latest_within(const Problem *problem, const GoalTerm *term, int order, Wide allowance) {
  int64_t target = order_target(problem, term, order);
  int64_t weight = order_weight(term, order);
  switch (term->goal) {
  case GOAL_MAKESPAN:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
  case GOAL_TOTAL_COMPLETION:
  case GOAL_TOTAL_TARDINESS:
    return weight > 0 && target != NEVER ? target + floor_div_wide(allowance, weight) : NEVER;
  case GOAL_LATE_ORDERS:
    return weight > allowance ? target : NEVER;
  case GOAL_BATCHES:
  case GOAL_COST:
  case GOAL_BUSY_TIME:
  case GOAL_CHANGEOVER_TIME:
  case GOAL_CHANGES:
  case GOAL_OVERWAIT:
  case GOAL_TOTAL_EARLINESS:
    break;
  }
  return NEVER;
}

static void limit_completions(const Problem *problem, const Objective *objective, Wide most,
                              int64_t *latest) {
  // A negative lateness would leave more for the other terms.
  bool can_be_negative = objective_goals(objective) & GOALS(GOAL_MAX_LATENESS);
  for (int i = 0; i < objective->term_count; i++)
    if (objective->terms[i].has_accrued && objective->terms[i].accrued < 0)
      return;
  if (most >= WIDE_INFINITY || (can_be_negative && objective->term_count > 1))
    return;
  for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
       term++)
    for (int order = 0; term->multiplier > 0 && order < problem->order_count; order++)
      latest[order] = (int64_t)max_wide(
          0, min_wide(latest[order],
                      latest_within(problem, term, order, floor_div_wide(most, term->multiplier))));
}

int64_t *latest_completions(const Encoding *e) {
  const Problem *problem = e->problem;
  int64_t *latest = NEW(e->arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    latest[order] = max64(0, min64(problem->horizon, problem->orders[order].deadline));
  limit_completions(problem, problem->objectives, e->known.values[0], latest);
  for (int i = 0; i < problem->requirements.count; i++)
    limit_completions(problem, &problem->requirements.items[i].measure,
                      problem->requirements.items[i].most, latest);
  return latest;
}

// The rows that one term needs are told from another's by a tag.
typedef struct {
  Shop *shop;
  const GoalTerm *term;
  int tag;
  Summands *sum;
} Writing;

static void add_summand(const Writing *w, int variable, double factor) {
  if (variable >= 0 && factor != 0)
    PUSH(w->shop->e->arena, *w->sum, (Summand){variable, factor * (double)w->term->factor / 1e6});
}

static void add_maximum(const Writing *w) {
  static const Family WORST = {"worst", "Z", "the makespan, or the greatest lateness or tardiness"};
  static const Family BOUNDS = {"spans", "Z \\ge C_j - d_j \\quad \\forall j",
                                "the maximum covers every order"};
  Shop *shop = w->shop;
  int worst = linear_real(shop->linear, &WORST, AT(w->tag), least_maximum(w->term), INFINITY);
  for (int order = 0; order < shop->problem->order_count; order++) {
    int64_t target = order_target(shop->problem, w->term, order);
    if (target != NEVER)
      add_gap_row(shop, &BOUNDS, AT(order_label(shop->e, order), w->tag), shop->completions[order],
                  worst, -target);
  }
  add_summand(w, worst, 1);
}

// The whole is as early as its last part, which the solver will gladly point out.
static int add_earliness(const Writing *w, int first, int end) {
  static const Family EARLY = {"spare", "A_j \\ge 0", "how early the order is"};
  static const Family LAST = {"last", "k_j \\in \\{0, 1\\}",
                              "1 for one part of an order that is cut"};
  static const Family SOONER = {
      "sooner", "A_j \\ge d_j - C_j - M (1 - k_j) \\quad \\forall j",
      "earliness is the time from the last part's completion to the due date"};
  static const Family ONE_LAST = {"islast",
                                  "\\sum_j k_j = 1 \\quad \\text{over the parts of each order}",
                                  "one of its parts is the last"};
  Shop *shop = w->shop;
  Linear *linear = shop->linear;
  Index index = AT(order_label(shop->e, first), w->tag);
  int early = linear_real(linear, &EARLY, index, 0, INFINITY);
  IntArray lasts = {0};
  for (int part = first; part < end; part++) {
    linear_row(linear, &SOONER, AT(order_label(shop->e, part), w->tag), AT_LEAST,
               user_time(shop->e, shop->problem->orders[first].due));
    linear_term(linear, early, 1);
    linear_term(linear, shop->completions[part], 1);
    if (end - first > 1) {
      PUSH(shop->e->arena, lasts,
           linear_binary(linear, &LAST, AT(order_label(shop->e, part), w->tag)));
      ONLY_IF(linear, lasts.items[part - first]);
    }
  }
  if (lasts.count > 0)
    linear_row(linear, &ONE_LAST, index, EQUAL_TO, 1);
  else
    linear_shorthand(linear, "k_j = 1", "for an order that is not cut");
  for (int i = 0; i < lasts.count; i++)
    linear_term(linear, lasts.items[i], 1);
  return early;
}

// For the orders [first, end), which are the parts of one whole.
static int add_lateness(const Writing *w, int first, int end) {
  static const Family LATE = {"late", "U_j \\in \\{0, 1\\}", "1 if the order is late"};
  static const Family TARDY = {"tardy", "T_j \\ge 0", "how late the order is"};
  static const Family ON_TIME = {"ontime", "C_j \\le d_j + M U_j \\quad \\forall j",
                                 "an order is complete by its due date or is late"};
  static const Family OVERDUE = {
      "overdue", "T_j \\ge C_j - d_j \\quad \\forall j",
      "tardiness is the time past the due date, of an order's last part"};
  Shop *shop = w->shop;
  int64_t target = order_target(shop->problem, w->term, first);
  bool counts = w->term->goal == GOAL_LATE_ORDERS;
  if (w->term->goal == GOAL_TOTAL_COMPLETION && end == first + 1)
    return shop->completions[first];
  Index index = AT(order_label(shop->e, first), w->tag);
  int excuse = counts ? linear_binary(shop->linear, &LATE, index)
                      : linear_real(shop->linear, &TARDY, index, 0, INFINITY);
  for (int part = first; part < end; part++) {
    add_gap_row(shop, counts ? &ON_TIME : &OVERDUE, AT(order_label(shop->e, part), w->tag),
                shop->completions[part], counts ? -1 : excuse, -target);
    if (counts)
      ONLY_IF(shop->linear, ~excuse);
  }
  return excuse;
}

static void add_sum_over_orders(const Writing *w) {
  const Problem *problem = w->shop->problem;
  linear_parameter(w->shop->linear, "w_j", "the order's weight; 1 if there are none");
  for (int first = 0, end = 1; first < problem->order_count; first = end++) {
    while (continues_whole(problem, end))
      end++;
    if (order_target(problem, w->term, first) == NEVER)
      continue;
    bool is_earliness = w->term->goal == GOAL_TOTAL_EARLINESS;
    add_summand(w, is_earliness ? add_earliness(w, first, end) : add_lateness(w, first, end),
                user_weight(w->term, first));
  }
}

static void add_changeover(const Writing *w, const Station *station, const Candidate *from,
                           const Candidate *to, int arc) {
  if (w->term->goal == GOAL_COST)
    add_summand(w, arc, user_cost(w->shop->problem, cost_between(station, from, to)));
  if (w->term->goal == GOAL_CHANGEOVER_TIME)
    add_summand(w, arc, user_time(w->shop->e, gap_between(station, from, to)));
}

static void add_sum_over_batches(const Writing *w, const Station *station) {
  const Problem *problem = w->shop->problem;
  const Machine *machine = station->machine;
  Goal goal = w->term->goal;
  for (const Candidate *own = station->candidates.items; own < END_OF(station->candidates); own++) {
    add_summand(w, own->leads,
                goal == GOAL_COST ? user_cost(problem, machine->batch_cost) : goal == GOAL_BATCHES);
    double rate = user_cost(problem, machine->time_cost) / user_time(w->shop->e, 1);
    add_summand(w, own->work, goal == GOAL_COST ? rate : goal == GOAL_BUSY_TIME);
    add_changeover(w, station, NULL, own, own->first);
    for (int i = 0; own->next && i < station->candidates.count; i++)
      add_changeover(w, station, own, &station->candidates.items[i], own->next[i]);
  }
}

static void add_term(const Writing *w) {
  const Shop *shop = w->shop;
  add_summand(w, add_accrued(shop->e, w->term, w->tag), 1);
  if (!goal_is_of_batches(w->term->goal))
    linear_parameter(
        shop->linear, "d_j",
        "the order's due date, or 0 where the goal reads none; orders that lack one are left out");
  switch (GOAL_TABLE[w->term->goal].fold) {
  case MAXIMUM_OVER_ORDERS:
    add_maximum(w);
    break;
  case SUM_OVER_ORDERS:
    add_sum_over_orders(w);
    break;
  case SUM_OVER_BATCHES:
    for (int m = 0; m < shop->problem->machine_count; m++)
      add_sum_over_batches(w, &shop->stations[m]);
    for (int i = 0; w->term->goal == GOAL_COST && i < shop->prices.count; i++)
      add_summand(w, shop->prices.items[i].variable, shop->prices.items[i].factor);
    break;
  }
}

static bool has_paths(const Shop *shop) {
  for (int m = 0; m < shop->problem->machine_count; m++)
    if (shop->stations[m].candidates.count > 0 && shop->stations[m].candidates.items->first >= 0)
      return true;
  return false;
}

static const char *cost_formula(const Shop *shop) {
  const char *changeovers = "";
  const char *prices = "";
  linear_parameter(shop->linear, "c_m, c'_m", "the costs of a batch, and of its time");
  if (has_paths(shop)) {
    linear_parameter(shop->linear, "\\gamma_{ll'm}", "the cost of that changeover");
    changeovers = " + \\gamma_{0lm} f_{lm} + \\sum_{l'} \\gamma_{ll'm} q_{ll'm}";
  }
  if (shop->prices.count > 0) {
    linear_parameter(shop->linear, "\\pi_g, \\Pi_{tg}",
                     "the segment's price, and that of all open time up to its first such time");
    prices =
        " \\; + \\sum_g (\\Pi_{3g} h_{lm3g} - \\Pi_{1g} h_{lm1g} + \\pi_g (D_{lm3g} - D_{lm1g}))";
  }
  return arena_printf(shop->e->arena, "\\sum_{l, m} (c_m x_{llm} + c'_m P_{lm}%s%s)", changeovers,
                      prices);
}

static const char *goal_formula(const Shop *shop, Goal goal) {
  switch (goal) {
  case GOAL_MAKESPAN:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
    return "Z";
  case GOAL_TOTAL_COMPLETION:
    return shop->e->class->features & HAS_PARTS
               ? "(\\sum_{j \\text{ whole}} w_j C_j + \\sum_{j \\text{ cut}} w_j T_j)"
               : "\\sum_j w_j C_j";
  case GOAL_LATE_ORDERS:
    return "\\sum_j w_j U_j";
  case GOAL_TOTAL_TARDINESS:
    return "\\sum_j w_j T_j";
  case GOAL_TOTAL_EARLINESS:
    return "\\sum_j w_j A_j";
  case GOAL_BATCHES:
    return "\\sum_{l, m} x_{llm}";
  case GOAL_BUSY_TIME:
    return "\\sum_{l, m} P_{lm}";
  case GOAL_CHANGEOVER_TIME:
    return has_paths(shop)
               ? "\\sum_{l, m} (\\delta_{0lm} f_{lm} + \\sum_{l'} \\delta_{ll'm} q_{ll'm})"
               : "0";
  case GOAL_CHANGES:
  case GOAL_OVERWAIT:
    return "0";
  case GOAL_COST:
    break;
  }
  return cost_formula(shop);
}

// Returns the sum's formula.
static const char *add_measure(Shop *shop, int index, Summands *sum) {
  const Objective *measure = measure_at(shop->problem, index);
  const char *formula = "";
  for (int i = 0; i < measure->term_count; i++) {
    const GoalTerm *term = &measure->terms[i];
    add_term(&(Writing){.shop = shop, .term = term, .tag = index * MAX_TERMS + i + 1, .sum = sum});
    formula = arena_printf(shop->e->arena, "%s%s%s %s", formula, i > 0 ? " \\; + " : "",
                           term->factor == MILLION ? "" : decimal(term->factor, 6).text,
                           goal_formula(shop, term->goal));
  }
  return formula;
}

static void add_requirement(Shop *shop, int index) {
  const Requirement *required = &shop->problem->requirements.items[index];
  Summands sum = {0};
  const char *formula = add_measure(shop, shop->problem->objective_count + index, &sum);
  for (int side = 0; side < 2; side++) {
    Wide limit = side == 0 ? required->most : required->least;
    if (limit >= WIDE_INFINITY || limit <= -WIDE_INFINITY)
      continue;
    Family *family = NEW(shop->e->arena, Family, 1);
    *family =
        (Family){"require",
                 arena_printf(shop->e->arena, "%s %s %s", formula, side == 0 ? "\\le" : "\\ge",
                              value_text(&required->measure, limit).text),
                 "the model requires it"};
    add_limit_row(shop->e, family, AT(index + 1, side + 1), &required->measure, sum,
                  side == 0 ? AT_MOST : AT_LEAST, value_as_double(&required->measure, limit));
  }
}

void add_shop_goals(Shop *shop) {
  for (int i = 0; i < shop->problem->requirements.count; i++)
    add_requirement(shop, i);
  for (int i = 0; i <= shop->e->objective; i++) {
    Summands sum = {0};
    const char *formula = add_measure(shop, i, &sum);
    set_goal(shop->e, i, sum, formula);
  }
}
