#include "backends/plan/arrange.h"

#include "base/heap.h"
#include "base/sort.h"
#include "core/machine.h"

#include <assert.h>

enum { MOST_FAMILIES_CHAINED = 2000 };

typedef enum {
  BY_LENGTH,
  BY_WORTH,
  BY_FIRST_DUE,
  BY_MEAN_DUE,
  BY_RELEASE,
  BY_FAMILY,
  KEY_COUNT
} KeyKind;

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Schedule *batches;
  int64_t *keys[KEY_COUNT]; // by batch, as are the next two
  int64_t *lengths;
  int *families;
} Arranger;

static const GoalTerm *weighing_goal(const Problem *problem) {
  for (int i = 0; i < problem->objective_count; i++)
    if (goal_takes_weights(problem->objectives[i].terms->goal))
      return problem->objectives[i].terms;
  return first_goal(problem);
}

static void study_batch(Arranger *a, int b) {
  const Batch *batch = &a->batches->batches.items[b];
  const Machine *machine = &a->problem->machines[batch->machine];
  const GoalTerm *goal = weighing_goal(a->problem);
  const Item *items = batch_items(a->batches, batch);
  RunTime run = {0};
  double weight = 1e-9;
  double dues = 0;
  a->keys[BY_FIRST_DUE][b] = NEVER;
  for (const Item *item = items; item < items + batch->item_count; item++) {
    const Order *order = &a->problem->orders[item->order];
    double own_weight = (double)order_weight(goal, item->order) * (double)item->amount;
    int64_t due = min64(order->due, order->deadline);
    run = run_with(machine, run, item->order, item->amount);
    weight += own_weight;
    dues += own_weight * (double)min64(due, a->problem->horizon);
    a->keys[BY_FIRST_DUE][b] = min64(a->keys[BY_FIRST_DUE][b], due);
    a->keys[BY_RELEASE][b] = max64(a->keys[BY_RELEASE][b], order->release);
  }
  a->lengths[b] = machine->setup + run.total;
  a->families[b] = order_family(machine, items->order);
  a->keys[BY_LENGTH][b] = -a->lengths[b];
  a->keys[BY_WORTH][b] = key_of_double((double)a->lengths[b] / weight);
  a->keys[BY_MEAN_DUE][b] = key_of_double(dues / weight);
}

// Goes from each family to the one that it changes over to most quickly.
static void chain_families(Arranger *a, const Machine *machine, int first, int end) {
  int count = machine->changeover.category.label_count;
  int64_t *turn = NEW(a->arena, int64_t, count + 1) + 1;
  for (int b = first; b < end; b++)
    turn[a->families[b]] = count > MOST_FAMILIES_CHAINED ? a->families[b] : NEVER;
  for (int from = machine->changeover.initial, taken = 1; count <= MOST_FAMILIES_CHAINED; taken++) {
    int next = -1;
    for (int family = 0; family < count; family++)
      if (turn[family] == NEVER &&
          (next < 0 || changeover_gap(machine, from, family) < changeover_gap(machine, from, next)))
        next = family;
    if (next < 0)
      break;
    turn[next] = taken;
    from = next;
  }
  for (int b = first; b < end; b++)
    a->keys[BY_FAMILY][b] = turn[a->families[b]];
}

static void copy_batch(const Arranger *a, int b, int unit, Schedule *schedule) {
  const Batch *batch = &a->batches->batches.items[b];
  const Item *items = batch_items(a->batches, batch);
  schedule_open(schedule, batch->machine, unit);
  for (const Item *item = items; item < items + batch->item_count; item++)
    schedule_add(schedule, item->order, item->step, item->amount);
}

// Each batch goes to the unit that is free first.
static void deal_in_turn(const Arranger *a, int units, IntArray sequence, Schedule *schedule) {
  Heap free_units = {0};
  for (int unit = 0; unit < min_int(units, sequence.count); unit++)
    heap_push(&free_units, a->arena, 0, unit);
  assert(free_units.items);
  for (const int *b = sequence.items; b < END_OF(sequence); b++) {
    HeapEntry unit = free_units.items[0];
    copy_batch(a, *b, unit.value, schedule);
    unit.key = max64(unit.key, a->keys[BY_RELEASE][*b]) + a->lengths[*b];
    heap_replace(&free_units, unit);
  }
}

// Each unit takes an even share of the sequence in one piece, and so few families.
static void deal_in_stretches(const Arranger *a, int units, IntArray sequence, Schedule *schedule) {
  double total = 1;
  for (const int *b = sequence.items; b < END_OF(sequence); b++)
    total += (double)a->lengths[*b];
  double done = 0;
  for (const int *b = sequence.items; b < END_OF(sequence); b++) {
    int unit = (int)((done + (double)a->lengths[*b] / 2) / total * units);
    copy_batch(a, *b, min_int(unit, units - 1), schedule);
    done += (double)a->lengths[*b];
  }
}

static Schedule arranged(Arranger *a, KeyKind kind) {
  const Batch *batches = a->batches->batches.items;
  int count = a->batches->batches.count;
  int *numbers = identity(a->arena, count);
  Schedule schedule = {0};
  for (int first = 0, end = 0; first < count; first = end) {
    const Machine *machine = &a->problem->machines[batches[first].machine];
    while (end < count && batches[end].machine == batches[first].machine)
      end++;
    IntArray sequence = {.items = numbers + first, .count = end - first};
    if (kind == BY_FAMILY)
      chain_families(a, machine, first, end);
    sort_by_key(sequence.items, sequence.count, a->keys[BY_WORTH], ASCENDING);
    sort_by_key(sequence.items, sequence.count, a->keys[kind], ASCENDING);
    (kind == BY_FAMILY ? deal_in_stretches : deal_in_turn)(a, machine->units, sequence, &schedule);
  }
  schedule_start_early(&schedule, a->problem);
  return schedule;
}

void offer_arrangements(Run *run, const Schedule *batches) {
  Arena arena = {0};
  int count = batches->batches.count;
  Arranger a = {.arena = &arena,
                .problem = run->problem,
                .batches = batches,
                .lengths = NEW(&arena, int64_t, count),
                .families = NEW(&arena, int, count)};
  for (int kind = 0; kind < KEY_COUNT; kind++)
    a.keys[kind] = NEW(&arena, int64_t, count);
  for (int b = 0; b < count; b++)
    study_batch(&a, b);
  Features features = run->class->features;
  unsigned goals = run->class->goals;
  const bool is_promising[KEY_COUNT] = {
      [BY_LENGTH] = goals & (GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES)),
      [BY_WORTH] = goals & SUMS_OVER_ORDERS,
      [BY_FIRST_DUE] =
          (goals & (LATENESS_MAXIMA | GOALS(GOAL_LATE_ORDERS) | GOALS(GOAL_TOTAL_TARDINESS))) ||
          (features & HAS_DEADLINES),
      [BY_MEAN_DUE] = goals & GOALS(GOAL_TOTAL_TARDINESS),
      [BY_RELEASE] = features & HAS_RELEASES,
      [BY_FAMILY] = features & HAS_CHANGEOVERS,
  };
  for (int kind = 0; kind < KEY_COUNT; kind++) {
    if (is_promising[kind]) {
      Schedule schedule = arranged(&a, (KeyKind)kind);
      run_offer(run, &schedule);
    }
  }
  arena_free(&arena);
}
