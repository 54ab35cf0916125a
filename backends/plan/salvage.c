#include "backends/plan/salvage.h"

#include "backends/plan/contents.h"
#include "base/sort.h"
#include "core/journey.h"

bool *find_misfits(Arena *arena, const Problem *problem, const Class *class) {
  const Earlier *earlier = problem->earlier;
  bool *is_lost = NEW(arena, bool, problem->operation_count);
  for (int operation = 0; operation < problem->operation_count; operation++)
    is_lost[operation] = earlier->batch_of[operation] < 0;
  Contents *contents = contents_create(arena, problem, class, 1);
  for (int b = 0; b < earlier->schedule.batches.count; b++) {
    const Batch *batch = &earlier->schedule.batches.items[b];
    const Item *items = batch_items(&earlier->schedule, batch);
    contents_open(contents, batch->machine);
    for (int i = 0; i < batch->item_count; i++) {
      int row = item_row(problem, batch, items[i]);
      const Step *step = &order_route(problem, items[i].order)->steps[items[i].step];
      if (find_choice(step, batch->machine) && contents_admit(contents, items[i].order, row))
        contents_add(contents, items[i].order, row, 1);
      else
        is_lost[operation_of(problem, items[i].order, items[i].step)] = true;
    }
  }
  return is_lost;
}

typedef struct {
  const Problem *problem;
  const int *companions;
  bool *is_lost;
  bool has_grown;
} Losses;

static void lose(Losses *l, int operation) {
  const Batch *was = earlier_batch(l->problem, operation);
  if (l->is_lost[operation] || l->problem->machines[was->machine].is_bypass)
    return;
  l->is_lost[operation] = l->has_grown = true;
}

// Strictly later starts leave no room for a cycle.
static bool can_follow(const Losses *l, int input, int operation) {
  if (l->is_lost[input])
    return false;
  const Batch *first = earlier_batch(l->problem, input);
  const Batch *second = earlier_batch(l->problem, operation);
  if (l->problem->machines[first->machine].is_bypass)
    return first->end <= second->start;
  return first->start < second->start ||
         (first != second && first->end == second->start && first->end < second->end) ||
         (first->start == second->start && first->end == first->start &&
          first->machine < second->machine);
}

// Where batches keep their orders, the first order of the batch before stands for all.
static bool keeps_its_batch(const Losses *l, int operation) {
  const Earlier *earlier = l->problem->earlier;
  const Batch *before = earlier_batch(l->problem, operation - 1);
  Item first = *batch_items(&earlier->schedule, before);
  return earlier_batch(l->problem, operation)->item_count == before->item_count &&
         earlier->batch_of[operation_of(l->problem, first.order, first.step + 1)] ==
             earlier->batch_of[operation];
}

static bool can_stay(const Losses *l, int order, int step) {
  const Problem *problem = l->problem;
  int operation = operation_of(problem, order, step);
  int companion = operation_of(problem, l->companions[order], step);
  if (l->is_lost[companion] ||
      earlier_batch(problem, companion) != earlier_batch(problem, operation))
    return false;
  if (problem->flow != FLOW_FREE && step < last_step(problem, order) && l->is_lost[operation + 1])
    return false;
  if (step > 0)
    return can_follow(l, operation - 1, operation) &&
           (problem->flow == FLOW_FREE || keeps_its_batch(l, operation));
  for (int i = 0; i < list_length(problem->predecessors, order); i++) {
    int before = list_item(problem->predecessors, order, i);
    if (!can_follow(l, last_operation(problem, before), operation))
      return false;
  }
  return true;
}

void spread_losses(const Problem *problem, bool *is_lost) {
  Arena scratch = {0};
  Losses l = {problem, rings_of_companions(&scratch, problem), .has_grown = true};
  l.is_lost = is_lost;
  const int *sequence =
      sequence_by_precedence(&scratch, problem, identity(&scratch, problem->order_count));
  while (l.has_grown) {
    l.has_grown = false;
    for (const int *order = sequence; order < sequence + problem->order_count; order++)
      for (int step = 0; step <= last_step(problem, *order); step++)
        if (!is_lost[operation_of(problem, *order, step)] && !can_stay(&l, *order, step))
          lose(&l, operation_of(problem, *order, step));
  }
  arena_free(&scratch);
}
