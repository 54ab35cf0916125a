// Simulated annealing over a plan, for any model of whole orders.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "backends/plan/moves.h"
#include "base/sort.h"

enum {
  MOVES_PER_SLICE = 256,
  STEPS_PER_MOVE = 12,
  MOST_STEPS_PER_SLICE = 100000,
  SAMPLED_MOVES = 1000,
  SCORED_AT_ONCE = 400, // operations; a larger plan is scored only with each survey
  FIRST_STEPS_PER_OPERATION = 2000,
  SURVEY_STEPS_PER_OPERATION = 400,
  RETIMING_LIMIT = 16,          // see Plan
  STEPS_PER_SAMPLED_MOVE = 200, // of a round, so that sampling takes little of a short one
};

// How much an earlier objective outweighs the one being worked on.
#define LEXICOGRAPHIC_WEIGHT 30.0
// Of the time, for each objective after the first that is not yet proved.
#define LATER_SHARE 0.2
// What an early order's ending sooner is worth, against a late one's. It makes room for the late.
#define HASTE 0.06
// A round that gains is followed by one this much hotter, and one that does not by one as much
// cooler.
#define WARMING 2.5
#define LEAST_WARMTH 0.25
// A round takes all the time that is left, if that is less than this many times its length.
#define LAST_ROUND 3.0
// A round with a share s of the steps that it needs may undo s to this power of the schedule.
#define REACH_EXPONENT 0.8

// Where most moves leave the goal unchanged, a reward for a compact schedule gives a slope. Other
// goals get just enough of it to break ties. Both are for each typical batch length.
#define PLATEAU_COMPACTION 0.6
#define LEAST_COMPACTION 0.01

// Temperatures, as shares of a small step uphill. Plateaus can be crossed without heat, and haste
// adds noise that a cold end would only fit.
#define HOT_ON_SLOPES 0.7
#define HOT_ON_PLATEAUS 0.2
#define COLD 0.012
#define COLD_WITH_HASTE 0.03

// A round's settings stray from the usual ones by up to these factors.
#define WIDE_SPREAD 4
#define NARROW_SPREAD 2

typedef struct {
  Run *run;
  Plan *plan;
  Mover mover;
  Cooling cooling;
  double typical_length;
  int64_t full_steps; // of a round that is long enough to rebuild the schedule
  int rounds;
  int focus;         // the objective being worked on
  double reach;      // of the present round, from 0 to 1: how much of the schedule it may undo
  double warmth;     // what the reach is multiplied by
  double compaction; // see Rates
  double haste;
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
  double breach = heeds_goals ? LEXICOGRAPHIC_WEIGHT * sqrt(problem->order_count) : 1;
  // One move can gain as many batch lengths as the schedule is long.
  double earlier = fmax(LEXICOGRAPHIC_WEIGHT, 3.0 * problem->order_count);
  if (heeds_goals && a->focus > 0)
    breach *= earlier / LEXICOGRAPHIC_WEIGHT;
  rates_reset(&plan->rates, plan->arena, problem, breach / a->typical_length, a->typical_length);
  for (int i = 0; heeds_goals && i <= a->focus; i++)
    rates_add(&plan->rates, plan->arena, problem, &problem->objectives[i],
              i == a->focus ? 1 : earlier, a->typical_length, a->best.values[i] - (i == a->focus));
  plan->rates.compaction = a->compaction;
  plan->rates.haste = heeds_goals ? a->haste : 0;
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
  if (a->unscored || a->haste > 0)
    score_plan(a);
  if (a->unoffered.batches.count > 0)
    run_offer(a->run, &a->unoffered);
}

// No one setting suits every model, so each round draws its own.
static double around(const Annealer *a, double usual, double spread) {
  return usual * pow(spread, 2 * random_unit(&a->run->random) - 1);
}

static void take_survey(Annealer *a) {
  // Moves stay local if every batch keeps its start, and close gaps if none does without need.
  if (a->plan->rewards_waiting && random_below(&a->run->random, 2) == 0)
    plan_delay_all(a->plan);
  else if (a->plan->rewards_waiting)
    plan_drop_idle_delays(a->plan);
  survey_update(&a->mover.survey);
}

// Haste steers a long way through several steps, but would blur the last gains of a full round.
static double haste_for(const Annealer *a, unsigned goals, bool is_full) {
  const Problem *problem = a->plan->problem;
  bool spares_the_early = !(goals & ~(GOALS(GOAL_TOTAL_TARDINESS) | GOALS(GOAL_LATE_ORDERS)));
  if (is_full || !spares_the_early || a->plan->rewards_waiting ||
      !(a->plan->class->features & HAS_STAGES))
    return 0;
  return HASTE * problem->order_count / problem->operation_count / a->typical_length;
}

// Sets the rates and the temperatures.
static void begin_round(Annealer *a, int64_t steps) {
  unsigned sloped = GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_TOTAL_TARDINESS) |
                    GOALS(GOAL_BUSY_TIME) | GOALS(GOAL_COST) | GOALS(GOAL_TOTAL_EARLINESS);
  unsigned goals = objective_goals(&a->plan->problem->objectives[a->focus]);
  bool has_plateaus = a->best_breach > 0 || !(goals & sloped);
  // A round too short to rebuild the schedule does better to keep most of it.
  double share = fmin(1, steps_in_reach(a->run, steps) / (double)a->full_steps);
  bool is_full = share == 1;
  a->reach = is_full ? 1 : fmin(1, a->warmth * pow(share, REACH_EXPONENT));
  a->compaction = has_plateaus ? around(a, PLATEAU_COMPACTION, WIDE_SPREAD) / a->typical_length : 0;
  a->haste = 0;
  set_rates(a);
  take_survey(a);
  int samples = (int)min64(SAMPLED_MOVES, steps / STEPS_PER_SAMPLED_MOVE);
  double scale = a->reach * sample_worsening(a, samples);
  a->compaction = fmax(a->compaction, LEAST_COMPACTION / a->typical_length);
  a->haste = haste_for(a, goals, is_full);
  set_rates(a);
  double usual_hot = has_plateaus ? HOT_ON_PLATEAUS : HOT_ON_SLOPES;
  double hot = around(a, usual_hot, is_full ? WIDE_SPREAD : NARROW_SPREAD);
  double cold = a->haste > 0 ? COLD_WITH_HASTE : COLD;
  a->cooling = cooling_begin(a->run, steps, hot * scale, cold * scale);
}

static void anneal_round(Annealer *a, int64_t steps) {
  Plan *plan = a->plan;
  begin_round(a, steps);
  Merit before = {(Wide)a->best_breach, a->best};
  int64_t survey_steps = (int64_t)SURVEY_STEPS_PER_OPERATION * plan->problem->operation_count;
  int64_t since_survey = 0;
  do {
    plan->work = (int64_t)MOVES_PER_SLICE * STEPS_PER_MOVE;
    for (int i = 0; i < MOVES_PER_SLICE && plan->work < MOST_STEPS_PER_SLICE; i++)
      try_move(a);
    since_survey += plan->work;
    if (since_survey >= survey_steps) {
      since_survey = 0;
      offer(a);
      take_survey(a);
    }
  } while (cooling_continue(&a->cooling, plan->work));
  offer(a);
  bool has_gained = !is_no_worse(plan->problem, &before, &(Merit){(Wide)a->best_breach, a->best});
  if (!has_gained)
    a->warmth = fmax(LEAST_WARMTH, a->warmth / WARMING);
  else if (a->reach < 1)
    a->warmth *= WARMING;
}

// Works on the first objective that is not yet proved, then briefly on each later one, for which
// some of the time is held back.
static void anneal_goals(Annealer *a, int64_t steps) {
  Run *run = a->run;
  int count = run->problem->objective_count;
  int first = count > 1 && a->best_breach == 0 && a->best.values[0] == run_lower(run) ? 1 : 0;
  first = max_int(first, run->settings->settled_goals);
  for (a->focus = first; a->focus < count && !run_is_over(run); a->focus++) {
    Reserve reserve = run_hold_back(run, a->focus + 1 < count ? LATER_SHARE : 0);
    anneal_round(a, a->focus == first ? steps : (int64_t)(LATER_SHARE * (double)steps));
    run_give_back(run, reserve);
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
                .warmth = 1,
                .full_steps = steps * run->problem->order_count * 2};
  a.mover = mover_create(a.plan, &run->random);
  // Held batches are let go again and again, so a change seldom proves itself hopeless.
  if (run->class->features & HAS_LONGEST_WAITS)
    a.plan->retiming_limit = RETIMING_LIMIT;
  bool has_start = a.mover.movable.count > 0 && start_from_best(&a);
  for (; has_start && !run_is_over(run); a.rounds++) {
    anneal_goals(&a, steps);
    steps = min64(3 * steps, a.full_steps);
    // The turn may have ended before the first round began.
    if (!a.cooling.run)
      break;
    double left = steps_left(&a.cooling);
    if (left < LAST_ROUND * (double)steps && left < (double)a.full_steps)
      steps = max64(steps, (int64_t)left);
  }
  schedule_free(&a.unoffered);
  arena_free(&arena);
}

const Method ANNEAL = {
    .name = "anneal",
    .summary = "simulated annealing that moves, swaps, splits, merges and shifts batches",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_SHOP | ANY_REPLAN, .goals = REPLAN_GOALS},
    .solve = anneal,
};
