// Begins, keeps and undoes the changes to a plan.
#include "backends/plan/journal.h"

#include "backends/plan/bookings.h"

static void clear_journals(Plan *plan) {
  plan->saved_batches.count = plan->saved_timings.count = 0;
  plan->saved_ints.count = plan->saved_doubles.count = 0;
  if (plan->bookings)
    bookings_clear_journal(plan->bookings);
}

void plan_begin(Plan *plan) {
  plan->is_deadlocked = false;
  plan->change++;
  plan->touched.count = plan->stale.count = plan->agenda.count = 0;
  plan->may_be_earlier = 0;
  if (!plan->is_on_trial)
    clear_journals(plan);
  plan->before = (Checkpoint){.batches = plan->saved_batches.count,
                              .timings = plan->saved_timings.count,
                              .ints = plan->saved_ints.count,
                              .doubles = plan->saved_doubles.count,
                              .unused = plan->unused.count,
                              .totals = plan->totals};
  if (plan->bookings)
    bookings_begin(plan->bookings, &plan->before);
}

void plan_keep(Plan *plan) {
  for (int i = 0; i < plan->touched.count; i++) {
    int batch = plan->touched.items[i];
    bool starts_block = (batch - plan->lane_count) % plan->block == 0;
    // The list has once held every block, and so has room.
    if (plan->batches[batch].lane == NOWHERE && starts_block)
      set_int(plan, &plan->unused.items[plan->unused.count++], batch);
  }
  if (plan->is_on_trial)
    PUSH(plan->arena, plan->on_trial, plan->before);
}

static void return_to(Plan *plan, const Checkpoint *before) {
  for (int i = plan->saved_batches.count - 1; plan->is_on_trial && i >= before->batches; i--)
    lift_finger(plan, plan->saved_batches.items[i].batch);
  for (int i = plan->saved_timings.count - 1; i >= before->timings; i--) {
    const SavedTiming *saved = &plan->saved_timings.items[i];
    plan->batches[saved->batch].time = saved->old;
  }
  for (int i = before->batches; i < plan->saved_batches.count; i++)
    plan->batches[plan->saved_batches.items[i].batch] = plan->saved_batches.items[i].old;
  // These come last, since a batch may have been saved after its links had changed.
  for (int i = plan->saved_ints.count - 1; i >= before->ints; i--)
    *plan->saved_ints.items[i].place = plan->saved_ints.items[i].old;
  for (int i = plan->saved_doubles.count - 1; i >= before->doubles; i--)
    *plan->saved_doubles.items[i].place = plan->saved_doubles.items[i].old;
  if (plan->bookings)
    bookings_undo(plan->bookings, before);
  plan->saved_timings.count = before->timings;
  plan->saved_batches.count = before->batches;
  plan->saved_ints.count = before->ints;
  plan->saved_doubles.count = before->doubles;
  plan->unused.count = before->unused;
  plan->totals = before->totals;
}

void plan_undo(Plan *plan) {
  return_to(plan, &plan->before);
}

void plan_begin_trial(Plan *plan) {
  clear_journals(plan);
  plan->on_trial.count = 0;
  plan->is_on_trial = true;
}

void plan_end_trial(Plan *plan, bool is_kept) {
  for (int i = plan->on_trial.count - 1; !is_kept && i >= 0; i--)
    return_to(plan, &plan->on_trial.items[i]);
  plan->is_on_trial = false;
}
