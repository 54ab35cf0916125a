#include "backends/bounds/line.h"

#include "backends/bounds/changeovers.h"
#include "backends/bounds/preemptive.h"
#include "base/sort.h"
#include "core/cost.h"
#include "core/machine.h"

#include <math.h>

// Orders visited, over all the subsets that one stage's bound tries.
enum { SUBSET_BUDGET = 1000000, MAX_THRESHOLDS = 100, MOST_FAMILIES = 300 };

// The preemptive bound sorts every stage's orders, and multiplies times by the stage's breadth.
enum { MOST_PREEMPTED_OPERATIONS = 200000 };
#define MOST_BREADTH (TRILLION * 1000)

// Up to `wanted` distinct values of the column, from its least up.
static int thresholds(Arena *arena, const int64_t *column, int count, int wanted, int64_t *values) {
  values[0] = NEVER;
  for (int i = 0; i < count; i++)
    values[0] = min64(values[0], column[i]);
  const int *ranks = wanted > 1 ? sorted_by_key(arena, count, column, ASCENDING) : NULL;
  int found = 1;
  for (int i = 1; i < wanted; i++) {
    int64_t value = column[ranks[(int64_t)i * count / wanted]];
    if (value > values[found - 1])
      values[found++] = value;
  }
  return found;
}

// The machine time that the order uses up under one limit, times that limit.
static int64_t area_of(const RelaxedStage *stage, const Limit *limit, int order) {
  int64_t shared = stage->summed ? stage->setup : stage->length[order];
  Wide own = (Wide)(stage->length[order] - shared) * limit->limit;
  return (int64_t)min_wide(own + (Wide)shared * limit_size(limit, order), NEVER);
}

static Wide stage_changeovers(const RelaxedStage *stage) {
  IntArray all = {.items = stage->longest_first, .count = stage->problem->order_count};
  return stage->stage.count > 1
             ? 0
             : least_changeovers(stage->problem, &stage->problem->machines[stage->stage.first],
                                 all);
}

// When the chosen orders are done at the soonest. Whole batches are counted as if each machine were
// the largest, so where machines differ their areas may say more.
static int64_t time_to_finish(const RelaxedStage *stage, int64_t start, const bool *chosen,
                              bool is_all) {
  Wide changeovers = is_all ? stage_changeovers(stage) : 0;
  int64_t end = time_to_work_off(stage, NULL, start,
                                 least_workload(stage, is_all ? NULL : chosen).time + changeovers);
  for (int i = 0; stage->stage.count > 1 && i < stage->limits.count; i++) {
    Wide work = 0;
    for (int order = 0; order < stage->problem->order_count && work < WIDE_INFINITY; order++)
      if (chosen[order])
        work += (Wide)area_of(stage, &stage->limits.items[i], order) *
                order_copies(stage->problem, order);
    end = max64(end, time_to_work_off(stage, &stage->limits.items[i], start, work));
  }
  return end;
}

// A set of orders that cannot start before h and must be followed by q ends no sooner than
// h + its work + q. Here an order's q is its tail less its target.
static Wide stage_lateness(const LineRelaxation *line, const RelaxedStage *stage,
                           const int64_t *target) {
  Arena scratch = {0};
  int count = line->problem->order_count;
  int64_t *follows = NEW(&scratch, int64_t, count);
  bool *chosen = NEW(&scratch, bool, count);
  for (int order = 0; order < count; order++)
    follows[order] = stage->tail[order] - target[order];
  int64_t heads[MAX_THRESHOLDS];
  int64_t tails[MAX_THRESHOLDS];
  int tries = max_int(1, SUBSET_BUDGET / count / line->problem->stage_count);
  int head_count = thresholds(&scratch, stage->head, count,
                              min_int((int)sqrt(tries), MAX_THRESHOLDS / 5), heads);
  int tail_count =
      thresholds(&scratch, follows, count, min_int(tries / head_count, MAX_THRESHOLDS), tails);
  Wide bound = NO_BOUND;
  for (int pair = 0; pair < head_count * tail_count; pair++) {
    int64_t head = NEVER;
    int64_t tail = NEVER;
    bool is_all = true;
    for (int order = 0; order < count; order++) {
      chosen[order] = stage->head[order] >= heads[pair % head_count] &&
                      follows[order] >= tails[pair / head_count] && target[order] != NEVER;
      is_all &= chosen[order];
      head = chosen[order] ? min64(head, stage->head[order]) : head;
      tail = chosen[order] ? min64(tail, follows[order]) : tail;
    }
    if (head != NEVER)
      bound = max_wide(bound, (Wide)time_to_finish(stage, head, chosen, is_all) + tail);
  }
  arena_free(&scratch);
  return bound;
}

static Limit limit_or_all(const RelaxedStage *stage, int index) {
  return index < stage->limits.count ? stage->limits.items[index]
                                     : (Limit){.limit = stage->problem->job_count};
}

// The stage as one fast machine, which works on the orders' areas and may interrupt them. Unlike
// stage_lateness it covers every set of orders, but knows nothing of whole batches.
static Wide preempted_lateness(const RelaxedStage *stage, const Limit *limit,
                               const int64_t *target) {
  const Problem *problem = stage->problem;
  Wide breadth = stage_breadth(stage, limit);
  if (breadth > MOST_BREADTH)
    return NO_BOUND;
  Arena scratch = {0};
  PreemptiveTask *tasks = NEW(&scratch, PreemptiveTask, problem->order_count);
  int count = 0;
  for (int order = 0; order < problem->order_count; order++)
    if (target[order] != NEVER && stage->head[order] != NEVER)
      tasks[count++] = (PreemptiveTask){.head = stage->head[order],
                                        .tail = stage->tail[order] - target[order],
                                        .work = (Wide)area_of(stage, limit, order) *
                                                order_copies(problem, order)};
  Wide bound = count > 0 ? preemptive_makespan(tasks, count, (int64_t)breadth) : NO_BOUND;
  arena_free(&scratch);
  return bound;
}

// Where all orders reach a stage at once, there is nothing to interrupt.
static Wide preemptive_bound(const LineRelaxation *line, const int64_t *target) {
  const Problem *problem = line->problem;
  bool has_heads = problem->stage_count > 1 || (line->run->class->features & HAS_RELEASES);
  if (!has_heads || problem->operation_count > MOST_PREEMPTED_OPERATIONS)
    return NO_BOUND;
  Wide bound = NO_BOUND;
  for (int s = 0; s < problem->stage_count; s++) {
    for (int i = 0; i < max_int(line->stages[s].limits.count, 1); i++) {
      Limit limit = limit_or_all(&line->stages[s], i);
      bound = max_wide(bound, preempted_lateness(&line->stages[s], &limit, target));
    }
  }
  if (bound > NO_BOUND)
    TRACE(line->run, "with preemption, the busiest stage gives %s",
          time_text(problem, (int64_t)bound).text);
  return bound;
}

// The greatest end less target that any schedule has.
static Wide least_lateness(const LineRelaxation *line, const int64_t *target) {
  const Problem *problem = line->problem;
  Wide bound = NO_BOUND;
  for (int order = 0; order < problem->order_count; order++)
    if (target[order] != NEVER)
      bound = max_wide(bound, line->earliest[order] - target[order]);
  TRACE(line->run, "with capacity ignored, one order alone gives %s",
        time_text(problem, (int64_t)bound).text);
  for (int s = 0; s < problem->stage_count; s++) {
    Wide own = stage_lateness(line, &line->stages[s], target);
    TRACE(line->run, "the work on %s alone gives %s",
          problem->machines[problem->stages[s].first].name, time_text(problem, (int64_t)own).text);
    bound = max_wide(bound, own);
  }
  return max_wide(bound, preemptive_bound(line, target));
}

static Wide least_batches(const LineRelaxation *line) {
  Wide total = 0;
  Wide most = 0;
  for (int s = 0; s < line->problem->stage_count; s++) {
    Wide batches = least_workload(&line->stages[s], NULL).batches;
    total += batches;
    most = max_wide(most, batches);
  }
  return line->problem->flow == FLOW_FREE ? total : most * line->problem->stage_count;
}

static int64_t least_of(const int64_t *column, int count) {
  int64_t least = NEVER;
  for (int i = 0; i < count; i++)
    least = min64(least, column[i]);
  return least;
}

static int64_t *areas(Arena *arena, const RelaxedStage *stage, const Limit *limit) {
  int64_t *area = NEW(arena, int64_t, stage->problem->order_count);
  for (int order = 0; order < stage->problem->order_count; order++)
    area[order] = area_of(stage, limit, order);
  return area;
}

// Raises ends[k], the time before which no k + 1 orders can be done. For whole orders in equal
// lots this is the optimum of the same orders split.
static void raise_kth_ends(const RelaxedStage *stage, const Limit *limit, int64_t *ends) {
  Arena scratch = {0};
  int count = stage->problem->order_count;
  const int64_t *area = areas(&scratch, stage, limit);
  const int *by_area = sorted_by_key(&scratch, count, area, ASCENDING);
  const int *by_size =
      limit->size ? sorted_by_key(&scratch, count, limit->size, ASCENDING) : by_area;
  int64_t head = least_of(stage->head, count);
  int64_t tail = least_of(stage->tail, count);
  int64_t shortest = least_of(stage->length, count);
  Wide size = 0;
  Wide work = 0;
  for (int k = 0; k < count; k++) {
    size += limit_size(limit, by_size[k]);
    work += area[by_area[k]];
    Wide rounds = ceil_div_wide(ceil_div_wide(size, limit->limit), stage->units);
    int64_t end =
        max64(head + (int64_t)rounds * shortest, time_to_work_off(stage, limit, head, work));
    ends[k] = max64(ends[k], end + tail);
  }
  arena_free(&scratch);
}

static int64_t *kth_ends(const LineRelaxation *line) {
  int count = line->problem->order_count;
  const int *ranks = sorted_by_key(line->arena, count, line->earliest, ASCENDING);
  int64_t *ends = NEW(line->arena, int64_t, count);
  for (int k = 0; k < count; k++)
    ends[k] = line->earliest[ranks[k]];
  for (const RelaxedStage *stage = line->stages; stage < line->stages + line->problem->stage_count;
       stage++) {
    for (int i = 0; i < max_int(stage->limits.count, 1); i++) {
      Limit limit = limit_or_all(stage, i);
      raise_kth_ends(stage, &limit, ends);
    }
  }
  return ends;
}

// Matches the ends to the weights and due dates in the way that costs least.
static Wide cost_of_ends(const LineRelaxation *line, const GoalTerm *term, const int64_t *ends) {
  int count = line->problem->order_count;
  int64_t *weight = NEW(line->arena, int64_t, count);
  int64_t *due = NEW(line->arena, int64_t, count);
  for (int order = 0; order < count; order++) {
    weight[order] = order_weight(term, order);
    due[order] = line->problem->orders[order].due;
  }
  const int *lightest = sorted_by_key(line->arena, count, weight, ASCENDING);
  const int *soonest = sorted_by_key(line->arena, count, due, ASCENDING);
  Wide cost = 0;
  for (int k = 0, late = 0; k < count; k++) {
    if (term->goal == GOAL_TOTAL_COMPLETION)
      cost += (Wide)ends[k] * weight[lightest[count - 1 - k]];
    else if (term->goal == GOAL_TOTAL_TARDINESS)
      cost += (Wide)max64(0, ends[k] - due[soonest[k]]) * weight[lightest[0]];
    else if (ends[k - late] > due[soonest[k]])
      cost += weight[lightest[late++]];
  }
  return cost;
}

// Treats the stage as one fast machine that works on an order's area, by Smith's rule. An order
// ends no sooner than the middle of that work, plus half its own length.
static Wide fluid_completion(const LineRelaxation *line, const GoalTerm *term,
                             const RelaxedStage *stage) {
  const Problem *problem = line->problem;
  int count = problem->order_count;
  Limit limit = limit_or_all(stage, 0);
  const int64_t *area = areas(line->arena, stage, &limit);
  int64_t *weight = NEW(line->arena, int64_t, count);
  for (int order = 0; order < count; order++)
    weight[order] = order_weight(term, order);
  int *sequence = identity(line->arena, count);
  sort_by_ratio(sequence, count, area, weight);
  long double speed = (long double)stage_breadth(stage, &limit);
  long double time = (long double)least_of(stage->head, count);
  long double total = 0;
  for (int i = 0; i < count; i++) {
    int order = sequence[i];
    long double copies = (long double)problem->orders[order].count;
    long double busy = copies * (long double)area[order] / speed;
    long double after = (long double)stage->tail[order] +
                        (stage->summed ? 0 : (long double)stage->length[order] / 2);
    total += copies * (long double)weight[order] * (time + busy / 2 + after);
    time += busy;
  }
  return (Wide)(total * (1 - 1e-12L));
}

static Wide least_sum(const LineRelaxation *line, const GoalTerm *term) {
  const Problem *problem = line->problem;
  Wide bound = 0;
  for (int order = 0; order < problem->order_count; order++)
    bound += order_cost(problem, term, order, line->earliest[order]) * problem->orders[order].count;
  if (problem->job_count == problem->order_count && problem->split != SPLIT_BY_SHARE)
    bound = max_wide(bound, cost_of_ends(line, term, kth_ends(line)));
  for (int s = 0; term->goal == GOAL_TOTAL_COMPLETION && s < problem->stage_count; s++)
    bound = max_wide(bound, fluid_completion(line, term, &line->stages[s]));
  if (problem->split == SPLIT_BY_SHARE)
    return bound * term->weight_grain * problem->tick / MILLION;
  return bound;
}

Wide line_bound(const LineRelaxation *line, const GoalTerm *term) {
  if (term->goal == GOAL_BATCHES)
    return least_batches(line);
  if (!goal_is_maximum(term->goal))
    return least_sum(line, term);
  int64_t *target = NEW(line->arena, int64_t, line->problem->order_count);
  for (int order = 0; order < line->problem->order_count; order++)
    target[order] = order_target(line->problem, term, order);
  return max_wide(least_lateness(line, target), empty_value(term));
}

bool line_misses_deadlines(const LineRelaxation *line) {
  int64_t *deadline = NEW(line->arena, int64_t, line->problem->order_count);
  for (int order = 0; order < line->problem->order_count; order++)
    deadline[order] = line->problem->orders[order].deadline;
  TRACE(line->run, "how far past a deadline some order must end:");
  return least_lateness(line, deadline) > 0;
}

LineRelaxation relax_line(Arena *arena, Run *run) {
  LineRelaxation line = {.run = run, .arena = arena, .problem = run->problem};
  line.stages = relax_stages(arena, run->problem, run->class, &line.earliest);
  return line;
}
