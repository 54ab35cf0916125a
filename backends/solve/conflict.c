#include "backends/solve/conflict.h"

#include "backends/solve/deletion_filter.h"
#include "base/deadline.h"
#include "base/sort.h"
#include "core/cost.h"
#include "core/machine.h"
#include "core/optional.h"

#include <string.h>

enum { MOST_BRIDGED_FAMILIES = 200, MOST_ORDERS_BEFORE_LINES = 12 };

// By family: the shortest batch of an order that is left out; NEVER if there is none.
static int64_t *bridge_lengths(Arena *arena, const Problem *model, const Machine *machine,
                               const bool *is_kept) {
  int64_t *length = NEW(arena, int64_t, machine->changeover.category.label_count);
  for (int family = 0; family < machine->changeover.category.label_count; family++)
    length[family] = NEVER;
  for (int order = 0; order < model->order_count; order++) {
    int first = model->first_row ? model->first_row[order] : order;
    for (int row = first; row < first + order_route(model, order)->row_count; row++) {
      int family = order_family(machine, row);
      if (!is_kept[order] && machine->takes[row] && family >= 0)
        length[family] = min64(length[family], solo_length(machine, row));
    }
  }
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

// Whether a schedule stays one when an order is taken out of it. An order may be what fills a
// minimum load, or a number of batches; its batch may be what keeps another's wait short,
// or spares a changeover its cost or its attendance.
static bool orders_can_be_dropped(const Problem *model) {
  unsigned helped = GOALS(GOAL_COST) | GOALS(GOAL_CHANGEOVER_TIME) | GOALS(GOAL_TOTAL_EARLINESS);
  for (const Requirement *required = model->requirements.items;
       required < END_OF(model->requirements); required++)
    if (required->least > 0 || (objective_goals(&required->measure) & helped))
      return false;
  bool has_longest_wait = false;
  for (int i = 0; i < model->waits.count; i++)
    has_longest_wait |= model->waits.items[i].is_longest && model->waits.items[i].from;
  for (const Machine *machine = model->machines; machine < model->machines + model->machine_count;
       machine++)
    if (machine->has_minimum || (has_longest_wait && machine->time) ||
        (machine->blocking != BLOCKS_NEVER && longest_changeover(machine) > 0) ||
        (machine->changeover.is_attended && machine->keeps_hours))
      return false;
  return true;
}

// Where an order cannot be dropped, it can be offered instead: free to help, and free to stay out.
static bool orders_can_be_offered(const Problem *model) {
  for (int i = 0; i < model->requirements.count; i++)
    if (model->requirements.items[i].least > 0)
      return false;
  bool has_begun_work = model->carryovers.count > 0 || model->stands_in || model->completion_floors;
  return !model->split && model->job_count == model->order_count && model->flow == FLOW_FREE &&
         !has_begun_work;
}

static int *in_book_order(Arena *arena, const Problem *model, const int *orders, int count) {
  int *sorted = CLONE(arena, int, orders, count);
  int64_t *number = NEW(arena, int64_t, model->order_count);
  for (int order = 0; order < model->order_count; order++)
    number[order] = order;
  sort_by_key(sorted, count, number, ASCENDING);
  return sorted;
}

static Problem with_others_offered(Arena *arena, const Problem *model, const int *orders,
                                   int count) {
  int all = model->order_count;
  Problem part = problem_with_orders(model, arena, identity(arena, all), all);
  int64_t *fees = NEW(arena, int64_t, all);
  for (int order = 0; order < all; order++)
    part.orders[order].deadline = NEVER;
  for (const int *order = orders; order < orders + count; order++) {
    fees[*order] = model->fees ? model->fees[*order] : NEVER;
    part.orders[*order].deadline = model->orders[*order].deadline;
  }
  withdraw_needed_fees(&part, fees);
  part.fees = fees;
  problem_derive(&part, arena);
  return part;
}

static Problem with_others_dropped(Arena *arena, const Problem *model, const int *orders,
                                   int count) {
  // The parts of an order must stay next to each other.
  Problem part =
      problem_with_orders(model, arena, in_book_order(arena, model, orders, count), count);
  bool *is_kept = NEW(arena, bool, model->order_count);
  for (int i = 0; i < count; i++)
    is_kept[orders[i]] = true;
  for (int m = 0; m < model->machine_count; m++)
    if (longest_changeover(&model->machines[m]) > 0)
      bridge_gaps(arena, &part.machines[m].changeover,
                  bridge_lengths(arena, model, &model->machines[m], is_kept));
  return part;
}

// A relaxation of the model: if these orders have no schedule in it, the model has none.
static Problem part_of(Arena *arena, const Problem *model, const int *orders, int count) {
  if (count == model->order_count || orders_can_be_dropped(model))
    return with_others_dropped(arena, model, orders, count);
  return with_others_offered(arena, model, orders, count);
}

// Tries to do without ever smaller runs of orders, the least urgent first.
static IntArray needed_orders(Arena *arena, const Problem *model, double deadline) {
  int count = model->order_count;
  int64_t *urgency = NEW(arena, int64_t, count);
  for (int order = 0; order < count; order++)
    urgency[order] = model->orders[order].deadline;
  IntArray kept = {sorted_by_key(arena, count, urgency, DESCENDING), count, count};
  int *trial = NEW(arena, int, count);
  int longest_run = orders_can_be_dropped(model) || orders_can_be_offered(model) ? count / 2 : 0;
  for (int run = longest_run; run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
    for (int first = 0; first < kept.count && !deadline_passed(deadline);) {
      Arena scratch = {0};
      int dropped = min_int(run, kept.count - first);
      memcpy(trial, kept.items, (size_t)first * sizeof *trial);
      memcpy(trial + first, kept.items + first + dropped,
             (size_t)(kept.count - first - dropped) * sizeof *trial);
      Problem part = part_of(&scratch, model, trial, kept.count - dropped);
      if (kept.count > dropped && is_infeasible(&part, deadline)) {
        SWAP(int *, kept.items, trial);
        kept.count -= dropped;
      } else {
        first += dropped;
      }
      arena_free(&scratch);
    }
  }
  return kept;
}

static const char *describe_order(Arena *arena, const Problem *problem, int index, bool is_replan) {
  const Order *order = &problem->orders[index];
  const char *words = order_title(arena, problem, index);
  if (order->count > 1)
    words = arena_printf(arena, "%s (%s of them)", words, decimal(order->count, 0).text);
  // A promise keeps out, by a deadline that cannot be met, what the plan has left out.
  if (is_optional(problem, index) && order->deadline < 0)
    return arena_printf(arena, "%s stays left out", words);
  if (is_optional(problem, index))
    words = arena_printf(arena, "%s, unless its fee is paid,", words);
  if (order->release > 0)
    words = arena_printf(arena,
                         is_replan ? "%s cannot go on before %s and" : "%s is released at %s and",
                         words, time_in_words(arena, problem, order->release));
  if (order->deadline == NEVER)
    return arena_printf(arena, "%s has to run", words);
  return arena_printf(arena, "%s must end by %s", words,
                      time_in_words(arena, problem, order->deadline));
}

static void blame_taken_units(Arena *arena, const Problem *part, int64_t now, Culprits *culprits) {
  for (int m = 0; m < part->machine_count; m++) {
    const Machine *machine = &part->machines[m];
    if (machine->free_at > now && is_on_a_route(part, m))
      PUSH(arena, *culprits,
           (Culprit){machine->place, arena_printf(arena, "%s is taken until %s", machine->name,
                                                  time_in_words(arena, part, machine->free_at))});
  }
}

Culprits find_conflict(Arena *arena, const Jobs *jobs, double deadline) {
  const Problem *problem = unspelled(jobs);
  // Batches that are between two stages cannot be tried without some of their orders.
  if (problem->steps_bypassed)
    deadline = 0;
  IntArray orders = needed_orders(arena, problem, deadline);
  Problem part = part_of(arena, problem, orders.items, orders.count);
  Culprits culprits = {0};
  const int *blamed = in_book_order(arena, problem, orders.items, orders.count);
  for (const int *order = blamed; order < blamed + orders.count; order++)
    PUSH(arena, culprits,
         (Culprit){problem->orders[*order].place,
                   describe_order(arena, problem, *order, jobs->model->past)});
  Culprits lines = needed_lines(arena, &part, deadline);
  blame_taken_units(arena, &part, now_of(jobs->model), &lines);
  // Where so many orders are listed that a report would cut the list, the lines come first.
  if (culprits.count > MOST_ORDERS_BEFORE_LINES)
    SWAP(Culprits, culprits, lines);
  for (int i = 0; i < lines.count; i++)
    PUSH(arena, culprits, lines.items[i]);
  return culprits;
}
