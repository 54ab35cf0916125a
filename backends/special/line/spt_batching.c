// Fills batches with the shortest orders first, and leaves only their sequence to a MIP.
#include "backends/engine/keys.h"
#include "backends/mip/mip.h"

// Beyond this the batches keep their order, since lp_solve would not get far.
enum { MOST_SEQUENCED_ORDERS = 150 };

static int *fill_in_turn(Arena *arena, const Run *run, Schedule *schedule) {
  const Problem *problem = run->problem;
  const int *sequence = by_total_time(arena, problem, ASCENDING);
  Limits limits = joint_limits(arena, problem, run->class, 0, problem->machine_count);
  int64_t *room = NEW(arena, int64_t, limits.count);
  int *batch_of = NEW(arena, int, problem->order_count);
  for (int i = 0, batch = -1; i < problem->order_count; i++) {
    bool fits = i > 0;
    for (int d = 0; d < limits.count; d++)
      fits &= limit_size(&limits.items[d], sequence[i]) <= room[d];
    for (int d = 0; d < limits.count; d++)
      room[d] =
          (fits ? room[d] : limits.items[d].limit) - limit_size(&limits.items[d], sequence[i]);
    batch += !fits;
    batch_of[sequence[i]] = batch;
    TRACE(run, "%s %s batch %d", problem->orders[sequence[i]].name, fits ? "joins" : "opens",
          batch + 1);
  }
  for (int m = 0; m < problem->machine_count; m++) {
    for (int i = 0; i < problem->order_count; i++) {
      if (i == 0 || batch_of[sequence[i]] != batch_of[sequence[i - 1]])
        schedule_open(schedule, m, 0);
      schedule_add(schedule, sequence[i], m, 1);
    }
  }
  return batch_of;
}

static const int *fixed_batches(Arena *arena, const Run *run) {
  Schedule unused = {0};
  const int *batch_of = fill_in_turn(arena, run, &unused);
  schedule_free(&unused);
  return batch_of;
}

static void batch_then_sequence(Run *run) {
  Arena scratch = {0};
  Schedule schedule = {0};
  const int *batch_of = fill_in_turn(&scratch, run, &schedule);
  schedule_start_early(&schedule, run->problem);
  run_offer(run, &schedule);
  if (run->problem->order_count <= MOST_SEQUENCED_ORDERS)
    run_formulation(run, &TEXTBOOK_KEPT, batch_of);
  else
    run_warn(
        run,
        "There are too many orders for the sequencing MIP, so the batches run shortest first.");
  arena_free(&scratch);
}

const Method SPT_BATCHING = {
    .name = "spt-batching",
    .summary = "fills batches shortest first, then sequences them by a MIP",
    .source = "the batch flow shop paper",
    .role = ROLE_ON_REQUEST,
    .scope = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION | ANY_GOALS,
              .goals = CLASSIC_GOALS},
    .solve = batch_then_sequence,
    .takes_solver = true,
    .fixes_batches = fixed_batches,
};
