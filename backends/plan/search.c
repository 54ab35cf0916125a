#include "backends/plan/search.h"

#include "backends/engine/keys.h"

// How much an earlier objective outweighs the one being worked on.
#define LEXICOGRAPHIC_WEIGHT 30.0
// Of the time, for each objective after the first that is not yet proved.
#define LATER_SHARE 0.2

Search search_open(Arena *arena, Run *run) {
  const Problem *problem = run->problem;
  const int64_t *times = total_times(arena, problem);
  double work = 0;
  for (int order = 0; order < problem->order_count; order++)
    work += (double)times[order];
  Search search = {.run = run,
                   .plan = plan_create(arena, problem, run->class),
                   .typical_length = fmax(1, work / problem->operation_count),
                   .best_breach = INFINITY,
                   .is_offered = true};
  for (int i = 0; i < problem->objective_count; i++)
    search.best.values[i] = NEVER;
  return search;
}

void search_close(Search *search) {
  schedule_free(&search->best_schedule);
}

void search_return_to_best(Search *search) {
  Plan *plan = search->plan;
  rates_reset(&plan->rates, plan->arena, plan->problem, 1, search->typical_length);
  plan_load_whole(plan, &search->best_schedule);
  if (search->best_schedule.batches.count > 0)
    search->typical_length = fmax(1, plan->totals.busy / search->best_schedule.batches.count);
  // A schedule may have waited for nothing, and so be better now.
  search_score(search);
}

void search_start_from(Search *search, const Schedule *schedule) {
  schedule_free(&search->best_schedule);
  search->best_schedule = schedule_copy(schedule);
  search->best_breach = INFINITY;
  search_return_to_best(search);
}

bool search_adopt_best(Search *search) {
  Schedule best;
  if (!run_copy_best(search->run, &best))
    return false;
  search_start_from(search, &best);
  schedule_free(&best);
  return true;
}

void search_set_rates(Search *search, bool heeds_goals) {
  Plan *plan = search->plan;
  const Problem *problem = plan->problem;
  double length = search->typical_length;
  double breach = heeds_goals ? LEXICOGRAPHIC_WEIGHT * sqrt(problem->order_count) : 1;
  // One move can gain as many batch lengths as the schedule is long.
  double earlier = fmax(LEXICOGRAPHIC_WEIGHT, 3.0 * problem->order_count);
  if (heeds_goals && search->focus > 0)
    breach *= earlier / LEXICOGRAPHIC_WEIGHT;
  rates_reset(&plan->rates, plan->arena, problem, breach / length, length);
  for (int i = 0; heeds_goals && i <= search->focus; i++) {
    bool is_focus = i == search->focus;
    rates_add(&plan->rates, plan->arena, problem, &problem->objectives[i], is_focus ? 1 : earlier,
              length, search->best.values[i] - is_focus);
  }
}

bool search_score(Search *search) {
  Plan *plan = search->plan;
  double breach = plan_breach(plan);
  if (breach > search->best_breach)
    return false;
  Score score;
  plan_score(plan, &score);
  if (breach == search->best_breach && score_compare(plan->problem, &score, &search->best) >= 0)
    return false;
  bool has_targets = plan->rates.span + plan->rates.lateness > 0;
  bool outdates_rates = search->best_breach > 0 ? breach == 0 : has_targets;
  search->best = score;
  search->best_breach = breach;
  schedule_free(&search->best_schedule);
  search->best_schedule = plan_schedule(plan);
  schedule_tidy(&search->best_schedule);
  search->is_offered = false;
  return outdates_rates;
}

void search_offer(Search *search) {
  if (search->is_offered)
    return;
  Schedule copy = schedule_copy(&search->best_schedule);
  run_offer(search->run, &copy);
  search->is_offered = true;
}

void search_each_goal(Search *search, int64_t steps, void (*improve)(void *context, int64_t steps),
                      void *context) {
  Run *run = search->run;
  int count = run->problem->objective_count;
  bool has_proved_first =
      count > 1 && search->best_breach == 0 && search->best.values[0] == run_lower(run);
  int first = max_int(has_proved_first, run->settings->settled_goals);
  for (search->focus = first; search->focus < count && !run_is_over(run); search->focus++) {
    if (search->focus > first)
      search_return_to_best(search);
    Reserve reserve = run_hold_back(run, search->focus + 1 < count ? LATER_SHARE : 0);
    improve(context, search->focus == first ? steps : (int64_t)(LATER_SHARE * (double)steps));
    run_give_back(run, reserve);
  }
}
