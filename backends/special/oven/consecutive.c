// With no capacity, some best schedule keeps the orders sorted and only chooses where to cut.
//
// Working backwards, the best cost of the orders from i on does not depend on when they start:
// a first batch of length L adds L times their weight to the total, or L to every lateness.
// A makespan with releases is a maximum lateness with time running backwards.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "core/machine.h"

enum { MAX_ORDERS_CUT = 20000 };

typedef struct {
  const Machine *machine;
  const int *sequence;
  int64_t *time_before; // by place in the sequence, and one more
  Wide *weight_from;
  Wide *cost; // of the orders from this place on
  int *cut;   // the place after the batch that starts here
} Cuts;

static int64_t length_of(const Cuts *c, int first, int next) {
  if (c->machine->duration == DURATION_SUM)
    return c->machine->setup + c->time_before[next] - c->time_before[first];
  return solo_length(c->machine, c->sequence[next - 1]);
}

static Wide total_with_cut(const Cuts *c, int first, int next) {
  return c->weight_from[first] * length_of(c, first, next) + c->cost[next];
}

// The last place before `below` from which a cut at `near` beats one at `far`, or -1. It then does
// so from every earlier place, since more weight waits there.
static int takeover(const Cuts *c, int near, int far, int below) {
  int low = -1;
  for (int high = below; high - low > 1;) {
    int middle = low + (high - low) / 2;
    *(total_with_cut(c, middle, near) < total_with_cut(c, middle, far) ? &low : &high) = middle;
  }
  return low;
}

// Keeps a queue of the cuts that may yet be best, each with the place from which it is.
static void cut_for_completion(Arena *arena, Cuts *c, int count) {
  int *cuts = NEW(arena, int, count + 1);
  int *reigns_from = NEW(arena, int, count + 1);
  int head = 0;
  int tail = 0;
  for (int first = count - 1; first >= 0; first--) {
    int from = first;
    for (; tail > head; tail--, from = first) {
      from = takeover(c, first + 1, cuts[tail - 1], first + 1);
      if (from < min_int(first, reigns_from[tail - 1]))
        break;
    }
    cuts[tail] = first + 1;
    reigns_from[tail] = from;
    tail += from >= 0;
    while (head + 1 < tail && reigns_from[head + 1] >= first)
      head++;
    c->cut[first] = cuts[head];
    c->cost[first] = total_with_cut(c, first, cuts[head]);
  }
}

static int64_t due_of(const Problem *problem, int order) {
  bool is_reversed = first_goal(problem)->goal == GOAL_MAKESPAN;
  return is_reversed ? -problem->orders[order].release : problem->orders[order].due;
}

static void cut_for_lateness(const Problem *problem, Cuts *c) {
  int count = problem->order_count;
  c->cost[count] = -WIDE_INFINITY;
  for (int first = count - 1; first >= 0; first--) {
    c->cost[first] = WIDE_INFINITY;
    int64_t due = NEVER;
    for (int next = first + 1; next <= count; next++) {
      due = min64(due, due_of(problem, c->sequence[next - 1]));
      int64_t length = length_of(c, first, next);
      if (length - due > c->cost[first])
        break;
      Wide worst = max_wide(length - due, length + c->cost[next]);
      if (worst <= c->cost[first]) {
        c->cost[first] = worst;
        c->cut[first] = next;
      }
    }
  }
}

static int *best_cuts(Arena *arena, const Problem *problem, const int *sequence) {
  int count = problem->order_count;
  Cuts c = {.machine = problem->machines,
            .sequence = sequence,
            .time_before = NEW(arena, int64_t, count + 1),
            .weight_from = NEW(arena, Wide, count + 1),
            .cost = NEW(arena, Wide, count + 1),
            .cut = NEW(arena, int, count + 1)};
  for (int i = 0; i < count; i++)
    c.time_before[i + 1] = c.time_before[i] + order_time(c.machine, sequence[i]);
  for (int i = count - 1; i >= 0; i--)
    c.weight_from[i] = c.weight_from[i + 1] + order_weight(first_goal(problem), sequence[i]);
  if (first_goal(problem)->goal == GOAL_TOTAL_COMPLETION)
    cut_for_completion(arena, &c, count);
  else
    cut_for_lateness(problem, &c);
  return c.cut;
}

static void cut_sorted_orders(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  int64_t *key = total_times(&scratch, problem);
  if ((run->class->features & HAS_SUMMED_TIME) && run->class->goal != GOAL_TOTAL_COMPLETION)
    for (int order = 0; order < problem->order_count; order++)
      key[order] = due_of(problem, order);
  int *sequence = sorted_by_key(&scratch, problem->order_count, key, ASCENDING);
  if ((run->class->features & HAS_SUMMED_TIME) && (run->class->features & HAS_WEIGHTS))
    sort_by_key(sequence, problem->order_count, first_goal(problem)->weight, DESCENDING);
  const int *cut = best_cuts(&scratch, problem, sequence);
  Schedule schedule = {0};
  for (int first = 0; first < problem->order_count; first = cut[first]) {
    TRACE(run, "batch %d runs from %s to %s in the sorted list", schedule.batches.count + 1,
          problem->orders[sequence[first]].name, problem->orders[sequence[cut[first] - 1]].name);
    schedule_open(&schedule, 0, 0);
    for (int i = first; i < cut[first]; i++)
      schedule_add(&schedule, sequence[i], 0, 1);
  }
  if (run->class->goal == GOAL_MAKESPAN)
    for (int low = 0, high = schedule.batches.count - 1; low < high; low++, high--)
      SWAP(Batch, schedule.batches.items[low], schedule.batches.items[high]);
  schedule_start_early(&schedule, problem);
  run_offer(run, &schedule);
  arena_free(&scratch);
}

static const char *declines(const Problem *problem, const Class *class) {
  if ((class->features & HAS_RELEASES) && class->goal != GOAL_MAKESPAN)
    return feature_phrase(HAS_RELEASES);
  if ((class->features & HAS_SUMMED_TIME) && (class->features & HAS_WEIGHTS) &&
      !is_uniform(problem->machines->time, problem->order_count, NULL))
    return "serial batches with unequal weights need not keep the orders sorted";
  bool is_quadratic = class->goal != GOAL_TOTAL_COMPLETION;
  return is_quadratic && problem->order_count > MAX_ORDERS_CUT ? "there are more than 20,000 orders"
                                                               : NULL;
}

const Method CONSECUTIVE = {
    .name = "consecutive",
    .summary = "cuts the sorted orders into batches by dynamic programming",
    .source = "Brucker et al. 1998; Coffman et al. 1990",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = ANY_DURATION | HAS_WEIGHTS | HAS_RELEASES,
              .goals = GOALS(GOAL_TOTAL_COMPLETION) | GOALS(GOAL_MAKESPAN) | LATENESS_MAXIMA,
              .declines = declines},
    .solve = cut_sorted_orders,
};
