// The data of the objectives and the requirements.
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/supply.h"

// The latest completion at which the order's own cost stays within this many of the term's grains.
static Wide latest_within(const Problem *problem, const GoalTerm *term, int order, Wide allowance) {
  int64_t target = order_target(problem, term, order);
  int64_t weight = order_weight(term, order);
  if (term->goal == GOAL_LATE_ORDERS)
    return weight > allowance ? target : NEVER;
  if (goal_is_of_batches(term->goal) || term->goal == GOAL_TOTAL_EARLINESS)
    return NEVER;
  return weight > 0 && target != NEVER ? target + floor_div_wide(allowance, weight) : NEVER;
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
  if (problem->split == SPLIT_BY_SHARE)
    return latest;
  limit_completions(problem, problem->objectives, e->known.values[0], latest);
  for (int i = 0; i < problem->requirements.count; i++)
    limit_completions(problem, &problem->requirements.items[i].measure,
                      problem->requirements.items[i].most, latest);
  return latest;
}

static double latest(Supply *s, const int *at) {
  if (!s->latest)
    s->latest = latest_completions(s->encoding);
  return user_time(s, s->latest[at[0]]);
}

// The objectives up to the encoding's come first, and then the requirements.
static Words list_measures(Supply *s) {
  Words names = numbered_members(s->arena, "objective", s->encoding->objective + 1);
  for (int i = 0; i < s->problem->requirements.count; i++)
    PUSH(s->arena, names, arena_printf(s->arena, "require%d", i + 1));
  return names;
}

// NULL for an objective.
static const Requirement *requirement_at(const Supply *s, int member) {
  int index = member - s->encoding->objective - 1;
  return index < 0 ? NULL : &s->problem->requirements.items[index];
}

static const Objective *measure_of(const Supply *s, int member) {
  const Requirement *requirement = requirement_at(s, member);
  return requirement ? &requirement->measure : &s->problem->objectives[member];
}

static Words list_goals(Supply *s) {
  Words names = {0};
  for (int goal = 0; goal < GOAL_COUNT; goal++)
    if (goals_in_program(s->encoding) & GOALS(goal))
      PUSH(s->arena, names, goal_name((Goal)goal));
  return names;
}

static const Axis MEASURES_AXIS = {.list = list_measures};
static const Axis GOALS_AXIS = {.list = list_goals};

static double user_weight(const GoalTerm *term, int order) {
  return (double)((Wide)order_weight(term, order) * term->weight_grain) / 1e6;
}

static double weight(Supply *s, const int *at) {
  return user_weight(first_goal(s->problem), at[0]);
}

static const char *lacks_one_weight(const Supply *s) {
  const int64_t *weights = first_goal(s->problem)->weight;
  bool is_shared = !weights || is_uniform(weights, s->problem->order_count, NULL);
  return is_shared ? NULL : "the orders' weights differ";
}

// By measure, goal and, if the goal takes weights, order.
static double summed_factors(Supply *s, const int *at, bool of_weights) {
  const Objective *measure = measure_of(s, at[0]);
  const char *name = listed_axis(s, &GOALS_AXIS)->members.items[at[1]];
  double sum = 0;
  for (const GoalTerm *term = measure->terms; term < measure->terms + measure->term_count; term++)
    if (strcmp(goal_name(term->goal), name) == 0 && goal_takes_weights(term->goal) == of_weights)
      sum += (double)term->factor * (of_weights ? user_weight(term, at[2]) : 1) / 1e6;
  return sum;
}

static double factor(Supply *s, const int *at) {
  return summed_factors(s, at, false);
}

static double rate(Supply *s, const int *at) {
  return summed_factors(s, at, true);
}

static double aim(Supply *s, const int *at) {
  (void)at;
  return s->encoding->objective;
}

static double accrued(Supply *s, const int *at) {
  const Objective *measure = measure_of(s, at[0]);
  double sum = 0;
  for (const GoalTerm *term = measure->terms; term < measure->terms + measure->term_count; term++)
    if (term->has_accrued && !goal_is_maximum(term->goal))
      sum += term_as_double(term, term->accrued) * (double)term->factor / 1e6;
  return sum;
}

static double at_most(Supply *s, const int *at) {
  const Requirement *requirement = requirement_at(s, at[0]);
  const Objective *measure = measure_of(s, at[0]);
  if (requirement)
    return requirement->most < WIDE_INFINITY ? value_as_double(measure, requirement->most) : NAN;
  if (at[0] == s->encoding->objective)
    return NAN;
  // Half a grain of slack lets no worse value in, and keeps rounding from cutting the best one off.
  return value_as_double(measure, s->encoding->known.values[at[0]]) +
         value_as_double(measure, 1) / 2;
}

static double at_least(Supply *s, const int *at) {
  const Requirement *requirement = requirement_at(s, at[0]);
  bool has_floor = requirement && requirement->least > -WIDE_INFINITY;
  return has_floor ? value_as_double(&requirement->measure, requirement->least) : NAN;
}

// What the past has made of a maximum; NAN if nothing.
static double accrued_maximum(const Supply *s, Goal goal) {
  for (int i = 0; i < measure_count(s->problem); i++) {
    const Objective *measure = measure_at(s->problem, i);
    for (const GoalTerm *term = measure->terms; term < measure->terms + measure->term_count; term++)
      if (term->goal == goal && term->has_accrued)
        return term_as_double(term, term->accrued);
  }
  return NAN;
}

static double begun_until(Supply *s, const int *at) {
  return user_time(s, completion_floor(s->problem, at[0]));
}

static double least_makespan(Supply *s, const int *at) {
  (void)at;
  double least = fmax(0, accrued_maximum(s, GOAL_MAKESPAN));
  for (int order = 0; order < s->problem->order_count; order++)
    least = fmax(least, begun_until(s, &order));
  return least;
}

static double least_lateness(Supply *s, const int *at) {
  (void)at;
  return accrued_maximum(s, GOAL_MAX_LATENESS);
}

static double least_tardiness(Supply *s, const int *at) {
  (void)at;
  return fmax(0, accrued_maximum(s, GOAL_MAX_TARDINESS));
}

static double whole(Supply *s, const int *at) {
  int first = at[0];
  while (continues_whole(s->problem, first))
    first--;
  return first;
}

#define ORDERS &ORDERS_AXIS
#define MEASURES &MEASURES_AXIS

// clang-format off
const Datum GOAL_DATA[] = {
  {"weight", DATUM_PARAM, {ORDERS}, weight, .tells_of = HAS_WEIGHTS},
  {"weight", DATUM_PARAM, {NULL}, weight, .lack = lacks_one_weight},
  {"whole", DATUM_PARAM, {ORDERS}, whole, .among = ORDERS},
  {"latest", DATUM_PARAM, {ORDERS}, latest, .tells_of = HAS_DEADLINES},
  {"MEASURES", DATUM_AXIS, .over = {MEASURES}, .tells_of = HAS_REQUIREMENTS},
  {"GOALS", DATUM_AXIS, .over = {&GOALS_AXIS}},
  {"aim", DATUM_PARAM, {NULL}, aim, .among = MEASURES},
  {"factor", DATUM_SPARSE, {MEASURES, &GOALS_AXIS}, .value = factor},
  {"rate", DATUM_SPARSE, {MEASURES, &GOALS_AXIS, ORDERS}, rate, .tells_of = HAS_WEIGHTS},
  {"accrued", DATUM_PARAM, {MEASURES}, .value = accrued},
  {"at_most", DATUM_PARAM, {MEASURES}, .value = at_most},
  {"at_least", DATUM_PARAM, {MEASURES}, .value = at_least},
  {"begun_until", DATUM_PARAM, {ORDERS}, .value = begun_until},
  {"least_makespan", DATUM_PARAM, {NULL}, .value = least_makespan},
  {"least_lateness", DATUM_PARAM, {NULL}, .value = least_lateness},
  {"least_tardiness", DATUM_PARAM, {NULL}, .value = least_tardiness},
  {0}};
// clang-format on
