// Simulated annealing over batches, for any model of whole orders.
#include "backends/engine/cooling.h"
#include "backends/engine/method.h"
#include "backends/plan/moves.h"
#include "base/sort.h"
#include "core/cost.h"

enum {
  MOVES_PER_SLICE = 256,
  STEPS_PER_MOVE = 12,
  MOST_STEPS_PER_SLICE = 100000,
  SAMPLED_MOVES = 1000,
  SCORED_AT_ONCE = 400,
  FIRST_STEPS_PER_ORDER = 2000
};

// How much an earlier objective, or a deadline, outweighs the objective being worked on.
#define PRECEDENCE 30.0
#define LATER_SHARE 0.2

typedef struct {
  Run *run;
  Draft draft;
  Mover mover;
  Cooling cooling;
  double typical_length;
  int64_t full_steps; // of a round that is long enough to rebuild the schedule
  int focus;          // the objective being worked on
  double compaction;  // see Tariff

  double lowest_cost; // under the present tariff
  bool unscored;      // the cost has hit a new low since the draft was last scored
  Wide best_overdue;
  Score best;
  Schedule unoffered;
} Annealer;

static double typical_weight(const Problem *problem, const Objective *objective) {
  double total = 0;
  for (int order = 0; order < problem->order_count; order++)
    total += (double)order_weight(objective, order);
  return total > 0 ? total / problem->order_count : 1;
}

static void add_to_tariff(Annealer *a, int index, double weight) {
  const Problem *problem = a->run->problem;
  const Objective *objective = &problem->objectives[index];
  Tariff *tariff = &a->draft.tariff;
  int64_t target = (int64_t)a->best.values[index] - (index == a->focus);
  if (objective->goal == GOAL_BATCHES) {
    tariff->batch_weight += weight;
  } else if (objective->goal == GOAL_MAKESPAN) {
    tariff->span_weight += weight / a->typical_length;
    tariff->span_target = min64(tariff->span_target, target);
  } else if (goal_is_maximum(objective->goal)) {
    tariff->lateness_weight += weight / a->typical_length;
    tariff->lateness_target = min64(tariff->lateness_target, target);
  } else {
    bool counts = objective->goal == GOAL_LATE_ORDERS;
    double *rates = counts                                    ? tariff->lateness_fee
                    : objective->goal == GOAL_TOTAL_TARDINESS ? tariff->tardiness
                                                              : tariff->completion;
    double rate = weight / typical_weight(problem, objective) / (counts ? 1 : a->typical_length);
    for (int order = 0; order < problem->order_count; order++)
      rates[order] += rate * (double)order_weight(objective, order);
    tariff->reads_dues |= goal_reads_due(objective->goal);
  }
}

// Until the deadlines are met, nothing else counts.
static void set_tariff(Annealer *a) {
  Tariff *tariff = &a->draft.tariff;
  *tariff = (Tariff){tariff->completion,       tariff->tardiness,
                     tariff->lateness_fee,     .span_target = NEVER,
                     .lateness_target = NEVER, .deadline_weight = 1 / a->typical_length};
  for (int order = 0; order < a->draft.order_count; order++)
    tariff->completion[order] = tariff->tardiness[order] = tariff->lateness_fee[order] = 0;
  if (a->best_overdue == 0) {
    tariff->deadline_weight *= PRECEDENCE * sqrt(a->draft.order_count);
    for (int i = 0; i <= a->focus; i++)
      add_to_tariff(a, i, i == a->focus ? 1 : PRECEDENCE);
  }
  tariff->compaction = a->compaction;
  tariff->has_targets = tariff->span_weight + tariff->lateness_weight > 0 ||
                        (a->run->class->features & HAS_DEADLINES);
  draft_reprice(&a->draft);
  a->lowest_cost = a->draft.totals.cost;
}

static void score_draft(Annealer *a) {
  Score score;
  Wide overdue = draft_score(&a->draft, &score);
  a->unscored = false;
  a->draft.work += a->draft.order_count;
  if (overdue > a->best_overdue ||
      (overdue == a->best_overdue && score_compare(a->run->problem, &score, &a->best) >= 0))
    return;
  bool retarget = a->best_overdue > 0
                      ? overdue == 0
                      : a->draft.tariff.span_weight + a->draft.tariff.lateness_weight > 0;
  a->best = score;
  a->best_overdue = overdue;
  schedule_free(&a->unoffered);
  a->unoffered = draft_schedule(&a->draft);
  if (retarget)
    set_tariff(a);
}

static void try_move(Annealer *a) {
  Draft *d = &a->draft;
  if (!mover_propose(&a->mover) || !draft_evaluate(d, cooling_tolerance(&a->cooling))) {
    draft_undo(d);
    return;
  }
  draft_keep(d);
  if (d->totals.cost < a->lowest_cost - 1e-9) {
    a->lowest_cost = d->totals.cost;
    a->unscored = true;
    if (d->order_count <= SCORED_AT_ONCE)
      score_draft(a);
  }
}

// The size of the smaller steps uphill from here.
static double sample_worsening(Annealer *a, int moves) {
  int64_t millionths[SAMPLED_MOVES] = {0};
  int ranks[SAMPLED_MOVES];
  int count = 0;
  for (int i = 0; i < moves && run_spend(a->run, a->draft.work); i++) {
    a->draft.work = STEPS_PER_MOVE;
    if (mover_propose(&a->mover) && draft_evaluate(&a->draft, INFINITY) &&
        draft_worsening(&a->draft) > 1e-6) {
      ranks[count] = count;
      millionths[count++] = (int64_t)fmin(1e6 * draft_worsening(&a->draft), 1e18);
    }
    draft_undo(&a->draft);
  }
  sort_by_key(ranks, count, millionths, ASCENDING);
  int quartile = count > 0 ? ranks[count / 4] : 0;
  return count > 0 ? 1e-6 * (double)millionths[quartile] : 1;
}

// Returns false if there is no schedule to start from.
static bool start_from_best(Annealer *a) {
  Schedule best;
  if (!run_copy_best(a->run, &best))
    return false;
  draft_load(&a->draft, &best);
  a->typical_length = fmax(1, a->draft.totals.busy / best.batches.count);
  a->best_overdue = draft_score(&a->draft, &a->best);
  schedule_free(&best);
  return true;
}

static void offer(Annealer *a) {
  if (a->unscored)
    score_draft(a);
  if (a->unoffered.batches.count > 0)
    run_offer(a->run, &a->unoffered);
}

// No one setting suits every model, so each round draws its own.
static double around(const Annealer *a, double usual) {
  return usual * pow(4, 2 * random_unit(&a->run->random) - 1);
}

static void anneal_round(Annealer *a, int64_t steps) {
  Draft *d = &a->draft;
  Goal goal = a->run->problem->objectives[a->focus].goal;
  bool has_plateaus =
      a->best_overdue > 0 || (goal != GOAL_TOTAL_COMPLETION && goal != GOAL_TOTAL_TARDINESS);
  a->compaction = (has_plateaus ? around(a, 0.6) : 0.01) / a->typical_length;
  set_tariff(a);
  mover_survey(&a->mover);
  double scale = sample_worsening(a, (int)min64(SAMPLED_MOVES, steps / 200));
  // A round too short to rebuild the schedule does better to keep most of it.
  scale *= pow(fmin(1, steps_in_reach(a->run, steps) / (double)a->full_steps), 0.8);
  double hot = around(a, has_plateaus ? 0.2 : 0.7) * scale;
  a->cooling = cooling_begin(a->run, steps, hot, 0.012 * scale);
  int64_t survey_steps = INT64_C(400) * d->order_count * d->problem->stage_count;
  int64_t since_survey = 0;
  do {
    d->work = (int64_t)MOVES_PER_SLICE * STEPS_PER_MOVE;
    for (int i = 0; i < MOVES_PER_SLICE && d->work < MOST_STEPS_PER_SLICE; i++)
      try_move(a);
    since_survey += d->work;
    if (since_survey >= survey_steps) {
      since_survey = 0;
      offer(a);
      mover_survey(&a->mover);
    }
  } while (cooling_continue(&a->cooling, d->work));
  offer(a);
}

// Works on the first objective that is not yet proved, then briefly on each later one, for which
// some of the time is held back.
static void anneal_goals(Annealer *a, int64_t steps) {
  Run *run = a->run;
  double until = run->until;
  int count = run->problem->objective_count;
  int first = count > 1 && a->best_overdue == 0 && a->best.values[0] == run_lower(run) ? 1 : 0;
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
  int64_t count = run->problem->order_count;
  int64_t steps = FIRST_STEPS_PER_ORDER * count * run->problem->stage_count;
  Annealer a = {.run = run,
                .draft = draft_create(&arena, run->problem, run->class),
                .full_steps = steps * count * 2};
  a.mover = mover_create(&a.draft, &run->random);
  for (bool has_start = start_from_best(&a); has_start && !run_is_over(run);) {
    anneal_goals(&a, steps);
    steps = min64(3 * steps, a.full_steps);
  }
  arena_free(&arena);
}

const Method ANNEAL = {
    .name = "anneal",
    .summary = "simulated annealing that moves, swaps, splits, merges and shifts batches",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_WHOLE_ORDERS & ~HAS_COUNTS, .goals = ANY_GOAL},
    .solve = anneal,
};
