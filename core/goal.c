#include "core/goal.h"

enum { TERM_PLACES = 12, FACTOR_PLACES = 6 };

#define NAMED(text) .name = (text), .objection = "the objective is " text

const GoalRow GOAL_TABLE[GOAL_COUNT] = {
    [GOAL_MAKESPAN] = {NAMED("makespan"), .words = "the time at which the last order is complete",
                       .symbol = "Cmax", .fold = MAXIMUM_OVER_ORDERS, .is_regular = true},
    [GOAL_TOTAL_COMPLETION] = {NAMED("total_completion"), .words = "the sum of the orders' ends",
                               .symbol = "ΣCj", .weighted_symbol = "ΣwjCj", .fold = SUM_OVER_ORDERS,
                               .is_regular = true},
    [GOAL_LATE_ORDERS] = {NAMED("late_orders"), .words = "the number of late orders",
                          .symbol = "ΣUj", .weighted_symbol = "ΣwjUj", .fold = SUM_OVER_ORDERS,
                          .unit = COUNTS_THINGS, .reads_due = true, .is_regular = true},
    [GOAL_MAX_LATENESS] = {NAMED("max_lateness"),
                           .words = "the greatest lateness, which is negative if all are early",
                           .symbol = "Lmax", .fold = MAXIMUM_OVER_ORDERS, .reads_due = true,
                           .is_regular = true},
    [GOAL_MAX_TARDINESS] = {NAMED("max_tardiness"), .words = "the greatest time past a due date",
                            .symbol = "Tmax", .fold = MAXIMUM_OVER_ORDERS, .reads_due = true,
                            .is_regular = true},
    [GOAL_TOTAL_TARDINESS] = {NAMED("total_tardiness"),
                              .words = "the total time past the due dates", .symbol = "ΣTj",
                              .weighted_symbol = "ΣwjTj", .fold = SUM_OVER_ORDERS,
                              .reads_due = true, .is_regular = true},
    [GOAL_BATCHES] = {NAMED("batches"), .words = "the number of batches", .symbol = "batches",
                      .fold = SUM_OVER_BATCHES, .unit = COUNTS_THINGS, .is_regular = true},
    [GOAL_COST] = {NAMED("cost"), .words = "the cost of the batches and changeovers",
                   .symbol = "cost", .fold = SUM_OVER_BATCHES, .unit = COUNTS_MONEY,
                   .is_regular = true},
    [GOAL_BUSY_TIME] = {NAMED("busy_time"), .words = "the time that the machines work",
                        .symbol = "ΣPb", .fold = SUM_OVER_BATCHES, .is_regular = true},
    [GOAL_CHANGEOVER_TIME] = {NAMED("changeover_time"), .words = "the time spent on changeovers",
                              .symbol = "Σsfg", .fold = SUM_OVER_BATCHES, .is_regular = true},
    [GOAL_TOTAL_EARLINESS] = {NAMED("total_earliness"),
                              .words = "the total time by which orders are early", .symbol = "ΣEj",
                              .weighted_symbol = "ΣwjEj", .fold = SUM_OVER_ORDERS,
                              .reads_due = true},
    [GOAL_CHANGES] = {NAMED("changes"),
                      .words = "the number of steps that move from the earlier plan",
                      .symbol = "changes", .fold = SUM_OVER_BATCHES, .unit = COUNTS_THINGS,
                      .is_regular = true},
    [GOAL_OVERWAIT] = {.name = "overwait",
                       .objection = "a longest wait that has begun may be past keeping",
                       .words = "the time over the longest waits that have begun",
                       .symbol = "overwait",
                       .fold = SUM_OVER_BATCHES,
                       .is_regular = true},
};

bool objective_settle_grain(Objective *objective) {
  Wide grain = 0;
  for (int i = 0; i < objective->term_count; i++) {
    GoalTerm *term = &objective->terms[i];
    if (term->factor > 0 && term->grain > WIDE_INFINITY / term->factor)
      return false;
    term->multiplier = term->grain * term->factor;
    grain = common_divisor_wide(grain, term->multiplier);
  }
  if (grain == 0)
    grain = LARGEST_MILLIONTHS;
  for (int i = 0; i < objective->term_count; i++)
    objective->terms[i].multiplier /= grain;
  // Fewer places leave more room for large values.
  bool needs_all_places = grain % MILLION != 0;
  objective->places = TERM_PLACES + (needs_all_places ? FACTOR_PLACES : 0);
  objective->grain = needs_all_places ? grain : grain / MILLION;
  return true;
}

Digits value_text(const Objective *objective, Wide value) {
  return divided_decimal(value * objective->grain, objective->terms->divisor, objective->places);
}

Digits term_text(const GoalTerm *term, Wide value) {
  return divided_decimal(value * term->grain, term->divisor, TERM_PLACES);
}

double value_as_double(const Objective *objective, Wide value) {
  long double one = objective->places == TERM_PLACES ? 1e12L : 1e18L;
  return (double)((long double)(value * objective->grain) /
                  (one * max_int(1, objective->terms->divisor)));
}

double term_as_double(const GoalTerm *term, Wide value) {
  return (double)((long double)(value * term->grain) / (1e12L * max_int(1, term->divisor)));
}
