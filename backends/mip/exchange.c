#include "backends/mip/exchange.h"

#include "backends/mip/formulations/decoding.h"
#include "base/sort.h"

// Otherwise each batch is best off as early as it can be, whatever the solver's tolerances.
static bool needs_its_starts(const Encoding *encoding) {
  return rewards_waiting(encoding->problem) || (encoding->class->features & HOLDING_RULES);
}

const char *offer_solution(Run *run, const Encoding *encoding, const double *values, Score *score) {
  Starts starts = needs_its_starts(encoding) ? STARTS_ROUNDED : STARTS_LEFT_OUT;
  Decoded decoded = decode_solution(encoding, values, starts);
  if (decoded.fault)
    return decoded.fault;
  schedule_start_early(&decoded.schedule, run->problem);
  return run_offer_untrusted(run, &decoded.schedule, score);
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

static Decoded mended(const Encoding *e, const double *values, Starts starts) {
  Decoded decoded = decode_solution(e, values, starts);
  if (e->problem->split) {
    Remainders left = remainders_of(e->arena, e->problem, &decoded.schedule);
    mend_pieces(&decoded.schedule, left, false);
    mend_pieces(&decoded.schedule, left, true);
  }
  schedule_start_early(&decoded.schedule, e->problem);
  return decoded;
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

const char *offer_outside_solution(Run *run, const Encoding *encoding, const double *values,
                                   Score *score) {
  Decoded waiting = mended(encoding, values, STARTS_PUT_OFF);
  if (waiting.fault)
    return waiting.fault;
  Decoded early =
      mended(encoding, values, needs_its_starts(encoding) ? STARTS_ROUNDED : STARTS_LEFT_OUT);
  bool waits = differs_in_times(&waiting.schedule, &early.schedule);
  bool keeps_times = waits && is_valid_schedule(run->problem, &waiting.schedule);
  if (waits && !keeps_times && is_valid_schedule(run->problem, &early.schedule))
    run_warn(run, "The solution gives no valid times, so its batches start as early as they can.");
  if (keeps_times && waiting.has_put_off)
    run_warn(run, "Starts between two of the model's steps of time are put off to the later one, "
                  "which may break a row of yours.");
  schedule_free(keeps_times ? &early.schedule : &waiting.schedule);
  return run_offer_untrusted(run, keeps_times ? &waiting.schedule : &early.schedule, score);
}

Answer solve_relaxation(Run *run, const Solver *solver, Arena *arena, const Linear *linear) {
  Answer answer = solver_solve(solver, run, arena, &(Request){linear, .relaxed = true});
  answer.values = answer.kind == ANSWER_OPTIMAL ? answer.values : NULL;
  return answer;
}

MipFigures figures_of(const Encoding *encoding) {
  const Linear *linear = &encoding->linear;
  return (MipFigures){.formulation = encoding->formulation->name,
                      .rows = linear->rows.count,
                      .columns = linear->variables.count,
                      .nonzeros = linear->term_variables.count,
                      .relaxation = NAN};
}

// The formulations tell identical units apart by their number of batches.
static void number_busiest_unit_first(Arena *arena, Schedule *schedule, const Problem *problem) {
  for (int m = 0; m < problem->machine_count; m++) {
    int units = problem->machines[m].units;
    int64_t *batches = NEW(arena, int64_t, units);
    int *number = NEW(arena, int, units);
    Batch *end = END_OF(schedule->batches);
    for (const Batch *batch = schedule->batches.items; batch < end; batch++)
      batches[batch->machine == m ? batch->unit : 0] += batch->machine == m;
    const int *busiest = sorted_by_key(arena, units, batches, DESCENDING);
    for (int i = 0; i < units; i++)
      number[busiest[i]] = i;
    for (Batch *batch = schedule->batches.items; batch < end; batch++)
      batch->unit = batch->machine == m ? number[batch->unit] : batch->unit;
  }
}

void plan_start(Encoding *encoding, const Run *run) {
  Schedule best;
  if (run_upper(run) == WIDE_INFINITY || !run_copy_best(run, &best))
    return;
  number_busiest_unit_first(encoding->arena, &best, encoding->problem);
  schedule_tidy(&best);
  Schedule planned = schedule_move_to(encoding->arena, &best);
  encoding->planned = CLONE(encoding->arena, Schedule, &planned, 1);
  run_best_score(run, &encoding->planned_score);
}

const double *complete_start(const Encoding *e, const Run *turn) {
  const Objective *objective = &e->problem->objectives[e->objective];
  Run quiet = *turn;
  quiet.settings = &(Settings){0};
  Request request = {&e->linear, .fixed = planned_values(e), .cutoff = INFINITY,
                     .good_enough =
                         value_as_double(objective, e->planned_score.values[e->objective]) +
                         value_as_double(objective, 1) / 2};
  double *values = solver_solve(find_solver(NULL), &quiet, e->arena, &request).values;
  for (int i = 0; values && i < e->linear.variables.count; i++)
    values[i] = e->linear.variables.items[i].is_integer ? round(values[i]) : values[i];
  return values;
}
