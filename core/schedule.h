// A schedule: batches on units, and the orders in each.
#ifndef CORE_SCHEDULE_H
#define CORE_SCHEDULE_H

#include "core/problem.h"

typedef struct {
  int order;
  int step;       // of the order's route, from 0
  int64_t amount; // copies, or a quantity if orders are split
} Item;

#define UNTIMED INT64_MIN

typedef struct {
  int machine;
  int unit;      // from 0
  int64_t start; // of the setup
  int64_t end;
  int first_item;
  int item_count;
  const struct Load *load; // that it stands for, if it is in the past; otherwise NULL
} Batch;

// Each unit's batches appear in running order. Zeroed, it is empty.
typedef struct {
  Arena arena;
  ARRAY(Batch) batches;
  ARRAY(Item) items;
} Schedule;

// One value for each objective, compared in order.
typedef struct {
  Wide values[MAX_OBJECTIVES];
} Score;

// Starts a batch, UNTIMED at both ends; schedule_add fills it.
Batch *schedule_open(Schedule *schedule, int machine, int unit);
void schedule_add(Schedule *schedule, int order, int step, int64_t amount);
void schedule_free(Schedule *schedule);
Schedule schedule_copy(const Schedule *schedule);

static inline const Item *batch_items(const Schedule *schedule, const Batch *batch) {
  // Not NULL, to which C lets no offset be added.
  static const Item none[1];
  return batch->item_count > 0 ? schedule->items.items + batch->first_item : none;
}

static inline int item_row(const Problem *problem, const Batch *batch, Item item) {
  return row_on(problem, item.order, item.step, batch->machine);
}

static inline const Machine *batch_machine(const Problem *problem, const Batch *batch) {
  return unit_of(problem, batch->machine, batch->unit);
}

static inline bool is_last_step(const Problem *problem, Item item) {
  return item.step == last_step(problem, item.order);
}

// For loops over the items: the order of one that is soon to come, whose rows can be prefetched.
static inline int coming_order(const Schedule *schedule, const Item *item) {
  return item[END_OF(schedule->items) - item > PREFETCH_DISTANCE ? PREFETCH_DISTANCE : 0].order;
}

// Starts fetching what the timing of a batch needs to know of an order.
PREFETCHER void prefetch_times(const Problem *problem, const Machine *machine, int order) {
  __builtin_prefetch(&problem->orders[order].release);
  __builtin_prefetch(&problem->orders[order].deadline);
  if (machine->time && !problem->first_row)
    __builtin_prefetch(&machine->time[order]);
}

// Sorts the batches by machine and unit, keeping each unit's order, and each batch's items by
// order and step, joining those of one operation.
void schedule_tidy(Schedule *schedule);

// By batch of a tidy schedule: its place on its unit, from 1.
int *batch_numbers(Arena *arena, const Schedule *schedule);

// The batches' indices, by their starts and then by their ends.
int *batches_in_time(Arena *arena, const Schedule *schedule);

// Starts a batch with the place and times of another.
Batch *schedule_open_like(Schedule *schedule, const Batch *like);

// Adds a batch of another schedule, with its items.
void schedule_add_batch(Schedule *schedule, const Schedule *from, const Batch *batch);

// Frees the schedule, and returns a copy that lives in the arena and must not grow.
Schedule schedule_move_to(Arena *arena, Schedule *schedule);

// Sorts the batches by their number of items, most first.
void schedule_fullest_first(Schedule *schedule);

// Starts every batch that has no start yet as early as it can, and not before now. Where copies of
// an order reach a step at different times, the batch listed first gets the earliest. It does not
// hold a batch back for the sake of a longest wait or a resource.
void schedule_start_early(Schedule *schedule, const Problem *problem);

// The same, where `floors` has the earliest start of each batch, and is raised to what is found.
// It may be NULL. Returns the number of passes.
int schedule_start_above(Schedule *schedule, const Problem *problem, int64_t *floors);

// One pass of that, which knows neither blocking nor waits that span steps.
void schedule_start_from(Schedule *schedule, const Problem *problem, const int64_t *floors);

// A batch's load in one of its machine's capacities.
Wide batch_load(const Problem *problem, const Schedule *schedule, const Batch *batch,
                const Capacity *capacity);

// Negative if `a` is better, positive if `b` is.
int score_compare(const Problem *problem, const Score *a, const Score *b);

#endif
