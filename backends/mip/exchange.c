#include "backends/mip/exchange.h"
#include "backends/mip/formulations/assignment.h"
#include "backends/mip/formulations/goals.h"
#include "backends/mip/solvers/solution.h"

const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score) {
  Schedule schedule = {0};
  encoding->formulation->decode(encoding, values, &schedule);
  schedule_start_early(&schedule, run->problem);
  return run_offer_untrusted(run, &schedule, score);
}

// Pieces that are printed to six digits may miss their order's quantity, or overfill a batch.
typedef struct {
  int64_t *missing; // by order
  int64_t *room;    // by batch
} Remainders;

static Remainders remainders_of(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Remainders left = {NEW(arena, int64_t, problem->order_count),
                     NEW(arena, int64_t, schedule->batches.count)};
  for (int order = 0; order < problem->order_count; order++)
    left.missing[order] = order_amount(problem, order);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    left.room[b] = problem->machines[batch->machine].capacities.items[0].limit;
    for (int i = 0; i < batch->item_count; i++) {
      Item item = batch_items(schedule, batch)[i];
      left.missing[item.order] -= item.amount;
      left.room[b] -= item.amount;
    }
  }
  return left;
}

// Shrinks the pieces that are too large, or grows those that are too small, within their rounding.
static void mend_pieces(Schedule *schedule, Remainders left, bool grows) {
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    for (int i = 0; i < batch->item_count; i++) {
      Item *item = &schedule->items.items[batch->first_item + i];
      int64_t most = (int64_t)(PRINTED_WITHIN * (double)item->amount);
      int64_t wanted = min64(left.missing[item->order], left.room[b]);
      int64_t change = grows ? min64(most, max64(wanted, 0)) : max64(-most, min64(wanted, 0));
      item->amount += change;
      left.missing[item->order] -= change;
      left.room[b] -= change;
    }
  }
}

static Schedule decoded(const Encoding *encoding, const double *values, bool keeps_waiting) {
  Encoding own = *encoding;
  own.keeps_waiting = keeps_waiting;
  Schedule schedule = {0};
  own.formulation->decode(&own, values, &schedule);
  if (own.problem->split) {
    Remainders left = remainders_of(own.arena, own.problem, &schedule);
    mend_pieces(&schedule, left, false);
    mend_pieces(&schedule, left, true);
  }
  schedule_start_early(&schedule, own.problem);
  return schedule;
}

// A start that is printed to six digits may lie a little after the earliest, and mean no waiting.
static bool differs_in_times(const Schedule *waiting, const Schedule *early) {
  for (int b = 0; b < waiting->batches.count; b++) {
    double start = (double)early->batches.items[b].start;
    if (fabs((double)waiting->batches.items[b].start - start) > PRINTED_WITHIN * start)
      return true;
  }
  return false;
}

static bool puts_off_a_start(const Encoding *encoding, const double *values) {
  const Linear *linear = &encoding->linear;
  Encoding waiting = *encoding;
  waiting.keeps_waiting = true;
  for (int i = 0; i < linear->variables.count; i++) {
    const Family *family = linear->families.items[linear->variables.items[i].family].family;
    if (strcmp(family->name, START.name) != 0)
      continue;
    double delay = user_time(encoding, ticks_of(&waiting, values[i])) - values[i];
    if (delay > user_time(encoding, 1) / 100 + PRINTED_WITHIN * values[i])
      return true;
  }
  return false;
}

const char *offer_outside_solution(Run *run, const Encoding *encoding, const double *values) {
  Schedule waiting = decoded(encoding, values, true);
  Schedule early = decoded(encoding, values, false);
  bool waits = differs_in_times(&waiting, &early);
  bool keeps_times = waits && is_valid_schedule(run->problem, &waiting);
  if (waits && !keeps_times && is_valid_schedule(run->problem, &early))
    run_warn(run, "The solution gives no valid times, so its batches start as early as they can.");
  if (keeps_times && puts_off_a_start(encoding, values))
    run_warn(run, "Starts between two of the model's steps of time are put off to the later one.");
  schedule_free(keeps_times ? &early : &waiting);
  return run_offer_untrusted(run, keeps_times ? &waiting : &early, &(Score){{0}});
}

Answer solve_relaxation(Run *run, const Solver *solver, Arena *arena, const Linear *linear) {
  Answer answer = solver_solve(solver, run, arena, &(Request){linear, .relaxed = true});
  answer.values = answer.kind == ANSWER_OPTIMAL ? answer.values : NULL;
  return answer;
}
