// First fit on sorted orders, and the cases in which it is optimal.
#include "backends/special/line/first_fit.h"

#include "backends/bounds/operations.h"
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/plan/arrange.h"
#include "backends/special/line/shelf.h"
#include "core/machine.h"

enum { ORDERS_BETWEEN_CLOCK_READINGS = 4096 };

// Room for a late answer to be a good one: a huge book may take a moment longer than its limit.
#define GRACE_SECONDS 0.2

typedef struct {
  Limits limits;
  ARRAY(Item) items;
  ARRAY(int64_t) batch;  // by item
  ARRAY(int64_t) opener; // by batch: the rank of the order that opened it
} Packing;

static void trace_placement(const Run *run, const Packing *packing, int order, int batch,
                            const int64_t *room) {
  Arena scratch = {0};
  const char *words = "";
  for (int d = 0; d < packing->limits.count; d++) {
    const Limit *limit = &packing->limits.items[d];
    if (limit->origin && limit->size)
      words =
          arena_printf(&scratch, "%s; %s %s, room for %s more", words, limit->origin->column,
                       quantity_text(limit->origin, (Wide)limit->size[order] * limit->divisor).text,
                       quantity_text(limit->origin, (Wide)room[d] * limit->divisor).text);
  }
  run_trace(run, "%s %s batch %d%s", run->problem->orders[order].name,
            batch == packing->opener.count ? "opens" : "joins", batch + 1, words);
  arena_free(&scratch);
}

static void place_order(Run *run, Shelf *shelf, Packing *packing, int order, int rank) {
  int first_batch = packing->opener.count - shelf->batch_count;
  for (int64_t left = order_copies(run->problem, order); left > 0;) {
    int64_t copies = left;
    int batch = first_batch + shelf_place(shelf, order, &copies);
    if (run_is_traced(run))
      trace_placement(run, packing, order, batch, shelf_room(shelf, batch - first_batch));
    if (batch == packing->opener.count)
      PUSH(shelf->arena, packing->opener, rank);
    PUSH(shelf->arena, packing->items, (Item){.order = order, .amount = copies});
    PUSH(shelf->arena, packing->batch, batch);
    left -= copies;
  }
}

// By order, equal where orders may share a batch on every machine; NULL if all may.
static int64_t *line_groups(Arena *arena, const Problem *problem, const Class *class) {
  if (!(class->features & HAS_FAMILIES))
    return NULL;
  int count = problem->order_count;
  int64_t *group = NEW(arena, int64_t, count);
  int *ranks = identity(arena, count);
  for (int m = 0; m < problem->machine_count; m++) {
    for (int order = 0; order < count; order++)
      group[order] = group[order] * count + order_group(&problem->machines[m], order);
    sort_by_key(ranks, count, group, ASCENDING);
    int64_t previous = -1;
    for (int i = 0, number = -1; i < count; i++) {
      number += group[ranks[i]] != previous;
      previous = group[ranks[i]];
      group[ranks[i]] = number;
    }
  }
  return group;
}

// Families never mix, so each is packed by itself.
static Packing pack(Run *run, Arena *arena, const int *sequence) {
  int count = run->problem->order_count;
  Limits limits = joint_limits(arena, run->problem, run->class, 0, run->problem->machine_count);
  Shelf shelf = shelf_create(arena, limits, count);
  const int64_t *group = line_groups(arena, run->problem, run->class);
  int64_t *group_at = group ? NEW(arena, int64_t, count) : NULL;
  for (int rank = 0; group && rank < count; rank++)
    group_at[rank] = group[sequence[rank]];
  const int *ranks =
      group ? sorted_by_key(arena, count, group_at, ASCENDING) : identity(arena, count);
  Packing packing = {.limits = limits};
  for (int i = 0; i < count; i++) {
    if (group && i > 0 && group_at[ranks[i]] != group_at[ranks[i - 1]])
      shelf_clear(&shelf);
    if (i % ORDERS_BETWEEN_CLOCK_READINGS == ORDERS_BETWEEN_CLOCK_READINGS - 1)
      shelf.hurried = deadline_passed(run->until + GRACE_SECONDS);
    if (i + PREFETCH_DISTANCE < count)
      prefetch_sizes(limits, sequence[ranks[i + PREFETCH_DISTANCE]]);
    place_order(run, &shelf, &packing, sequence[ranks[i]], ranks[i]);
  }
  if (shelf.hurried)
    run_warn(run, "Time ran out, so `%s` tried only the latest batches for the last orders.",
             run->method);
  return packing;
}

static Schedule schedule_of(const Problem *problem, Arena *scratch, Packing *packing) {
  int batch_count = packing->opener.count;
  const int *running = sorted_by_key(scratch, batch_count, packing->opener.items, ASCENDING);
  int *position = NEW(scratch, int, batch_count);
  for (int i = 0; i < batch_count; i++)
    position[running[i]] = i;
  int64_t *batch = packing->batch.items;
  for (int i = 0; i < packing->items.count; i++)
    batch[i] = position[batch[i]];
  const int *listed = sorted_by_key(scratch, packing->items.count, batch, ASCENDING);
  Schedule schedule = {0};
  for (int m = 0; m < problem->machine_count; m++) {
    for (int i = 0; i < packing->items.count; i++) {
      if (i == 0 || batch[listed[i]] != batch[listed[i - 1]])
        schedule_open(&schedule, m, (int)(batch[listed[i]] % problem->machines[m].units));
      schedule_add(&schedule, packing->items.items[listed[i]].order, m,
                   packing->items.items[listed[i]].amount);
    }
  }
  return schedule;
}

void offer_first_fit(Run *run, const int *sequence) {
  Arena scratch = {0};
  Packing packing = pack(run, &scratch, sequence);
  Schedule schedule = schedule_of(run->problem, &scratch, &packing);
  arena_free(&scratch);
  schedule_start_early(&schedule, run->problem);
  run_offer(run, &schedule);
}

static void fit_by_time(Run *run, Direction direction) {
  Arena scratch = {0};
  offer_first_fit(run, by_total_time(&scratch, run->problem, direction));
  arena_free(&scratch);
}

static void fit_longest_first(Run *run) {
  fit_by_time(run, DESCENDING);
}

static void fit_shortest_first(Run *run) {
  fit_by_time(run, ASCENDING);
}

static void fit_earliest_due_first(Run *run) {
  Arena scratch = {0};
  offer_first_fit(run, by_due_date(&scratch, run->problem));
  arena_free(&scratch);
}

static void fit_heaviest_first(Run *run) {
  Arena scratch = {0};
  int count = run->problem->order_count;
  const int64_t *weight = first_goal(run->problem)->weight;
  offer_first_fit(run, weight ? sorted_by_key(&scratch, count, weight, DESCENDING)
                              : identity(&scratch, count));
  arena_free(&scratch);
}

// Longest first and, among equals, largest first.
static void pack_then_arrange(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  Limits limits = run->class->limits[0];
  int64_t *shares = NEW(&scratch, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    shares[order] = key_of_double(share_of_batch(limits, order));
  int *sequence = sorted_by_key(&scratch, problem->order_count, shares, DESCENDING);
  sort_by_key(sequence, problem->order_count, total_times(&scratch, problem), DESCENDING);
  Packing packing = pack(run, &scratch, sequence);
  Schedule batches = schedule_of(problem, &scratch, &packing);
  arena_free(&scratch);
  offer_arrangements(run, &batches);
  schedule_free(&batches);
}

#define FLOW_PAPER "the batch flow shop paper"

const Method FES = {
    .name = "fes",
    .summary = "puts the longest order first into the first batch with room",
    .source = "Dang, Frankovič and Budinská",
    .role = ROLE_RULE,
    .scope = {.features = ANY_LINE, .goals = CLASSIC_GOALS},
    .solve = fit_longest_first,
};

const Method LPT_FIRST_FIT = {
    .name = "lpt-first-fit",
    .summary = "the same rule as fes",
    .source = FLOW_PAPER,
    .role = ROLE_ON_REQUEST,
    .scope = {.features = ANY_LINE, .goals = CLASSIC_GOALS},
    .solve = fit_longest_first,
};

const Method SPT_FIRST_FIT = {
    .name = "spt-first-fit",
    .summary = "puts the shortest order first into the first batch with room",
    .source = FLOW_PAPER,
    .role = ROLE_RULE,
    .scope = {.features = ANY_LINE, .goals = CLASSIC_GOALS},
    .solve = fit_shortest_first,
};

const Method EDD_FIRST_FIT = {
    .name = "edd-first-fit",
    .summary = "puts the order due first into the first batch with room",
    .source = FLOW_PAPER,
    .role = ROLE_RULE,
    .scope = {.features = ANY_LINE, .goals = CLASSIC_GOALS},
    .solve = fit_earliest_due_first,
};

const Method CAMPAIGNS = {
    .name = "campaigns",
    .summary = "packs each family tightly, then sorts the batches and deals them to the units",
    .role = ROLE_RULE,
    .scope = {.features = ARRANGED_FEATURES & ~HAS_UNLIKE_MACHINES,
              .goals = CLASSIC_GOALS,
              .needs = HAS_UNITS | HAS_CHANGEOVERS | HAS_LATER_GOALS,
              .lacking = "the batches have one unit, no changeovers and one goal"},
    .solve = pack_then_arrange,
};

const Method LONGEST_FIRST = {
    .name = "longest-first",
    .summary = "fills batches of a limited number of orders, longest first",
    .source = "Brucker et al. 1998",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = HAS_COUNT_LIMIT | ANY_DURATION | HAS_FAMILIES | HAS_COUNTS,
              .goals = GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES)},
    .solve = fit_longest_first,
};

const Method HEAVIEST_FIRST = {
    .name = "heaviest-first",
    .summary = "fills batches of equal length, heaviest order first",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = HAS_COUNT_LIMIT | HAS_UNITS | HAS_WEIGHTS | HAS_COUNTS,
              .goals = GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_MAKESPAN)},
    .solve = fit_heaviest_first,
};
