// The list-scheduling rule, which is quick at any size.
#include "backends/plan/dispatch.h"

#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/plan/builder.h"

enum {
  // Tasks passed over before a batch is closed: as many as the budget for a whole wave allows.
  LONGEST_LOOK_AHEAD = 400,
  SHORTEST_LOOK_AHEAD = 24,
  LOOK_AHEAD_BUDGET = 8000000,
};

// The tasks that are available at one time, in the sequence in which they are taken up.
typedef struct {
  Task *tasks;
  int count;
  int *next; // lists those that are left, starting at next[count]
} Wave;

// Each copy lengthens a serial batch, which must not pass `longest` unless one copy alone does.
static int64_t within_run(const Builder *b, Task task, int64_t amount, int64_t longest) {
  const Contents *contents = b->contents;
  if (amount == 0 || !adds_times(contents->machine))
    return amount;
  int64_t time =
      added_time(contents->machine, row_on(b->problem, task.order, task.step, b->stops->machine));
  int64_t fitting = time > 0 ? (longest - contents->run.total) / time : amount;
  return min64(amount, max64(fitting, contents->is_empty));
}

// `alone` is when the leader would end by itself. Its deadline counts only if that meets it.
static int64_t longest_run_for(const Builder *b, Task leader, int64_t alone, Filling filling) {
  int64_t longest = filling.longest_run > 0 ? filling.longest_run : NEVER;
  int64_t slack = b->problem->orders[leader.order].deadline - alone;
  int row = row_on(b->problem, leader.order, leader.step, b->stops->machine);
  return slack < 0 ? longest : min64(longest, slack + order_time(b->contents->machine, row));
}

static void dispatch_batch(Builder *b, const Wave *wave, Filling filling) {
  int head = wave->count;
  int first = wave->next[head];
  Task leader = wave->tasks[first];
  int64_t end = builder_open(b, leader, NULL);
  int machine = b->stops->machine;
  int row = row_on(b->problem, leader.order, leader.step, machine);
  double length = (double)solo_length(&b->problem->machines[machine], row);
  double cutoff = (double)end + (filling.batch_wait - 1) * length;
  int64_t longest_run = longest_run_for(b, leader, end, filling);
  int misses_left =
      max_int(SHORTEST_LOOK_AHEAD, min_int(LONGEST_LOOK_AHEAD, LOOK_AHEAD_BUDGET / head));
  int before = head;
  for (int i = first; i != head && misses_left > 0; i = wave->next[i]) {
    Task task = wave->tasks[i];
    int operation = task_operation(b, task);
    bool is_wanted = i == first || (double)b->arrival[operation] <= cutoff ||
                     contents_shortfall(b->contents) > 0;
    int64_t amount = is_wanted ? within_run(b, task, builder_room_for(b, task), longest_run) : 0;
    if (amount > 0)
      builder_add(b, task, amount);
    else
      misses_left--;
    if (amount == b->left[operation])
      wave->next[before] = wave->next[i];
    else
      before = i;
  }
  builder_run(b);
}

// `place` is by order: its place in the sequence. The first wave is in that sequence already, and
// later ones go by their arrival.
static Wave take_wave(Arena *arena, Builder *b, const int64_t *place) {
  Wave wave = {.count = b->available.count};
  wave.tasks = CLONE(arena, Task, b->available.items, wave.count);
  if (b->schedule.batches.count > 0) {
    int64_t *key = NEW(arena, int64_t, wave.count);
    for (int i = 0; i < wave.count; i++)
      key[i] = place[wave.tasks[i].order];
    int *ranks = sorted_by_key(arena, wave.count, key, ASCENDING);
    for (int i = 0; i < wave.count; i++)
      key[i] = b->arrival[task_operation(b, wave.tasks[i])];
    sort_by_key(ranks, wave.count, key, ASCENDING);
    for (int i = 0; i < wave.count; i++)
      wave.tasks[i] = b->available.items[ranks[i]];
  }
  b->available.count = 0;
  wave.next = NEW(arena, int, wave.count + 1);
  for (int i = 0; i < wave.count; i++)
    wave.next[i] = i + 1;
  return wave;
}

Schedule dispatch_orders(const Problem *problem, const Class *class, const int *sequence,
                         Filling filling) {
  Arena scratch = {0};
  Builder b = builder_create(&scratch, problem, class, sequence);
  int64_t *place = NEW(&scratch, int64_t, problem->order_count);
  for (int i = 0; i < problem->order_count; i++)
    place[sequence[i]] = i;
  bool can_be_listed = true;
  while (b.available.count > 0 && can_be_listed) {
    Wave wave = take_wave(&scratch, &b, place);
    while (wave.next[wave.count] != wave.count && can_be_listed) {
      dispatch_batch(&b, &wave, filling);
      can_be_listed = b.schedule.batches.count <= 2 * MAX_LISTED_BATCHES;
    }
  }
  if (!can_be_listed)
    schedule_free(&b.schedule);
  arena_free(&scratch);
  return b.schedule;
}

// Smith's rule, an order's work being its time times the share of a batch that it takes.
static int *by_work_over_weight(Arena *arena, const Problem *problem, const Class *class) {
  int64_t *key = total_times(arena, problem);
  Limit limit = sole_limit(problem, class);
  for (int order = 0; order < problem->order_count; order++) {
    double size = has_routes(problem) ? 1 : (double)limit_size(&limit, order);
    double weight = (double)order_weight(first_goal(problem), order);
    key[order] = key_of_double((double)(key[order] + 1) * size / (weight + 1e-9));
  }
  return sorted_by_key(arena, problem->order_count, key, ASCENDING);
}

static int *resorted(Arena *arena, const Problem *problem, const int *sequence, Features by) {
  int64_t *key = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    key[order] =
        by == HAS_RELEASES ? problem->orders[order].release : problem->orders[order].deadline;
  int *copy = CLONE(arena, int, sequence, problem->order_count);
  sort_by_key(copy, problem->order_count, key, ASCENDING);
  return copy;
}

// By the families of the machine whose changeovers are longest.
static int *in_campaigns(Arena *arena, const Problem *problem, const int *sequence) {
  int slowest = 0;
  for (int m = 1; m < problem->machine_count; m++)
    if (longest_changeover(&problem->machines[m]) > longest_changeover(&problem->machines[slowest]))
      slowest = m;
  int64_t *family = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++) {
    const Route *route = order_route(problem, order);
    for (int step = route->step_count - 1; step >= 0; step--)
      if (find_choice(&route->steps[step], slowest))
        family[order] =
            order_family(&problem->machines[slowest], row_on(problem, order, step, slowest));
  }
  int *copy = CLONE(arena, int, sequence, problem->order_count);
  sort_by_key(copy, problem->order_count, family, ASCENDING);
  return copy;
}

// The work of one unit on the busiest serial machine, if all its units share evenly.
static int64_t even_serial_load(const Problem *problem) {
  int64_t most = 0;
  for (const Machine *machine = problem->machines;
       machine < problem->machines + problem->machine_count; machine++) {
    Wide work = 0;
    for (int order = 0; machine->duration == DURATION_SUM && order < problem->order_count;
         order++) {
      const Route *route = order_route(problem, order);
      for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
        const Choice *choice = find_choice(step, (int)(machine - problem->machines));
        if (choice && machine->takes[row_of(problem, order, choice)])
          work += (Wide)order_copies(problem, order) *
                  order_time(machine, row_of(problem, order, choice));
      }
    }
    most = max64(most, (int64_t)min_wide(NEVER, ceil_div_wide(work, machine->units)));
  }
  return most;
}

// One giant serial batch keeps other units and later stages idle, so this tries ever shorter ones,
// until they have twice done worse than the one before.
static void try_shorter_runs(Run *run, const int *sequence) {
  enum { MOST_SETBACKS = 2 };
  Merit last = {.breach = WIDE_INFINITY};
  int64_t longest = even_serial_load(run->problem);
  for (int setbacks = 0; longest > 0 && setbacks < MOST_SETBACKS; longest /= 2) {
    if (!rules_are_instant(run->problem) && run_is_over(run))
      return;
    Schedule schedule =
        dispatch_orders(run->problem, run->class, sequence, (Filling){.longest_run = longest});
    Merit merit = run_appraise(run, &schedule);
    setbacks += is_no_worse(run->problem, &last, &merit);
    last = merit;
    if (schedule.batches.count > 0)
      run_offer(run, &schedule);
  }
}

static void try_priorities(Run *run) {
  Arena scratch = {0};
  const Problem *problem = run->problem;
  Features features = run->class->features;
  ARRAY(const int *) sequences = {0};
  if (goal_reads_due(run->class->goal) || (features & HAS_DEADLINES))
    PUSH(&scratch, sequences, by_due_date(&scratch, problem));
  PUSH(&scratch, sequences,
       goal_takes_weights(run->class->goal) ? by_work_over_weight(&scratch, problem, run->class)
                                            : by_total_time(&scratch, problem, DESCENDING));
  const int *first = sequences.items[0];
  if (features & HAS_RELEASES)
    PUSH(&scratch, sequences, resorted(&scratch, problem, first, HAS_RELEASES));
  if (features & HAS_DEADLINES)
    PUSH(&scratch, sequences, resorted(&scratch, problem, first, HAS_DEADLINES));
  if (features & HAS_CHANGEOVERS)
    PUSH(&scratch, sequences, in_campaigns(&scratch, problem, first));
  int patience_count = features & (HAS_RELEASES | HAS_STAGES) ? COUNT_OF(BATCH_WAITS) : 1;
  for (int i = 0; i < patience_count * sequences.count; i++) {
    if (i > 0 && !rules_are_instant(problem) && run_is_over(run))
      break;
    Schedule schedule = dispatch_orders(problem, run->class, sequences.items[i % sequences.count],
                                        (Filling){.batch_wait = BATCH_WAITS[i / sequences.count]});
    if (schedule.batches.count > 0)
      run_offer(run, &schedule);
  }
  if (features & HAS_SUMMED_TIME)
    try_shorter_runs(run, first);
  arena_free(&scratch);
}

const Method DISPATCH = {
    .name = "dispatch",
    .summary = "builds batch after batch on the unit that is soonest, under several priorities",
    .role = ROLE_RULE,
    .scope = {.features = DISPATCHED_FEATURES, .goals = SHOP_GOALS},
    .solve = try_priorities,
};
