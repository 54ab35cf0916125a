// The remainder's orders, and what the past leaves of its rules and goals.
#include "backends/engine/remainder.h"

#include "base/sort.h"
#include "check/score.h"
#include "core/cost.h"

#include <assert.h>

bool needs_remainder(const Problem *model) {
  for (int m = 0; m < model->machine_count; m++)
    if (model->machines[m].unit_closures.count > 0)
      return true;
  return model->past != NULL;
}

// The pieces of a split order are one order, which waits for the last of them.
static void merge_pieces(Arena *arena, Remainder *r, const Cohort **merged, const Cohort *cohort) {
  Cohort *both = CLONE(arena, Cohort, *merged, 1);
  int64_t now = now_of(r->model);
  r->is_restricted |= max64(both->ready, now) != max64(cohort->ready, now);
  both->amount += cohort->amount;
  both->ready = max64(both->ready, cohort->ready);
  *merged = both;
}

static void select_unfinished(Arena *arena, Remainder *r) {
  const Problem *model = r->model;
  ARRAY(const Cohort *) cohorts = {0};
  IntArray orders = {0};
  for (const Cohort *cohort = model->past->cohorts;
       cohort < first_cohort(model, model->order_count); cohort++) {
    if (is_finished(model, cohort))
      continue;
    if (model->split && orders.count > 0 && LAST(orders) == cohort->order) {
      merge_pieces(arena, r, &LAST(cohorts), cohort);
      continue;
    }
    PUSH(arena, cohorts, cohort);
    PUSH(arena, orders, cohort->order);
  }
  r->cohorts = cohorts.items;
  r->order_of = orders.items;
  r->problem = problem_with_orders(model, arena, orders.items, orders.count);
  assert(r->cohorts || r->problem.order_count == 0);
}

static int64_t release_of(const Problem *model, const Cohort *cohort) {
  int64_t release = max64(now_of(model), cohort->ready);
  if (cohort->steps_done > 0)
    return model->flow == FLOW_FREE ? release : now_of(model);
  for (int i = 0; i < list_length(model->predecessors, cohort->order); i++) {
    const Cohort *before = first_cohort(model, list_item(model->predecessors, cohort->order, i));
    if (is_finished(model, before))
      release = max64(release, before->completion);
  }
  return max64(release, model->orders[cohort->order].release);
}

static void resume_orders(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  int *steps = NEW(arena, int, problem->order_count);
  bool has_begun = false;
  for (int order = 0; order < problem->order_count; order++) {
    const Cohort *cohort = r->cohorts[order];
    problem->orders[order].release = release_of(r->model, cohort);
    if (!problem->split)
      problem->orders[order].count = cohort->amount;
    steps[order] = cohort->steps_done;
    has_begun |= cohort->steps_done > 0;
  }
  if (problem->flow == FLOW_FREE)
    r->steps_cut = steps;
  else if (has_begun)
    problem->steps_bypassed = steps;
}

static void resume_quantities(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  int64_t *rests = NEW(arena, int64_t, problem->order_count);
  const int64_t *wholes = split_quantities(problem);
  for (int order = 0; order < problem->order_count; order++) {
    rests[order] = r->cohorts[order]->amount;
    if (rests[order] < wholes[order] && problem->split == SPLIT_BY_SHARE)
      problem->whole_quantities = wholes;
  }
  for (int m = 0; m < problem->machine_count; m++)
    problem->machines[m].capacities.items[0].size = rests;
}

// When the last of the finished parts or pieces of the order's whole is complete.
static int64_t finished_by(const Problem *model, int order) {
  int first = order;
  int end = order + 1;
  while (continues_whole(model, first))
    first--;
  while (continues_whole(model, end))
    end++;
  int64_t completion = 0;
  for (const Cohort *own = first_cohort(model, first); own < first_cohort(model, end); own++)
    if (is_finished(model, own))
      completion = max64(completion, own->completion);
  return completion;
}

static void set_completion_floors(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  if (!problem->portions && problem->split != SPLIT_LAST_PIECE)
    return;
  int64_t *floors = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++) {
    floors[order] = continues_whole(problem, order) ? floors[order - 1]
                                                    : finished_by(r->model, r->order_of[order]);
    if (floors[order] > now_of(r->model))
      problem->completion_floors = floors;
  }
}

static int steps_behind(const Remainder *r, int order) {
  assert(r->cohorts);
  return r->cohorts[order]->steps_done;
}

// Orders that the past has parted go on together only with those that have come as far.
static void regroup_companions(Arena *arena, Remainder *r) {
  OrderSets sets = {0};
  for (const OrderSet *set = r->problem.together.items; set < END_OF(r->problem.together); set++) {
    int first = sets.count;
    for (const int *order = set->orders.items; order < END_OF(set->orders); order++) {
      int index = first;
      while (index < sets.count &&
             steps_behind(r, sets.items[index].orders.items[0]) != steps_behind(r, *order))
        index++;
      if (index == sets.count)
        PUSH(arena, sets, (OrderSet){.place = set->place});
      PUSH(arena, sets.items[index].orders, *order);
    }
  }
  r->problem.together = sets;
}

static void resume_rules(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  int kept = 0;
  for (int i = 0; i < problem->precedences.count; i++)
    if (steps_behind(r, problem->precedences.items[i].after) == 0)
      problem->precedences.items[kept++] = problem->precedences.items[i];
  problem->precedences.count = kept;
  regroup_companions(arena, r);
  // A hold that has begun is carried over, and must not be taken a second time.
  for (const Carryover *own = problem->carryovers.items; own < END_OF(problem->carryovers); own++) {
    if (own->order < 0)
      continue;
    Hold *hold = &problem->holds.items[own->hold];
    if (!hold->amounts) {
      hold->amounts = NEW(arena, int64_t, problem->order_count);
      for (int order = 0; order < problem->order_count; order++)
        hold->amounts[order] = hold->amount;
    }
    hold->amounts[own->order] = 0;
  }
}

static bool has_dated_order(const Problem *problem) {
  for (int order = 0; order < problem->order_count; order++)
    if (problem->orders[order].due != NEVER)
      return true;
  return false;
}

static int bypassed_batches(const Past *past) {
  const Schedule *begun = &past->under_way;
  int count = 0;
  for (const Batch *batch = begun->batches.items; batch < END_OF(begun->batches); batch++)
    count += batch_items(begun, batch)->step;
  return count;
}

static void accrue(const Remainder *r, const Schedule *past, const Objective *stated,
                   Objective *own) {
  for (int i = 0; i < stated->term_count; i++) {
    GoalTerm *term = &own->terms[i];
    Work work = FINISHED_WORK;
    if (term->goal == GOAL_MAX_LATENESS && !has_dated_order(&r->problem))
      work = ALL_WORK;
    term->accrued = score_term(r->model, &stated->terms[i], past, work);
    if (term->goal == GOAL_BATCHES)
      term->accrued -= bypassed_batches(r->model->past);
    term->has_accrued = term->accrued != empty_value(term);
  }
}

static void accrue_goals(Remainder *r) {
  const Problem *model = r->model;
  Problem *problem = &r->problem;
  Schedule past = with_past(model, &(Schedule){0});
  for (int i = 0; i < model->objective_count; i++)
    accrue(r, &past, &model->objectives[i], &problem->objectives[i]);
  for (int i = 0; i < model->requirements.count; i++) {
    Requirement *own = &problem->requirements.items[i];
    StandingLimit limit = limit_after_past(model, &model->requirements.items[i], &past);
    own->most = limit.most;
    if (limit.work == ALL_WORK)
      accrue(r, &past, &model->requirements.items[i].measure, &own->measure);
  }
  schedule_free(&past);
}

static void put_overwait_first(Arena *arena, Problem *problem) {
  for (int i = problem->objective_count++; i > 0; i--)
    problem->objectives[i] = problem->objectives[i - 1];
  problem->objectives[0] = plain_objective(arena, problem, GOAL_OVERWAIT);
}

static void divide_rules(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  for (Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++) {
    wait->from = machines_left(arena, r, wait->from);
    wait->to = machines_left(arena, r, wait->to);
  }
  for (Hold *hold = problem->holds.items; hold < END_OF(problem->holds); hold++) {
    hold->from = machines_left(arena, r, hold->from);
    hold->to = machines_left(arena, r, hold->to);
  }
}

Remainder *remainder_of(Arena *arena, const Problem *model) {
  Remainder *r = NEW(arena, Remainder, 1);
  r->model = model;
  if (model->past) {
    select_unfinished(arena, r);
  } else {
    r->order_of = identity(arena, model->order_count);
    r->problem = problem_with_orders(model, arena, r->order_of, model->order_count);
  }
  r->steps_cut = NEW(arena, int, r->problem.order_count);
  if (model->past) {
    resume_orders(arena, r);
    if (model->split)
      resume_quantities(arena, r);
    set_completion_floors(arena, r);
    resume_rules(arena, r);
    accrue_goals(r);
  }
  divide_machines(arena, r);
  divide_rules(arena, r);
  if (model->past)
    resume_waits(arena, r);
  if (r->problem.begun_waits.count > 0)
    put_overwait_first(arena, &r->problem);
  problem_derive(&r->problem, arena);
  return r;
}
