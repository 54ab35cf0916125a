// Builds a plan from what is left of an earlier one.
#include "backends/engine/method.h"
#include "backends/plan/construct.h"
#include "backends/plan/salvage.h"

typedef enum { KEEP_ALL, KEEP_SOUND, KEEP_PINNED } Keeping;

static bool is_hit(const Problem *problem, int order) {
  for (int step = 0; step <= last_step(problem, order); step++)
    if (standing_of(problem, operation_of(problem, order, step)) == BATCH_BROKEN)
      return true;
  return false;
}

// An order is taken out from after the last of its steps that must stay.
static bool take_out_orders(const Problem *problem, Keeping keeping, bool *is_lost) {
  bool has_taken = false;
  for (int order = 0; order < problem->order_count; order++) {
    int first = operation_of(problem, order, 0);
    int last = first + last_step(problem, order);
    bool is_taken = keeping == KEEP_PINNED || is_hit(problem, order);
    if (!is_taken || (problem->flow != FLOW_FREE && must_stay(problem, first)))
      continue;
    for (int operation = last; operation >= first && !must_stay(problem, operation); operation--) {
      has_taken |= !is_lost[operation];
      is_lost[operation] = true;
    }
  }
  return has_taken;
}

// Returns false if that would break up what must stay.
static bool keep_the_rest(const Problem *problem, const bool *is_lost, Schedule *kept) {
  const Schedule *earlier = &problem->earlier->schedule;
  for (const Batch *batch = earlier->batches.items; batch < END_OF(earlier->batches); batch++) {
    schedule_open_like(kept, batch);
    for (const Item *item = batch_items(earlier, batch);
         item < batch_items(earlier, batch) + batch->item_count; item++) {
      int operation = operation_of(problem, item->order, item->step);
      bool breaks_block = problem->flow != FLOW_FREE &&
                          item->step < last_step(problem, item->order) && is_lost[operation + 1];
      if (is_lost[operation] ? must_stay(problem, operation) : breaks_block)
        return false;
      if (!is_lost[operation])
        schedule_add(kept, item->order, item->step, 1);
    }
    kept->batches.count -= LAST(kept->batches).item_count == 0;
  }
  return true;
}

// Broken batches may be pushed back with all that follows, or have their orders placed anew.
static void resume(Run *run) {
  Arena arena = {0};
  bool *is_lost = find_misfits(&arena, run->problem, run->class);
  for (Keeping keeping = KEEP_ALL; keeping <= KEEP_PINNED && !run_is_settled(run); keeping++) {
    bool has_plan = run_upper(run) < WIDE_INFINITY;
    if (keeping > KEEP_ALL &&
        ((has_plan && run_is_over(run)) || !take_out_orders(run->problem, keeping, is_lost)))
      continue;
    spread_losses(run->problem, is_lost);
    Schedule kept = {0};
    if (keep_the_rest(run->problem, is_lost, &kept))
      complete_schedule(run, &kept);
    schedule_free(&kept);
  }
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  (void)class;
  return problem->earlier ? NULL : "there is no earlier plan";
}

const Method RESUME = {
    .name = "resume",
    .summary =
        "keeps what it can of an earlier plan, and places the other orders where they cost least",
    .role = ROLE_RULE,
    .scope = {.features = ANY_SHOP | HAS_EARLIER_PLAN, .goals = SHOP_GOALS, .declines = declines},
    .solve = resume,
};
