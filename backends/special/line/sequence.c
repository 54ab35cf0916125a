#include "backends/special/line/sequence.h"

#include "backends/bounds/rigid.h"
#include "base/names.h"
#include "core/machine.h"

#include <math.h>
#include <string.h>

enum { MOST_GAPS = 8000000, MOST_CELLS = 2000000 };

static float *row(const Sequence *s, float *table, int index) {
  return table + (size_t)index * s->machine_count;
}

static const float *gaps_between(const Sequence *s, int order, int next) {
  return s->gaps ? row(s, s->gaps, s->kind[order] * s->kind_count + s->kind[next])
                 : row(s, s->heads, 0);
}

static int order_before(const Sequence *s, int position) {
  return position > 0 ? s->orders[position - 1] : s->problem->order_count;
}

static float larger(float a, float b) {
  return a > b ? a : b;
}

// Orders are of one kind if every machine has them in one family. Returns one order of each.
static IntArray sort_into_kinds(Arena *arena, Sequence *s) {
  const Problem *problem = s->problem;
  Names kinds = {0};
  IntArray examples = {0};
  for (int order = 0; order < problem->order_count; order++) {
    int *families = NEW(arena, int, problem->machine_count);
    for (int m = 0; m < problem->machine_count; m++)
      families[m] = s->is_rigid ? order : order_family(&problem->machines[m], order);
    s->kind[order] = names_intern(
        &kinds, arena, (Text){(const char *)families, problem->machine_count * (int)sizeof(int)});
    if (s->kind[order] == examples.count)
      PUSH(arena, examples, order);
  }
  s->kind[problem->order_count] = examples.count;
  s->kind_count = examples.count + 1;
  return examples;
}

static void tabulate_gaps(Arena *arena, Sequence *s, const RigidLine *rigid) {
  IntArray examples = sort_into_kinds(arena, s);
  s->gaps = NEW(arena, float, (size_t)s->kind_count * s->kind_count * s->machine_count);
  for (int from = 0; from < s->kind_count; from++) {
    int first = from < examples.count ? examples.items[from] : -1;
    for (int to = 0; to < examples.count; to++) {
      float *gaps = row(s, s->gaps, from * s->kind_count + to);
      int second = examples.items[to];
      for (int m = 0; m < s->machine_count; m++) {
        const Machine *machine = &s->problem->machines[m];
        int family = first < 0 ? machine->changeover.initial : order_family(machine, first);
        gaps[m] = (float)(rigid ? rigid_delay(rigid, first, second)
                                : changeover_gap(machine, family, order_family(machine, second)));
      }
    }
  }
}

Sequence sequence_create(Arena *arena, const Problem *problem) {
  int count = problem->order_count;
  const RigidLine *rigid = rigid_line(arena, problem);
  int machines = rigid ? 1 : problem->machine_count;
  size_t cells = (size_t)(count + 1) * machines;
  const GoalTerm *goal = first_goal(problem);
  Sequence s = {.problem = problem,
                .goal = goal->goal,
                .is_rigid = rigid != NULL,
                .machine_count = machines,
                .lengths = NEW(arena, float, cells),
                .kind = NEW(arena, int, count + 1),
                .releases = NEW(arena, float, count),
                .tails = NEW(arena, float, count),
                .weights = NEW(arena, float, count),
                .orders = NEW(arena, int, count),
                .heads = NEW(arena, float, cells),
                .rests = NEW(arena, float, cells),
                .before = NEW(arena, float, count + 1),
                .after = NEW(arena, float, count + 1),
                .trials = NEW(arena, float, cells),
                .values = NEW(arena, float, count + 1)};
  bool has_gaps = rigid;
  for (int m = 0; m < problem->machine_count; m++)
    has_gaps |= problem->machines[m].changeover.gaps.count > 0;
  if (has_gaps)
    tabulate_gaps(arena, &s, rigid);
  for (int order = 0; order < count; order++) {
    for (int m = 0; !rigid && m < machines; m++)
      row(&s, s.lengths, order)[m] = (float)solo_length(&problem->machines[m], order);
    s.releases[order] = (float)problem->orders[order].release;
    s.tails[order] =
        (float)((rigid ? rigid->spans[order] : 0) - order_target(problem, goal, order));
    s.weights[order] = (float)order_weight(goal, order);
  }
  return s;
}

// Runs the order after `previous`, which has left the machines at `from`. Returns its last end.
static float run_order(const Sequence *s, int previous, int order, const float *from, float *to) {
  const float *gaps = gaps_between(s, previous, order);
  const float *lengths = row(s, s->lengths, order);
  float end = s->releases[order];
  for (int m = 0; m < s->machine_count; m++)
    to[m] = end = larger(end, from[m] + gaps[m]) + lengths[m];
  return end;
}

static float value_with_order(const Sequence *s, float value, int order, float end) {
  float lateness = end + s->tails[order];
  if (goal_is_maximum(s->goal))
    return larger(value, lateness);
  if (s->goal == GOAL_LATE_ORDERS)
    return lateness > 0 ? value + s->weights[order] : value;
  return value + s->weights[order] * larger(0, lateness);
}

static void time_heads(Sequence *s, int last) {
  s->before[0] = goal_is_maximum(s->goal) ? -INFINITY : 0;
  for (int i = 0; i < last; i++) {
    float end = run_order(s, order_before(s, i), s->orders[i], row(s, s->heads, i),
                          row(s, s->heads, i + 1));
    s->before[i + 1] = value_with_order(s, s->before[i], s->orders[i], end);
  }
}

static void time_rests(Sequence *s, int first) {
  s->after[s->count] = -INFINITY;
  for (int m = 0; m < s->machine_count; m++)
    row(s, s->rests, s->count)[m] = -INFINITY;
  for (int i = s->count - 1; i >= first; i--) {
    int order = s->orders[i];
    const float *gaps = gaps_between(s, order, s->orders[min_int(i + 1, s->count - 1)]);
    const float *lengths = row(s, s->lengths, order);
    const float *later = row(s, s->rests, i + 1);
    float *own = row(s, s->rests, i);
    float rest = s->tails[order];
    for (int m = s->machine_count - 1; m >= 0; m--)
      own[m] = rest = larger(rest, later[m] + gaps[m]) + lengths[m];
    s->after[i] = larger(s->after[i + 1], s->releases[order] + rest);
  }
}

// With the times before and after every place at hand, each takes one step for a machine
// (Taillard).
static void value_maxima(Sequence *s, const int *orders, int count, int first, int last) {
  time_rests(s, first);
  float *ends = s->trials;
  for (int place = first; place <= last; place++) {
    float value = larger(s->before[place], s->after[place]);
    for (int i = 0; i < count; i++) {
      int previous = i > 0 ? orders[i - 1] : order_before(s, place);
      float end = run_order(s, previous, orders[i], i > 0 ? ends : row(s, s->heads, place), ends);
      value = larger(value, end + s->tails[orders[i]]);
    }
    const float *gaps =
        gaps_between(s, orders[count - 1], s->orders[max_int(0, min_int(place, s->count - 1))]);
    const float *rests = row(s, s->rests, place);
    for (int m = 0; m < s->machine_count; m++)
      value = larger(value, ends[m] + gaps[m] + rests[m]);
    s->values[place] = value;
  }
}

// Runs the order at a position behind each of the first `width` trials, machine by machine.
static void extend_trials(Sequence *s, int position, int width, int stride,
                          float *restrict values) {
  int order = s->orders[position];
  const float *gaps = gaps_between(s, s->orders[position - 1], order);
  const float *lengths = row(s, s->lengths, order);
  float release = s->releases[order];
  float *restrict ends = s->trials;
  for (int i = 0; i < width; i++)
    ends[i] = larger(release, ends[i] + gaps[0]) + lengths[0];
  for (int m = 1; m < s->machine_count; m++) {
    const float *restrict arrivals = s->trials + (size_t)(m - 1) * stride;
    float gap = gaps[m];
    float length = lengths[m];
    ends = s->trials + (size_t)m * stride;
    for (int i = 0; i < width; i++)
      ends[i] = larger(arrivals[i], ends[i] + gap) + length;
  }
  float tail = s->tails[order];
  float weight = s->weights[order];
  for (int i = 0; s->goal == GOAL_LATE_ORDERS && i < width; i++)
    values[i] += ends[i] + tail > 0 ? weight : 0;
  for (int i = 0; s->goal != GOAL_LATE_ORDERS && i < width; i++)
    values[i] += weight * larger(0, ends[i] + tail);
}

// Every later order ends at another time, so all places are tried side by side.
static void value_sums(Sequence *s, int order, int first, int last) {
  int stride = last - first + 1;
  float *ends = s->rests;
  for (int place = first; place <= s->count; place++) {
    if (place > first && place < s->count)
      extend_trials(s, place, min_int(place - first, stride), stride, s->values + first);
    if (place > last)
      continue;
    float end = run_order(s, order_before(s, place), order, row(s, s->heads, place), ends);
    s->values[place] = value_with_order(s, s->before[place], order, end);
    if (place < s->count) {
      end = run_order(s, order, s->orders[place], ends, ends);
      s->values[place] = value_with_order(s, s->values[place], s->orders[place], end);
    }
    for (int m = 0; m < s->machine_count; m++)
      s->trials[(size_t)m * stride + place - first] = ends[m];
  }
}

double insert_at_best_place(Sequence *s, const int *orders, int count, int first, int last,
                            Random *random) {
  time_heads(s, last);
  if (goal_is_maximum(s->goal))
    value_maxima(s, orders, count, first, last);
  else
    value_sums(s, orders[0], first, last);
  int best = first;
  for (int place = first + 1, ties = 1; place <= last; place++) {
    if (s->values[place] > s->values[best])
      continue;
    ties = s->values[place] < s->values[best] ? 1 : ties + 1;
    if (ties == 1 || random_below(random, ties) == 0)
      best = place;
  }
  memmove(s->orders + best + count, s->orders + best, (size_t)(s->count - best) * sizeof(int));
  memcpy(s->orders + best, orders, (size_t)count * sizeof(int));
  s->count += count;
  return s->values[best];
}

int64_t insertion_steps(const Sequence *s, int first, int last) {
  int64_t rows = 3 * (int64_t)s->count;
  if (!goal_is_maximum(s->goal))
    rows += (int64_t)(last - first) * (2 * s->count - first - last) / 12;
  return 10 + rows * (s->machine_count + 2) / 8;
}

Schedule sequence_schedule(const Sequence *s) {
  Arena scratch = {0};
  const Problem *problem = s->problem;
  const RigidLine *rigid = rigid_line(&scratch, problem);
  int64_t *starts = NEW(&scratch, int64_t, s->count);
  for (int i = 0; rigid && i < s->count; i++) {
    int64_t after = i > 0 ? starts[i - 1] + rigid_delay(rigid, s->orders[i - 1], s->orders[i])
                          : rigid_delay(rigid, -1, s->orders[i]);
    starts[i] = max64(after, problem->orders[s->orders[i]].release);
  }
  Schedule schedule = {0};
  for (int m = 0; m < problem->machine_count; m++) {
    for (int i = 0; i < s->count; i++) {
      Batch *batch = schedule_open(&schedule, m, 0);
      if (rigid)
        batch->start = starts[i] + rigid_offset(rigid, s->orders[i], m);
      schedule_add(&schedule, s->orders[i], m, 1);
    }
  }
  schedule_start_early(&schedule, problem);
  arena_free(&scratch);
  return schedule;
}

static const char *declines(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  bool is_rigid = rigid_line(&scratch, problem) != NULL;
  arena_free(&scratch);
  double kinds = is_rigid ? problem->order_count : 1;
  for (int m = 0; m < problem->machine_count; m++) {
    if (!holds_one_order(class->limits[m]))
      return "a machine can hold several orders at once";
    const Category *own = &problem->machines[m].changeover.category;
    if (own->value && (m == 0 || own->value != problem->machines[m - 1].changeover.category.value))
      kinds = fmin(problem->order_count, kinds * (own->label_count + 1));
  }
  if (!is_rigid && problem->waits.count > 0)
    return "orders may wait, within limits";
  if (!is_rigid && problem->flow != FLOW_PERMUTATION)
    return "the flow is not a permutation";
  bool is_too_large = kinds * kinds * (is_rigid ? 1 : problem->machine_count) > MOST_GAPS ||
                      problem->operation_count > MOST_CELLS;
  return is_too_large ? "its tables would be too large" : NULL;
}

const Scope SEQUENCE_SCOPE = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION | HAS_FAMILIES |
                                          HAS_CHANGEOVERS | HAS_RELEASES | HAS_WEIGHTS |
                                          HAS_LONGEST_WAITS | HAS_SHORTEST_WAITS,
                              .goals = GOALS(GOAL_MAKESPAN) | SUMS_OVER_ORDERS | LATENESS_MAXIMA,
                              .declines = declines};
