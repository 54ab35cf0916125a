// What annealing and rebuilding share: a plan, the rates that it is charged at, and the best
// schedule that it has been.
#ifndef BACKENDS_PLAN_SEARCH_H
#define BACKENDS_PLAN_SEARCH_H

#include "backends/engine/run.h"
#include "backends/plan/plan.h"

typedef struct {
  Run *run;
  Plan *plan;
  double typical_length; // of a batch
  int focus;             // the objective being worked on
  double best_breach;
  Score best;
  Schedule best_schedule;
  bool is_offered;
} Search;

// Its plan is empty.
Search search_open(Arena *arena, Run *run);
void search_close(Search *search);

// Goes on from the board's best schedule. Returns false if there is none.
bool search_adopt_best(Search *search);

void search_start_from(Search *search, const Schedule *schedule);

// Goes on from its own best.
void search_return_to_best(Search *search);

// Charges the breach and, if `heeds_goals`, the objectives up to the focus. The caller may add to
// the rates, and then recomputes the plan.
void search_set_rates(Search *search, bool heeds_goals);

// Keeps the plan's schedule if it is the best so far. Returns whether that outdates the rates.
bool search_score(Search *search);

void search_offer(Search *search);

static inline Merit search_merit(const Search *search) {
  return (Merit){(Wide)search->best_breach, search->best};
}

// Calls `improve` for the first objective that is not yet proved, then briefly for each later one.
void search_each_goal(Search *search, int64_t steps, void (*improve)(void *context, int64_t steps),
                      void *context);

#endif
