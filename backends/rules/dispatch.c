// The constructive rule that takes every model.
#include "backends/rules/dispatch.h"

#include "backends/method.h"
#include "backends/rules/keys.h"
#include "core/machine.h"

enum {
  LOOK_AHEAD = 400,
  SHORT_LOOK_AHEAD = 24,
  MANY_ORDERS = 20000,
  FEW_ORDERS = 2000,
  UNITS_TRIED = 64
};

// The batch being built, at one of the stages that it must pass as a whole.
typedef struct {
  int machine;
  int unit;
  int64_t run;
  int64_t room[MAX_CAPACITIES];
} Stop;

typedef struct {
  const Problem *problem;
  const Class *class;
  double patience;
  UnitState **units; // by machine
  int *turn;         // by machine: the unit after the one last used
  Stop *stops;
  int first_stage;
  int stage_count;
  int64_t *ready; // by order, for the first of those stages
  int64_t *done;
  int64_t *left;
  int *next; // the orders left, as a list that starts at next[order_count]
  Arena *arena;
  ARRAY(Item) load;
  Schedule schedule;
} Dispatcher;

// Returns when the order would end there by itself.
static int64_t choose_unit(const Dispatcher *d, Stage stage, int order, int64_t ready, Stop *stop) {
  int64_t soonest = INT64_MAX;
  for (int m = stage.first; m < stage.first + stage.count; m++) {
    const Machine *machine = &d->problem->machines[m];
    for (int i = 0; machine->takes[order] && i < min_int(machine->units, UNITS_TRIED); i++) {
      int unit = ((machine->units > UNITS_TRIED ? d->turn[m] : 0) + i) % machine->units;
      UnitState state = d->units[m][unit];
      unit_run(&state, machine, ready, solo_length(machine, order), order_family(machine, order));
      if (state.free_at < soonest) {
        soonest = state.free_at;
        stop->machine = m;
        stop->unit = unit;
      }
    }
  }
  stop->run = 0;
  for (int i = 0; i < d->class->limits[stop->machine].count; i++)
    stop->room[i] = d->class->limits[stop->machine].items[i].limit;
  return soonest;
}

static int64_t unit_size(const Dispatcher *d, const Limit *limit, int order) {
  return d->problem->split ? 1 : limit_size(limit, order);
}

static int64_t amount_that_fits(const Dispatcher *d, int leader, int order) {
  int64_t amount = d->left[order];
  for (const Stop *stop = d->stops; stop < d->stops + d->stage_count && amount > 0; stop++) {
    const Machine *machine = &d->problem->machines[stop->machine];
    if (!machine->takes[order] || order_group(machine, order) != order_group(machine, leader))
      return 0;
    Limits limits = d->class->limits[stop->machine];
    for (int i = 0; i < limits.count; i++) {
      int64_t size = unit_size(d, &limits.items[i], order);
      if (size > stop->room[i])
        return 0;
      if (amount > 1 && size > 0)
        amount = min64(amount, stop->room[i] / size);
    }
    if (machine->duration == DURATION_SUM && machine->time[order] > 0)
      amount = min64(amount, (machine->closed.longest_open - machine->setup - stop->run) /
                                 machine->time[order]);
  }
  return amount;
}

static void add_to_load(Dispatcher *d, int order, int64_t amount) {
  for (Stop *stop = d->stops; stop < d->stops + d->stage_count; stop++) {
    Limits limits = d->class->limits[stop->machine];
    for (int i = 0; i < limits.count; i++)
      stop->room[i] -= amount * unit_size(d, &limits.items[i], order);
    stop->run = run_with(&d->problem->machines[stop->machine], stop->run, order, amount);
  }
  d->left[order] -= amount;
  PUSH(d->arena, d->load, (Item){order, amount});
}

static void run_load(Dispatcher *d) {
  int64_t ready = 0;
  for (int i = 0; i < d->load.count; i++)
    ready = max64(ready, d->ready[d->load.items[i].order]);
  for (const Stop *stop = d->stops; stop < d->stops + d->stage_count; stop++) {
    const Machine *machine = &d->problem->machines[stop->machine];
    UnitState *unit = &d->units[stop->machine][stop->unit];
    Batch *batch = schedule_open(&d->schedule, stop->machine, stop->unit);
    batch->start = unit_run(unit, machine, ready, machine->setup + stop->run,
                            order_family(machine, d->load.items[0].order));
    batch->end = ready = unit->free_at;
    d->turn[stop->machine] = stop->unit + 1;
    for (int i = 0; i < d->load.count; i++)
      schedule_add(&d->schedule, d->load.items[i].order, d->load.items[i].amount);
  }
  for (int i = 0; i < d->load.count; i++)
    d->done[d->load.items[i].order] = max64(d->done[d->load.items[i].order], ready);
}

static void dispatch_batch(Dispatcher *d) {
  int head = d->problem->order_count;
  int leader = d->next[head];
  int64_t end = d->ready[leader];
  double cutoff = 0;
  for (int s = 0; s < d->stage_count; s++) {
    end = choose_unit(d, d->problem->stages[d->first_stage + s], leader, end, &d->stops[s]);
    if (s == 0)
      cutoff =
          (double)end + (d->patience - 1) *
                            (double)solo_length(&d->problem->machines[d->stops[0].machine], leader);
  }
  d->load.count = 0;
  int misses_left = head > MANY_ORDERS ? SHORT_LOOK_AHEAD : LOOK_AHEAD;
  for (int before = head, order = leader; order != head && misses_left > 0;
       order = d->next[order]) {
    bool in_time = order == leader || (double)d->ready[order] <= cutoff;
    int64_t amount = in_time ? amount_that_fits(d, leader, order) : 0;
    if (amount > 0)
      add_to_load(d, order, amount);
    else
      misses_left--;
    if (d->left[order] == 0)
      d->next[before] = d->next[order];
    else
      before = order;
  }
  run_load(d);
}

static bool dispatch_stages(Dispatcher *d, const int *sequence) {
  int count = d->problem->order_count;
  d->next[count] = sequence[0];
  for (int i = 0; i < count; i++) {
    d->next[sequence[i]] = i + 1 < count ? sequence[i + 1] : count;
    d->left[i] = order_amount(d->problem, i);
  }
  while (d->next[count] != count && d->schedule.batches.count <= 2 * MAX_LISTED_BATCHES)
    dispatch_batch(d);
  return d->next[count] == count;
}

Schedule dispatch_orders(const Problem *problem, const Class *class, const int *sequence,
                         double patience) {
  Arena scratch = {0};
  int count = problem->order_count;
  Dispatcher d = {.problem = problem,
                  .class = class,
                  .patience = patience,
                  .units = NEW(&scratch, UnitState *, problem->machine_count),
                  .turn = NEW(&scratch, int, problem->machine_count),
                  .stage_count = problem->flow == FLOW_FREE ? 1 : problem->stage_count,
                  .ready = NEW(&scratch, int64_t, count),
                  .done = NEW(&scratch, int64_t, count),
                  .left = NEW(&scratch, int64_t, count),
                  .next = NEW(&scratch, int, count + 1),
                  .arena = &scratch};
  d.stops = NEW(&scratch, Stop, d.stage_count);
  for (int m = 0; m < problem->machine_count; m++)
    d.units[m] = units_at_start(&scratch, &problem->machines[m]);
  for (int order = 0; order < count; order++)
    d.ready[order] = problem->orders[order].release;
  int *arriving = CLONE(&scratch, int, sequence, count);
  for (; d.first_stage < problem->stage_count; d.first_stage += d.stage_count) {
    if (d.first_stage > 0)
      sort_by_key(arriving, count, d.ready, ASCENDING);
    if (!dispatch_stages(&d, arriving)) {
      schedule_free(&d.schedule);
      break;
    }
    SWAP(int64_t *, d.ready, d.done);
  }
  arena_free(&scratch);
  return d.schedule;
}

// Smith's rule, an order's work being its time times the share of a batch that it takes.
static int *by_work_over_weight(Arena *arena, const Problem *problem, const Class *class) {
  int64_t *key = total_times(arena, problem);
  Limit limit = sole_limit(problem, class);
  for (int order = 0; order < problem->order_count; order++) {
    double work = (double)(key[order] + 1) * (double)limit_size(&limit, order);
    union {
      double ratio; // doubles that are not negative sort as their bits do
      int64_t bits;
    } rank = {work / ((double)order_weight(problem->objectives, order) + 1e-9)};
    key[order] = rank.bits;
  }
  return sorted_by_key(arena, problem->order_count, key, ASCENDING);
}

static int *resorted(Arena *arena, const Problem *problem, const int *sequence, Feature by) {
  int64_t *key = NEW(arena, int64_t, problem->order_count);
  for (int order = 0; order < problem->order_count; order++)
    key[order] =
        by == HAS_RELEASES ? problem->orders[order].release : problem->orders[order].deadline;
  int *copy = CLONE(arena, int, sequence, problem->order_count);
  sort_by_key(copy, problem->order_count, key, ASCENDING);
  return copy;
}

static void try_priorities(Run *run) {
  static const double patiences[] = {0.5, 0, 1e18};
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
  int patience_count = features & (HAS_RELEASES | HAS_STAGES) ? COUNT_OF(patiences) : 1;
  for (int i = 0; i < patience_count * sequences.count; i++) {
    if (i > 0 && problem->order_count > FEW_ORDERS && run_is_over(run))
      break;
    Schedule schedule = dispatch_orders(problem, run->class, sequences.items[i % sequences.count],
                                        patiences[i / sequences.count]);
    if (schedule.batches.count > 0)
      run_offer(run, &schedule);
  }
  arena_free(&scratch);
}

const Method DISPATCH = {
    .name = "dispatch",
    .summary = "builds batch after batch on the unit that is soonest, under several priorities",
    .role = ROLE_RULE,
    .scope = {.features = ANY_FEATURE, .goals = ANY_GOAL},
    .solve = try_priorities,
};
