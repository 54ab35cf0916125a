#include "backends/solve/conflict.h"

#include "backends/solve/router.h"
#include "base/sort.h"
#include "core/machine.h"

#include <math.h>
#include <string.h>

#define SECONDS_FOR_ONE_TEST 0.1

enum { MOST_BRIDGED_FAMILIES = 200 };

static bool is_infeasible(const Problem *problem, double deadline) {
  Arena scratch = {0};
  // With nothing to gain, the solve ends at the first schedule.
  Problem any = *problem;
  any.objective_count = 1;
  any.objectives[0] = (Objective){GOAL_TOTAL_COMPLETION, NEW(&scratch, int64_t, any.order_count),
                                  NULL, MILLION, TRILLION};
  any.split = any.split ? SPLIT_LAST_PIECE : SPLIT_NONE;
  Jobs jobs = jobs_of(&scratch, &any);
  Settings settings = {.deadline = fmin(deadline, seconds_now() + SECONDS_FOR_ONE_TEST),
                       .threads = 1};
  Result result = solve_jobs(&scratch, &jobs, &settings);
  schedule_free(&result.schedule);
  arena_free(&scratch);
  return result.status == STATUS_INFEASIBLE;
}

// By family: the shortest batch of an order that is left out; NEVER if there is none.
static int64_t *bridge_lengths(Arena *arena, const Problem *model, const Machine *machine,
                               const bool *is_kept) {
  int64_t *length = NEW(arena, int64_t, machine->changeover.category.label_count);
  for (int family = 0; family < machine->changeover.category.label_count; family++)
    length[family] = NEVER;
  for (int order = 0; order < model->order_count; order++)
    if (!is_kept[order] && machine->takes[order])
      length[order_family(machine, order)] =
          min64(length[order_family(machine, order)], solo_length(machine, order));
  return length;
}

// An order that is left out could have shortened a changeover by running in between, so each gap
// falls to the shortest way through such orders.
static void bridge_gaps(Arena *arena, Changeover *changeover, const int64_t *length) {
  int count = changeover->category.label_count;
  if (count > MOST_BRIDGED_FAMILIES) {
    changeover->gaps.count = 0;
    return;
  }
  int64_t *gap = NEW(arena, int64_t, count * count);
  Transition *pairs = CLONE(arena, Transition, changeover->gaps.items, changeover->gaps.count);
  for (int i = 0; i < changeover->gaps.count; i++)
    gap[pairs[i].from * count + pairs[i].to] = pairs[i].gap;
  for (int via = 0; via < count; via++)
    for (int from = 0; length[via] < NEVER && from < count; from++)
      for (int to = 0; to < count; to++)
        gap[from * count + to] = min64(
            gap[from * count + to], gap[from * count + via] + length[via] + gap[via * count + to]);
  for (int i = 0; i < changeover->gaps.count; i++)
    pairs[i].gap = gap[pairs[i].from * count + pairs[i].to];
  changeover->gaps.items = pairs;
}

// A relaxation of the model: if these orders have no schedule in it, the model has none.
static Problem part_of(Arena *arena, const Problem *model, const int *orders, int count) {
  Problem part = problem_with_orders(model, arena, orders, count);
  bool *is_kept = NEW(arena, bool, model->order_count);
  for (int i = 0; i < count; i++)
    is_kept[orders[i]] = true;
  for (int m = 0; m < model->machine_count; m++)
    if (longest_changeover(&model->machines[m]) > 0)
      bridge_gaps(arena, &part.machines[m].changeover,
                  bridge_lengths(arena, model, &model->machines[m], is_kept));
  return part;
}

// Tries to do without ever smaller runs of orders, the least urgent first.
static IntArray needed_orders(Arena *arena, const Problem *model, double deadline) {
  int count = model->order_count;
  int64_t *urgency = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++)
    urgency[order] = model->orders[order].deadline;
  IntArray kept = {sorted_by_key(arena, count, urgency, DESCENDING), count, count};
  int *trial = NEW(arena, int, count);
  for (int run = count / 2; run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
    for (int first = 0; first < kept.count && !deadline_passed(deadline);) {
      Arena scratch = {0};
      int dropped = min_int(run, kept.count - first);
      memcpy(trial, kept.items, (size_t)first * sizeof *trial);
      memcpy(trial + first, kept.items + first + dropped,
             (size_t)(kept.count - first - dropped) * sizeof *trial);
      Problem part = part_of(&scratch, model, trial, kept.count - dropped);
      if (part.order_count > 0 && is_infeasible(&part, deadline)) {
        SWAP(int *, kept.items, trial);
        kept.count -= dropped;
      } else {
        first += dropped;
      }
      arena_free(&scratch);
    }
  }
  for (int order = 0; order < count; order++)
    urgency[order] = order;
  sort_by_key(kept.items, kept.count, urgency, ASCENDING);
  return kept;
}

typedef struct {
  Arena *arena;
  Problem part;
  double deadline;
  Culprits culprits;
} Inquiry;

static void blame(Inquiry *inquiry, const Machine *machine, Span place, const char *words) {
  PUSH(inquiry->arena, inquiry->culprits,
       (Culprit){place, arena_printf(inquiry->arena, "%s %s", machine->name, words)});
}

static bool is_still_infeasible(const Inquiry *inquiry) {
  Arena scratch = {0};
  Problem part = inquiry->part;
  part.machines = CLONE(&scratch, Machine, part.machines, part.machine_count);
  problem_derive(&part, &scratch);
  bool infeasible = is_infeasible(&part, inquiry->deadline);
  arena_free(&scratch);
  return infeasible;
}

// Keeps the looser machine if the orders still cannot be scheduled; otherwise the line is to blame.
static void try_without(Inquiry *inquiry, Machine *machine, const Machine *looser, Span place,
                        const char *words) {
  Machine strict = *machine;
  *machine = *looser;
  if (!deadline_passed(inquiry->deadline) && is_still_infeasible(inquiry))
    return;
  *machine = strict;
  blame(inquiry, machine, place, words);
}

// Moves the item to the array's end, and gives the copy of the machine an array without it.
#define SET_ASIDE(Type, machine, looser, array, index)                 \
  do {                                                                 \
    SWAP(Type, (machine)->array.items[index], LAST((machine)->array)); \
    (looser) = *(machine);                                             \
    (looser).array.count--;                                            \
  } while (0)

static void examine_timing(Inquiry *inquiry, Machine *machine) {
  Machine looser = *machine;
  looser.closed = (Closures){.longest_open = UNLIMITED};
  if (has_closures(machine))
    try_without(inquiry, machine, &looser, machine->closed.place, "has closed hours");
  looser = *machine;
  looser.changeover = (Changeover){.initial = -1};
  if (machine->changeover.category.value)
    try_without(inquiry, machine, &looser, machine->changeover.place, "needs changeovers");
  looser = *machine;
  looser.setup = 0;
  if (machine->setup > 0)
    try_without(inquiry, machine, &looser, machine->setup_place,
                arena_printf(inquiry->arena, "needs a setup of %s",
                             time_text(&inquiry->part, machine->setup).text));
}

static void examine_loading(Inquiry *inquiry, Machine *machine) {
  Arena *arena = inquiry->arena;
  Machine looser;
  for (int i = machine->capacities.count - 1; i >= 0; i--) {
    SET_ASIDE(Capacity, machine, looser, capacities, i);
    const Capacity *line = &LAST(machine->capacities);
    const char *words =
        arena_printf(arena, "holds at most %s %s", quantity_text(line, line->limit).text,
                     line->column ? line->column : "orders");
    if (inquiry->part.split)
      blame(inquiry, machine, line->place, words);
    else
      try_without(inquiry, machine, &looser, line->place, words);
  }
  for (int i = machine->separations.count - 1; i >= 0; i--) {
    SET_ASIDE(Separation, machine, looser, separations, i);
    const Separation *line = &LAST(machine->separations);
    if (line->category.column != machine->changeover.category.column)
      try_without(inquiry, machine, &looser, line->place,
                  arena_printf(arena, "keeps each %s apart", line->category.column));
  }
  for (int i = machine->acceptances.count - 1; i >= 0; i--) {
    SET_ASIDE(Acceptance, machine, looser, acceptances, i);
    const Acceptance *line = &LAST(machine->acceptances);
    try_without(inquiry, machine, &looser, line->place,
                arena_printf(arena, "does not accept every %s", line->category.column));
  }
}

static const char *describe_order(Arena *arena, const Problem *problem, const Order *order) {
  const char *words = order->count > 1 ? arena_printf(arena, "%s (%s of them)", order->name,
                                                      decimal(order->count, 0).text)
                                       : order->name;
  if (order->release > 0)
    words = arena_printf(arena, "%s is released at %s and", words,
                         time_in_words(arena, problem, order->release));
  if (order->deadline == NEVER)
    return arena_printf(arena, "%s has to run", words);
  return arena_printf(arena, "%s must end by %s", words,
                      time_in_words(arena, problem, order->deadline));
}

Culprits find_conflict(Arena *arena, const Problem *model, double deadline) {
  IntArray orders = needed_orders(arena, model, deadline);
  Inquiry inquiry = {arena, part_of(arena, model, orders.items, orders.count), deadline, {0}};
  for (const Order *order = inquiry.part.orders; order < inquiry.part.orders + orders.count;
       order++)
    PUSH(arena, inquiry.culprits, (Culprit){order->place, describe_order(arena, model, order)});
  for (Machine *machine = inquiry.part.machines;
       machine < inquiry.part.machines + model->machine_count; machine++) {
    blame(&inquiry, machine, machine->duration_place, duration_in_words(arena, model, machine));
    examine_timing(&inquiry, machine);
    examine_loading(&inquiry, machine);
  }
  return inquiry.culprits;
}
