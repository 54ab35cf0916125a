#include "backends/bounds/root.h"

#include "backends/bounds/line.h"
#include "backends/bounds/optional.h"
#include "backends/bounds/shop.h"

// The relaxation of a line ignores the rules that only forbid schedules, and so holds under them.
// Pauses allow more, and parts change what counts as an order.
const Scope LINE_BOUND_SCOPE = {
    .features = ANY_FLOW | HAS_LEAST_LOADS | HAS_RANGES | HAS_OPEN_HOURS | HAS_LOADING_HOURS |
                HAS_ATTENDED_CHANGEOVERS | HAS_SHORTEST_WAITS | HAS_LONGEST_WAITS |
                HAS_PRECEDENCES | HAS_APART | HAS_TOGETHER | HAS_RESOURCES | HAS_PRICES | HAS_SUMS |
                HAS_REQUIREMENTS | HAS_PAST | HAS_CARRYOVERS | HAS_MIXED_TIME | HAS_BLOCKING |
                HAS_SPANNING_WAITS,
    .goals = CLASSIC_GOALS};

const Scope SHOP_BOUND_SCOPE = {.features = ANY_SHOP | HAS_COUNTS | ANY_REPLAN,
                                .goals = REPLAN_GOALS};

typedef struct {
  const LineRelaxation *line; // each is NULL where it does not apply
  const ShopRelaxation *shop;
} Relaxations;

static Wide term_bound(Relaxations relaxations, const GoalTerm *term) {
  Wide bound = NO_BOUND;
  if (relaxations.line && (GOALS(term->goal) & LINE_BOUND_SCOPE.goals))
    bound = line_bound(relaxations.line, term);
  if (relaxations.shop && (GOALS(term->goal) & SHOP_BOUND_SCOPE.goals))
    bound = max_wide(bound, shop_bound(relaxations.shop, term));
  return bound == NO_BOUND ? NO_BOUND : value_with(term, starting_value(term), bound);
}

static Wide objective_bound(Relaxations relaxations, const Objective *objective) {
  Wide bound = 0;
  for (int i = 0; i < objective->term_count; i++) {
    Wide own = term_bound(relaxations, &objective->terms[i]);
    if (own == NO_BOUND)
      return NO_BOUND;
    bound += objective->terms[i].multiplier * own;
  }
  return bound;
}

static bool is_impossible(const Run *run, Relaxations relaxations) {
  const Problem *problem = run->problem;
  if (relaxations.shop && shop_is_impossible(relaxations.shop))
    return true;
  if (relaxations.line && (run->class->features & HAS_DEADLINES) &&
      line_misses_deadlines(relaxations.line))
    return true;
  for (const Requirement *required = problem->requirements.items;
       required < END_OF(problem->requirements); required++) {
    Wide bound = objective_bound(relaxations, &required->measure);
    if (max_wide(bound, required->least) > required->most)
      return true;
  }
  return false;
}

// Some order cannot end within the horizon, by which a best schedule has ended.
static bool runs_out_of_hours(const ShopRelaxation *shop) {
  for (int order = 0; order < shop->problem->order_count; order++)
    if (shop->orders.completion[order] > shop->problem->horizon)
      return true;
  return false;
}

// With no order at all, only the past counts.
static Wide bound_of_part(Relaxations relaxations, const Objective *measure) {
  Wide bound = 0;
  for (const GoalTerm *term = measure->terms; term < measure->terms + measure->term_count; term++) {
    Wide own = relaxations.shop ? term_bound(relaxations, term) : starting_value(term);
    if (own <= -NEVER / 2)
      return NO_BOUND;
    bound += term->multiplier * own;
  }
  return bound;
}

static void bound_with_optional_orders(Arena *arena, Run *run) {
  const Problem *problem = run->problem;
  Problem part = compulsory_part(arena, problem);
  RelaxedOrders relaxed = relax_orders(arena, problem, run->class);
  Class class;
  Run partial = *run;
  ShopRelaxation shop;
  Relaxations relaxations = {0};
  if (part.order_count > 0) {
    class = classify(arena, &part);
    partial.problem = &part;
    partial.class = &class;
    shop = relax_shop(arena, &partial);
    relaxations.shop = &shop;
  }
  bool has_no_plan = relaxations.shop && (runs_out_of_hours(&shop) || shop_is_impossible(&shop));
  for (int i = 0; !has_no_plan && i < measure_count(problem); i++) {
    Wide bound = bound_of_part(relaxations, measure_at(&part, i));
    if (bound == NO_BOUND)
      continue;
    bound += least_for_optional_orders(problem, &relaxed, measure_at(problem, i));
    if (i < problem->objective_count)
      run_prove_bound(run, i, bound);
    else
      has_no_plan = bound > problem->requirements.items[i - problem->objective_count].most;
  }
  if (has_no_plan)
    run_prove_infeasible(run);
}

static void bound_all_orders(Arena *arena, Run *run) {
  const Problem *problem = run->problem;
  Features features = run->class->features;
  Relaxations relaxations = {0};
  LineRelaxation line;
  ShopRelaxation shop;
  // On a plain flow, the line's relaxation knows all that the shop's does.
  if (class_excess(run->class, ANY_FLOW, CLASSIC_GOALS) &&
      !(features & ~SHOP_BOUND_SCOPE.features)) {
    shop = relax_shop(arena, run);
    relaxations.shop = &shop;
  }
  bool is_hopeless = relaxations.shop && runs_out_of_hours(&shop);
  // The line's relaxation takes a share of what is left, and not of the whole.
  if (!is_hopeless && !(features & ~LINE_BOUND_SCOPE.features) && !problem->whole_quantities) {
    line = relax_line(arena, run);
    relaxations.line = &line;
  }
  if (is_hopeless || is_impossible(run, relaxations))
    run_prove_infeasible(run);
  else
    for (int i = 0; i < problem->objective_count; i++)
      run_prove_bound(run, i, objective_bound(relaxations, &problem->objectives[i]));
}

void prove_root_bounds(Run *run) {
  Arena scratch = {0};
  Run turn = *run;
  turn.method = "relaxation";
  if (!(run->class->features & HAS_OPTIONAL_ORDERS))
    bound_all_orders(&scratch, &turn);
  else if (!(run->class->features & ~SHOP_BOUND_SCOPE.features))
    bound_with_optional_orders(&scratch, &turn);
  arena_free(&scratch);
}
