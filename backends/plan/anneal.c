// Simulated annealing over a plan, for any model of whole orders.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "backends/plan/moves.h"
#include "base/sort.h"

#include <stdio.h>
#include <stdlib.h>

enum {
  MOVES_PER_SLICE = 256,
  STEPS_PER_MOVE = 12,
  MOST_STEPS_PER_SLICE = 100000,
  SAMPLED_MOVES = 1000,
  SCORED_AT_ONCE = 400, // operations; a larger plan is scored only with each survey
  FIRST_STEPS_PER_OPERATION = 2000,
  SURVEY_STEPS_PER_OPERATION = 400,
};

// How much an earlier objective outweighs the one being worked on.
#define PRECEDENCE 30.0
// Of the time, for each objective after the first that is not yet proved.
#define LATER_SHARE 0.2

static double E(const char *name, double absent) {
  const char *text = getenv(name);
  return text ? atof(text) : absent;
}

typedef struct {
  Run *run;
  Plan *plan;
  Mover mover;
  Cooling cooling;
  double typical_length;
  int64_t full_steps; // of a round that is long enough to rebuild the schedule
  int rounds;
  int focus;          // the objective being worked on
  double compaction;  // see Rates
  double lowest_cost; // at the present rates
  bool unscored;      // the cost has hit a new low since the plan was last scored
  double best_breach;
  Score best;
  Schedule unoffered;
} Annealer;

// Until a plan keeps every rule, every other round works on nothing else.
static void set_rates(Annealer *a) {
  Plan *plan = a->plan;
  const Problem *problem = plan->problem;
  bool heeds_goals = a->best_breach == 0 || a->rounds % 2 == 1;
  double breach = heeds_goals ? PRECEDENCE * sqrt(problem->order_count) : 1;
  rates_reset(&plan->rates, plan->arena, problem, breach / a->typical_length, a->typical_length);
  for (int i = 0; heeds_goals && i <= a->focus; i++)
    rates_add(&plan->rates, plan->arena, problem, &problem->objectives[i],
              i == a->focus ? 1 : PRECEDENCE, a->typical_length,
              a->best.values[i] - (i == a->focus));
  plan->rates.compaction = a->compaction;
  plan_recompute(plan);
  a->lowest_cost = plan_cost(plan);
}

static void score_plan(Annealer *a) {
  Plan *plan = a->plan;
  double breach = plan_breach(plan);
  a->unscored = false;
  if (breach > a->best_breach)
    return;
  Score score;
  plan_score(plan, &score);
  if (breach == a->best_breach && score_compare(plan->problem, &score, &a->best) >= 0)
    return;
  bool has_targets = plan->rates.span + plan->rates.lateness > 0;
  bool needs_new_rates = a->best_breach > 0 ? breach == 0 : has_targets;
  a->best = score;
  a->best_breach = breach;
  schedule_free(&a->unoffered);
  a->unoffered = plan_schedule(plan);
  if (needs_new_rates)
    set_rates(a);
}

static void try_move(Annealer *a) {
  Plan *plan = a->plan;
  if (!mover_propose(&a->mover) || !plan_evaluate(plan, cooling_tolerance(&a->cooling))) {
    plan_undo(plan);
    return;
  }
  plan_keep(plan);
  if (plan_cost(plan) < a->lowest_cost - 1e-9) {
    a->lowest_cost = plan_cost(plan);
    a->unscored = true;
    if (plan->problem->operation_count <= SCORED_AT_ONCE)
      score_plan(a);
  }
}

// The size of the smaller steps uphill from here, among those that break no further rule.
static double sample_worsening(Annealer *a, int moves) {
  Plan *plan = a->plan;
  int64_t keys[SAMPLED_MOVES] = {0};
  double sizes[SAMPLED_MOVES];
  int ranks[SAMPLED_MOVES];
  int count = 0;
  double breach = a->best_breach > 0 ? INFINITY : 0;
  for (int i = 0; i < moves && run_spend(a->run, plan->work); i++) {
    plan->work = STEPS_PER_MOVE;
    if (mover_propose(&a->mover) && plan_evaluate(plan, INFINITY) && plan_worsening(plan) > 1e-6 &&
        plan_breach(plan) <= breach) {
      sizes[count] = plan_worsening(plan);
      keys[count] = key_of_double(sizes[count]);
      ranks[count] = count;
      count++;
    }
    plan_undo(plan);
  }
  sort_by_key(ranks, count, keys, ASCENDING);
  return count > 0 ? sizes[ranks[count / 4]] : 1;
}

// Returns false if there is no schedule to start from.
static bool start_from_best(Annealer *a) {
  Plan *plan = a->plan;
  Schedule best;
  if (!run_copy_best(a->run, &best))
    return false;
  rates_reset(&plan->rates, plan->arena, plan->problem, 1, a->typical_length);
  plan_load(plan, &best);
  a->typical_length = fmax(1, plan->totals.busy / best.batches.count);
  a->best_breach = plan_breach(plan);
  plan_score(plan, &a->best);
  schedule_free(&best);
  // A schedule from elsewhere may have waited for nothing, and so be better now.
  a->unoffered = plan_schedule(plan);
  return true;
}

static void offer(Annealer *a) {
  if (a->unscored)
    score_plan(a);
  if (a->unoffered.batches.count > 0)
    run_offer(a->run, &a->unoffered);
}

// No one setting suits every model, so each round draws its own.
static double around(const Annealer *a, double usual) {
  return usual * pow(E("SPREAD", 4), 2 * random_unit(&a->run->random) - 1);
}

static void take_survey(Annealer *a) {
  // Moves stay local if every batch keeps its start, and close gaps if none does without need.
  if (a->plan->rewards_waiting && random_below(&a->run->random, 2) == 0)
    plan_delay_all(a->plan);
  else if (a->plan->rewards_waiting)
    plan_drop_idle_delays(a->plan);
  survey_update(&a->mover.survey);
}

static void anneal_round(Annealer *a, int64_t steps) {
  Plan *plan = a->plan;
  unsigned sloped = GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_TOTAL_TARDINESS) |
                    GOALS(GOAL_BUSY_TIME) | GOALS(GOAL_COST) | GOALS(GOAL_TOTAL_EARLINESS);
  bool has_plateaus =
      a->best_breach > 0 || !(objective_goals(&plan->problem->objectives[a->focus]) & sloped);
  a->compaction = (has_plateaus ? around(a, 0.6) : E("COMP", 0.01)) / a->typical_length;
  set_rates(a);
  take_survey(a);
  double scale = sample_worsening(a, (int)min64(SAMPLED_MOVES, steps / 200));
  // A round too short to rebuild the schedule does better to keep most of it.
  double reach = pow(fmin(1, steps_in_reach(a->run, steps) / (double)a->full_steps), E("POW", 0.8));
  double hot = around(a, has_plateaus ? 0.2 : E("HOT", 0.7)) * scale * reach;
  a->cooling = cooling_begin(a->run, steps, hot, E("COLD", 0.012) * scale * reach);
  int64_t survey_steps = (int64_t)SURVEY_STEPS_PER_OPERATION * plan->problem->operation_count;
  int64_t since_survey = 0;
  int64_t moves = 0;
  double t0 = seconds_now();
  do {
    plan->work = (int64_t)MOVES_PER_SLICE * STEPS_PER_MOVE;
    for (int i = 0; i < MOVES_PER_SLICE && plan->work < MOST_STEPS_PER_SLICE; i++, moves++)
      try_move(a);
    since_survey += plan->work;
    if (since_survey >= survey_steps) {
      since_survey = 0;
      offer(a);
      take_survey(a);
    }
  } while (cooling_continue(&a->cooling, plan->work));
  if (E("LOG", 0))
    fprintf(stderr,
            "round %.2fs steps %.2g moves %.2g scale %.3g reach %.3g hot %.3g breach %g best %g "
            "cost %g low %g\n",
            seconds_now() - t0, (double)steps, (double)moves, scale, reach, hot, a->best_breach,
            value_as_double(plan->problem->objectives, a->best.values[0]), plan_cost(plan),
            a->lowest_cost);
  offer(a);
}

// Works on the first objective that is not yet proved, then briefly on each later one, for which
// some of the time is held back.
static void anneal_goals(Annealer *a, int64_t steps) {
  Run *run = a->run;
  double until = run->until;
  int count = run->problem->objective_count;
  int first = count > 1 && a->best_breach == 0 && a->best.values[0] == run_lower(run) ? 1 : 0;
  for (a->focus = first; a->focus < count && !run_is_over(run); a->focus++) {
    run->until = a->focus + 1 < count ? until - LATER_SHARE * (until - seconds_now()) : until;
    anneal_round(a, a->focus == first ? steps : (int64_t)(LATER_SHARE * (double)steps));
    run->until = until;
    start_from_best(a);
  }
}

// Rounds treble in length, so that good schedules come early.
static void anneal(Run *run) {
  Arena arena = {0};
  int64_t steps = (int64_t)FIRST_STEPS_PER_OPERATION * run->problem->operation_count;
  Annealer a = {.run = run,
                .plan = plan_create(&arena, run->problem, run->class),
                .typical_length = 1,
                .full_steps = steps * run->problem->order_count * 2};
  a.mover = mover_create(a.plan, &run->random);
  for (bool has_start = start_from_best(&a); has_start && !run_is_over(run); a.rounds++) {
    anneal_goals(&a, steps);
    steps = min64(3 * steps, a.full_steps);
  }
  schedule_free(&a.unoffered);
  arena_free(&arena);
}

const Method ANNEAL = {
    .name = "anneal",
    .summary = "simulated annealing that moves, swaps, splits, merges and shifts batches",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_SHOP, .goals = SHOP_GOALS},
    .solve = anneal,
};
