// Late orders on a serial machine with no capacity. The orders that are on time run by due date, so
// each in turn is given up, joins the last batch, or opens a new one.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/special/oven/front.h"

enum { JOINS, OPENS, GIVEN_UP };

typedef struct {
  Run *run;
  Arena arena;
  const int *sequence;
  Wide upper;
  Partials front;
  Partials settled;
} Selection;

static void branch(Selection *s, int parent) {
  const Problem *problem = s->run->problem;
  Partial from = s->settled.items[parent];
  int order = s->sequence[from.place];
  Partial next = {from.cost, from.end, from.due, parent, from.place + 1, JOINS};

  Partial given_up = next;
  given_up.choice = GIVEN_UP;
  given_up.cost += order_weight(first_goal(problem), order);
  if (given_up.cost < s->upper && problem->orders[order].due != NEVER)
    front_add(&s->front, &s->arena, given_up);

  next.end = from.end + order_time(problem->machines, order);
  if (next.end <= from.due)
    front_add(&s->front, &s->arena, next);

  next.choice = OPENS;
  next.end += problem->machines->setup;
  next.due = problem->orders[order].due;
  if (next.end <= next.due)
    front_add(&s->front, &s->arena, next);
}

static void offer_selection(Selection *s, Partial last) {
  const Problem *problem = s->run->problem;
  Partial *path = NEW(&s->arena, Partial, problem->order_count + 1);
  for (; last.parent >= 0; last = s->settled.items[last.parent])
    path[last.place] = last;
  Schedule schedule = {0};
  IntArray late = {0};
  for (int place = 0; place < problem->order_count; place++) {
    int order = s->sequence[place];
    if (path[place + 1].choice == GIVEN_UP) {
      PUSH(&s->arena, late, order);
      continue;
    }
    if (path[place + 1].choice == OPENS)
      schedule_open(&schedule, 0, 0);
    schedule_add(&schedule, order, 0, 1);
  }
  if (late.count > 0)
    schedule_open(&schedule, 0, 0);
  for (int i = 0; i < late.count; i++)
    schedule_add(&schedule, late.items[i], 0, 1);
  schedule_start_early(&schedule, problem);
  run_offer(s->run, &schedule);
}

static bool search_selections(Selection *s) {
  front_add(&s->front, &s->arena, (Partial){.due = -NEVER, .parent = -1});
  for (int place = 0; place < s->run->problem->order_count; place++) {
    int first = s->settled.count;
    for (int i = 0; i < s->front.count; i++)
      PUSH(&s->arena, s->settled, s->front.items[i]);
    s->front.count = 0;
    for (int parent = first; parent < s->settled.count; parent++) {
      branch(s, parent);
      if (s->settled.count > MOST_PARTIALS || !run_spend(s->run, 1 + s->front.count))
        return false;
    }
  }
  const Partial *best = NULL;
  for (const Partial *whole = s->front.items; whole < END_OF(s->front); whole++)
    if (!best || whole->cost < best->cost)
      best = whole;
  if (best)
    offer_selection(s, *best);
  return true;
}

static void select_on_time(Run *run) {
  Selection s = {.run = run, .upper = run_upper(run)};
  s.sequence = by_due_date_alone(&s.arena, run->problem);
  if (search_selections(&s))
    run_prove_best(run);
  arena_free(&s.arena);
}

const Method ON_TIME = {
    .name = "on-time",
    .summary = "chooses the orders that serial batches finish on time, by dynamic programming",
    .source = "Brucker and Kovalyov 1996",
    .role = ROLE_PROVER,
    .scope = {.features = HAS_SUMMED_TIME | HAS_WEIGHTS,
              .goals = GOALS(GOAL_LATE_ORDERS),
              .needs = HAS_SUMMED_TIME,
              .lacking = "the batches are not serial"},
    .solve = select_on_time,
    .time_share = usual_time_share,
};
