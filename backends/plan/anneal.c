#include "backends/plan/anneal.h"

#include "backends/engine/cooling.h"
#include "backends/plan/moves.h"
#include "base/sort.h"

enum {
  MOVES_PER_SLICE = 256,
  STEPS_PER_MOVE = 12,
  MOST_STEPS_PER_SLICE = 100000,
  SAMPLED_MOVES = 1000,
  SCORED_AT_ONCE = 400,       // operations; a larger plan is scored only with each survey
  FULL_STEPS_PER_PAIR = 4000, // of an operation and an order
  SURVEY_STEPS_PER_OPERATION = 400,
  RETIMING_LIMIT = 16,          // see Plan
  STEPS_PER_SAMPLED_MOVE = 200, // of a round, so that sampling takes little of a short one
};

// What an early order's ending sooner is worth, against a late one's. It makes room for the late.
#define FLOW_WEIGHT 0.06
// A round that gains is followed by one this much hotter, and one that does not by one as much
// cooler.
#define REHEATING 2.5
#define LEAST_REHEATING 0.25
// A round with a share s of the steps that it needs may undo s to this power of the schedule.
#define REACH_EXPONENT 0.8

// Where most moves leave the goal unchanged, a reward for a compact schedule gives a slope. Other
// goals get just enough of it to break ties. Both are for each typical batch length.
#define PLATEAU_COMPACTION 0.6
#define LEAST_COMPACTION 0.01

// Temperatures, as shares of a small step uphill. Plateaus can be crossed without heat, and a
// flow weight adds noise that a cold end would only fit.
#define HOT_ON_SLOPES 0.7
#define HOT_ON_PLATEAUS 0.2
#define COLD 0.012
#define COLD_WITH_FLOW_WEIGHT 0.03

// A round's settings stray from the usual ones by up to these factors.
#define WIDE_SPREAD 4
#define NARROW_SPREAD 2

struct Annealer {
  Search *search;
  Plan *plan;
  Mover mover;
  Cooling cooling;
  int rounds;
  double reheating;  // what a short round's temperature is multiplied by
  double compaction; // see Rates, as for the next
  double flow_weight;
  double lowest_cost; // at the present rates
  bool unscored;      // the cost has hit a new low since the plan was last scored
};

Annealer *annealer_create(Search *search) {
  Plan *plan = search->plan;
  Annealer *a = NEW(plan->arena, Annealer, 1);
  *a = (Annealer){.search = search,
                  .plan = plan,
                  .mover = mover_create(plan, &search->run->random),
                  .reheating = 1};
  // Held batches are let go again and again, so a change seldom proves itself hopeless.
  if (plan->class->features & (HAS_LONGEST_WAITS | HAS_BLOCKING))
    plan->retiming_limit = RETIMING_LIMIT;
  return a->mover.movable.count > 0 ? a : NULL;
}

int64_t full_annealing_steps(const Problem *problem) {
  return (int64_t)FULL_STEPS_PER_PAIR * problem->operation_count * problem->order_count;
}

// Until a plan keeps every rule, every other round works on nothing else.
static void set_rates(Annealer *a) {
  Plan *plan = a->plan;
  bool heeds_goals = a->search->best_breach == 0 || a->rounds % 2 == 1;
  search_set_rates(a->search, heeds_goals);
  plan->rates.compaction = a->compaction;
  plan->rates.flow_weight = heeds_goals ? a->flow_weight : 0;
  plan_recompute(plan);
  a->lowest_cost = plan_cost(plan);
}

static void score_plan(Annealer *a) {
  a->unscored = false;
  if (search_score(a->search))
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
  double breach = a->search->best_breach > 0 ? INFINITY : 0;
  for (int i = 0; i < moves && run_spend(a->search->run, plan->work); i++) {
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

static void offer(Annealer *a) {
  if (a->unscored || a->flow_weight > 0)
    score_plan(a);
  search_offer(a->search);
}

// No one setting suits every model, so each round draws its own.
static double around(const Annealer *a, double usual, double spread) {
  return usual * pow(spread, 2 * random_unit(&a->search->run->random) - 1);
}

static void take_survey(Annealer *a) {
  // Moves stay local if every batch keeps its start, and close gaps if none does without need.
  if (a->plan->rewards_waiting && random_below(&a->search->run->random, 2) == 0)
    plan_delay_all(a->plan);
  else if (a->plan->rewards_waiting)
    plan_drop_idle_delays(a->plan);
  survey_update(&a->mover.survey);
}

// A weight on flow time steers a long way through several steps, but would blur the last gains of a
// full round.
static double flow_weight_for(const Annealer *a, unsigned goals, bool is_full) {
  const Problem *problem = a->plan->problem;
  bool spares_the_early = !(goals & ~(GOALS(GOAL_TOTAL_TARDINESS) | GOALS(GOAL_LATE_ORDERS)));
  if (is_full || !spares_the_early || a->plan->rewards_waiting ||
      !(a->plan->class->features & HAS_STAGES))
    return 0;
  return FLOW_WEIGHT * problem->order_count / problem->operation_count / a->search->typical_length;
}

// Sets the rates and the temperatures. Returns how much of the schedule the round may undo, up
// to 1.
static double begin_round(Annealer *a, int64_t steps) {
  unsigned sloped = GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_TOTAL_TARDINESS) |
                    GOALS(GOAL_BUSY_TIME) | GOALS(GOAL_COST) | GOALS(GOAL_TOTAL_EARLINESS);
  unsigned goals = objective_goals(&a->plan->problem->objectives[a->search->focus]);
  bool has_plateaus = a->search->best_breach > 0 || !(goals & sloped);
  // A round too short to rebuild the schedule does better to keep most of it.
  double share = fmin(1, steps_in_reach(a->search->run, steps) /
                             (double)full_annealing_steps(a->plan->problem));
  bool is_full = share == 1;
  double reach = is_full ? 1 : fmin(1, a->reheating * pow(share, REACH_EXPONENT));
  a->compaction =
      has_plateaus ? around(a, PLATEAU_COMPACTION, WIDE_SPREAD) / a->search->typical_length : 0;
  a->flow_weight = 0;
  set_rates(a);
  take_survey(a);
  int samples = (int)min64(SAMPLED_MOVES, steps / STEPS_PER_SAMPLED_MOVE);
  double scale = reach * sample_worsening(a, samples);
  a->compaction = fmax(a->compaction, LEAST_COMPACTION / a->search->typical_length);
  a->flow_weight = flow_weight_for(a, goals, is_full);
  set_rates(a);
  double usual_hot = has_plateaus ? HOT_ON_PLATEAUS : HOT_ON_SLOPES;
  double hot = around(a, usual_hot, is_full ? WIDE_SPREAD : NARROW_SPREAD);
  double cold = a->flow_weight > 0 ? COLD_WITH_FLOW_WEIGHT : COLD;
  a->cooling = cooling_begin(a->search->run, steps, hot * scale, cold * scale);
  return reach;
}

static void anneal_round(void *annealer, int64_t steps) {
  Annealer *a = annealer;
  Plan *plan = a->plan;
  double reach = begin_round(a, steps);
  Merit before = search_merit(a->search);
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
  Merit after = search_merit(a->search);
  if (is_no_worse(plan->problem, &before, &after))
    a->reheating = fmax(LEAST_REHEATING, a->reheating / REHEATING);
  else if (reach < 1)
    a->reheating *= REHEATING;
}

void anneal_goals(Annealer *a, int64_t steps) {
  search_each_goal(a->search, steps, anneal_round, a);
  a->rounds++;
}
