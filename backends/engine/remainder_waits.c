// The waits that began in the past. In the remainder they run from each order's release or, for a
// batch under way, from the end of its last bypass.
#include "backends/engine/remainder.h"

// From when the waits for the order's next step count.
static int64_t anchor_of(const Remainder *r, int order) {
  if (steps_bypassed(&r->problem, order) > 0)
    return max64(r->cohorts[order]->ready, now_of(r->model));
  return r->problem.orders[order].release;
}

static int64_t *no_times(Arena *arena, const Problem *problem) {
  int64_t *times = NEW(arena, int64_t, row_count(problem));
  for (int row = 0; row < row_count(problem); row++)
    times[row] = NEVER;
  return times;
}

static const Step *next_step(const Problem *problem, int order) {
  return &order_route(problem, order)->steps[steps_bypassed(problem, order)];
}

// By row of each order's next step: the moment at which the wait is up, or NEVER. Returns NULL if
// it is up for none. `wait` is the model's, and `own` the same with the remainder's rows.
static int64_t *expiries(Arena *arena, const Remainder *r, const Wait *wait, const Wait *own,
                         bool of_begun) {
  const Problem *problem = &r->problem;
  int64_t *times = NULL;
  for (int order = 0; order < problem->order_count; order++) {
    int64_t since = wait_began(r->model, wait, r->cohorts[order]);
    if (since == UNTIMED || has_begun(r->model, wait, r->cohorts[order]) != of_begun)
      continue;
    const Step *step = next_step(problem, order);
    for (const Choice *choice = step->choices; choice < step->choices + step->choice_count;
         choice++) {
      int row = row_of(problem, order, choice);
      int64_t length = own->times ? own->times[row] : own->time;
      bool is_over = !wait->is_longest && since + length <= anchor_of(r, order);
      if (!own->to[choice->machine] || length == NEVER || is_over)
        continue;
      if (!times)
        times = no_times(arena, problem);
      times[row] = since + length;
    }
  }
  return times;
}

// Turns a wait whose times are moments into one whose times are lengths. `allowances` may be NULL.
static void add_rule(Arena *arena, Problem *problem, const Remainder *r, Wait wait,
                     const int64_t *allowances) {
  int64_t *lengths = no_times(arena, problem);
  for (int order = 0; order < problem->order_count; order++) {
    const Step *step = next_step(problem, order);
    int64_t shift = (allowances ? allowances[order] : 0) - anchor_of(r, order);
    for (int i = 0; i < step->choice_count; i++) {
      int row = row_of(problem, order, &step->choices[i]);
      if (wait.times[row] != NEVER)
        lengths[row] = wait.times[row] + shift;
    }
  }
  wait.times = lengths;
  wait.from = NULL;
  PUSH(arena, problem->waits, wait);
  if (!problem->steps_bypassed)
    return;
  bool *bypasses = NEW(arena, bool, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++)
    bypasses[m] = problem->machines[m].is_bypass;
  wait.from = bypasses;
  PUSH(arena, problem->waits, wait);
}

void resume_waits(Arena *arena, Remainder *r) {
  Problem *problem = &r->problem;
  const Wait *stated = CLONE(arena, Wait, problem->waits.items, problem->waits.count);
  problem->waits.count = 0;
  for (int i = 0; i < r->model->waits.count; i++) {
    const Wait *wait = &r->model->waits.items[i];
    if (wait->from)
      PUSH(arena, problem->waits, stated[i]);
    Wait resumed = stated[i];
    resumed.time = 0;
    resumed.times = expiries(arena, r, wait, &stated[i], false);
    if (resumed.times)
      add_rule(arena, problem, r, resumed, NULL);
    resumed.times = expiries(arena, r, wait, &stated[i], true);
    if (resumed.times)
      PUSH(arena, problem->begun_waits, resumed);
  }
}

void enforce_begun_waits(Arena *arena, Problem *problem, const Remainder *remainder,
                         const int64_t *allowances) {
  problem->waits.items = CLONE(arena, Wait, problem->waits.items, problem->waits.count);
  problem->waits.capacity = problem->waits.count;
  for (int i = 0; i < problem->begun_waits.count; i++)
    add_rule(arena, problem, remainder, problem->begun_waits.items[i], allowances);
  problem->begun_waits.count = 0;
}
