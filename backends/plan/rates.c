#include "backends/plan/rates.h"

#include "core/journey.h"

#include <math.h>

Rates rates_create(Arena *arena, const Problem *problem) {
  int count = problem->order_count;
  return (Rates){.completion = NEW(arena, double, count),
                 .tardiness = NEW(arena, double, count),
                 .late_fee = NEW(arena, double, count),
                 .earliness = NEW(arena, double, count),
                 .machine_time = NEW(arena, double, problem->machine_count),
                 .pool_time = NEW(arena, double, pool_count(problem)),
                 .span_target = NEVER,
                 .lateness_target = NEVER};
}

static double mean_weight(const Problem *problem, const GoalTerm *term) {
  double total = 0;
  for (int order = 0; order < problem->order_count; order++)
    total += (double)order_weight(term, order);
  return total > 0 ? total / problem->order_count : 1;
}

// Of those that are given; 0 if none is. The costs may be NULL.
static double mean_cost(const int64_t *costs, int count) {
  double total = 0;
  int given = 0;
  for (int i = 0; costs && i < count; i++) {
    total += costs[i] == NEVER ? 0 : (double)costs[i];
    given += costs[i] != NEVER;
  }
  return total / max_int(1, given);
}

static double typical_cost(const Problem *problem, double typical_length) {
  double total = 0;
  for (const Machine *machine = problem->machines;
       machine < problem->machines + problem->machine_count; machine++) {
    double rate = (double)(machine->time_cost + tariff_ceiling(&machine->tariff));
    total += (double)machine->batch_cost + rate * typical_length;
    total += mean_cost(machine->order_cost, row_count(problem));
    for (int i = 0; i < machine->changeover.gaps.count; i++)
      total += (double)machine->changeover.gaps.items[i].cost / machine->changeover.gaps.count;
  }
  return total > 0 ? total / problem->machine_count
                   : mean_cost(problem->fees, problem->order_count);
}

// About how much the objective changes when one batch or order does.
static double typical_change(const Problem *problem, const Objective *objective,
                             double typical_length) {
  double change = 0;
  for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
       term++) {
    double own = mean_weight(problem, term) * (double)term->multiplier;
    switch (GOAL_TABLE[term->goal].unit) {
    case COUNTS_TIME:
      change += own * typical_length;
      break;
    case COUNTS_THINGS:
      change += own;
      break;
    case COUNTS_MONEY:
      change += own * typical_cost(problem, typical_length);
      break;
    }
  }
  return fmax(change, 1);
}

// Whether the requirement is met just if no order that counts is late.
static bool forbids_lateness(const Requirement *required) {
  const GoalTerm *term = required->measure.terms;
  bool sums_lateness = term->goal == GOAL_LATE_ORDERS || term->goal == GOAL_TOTAL_TARDINESS;
  return sums_lateness && required->measure.term_count == 1 && term->multiplier > 0 &&
         required->most == term->multiplier * starting_value(term);
}

// A limit of less than 0 on max_tardiness is no deadline: nothing can keep it.
static bool amounts_to_deadlines(const Requirement *required) {
  if (is_plain_maximum(&required->measure))
    return required->most >= empty_value(required->measure.terms);
  return forbids_lateness(required);
}

int64_t *effective_deadlines(Arena *arena, const Problem *problem) {
  int64_t *deadlines = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++) {
    deadlines[order] = problem->orders[order].deadline;
    for (const Requirement *required = problem->requirements.items;
         required < END_OF(problem->requirements); required++) {
      const GoalTerm *term = required->measure.terms;
      int64_t target = order_target(problem, term, order);
      if (!amounts_to_deadlines(required) || target == NEVER || order_weight(term, order) == 0)
        continue;
      Wide allowance = forbids_lateness(required) ? 0 : required->most;
      deadlines[order] = (int64_t)min_wide(deadlines[order], target + allowance);
    }
  }
  return deadlines;
}

void rates_reset(Rates *rates, Arena *arena, const Problem *problem, double breach,
                 double typical_length) {
  *rates = (Rates){.completion = rates->completion,
                   .tardiness = rates->tardiness,
                   .late_fee = rates->late_fee,
                   .earliness = rates->earliness,
                   .span_target = NEVER,
                   .lateness_target = NEVER,
                   .breach = breach,
                   .underload = breach,
                   .machine_time = rates->machine_time,
                   .pool_time = rates->pool_time,
                   .whole_charges = rates->whole_charges};
  for (int order = 0; order < problem->order_count; order++) {
    rates->completion[order] = rates->tardiness[order] = 0;
    rates->late_fee[order] = rates->earliness[order] = 0;
  }
  for (int m = 0; m < problem->machine_count; m++)
    rates->machine_time[m] = 0;
  for (int pool = pool_count(problem) - 1; pool >= 0; pool--)
    rates->pool_time[pool] = 0;
  rates->whole_charges.count = 0;
  for (const Requirement *required = problem->requirements.items;
       required < END_OF(problem->requirements); required++) {
    double ticks = typical_length / typical_change(problem, &required->measure, typical_length);
    if (!amounts_to_deadlines(required))
      PUSH(arena, rates->whole_charges,
           (WholeCharge){
               .measure = required->measure, .rate = breach * ticks, .required = required});
  }
}

static void add_by_order(double *by_order, const Problem *problem, const GoalTerm *term,
                         double rate) {
  for (int order = 0; order < problem->order_count; order++)
    by_order[order] += rate * (double)order_weight(term, order);
}

// `unit_rate` is for each grain of the term's objective.
static void add_term(Rates *rates, Arena *arena, const Problem *problem, GoalTerm *term,
                     double unit_rate) {
  double rate = unit_rate * (double)term->multiplier;
  rates->reads_dues |= goal_reads_due(term->goal);
  switch (term->goal) {
  case GOAL_MAKESPAN:
  case GOAL_MAX_LATENESS:
  case GOAL_MAX_TARDINESS:
    PUSH(arena, rates->whole_charges,
         (WholeCharge){.measure = {.terms = term, .term_count = 1}, .rate = unit_rate});
    break;
  case GOAL_TOTAL_COMPLETION:
    add_by_order(rates->completion, problem, term, rate);
    break;
  case GOAL_LATE_ORDERS:
    add_by_order(rates->late_fee, problem, term, rate);
    break;
  case GOAL_TOTAL_TARDINESS:
    add_by_order(rates->tardiness, problem, term, rate);
    break;
  case GOAL_TOTAL_EARLINESS:
    add_by_order(rates->earliness, problem, term, rate);
    rates->reads_earliness = true;
    break;
  case GOAL_BATCHES:
    rates->batch += rate;
    break;
  case GOAL_COST:
    rates->money += rate;
    break;
  case GOAL_BUSY_TIME:
    rates->busy_time += rate;
    break;
  case GOAL_CHANGEOVER_TIME:
    rates->changeover_time += rate;
    break;
  case GOAL_CHANGES:
    rates->change += problem->earlier ? rate : 0;
    break;
  case GOAL_OVERWAIT:
    rates->overwait += rate;
    break;
  }
}

void rates_add(Rates *rates, Arena *arena, const Problem *problem, const Objective *objective,
               double weight, double typical_length, Wide target) {
  double rate = weight / typical_change(problem, objective, typical_length);
  if (!is_plain_maximum(objective)) {
    for (int i = 0; i < objective->term_count; i++)
      add_term(rates, arena, problem, &objective->terms[i], rate);
  } else if (objective->terms->goal == GOAL_MAKESPAN) {
    rates->span += rate;
    rates->span_target = (int64_t)min_wide(rates->span_target, target);
  } else {
    rates->lateness += rate;
    rates->lateness_target = (int64_t)min_wide(rates->lateness_target, target);
  }
}
